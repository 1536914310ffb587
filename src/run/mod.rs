//! Declarative debugging of a real run: the fault is at a wrong call whose goals are all right.
//!
//! Only `swipl/` starts a process. All else works on recordings, which are plain data. See `docs/runs.md`.

mod batch;
mod browse;
mod by_types;
mod candidates;
mod closeup;
mod database;
mod diagnosis;
mod instance;
mod knowledge;
mod observe;
mod origin;
mod outline;
mod pen;
mod ranking;
mod recording;
mod reference;
mod regression;
mod remarks;
mod runner;
mod search;
mod settings;
mod show;
mod skeleton;
mod source;
mod statement;
mod stored;
mod suite;
mod swipl;
#[cfg(test)]
pub(crate) mod tests;
mod tree;
mod unify;
mod verdict;

pub use batch::{Batch, Outcome};
pub use browse::Branch;
pub use candidates::Evidence;
pub use diagnosis::{CallQuestion, Diagnosis, Place, Stage, Strategy};
pub use instance::Instance;
pub use observe::Run;
pub use outline::{Outline, OutlineRow};
pub use pen::Length;
pub use recording::Recording;
pub use reference::{Solver, judge_by_reference};
pub use regression::{JudgedCall, RegressionTests};
#[cfg(test)]
pub use runner::Request;
pub use runner::{RunError, Runner};
pub use settings::{DEFAULT_TIME_LIMIT, Settings};
pub use show::Shown;
pub use statement::{Database, End, Judgement, Statement, TermPath};
pub use stored::StoredRun;
pub use suite::{Case, CaseResult, Suite, TestFile, TestNumber, TestRun, TestVerdict, Tests, relative};
pub use swipl::{Definition, Trial, Tried};
pub use tree::Symptom;
pub use unify::subsumes;
pub use verdict::Suspect;
