//! What depends on the order of events, which a test through the binary cannot choose.

use serde_json::{Value, json};

use super::messages::Incoming;
use super::server::Server;
use super::tasks::{Outcome, Query};

const URI: &str = "untitled:1";

fn send(server: &mut Server, message: Value) {
    server.receive(Incoming::of(Ok(message.to_string().into_bytes())));
}

fn checked() -> Outcome {
    Outcome::Checked { diagnostics: Default::default(), warnings: Vec::new() }
}

/// With one document open and checked.
fn server() -> Server {
    let mut server = Server::default();
    send(&mut server, json!({"id": 0, "method": "initialize", "params": {}}));
    let document = json!({"uri": URI, "languageId": "prolog", "version": 0, "text": "p."});
    send(&mut server, json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}));
    assert!(server.advance().is_some());
    server.finish(checked());
    server.take_output();
    server
}

fn edit(server: &mut Server, version: i32) {
    let changes = json!([{"text": format!("p({version}).")}]);
    let params = json!({"textDocument": {"uri": URI, "version": version}, "contentChanges": changes});
    send(server, json!({"method": "textDocument/didChange", "params": params}));
}

fn ask(server: &mut Server, id: i32, method: &str) {
    let at = json!({"line": 0, "character": 0});
    let params = json!({"textDocument": {"uri": URI}, "position": at, "range": {"start": at, "end": at}});
    send(server, json!({"id": id, "method": format!("textDocument/{method}"), "params": params}));
}

fn errors(server: &mut Server) -> Value {
    server.take_output().iter().map(|reply| json!([reply["id"], reply["error"]["code"]])).collect()
}

#[test]
fn edits_cancel_a_check_and_only_the_last_is_published() {
    let mut server = server();
    edit(&mut server, 1);
    assert!(server.advance().is_some() && !server.has_stale_work());
    edit(&mut server, 2);
    edit(&mut server, 3);
    assert!(server.advance().is_none() && server.has_stale_work());
    server.finish(checked());
    assert_eq!(server.advance().unwrap().open[0].text.as_deref(), Some("p(3)."));
    server.finish(checked());
    assert_eq!(Vec::from_iter(server.take_output().iter().map(|it| &it["params"]["version"])), [3]);
    assert!(server.advance().is_none());
}

#[test]
fn a_request_is_answered_for_the_text_that_it_was_asked_about() {
    let mut server = server();
    edit(&mut server, 1);
    ask(&mut server, 7, "hover");
    edit(&mut server, 2);
    assert_eq!(server.advance().unwrap().open[0].text.as_deref(), Some("p(1)."));
    server.finish(checked());
    let task = server.advance().unwrap();
    assert!(matches!(task.query, Some(Query::Hover(_))) && task.open[0].text.is_none());
    assert!(server.advance().is_none() && !server.has_stale_work());
}

#[test]
fn a_cancelled_request_gets_one_reply_whether_it_runs_or_waits() {
    let mut server = server();
    ask(&mut server, 1, "hover");
    ask(&mut server, 2, "hover");
    assert!(server.advance().is_some());
    for id in [2, 1, 1, 99] {
        send(&mut server, json!({"method": "$/cancelRequest", "params": {"id": id}}));
    }
    assert!(server.has_stale_work());
    server.finish(Outcome::Answered(Value::Null));
    assert!(server.advance().is_none());
    assert_eq!(errors(&mut server), json!([[2, -32800], [1, -32800]]));
}

#[test]
fn an_edit_ends_the_search_for_repairs() {
    let mut server = server();
    ask(&mut server, 1, "codeAction");
    assert!(server.advance().is_some());
    edit(&mut server, 1);
    assert!(server.advance().is_none() && server.has_stale_work());
    assert_eq!(errors(&mut server), json!([[1, -32801]]));
}

#[test]
fn a_task_that_ends_its_worker_is_not_tried_again() {
    let mut server = server();
    edit(&mut server, 1);
    ask(&mut server, 1, "hover");
    assert!(server.advance().unwrap().query.is_none());
    server.lose_worker("it panicked");
    assert_eq!(server.take_output()[1]["params"]["message"], "it panicked");
    assert_eq!(server.advance().unwrap().open[0].text.as_deref(), Some("p(1)."));
    server.lose_worker("it panicked");
    assert_eq!(errors(&mut server), json!([[1, -32603]]));
    assert!(server.advance().is_none());
}
