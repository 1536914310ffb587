//! A program's specification with every name looked up.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::argument_types::ArgumentTypes;
use super::as_grammar::called_by_entries;
use super::file::WrittenLine;
use super::layers::{Entries, Meaning, ProgramSpec};
use super::{GrammarLine, Layer, Layers, Lookup, Lowering, Place, Provided, SpecError, SpecErrorKind};
use crate::program::{ModuleId, PredId, Program, Target};
use crate::syntax::{Functor, Symbol, nearest};
use crate::types::{Grammar, Tuple, TypeId, Types};

/// A predicate that a spec can speak of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Subject {
    Defined(PredId),
    Undefined(Functor),
}

impl Subject {
    pub fn functor(self, program: &Program) -> Functor {
        match self {
            Self::Defined(id) => program[id].functor,
            Self::Undefined(functor) => functor,
        }
    }

    /// As in `safe/3`.
    pub fn name(self, program: &Program) -> String {
        match self {
            Self::Defined(id) => program.name_of(id),
            Self::Undefined(functor) => functor.to_string(),
        }
    }

    /// What `functor` means in a spec for `module`: what the module would call, else the one predicate of that name.
    pub(crate) fn find(program: &Program, module: ModuleId, functor: Functor) -> Self {
        let defined = |target| match target {
            Target::Defined(id) => Some(id),
            Target::Library { .. } | Target::Expanded => None,
        };
        let anywhere = || {
            program.modules.iter().find_map(|other| other.visible.get(&functor).copied().and_then(defined))
        };
        program
            .resolve(module, functor)
            .map_or_else(anywhere, defined)
            .map_or(Self::Undefined(functor), Self::Defined)
    }
}

/// `call => success`. A half that is `None` is not specified.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Line {
    pub call: Option<Tuple>,
    pub success: Option<Tuple>,
    /// Where the program's spec says it.
    pub place: Option<Place>,
}

/// What the user says of the program's predicates.
pub type Contracts = FxHashMap<Subject, Vec<Line>>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry {
    pub predicate: PredId,
    pub call: Tuple,
}

#[derive(Clone)]
pub struct Spec {
    pub types: Types,
    pub layers: Layers,
    pub contracts: Contracts,
    pub entries: Vec<Entry>,
    /// Whether the entries say how the whole program is called, and not just a file that it loads.
    pub entries_are_complete: bool,
    pub(super) builtins: RefCell<FxHashMap<(Functor, Option<Symbol>), Provided>>,
    pub(super) argument_types: ArgumentTypes,
    /// `None` unless they are being noted.
    pub(super) lookups: RefCell<Option<Vec<Lookup>>>,
}

impl ProgramSpec {
    fn subject(&self, program: &Program, line: &WrittenLine) -> Subject {
        let named = line.module.and_then(|name| program.module_named(name));
        Subject::find(program, named.unwrap_or(self.module), line.functor)
    }
}

impl Spec {
    pub fn resolve(program: &Program, layers: Layers) -> Result<Self, SpecError> {
        let mut spec = Self {
            types: Types::new(program.dialect),
            layers: layers.clone(),
            contracts: Contracts::default(),
            entries: Vec::new(),
            entries_are_complete: false,
            builtins: RefCell::default(),
            argument_types: ArgumentTypes::default(),
            lookups: RefCell::default(),
        };
        spec.replace_layers(program, layers)?;
        Ok(spec)
    }

    /// Reads the contracts and entries anew. Types that were made before keep their ids.
    pub fn replace_layers(&mut self, program: &Program, layers: Layers) -> Result<(), SpecError> {
        let (mut contracts, mut entries, mut are_complete) = (Contracts::default(), Vec::new(), false);
        let mut lowering = Lowering::new(&layers);
        for spec in &layers.program_files {
            let mut typed = |written| {
                let line = lowering.typed_line(&self.types, &spec.file, Layer::Program, written)?;
                line.call.iter().chain(&line.success).flatten().for_each(|id| self.types.protect(*id));
                Ok::<_, SpecError>(line)
            };
            for written in &spec.file.lines {
                contracts.entry(spec.subject(program, written)).or_default().push(typed(written)?);
            }
            for written in spec.file.entries.iter().filter(|_| spec.entries != Entries::Overridden) {
                let call = typed(written)?.call.unwrap_or_default();
                match spec.subject(program, written) {
                    Subject::Defined(predicate) => entries.push(Entry { predicate, call }),
                    // Its clauses may be in the text that could not be read.
                    _ if !program.is_whole() => {
                        continue;
                    }
                    Subject::Undefined(name) => {
                        let near =
                            nearest(name, program.predicates.iter().map(|known| known.functor.parts()));
                        return Err(spec
                            .file
                            .error(written.read.span, SpecErrorKind::UnknownEntry { name, near }));
                    }
                }
                are_complete |= spec.entries == Entries::OfProgram;
            }
        }
        (self.layers, self.contracts, self.entries, self.entries_are_complete) =
            (layers, contracts, entries, are_complete);
        Ok(())
    }

    /// A copy with more entries. The ids of types mean the same in both.
    pub(crate) fn with_entries(&self, more: Vec<Entry>) -> Self {
        Self { entries: [self.entries.clone(), more].concat(), ..self.clone() }
    }

    /// A type without parameters that the standard specs define, such as `atom` or `expr`.
    pub(crate) fn standard_type(&self, name: &str) -> Option<TypeId> {
        let name = Functor::new(name, 0);
        match self.layers.meaning(name, None, Layer::Standard)? {
            Meaning::Base(kinds) => Some(self.types.of_kinds(kinds)),
            Meaning::Defined(file, layer) => {
                let typedef = &file.typedefs[file.typedefs_by_name[&name][0]];
                let mut lowering = Lowering::new(&self.layers);
                let root = lowering.pattern(file, layer, typedef).ok()?;
                lowering.type_of(&self.types, root, file, typedef.read.span).ok()
            }
        }
    }

    /// The lines of one more file, whose typedefs it may use.
    pub fn lines_of(&self, file: &super::SpecFile) -> Result<Vec<(Functor, Line)>, SpecError> {
        let mut lowering = Lowering::new(&self.layers);
        let line = |written: &WrittenLine| {
            Ok((written.functor, lowering.typed_line(&self.types, file, Layer::Program, written)?))
        };
        file.entries.iter().chain(&file.lines).map(line).collect()
    }
}

impl Layers {
    /// The lines of the program's spec for one predicate, over a grammar that need not be deterministic.
    /// With no line that has a call type, the predicate's entries give it.
    pub fn grammar_lines(
        &self,
        program: &Program,
        predicate: PredId,
    ) -> Result<(Grammar, Vec<GrammarLine>), SpecError> {
        let mut lowering = Lowering::new(self);
        let (mut lines, mut entries) = (Vec::new(), Vec::new());
        for spec in &self.program_files {
            let is_own = |line: &&WrittenLine| spec.subject(program, line) == Subject::Defined(predicate);
            for line in spec.file.lines.iter().filter(is_own) {
                lines.push(lowering.line(&spec.file, Layer::Program, line)?);
            }
            for entry in
                spec.file.entries.iter().filter(is_own).filter(|_| spec.entries != Entries::Overridden)
            {
                entries.extend(lowering.line(&spec.file, Layer::Program, entry)?.call);
            }
        }
        Ok((lowering.grammar, called_by_entries(lines, &entries)))
    }

    /// Whether a `=>` line of the program's spec gives the predicate a call type.
    pub fn gives_call_type(&self, program: &Program, predicate: PredId) -> bool {
        self.program_files.iter().any(|spec| {
            let mut calls = spec.file.lines.iter().filter(|line| line.call.is_some());
            calls.any(|line| spec.subject(program, line) == Subject::Defined(predicate))
        })
    }

    /// These layers without the `=>` lines of the program's spec: its entries and typedefs alone.
    pub fn without_lines(&self) -> Self {
        let mut layers = self.clone();
        for spec in &mut layers.program_files {
            spec.file = std::sync::Arc::new(spec.file.without_lines());
        }
        layers
    }

    /// An error for each typedef of the program that clause-by-clause checking cannot use.
    pub fn unusable_typedefs(&self, types: &Types) -> Vec<SpecError> {
        let mut lowering = Lowering::new(self);
        let mut errors: Vec<SpecError> = Vec::new();
        for spec in &self.program_files {
            for typedef in &spec.file.typedefs {
                let pattern = lowering.pattern(&spec.file, Layer::Program, typedef);
                let error = pattern
                    .and_then(|root| lowering.type_of(types, root, &spec.file, typedef.read.span))
                    .err();
                errors
                    .extend(error.filter(|new| !errors.iter().any(|old| old.to_string() == new.to_string())));
            }
        }
        errors
    }
}
