//! Ranked repairs, as diffs and as JSON.

use std::borrow::Cow;

use serde::Serialize;

use super::{Painter, counted, one_line};
use crate::repair::{Repair, TestedRepair};

/// The best first.
pub struct RepairList<'a> {
    pub repairs: &'a [Repair],
    /// One for each repair, if they were tried by running.
    pub tested: &'a [TestedRepair],
    /// The index of the repair that was written to its file.
    pub written: Option<usize>,
}

#[derive(Serialize)]
struct Json<'a> {
    repairs: Vec<JsonRepair<'a>>,
}

#[derive(Serialize)]
struct JsonRepair<'a> {
    file: Cow<'a, str>,
    line: usize,
    rule: &'a str,
    description: &'a str,
    diff: String,
    source: &'a str,
    written: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    tests: Option<JsonTests>,
}

#[derive(Serialize)]
struct JsonTests {
    passed: usize,
    failed: usize,
}

impl RepairList<'_> {
    /// If a repair was written, only that one is shown.
    pub fn text(&self, painter: &Painter) -> String {
        let text = |(index, repair): (usize, &Repair)| {
            format!("{}. {}{}\n", index + 1, self.heading(index), painter.diff(&repair.diff()))
        };
        self.shown().map(text).collect()
    }

    pub fn short(&self) -> String {
        self.shown().map(|(index, _)| self.heading(index)).collect()
    }

    fn shown(&self) -> impl Iterator<Item = (usize, &Repair)> {
        self.repairs.iter().enumerate().filter(|(index, _)| self.written.is_none_or(|own| own == *index))
    }

    pub fn json(&self) -> impl Serialize {
        let repairs = self.repairs.iter().enumerate().map(|(index, repair)| JsonRepair {
            file: repair.path.to_string_lossy(),
            line: repair.line,
            rule: repair.rule,
            description: &repair.description,
            diff: repair.diff(),
            source: &repair.after,
            written: self.written == Some(index),
            tests: self.tested.get(index).map(|own| JsonTests { passed: own.passed, failed: own.failed }),
        });
        Json { repairs: repairs.collect() }
    }

    fn heading(&self, index: usize) -> String {
        let Repair { path, line, description, rule, .. } = &self.repairs[index];
        let result = self.tested.get(index).map(|own| format!(", {}", passes(own))).unwrap_or_default();
        one_line(&format!("{}:{line}: {description} [{rule}]{result}", path.display())) + "\n"
    }
}

/// As in "passes 7 of 9 tests".
pub fn passes(TestedRepair { passed, failed, .. }: &TestedRepair) -> String {
    match (passed, failed) {
        (1, 0) => "passes the test".to_owned(),
        (_, 0) => format!("passes all {passed} tests"),
        _ => format!("passes {passed} of {}", counted(passed + failed, "test")),
    }
}
