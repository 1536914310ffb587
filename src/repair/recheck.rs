//! Loads and checks edited versions of a program. They share the texts already read and one store of types.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::analysis::{Checked, Context, Finding, Progress, Signatures, Strictness};
use crate::findings::Checker;
use crate::program::{Loader, Program, ReadError, Sources};
use crate::spec::{Layers, Library, OpenError, Project, Spec, SpecChoice};
use crate::syntax::Decoded;

/// The sources as they were when first read, with one file's text replaced.
pub(super) struct EditedSources<'a> {
    base: &'a dyn Sources,
    cache: Mutex<Cache>,
}

#[derive(Default)]
struct Cache {
    texts: FxHashMap<PathBuf, Decoded>,
    identities: FxHashMap<PathBuf, Option<PathBuf>>,
    replaced: Option<(PathBuf, String)>,
}

impl<'a> EditedSources<'a> {
    pub fn over(base: &'a dyn Sources) -> Self {
        Self { base, cache: Mutex::default() }
    }

    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn replace(&self, path: &Path, text: &str) {
        let replaced = self.identity(path).map(|identity| (identity, text.to_owned()));
        self.cache().replaced = replaced;
    }
}

impl Sources for EditedSources<'_> {
    fn read(&self, path: &Path) -> Result<Decoded, ReadError> {
        let Some(identity) = self.identity(path) else { return self.base.read(path) };
        let mut cache = self.cache();
        let mut decoded = match cache.texts.get(&identity) {
            Some(known) => known.clone(),
            None => cache.texts.entry(identity.clone()).or_insert(self.base.read(path)?).clone(),
        };
        if let Some((_, text)) = cache.replaced.as_ref().filter(|(replaced, _)| *replaced == identity) {
            decoded.text.clone_from(text);
        }
        Ok(decoded)
    }

    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.cache().identities.entry(path.to_owned()).or_insert_with(|| self.base.identity(path)).clone()
    }

    fn files_under(&self, path: &Path) -> Option<Vec<Result<PathBuf, ReadError>>> {
        self.base.files_under(path)
    }
}

/// A program with what its check found.
pub(super) struct Version {
    pub program: Arc<Program>,
    pub findings: Vec<Finding>,
    pub hints: Vec<Finding>,
    pub unproved: usize,
    layers: Layers,
}

pub(super) struct Rechecker<'a> {
    root: &'a Path,
    library: &'a Library,
    choice: &'a SpecChoice,
    edited: &'a EditedSources<'a>,
    loader: Loader<'a>,
    /// Shared by all versions, so that operations on types are remembered from one to the next.
    spec: Spec,
    checker: Checker,
    progress: Progress,
    clauses_read: usize,
}

impl<'a> Rechecker<'a> {
    pub fn open(
        root: &'a Path,
        library: &'a Library,
        edited: &'a EditedSources<'a>,
        choice: &'a SpecChoice,
    ) -> Result<(Self, Version), OpenError> {
        let loader = Loader::new(library.dialect(), edited, library);
        let Project { program, spec } = Project::of(loader.load(root)?, library, edited, choice)?;
        let (checker, progress) = Default::default();
        let mut rechecker =
            Self { root, library, choice, edited, loader, spec, checker, progress, clauses_read: 0 };
        let checked =
            rechecker.checker.check(&program, &rechecker.spec, Strictness::Lenient, &rechecker.progress);
        let original = rechecker.version(program, checked);
        Ok((rechecker, original))
    }

    /// The program with `text` in the place of one file; `None` if its spec no longer applies.
    /// Its findings do not say where their values come from.
    pub fn check_edited(&mut self, path: &Path, text: &str) -> Option<Version> {
        self.edited.replace(path, text);
        let program = Arc::new(self.loader.load(self.root).ok()?);
        let layers = Layers::load_shared(&program, self.library, self.edited, self.choice).ok()?;
        self.spec.replace_layers(&program, layers).ok()?;
        let checked = self.checker.check_briefly(&program, &self.spec, &self.progress);
        Some(self.version(program, checked))
    }

    /// Makes the findings say where their values come from, which tells the rules what to edit.
    pub fn trace_findings(&mut self, version: &mut Version) {
        if self.context(version).is_some() {
            // The work on this version has been counted already.
            let uncounted = Progress::default();
            version.findings =
                self.checker.check(&version.program, &self.spec, Strictness::Lenient, &uncounted).findings;
        }
    }

    fn version(&mut self, program: Arc<Program>, checked: Checked) -> Version {
        self.clauses_read += program.clauses.len();
        let layers = self.spec.layers.clone();
        Version {
            program,
            findings: checked.findings,
            hints: checked.hints,
            unproved: checked.unproved.len(),
            layers,
        }
    }

    /// Resolves the shared spec against this version, since predicate ids differ between versions.
    pub fn context<'v>(&'v mut self, version: &'v Version) -> Option<Context<'v>> {
        self.spec.replace_layers(&version.program, version.layers.clone()).ok()?;
        Some(Context::new(&version.program, &self.spec))
    }

    pub fn infer<'v>(&'v mut self, version: &'v Version) -> Option<(Context<'v>, Signatures)> {
        self.context(version)?;
        let Self { spec, checker, progress, .. } = self;
        let signatures = checker.infer_signatures(&version.program, spec, &spec.contracts, progress);
        Some((Context::new(&version.program, spec), signatures))
    }

    /// A measure of the time spent that is the same on every machine.
    pub fn work_done(&self) -> usize {
        self.clauses_read + self.progress.clauses_walked()
    }
}
