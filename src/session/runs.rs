//! A session's methods for the diagnosis of a run. None of them runs anything: the front end brings the run.

use std::sync::Arc;

use super::notebook::{CallAnswer, RunRecord, RunVerdict};
use super::{Session, is_fault};
use crate::program::PredId;
use crate::run::{
    Branch, CallQuestion, Diagnosis, Evidence, Judgement, Length, Outline, Place, Run, Stage, Strategy,
    Suspect, Symptom,
};
use crate::spec::{Subject, entries_of_query};

/// Where the diagnosis of the session's query stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum RunStatus {
    /// The query was saved or the program edited, and it waits for the user to run it.
    NotRun,
    Asking,
    /// The search needs another part of a large run.
    NeedsRun,
    Located,
    Suspects,
    NoSymptom,
    Undecided,
}

/// Why no query can be run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum RunObstacle {
    NoProlog,
    OtherDialect,
}

impl Session {
    pub(crate) fn run_obstacle(&self) -> Option<RunObstacle> {
        self.run_obstacle
    }

    pub(crate) fn note_run_obstacle(&mut self, obstacle: RunObstacle) {
        self.run_obstacle = Some(obstacle);
    }

    pub(crate) fn query(&self) -> Option<&str> {
        self.notebook().run.query.as_deref()
    }

    pub(crate) fn set_query(&mut self, query: &str) {
        if self.query() != Some(query) {
            let run = &mut self.history.edit().run;
            (run.query, run.verdict) = (Some(query.to_owned()), None);
        }
        self.runs.is_foremost = true;
        self.search_run();
    }

    pub(crate) fn install_run(&mut self, run: Run, strategy: Strategy) {
        self.run_obstacle = None;
        self.runs.install(run, strategy);
        self.search_run();
    }

    /// For a query that cannot be run: makes it the entry, and gives the predicate to diagnose by types.
    pub(crate) fn enter_by_query(&mut self) -> Option<PredId> {
        let (program, query) = (self.program(), self.query()?);
        let read = crate::syntax::read_term(query, &program.files[0].syntax).ok()?;
        let defined = |goal: &crate::syntax::Term| program.find_predicate(&goal.functor()?.to_string());
        let last = read.term.chain(",").filter_map(defined).last()?;
        let entries = entries_of_query(program, self.spec(), query).ok()?;
        self.set_entry(&entries).ok().map(|()| last)
    }

    pub(crate) fn run(&self) -> Option<(&Run, &Diagnosis)> {
        self.runs.current()
    }

    /// `None` if there is no query, or if the user has since turned to types.
    pub(crate) fn run_status(&self) -> Option<RunStatus> {
        self.query().filter(|_| self.runs.is_foremost)?;
        Some(self.run().map_or(RunStatus::NotRun, |(_, diagnosis)| match diagnosis.stage {
            Stage::AsksSymptom | Stage::Asks => RunStatus::Asking,
            Stage::NeedsCloseup(_) => RunStatus::NeedsRun,
            Stage::Located => RunStatus::Located,
            Stage::Suspects => RunStatus::Suspects,
            Stage::NoSymptom => RunStatus::NoSymptom,
            Stage::Undecided(_) => RunStatus::Undecided,
        }))
    }

    pub(crate) fn call_questions(&self) -> &[CallQuestion] {
        self.run().map_or(&[], |(_, diagnosis)| &diagnosis.questions)
    }

    pub(crate) fn call_answers(&self) -> &[Arc<CallAnswer>] {
        &self.notebook().run.answers
    }

    /// While questions are open, a guess is only worth showing where the run or the tests point somewhere.
    pub(crate) fn suspects(&self) -> &[Suspect] {
        let is_telling = |diagnosis: &Diagnosis| {
            matches!(diagnosis.stage, Stage::Located | Stage::Suspects)
                || self.test_verdict().is_some()
                || matches!(diagnosis.symptom, Some(Symptom::Error | Symptom::Loop | Symptom::MissingAnswer))
        };
        match self.run() {
            Some((_, diagnosis)) if is_telling(diagnosis) => &diagnosis.suspects,
            Some(_) => &[],
            None => &self.runs.guesses,
        }
    }

    /// What can be told without running, with no verdict if the program has changed since.
    pub(crate) fn run_record(&self) -> Option<RunRecord> {
        let mut record = Some(self.notebook().run.clone()).filter(|own| *own != RunRecord::default())?;
        record.verdict.take_if(|verdict| verdict.digest != self.project.digest);
        Some(record)
    }

    pub(crate) fn judge(&mut self, question: &CallQuestion, judgement: Judgement) {
        let shown = &question.shown;
        let answer = CallAnswer {
            statement: shown.statement.clone(),
            predicate: question.predicate.map(|id| self.program().name_of(id)),
            call: shown.call(Length::Folded),
            outcome: shown.outcome(Length::Folded),
            said: shown.judgement(&judgement),
            judgement,
        };
        let answers = &mut self.history.edit().run.answers;
        answers.retain(|old| old.statement != answer.statement);
        answers.push(Arc::new(answer));
        self.runs.is_foremost = true;
        self.search_run();
    }

    pub(super) fn withdraw_judgement(&mut self, index: usize) {
        if index < self.call_answers().len() {
            let run = &mut self.history.edit().run;
            run.answers.remove(index);
            run.verdict = None;
            self.search_run();
        }
    }

    pub(crate) fn branches(&self, place: Place) -> Vec<Branch> {
        self.run().map(|(run, _)| run.branches(self.program(), &self.evidence(), place)).unwrap_or_default()
    }

    /// The call tree for an export, if the query has been run.
    pub(crate) fn outline(&self) -> Option<Outline> {
        let (run, diagnosis) = self.run()?;
        let fault = (diagnosis.stage == Stage::Located).then_some(diagnosis.place);
        Some(run.outline(self.program(), &self.evidence(), fault))
    }

    pub(super) fn evidence(&self) -> Evidence<'_> {
        let faults = self.findings_and_warnings().filter(|finding| is_fault(finding)).chain(self.hints());
        let by_test = self.test_verdict().map(|own| (&own.statement, &own.judgement));
        let by_user = self.call_answers().iter().map(|own| (&own.statement, &own.judgement));
        Evidence {
            knowledge: by_test.into_iter().chain(by_user).collect(),
            types: Some(self.types.context(&self.project)),
            trusted: self
                .program()
                .predicate_ids()
                .filter(|id| self.is_trusted(Subject::Defined(*id)))
                .collect(),
            findings: faults.filter_map(|finding| Some((finding.clause.id?, finding.severity))).collect(),
            tests: by_test.and(self.tests()),
        }
    }

    /// To be called whenever the evidence may have changed.
    pub(super) fn search_run(&mut self) {
        if !self.runs.has_run() {
            return;
        }
        let diagnosis = self.runs.search(self.program(), self.query(), &self.evidence());
        if let Some(diagnosis) = &diagnosis {
            let is_over = matches!(diagnosis.stage, Stage::Located | Stage::Suspects);
            let verdict = diagnosis.suspects.first().filter(|_| is_over).map(|suspect| RunVerdict {
                is_located: diagnosis.stage == Stage::Located,
                predicate: suspect.predicate.clone(),
                line: suspect.location.position().line,
                reason: suspect.reason.clone(),
                notes: suspect.notes.iter().map(ToString::to_string).collect(),
                clause: suspect.location.text.slice(suspect.clause_span).to_owned(),
                digest: self.project.digest.clone(),
            });
            self.history.amend().run.verdict = verdict.map(Arc::new);
        }
        self.runs.set_diagnosis(diagnosis);
    }
}
