//! Repairs, from a faulty text to the bytes on disk.

#[path = "repairs/cures.rs"]
mod cures;
#[path = "support/mutants.rs"]
mod mutants;

use std::path::Path;
use std::sync::LazyLock;

use telltale::analysis::{Context, Finding, Progress, Strictness, check};
use telltale::repair::{Limits, Repair, Target, repairs};
use telltale::spec::{Library, Project, SpecChoice};
use telltale::syntax::Dialect;

static LIBRARY: LazyLock<Library> = LazyLock::new(|| Library::embedded(Dialect::Swi));

fn repairs_of(text: &str, spec: Option<&str>) -> Vec<Repair> {
    let (root, sources) = (Path::new(mutants::PROGRAM), mutants::sources(text, spec));
    repairs(root, &LIBRARY, &sources, &SpecChoice::default(), Target::All, Limits::default()).unwrap()
}

/// `None` if the spec does not apply to the program.
fn findings_of(text: &str, spec: Option<&str>) -> Option<Vec<Finding>> {
    let (root, sources) = (Path::new(mutants::PROGRAM), mutants::sources(text, spec));
    let project = Project::open(root, &LIBRARY, &sources, &SpecChoice::default()).ok()?;
    Some(
        check(Context::new(&project.program, &project.spec), Strictness::Lenient, &Progress::default())
            .findings,
    )
}
