//! Runs telltale and SWI-Prolog, and reads what they print.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

/// The JSON that a command prints, or `None` if it could not do the job.
pub fn telltale(command: &str, program: &Path, options: &[&str]) -> Option<Value> {
    let output = Command::new(env!("CARGO_BIN_EXE_telltale"))
        .args([command, "--format", "json"])
        .arg(program)
        .args(options)
        .output()
        .unwrap();
    let status = output.status.code();
    assert!(
        matches!(status, Some(0..=2)),
        "{}: {}",
        program.display(),
        String::from_utf8_lossy(&output.stderr)
    );
    (status != Some(2)).then(|| serde_json::from_slice(&output.stdout).unwrap())
}

pub fn findings(report: &Value) -> &[Value] {
    report["findings"].as_array().unwrap()
}

pub struct Job {
    pub program: PathBuf,
    pub specs: Vec<PathBuf>,
    pub goal: String,
}

/// What a run showed.
#[derive(Debug, Default)]
pub struct Run {
    /// `None` if the observer broke down.
    pub calls: Option<usize>,
    /// The calls and successes outside a spec, each with the position of that spec.
    outside: Vec<(usize, String)>,
    /// The lines whose goal succeeded.
    pub succeeded: BTreeSet<u64>,
    /// The lines whose goal failed without an error.
    pub failed: BTreeSet<u64>,
}

impl Run {
    pub fn first_outside(&self, spec: usize) -> Option<&str> {
        self.outside.iter().find(|(own, _)| *own == spec).map(|(_, goal)| goal.as_str())
    }
}

fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'"))
}

pub fn observe(jobs: &[Job]) -> Vec<Run> {
    let path = |path: &PathBuf| quoted(&path.to_string_lossy());
    let term = |job: &Job| {
        let specs: Vec<String> = job.specs.iter().map(path).collect();
        format!("job({}, [{}], {}).\n", path(&job.program), specs.join(", "), quoted(&job.goal))
    };
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, jobs.iter().map(term).collect::<String>()).unwrap();
    let output = Command::new("swipl")
        .args(["-f", "none", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/soundness/observe.pl")])
        .arg(file.path())
        .stdin(Stdio::null())
        .output()
        .expect("swipl should be installed");
    eprint!("{}", String::from_utf8_lossy(&output.stderr));
    let mut runs: Vec<Run> = jobs.iter().map(|_| Run::default()).collect();
    let mut current = 0;
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let run = &mut runs[current];
        match line.splitn(3, ' ').collect::<Vec<_>>()[..] {
            ["job", index] => current = index.parse().unwrap(),
            ["observed", count] => run.calls = count.parse().ok(),
            ["outside", spec, goal] => run.outside.push((spec.parse().unwrap(), goal.to_owned())),
            ["returned", line, "success"] => _ = run.succeeded.insert(line.parse().unwrap()),
            ["returned", line, "failure"] => _ = run.failed.insert(line.parse().unwrap()),
            _ => {}
        }
    }
    runs
}
