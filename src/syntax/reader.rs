//! Reads a text term by term.

use super::lexer::{Lexer, TokenKind};
use super::parser::{FullStop, Parser, Stacks};
use super::{ReadTerm, Span, Syntax, SyntaxError, SyntaxErrorKind};

pub struct Reader<'t> {
    lexer: Lexer<'t>,
    stacks: Stacks,
    finished: bool,
}

impl<'t> Reader<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { lexer: Lexer::new(text), stacks: Stacks::default(), finished: false }
    }

    /// Starts at `offset`, where a clause starts.
    pub(super) fn at(text: &'t str, offset: usize) -> Self {
        Self { lexer: Lexer::at(text, offset), stacks: Stacks::default(), finished: false }
    }

    /// The next term, or `None` at the end of the text or at the clause `end_of_file`.
    /// After an error, reading goes on at the next clause.
    pub fn next_term(&mut self, syntax: &Syntax) -> Option<Result<ReadTerm, SyntaxError>> {
        if self.finished {
            return None;
        }
        let first = self.lexer.next(syntax);
        if matches!(first.kind, TokenKind::EndOfText) {
            return None;
        }
        let read = Parser::new(&mut self.lexer, syntax, &mut self.stacks, first).read(FullStop::Required);
        self.finished =
            read.as_ref().is_ok_and(|read| read.term.as_atom().is_some_and(|a| a == "end_of_file"));
        (!self.finished).then_some(read)
    }

    /// The comments passed so far, in order. A line comment's span leaves out the line end.
    pub fn comments(&self) -> &[Span] {
        self.lexer.comments()
    }
}

/// The comments of a text, in order. It costs a fraction of reading the text.
pub(crate) fn comments_in(text: &str, syntax: &Syntax) -> Vec<Span> {
    let mut lexer = Lexer::new(text);
    while !matches!(lexer.next(syntax).kind, TokenKind::EndOfText) {}
    lexer.comments().to_vec()
}

/// Reads a text that holds exactly one term, with or without a full stop.
pub fn read_term(text: &str, syntax: &Syntax) -> Result<ReadTerm, SyntaxError> {
    let mut lexer = Lexer::new(text);
    let first = lexer.next(syntax);
    let read = Parser::new(&mut lexer, syntax, &mut Stacks::default(), first).read(FullStop::Optional)?;
    let after = lexer.next(syntax);
    match after.kind {
        TokenKind::EndOfText => Ok(read),
        _ => Err(SyntaxErrorKind::TextAfterTerm.at(after.span).in_clause(read.span.to(after.span))),
    }
}
