//! Terms to predicates: files, modules, directives and grammar rules. Knows nothing of types.

mod batch;
mod body;
mod build;
mod cached;
mod call_graph;
mod comments;
mod control;
mod do_loops;
mod doubt;
mod exclusions;
mod file_spec;
mod goals;
mod grammar;
mod installed;
mod libraries;
mod loader;
mod model;
mod names;
mod neighbours;
mod outline;
mod primitive;
mod saving;
mod scan;
mod selection;
mod settings;
mod sources;
mod spec_terms;
mod test_files;
#[cfg(test)]
mod tests;

pub(crate) use batch::{Root, for_each_root};
pub(crate) use body::{Body, Callee, Goal, GoalKind};
pub(crate) use cached::Cached;
pub(crate) use call_graph::CallGraph;
pub(crate) use control::{Arrow, Control};
pub(crate) use doubt::Doubt;
pub(crate) use exclusions::Exclusions;
pub(crate) use goals::{indicator, unqualified};
pub(crate) use grammar::{NotCallable, translate_grammar_body};
pub(crate) use libraries::{Interface, Libraries};
pub use loader::Loader;
pub(crate) use loader::{FileSet, LoadError, scan_texts};
pub(crate) use model::{
    Clause, ClauseId, FileId, LoadProblem, MetaArg, Module, ModuleId, Neck, PredId, Predicate, ProblemKind,
    SourceFile, SpecTerm, StyleChecks, Traits,
};
pub use model::{Program, Target};
pub(crate) use neighbours::{Neighbour, Neighbours, Outlines};
pub(crate) use outline::Outline;
pub(crate) use primitive::{Orderings, Primitive, TypeTest};
pub use saving::write_atomically;
pub(crate) use selection::{Selection, is_source};
pub(crate) use settings::{SETTINGS_FILE, Settings};
pub use sources::{Disk, Overlay, Sources};
pub(crate) use sources::{ReadError, ReadFailure, tidy};
pub use spec_terms::spec_syntax;
