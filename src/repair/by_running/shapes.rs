//! Whether new answers look like the old ones. Most wrong edits give a term of another shape, and most right ones do not.

use rustc_hash::FxHashSet;

use crate::run::{Instance, Statement};
use crate::syntax::{Functor, Term};

/// How many pairs of an argument's place and the kind of term in it the new answers have, and the old run has not.
pub(super) fn new_shapes(old: &Statement, new: &Statement) -> usize {
    fn shapes<'i>(instances: impl IntoIterator<Item = &'i Instance>) -> FxHashSet<(Functor, usize, Shape)> {
        let mut found = FxHashSet::default();
        for parsed in instances.into_iter().map(Instance::parse) {
            for (functor, term) in parsed.goal.subterms().filter_map(|term| Some((term.functor()?, term))) {
                found.extend(
                    term.args().iter().enumerate().map(|(at, inner)| (functor, at, Shape::of(inner))),
                );
            }
        }
        found
    }
    let mut known = shapes(&old.answers);
    // An output is unbound in the call, which is no reason for it to stay so.
    known.extend(shapes([&old.call]).into_iter().filter(|(.., shape)| *shape != Shape::Variable));
    shapes(&new.answers).difference(&known).count()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Variable,
    List,
    Atom,
    OtherConstant,
    Compound(Functor),
}

impl Shape {
    fn of(term: &Term) -> Self {
        match term.functor() {
            _ if term.as_var().is_some() => Self::Variable,
            _ if term.is_nil() || term.as_cons().is_some() => Self::List,
            Some(functor) if functor.arity > 0 => Self::Compound(functor),
            Some(_) => Self::Atom,
            None => Self::OtherConstant,
        }
    }
}
