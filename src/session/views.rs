//! What there is to show of a session, and writing its answers out as a spec.

use std::path::PathBuf;

use super::{Provenance, Session, TypeText};
use crate::analysis::{Finding, Port, Question, Severity, Step, any_tuple, explain_clause};
use crate::program::{ClauseId, Disk, PredId, Sources, write_atomically};
use crate::spec::{
    Audience, Layer, Line, Namer, SpecError, SpecFile, Subject, export_lines, merge_into_file, spec_path,
};
use crate::syntax::{EncodeError, Functor};
use crate::types::{Kinds, Node, Tuple, TypeId};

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

#[derive(Debug, thiserror::Error)]
pub enum WriteSpecError {
    #[error("the file was left as it is, because it cannot be read: {0}")]
    Unreadable(#[from] SpecError),
    #[error(transparent)]
    Encoding(#[from] EncodeError),
    #[error("cannot write {}: {source}", .path.display())]
    Io { path: PathBuf, source: std::io::Error },
    #[error("this program is not in a file")]
    InMemory,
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

    fn text_of(&self, question: Question, rows: &[Tuple]) -> TypeText {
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

    /// Other answers that are likely, best first, each with a few words on where it comes from.
    pub fn alternatives(&self, question: Question) -> Vec<(String, &'static str)> {
        let (types, functor) = (&self.spec.types, question.subject.functor(&self.program));
        let suggested = self
            .parse(functor, &self.suggestion(question).as_answer())
            .map(|parsed| parsed.rows)
            .unwrap_or_default();
        let partner = Question {
            port: if question.port == Port::Call { Port::Success } else { Port::Call },
            ..question
        };
        let mut candidates: Vec<(Tuple, &'static str)> =
            self.documented(question).into_iter().map(|row| (row, "from its %! comment")).collect();
        let united = suggested.iter().cloned().reduce(|a, b| types.union_all(&a, &b)).unwrap_or_default();
        candidates.extend(
            suggested.iter().filter(|_| suggested.len() > 1).map(|row| (row.clone(), "one of its uses")),
        );
        for (position, id) in united.iter().enumerate() {
            for part in self.plainer_types(*id) {
                let mut row = united.clone();
                row[position] = part;
                candidates.push((row, "a plainer type"));
            }
        }
        let plainest: Tuple =
            united.iter().map(|id| self.plainer_types(*id).first().copied().unwrap_or(*id)).collect();
        candidates.insert(
            candidates.iter().take_while(|(_, source)| source.contains('%')).count(),
            (plainest, "a plainer type"),
        );
        let source = if question.port == Port::Call { "as at success" } else { "as at the call" };
        let paired = self.given_rows(partner).into_iter().flat_map(|(rows, _)| rows).map(|row| (row, source));
        candidates.splice(1..1, paired);
        let mut seen = if suggested.len() == 1 { suggested } else { Vec::new() };
        candidates.retain(|(row, _)| {
            !seen.contains(row) && !row.contains(&TypeId::NONE) && (seen.push(row.clone()), true).1
        });
        candidates
            .into_iter()
            .take(6)
            .map(|(row, source)| (self.text_of(question, &[row]).as_answer(), source))
            .collect()
    }

    /// What a person may have meant where inference gives `id`: a whole list, a whole base type, one side of a mixture.
    fn plainer_types(&self, id: TypeId) -> Vec<TypeId> {
        let (types, node) = (&self.spec.types, self.spec.types.node(id));
        let whole = |id: TypeId| match types.node(id).touched_kinds() {
            kinds if kinds == Kinds::ATOM => types.of_kinds(Kinds::atoms(self.program.dialect)),
            kinds if !kinds.is_empty() && Kinds::INT.contains(kinds) => types.of_kinds(Kinds::INT),
            _ => id,
        };
        let is_list = node.kinds.contains(Kinds::NIL) || node.rule(Functor::cons()).is_some();
        let element =
            Some(types.list_parts(id).0).filter(|element| *element != TypeId::NONE).unwrap_or(TypeId::ANY);
        let rest = types.without_functor(
            types.intern(Node { kinds: node.kinds - Kinds::NIL, ..node.clone() }),
            Functor::cons(),
        );
        let parts = [is_list.then(|| types.list(whole(element))), Some(whole(rest))];
        parts
            .into_iter()
            .flatten()
            .filter(|part| !node.is_shapeless() && ![id, TypeId::NONE].contains(part))
            .collect()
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
            (None, None)
                if self.doubts().next().is_none()
                    && self
                        .program
                        .problems
                        .iter()
                        .all(|problem| problem.kind == crate::program::ProblemKind::Remark) =>
            {
                Verdict::Correct
            }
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

    fn stated(&self) -> Vec<(Subject, Line)> {
        let mut subjects: Vec<Subject> = self.contracts.keys().copied().collect();
        subjects.sort_unstable();
        let lines = |subject: Subject| {
            let has_answer = !self.stated_lines(subject, |source| source != Provenance::Entry).is_empty();
            self.stated_lines(subject, |_| has_answer).into_iter().map(move |line| (subject, line))
        };
        subjects.into_iter().flat_map(lines).collect()
    }

    /// The entries and answers as a spec file that stands alone.
    pub fn spec_text(&self) -> String {
        export_lines(&self.program, &self.spec, &self.spec.entries, &self.stated())
    }

    pub fn spec_path(&self) -> PathBuf {
        self.setup.choice.file.clone().unwrap_or_else(|| spec_path(&self.setup.program))
    }

    /// Writes the answers into the program's spec file, keeping all else that it holds.
    pub fn write_spec(&mut self) -> Result<PathBuf, WriteSpecError> {
        if !self.setup.texts.is_empty() {
            return Err(WriteSpecError::InMemory);
        }
        let path = self.spec_path();
        let bytes = match Disk.read(&path) {
            Ok(old) => {
                let existing = SpecFile::parse(&path, old.text, &self.program.files[0].syntax)?;
                old.encoding.encode(&merge_into_file(
                    &self.program,
                    &self.spec,
                    &existing,
                    &self.spec.entries,
                    &self.stated(),
                ))?
            }
            Err(error) if error.is_missing() => self.spec_text().into_bytes(),
            Err(error) => return Err(SpecError::from(error).into()),
        };
        write_atomically(&path, &bytes)
            .map_err(|source| WriteSpecError::Io { path: path.clone(), source })?;
        self.stamps.renew(&path);
        Ok(path)
    }
}
