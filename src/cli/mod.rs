//! The command line: reads the arguments, calls the library, and prints the result.

mod arguments;
mod check;
mod debug;
mod debugger;
mod diagnose;
mod fix;
mod infer;
mod inputs;
mod interactive;
mod lsp;
mod manual;
mod options;
mod output;
mod progress;
mod prove;
mod running;
mod saved;
mod status;
mod submissions;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;
use arguments::{Arguments, Command};
use status::Status;

use crate::syntax::printable;

/// The whole program. The first argument is its own name.
pub fn run(arguments: Vec<OsString>) -> ExitCode {
    std::panic::set_hook(Box::new(|panic| {
        output::remark(&format!(
            "error: telltale has a bug, and stopped. This is not a fault in your program.\n{}\n\
             Please report it, with the command and the files that led to it.\n",
            printable(&panic.to_string())
        ));
    }));
    let status = std::panic::catch_unwind(|| match Arguments::read(&arguments) {
        Ok(arguments) => dispatch(arguments).unwrap_or_else(|error| {
            output::complain(&error);
            Status::Failed
        }),
        Err(usage) => output::usage(&usage),
    });
    ExitCode::from(status.unwrap_or(Status::Failed) as u8)
}

fn dispatch(Arguments { command, open, options }: Arguments) -> Result<Status> {
    match command {
        Some(Command::Debug(debug)) => debug.run(&options),
        Some(Command::Check(check)) => check.run(&options),
        Some(Command::Infer(infer)) => infer.run(&options),
        Some(Command::Diagnose(diagnose)) => diagnose.run(&options),
        Some(Command::Learn { lesson: Some(file), record: true }) => interactive::record_lesson(&file),
        Some(Command::Learn { lesson, .. }) => interactive::learn(lesson, &options),
        Some(Command::Resume(saved)) => interactive::resume(saved.path()?, &options),
        Some(Command::Sessions) => saved::list(&options),
        Some(Command::Replay(saved)) => saved.replay(&options),
        Some(Command::Export(export)) => export.run(&options),
        Some(Command::Fix(fix)) => fix.run(&options),
        Some(Command::Prove(prove)) => prove.run(&options),
        Some(Command::Lsp(lsp)) => lsp.run(&options),
        Some(Command::Completions { shell }) => manual::completions(shell),
        Some(Command::Man) => manual::man_page(),
        None => open.run(&options),
    }
}
