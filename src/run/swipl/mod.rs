//! Runs queries in the user's own SWI-Prolog.

mod events;
mod process;
mod solver;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub(super) use events::EventReader;
use process::{Process, Received, quoted};
pub use solver::SwiplSolver;

use super::recording::{CallEnd, Detail, Ending, MessageKind, Recording};
use super::runner::{ANSWER_LIMIT, Plan, Request, RunError, Runner, Wanted};
use crate::analysis::Progress;
use crate::program::Program;
use crate::syntax::Dialect;

const PROCESS: &str = include_str!("process.pl");
const INSTRUMENT: &str = include_str!("instrument.pl");
const RECORD: &str = include_str!("record.pl");
const REFERENCE: &str = include_str!("reference.pl");

/// How long a process that was told to stop may take to send its last events.
const GRACE: Duration = Duration::from_secs(1);

/// One program, and the swipl that is to run it.
#[derive(Debug, Clone)]
pub struct Swipl {
    executable: Option<PathBuf>,
    /// The name of the Prolog that the program was written for, if that is another.
    other_dialect: Option<&'static str>,
    /// The request that loads the program.
    load: String,
}

impl Swipl {
    /// Starts nothing. With no `executable`, it is `swipl` on the PATH.
    pub fn new(executable: Option<&Path>, program: &Program) -> Self {
        let absolute = |path: &Path| std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let files: Vec<_> =
            program.files.iter().map(|file| quoted(&absolute(&file.path).to_string_lossy())).collect();
        let facts = program.dialect.facts();
        let (encoding, quotes) = (encoding_of(program), facts.double_quotes.name());
        Self {
            executable: executable.map(Path::to_owned),
            other_dialect: (program.dialect != Dialect::OF_RUNS).then_some(facts.name),
            load: format!("load([{}], [encoding-{encoding}, double_quotes-{quotes}])", files.join(", ")),
        }
    }

    /// The events of a run, as they are sent. Tests keep them, to be read where there is no swipl.
    pub(super) fn stream(
        &self,
        request: &Request,
        progress: &Progress,
        mut read: impl FnMut(&str) -> Reading,
    ) -> Result<(Option<Ending>, String), RunError> {
        let sources: &[&str] = &[PROCESS, if request.plan.is_some() { INSTRUMENT } else { "" }, RECORD];
        let process = Process::start(self.executable.as_deref(), sources)?;
        if request.plan.is_some() {
            process.send("watch_clauses");
        }
        process.send(&self.load);
        process.send(&format!("run({}, [{}])", quoted(&request.query), options(request.plan.as_ref())));
        let (mut deadline, mut is_stopping) = (Instant::now() + request.time_limit, false);
        let cut_short = loop {
            match process.receive(deadline, progress)? {
                Received::Lines(lines) if read(&lines) == Reading::Ended => break None,
                Received::Lines(_) => {}
                Received::Late if !is_stopping => {
                    process.send("stop");
                    (deadline, is_stopping) = (Instant::now() + GRACE, true);
                }
                Received::Late => break Some(Ending::TimeLimit),
                Received::Closed => break Some(Ending::Crashed),
            }
        };
        Ok((cut_short, process.into_output()))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    Running,
    Ended,
}

impl Runner for Swipl {
    fn run(&self, request: &Request, progress: &Progress) -> Result<Recording, RunError> {
        let mut reader = EventReader::default();
        let (cut_short, output) = self.stream(request, progress, |lines| {
            reader.read(lines);
            if reader.has_ended { Reading::Ended } else { Reading::Running }
        })?;
        if let Some(ending) = cut_short {
            reader.end(ending);
        }
        let recording = Recording { output, ..reader.finish() };
        match self.other_dialect.zip(sign_of_other_dialect(&recording)) {
            Some((dialect, why)) => Err(RunError::OtherDialect { dialect, why }),
            None => Ok(recording),
        }
    }
}

/// swipl's name for the encoding in which the program is loaded.
pub(super) fn encoding_of(program: &Program) -> &'static str {
    if program.files[0].encoding.is_guess() { "iso_latin_1" } else { "utf8" }
}

/// In a program for another Prolog, text that does not load or a predicate that swipl lacks need be no fault.
fn sign_of_other_dialect(recording: &Recording) -> Option<String> {
    let refused = recording.messages.iter().find(|message| message.kind == MessageKind::Error);
    let text = match (refused, recording.calls.first().map(|query| &query.end), &recording.ending) {
        (Some(message), ..) => &message.text,
        (_, Some(CallEnd::Raised(ball)), Ending::Error(text)) if ball.is_unknown_procedure() => text,
        _ => return None,
    };
    text.lines().next().map(str::to_owned)
}

/// The options of `run/2` in `record.pl`.
fn options(plan: Option<&Plan>) -> String {
    let Some(plan) = plan else { return format!("answers({ANSWER_LIMIT}), budget(0), calls(1)") };
    let want = |Wanted { call, detail, answer }: &Wanted| {
        let detail = match detail {
            Detail::Ports => "ports",
            Detail::Children => "children",
            Detail::Deep => "deep",
        };
        format!(", want({}, {detail}, {})", call.0, answer.map_or(0, |ordinal| ordinal.0))
    };
    format!(
        "record, answers({ANSWER_LIMIT}), budget({}), calls({}){}{}",
        plan.budget,
        plan.call_limit,
        if plan.with_skeleton { ", parents" } else { "" },
        plan.wanted.iter().map(want).collect::<String>()
    )
}
