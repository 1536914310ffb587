//! `telltale debug`.

use std::io::{stderr, stdout};
use std::path::PathBuf;

use anyhow::Result;

use super::debugger::Debugger;
use super::options::{Format, Options};
use super::running::Running;
use super::status::Status;
use super::{inputs, output, progress, submissions};
use crate::report::{DebugVerdict, Submissions};
use crate::spec::tidy_query;

const EXAMPLES: &str = "\
This runs your program in swipl, with your rights and no sandbox.

Examples:
  telltale debug sort.pl --goal 'isort([2, 1], L)'                       what the run alone shows
  telltale debug sort.pl --goal 'isort([2, 1], L)' --reference model.pl  the model answers the questions
  telltale debug sort.pl --tests sort.plt                                the clauses that the tests point to
  telltale debug handed-in/ --tests sort.plt --reference model.pl        one line for each submission";

/// Run a query or tests that go wrong and find the faulty clause, with no screen
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct DebugQuery {
    /// The program; several files, or a folder of them, are several submissions
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The query that goes wrong
    #[arg(long, short, value_name = "QUERY", allow_hyphen_values = true)]
    #[arg(required_unless_present = "tests", conflicts_with = "tests")]
    goal: Option<String>,
    #[command(flatten)]
    running: Running,
}

impl DebugQuery {
    pub fn run(self, options: &Options) -> Result<Status> {
        let (has_time_limit, settings) = (self.running.has_time_limit(), self.running.settings()?);
        let goal = self.goal.as_deref().map(tidy_query);
        let file = match self.files.as_slice() {
            [file] if !file.is_dir() => file,
            files => return submissions::debug(files, goal, settings, has_time_limit, options),
        };
        let project = options.project(file)?;
        let library = &project.spec.layers.library;
        let reference = settings.reference.as_deref().map(|path| inputs::load(path, library)).transpose()?;
        let debugger = Debugger { settings, reference, goal, choice: options.choice() };
        let debugging = progress::showing(|| "Running...".to_owned(), || debugger.debug(project))?;
        let verdict = debugging.verdict();
        match options.format {
            Format::Json | Format::Sarif => output::print_json(&debugging.json())?,
            Format::Text => output::print(debugging.text(&output::painter(&stdout())))?,
            Format::Markdown => output::print(Submissions(vec![(file.clone(), debugging)]).markdown())?,
            Format::Short => {
                output::print(debugging.short())?;
                output::remark(&debugging.ending(&output::painter(&stderr())));
            }
        }
        Ok(match verdict {
            DebugVerdict::NoSymptom => Status::Clean,
            DebugVerdict::Located | DebugVerdict::Suspects => Status::Findings,
            DebugVerdict::Undecided => Status::Failed,
        })
    }
}
