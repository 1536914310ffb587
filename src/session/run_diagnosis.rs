//! The run of the user's query, and where the search in it stands.

use std::sync::Arc;

use crate::program::Program;
use crate::run::{Diagnosis, Evidence, Run, Strategy, Suspect, TestRun, TestVerdict};

#[derive(Default)]
pub(super) struct RunDiagnosis {
    /// Only ever a run that the user asked for in this process, of the program as it is now.
    run: Option<Run>,
    diagnosis: Option<Diagnosis>,
    strategy: Strategy,
    /// Like the run, these are of the program as it is now, and are not saved.
    pub tests: Option<Arc<TestRun>>,
    /// If the run is that of a failing test.
    pub test_verdict: Option<TestVerdict>,
    /// The suspects by the tests alone, for when there is no run.
    pub guesses: Vec<Suspect>,
    /// Whether the user last turned to the run, and not to types.
    pub is_foremost: bool,
    /// Whether running again means the tests. It does from `--tests` until the user types a query.
    pub follows_tests: bool,
}

impl RunDiagnosis {
    pub fn new(is_foremost: bool) -> Self {
        Self { is_foremost, ..Self::default() }
    }

    pub fn install(&mut self, run: Run, strategy: Strategy) {
        self.test_verdict.take_if(|verdict| verdict.case.query != run.query);
        (self.run, self.diagnosis, self.strategy, self.is_foremost) = (Some(run), None, strategy, true);
    }

    /// For when the program has changed.
    pub fn forget(&mut self) {
        *self = Self { follows_tests: self.follows_tests, ..Self::new(self.is_foremost) };
    }

    /// What follows from the evidence, if the run is of this query. An undo may have gone back to another.
    pub fn search(&self, program: &Program, query: Option<&str>, evidence: &Evidence) -> Option<Diagnosis> {
        let run = self.run.as_ref().filter(|run| Some(run.query.as_str()) == query)?;
        Some(run.diagnose(program, evidence, self.strategy))
    }

    pub fn has_run(&self) -> bool {
        self.run.is_some()
    }

    pub fn set_diagnosis(&mut self, diagnosis: Option<Diagnosis>) {
        self.diagnosis = diagnosis;
    }

    pub fn current(&self) -> Option<(&Run, &Diagnosis)> {
        self.run.as_ref().zip(self.diagnosis.as_ref())
    }
}
