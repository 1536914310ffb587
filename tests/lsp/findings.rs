//! Diagnostics and quick fixes.

use serde_json::{Value, json};

use crate::editor::Editor;
use crate::support::{Sandbox, in_repository};
use crate::{Desk, LEN, LEN_SPEC, range};

const NONE: [&str; 0] = [];

#[test]
fn they_are_those_of_check_in_every_case() {
    let sandbox = Sandbox::new();
    let (mut editor, mut compared) = (Editor::start(sandbox.command(["lsp"])), 0);
    editor.initialize(None, json!({"general": {"positionEncodings": ["utf-32"]}}));
    for entry in walkdir::WalkDir::new(in_repository("tests/cases")).into_iter().flatten() {
        let path = entry.path().to_str().unwrap();
        if !path.ends_with(".pl") || path.ends_with(".spec.pl") {
            continue;
        }
        let report = sandbox.run(&format!("check --format json '{path}'")).json();
        let of_check = ["findings", "hints"].iter().flat_map(|it| report[it].as_array().unwrap()).map(|it| {
            let at = |line: &str, column: &str| {
                json!({"line": it[line].as_u64().unwrap() - 1, "character": it[column].as_u64().unwrap() - 1})
            };
            let severity = ["error", "warning", "unproved", "hint"].iter().position(|own| it["severity"] == *own);
            let range = json!({"start": at("line", "column"), "end": at("end_line", "end_column")});
            json!([it["code"], severity.unwrap() + 1, range, it["message"]])
        });
        let uri = format!("file://{path}");
        let shown = editor.open(&uri, &std::fs::read_to_string(path).unwrap());
        let of_server = shown.iter().map(|it| {
            json!([it["code"], it["severity"], it["range"], it["message"].as_str().unwrap().lines().next()])
        });
        assert_eq!(Value::from_iter(of_server), Value::from_iter(of_check), "{path}");
        compared += shown.len();
        editor.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    }
    assert!(compared >= 10, "{compared}");
}

#[test]
fn they_follow_unsaved_text_in_the_program_and_in_its_spec() {
    let mut desk = Desk::new(Sandbox::of(LEN, LEN_SPEC));
    let message = desk.open("p.pl")[0]["message"].as_str().unwrap().to_owned();
    assert!(message.contains("\nexpected: int (from p.spec.pl:1:1)\nfound: zero"), "{message}");
    desk.open("p.spec.pl");
    desk.retype("p.spec.pl", &LEN_SPEC.replace("int", "atom"));
    assert_eq!(desk.shown(), NONE);
    desk.retype("p.pl", &(LEN.replace("zero", "0") + "q(Once).\n"));
    assert_eq!(desk.shown(), ["p.pl:2 incorrect-success", "p.pl:3 singleton"]);
    desk.editor.notify("textDocument/didClose", json!({"textDocument": {"uri": desk.uri("p.spec.pl")}}));
    assert_eq!(desk.shown(), ["p.pl:3 singleton"]);
    desk.editor.notify("textDocument/didClose", json!({"textDocument": {"uri": desk.uri("p.pl")}}));
    assert_eq!(desk.shown(), NONE);
}

#[test]
fn a_fault_in_a_spec_is_marked_there_and_explained_in_the_program() {
    let mut desk =
        Desk::new(Sandbox::of(LEN, "len(lsit(any), any) => _.\n").with("lone.spec.pl", "p(int) => .\n"));
    let message = desk.open("p.pl")[0]["message"].as_str().unwrap().to_owned();
    assert!(
        message.starts_with("the program is not checked: p.spec.pl:1:5: there is no type lsit/1"),
        "{message}"
    );
    assert_eq!(desk.open("p.spec.pl")[0]["range"], range([0, 4, 13]));
    assert_eq!(desk.ask("definition", "p.pl", "len(T")[0]["range"], range([0, 0, 3]));
    let note = &desk.retype("p.spec.pl", "\nlne(any, any) => _.\n")[0];
    assert_eq!([&note["severity"], &note["range"]], [&json!(3), &range([1, 0, 19])]);
    assert_eq!(desk.open("lone.spec.pl")[0]["severity"], 1);
}

#[test]
fn a_file_is_checked_within_the_program_that_loads_it() {
    let sandbox = Sandbox::new()
        .with("main.pl", ":- ensure_loaded(lib/util).\nrate(2).\nmain(Y) :- scaled(1, Y).\n")
        .with("lib/util.pl", "scaled(X, Y) :- rate(R), Y is X * R.\n")
        .with("other.pl", "broken(.\n");
    let mut desk = Desk::new(sandbox);
    desk.open("lib/util.pl");
    assert_eq!(desk.shown(), NONE);
    desk.retype("lib/util.pl", "scale(X, Y) :- rate(R), Y is X * R.\n");
    assert_eq!(desk.shown(), ["main.pl:3 unknown-predicate"]);
    desk.open("main.pl");
    desk.retype("main.pl", "rate(2).\n");
    assert_eq!(desk.shown(), ["lib/util.pl:1 unknown-predicate"]);
    desk.retype("main.pl", ":- ensure_loaded(lib/util).\nrate(2).\n");
    assert_eq!(desk.shown(), NONE);
}

#[test]
fn changes_on_the_disk_and_files_that_were_never_saved_count() {
    let watching = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut desk = Desk::able(Sandbox::of(":- ensure_loaded(q).\np :- q.\n", ""), watching);
    desk.open("p.pl");
    assert_eq!(desk.editor.notices[0]["method"], "client/registerCapability");
    assert_eq!(desk.shown(), ["p.pl:1 missing-file"]);
    std::fs::write(desk.sandbox.path("q.pl"), "q :- r.\n").unwrap();
    std::fs::write(desk.sandbox.path("p.plt"), "t(Once).\n").unwrap();
    desk.editor.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    assert_eq!(desk.shown(), ["p.plt:1 singleton", "q.pl:1 unknown-predicate"]);
    std::fs::remove_file(desk.sandbox.path("q.pl")).unwrap();
    desk.editor.open(&desk.uri("q.pl"), "q.\n");
    assert_eq!(desk.shown(), ["p.plt:1 singleton"]);
}

#[test]
fn a_neighbour_that_gains_a_predicate_is_named() {
    let mut desk = Desk::new(Sandbox::of("p :- helper.\n", "").with("q.pl", "q.\n"));
    desk.open("p.pl");
    desk.open("q.pl");
    desk.retype("q.pl", "q.\nhelper.\n");
    assert_eq!(desk.shown(), ["p.pl:1 unknown-predicate"]);
    let message = desk.editor.diagnostics[&desk.uri("p.pl")][0]["message"].to_string();
    assert!(message.contains("but q.pl defines it"), "{message}");
}

#[test]
fn the_settings_and_the_dialect_apply() {
    let sandbox = Sandbox::of("p(X) :- fd_domain(X, 1, 9).\n", "").with("data.pl", "no Prolog.\n");
    let mut desk = Desk::new(sandbox.with("telltale.ron", "(exclude: [\"data.pl\"])"));
    for name in ["p.pl", "data.pl", "telltale.ron"] {
        desk.open(name);
    }
    assert_eq!(desk.shown(), NONE);
    desk.retype("telltale.ron", "(dialect: swi)");
    assert_eq!(desk.shown(), ["data.pl:1 syntax", "p.pl:1 unknown-predicate"]);
    desk.retype("telltale.ron", "(\ndialekt: swi)");
    assert_eq!(desk.shown(), ["data.pl:1 -", "p.pl:1 -", "telltale.ron:2 -"]);

    let mut editor = Editor::start(desk.sandbox.command(["lsp", "--stdio", "--dialect", "swi"]));
    editor.initialize(None, json!({}));
    assert_eq!(editor.open("untitled:1", &desk.sandbox.read("p.pl"))[0]["code"], "unknown-predicate");
}

#[test]
fn a_folder_past_the_limit_is_not_surveyed() {
    let mut desk = Desk::new(Sandbox::of(LEN, LEN_SPEC));
    std::fs::File::create(desk.sandbox.path("huge.pl")).unwrap().set_len(33 << 20).unwrap();
    desk.open("p.pl");
    assert_eq!(desk.shown(), ["p.pl:2 incorrect-success"]);
    assert!(desk.editor.notices[0]["params"]["message"].to_string().contains("more than 32 MiB of Prolog"));
}

#[test]
fn columns_follow_the_encoding_in_both_directions() {
    // The mark, `é` and the emoji take these many units.
    for (encoding, mark, both) in [("utf-8", 3, 6), ("utf-16", 1, 3), ("utf-32", 1, 2)] {
        let sandbox = Sandbox::new();
        let mut editor = Editor::start(sandbox.command(["lsp"]));
        let offer = json!({"general": {"positionEncodings": ["utf-7", encoding]}});
        assert_eq!(editor.initialize(None, offer)["positionEncoding"], encoding);
        let shown = editor.open("untitled:1", "\u{feff}p('é😀') :- aa.\r\nq.\rr('é😀') :- bb.\r\n");
        let (first, third) = (range([0, mark + both + 9, mark + both + 11]), range([2, both + 9, both + 11]));
        assert_eq!([&shown[0]["range"], &shown[1]["range"]], [&first, &third]);
        let past_the_end = range([1, 99, 99]);
        let changes = json!([{"range": first, "text": "q"}, {"range": past_the_end, "text": "\r\nbb."}]);
        assert_eq!(editor.change("untitled:1", changes), [Value::Null; 0]);
        let position = json!({"line": 0, "character": mark + both + 9});
        let params = json!({"textDocument": {"uri": "untitled:1"}, "position": position});
        assert_eq!(editor.result("textDocument/definition", params)[0]["range"], range([1, 0, 1]));
    }
}

#[test]
#[cfg(unix)]
fn a_document_keeps_the_uri_that_the_editor_gave_it() {
    let sandbox = Sandbox::new().with("é #[1]/p.pl", "").with("é #[1]/p.spec.pl", "p(lsit) => _.");
    std::os::unix::fs::symlink(sandbox.path("é #[1]"), sandbox.path("link")).unwrap();
    let mut desk = Desk::new(sandbox);
    for name in ["%c3%a9%20%23[1]/p.pl", "é %23%5B1%5D/./p.pl", "link/p.pl"] {
        desk.editor.open(&desk.uri(name), "p(1).\n");
        let mut expected = ["%C3%A9%20%23%5B1%5D/p.spec.pl:1 -".to_owned(), format!("{name}:1 -")];
        expected.sort();
        assert_eq!(desk.shown(), expected);
        desk.editor.notify("textDocument/didClose", json!({"textDocument": {"uri": desk.uri(name)}}));
    }
}

#[test]
fn a_quick_fix_cures_its_finding_and_writes_no_file() {
    let saved = "ok.\r\ndouble(Y) :- Y is X * 2, X = 1.\r\nhalf(X, Result) :- Reslt is X / 2.\r\n";
    let mut desk = Desk::new(Sandbox::of(saved, ""));
    desk.open("p.pl");
    assert_eq!(desk.ask("codeAction", "p.pl", "ok"), json!([]));
    for (needle, left) in [("Reslt", vec!["p.pl:2 unbound-argument"]), ("Y is", vec![])] {
        let best = desk.ask("codeAction", "p.pl", needle)[0].clone();
        assert_eq!([&best["kind"], &best["isPreferred"]], [&json!("quickfix"), &json!(true)]);
        let edit = &best["edit"]["changes"][desk.uri("p.pl")][0];
        desk.editor.change(&desk.uri("p.pl"), json!([{"range": edit["range"], "text": edit["newText"]}]));
        assert_eq!(desk.shown(), left, "{best}");
    }
    assert_eq!(desk.sandbox.read("p.pl"), saved);
}
