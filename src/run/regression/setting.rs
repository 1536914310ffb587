//! What the tests of one program share: its modules, its operators and the helper predicates.

use super::terms::{in_module, list};
use crate::program::{Predicate, Program, Traits};
use crate::run::database::is_change;
use crate::syntax::{Dialect, Operators, Span, Symbol, Term, VarId, Writer};

pub(super) struct Setting<'a> {
    pub program: &'a Program,
    /// Those that are in force in the file of tests.
    pub operators: Operators,
    /// Where queries run.
    module: Symbol,
}

impl<'a> Setting<'a> {
    pub fn of(program: &'a Program) -> Self {
        let module = program[program.root_module()].name;
        let operators = match module == "user" && program.dialect == Dialect::OF_RUNS {
            true => program.files[0].syntax.operators.clone(),
            false => Operators::standard(Dialect::OF_RUNS),
        };
        Self { program, operators, module }
    }

    pub fn dynamic_predicates(&self) -> impl Iterator<Item = &'a Predicate> {
        self.program.predicates.iter().filter(|own| own.traits.contains(Traits::DYNAMIC))
    }

    /// A test has a module of its own, which sees `user` but has its own helpers and its own database.
    pub fn qualified(&self, goal: Term) -> Term {
        let mut functors = goal.subterms().filter_map(Term::functor);
        let is_helper = |name| Helper::ALL.iter().any(|helper| name == helper.name());
        let is_needed = self.module != "user" || functors.any(|own| is_change(own) || is_helper(own.name));
        drop(functors);
        if is_needed && !matches!(goal.parts(), Some((":", [_, _]))) {
            in_module(self.module, goal)
        } else {
            goal
        }
    }

    /// An `assert` or `retract`, in the module of the predicate that it changes.
    pub fn change(&self, goal: Term) -> Term {
        let changed = goal.args().first().and_then(|clause| clause.chain(":-").next()?.functor());
        let homes = self.dynamic_predicates().filter(|own| Some(own.functor) == changed);
        let home = homes.map(|own| self.program[own.module].name).min_by_key(|name| *name != self.module);
        in_module(home.unwrap_or(self.module), goal)
    }
}

/// A predicate that a test needs beside the program's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Helper {
    Limit,
    CallNth,
    IsAnswer,
    Database,
}

impl Helper {
    const ALL: [Self; 4] = [Self::Limit, Self::CallNth, Self::IsAnswer, Self::Database];

    pub fn name(self) -> &'static str {
        match self {
            Self::Limit => "limit",
            Self::CallNth => "call_nth",
            Self::IsAnswer => "is_answer",
            Self::Database => "database",
        }
    }

    pub fn text(self, setting: &Setting) -> String {
        match self {
            // Autoloading would lose to a predicate of the program with the same name.
            Self::Limit | Self::CallNth => {
                format!(":- use_module(library(solution_sequences), [{}/2]).\n", self.name())
            }
            Self::IsAnswer => "\
% Term is Value, and has just these constraints.
is_answer(Term, Value, Constraints) :-
    copy_term(Term, Copy, Goals),
    \\+ \\+ ( numbervars(Copy-Goals, 0, _), numbervars(Value-Constraints, 0, _),
            Copy == Value, sort(Goals, Sorted), sort(Constraints, Sorted) ).
"
            .to_owned(),
            Self::Database => {
                let head = |own: &Predicate| {
                    let arguments = vec![Term::var(VarId(0), Span::default()); own.functor.arity];
                    in_module(
                        setting.program[own.module].name,
                        Term::apply(own.functor.name, arguments, Span::default()),
                    )
                };
                let heads = list(setting.dynamic_predicates().map(head).collect());
                let heads = Writer::new(&setting.operators).with_var_names(&[Symbol::new("_")]).write(&heads);
                format!(
                    "database(Clauses) :-\n    findall(Head-Body, (lists:member(Head, {heads}), clause(Head, Body)), Clauses).\n"
                )
            }
        }
    }
}
