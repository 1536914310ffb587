//! Starting and ending, bad messages, and the worker.

use serde_json::{Value, json};

use crate::editor::{Editor, framed};
use crate::support::Sandbox;
use crate::{Desk, LEN, LEN_SPEC};

fn status(editor: &mut Editor) -> Option<i32> {
    editor.server.wait().unwrap().code()
}

#[test]
fn requests_are_served_between_initialize_and_shutdown() {
    let sandbox = Sandbox::new();
    let mut editor = Editor::start(sandbox.command(["lsp"]));
    let search = |editor: &mut Editor| editor.request("workspace/symbol", json!({"query": ""}));
    assert_eq!(search(&mut editor)["error"]["code"], -32002);
    assert_eq!(editor.initialize(None, json!([]))["positionEncoding"], "utf-16");
    assert_eq!(editor.request("initialize", json!({}))["error"]["code"], -32600);
    assert_eq!(search(&mut editor)["result"], json!([]));
    assert_eq!(editor.result("shutdown", Value::Null), Value::Null);
    assert_eq!(search(&mut editor)["error"]["code"], -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(status(&mut editor), Some(0));
}

#[test]
fn without_a_shutdown_the_status_is_1() {
    let mut desk = Desk::new(Sandbox::new());
    desk.editor.notify("exit", Value::Null);
    assert_eq!(status(&mut desk.editor), Some(1));
    let mut desk = Desk::new(Sandbox::new());
    desk.editor.write(b"Content-Length: 99\r\n\r\n{");
    // Waiting closes the server's input.
    assert_eq!(status(&mut desk.editor), Some(1));
    desk.sandbox.run("lsp --spec p.spec.pl").exits(2).complains("takes no --spec");
}

#[test]
fn a_malformed_message_gets_an_error_and_the_next_is_served() {
    let mut desk = Desk::new(Sandbox::of(LEN, LEN_SPEC));
    desk.open("p.pl");
    let nested = "[".repeat(100_000);
    let bodies: [(&[u8], Value, i32); 10] = [
        (b"{\"id\": 1,", Value::Null, -32700),
        (b"", Value::Null, -32700),
        (b"\xff\xfe", Value::Null, -32700),
        (nested.as_bytes(), Value::Null, -32700),
        (b"[]", Value::Null, -32600),
        (br#"{"id": {}, "method": "shutdown"}"#, Value::Null, -32600),
        (br#"{"id": "a", "method": 1}"#, json!("a"), -32600),
        (br#"{"id": 9007199254740991, "method": "what"}"#, json!(9007199254740991_u64), -32601),
        (br#"{"id": 2, "method": "textDocument/hover"}"#, json!(2), -32602),
        (br#"{"id": 3, "method": "workspace/symbol", "params": {"query": 1}}"#, json!(3), -32602),
    ];
    let frames = ["hello\r\n\r\n", "Content-Length: -1\r\n\r\n{}", "Content-Length: 99999999999\r\n\r\n{}"];
    let frames = frames.into_iter().chain(["Content-Type: text\r\n\r\n{}", "content-length:1\n\n{}"]);
    let all = bodies.map(|(body, id, code)| (framed(body), id, code));
    for (bytes, id, code) in all.into_iter().chain(frames.map(|frame| (frame.into(), Value::Null, -32700))) {
        desk.editor.write(&bytes);
        let response = desk.editor.response();
        assert_eq!((response.get("id"), &response["error"]["code"]), (Some(&id), &json!(code)), "{response}");
        assert_eq!(desk.shown(), ["p.pl:2 incorrect-success"]);
    }
    desk.editor.notify("textDocument/didChange", json!({"textDocument": 1}));
    desk.editor.notify("$/unknown", Value::Null);
    assert_eq!(desk.shown(), ["p.pl:2 incorrect-success"]);
    assert_eq!(Vec::from_iter(desk.editor.notices.iter().map(|it| &it["method"])), ["window/logMessage"]);
}

#[test]
fn a_text_that_is_no_unicode_is_still_checked() {
    let mut desk = Desk::new(Sandbox::new());
    let start = br#"{"method": "textDocument/didOpen", "params": {"textDocument":
        {"uri": "untitled:1", "languageId": "", "version": 1, "text": "p('\ud83d\ud83d\ude00\\\\ud83d"#;
    desk.editor.write(&framed(&[start.as_slice(), b"\xe9') :- q.\"}}}"].concat()));
    assert_eq!(desk.shown(), ["untitled:1:1 unknown-predicate"]);
    assert_eq!(desk.editor.diagnostics["untitled:1"][0]["range"], crate::range([0, 20, 21]));
}

#[test]
fn no_directive_is_run() {
    let mut desk = Desk::new(Sandbox::of(":- initialization(go).\ngo :- tell(ran), told, halt(X).\n", ""));
    desk.open("p.pl");
    for method in ["hover", "references", "codeAction"] {
        assert!(!desk.ask(method, "p.pl", "go :-").is_null());
    }
    assert!(!desk.sandbox.path("ran").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn the_server_outlives_its_worker() {
    use rustix::process::{Pid, Signal, kill_process};
    let mut desk = Desk::new(Sandbox::of(LEN, LEN_SPEC));
    desk.open("p.pl");
    // One that has died is noticed at once, and one that does not respond when its work goes stale.
    for signal in [Signal::KILL, Signal::STOP] {
        let worker = desk.editor.workers()[0];
        kill_process(Pid::from_raw(worker as i32).unwrap(), signal).unwrap();
        while desk.editor.workers().contains(&worker) {
            desk.editor.notify("textDocument/didSave", json!({"textDocument": {"uri": desk.uri("p.pl")}}));
            std::thread::sleep(std::time::Duration::from_millis(50));
        }
        assert_eq!(desk.retype("p.pl", LEN)[0]["code"], "incorrect-success");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn new_names_do_not_pile_up_in_one_worker() {
    let mut desk = Desk::new(Sandbox::of(LEN, LEN_SPEC).with("q.pl", "q.\n"));
    desk.open("p.pl");
    desk.open("q.pl");
    let first = desk.editor.workers();
    for edit in 0..30 {
        desk.retype("q.pl", &format!("q(name{edit}{}).\n", "x".repeat(100_000)));
        assert_eq!(desk.shown(), ["p.pl:2 incorrect-success"]);
    }
    assert!(matches!(desk.editor.workers()[..], [now] if now != first[0]));
}
