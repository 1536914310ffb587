//! How often a repair cures: SWI-Prolog then answers a goal as it does for the program without the fault.
//!
//! `cargo test --test repairs cures -- --ignored --nocapture` prints the figures and the misses.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use telltale::syntax::{Dialect, Syntax};

use crate::mutants::{mutants, samples};
use crate::{findings_of, repairs_of};

const SEED: u64 = 1;
const MUTANTS_PER_PROGRAM: usize = 30;

/// A goal, with the program that answers it rightly.
struct Oracle<'a> {
    goal: &'a str,
    right: &'a str,
    answers: RefCell<HashMap<String, String>>,
}

impl<'a> Oracle<'a> {
    fn new(goal: &'a str, right: &'a str) -> Self {
        let oracle = Self { goal, right, answers: RefCell::default() };
        assert!(oracle.answers_of(right).starts_with("[a("), "{goal} has no answer");
        oracle
    }

    /// The first five, or how the goal went wrong.
    fn answers_of(&self, text: &str) -> String {
        let run = || {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("program.pl");
            fs::write(&path, text).unwrap();
            let query = format!(
                "G = ({}), catch(call_with_inference_limit(findall(a(G), limit(5, G), All), 3000000, _), _, All = error), \
                 copy_term(All, Shown, _), numbervars(Shown, 0, _), print(Shown)",
                self.goal
            );
            let mut swipl = Command::new("swipl");
            swipl.args(["-q", "-f", "none", "--stack-limit=64m", "-g", &query, "-t", "halt"]).arg(path);
            String::from_utf8_lossy(&swipl.stdin(Stdio::null()).output().unwrap().stdout).into_owned()
        };
        self.answers.borrow_mut().entry(text.to_owned()).or_insert_with(run).clone()
    }

    fn accepts(&self, text: &str) -> bool {
        text == self.right || self.answers_of(text) == self.answers_of(self.right)
    }
}

#[derive(Debug, Default)]
struct Tally {
    faults: usize,
    /// The faults that have a finding.
    found: usize,
    cured_by_first: usize,
    cured_by_three: usize,
}

impl Tally {
    fn add(&mut self, name: &str, faulty: &str, spec: Option<&str>, is_cure: impl Fn(&str) -> bool) {
        let Some(findings) = findings_of(faulty, spec) else { return };
        let repairs = repairs_of(faulty, spec);
        let place = repairs.iter().take(3).position(|repair| is_cure(&repair.after));
        self.faults += 1;
        self.found += usize::from(!findings.is_empty());
        self.cured_by_first += usize::from(place == Some(0));
        self.cured_by_three += usize::from(place.is_some());
        if let Some(finding) = findings.first().filter(|_| place != Some(0)) {
            let offered: Vec<_> = repairs
                .iter()
                .take(3)
                .map(|repair| format!("{}: {}", repair.line, repair.description))
                .collect();
            println!(
                "{name}\n    {}: {}\n    cure at {place:?} of {offered:?}",
                finding.location.position().line,
                finding.message
            );
        }
    }

    fn assert_targets(&self, title: &str, whole: usize) {
        println!("{title}: {self:?}");
        assert!(
            self.cured_by_first * 100 >= whole * 55 && self.cured_by_three * 100 >= whole * 70,
            "{self:?}"
        );
    }
}

fn tally_cases(has_spec: bool) -> Tally {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let mut cases: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    cases.sort();
    let mut tally = Tally::default();
    for case in cases.iter().filter(|case| case.is_dir()) {
        let read = |name| fs::read_to_string(case.join(name)).unwrap();
        let labels: serde_json::Value = serde_json::from_str(&read("case.json")).unwrap();
        if labels["needs"] != "beyond" {
            let (fixed, spec) = (read("fixed.pl"), has_spec.then(|| read("intended.spec.pl")));
            let oracle = Oracle::new(labels["goal"].as_str().unwrap(), &fixed);
            let name = case.file_name().unwrap().to_string_lossy();
            tally.add(&name, &read("buggy.pl"), spec.as_deref(), |text| oracle.accepts(text));
        }
    }
    tally
}

/// The first line of `mutant` that is not in `original`.
fn changed_line(original: &str, mutant: &str) -> String {
    let changed = mutant.lines().zip(original.lines()).enumerate().find(|(_, (new, old))| new != old);
    changed.map(|(index, (new, _))| format!("{}: {}", index + 1, new.trim())).unwrap_or_default()
}

fn tally_mutants(has_spec: bool) -> Tally {
    let mut tally = Tally::default();
    for sample in samples() {
        let oracle = Oracle::new(&sample.goal, &sample.text);
        let all = mutants(&sample.text, &Syntax::new(Dialect::Swi), SEED, MUTANTS_PER_PROGRAM);
        for mutant in all.iter().filter(|mutant| !oracle.accepts(&mutant.text)) {
            let name =
                format!("{} {:?} {}", sample.name, mutant.slip, changed_line(&sample.text, &mutant.text));
            tally.add(&name, &mutant.text, has_spec.then_some(&sample.spec), |text| oracle.accepts(text));
        }
    }
    tally
}

#[test]
#[ignore = "needs swipl"]
fn cases_with_their_specs() {
    let tally = tally_cases(true);
    tally.assert_targets("cases, with specs", tally.faults);
}

#[test]
#[ignore = "needs swipl"]
fn cases_without_specs() {
    let tally = tally_cases(false);
    tally.assert_targets("cases, without specs", tally.found);
}

#[test]
#[ignore = "needs swipl"]
fn mutants_with_their_specs() {
    let tally = tally_mutants(true);
    tally.assert_targets("mutants, with specs", tally.faults);
}

#[test]
#[ignore = "needs swipl"]
fn mutants_without_specs() {
    let tally = tally_mutants(false);
    tally.assert_targets("mutants, without specs", tally.found);
}
