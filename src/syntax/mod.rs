//! Text to terms with spans, and back. Knows nothing of clauses, modules or types.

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
mod term;
mod writer;

#[cfg(test)]
mod tests;

pub use chars::printable;
pub use classify::{TokenClass, classify};
pub use dialect::Dialect;
pub use encoding::{DecodeError, Decoded, EncodeError, Encoding, decode};
pub use error::{Bracket, SyntaxError, SyntaxErrorKind};
pub use flags::{Quotes, Syntax};
pub use limits::MAX_FILE_BYTES;
pub use operators::{Operator, OperatorKind, Operators};
pub use reader::{Reader, read_term};
pub use source::{Position, SourceText};
pub use span::Span;
pub use spelling::nearest;
pub use symbol::Symbol;
pub use term::{Args, Constant, Functor, Opaque, ReadTerm, Term, TermKind, VarId, with_stack};
pub use writer::Writer;
