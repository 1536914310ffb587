//! Standard output for results, and standard error for all else.

use std::io::{self, ErrorKind, IsTerminal, Write};

use anyhow::{Result, anyhow};
use serde::Serialize;

use super::status::Status;
use crate::analysis::Finding;
use crate::program::{Disk, Sources};
use crate::report::{self, Painter, json};
use crate::session::StorageError;
use crate::spec::{OpenError, SpecError};
use crate::syntax::{SourceText, printable};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    #[default]
    Text,
    Json,
    Short,
    // `Arguments::read` lets only `check` have it.
    Sarif,
    // And only `debug` and `export` this.
    Markdown,
}

pub(super) fn painter(stream: &impl IsTerminal) -> Painter {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    Painter::new(!is_refused && can_draw_on(stream))
}

pub(super) fn can_draw_on(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// A closed pipe is no error: a reader such as `head` may stop early.
pub(super) fn print(text: impl AsRef<[u8]>) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.map_err(|error| anyhow!("cannot write to standard output: {error}")),
    }
}

pub(super) fn print_json(body: &impl Serialize) -> Result<()> {
    print(json::document(body)?)
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub(super) fn remark(text: &str) {
    let _ = io::stderr().lock().write_all(text.as_bytes());
}

pub(super) fn findings_text<'a>(
    findings: impl IntoIterator<Item = &'a Finding>,
    format: Format,
    stream: &impl IsTerminal,
) -> String {
    let painter = painter(stream);
    let text = |finding| match format {
        Format::Short => report::short(finding),
        Format::Text | Format::Markdown | Format::Json | Format::Sarif => painter.finding(finding) + "\n",
    };
    findings.into_iter().map(text).collect()
}

pub(super) fn complain(error: &anyhow::Error) {
    let painter = painter(&io::stderr());
    let placed = match spec_error(error) {
        Some(SpecError::Invalid { place, kind }) if place.path.as_os_str() == "--entry" => {
            Some(painter.error(&format!("--entry: {kind}")))
        }
        Some(SpecError::Invalid { place, kind }) => Disk.read(&place.path).ok().map(|read| {
            painter.error_at(&kind.to_string(), &place.path, &SourceText::new(read.text), place.span)
        }),
        _ => None,
    };
    remark(&placed.unwrap_or_else(|| painter.error(&error.to_string())));
}

/// `#[error(transparent)]` hides a wrapped error from the chain of sources, so each wrapper is opened here.
fn spec_error(error: &anyhow::Error) -> Option<&SpecError> {
    match (error.downcast_ref(), error.downcast_ref()) {
        (Some(OpenError::Spec(inner)), _) | (_, Some(StorageError::Open(OpenError::Spec(inner)))) => {
            Some(inner)
        }
        _ => error.downcast_ref(),
    }
}

/// Prints help, the version, or what is wrong with the arguments.
pub(super) fn usage(usage: &clap::Error) -> Status {
    if usage.use_stderr() {
        // It quotes the arguments, which may hold anything.
        remark(&printable(&usage.render().to_string()));
        return Status::Failed;
    }
    match usage.print() {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Status::Failed,
        _ => Status::Clean,
    }
}
