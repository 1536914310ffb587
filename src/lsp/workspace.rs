//! The programs that the files of the workspace make, kept up to date.
//!
//! A *survey* loads the workspace's folders as `check` would, to learn which files make one program. Only the
//! programs that hold an open file are checked and kept, and while the user types, only their files are looked at.
//! A program is loaded again only if a path that it looked at has changed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use gen_lsp_types::Uri;
use rustc_hash::{FxHashMap, FxHashSet};

use super::analysed::Analysed;
use super::client::Client;
use super::defined::Defined;
use super::files::{Files, Inputs, Recorder, locked};
use super::tasks::OpenText;
use crate::analysis::Progress;
use crate::findings::Checker;
use crate::program::{
    Exclusions, FileSet, Loader, Neighbours, Outlines, Root, SETTINGS_FILE, Selection, Sources,
    for_each_root, is_source, tidy,
};
use crate::report::{one_line, path_of};
use crate::spec::{DialectChoice, Library, OpenError, SpecError, is_spec_path, program_of_spec};
use crate::syntax::Dialect;

/// An editor may name a home folder as the workspace. A folder is surveyed only within these limits.
const MAX_FILES: usize = 20_000;
const MAX_PROLOG_BYTES: u64 = 32 << 20;

#[derive(Default)]
pub(crate) struct Settings {
    /// From the command line.
    pub dialect: Option<Dialect>,
    /// Where the user's own specs are.
    pub config_dir: Option<PathBuf>,
}

pub(super) struct Workspace {
    pub files: Files,
    settings: Settings,
    libraries: Mutex<FxHashMap<Dialect, Library>>,
    folders: Vec<PathBuf>,
    /// The files of the folders at the last survey.
    selection: Selection,
    needs_survey: bool,
    warnings: Vec<String>,
    /// The files that have been in one program with an open file since the last survey.
    nearby: FileSet,
    outlines: Outlines,
    /// By the path of the root.
    programs: BTreeMap<PathBuf, Entry>,
    checkers: Checkers,
}

/// By the path of the root. They are kept apart from the programs, so that they outlast a cancelled check.
type Checkers = Mutex<FxHashMap<PathBuf, Arc<Mutex<Checker>>>>;

struct Entry {
    files: FileSet,
    inputs: Inputs,
    content: Content,
    /// Whether another program turned out to load it.
    is_part: bool,
}

enum Content {
    Analysed(Box<Analysed>),
    /// It holds no open file, so only what it defines is kept.
    Listed(Vec<Defined>),
    Failed(OpenError),
}

impl Workspace {
    pub fn new(settings: Settings) -> Self {
        Self {
            files: Files::new(),
            settings,
            libraries: Mutex::default(),
            folders: Vec::new(),
            selection: Selection::default(),
            needs_survey: true,
            warnings: Vec::new(),
            nearby: FileSet::default(),
            outlines: Outlines::default(),
            programs: BTreeMap::new(),
            checkers: Mutex::default(),
        }
    }

    pub fn update(&mut self, client: &Client, open: Vec<OpenText>, has_disk_changed: bool) {
        self.folders = client.folders.iter().filter_map(|uri| path_of(&uri.0)).map(|it| tidy(&it)).collect();
        self.needs_survey |= has_disk_changed;
        for changed in self.files.update(open, client.encoding) {
            self.outlines.forget(&changed);
            self.needs_survey |= changed.ends_with(SETTINGS_FILE);
        }
    }

    /// The file of a program that an open file is, or is the spec of.
    pub fn program_file(&self, path: &Path) -> Option<PathBuf> {
        match is_spec_path(path) {
            true => program_of_spec(&self.files, path),
            false => (!path.ends_with(SETTINGS_FILE) && !path.is_dir()).then(|| path.to_owned()),
        }
    }

    /// Checks the programs that hold an open file or `also`, where they have changed.
    pub fn refresh(&mut self, also: Option<&Path>, progress: &Progress) {
        if self.needs_survey {
            self.select_files();
        }
        let open = self.files.open_paths().chain(also).filter_map(|path| self.program_file(path));
        let open: Vec<PathBuf> = open.collect();
        let wanted: FileSet = open.iter().filter_map(|path| self.files.identity(path)).collect();
        self.note_nearby(&wanted);
        let mut selection = self.selection.only(|file| self.needs_survey || self.nearby.contains(file));
        selection.add(&self.files, open);
        let programs = Mutex::new(std::mem::take(&mut self.programs));
        let Self { files, settings, libraries, outlines, checkers, selection: all, .. } = &*self;
        let loading =
            Loading { files, settings, libraries, outlines, checkers, all, wanted: &wanted, progress };
        let tried = Mutex::new(FxHashSet::default());
        let each = |root: &mut Root| {
            let old = locked(&programs).remove(root.path);
            let new = loading.updated(root, old);
            locked(&programs).extend(new.map(|entry| (root.path.to_owned(), entry)));
            locked(&tried).insert(root.path.to_owned());
            root.path.to_owned()
        };
        let roots = FxHashSet::from_iter(for_each_root(files, &selection, each, |_, _| ()));
        self.programs = std::mem::take(&mut locked(&programs));
        if progress.is_cancelled() {
            return;
        }
        let (tried, selected) = (locked(&tried), FxHashSet::from_iter(selection.paths()));
        self.programs.retain(|root, entry| {
            if tried.contains(root) {
                entry.is_part = !roots.contains(root);
                return true;
            }
            !self.needs_survey && !selected.contains(root.as_path()) && entry.files.is_disjoint(&wanted)
        });
        let is_checked = |entry: &Entry| matches!(entry.content, Content::Analysed(_));
        locked(&self.checkers).retain(|root, _| self.programs.get(root).is_some_and(is_checked));
        if std::mem::take(&mut self.needs_survey) {
            self.nearby.clear();
        }
        self.note_nearby(&wanted);
    }

    fn note_nearby(&mut self, wanted: &FileSet) {
        let holders = self.programs.values().filter(|entry| !entry.files.is_disjoint(wanted));
        self.nearby.extend(holders.flat_map(|entry| &entry.files).cloned());
    }

    fn select_files(&mut self) {
        let folders = self.folders.iter().filter(|folder| folder.is_dir()).cloned();
        let (small, large): (Vec<_>, Vec<_>) = folders.partition(|folder| is_within_limits(folder));
        let warning = |folder: &PathBuf| {
            format!(
                "{} has more than {MAX_FILES} files, or more than {} MiB of Prolog, so telltale checks each open \
                 file only with what it loads. Open the project's own folder to have more.",
                one_line(&folder.to_string_lossy()),
                MAX_PROLOG_BYTES >> 20
            )
        };
        self.warnings = large.iter().map(warning).collect();
        self.selection = Selection::of(&self.files, &small, &Exclusions::default());
        self.outlines = Outlines::default();
    }

    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    pub fn is_excluded(&self, path: &Path) -> bool {
        self.files.identity(path).is_some_and(|identity| self.selection.excluded.contains(&identity))
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.programs.values().filter(|entry| !entry.is_part)
    }

    /// The programs that hold an open file or its spec, each checked or with the reason why not.
    pub fn holding(&self, path: &Path) -> impl Iterator<Item = Result<&Analysed, &OpenError>> {
        let identity = self.program_file(path).and_then(|file| self.files.identity(&file));
        let holds = move |entry: &&Entry| identity.as_ref().is_some_and(|it| entry.files.contains(it));
        self.entries().filter(holds).filter_map(|entry| match &entry.content {
            Content::Analysed(analysed) => Some(Ok(&**analysed)),
            Content::Failed(error) => Some(Err(error)),
            Content::Listed(_) => None,
        })
    }

    /// Those programs of an open document that could be loaded.
    pub fn programs_of(&self, uri: &Uri) -> impl Iterator<Item = &Analysed> {
        self.files.path(uri).into_iter().flat_map(|path| self.holding(path).flatten())
    }

    pub fn analysed(&self) -> impl Iterator<Item = &Analysed> {
        self.entries().filter_map(|entry| match &entry.content {
            Content::Analysed(analysed) => Some(&**analysed),
            Content::Listed(_) | Content::Failed(_) => None,
        })
    }

    /// What every program defines. A file that several load comes several times.
    pub fn defined(&self) -> impl Iterator<Item = Defined> {
        self.entries().flat_map(|entry| match &entry.content {
            Content::Analysed(analysed) => Defined::in_program(analysed.program(), &self.files),
            Content::Listed(defined) => defined.clone(),
            Content::Failed(_) => Vec::new(),
        })
    }
}

fn is_within_limits(folder: &Path) -> bool {
    let mut walk = ignore::WalkBuilder::new(folder);
    let mut bytes = 0;
    walk.standard_filters(false).hidden(true).git_ignore(true).require_git(false);
    walk.build().flatten().enumerate().all(|(count, entry)| {
        if is_source(entry.path()) {
            bytes += entry.path().metadata().map_or(0, |metadata| metadata.len());
        }
        count <= MAX_FILES && bytes <= MAX_PROLOG_BYTES
    })
}

/// What the threads of one refresh share.
struct Loading<'a> {
    files: &'a Files,
    settings: &'a Settings,
    libraries: &'a Mutex<FxHashMap<Dialect, Library>>,
    outlines: &'a Outlines,
    checkers: &'a Checkers,
    all: &'a Selection,
    wanted: &'a FileSet,
    progress: &'a Progress,
}

impl Loading<'_> {
    /// `None` if the work was cancelled.
    fn updated(&self, root: &mut Root, old: Option<Entry>) -> Option<Entry> {
        if let Some(mut entry) =
            old.filter(|old| old.inputs.are_unchanged(self.files) && root.reuse(&old.files))
        {
            match (&entry.content, self.is_wanted(&entry.files)) {
                (Content::Listed(_), true) => {}
                (Content::Analysed(analysed), false) => {
                    entry.content = Content::Listed(Defined::in_program(analysed.program(), self.files));
                    return Some(entry);
                }
                _ => return Some(entry),
            }
        }
        if self.progress.is_cancelled() {
            return None;
        }
        let sources = Recorder::new(self.files);
        let content = self.load(root, &sources).unwrap_or_else(Content::Failed);
        let files = root.files().iter().cloned().chain(sources.identity(root.path)).collect();
        (!self.progress.is_cancelled()).then(|| Entry {
            files,
            inputs: sources.inputs(),
            content,
            is_part: false,
        })
    }

    fn is_wanted(&self, files: &FileSet) -> bool {
        !files.is_disjoint(self.wanted)
    }

    fn load(&self, root: &mut Root, sources: &Recorder) -> Result<Content, OpenError> {
        let library = self.library(DialectChoice::of(root.path, sources, self.settings.dialect)?.dialect)?;
        let program = root.load(&Loader::new(library.dialect(), sources, &library))?;
        if !self.is_wanted(root.files()) {
            return Ok(Content::Listed(Defined::in_program(&program, self.files)));
        }
        let neighbours = Neighbours::new(sources, self.all.paths()).with_outlines(self.outlines.clone());
        let checker = locked(self.checkers).entry(root.path.to_owned()).or_default().clone();
        let analysed =
            Analysed::check(root.path.to_owned(), program, &library, &neighbours, checker, self.progress)?;
        Ok(Content::Analysed(Box::new(analysed)))
    }

    fn library(&self, dialect: Dialect) -> Result<Library, SpecError> {
        let mut libraries = locked(self.libraries);
        if let Some(known) = libraries.get(&dialect) {
            return Ok(known.clone());
        }
        let library = match &self.settings.config_dir {
            Some(folder) => Library::with_config(dialect, folder)?,
            None => Library::embedded(dialect),
        };
        Ok(libraries.entry(dialect).or_insert(library).clone())
    }
}
