//! A loaded program, as the analysis sees it.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Body, Doubt};
use crate::syntax::{Dialect, Encoding, Functor, ReadTerm, SourceText, Span, Symbol, Syntax, Term};

macro_rules! index_type {
    ($name:ident into $field:ident: $item:ty) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::ops::Index<$name> for Program {
            type Output = $item;

            fn index(&self, id: $name) -> &$item {
                &self.$field[id.index()]
            }
        }
    };
}

index_type!(FileId into files: SourceFile);
index_type!(ModuleId into modules: Module);
index_type!(PredId into predicates: Predicate);
index_type!(ClauseId into clauses: Clause);

/// A root file with all that it includes, consults and imports, except libraries.
#[derive(Debug)]
pub struct Program {
    pub dialect: Dialect,
    /// The root file comes first.
    pub files: Vec<SourceFile>,
    pub modules: Vec<Module>,
    /// In order of first appearance.
    pub predicates: Vec<Predicate>,
    /// In reading order, the goals of directives among them.
    pub clauses: Vec<Clause>,
    /// The terms of `:- entry` and `:- typedef` directives, without the `:-`.
    pub spec_terms: Vec<SpecTerm>,
    /// The libraries that any file loads, such as `clpfd` or `dcg/basics`.
    pub libraries: Vec<Symbol>,
    pub problems: Vec<LoadProblem>,
    /// Whether it declares arithmetic functions, so that any term may be an expression.
    pub has_own_arithmetic: bool,
}

#[derive(Debug)]
pub struct SourceFile {
    /// The module that the file's clauses go to.
    pub module: ModuleId,
    /// Terms read, directives not counted.
    pub clause_count: usize,
    /// As the user would write it: the root as it was given, the others joined to it.
    pub path: PathBuf,
    pub text: Arc<SourceText>,
    pub encoding: Encoding,
    /// The operators and flags in force at the end of the file.
    pub syntax: Syntax,
    /// In reading order.
    pub comments: Vec<Span>,
    /// Whether a comment may silence a finding.
    pub(crate) may_silence: bool,
    /// Names a declaration or definition in it that only some dialects have, and that leaves no clause behind.
    pub(crate) dialect_construct: Option<&'static str>,
    /// Those that a directive anywhere in the file switches off.
    pub(crate) waived_checks: StyleChecks,
}

#[derive(Debug)]
pub struct Module {
    pub name: Symbol,
    /// What the module defines or imports, by the name that it calls it.
    pub visible: FxHashMap<Functor, Target>,
    /// Where a name that is not visible is looked for next: `user`, or the module around a test block.
    pub parent: Option<ModuleId>,
    /// Whether it may have predicates that cannot be seen: it loads foreign code or a file or library
    /// that was not found, expands terms, or has a directive that may define some.
    pub has_unseen_predicates: bool,
    /// The reasons for `has_unseen_predicates`, each once.
    pub(crate) doubts: Vec<Doubt>,
    /// Its predicates that term expansion may rewrite, so that nothing is assumed of their answers.
    pub(crate) rewritten: Vec<PredId>,
    /// The clause of `term_expansion` that is most to blame for that.
    pub(crate) rewritten_by: Option<ClauseId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Defined(PredId),
    /// `functor` is the name inside the library, which `as` may have changed.
    Library {
        library: Symbol,
        functor: Functor,
    },
    /// Goal expansion rewrites calls to it, so nothing is known of them.
    Expanded,
}

#[derive(Debug)]
pub struct Predicate {
    pub module: ModuleId,
    /// A nonterminal counts its two list arguments.
    pub functor: Functor,
    pub clauses: Vec<ClauseId>,
    pub traits: Traits,
    /// One for each argument, if there is a `meta_predicate` declaration.
    pub meta_args: Option<Vec<MetaArg>>,
}

bitflags::bitflags! {
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
    pub struct Traits: u16 {
        const EXPORTED = 1;
        /// Declared dynamic or thread-local, or named by an `assert` or `retract`.
        const DYNAMIC = 1 << 1;
        /// It may have clauses or answers that are not in view: multifile, tabled with
        /// aggregation, rewritten by term expansion, or defined for a module that is not loaded.
        const OPEN = 1 << 2;
        /// The system or another module may call it: public, multifile, a hook, a test, a lattice.
        const CALLED_FROM_OUTSIDE = 1 << 3;
        /// A `block` declaration may put a call off.
        const DELAYED = 1 << 4;
        const NONTERMINAL = 1 << 5;
        /// Only some of its clauses are loaded, by a condition that could not be decided,
        /// so the cut of one says nothing about the next.
        const CONDITIONAL = 1 << 6;
        const TABLED = 1 << 7;
        /// A declaration or `abolish` makes it dynamic. Being named by an `assert` does not.
        const DECLARED_DYNAMIC = 1 << 8;
        const DISCONTIGUOUS = 1 << 9;
        /// `redefine_system_predicate/1` names it.
        const REPLACES_BUILTIN = 1 << 10;
    }

    /// The warnings about style that a Prolog system gives when it loads a file.
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
    pub struct StyleChecks: u8 {
        const SINGLETON = 1;
        const DISCONTIGUOUS = 1 << 1;
    }
}

/// How a meta-predicate uses an argument.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MetaArg {
    Data,
    /// `:`: it arrives with a module in front.
    Qualified,
    /// Called with this many more arguments. `^` is 0.
    Closure(usize),
    /// `//`: a grammar body.
    Grammar,
}

impl MetaArg {
    /// What one argument of a `meta_predicate` declaration says.
    pub fn of(mode: &Term) -> Self {
        match (mode.as_int(), mode.parts()) {
            (Some(extra @ 0..=9), _) => Self::Closure(extra as usize),
            (_, Some(("^", []))) => Self::Closure(0),
            (_, Some(("//", []))) => Self::Grammar,
            (_, Some((":", []))) => Self::Qualified,
            _ => Self::Data,
        }
    }
}

#[derive(Debug, Clone)]
pub struct Clause {
    /// `None` for the goal of a directive or of `initialization/1,2`.
    pub predicate: Option<PredId>,
    pub file: FileId,
    /// Where the body's goals are looked up.
    pub module: ModuleId,
    /// Without a module in front; `true` for a directive.
    pub head: Term,
    /// `true` for a fact. A grammar rule is translated, and `Head, Guard => Body` has `Guard, !, Body`.
    /// A goal that the translation makes from a piece of text has that span; all else it adds has an empty one.
    pub body: Term,
    /// `body`, lowered. It is filled in when the program is linked.
    pub(crate) goals: Body,
    pub neck: Neck,
    /// At least `written.var_names.len()`: a translation adds variables that have no name.
    pub var_count: usize,
    pub written: ReadTerm,
}

impl Clause {
    /// The same clause. If it is a row of a large table, its arguments are read, and are freed with the result.
    pub(crate) fn in_memory(&self) -> Cow<'_, Self> {
        let Cow::Owned(head) = self.head.in_memory() else { return Cow::Borrowed(self) };
        let written = ReadTerm { term: head.clone(), var_names: Vec::new(), span: self.written.span };
        Cow::Owned(Self { head, written, body: self.body.clone(), goals: Body::default(), ..*self })
    }

    pub(crate) fn has_cut(&self) -> bool {
        self.body.subterms().any(|term| matches!(term.parts(), Some(("!", []))))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Neck {
    /// A fact, a `:-` rule or a directive.
    Plain,
    /// `-->`
    Grammar,
    /// `=>`: the head must subsume the call.
    SingleSided,
}

#[derive(Debug, Clone)]
pub struct SpecTerm {
    pub file: FileId,
    pub module: ModuleId,
    /// `entry(Goal)` or `typedef('--->'(Name, Alternatives))`, however it was written.
    pub read: ReadTerm,
}

#[derive(Debug, Clone)]
pub struct LoadProblem {
    pub file: FileId,
    pub span: Span,
    /// The text that was skipped or the directive at fault, through its full stop.
    pub clause: Span,
    pub kind: ProblemKind,
    pub message: String,
}

impl LoadProblem {
    /// How the remark on a clause starts that does not read, but may be right.
    pub(super) const LEFT_OUT: &'static str = "this clause is left out";

    pub(crate) fn is_clause_left_out(&self) -> bool {
        self.kind == ProblemKind::Remark && self.message.starts_with(Self::LEFT_OUT)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ProblemKind {
    /// The text is no term, or the term is no clause.
    Syntax,
    /// A file of the user's that is to be loaded is not there, or includes itself.
    MissingFile,
    /// Worth saying once, but no fault: a library of which nothing is known, a guessed encoding.
    Remark,
}

impl Program {
    /// What a goal named `functor` calls in `module`; `None` leaves built-ins and autoloading.
    pub fn resolve(&self, module: ModuleId, functor: Functor) -> Option<Target> {
        std::iter::successors(Some(module), |id| self[*id].parent)
            .find_map(|id| self[id].visible.get(&functor).copied())
    }

    pub fn module_named(&self, name: Symbol) -> Option<ModuleId> {
        self.modules.iter().position(|module| module.name == name).map(|index| ModuleId(index as u32))
    }

    /// Whether every file was found and every clause could be read.
    pub fn is_whole(&self) -> bool {
        self.problems.iter().all(|problem| problem.kind == ProblemKind::Remark)
    }

    /// The module of the root file.
    pub fn root_module(&self) -> ModuleId {
        self.files[0].module
    }

    pub fn predicate_ids(&self) -> impl Iterator<Item = PredId> + use<> {
        (0..self.predicates.len() as u32).map(PredId)
    }

    pub fn clause_ids(&self) -> impl Iterator<Item = ClauseId> + use<> {
        (0..self.clauses.len() as u32).map(ClauseId)
    }
}
