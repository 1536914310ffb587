//! A recursive clause that can never succeed, in a predicate that succeeds by its other clauses.
//!
//! That a clause fails for the calls of this program is not enough: the search of a one-element list never
//! succeeds in its tail. So a suspect is inferred once more, for the most general call of its predicate.

use super::failures::Failures;
use super::runs::{Runs, by_clause};
use super::{Checker, RunId};
use crate::analysis::context::VariantId;
use crate::analysis::finding::Finding;
use crate::analysis::infer::{End, FailureKind, Gist, Inference, Memory, Progress, Run};
use crate::analysis::slips;
use crate::analysis::walk::GoalRole;
use crate::program::{Callee, ClauseId, GoalKind, Traits};
use crate::syntax::Span;

/// Each suspect may cost an inference of all that it calls, so only this many of a program are examined.
const MAX_SUSPECTS: usize = 8;

impl Checker<'_, '_> {
    pub(super) fn report_dead_recursion(&mut self, progress: &Progress, memory: &mut Memory) {
        let inference = self.inference;
        let is_suspect = |(id, runs): &(ClauseId, Runs)| {
            let own = || runs.iter().map(|own| &inference[own.variant].runs[own.position]);
            own().all(|run| run.end != End::Succeeds)
                && own().any(|run| self.failing_recursion(run, &self.failures).is_some())
                && !self.is_blamed(*id)
        };
        let suspects = by_clause(inference).filter(is_suspect).take(MAX_SUSPECTS);
        let found: Vec<Finding> =
            suspects.filter_map(|(id, runs)| self.dead_recursion(id, &runs, progress, memory)).collect();
        self.checked.findings.extend(found);
    }

    /// Whether a clause of the same predicate has a finding, which may be the cause.
    fn is_blamed(&self, id: ClauseId) -> bool {
        let program = self.cx.program;
        let faults = self.checked.findings.iter().filter(|finding| finding.severity.is_fault());
        faults
            .filter_map(|finding| finding.clause.id)
            .any(|other| program[other].predicate == program[id].predicate)
    }

    /// The recursive call at which the run fails, unless it fails on purpose.
    fn failing_recursion(&self, run: &Run, failures: &Failures) -> Option<Span> {
        let clause = &self.cx.program[run.clause];
        let last = run.observations().last().filter(|_| run.end == End::BodyFails)?;
        let Gist::Fails {
            failure: FailureKind::Callee(callee),
            role: GoalRole::Required | GoalRole::Tentative,
            ..
        } = last.gist
        else {
            return None;
        };
        let goal = clause.goals.conjuncts().find(|goal| goal.term().span == last.site)?;
        let is_recursive =
            matches!(goal.kind(), GoalKind::Call(_, Callee::Defined(own)) if Some(own) == clause.predicate);
        (is_recursive && !failures.is_deliberate(callee)).then_some(last.site)
    }

    fn dead_recursion(
        &self,
        id: ClauseId,
        runs: &[RunId],
        progress: &Progress,
        memory: &mut Memory,
    ) -> Option<Finding> {
        let program = self.cx.program;
        let predicate =
            program[id].predicate.filter(|own| !program[*own].traits.intersects(Traits::TABLED))?;
        let position = runs.first()?.position;
        let site_in = |inference: &Inference, failures: &Failures, variant: VariantId| {
            inference[variant].success.as_ref()?;
            self.failing_recursion(&inference[variant].runs[position], failures)
        };
        let site = match Inference::of_any_call(self.cx, predicate, progress, memory) {
            Some((general, root)) => site_in(&general, &Failures::of(&general), root),
            // The spec gives the calls, so there is none more general.
            None => runs.iter().find_map(|run| site_in(self.inference, &self.failures, run.variant)),
        }?;
        let call = program[id].goals.conjuncts().find(|goal| goal.term().span == site)?;
        Some(slips::dead_recursion(program, id, call.term()))
    }
}
