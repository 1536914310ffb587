//! The files as the user sees them: the editor's texts over the disk. And whether they changed since they were read.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use gen_lsp_types::Uri;
use rustc_hash::FxHashMap;

use super::positions::{BYTE_ORDER_MARK, Encoding, View};
use super::tasks::OpenText;
use crate::program::{Disk, Overlay, ReadError, Sources, tidy};
use crate::report::{path_of, uri_of};
use crate::syntax::{Decoded, SourceText};

pub(super) struct Files {
    /// By URI.
    open: BTreeMap<String, OpenFile>,
    overlay: Overlay<'static>,
    encoding: Encoding,
    revisions: u64,
    /// What was looked up during this task.
    known: Mutex<FxHashMap<PathBuf, State>>,
}

struct OpenFile {
    path: PathBuf,
    identity: PathBuf,
    /// Without a byte order mark, as the text of a file on the disk is.
    text: String,
    has_mark: bool,
    revision: u64,
}

#[derive(Clone, PartialEq, Eq)]
struct State {
    identity: Option<PathBuf>,
    stamp: Stamp,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stamp {
    Open { revision: u64 },
    Saved { size: u64, changed: Option<SystemTime> },
    Missing,
}

pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A text that is no local file, such as `untitled:1`, is given a folder of its own that does not exist.
fn path_for(uri: &Uri) -> PathBuf {
    let made_up = || Path::new("/").join(uri_of(Path::new(&uri.0.replace('/', ":")))).join("unsaved.pl");
    path_of(&uri.0).map_or_else(made_up, |path| tidy(&path))
}

impl Files {
    pub fn new() -> Self {
        let (open, known) = Default::default();
        Self { open, overlay: Overlay::new(&Disk), encoding: Encoding::default(), revisions: 0, known }
    }

    /// Starts a task. Returns the identities of the files that have a new text.
    pub fn update(&mut self, texts: Vec<OpenText>, encoding: Encoding) -> Vec<PathBuf> {
        let (mut before, mut overlay, mut changed) =
            (std::mem::take(&mut self.open), Overlay::new(&Disk), Vec::new());
        for OpenText { uri, text } in texts {
            let path = path_for(&uri);
            let identity = Disk.identity(&path).unwrap_or_else(|| path.clone());
            let file = match (text, before.remove(&uri.0)) {
                (Some(text), _) => {
                    self.revisions += 1;
                    changed.push(identity.clone());
                    let (has_mark, revision) = (text.starts_with(BYTE_ORDER_MARK), self.revisions);
                    let text = if has_mark { text[BYTE_ORDER_MARK.len_utf8()..].to_owned() } else { text };
                    OpenFile { path, identity, text, has_mark, revision }
                }
                (None, Some(file)) => OpenFile { identity, ..file },
                (None, None) => continue,
            };
            overlay = overlay.with(&file.path, file.text.clone());
            self.open.insert(uri.0, file);
        }
        (self.overlay, self.encoding, self.known) = (overlay, encoding, Mutex::default());
        changed
    }

    pub fn open_paths(&self) -> impl Iterator<Item = &Path> {
        self.open.values().map(|file| file.path.as_path())
    }

    /// `None` if the document is not open.
    pub fn path(&self, uri: &Uri) -> Option<&Path> {
        self.open.get(&uri.0).map(|file| file.path.as_path())
    }

    /// Of two names for one file, the text of the last counts.
    fn open_file(&self, identity: Option<&PathBuf>) -> Option<(&String, &OpenFile)> {
        self.open.iter().rfind(|(_, file)| Some(&file.identity) == identity)
    }

    fn state(&self, path: &Path) -> State {
        if let Some(known) = locked(&self.known).get(path) {
            return known.clone();
        }
        let identity = self.overlay.identity(path);
        let stamp = match (self.open_file(identity.as_ref()), std::fs::metadata(path)) {
            (Some((_, file)), _) => Stamp::Open { revision: file.revision },
            (None, Ok(metadata)) => Stamp::Saved { size: metadata.len(), changed: metadata.modified().ok() },
            (None, Err(_)) => Stamp::Missing,
        };
        locked(&self.known).entry(path.to_owned()).or_insert(State { identity, stamp }).clone()
    }

    pub fn view(&self, path: &Path, text: &Arc<SourceText>) -> View {
        let open = self.open_file(self.identity(path).as_ref());
        View {
            uri: Uri(open.map_or_else(|| uri_of(path), |(uri, _)| uri.clone())),
            text: text.clone(),
            encoding: self.encoding,
            has_mark: open.is_some_and(|(_, file)| file.has_mark),
        }
    }

    pub fn read_view(&self, path: &Path) -> Option<View> {
        Some(self.view(path, &Arc::new(SourceText::new(self.read(path).ok()?.text))))
    }
}

impl Sources for Files {
    fn read(&self, path: &Path) -> Result<Decoded, ReadError> {
        self.overlay.read(path)
    }

    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.state(path).identity
    }

    fn files_under(&self, folder: &Path) -> Option<Vec<Result<PathBuf, ReadError>>> {
        Disk.files_under(folder)
    }

    fn project_files(&self, folder: &Path) -> Option<Vec<Result<PathBuf, ReadError>>> {
        Disk.project_files(folder)
    }

    fn files_in(&self, folder: &Path) -> Vec<PathBuf> {
        Disk.files_in(folder)
    }
}

/// The paths that some work looked at, each as it was then.
#[derive(Default)]
pub(super) struct Inputs(FxHashMap<PathBuf, State>);

impl Inputs {
    pub fn are_unchanged(&self, files: &Files) -> bool {
        self.0.iter().all(|(path, state)| files.state(path) == *state)
    }
}

/// Notes each path that is looked at through it.
pub(super) struct Recorder<'a> {
    files: &'a Files,
    inputs: Mutex<Inputs>,
}

impl<'a> Recorder<'a> {
    pub fn new(files: &'a Files) -> Self {
        Self { files, inputs: Mutex::default() }
    }

    pub fn inputs(&self) -> Inputs {
        std::mem::take(&mut locked(&self.inputs))
    }

    fn noting(&self, path: &Path) -> &'a Files {
        let state = self.files.state(path);
        locked(&self.inputs).0.insert(path.to_owned(), state);
        self.files
    }
}

impl Sources for Recorder<'_> {
    fn read(&self, path: &Path) -> Result<Decoded, ReadError> {
        self.noting(path).read(path)
    }

    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.noting(path).identity(path)
    }

    fn files_under(&self, folder: &Path) -> Option<Vec<Result<PathBuf, ReadError>>> {
        self.noting(folder).files_under(folder)
    }

    fn files_in(&self, folder: &Path) -> Vec<PathBuf> {
        self.noting(folder).files_in(folder)
    }
}
