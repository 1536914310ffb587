//! How well a fault in each clause would explain which tests fail and which pass.
//!
//! A clause can go wrong in a few ways, and each call of its predicate is a chance for some of them. If every such
//! chance breaks its test with one unknown probability, the results of the tests have a likelihood, which is
//! averaged over that probability. This is spectrum-based fault localisation with counts, where the usual formulas
//! know only whether a test touches a clause. A call of a failing test counts for little if a passing test made it
//! too, or if the wrong answer does not rest on it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Case;
use crate::program::{ClauseId, Program};
use crate::run::candidates::{Candidates, Evidence};
use crate::run::instance::{Instance, Parsed};
use crate::run::observe::Run;
use crate::run::ranking;
use crate::run::recording::{Call, CallEnd, CallId, Marks};
use crate::run::source::SourceMap;
use crate::run::tree::{Claim, View};
use crate::run::unify::unifies;

// The numbers here were chosen by trial on the tuning half of benches/debug.

/// The probabilities that one chance breaks its test, over which the likelihood is averaged.
const BREAKING: [f64; 5] = [0.03, 0.1, 0.3, 0.6, 0.9];
/// The probability that a test fails for another reason, such as a second fault.
const OTHER_FAULT: f64 = 0.03;
/// What a chance counts for if a passing test made the same call, and if the symptom does not rest on the call.
const SEEN_PASSING: f64 = 0.05;
const IRRELEVANT: f64 = 0.02;
/// The chances that a clause is taken to have had in the part of a run that was not recorded.
const UNRECORDED: f64 = 0.2;
/// How much likelier the head or guard of a clause is wrong if no test gets an answer from it.
const NEVER_ANSWERS: f64 = 4.0;
/// The same on top, if it does not even match a call.
const NEVER_MATCHES: f64 = 2.0;
/// The likelihood counts to this power, since tests are more alike than it takes them to be.
const INDEPENDENCE: f64 = 0.65;
/// In a larger predicate, such as a table of facts, passing a clause over says nothing about it.
const MAX_CLAUSES: usize = 40;

/// A way in which a clause goes wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Way {
    WrongAnswer,
    /// Its head matches, and then a built-in fails, or a call of the program does.
    TestFails,
    CallFails,
    /// A built-in in its body raises an error.
    Raises,
    /// A call in its body raises an error or does not end.
    CallBreaks,
    /// Its head does not match, and another clause answers.
    Bypassed,
    /// Its head does not match, and the call fails. A missing clause looks like this too.
    NoMatch,
    /// It answers, and a later clause runs as well.
    NoCut,
}

impl Way {
    const ALL: [Self; 8] = [
        Self::WrongAnswer,
        Self::TestFails,
        Self::CallFails,
        Self::Raises,
        Self::CallBreaks,
        Self::Bypassed,
        Self::NoMatch,
        Self::NoCut,
    ];

    fn has_matched(self) -> bool {
        !matches!(self, Self::Bypassed | Self::NoMatch)
    }

    /// How common it is among faults.
    fn share(self) -> f64 {
        match self {
            Self::WrongAnswer => 1.0,
            Self::NoCut => 0.4,
            Self::NoMatch => 0.3,
            Self::TestFails | Self::CallFails | Self::CallBreaks => 0.25,
            Self::Bypassed | Self::Raises => 0.2,
        }
    }
}

/// The chances that one test gave.
type Chances = FxHashMap<(ClauseId, Way), f64>;

#[derive(Debug, Default)]
pub(in crate::run) struct Spectrum {
    clauses: FxHashMap<ClauseId, Row>,
    /// The recorded tests.
    failing: usize,
    passing: usize,
    /// The calls of passing tests, each with each of its answers, or with `None` if it failed.
    seen: FxHashSet<(Instance, Option<Instance>)>,
}

#[derive(Debug, Clone, Copy)]
struct Row {
    /// The likelihood, as a share of the highest.
    fit: f64,
    /// The recorded tests in which its head matched.
    failing: usize,
    passing: usize,
}

struct Sample {
    has_failed: bool,
    is_whole: bool,
    chances: Chances,
}

impl Spectrum {
    pub fn of(program: &Program, runs: &[(&Case, &Run)]) -> Self {
        let passing = || runs.iter().filter(|(case, _)| case.failure().is_none());
        let calls = passing().flat_map(|(_, run)| &run.first.calls[1..]).filter(|call| !call.is_built_in());
        let mut spectrum = Self {
            failing: runs.len() - passing().count(),
            passing: passing().count(),
            seen: calls.flat_map(outcomes).collect(),
            clauses: FxHashMap::default(),
        };
        let samples: Vec<_> = runs.iter().map(|(case, run)| spectrum.sample(program, case, run)).collect();
        let in_failing = samples.iter().filter(|own| own.has_failed).flat_map(|own| own.chances.keys());
        let clauses: FxHashSet<_> = in_failing.map(|(clause, _)| *clause).collect();
        spectrum.clauses = clauses.into_iter().map(|clause| (clause, row(clause, &samples))).collect();
        let best = spectrum.clauses.values().map(|row| row.fit).fold(f64::MIN_POSITIVE, f64::max);
        spectrum.clauses.values_mut().for_each(|row| row.fit = (row.fit / best).powf(INDEPENDENCE));
        spectrum
    }

    fn sample(&self, program: &Program, case: &Case, run: &Run) -> Sample {
        let (recording, has_failed) = (&*run.first, case.failure().is_some());
        let source = SourceMap::new(program, recording, &run.query);
        let view = View::new(run, recording, &source);
        let relevance = if has_failed { relevance(&view, case) } else { None };
        // A call that is made twice does the same twice, so it is one chance.
        let mut distinct: FxHashMap<_, (f64, CallId)> = FxHashMap::default();
        for id in (1..recording.calls.len() as u32).map(CallId).filter(|id| !recording[*id].is_built_in()) {
            let by_symptom =
                relevance.as_ref().map_or(1.0, |own| own.get(&id).map_or(IRRELEVANT, |own| own.1));
            let is_seen = has_failed && self.has_seen(&view, Claim::outcome(id));
            let weight = by_symptom.max(IRRELEVANT) * if is_seen { SEEN_PASSING } else { 1.0 };
            let known = distinct.entry(&recording[id].goal).or_insert((weight, id));
            *known = if weight > known.0 { (weight, id) } else { *known };
        }
        let mut distinct: Vec<_> = distinct.into_values().collect();
        distinct.sort_by_key(|(_, id)| *id);
        let mut chances = Chances::default();
        for (weight, id) in distinct {
            let claim =
                relevance.as_ref().and_then(|own| own.get(&id)).map_or(Claim::outcome(id), |own| own.0);
            for (clause, way, share) in ways(&view, claim) {
                *chances.entry((clause, way)).or_default() += weight * share;
            }
        }
        let is_whole = recording.calls.iter().all(|call| !call.marks.contains(Marks::PARTIAL));
        Sample { has_failed, is_whole, chances }
    }

    /// Whether a passing test made this call, and got the same.
    pub fn has_seen(&self, view: &View, claim: Claim) -> bool {
        let call = &view.recording[claim.call];
        match claim.answer.and_then(|ordinal| call.answer(ordinal)) {
            Some(answer) => self.seen.contains(&(call.goal.clone(), Some(answer.instance.clone()))),
            None => outcomes(call).next().is_some() && outcomes(call).all(|own| self.seen.contains(&own)),
        }
    }

    /// From 0 to 1. `None` if no failing test called the clause's predicate.
    pub fn fit(&self, clause: ClauseId) -> Option<f64> {
        self.clauses.get(&clause).map(|row| row.fit)
    }

    pub fn fits(&self) -> impl Iterator<Item = (ClauseId, f64)> {
        self.clauses.iter().map(|(clause, row)| (*clause, row.fit))
    }

    /// Why a clause is suspected, in a sentence.
    pub fn reason(&self, clause: ClauseId) -> String {
        let Some(row) = self.clauses.get(&clause) else { return String::new() };
        let share = |count: usize, all: usize, kind: &str| match (count, all) {
            (0, _) => format!("no {kind} test"),
            (_, 1) => format!("the {kind} test"),
            _ if count == all => format!("all {all} {kind} tests"),
            _ => format!("{count} of {all} {kind} tests"),
        };
        let passing = share(row.passing, self.passing, "passing");
        match row.failing {
            0 => format!(
                "this clause matches no call in a failing test, and perhaps should; it is used by {passing}"
            ),
            count => {
                format!("this clause is used by {} and by {passing}", share(count, self.failing, "failing"))
            }
        }
    }
}

fn outcomes(call: &Call) -> impl Iterator<Item = (Instance, Option<Instance>)> {
    let answers = call.answers.iter().map(|answer| Some(answer.instance.clone()));
    answers.chain(call.has_failed().then_some(None)).map(|answer| (call.goal.clone(), answer))
}

/// The calls that the test's symptom rests on, each with what is claimed of it and how much it counts.
fn relevance(view: &View, case: &Case) -> Option<FxHashMap<CallId, (Claim, f64)>> {
    let statement = view.statement(Claim::QUERY);
    let judgement = case.judge(&statement)?;
    let evidence =
        Evidence { knowledge: [(&statement, &judgement)].into_iter().collect(), ..Evidence::default() };
    let tree = Candidates::below(view, &evidence, CallId::QUERY, view.symptom(Claim::QUERY, &judgement)?);
    let (trail, _) = tree.trail(view, &evidence).unwrap_or_default();
    let weights = ranking::relevance(view, &tree, &trail);
    Some(tree.list.iter().zip(weights).map(|(own, weight)| (own.claim.call, (own.claim, weight))).collect())
}

/// The ways in which the clauses of a call's predicate could have made the claim wrong, and what each counts for.
fn ways(view: &View, claim: Claim) -> Vec<(ClauseId, Way, f64)> {
    let (call, program) = (&view.recording[claim.call], view.source.program);
    let Some(predicate) = view.source.predicate(view.recording, claim.call) else { return Vec::new() };
    let all = &program[predicate].clauses;
    if call.entered.is_empty() && (!call.answers.is_empty() || !call.children.is_empty()) {
        return ways_by_head(view, claim, all);
    }
    let answers = call.answers.iter().filter(|own| claim.answer.is_none_or(|ordinal| own.ordinal == ordinal));
    let answered: FxHashSet<_> = answers.filter_map(|own| view.source.clause(own.clause?)).collect();
    let ever_answered: FxHashSet<_> =
        call.answers.iter().filter_map(|own| view.source.clause(own.clause?)).collect();
    let entered: FxHashSet<_> = call.entered.iter().filter_map(|(own, _)| view.source.clause(*own)).collect();
    let last = match claim.answer {
        Some(_) => answered.iter().max(),
        None => entered.iter().chain(&answered).max(),
    };
    let has_passed_cut = |clause: &ClauseId| {
        let is_after_cut = |goal| view.recording.site_of(goal).is_some_and(|site| !site.is_before_cut);
        answered.contains(clause) || goals_of(view, claim.call, *clause).any(is_after_cut)
    };
    let is_committed = last.is_some_and(|last| program[*last].has_cut() && has_passed_cut(last));
    let has_run_out = claim.answer.is_none() && call.end != CallEnd::Open && !is_committed;
    let way = |clause: &ClauseId| {
        let is_earlier = Some(clause) < last;
        // Without a cut, its answer would not have kept the claimed one from coming.
        let share = if claim.answer.is_none() || program[*clause].has_cut() { 1.0 } else { 0.1 };
        let own = match () {
            () if answered.contains(clause) => Some((Way::WrongAnswer, 1.0)),
            () if ever_answered.contains(clause) || !(is_earlier || has_run_out || Some(clause) == last) => {
                None
            }
            () if entered.contains(clause) => Some((way_of_body(view, claim.call, *clause), share)),
            () if all.len() > MAX_CLAUSES || call.detail == crate::run::recording::Detail::Ports => None,
            () if call.has_failed() => Some((Way::NoMatch, 1.0)),
            () => Some((Way::Bypassed, share)),
        };
        let no_cut = (is_earlier && ever_answered.contains(clause)).then_some((Way::NoCut, 1.0));
        own.into_iter().chain(no_cut).map(|(way, share)| (*clause, way, share)).collect::<Vec<_>>()
    };
    match all.len() > MAX_CLAUSES {
        true => entered.union(&answered).flat_map(way).collect(),
        false => all.iter().flat_map(way).collect(),
    }
}

/// For a predicate whose clauses are not recorded, any whose head fits may have been used.
fn ways_by_head(view: &View, claim: Claim, clauses: &[ClauseId]) -> Vec<(ClauseId, Way, f64)> {
    let call = &view.recording[claim.call];
    let answers = call.answers.iter().filter(|own| claim.answer.is_none_or(|ordinal| own.ordinal == ordinal));
    let (goal, answers): (_, Vec<_>) =
        (call.goal.parse(), answers.take(MAX_CLAUSES).map(|own| own.instance.parse()).collect());
    let way = |clause: &ClauseId| {
        let fits = |instance: &Parsed| unifies(&view.source.program[*clause].head, instance.plain_goal());
        let way = if answers.iter().any(fits) {
            Some(Way::WrongAnswer)
        } else {
            fits(&goal).then_some(Way::CallFails)
        };
        way.map(|way| (*clause, way, 1.0))
    };
    clauses.iter().take(MAX_CLAUSES).filter_map(way).collect()
}

fn goals_of(view: &View, call: CallId, clause: ClauseId) -> impl Iterator<Item = CallId> {
    let is_own = move |goal: &CallId| view.source.site_clause(view.recording[*goal].site) == Some(clause);
    view.recording[call].children.iter().copied().filter(is_own)
}

/// For a clause that gave no answer, by the furthest goal that it reached.
fn way_of_body(view: &View, call: CallId, clause: ClauseId) -> Way {
    let furthest =
        goals_of(view, call, clause).map(|goal| &view.recording[goal]).max_by_key(|goal| goal.site.0);
    match furthest.map(|goal| (&goal.end, goal.is_built_in() && goal.children.is_empty())) {
        Some((CallEnd::Raised(_), true)) => Way::Raises,
        Some((CallEnd::Raised(_) | CallEnd::Open, false)) => Way::CallBreaks,
        Some((CallEnd::Exhausted, false)) => Way::CallFails,
        _ => Way::TestFails,
    }
}

fn row(clause: ClauseId, samples: &[Sample]) -> Row {
    let has = |sample: &Sample, way| sample.chances.contains_key(&(clause, way));
    let uses = |has_failed: bool| {
        let is_used = |own: &&Sample| Way::ALL.into_iter().any(|way| way.has_matched() && has(own, way));
        samples.iter().filter(|own| own.has_failed == has_failed).filter(is_used).count()
    };
    let (failing, passing) = (uses(true), uses(false));
    let by_use = match (samples.iter().any(|own| has(own, Way::WrongAnswer)), failing + passing) {
        (true, _) => 1.0,
        (false, 0) => NEVER_ANSWERS * NEVER_MATCHES,
        (false, _) => NEVER_ANSWERS,
    };
    let likelihood = |way: Way, breaking: f64| {
        let of_result = |sample: &Sample| {
            let unrecorded = if sample.has_failed && !sample.is_whole { UNRECORDED } else { 0.0 };
            let chances = sample.chances.get(&(clause, way)).copied().unwrap_or(0.0) + unrecorded;
            let passes = (1.0 - breaking).powf(chances) * (1.0 - OTHER_FAULT);
            if sample.has_failed { 1.0 - passes } else { passes }
        };
        samples.iter().map(of_result).product::<f64>()
    };
    let by_way =
        |way: Way| way.share() * BREAKING.iter().map(|breaking| likelihood(way, *breaking)).sum::<f64>();
    let is_possible = |way: &Way| samples.iter().any(|own| own.has_failed && has(own, *way));
    Row { fit: by_use * Way::ALL.into_iter().filter(is_possible).map(by_way).sum::<f64>(), failing, passing }
}
