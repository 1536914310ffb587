//! Results as text and JSON. Returns strings, and writes nothing.
//!
//! Control characters in a program, a spec or a file name are made visible, so that a terminal cannot obey them.

mod call_tree;
mod check;
mod debugging;
mod dialogue;
mod excerpt;
mod inferred;
pub mod json;
mod left_out;
mod markdown;
mod picture;
mod proof;
mod repairs;
mod sarif;
mod saved_run;
mod sessions;
mod submissions;
mod test_results;
mod text;
mod uri;

pub use call_tree::call_tree;
pub use check::CheckReport;
pub use debugging::{Debugging, Verdict as DebugVerdict};
pub use dialogue::Dialogue;
pub use inferred::Inferred;
pub use markdown::markdown;
pub use picture::picture;
pub use proof::Proof;
pub use repairs::{RepairList, passes};
pub(crate) use sarif::sarif;
pub use sessions::{SessionList, ago};
pub use submissions::Submissions;
pub use test_results::TestResults;
pub(crate) use text::explanation;
pub use text::{Painter, counted, one_line, short};
pub(crate) use uri::{path_of, uri_of};
