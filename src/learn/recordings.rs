//! The recorded runs of a lesson. Playing a lesson only reads them; `telltale learn FILE --record` makes them.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::program::Program;
use crate::run::{Run, RunError, Settings, StoredRun, subsumes};
use crate::session::{Session, Setup};
use crate::spec::{Library, OpenError};
use crate::syntax::{Dialect, read_term};

/// The file of `mine.ron` is `mine.runs.ron`.
pub(super) const EXTENSION: &str = "runs.ron";

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct Recordings(Vec<Recorded>);

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename = "Run", deny_unknown_fields)]
struct Recorded {
    query: String,
    /// A checksum of the program's text, with its layout, since events name lines.
    program: String,
    output: String,
    events: String,
}

#[derive(Debug, thiserror::Error)]
pub enum RecordError {
    #[error(transparent)]
    Run(#[from] RunError),
    #[error("`{0}` is too large for a lesson, or does not do the same each time")]
    TooLarge(String),
    #[error(transparent)]
    Unopenable(#[from] Box<OpenError>),
    #[error("cannot write a copy of the program: {0}")]
    Io(#[from] std::io::Error),
}

fn checksum(text: &str) -> String {
    format!("{:08x}", crc32fast::hash(text.as_bytes()))
}

/// Whether two queries differ only in layout and in the names of their variables.
pub(super) fn is_same_query(program: &Program, a: &str, b: &str) -> bool {
    let read = |text| read_term(text, &program.files[0].syntax).ok();
    read(a).zip(read(b)).is_some_and(|(a, b)| subsumes(&a.term, &b.term) && subsumes(&b.term, &a.term))
}

pub(super) fn path_beside(lesson: &Path) -> PathBuf {
    lesson.with_extension(EXTENSION)
}

impl Recordings {
    /// Runs the query in swipl, unless it is recorded for this program already.
    pub fn record(&mut self, text: &str, dialect: Dialect, query: &str) -> Result<(), RecordError> {
        if self.0.iter().any(|own| own.query == query && own.program == checksum(text)) {
            return Ok(());
        }
        let (folder, settings) = (tempfile::tempdir()?, Settings::default());
        let program = folder.path().join("lesson.pl");
        std::fs::write(&program, text)?;
        let setup = Setup { program, dialect, ..Setup::default() };
        let session = Session::start(setup, &Library::embedded(dialect)).map_err(Box::new)?;
        let StoredRun { events, output } =
            StoredRun::record(&settings.runner(session.program()), query, settings.time_limit)?
                .ok_or_else(|| RecordError::TooLarge(query.to_owned()))?;
        // swipl's warnings name the file.
        let [events, output] =
            [events, output].map(|own| own.replace(&format!("{}/", folder.path().display()), ""));
        self.0.push(Recorded { query: query.to_owned(), program: checksum(text), output, events });
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn text(&self) -> Result<String, ron::Error> {
        let layout = ron::ser::PrettyConfig::new().struct_names(true).escape_strings(false).new_line("\n");
        Ok(format!(
            "// Written by `telltale learn FILE --record`.\n{}\n",
            ron::ser::to_string_pretty(self, layout)?
        ))
    }

    fn of_program(&self, program: &Program) -> impl Iterator<Item = &Recorded> {
        let wanted = checksum(program.files[0].text.as_str());
        self.0.iter().filter(move |own| own.program == wanted)
    }

    pub fn replay(&self, program: &Program, query: &str) -> Option<Run> {
        let found = self.of_program(program).find(|own| is_same_query(program, &own.query, query))?;
        StoredRun { events: found.events.clone(), output: found.output.clone() }.replay(query)
    }
}
