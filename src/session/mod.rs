//! A diagnosis as a value: give it an answer, and get the next question or the faulty clause.
//!
//! It knows no terminal. The screen, `telltale diagnose` and the lessons all drive a [`Session`], which joins:
//!
//! - `LoadedProject`: the program and its spec, as read from their files;
//! - `History`: the `Notebook` of all that the user has said, with undo and redo;
//! - `TypeDiagnosis`: the conditions, findings and open questions that follow from those two;
//! - `RunDiagnosis`: the run of the user's query, and the question or verdict that follows from it.
//!
//! None of these knows `Session`. Its methods write to the notebook and pass the change on.

mod anomaly;
mod answers;
mod baseline;
mod batch;
mod history;
mod job;
mod lines;
mod needs;
mod notation;
mod notebook;
mod oracle;
mod project;
mod reload;
mod repairs;
mod replay;
mod run_diagnosis;
mod runs;
mod saved;
mod saved_run;
mod spec_file;
mod storage;
mod test_file;
mod test_runs;
#[cfg(test)]
mod tests;
mod trust;
mod type_diagnosis;
mod verdict;
mod views;

pub use batch::diagnose;
pub(crate) use batch::{Asked, Diagnosis};
use history::History;
pub(crate) use job::{AnalysisJob, AnalysisResult};
pub(crate) use lines::half_of;
pub(crate) use notation::{DraftError, TypeText};
use notebook::Notebook;
pub use notebook::Provenance;
pub(crate) use notebook::{CallAnswer, RunRecord};
pub(crate) use oracle::{OracleAnswer, OracleQuestion};
use project::LoadedProject;
pub use project::Setup;
pub use reload::Changes;
pub(crate) use repairs::AppliedRepair;
pub(crate) use replay::ReplayedAnswer;
use run_diagnosis::RunDiagnosis;
pub(crate) use runs::{RunObstacle, RunStatus};
pub use storage::SessionFile;
pub(crate) use storage::{Recent, StorageError, recent_sessions};
pub(crate) use trust::{TrustChange, TrustScope};
pub use type_diagnosis::Order;
use type_diagnosis::TypeDiagnosis;
pub(crate) use type_diagnosis::{ArgumentView, Blame, Correction, Relation};
pub use verdict::Verdict;
pub(crate) use verdict::is_fault;
pub(crate) use views::{Answered, PredicateRow};

use crate::analysis::Progress;
use crate::program::Program;
use crate::spec::{Library, OpenError, Spec, Subject};

pub struct Session {
    project: LoadedProject,
    history: History,
    types: TypeDiagnosis,
    runs: RunDiagnosis,
    /// Why the last try at running a query came to nothing. It is not saved.
    run_obstacle: Option<RunObstacle>,
}

impl Session {
    pub fn start(setup: Setup, library: &Library) -> Result<Self, OpenError> {
        Ok(Self::new(LoadedProject::open(setup, library)?, Notebook::default(), Order::default()))
    }

    fn new(project: LoadedProject, notebook: Notebook, order: Order) -> Self {
        let runs = RunDiagnosis::new(notebook.diagnosed.is_none() || !notebook.run.answers.is_empty());
        let mut session = Self {
            project,
            history: History::new(notebook),
            types: TypeDiagnosis::new(order),
            runs,
            run_obstacle: None,
        };
        session.rebuild();
        session
    }

    /// A session on the same project with another notebook, no analysis and nothing to undo.
    fn with_notebook(&self, notebook: Notebook) -> Self {
        Self::new(self.project.clone(), notebook, self.types.order())
    }

    /// A copy without the analysis and the undo history, to take to another thread.
    pub fn detached(&self) -> Session {
        self.with_notebook(self.notebook().clone())
    }

    /// Works everything out again from the notebook.
    fn rebuild(&mut self) {
        self.project.declare(self.history.current());
        self.types.rebuild(&self.project, self.history.current());
        self.search_run();
    }

    fn notebook(&self) -> &Notebook {
        self.history.current()
    }

    pub fn setup(&self) -> &Setup {
        &self.project.setup
    }

    pub fn program(&self) -> &Program {
        &self.project.program
    }

    /// The program's spec, with the typedefs and entries that were typed in the session.
    pub fn spec(&self) -> &Spec {
        &self.project.spec
    }

    /// The predicate that a name such as `safe/3` means.
    pub fn subject_named(&self, name: &str) -> Option<Subject> {
        self.project.subject_named(name)
    }

    /// Whether the suggestions, the warnings and the order take every answer into account.
    pub fn is_analysed(&self) -> bool {
        self.types.is_analysed()
    }

    /// The analysis to run next, or `None` if the last one is up to date.
    pub fn analysis_job(&self) -> Option<AnalysisJob> {
        self.types.analysis_job(&self.project)
    }

    /// Takes in the result of an analysis, unless the session has changed since its job was made.
    pub fn install(&mut self, result: AnalysisResult) {
        self.types.install(&self.project, result.0);
        self.search_run();
    }

    /// Runs the analysis on this thread.
    pub fn analyse(&mut self) {
        if let Some(result) = self.analysis_job().and_then(|job| job.run(&Progress::default())) {
            self.install(result);
        }
    }
}
