//! Unification and matching of two terms that each number their own variables.

use rustc_hash::FxHashMap;

use crate::syntax::{Term, TermKind, VarId};

/// There is no occurs check, as in Prolog, so this many steps end a walk round a cycle.
const MAX_STEPS: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Left,
    Right,
}

/// Bindings that grow with each pair of terms.
#[derive(Default)]
pub(super) struct Unifier<'t> {
    bindings: FxHashMap<(Side, VarId), (Side, &'t Term)>,
}

impl<'t> Unifier<'t> {
    pub fn unify(&mut self, left: &'t Term, right: &'t Term) -> bool {
        let mut pending = vec![((Side::Left, left), (Side::Right, right))];
        for _ in 0..MAX_STEPS {
            let Some((a, b)) = pending.pop() else { break };
            let (a, b) = (self.resolve(a), self.resolve(b));
            match (a.1.as_var(), b.1.as_var()) {
                (Some(x), Some(y)) if (a.0, x) == (b.0, y) => {}
                (Some(x), _) => drop(self.bindings.insert((a.0, x), b)),
                (_, Some(y)) => drop(self.bindings.insert((b.0, y), a)),
                _ if same_root(a.1, b.1) => {
                    pending.extend(a.1.args().iter().zip(b.1.args()).map(|(x, y)| ((a.0, x), (b.0, y))));
                }
                _ => return false,
            }
        }
        true
    }

    fn resolve(&self, mut term: (Side, &'t Term)) -> (Side, &'t Term) {
        while let Some(bound) = term.1.as_var().and_then(|var| self.bindings.get(&(term.0, var))) {
            term = *bound;
        }
        term
    }
}

pub(super) fn unifies(left: &Term, right: &Term) -> bool {
    Unifier::default().unify(left, right)
}

pub(super) fn same_root(a: &Term, b: &Term) -> bool {
    match (&a.kind, &b.kind) {
        (TermKind::Const(a), TermKind::Const(b)) => a == b,
        (TermKind::Compound(f, a), TermKind::Compound(g, b)) => f == g && a.len() == b.len(),
        (TermKind::Opaque(f, a), TermKind::Opaque(g, b)) => f == g && a.len() == b.len(),
        _ => false,
    }
}

/// Each occurrence of a variable of `pattern`, left to right, with what stands in its place in `term`.
/// Parts in which the two differ are passed over.
pub(super) fn counterparts<'t>(pattern: &Term, term: &'t Term) -> Vec<(VarId, &'t Term)> {
    let (mut found, mut pending) = (Vec::new(), vec![(pattern, term)]);
    while let Some((pattern, term)) = pending.pop() {
        if let Some(var) = pattern.as_var() {
            found.push((var, term));
        } else if same_root(pattern, term) {
            pending.extend(pattern.args().iter().zip(term.args()).rev());
        }
    }
    found
}

/// Whether `term` is `pattern` with some of its variables bound.
pub fn subsumes(pattern: &Term, term: &Term) -> bool {
    let (mut values, mut pending) = (FxHashMap::default(), vec![(pattern, term)]);
    while let Some((pattern, term)) = pending.pop() {
        match pattern.as_var() {
            Some(var) if values.entry(var).or_insert(term).same_as(term) => {}
            None if same_root(pattern, term) => pending.extend(pattern.args().iter().zip(term.args())),
            _ => return false,
        }
    }
    true
}

/// The part of `term` at these argument positions, counted from 0.
pub(super) fn part_at<'t>(term: &'t Term, path: &[usize]) -> Option<&'t Term> {
    path.iter().try_fold(term, |term, position| term.args().get(*position))
}
