//! The language server, through the binary.

#[path = "support/editor.rs"]
mod editor;
#[expect(dead_code, reason = "the tests of the commands use the rest")]
mod support;

#[path = "lsp/findings.rs"]
mod findings;
#[path = "lsp/names.rs"]
mod names;
#[path = "lsp/neovim.rs"]
mod neovim;
#[path = "lsp/protocol.rs"]
mod protocol;

use editor::Editor;
use serde_json::{Value, json};
use support::Sandbox;

/// A program with one fault, in its second line, that only its spec shows.
const LEN: &str = "len([_|T], N) :- len(T, M), N = M.\nlen([], zero).\n";
const LEN_SPEC: &str = "len(list(any), any) => len(list(any), int).\n";

/// An editor whose workspace is a sandbox. Files are named as in the sandbox.
struct Desk {
    editor: Editor,
    sandbox: Sandbox,
}

impl Desk {
    fn new(sandbox: Sandbox) -> Self {
        Self::able(sandbox, json!({}))
    }

    fn able(sandbox: Sandbox, capabilities: Value) -> Self {
        let mut desk = Self { editor: Editor::start(sandbox.command(["lsp"])), sandbox };
        desk.editor.initialize(Some(&desk.uri("")), capabilities);
        desk
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}", self.sandbox.path(name).display())
    }

    fn open(&mut self, name: &str) -> Vec<Value> {
        self.editor.open(&self.uri(name), &self.sandbox.read(name))
    }

    fn retype(&mut self, name: &str, text: &str) -> Vec<Value> {
        self.editor.change(&self.uri(name), json!([{"text": text}]))
    }

    /// Each diagnostic that the editor shows, as `file:line code`.
    fn shown(&mut self) -> Vec<String> {
        // Diagnostics are published before any answer.
        self.editor.result("textDocument/documentSymbol", json!({"textDocument": {"uri": "untitled:none"}}));
        let files = self.editor.diagnostics.iter();
        let all = files.flat_map(|(uri, diagnostics)| diagnostics.iter().map(move |it| (uri, it)));
        let line = |(uri, it): (&String, &Value)| {
            let line = it["range"]["start"]["line"].as_u64().unwrap() + 1;
            format!("{}:{line} {}", uri.replace(&self.uri(""), ""), it["code"].as_str().unwrap_or("-"))
        };
        all.map(line).collect()
    }

    /// Asks about the place where `needle` first stands in the saved file, which is ASCII.
    fn ask(&mut self, method: &str, name: &str, needle: &str) -> Value {
        let text = self.sandbox.read(name);
        let found = text.lines().enumerate().find_map(|(line, text)| Some((line, text.find(needle)?)));
        let (line, character) = found.unwrap();
        let at = json!({"line": line, "character": character});
        let params = json!({"textDocument": {"uri": self.uri(name)}, "position": at, "range": {"start": at, "end": at},
            "context": {"includeDeclaration": true, "diagnostics": []}});
        self.editor.result(&format!("textDocument/{method}"), params)
    }
}

fn range([line, start, end]: [usize; 3]) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}
