//! What the user can do in a session. Each of these is one step of undo.

use std::sync::Arc;

use super::draft::own_typedefs;
use super::notebook::{Answer, Key, Notebook, OwnTypedef};
use super::{DraftError, Order, Session};
use crate::analysis::{Port, Question};
use crate::program::PredId;
use crate::spec::Subject;
use crate::syntax::Span;

const MAX_UNDO: usize = 1000;

impl Session {
    pub(super) fn key(&self, question: Question) -> Key {
        Key { predicate: question.subject.name(&self.program), port: question.port }
    }

    pub(super) fn question(&self, key: &Key) -> Option<Question> {
        self.subject_named(&key.predicate).map(|subject| Question { subject, port: key.port })
    }

    fn edit(&mut self) -> &mut Notebook {
        if self.past.len() == MAX_UNDO {
            self.past.remove(0);
        }
        self.past.push(self.notebook.clone());
        self.future.clear();
        &mut self.notebook
    }

    /// Asks about `predicate` and all that it calls.
    pub fn diagnose(&mut self, predicate: PredId) {
        let name = Some(self.program.name_of(predicate));
        if self.notebook.diagnosed != name {
            self.edit().diagnosed = name;
            self.restart_conditions();
            // Only an exact check of what is now decided is missing from the analysis.
            self.generation += u64::from(self.findings().iter().any(|finding| finding.broken.is_some()));
        }
    }

    pub fn set_order(&mut self, order: Order) {
        self.order = order;
        self.reorder();
    }

    /// Makes the suggested type the answer.
    pub fn accept(&mut self, question: Question) -> Result<(), DraftError> {
        self.answer(question, &self.suggestion(question).as_answer())
    }

    pub fn answer(&mut self, question: Question, text: &str) -> Result<(), DraftError> {
        let parsed = self.parse_answer(question, text)?;
        let suggested = self
            .inferred_for(question)
            .and_then(|shown| self.parse_answer(question, &shown.as_answer()).ok());
        let is_accepted = suggested.is_some_and(|suggested| suggested.rows == parsed.rows);
        let key = self.key(question);
        let answer = Answer {
            key: key.clone(),
            types: parsed.types,
            is_accepted,
            digest: self.digest_of(question.subject),
        };
        let notebook = self.edit();
        notebook.answers.retain(|old| old.key != key);
        notebook.answers.push(Arc::new(answer));
        notebook.skipped.retain(|old| *old != key);
        parsed.rows.iter().flatten().for_each(|id| self.spec.types.protect(*id));
        self.typed.insert(question, parsed.rows);
        if self.add_typedefs(parsed.typedefs) {
            self.rebuild()
        } else {
            self.contract_changed(question.subject)
        }
        Ok(())
    }

    /// Whether a name that earlier answers may use now means something else.
    fn add_typedefs(&mut self, mut typedefs: Vec<OwnTypedef>) -> bool {
        typedefs.retain(|new| !self.notebook.typedefs.iter().any(|old| **old == *new));
        if typedefs.is_empty() {
            return false;
        }
        let known = self.spec.layers.type_names();
        let redefines = typedefs.iter().any(|new| known.iter().any(|(name, _)| name.to_string() == new.name));
        self.notebook.typedefs.retain(|old| !typedefs.iter().any(|new| new.name == old.name));
        self.notebook.typedefs.extend(typedefs.into_iter().map(Arc::new));
        self.spec.layers = self.session_layers();
        redefines
    }

    /// Adds a way in which the program is called, as in `nqueens(nat, any)`, in place of any typed before for that predicate.
    pub fn set_entry(&mut self, text: &str) -> Result<(), DraftError> {
        let (file, entries) = self.parse_entry(text)?;
        let is_replaced = |old: &String| {
            self.parse_signatures(old)
                .is_ok_and(|(_, rows)| rows.iter().any(|(functor, _)| entries.contains(functor)))
        };
        let mut kept: Vec<String> =
            self.notebook.entries.iter().filter(|old| !is_replaced(old)).cloned().collect();
        kept.extend(file.signature_spans().into_iter().map(|span| file.text.slice(span).to_owned()));
        self.edit().entries = kept;
        self.add_typedefs(own_typedefs(&file));
        self.rebuild();
        Ok(())
    }

    /// Checks `text` as an entry without adding it.
    pub fn draft_entry(&self, text: &str) -> Result<(), DraftError> {
        self.parse_entry(text).map(drop)
    }

    fn parse_entry(
        &self,
        text: &str,
    ) -> Result<(crate::spec::SpecFile, Vec<crate::syntax::Functor>), DraftError> {
        let (file, rows) = self.parse_signatures(text)?;
        let error = |message| Err(DraftError { message, span: Span::new(0, text.len()) });
        match rows.iter().find(|(functor, _)| self.program.find_predicate(&functor.to_string()).is_none()) {
            Some((functor, _)) => error(format!("the program has no predicate {functor}")),
            None if rows.is_empty() => error("expected a predicate with a type for each argument".to_owned()),
            None => Ok((file, rows.into_iter().map(|(functor, _)| functor).collect())),
        }
    }

    /// Puts the question at the end of the queue.
    pub fn skip(&mut self, question: Question) {
        let key = self.key(question);
        let skipped = &mut self.edit().skipped;
        skipped.retain(|old| *old != key);
        skipped.push(key);
        self.reorder();
    }

    /// Takes the predicate to be right, and its inferred types for what it returns; or stops doing so.
    pub fn trust(&mut self, subject: Subject) {
        self.toggle_trust(vec![subject], subject);
    }

    /// Does the same for every predicate in the module of this one, the diagnosed predicate apart.
    pub fn trust_module(&mut self, predicate: PredId) {
        let is_neighbour = |id: &PredId| {
            self.program[*id].module == self.program[predicate].module && Some(*id) != self.diagnosed()
        };
        let subjects = self.program.predicate_ids().filter(is_neighbour).map(Subject::Defined).collect();
        self.toggle_trust(subjects, Subject::Defined(predicate));
    }

    fn toggle_trust(&mut self, subjects: Vec<Subject>, chosen: Subject) {
        let names: std::collections::BTreeSet<String> =
            subjects.iter().map(|subject| subject.name(&self.program)).collect();
        let was_trusted = self.is_trusted(chosen);
        let trusted = &mut self.edit().trusted;
        trusted.retain(|name| !names.contains(name));
        trusted.extend(names.into_iter().filter(|_| !was_trusted));
        self.rebuild();
    }

    pub fn withdraw(&mut self, question: Question) {
        let key = self.key(question);
        let is_in_files = self.file_rows(question).is_some();
        let notebook = self.edit();
        notebook.answers.retain(|answer| answer.key != key);
        if is_in_files && !notebook.withdrawn.contains(&key) {
            notebook.withdrawn.push(key);
        }
        self.typed.remove(&question);
        self.conditions.withdrawn.extend(is_in_files.then_some(question));
        self.contract_changed(question.subject);
    }

    /// Withdraws every answer, those of the spec file too. Entries stay.
    pub fn withdraw_all(&mut self) {
        let in_spec =
            self.spec.contracts.keys().flat_map(|subject| {
                [Port::Call, Port::Success].map(|port| Question { subject: *subject, port })
            });
        let mut questions: Vec<Question> =
            in_spec.filter(|question| self.spec_rows(*question).is_some()).collect();
        questions.sort_unstable();
        let withdrawn = questions.into_iter().map(|question| self.key(question)).collect();
        let notebook = self.edit();
        (notebook.answers, notebook.skipped, notebook.trusted, notebook.withdrawn) =
            (Vec::new(), Vec::new(), Vec::new(), withdrawn);
        self.rebuild();
    }

    /// Whether there was a step to undo.
    pub fn undo(&mut self) -> bool {
        let Some(earlier) = self.past.pop() else { return false };
        self.future.push(std::mem::replace(&mut self.notebook, earlier));
        self.rebuild();
        true
    }

    pub fn redo(&mut self) -> bool {
        let Some(later) = self.future.pop() else { return false };
        self.past.push(std::mem::replace(&mut self.notebook, later));
        self.rebuild();
        true
    }
}
