//! Going on with a session after its program has changed.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{Session, Setup};
use crate::analysis::{Finding, Severity};
use crate::program::Program;
use crate::spec::{OpenError, Project, Subject, spec_path};

/// What is different from when the session last saw the program.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Changes {
    /// Where the program was, if it is now elsewhere.
    pub moved_from: Option<PathBuf>,
    pub is_edited: bool,
    /// Predicates with an answer whose clauses are different.
    pub edited_predicates: Vec<String>,
    /// Answers that no longer apply, as in `(C) safe/3`. They are kept, and count again if their predicate returns.
    pub set_aside: Vec<String>,
    /// The predicates in which a clause was incorrect, and now none is.
    pub cured: Vec<String>,
}

impl Changes {
    /// A sentence for each; none if nothing changed.
    pub fn sentences(&self) -> Vec<String> {
        let listed = |names: &[String], sentence: fn(String) -> String| {
            (!names.is_empty()).then(|| sentence(names.join(", ")))
        };
        let edited = listed(&self.edited_predicates, |names| {
            format!("The program changed, in {names}. Your answers are kept.")
        });
        let sentences = [
            listed(&self.cured, |names| format!("The finding in {names} is gone.")),
            self.moved_from.as_ref().map(|path| format!("The program has moved from {}.", path.display())),
            edited
                .or_else(|| self.is_edited.then(|| "The program changed. Your answers are kept.".to_owned())),
            listed(&self.set_aside, |names| format!("These answers no longer apply: {names}.")),
        ];
        sentences.into_iter().flatten().collect()
    }
}

/// The size and time of each file that the session was read from, or would be if it were there.
#[derive(Debug, Clone, Default)]
pub(super) struct Stamps(Vec<(PathBuf, Stamp)>);

type Stamp = Option<(u64, SystemTime)>;

fn stamp(path: &Path) -> Stamp {
    std::fs::metadata(path).ok().and_then(|metadata| Some((metadata.len(), metadata.modified().ok()?)))
}

impl Stamps {
    pub fn of(setup: &Setup, program: &Program) -> Self {
        let files = program
            .files
            .iter()
            .flat_map(|file| [file.path.clone(), spec_path(&file.path)])
            .chain(setup.choice.file.clone());
        Self(files.filter(|_| setup.texts.is_empty()).map(|path| (path.clone(), stamp(&path))).collect())
    }

    pub fn renew(&mut self, changed: &Path) {
        self.0.iter_mut().filter(|(path, _)| path == changed).for_each(|(path, old)| *old = stamp(path));
    }
}

/// Of the words alone, so that line ends and indentation do not count.
pub(super) fn digest<'t>(texts: impl Iterator<Item = &'t str>) -> String {
    let mut hasher = crc32fast::Hasher::new();
    texts.flat_map(str::split_ascii_whitespace).for_each(|word| hasher.update(word.as_bytes()));
    format!("{:08x}", hasher.finalize())
}

pub(super) fn program_digest(program: &Program) -> String {
    digest(program.files.iter().map(|file| file.text.as_str()))
}

impl Session {
    pub fn has_changed_on_disk(&self) -> bool {
        self.stamps.0.iter().any(|(path, old)| stamp(path) != *old)
    }

    pub(super) fn digest_of(&self, subject: Subject) -> String {
        let clauses = match subject {
            Subject::Defined(id) => self.program[id].clauses.as_slice(),
            Subject::Undefined(_) => &[],
        };
        digest(
            clauses
                .iter()
                .map(|id| &self.program[*id])
                .map(|clause| self.program[clause.file].text.slice(clause.written.span)),
        )
    }

    /// Puts `text` in place of a file that is only in memory, as in a lesson, and reloads.
    pub fn replace_text(&mut self, path: &Path, text: String) -> Result<Changes, OpenError> {
        self.setup.texts.insert(path.to_owned(), text);
        self.reload()
    }

    /// Reads the files again and keeps the answers. After an error the session is as it was.
    pub fn reload(&mut self) -> Result<Changes, OpenError> {
        self.stamps = Stamps::of(&self.setup, &self.program);
        let project = Project::open(
            &self.setup.program,
            &self.spec.layers.library,
            &self.setup.sources(),
            &self.setup.choice,
        )?;
        let (old_digest, was_faulty) =
            (std::mem::replace(&mut self.digest, program_digest(&project.program)), self.faulty_predicates());
        self.stamps = Stamps::of(&self.setup, &project.program);
        (self.file_layers, self.analysis) = (project.spec.layers.clone(), None);
        (self.program, self.spec) = (project.program, project.spec);
        self.rebuild();
        // A clause that cannot be read is not cured.
        let is_whole = self.program.is_whole();
        let is_faulty = self.faulty_predicates();
        let cured = was_faulty.into_iter().filter(|name| is_whole && !is_faulty.contains(name)).collect();
        Ok(Changes { cured, ..self.changes_since(&old_digest) })
    }

    fn faulty_predicates(&self) -> Vec<String> {
        let incorrect = self.findings().iter().filter(|finding| finding.severity != Severity::Unproved);
        let mut names: Vec<String> =
            incorrect.filter_map(|finding: &Finding| finding.clause.predicate.clone()).collect();
        names.dedup();
        names
    }

    /// Also brings the answers' digests up to date, so that a change is told once.
    pub(super) fn changes_since(&mut self, old_digest: &str) -> Changes {
        let mut changes = Changes { is_edited: self.digest != old_digest, ..Changes::default() };
        for index in 0..self.notebook.answers.len() {
            let answer = self.notebook.answers[index].clone();
            let question = self.question(&answer.key).filter(|question| self.typed.contains_key(question));
            let digest = question.map(|question| self.digest_of(question.subject));
            let is_gone = question.is_none_or(|own| {
                matches!(own.subject, Subject::Undefined(_)) && digest.as_ref() != Some(&answer.digest)
            });
            if is_gone {
                changes.set_aside.push(format!("({}) {}", answer.key.port.tag(), answer.key.predicate));
            } else if let Some(digest) = digest.filter(|digest| *digest != answer.digest) {
                changes.edited_predicates.extend(
                    (!changes.edited_predicates.contains(&answer.key.predicate))
                        .then(|| answer.key.predicate.clone()),
                );
                std::sync::Arc::make_mut(&mut self.notebook.answers[index]).digest = digest;
            }
        }
        changes
    }
}
