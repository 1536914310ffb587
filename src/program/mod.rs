//! Terms to predicates: files, modules, directives and grammar rules. Knows nothing of types.

mod batch;
mod build;
mod comments;
mod file_spec;
mod goals;
mod grammar;
mod installed;
mod libraries;
mod loader;
mod model;
mod names;
mod saving;
mod scan;
mod sources;
mod spec_terms;
#[cfg(test)]
mod tests;

pub use batch::{load_all, load_all_with_progress};
pub use goals::indicator;
pub use grammar::{NotCallable, translate_grammar_body};
pub use libraries::{Interface, Libraries, NoLibraries};
pub use loader::{LoadError, Loader};
pub use model::*;
pub use saving::write_atomically;
pub use sources::{Disk, Overlay, ReadError, ReadFailure, Sources};
pub use spec_terms::spec_syntax;
