//! From the notebook, the spec file and the entries to the types that count as given.

use std::sync::Arc;

use super::{Provenance, Session};
use crate::analysis::{Port, Question, any_tuple};
use crate::spec::{Layers, Line, SpecFile, Subject};
use crate::types::{Parameters, Tuple, Types};

impl Session {
    /// Works everything out again from the notebook.
    pub(super) fn rebuild(&mut self) {
        if self.spec.replace_layers(&self.program, self.session_layers()).is_err() {
            // A typedef of the session may have made an entry unusable; the files alone were valid.
            let _ = self.spec.replace_layers(&self.program, self.file_layers.clone());
        }
        let typed = self.notebook.answers.iter().filter_map(|answer| {
            let question = self.question(&answer.key)?;
            Some((question, self.parse(question.subject.functor(&self.program), &answer.types).ok()?.rows))
        });
        self.typed = typed.collect();
        self.typed.values().flatten().flatten().for_each(|id| self.spec.types.protect(*id));
        self.conditions.withdrawn =
            self.notebook.withdrawn.iter().filter_map(|key| self.question(key)).collect();
        self.conditions.trusted =
            self.notebook.trusted.iter().filter_map(|name| self.subject_named(name)).collect();
        let entered = self.spec.entries.iter().map(|entry| Subject::Defined(entry.predicate));
        let answered = self.typed.keys().map(|question| question.subject);
        let subjects = self
            .spec
            .contracts
            .keys()
            .copied()
            .chain(answered)
            .chain(entered)
            .chain(self.conditions.trusted.iter().copied());
        self.contracts = subjects
            .map(|subject| (subject, self.lines_for(subject)))
            .filter(|(_, lines)| !lines.is_empty())
            .collect();
        self.generation += 1;
        self.restart_conditions();
    }

    /// The files' layers, with those of the session's typedefs and entries that are valid in front.
    pub(super) fn session_layers(&self) -> Layers {
        let with = |statements: &[&String]| {
            let text = statements.iter().map(|statement| format!("{statement}\n")).collect();
            let file = SpecFile::parse("this session", text, &self.program.files[0].syntax).ok()?;
            self.file_layers.validate(&file, crate::spec::Layer::Program).ok()?;
            Some(self.file_layers.with_file(Arc::new(file), self.program.root_module()))
        };
        let exists = |entry: &&String| {
            let file = SpecFile::of_answer(entry, &self.program.files[0].syntax);
            file.is_ok_and(|file| {
                file.signature_functors()
                    .all(|functor| self.program.find_predicate(&functor.to_string()).is_some())
            })
        };
        let entries: Vec<String> =
            self.notebook.entries.iter().filter(exists).map(|entry| format!("entry {entry} .")).collect();
        let all: Vec<&String> =
            self.notebook.typedefs.iter().map(|typedef| &typedef.text).chain(&entries).collect();
        with(&all).unwrap_or_else(|| {
            // Something that they name is gone from the spec file.
            let mut valid = Vec::new();
            for statement in all {
                valid.push(statement);
                valid.truncate(valid.len() - usize::from(with(&valid).is_none()));
            }
            with(&valid).unwrap_or_else(|| self.file_layers.clone())
        })
    }

    pub(super) fn contract_changed(&mut self, subject: Subject) {
        self.generation += 1;
        self.refresh_contract(subject);
        self.reorder();
    }

    /// Checks again the conditions that a change in the subject's types touches.
    pub(super) fn refresh_contract(&mut self, subject: Subject) {
        let lines = self.lines_for(subject);
        if self.context().lines(subject) == lines {
            return;
        }
        if lines.is_empty() {
            self.contracts.remove(&subject)
        } else {
            self.contracts.insert(subject, lines)
        };
        self.recheck(subject);
    }

    pub(super) fn spec_rows(&self, question: Question) -> Option<Vec<Tuple>> {
        half_of(self.spec.contracts.get(&question.subject)?, question.port)
    }

    /// An entry is its predicate's call type, unless the program is seen to call it in other ways too.
    fn entry_rows(&self, question: Question) -> Option<Vec<Tuple>> {
        let entries = self
            .spec
            .entries
            .iter()
            .filter(|entry| Question::call(Subject::Defined(entry.predicate)) == question);
        let is_outgrown = self
            .analysis
            .as_ref()
            .is_some_and(|analysis| analysis.outgrown_entries.contains(&question.subject));
        Some(entries.map(|entry| entry.call.clone()).collect::<Vec<_>>())
            .filter(|rows| !rows.is_empty() && !is_outgrown)
    }

    pub(super) fn file_rows(&self, question: Question) -> Option<(Vec<Tuple>, Provenance)> {
        let of_entries = || self.entry_rows(question).map(|rows| (rows, Provenance::Entry));
        self.spec_rows(question).map(|rows| (rows, Provenance::SpecFile)).or_else(of_entries)
    }

    /// Answers that were accepted count as [`Provenance::Typed`] here.
    pub(super) fn given_rows(&self, question: Question) -> Option<(Vec<Tuple>, Provenance)> {
        let of_files = || self.file_rows(question).filter(|_| !self.conditions.withdrawn.contains(&question));
        self.typed.get(&question).map(|rows| (rows.clone(), Provenance::Typed)).or_else(of_files)
    }

    /// What the user has said of the subject. `counts` picks the sources.
    pub(super) fn stated_lines(&self, subject: Subject, counts: impl Fn(Provenance) -> bool) -> Vec<Line> {
        let questions = [Question::call(subject), Question::success(subject)];
        let [call, success] =
            questions.map(|question| self.given_rows(question).filter(|(_, source)| counts(*source)));
        let is_as_in_file = |(question, half): (&Question, &Option<(Vec<Tuple>, Provenance)>)| match half {
            Some((_, source)) => *source == Provenance::SpecFile,
            None => self.spec_rows(*question).is_none(),
        };
        if questions.iter().zip([&call, &success]).all(is_as_in_file) {
            return self.spec.contracts.get(&subject).cloned().unwrap_or_default();
        }
        let success = success.filter(|(rows, _)| call.is_some() || !needs_call(&self.spec.types, rows));
        paired(&self.spec.types, call.map(|(rows, _)| rows), success.map(|(rows, _)| rows))
    }

    fn lines_for(&self, subject: Subject) -> Vec<Line> {
        let mut lines = self.stated_lines(subject, |_| true);
        if !self.is_trusted(subject) {
            return lines;
        }
        let functor = subject.functor(&self.program);
        if lines.iter().all(|line| line.success.is_none()) {
            let inferred = self
                .inferred_for(Question::success(subject))
                .and_then(|shown| self.parse(functor, &shown.as_answer()).ok());
            lines.extend(paired(
                &self.spec.types,
                None,
                Some(inferred.map_or_else(|| vec![any_tuple(functor.arity)], |parsed| parsed.rows)),
            ));
        }
        if lines.iter().all(|line| line.call.is_none()) {
            lines.push(Line { call: Some(any_tuple(functor.arity)), ..Line::default() });
        }
        lines
    }
}

/// Several successes go with calls one for one, and a parameter gets its meaning from the call.
pub(super) fn needs_call(types: &Types, successes: &[Tuple]) -> bool {
    successes.len() > 1 || successes.iter().flatten().any(|id| !types.parameters_of(*id).is_empty())
}

/// As many successes as calls go together in order. Otherwise any call may have any of the successes.
fn paired(types: &Types, calls: Option<Vec<Tuple>>, successes: Option<Vec<Tuple>>) -> Vec<Line> {
    let calls: Vec<Option<Tuple>> = match calls {
        Some(calls) => calls.into_iter().map(Some).collect(),
        None => successes.iter().map(|_| None).collect(),
    };
    let successes = successes.unwrap_or_default();
    let united = successes.iter().cloned().reduce(|a, b| types.union_all(&a, &b));
    let line = |(index, call): (usize, &Option<Tuple>)| {
        let success = if successes.len() == calls.len() { successes.get(index) } else { united.as_ref() };
        let bound =
            call.iter().flatten().fold(Parameters::default(), |all, id| all.with(types.parameters_of(*id)));
        // A parameter means nothing until the call type binds it.
        let meaningful = |id: &crate::types::TypeId| {
            if bound.includes(types.parameters_of(*id)) { *id } else { types.erased(*id) }
        };
        Line {
            call: call.clone(),
            success: success.map(|row| row.iter().map(meaningful).collect()),
            place: None,
        }
    };
    calls.iter().enumerate().map(line).collect()
}

/// What lines of a spec say at one port, as an answer.
pub(super) fn half_of(lines: &[Line], port: Port) -> Option<Vec<Tuple>> {
    let has_own = |line: &&Line| line.call.is_some() && line.success.is_some();
    // A line with no call holds beside the others, and is no further way to use the predicate.
    let is_paired = lines.iter().any(|line| has_own(&line));
    let half = |line: &Line| {
        if port == Port::Call {
            line.call.clone()
        } else {
            line.success.clone().filter(|_| !is_paired || has_own(&line))
        }
    };
    Some(lines.iter().filter_map(half).collect::<Vec<_>>()).filter(|rows| !rows.is_empty())
}
