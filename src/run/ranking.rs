//! Which question to ask next, and how likely each cause is.
//!
//! Shapiro's divide and query ("Algorithmic program debugging", 1983) halves the calls. But a fault is in a clause,
//! and a run uses few clauses many times, so this halves the suspicion on clauses. One clause is taken to be at
//! fault. Each use of it misbehaves with a chance that is unknown and so uniform, which gives Laplace's rule:
//! `n` uses are all fine with the chance `1 / (n + 1)`. The best question tells the most about which clause it is,
//! for the effort of reading it. The cost is the number of claims times the number of clauses.

use rustc_hash::FxHashMap;

use super::candidates::{Candidates, Cause, Evidence, Status};
use super::recording::{CallId, MessageKind, Ordinal};
use super::suite::TestRun;
use super::tree::{Claim, View};
use crate::analysis::Severity;
use crate::program::{ClauseId, Program};

// LEAD_WEIGHT, TRUST_IN_TESTS, AFTER_TRAIL and CALL_WORTH were chosen by trial on the tuning half of benches/debug.
// The others are judgements.

/// How much likelier a clause is at fault for a finding or hint, for a singleton variable, or for a lead from the run.
const ERROR_WEIGHT: f64 = 12.0;
const WARNING_WEIGHT: f64 = 6.0;
const SINGLETON_WEIGHT: f64 = 8.0;
const LEAD_WEIGHT: f64 = 9.0;
/// The fit of a clause to the results of tests counts to this power, since the run that is being diagnosed is
/// among them and would count twice. No clause is ruled out by it.
const TRUST_IN_TESTS: f64 = 0.75;
const LEAST_FIT: f64 = 0.015;
/// A clause with more goals has more places for a slip.
const WEIGHT_PER_GOAL: f64 = 0.5;
/// How much a use of a clause counts where the wrong value is unlikely to come from; see [`relevance`].
const AFTER_TRAIL: f64 = 0.003;
const BEFORE_TRAIL: f64 = 0.3;
const SHARED_WITH_RIGHT_ANSWER: f64 = 0.05;
const NO_LATER_ANSWER: f64 = 0.3;
/// The share of faults that show in one use only, which Laplace's rule makes too little of.
const RARE_SHARE: f64 = 0.15;
/// What it is worth to narrow down the call once the clause is known, beside finding the clause.
const CALL_WORTH: f64 = 0.5;
/// A question of this many characters, about a screen, counts as two short ones.
const TIRING_LENGTH: f64 = 1500.0;

pub(super) struct Ranking {
    /// Indices of candidates, the best question first.
    pub questions: Vec<usize>,
    /// For each candidate, the chance that the fault is in its own clause, up to a common factor.
    pub suspicion: Vec<f64>,
    /// The share of the remaining calls that lie below the best question.
    pub best_share: f64,
}

/// How many times likelier than others the clause is at fault, for what is found in its text.
pub(super) fn weight_of_findings(findings: &[(ClauseId, Severity)], clause: ClauseId) -> f64 {
    let by_finding = |(_, severity): &(ClauseId, Severity)| match severity {
        Severity::Error => ERROR_WEIGHT,
        Severity::Warning | Severity::Hint => WARNING_WEIGHT,
        Severity::Unproved => 1.0,
    };
    findings.iter().filter(|(own, _)| *own == clause).map(by_finding).fold(1.0, f64::max)
}

/// The same, with swipl's own warnings.
pub(super) fn weight_of_text(view: &View, evidence: &Evidence, clause: ClauseId) -> f64 {
    let program = view.source.program;
    let line = program[program[clause].file].text.position(program[clause].written.span.start).line;
    let has_singleton = view.run.first.messages.iter().any(|message| {
        (message.kind, message.file, message.line) == (MessageKind::Singleton, program[clause].file, line)
    });
    weight_of_findings(&evidence.findings, clause).max(if has_singleton { SINGLETON_WEIGHT } else { 1.0 })
}

pub(super) fn weight_of_size(program: &Program, clause: ClauseId) -> f64 {
    1.0 + WEIGHT_PER_GOAL * program[clause].body.chain(",").count() as f64
}

/// How many times likelier than others the clause is at fault, before any question.
pub(super) fn static_weight(view: &View, evidence: &Evidence, clause: ClauseId) -> f64 {
    let fit = |tests: &TestRun| (tests.spectrum.fit(clause).unwrap_or(0.0) + LEAST_FIT).powf(TRUST_IN_TESTS);
    weight_of_text(view, evidence, clause) * evidence.tests.map_or(1.0, fit)
}

fn prior(view: &View, evidence: &Evidence, cause: Cause) -> f64 {
    let program = view.source.program;
    match cause {
        Cause::Clause(number) => (view.source.clause(number))
            .map_or(1.0, |clause| weight_of_size(program, clause) * static_weight(view, evidence, clause)),
        Cause::Predicate(functor) => {
            let clauses =
                program.predicates.iter().filter(|own| own.functor == functor).flat_map(|own| &own.clauses);
            clauses
                .take(100)
                .map(|clause| static_weight(view, evidence, *clause))
                .reduce(f64::max)
                .unwrap_or(1.0)
        }
    }
}

/// The chance, if a cause is the fault, that `cleared` uses of it are fine and one of `others` is not.
/// `all` counts the uses that are not cleared.
fn chance_of_showing(cleared: f64, others: f64, all: f64) -> f64 {
    let often = 1.0 / (cleared + 1.0) - 1.0 / (cleared + others + 1.0);
    (1.0 - RARE_SHARE) * often + RARE_SHARE * others / (cleared + all).max(1.0)
}

/// For each candidate, how much one use counts. `trail` holds the answers through which the wrong part came,
/// outermost first. A goal after one of them cannot have made the part, and a goal before it can only have fed it.
pub(super) fn relevance(view: &View, tree: &Candidates, trail: &[Claim]) -> Vec<f64> {
    let trail: Vec<CallId> = trail.iter().map(|claim| claim.call).collect();
    let mut relevance = vec![1.0; tree.list.len()];
    for (index, own) in tree.list.iter().enumerate().skip(1) {
        let step = trail.binary_search(&tree.list[own.parent].claim.call).ok();
        relevance[index] = match step.and_then(|step| trail.get(step + 1)) {
            Some(next) if own.claim.call > *next => AFTER_TRAIL,
            Some(next) if own.claim.call < *next => BEFORE_TRAIL,
            _ => relevance[own.parent],
        };
    }
    // If the answer before the wrong one was right, what the two share likely is too. They part at a later answer.
    let answer = |claim: Claim| view.recording[claim.call].answer(claim.answer?);
    let focus = tree.list[0].claim;
    let earlier = view.recording[focus.call].answers.iter().rfind(|own| Some(own.ordinal) < focus.answer);
    for (own, relevance) in tree.list.iter().zip(&mut relevance).skip(1) {
        *relevance *= match earlier.zip(answer(own.claim)) {
            Some((earlier, own)) if own.moment < earlier.moment => SHARED_WITH_RIGHT_ANSWER,
            Some((_, own)) if own.ordinal == Ordinal(1) => NO_LATER_ANSWER,
            _ => 1.0,
        };
    }
    relevance
}

fn entropy(chance: f64) -> f64 {
    [chance, 1.0 - chance].into_iter().filter(|part| *part > 0.0).map(|part| -part * part.log2()).sum()
}

pub(super) fn rank(
    view: &View,
    evidence: &Evidence,
    tree: &Candidates,
    cleared: &FxHashMap<Cause, usize>,
    leads: &[Claim],
    trail: &[Claim],
) -> Ranking {
    let list = &tree.list;
    let (mut totals, relevance) = (FxHashMap::<Cause, f64>::default(), relevance(view, tree, trail));
    for (own, use_counts) in list.iter().zip(&relevance) {
        own.causes.iter().for_each(|cause| *totals.entry(*cause).or_default() += use_counts);
    }
    let showing = |cause: &Cause, uses| {
        chance_of_showing(cleared.get(cause).map_or(0.0, |count| *count as f64), uses, totals[cause])
    };
    let led: Vec<Cause> =
        list.iter().filter(|own| leads.contains(&own.claim)).flat_map(|own| own.causes.clone()).collect();
    let weight = |(cause, uses): (&Cause, &f64)| {
        let lead = if led.contains(cause) { LEAD_WEIGHT } else { 1.0 };
        (*cause, prior(view, evidence, *cause) * lead * showing(cause, *uses))
    };
    let weights: FxHashMap<Cause, f64> = totals.iter().map(weight).collect();
    let sum: f64 = weights.values().sum();

    let sizes = tree.sums(|own| 1 + own.hidden);
    let share = |index: usize| sizes[index] as f64 / sizes[0] as f64;
    // Where most calls are unrecorded their clauses are unknown, and only the calls can be halved.
    let is_sampled = sizes[0] > 2 * list.len();
    let mut uses: Vec<FxHashMap<Cause, f64>> = vec![FxHashMap::default(); list.len()];
    let mut scored = Vec::new();
    for (index, own) in list.iter().enumerate().skip(1).rev() {
        let mut below = std::mem::take(&mut uses[index]);
        own.causes.iter().for_each(|cause| *below.entry(*cause).or_default() += relevance[index]);
        if own.status == Status::Open {
            let (mut wrong, mut doubt) = (0.0, 0.0);
            for (cause, count) in &below {
                let (chance, if_faulty) =
                    (weights[cause] / sum, showing(cause, *count) / showing(cause, totals[cause]));
                wrong += chance * if_faulty;
                doubt += chance * entropy(if_faulty);
            }
            let gain =
                if is_sampled { entropy(share(index)) } else { entropy(wrong) - (1.0 - CALL_WORTH) * doubt };
            scored.push((gain / effort(view, own.claim, is_sampled), index));
        }
        below.into_iter().for_each(|(cause, count)| *uses[own.parent].entry(cause).or_default() += count);
    }
    scored.sort_by(|(a, first), (b, second)| b.total_cmp(a).then(first.cmp(second)));
    let suspicion =
        list.iter().map(|own| own.causes.iter().map(|cause| weights[cause]).fold(0.0, f64::max)).collect();
    let best_share = scored.first().map_or(0.0, |(_, index)| share(*index));
    Ranking { questions: scored.into_iter().map(|(_, index)| index).collect(), suspicion, best_share }
}

/// From 1 to 2, since a term is folded past some length. A large run has only large questions worth asking.
fn effort(view: &View, claim: Claim, is_sampled: bool) -> f64 {
    let call = &view.recording[claim.call];
    let answers = call.answers.iter().filter(|own| claim.answer.is_none_or(|ordinal| own.ordinal == ordinal));
    let length = call.goal.as_str().len() + answers.map(|own| own.instance.as_str().len()).sum::<usize>();
    if is_sampled { 1.0 } else { 1.0 + (length as f64 / TIRING_LENGTH).min(1.0) }
}
