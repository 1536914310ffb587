//! The names that a program may put into a goal: those that it writes as data, and those that it makes as it runs.

use rustc_hash::FxHashSet;

use crate::analysis::context::{Context, Description};
use crate::program::{Callee, Clause, Control, MetaArg, ModuleId, Predicate};
use crate::spec::Subject;
use crate::syntax::{Constant, Symbol, Term, TermKind, VarId, with_stack};

/// A shorter piece of text, such as `_`, says too little about the name that it may be part of.
const MIN_PIECE: usize = 2;
/// How many subterms of a clause are searched for the first occurrence of a variable.
const MAX_SEARCHED: usize = 2000;

#[derive(Default)]
pub(super) struct Names {
    /// Those outside the places where a goal is written, in which the walk follows it.
    data: FxHashSet<Symbol>,
    /// The words in the goals that join or convert texts.
    pieces: FxHashSet<&'static str>,
    /// The modules that read terms from text, or look up clauses or predicates. They can come by any name.
    readers: FxHashSet<ModuleId>,
}

impl Names {
    pub fn of(cx: Context) -> Self {
        let mut names = Self::default();
        let mut goals: Vec<&Term> = Vec::new();
        for clause in &cx.program.clauses {
            clause.head.in_memory().args().iter().for_each(|arg| names.add_data(arg, clause));
            goals.push(&clause.body);
            while let Some(goal) = goals.pop() {
                names.add_made_names(goal, clause);
                for (arg, usage) in goal.args().iter().zip(usages(cx, clause.module, goal)) {
                    match usage {
                        MetaArg::Closure(0) => goals.push(arg),
                        MetaArg::Closure(_) | MetaArg::Grammar if is_plain_closure(arg) => {
                            names.add_made_names(arg, clause);
                            arg.args().iter().for_each(|inner| names.add_data(inner, clause));
                        }
                        _ => names.add_data(arg, clause),
                    }
                }
            }
        }
        names
    }

    pub fn is_data(&self, name: Symbol) -> bool {
        self.data.contains(&name)
    }

    /// Whether a goal that is called in `module` may have the predicate's name, although no data has.
    pub fn may_make(&self, module: ModuleId, predicate: &Predicate) -> bool {
        let name = predicate.functor.name.as_str();
        let has_piece_at = |(at, _)| self.pieces.contains(&name[..at]) || self.pieces.contains(&name[at..]);
        module == predicate.module && self.readers.contains(&module) || name.char_indices().any(has_piece_at)
    }

    /// Data may be a goal that is run later.
    fn add_data(&mut self, data: &Term, clause: &Clause) {
        for term in data.subterms() {
            self.data.extend(term.functor().map(|functor| functor.name));
            self.add_made_names(term, clause);
        }
    }

    fn add_made_names(&mut self, goal: &Term, clause: &Clause) {
        match goal.parts() {
            Some((
                "atom_concat" | "atomic_list_concat" | "concat_atom" | "string_concat" | "atomics_to_string",
                args,
            ))
            | Some(("atom_string" | "atom_to_term" | "term_to_atom" | "term_string", args)) => {
                self.add_pieces(args)
            }
            Some(("format", [sink, text, _])) if matches!(sink.parts(), Some(("atom" | "string", _))) => {
                self.add_pieces(std::slice::from_ref(text));
            }
            _ => {}
        }
        if reads_names(goal, clause) {
            self.readers.insert(clause.module);
        }
    }

    fn add_pieces(&mut self, args: &[Term]) {
        for term in args.iter().flat_map(Term::subterms) {
            let TermKind::Const(Constant::Atom(text) | Constant::Str(text)) = term.kind else { continue };
            // In a format, the letter after `~` is no part of the word that follows.
            let parts = text.as_str().split('~').enumerate();
            let parts = parts.filter_map(|(index, part)| part.get(usize::from(index > 0)..));
            let words = parts
                .flat_map(|part| part.split(|own: char| !own.is_alphanumeric() && own != '_').chain([part]));
            self.pieces.extend(words.filter(|word| word.len() >= MIN_PIECE));
        }
    }
}

/// How the goal uses each argument. The sequence has no end.
fn usages(cx: Context, module: ModuleId, goal: &Term) -> impl Iterator<Item = MetaArg> + use<> {
    const GOAL: MetaArg = MetaArg::Closure(0);
    const DATA: MetaArg = MetaArg::Data;
    let known = goal.functor().filter(|functor| functor.arity > 0).map(|functor| {
        let callee = cx.program.callee(module, functor, goal.span);
        let followed: &[MetaArg] = match functor.parts() {
            _ if Control::of(functor).is_some() => &[GOAL, GOAL],
            _ if callee.is_own() => &[],
            ("call" | "once" | "ignore" | "not", 1) | ("forall" | "call_cleanup", 2) => &[GOAL, GOAL],
            ("setup_call_cleanup", 3) => &[GOAL, GOAL, GOAL],
            ("catch" | "catch_with_backtrace", 3) => &[GOAL, DATA, GOAL],
            ("findall" | "bagof" | "setof" | "aggregate_all", 3) | ("findall", 4) | ("^" | ":", 2) => {
                &[DATA, GOAL]
            }
            ("call" | "maplist" | "foldl", 2..) => &[MetaArg::Closure(1)],
            ("phrase", 2 | 3) => &[MetaArg::Grammar],
            _ => &[],
        };
        if !followed.is_empty() || matches!(callee, Callee::Primitive(_)) {
            return followed.to_vec();
        }
        match cx.description(functor, callee) {
            Description::Subject(Subject::Defined(id)) => {
                cx.program[id].meta_args.clone().unwrap_or_default()
            }
            Description::Builtin(builtin) => builtin.meta_args.clone().unwrap_or_default(),
            _ => Vec::new(),
        }
    });
    known.into_iter().flatten().chain(std::iter::repeat(DATA))
}

/// Not `Module:Closure`, a lambda or a grammar body, whose operands are named too.
fn is_plain_closure(closure: &Term) -> bool {
    closure.functor().is_some_and(|functor| functor.name.as_str().starts_with(char::is_alphabetic))
}

/// Whether the goal or closure may return a term that is read from text, or from the program's own clauses.
fn reads_names(goal: &Term, clause: &Clause) -> bool {
    // A variable that first occurs here is unbound, so the goal writes text.
    let is_new = |arg: &Term| {
        let head = clause.head.in_memory();
        let mut terms = head.subterms().chain(clause.body.subterms()).take(MAX_SEARCHED);
        arg.as_var().is_some()
            && terms.find(|own| own.as_var() == arg.as_var()).is_some_and(|own| own.span == arg.span)
    };
    let is_ignored = |arg: &Term| {
        let name = |var: VarId| clause.written.var_names.get(var.index());
        arg.as_var().and_then(name).is_some_and(|name| *name == "_") || arg.as_atom().is_some()
    };
    match goal.parts() {
        Some(
            ("read", [_, ..]) | ("read_term" | "read_clause" | "read_term_from_atom" | "atom_to_term", _),
        ) => true,
        Some(("term_to_atom" | "term_string", args)) => !args.get(1).is_some_and(is_new),
        Some(("clause", [head, body, ..])) => leaves_name_open(head) || !is_ignored(body),
        Some(("current_predicate", [indicator, ..])) => leaves_name_open(indicator),
        _ => false,
    }
}

/// For a head or a predicate indicator.
fn leaves_name_open(indicator: &Term) -> bool {
    match indicator.parts() {
        Some((":", [_, name]) | ("/", [name, _])) => with_stack(|| leaves_name_open(name)),
        known => known.is_none(),
    }
}
