//! A lesson as its file gives it: finding, reading and checking one.

use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use serde::Deserialize;

use super::meaning::{Meaning, read_goal};
use super::recordings::{self, RecordError, Recordings};
use super::task::{Order, Task, TaskError};
use super::text::{COLUMNS, MAX_LINES, paragraph, paragraphs, wrapped_height};
use crate::program::{Disk, Program, ReadError, Sources, write_atomically};
use crate::session::{Session, Setup};
use crate::spec::{Library, OpenError, spec_path};
use crate::syntax::Dialect;

static EMBEDDED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/lessons");

/// The two groups of lessons, in the order in which a newcomer should take them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Course {
    Runs,
    Types,
}

impl Course {
    pub fn title(self) -> &'static str {
        match self {
            Self::Runs => "Start here: from a query that goes wrong to the faulty clause",
            Self::Types => "Further: finding faults by types, with no run",
        }
    }

    /// Scripts depend on these.
    pub fn name(self) -> &'static str {
        match self {
            Self::Runs => "runs",
            Self::Types => "types",
        }
    }
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    /// The name of its file, without the number in front and the extension.
    #[serde(skip)]
    pub name: String,
    #[serde(deserialize_with = "paragraph")]
    pub title: String,
    #[serde(default)]
    dialect: Dialect,
    program: String,
    #[serde(default)]
    spec: String,
    #[serde(default)]
    order: Order,
    #[serde(default)]
    pub(super) meaning: Meaning,
    pub(super) steps: Vec<LessonStep>,
    /// Only [`Lesson::find`] reads them.
    #[serde(skip)]
    pub(super) recordings: Recordings,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(rename = "Step", deny_unknown_fields)]
pub(super) struct LessonStep {
    #[serde(deserialize_with = "paragraph")]
    pub text: String,
    #[serde(default)]
    pub task: Task,
    #[serde(default, deserialize_with = "paragraphs")]
    pub hints: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum LessonError {
    #[error("there is no lesson `{wanted}`: give a lesson file, or one of {known}")]
    Unknown { wanted: String, known: String },
    #[error(transparent)]
    Unreadable(#[from] ReadError),
    #[error("{}:{cause}", .path.display())]
    Malformed { path: PathBuf, cause: Box<ron::error::SpannedError> },
    #[error("{}: a lesson needs at least one step", .path.display())]
    NoSteps { path: PathBuf },
    #[error("{}: step {step}: a text takes {lines} lines of {COLUMNS} columns, and {MAX_LINES} fit", .path.display())]
    TooLong { path: PathBuf, step: usize, lines: usize },
    #[error("{}: in its program or spec: {cause}", .path.display())]
    Unopenable { path: PathBuf, cause: Box<OpenError> },
    #[error("{}: step {step}: {cause}", .path.display())]
    Unplayable { path: PathBuf, step: usize, cause: TaskError },
    #[error("{}: in its meaning: `{goal}` is no call of a predicate of the program, and no query of a step", .path.display())]
    BadFact { path: PathBuf, goal: String },
    #[error("{}: no step has a Run task, so there is nothing to record", .path.display())]
    NoRuns { path: PathBuf },
    #[error("{}: step {step}: {cause}", .path.display())]
    Unrecordable { path: PathBuf, step: usize, cause: RecordError },
    #[error("cannot write {}: {cause}", .path.display())]
    Unwritable { path: PathBuf, cause: std::io::Error },
}

impl Lesson {
    /// The lessons in the binary. The first has the number 1.
    pub fn all() -> Vec<Self> {
        embedded_files().into_iter().filter_map(|(path, text)| Self::parse(path, text).ok()).collect()
    }

    /// The same with their numbers, in the order in which to take them.
    pub fn listed() -> Vec<(usize, Self)> {
        let mut listed: Vec<_> = (1..).zip(Self::all()).collect();
        listed.sort_by_key(|(_, lesson)| lesson.course());
        listed
    }

    pub fn course(&self) -> Course {
        if self.queries().next().is_some() { Course::Runs } else { Course::Types }
    }

    /// By its number, its name or the path of its file. A file is played through once, to check it.
    /// That runs no program.
    pub fn find(wanted: &str) -> Result<Self, LessonError> {
        let mut all = Self::all();
        let is_wanted = |index: &usize| wanted.parse() == Ok(index + 1) || all[*index].name == wanted;
        if let Some(index) = (0..all.len()).find(is_wanted) {
            let path = recordings::path_beside(embedded_files()[index].0);
            let text = EMBEDDED.get_file(&path).and_then(|file| file.contents_utf8());
            let recordings = text.map(|text| from_ron(&path, text)).transpose()?.unwrap_or_default();
            return Ok(Self { recordings, ..all.swap_remove(index) });
        }
        let path = Path::new(wanted);
        if !path.exists() && path.extension().is_none() {
            let known = all.iter().zip(1..).map(|(lesson, number)| format!("{number} ({})", lesson.name));
            let known = known.collect::<Vec<_>>().join(", ");
            return Err(LessonError::Unknown { wanted: wanted.to_owned(), known });
        }
        let (mut lesson, beside) =
            (Self::parse(path, &Disk.read(path)?.text)?, recordings::path_beside(path));
        if lesson.course() == Course::Runs && beside.exists() {
            lesson.recordings = from_ron(&beside, &Disk.read(&beside)?.text)?;
        }
        lesson.check_playable(path)?;
        Ok(lesson)
    }

    /// Runs the queries of a lesson file in swipl, and writes their recordings beside it.
    /// Returns that file and the number of runs in it, if the lesson can then be played.
    pub fn record(path: &Path) -> Result<(PathBuf, usize), LessonError> {
        let mut lesson = Self::parse(path, &Disk.read(path)?.text)?;
        if lesson.course() != Course::Runs {
            return Err(LessonError::NoRuns { path: path.to_owned() });
        }
        lesson.recordings = lesson.fresh_recordings(path)?;
        let beside = recordings::path_beside(path);
        let text = lesson.recordings.text().map_err(std::io::Error::other);
        text.and_then(|text| write_atomically(&beside, text.as_bytes()))
            .map_err(|cause| LessonError::Unwritable { path: beside.clone(), cause })?;
        lesson.check_playable(path)?;
        Ok((beside, lesson.recordings.len()))
    }

    pub(super) fn fresh_recordings(&self, path: &Path) -> Result<Recordings, LessonError> {
        let mut recordings = Recordings::default();
        for (index, query) in self.queries() {
            recordings.record(&self.program_before(index), self.dialect, query).map_err(|cause| {
                LessonError::Unrecordable { path: path.to_owned(), step: index + 1, cause }
            })?;
        }
        Ok(recordings)
    }

    /// Each with the index of its step.
    pub(super) fn queries(&self) -> impl Iterator<Item = (usize, &str)> {
        self.steps.iter().enumerate().filter_map(|(index, step)| match &step.task {
            Task::Run(query) => Some((index, query.as_str())),
            _ => None,
        })
    }

    fn parse(path: &Path, text: &str) -> Result<Self, LessonError> {
        let mut lesson: Self = from_ron(path, text)?;
        if lesson.steps.is_empty() {
            return Err(LessonError::NoSteps { path: path.to_owned() });
        }
        for (own, step) in lesson.steps.iter().zip(1..) {
            let mut heights = own.hints.iter().chain([&own.text]).map(|text| wrapped_height(text));
            if let Some(lines) = heights.find(|lines| *lines > MAX_LINES) {
                return Err(LessonError::TooLong { path: path.to_owned(), step, lines });
            }
        }
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = stem.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '-');
        lesson.name = if name.is_empty() { "lesson" } else { name }.to_owned();
        lesson.program = lesson.program.trim_start_matches('\n').to_owned();
        lesson.spec = lesson.spec.trim_start_matches('\n').to_owned();
        Ok(lesson)
    }

    /// Does every task, so that a mistake in the file is reported before the lesson starts.
    fn check_playable(&self, path: &Path) -> Result<(), LessonError> {
        let mut session = Session::start(self.setup(), &Library::embedded(self.dialect))
            .map_err(|cause| LessonError::Unopenable { path: path.to_owned(), cause: Box::new(cause) })?;
        let unplayable =
            |index: usize, cause| LessonError::Unplayable { path: path.to_owned(), step: index + 1, cause };
        for (index, step) in self.steps.iter().enumerate() {
            step.task.check_stands_alone(&session).map_err(|cause| unplayable(index, cause))?;
        }
        let mut goals = self.meaning.0.iter().map(|fact| fact.parts().0);
        if let Some(goal) = goals.find(|goal| !self.can_be_called(session.program(), goal)) {
            return Err(LessonError::BadFact { path: path.to_owned(), goal: goal.to_owned() });
        }
        (0..self.steps.len())
            .try_for_each(|index| self.perform(index, &mut session).map_err(|cause| unplayable(index, cause)))
    }

    /// A misspelt fact would match nothing, and its call would count as right.
    fn can_be_called(&self, program: &Program, goal: &str) -> bool {
        let functor_of = |text: &str| read_goal(program, text)?.functor();
        functor_of(goal).is_some_and(|functor| {
            program.predicates.iter().any(|own| own.functor == functor)
                || self.queries().any(|(_, query)| functor_of(query) == Some(functor))
        })
    }

    /// Does what the student is to do in the step at `index`.
    pub(super) fn perform(&self, index: usize, session: &mut Session) -> Result<(), TaskError> {
        self.steps[index].task.perform(session, self, index)
    }

    /// The order of the questions about a run, once the steps before the one at `index` are done.
    pub(super) fn order_before(&self, index: usize) -> Order {
        let chosen = |step: &LessonStep| if let Task::Order(order) = step.task { Some(order) } else { None };
        self.steps[..index].iter().rev().find_map(chosen).unwrap_or(self.order)
    }

    /// A session on the lesson's program that touches no file.
    pub fn setup(&self) -> Setup {
        let program = PathBuf::from(format!("{}.pl", self.name));
        let texts = [(spec_path(&program), self.spec.clone()), (program.clone(), self.program.clone())];
        Setup { program, dialect: self.dialect, texts: texts.into(), ..Setup::default() }
    }

    /// The program after the replacements of all the steps before the one at `index`.
    pub(super) fn program_before(&self, index: usize) -> String {
        self.steps[..index].iter().fold(self.program.clone(), |text, step| match &step.task {
            Task::Replace(old, new) => text.replacen(old, new, 1),
            _ => text,
        })
    }
}

/// In the order of the numbers that their names start with. A test checks that every one of them can be read.
fn embedded_files() -> Vec<(&'static Path, &'static str)> {
    let lessons =
        EMBEDDED.files().filter(|file| !file.path().to_string_lossy().ends_with(recordings::EXTENSION));
    let mut files: Vec<_> = lessons.filter_map(|file| Some((file.path(), file.contents_utf8()?))).collect();
    files.sort_by_key(|(path, _)| {
        path.to_str().and_then(|name| name.split_once('-')?.0.parse::<usize>().ok())
    });
    files
}

fn from_ron<T: serde::de::DeserializeOwned>(path: &Path, text: &str) -> Result<T, LessonError> {
    ron::from_str(&text.replace("\r\n", "\n"))
        .map_err(|cause| LessonError::Malformed { path: path.to_owned(), cause: Box::new(cause) })
}
