//! The goals that a test is made of. They are in no file, so they have no span.

use crate::syntax::{Constant, Span, Symbol, Term};

pub(super) fn atom(name: &str) -> Term {
    Term::atom(name, Span::default())
}

pub(super) fn integer(value: usize) -> Term {
    Term::constant(Constant::Int(value as i64), Span::default())
}

pub(super) fn apply(name: &str, arguments: impl IntoIterator<Item = Term>) -> Term {
    Term::compound(Symbol::new(name), arguments, Span::default())
}

pub(super) fn not(goal: Term) -> Term {
    apply("\\+", [goal])
}

pub(super) fn in_module(module: Symbol, goal: Term) -> Term {
    apply(":", [atom(module.as_str()), goal])
}

pub(super) fn list(items: Vec<Term>) -> Term {
    Term::list(items.into_iter(), Term::constant(Constant::Nil, Span::default()), Span::default())
}

pub(super) fn one_or_list(mut items: Vec<Term>) -> Term {
    if items.len() == 1 { items.remove(0) } else { list(items) }
}

pub(super) fn conjunction(goals: Vec<Term>) -> Term {
    goals.into_iter().rev().reduce(|rest, goal| apply(",", [goal, rest])).unwrap_or_else(|| atom("true"))
}
