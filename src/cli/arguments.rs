//! The grammar of the command line. Doc comments here are the help text.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::check::Check;
use super::diagnose::Diagnose;
use super::fix::Fix;
use super::infer::Infer;
use super::prove::Prove;
use super::saved::Saved;
use crate::syntax::Dialect;

const EXAMPLES: &str = "\
Examples:
  telltale check src/               report the faults in a project

Exit status: 0 nothing to report, 1 findings, 2 could not do the job.";

/// Finds the faulty clause in a Prolog program without running it
#[derive(Debug, Parser)]
#[command(name = "telltale", version, after_help = EXAMPLES, max_term_width = 100)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    Check(Check),
    Infer(Infer),
    Diagnose(Diagnose),
    Fix(Fix),
    Prove(Prove),
    /// List the saved sessions, the latest first
    #[command(after_help = "Example:\n  telltale sessions --format json")]
    Sessions,
    /// Print a saved session answer by answer
    #[command(after_help = "Example:\n  telltale replay queens.ron")]
    Replay(Saved),
    /// Print a saved session as Markdown
    #[command(after_help = "Example:\n  telltale export queens.ron > queens.md")]
    Export(Saved),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  telltale completions bash > ~/.local/share/bash-completion/completions/telltale"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  telltale man | man -l -")]
    Man,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Common options")]
pub(super) struct Options {
    /// The specification, instead of NAME.spec.pl beside the program
    #[arg(long, global = true, value_name = "FILE")]
    pub spec: Option<PathBuf>,
    /// How the program is called, as in 'qsort(list(int), any)'; may be repeated
    #[arg(long = "entry", global = true, value_name = "GOAL")]
    pub entries: Vec<String>,
    /// The Prolog system that the program is written for
    #[arg(long, global = true, value_enum, ignore_case = true, default_value_t)]
    pub dialect: Dialect,
    /// How results are printed; `short` gives one line for each finding
    #[arg(long, global = true, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    #[default]
    Text,
    Json,
    Short,
}

impl Arguments {
    pub fn read(words: &[OsString]) -> Result<Self, clap::Error> {
        Self::try_parse_from(words)
    }
}
