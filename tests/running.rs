//! `telltale debug` and `fix --tests` with a real swipl. Only the tests of a missing or broken swipl run without one.

#[path = "soundness/generate.rs"]
#[allow(dead_code, reason = "the soundness tests use the rest")]
mod generate;
#[allow(dead_code, reason = "the tests of the other commands use the rest")]
mod support;
#[path = "soundness/templates.rs"]
mod templates;

#[path = "running/agreement.rs"]
mod agreement;
#[path = "running/exports.rs"]
mod exports;
#[path = "running/faithful.rs"]
mod faithful;
#[path = "running/limits.rs"]
mod limits;
#[path = "running/plunit.rs"]
mod plunit;
#[path = "running/samples.rs"]
mod samples;
#[path = "running/submissions.rs"]
mod submissions;

use std::process::Command;

use support::{Run, Sandbox};

/// swipl must be found, and some tests of swi-prolog-test depend on the locale.
fn environment() -> [(&'static str, std::ffi::OsString); 2] {
    [("PATH", std::env::var_os("PATH").unwrap_or_default()), ("LANG", "C.UTF-8".into())]
}

impl Sandbox {
    /// As `run`, with swipl on the PATH.
    fn run_with_swipl(&self, line: &str) -> Run {
        Run::of(self.command(shell_words::split(line).unwrap()).envs(environment()))
    }

    /// `telltale debug p.pl` with swipl on the PATH.
    fn debug_command(&self, goal: &str, options: &[&str]) -> Command {
        let mut command =
            self.command([&["debug", "p.pl", "--format", "json", "--goal", goal], options].concat());
        command.envs(environment());
        command
    }

    fn debug(&self, goal: &str, options: &[&str]) -> Run {
        Run::of(&mut self.debug_command(goal, options))
    }
}
