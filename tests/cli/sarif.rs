//! `check --format sarif`.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Run, Sandbox, in_repository};
use crate::{LEN, LEN_SPEC};

/// A warning, an error, a hint, and a file whose spec cannot be read.
fn project() -> Sandbox {
    Sandbox::of(LEN, LEN_SPEC)
        .with("a b/é#.pl", "p(Y) :- atom('😀'), Y is {a} + 1.\r\nq(Once).\r\n")
        .with("bad.pl", "b.\n")
        .with("bad.spec.pl", "b(lsit) => b(any).\n")
}

fn only_run(run: &Run) -> Value {
    let log: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(log["version"], "2.1.0");
    log["runs"][0].clone()
}

#[test]
fn it_has_the_findings_and_hints_of_the_json() {
    let sandbox = project();
    let run = only_run(&sandbox.run("check --format sarif p.pl 'a b'").exits(1));
    let plain = sandbox.run("check --format json p.pl 'a b'").json();
    let expected: Vec<_> =
        ["findings", "hints"].iter().flat_map(|it| plain[it].as_array().unwrap()).collect();
    let results = run["results"].as_array().unwrap();
    assert_eq!(Vec::from_iter(results.iter().map(|it| &it["level"])), ["warning", "error", "note"]);
    for (result, finding) in results.iter().zip(expected) {
        let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
        assert_eq!([&result["ruleId"], &rule["id"]], [&finding["code"]; 2]);
        let region = json!({"startLine": finding["line"], "startColumn": finding["column"],
            "endLine": finding["end_line"], "endColumn": finding["end_column"]});
        assert_eq!(result["locations"][0]["physicalLocation"]["region"], region);
    }
    assert_eq!(
        results[1]["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
        "a%20b/%C3%A9%23.pl"
    );
    assert!(results[1]["message"]["text"].as_str().unwrap().contains("{{a}}"), "{}", results[1]);
}

#[test]
fn a_file_that_could_not_be_checked_fails_the_invocation() {
    let invocation = &only_run(&project().run("check --format sarif .").exits(2))["invocations"][0];
    assert_eq!(invocation["executionSuccessful"], false);
    let said = invocation["toolExecutionNotifications"][0]["message"]["text"].as_str().unwrap();
    assert!(said.contains("bad.spec.pl:1:3: there is no type lsit"), "{said}");
}

#[test]
fn other_commands_refuse_it() {
    project().run("infer p.pl --format sarif").exits(2).complains("only `telltale check` prints SARIF");
}

/// Where cargo has unpacked the copy that the crate serde-sarif ships.
fn schema() -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--locked", "--format-version=1"]).current_dir(in_repository(""));
    let metadata: Value = serde_json::from_str(&Run::of(&mut cargo).exits(0).stdout).unwrap();
    let package = metadata["packages"].as_array().unwrap().iter().find(|it| it["name"] == "serde-sarif");
    Path::new(package.unwrap()["manifest_path"].as_str().unwrap()).with_file_name("src/schema.json")
}

#[test]
#[ignore = "needs Debian's python3-jsonschema, and fetches the crate that ships the schema"]
fn it_is_valid_against_the_schema() {
    let (sandbox, schema) = (project().with("clean.pl", "p.\n"), schema());
    let validate = |log: &str| {
        std::fs::write(sandbox.path("log.sarif"), log).unwrap();
        let mut python = Command::new("/usr/bin/python3");
        Run::of(python.args(["-m", "jsonschema", "--instance"]).arg(sandbox.path("log.sarif")).arg(&schema))
    };
    let cases = format!("--strict '{}'", in_repository("tests/cases").display());
    for paths in [".", "clean.pl", "missing.pl", &cases] {
        validate(&sandbox.run(&format!("check --format sarif {paths}")).stdout).exits(0);
    }
    validate(&sandbox.run("check --format sarif .").stdout.replace("\"warning\"", "\"worry\"")).exits(1);
}
