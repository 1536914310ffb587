//! Regular types. The algebra never sees a span, a clause or a type's name.
//!
//! A type is a state of one shared, minimal, deterministic top-down tree automaton, so two
//! types are the same set of terms exactly when their ids are equal.
//!
//! The size limits in this module are judgements, not measured optima; `docs/soundness.md` lists them.

mod algebra;
mod archive;
mod determinise;
mod draft;
mod fit;
mod grammar;
mod kinds;
mod node;
mod parameters;
mod snapshot;
mod sorts;
mod store;
#[cfg(test)]
mod tests;
mod values;
mod variables;
mod widen;

pub(crate) use archive::Archive;
pub use determinise::NotDiscriminative;
pub use fit::Fit;
pub use grammar::{Alternative, Grammar, Nonterminal};
pub use kinds::Kinds;
pub use node::{Node, Parameters, Rule, Tuple, TypeId};
pub use parameters::Bindings;
pub(crate) use snapshot::Snapshot;
pub use store::Types;
pub use values::{value_variable, value_variable_names};
pub(crate) use variables::Contents;
pub use widen::Detail;
