//! What there is to show of a session.

use super::{Provenance, Session, TypeText};
use crate::analysis::{Finding, Port, Question, Severity, Step, any_tuple, explain_clause};
use crate::program::{ClauseId, PredId};
use crate::spec::{Audience, Layer, Namer, Subject};
use crate::syntax::Functor;
use crate::types::Tuple;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PredicateRow {
    pub id: PredId,
    pub is_entry: bool,
    pub is_trusted: bool,
    /// Of the gravest finding or warning in its clauses.
    pub severity: Option<Severity>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Answered {
    pub question: Question,
    pub provenance: Provenance,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// No predicate is being diagnosed.
    NotStarted,
    Asking,
    /// [`Session::findings`] starts with an incorrect clause.
    Incorrect,
    /// Nothing is left to ask and no clause is incorrect, but there are [`Session::doubts`] or skipped questions.
    Unproved,
    /// With respect to the answers, for the diagnosed predicate and all that it calls and is not trusted.
    Correct,
}

impl Session {
    pub fn predicates(&self) -> Vec<PredicateRow> {
        let row = |id| PredicateRow {
            id,
            is_entry: false,
            is_trusted: self.is_trusted(Subject::Defined(id)),
            severity: None,
        };
        let mut rows: Vec<PredicateRow> = self.program.predicate_ids().map(row).collect();
        self.spec.entries.iter().for_each(|entry| rows[entry.predicate.index()].is_entry = true);
        for finding in self
            .findings()
            .iter()
            .chain(self.warnings())
            .filter(|finding| finding.severity != Severity::Unproved)
        {
            if let Some(id) = finding.clause.id.and_then(|clause| self.program[clause].predicate) {
                let severity = &mut rows[id.index()].severity;
                *severity = Some(severity.map_or(finding.severity, |old| old.min(finding.severity)));
            }
        }
        rows
    }

    /// The open questions, the next one first and skipped ones last.
    pub fn queue(&self) -> &[Question] {
        &self.queue
    }

    pub fn is_skipped(&self, question: Question) -> bool {
        !self.notebook.skipped.is_empty() && self.notebook.skipped.contains(&self.key(question))
    }

    /// What the files say, then the session's answers in the order given.
    pub fn answered(&self) -> Vec<Answered> {
        let halves =
            self.contracts.keys().flat_map(|subject| [Question::call(*subject), Question::success(*subject)]);
        let of_files = halves
            .filter_map(|question| Some(Answered { question, provenance: self.given_rows(question)?.1 }));
        let mut answered: Vec<Answered> =
            of_files.filter(|own| own.provenance != Provenance::Typed).collect();
        answered.sort_unstable_by_key(|own| own.question);
        for answer in &self.notebook.answers {
            let provenance = if answer.is_accepted { Provenance::Accepted } else { Provenance::Typed };
            let question = self.question(&answer.key).filter(|question| self.typed.contains_key(question));
            answered.extend(question.map(|question| Answered { question, provenance }));
        }
        answered
    }

    /// The type that counts as the answer.
    pub fn given(&self, question: Question) -> Option<TypeText> {
        let (rows, _) = self.given_rows(question)?;
        Some(self.text_of(question, &rows))
    }

    pub(super) fn text_of(&self, question: Question, rows: &[Tuple]) -> TypeText {
        TypeText::of(
            &mut Namer::new(&self.spec, Audience::SpecFile),
            question.subject.functor(&self.program),
            rows,
        )
    }

    /// What the program does, whatever the answers say; `None` before the analysis, or if no entry leads there.
    pub fn inferred(&self, question: Question) -> Option<&TypeText> {
        self.analysis.as_ref()?.inferred.get(&question)
    }

    pub(super) fn inferred_for(&self, question: Question) -> Option<&TypeText> {
        let is_own_answer = question.port == Port::Call && self.typed.contains_key(&question);
        self.analysis
            .as_ref()?
            .suggested
            .get(&question)
            .filter(|_| !is_own_answer)
            .or_else(|| self.inferred(question))
    }

    /// The type that accepting gives: inferred from the program and the answers so far, or else `any`.
    pub fn suggestion(&self, question: Question) -> TypeText {
        let unknown = || {
            let of_call = self.given_rows(Question::call(question.subject)).map(|(rows, _)| rows);
            let anything = || vec![any_tuple(question.subject.functor(&self.program).arity)];
            self.text_of(
                question,
                &of_call.filter(|_| question.port == Port::Success).unwrap_or_else(anything),
            )
        };
        self.inferred_for(question).cloned().unwrap_or_else(unknown)
    }

    /// What the answers alone decide: incorrect prefixes first, then unproved conditions.
    pub fn findings(&self) -> &[Finding] {
        &self.conditions.findings
    }

    /// What the analysis finds with no spec: syntax errors, illegal calls to built-ins and the like.
    pub fn warnings(&self) -> impl Iterator<Item = &Finding> {
        let is_decided = |warning: &Finding| {
            let verdict = warning.clause.id.and_then(|id| self.conditions.verdicts.get(id.index()));
            let mut decided = verdict.into_iter().flat_map(|verdict| &verdict.findings);
            decided
                .any(|own| own.location.span == warning.location.span && own.severity != Severity::Unproved)
        };
        self.analysis
            .iter()
            .flat_map(|analysis| &analysis.findings)
            .filter(move |warning| warning.broken.is_none() && !is_decided(warning))
    }

    pub(super) fn is_about_diagnosed(&self, finding: &Finding) -> bool {
        let subject = |clause: ClauseId| self.program[clause].predicate.map(Subject::Defined);
        finding.clause.id.is_none_or(|clause| {
            subject(clause).is_some_and(|own| self.conditions.is_relevant(own) && !self.is_trusted(own))
        })
    }

    pub(super) fn relevant_analysis_findings(&self) -> impl Iterator<Item = &Finding> {
        self.analysis
            .iter()
            .flat_map(|analysis| &analysis.findings)
            .filter(|finding| self.is_about_diagnosed(finding))
    }

    /// What keeps the diagnosed predicate from being called correct, though no clause contradicts an answer.
    pub fn doubts(&self) -> impl Iterator<Item = &Finding> {
        let unproved = self.findings().iter().filter(|finding| finding.severity == Severity::Unproved);
        self.warnings().filter(|warning| self.is_about_diagnosed(warning)).chain(unproved)
    }

    /// Worth saying once, but no fault.
    pub fn notes(&self) -> &[String] {
        self.analysis.as_ref().map_or(&[], |analysis| &analysis.notes)
    }

    pub fn verdict(&self) -> Verdict {
        match (self.findings().first(), self.queue.first()) {
            _ if self.conditions.relevant.is_empty() => Verdict::NotStarted,
            (Some(finding), _) if finding.severity != Severity::Unproved => Verdict::Incorrect,
            (_, Some(next)) if !self.is_skipped(*next) => Verdict::Asking,
            (None, None) if self.doubts().next().is_none() && self.program.is_whole() => Verdict::Correct,
            _ => Verdict::Unproved,
        }
    }

    pub fn explain(&self, clause: ClauseId) -> Vec<Step> {
        explain_clause(self.context(), clause)
    }

    /// Every type that an answer can name, the program's own first.
    pub fn type_names(&self) -> Vec<(Functor, Layer)> {
        self.spec.layers.type_names()
    }

    /// The text that defines a type; `None` for a base type.
    pub fn definition(&self, name: Functor) -> Option<String> {
        self.spec.layers.definition(name).map(|(text, _)| text)
    }

    /// A few values of a named type, with `any` for its parameters.
    pub fn examples(&self, name: Functor) -> Vec<String> {
        let arguments =
            if name.arity == 0 { String::new() } else { format!("({})", vec!["any"; name.arity].join(", ")) };
        let text = format!("of({}{arguments})", crate::syntax::Constant::Atom(name.name));
        let rows = self.parse(Functor::new("of", 1), &text).map(|parsed| parsed.rows).unwrap_or_default();
        let namer = Namer::new(&self.spec, Audience::Message);
        rows.iter()
            .flat_map(|row| self.spec.types.examples(row[0], 4))
            .map(|value| namer.value(&value))
            .collect()
    }
}
