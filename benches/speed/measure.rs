//! Timing whole processes.

use std::io::{Read, Seek};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

pub struct Run {
    pub time: Duration,
    /// In the program and in the kernel, over all threads.
    pub processor_time: Duration,
    pub peak_bytes: u64,
    pub output: String,
}

impl Run {
    pub fn millis(&self) -> f64 {
        self.time.as_secs_f64() * 1e3
    }

    pub fn megabytes(&self) -> f64 {
        self.peak_bytes as f64 / 1e6
    }
}

/// `TELLTALE` names another binary, to compare two builds.
pub fn telltale(arguments: &[&str], path: &Path) -> Command {
    let mut command =
        Command::new(std::env::var_os("TELLTALE").unwrap_or(env!("CARGO_BIN_EXE_telltale").into()));
    command.args(arguments).arg(path);
    command
}

/// The fastest of `runs`, which is the one least disturbed by other work.
pub fn best_of(runs: usize, command: &mut Command) -> Run {
    (0..runs).map(|_| once(command)).min_by_key(|run| run.time).expect("at least one run")
}

fn once(command: &mut Command) -> Run {
    let mut file = tempfile::tempfile().expect("a temporary file");
    command.stdin(Stdio::null()).stdout(file.try_clone().expect("a second handle")).stderr(Stdio::null());
    let start = Instant::now();
    let ended = command.spawn().and_then(|mut child| child.wait4()).expect("the program runs");
    let time = start.elapsed();
    let mut output = String::new();
    file.rewind().and_then(|()| file.read_to_string(&mut output)).expect("the output reads back");
    Run {
        time,
        processor_time: ended.rusage.utime + ended.rusage.stime,
        peak_bytes: ended.rusage.maxrss,
        output,
    }
}

/// Of the arguments in inferred call and success types, those that are more precise than `any`.
#[derive(Default)]
pub struct Precision {
    precise: u64,
    arguments: u64,
}

impl Precision {
    pub fn of(options: &[&str], program: &Path) -> Self {
        let output = once(&mut telltale(&[&["infer", "--format", "json"], options].concat(), program)).output;
        // Only the end is parsed: the whole would grow this process, and with it its children's peak.
        let count = |field: &str| output.rsplit_once(field)?.1.split(',').next()?.trim().parse().ok();
        Self { precise: count("\"precise\":").unwrap_or(0), arguments: count("\"arguments\":").unwrap_or(0) }
    }

    pub fn and(self, other: Self) -> Self {
        Self { precise: self.precise + other.precise, arguments: self.arguments + other.arguments }
    }
}

impl std::fmt::Display for Precision {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.0}%", 100.0 * self.precise as f64 / self.arguments.max(1) as f64)
    }
}
