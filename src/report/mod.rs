//! Results as text and JSON. Returns strings, and writes nothing.
//!
//! No control character of a program, a spec or a file's name is left in them.

mod dialogue;
mod excerpt;
mod inferred;
pub mod json;
mod markdown;
mod proof;
mod repairs;
mod sessions;
mod survey;
mod text;

pub use dialogue::Dialogue;
pub use inferred::Inferred;
pub use markdown::markdown;
pub use proof::Proof;
pub use repairs::RepairList;
pub use sessions::{SessionList, ago};
pub use survey::Survey;
pub use text::{Painter, counted, one_line, short};
