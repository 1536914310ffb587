//! `telltale debug`.

use std::io::{stderr, stdout};
use std::path::PathBuf;

use anyhow::Result;

use super::options::{Format, Options};
use super::running::Running;
use super::status::Status;
use super::{inputs, output, progress};
use crate::analysis::{Context, Finding, Progress, Strictness};
use crate::findings;
use crate::program::Disk;
use crate::report::{DebugVerdict, Debugging};
use crate::run::{Batch, RunError, Settings, Solver, Suspect};
use crate::spec::{Project, SpecChoice, entries_of_query, tidy_query};

const EXAMPLES: &str = "\
This runs your program in swipl, with your rights and no sandbox.

Examples:
  telltale debug sort.pl --goal 'isort([2, 1], L)'                       what the run alone shows
  telltale debug sort.pl --goal 'isort([2, 1], L)' --reference model.pl  the model answers the questions";

/// Run a query that goes wrong and find the faulty clause, with no screen
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct DebugQuery {
    /// The program
    file: PathBuf,
    /// The query that goes wrong
    #[arg(long, short, value_name = "QUERY", allow_hyphen_values = true)]
    goal: String,
    #[command(flatten)]
    running: Running,
}

impl DebugQuery {
    pub fn run(self, options: &Options) -> Result<Status> {
        let settings = self.running.settings();
        let job = || debug(&self.file, tidy_query(&self.goal), &settings, options);
        let debugging = progress::showing(|| "Running...".to_owned(), job)?;
        match options.format {
            Format::Json | Format::Sarif => output::print_json(&debugging.json())?,
            Format::Text => output::print(debugging.text(&output::painter(&stdout())))?,
            Format::Short => {
                output::print(debugging.short())?;
                output::remark(&debugging.ending(&output::painter(&stderr())));
            }
        }
        Ok(match debugging.verdict() {
            DebugVerdict::NoSymptom => Status::Clean,
            DebugVerdict::Located | DebugVerdict::Suspects => Status::Findings,
            DebugVerdict::Undecided => Status::Failed,
        })
    }
}

fn debug(file: &std::path::Path, goal: &str, settings: &Settings, options: &Options) -> Result<Debugging> {
    let project = options.project(file)?;
    let library = project.spec.layers.library.clone();
    let reference = settings.reference.as_deref().map(|path| inputs::load(path, &library)).transpose()?;
    let mut solver = reference.map(|program| settings.solver(&program));
    let found = findings_and_hints(project);
    let batch = Batch {
        context: Context::new(&project.program, &project.spec),
        findings: found.iter().filter_map(|finding| Some((finding.clause.id?, finding.severity))).collect(),
        runner: &settings.runner(&project.program),
        strategy: settings.strategy,
        time_limit: settings.time_limit,
    };
    match batch.debug(goal, solver.as_mut().map(|solver| solver as &mut dyn Solver)) {
        Ok(outcome) => Ok(Debugging::of_run(&project.program, outcome)),
        Err(error @ (RunError::NoProlog | RunError::OtherDialect { .. })) => {
            let choice = SpecChoice {
                entries: entries_of_query(&project.program, &project.spec, goal).into_iter().collect(),
                ..options.choice()
            };
            let from_query = Project::of(inputs::load(file, &library)?, &library, &Disk, &choice);
            let found = from_query.map_or(found, |project| findings_and_hints(&project));
            Ok(Debugging::of_types(goal, error.to_string(), found.iter().map(Suspect::from).collect()))
        }
        Err(error) => Err(error.into()),
    }
}

/// The gravest first, and hints last.
fn findings_and_hints(project: &Project) -> Vec<Finding> {
    let cx = Context::new(&project.program, &project.spec);
    let checked = findings::check(cx, Strictness::Lenient, &Progress::default());
    let mut found = [checked.findings, checked.hints].concat();
    found.sort_by_key(|finding| finding.severity);
    found
}
