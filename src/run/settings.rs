//! How queries are run. It comes from the command line only: a saved session never names anything to run.

use std::path::PathBuf;
use std::time::Duration;

use super::diagnosis::Strategy;
use super::suite::{TestFile, Tests};
use super::swipl::{Swipl, SwiplSolver};
use crate::program::Program;

pub const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);

#[derive(Debug, Clone)]
pub struct Settings {
    /// `None` for `swipl` on the PATH.
    pub prolog: Option<PathBuf>,
    pub time_limit: Duration,
    pub strategy: Strategy,
    pub reference: Option<PathBuf>,
    /// A file of plunit tests.
    pub tests: Option<PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            prolog: None,
            time_limit: DEFAULT_TIME_LIMIT,
            strategy: Strategy::default(),
            reference: None,
            tests: None,
        }
    }
}

impl Settings {
    pub fn runner(&self, program: &Program) -> Swipl {
        Swipl::new(self.prolog.as_deref(), program)
    }

    /// The tests that the command line names, and then `others`.
    pub fn tests(&self, program: &Program, others: Option<TestFile>) -> Tests {
        let named = self.tests.iter().map(|path| TestFile { path: path.clone(), text: None });
        let files: Vec<_> = named.chain(others).collect();
        Tests::new(self.runner(program).with_tests(&files, self.reference.as_deref()), self.time_limit)
    }

    pub fn solver(&self, reference: &Program) -> SwiplSolver {
        SwiplSolver::new(self.runner(reference), self.time_limit)
    }
}
