//! `telltale lsp`.

use std::io::{IsTerminal, stdin};
use std::process::Command;

use anyhow::{Result, ensure};

use super::options::Options;
use super::status::Status;
use super::{inputs, output};
use crate::lsp::{self, Exit, Settings};

const EXAMPLES: &str = "\
Examples:
  telltale lsp                      what an editor is set up to start
  telltale lsp --dialect sicstus    with every file read in one dialect";

/// Serve an editor: a language server on standard input and output
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Lsp {
    /// Some editors add this to say what is the only choice
    #[arg(long, hide = true)]
    stdio: bool,
    /// Be the process that the server starts to do its analysis
    #[arg(long, hide = true)]
    worker: bool,
}

impl Lsp {
    pub fn run(self, options: &Options) -> Result<Status> {
        ensure!(
            options.spec.is_none() && options.entries.is_empty(),
            "`telltale lsp` serves many programs, so it takes no --spec and no --entry. Put them in NAME.spec.pl"
        );
        if self.worker {
            lsp::work(Settings { dialect: options.dialect, config_dir: inputs::config_dir() })?;
            return Ok(Status::Clean);
        }
        if stdin().is_terminal() {
            output::remark("This is a language server, for an editor to start. Ctrl-D ends it.\n");
        }
        // The protocol asks for the status 1 if the editor did not shut the server down.
        Ok(Status::findings_if(lsp::serve(|| worker(options)) == Exit::Abrupt))
    }
}

fn worker(options: &Options) -> Command {
    // On Linux, a program that was installed anew while it ran can still be started by this name.
    let own = std::env::current_exe().ok().filter(|path| path.exists()).unwrap_or("/proc/self/exe".into());
    let mut command = Command::new(own);
    command
        .args(["lsp", "--worker"])
        .args(options.dialect.iter().flat_map(|it| ["--dialect", it.facts().option]));
    command
}
