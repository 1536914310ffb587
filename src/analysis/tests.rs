//! Each program marks the lines on which it expects a finding: `%~ warning incorrect-call`.
//! A finding that is not marked fails the test as surely as a mark that finds none.

mod arithmetic;
mod escapes;
mod findings;
mod inference;
mod instantiation;
mod slips;
mod tables;
mod thesis;

use std::path::Path;

use super::check::Checked;
use super::*;
use crate::program::Overlay;
use crate::spec::{Contracts, Library, Project, SpecChoice, export_lines};
use crate::syntax::Dialect;

fn project(program: &str, spec: &str) -> Project {
    let sources = Overlay::empty().with("p.pl", program).with("p.spec.pl", spec);
    Project::open(Path::new("p.pl"), &Library::embedded(Dialect::Swi), &sources, &SpecChoice::default())
        .unwrap()
}

fn checked(program: &str, spec: &str) -> Checked {
    let Project { program, spec } = project(program, spec);
    check(Context::new(&program, &spec), Strictness::Lenient, &Progress::default())
}

#[track_caller]
fn expect(program: &str, spec: &str) -> Vec<Finding> {
    let marks = program
        .lines()
        .zip(1..)
        .filter_map(|(line, number)| Some((number, line.split_once("%~ ")?.1.to_owned())));
    let findings = checked(program, spec).findings;
    let mark = |finding: &Finding| {
        (finding.location.position().line, format!("{} {}", finding.severity.name(), finding.code.name()))
    };
    let messages: Vec<&String> = findings.iter().map(|finding| &finding.message).collect();
    assert_eq!(
        findings.iter().map(mark).collect::<Vec<_>>(),
        marks.collect::<Vec<_>>(),
        "{messages:#?}\n{program}"
    );
    findings
}

#[track_caller]
fn verifies(program: &str, spec: &str) {
    expect(program, spec);
    assert_eq!(checked(program, spec).unproved, [], "{program}");
}

/// The `=>` lines, the typedefs that they need, and the notes.
fn inferred(program: &str, spec: &str) -> Vec<String> {
    let Project { program, spec } = project(program, spec);
    let signatures = infer_signatures(
        Context { program: &program, spec: &spec, contracts: &Contracts::default() },
        &Progress::default(),
    );
    let text = export_lines(&program, &spec, &[], &signatures.in_order());
    text.lines().filter(|line| !line.is_empty()).map(str::to_owned).chain(signatures.notes).collect()
}
