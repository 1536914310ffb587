//! The faulty programs of `tests/cases`, and their cures.

use std::fs;
use std::path::PathBuf;

use serde_json::Value;

use crate::support::{Sandbox, in_repository};

pub struct Case {
    pub name: String,
    pub facts: Value,
    /// With `buggy.pl`, `fixed.pl` and `intended.spec.pl`.
    pub sandbox: Sandbox,
}

impl Case {
    pub fn all() -> Vec<Self> {
        let entries = fs::read_dir(in_repository("tests/cases")).unwrap();
        let mut folders: Vec<_> =
            entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()).collect();
        folders.sort();
        assert!(folders.len() >= 20);
        folders.into_iter().map(Self::read).collect()
    }

    fn read(folder: PathBuf) -> Self {
        let read = |name: &str| fs::read(folder.join(name)).unwrap();
        let files = ["buggy.pl", "fixed.pl", "intended.spec.pl"];
        Self {
            name: folder.file_name().unwrap().to_string_lossy().into_owned(),
            facts: serde_json::from_slice(&read("case.json")).unwrap(),
            sandbox: files.iter().fold(Sandbox::new(), |sandbox, name| sandbox.with(name, read(name))),
        }
    }

    pub fn is_located_by(&self, findings: &[Value]) -> bool {
        let line = |index: usize| self.facts["lines"][index].as_u64().unwrap();
        findings.iter().any(|finding| (line(0)..=line(1)).contains(&finding["line"].as_u64().unwrap()))
    }

    fn findings(&self, arguments: &str) -> Vec<Value> {
        self.sandbox.run(&format!("check --format json {arguments}")).findings()
    }
}

#[track_caller]
pub fn assert_of_every_case(holds: impl Fn(&Case) -> bool) {
    let failing: Vec<_> = Case::all().into_iter().filter(|case| !holds(case)).map(|case| case.name).collect();
    assert!(failing.is_empty(), "{failing:?}");
}

#[test]
fn the_spec_locates_each_fault() {
    assert_of_every_case(|case| {
        case.facts["needs"] == "beyond"
            || case.is_located_by(&case.findings("buggy.pl --spec intended.spec.pl"))
    });
}

#[test]
fn faults_that_need_no_spec_are_located_without_one() {
    assert_of_every_case(|case| {
        case.facts["needs"] != "nothing" || case.is_located_by(&case.findings("buggy.pl"))
    });
}

#[test]
fn no_cure_draws_a_finding() {
    assert_of_every_case(|case| case.findings("fixed.pl").is_empty());
}

#[test]
fn no_cure_draws_a_finding_with_its_spec() {
    assert_of_every_case(|case| case.findings("fixed.pl --spec intended.spec.pl").is_empty());
}

#[test]
fn each_cure_verifies_against_its_inferred_types() {
    assert_of_every_case(|case| {
        ["", "--spec intended.spec.pl"].iter().all(|spec| {
            let inferred = case.sandbox.run(&format!("infer fixed.pl {spec}")).exits(0).stdout;
            fs::write(case.sandbox.path("inferred.spec.pl"), inferred).unwrap();
            case.findings("fixed.pl --spec inferred.spec.pl").is_empty()
        })
    });
}
