//! Repairs that are tried by running: edits of the suspect clauses, kept if tests pass that failed before.
//!
//! The user's answers take part as tests too, which must all pass. Candidates are first screened in one process,
//! at about a millisecond each. The few best are then checked as whole files, each in a fresh process.

mod answers;
mod baseline;
mod candidates;
mod goals;
mod offers;
mod screening;
mod shapes;
mod terms;

pub use answers::Answers;
pub use baseline::TestedRepair;
use baseline::{Baseline, MAX_REPAIRS};
use screening::Screening;

use super::patch::Repair;
use crate::analysis::{Context, Progress};
use crate::program::ClauseId;
use crate::run::{RunError, Settings, Suite, TestFile, Tests};

pub struct RunningSearch<'a> {
    pub cx: Context<'a>,
    pub settings: &'a Settings,
    /// Each with a weight, the highest first.
    pub suspects: &'a [(ClauseId, f64)],
    pub answers: Option<&'a Answers>,
    /// The results of the tests alone, if they are known.
    pub suite: Option<&'a Suite>,
}

impl RunningSearch<'_> {
    /// The best first. `by_types` gives the repairs of findings, which are tried too; it runs on another thread.
    pub fn run(
        &self,
        by_types: impl FnOnce() -> Vec<Repair> + Send,
        progress: &Progress,
    ) -> Result<Vec<TestedRepair>, RunError> {
        let program = self.cx.program;
        let answers_path = Answers::path(&program.files[0].path);
        let of_answers =
            self.answers.map(|own| TestFile { path: answers_path.clone(), text: Some(own.tests.clone()) });
        let tests = self.settings.tests(program, of_answers);
        let suite = match self.suite.filter(|_| self.answers.is_none()) {
            Some(suite) => suite.clone(),
            None => tests.results(progress)?,
        };
        let baseline = Baseline { suite, answers_path };
        if baseline.suite.failing().next().is_none() {
            return Ok(Vec::new());
        }
        let (by_types, screened) = std::thread::scope(|scope| {
            let by_types = scope.spawn(by_types);
            let screened = self.screen(&tests, &baseline, progress);
            (by_types.join().unwrap_or_default(), screened)
        });
        let mut screened = screened?;
        // A repair that also removes a finding has two things in its favour.
        let with_outcome =
            |repair: Repair| match screened.iter().position(|(own, _)| own.after == repair.after) {
                Some(index) => screened.remove(index),
                None => (repair, None),
            };
        let mut proposed: Vec<_> = by_types.into_iter().take(MAX_REPAIRS).map(with_outcome).collect();
        proposed.extend(screened);
        baseline.check(program, &tests.with_time_limit(baseline.time_limit()), proposed, progress)
    }

    fn screen(
        &self,
        tests: &Tests,
        baseline: &Baseline,
        progress: &Progress,
    ) -> Result<Vec<(Repair, Option<String>)>, RunError> {
        let (program, candidates) = (self.cx.program, candidates::candidates(self.cx, self.suspects));
        let mut trial = tests.trial(program, progress);
        if let Some(answers) = self.answers {
            trial.prepare_query(answers.unit.as_deref(), &answers.inadmissible);
        }
        let found = Screening::new(program, trial, baseline, self.answers)?.run(&candidates)?;
        let repairs = found.into_iter().filter_map(|own| Some((own.candidate.repair(program)?, own.outcome)));
        Ok(repairs.take(MAX_REPAIRS).collect())
    }
}
