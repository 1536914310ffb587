//! The command line itself.

use crate::support::Sandbox;
use crate::{LEN, LEN_SPEC};

const COMMANDS: [&str; 10] =
    ["check", "infer", "diagnose", "fix", "sessions", "replay", "export", "prove", "completions", "man"];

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
