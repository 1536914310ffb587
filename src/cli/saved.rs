//! `telltale sessions`, `replay` and `export`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::options::{Format, Options};
use super::status::Status;
use super::{diagnose, inputs, output};
use crate::report::{self, Dialogue, SessionList};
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

const EXPORT_EXAMPLES: &str = "\
Examples:
  telltale export queens.ron > queens.md
  telltale export sort.pl --as tests > sort.plt";

/// Print a saved session as Markdown, or its answers as tests
#[derive(Debug, clap::Args)]
#[command(after_help = EXPORT_EXAMPLES)]
pub(super) struct Export {
    #[command(flatten)]
    saved: Saved,
    /// What to print
    #[arg(long = "as", value_name = "FORM", value_enum, default_value_t)]
    form: Form,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Form {
    /// The whole session
    #[default]
    Markdown,
    /// The answers about calls, as plunit tests
    Tests,
}

impl Export {
    pub fn run(self, options: &Options) -> Result<Status> {
        let session = self.saved.analysed(options)?;
        output::print(match self.form {
            Form::Markdown => report::markdown(&session),
            Form::Tests => {
                let program = from_working_directory(&session.setup().program)?;
                session.regression_tests()?.text(&session.name_of_tests(1), &program)
            }
        })?;
        Ok(Status::Clean)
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
        Format::Text | Format::Short => output::print(list.text())?,
    }
    Ok(Status::Clean)
}
