//! The jobs that run the user's tests, and that try repairs by running. Each starts only on the user's key.

use std::sync::{Arc, PoisonError};

use super::component::{Effect, Job};
use super::launcher::Launcher;
use super::popups::Picker;
use crate::analysis::Progress;
use crate::report::TestResults;
use crate::run::{Case, Run, RunError, TestRun, TestVerdict};
use crate::session::Session;

type Symptom = Result<Option<(Run, TestVerdict)>, RunError>;

impl Launcher {
    /// Runs them all, and then the query of the smallest that fails.
    pub(super) fn run_tests(&mut self, session: &Session) -> Effect {
        let (copy, tests) = (session.detached(), self.settings.tests(session.program(), None));
        let (reference, first_symptom) = (self.reference_program.clone(), self.first_symptom(session));
        let work = move |progress: &Progress| {
            let tested = tests.run(copy.program(), reference.as_deref(), progress)?;
            let symptom = first_symptom(
                &tested.failing().filter(|_| tested.doubt().is_none()).collect::<Vec<_>>(),
                progress,
            )?;
            Ok::<_, RunError>((tested, symptom))
        };
        let strategy = self.settings.strategy;
        Effect::Start(Job::start("Running the tests", work, move |result, session| match result {
            Ok((tested, symptom)) => {
                let summary = TestResults::of(&tested, None).summary();
                session.install_tests(tested);
                let Some((run, verdict)) = symptom else { return Effect::Ran };
                let notice = format!("{summary}. This is about {}.", verdict.case.title);
                session.install_failing_test(run, verdict, strategy);
                Effect::Ran.then(Effect::say(notice))
            }
            Err(error) => Effect::fail(error).then(Effect::DropHeldKeys),
        }))
    }

    /// `index` counts the failing tests.
    pub(super) fn diagnose_test(&mut self, session: &Session, index: usize) -> Effect {
        let Some(tested) = session.shared_tests() else { return Effect::Nothing };
        let (first_symptom, strategy) = (self.first_symptom(session), self.settings.strategy);
        let work = move |progress: &Progress| first_symptom(&nth(&tested, index), progress);
        Effect::Start(Job::start("Running the test", work, move |result, session| match result {
            Ok(Some((run, verdict))) => {
                session.install_failing_test(run, verdict, strategy);
                Effect::Ran
            }
            Ok(None) => Effect::say("No call of this test is wrong by itself. r tries repairs."),
            Err(error) => Effect::fail(error).then(Effect::DropHeldKeys),
        }))
    }

    fn first_symptom(
        &mut self,
        session: &Session,
    ) -> impl FnOnce(&[&Case], &Progress) -> Symptom + Send + use<> {
        self.consulted.clear();
        let (copy, tests) = (session.detached(), self.settings.tests(session.program(), None));
        let reference = self.reference.as_ref().map(Arc::clone);
        move |cases, progress| {
            let mut solver = reference.as_ref().map(|own| own.lock().unwrap_or_else(PoisonError::into_inner));
            tests.first_symptom(copy.program(), cases.iter().copied(), solver.as_deref_mut(), progress)
        }
    }

    pub(super) fn find_repairs(&self, session: &Session) -> Effect {
        if !session.setup().texts.is_empty() {
            return Effect::say("Trying repairs means running the program, and a lesson's is not run.");
        }
        let search = session.running_repair_job(self.settings.clone());
        Effect::Start(Job::start("Trying repairs, in copies of the program", search, |found, _| {
            let shown = match found {
                Ok(repairs) if repairs.is_empty() => Effect::say(
                    "No small change was found that fits your answers and the tests. o opens your editor.",
                ),
                Ok(repairs) => Effect::open(Picker::of_tested_repairs(repairs)),
                Err(error) => Effect::fail(error),
            };
            // An Enter that was typed during the search would apply a repair that the user has not seen.
            shown.then(Effect::DropHeldKeys)
        }))
    }
}

fn nth(tests: &TestRun, index: usize) -> Vec<&Case> {
    tests.failing().nth(index).into_iter().collect()
}
