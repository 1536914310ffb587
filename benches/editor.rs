//! `telltale lsp` as an editor drives it: the time from an edit to its findings, and memory over many edits.
//! `TELLTALE` names another binary, to compare two builds.

#[path = "../tests/support/editor.rs"]
mod editor;
#[expect(dead_code, reason = "the benchmark of speed uses the rest")]
#[path = "speed/programs.rs"]
mod programs;

use std::process::Command;
use std::time::Instant;

use editor::Editor;
use serde_json::{Value, json};
use tempfile::TempDir;

const CLAUSES: usize = 10_000;
const TIMED_EDITS: usize = 60;

/// One open file in a workspace of its own.
struct Buffer {
    editor: Editor,
    uri: String,
    _folder: TempDir,
}

impl Buffer {
    fn open(text: &str) -> Self {
        let folder = tempfile::tempdir().expect("a temporary folder");
        std::fs::write(folder.path().join("program.pl"), text).expect("the program is written");
        let mut command =
            Command::new(std::env::var_os("TELLTALE").unwrap_or(env!("CARGO_BIN_EXE_telltale").into()));
        command.arg("lsp");
        let (mut editor, root) = (Editor::start(command), format!("file://{}", folder.path().display()));
        editor.initialize(Some(&root), json!({}));
        let uri = root + "/program.pl";
        assert!(editor.open(&uri, text).is_empty());
        Self { editor, uri, _folder: folder }
    }

    /// Replaces a line, and returns the diagnostics.
    fn set_line(&mut self, line: usize, text: &str) -> Vec<Value> {
        let range =
            json!({"start": {"line": line, "character": 0}, "end": {"line": line + 1, "character": 0}});
        self.editor.change(&self.uri, json!([{"range": range, "text": format!("{text}\n")}]))
    }
}

fn timed(name: &str, count: usize, mut action: impl FnMut(usize)) {
    let time = |round| {
        let start = Instant::now();
        action(round);
        start.elapsed().as_secs_f64() * 1e3
    };
    let mut times: Vec<f64> = (0..count).map(time).collect();
    times.sort_by(f64::total_cmp);
    println!("| {name} | {count} | {:.0} | {:.0} |", times[count / 2], times[count - 1]);
}

fn latency() {
    println!("| on {CLAUSES} clauses | times | median, ms | worst, ms |\n| --- | --- | --- | --- |");
    let text = programs::predicates(CLAUSES);
    timed("from the server's start to the first findings", 5, |_| drop(Buffer::open(&text)));
    let mut buffer = Buffer::open(&text);
    // The base clause of a predicate in the middle of the call tree.
    let predicate = CLAUSES / 8;
    let line = 2 * predicate + 1;
    let mut edits = |name, arguments: &dyn Fn(usize) -> String, is_faulty: &dyn Fn(usize) -> bool| {
        timed(name, TIMED_EDITS, |round| {
            let findings = buffer.set_line(line, &format!("p{predicate}({}).", arguments(round)));
            assert_eq!(!findings.is_empty(), is_faulty(round), "{findings:?}");
        });
    };
    let is_even = |round: usize| round.is_multiple_of(2);
    edits("an edit that changes no type", &|round| format!("[], {round}"), &|_| false);
    let of_type = |round| if is_even(round) { format!("[], f({round})") } else { "[], 0".to_owned() };
    edits("an edit that makes or mends a fault of type", &of_type, &is_even);
    let of_syntax = |round| if is_even(round) { "[], 0 0" } else { "[], 0" }.to_owned();
    edits("an edit that makes or mends a syntax error", &of_syntax, &is_even);
    timed("an edit, and then a hover", 20, |round| {
        buffer.set_line(line, &format!("p{predicate}([], {round})."));
        let place = json!({"textDocument": {"uri": buffer.uri}, "position": {"line": line, "character": 0}});
        assert!(buffer.editor.result("textDocument/hover", place).is_object());
    });
}

#[cfg(target_os = "linux")]
fn memory(clauses: usize, edits: usize) {
    const NEW_NAMES: usize = 20;
    const SAMPLES_PER_FIFTH: usize = 20;
    let megabytes = |id: u32| {
        let status = std::fs::read_to_string(format!("/proc/{id}/status")).ok()?;
        Some(status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse::<f64>().ok()? * 1024.0 / 1e6)
    };
    let mut buffer = Buffer::open(&programs::predicates(clauses));
    let (mut peaks, mut workers) = ([0.0_f64; 5], std::collections::BTreeSet::new());
    for edit in 0..edits {
        let names: Vec<_> = (0..NEW_NAMES).map(|name| format!("name_{edit}_{name}")).collect();
        buffer.set_line(clauses + 1, &format!("fact{edit}({}).", names.join(", ")));
        if edit.is_multiple_of(edits / peaks.len() / SAMPLES_PER_FIFTH) {
            let now = buffer.editor.workers();
            let total = now.iter().copied().chain([buffer.editor.server.id()]).filter_map(megabytes).sum();
            let peak = &mut peaks[edit * 5 / edits];
            *peak = peak.max(total);
            workers.extend(now);
        }
    }
    let peaks = peaks.map(|peak| format!("{peak:.0}")).join(", ");
    println!("| {clauses} | {edits} | {} | {peaks} | {} |", edits * (NEW_NAMES + 1), workers.len());
}

fn main() {
    latency();
    #[cfg(target_os = "linux")]
    {
        println!("\n| clauses | edits | new names | most MB in each fifth of the edits | workers |");
        println!("| --- | --- | --- | --- | --- |");
        memory(200, 10_000);
        memory(CLAUSES, 2000);
    }
}
