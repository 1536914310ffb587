//! Everything between brackets: arguments, lists, braces, dicts and quasi quotations.

use super::reduce::{Operand, Pending};
use super::{Next, Parser, Want};
use crate::syntax::error::Fault;
use crate::syntax::lexer::TokenKind;
use crate::syntax::operators::{ARGUMENT_PRIORITY, MAX_PRIORITY};
use crate::syntax::{Bracket, Constant, Opaque, Operator, Span, Symbol, SyntaxErrorKind};
use crate::syntax::{Term, TermKind, Terms};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Construct {
    Group,
    Arguments(Symbol),
    List,
    /// A list whose `|` has been read.
    ListTail,
    Braces,
    Dict,
    Quotation,
}

impl Construct {
    pub fn bracket(self) -> Bracket {
        match self {
            Self::Group | Self::Arguments(_) => Bracket::Round,
            Self::List | Self::ListTail => Bracket::Square,
            Self::Braces | Self::Dict | Self::Quotation => Bracket::Curly,
        }
    }

    fn has_items(self) -> bool {
        matches!(self, Self::Arguments(_) | Self::List | Self::ListTail | Self::Dict)
    }
}

/// An open bracket.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub construct: Construct,
    pub opening: Span,
    /// Where the term starts: at its name, if one stands before the bracket.
    start: Span,
    operands_outside: usize,
    pub pending_outside: usize,
    /// SWI-Prolog's postfix operator `[]` or `{}`, when the bracket follows an operand as in `a[1]`.
    block: Option<Operator>,
}

impl Parser<'_, '_> {
    pub(super) fn open(&mut self, construct: Construct, start: Span) -> Next {
        self.open_frame(construct, start, None)
    }

    fn open_frame(&mut self, construct: Construct, start: Span, block: Option<Operator>) -> Next {
        self.nest()?;
        let (operands_outside, pending_outside) = (self.stacks.operands.len(), self.stacks.pending.len());
        let opening = self.token.span;
        self.stacks.frames.push(Frame {
            construct,
            opening,
            start,
            operands_outside,
            pending_outside,
            block,
        });
        Ok(Want::Operand)
    }

    /// A bracket after an operand.
    pub(super) fn open_block(&mut self, bracket: Bracket) -> Next {
        let (construct, name) = match bracket {
            Bracket::Square => (Construct::List, "[]"),
            Bracket::Curly => (Construct::Braces, "{}"),
            Bracket::Round => return Err(self.expected_operator()),
        };
        let span = self.token.span;
        let operator = self.roles(Symbol::new(name)).postfix.ok_or_else(|| self.expected_operator())?;
        self.take_left_operand(Pending { operator, span })?;
        self.open_frame(construct, span, Some(operator))
    }

    fn construct(&self) -> Option<Construct> {
        self.stacks.frames.last().map(|frame| frame.construct)
    }

    pub(super) fn comma(&mut self) -> Next {
        match self.construct() {
            Some(Construct::ListTail) => Err(SyntaxErrorKind::AfterListTail.at(self.token.span)),
            Some(construct) if construct.has_items() => {
                self.end_item(construct)?;
                if construct == Construct::Dict { self.dict_key() } else { Ok(Want::Operand) }
            }
            _ => self.push_after_operand(self.comma),
        }
    }

    pub(super) fn bar(&mut self) -> Next {
        match self.stacks.frames.last_mut().map(|frame| &mut frame.construct) {
            Some(Construct::ListTail) => Err(SyntaxErrorKind::AfterListTail.at(self.token.span)),
            Some(construct @ Construct::List) => {
                *construct = Construct::ListTail;
                self.end_item(Construct::List).map(|()| Want::Operand)
            }
            _ => match self.roles(Symbol::new("|")).infix {
                Some(bar) => self.push_after_operand(bar),
                None => Err(self.expected_operator()),
            },
        }
    }

    /// Reads `Key:` after the `{` or a comma of a dict.
    pub(super) fn dict_key(&mut self) -> Next {
        let after_brace = matches!(self.token.kind, TokenKind::Open(_));
        self.advance();
        let span = self.token.span;
        let key = match self.token.kind {
            TokenKind::Close(Bracket::Curly) if after_brace => return self.close_empty(),
            TokenKind::Number(key @ Constant::Int(_)) => Some(Term::constant(key, span)),
            TokenKind::Invalid(fault) => return Err(fault),
            _ if self.text() == "-" => self.negative_number(),
            _ => self.name_of(self.token).map(|name| self.atom(name, span)),
        };
        let bad_entry = SyntaxErrorKind::BadDictEntry.at(span);
        self.push(key.ok_or(bad_entry)?)?;
        self.advance();
        if self.text() == ":" { Ok(Want::Operand) } else { Err(bad_entry) }
    }

    fn end_item(&mut self, construct: Construct) -> Result<(), Fault> {
        let is_strict = self.syntax.facts().limits_argument_priority;
        self.reduce_all(if is_strict && construct.has_items() { ARGUMENT_PRIORITY } else { MAX_PRIORITY })
    }

    /// Whether this closing bracket ends `[]`, `{}` or SWI-Prolog's `name()`.
    pub(super) fn closes_empty(&self, bracket: Bracket) -> bool {
        matches!(self.previous.kind, TokenKind::Open(opened) if opened == bracket)
            && match self.construct() {
                Some(Construct::Arguments(_)) => self.syntax.facts().has_empty_argument_lists,
                construct => construct != Some(Construct::Group),
            }
    }

    pub(super) fn close_empty(&mut self) -> Next {
        let frame = self.pop_frame();
        let span = frame.start.to(self.token.span);
        let (name, constant) = match frame.construct {
            Construct::List => (Symbol::new("[]"), Constant::Nil),
            Construct::Braces => (Symbol::new("{}"), Constant::Atom(Symbol::new("{}"))),
            _ => return self.build(frame),
        };
        if frame.block.is_none() && self.lexer.touches(b'(') {
            self.advance();
            return self.open(Construct::Arguments(name), span);
        }
        self.finish(frame, Term::constant(constant, span), 0)
    }

    pub(super) fn close(&mut self, found: Bracket) -> Next {
        let span = self.token.span;
        let construct = self.construct().ok_or(SyntaxErrorKind::UnopenedBracket(found).at(span))?;
        if construct == Construct::Quotation {
            return Err(SyntaxErrorKind::ExpectedQuotationText.at(span));
        }
        if construct.bracket() != found {
            return Err(SyntaxErrorKind::MismatchedBracket { open: construct.bracket(), found }.at(span));
        }
        self.end_item(construct)?;
        let frame = self.pop_frame();
        self.build(frame)
    }

    pub(super) fn close_quotation(&mut self) -> Next {
        if self.construct() != Some(Construct::Quotation) {
            return Err(self.unclosed_bracket().unwrap_or_else(|| self.expected_operator()));
        }
        self.end_item(Construct::Quotation)?;
        let inside = Span { start: self.token.span.start + 2, end: self.token.span.end - 2 };
        self.push(Term::constant(Constant::Str(Symbol::new(self.lexer.slice(inside))), inside))?;
        let frame = self.pop_frame();
        self.build(frame)
    }

    fn pop_frame(&mut self) -> Frame {
        self.nesting -= 1;
        self.stacks.frames.pop().expect("only an open bracket is closed")
    }

    /// Makes one operand of those read between the brackets.
    fn build(&mut self, frame: Frame) -> Next {
        let closing = self.token.span;
        let span = frame.start.to(closing);
        let inside = &self.stacks.operands[frame.operands_outside..];
        let depth = inside.iter().map(|operand| operand.depth).max().unwrap_or(0);
        let mut items =
            || Terms::new(self.stacks.operands.drain(frame.operands_outside..).map(|item| item.term));
        let kind = match frame.construct {
            Construct::Arguments(name) => {
                let args = items();
                self.compound(name, args)
            }
            Construct::Braces => TermKind::Compound(Symbol::new("{}"), items().into()),
            Construct::Dict => TermKind::Opaque(Opaque::Dict, items()),
            Construct::Quotation => TermKind::Opaque(Opaque::QuasiQuotation, items()),
            Construct::List => self.list(frame, Term::constant(Constant::Nil, closing.collapsed())),
            Construct::ListTail => {
                let tail = self.pop().term;
                self.list(frame, tail)
            }
            Construct::Group => {
                let inner = self.pop();
                self.stacks.operands.push(Operand { outer: span, priority: 0, ..inner });
                return Ok(Want::Operator);
            }
        };
        self.finish(frame, Term { kind, span }, depth)
    }

    fn list(&mut self, frame: Frame, tail: Term) -> TermKind {
        let (cons, closing) = (Symbol::cons(), self.token.span);
        let items = self.stacks.operands.drain(frame.operands_outside..);
        let cell = |rest, item: Operand| Term {
            kind: TermKind::Compound(cons, Terms::new([item.term, rest].into_iter()).into()),
            span: item.outer.to(closing),
        };
        items.rfold(tail, cell).kind
    }

    fn finish(&mut self, frame: Frame, term: Term, depth: u32) -> Next {
        let operand = match frame.block {
            None => Operand { outer: term.span, term, priority: 0, depth },
            Some(Operator { name, priority, .. }) => {
                let left = self.pop();
                let outer = left.outer.to(term.span);
                let term = Term::compound(name, [term, left.term], outer);
                Operand { term, outer, priority, depth: depth.max(left.depth) + 1 }
            }
        };
        self.stacks.operands.push(operand);
        Ok(Want::Operator)
    }
}
