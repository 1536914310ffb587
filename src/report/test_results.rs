//! Which plunit tests fail, as text and as JSON.

use serde::Serialize;

use super::text::{counted, one_line};
use crate::run::{Case, TestRun, relative};

/// More failing tests than this are only counted in the text.
const MAX_LISTED: usize = 10;

#[derive(Serialize)]
pub struct TestResults {
    pub(super) passed: usize,
    pub failed: usize,
    skipped: usize,
    /// The smallest first.
    failures: Vec<Failure>,
}

#[derive(Serialize)]
struct Failure {
    name: String,
    file: String,
    line: usize,
    reason: String,
    /// Whether its query is the one that was diagnosed.
    diagnosed: bool,
}

impl TestResults {
    pub fn of(tests: &TestRun, diagnosed: Option<&Case>) -> Self {
        let failure = |case: &Case| Failure {
            name: case.title.clone(),
            file: relative(&case.path).to_string_lossy().into_owned(),
            line: case.line,
            reason: case.failure().map(|own| own.text.clone()).unwrap_or_default(),
            diagnosed: diagnosed.is_some_and(|own| own.is_same(case)),
        };
        Self {
            passed: tests.suite.passed(),
            failed: tests.failing().len(),
            skipped: tests.suite.skipped(),
            failures: tests.failing().map(failure).collect(),
        }
    }

    /// As in "2 of 9 tests fail".
    pub fn summary(&self) -> String {
        let all = counted(self.passed + self.failed, "test");
        let result = match (self.failed, self.passed) {
            (0, 0) => "No test was run".to_owned(),
            (0, 1) => "The test passes".to_owned(),
            (0, _) => format!("All {all} pass"),
            (1, _) => format!("1 of {all} fails"),
            (failed, _) => format!("{failed} of {all} fail"),
        };
        if self.skipped == 0 { result } else { format!("{result} ({} skipped)", self.skipped) }
    }

    pub(super) fn text(&self) -> String {
        let line = |Failure { name, file, line, reason, .. }: &Failure| {
            format!("  {}\n", one_line(&format!("{file}:{line}: {name}: {reason}")))
        };
        let mut text = self.summary() + if self.failed == 0 { ".\n" } else { ":\n" };
        text.extend(self.failures.iter().take(MAX_LISTED).map(line));
        text.extend((self.failed > MAX_LISTED).then(|| format!("  and {} more\n", self.failed - MAX_LISTED)));
        text.extend((self.failed > 0).then_some('\n'));
        let diagnosed = self.failures.iter().find(|own| own.diagnosed);
        text.extend(diagnosed.map(|own| format!("The query of {} is:\n", one_line(&own.name))));
        text
    }
}
