//! Replacement rules, and the search over them for edits that remove a finding.
//!
//! The method is generate and validate: rules propose edits of the text, and an edit is offered only after the
//! changed program has been loaded and checked again, as `check` would do it. `by_running` does the same for
//! faults that types cannot see, and checks by running tests.
//!
//! Costs rank the edits, and the lower the likelier. They have no unit and are not fitted to any corpus of real
//! mistakes. They and the limits of the search were chosen by trial on `tests/cases` and on mutants of
//! `tests/repairs/programs`. After changing one, run `cargo bench --bench repair`.

mod by_running;
mod class;
mod corrections;
mod edit;
mod faults;
mod health;
mod likeness;
mod limits;
mod patch;
mod recheck;
mod rules;
mod search;
mod site;
mod suspects;
mod tokens;
mod writing;
mod written;

use std::path::{Path, PathBuf};

pub(crate) use by_running::{Answers, RunningSearch, TestedRepair};
pub use class::Class;
pub use corrections::corrections;
pub use limits::Limits;
pub use patch::Repair;
pub(crate) use writing::Applied;
pub use writing::{WriteError, apply};

use crate::program::Sources;
use crate::spec::{Library, OpenError, SpecChoice};

/// Which findings to repair.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Target {
    All,
    /// Those of the clause that holds this byte offset.
    At {
        path: PathBuf,
        offset: u32,
    },
}

/// The repairs of the program that starts at the file `root`, best first. Each applies to the
/// unchanged program, so they cannot be combined.
pub fn repairs(
    root: &Path,
    library: &Library,
    sources: &dyn Sources,
    choice: &SpecChoice,
    target: Target,
    limits: Limits,
) -> Result<Vec<Repair>, OpenError> {
    let edited = recheck::EditedSources::over(sources);
    let (mut rechecker, original) = recheck::Rechecker::open(root, library, &edited, choice)?;
    let mut faults =
        rechecker.context(&original).map(|cx| faults::Fault::all(cx, &original)).unwrap_or_default();
    if let Target::At { path, offset } = target {
        let wanted = sources.identity(&path);
        faults.retain(|fault| {
            let (own, span) = (&fault.clause.path, fault.clause.span);
            (span.start..=span.end).contains(&offset) && sources.identity(own) == wanted
        });
    }
    Ok(search::best_repairs(&mut rechecker, &original, &faults, limits))
}
