//! `telltale sessions`, `replay` and `export`.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::arguments::{Format, Options};
use super::{Status, diagnose, inputs, output};
use crate::report::{self, Dialogue, SessionList};
use crate::session::{Session, SessionFile, recent_sessions};

#[derive(Debug, clap::Args)]
pub(super) struct Saved {
    /// The session's file [default: the latest session]
    #[arg(value_name = "SESSION.ron")]
    file: Option<PathBuf>,
}

impl Saved {
    pub fn path(self) -> Result<PathBuf> {
        let latest = || recent_sessions().into_iter().next().map(|recent| recent.path);
        self.file.or_else(latest).context("there is no saved session: start one with `telltale FILE.pl`")
    }

    pub fn replay(self, options: &Options) -> Result<Status> {
        diagnose::print(&Dialogue::replayed(&self.analysed(options)?), options.format)
    }

    pub fn export(self, options: &Options) -> Result<Status> {
        output::print(report::markdown(&self.analysed(options)?))?;
        Ok(Status::Clean)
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

pub(super) fn list(options: &Options) -> Result<Status> {
    let list = SessionList(recent_sessions());
    match options.format {
        Format::Json => output::print_json(&list.json())?,
        Format::Text | Format::Short => output::print(list.text())?,
    }
    Ok(Status::Clean)
}
