//! Results as text and JSON. Returns strings, and writes nothing.
//!
//! No control character of a program, a spec or a file's name is left in them.

mod excerpt;
mod inferred;
pub mod json;
mod proof;
mod survey;
mod text;

pub use inferred::Inferred;
pub use proof::Proof;
pub use survey::{Standing, Survey};
pub use text::{Painter, counted, one_line, short};
