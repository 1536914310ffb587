//! The specs that come with telltale, and those in the user's configuration directory.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use include_dir::{Dir, include_dir};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Layer, Layers, SpecError, SpecFile};
use crate::program::{Disk, Interface, Libraries, Sources};
use crate::syntax::{Dialect, Functor, Symbol, Syntax};

static EMBEDDED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/specs");

/// The built-ins that SWI-Prolog lets no program redefine: those of the standard, and a few more.
static CORE: LazyLock<FxHashSet<(&str, usize)>> = LazyLock::new(|| {
    let text = EMBEDDED.get_file("core.txt").and_then(include_dir::File::contents_utf8).unwrap_or_default();
    let indicators = text.lines().filter_map(|line| line.rsplit_once('/'));
    indicators.filter_map(|(name, arity)| Some((name, arity.parse().ok()?))).collect()
});

const SUFFIX: &str = ".spec.pl";

/// Cheap to clone. An embedded library's spec is read when it is first needed.
#[derive(Clone)]
pub struct Library(Arc<Catalog>);

struct Catalog {
    dialect: Dialect,
    /// The dialect's own built-ins, then the meta-calls, ISO's built-ins and the standard types.
    standard: Vec<Arc<SpecFile>>,
    /// The lines that several dialects share.
    common: OnceLock<Arc<SpecFile>>,
    user: Option<Arc<SpecFile>>,
    libraries: FxHashMap<Symbol, LibrarySpec>,
    /// The base types that the user's files declare.
    base_types: Vec<Symbol>,
    /// The lines `name/arity library`, sorted.
    names: OnceLock<Vec<&'static str>>,
    /// What has been looked up in `names`.
    providers: Mutex<FxHashMap<Functor, Option<Symbol>>>,
}

struct LibrarySpec {
    embedded: Option<&'static include_dir::File<'static>>,
    file: OnceLock<Arc<SpecFile>>,
}

impl Library {
    pub fn embedded(dialect: Dialect) -> Self {
        Self(Arc::new(Catalog::embedded(dialect)))
    }

    /// Adds `types.spec.pl` and `libraries/NAME.spec.pl` from `directory`, if they are there.
    pub fn with_config(dialect: Dialect, directory: &Path) -> Result<Self, SpecError> {
        let mut catalog = Catalog::embedded(dialect);
        let read = |path: &Path| -> Result<_, SpecError> {
            Ok(Arc::new(SpecFile::parse(path, Disk.read(path)?.text, &Syntax::new(dialect))?))
        };
        let own = directory.join(format!("types{SUFFIX}"));
        catalog.user = own.exists().then(|| read(&own)).transpose()?;
        let root = directory.join("libraries");
        let mut added = Vec::new();
        for found in walkdir::WalkDir::new(&root).sort_by_file_name().into_iter().flatten() {
            if let Some(name) = library_name(found.path(), &root) {
                let file = read(found.path())?;
                catalog
                    .libraries
                    .insert(name, LibrarySpec { embedded: None, file: OnceLock::from(file.clone()) });
                added.push(file);
            }
        }
        catalog.base_types =
            added.iter().chain(&catalog.user).flat_map(|file| file.base_types.clone()).collect();
        let library = Self(Arc::new(catalog));
        let layers = Layers::of_library(&library);
        added.iter().try_for_each(|file| layers.validate(file, Layer::Library))?;
        library.user_file().iter().try_for_each(|file| layers.validate(file, Layer::User))?;
        Ok(library)
    }

    pub fn dialect(&self) -> Dialect {
        self.0.dialect
    }

    /// Whether the two are clones of one library.
    pub(super) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(super) fn standard_files(&self) -> &[Arc<SpecFile>] {
        &self.0.standard
    }

    pub(super) fn common_file(&self) -> &SpecFile {
        let file = || EMBEDDED.get_file("common.spec.pl").expect("a test reads this file");
        self.0.common.get_or_init(|| parse_embedded(file(), self.dialect()))
    }

    pub(super) fn user_file(&self) -> Option<&Arc<SpecFile>> {
        self.0.user.as_ref()
    }

    pub(super) fn declared_base_types(&self) -> &[Symbol] {
        &self.0.base_types
    }

    pub(super) fn library_names(&self) -> Vec<Symbol> {
        let mut names: Vec<Symbol> = self.0.libraries.keys().copied().collect();
        names.sort_unstable();
        names
    }

    pub(super) fn file(&self, name: Symbol) -> Option<&Arc<SpecFile>> {
        let read = |name| {
            let spec: &LibrarySpec = self.0.libraries.get(&name)?;
            spec.embedded
                .map(|file| spec.file.get_or_init(|| parse_embedded(file, self.dialect())))
                .or(spec.file.get())
        };
        let file = read(name)?;
        file.same_as.map_or(Some(file), read)
    }

    fn names(&self) -> &[&'static str] {
        self.0.names.get_or_init(|| provided_by(self.dialect()).collect())
    }

    /// The library, or `system`, that provides a predicate which nobody imported.
    pub(super) fn provider(&self, functor: Functor) -> Option<Symbol> {
        let is_dot = functor == Functor::cons() && self.dialect().facts().has_iso_lists;
        let functor = if is_dot { Functor::new(".", 2) } else { functor };
        let look_up = || {
            let key = name_key(functor);
            let line = self.names().get(self.names().partition_point(|line| *line < key.as_str()))?;
            line.strip_prefix(&key).map(Symbol::new)
        };
        *self
            .0
            .providers
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(functor)
            .or_insert_with(look_up)
    }

    /// Whether the library has a spec, or a predicate that needs no import.
    pub(super) fn knows(&self, library: Symbol) -> bool {
        let is_provider = |line: &&str| line.rsplit_once(' ').is_some_and(|(_, own)| library == own);
        self.0.libraries.contains_key(&library) || self.names().iter().any(is_provider)
    }

    /// Whether the predicate is built in or autoloaded.
    pub(crate) fn is_provided(&self, functor: Functor) -> bool {
        self.provider(functor).is_some()
    }

    /// Whether the system refuses a program's own clauses for the predicate.
    pub(crate) fn is_protected(&self, functor: Functor) -> bool {
        (self.dialect().facts().protects_every_builtin || CORE.contains(&functor.parts()))
            && self.provider(functor).is_some_and(|library| library == "system")
    }

    /// The name and arity of every predicate that needs no import.
    pub fn provided_names(&self) -> impl Iterator<Item = (&'static str, usize)> {
        self.names().iter().filter_map(|line| {
            let (name, arity) = line.rsplit_once(' ')?.0.rsplit_once('/')?;
            Some((name, arity.parse().ok()?))
        })
    }

    pub fn is_gnu_builtin(functor: Functor) -> bool {
        provides(Dialect::Gnu, functor)
    }

    /// Another dialect to try for a predicate that this one lacks.
    pub(crate) fn dialect_to_suggest(&self, functor: Functor) -> Option<Dialect> {
        let mut others = Dialect::all().filter(|other| *other != self.dialect());
        others.find(|other| other.facts().is_suggested_for_its_builtins && provides(*other, functor))
    }

    /// A library with a spec that exports `functor`.
    pub fn exporter(&self, functor: Functor) -> Option<Symbol> {
        let exports =
            |name: &Symbol| self.file(*name).is_some_and(|file| file.predicates.contains_key(&functor));
        self.library_names().into_iter().find(exports)
    }
}

impl Libraries for Library {
    fn interface(&self, name: Symbol) -> Option<Arc<Interface>> {
        let file = self.file(name)?;
        let mut exports: Vec<Functor> = file.predicates.keys().copied().collect();
        exports.sort_unstable();
        let is_complete = self.0.libraries[&name].embedded.is_some();
        Some(Arc::new(Interface { exports, operators: file.operators.clone(), is_complete }))
    }
}

impl Catalog {
    fn embedded(dialect: Dialect) -> Self {
        let folder = folder(dialect);
        let standard_paths = [folder.join("builtins"), "meta".into(), "iso".into(), "standard".into()];
        let standard_files =
            standard_paths.iter().filter_map(|path| EMBEDDED.get_file(path.with_extension("spec.pl")));
        let mut libraries = FxHashMap::default();
        let mut folders: Vec<&Dir> = EMBEDDED.get_dir(&folder).into_iter().collect();
        while let Some(current) = folders.pop() {
            folders.extend(current.dirs());
            for file in current.files() {
                let name = library_name(file.path(), &folder).filter(|name| *name != "builtins");
                libraries.extend(
                    name.map(|name| (name, LibrarySpec { embedded: Some(file), file: OnceLock::new() })),
                );
            }
        }
        let standard = standard_files.map(|file| parse_embedded(file, dialect)).collect();
        Self {
            dialect,
            standard,
            common: OnceLock::new(),
            user: None,
            libraries,
            base_types: Vec::new(),
            names: OnceLock::new(),
            providers: Mutex::default(),
        }
    }
}

fn folder(dialect: Dialect) -> PathBuf {
    PathBuf::from(dialect.facts().option)
}

/// The lines `name/arity library` of the dialect's `names.txt`, which are sorted.
fn provided_by(dialect: Dialect) -> impl Iterator<Item = &'static str> {
    let file = EMBEDDED.get_file(folder(dialect).join("names.txt"));
    file.and_then(include_dir::File::contents_utf8).unwrap_or_default().lines()
}

/// How the line for `functor` starts in `names.txt`.
fn name_key(functor: Functor) -> String {
    format!("{}/{} ", functor.name.as_str(), functor.arity)
}

fn provides(dialect: Dialect, functor: Functor) -> bool {
    let key = name_key(functor);
    provided_by(dialect).any(|line| line.starts_with(&key))
}

/// `dcg/basics` for `ROOT/dcg/basics.spec.pl`.
fn library_name(path: &Path, root: &Path) -> Option<Symbol> {
    let relative = path.strip_prefix(root).ok()?.to_str()?.strip_suffix(SUFFIX)?;
    Some(Symbol::new(&relative.replace('\\', "/")))
}

fn parse_embedded(file: &include_dir::File<'static>, dialect: Dialect) -> Arc<SpecFile> {
    let text = text_of(file);
    let parsed = SpecFile::parse(Path::new("specs").join(file.path()), text, &Syntax::new(dialect));
    Arc::new(parsed.expect("a test reads every embedded spec in every dialect"))
}

/// The file's text, with that of `PATH.spec.pl` in place of a line `extends('PATH').`
fn text_of(file: &include_dir::File<'static>) -> String {
    let text = file.contents_utf8().unwrap_or_default();
    let extended = || {
        let (before, rest) = text.split_once("\nextends('")?;
        let (base, after) = rest.split_once("').")?;
        Some(format!("{before}\n{}{after}", EMBEDDED.get_file(format!("{base}{SUFFIX}"))?.contents_utf8()?))
    };
    extended().unwrap_or_else(|| text.to_owned())
}
