//! Writing a session's answers about calls out as plunit tests.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::Session;
use crate::run::{JudgedCall, RegressionTests};

#[derive(Debug, thiserror::Error)]
pub(crate) enum WriteTestsError {
    #[error("there is no answer about a call to make a test of: run a query, and say what is right or wrong")]
    NoTests,
    #[error("cannot write {}: {source}", .path.display())]
    Io { path: PathBuf, source: io::Error },
    #[error("this program is not in a file")]
    InMemory,
}

impl Session {
    pub(super) fn judged_calls(&self) -> impl Iterator<Item = JudgedCall<'_>> {
        self.call_answers().iter().map(|own| JudgedCall {
            statement: &own.statement,
            judgement: &own.judgement,
            call: &own.call,
            outcome: &own.outcome,
            said: &own.said,
        })
    }

    pub(crate) fn regression_tests(&self) -> Result<RegressionTests<'_>, WriteTestsError> {
        let tests = RegressionTests::new(self.program(), &self.judged_calls().collect::<Vec<_>>());
        Some(tests).filter(|tests| tests.count() > 0).ok_or(WriteTestsError::NoTests)
    }

    /// As in `sort_tests`, and then `sort_tests_2`. It names both the file and its unit.
    pub(crate) fn name_of_tests(&self, number: usize) -> String {
        let stem = self.setup().program.file_stem().unwrap_or_default().to_string_lossy();
        if number == 1 { format!("{stem}_tests") } else { format!("{stem}_tests_{number}") }
    }

    /// Writes them beside the program, under the first name that is free or has just these tests.
    pub(crate) fn write_tests(&self, tests: &RegressionTests) -> Result<PathBuf, WriteTestsError> {
        if !self.setup().texts.is_empty() {
            return Err(WriteTestsError::InMemory);
        }
        let (program, mut number) = (&self.setup().program, 0);
        loop {
            number += 1;
            let name = self.name_of_tests(number);
            let path = program.with_file_name(format!("{name}.plt"));
            let text = tests.text(&name, Path::new(program.file_name().unwrap_or_default()));
            match create(&path, &text) {
                Ok(()) => return Ok(path),
                Err(source) if source.kind() != ErrorKind::AlreadyExists => {
                    return Err(WriteTestsError::Io { path, source });
                }
                Err(_) if path.is_file() && fs::read(&path).is_ok_and(|old| old == text.as_bytes()) => {
                    return Ok(path);
                }
                Err(_) => {}
            }
        }
    }
}

/// Refuses a file that exists, and leaves none behind that is half written.
fn create(path: &Path, text: &str) -> io::Result<()> {
    File::create_new(path)?.write_all(text.as_bytes()).inspect_err(|_| drop(fs::remove_file(path)))
}
