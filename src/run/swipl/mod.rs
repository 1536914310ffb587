//! Runs queries in the user's own SWI-Prolog.

mod conversation;
mod events;
mod process;
mod solver;
mod tester;
mod trial;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub(super) use events::EventReader;
use process::{Process, Received, quoted};
pub use solver::SwiplSolver;
pub use trial::{Definition, Trial, Tried};

use super::recording::{CallEnd, Detail, Ending, MessageKind, Recording};
use super::runner::{ANSWER_LIMIT, Plan, Request, RunError, Runner, Wanted};
use super::suite::{Case, TestFile};
use crate::analysis::Progress;
use crate::program::Program;
use crate::syntax::Dialect;

const PROCESS: &str = include_str!("process.pl");
const INSTRUMENT: &str = include_str!("instrument.pl");
const RECORD: &str = include_str!("record.pl");
const REFERENCE: &str = include_str!("reference.pl");
const LOAD_TESTS: &str = include_str!("load_tests.pl");
const PLUNIT: &str = include_str!("plunit.pl");
const TEST_QUERY: &str = include_str!("test_query.pl");
const TRIAL: &str = include_str!("trial.pl");

/// How long a process that was told to stop may take to send its last events.
const GRACE: Duration = Duration::from_secs(1);

/// One program, and the swipl that is to run it.
#[derive(Debug, Clone)]
pub struct Swipl {
    executable: Option<PathBuf>,
    /// The name of the Prolog that the program was written for, if that is another.
    other_dialect: Option<&'static str>,
    /// The program's first file, as a Prolog string.
    root: String,
    /// The request that loads the program.
    load: String,
    /// The requests that go before it. There are some only if tests are loaded after it.
    preparations: Vec<String>,
    /// More options for `run/2`, each after a comma.
    query_options: String,
}

fn quoted_path(path: &Path) -> String {
    quoted(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).to_string_lossy())
}

fn path_list<'a>(paths: impl IntoIterator<Item = &'a Path>) -> String {
    format!("[{}]", paths.into_iter().map(quoted_path).collect::<Vec<_>>().join(", "))
}

impl Swipl {
    /// Starts nothing. With no `executable`, it is `swipl` on the PATH.
    pub fn new(executable: Option<&Path>, program: &Program) -> Self {
        let files = path_list(program.files.iter().map(|file| file.path.as_path()));
        let facts = program.dialect.facts();
        let (encoding, quotes) = (encoding_of(program), facts.double_quotes.name());
        Self {
            executable: executable.map(Path::to_owned),
            other_dialect: (program.dialect != Dialect::OF_RUNS).then_some(facts.name),
            root: quoted_path(&program.files[0].path),
            load: format!("load({files}, [encoding-{encoding}, double_quotes-{quotes}])"),
            preparations: Vec::new(),
            query_options: String::new(),
        }
    }

    /// These are loaded after the program. If one of them loads the reference, it gets the program instead.
    pub(super) fn with_tests(mut self, files: &[TestFile], reference: Option<&Path>) -> Self {
        let paths = path_list(files.iter().map(|file| file.path.as_path()));
        self.preparations.push(format!("expect_tests({paths}, {}, {})", self.root, path_list(reference)));
        let in_memory = files.iter().filter_map(|file| Some((&file.path, file.text.as_ref()?)));
        in_memory.fold(self, |swipl, (path, text)| swipl.with_bytes(path, text.as_bytes()))
    }

    /// Only for a program with tests.
    pub(super) fn with_bytes(mut self, path: &Path, bytes: &[u8]) -> Self {
        let text: String = bytes.iter().copied().map(char::from).collect();
        self.preparations.push(format!("replace_file({}, {})", quoted_path(path), quoted(&text)));
        self
    }

    pub(super) fn for_case(self, case: &Case) -> Self {
        Self { query_options: tester::query_options(case), ..self }
    }

    /// A process that has these sources, has been sent `opening`, and is loading the program.
    fn start(&self, sources: &[&str], opening: Option<&str>) -> Result<Process, RunError> {
        let has_tests = !self.preparations.is_empty();
        let sources = [sources, if has_tests { &[LOAD_TESTS] } else { &[] }].concat();
        let process = Process::start(self.executable.as_deref(), &sources)?;
        let requests = opening.into_iter().chain(self.preparations.iter().map(String::as_str));
        requests
            .chain([self.load.as_str()])
            .chain(has_tests.then_some("load_tests"))
            .for_each(|own| process.send(own));
        Ok(process)
    }

    /// The events of a run, as they are sent. Tests keep them, to be read where there is no swipl.
    pub(super) fn stream(
        &self,
        request: &Request,
        progress: &Progress,
        mut read: impl FnMut(&str) -> Reading,
    ) -> Result<(Option<Ending>, String), RunError> {
        let sources: &[&str] = &[PROCESS, if request.plan.is_some() { INSTRUMENT } else { "" }, RECORD];
        let process = self.start(sources, request.plan.as_ref().map(|_| "watch_clauses"))?;
        let options = options(request.plan.as_ref()) + &self.query_options;
        process.send(&format!("run({}, [{options}])", quoted(&request.query)));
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
