//! A diagnosis with no screen: a reference program answers, or nobody does.

use super::candidates::Evidence;
use super::diagnosis::{CallQuestion, Diagnosis, Stage, Strategy};
use super::observe::Run;
use super::reference::{Solver, judge_by_reference};
use super::runner::{RunError, Runner};
use super::statement::{End, Judgement, Statement};
use super::suite::TestRun;
use crate::analysis::Progress;
use crate::analysis::{Context, Severity};
use crate::program::ClauseId;

/// Past this many questions the suspects so far are the result. A person would have stopped long before.
const MAX_QUESTIONS: usize = 200;

pub struct Batch<'a> {
    pub context: Context<'a>,
    pub findings: Vec<(ClauseId, Severity)>,
    pub strategy: Strategy,
    pub tests: Option<&'a TestRun>,
}

pub struct Outcome {
    pub run: Run,
    pub diagnosis: Diagnosis,
    /// Without the question about the query itself.
    pub asked: Vec<(CallQuestion, Judgement)>,
    /// Whether anybody said what the query should do.
    pub has_oracle: bool,
}

impl Batch<'_> {
    /// `symptom` is what a test says of the query.
    pub fn debug(
        &self,
        runner: &dyn Runner,
        mut run: Run,
        symptom: Option<(Statement, Judgement)>,
        mut solver: Option<&mut dyn Solver>,
    ) -> Result<Outcome, RunError> {
        let progress = Progress::default();
        let mut judged: Vec<(Statement, Judgement)> = symptom.into_iter().collect();
        let mut asked = Vec::new();
        loop {
            let evidence = Evidence {
                knowledge: judged.iter().map(|(statement, judgement)| (statement, judgement)).collect(),
                types: Some(self.context),
                trusted: Vec::new(),
                findings: self.findings.clone(),
                tests: self.tests,
            };
            let mut diagnosis = run.diagnose(self.context.program, &evidence, self.strategy);
            let next = diagnosis.questions.first().cloned().filter(|_| asked.len() < MAX_QUESTIONS);
            match (diagnosis.stage.clone(), next, solver.as_deref_mut()) {
                (Stage::NeedsCloseup(request), ..) => run = run.with_closeup(runner, request, &progress)?,
                // A query that can only go wrong is not asked about, but a reference may do just the same.
                (stage, _, solver)
                    if stage == Stage::AsksSymptom
                        || judged.is_empty() && solver.is_some() && diagnosis.symptom.is_some() =>
                {
                    let statement = run.outcome(self.context.program).statement;
                    let said =
                        solver.map(|solver| judge_by_reference(solver, &statement, &progress)).transpose()?;
                    let evident = evident_symptom(&statement);
                    let judgement = said.filter(|said| *said != Judgement::Unknown || !evident.is_symptom());
                    judged.push((statement, judgement.unwrap_or(evident)));
                }
                (Stage::Asks, Some(question), Some(solver)) => {
                    let judgement = judge_by_reference(solver, &question.shown.statement, &progress)?;
                    let judgement = TestRun::discount(self.tests, &question, judgement);
                    judged.push((question.shown.statement.clone(), judgement.clone()));
                    asked.push((question, judgement));
                }
                (stage, _, solver) => {
                    // With nobody to say that the query goes wrong, even a single suspect is a guess.
                    if stage == Stage::Asks || stage == Stage::Located && solver.is_none() && asked.is_empty()
                    {
                        diagnosis.stage = Stage::Suspects;
                    }
                    return Ok(Outcome { run, diagnosis, asked, has_oracle: solver.is_some() });
                }
            }
        }
    }
}

/// Whoever asks to debug a query does not want it to fail, to raise an error or to run for ever.
/// Answers, even endless ones, may be just what was meant.
fn evident_symptom(statement: &Statement) -> Judgement {
    match statement.end {
        End::Exhausted if statement.answers.is_empty() => Judgement::Missing(None),
        End::Endless if statement.answers.len() >= super::runner::ANSWER_LIMIT => Judgement::Right,
        End::Raised(_) | End::Endless => Judgement::ShouldEnd,
        End::Exhausted | End::Open => Judgement::Right,
    }
}
