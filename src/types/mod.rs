//! Regular types. The algebra never sees a span, a clause or a type's name.

mod grammar;
mod kinds;

pub use grammar::{Alternative, Grammar, Nonterminal};
pub use kinds::Kinds;
