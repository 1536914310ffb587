//! Learning that a term has a type, or that two terms are equal.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::state::{FUEL, State, Value};
use crate::analysis::trace::Why;
use crate::syntax::{Functor, Span, Term, TermKind, VarId, with_stack};
use crate::types::{Kinds, TypeId};

/// Why something cannot be so: the text at `span` has one type and would need the other.
#[derive(Debug, Clone, Copy)]
pub(in crate::analysis) struct Clash {
    pub span: Span,
    pub found: TypeId,
    pub expected: TypeId,
    pub why: Why,
}

/// Whether an equation would need a term to contain itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Finite,
    Cyclic(VarId),
}

impl State<'_> {
    /// Something else may have bound the term's variables, and it is now of type `id`.
    pub fn narrow(&mut self, term: &Term, id: TypeId, why: Why) -> Result<(), Clash> {
        self.forget_unbound(term, why);
        if id == TypeId::ANY {
            return Ok(());
        }
        self.narrow_within(term, id, why, term.span, &mut { FUEL })
    }

    /// `span` is the text to blame for a clash.
    fn narrow_within(
        &mut self,
        mut written: &Term,
        mut expected: TypeId,
        why: Why,
        mut span: Span,
        fuel: &mut usize,
    ) -> Result<(), Clash> {
        // The loop takes the last argument, so that a list needs no stack.
        loop {
            let holds = match &written.kind {
                TermKind::Var(_) => return self.narrow_occurrence(written, expected, why, span, fuel),
                TermKind::Const(constant) => {
                    self.types.node(expected).has_constant(*constant) || written.is_hole()
                }
                TermKind::Opaque(..) => true,
                TermKind::Compound(name, args) => {
                    let node = self.types.node(expected);
                    let Some(rule) = node.rule(Functor { name: *name, arity: args.len() }) else {
                        let holds = node.kinds.contains(Kinds::COMPOUND);
                        return if holds { Ok(()) } else { Err(self.clash(written, expected, why, span)) };
                    };
                    let outer = span;
                    let place = |arg: &Term| {
                        if outer.contains(arg.span) && !arg.span.is_empty() { arg.span } else { outer }
                    };
                    let mut parts = args.iter().zip(&rule.args).filter(|(_, id)| **id != TypeId::ANY);
                    let Some((last, last_id)) = parts.next_back() else { return Ok(()) };
                    for (arg, id) in parts {
                        with_stack(|| self.narrow_within(arg, *id, why, place(arg), fuel))?;
                    }
                    (written, expected, span) = (last, *last_id, place(last));
                    continue;
                }
            };
            return if holds { Ok(()) } else { Err(self.clash(written, expected, why, span)) };
        }
    }

    /// `written` is a variable, which may stand for a term by an equation.
    fn narrow_occurrence(
        &mut self,
        written: &Term,
        expected: TypeId,
        mut why: Why,
        span: Span,
        fuel: &mut usize,
    ) -> Result<(), Clash> {
        let term = self.resolve_noting(written, &mut why);
        let holds = match &term.kind {
            TermKind::Var(var) => self.narrow_variable(*var, expected, why),
            TermKind::Const(constant) => self.types.node(expected).has_constant(*constant) || term.is_hole(),
            TermKind::Compound(name, args) if *fuel > 0 => {
                *fuel -= 1;
                if self.types.node(expected).has_functor(Functor { name: *name, arity: args.len() }) {
                    return with_stack(|| self.narrow_within(&term, expected, why, span, fuel));
                }
                false
            }
            TermKind::Compound(..) | TermKind::Opaque(..) => true,
        };
        if holds { Ok(()) } else { Err(self.clash(written, expected, why, span)) }
    }

    fn clash(&mut self, written: &Term, expected: TypeId, why: Why, span: Span) -> Clash {
        let own = self.why_of(std::slice::from_ref(written));
        Clash { span, found: self.type_of(written), expected, why: self.trace.both(why, own) }
    }

    fn narrow_variable(&mut self, var: VarId, id: TypeId, why: Why) -> bool {
        if self.is_changing(var) {
            return true;
        }
        let known = self.slot(var).why;
        let Value::Typed(old) = self.slot(var).value else { return true };
        let new = self.types.intersection(old, id);
        if new != TypeId::NONE && (new != old || why.has_open_questions()) {
            // Only what the new type needs is kept as its cause.
            let why = match (new == old, new == id) {
                (true, _) => self.trace.both(known, why.open_questions_only()),
                (_, true) => self.trace.both(known.open_questions_only(), why),
                _ => self.trace.both(known, why),
            };
            self.set(var, Value::Typed(new), why);
        }
        new != TypeId::NONE
    }

    pub fn unify(&mut self, left: &Term, right: &Term, why: Why) -> Result<Shape, Clash> {
        let mut pending = SmallVec::<[(Term, Term, Why); 4]>::new();
        pending.push((left.clone(), right.clone(), why));
        let (mut shape, mut fuel) = (Shape::Finite, FUEL);
        while let Some((written_left, written_right, mut why)) = pending.pop() {
            let a = self.resolve_noting(&written_left, &mut why);
            let b = self.resolve_noting(&written_right, &mut why);
            fuel = fuel.saturating_sub(usize::from(
                written_left.as_var().is_some() || written_right.as_var().is_some(),
            ));
            let is_unknown = |term: &Term| term.is_hole() || matches!(term.kind, TermKind::Opaque(..));
            let binds_left = self.binds_left(&a, &b);
            match (&a.kind, &b.kind) {
                _ if fuel == 0 || is_unknown(&a) || is_unknown(&b) => {
                    self.forget_unbound(&a, why);
                    self.forget_unbound(&b, why);
                }
                (TermKind::Var(x), TermKind::Var(y)) if x == y => {}
                (TermKind::Var(var), _) if binds_left => self.equate(*var, &b, why, &mut shape)?,
                (_, TermKind::Var(var)) => self.equate(*var, &a, why, &mut shape)?,
                (TermKind::Const(x), TermKind::Const(y)) if x == y => {}
                (TermKind::Compound(f, xs), TermKind::Compound(g, ys)) if f == g && xs.len() == ys.len() => {
                    pending.extend(xs.iter().zip(ys.iter()).rev().map(|(x, y)| (x.clone(), y.clone(), why)));
                }
                _ => {
                    let own = self.why_of(&[written_left, written_right]);
                    let (found, expected) = (self.type_of(&b), self.type_of(&a));
                    return Err(Clash { span: right.span, found, expected, why: self.trace.both(why, own) });
                }
            }
        }
        Ok(shape)
    }

    /// Whether to bind the left side to the right. An unbound variable is bound first; between two others,
    /// the one with the shorter chain of equations is, as in union by rank.
    fn binds_left(&mut self, left: &Term, right: &Term) -> bool {
        let (Some(x), Some(y)) = (left.as_var(), right.as_var()) else { return left.as_var().is_some() };
        let height = |var: VarId| self.heights.get(&var).copied().unwrap_or(0);
        let rank = |term: &Term, var: VarId| (self.origin(term).is_some(), Reverse(height(var)), var.index());
        let (bound, kept) = if rank(left, x) > rank(right, y) { (x, y) } else { (y, x) };
        if x != y {
            self.heights.insert(kept, height(kept).max(height(bound) + 1));
        }
        bound == x
    }

    fn equate(&mut self, var: VarId, term: &Term, why: Why, shape: &mut Shape) -> Result<(), Clash> {
        if self.is_changing(var) {
            self.forget_unbound(term, why);
            return Ok(());
        }
        let written = self.note(why, term.span);
        let known = self.slot(var).why;
        let why = self.trace.both(known, written);
        // Each use of an equation looks at all of it, so a large term is kept as its type alone.
        let inside =
            self.variables_in(std::slice::from_ref(term)).filter(|_| term.subterms().nth(FUEL).is_none());
        let is_cyclic = inside.as_ref().is_some_and(|inside| inside.contains(&var));
        let own = match self.slot(var).value {
            Value::Typed(id) => Some(id),
            _ => None,
        };
        if let Some(id) = own.filter(|_| !is_cyclic) {
            self.narrow(term, id, why)?;
        }
        // A parameter describes the whole term. An equation would replace it by the types of the parts.
        let is_parameter =
            own.is_some_and(|id| !self.types.node(id).within.is_empty()) && term.as_var().is_none();
        if inside.is_some() && !is_cyclic && !is_parameter {
            self.set(var, Value::Equal { term: term.clone(), has_no_unbound: own.is_some() }, why);
            return Ok(());
        }
        self.forget_unbound(term, why);
        let whole = Term::var(var, term.span);
        if is_cyclic {
            *shape = Shape::Cyclic(var);
            self.forget_unbound(&whole, why);
            return Ok(());
        }
        let parts = self.why_of(std::slice::from_ref(term));
        let why = self.trace.both(why, parts);
        self.narrow(&whole, self.type_of(term), why)
    }
}
