//! A diagnosis as a value: give it an answer, and get the next question or the faulty clause.
//!
//! It knows no terminal. The screen, `telltale diagnose` and the lessons all drive this.

mod alternatives;
mod answers;
mod batch;
mod conditions;
mod contracts;
mod draft;
mod drafts_from_comments;
mod for_screen;
mod history;
mod job;
mod notebook;
mod oddity;
mod order;
mod reload;
mod saved;
mod spec_file;
mod storage;
#[cfg(test)]
mod tests;
mod views;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

pub use batch::diagnose;
pub(crate) use batch::{Asked, Diagnosis};
use conditions::Conditions;
pub(crate) use draft::{ArgumentView, DraftError, Relation, TypeText};
pub(crate) use for_screen::Mended;
pub(crate) use history::Move;
use job::Analysis;
pub(crate) use job::{AnalysisJob, AnalysisResult};
use notebook::Notebook;
pub use notebook::Provenance;
pub use order::Order;
pub use reload::Changes;
use rustc_hash::FxHashMap;
pub use storage::SessionFile;
pub(crate) use storage::{Recent, StorageError, recent_sessions};
pub use views::Verdict;
pub(crate) use views::{Answered, PredicateRow};

use crate::analysis::{Context, Question};
use crate::program::{Disk, Overlay, Program};
use crate::spec::{Contracts, Layers, Library, OpenError, Project, Spec, SpecChoice, Subject};
use crate::syntax::Dialect;
use crate::types::Tuple;

/// Where a session's program and spec come from.
#[derive(Debug, Clone, Default)]
pub struct Setup {
    pub program: PathBuf,
    pub dialect: Dialect,
    pub choice: SpecChoice,
    /// Texts that stand in for files, as in a lesson. With any, the disk is not read.
    pub texts: BTreeMap<PathBuf, String>,
}

impl Setup {
    pub fn sources(&self) -> Overlay<'static> {
        let base = if self.texts.is_empty() { Overlay::new(&Disk) } else { Overlay::empty() };
        self.texts.iter().fold(base, |overlay, (path, text)| overlay.with(path, text.clone()))
    }
}

pub struct Session {
    setup: Setup,
    program: Arc<Program>,
    /// What the files say, without the session's typedefs and entries.
    file_layers: Layers,
    /// Its contracts are those of the spec file.
    spec: Spec,
    /// All that the user has said, as text. Everything below follows from it.
    notebook: Notebook,
    past: Vec<Notebook>,
    future: Vec<Notebook>,
    /// The answers of the notebook that apply to the program as it is now.
    typed: FxHashMap<Question, Vec<Tuple>>,
    /// The spec file, the answers, the entries and what is trusted, all in one.
    contracts: Contracts,
    conditions: Conditions,
    order: Order,
    queue: Vec<Question>,
    analysis: Option<Analysis>,
    /// Grows whenever an analysis that was started earlier no longer applies.
    generation: u64,
    stamps: reload::Stamps,
    digest: String,
}

impl Session {
    pub fn start(setup: Setup, library: &Library) -> Result<Self, OpenError> {
        let project = Project::open(&setup.program, library, &setup.sources(), &setup.choice)?;
        Ok(Self::of(setup, project))
    }

    fn of(setup: Setup, Project { program, spec }: Project) -> Self {
        let mut session = Self {
            stamps: reload::Stamps::of(&setup, &program),
            setup,
            digest: reload::program_digest(&program),
            program,
            file_layers: spec.layers.clone(),
            spec,
            notebook: Notebook::default(),
            past: Vec::new(),
            future: Vec::new(),
            typed: FxHashMap::default(),
            contracts: Contracts::default(),
            conditions: Conditions::default(),
            order: Order::default(),
            queue: Vec::new(),
            analysis: None,
            generation: 0,
        };
        session.rebuild();
        session
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The program's spec, with the typedefs and entries that were typed in the session.
    pub fn spec(&self) -> &Spec {
        &self.spec
    }

    fn context(&self) -> Context<'_> {
        Context { program: &self.program, spec: &self.spec, contracts: &self.contracts }
    }

    /// The predicate that a name such as `safe/3` means.
    pub fn subject_named(&self, name: &str) -> Option<Subject> {
        let undefined = || {
            let read =
                crate::syntax::read_term(name, &crate::syntax::Syntax::new(self.program.dialect)).ok()?;
            crate::program::indicator(&read.term).map(Subject::Undefined)
        };
        self.program.find_predicate(name).map(Subject::Defined).or_else(undefined)
    }
}
