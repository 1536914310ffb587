//! What an interactive front end needs beyond the questions: completion, corrections, repairs and copies.

use rustc_hash::FxHashSet;

use super::{Changes, Session, TypeText};
use crate::analysis::{Finding, Port, Question, any_tuple};
use crate::program::{FileId, PredId, Traits};
use crate::repair::{self, Applied, Limits, Repair, Target, WriteError};
use crate::spec::{Audience, Layer, Namer, OpenError, Project, SpecChoice, Subject};
use crate::syntax::{Functor, Term};
use crate::types::Tuple;

#[derive(Debug, thiserror::Error)]
pub enum MendError {
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error(transparent)]
    Open(#[from] OpenError),
}

/// A repair that was made, and can be taken back.
pub struct Mended {
    repair: Repair,
    /// `None` if the program is only in memory.
    applied: Option<Applied>,
    steps_before: usize,
}

impl Session {
    /// Where a diagnosis likely starts: at an entry, else at the top of the root file.
    pub fn main_predicate(&self) -> Option<PredId> {
        let entry = self.spec.entries.first().map(|entry| entry.predicate);
        self.diagnosed().or(entry).or_else(|| self.top_predicate())
    }

    /// In the root file: `main`, else an export, else a rule; and of those, one that no other predicate names.
    fn top_predicate(&self) -> Option<PredId> {
        let program = &*self.program;
        let mut named = FxHashSet::default();
        for clause in program.clauses.iter().filter(|clause| clause.predicate.is_some()) {
            let own = clause.head.functor();
            named
                .extend(clause.body.subterms().filter_map(Term::functor).filter(|other| Some(*other) != own));
        }
        let distance_from_top = |id: &PredId| {
            let (predicate, functor) = (&program[*id], program[*id].functor);
            let clauses = || predicate.clauses.iter().map(|clause| &program[*clause]);
            let may_be_closure =
                (0..functor.arity).any(|arity| named.contains(&Functor { arity, ..functor }));
            [
                clauses().all(|clause| clause.file != FileId(0)),
                functor.name != "main",
                !predicate.traits.contains(Traits::EXPORTED),
                named.contains(&functor),
                predicate.traits.contains(Traits::CALLED_FROM_OUTSIDE),
                clauses().all(|clause| clause.body.as_atom().is_some_and(|body| body == "true")),
                may_be_closure,
            ]
        };
        program.predicate_ids().filter(|id| !program[*id].clauses.is_empty()).min_by_key(distance_from_top)
    }

    /// The predicate's entries as they would be typed; with none, `any` for each argument.
    pub fn entry_text(&self, predicate: PredId) -> String {
        let functor = self.program[predicate].functor;
        let entries = self.spec.entries.iter().filter(|entry| entry.predicate == predicate);
        let mut rows: Vec<Tuple> = entries.map(|entry| entry.call.clone()).collect();
        rows.extend(rows.is_empty().then(|| any_tuple(functor.arity)));
        let mut namer = Namer::new(&self.spec, Audience::SpecFile);
        TypeText::of(&mut namer, functor, &rows).as_answer()
    }

    /// What looks wrong in the type that is suggested, if anything does.
    pub fn suspicion(&self, question: Question) -> Option<String> {
        Some(self.analysis.as_ref()?.oddities.get(&question)?.sentence())
    }

    /// The answers that the finding rests on: the one that it breaks, then those that its types come from.
    pub fn answers_behind(&self, finding: &Finding) -> Vec<Question> {
        let mut questions: Vec<Question> =
            finding.relies_on.iter().copied().filter(|own| Some(*own) != finding.broken).collect();
        questions.splice(..0, finding.broken);
        questions.retain(|question| self.given_rows(*question).is_some());
        questions
    }

    /// The trusted predicates whose success types the finding takes for granted.
    pub fn trusted_behind(&self, finding: &Finding) -> Vec<Subject> {
        let successes = finding.relies_on.iter().filter(|question| question.port == Port::Success);
        successes.map(|question| question.subject).filter(|subject| self.is_trusted(*subject)).collect()
    }

    /// The trusted predicates that the diagnosis reaches.
    pub fn trusted_in_diagnosis(&self) -> Vec<Subject> {
        self.conditions.relevant.iter().copied().filter(|subject| self.is_trusted(*subject)).collect()
    }

    /// The definitions of the program's own types that `text` names, each as `name ---> alternatives`.
    pub fn own_definitions_in(&self, text: &str) -> Vec<String> {
        let words: FxHashSet<&str> =
            text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').collect();
        let own = self
            .type_names()
            .into_iter()
            .filter(|(name, layer)| *layer == Layer::Program && words.contains(name.name.as_str()));
        let bare = |typedef: String| {
            typedef
                .trim_start_matches(":-")
                .trim_start()
                .trim_start_matches("typedef")
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
        };
        own.filter_map(|(name, _)| self.definition(name)).map(bare).collect()
    }

    /// The names of types that start with `prefix`, in order. One that takes parameters ends with `(`.
    pub fn completions(&self, prefix: &str) -> Vec<String> {
        let names = self
            .type_names()
            .into_iter()
            .map(|(name, _)| format!("{}{}", name.name.as_str(), if name.arity > 0 { "(" } else { "" }));
        let mut names: Vec<String> = names.filter(|name| name.starts_with(prefix)).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Forms of a mistyped signature that `is_valid` accepts, best first.
    pub fn corrections(&self, subject: Subject, text: &str, is_valid: impl Fn(&str) -> bool) -> Vec<String> {
        repair::corrections(
            text,
            subject.functor(&self.program),
            &self.spec.layers,
            &self.program.files[0].syntax,
            is_valid,
        )
    }

    /// A copy without the analysis and the steps of undo, to take to another thread.
    pub fn detached(&self) -> Session {
        let project = Project { program: self.program.clone(), spec: self.spec.clone() };
        let mut copy = Session::of(self.setup.clone(), project);
        (copy.notebook, copy.file_layers, copy.order) =
            (self.notebook.clone(), self.file_layers.clone(), self.order);
        copy.rebuild();
        copy
    }

    /// The search for repairs of the finding's clause, under the answers so far. It can run on another thread.
    pub fn repair_job(
        &self,
        finding: &Finding,
    ) -> impl FnOnce() -> Result<Vec<Repair>, OpenError> + Send + use<> {
        let target = Target::At { path: finding.location.path.clone(), offset: finding.location.span.start };
        let sources = self.setup.sources().with(self.spec_path(), self.spec_text());
        let choice = SpecChoice { file: Some(self.spec_path()), entries: Vec::new() };
        let (root, library) = (self.setup.program.clone(), self.spec.layers.library.clone());
        move || repair::repairs(&root, &library, &sources, &choice, target, Limits::default())
    }

    /// Puts the repair into the program and reloads.
    pub fn mend(&mut self, repair: Repair) -> Result<(Mended, Changes), MendError> {
        let applied = self.setup.texts.is_empty().then(|| repair::apply(&repair)).transpose()?;
        let changes = if applied.is_some() {
            self.reload()?
        } else {
            self.replace_text(&repair.path, repair.after.clone())?
        };
        Ok((Mended { repair, applied, steps_before: self.past.len() }, changes))
    }

    /// Whether nothing that [`Session::undo`] could take back has happened since.
    pub fn is_latest_step(&self, mended: &Mended) -> bool {
        self.past.len() <= mended.steps_before
    }

    pub fn unmend(&mut self, Mended { repair, applied, .. }: Mended) -> Result<Changes, MendError> {
        match applied {
            Some(applied) => {
                applied.undo()?;
                Ok(self.reload()?)
            }
            None => Ok(self.replace_text(&repair.path, repair.before)?),
        }
    }
}
