//! The goals that may stand in a transducer, for both the recogniser and the evaluator.

use std::cmp::Ordering;

use crate::program::{ModuleId, PredId, Program, Target};
use crate::syntax::{Functor, Term, printable};
use crate::types::Kinds;

#[derive(Debug, Clone, Copy)]
pub(super) enum Goal<'a> {
    True,
    Fail,
    Throw,
    Cut,
    And(&'a Term, &'a Term),
    Or(&'a Term, &'a Term),
    /// A missing `then` succeeds, and a missing `otherwise` fails.
    If {
        condition: &'a Term,
        then: Option<&'a Term>,
        otherwise: Option<&'a Term>,
    },
    Not(&'a Term),
    Holds(Check<'a>),
    Fails(Check<'a>),
    /// `dif/2`
    Differ(&'a Term, &'a Term),
    /// An arithmetic comparison, and the outcomes for which it succeeds.
    Compare(&'a Term, &'a Term, fn(Ordering) -> bool),
    /// Any other built-in that only tests.
    Guard,
    Call(PredId),
    Unknown,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Check<'a> {
    Unify(&'a Term, &'a Term),
    Identical(&'a Term, &'a Term),
    OfKind(&'a Term, Kinds),
}

impl<'a> Goal<'a> {
    pub fn of(term: &'a Term, program: &Program, module: ModuleId) -> Self {
        let (Some(functor), Some(parts)) = (term.functor(), term.parts()) else { return Self::Unknown };
        match program.resolve(module, functor) {
            Some(Target::Defined(predicate)) => Self::Call(predicate),
            Some(Target::Library { library, functor: inner }) if library == "dif" && inner == functor => {
                Self::built_in(parts)
            }
            Some(_) => Self::Unknown,
            None => Self::built_in(parts),
        }
    }

    fn built_in(parts: (&str, &'a [Term])) -> Self {
        let of_kind = |term, kinds| Self::Holds(Check::OfKind(term, kinds));
        match parts {
            ("true", []) => Self::True,
            ("fail" | "false", []) => Self::Fail,
            ("throw", [_]) => Self::Throw,
            ("!", []) => Self::Cut,
            (",", [first, second]) => Self::And(first, second),
            (";", [first, second]) => match first.parts() {
                Some(("->", [condition, then])) => {
                    Self::If { condition, then: Some(then), otherwise: Some(second) }
                }
                _ => Self::Or(first, second),
            },
            ("->", [condition, then]) => Self::If { condition, then: Some(then), otherwise: None },
            ("once", [condition]) => Self::If { condition, then: None, otherwise: None },
            ("\\+", [goal]) => Self::Not(goal),
            ("=", [left, right]) => Self::Holds(Check::Unify(left, right)),
            ("\\=", [left, right]) => Self::Fails(Check::Unify(left, right)),
            ("==", [left, right]) => Self::Holds(Check::Identical(left, right)),
            ("\\==", [left, right]) => Self::Fails(Check::Identical(left, right)),
            ("dif", [left, right]) => Self::Differ(left, right),
            ("var", [term]) => Self::Fails(Check::OfKind(term, !Kinds::VARIABLE)),
            ("nonvar", [term]) => of_kind(term, !Kinds::VARIABLE),
            ("atom", [term]) => of_kind(term, Kinds::ATOM),
            ("atomic", [term]) => of_kind(term, Kinds::ATOMIC),
            ("number", [term]) => of_kind(term, Kinds::NUMBER),
            ("integer", [term]) => of_kind(term, Kinds::INT),
            ("float", [term]) => of_kind(term, Kinds::FLOAT),
            ("string", [term]) => of_kind(term, Kinds::STRING),
            ("compound", [term]) => of_kind(term, Kinds::COMPOUND),
            ("<", [left, right]) => Self::Compare(left, right, Ordering::is_lt),
            ("=<", [left, right]) => Self::Compare(left, right, Ordering::is_le),
            (">", [left, right]) => Self::Compare(left, right, Ordering::is_gt),
            (">=", [left, right]) => Self::Compare(left, right, Ordering::is_ge),
            ("=:=", [left, right]) => Self::Compare(left, right, Ordering::is_eq),
            ("=\\=", [left, right]) => Self::Compare(left, right, Ordering::is_ne),
            ("@<" | "@=<" | "@>" | "@>=", [_, _]) | ("ground" | "callable" | "is_list", [_]) => Self::Guard,
            _ => Self::Unknown,
        }
    }
}

/// `name/arity`, for a message.
pub(super) fn indicator(functor: Functor) -> String {
    format!("{}/{}", printable(functor.name.as_str()), functor.arity)
}
