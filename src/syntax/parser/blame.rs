//! Finds the likeliest cause of an unexpected token, and the end of the clause that holds it.

use super::Parser;
use crate::syntax::chars::is_line_end;
use crate::syntax::error::Fault;
use crate::syntax::lexer::{Quote, Token, TokenKind, first_line};
use crate::syntax::{Bracket, Span, SyntaxErrorKind};

impl Parser<'_, '_> {
    pub(super) fn unclosed_bracket(&self) -> Option<Fault> {
        let frame = self.stacks.frames.last()?;
        Some(SyntaxErrorKind::UnclosedBracket(frame.construct.bracket()).at(frame.opening))
    }

    pub(super) fn expected_term(&self) -> Fault {
        match self.text().chars().next() {
            None => SyntaxErrorKind::EarlyEnd.at(self.previous.span),
            Some('.') => SyntaxErrorKind::EarlyFullStop.at(self.token.span),
            Some(found) => SyntaxErrorKind::ExpectedTerm(found).at(self.token.span),
        }
    }

    /// Two operands stand side by side.
    pub(super) fn expected_operator(&self) -> Fault {
        let (previous, token) = (self.previous, self.token);
        let gap = Span { start: previous.span.end, end: token.span.start };
        let layout = self.lexer.slice(gap);
        let on_one_line = !layout.contains(is_line_end);
        if matches!(token.kind, TokenKind::Open(Bracket::Round)) && on_one_line {
            match previous.kind {
                TokenKind::Variable => return SyntaxErrorKind::VariableAsFunctor.at(previous.span),
                TokenKind::Word | TokenKind::Quoted(Quote::Single) => {
                    return SyntaxErrorKind::SpaceBeforeArguments.at(gap.to(token.span));
                }
                _ => {}
            }
        }
        if layout.ends_with(is_line_end) && self.stacks.frames.is_empty() {
            return SyntaxErrorKind::MissingFullStop.at(previous.span);
        }
        if matches!(token.kind, TokenKind::Symbolic) && self.text().starts_with('.') && self.text() != ".." {
            return SyntaxErrorKind::GluedFullStop.at(token.span);
        }
        let suspect = if on_one_line { self.token_used_as_operator() } else { None };
        match suspect.and_then(|suspect| Some((self.name_of(suspect)?, suspect.span))) {
            Some((name, span)) => SyntaxErrorKind::UnknownOperator(name).at(span),
            None => SyntaxErrorKind::MissingComma.at(token.span),
        }
    }

    /// The `#=` of `X #= 1`, the `in` of `X in L`, or the `table` of `:- table p/1`.
    fn token_used_as_operator(&self) -> Option<Token> {
        let is_unknown = |token: Token| {
            !matches!(self.lexer.slice(token.span), "!" | ";")
                && self.name_of(token).is_some_and(|name| !self.roles(name).any())
        };
        let is_infix = match self.token.kind {
            TokenKind::Symbolic => true,
            TokenKind::Word => !self.lexer.touches(b'(') && self.starts_operand(self.lexer.peek(self.syntax)),
            _ => false,
        };
        if is_infix && is_unknown(self.token) {
            return Some(self.token);
        }
        let starts_directive = self.stacks.operands.len() == 1
            && self.stacks.frames.is_empty()
            && matches!(&self.stacks.pending[..], [only] if only.operator.name == ":-");
        let is_prefix = starts_directive || matches!(self.previous.kind, TokenKind::Symbolic);
        (is_prefix && is_unknown(self.previous)).then_some(self.previous)
    }

    /// Remembers quoted text that goes on past what looks like the end of a goal.
    pub(super) fn note_runaway(&mut self, quote: Quote) {
        let line = first_line(self.text());
        let ends_goal = || line.trim_end().trim_end_matches(['.', ',']).ends_with([')', ']']);
        let looks_closed = || self.lexer.rest().starts_with([',', ')', ']', '|', '.']);
        if line.len() < self.text().len() && ends_goal() && !looks_closed() {
            self.runaway_quote.get_or_insert((self.token.span, quote));
        }
    }

    /// A quote that was closed only by the opening quote of a later line, if the clause seems to have one.
    fn runaway(&self) -> Option<(Span, Quote)> {
        let spans_lines = |token: Token| {
            let text = self.lexer.slice(token.span);
            let TokenKind::Quoted(quote) = token.kind else { return None };
            let first = first_line(text);
            (first.len() < text.len() && !first.ends_with('\\') && !first.ends_with("\\c"))
                .then_some((token.span, quote))
        };
        let touches_previous = self.previous.span.end == self.token.span.start;
        self.runaway_quote
            .or_else(|| spans_lines(self.previous).filter(|_| touches_previous))
            .or_else(|| spans_lines(self.token))
    }

    /// Skips to the end of the clause, and gives the fault that best explains it.
    pub(super) fn recover(&mut self, mut fault: Fault) -> Fault {
        if let Some((span, quote)) = self.runaway() {
            self.token = self.lexer.reread_as_unclosed(span, quote);
            fault = SyntaxErrorKind::UnclosedQuote(quote.mark()).at(self.token.span);
        }
        while !self.at_end() {
            self.advance();
        }
        fault
    }
}
