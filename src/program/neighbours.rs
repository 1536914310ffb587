//! The files near a program that it does not load, and which may hold what it lacks.

use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use memchr::memmem;
use rustc_hash::{FxHashMap, FxHashSet};

use super::file_spec::{FoundFile, folder_of};
use super::scan::is_word_letter;
use super::selection::is_source;
use super::sources::tidy;
use super::{FileId, Outline, Program, Sources};
use crate::syntax::{Dialect, Syntax};

/// So that one unknown name in a huge folder does not have all of it read.
const MAX_NEIGHBOURS: usize = 500;
/// Searching the files for this many words costs about as much as reading them, which is done only once.
const MAX_SEARCHES: usize = 100;

/// Reads each file once, for any number of programs and threads.
pub(crate) struct Neighbours<'a> {
    pub sources: &'a dyn Sources,
    /// The files that are being checked. Outside a file's own folder, only these are looked at.
    checked: Vec<PathBuf>,
    folders: Memory<PathBuf, Vec<FoundFile>>,
    outlines: Outlines,
    /// How many words have been searched for.
    searches: AtomicUsize,
}

/// What the files that were read define, by their identity. Its clones share it.
#[derive(Clone, Default)]
pub(crate) struct Outlines(Arc<Memory<(PathBuf, Dialect), Outline>>);

impl Outlines {
    pub fn forget(&self, identity: &Path) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).retain(|(own, _), _| own != identity);
    }
}

pub(crate) struct Neighbour {
    pub path: PathBuf,
    pub outline: Arc<Outline>,
}

impl<'a> Neighbours<'a> {
    pub fn new(sources: &'a dyn Sources, checked: impl IntoIterator<Item = &'a Path>) -> Self {
        Self {
            sources,
            checked: checked.into_iter().map(tidy).collect(),
            folders: Mutex::default(),
            outlines: Outlines::default(),
            searches: AtomicUsize::new(0),
        }
    }

    /// Outlines that outlast this check are worth making, so no text is searched.
    pub fn with_outlines(self, outlines: Outlines) -> Self {
        Self { outlines, searches: AtomicUsize::new(MAX_SEARCHES), ..self }
    }

    /// The nearest first. A file that has none of `words` in its text may be left out.
    pub fn of(&self, program: &Program, file: FileId, words: &[&str]) -> Vec<Neighbour> {
        let searches = self.searches.fetch_add(words.len(), Relaxed) + words.len();
        // Other names may be written with escapes.
        let can_search = searches <= MAX_SEARCHES
            && words.iter().all(|word| word.chars().all(|it| is_word_letter(it) || it == '('));
        let has_word = |found: &&FoundFile| {
            let is_in = |text: &str| {
                // Each MiB of a large file counts as one more search.
                self.searches.fetch_add(text.len() >> 20, Relaxed);
                words.iter().any(|word| memmem::find(text.as_bytes(), word.as_bytes()).is_some())
            };
            !can_search || self.sources.read(&found.path).is_ok_and(|decoded| is_in(&decoded.text))
        };
        let folder = tidy(folder_of(&program[file].path));
        let nearby = remembered(&self.folders, folder.clone(), || self.files_near(&folder));
        let mut seen: FxHashSet<_> =
            program.files.iter().filter_map(|it| self.sources.identity(&it.path)).collect();
        let own: FxHashSet<_> = (program.clauses.iter().filter(|clause| clause.file == file))
            .filter_map(|clause| Some(program[clause.predicate?].functor))
            .collect();
        // A file that defines most of the same predicates is another version of this one, and no part of it.
        let is_version = |other: &Outline| 2 * own.intersection(&other.predicates).count() > own.len();
        (nearby.iter().filter(|found| seen.insert(found.identity.clone())).filter(has_word))
            .map(|found| Neighbour {
                outline: self.outline(found, program.dialect),
                path: found.path.clone(),
            })
            .filter(|neighbour| !is_version(&neighbour.outline))
            .collect()
    }

    /// Those in the folder, then those in the folder above it, then those in a folder beside or below it.
    fn files_near(&self, folder: &Path) -> Vec<FoundFile> {
        let beside = self.sources.files_in(folder).into_iter().filter(|path| is_source(path));
        let above = self.checked.iter().filter(|path| Some(folder_of(path)) == folder.parent());
        let is_near = |other: &Path| other == folder || Some(other) == folder.parent();
        let around = self.checked.iter().filter(|path| folder_of(path).parent().is_some_and(is_near));
        let paths = beside.chain(above.chain(around).cloned()).take(MAX_NEIGHBOURS);
        paths.filter_map(|path| FoundFile::at(self.sources, path)).collect()
    }

    fn outline(&self, file: &FoundFile, dialect: Dialect) -> Arc<Outline> {
        remembered(&self.outlines.0, (file.identity.clone(), dialect), || {
            let read = self.sources.read(&file.path);
            read.map(|decoded| Outline::of(&decoded.text, Syntax::new(dialect))).unwrap_or_default()
        })
    }
}

type Memory<K, V> = Mutex<FxHashMap<K, Arc<V>>>;

/// The lock is not held while the value is made, so two threads may both make it.
fn remembered<K: Eq + Hash, V>(memory: &Memory<K, V>, key: K, make: impl FnOnce() -> V) -> Arc<V> {
    let entries = || memory.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = entries().get(&key) {
        return known.clone();
    }
    let value = Arc::new(make());
    entries().entry(key).or_insert(value).clone()
}
