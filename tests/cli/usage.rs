//! The command line itself.

use crate::support::Sandbox;
use crate::{LEN, LEN_SPEC};

const COMMANDS: [&str; 13] = [
    "check",
    "infer",
    "diagnose",
    "fix",
    "learn",
    "resume",
    "sessions",
    "replay",
    "export",
    "prove",
    "lsp",
    "completions",
    "man",
];

#[test]
fn every_command_has_help_with_an_example() {
    let sandbox = Sandbox::new();
    let (help, page) = (sandbox.run("--help").exits(0).stdout, sandbox.run("man").exits(0).stdout);
    let completions = sandbox.run("completions bash").exits(0).stdout;
    for command in COMMANDS {
        sandbox.run(&format!("{command} --help")).exits(0).prints("Example");
        assert!(help.contains(&format!("\n  {command} ")), "{command}");
        assert!(page.contains(&format!(".SS \"telltale {command}\"")), "{command}");
        assert!(completions.contains(command), "{command}");
    }
}

#[test]
fn wrong_usage_exits_with_2() {
    for line in
        ["check", "check p.pl --format xml", "check p.pl --frobnicate", "prove p.pl", "infer p.pl p.pl"]
    {
        assert_eq!(Sandbox::of("p.\n", "").run(line).exits(2).complains("--help").stdout, "");
    }
}

#[test]
fn options_stand_anywhere() {
    let sandbox = Sandbox::new().with("check", LEN).with("s", LEN_SPEC);
    let expected = sandbox.run("check check --spec s --format json").exits(1);
    for line in ["--spec s --format json check check", "--format=json check --spec s check"] {
        assert_eq!(sandbox.run(line), expected);
    }
}

#[test]
fn with_no_terminal_the_screen_points_to_other_commands() {
    let session = r#"Session(version: 1, program: "p.pl", answers: [])"#;
    let sandbox = Sandbox::of(LEN, "").with("s.ron", session).with("check", LEN).with("fix.pl", LEN);
    let files = ["p.pl", "p.pl --dialect gnu", "--session new.ron p.pl", "check", "fix.pl", "s.ron"];
    for line in files.into_iter().chain(["", "resume s.ron", "learn 1"]) {
        sandbox.run(line).exits(2).complains("needs a terminal").complains("telltale check");
    }
    assert!(!sandbox.path("new.ron").exists());
}

#[test]
fn with_no_terminal_the_lessons_are_listed() {
    let sandbox = Sandbox::new();
    sandbox.run("learn").exits(0).prints("\n6. ");
    assert_eq!(sandbox.run("learn --format json").json()["lessons"][6]["number"], 7);
}

#[test]
fn slips_on_the_command_line_are_explained() {
    let sandbox = Sandbox::of(LEN, "len(").with("src/q.pl", "q.");
    for (line, hint) in [
        ("chekc p.pl", "did you mean `check`?"),
        ("sesions", "did you mean `sessions`?"),
        ("p.pl man", "the command comes first"),
        ("src", "telltale check src"),
        ("absent.pl", "cannot read absent.pl"),
        ("p.pl", "1 | len("),
        ("resume s.ron --spec p.spec.pl", "keeps its own --spec"),
    ] {
        sandbox.run(line).exits(2).complains(hint);
    }
}
