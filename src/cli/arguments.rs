//! The grammar of the command line. Doc comments here are the help text.

use std::ffi::OsString;
use std::path::Path;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};

use super::check::Check;
use super::debug::DebugQuery;
use super::diagnose::Diagnose;
use super::fix::Fix;
use super::infer::Infer;
use super::interactive::Open;
use super::lsp::Lsp;
use super::options::{Format, Options};
use super::prove::Prove;
use super::saved::{Export, Saved};
use crate::syntax::{Functor, nearest};

const USAGE: &str = "telltale [OPTIONS] [FILE]\n       telltale <COMMAND> [OPTIONS] [ARGUMENTS]";

const EXAMPLES: &str = "\
Examples:
  telltale sort.pl --goal 'isort([2,1], L)'
                              run a query that goes wrong, and find the faulty clause
  telltale sort.pl --tests sort.plt
                              the same, from the smallest plunit test that fails
  telltale queens.pl          open a program, and run nothing until you ask
  telltale resume             go on with the latest session
  telltale check src/         report the faults in a project, with no spec needed
  telltale fix queens.pl      see repairs for them
  telltale learn              take the lessons

Exit status: 0 nothing to report, 1 findings, 2 could not do the job.";

/// Finds the faulty clause in a Prolog program
#[derive(Debug, Parser)]
#[command(name = "telltale", version, override_usage = USAGE, after_help = EXAMPLES, max_term_width = 100)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub open: Open,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    Debug(DebugQuery),
    Check(Check),
    Infer(Infer),
    Diagnose(Diagnose),
    Fix(Fix),
    Prove(Prove),
    Lsp(Lsp),
    /// Take the lessons
    #[command(
        after_help = "Examples:\n  telltale learn\n  telltale learn 8\n  telltale learn mine.ron --record"
    )]
    Learn {
        /// A lesson's number or name, or a lesson file
        lesson: Option<String>,
        /// Run the queries of a lesson file in swipl, with your rights, and save the runs beside it
        #[arg(long, requires = "lesson")]
        record: bool,
    },
    /// Go on with a saved session
    #[command(
        after_help = "Examples:\n  telltale resume\n  telltale resume queens.pl\n  telltale resume queens.ron"
    )]
    Resume(Saved),
    /// List the saved sessions, the latest first
    #[command(after_help = "Example:\n  telltale sessions --format json")]
    Sessions,
    /// Print a saved session answer by answer
    #[command(after_help = "Example:\n  telltale replay queens.ron")]
    Replay(Saved),
    Export(Export),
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

impl Arguments {
    pub fn read(words: &[OsString]) -> Result<Self, clap::Error> {
        let parsed = Self::try_parse_from(words);
        let first = words.get(1).map(Path::new).unwrap_or(Path::new(""));
        match &parsed {
            Ok(Self { command: Some(_), open: Open { file: Some(file), .. }, .. }) => {
                let message = format!("the command comes first, and then {}", file.display());
                Err(Self::command().error(ErrorKind::ArgumentConflict, message))
            }
            Ok(Self { command, options: Options { format: Format::Sarif, .. }, .. })
                if !matches!(command, Some(Command::Check(_))) =>
            {
                Err(Self::command().error(ErrorKind::ArgumentConflict, "only `telltale check` prints SARIF"))
            }
            Ok(Self { command, options: Options { format: Format::Markdown, .. }, .. })
                if !matches!(command, Some(Command::Debug(_) | Command::Export(_))) =>
            {
                let message = "only `telltale debug` and `telltale export` print Markdown";
                Err(Self::command().error(ErrorKind::ArgumentConflict, message))
            }
            // `telltale check` with no path opens the file `check`, if there is one.
            Err(error) if error.kind() == ErrorKind::MissingRequiredArgument && first.is_file() => {
                let mut words = words.to_vec();
                words[1] = Path::new(".").join(first).into();
                Self::try_parse_from(words).or(parsed)
            }
            Ok(Self { command: None, .. }) | Err(_) => misspelt_command(first).map_or(parsed, Err),
            Ok(_) => parsed,
        }
    }
}

/// clap takes an unknown word for a file's name, so it never suggests a command. This does.
fn misspelt_command(word: &Path) -> Option<clap::Error> {
    let name = word.to_str().filter(|name| name.chars().all(char::is_alphabetic) && !word.exists())?;
    let mut root = Arguments::command();
    let commands = root.get_subcommands().map(|command| (command.get_name(), 0));
    let near = nearest(Functor::new(name, 0), commands).filter(|_| root.find_subcommand(name).is_none())?;
    let message = format!("there is no command or file `{name}`; did you mean `{}`?", near.name.as_str());
    Some(root.error(ErrorKind::InvalidSubcommand, message))
}
