//! `telltale sessions`, `replay` and `export`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow};

use super::options::{Format, Options};
use super::status::Status;
use super::{diagnose, inputs, output, running};
use crate::analysis::Progress;
use crate::report::{self, Dialogue, SessionList};
use crate::run::{DEFAULT_TIME_LIMIT, Run, Settings, Stage};
use crate::session::{Recent, Session, SessionFile, recent_sessions};
use crate::tui::is_program_name;

#[derive(Debug, clap::Args)]
pub(super) struct Saved {
    /// A session (.ron), or a program for its latest session [default: the latest session]
    file: Option<PathBuf>,
}

impl Saved {
    pub fn path(self) -> Result<PathBuf> {
        let latest = match self.file {
            None => recent_sessions()
                .into_iter()
                .next()
                .context("there is no saved session: start one with `telltale FILE.pl`"),
            Some(file) => {
                let program = inputs::program_path(&file);
                let (latest, name) = (Recent::of_program(&program).next(), program.display());
                if latest.is_none() && !is_program_name(&program) {
                    return Ok(file);
                }
                latest
                    .with_context(|| format!("{name} has no saved session: start one with `telltale {name}`"))
            }
        };
        Ok(latest?.path)
    }

    pub fn replay(self, options: &Options) -> Result<Status> {
        diagnose::print(&Dialogue::replayed(&self.analysed(options)?), options.format)
    }

    fn analysed(self, options: &Options) -> Result<Session> {
        options.ensure_no_spec()?;
        let (mut session, _, changes) = SessionFile::resume(&self.path()?, inputs::library)?;
        let painter = output::painter(&std::io::stderr());
        changes.sentences().iter().for_each(|change| output::remark(&painter.note(change)));
        session.analyse();
        Ok(session)
    }
}

const NO_QUERY: &str = "this session has no query, and so no call tree";

const EXPORT_EXAMPLES: &str = "\
Examples:
  telltale export queens.ron > queens.md
  telltale export sort.pl --as tests > sort.plt
  telltale export sort.pl --as svg --run > tree.svg";

/// Print a saved session as Markdown, its answers as tests, or its call tree
#[derive(Debug, clap::Args)]
#[command(after_help = EXPORT_EXAMPLES)]
pub(super) struct Export {
    #[command(flatten)]
    saved: Saved,
    /// What to print
    #[arg(long = "as", value_name = "FORM", value_enum, default_value_t)]
    form: Form,
    /// Run the session's query again, in swipl and with your rights, for its call tree
    #[arg(long)]
    run: bool,
    /// The swipl to run, instead of the one on the PATH
    #[arg(long, value_name = "PATH", requires = "run")]
    prolog: Option<PathBuf>,
    /// How long one run may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = running::seconds, requires = "run")]
    time_limit: Option<Duration>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Form {
    /// The whole session
    #[default]
    Markdown,
    /// The answers about calls, as plunit tests
    Tests,
    /// The call tree as text; needs --run
    Tree,
    /// The call tree as a picture; needs --run
    Svg,
}

impl Export {
    pub fn run(self, options: &Options) -> Result<Status> {
        let mut session = self.saved.analysed(options)?;
        if self.run {
            let time_limit = self.time_limit.unwrap_or(DEFAULT_TIME_LIMIT);
            run_again(&mut session, &Settings { prolog: self.prolog, time_limit, ..Settings::default() })?;
        }
        let outline = session.outline();
        let tree = || match session.query() {
            None => Err(anyhow!(NO_QUERY)),
            Some(query) => outline.as_ref().with_context(|| {
                format!(
                    "a saved session has no call tree: add --run to run `{}` again in swipl",
                    report::one_line(query)
                )
            }),
        };
        output::print(match self.form {
            Form::Markdown => report::markdown(&session, outline.as_ref()),
            Form::Tree => report::call_tree(tree()?),
            Form::Svg => report::picture(tree()?, &session.run_record().unwrap_or_default()),
            Form::Tests => {
                let program = from_working_directory(&session.setup().program)?;
                session.regression_tests()?.text(&session.name_of_tests(1), &program)
            }
        })?;
        Ok(Status::Clean)
    }
}

/// Runs the session's query, and as much of a large run as its answers lead to.
fn run_again(session: &mut Session, settings: &Settings) -> Result<()> {
    let (query, runner) = (session.query().context(NO_QUERY)?.to_owned(), settings.runner(session.program()));
    let progress = Progress::default();
    let mut run = Run::observe(&runner, &query, settings.time_limit, &progress)?;
    loop {
        session.install_run(run.clone(), settings.strategy);
        let Some(Stage::NeedsCloseup(request)) = session.run().map(|(_, diagnosis)| diagnosis.stage.clone())
        else {
            return Ok(());
        };
        run = run.with_closeup(&runner, request, &progress)?;
    }
}

/// A relative path if the file is below the working directory, where the output is likely to be kept.
fn from_working_directory(file: &Path) -> Result<PathBuf> {
    let (file, here) = (file.canonicalize()?, Path::new(".").canonicalize()?);
    Ok(file.strip_prefix(here).unwrap_or(&file).to_owned())
}

pub(super) fn list(options: &Options) -> Result<Status> {
    let list = SessionList(recent_sessions());
    match options.format {
        Format::Json | Format::Sarif => output::print_json(&list.json())?,
        Format::Text | Format::Short | Format::Markdown => output::print(list.text())?,
    }
    Ok(Status::Clean)
}
