//! The calls from which inference starts.

use rustc_hash::FxHashSet;

use super::{Inference, Memory, Progress, Purpose, Reachability};
use crate::analysis::context::{Context, Question, VariantId, any_tuple};
use crate::program::{CallGraph, Clause, PredId, Traits};
use crate::spec::Subject;
use crate::types::{Tuple, TypeId};

impl<'a> Inference<'a> {
    /// What follows from the most general call of one predicate, whatever calls the program makes.
    pub fn of_any_call(
        cx: Context<'a>,
        predicate: PredId,
        progress: &'a Progress,
        memory: &mut Memory,
    ) -> Option<(Self, VariantId)> {
        let mut inference = Self::unsolved(cx, Purpose::Faults, progress);
        let root = inference.with_memory(memory, |inference| inference.any_variant(predicate))?;
        inference.mark_reached(&[(root, Reachability::Reachable)]);
        Some((inference, root))
    }

    pub(super) fn solve_from_roots(&mut self) {
        let (program, spec) = (self.cx.program, self.cx.spec);
        let mut roots: Vec<(VariantId, Reachability)> = Vec::new();
        // All given call types come first, so that no call is taken for one of them before it exists.
        for id in program.predicate_ids() {
            let calls = self.cx.lines(Subject::Defined(id)).iter().filter_map(|line| line.call.as_ref());
            roots.extend(calls.map(|call| (self.given_variant(id, call), Reachability::Reachable)));
        }
        for entry in
            spec.entries.iter().filter(|entry| !self.is_call_given(entry.predicate)).collect::<Vec<_>>()
        {
            roots.push((self.given_variant(entry.predicate, &entry.call), Reachability::Reachable));
        }
        for id in program.clause_ids().filter(|id| program[*id].predicate.is_none()) {
            roots.push((self.add_variant(None, &[id], Tuple::new()), Reachability::Reachable));
        }
        roots.clone().into_iter().for_each(|(id, _)| self.solve_root(id));

        let has_entries = spec.entries_are_complete;
        let calls = (!has_entries).then(|| CallGraph::of(program));
        let entered: FxHashSet<PredId> = spec.entries.iter().map(|entry| entry.predicate).collect();
        for id in program.predicate_ids() {
            let is_top_level = |calls: &CallGraph| {
                program[id].traits.contains(Traits::EXPORTED) || !calls.is_called_by_others(id)
            };
            if calls.as_ref().is_some_and(is_top_level) && !entered.contains(&id) {
                roots.extend(self.any_variant(id).map(|id| (id, Reachability::Reachable)));
            } else if program[id].traits.contains(Traits::CALLED_FROM_OUTSIDE) {
                roots.extend(self.any_variant(id).map(|id| (id, Reachability::Possible)));
            }
        }
        self.follow_escapes(&mut roots);
        self.mark_reached(&roots);
        if !has_entries {
            // These predicates looked called, but only by each other, or because some data has their name.
            for id in program.predicate_ids().filter(|id| !self.is_reached(*id)).collect::<Vec<_>>() {
                if self.by_predicate[id.index()].is_empty() {
                    roots.extend(self.any_variant(id).map(|id| (id, Reachability::Possible)));
                }
            }
            self.follow_escapes(&mut roots);
            self.mark_reached(&roots);
        }
        if self.purpose == Purpose::Faults {
            let unwalked: Vec<PredId> =
                program.predicate_ids().filter(|id| self.has_unwalked_code(*id)).collect();
            roots.extend(
                unwalked
                    .into_iter()
                    .filter_map(|id| self.any_variant(id))
                    .map(|id| (id, Reachability::Dead))
                    .collect::<Vec<_>>(),
            );
            self.mark_reached(&roots);
        }
    }

    fn is_call_given(&self, id: PredId) -> bool {
        self.cx.is_given(Question::call(Subject::Defined(id)))
    }

    fn variant_with(&mut self, predicate: PredId, call: Tuple) -> VariantId {
        let existing = self.by_predicate[predicate.index()].iter().copied().find(|id| self[*id].call == call);
        existing
            .unwrap_or_else(|| self.add_variant(Some(predicate), &self.cx.program[predicate].clauses, call))
    }

    fn given_variant(&mut self, predicate: PredId, call: &Tuple) -> VariantId {
        let id = self.variant_with(predicate, call.clone());
        self.variants[id.index()].is_given = true;
        id
    }

    fn solve_root(&mut self, id: VariantId) {
        self.solve(id);
        self.settle(0);
    }

    /// `None` if the spec says how the predicate is called.
    fn any_variant(&mut self, predicate: PredId) -> Option<VariantId> {
        let call =
            (!self.is_call_given(predicate)).then(|| any_tuple(self.cx.program[predicate].functor.arity))?;
        let id = self.variant_with(predicate, call);
        self.solve_root(id);
        Some(id)
    }

    fn follow_escapes(&mut self, roots: &mut Vec<(VariantId, Reachability)>) {
        loop {
            let Self { cx, escapes, variants, by_predicate, .. } = self;
            let has_types_to_lose = |id: PredId| {
                let is_general =
                    |own: &VariantId| variants[own.index()].call.iter().all(|id| *id == TypeId::ANY);
                !cx.is_given(Question::call(Subject::Defined(id)))
                    && !by_predicate[id.index()].iter().any(is_general)
            };
            let Some(escaped) = escapes.next(*cx, has_types_to_lose) else { break };
            roots.extend(
                escaped.into_iter().filter_map(|id| Some((self.any_variant(id)?, Reachability::Possible))),
            );
        }
    }

    fn mark_reached(&mut self, roots: &[(VariantId, Reachability)]) {
        self.variants.iter_mut().for_each(|variant| variant.reach = None);
        for reach in [Reachability::Reachable, Reachability::Possible, Reachability::Dead] {
            let mut pending: Vec<VariantId> =
                roots.iter().filter(|(_, own)| *own == reach).map(|(id, _)| *id).collect();
            while let Some(id) = pending.pop() {
                let variant = &mut self.variants[id.index()];
                if variant.reach.is_none() {
                    variant.reach = Some(reach);
                    pending.extend(variant.runs.iter().flat_map(|run| run.callees()));
                }
            }
        }
    }

    fn is_reached(&self, predicate: PredId) -> bool {
        self.by_predicate[predicate.index()].iter().any(|id| self[*id].reach.is_some())
    }

    fn has_unwalked_code(&self, predicate: PredId) -> bool {
        let program = self.cx.program;
        let reached = || {
            self.by_predicate[predicate.index()].iter().map(|id| &self[*id]).filter(|own| own.reach.is_some())
        };
        let is_walked = |position: usize| {
            reached().any(|own| own.runs[position].was_entered() && !own.runs[position].skipped_goals)
        };
        let has_goals = |clause: &Clause| !clause.goals.is_true();
        program[predicate]
            .clauses
            .iter()
            .enumerate()
            .any(|(position, id)| has_goals(&program[*id]) && !is_walked(position))
    }
}
