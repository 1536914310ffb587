//! The jobs that run the user's program: the query, further parts of a large run, and the reference's answers.
//!
//! Nothing here starts by itself. A query runs when the user types it or presses the key for it, and the other
//! two only follow such a run.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashSet;

use super::component::{Effect, Job};
use crate::program::Program;
use crate::run::{
    Judgement, Run, RunError, Runner, Settings, Solver, Stage, Statement, TestRun, judge_by_reference,
};
use crate::session::{RunObstacle, RunStatus, Session};

/// What the command line says about running.
#[derive(Default)]
pub(crate) struct Launcher {
    pub(super) settings: Settings,
    /// `--goal`, until it has been run.
    pub(super) first_query: Option<String>,
    pub(super) reference: Option<Arc<Mutex<dyn Solver>>>,
    pub(super) reference_program: Option<Arc<Program>>,
    /// The reference is asked once. If it cannot say, or its answer is undone, the question is the user's.
    pub(super) consulted: FxHashSet<Statement>,
    /// Answers in place of swipl, from a recording.
    pub(super) stand_in: Option<Arc<dyn Runner>>,
}

impl Launcher {
    pub fn new(settings: Settings, first_query: Option<String>, reference: Option<Program>) -> Self {
        let solver = |program| Arc::new(Mutex::new(settings.solver(program))) as Arc<Mutex<dyn Solver>>;
        Self {
            reference: reference.as_ref().map(solver),
            reference_program: reference.map(Arc::new),
            settings,
            first_query,
            ..Self::default()
        }
    }

    fn runner(&self, session: &Session) -> Arc<dyn Runner> {
        match (&self.stand_in, session.test_verdict()) {
            (Some(stand_in), _) => stand_in.clone(),
            (_, Some(own)) => Arc::new(self.settings.tests(session.program(), None).runner(&own.case)),
            _ => Arc::new(self.settings.runner(session.program())),
        }
    }

    pub(super) fn run_query(&mut self, session: &Session) -> Effect {
        let Some(query) = session.query().map(str::to_owned) else {
            return Effect::say("There is no query yet. : asks for one.");
        };
        if !session.setup().texts.is_empty() {
            return Effect::say("A lesson's program is not run.");
        }
        self.consulted.clear();
        let (runner, limit) = (self.runner(session), self.settings.time_limit);
        self.start("Running the query", move |progress| Run::observe(&*runner, &query, limit, progress))
    }

    /// The next step that needs no key: another part of the run, or an answer from the reference.
    pub(super) fn go_on(&mut self, session: &Session) -> Option<Effect> {
        // A lesson's run is a recording, and its program is never started.
        let (run, diagnosis) = session.run().filter(|_| session.setup().texts.is_empty())?;
        if let (Stage::NeedsCloseup(request), Some(RunStatus::NeedsRun)) =
            (&diagnosis.stage, session.run_status())
        {
            let (runner, run, request) = (self.runner(session), run.clone(), request.clone());
            let record = move |progress: &_| run.with_closeup(&*runner, request, progress);
            return Some(self.start("Running the query again, to record the next part", record));
        }
        let reference = self.reference.clone()?;
        let question = diagnosis.questions.first()?.clone();
        let statement = question.shown.statement.clone();
        self.consulted.insert(statement.clone()).then_some(())?;
        Some(Effect::Start(Job::start(
            "Asking the reference",
            move |progress| {
                judge_by_reference(
                    &mut *reference.lock().unwrap_or_else(PoisonError::into_inner),
                    &statement,
                    progress,
                )
            },
            move |judged, session| match judged.map(|own| TestRun::discount(session.tests(), &question, own))
            {
                Ok(Judgement::Unknown) => Effect::say("The reference cannot answer this one."),
                Ok(judgement) => {
                    session.judge(&question, judgement);
                    Effect::Answered("The reference has answered; see User.".to_owned())
                }
                Err(error) => Effect::fail(error),
            },
        )))
    }

    fn start(
        &self,
        label: &'static str,
        work: impl FnOnce(&crate::analysis::Progress) -> Result<Run, RunError> + Send + 'static,
    ) -> Effect {
        let strategy = self.settings.strategy;
        Effect::Start(Job::start(label, work, move |result, session| match result {
            Ok(run) => {
                session.install_run(run, strategy);
                Effect::Ran
            }
            Err(error @ (RunError::NoProlog | RunError::OtherDialect { .. })) => {
                let (obstacle, why) = match error {
                    RunError::NoProlog => (RunObstacle::NoProlog, "There is no swipl on the PATH"),
                    _ => (RunObstacle::OtherDialect, "swipl cannot run this program"),
                };
                session.note_run_obstacle(obstacle);
                match session.enter_by_query() {
                    Some(predicate) => Effect::Diagnose(predicate)
                        .then(Effect::say(format!("{why}, so the questions are about types."))),
                    None => Effect::fail(error),
                }
            }
            Err(error) => Effect::fail(error).then(Effect::DropHeldKeys),
        }))
    }
}
