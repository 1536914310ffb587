//! The user's answers, in the form in which a repair is checked against them.

use std::path::{Path, PathBuf};

use crate::run::{Instance, Shown};

/// What the user has said about a run.
pub struct Answers {
    /// As a file of plunit tests, which loads the program.
    pub tests: String,
    /// The calls that should not be made.
    pub inadmissible: Vec<Instance>,
    pub query: Shown,
    /// The unit of tests in which the query runs, if it is a test's.
    pub unit: Option<String>,
}

impl Answers {
    /// The name under which their tests are loaded. No such file is made.
    pub(super) fn path(program: &Path) -> PathBuf {
        let path = program.with_file_name("answers in this session.plt");
        std::path::absolute(&path).unwrap_or(path)
    }
}
