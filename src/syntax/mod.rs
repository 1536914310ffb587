//! Text to terms with spans, and back. Knows nothing of clauses, modules or types.

mod args;
mod chars;
mod classify;
mod dialect;
mod encoding;
mod error;
mod flags;
mod lexer;
mod limits;
mod operators;
mod parser;
mod quoting;
mod reader;
mod source;
mod span;
mod spelling;
mod symbol;
mod table;
mod term;
mod writer;

#[cfg(test)]
mod tests;

pub(crate) use args::{Args, Terms};
pub(crate) use chars::printable;
pub use classify::{TokenClass, classify};
pub use dialect::Dialect;
pub use encoding::decode;
pub(crate) use encoding::{DecodeError, Decoded, EncodeError, Encoding};
pub(crate) use error::{Bracket, SyntaxError, SyntaxErrorKind};
pub(crate) use flags::Quotes;
pub use flags::Syntax;
pub(crate) use limits::MAX_FILE_BYTES;
pub(crate) use operators::{Operator, OperatorKind, Operators};
pub(crate) use reader::comments_in;
pub use reader::{Reader, read_term};
pub(crate) use source::Position;
pub use source::SourceText;
pub use span::Span;
pub(crate) use spelling::{nearest, typo_distance};
pub(crate) use symbol::Symbol;
pub(crate) use table::Table;
pub(crate) use term::{Constant, Opaque, TermKind, VarId, with_stack};
pub use term::{Functor, ReadTerm, Term};
pub use writer::Writer;
