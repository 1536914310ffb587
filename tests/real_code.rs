//! Working code, read where Debian installs it, draws no false error and hardly a warning.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// The true findings in the library of SWI-Prolog 9.0.4, which `docs/findings.md` explains.
const REAL_BUGS: [&str; 10] = [
    "ax.pl:124",
    "git.pl:230",
    "make.pl:154",
    "sty_xpce.pl:152",
    "html_style.pl:60",
    "prolog_colour.pl:205",
    "rdf_write.pl:505",
    "chr_runtime.pl:728",
    "sty_xpce.pl:125",
    "doc_html.pl:1359",
];

/// The findings of each severity as `file:line`, and how many lines were checked.
fn check(folders: &[PathBuf], dialect: &str) -> ([Vec<String>; 2], usize) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_telltale"));
    let output =
        command.args(["check", "--format", "json", "--dialect", dialect]).args(folders).output().unwrap();
    assert_ne!(output.status.code(), Some(2), "{}", String::from_utf8_lossy(&output.stderr));
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let all = |field: &str| report[field].as_array().unwrap().iter();
    let place = |finding: &Value| {
        format!(
            "{}:{}",
            Path::new(finding["file"].as_str().unwrap()).file_name().unwrap().display(),
            finding["line"]
        )
    };
    let lines = |file: &Value| {
        std::fs::read(file["path"].as_str().unwrap()).unwrap().iter().filter(|byte| **byte == b'\n').count()
    };
    let places = |severity: &str| {
        all("findings").filter(|finding| finding["severity"] == severity).map(place).collect()
    };
    ([places("error"), places("warning")], all("files").map(lines).sum())
}

#[test]
#[ignore = "needs swipl"]
fn the_library_of_swi_prolog() {
    let home = Command::new("swipl").arg("--home").output().unwrap().stdout;
    let ([mut errors, mut warnings], lines) =
        check(&[Path::new(String::from_utf8_lossy(&home).trim()).join("library")], "swi");
    let missed: Vec<_> =
        REAL_BUGS.iter().filter(|bug| !errors.iter().chain(&warnings).any(|place| place == *bug)).collect();
    assert!(missed.is_empty(), "{missed:?}");
    for places in [&mut errors, &mut warnings] {
        places.retain(|place| !REAL_BUGS.contains(&place.as_str()));
    }
    assert_eq!(errors, [""; 0]);
    // The README says 0.09 false warnings in 1,000 lines.
    let per_thousand = warnings.len() as f64 * 1000.0 / lines as f64;
    assert!(lines > 250_000 && per_thousand < 0.095, "{per_thousand}: {warnings:#?}");
}

#[test]
#[ignore = "needs gprolog-doc"]
fn the_examples_of_gnu_prolog() {
    let folders =
        ["ExamplesPl", "ExamplesFD"].map(|name| Path::new("/usr/share/doc/gprolog-doc/examples").join(name));
    let ([errors, warnings], lines) = check(&folders, "gnu");
    assert_eq!(errors, [""; 0]);
    assert!(lines > 5_000 && warnings.is_empty(), "{warnings:#?}");
}
