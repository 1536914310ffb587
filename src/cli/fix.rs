//! `telltale fix`.

use std::io::stdout;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::debugger::{findings_and_hints, weighed};
use super::options::{Format, Options};
use super::running::Prolog;
use super::status::Status;
use super::{inputs, output, progress};
use crate::analysis::{Context, Progress, Strictness};
use crate::program::Disk;
use crate::repair::{self, Limits, Repair, RunningSearch, Target, TestedRepair};
use crate::report::{CheckReport, RepairList, TestResults, counted, one_line, passes};
use crate::run::Settings;
use crate::session::Blame;

const EXAMPLES: &str = "\
Examples:
  telltale fix queens.pl                    look at the repairs
  telltale fix queens.pl --write            apply the best
  telltale fix queens.pl --write --pick 2   apply the second
  telltale fix sort.pl --tests sort.plt     run the tests, and try edits until they pass";

const HOW_TO_APPLY: &str =
    "Nothing was changed. Apply the first repair with --write, or another with --write --pick NUMBER.\n";

/// Print repairs as diffs, the best first
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Fix {
    /// The program
    file: PathBuf,
    /// Apply the best repair to the file
    #[arg(long)]
    write: bool,
    /// Apply the repair of this number instead
    #[arg(long, value_name = "NUMBER", requires = "write")]
    pick: Option<NonZeroUsize>,
    #[command(flatten)]
    prolog: Prolog,
}

impl Fix {
    pub fn run(self, options: &Options) -> Result<Status> {
        let (file, settings) = (inputs::program_path(&self.file), self.prolog.settings()?);
        let choice = self.write.then(|| self.pick.map_or(0, |pick| pick.get() - 1));
        if settings.tests.is_some() {
            return by_tests(&file, &settings, choice, options);
        }
        let library = options.library_for(&file)?;
        let search =
            || repair::repairs(&file, &library, &Disk, &options.choice(), Target::All, Limits::default());
        let repairs = progress::showing(|| "Looking for repairs...".to_owned(), search)?;
        let written = offer(&repairs, &[], choice, options.format)?;
        let report = CheckReport::of(options.project(&file)?, &Disk, Strictness::Lenient);
        let findings = report.findings();
        if written.is_none() && !repairs.is_empty() {
            if !findings.is_empty()
                && findings.iter().all(|own| Blame::without_answers(own) == Blame::Possibility)
            {
                output::remark(
                    "What was found is only a possibility, so the program may be right as it is.\n",
                );
            }
            output::remark(HOW_TO_APPLY);
            return Ok(Status::Findings);
        }

        let left = findings.len();
        let wrote =
            written.map(|index| format!("Wrote {}. ", repairs[index].path.display())).unwrap_or_default();
        let state = match (written, left) {
            (None, 0) => "There is nothing to repair.".to_owned(),
            (None, _) => {
                format!("No repair was found for {}: see `telltale check`.", counted(left, "finding"))
            }
            (Some(_), 0) => "No finding is left.".to_owned(),
            (Some(_), _) => format!("There is more to mend: {}.", counted(left, "finding")),
        };
        output::remark(&(one_line(&(wrote + &state)) + "\n"));
        Ok(Status::findings_if(left > 0))
    }
}

/// Writes the repair at the index `choice`, if there is any repair, and prints them. Returns what was written.
fn offer(
    repairs: &[Repair],
    tested: &[TestedRepair],
    choice: Option<usize>,
    format: Format,
) -> Result<Option<usize>> {
    let written = choice.filter(|_| !repairs.is_empty());
    if let Some(index) = written {
        ensure!(index < repairs.len(), "--pick: there is no repair {}, only {}", index + 1, repairs.len());
        repair::apply(&repairs[index])?;
    }
    let list = RepairList { repairs, tested, written };
    match format {
        Format::Json | Format::Sarif => output::print_json(&list.json())?,
        Format::Text | Format::Markdown => output::print(list.text(&output::painter(&stdout())))?,
        Format::Short => output::print(list.short())?,
    }
    Ok(written)
}

fn by_tests(file: &Path, settings: &Settings, choice: Option<usize>, options: &Options) -> Result<Status> {
    let (project, progress) = (options.project(file)?, Progress::default());
    let (program, library, spec) = (&project.program, project.spec.layers.library.clone(), options.choice());
    let search = || {
        let tests = settings.tests(program, None).run(program, None, &progress)?;
        if let Some(doubt) = tests.doubt() {
            bail!([tests.suite.load_errors(program), vec![doubt.to_owned()]].concat().join("; "));
        }
        let suspects = tests.rank(program, &weighed(&findings_and_hints(project)));
        let cx = Context::new(program, &project.spec);
        let search =
            RunningSearch { cx, settings, suspects: &suspects, answers: None, suite: Some(&tests.suite) };
        let by_types = || repair::repairs(file, &library, &Disk, &spec, Target::All, Limits::BESIDE_RUNNING);
        Ok((search.run(|| by_types().unwrap_or_default(), &progress)?, TestResults::of(&tests, None)))
    };
    let (tested, before) = progress::showing(|| "Trying repairs...".to_owned(), search)?;
    let repairs: Vec<_> = tested.iter().map(|own| own.repair.clone()).collect();
    let written = offer(&repairs, &tested, choice, options.format)?.map(|index| &tested[index]);
    let now = before.summary();
    output::remark(&match written {
        Some(own) => one_line(&format!("Wrote {}. It {}.", own.repair.path.display(), passes(own))) + "\n",
        None if before.failed == 0 => format!("{now}. There is nothing to repair.\n"),
        None if repairs.is_empty() => {
            format!("{now}, and no small change was found that mends one: see `telltale debug`.\n")
        }
        None => format!("{now}. {HOW_TO_APPLY}"),
    });
    Ok(Status::findings_if(written.map_or(before.failed, |own| own.failed) > 0))
}
