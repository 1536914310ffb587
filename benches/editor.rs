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

    /// The server and its worker. Only Linux tells.
    fn processes(&self) -> Vec<u32> {
        #[cfg(target_os = "linux")]
        return [vec![self.editor.server.id()], self.editor.workers()].concat();
        #[cfg(not(target_os = "linux"))]
        Vec::new()
    }

    /// That of workers which have ended is included.
    fn processor_millis(&self) -> f64 {
        const MILLIS_PER_TICK: f64 = 10.0;
        let ticks = |id| -> Option<f64> {
            let stat = std::fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
            stat.rsplit_once(") ")?.1.split(' ').skip(11).take(4).map(|it| it.parse::<f64>().ok()).sum()
        };
        self.processes().into_iter().filter_map(ticks).sum::<f64>() * MILLIS_PER_TICK
    }

    fn megabytes(&self) -> f64 {
        let kibibytes = |id| {
            let status = std::fs::read_to_string(format!("/proc/{id}/status")).ok()?;
            status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse::<f64>().ok()
        };
        self.processes().into_iter().filter_map(kibibytes).sum::<f64>() * 1024.0 / 1e6
    }

    fn time(&mut self, name: &str, action: impl Fn(&mut Self, usize)) {
        let before = self.processor_millis();
        let time = |round| {
            let start = Instant::now();
            action(self, round);
            start.elapsed().as_secs_f64() * 1e3
        };
        let mut times: Vec<f64> = (0..TIMED_EDITS).map(time).collect();
        times.sort_by(f64::total_cmp);
        let processor = (self.processor_millis() - before) / TIMED_EDITS as f64;
        println!(
            "| {name} | {:.0} | {:.0} | {processor:.0} |",
            times[TIMED_EDITS / 2],
            times[TIMED_EDITS - 1]
        );
    }
}

fn latency() {
    println!(
        "| {TIMED_EDITS} times on {CLAUSES} clauses | median, ms | worst, ms | mean processor time, ms |"
    );
    println!("| --- | --- | --- | --- |");
    let (text, start) = (programs::predicates(CLAUSES), Instant::now());
    let mut buffer = Buffer::open(&text);
    let (first, processor) = (start.elapsed().as_millis(), buffer.processor_millis());
    println!("| the server's start, until the first findings (once) | {first} | | {processor:.0} |");
    // The base clause of a predicate in the middle of the call tree.
    let predicate = CLAUSES / 8;
    let line = 2 * predicate + 1;
    let edit = |buffer: &mut Buffer, result: &str, is_faulty: bool| {
        let findings = buffer.set_line(line, &format!("p{predicate}([], {result})."));
        assert_eq!(!findings.is_empty(), is_faulty, "{findings:?}");
    };
    buffer.time("an edit that changes no type", |buffer, round| edit(buffer, &round.to_string(), false));
    for (kind, fault) in [("a fault of type", "f(x)"), ("a syntax error", "0 x")] {
        buffer.time(&format!("an edit that makes or mends {kind}"), |buffer, round| match round % 2 {
            0 => edit(buffer, fault, true),
            _ => edit(buffer, "0", false),
        });
    }
    buffer.time("an edit, and then a hover", |buffer, round| {
        edit(buffer, &round.to_string(), false);
        let place = json!({"textDocument": {"uri": buffer.uri}, "position": {"line": line, "character": 0}});
        assert!(buffer.editor.result("textDocument/hover", place).is_object());
    });
}

fn memory(clauses: usize, edits: usize) {
    const NEW_NAMES: usize = 20;
    const SAMPLES: usize = 100;
    let mut buffer = Buffer::open(&programs::predicates(clauses));
    let (mut peaks, mut workers) = ([0.0_f64; 5], std::collections::BTreeSet::new());
    for edit in 0..edits {
        let names: Vec<_> = (1..NEW_NAMES).map(|name| format!("name_{edit}_{name}")).collect();
        buffer.set_line(clauses + 1, &format!("fact{edit}({}).", names.join(", ")));
        if edit.is_multiple_of(edits / SAMPLES) {
            let peak = &mut peaks[edit * 5 / edits];
            *peak = peak.max(buffer.megabytes());
            workers.extend(buffer.processes().into_iter().skip(1));
        }
    }
    let peaks = peaks.map(|peak| format!("{peak:.0}")).join(", ");
    println!("| {clauses} | {edits} | {} | {peaks} | {} |", edits * NEW_NAMES, workers.len());
}

fn main() {
    latency();
    println!("\n| clauses | edits | new names | most MB in each fifth of the edits | workers |");
    println!("| --- | --- | --- | --- | --- |");
    memory(200, 5000);
    memory(CLAUSES, 2000);
}
