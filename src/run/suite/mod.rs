//! plunit tests as evidence: which fail, which of those to diagnose, and what they say about each clause.

mod case;
mod namesakes;
mod spectrum;
mod suspects;

use std::path::{Path, PathBuf};
use std::time::Duration;

pub use case::{Case, CaseResult, Failure, FailureKind, Refusal, Scope, Suite, TestNumber};
use rustc_hash::FxHashSet;
pub(super) use spectrum::Spectrum;

use super::diagnosis::CallQuestion;
use super::observe::{Run, whole_plan};
use super::reference::{Solver, judge_by_reference};
use super::runner::{RunError, Runner};
use super::statement::{Judgement, Statement};
use super::swipl::{Swipl, Trial};
use crate::analysis::Progress;
use crate::program::{PredId, Program};

/// The cases whose calls are recorded, the smallest of each kind. One that does not end costs a new process.
const MAX_PASSING: usize = 60;
const MAX_FAILING: usize = 20;
const MAX_ENDLESS: usize = 2;
/// For one of those recordings: the bytes of terms, which are about 1,500 small calls, and the calls.
const SAMPLE_BUDGET: usize = 120_000;
const SAMPLE_CALLS: usize = 50_000;
/// The failing cases that are tried for one whose query goes wrong by itself.
const MAX_ATTEMPTS: usize = 3;

/// Where tests come from.
#[derive(Debug, Clone)]
pub struct TestFile {
    pub path: PathBuf,
    /// For tests that are in no file.
    pub text: Option<String>,
}

/// A program and its tests, ready to run. Making one starts nothing.
#[derive(Debug, Clone)]
pub struct Tests {
    swipl: Swipl,
    /// For each test.
    time_limit: Duration,
    load_limit: Duration,
}

/// The results of the tests, and all that follows from them.
#[derive(Debug)]
pub struct TestRun {
    pub suite: Suite,
    /// Indices of the failing cases, the one that is easiest to diagnose first.
    order: Vec<usize>,
    pub(super) spectrum: Spectrum,
    /// The helpers that share a name with the reference's, and may be meant to do something else.
    namesakes: FxHashSet<PredId>,
}

/// A failing case, and what is wrong with a run of its query.
#[derive(Debug, Clone)]
pub struct TestVerdict {
    pub case: Case,
    pub statement: Statement,
    pub judgement: Judgement,
}

impl Tests {
    pub(super) fn new(swipl: Swipl, time_limit: Duration) -> Self {
        Self { swipl, time_limit, load_limit: time_limit }
    }

    /// The same tests, for the program with these bytes in one of its files. The file stays as it is.
    pub fn with_bytes(&self, path: &Path, bytes: &[u8]) -> Self {
        Self { swipl: self.swipl.clone().with_bytes(path, bytes), ..*self }
    }

    pub fn with_time_limit(&self, limit: Duration) -> Self {
        Self { swipl: self.swipl.clone(), time_limit: limit.min(self.time_limit), ..*self }
    }

    pub fn trial<'a>(&self, program: &'a Program, progress: &'a Progress) -> Trial<'a> {
        Trial::new(self.swipl.clone(), program, self.time_limit, progress)
    }

    /// Runs the case's query as its test does.
    pub fn runner(&self, case: &Case) -> impl Runner + use<> {
        self.swipl.clone().for_case(case)
    }

    pub fn results(&self, progress: &Progress) -> Result<Suite, RunError> {
        self.swipl.run_tests(self.load_limit, self.time_limit, progress)
    }

    /// Runs them all. If one fails, some run again to be recorded.
    pub fn run(
        &self,
        program: &Program,
        reference: Option<&Program>,
        progress: &Progress,
    ) -> Result<TestRun, RunError> {
        let suite = self.results(progress)?;
        let chosen = to_record(&suite);
        let cases: Vec<_> = chosen.iter().map(|index| &suite.cases[*index]).collect();
        let plan = whole_plan(SAMPLE_BUDGET, SAMPLE_CALLS);
        let recordings = self.swipl.sample(&cases, &plan, self.time_limit, progress)?;
        let run_of = |index: usize, recording| {
            Some((index, Run::new(&suite.cases[index].query, recording?, self.time_limit, SAMPLE_CALLS)))
        };
        let samples: Vec<_> =
            chosen.iter().zip(recordings).filter_map(|(index, own)| run_of(*index, own)).collect();

        let calls = |index: usize| {
            let sample = samples.iter().find(|(own, _)| *own == index);
            sample.map_or(usize::MAX, |(_, run)| run.first.skeleton.call_count())
        };
        let mut order: Vec<_> =
            (0..suite.cases.len()).filter(|index| suite.cases[*index].failure().is_some()).collect();
        order.sort_by_cached_key(|index| {
            let case = &suite.cases[*index];
            (!case.has_symptom(), case.is_endless(), calls(*index), case.inferences)
        });
        let samples: Vec<_> = samples.iter().map(|(index, run)| (&suite.cases[*index], run)).collect();
        let namesakes = reference.map(|own| namesakes::find(self, program, own, &samples, progress));
        let (spectrum, namesakes) = (Spectrum::of(program, &samples), namesakes.transpose()?);
        Ok(TestRun { order, spectrum, namesakes: namesakes.unwrap_or_default(), suite })
    }

    /// A run of the first of these cases whose query goes wrong by itself.
    /// The reference, which sees every part of an answer, says what is wrong if it can.
    pub fn first_symptom<'c>(
        &self,
        program: &Program,
        cases: impl Iterator<Item = &'c Case>,
        mut solver: Option<&mut (dyn Solver + '_)>,
        progress: &Progress,
    ) -> Result<Option<(Run, TestVerdict)>, RunError> {
        for case in cases.filter(|case| case.has_symptom()).take(MAX_ATTEMPTS) {
            let observe = if case.is_endless() { Run::observe_endless } else { Run::observe };
            let run = match observe(&self.runner(case), &case.query, self.time_limit, progress) {
                Err(RunError::BadQuery(_)) => continue,
                run => run?,
            };
            let statement = run.outcome(program).statement;
            let by_test =
                case.judge(&statement).filter(|_| !(case.follows_changes && run.uses_database(program)));
            let said = solver.as_deref_mut().map(|own| judge_by_reference(own, &statement, progress));
            let judgement = match said.transpose()? {
                // Each of its calls would be found right, and the first clause blamed for nothing.
                Some(Judgement::Right) => continue,
                said => said.filter(Judgement::is_symptom).or(by_test),
            };
            let Some(judgement) = judgement else { continue };
            return Ok(Some((run, TestVerdict { case: case.clone(), statement, judgement })));
        }
        Ok(None)
    }
}

/// Indices of cases. With no failure there is nothing to explain.
fn to_record(suite: &Suite) -> Vec<usize> {
    let smallest = |count: usize, is_wanted: fn(&Case) -> bool| {
        let is_chosen =
            |index: &usize| is_wanted(&suite.cases[*index]) && !suite.cases[*index].query.is_empty();
        let mut indices: Vec<_> = (0..suite.cases.len()).filter(is_chosen).collect();
        indices.sort_by_key(|index| suite.cases[*index].inferences);
        indices.into_iter().take(count)
    };
    if suite.failing().next().is_none() {
        return Vec::new();
    }
    (smallest(MAX_PASSING, |case| case.result == CaseResult::Passed))
        .chain(smallest(MAX_FAILING, |case| case.failure().is_some() && !case.is_endless()))
        .chain(smallest(MAX_ENDLESS, Case::is_endless))
        .collect()
}

/// From the working directory, if it lies below that.
pub fn relative(path: &Path) -> PathBuf {
    let here = std::env::current_dir().unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).to_owned()
}

impl TestRun {
    pub const NO_SYMPTOM_IN_QUERY: &'static str = "no failing test has a call that can be called wrong by itself: it \
        halts or reads, gives the right answers in another order, or depends on earlier tests. So this is a guess";

    /// Why the results say nothing about the program.
    pub fn doubt(&self) -> Option<&'static str> {
        match &self.suite {
            suite if suite.redefines_program => Some(
                "the tests redefine a predicate of the program. Rename one of the two, or move theirs into a unit",
            ),
            _ if !self.order.is_empty() => None,
            suite if !suite.refusals.is_empty() => {
                Some("no test fails, but the tests did not load without error")
            }
            suite if suite.cases.is_empty() => {
                Some("there is no test: tests stand between :- begin_tests(Name). and :- end_tests(Name).")
            }
            suite if suite.run_count() == 0 => Some("every test is blocked, or its condition does not hold"),
            _ => None,
        }
    }

    /// The one that is easiest to diagnose first.
    pub fn failing(&self) -> impl ExactSizeIterator<Item = &Case> {
        self.order.iter().map(|index| &self.suite.cases[*index])
    }

    /// What the reference's answer is worth: it cannot call a helper wrong that only shares a name with its own.
    pub fn discount(tests: Option<&Self>, question: &CallQuestion, judgement: Judgement) -> Judgement {
        let is_namesake =
            tests.zip(question.predicate).is_some_and(|(tests, own)| tests.namesakes.contains(&own));
        if is_namesake && judgement != Judgement::Right { Judgement::Unknown } else { judgement }
    }
}
