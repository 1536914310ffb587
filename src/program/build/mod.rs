//! A program while it is being loaded. Each file here adds the methods for one kind of term or one step.

mod clauses;
mod conditions;
mod declarations;
mod directives;
mod effects;
mod expansion;
mod files;
mod imports;
mod link;
mod paths;
mod recovery;
mod rows;

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use self::declarations::Annotation;
use super::goals::unqualified;
use super::libraries::Exports;
use super::loader::FileSet;
use super::settings::Settings;
use super::test_files::TestFiles;
use super::{
    Doubt, FileId, LoadError, LoadProblem, Loader, Module, ModuleId, PredId, Predicate, ProblemKind, Program,
    Target, Traits,
};
use crate::syntax::{Functor, Operator, ReadTerm, Span, Symbol, Syntax, Term};

const USER: ModuleId = ModuleId(0);

pub(super) struct Builder<'a> {
    loader: &'a Loader<'a>,
    tests: &'a TestFiles,
    settings: Settings,
    /// Until the program is linked, its modules see only their own predicates.
    program: Program,
    /// One for each module.
    scopes: Vec<Scope>,
    module_ids: FxHashMap<Symbol, ModuleId>,
    files: files::LoadedFiles,
    /// The folders of each `file_search_path/2` alias.
    aliases: FxHashMap<Symbol, Vec<PathBuf>>,
    /// The ground facts that directives assert, from which later ones may compute a path.
    asserted_facts: Vec<Term>,
    unknown_libraries: FxHashSet<Symbol>,
    /// Whether some clause calls `op/3`, which a directive could run.
    has_clause_with_op: bool,
    has_term_expansion: bool,
    deferred: Deferred,
}

/// What loading has to know of a module, beyond what the analysis does.
struct Scope {
    syntax: Syntax,
    /// Whether its source is in view.
    is_loaded: bool,
    exports: Exports<Origin>,
    imports: FxHashMap<Functor, Origin>,
    has_unseen_operators: bool,
    /// Whether the program has its own use for `==>`.
    declares_long_arrow: bool,
    has_chr_rules: bool,
    /// What `expects_dialect/1` asked for.
    emulated: Option<Symbol>,
}

/// Where an import comes from.
#[derive(Debug, Clone, Copy)]
enum Origin {
    Module(ModuleId, Functor),
    Library(Target),
}

/// What cannot be settled until every definition and import is known.
#[derive(Default)]
struct Deferred {
    annotations: Vec<(ModuleId, Functor, Annotation)>,
    asserted: Vec<(ModuleId, Functor)>,
    /// Terms that hold goals and are no clause bodies: test options, CHR rules, asserted rules.
    outside_goals: Vec<(ModuleId, Term)>,
    /// The goals in clause bodies that load files.
    late_loads: Vec<(Place, Term)>,
    /// The goals of directives, which may define predicates.
    directives: Vec<(ModuleId, Term)>,
    /// `:- entry(G)` and `:- typedef(T)`, which are goals if the program defines them.
    spec_directives: Vec<(Place, ReadTerm)>,
    /// The names of clauses that did not read.
    broken: FxHashSet<(ModuleId, Symbol)>,
    /// The names in their bodies.
    skipped_calls: FxHashSet<Symbol>,
}

/// Where the term that is being loaded stands.
#[derive(Debug, Clone, Copy)]
struct Place {
    file: FileId,
    module: ModuleId,
    /// The whole term, through its full stop.
    clause: Span,
    /// Under a condition that could not be decided.
    is_conditional: bool,
}

impl<'a> Builder<'a> {
    /// The program of `root`, and the files in it.
    pub fn load(
        loader: &'a Loader<'a>,
        root: &Path,
        tests: &'a TestFiles,
    ) -> Result<(Program, FileSet), LoadError> {
        let program = Program {
            dialect: loader.dialect,
            files: Vec::new(),
            modules: Vec::new(),
            predicates: Vec::new(),
            clauses: Vec::new(),
            spec_terms: Vec::new(),
            libraries: Vec::new(),
            problems: Vec::new(),
            has_own_arithmetic: false,
        };
        let mut builder = Self {
            loader,
            tests,
            settings: Settings::for_file(loader.sources, root)?,
            program,
            scopes: Vec::new(),
            module_ids: FxHashMap::default(),
            files: files::LoadedFiles::default(),
            aliases: FxHashMap::default(),
            asserted_facts: Vec::new(),
            unknown_libraries: FxHashSet::default(),
            has_clause_with_op: false,
            has_term_expansion: false,
            deferred: Deferred::default(),
        };
        builder.module(Symbol::new("user"));
        builder.load_root(root)?;
        builder.load_late_files()?;
        builder.link();
        Ok((builder.program, builder.files.into_identities()))
    }

    /// The module of this name, made if need be.
    fn module(&mut self, name: Symbol) -> ModuleId {
        if let Some(id) = self.module_ids.get(&name) {
            return *id;
        }
        let id = ModuleId(self.scopes.len() as u32);
        let parent = (id != USER && name != "system").then_some(USER);
        if name == "system" {
            self.program.modules[USER.index()].parent = Some(id);
        }
        self.module_ids.insert(name, id);
        self.program.modules.push(Module {
            name,
            visible: FxHashMap::default(),
            parent,
            has_unseen_predicates: false,
            doubts: Vec::new(),
            rewritten: Vec::new(),
            rewritten_by: None,
        });
        self.scopes.push(Scope {
            syntax: Syntax::new(self.loader.dialect),
            is_loaded: false,
            exports: Exports::empty(true),
            imports: FxHashMap::default(),
            has_unseen_operators: false,
            declares_long_arrow: false,
            has_chr_rules: false,
            emulated: None,
        });
        id
    }

    /// Takes `Module:` off a term that stands in `context`.
    fn qualified<'t>(&mut self, context: ModuleId, term: &'t Term) -> (ModuleId, &'t Term) {
        let (name, term) = unqualified(term);
        (name.map_or(context, |name| self.module(name)), term)
    }

    fn scope(&mut self, module: ModuleId) -> &mut Scope {
        &mut self.scopes[module.index()]
    }

    /// The module's own predicate of this name, made if need be.
    fn predicate(&mut self, module: ModuleId, functor: Functor) -> PredId {
        if let Some(id) = self.own_predicate(module, functor) {
            return id;
        }
        let id = PredId(self.program.predicates.len() as u32);
        let predicate =
            Predicate { module, functor, clauses: Vec::new(), traits: Traits::empty(), meta_args: None };
        self.program.predicates.push(predicate);
        self.program.modules[module.index()].visible.insert(functor, Target::Defined(id));
        id
    }

    fn own_predicate(&self, module: ModuleId, functor: Functor) -> Option<PredId> {
        defined(self.program[module].visible.get(&functor).copied())
            .filter(|id| self.program[*id].module == module)
    }

    fn declare(&mut self, module: ModuleId, functor: Functor, traits: Traits) -> PredId {
        let id = self.predicate(module, functor);
        self.mark(id, traits);
        id
    }

    fn mark(&mut self, id: PredId, traits: Traits) {
        self.program.predicates[id.index()].traits |= traits;
    }

    fn allow_unseen_predicates(&mut self, module: ModuleId, doubt: Doubt) {
        let module = &mut self.program.modules[module.index()];
        module.has_unseen_predicates = true;
        if !module.doubts.contains(&doubt) {
            module.doubts.push(doubt);
        }
    }

    /// The module loads code that cannot be read, which may define any predicate or operator.
    fn allow_unseen_code(&mut self, module: ModuleId, doubt: Doubt) {
        self.allow_unseen_predicates(module, doubt);
        self.scope(module).has_unseen_operators = true;
    }

    fn note_construct(&mut self, place: Place, construct: &'static str) {
        if !place.is_conditional {
            self.program.files[place.file.index()].dialect_construct = Some(construct);
        }
    }

    fn define_operator(&mut self, module: ModuleId, operator: Operator) {
        let scope = self.scope(module);
        scope.declares_long_arrow |= operator.name == "==>";
        scope.syntax.operators.define(operator);
    }

    /// Faults in a branch that may not be loaded are not reported: it may be meant for another Prolog.
    fn report(&mut self, place: Place, span: Span, kind: ProblemKind, message: impl Into<String>) {
        if !place.is_conditional || kind == ProblemKind::Remark {
            let problem =
                LoadProblem { file: place.file, span, clause: place.clause, kind, message: message.into() };
            self.program.problems.push(problem);
        }
    }
}

fn defined(target: Option<Target>) -> Option<PredId> {
    match target? {
        Target::Defined(id) => Some(id),
        Target::Library { .. } | Target::Expanded => None,
    }
}
