//! A session's methods for plunit tests, and for repairs that are tried by running.

use std::path::Path;
use std::sync::Arc;

use super::Session;
use crate::analysis::Progress;
use crate::program::ClauseId;
use crate::repair::{Answers, Limits, RunningSearch, Target, TestedRepair};
use crate::run::{
    End, JudgedCall, Judgement, RegressionTests, Run, RunError, Settings, Stage, Strategy, TestRun,
    TestVerdict,
};

/// How likely each suspect is beside the one before it, and another clause of the first one's predicate beside it.
const NEXT_SUSPECT: f64 = 0.3;
const SIBLING: f64 = 0.05;

impl Session {
    pub(crate) fn tests(&self) -> Option<&TestRun> {
        self.runs.tests.as_deref()
    }

    pub(crate) fn shared_tests(&self) -> Option<Arc<TestRun>> {
        self.runs.tests.clone()
    }

    /// What a failing test says of the session's query, if that is the test's.
    pub(crate) fn test_verdict(&self) -> Option<&TestVerdict> {
        self.runs.test_verdict.as_ref().filter(|own| Some(own.case.query.as_str()) == self.query())
    }

    /// Whether tests were the last thing to run, and gave no query to diagnose.
    pub(crate) fn shows_only_tests(&self) -> bool {
        self.runs.is_foremost && self.runs.tests.is_some() && !self.runs.has_run()
    }

    pub(crate) fn follows_tests(&self) -> bool {
        self.runs.follows_tests
    }

    pub(crate) fn follow_tests(&mut self, follows: bool) {
        self.runs.follows_tests = follows;
    }

    /// Whether the tests have yet to run on the program as it is now, and the user has not turned to types.
    pub(crate) fn waits_for_tests(&self) -> bool {
        self.follows_tests()
            && self.tests().is_none()
            && (self.runs.is_foremost || self.diagnosed().is_none())
    }

    pub(crate) fn install_tests(&mut self, tests: TestRun) {
        self.runs.forget();
        if tests.doubt().is_none() {
            self.runs.guesses = tests.suspects(self.program(), &self.evidence().findings);
        }
        (self.runs.tests, self.runs.is_foremost) = (Some(Arc::new(tests)), true);
    }

    pub(crate) fn install_failing_test(&mut self, run: Run, verdict: TestVerdict, strategy: Strategy) {
        // The user did not choose this query, so it is no step for undo.
        if self.query() != Some(&run.query) {
            let record = &mut self.history.amend().run;
            (record.query, record.verdict) = (Some(run.query.clone()), None);
        }
        (self.runs.test_verdict, self.runs.follows_tests) = (Some(verdict), true);
        self.install_run(run, strategy);
    }

    /// The search for repairs of the suspects. It runs the program, and can do so on another thread.
    pub(crate) fn running_repair_job(
        &self,
        settings: Settings,
    ) -> impl FnOnce(&Progress) -> Result<Vec<TestedRepair>, RunError> + Send + use<> {
        let (copy, suspects, answers) = (self.detached(), self.weighed_suspects(), self.answers_as_tests());
        let by_types = self.repair_job_for(Target::All, Limits::BESIDE_RUNNING);
        move |progress| {
            let (cx, answers) = (copy.types.context(&copy.project), answers.as_ref());
            let search = RunningSearch { cx, settings: &settings, suspects: &suspects, answers, suite: None };
            search.run(|| by_types().unwrap_or_default(), progress)
        }
    }

    fn weighed_suspects(&self) -> Vec<(ClauseId, f64)> {
        let (program, is_located) =
            (self.program(), self.run().is_some_and(|(_, own)| own.stage == Stage::Located));
        if let Some(tests) = self.tests().filter(|_| !is_located && self.call_answers().is_empty()) {
            return tests.rank(program, &self.evidence().findings);
        }
        let named = self.run().map_or(self.suspects(), |(_, diagnosis)| &diagnosis.suspects);
        let weights = std::iter::successors(Some(1.0), |weight| Some(weight * NEXT_SUSPECT));
        let mut suspects: Vec<_> = named.iter().filter_map(|own| own.clause).zip(weights).collect();
        let predicate = suspects.first().and_then(|(first, _)| program[*first].predicate);
        suspects.extend(predicate.iter().flat_map(|own| &program[*own].clauses).map(|own| (*own, SIBLING)));
        suspects
    }

    fn answers_as_tests(&self) -> Option<Answers> {
        let query = self.run()?.0.outcome(self.program());
        // Nobody is asked whether a query should raise an error or loop before its first answer.
        let is_evident = query.statement.answers.is_empty()
            && matches!(query.statement.end, End::Raised(_) | End::Endless)
            && self.test_verdict().is_none();
        let (statement, judgement) = (&query.statement, &Judgement::ShouldEnd);
        let evident =
            is_evident.then_some(JudgedCall { statement, judgement, call: "", outcome: "", said: "" });
        let judged: Vec<_> = evident.into_iter().chain(self.judged_calls()).collect();
        let root = Path::new(self.program().files[0].path.file_name()?);
        let tests = RegressionTests::new(self.program(), &judged).text("answers in this session", root);
        let inadmissible = judged.iter().filter(|own| *own.judgement == Judgement::Inadmissible);
        let inadmissible = inadmissible.map(|own| own.statement.call.clone()).collect();
        let unit = self.test_verdict().map(|own| own.case.unit.clone());
        Some(Answers { tests, inadmissible, query, unit })
    }
}
