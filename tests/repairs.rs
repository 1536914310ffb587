//! Repairs, from a faulty text to the bytes on disk.

#[path = "support/cures.rs"]
mod cures;
#[path = "support/mutants.rs"]
mod mutants;
#[path = "repairs/rules.rs"]
mod rules;
#[path = "repairs/search.rs"]
mod search;
#[path = "repairs/signatures.rs"]
mod signatures;
#[path = "repairs/writing.rs"]
mod writing;

use std::path::Path;
use std::sync::LazyLock;

use cures::{Tally, tally_cases, tally_mutants};
use mutants::{PROGRAM, sources};
use telltale::analysis::Finding;
use telltale::repair::{Limits, Repair, Target, repairs};
use telltale::spec::{Library, SpecChoice};
use telltale::syntax::Dialect;

static LIBRARY: LazyLock<Library> = LazyLock::new(|| Library::embedded(Dialect::Swi));

fn repairs_of(text: &str, spec: Option<&str>) -> Vec<Repair> {
    let (root, sources) = (Path::new(PROGRAM), sources(text, spec));
    repairs(root, &LIBRARY, &sources, &SpecChoice::default(), Target::All, Limits::default()).unwrap()
}

fn findings_of(text: &str, spec: Option<&str>) -> Option<Vec<Finding>> {
    cures::findings(Path::new(PROGRAM), &LIBRARY, &sources(text, spec))
}

#[track_caller]
fn assert_most_are_cured(faults: usize, tally: Tally) {
    let Tally { cured_by_first: first, cured_by_three: three, misses, .. } = tally;
    let report = format!("{first} and {three} of {faults}\n{}", misses.join("\n"));
    println!("{report}");
    assert!(first * 100 >= faults * 55 && three * 100 >= faults * 70, "{report}");
}

#[test]
#[ignore = "needs swipl"]
fn most_cases_are_cured_with_their_specs() {
    let tally = tally_cases(true);
    assert_most_are_cured(tally.faults, tally);
}

#[test]
#[ignore = "needs swipl"]
fn most_cases_are_cured_without_specs() {
    let tally = tally_cases(false);
    assert_most_are_cured(tally.faults, tally);
}

#[test]
#[ignore = "needs swipl"]
fn most_noticed_mutants_are_cured_with_their_specs() {
    let tally = tally_mutants(true, 1, 8);
    assert_most_are_cured(tally.noticed, tally);
}

#[test]
#[ignore = "needs swipl"]
fn most_noticed_mutants_are_cured_without_specs() {
    let tally = tally_mutants(false, 1, 8);
    assert_most_are_cured(tally.noticed, tally);
}
