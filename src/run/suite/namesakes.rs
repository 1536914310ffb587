//! Which helpers of a program may only share a name with the reference's.
//!
//! The tests fix the meaning of the predicates that they call, and of no others. Two right merge sorts may both
//! have a `split/3`, and split differently. So the reference speaks for a helper only if it has the same clauses,
//! or if a failing test passes once the reference's helper is put in its place.

use rustc_hash::FxHashSet;

use super::{Case, Tests};
use crate::analysis::Progress;
use crate::program::{CallGraph, PredId, Program};
use crate::run::observe::Run;
use crate::run::recording::CallId;
use crate::run::runner::RunError;
use crate::run::source::SourceMap;
use crate::run::swipl::{Definition, Tried};
use crate::run::unify::subsumes;
use crate::syntax::Functor;

/// A test that has not passed after this many inferences, about half a second, is not cured.
const MAX_INFERENCES: u64 = 5_000_000;

pub(super) fn find(
    tests: &Tests,
    program: &Program,
    reference: &Program,
    samples: &[(&Case, &Run)],
    progress: &Progress,
) -> Result<FxHashSet<PredId>, RunError> {
    let (mut tested, mut used) = (FxHashSet::default(), Vec::new());
    for (case, run) in samples {
        let source = SourceMap::new(program, &run.first, &run.query);
        for id in (1..run.first.calls.len() as u32).map(CallId) {
            let Some(predicate) = source.predicate(&run.first, id) else { continue };
            tested.extend((run.first.caller(id) == CallId::QUERY).then_some(program[predicate].functor));
            used.extend(case.failure().map(|_| (predicate, case.test)));
        }
    }
    used.sort_unstable();
    used.dedup();

    let (graph, mut trial) = (CallGraph::of(reference), tests.trial(program, progress));
    let mut namesakes = FxHashSet::default();
    for own in program.predicate_ids().filter(|own| !tested.contains(&program[*own].functor)) {
        let theirs = reference.predicate_ids().find(|id| reference[*id].functor == program[own].functor);
        let Some(theirs) = theirs.filter(|theirs| !has_same_clauses(program, own, reference, *theirs)) else {
            continue;
        };
        let module = program[program[own].module].name;
        let definition = |id| Definition { module, ..Definition::of(reference, id) };
        let mut failing = used.iter().filter(|(predicate, _)| *predicate == own).peekable();
        let mut is_cure = false;
        if failing.peek().is_some()
            && trial
                .put(with_helpers(reference, &graph, theirs, &tested).into_iter().map(definition).collect())?
        {
            while let Some((_, test)) = failing.next().filter(|_| !is_cure) {
                is_cure = matches!(trial.test(*test, Some(MAX_INFERENCES))?, Tried::Passed { .. });
            }
        }
        namesakes.extend((!is_cure).then_some(own));
    }
    Ok(namesakes)
}

fn has_same_clauses(program: &Program, ours: PredId, reference: &Program, theirs: PredId) -> bool {
    let (ours, theirs) = (&program[ours].clauses, &reference[theirs].clauses);
    let mut pairs =
        ours.iter().zip(theirs).map(|(a, b)| (&program[*a].written.term, &reference[*b].written.term));
    ours.len() == theirs.len() && pairs.all(|(a, b)| subsumes(a, b) && subsumes(b, a))
}

/// The predicate and all that it may call, short of those that the tests call.
fn with_helpers(
    reference: &Program,
    graph: &CallGraph,
    first: PredId,
    tested: &FxHashSet<Functor>,
) -> Vec<PredId> {
    let mut found = vec![first];
    loop {
        let is_called = |id: &PredId| {
            graph
                .callers(*id)
                .iter()
                .any(|clause| reference[*clause].predicate.is_some_and(|own| found.contains(&own)))
        };
        let is_new = |id: &PredId| !found.contains(id) && !tested.contains(&reference[*id].functor);
        let next: Vec<_> = reference.predicate_ids().filter(is_new).filter(is_called).collect();
        if next.is_empty() {
            return found;
        }
        found.extend(next);
    }
}
