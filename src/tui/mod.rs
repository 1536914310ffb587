//! The interactive screen. It turns keys into calls on a session, and the session into frames.
//!
//! A module here imports only those declared above it, and a test holds that.

mod theme;

mod input;

mod keys;

mod widgets;

mod chrome;

mod start;

mod request;

mod background;

mod component;

mod pages;

mod run_pages;

mod popups;

mod jobs;

mod launcher;

mod test_jobs;

mod panes;

mod workbench;

mod home;

mod app;

mod host;

mod headless;

#[cfg(test)]
mod tests;

use std::io::{IsTerminal, Write};

use anyhow::Context;
use app::App;
pub use headless::Headless;
pub(crate) use home::is_program_name;
pub(crate) use launcher::Launcher;
pub(crate) use start::DialectSource;
pub use start::{Environment, Exit, Start};

use crate::syntax::printable;

/// An error in opening is returned before the terminal is touched.
pub fn run(start: Start, environment: Environment) -> anyhow::Result<Exit> {
    run_with(start, environment, Launcher::default(), DialectSource::Setup)
}

pub(crate) fn run_with(
    start: Start,
    environment: Environment,
    launcher: Launcher,
    dialects: DialectSource,
) -> anyhow::Result<Exit> {
    let mut app = App::open_with(start, environment, theme::Palette::from_environment(), dialects)?;
    anyhow::ensure!(
        std::io::stdin().is_terminal() && std::io::stdout().is_terminal(),
        "a session needs a terminal; without one, use `telltale debug`, `telltale check` or `telltale diagnose`"
    );
    app.launch(launcher);
    let shown = host::run(&mut app);
    let (exit, farewell) = app.close()?;
    if let Some(farewell) = farewell {
        // The terminal may be gone.
        writeln!(std::io::stdout(), "{}", printable(&farewell)).ok();
    }
    shown.context("the terminal failed")?;
    Ok(exit)
}
