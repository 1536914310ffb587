//! The commands that open the screen.

use std::io::{IsTerminal, stdin, stdout};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde_json::json;

use super::options::{Format, Options};
use super::running::Running;
use super::status::Status;
use super::{inputs, output};
use crate::learn::Lesson;
use crate::report::{counted, one_line};
use crate::session::Setup;
use crate::spec::tidy_query;
use crate::tui::{self, DialectSource, Environment, Exit, Launcher, Start};

#[derive(Debug, clap::Args)]
pub(super) struct Open {
    /// A program to diagnose, or a saved session (.ron) to resume
    pub file: Option<PathBuf>,
    /// Save the session here instead of in the data directory
    #[arg(long, value_name = "SESSION.ron", requires = "file")]
    session: Option<PathBuf>,
    /// Run this query in swipl, and ask about what it does
    #[arg(long, short, value_name = "QUERY", requires = "file", allow_hyphen_values = true)]
    #[arg(conflicts_with = "tests")]
    goal: Option<String>,
    #[command(flatten)]
    running: Running,
}

impl Open {
    pub fn run(self, options: &Options) -> Result<Status> {
        let settings = self.running.settings()?;
        ensure!(
            settings.tests.is_none() || self.file.is_some(),
            "--tests needs the program too: telltale FILE --tests TESTS"
        );
        let load = |path| inputs::load(path, &options.library_for(path)?);
        let reference = settings.reference.as_deref().map(load).transpose()?;
        let launcher = Launcher::new(settings, self.goal.map(|goal| tidy_query(&goal).to_owned()), reference);
        let Some(file) = self.file else { return show_with(Start::Home, options, launcher) };
        let name = file.display();
        ensure!(!file.is_dir(), "{name} is a folder: name a file in it, or run `telltale check {name}`");
        if file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron")) {
            ensure!(self.session.is_none(), "--session goes with a program, and {name} is a session");
            options.ensure_no_spec()?;
            return show_with(Start::Resume(file), options, launcher);
        }
        let (program, choice) = (inputs::program_path(&file), options.choice());
        let setup =
            Setup { program, dialect: options.dialect.unwrap_or_default(), choice, ..Setup::default() };
        show_with(Start::Program { setup, save_to: self.session }, options, launcher)
    }
}

pub(super) fn resume(session: PathBuf, options: &Options) -> Result<Status> {
    options.ensure_no_spec()?;
    show(Start::Resume(session), options)
}

pub(super) fn learn(lesson: Option<String>, options: &Options) -> Result<Status> {
    let has_terminal = stdin().is_terminal() && stdout().is_terminal();
    match lesson {
        Some(lesson) => show(Start::Lesson(lesson), options),
        None if has_terminal && options.format == Format::Text => show(Start::Lessons, options),
        None => list_lessons(options.format),
    }
}

pub(super) fn record_lesson(file: &str) -> Result<Status> {
    let (path, runs) = Lesson::record(file.as_ref())?;
    output::print(format!("Wrote {} to {}.\n", counted(runs, "run"), one_line(&path.to_string_lossy())))?;
    Ok(Status::Clean)
}

fn list_lessons(format: Format) -> Result<Status> {
    if format == Format::Json {
        let lessons = Lesson::all().into_iter().zip(1_usize..).map(|(own, number)| {
            json!({"number": number, "name": own.name, "title": own.title, "course": own.course().name()})
        });
        output::print_json(&json!({"lessons": lessons.collect::<Vec<_>>()}))?;
    } else {
        let lines = Lesson::listed().into_iter().map(|(number, own)| format!("{number}. {}\n", own.title));
        output::print(lines.collect::<String>())?;
        output::remark("A lesson needs a terminal. In one, run `telltale learn NUMBER`.\n");
    }
    Ok(Status::Clean)
}

fn show(start: Start, options: &Options) -> Result<Status> {
    show_with(start, options, Launcher::default())
}

fn show_with(start: Start, options: &Options, launcher: Launcher) -> Result<Status> {
    let environment =
        Environment { config_dir: inputs::config_dir(), dialect: options.dialect.unwrap_or_default() };
    let dialects = if options.dialect.is_some() { DialectSource::Setup } else { DialectSource::Files };
    let exit = tui::run_with(start, environment, launcher, dialects)?;
    Ok(Status::findings_if(exit == Exit::Findings))
}
