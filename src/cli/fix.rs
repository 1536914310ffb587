//! `telltale fix`.

use std::io::stdout;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::options::{Format, Options};
use super::status::Status;
use super::{inputs, output, progress};
use crate::analysis::Strictness;
use crate::program::Disk;
use crate::repair::{self, Limits, Target};
use crate::report::{CheckReport, RepairList, counted, one_line};
use crate::session::Blame;

const EXAMPLES: &str = "\
Examples:
  telltale fix queens.pl                    look at the repairs
  telltale fix queens.pl --write            apply the best
  telltale fix queens.pl --write --pick 2   apply the second";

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
}

impl Fix {
    pub fn run(self, options: &Options) -> Result<Status> {
        let (file, library) = (inputs::program_path(&self.file), options.library_for(&self.file)?);
        let search =
            || repair::repairs(&file, &library, &Disk, &options.choice(), Target::All, Limits::default());
        let repairs = progress::showing(|| "Looking for repairs...".to_owned(), search)?;
        let written = (self.write && !repairs.is_empty()).then(|| self.pick.map_or(0, |pick| pick.get() - 1));
        if let Some(index) = written {
            ensure!(
                index < repairs.len(),
                "--pick: there is no repair {}, only {}",
                index + 1,
                repairs.len()
            );
            repair::apply(&repairs[index])?;
        }
        let list = RepairList { repairs: &repairs, written };
        match options.format {
            Format::Json | Format::Sarif => output::print_json(&list.json())?,
            Format::Text => output::print(list.text(&output::painter(&stdout())))?,
            Format::Short => output::print(list.short())?,
        }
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
            output::remark(
                "Nothing was changed. Apply the first repair with --write, or another with --write --pick NUMBER.\n",
            );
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
