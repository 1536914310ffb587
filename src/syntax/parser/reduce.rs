//! Joins operators to their operands.

use super::{Next, Parser, Want};
use crate::syntax::error::Fault;
use crate::syntax::limits::{MAX_NESTING, MAX_OPERATOR_DEPTH};
use crate::syntax::operators::Fixity;
use crate::syntax::{Opaque, Operator, Span, Symbol, SyntaxErrorKind, Term, TermKind, Terms};

pub(super) struct Operand {
    pub term: Term,
    /// With the parentheses around the term.
    pub outer: Span,
    /// That of the principal operator, or 0 if there is none or brackets shield it.
    pub priority: u16,
    /// How deep operators are nested in the term.
    pub depth: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Pending {
    pub operator: Operator,
    pub span: Span,
}

impl Parser<'_, '_> {
    pub(super) fn push(&mut self, term: Term) -> Next {
        self.stacks.operands.push(Operand { outer: term.span, term, priority: 0, depth: 0 });
        Ok(Want::Operator)
    }

    pub(super) fn pop(&mut self) -> Operand {
        self.stacks.operands.pop().expect("an operand is read before anything that takes it")
    }

    pub(super) fn nest(&mut self) -> Result<(), Fault> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING { Err(SyntaxErrorKind::TooDeep.at(self.token.span)) } else { Ok(()) }
    }

    /// The operator that waits for an operand within the innermost bracket.
    pub(super) fn last_pending(&self) -> Option<Pending> {
        let outside = self.stacks.frames.last().map_or(0, |frame| frame.pending_outside);
        self.stacks.pending[outside..].last().copied()
    }

    pub(super) fn push_prefix(&mut self, operator: Operator) -> Next {
        self.nest()?;
        self.stacks.pending.push(Pending { operator, span: self.token.span });
        Ok(Want::Operand)
    }

    /// An infix or postfix operator.
    pub(super) fn push_after_operand(&mut self, operator: Operator) -> Next {
        let pending = Pending { operator, span: self.token.span };
        self.take_left_operand(pending)?;
        if operator.kind.fixity() == Fixity::Postfix {
            self.apply(pending)?;
            return Ok(Want::Operator);
        }
        self.stacks.pending.push(pending);
        Ok(Want::Operand)
    }

    /// Applies the pending operators that bind more tightly than `next`.
    pub(super) fn take_left_operand(&mut self, next: Pending) -> Result<(), Fault> {
        while let Some(last) = self.last_pending() {
            let fits_inside = next.operator.priority <= last.operator.right_max();
            if last.operator.priority > next.operator.left_max() {
                return if fits_inside { Ok(()) } else { Err(next.clash()) };
            } else if fits_inside && self.syntax.facts().later_operator_wins_ties {
                return Ok(());
            }
            self.stacks.pending.pop();
            self.apply(last)?;
        }
        Ok(())
    }

    /// No operand follows the last operator. Makes an atom of a prefix one and a postfix operator
    /// of an infix one, if it can.
    pub(super) fn settle_operator(&mut self) -> bool {
        let Some(Pending { operator, span }) = self.last_pending() else { return false };
        if operator.kind.fixity() == Fixity::Prefix {
            self.stacks.pending.pop();
            self.nesting -= 1;
            return self.push(self.atom(operator.name, span)).is_ok();
        }
        let Some(operator) = self.roles(operator.name).postfix else { return false };
        self.stacks.pending.pop();
        self.apply(Pending { operator, span }).is_ok()
    }

    /// Leaves one operand for all that was read since the last bracket or separator.
    pub(super) fn reduce_all(&mut self, max_priority: u16) -> Result<(), Fault> {
        while let Some(last) = self.last_pending() {
            if last.operator.priority > max_priority {
                return Err(last.clash());
            }
            self.stacks.pending.pop();
            self.apply(last)?;
        }
        Ok(())
    }

    fn apply(&mut self, pending: Pending) -> Result<(), Fault> {
        let Pending { operator, span } = pending;
        let last = self.pop();
        let (kind, span, depth) = match operator.kind.fixity() {
            Fixity::Infix => {
                let first = self.pop();
                first.check(operator.left_max(), pending)?;
                last.check(operator.right_max(), pending)?;
                let joins_goals = matches!(operator.name.as_str(), "," | ";" | "|");
                let depth = first.depth.max(last.depth) + u32::from(!joins_goals);
                let args = Terms::new([first.term, last.term].into_iter());
                (self.infix_term(operator.name, args), first.outer.to(last.outer), depth)
            }
            fixity => {
                let is_prefix = fixity == Fixity::Prefix;
                self.nesting -= usize::from(is_prefix);
                last.check(if is_prefix { operator.right_max() } else { operator.left_max() }, pending)?;
                let kind = TermKind::Compound(operator.name, Terms::new([last.term].into_iter()).into());
                (kind, span.to(last.outer), last.depth + 1)
            }
        };
        if depth > MAX_OPERATOR_DEPTH {
            return Err(SyntaxErrorKind::TooManyOperators.at(pending.span));
        }
        let term = Term { kind, span };
        self.stacks.operands.push(Operand { term, outer: span, priority: operator.priority, depth });
        Ok(())
    }

    fn infix_term(&self, name: Symbol, args: Terms) -> TermKind {
        match name.as_str() {
            "." if self.syntax.facts().has_dicts => TermKind::Opaque(Opaque::DictCall, args),
            "|" if self.syntax.facts().reads_bar_as_semicolon => {
                TermKind::Compound(Symbol::new(";"), args.into())
            }
            _ => self.compound(name, args),
        }
    }

    pub(super) fn compound(&self, name: Symbol, args: Terms) -> TermKind {
        let is_cons = self.syntax.facts().has_iso_lists && name == "." && args.len() == 2;
        TermKind::Compound(if is_cons { Symbol::cons() } else { name }, args.into())
    }
}

impl Pending {
    fn clash(self) -> Fault {
        SyntaxErrorKind::PriorityClash(self.operator.name).at(self.span)
    }
}

impl Operand {
    fn check(&self, max_priority: u16, parent: Pending) -> Result<(), Fault> {
        if self.priority <= max_priority {
            return Ok(());
        }
        let name = self.term.functor().map_or(parent.operator.name, |functor| functor.name);
        Err(SyntaxErrorKind::PriorityClash(name).at(self.term.span))
    }
}
