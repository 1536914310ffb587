//! `telltale export` of a session with a query.

use super::*;

/// Running its query leaves a file behind.
const PROGRAM: &str = "p(X) :- open(ran, write, Out), close(Out), q(X).\nq(1).\n";
const SESSION: &str = r#"Session(version: 2, program: "p.pl", answers: [], query: Some("p(X)"), calls: [
    Call(shown: ("p(X)", "X = 1", "wrong"), goal: "[p(_)]", answers: ["[p(1)]"], end: Exhausted, judgement: Wrong(answer: 0)),
])"#;

fn export(sandbox: &Sandbox, options: &[&str]) -> Run {
    let mut command = sandbox.command([&["export", "s.ron"], options].concat());
    Run::of(command.env("PATH", std::env::var_os("PATH").unwrap_or_default()))
}

#[test]
fn nothing_is_run_unless_that_is_asked_for() {
    let sandbox = Sandbox::of(PROGRAM, "").with("s.ron", SESSION);
    export(&sandbox, &[]).exits(0).prints("?- p(X).");
    export(&sandbox, &["--as", "tests"])
        .exits(0)
        .prints(":- ensure_loaded('p.pl').")
        .prints("test(p_1, fail)");
    export(&sandbox, &["--as", "svg"]).exits(2).complains("add --run");
    assert!(!sandbox.path("ran").exists());
}

#[test]
#[ignore = "needs swipl"]
fn with_a_run_the_call_tree_is_drawn_and_the_session_is_left_as_it_is() {
    let sandbox = Sandbox::of(PROGRAM, "").with("s.ron", SESSION);
    export(&sandbox, &["--run", "--as", "tree"]).exits(0).prints("✗ wrong\n└─ q(X)  →  X = 1");
    export(&sandbox, &["--run", "--as", "svg"]).exits(0).prints(">q(X)</text>");
    export(&sandbox, &["--run"]).exits(0).prints("## The call tree");
    assert_eq!(sandbox.read("s.ron"), SESSION);
}
