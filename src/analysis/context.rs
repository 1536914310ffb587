//! What a walk over a clause needs from outside it.

use std::sync::Arc;

use super::instantiation::Effects;
use crate::program::{Callee, ModuleId, PredId, Program};
use crate::spec::{Builtin, Contracts, Line, Provided, Spec, Subject};
use crate::syntax::{Functor, Span, Symbol};
use crate::types::{Tuple, TypeId, Types};

/// The moment at which a type describes a predicate's arguments.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Port {
    Call,
    Success,
}

impl Port {
    /// As questions are tagged: `C` or `S`.
    pub fn tag(self) -> char {
        if self == Self::Call { 'C' } else { 'S' }
    }
}

/// One half of a predicate's specification.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Question {
    pub subject: Subject,
    pub port: Port,
}

impl Question {
    pub fn call(subject: Subject) -> Self {
        Self { subject, port: Port::Call }
    }

    pub fn success(subject: Subject) -> Self {
        Self { subject, port: Port::Success }
    }
}

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub program: &'a Program,
    pub spec: &'a Spec,
    /// The types that are taken as given: a spec's lines, a session's answers, or none.
    pub contracts: &'a Contracts,
}

/// What is known of how a callee behaves.
pub(super) enum Description {
    Subject(Subject),
    Builtin(Arc<Builtin>),
    /// A built-in or library predicate with no spec.
    Unspecified,
    /// Goal expansion or foreign code decides what it does.
    Hidden,
}

impl<'a> Context<'a> {
    pub fn new(program: &'a Program, spec: &'a Spec) -> Self {
        Self { program, spec, contracts: &spec.contracts }
    }

    pub fn types(&self) -> &'a Types {
        &self.spec.types
    }

    pub fn lines(&self, subject: Subject) -> &'a [Line] {
        self.contracts.get(&subject).map_or(&[], Vec::as_slice)
    }

    pub fn is_given(&self, question: Question) -> bool {
        self.lines(question.subject).iter().any(|line| match question.port {
            Port::Call => line.call.is_some(),
            Port::Success => line.success.is_some(),
        })
    }

    pub(super) fn description(&self, functor: Functor, callee: Callee) -> Description {
        let provided = |functor, library| match self.spec.provided(functor, library) {
            Provided::Specified(builtin) => Description::Builtin(builtin),
            Provided::Unspecified => Description::Unspecified,
            Provided::Missing => Description::Subject(Subject::Undefined(functor)),
        };
        match callee {
            Callee::Defined(id) => Description::Subject(Subject::Defined(id)),
            _ if self.contracts.contains_key(&Subject::Undefined(functor)) => {
                Description::Subject(Subject::Undefined(functor))
            }
            Callee::Imported { library, functor } => provided(functor, Some(library)),
            Callee::Expanded => Description::Hidden,
            Callee::Primitive(_) | Callee::Global => provided(functor, None),
        }
    }

    /// Whether a predicate that is not in view may exist all the same.
    pub(super) fn may_hide_predicates(&self, module: ModuleId) -> bool {
        std::iter::successors(Some(module), |id| self.program[*id].parent)
            .any(|id| self.program[id].has_unseen_predicates)
    }
}

/// A variant: a predicate with one call type. Inference solves each separately.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariantId(pub(super) u32);

impl VariantId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a walk gets a success type that the contracts do not give.
pub(super) trait SuccessTypes {
    fn success(&mut self, predicate: PredId, call: Tuple) -> Reply;

    /// The goal at `site` cannot be followed, and may call these predicates in any way.
    fn escape(&mut self, _: Escape, _site: Span) {}

    /// A walk must tell of all that it reads outside its own clause, or it may be reused after that has changed.
    fn reads(&mut self, _: Input) {}

    /// Whether a type that is not given is a question for the user, rather than something to infer.
    fn asks(&self) -> bool {
        false
    }
}

/// A part of the program or of the given types on which a walk depends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Input {
    /// What goals of this name call, and the declarations and given types of the predicates of this name.
    Name(Symbol),
    /// The clauses of the predicates of this name.
    Clauses(Symbol),
    AllClauses,
    /// Whether a module may have predicates that are not in view.
    UnseenPredicates,
}

impl Input {
    pub fn is_of_clauses(self) -> bool {
        matches!(self, Self::Clauses(_) | Self::AllClauses)
    }
}

#[derive(Clone)]
pub(super) struct Reply {
    /// `None` if it cannot succeed.
    pub success: Option<Tuple>,
    pub variant: Option<VariantId>,
    /// `None` if they are not known.
    pub effects: Option<Effects>,
}

impl Reply {
    pub fn anything(arity: usize) -> Self {
        Self { success: Some(any_tuple(arity)), variant: None, effects: None }
    }
}

/// Predicates that may be called by a goal which the walk cannot follow.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Escape {
    Named(Symbol),
    /// Every predicate whose name the program uses as data.
    Mentioned,
    /// Every predicate that a goal of unknown origin may name, if it is called in this module.
    Nameable(ModuleId),
}

pub fn any_tuple(arity: usize) -> Tuple {
    Tuple::from_elem(TypeId::ANY, arity)
}
