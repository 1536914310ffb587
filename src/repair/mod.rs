//! Replacement rules, and the search over them for edits that remove a finding.
//!
//! A rule only proposes. Whatever is offered has been loaded and checked again.

mod class;
mod corrections;
mod edit;
mod fault;
mod health;
mod likeness;
mod rules;
mod search;
mod site;
mod tokens;
mod workbench;
mod writing;

use std::path::{Path, PathBuf};
use std::time::Duration;

pub use class::Class;
pub use corrections::corrections;
use similar::TextDiff;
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

#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// How many changed programs are checked for one faulty clause.
    pub candidates: usize,
    /// How many clauses are read and walked in all, so that a large program gets fewer candidates.
    pub work: usize,
    /// How many rules one repair may apply.
    pub edits: usize,
    /// A last resort. Unlike the other limits, it makes the result depend on the machine.
    pub time: Duration,
}

impl Default for Limits {
    fn default() -> Self {
        Self { candidates: 250, work: 400_000, edits: 3, time: Duration::from_secs(20) }
    }
}

#[derive(Debug, Clone)]
pub struct Repair {
    /// As in `swap-arguments`. Of several rules, the first.
    pub rule: &'static str,
    /// A short sentence, without a capital or a full stop.
    pub description: String,
    pub path: PathBuf,
    /// The first line that changes.
    pub line: usize,
    /// What is still wrong afterwards.
    pub class: Class,
    /// The whole file.
    pub before: String,
    pub after: String,
}

impl Repair {
    /// In unified form. It holds the file's own characters, control characters included.
    pub fn diff(&self) -> String {
        let name = self.path.display().to_string();
        TextDiff::from_lines(&self.before, &self.after).unified_diff().header(&name, &name).to_string()
    }
}

/// The repairs of the program that starts at the file `root`, best first. Each stands alone.
pub fn repairs(
    root: &Path,
    library: &Library,
    sources: &dyn Sources,
    choice: &SpecChoice,
    target: Target,
    limits: Limits,
) -> Result<Vec<Repair>, OpenError> {
    let draft = workbench::Draft::over(sources);
    let (mut bench, original) = workbench::Workbench::open(root, library, &draft, choice)?;
    let mut faults = fault::Fault::all(&original);
    if let Target::At { path, offset } = target {
        let wanted = sources.identity(&path);
        faults.retain(|fault| {
            let (own, span) = (&fault.clause.path, fault.clause.span);
            (span.start..=span.end).contains(&offset) && sources.identity(own) == wanted
        });
    }
    Ok(search::best_repairs(&mut bench, &original, &faults, limits))
}
