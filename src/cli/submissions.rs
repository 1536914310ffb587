//! `telltale debug` on many programs that are meant to do the same, such as a course's submissions.

use std::io::stderr;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use rayon::prelude::*;

use super::debugger::Debugger;
use super::options::{Format, Options};
use super::status::Status;
use super::{inputs, output, progress};
use crate::analysis::Progress;
use crate::program::{Disk, Exclusions, Loader, Program, Root, Selection, Sources, for_each_root};
use crate::report::{DebugVerdict, Debugging, Submissions, counted};
use crate::run::{RunError, Settings};
use crate::spec::{Library, Project};

/// Waiting for loops takes most of the time. So with no `--time-limit`, a test gets this many times as long as the
/// reference takes to load and pass them all, though never less than the least limit or more than the default.
const REFERENCE_FACTOR: u32 = 20;
const LEAST_LIMIT: Duration = Duration::from_secs(2);
/// The files that were left out and are named.
const MAX_NAMED: usize = 10;

pub(super) fn debug(
    paths: &[PathBuf],
    goal: Option<&str>,
    mut settings: Settings,
    has_time_limit: bool,
    options: &Options,
) -> Result<Status> {
    // A broken submission could look like another dialect, and all of them run in swipl.
    let library = inputs::library(options.dialect.unwrap_or_default())?;
    let reference = settings.reference.as_deref().map(|path| inputs::load(path, &library)).transpose()?;
    if let Some(reference) = reference.as_ref().filter(|_| settings.tests.is_some()) {
        let fitting = (time_reference(reference, &settings)? * REFERENCE_FACTOR).max(LEAST_LIMIT);
        let whole_seconds = Duration::from_secs(fitting.as_secs());
        settings.time_limit =
            if has_time_limit { settings.time_limit } else { settings.time_limit.min(whole_seconds) };
    }
    let debugger = Debugger { settings, reference, goal, choice: options.choice() };
    let submissions = Submissions(debug_all(paths, &debugger, &library)?);
    match options.format {
        Format::Json | Format::Sarif => output::print_json(&submissions.json())?,
        Format::Text => output::print(submissions.table())?,
        Format::Markdown => output::print(submissions.markdown())?,
        Format::Short => output::print(submissions.short())?,
    }
    let all_are = |verdict| submissions.0.iter().all(|(_, own)| own.verdict() == verdict);
    Ok(match all_are(DebugVerdict::Undecided) {
        true => Status::Failed,
        false => Status::findings_if(!all_are(DebugVerdict::NoSymptom)),
    })
}

/// Runs the tests on the reference, and warns if it fails some.
fn time_reference(reference: &Program, settings: &Settings) -> Result<Duration> {
    let start = Instant::now();
    let suite = settings.tests(reference, None).results(&Progress::default())?;
    if let Some(first) = suite.failing().next() {
        let count = counted(suite.failing().count(), "test");
        let warning = format!("the reference itself fails {count}, such as {}", first.title);
        output::remark(&output::painter(&stderr()).note(&warning));
    }
    Ok(start.elapsed())
}

fn debug_all(paths: &[PathBuf], debugger: &Debugger, library: &Library) -> Result<Vec<(PathBuf, Debugging)>> {
    let loader = Loader::new(library.dialect(), &Disk, library);
    let references: Vec<_> =
        debugger.reference.iter().filter_map(|own| Disk.identity(&own.files[0].path)).collect();
    let each = |path: &Path, program: Result<Program>| {
        let debugging = program.and_then(|program| {
            // Its clauses could be named as suspects, and so be shown.
            let is_reference = |path: &Path| Disk.identity(path).is_some_and(|own| references.contains(&own));
            ensure!(!program.files.iter().any(|file| is_reference(&file.path)), "it loads the reference");
            debugger.debug(&Project::of(program, library, &Disk, &debugger.choice)?)
        });
        (path.to_owned(), debugging)
    };
    let files = submission_files(paths, &debugger.settings)?;
    // A file in a folder of its own may be a part of another there. One that lies beside all the rest is not.
    let is_single =
        |file: &&PathBuf| paths.iter().any(|given| given == *file || Some(given.as_path()) == file.parent());
    let (single, nested): (Vec<_>, Vec<_>) = files.iter().partition(is_single);
    let nested =
        Selection::of(&Disk, &nested.into_iter().cloned().collect::<Vec<_>>(), &Exclusions::default());
    let (done, roots) = (AtomicUsize::new(0), AtomicUsize::new(nested.paths().count()));
    let each = |path: &Path, program| {
        let outcome = each(path, program);
        done.fetch_add(1, Relaxed);
        outcome
    };
    let by_itself = |path: &&PathBuf| each(path, loader.load(path).map_err(Into::into));
    let with_parts = |root: &mut Root| each(root.path, root.load(&loader).map_err(Into::into));
    let status =
        || format!("Running... {} of {} submissions", done.load(Relaxed), single.len() + roots.load(Relaxed));
    let (mut outcomes, others): (Vec<_>, _) = progress::showing(status, || {
        rayon::join(
            || single.par_iter().with_max_len(1).map(by_itself).collect(),
            || for_each_root(&Disk, &nested, with_parts, |_, total| roots.store(total, Relaxed)),
        )
    });
    outcomes.extend(others);
    outcomes.sort_by_cached_key(|(path, _)| files.iter().position(|own| own == path));
    let settle = |(path, outcome): (PathBuf, Result<Debugging>)| match outcome {
        Err(error)
            if matches!(error.downcast_ref(), Some(RunError::NoProlog | RunError::CannotStart { .. })) =>
        {
            Err(error)
        }
        outcome => Ok((path, outcome.unwrap_or_else(|error| Debugging::undecided(error.to_string())))),
    };
    outcomes.into_iter().map(settle).collect()
}

/// The files that the paths name or hold, without the reference and files of tests.
/// A note names the files that are no Prolog by their ending, since a student may have saved one so.
fn submission_files(paths: &[PathBuf], settings: &Settings) -> Result<Vec<PathBuf>> {
    let mut found = Selection::of(&Disk, paths, &Exclusions::default());
    let teachers: Vec<_> =
        settings.tests.iter().chain(&settings.reference).map(|path| Disk.identity(path)).collect();
    let is_submission = |path: &&Path| {
        path.extension().is_none_or(|ending| ending != "plt")
            && Disk.identity(path).is_none_or(|own| !teachers.contains(&Some(own)))
    };
    let files: Vec<_> = found.paths().filter(is_submission).map(Path::to_owned).collect();
    if files.is_empty() {
        let names: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
        bail!("there is no submission in {}", names.join(", "));
    }
    let held = paths.iter().filter_map(|path| Disk.project_files(path)).flatten().flatten();
    let others: Vec<_> = held.filter(|path| found.paths().all(|own| own != path)).collect();
    if !others.is_empty() {
        let names: Vec<_> = others.iter().take(MAX_NAMED).map(|path| path.to_string_lossy()).collect();
        let (count, more) =
            (counted(others.len(), "file"), if others.len() > MAX_NAMED { ", ..." } else { "" });
        let note = format!("left out {count} with no name of a Prolog program: {}{more}", names.join(", "));
        output::remark(&output::painter(&stderr()).note(&note));
    }
    found.errors.drain(..).for_each(|error| output::complain(&error.into()));
    Ok(files)
}
