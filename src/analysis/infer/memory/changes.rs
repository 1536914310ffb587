//! What differs between two versions of a program, as far as a walk can tell.

use rustc_hash::{FxHashMap, FxHashSet};

use super::renaming::{Renaming, Shift};
use crate::analysis::context::Input;
use crate::program::{Callee, Clause, ClauseId, Goal, GoalKind, Module, PredId, Program, Target};
use crate::syntax::{Symbol, Term, TermKind};

pub(super) struct Changes<'p> {
    old: &'p Program,
    new: &'p Program,
    /// Indexed by old predicate, its new id.
    predicates: Vec<Option<PredId>>,
    are_renumbered: bool,
    /// Indexed by new clause, the old one that is the same but for its place in the text.
    origins: Vec<Option<ClauseId>>,
    changed: FxHashSet<Input>,
}

/// From the ids of the old program's predicates to those of the new one's.
pub(super) struct NewIds<'c>(&'c [Option<PredId>]);

impl<'p> Changes<'p> {
    /// `None` if the change may affect any walk.
    pub fn between(old: &'p Program, new: &'p Program) -> Option<Self> {
        let place = |module: &Module| (module.name, module.parent);
        let is_alike = (old.dialect, old.has_own_arithmetic) == (new.dialect, new.has_own_arithmetic)
            && old.modules.iter().map(place).eq(new.modules.iter().map(place));
        if !is_alike {
            return None;
        }
        let predicates = new_ids(old, new);
        let mut changes = Self {
            are_renumbered: old
                .predicate_ids()
                .zip(&predicates)
                .any(|(id, now)| now.is_some_and(|now| now != id)),
            origins: vec![None; new.clauses.len()],
            changed: FxHashSet::from_iter([Input::AllClauses]),
            old,
            new,
            predicates,
        };
        for (before, after) in old.modules.iter().zip(&new.modules) {
            changes.compare_modules(before, after)?;
        }
        old.predicate_ids().for_each(|id| changes.compare_predicate(id));
        changes.match_clauses(&directives(old), &directives(new));
        Some(changes)
    }

    pub fn affects(&self, input: Input) -> bool {
        self.changed.contains(&input)
    }

    /// Whether no more than clauses has changed, so that every name means what it did.
    pub fn are_only_in_clauses(&self) -> bool {
        self.changed.iter().all(|input| input.is_of_clauses())
    }

    pub fn origin_of(&self, id: ClauseId) -> Option<ClauseId> {
        self.origins[id.index()]
    }

    /// `None` if the predicates keep their ids.
    pub fn new_ids(&self) -> Option<NewIds<'_>> {
        self.are_renumbered.then_some(NewIds(&self.predicates))
    }

    fn compare_modules(&mut self, old: &Module, new: &Module) -> Option<()> {
        if old.has_unseen_predicates != new.has_unseen_predicates {
            self.changed.insert(Input::UnseenPredicates);
        }
        let now = |target: Target| match target {
            Target::Defined(id) => self.predicates[id.index()].map(Target::Defined),
            other => Some(other),
        };
        let lost = old.visible.iter().filter(|(functor, target)| {
            new.visible.get(functor).is_none_or(|new| now(**target) != Some(*new))
        });
        let gained = new.visible.iter().filter(|(functor, _)| !old.visible.contains_key(functor));
        let names: Vec<Symbol> = lost.chain(gained).map(|(functor, _)| functor.name).collect();
        self.changed.extend(names.iter().copied().map(Input::Name));
        // A walk looks up `#=`, `>>` and `^` although no goal calls them.
        names.iter().all(|name| name.as_str().starts_with(char::is_alphabetic)).then_some(())
    }

    fn compare_predicate(&mut self, id: PredId) {
        let (old, new) = (&self.old[id], self.predicates[id.index()].map(|id| &self.new[id]));
        if !new.is_some_and(|new| self.match_clauses(&old.clauses, &new.clauses)) {
            self.changed.insert(Input::Clauses(old.functor.name));
        }
        if !new.is_some_and(|new| (old.traits, &old.meta_args) == (new.traits, &new.meta_args)) {
            self.changed.insert(Input::Name(old.functor.name));
        }
    }

    /// Pairs the clauses before the first difference and after the last. Returns true if there is none.
    fn match_clauses(&mut self, old: &[ClauseId], new: &[ClauseId]) -> bool {
        let is_same = |(old, new): &(&ClauseId, &ClauseId)| self.is_same(&self.old[**old], &self.new[**new]);
        let first = old.iter().zip(new).take_while(is_same).count();
        let backwards = || old[first..].iter().rev().zip(new[first..].iter().rev());
        let last = backwards().take_while(is_same).count();
        for (old, new) in old.iter().zip(new).take(first).chain(backwards().take(last)) {
            self.origins[new.index()] = Some(*old);
        }
        first == old.len() && first == new.len()
    }

    fn is_same(&self, old: &Clause, new: &Clause) -> bool {
        let mut shift = Shift::between(old.written.span, new.written.span);
        let mut is_same_term = |old: &Term, new: &Term| {
            let mut pairs = old.subterms().zip(new.subterms());
            pairs.all(|(old, new)| shift.span(old.span) == new.span && has_same_root(old, new))
        };
        let calls_the_same = |(old, new): (Goal, Goal)| match (old.kind(), new.kind()) {
            (GoalKind::Call(_, Callee::Defined(old)), GoalKind::Call(_, Callee::Defined(new))) => {
                self.predicates[old.index()] == Some(new)
            }
            (GoalKind::Call(_, old), GoalKind::Call(_, new)) => old == new,
            (old, new) => std::mem::discriminant(&old) == std::mem::discriminant(&new),
        };
        (old.module, old.neck, old.var_count) == (new.module, new.neck, new.var_count)
            && is_same_term(&old.head.in_memory(), &new.head.in_memory())
            && is_same_term(&old.body, &new.body)
            && old.goals.leaves().zip(new.goals.leaves()).all(calls_the_same)
    }
}

fn has_same_root(a: &Term, b: &Term) -> bool {
    match (&a.kind, &b.kind) {
        (TermKind::Var(a), TermKind::Var(b)) => a == b,
        (TermKind::Const(a), TermKind::Const(b)) => a == b,
        (TermKind::Compound(a, left), TermKind::Compound(b, right)) => a == b && left.len() == right.len(),
        (TermKind::Opaque(a, left), TermKind::Opaque(b, right)) => a == b && left.len() == right.len(),
        _ => false,
    }
}

fn new_ids(old: &Program, new: &Program) -> Vec<Option<PredId>> {
    let key = |program: &Program, id: PredId| (program[id].module, program[id].functor);
    let ids: FxHashMap<_, PredId> = new.predicate_ids().map(|id| (key(new, id), id)).collect();
    old.predicate_ids().map(|id| ids.get(&key(old, id)).copied()).collect()
}

fn directives(program: &Program) -> Vec<ClauseId> {
    program.clause_ids().filter(|id| program[*id].predicate.is_none()).collect()
}

impl Renaming for NewIds<'_> {
    /// A walk that met a predicate which is gone has been dropped.
    fn predicate(&mut self, id: PredId) -> PredId {
        self.0[id.index()].unwrap_or(id)
    }
}
