//! The options that say how a query is run. Doc comments on fields are the help text.

use std::path::PathBuf;
use std::time::Duration;

use crate::run::{DEFAULT_TIME_LIMIT, Settings, Strategy};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Running a query")]
pub(super) struct Running {
    /// A working program, which answers the questions by running the same calls
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    /// The order of the questions
    #[arg(long, value_enum, default_value_t)]
    order: Strategy,
    /// The swipl to run, instead of the one on the PATH
    #[arg(long, value_name = "PATH")]
    prolog: Option<PathBuf>,
    /// How long one run may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

impl Running {
    pub fn settings(self) -> Settings {
        let time_limit = self.time_limit.unwrap_or(DEFAULT_TIME_LIMIT);
        Settings { prolog: self.prolog, time_limit, strategy: self.order, reference: self.reference }
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    const DAY: f64 = 86_400.0;
    let seconds = text.parse().ok().filter(|seconds| *seconds > 0.0 && *seconds <= DAY);
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| format!("give a number of seconds above 0, and at most {DAY}"))
}
