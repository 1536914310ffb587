//! `telltale check`.

use std::collections::HashMap;
use std::io::{stderr, stdout};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use anyhow::{Result, anyhow, ensure};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::options::{Format, Options};
use super::status::Status;
use super::{inputs, output, progress};
use crate::analysis::Strictness;
use crate::program::{Cached, Disk, Exclusions, Loader, Neighbours, Root, Selection, Sources, for_each_root};
use crate::report::{CheckReport, Painter, json, sarif};
use crate::spec::{DialectChoice, Library, Project, SpecError};
use crate::syntax::Dialect;

const EXAMPLES: &str = "\
Examples:
  telltale check queens.pl                  with queens.spec.pl, if there is one
  telltale check src/ tests/                every Prolog file in two folders
  telltale check . --exclude 'data/*'       a project, without one of its folders
  telltale check --format short src/        one line for each finding, for an editor
  telltale check --format sarif .           for code review in CI
  telltale check sort.pl --entry 'qsort(list(int), any)'";

/// Report the faults in files and folders
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Check {
    /// Prolog files, and folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Also list what could not be proved, and exit with 1 for it
    #[arg(long)]
    strict: bool,
    /// Leave out the files and folders that match, as in 'samples' or '*_old.pl'; may be repeated
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
}

impl Check {
    pub fn run(self, options: &Options) -> Result<Status> {
        let strictness = if self.strict { Strictness::Strict } else { Strictness::Lenient };
        let paths: Vec<_> = self.paths.iter().map(|path| inputs::program_path(path)).collect();
        let (outcomes, selection) = match paths.as_slice() {
            // One program is not worth starting a pool of threads.
            [path] if !path.is_dir() && self.exclude.is_empty() => {
                (vec![check_file(path, options, strictness)], Selection::default())
            }
            _ => {
                let exclusions =
                    Exclusions::new(&self.exclude).map_err(|error| anyhow!("--exclude: {error}"))?;
                let sources = Cached::new(&Disk);
                let mut selection = Selection::of(&sources, &paths, &exclusions);
                let mut outcomes = check_each(&sources, &selection, options, strictness);
                outcomes.extend(selection.errors.drain(..).map(|error| Err(error.into())));
                (outcomes, selection)
            }
        };
        let names: Vec<_> = self.paths.iter().map(|path| path.to_string_lossy()).collect();
        let except = if selection.excluded.is_empty() { "" } else { " but those that are excluded" };
        ensure!(!outcomes.is_empty(), "there is no Prolog file in {}{except}", names.join(", "));
        let (mut report, mut failures) = (CheckReport::default(), IndexSet::<_, FxBuildHasher>::default());
        for outcome in outcomes {
            match outcome {
                Ok(part) => report.merge(part),
                Err(error) => {
                    report.failures += 1;
                    if failures.insert(error.to_string()) {
                        output::complain(&error);
                    }
                }
            }
        }
        report.note_selection(&selection);
        print(&report, &Vec::from_iter(failures), options.format, strictness)?;
        Ok(match report.failures {
            0 => Status::findings_if(!report.findings().is_empty()),
            _ => Status::Failed,
        })
    }
}

fn check_file(path: &Path, options: &Options, strictness: Strictness) -> Result<CheckReport> {
    let report = || {
        let choice = DialectChoice::of(path, &Disk, options.dialect)?;
        let library = inputs::library(choice.dialect)?;
        let project = Project::of(inputs::load(path, &library)?, &library, &Disk, &options.choice())?;
        // Leaked, because freeing a large project would only delay the exit.
        let project = Box::leak(Box::new(project));
        Ok(CheckReport::among(project, &Neighbours::new(&Disk, []), strictness)
            .with_dialect_note(choice.note))
    };
    progress::showing(|| "Checking...".to_owned(), report)
}

fn check_each(
    sources: &dyn Sources,
    selection: &Selection,
    options: &Options,
    strictness: Strictness,
) -> Vec<Result<CheckReport>> {
    let libraries: ByDialect<Result<Library, SpecError>> = ByDialect::new();
    let loaders = ByDialect::new();
    let neighbours = Neighbours::new(sources, selection.paths());
    let report = |root: &mut Root| {
        let DialectChoice { dialect, note } = DialectChoice::of(root.path, sources, options.dialect)?;
        let library = libraries
            .get(dialect, || inputs::library(dialect))
            .as_ref()
            .map_err(|error| anyhow!("{error}"))?;
        let program = root.load(loaders.get(dialect, || Loader::new(dialect, sources, library)))?;
        let project = Project::of(program, library, sources, &options.choice())?;
        Ok(CheckReport::among(&project, &neighbours, strictness).with_dialect_note(note))
    };
    let (done, total) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let count = |now_done, now_total| {
        done.store(now_done, Relaxed);
        total.store(now_total, Relaxed);
    };
    progress::showing(
        || format!("Checking... {} of {} programs", done.load(Relaxed), total.load(Relaxed)),
        || for_each_root(sources, selection, report, count),
    )
}

/// One value for each dialect, made when it is first needed.
struct ByDialect<T>(HashMap<Dialect, OnceLock<T>>);

impl<T> ByDialect<T> {
    fn new() -> Self {
        Self(Dialect::all().map(|dialect| (dialect, OnceLock::new())).collect())
    }

    fn get(&self, dialect: Dialect, make: impl FnOnce() -> T) -> &T {
        self.0[&dialect].get_or_init(make)
    }
}

fn print(report: &CheckReport, failures: &[String], format: Format, strictness: Strictness) -> Result<()> {
    let findings = || output::findings_text([report.findings(), report.hints()].concat(), format, &stdout());
    let ending = |painter: Painter| {
        report.notes().map(|note| painter.note(&note)).collect::<String>() + &report.summary(strictness)
    };
    match format {
        Format::Json => output::print_json(&json::Check::from(report)),
        Format::Sarif => output::print(sarif(report, failures)?),
        _ if report.is_empty() => Ok(()),
        Format::Text | Format::Markdown => output::print(findings() + &ending(output::painter(&stdout()))),
        Format::Short => {
            output::print(findings())?;
            output::remark(&ending(output::painter(&stderr())));
            Ok(())
        }
    }
}
