//! Diagnosis by types: from the given types to conditions, findings and a queue of questions.
//!
//! All of it follows from the project and the notebook, and [`TypeDiagnosis::rebuild`] works it out afresh.
//! The other methods that change it are shortcuts, which verify only the clauses that one answer touches.

mod blame;
mod conditions;
mod corrections;
mod examples;
mod findings;
mod given;
mod queue;
mod ranking;
mod reshape;
mod suggestions;

use std::sync::Arc;

pub(crate) use blame::Blame;
use conditions::Conditions;
pub(crate) use corrections::Correction;
pub(super) use examples::KnownValues;
use given::{GivenTypes, spec_rows};
pub use ranking::Order;
pub use suggestions::{ArgumentView, Draft, Relation};

use super::job::{Analysis, AnalysisJob, Checkers};
use super::lines::paired;
use super::notebook::{Notebook, Provenance};
use super::project::LoadedProject;
use crate::analysis::{Context, Question, any_tuple};
use crate::program::PredId;
use crate::spec::{Contracts, Line, Subject};
use crate::types::Tuple;

#[derive(Default)]
pub(super) struct TypeDiagnosis {
    diagnosed: Option<PredId>,
    given: GivenTypes,
    /// What clauses are verified against: the given types, and the inferred ones of trusted predicates.
    contracts: Contracts,
    conditions: Conditions,
    order: Order,
    /// In the order in which they were skipped.
    skipped: Vec<Question>,
    queue: Vec<Question>,
    /// The latest one that finished. It may be older than the latest answers.
    analysis: Option<Analysis>,
    checkers: Arc<Checkers>,
    /// Grows whenever an analysis that was started earlier no longer applies.
    generation: u64,
}

impl TypeDiagnosis {
    pub fn new(order: Order) -> Self {
        Self { order, ..Self::default() }
    }

    pub fn rebuild(&mut self, project: &LoadedProject, notebook: &Notebook) {
        self.given.read(project, notebook);
        self.skipped = notebook.skipped.iter().filter_map(|key| project.question(key)).collect();
        self.conditions.trusted =
            notebook.trusted.iter().filter_map(|name| project.subject_named(name)).collect();
        let answered = self.given.answers.keys().map(|question| question.subject);
        let subjects =
            project.spec.contracts.keys().copied().chain(answered).chain(self.entered_and_trusted(project));
        self.contracts = subjects
            .map(|subject| (subject, self.contract_of(project, subject)))
            .filter(|(_, lines)| !lines.is_empty())
            .collect();
        self.generation += 1;
        self.diagnosed = notebook.diagnosed.as_ref().and_then(|name| project.program.find_predicate(name));
        self.verify_all(project);
    }

    pub fn diagnose(&mut self, project: &LoadedProject, predicate: PredId) {
        self.diagnosed = Some(predicate);
        self.verify_all(project);
        // The analysis stays valid, unless a clause now contradicts an answer: that calls for an exact check.
        self.generation += u64::from(self.findings().iter().any(|finding| finding.broken.is_some()));
    }

    pub fn answer(&mut self, project: &LoadedProject, question: Question, rows: Vec<Tuple>) {
        self.skipped.retain(|old| *old != question);
        self.given.answers.insert(question, rows);
        self.types_changed(project, question.subject);
    }

    pub fn withdraw(&mut self, project: &LoadedProject, question: Question) {
        self.given.answers.remove(&question);
        if self.given.file_rows(&project.spec, question).is_some() {
            self.given.withdrawn.insert(question);
        }
        self.types_changed(project, question.subject);
    }

    pub fn diagnosed(&self) -> Option<PredId> {
        self.diagnosed
    }

    pub fn given(&self) -> &GivenTypes {
        &self.given
    }

    pub fn is_trusted(&self, subject: Subject) -> bool {
        self.conditions.trusted.contains(&subject)
    }

    /// The diagnosed predicate and what it calls, callers first.
    pub fn relevant(&self) -> &[Subject] {
        &self.conditions.relevant
    }

    /// The predicates that have a given type or are trusted, in a fixed order.
    pub fn specified(&self) -> Vec<Subject> {
        let mut subjects: Vec<Subject> = self.contracts.keys().copied().collect();
        subjects.sort_unstable();
        subjects
    }

    /// The questions that the spec file answers, in a fixed order.
    pub fn answered_in_spec(project: &LoadedProject) -> Vec<Question> {
        let all = project.spec.contracts.keys().copied().flat_map(questions_about);
        let mut questions: Vec<Question> =
            all.filter(|question| spec_rows(&project.spec, *question).is_some()).collect();
        questions.sort_unstable();
        questions
    }

    pub fn context<'a>(&'a self, project: &'a LoadedProject) -> Context<'a> {
        Context { program: &project.program, spec: &project.spec, contracts: &self.contracts }
    }

    pub fn is_analysed(&self) -> bool {
        self.analysis.as_ref().is_some_and(|analysis| analysis.generation == self.generation)
    }

    pub fn analysis_job(&self, project: &LoadedProject) -> Option<AnalysisJob> {
        let stated = |subject: &Subject| {
            (*subject, self.given.lines(&project.spec, *subject, |source| source != Provenance::Entry))
        };
        (!self.is_analysed()).then(|| AnalysisJob {
            generation: self.generation,
            program: project.program.clone(),
            spec: project.spec.clone(),
            contracts: self.contracts.keys().map(stated).filter(|(_, lines)| !lines.is_empty()).collect(),
            decided: self.conditions.decided(),
            baseline: self.analysis.as_ref().map(|analysis| analysis.baseline.clone()),
            checkers: self.checkers.clone(),
        })
    }

    pub fn install(&mut self, project: &LoadedProject, mut analysis: Analysis) {
        if analysis.generation != self.generation {
            return;
        }
        if let Some(findings) = analysis.reviewed.take() {
            self.conditions.findings = findings;
        }
        self.given.outgrown_entries = std::mem::take(&mut analysis.outgrown_entries);
        self.analysis = Some(analysis);
        for subject in self.entered_and_trusted(project) {
            self.update_contract(project, subject);
        }
        self.reorder(project);
    }

    /// To be called when the program is reloaded, since the analysis names predicates by their ids.
    pub fn forget_analysis(&mut self) {
        self.analysis = None;
        self.given.outgrown_entries.clear();
    }

    /// The predicates whose contracts depend on the analysis.
    fn entered_and_trusted(&self, project: &LoadedProject) -> Vec<Subject> {
        let entered = project.spec.entries.iter().map(|entry| Subject::Defined(entry.predicate));
        entered.chain(self.conditions.trusted.iter().copied()).collect()
    }

    fn verify_all(&mut self, project: &LoadedProject) {
        let trusted = std::mem::take(&mut self.conditions).trusted;
        self.conditions =
            Conditions::new(self.context(project), self.diagnosed.map(Subject::Defined), trusted);
        self.reorder(project);
    }

    fn types_changed(&mut self, project: &LoadedProject, subject: Subject) {
        self.generation += 1;
        self.update_contract(project, subject);
        self.reorder(project);
    }

    fn update_contract(&mut self, project: &LoadedProject, subject: Subject) {
        let lines = self.contract_of(project, subject);
        if self.context(project).lines(subject) == lines {
            return;
        }
        if lines.is_empty() {
            self.contracts.remove(&subject);
        } else {
            self.contracts.insert(subject, lines);
        }
        let cx = Context { program: &project.program, spec: &project.spec, contracts: &self.contracts };
        self.conditions.recheck(cx, subject);
    }

    /// Where nothing is given, a trusted predicate accepts any call and returns its inferred types.
    fn contract_of(&self, project: &LoadedProject, subject: Subject) -> Vec<Line> {
        let mut lines = self.given.lines(&project.spec, subject, |_| true);
        if !self.is_trusted(subject) {
            return lines;
        }
        let anything = || any_tuple(subject.functor(&project.program).arity);
        if lines.iter().all(|line| line.success.is_none()) {
            let inferred = self.inferred_rows(project, Question::success(subject));
            lines.extend(paired(
                &project.spec.types,
                None,
                Some(inferred.unwrap_or_else(|| vec![anything()])),
            ));
        }
        if lines.iter().all(|line| line.call.is_none()) {
            lines.push(Line { call: Some(anything()), ..Line::default() });
        }
        lines
    }
}

pub(super) fn questions_about(subject: Subject) -> [Question; 2] {
    [Question::call(subject), Question::success(subject)]
}
