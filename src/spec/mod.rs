//! Spec files, the layers of type definitions, the embedded library, and names of types for people.

mod argument_types;
mod as_grammar;
mod builtin;
mod detection;
mod error;
mod export;
mod file;
mod layers;
mod layout;
mod library;
mod lower;
mod modes;
mod naming;
mod new_names;
mod project;
mod query;
mod resolved;
mod synonyms;
#[cfg(test)]
mod tests;
mod vocabulary;

pub(crate) use builtin::{Behaviour, Builtin, Lookup, Provided};
pub(crate) use detection::DialectChoice;
pub(crate) use error::{Place, SpecError, SpecErrorKind};
pub use export::export_lines;
pub(crate) use export::{full_stop, merge_into_file};
pub use file::SpecFile;
pub(crate) use file::{MetaCall, Typedef};
pub use layers::{Layer, Layers, SpecChoice};
pub(crate) use layers::{is_spec_path, program_of_spec, spec_path};
pub use library::Library;
pub(crate) use lower::{GrammarLine, Lowering};
pub(crate) use naming::{Audience, Namer};
pub(crate) use project::OpenError;
pub use project::Project;
pub(crate) use query::{entries_of_query, tidy_query};
pub(crate) use resolved::{Contracts, Entry, Line, Spec, Subject};
pub(crate) use synonyms::{names_with_synonym, pldoc_type};
