//! `telltale debug` with a real swipl. Only the tests of a missing or broken swipl run without one.

#[path = "soundness/generate.rs"]
#[allow(dead_code, reason = "the soundness tests use the rest")]
mod generate;
#[allow(dead_code, reason = "the tests of the other commands use the rest")]
mod support;
#[path = "soundness/templates.rs"]
mod templates;

#[path = "running/exports.rs"]
mod exports;
#[path = "running/faithful.rs"]
mod faithful;
#[path = "running/limits.rs"]
mod limits;
#[path = "running/samples.rs"]
mod samples;

use std::process::Command;

use support::{Run, Sandbox};

impl Sandbox {
    /// `telltale debug p.pl` with swipl on the PATH.
    fn debug_command(&self, goal: &str, options: &[&str]) -> Command {
        let mut command =
            self.command([&["debug", "p.pl", "--format", "json", "--goal", goal], options].concat());
        command.env("PATH", std::env::var_os("PATH").unwrap_or_default());
        command
    }

    fn debug(&self, goal: &str, options: &[&str]) -> Run {
        Run::of(&mut self.debug_command(goal, options))
    }
}
