//! Clause bodies, lowered once: each goal is classified and its callee is resolved when the program is linked.
//!
//! Later passes match on [`GoalKind`] and [`Callee`], and look up no name. A body is one flat array in
//! preorder, so that neither building nor dropping it recurses on its depth.

use std::sync::LazyLock;

use smallvec::{SmallVec, smallvec};
use triomphe::ThinArc;

use super::goals::nested_goals;
use super::{Arrow, Clause, Control, ModuleId, PredId, Primitive, Program, Target};
use crate::syntax::{Functor, Span, Symbol, Term};

/// What a call reaches.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Callee {
    Defined(PredId),
    Primitive(Primitive),
    /// `functor` is the name inside the library, which `as` may have changed.
    Imported {
        library: Symbol,
        functor: Functor,
    },
    /// Goal expansion rewrites the call, so nothing is known of it.
    Expanded,
    /// The program neither defines nor imports it: it is built in, autoloaded or missing.
    Global,
}

impl Callee {
    /// Whether the program gives the name its own meaning.
    pub fn is_own(self) -> bool {
        matches!(self, Self::Defined(_) | Self::Expanded)
    }
}

impl Program {
    /// What a goal at `span` calls in `module`. A goal with an empty span was made by telltale, as the
    /// unifications of a grammar rule are, and means the primitive even if the program redefines it.
    pub(crate) fn callee(&self, module: ModuleId, functor: Functor, span: Span) -> Callee {
        match (self.resolve(module, functor), Primitive::of(functor, self.dialect)) {
            (_, Some(primitive)) if span.is_empty() => Callee::Primitive(primitive),
            (Some(Target::Defined(id)), _) => Callee::Defined(id),
            (Some(Target::Expanded), _) => Callee::Expanded,
            (_, Some(primitive)) => Callee::Primitive(primitive),
            (Some(Target::Library { library, functor }), None) => Callee::Imported { library, functor },
            (None, None) => Callee::Global,
        }
    }

    /// The goals that are written in a clause, also inside the commonest meta-calls, with what each calls.
    pub(crate) fn calls_in<'a>(
        &'a self,
        clause: &'a Clause,
    ) -> impl Iterator<Item = (&'a Term, Functor, Callee)> {
        nested_goals(&clause.body).filter(|goal| !goal.span.is_empty()).filter_map(|goal| {
            let Tag::Call(callee) = tag_of(self, clause.module, goal) else { return None };
            Some((goal, goal.functor()?, callee))
        })
    }
}

/// One goal of a [`Body`], with the goals inside it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Goal<'a>(&'a [Node]);

#[derive(Debug, Clone, Copy)]
pub(crate) enum GoalKind<'a> {
    True,
    Cut,
    And(Goal<'a>, Goal<'a>),
    /// With an [`Self::IfThen`] on its left, this is if-then-else.
    Or(Goal<'a>, Goal<'a>),
    IfThen {
        condition: Goal<'a>,
        then: Goal<'a>,
        arrow: Arrow,
    },
    Not(Goal<'a>),
    /// The built-in `once/1`, in the body of a clause.
    Once(Goal<'a>),
    Call(Functor, Callee),
    /// The term does not name what it calls: it is a variable, `Module:Goal`, `Var^Goal`, a lambda,
    /// a hole of a slice, or not callable at all.
    Indirect,
}

#[derive(Debug, Clone)]
struct Node {
    term: Term,
    tag: Tag,
    /// How many nodes the goal takes, itself included.
    size: u32,
}

#[derive(Debug, Clone, Copy)]
enum Tag {
    Control(Control),
    Once,
    Call(Callee),
    Indirect,
}

impl Node {
    fn operands(&self) -> &[Term] {
        match self.tag {
            Tag::Control(_) | Tag::Once => self.term.args(),
            Tag::Call(_) | Tag::Indirect => &[],
        }
    }
}

/// The default is the body of a fact, which allocates nothing.
#[derive(Debug, Clone, Default)]
pub(crate) struct Body(Option<ThinArc<(), Node>>);

impl Body {
    pub(super) fn of_clause(program: &Program, module: ModuleId, body: &Term) -> Self {
        if body.span.is_empty() && Control::of_term(body) == Some(Control::True) {
            return Self::default();
        }
        Self::lower(body, |term| match tag_of(program, module, term) {
            Tag::Call(Callee::Global) if matches!(term.parts(), Some(("once", [_]))) => Tag::Once,
            tag => tag,
        })
    }

    /// For a goal that is passed to a meta-call. Only control constructs are entered, so following
    /// nested meta-calls lowers each goal once.
    pub fn of_argument(program: &Program, module: ModuleId, goal: &Term) -> Self {
        Self::lower(goal, |term| tag_of(program, module, term))
    }

    fn lower(root: &Term, tag_of: impl Fn(&Term) -> Tag) -> Self {
        let mut nodes = SmallVec::<[Node; 16]>::new();
        let mut pending: SmallVec<[&Term; 8]> = smallvec![root];
        while let Some(term) = pending.pop() {
            let node = Node { term: term.clone(), tag: tag_of(term), size: 1 };
            pending.extend(term.args()[..node.operands().len()].iter().rev());
            nodes.push(node);
        }
        for index in (0..nodes.len()).rev() {
            for _ in 0..nodes[index].operands().len() {
                nodes[index].size += nodes[index + nodes[index].size as usize].size;
            }
        }
        Self(Some(ThinArc::from_header_and_iter((), nodes.into_iter())))
    }

    pub fn root(&self) -> Goal<'_> {
        static TRUE: LazyLock<[Node; 1]> = LazyLock::new(|| {
            [Node { term: Term::atom("true", Span::default()), tag: Tag::Control(Control::True), size: 1 }]
        });
        Goal(self.0.as_ref().map_or_else(|| &TRUE[..], |nodes| &nodes.slice))
    }

    /// The goals below its control constructs, from left to right.
    pub fn leaves(&self) -> impl Iterator<Item = Goal<'_>> {
        let is_leaf = |node: &&Node| node.operands().is_empty();
        self.root().0.iter().filter(is_leaf).map(|node| Goal(std::slice::from_ref(node)))
    }

    /// Whether it is just `true`, as that of a fact is.
    pub fn is_true(&self) -> bool {
        matches!(self.root().0[0].tag, Tag::Control(Control::True))
    }

    /// The goals that the commas at its top level separate.
    pub fn conjuncts(&self) -> impl Iterator<Item = Goal<'_>> {
        self.root().conjuncts()
    }
}

fn tag_of(program: &Program, module: ModuleId, term: &Term) -> Tag {
    let Some(functor) = term.functor() else { return Tag::Indirect };
    let is_plain_bar = functor.name == "|" && !program.dialect.facts().calls_bar_as_disjunction;
    if let Some(control) = Control::of(functor).filter(|_| !is_plain_bar) {
        return Tag::Control(control);
    }
    let callee = program.callee(module, functor, term.span);
    match functor.parts() {
        (":", 2) | (Term::HOLE, _) => Tag::Indirect,
        ("^" | ">>", 2) if !callee.is_own() => Tag::Indirect,
        _ => Tag::Call(callee),
    }
}

impl<'a> Goal<'a> {
    pub fn term(self) -> &'a Term {
        &self.0[0].term
    }

    pub fn args(self) -> &'a [Term] {
        self.term().args()
    }

    #[inline]
    pub fn kind(self) -> GoalKind<'a> {
        let first = || Self(&self.0[1..=self.0[1].size as usize]);
        let second = || Self(&self.0[1 + self.0[1].size as usize..]);
        match self.0[0].tag {
            Tag::Control(Control::True) => GoalKind::True,
            Tag::Control(Control::Cut) => GoalKind::Cut,
            Tag::Control(Control::And) => GoalKind::And(first(), second()),
            Tag::Control(Control::Or) => GoalKind::Or(first(), second()),
            Tag::Control(Control::IfThen(arrow)) => {
                GoalKind::IfThen { condition: first(), then: second(), arrow }
            }
            Tag::Control(Control::Not) => GoalKind::Not(first()),
            Tag::Once => GoalKind::Once(first()),
            Tag::Call(callee) => {
                self.term().functor().map_or(GoalKind::Indirect, |functor| GoalKind::Call(functor, callee))
            }
            Tag::Indirect => GoalKind::Indirect,
        }
    }

    pub fn is_cut(self) -> bool {
        matches!(self.0[0].tag, Tag::Control(Control::Cut))
    }

    pub fn primitive(self) -> Option<Primitive> {
        match self.0[0].tag {
            Tag::Call(Callee::Primitive(primitive)) => Some(primitive),
            _ => None,
        }
    }

    /// The goals of `a, b, c`. Any other goal is a conjunction of one.
    pub fn conjuncts(self) -> impl Iterator<Item = Self> {
        let mut rest = Some(self);
        std::iter::from_fn(move || match rest?.0 {
            [Node { tag: Tag::Control(Control::And), .. }, inside @ ..] => {
                let (first, others) = inside.split_at(inside[0].size as usize);
                rest = Some(Self(others));
                Some(Self(first))
            }
            _ => rest.take(),
        })
    }
}
