//! The options that say how a query is run. Doc comments on fields are the help text.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use crate::program::{Disk, Sources};
use crate::run::{DEFAULT_TIME_LIMIT, Settings, Strategy};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Running the program")]
pub(super) struct Running {
    /// A working program, which answers the questions by running the same calls
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    /// The order of the questions
    #[arg(long, value_enum, default_value_t)]
    order: Strategy,
    #[command(flatten)]
    prolog: Prolog,
}

/// The options that every command has which runs the program.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Running the program")]
pub(super) struct Prolog {
    /// Run these plunit tests; the file is loaded after the program, or is the program
    #[arg(long, value_name = "FILE")]
    tests: Option<PathBuf>,
    /// The swipl to run, instead of the one on the PATH
    #[arg(long, value_name = "PATH")]
    prolog: Option<PathBuf>,
    /// How long one run or one test may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

impl Running {
    pub fn has_time_limit(&self) -> bool {
        self.prolog.time_limit.is_some()
    }

    pub fn settings(self) -> Result<Settings> {
        Ok(Settings { strategy: self.order, reference: self.reference, ..self.prolog.settings()? })
    }
}

impl Prolog {
    pub fn settings(self) -> Result<Settings> {
        // swipl would only complain of it once for each submission.
        self.tests.as_deref().map(|path| Disk.read(path)).transpose()?;
        let time_limit = self.time_limit.unwrap_or(DEFAULT_TIME_LIMIT);
        Ok(Settings { prolog: self.prolog, time_limit, tests: self.tests, ..Settings::default() })
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    const DAY: f64 = 86_400.0;
    let seconds = text.parse().ok().filter(|seconds| *seconds > 0.0 && *seconds <= DAY);
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| format!("give a number of seconds above 0, and at most {DAY}"))
}
