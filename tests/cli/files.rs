//! Files as people save them, and files that are out to do harm.

use std::process::Stdio;

use crate::support::{Run, Sandbox};
use crate::{LEN_SPEC, TOO_EARLY};

const PROGRAM: &str = "% café\nlen([], 'zéro').\n";

fn as_saved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let units = || std::iter::once(0xFEFF).chain(text.encode_utf16());
    vec![
        ("BOM", format!("\u{FEFF}{text}").into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last line end", text.trim_end().into()),
        ("UTF-16LE", units().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", units().flat_map(u16::to_be_bytes).collect()),
        ("Latin-1", text.chars().map(|letter| letter as u8).collect()),
    ]
}

#[test]
fn programs_and_specs_read_the_same_however_they_were_saved() {
    let spec = format!("% durée\n{LEN_SPEC}");
    let findings = |sandbox: Sandbox| sandbox.run("check p.pl --format json").exits(1).findings();
    let plain = findings(Sandbox::of(PROGRAM, &spec));
    for (name, text) in [("p.pl", PROGRAM), ("p.spec.pl", &spec)] {
        for (form, bytes) in as_saved(text) {
            let sandbox = Sandbox::of(PROGRAM, &spec).with(name, bytes);
            sandbox.run("check p.pl").prints("2 | len([], 'zéro').\n");
            assert_eq!(findings(sandbox), plain, "{name} in {form}");
        }
    }
}

#[test]
#[cfg(unix)]
fn no_control_character_is_printed() {
    let nasty = "\x1b[2J\x07\u{9b}1m\x7f";
    let (name, spec) = (format!("a{nasty}.pl"), format!("b{nasty}.spec.pl"));
    let sandbox = Sandbox::new()
        .with(&name, format!(":- include('{nasty}').\np(X) :- X is '{nasty}' + 1. % {nasty}\nq({nasty}).\n"))
        .with(&spec, format!("p('{nasty}') => _. % {nasty}\n"));
    let lines: [&[&str]; 9] = [
        &["check", &name],
        &["check", "."],
        &["check", nasty],
        &["check", &name, "--spec", &spec],
        &["check", &name, "--dialect", nasty],
        &["infer", &name],
        &["fix", &name],
        &["prove", &name, "--predicate", nasty],
        &["diagnose", &name, "--predicate", nasty, "--answers", &spec],
    ];
    for line in lines {
        for format in ["text", "short", "json"] {
            let run = Run::of(sandbox.command(line).args(["--format", format]));
            let printed = run.stdout + &run.stderr;
            assert!(!printed.contains(|own: char| own.is_control() && own != '\n'), "{line:?}: {printed:?}");
            assert!(!printed.is_empty() && !printed.contains("has a bug"), "{line:?}: {printed}");
        }
    }
}

#[test]
fn an_include_cycle_is_a_finding() {
    let sandbox = Sandbox::of(":- include(q).\n", "").with("q.pl", ":- include(p).\n");
    for line in ["check p.pl", "check ."] {
        sandbox.run(line).exits(1).prints("missing-file");
    }
}

#[test]
#[cfg(unix)]
fn loops_of_links_end() {
    let sandbox = Sandbox::of(TOO_EARLY, "");
    std::os::unix::fs::symlink(".", sandbox.path("again")).unwrap();
    std::os::unix::fs::symlink("self.pl", sandbox.path("self.pl")).unwrap();
    assert_eq!(sandbox.run("check . --format json").exits(1).findings().len(), 1);
    sandbox.run("check self.pl").exits(2).complains("cannot read self.pl");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::of(TOO_EARLY, "");
    for (line, status) in [("check p.pl", 1), ("check p.pl --format json", 1), ("man", 0), ("--help", 0)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(sandbox.command(line.split(' ')).stdout(writer).stderr(Stdio::piped()));
        assert_eq!(run.exits(status).stderr, "");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_report_that_cannot_be_written_is_a_failure() {
    let (sandbox, full) = (Sandbox::of("p.\n", ""), std::fs::File::create("/dev/full").unwrap());
    Run::of(sandbox.command(["check", "p.pl"]).stdout(full)).exits(2).complains("cannot write");
}

#[test]
fn limits_are_refusals_that_name_the_limit() {
    let deep = format!("p({}x{}).\n", "f(".repeat(20_000), ")".repeat(20_000));
    Sandbox::of(&deep, "").run("check p.pl").exits(2).complains("p.pl:1:").complains("limit");
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("huge.pl")).unwrap().set_len(300 << 20).unwrap();
    sandbox.run("check huge.pl").exits(2).complains("limit of 256 MiB");
}

#[test]
fn a_finding_in_a_huge_line_is_short() {
    let numbers: Vec<String> = (0..20_000).map(|number| number.to_string()).collect();
    let run =
        Sandbox::of(&format!("p(X) :- X is [{}] + foo.\n", numbers.join(",")), "").run("check p.pl").exits(1);
    assert!(run.stdout.len() < 3000, "{}", run.stdout);
}
