//! Tokens by their look alone, for highlighting and for repairing text that does not parse.

use super::lexer::{Lexer, Quote, TokenKind};
use super::{Dialect, Span, Syntax};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum TokenClass {
    Comment,
    Variable,
    /// A name of letters and digits.
    Atom,
    QuotedAtom,
    /// A name of symbol characters, or `!` or `;`.
    Symbolic,
    /// Without its sign.
    Number,
    /// Between double quotes or back quotes, or the text of a quasi quotation.
    Text,
    /// A bracket, a comma or a bar.
    Punctuation,
    /// A full stop.
    End,
    Invalid,
}

/// Every token and comment of the text, in order. Only layout lies between them.
pub fn classify(text: &str, dialect: Dialect) -> Vec<(Span, TokenClass)> {
    let syntax = Syntax::new(dialect);
    let mut lexer = Lexer::new(text);
    let mut classes = Vec::new();
    let mut comments_seen = 0;
    loop {
        let token = lexer.next(&syntax);
        classes.extend(lexer.comments()[comments_seen..].iter().map(|&span| (span, TokenClass::Comment)));
        comments_seen = lexer.comments().len();
        let class = match token.kind {
            TokenKind::EndOfText => return classes,
            TokenKind::Word => TokenClass::Atom,
            TokenKind::Symbolic => TokenClass::Symbolic,
            TokenKind::Variable => TokenClass::Variable,
            TokenKind::Number(_) => TokenClass::Number,
            TokenKind::Quoted(Quote::Single) => TokenClass::QuotedAtom,
            TokenKind::Quoted(_) | TokenKind::QuotationText => TokenClass::Text,
            TokenKind::Open(_)
            | TokenKind::Close(_)
            | TokenKind::Comma
            | TokenKind::Bar
            | TokenKind::QuotationOpen => TokenClass::Punctuation,
            TokenKind::FullStop => TokenClass::End,
            TokenKind::Invalid(_) => TokenClass::Invalid,
        };
        classes.push((token.span, class));
    }
}
