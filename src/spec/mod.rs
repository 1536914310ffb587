//! Spec files, the layers of type definitions, the embedded library, and names of types for people.

mod builtin;
mod error;
mod export;
mod file;
mod layers;
mod library;
mod lower;
mod naming;
mod project;
mod resolved;
#[cfg(test)]
mod tests;

pub use builtin::{Behaviour, Builtin, Provided};
pub use error::{Place, SpecError, SpecErrorKind};
pub use export::{export_lines, full_stop, merge_into_file};
pub use file::{MetaCall, SpecFile, Typedef};
pub use layers::{Layer, Layers, SpecChoice, spec_path};
pub use library::Library;
pub use lower::{GrammarLine, Lowering};
pub use naming::{Audience, Namer};
pub use project::{OpenError, Project};
pub use resolved::{Contracts, Entry, Line, Spec, Subject};
