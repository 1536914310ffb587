//! The interactive screen: keys to actions, and a session to frames. It has no logic of its own.

mod app;
mod background;
mod chrome;
mod headless;
mod home;
mod host;
mod keys;
#[cfg(test)]
mod tests;
mod theme;
mod widgets;
mod workbench;

use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use anyhow::Context;
use app::App;
pub use headless::Headless;
pub(crate) use home::is_program_name;

use crate::session::Setup;
use crate::spec::{Library, SpecError};
use crate::syntax::{Dialect, printable};

/// What the screen shows first.
#[derive(Debug, Clone)]
pub enum Start {
    /// Recent sessions, nearby programs and the lessons.
    Home,
    /// With no `save_to`, the session is saved in the data directory.
    Program {
        setup: Setup,
        save_to: Option<PathBuf>,
    },
    Resume(PathBuf),
    Lessons,
    /// A lesson's number or name, or the path of a lesson file.
    Lesson(String),
}

#[derive(Debug, Clone, Default)]
pub struct Environment {
    /// Where the user's own type definitions and library specs are.
    pub config_dir: Option<PathBuf>,
    /// For a program that is opened from the home screen.
    pub dialect: Dialect,
}

impl Environment {
    fn library(&self, dialect: Dialect) -> Result<Library, SpecError> {
        match &self.config_dir {
            Some(directory) => Library::with_config(dialect, directory),
            None => Ok(Library::embedded(dialect)),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    NothingToReport,
    Findings,
}

/// An error in opening is returned before the terminal is touched.
pub fn run(start: Start, environment: Environment) -> anyhow::Result<Exit> {
    let mut app = App::open(start, environment, theme::Palette::from_environment())?;
    anyhow::ensure!(
        std::io::stdin().is_terminal() && std::io::stdout().is_terminal(),
        "a session needs a terminal; without one, use `telltale check` or `telltale diagnose`"
    );
    let shown = host::run(&mut app);
    let (exit, farewell) = app.close()?;
    if let Some(farewell) = farewell {
        // The terminal may be gone.
        writeln!(std::io::stdout(), "{}", printable(&farewell)).ok();
    }
    shown.context("the terminal failed")?;
    Ok(exit)
}
