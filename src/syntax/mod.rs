//! Text to terms with spans, and back. Knows nothing of clauses, modules or types.

mod dialect;
mod span;
mod symbol;
mod term;

pub use dialect::Dialect;
pub use span::Span;
pub use symbol::Symbol;
pub use term::{Args, Constant, Functor, Opaque, ReadTerm, Term, TermKind, VarId, with_stack};
