//! The results of the tests before any repair, and the final check of a repair against them.

use std::path::PathBuf;
use std::time::Duration;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::analysis::Progress;
use crate::program::Program;
use crate::repair::patch::Repair;
use crate::run::{Case, CaseResult, RunError, Suite, TestNumber, Tests};

/// The repairs that are offered. As many of each kind, by types and by running, are checked in a fresh process.
pub(super) const MAX_REPAIRS: usize = 5;
/// A test of a changed program gets this long, and a second more for this many inferences of the longest test.
const LEAST_TIME: Duration = Duration::from_secs(1);
const INFERENCES_PER_SECOND: u64 = 200_000;

#[derive(Debug, Clone)]
pub struct TestedRepair {
    pub repair: Repair,
    /// Of the user's own tests, after the repair.
    pub passed: usize,
    pub failed: usize,
    /// What the query then gives.
    pub outcome: Option<String>,
}

/// The tests before any repair.
pub(super) struct Baseline {
    pub suite: Suite,
    pub answers_path: PathBuf,
}

impl Baseline {
    fn is_answer(&self, case: &Case) -> bool {
        case.path == self.answers_path
    }

    pub fn has_own_tests(&self) -> bool {
        self.suite.cases.iter().any(|case| !self.is_answer(case))
    }

    /// Those of the answers first, and how many they are. Then the smallest.
    pub fn failing(&self) -> (Vec<TestNumber>, usize) {
        let (mut cases, mut seen): (Vec<_>, _) = (self.suite.failing().collect(), FxHashSet::default());
        cases.sort_by_key(|case| (!self.is_answer(case), case.inferences));
        cases.retain(|case| seen.insert(case.test));
        (
            cases.iter().map(|case| case.test).collect(),
            cases.iter().filter(|case| self.is_answer(case)).count(),
        )
    }

    /// The tests with no failing case, the smallest first.
    pub fn passing(&self) -> Vec<TestNumber> {
        let mut seen: FxHashSet<_> = self.suite.failing().map(|case| case.test).collect();
        let mut cases: Vec<_> =
            self.suite.cases.iter().filter(|case| case.result == CaseResult::Passed).collect();
        cases.sort_by_key(|case| case.inferences);
        cases.into_iter().map(|case| case.test).filter(|test| seen.insert(*test)).collect()
    }

    pub fn most_inferences_of_failing(&self) -> u64 {
        self.suite.failing().filter(|case| case.has_ended()).map(|case| case.inferences).max().unwrap_or(0)
    }

    pub fn time_limit(&self) -> Duration {
        let most = self.suite.cases.iter().filter(|case| case.has_ended()).map(|case| case.inferences).max();
        LEAST_TIME + Duration::from_secs(most.unwrap_or(0) / INFERENCES_PER_SECOND)
    }

    /// Runs all the tests on each repair in a process of its own, and keeps those that are a gain and no loss.
    pub fn check(
        &self,
        program: &Program,
        tests: &Tests,
        proposed: Vec<(Repair, Option<String>)>,
        progress: &Progress,
    ) -> Result<Vec<TestedRepair>, RunError> {
        let check = |(repair, outcome): (Repair, Option<String>)| {
            let file = program.files.iter().find(|file| file.path == repair.path);
            let Some(bytes) = file.and_then(|own| own.encoding.encode(&repair.after).ok()) else {
                return Ok(None);
            };
            let after = match tests.with_bytes(&repair.path, &bytes).results(progress) {
                Err(RunError::CannotLoad(_)) => return Ok(None),
                after => after?,
            };
            let own = || after.cases.iter().filter(|case| !self.is_answer(case));
            let passed = own().filter(|case| case.result == CaseResult::Passed).count();
            let failed = own().filter(|case| case.failure().is_some()).count();
            Ok(self.is_bettered_by(&after).then_some(TestedRepair { repair, passed, failed, outcome }))
        };
        let checked: Result<Vec<_>, _> = proposed.into_par_iter().with_max_len(1).map(check).collect();
        let mut repairs: Vec<_> = checked?.into_iter().flatten().collect();
        repairs.sort_by_key(|own| std::cmp::Reverse(own.passed));
        repairs.truncate(MAX_REPAIRS);
        Ok(repairs)
    }

    fn is_bettered_by(&self, after: &Suite) -> bool {
        let passing = |suite: &Suite| -> FxHashSet<(usize, String)> {
            let passed = suite.cases.iter().filter(|case| case.result == CaseResult::Passed);
            passed.map(|case| (case.test.0, case.title.clone())).collect()
        };
        let (old, new) = (passing(&self.suite), passing(after));
        old.is_subset(&new) && new.len() > old.len() && !after.failing().any(|case| self.is_answer(case))
    }
}
