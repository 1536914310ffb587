//! Tries candidates one after another in a single swipl, and keeps those that look right.

use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use super::answers::Answers;
use super::baseline::Baseline;
use super::candidates::Candidate;
use super::shapes::new_shapes;
use crate::program::Program;
use crate::run::{Length, RunError, TestNumber, Trial, Tried};

/// A candidate may take this many times the inferences that a test took before, and at least this many, which
/// are a hundredth of a second. One that takes more probably loops.
const INFERENCE_FACTOR: u64 = 20;
const MIN_INFERENCES: u64 = 100_000;
/// If nothing is found, the candidates that were stopped get this many times as much.
const SECOND_CHANCE: u64 = 30;
/// Once a candidate passes everything, those that cost this much more are not tried.
const COST_MARGIN: f64 = 2.0;
/// Where only answers decide, many candidates fit them, and the user chooses by what the query then gives.
const COST_MARGIN_WITHOUT_TESTS: f64 = 6.0;
/// Added if the query had answers and now has none, which silences any wrong one.
const GIVES_UP: f64 = 6.0;
/// Added for each kind of term that stands where none stood in the query or its answers, such as a number after `|`.
const NEW_SHAPE: f64 = 1.5;
/// The failing tests that a partial repair is tried on, and the answers of the query that are shown.
const MAX_FAILING: usize = 12;
const MAX_ANSWERS: usize = 4;
const MAX_TIME: Duration = Duration::from_secs(20);

pub(super) struct Found<'c> {
    pub candidate: &'c Candidate,
    pub cost: f64,
    /// The failing tests that it passes.
    pub cured: usize,
    /// What the query then gives.
    pub outcome: Option<String>,
}

pub(super) struct Screening<'a> {
    program: &'a Program,
    trial: Trial<'a>,
    answers: Option<&'a Answers>,
    has_tests: bool,
    /// The answers' tests first, and then the smallest.
    failing: Vec<TestNumber>,
    /// How many of those are the answers'.
    required: usize,
    /// The one that last broke first, since it is likely to break again.
    passing: Vec<TestNumber>,
    inferences: FxHashMap<TestNumber, u64>,
    most_inferences: u64,
    deadline: Instant,
}

enum Verdict {
    Cures(usize),
    Rejected,
    Stopped,
}

impl<'a> Screening<'a> {
    pub fn new(
        program: &'a Program,
        mut trial: Trial<'a>,
        baseline: &Baseline,
        answers: Option<&'a Answers>,
    ) -> Result<Self, RunError> {
        let (mut passing, mut inferences) = (Vec::new(), FxHashMap::default());
        let mut most_inferences = baseline.most_inferences_of_failing();
        for test in baseline.passing() {
            // The first run also loads libraries. A test that needs the ones before it is left to the final check.
            trial.test(test, None)?;
            if let Tried::Passed { inferences: count } = trial.test(test, None)? {
                passing.push(test);
                inferences.insert(test, count);
                most_inferences = most_inferences.max(count);
            }
        }
        trial.limit_time(baseline.time_limit());
        let (failing, required) = baseline.failing();
        Ok(Self {
            program,
            trial,
            answers,
            has_tests: baseline.has_own_tests(),
            failing,
            required,
            passing,
            inferences,
            most_inferences,
            deadline: Instant::now() + MAX_TIME,
        })
    }

    /// The best first. Repairs that pass only some failing tests are looked for if none passes all.
    pub fn run<'c>(&mut self, candidates: &'c [Candidate]) -> Result<Vec<Found<'c>>, RunError> {
        let (all, mut stopped) = (self.failing.len(), Vec::new());
        let mut found = self.round(candidates.iter(), all, 1, &mut stopped)?;
        if found.is_empty() && all > self.required.max(1) {
            found = self.round(candidates.iter(), self.required, 1, &mut Vec::new())?;
        }
        if found.is_empty() {
            found = self.round(stopped.into_iter(), all, SECOND_CHANCE, &mut Vec::new())?;
        }
        found.sort_by(|a, b| b.cured.cmp(&a.cured).then(a.cost.total_cmp(&b.cost)));
        let mut outcomes = FxHashSet::default();
        found.retain(|own| self.has_tests || outcomes.insert(own.outcome.clone()));
        Ok(found)
    }

    /// The first `needed` failing tests must pass.
    fn round<'c>(
        &mut self,
        candidates: impl Iterator<Item = &'c Candidate>,
        needed: usize,
        factor: u64,
        stopped: &mut Vec<&'c Candidate>,
    ) -> Result<Vec<Found<'c>>, RunError> {
        let margin = if self.has_tests { COST_MARGIN } else { COST_MARGIN_WITHOUT_TESTS };
        let mut found: Vec<Found> = Vec::new();
        for candidate in candidates {
            let is_outdone = found.iter().any(|own| own.cost + margin < candidate.cost);
            if is_outdone || Instant::now() > self.deadline {
                break;
            }
            match self.try_one(candidate, needed, factor)? {
                Verdict::Cures(cured) => found.extend(self.with_outcome(candidate, cured, factor)?),
                Verdict::Stopped => stopped.push(candidate),
                Verdict::Rejected => {}
            }
        }
        Ok(found)
    }

    fn limit(&self, test: Option<TestNumber>, factor: u64) -> u64 {
        let before = test.and_then(|test| self.inferences.get(&test)).unwrap_or(&self.most_inferences);
        before.saturating_mul(INFERENCE_FACTOR).max(MIN_INFERENCES).saturating_mul(factor)
    }

    fn try_one(&mut self, candidate: &Candidate, needed: usize, factor: u64) -> Result<Verdict, RunError> {
        if !self.trial.put(candidate.definition(self.program).into_iter().collect())? {
            return Ok(Verdict::Rejected);
        }
        let mut cured = 0;
        for at in 0..self.failing.len().min(needed.max(MAX_FAILING)) {
            let test = self.failing[at];
            match self.trial.test(test, Some(self.limit(Some(test), factor)))? {
                Tried::Passed { .. } => cured += 1,
                Tried::Stopped if at < needed => return Ok(Verdict::Stopped),
                Tried::Failed { .. } if at < needed => return Ok(Verdict::Rejected),
                Tried::Stopped | Tried::Failed { .. } => {}
            }
        }
        if cured == 0 {
            return Ok(Verdict::Rejected);
        }
        for at in 0..self.passing.len() {
            let test = self.passing[at];
            if !matches!(self.trial.test(test, Some(self.limit(Some(test), factor)))?, Tried::Passed { .. }) {
                self.passing[..=at].rotate_right(1);
                return Ok(Verdict::Rejected);
            }
        }
        Ok(Verdict::Cures(cured))
    }

    /// `None` if the query still makes a call that the user said it should not.
    fn with_outcome<'c>(
        &mut self,
        candidate: &'c Candidate,
        cured: usize,
        factor: u64,
    ) -> Result<Option<Found<'c>>, RunError> {
        let found = Found { candidate, cost: candidate.cost, cured, outcome: None };
        let Some(query) = self.answers.map(|answers| &answers.query) else { return Ok(Some(found)) };
        let limit = self.limit(None, factor);
        let Some(solutions) = self.trial.solve(&query.statement, MAX_ANSWERS, limit)? else {
            return Ok(None);
        };
        let Some(now) = query.with_solutions(solutions) else { return Ok(Some(found)) };
        let gives_up = now.statement.answers.is_empty() && query.has_variables();
        let oddness =
            if gives_up { GIVES_UP } else { NEW_SHAPE * new_shapes(&query.statement, &now.statement) as f64 };
        let cost = found.cost + if self.has_tests { 0.0 } else { oddness.min(GIVES_UP) };
        Ok(Some(Found { cost, outcome: Some(now.outcome(Length::Folded)), ..found }))
    }
}
