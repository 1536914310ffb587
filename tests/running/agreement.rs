//! A test passes or fails in telltale just when it does under plunit's own `run_tests/0`.

use std::path::Path;
use std::process::{Command, Stdio};

use rayon::prelude::*;
use walkdir::WalkDir;

use crate::support::Sandbox;

const INSTALLED: &str = "/usr/lib/swi-prolog/test";
/// These start servers or need a database, which a test of telltale should not.
const LEFT_OUT: [&str; 7] =
    ["socket", "library(http/", "library(ssl", "redis", "odbc", "pengines", "library(bdb"];

/// How many tests pass, and the lines of those that fail.
type Results = (u64, Vec<u64>);

/// `None` if plunit does not come to an end in time.
fn by_plunit(sandbox: &Sandbox, file: &str) -> Option<Results> {
    const GOAL: &str = "ignore(run_tests), aggregate_all(count, plunit:passed(_, _, _, _, _), Passed), \
        findall(Line, plunit:failed(_, _, Line, _), Lines), msort(Lines, Sorted), \
        open('results.json', write, Out), write(Out, [Passed, Sorted]), close(Out)";
    let mut swipl = Command::new("timeout");
    swipl
        .args(["-s", "KILL", "15", "swipl", "-q", "-g", GOAL, "-t", "halt", file])
        .current_dir(sandbox.path(""));
    swipl.env_clear().envs(crate::environment()).env("HOME", sandbox.path(".home"));
    swipl.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap();
    serde_json::from_slice(&std::fs::read(sandbox.path("results.json")).ok()?).ok()
}

fn by_telltale(sandbox: &Sandbox, file: &str) -> Result<Results, String> {
    let run = sandbox
        .run_with_swipl(&format!("debug {file} --tests {file} --dialect swi --time-limit 60 --format json"));
    let result: serde_json::Value = serde_json::from_str(&run.stdout).map_err(|_| run.stderr)?;
    let failures = result["tests"]["failures"].as_array().unwrap().iter();
    // plunit reports a setup that goes wrong, and counts its test as neither.
    let counted = failures.filter(|own| !own["reason"].as_str().unwrap().starts_with("its setup"));
    let mut lines: Vec<_> = counted.map(|own| own["line"].as_u64().unwrap()).collect();
    lines.sort_unstable();
    Ok((result["tests"]["passed"].as_u64().unwrap(), lines))
}

#[test]
#[ignore = "needs swipl"]
fn every_kind_of_test_passes_and_fails_as_under_plunit() {
    let sandbox = Sandbox::of(include_str!("modes.plt"), "");
    let theirs = by_plunit(&sandbox, "p.pl").unwrap();
    assert!(theirs.0 >= 20 && theirs.1.len() >= 20, "{theirs:?}");
    assert_eq!(by_telltale(&sandbox, "p.pl"), Ok(theirs));
}

/// Tests write beside themselves, so each run gets a copy of their folder.
fn copy_of_folder(file: &Path) -> Sandbox {
    let folder = file.parent().unwrap();
    let files = WalkDir::new(folder).into_iter().flatten().filter(|entry| entry.file_type().is_file());
    files.fold(Sandbox::new(), |sandbox, entry| {
        let name = entry.path().strip_prefix(folder).unwrap().to_string_lossy();
        sandbox.with(&name, std::fs::read(entry.path()).unwrap())
    })
}

#[test]
#[ignore = "needs swipl and swi-prolog-test"]
fn the_tests_of_swi_prolog_pass_and_fail_as_under_plunit() {
    let is_wanted = |path: &std::path::PathBuf| {
        let text = String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()).into_owned();
        path.extension().is_some_and(|ending| ending == "pl")
            && text.contains("\n:- begin_tests(")
            && !LEFT_OUT.iter().any(|word| text.contains(word))
    };
    let files: Vec<_> =
        WalkDir::new(INSTALLED).into_iter().flatten().map(|own| own.into_path()).filter(is_wanted).collect();
    let compare = |path: &std::path::PathBuf| {
        let name = path.file_name()?.to_str()?;
        let theirs = by_plunit(&copy_of_folder(path), name)?;
        let ours = by_telltale(&copy_of_folder(path), name);
        let difference =
            (ours.as_ref() != Ok(&theirs)).then(|| format!("{}: {theirs:?}, not {ours:?}", path.display()));
        Some((theirs, difference))
    };
    // A few tests depend on threads or the clock, and need not end alike twice under plunit either.
    let until_alike = |path| {
        let is_alike = |outcome: &(Results, Option<String>)| outcome.1.is_none();
        compare(path).filter(is_alike).or_else(|| compare(path).filter(is_alike)).or_else(|| compare(path))
    };
    let compared: Vec<_> = files.par_iter().with_max_len(1).filter_map(until_alike).collect();
    let passed: u64 = compared.iter().map(|(theirs, _)| theirs.0).sum();
    let failed: usize = compared.iter().map(|(theirs, _)| theirs.1.len()).sum();
    println!("{} of {} files compared: {passed} tests pass and {failed} fail", compared.len(), files.len());
    let differences: Vec<_> = compared.iter().filter_map(|(_, difference)| difference.as_ref()).collect();
    assert!(differences.is_empty() && compared.len() >= 100, "{differences:#?}");
}
