//! The spec files that apply to a program, and which definition a type's name means in each.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::vocabulary::{Slot, Vocabulary};
use super::{Library, Lowering, Spec, SpecError, SpecFile, Typedef, entries_of_query};
use crate::program::{ModuleId, Program, Sources};
use crate::syntax::{Dialect, Functor, Symbol, Term};
use crate::types::Kinds;

/// Who defined a type. A name in an earlier layer hides the same name in a later one.
/// Types that only inference knows are a fifth layer, which lives in a [`super::Namer`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    Program,
    User,
    Library,
    Standard,
}

/// What the command line says about the spec.
#[derive(Debug, Clone, Default)]
pub struct SpecChoice {
    /// Instead of the file beside the program.
    pub file: Option<PathBuf>,
    /// Instead of the entries in the files.
    pub entries: Vec<String>,
}

#[derive(Clone)]
pub struct Layers {
    pub library: Library,
    pub(super) program_files: Vec<ProgramSpec>,
    /// The libraries that the program loads.
    loaded: Vec<Symbol>,
    pub(super) vocabulary: Arc<Vocabulary>,
}

#[derive(Clone)]
pub(super) struct ProgramSpec {
    pub file: Arc<SpecFile>,
    /// Where the predicates that it names are looked for first.
    pub module: ModuleId,
    pub entries: Entries,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Entries {
    /// They say how the whole program is called.
    OfProgram,
    /// They belong to a file that the program loads, and say nothing of the rest.
    OfPart,
    Overridden,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning<'a> {
    Base(Kinds),
    Defined(&'a SpecFile, Layer),
}

/// `prog.spec.pl` for `prog.pl`.
pub fn spec_path(program: &Path) -> PathBuf {
    program.with_extension("spec.pl")
}

pub(crate) fn is_spec_path(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().ends_with(b".spec.pl")
}

/// The program beside a spec file, if there is one.
pub(crate) fn program_of_spec(sources: &dyn Sources, spec: &Path) -> Option<PathBuf> {
    let stem = Some(spec).filter(|spec| is_spec_path(spec))?.with_extension("");
    ["pl", "pro", "prolog"]
        .map(|end| stem.with_extension(end))
        .into_iter()
        .find(|it| sources.identity(it).is_some())
}

pub(super) fn base_types(dialect: Dialect) -> [(&'static str, Kinds); 14] {
    [
        ("any", Kinds::all()),
        ("none", Kinds::empty()),
        ("nonvar", Kinds::all() - Kinds::VARIABLE),
        ("anyfd", Kinds::ANYFD),
        ("rational", Kinds::RATIONAL),
        ("int", Kinds::INT),
        ("nat", Kinds::NAT),
        ("neg", Kinds::NEGATIVE),
        ("float", Kinds::FLOAT),
        ("atom", Kinds::atoms(dialect)),
        ("string", Kinds::STRING),
        ("blob", Kinds::HANDLE),
        ("compound", Kinds::COMPOUND),
        ("var", Kinds::VARIABLE),
    ]
}

impl Layers {
    pub fn of_library(library: &Library) -> Self {
        Self {
            library: library.clone(),
            program_files: Vec::new(),
            loaded: Vec::new(),
            vocabulary: Arc::default(),
        }
    }

    /// Reads the spec beside each file of the program, and the spec terms inside them.
    pub fn load(
        program: &Program,
        library: &Library,
        sources: &dyn Sources,
        choice: &SpecChoice,
    ) -> Result<Self, SpecError> {
        Self::load_with(Vocabulary::copied_from(program), program, library, sources, choice)
    }

    /// As [`Self::load`], with no copy of the clauses.
    pub(crate) fn load_shared(
        program: &Arc<Program>,
        library: &Library,
        sources: &dyn Sources,
        choice: &SpecChoice,
    ) -> Result<Self, SpecError> {
        Self::load_with(Vocabulary::of(program.clone()), program, library, sources, choice)
    }

    fn load_with(
        vocabulary: Vocabulary,
        program: &Program,
        library: &Library,
        sources: &dyn Sources,
        choice: &SpecChoice,
    ) -> Result<Self, SpecError> {
        let mut layers = Self {
            loaded: program.libraries.clone(),
            vocabulary: Arc::new(vocabulary),
            ..Self::of_library(library)
        };
        let entries_at = |index: usize| match (choice.entries.is_empty(), index) {
            (false, _) => Entries::Overridden,
            (true, 0) => Entries::OfProgram,
            (true, _) => Entries::OfPart,
        };
        for (index, source) in program.files.iter().enumerate() {
            let chosen = choice.file.as_ref().filter(|_| index == 0);
            let path = chosen.cloned().unwrap_or_else(|| spec_path(&source.path));
            match sources.read(&path) {
                Ok(read) => layers.push(
                    SpecFile::parse(path, read.text, &source.syntax)?,
                    source.module,
                    entries_at(index),
                ),
                Err(error) if error.is_missing() && chosen.is_none() => {}
                Err(error) => return Err(error.into()),
            }
        }
        for terms in program.spec_terms.chunk_by(|a, b| a.file == b.file) {
            let source = &program[terms[0].file];
            let mut file = SpecFile::empty(source.path.clone(), source.text.clone());
            terms.iter().try_for_each(|term| file.add(term.read.clone()))?;
            layers.push(file, terms[0].module, entries_at(terms[0].file.index()));
        }
        for entry in &choice.entries {
            let entry = if layers.is_query(program, entry) {
                entries_of_query(program, &Spec::resolve(program, layers.clone())?, entry)?
            } else {
                entry.clone()
            };
            let text = format!("entry\n{}\n.", entry.trim().trim_end_matches('.'));
            layers.push(
                SpecFile::parse("--entry", text, &program.files[0].syntax)?,
                program.root_module(),
                Entries::OfProgram,
            );
        }
        layers.program_files.iter().try_for_each(|spec| layers.validate(&spec.file, Layer::Program))?;
        Ok(layers)
    }

    fn push(&mut self, file: SpecFile, module: ModuleId, entries: Entries) {
        self.program_files.push(ProgramSpec { file: Arc::new(file), module, entries });
    }

    /// These layers with `file` in front, so that its typedefs hide all others.
    pub fn with_file(&self, file: Arc<SpecFile>, module: ModuleId) -> Self {
        let mut layers = self.clone();
        layers.program_files.insert(0, ProgramSpec { file, module, entries: Entries::OfProgram });
        layers
    }

    pub(super) fn with_libraries(&self, names: BTreeSet<Symbol>) -> Self {
        let mut layers = self.clone();
        layers.loaded.extend(names.into_iter().filter(|name| !self.loaded.contains(name)));
        layers
    }

    /// Returns true if [`Spec::provided`] surely gives the same under both. A program's lines and typedefs have no say in that.
    pub(crate) fn provides_the_same_as(&self, other: &Self) -> bool {
        fn declaring(layers: &Layers) -> impl Iterator<Item = &str> {
            let declares = |file: &&SpecFile| {
                let mut all = file.predicates.values();
                !file.base_types.is_empty()
                    || all.any(|own| {
                        !own.behaviour.is_empty() || own.meta_args.is_some() || !own.meta_calls.is_empty()
                    })
            };
            layers
                .program_files
                .iter()
                .map(|spec| &*spec.file)
                .filter(declares)
                .map(|file| file.text.as_str())
        }
        self.library.is(&other.library) && self.loaded == other.loaded && declaring(self).eq(declaring(other))
    }

    /// Checks that every name in the file means something.
    pub fn validate(&self, file: &SpecFile, layer: Layer) -> Result<(), SpecError> {
        let mut lowering = Lowering::new(self);
        for typedef in &file.typedefs {
            lowering.pattern(file, layer, typedef)?;
        }
        file.entries.iter().chain(&file.lines).try_for_each(|line| lowering.line(file, layer, line).map(drop))
    }

    /// The files whose names are in view from `layer` on, nearest first.
    pub(super) fn files_from(&self, layer: Layer) -> impl Iterator<Item = (&SpecFile, Layer)> {
        let program = self.program_files.iter().map(|spec| (&*spec.file, Layer::Program));
        let user = self.library.user_file().into_iter().map(|file| (&**file, Layer::User));
        let loaded = self.loaded.iter().filter(move |_| layer < Layer::Library);
        let libraries =
            loaded.filter_map(|name| self.library.file(*name)).map(|file| (&**file, Layer::Library));
        let standard = self.library.standard_files().iter().map(|file| (&**file, Layer::Standard));
        program.chain(user).chain(libraries).chain(standard).filter(move |(_, own)| *own >= layer)
    }

    /// What `name` means in `file`, which is of `layer`.
    pub(super) fn meaning<'a>(
        &'a self,
        name: Functor,
        file: Option<&'a SpecFile>,
        layer: Layer,
    ) -> Option<Meaning<'a>> {
        let in_file = |(file, layer): (&'a SpecFile, Layer)| {
            if file.typedefs_by_name.contains_key(&name) {
                return Some(Meaning::Defined(file, layer));
            }
            let is_declared = name.arity == 0 && file.base_types.contains(&name.name);
            is_declared.then(|| self.declared_kind(name.name)).flatten().map(Meaning::Base)
        };
        let base = || {
            let mut bases = base_types(self.library.dialect()).into_iter();
            bases.find(|(base, _)| name.parts() == (*base, 0)).map(|(_, kinds)| Meaning::Base(kinds))
        };
        // A program may use the types of a library that is autoloaded.
        let elsewhere = || {
            let names = (layer < Layer::Library).then(|| self.library.library_names())?;
            names
                .into_iter()
                .filter_map(|name| self.library.file(name))
                .find_map(|file| in_file((file, Layer::Library)))
        };
        let own = file.map(|file| (file, layer));
        own.into_iter().chain(self.files_from(layer)).find_map(in_file).or_else(base).or_else(elsewhere)
    }

    /// Whether a name that is no type stands for itself where a type is expected. A misspelt type must stay an
    /// error, so the program has to use the name. `+T` and `-T` are modes.
    pub(super) fn may_stand_in_place(&self, name: Functor) -> bool {
        match name.parts() {
            ("+" | "-" | "?" | "@", 1) => false,
            ("-", 2) => true,
            _ => name == Functor::cons() || self.vocabulary.uses(name),
        }
    }

    /// The base types that specs declare, each with its kind. Past the number of kinds there are no more.
    pub(super) fn declared_base_types(&self) -> Vec<(Symbol, Kinds)> {
        let mut names: Vec<Symbol> = self.library.declared_base_types().to_vec();
        for name in self.program_files.iter().rev().flat_map(|spec| &spec.file.base_types) {
            if !names.contains(name) {
                names.push(*name);
            }
        }
        names.into_iter().zip(Kinds::DECLARED.singles()).collect()
    }

    fn declared_kind(&self, name: Symbol) -> Option<Kinds> {
        self.declared_base_types().into_iter().find(|(declared, _)| *declared == name).map(|(_, kind)| kind)
    }

    /// Every type that the program's spec can name, nearest layer first.
    pub fn type_names(&self) -> Vec<(Functor, Layer)> {
        let defined = self.files_from(Layer::Program).flat_map(|(file, layer)| {
            let declared = file.base_types.iter().map(|name| Functor { name: *name, arity: 0 });
            file.typedefs.iter().map(|typedef| typedef.name).chain(declared).map(move |name| (name, layer))
        });
        let bases =
            base_types(self.library.dialect()).map(|(name, _)| (Functor::new(name, 0), Layer::Standard));
        let mut seen = rustc_hash::FxHashSet::default();
        defined.chain(bases).filter(|(name, _)| seen.insert(*name)).collect()
    }

    /// The text that defines `name` for the program; `None` for a base type.
    pub fn definition(&self, name: Functor) -> Option<(String, Layer)> {
        let Meaning::Defined(file, layer) = self.meaning(name, None, Layer::Program)? else { return None };
        let parts =
            file.typedefs_by_name[&name].iter().map(|index| file.text.slice(file.typedefs[*index].read.span));
        Some((parts.collect::<Vec<_>>().join("\n"), layer))
    }

    /// The other constructors of the same arity that the program writes where it writes this one.
    pub(crate) fn constructors_beside(&self, constructor: Functor) -> Vec<Functor> {
        self.vocabulary.beside(constructor)
    }

    /// The variables that the program writes as an argument of the predicate, the most frequent first.
    pub(crate) fn variables_at(&self, owner: Functor, position: usize) -> Vec<Symbol> {
        self.vocabulary.variables([Slot { owner, position }])
    }

    fn own_typedefs<'a>(&'a self, names: &'a [Functor]) -> impl Iterator<Item = (&'a SpecFile, &'a Typedef)> {
        let files = names.iter().filter_map(|name| match self.meaning(*name, None, Layer::Program)? {
            Meaning::Defined(file, Layer::Program) => Some((file, name)),
            _ => None,
        });
        files.flat_map(|(file, name)| {
            file.typedefs_by_name[name].iter().map(move |index| (file, &file.typedefs[*index]))
        })
    }

    /// `name ---> alternatives` on one line, for each of `names` that the program's spec defines.
    pub(crate) fn own_definitions(&self, names: &[Functor]) -> Vec<String> {
        let definition = |(file, typedef): (&SpecFile, &Typedef)| {
            file.definition_text(typedef).split_whitespace().collect::<Vec<_>>().join(" ")
        };
        self.own_typedefs(names).map(definition).collect()
    }

    /// The first type without arguments that one of those definitions takes in with `@`.
    pub(crate) fn included_by(&self, names: &[Functor]) -> Option<Symbol> {
        let mut alternatives =
            self.own_typedefs(names).flat_map(|(_, typedef)| typedef.alternatives.chain(";"));
        alternatives.find_map(|alternative| match alternative.parts()? {
            ("@", [included]) => included.as_atom(),
            _ => None,
        })
    }

    /// The name and arity of each alternative in the program's own typedefs.
    pub(crate) fn own_constructors(&self) -> impl Iterator<Item = Functor> {
        let typedefs = self.program_files.iter().flat_map(|spec| &spec.file.typedefs);
        typedefs.flat_map(|typedef| typedef.alternatives.chain(";")).filter_map(Term::functor)
    }

    /// A sentence for each of the program's and the user's typedefs that hides another.
    pub fn clashes(&self) -> Vec<String> {
        let own = self.files_from(Layer::Program).take_while(|(_, layer)| *layer <= Layer::User);
        let mut clashes = Vec::new();
        for (file, layer) in own {
            let (next, others) = match layer {
                Layer::Program => (Layer::User, self.loaded.as_slice()),
                _ => (Layer::Standard, [].as_slice()),
            };
            let behind = Self { loaded: others.to_vec(), ..Self::of_library(&self.library) };
            let hidden = if file.typedefs.is_empty() { Vec::new() } else { behind.type_names() };
            for (name, hidden_layer) in hidden.into_iter().filter(|(_, own)| *own >= next) {
                let Some(indices) = file.typedefs_by_name.get(&name) else { continue };
                let whose = match hidden_layer {
                    Layer::Program | Layer::User => "your own",
                    Layer::Library => "a library's",
                    Layer::Standard => "the standard",
                };
                let place = file.place(file.typedefs[indices[0]].read.span);
                clashes.push(format!(
                    "{place}: the type {name} hides {whose} type of that name, in this spec only"
                ));
            }
        }
        clashes
    }
}
