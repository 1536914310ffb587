//! Macro tree transducers whose rules may look any fixed depth into the input.

use std::rc::Rc;

use super::Interner;
use super::alphabet::{Alphabet, Label};
use crate::program::ClauseId;
use crate::syntax::{Span, with_stack};
use crate::types::Kinds;

/// The way from a procedure's input to a piece of it: each node's label, and which child is next.
pub(super) type Path = Vec<(Label, usize)>;

/// A property of a procedure's input.
#[derive(Debug, Clone)]
pub(super) enum Test {
    Labelled(Path, Label),
    OfKind(Path, Kinds),
    All(Rc<[Test]>),
    Not(Rc<Test>),
}

impl Test {
    pub fn always() -> Self {
        Self::All(Rc::new([]))
    }

    pub fn negated(self) -> Self {
        Self::Not(Rc::new(self))
    }

    /// Calls `visit` with each piece that is looked at, and the label that it is compared with.
    pub fn each_probe<'a>(&'a self, visit: &mut impl FnMut(&'a Path, Option<Label>)) {
        match self {
            Self::Labelled(path, label) => visit(path, Some(*label)),
            Self::OfKind(path, _) => visit(path, None),
            Self::All(tests) => with_stack(|| tests.iter().for_each(|test| test.each_probe(visit))),
            Self::Not(test) => test.each_probe(visit),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ExprId(u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ProcId(pub usize);

impl ProcId {
    /// Gives its input back.
    pub const COPY: Self = Self(0);
}

/// Arguments are evaluated first and once: if one has no value, nor has the whole.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Expr {
    Accumulator(usize),
    Build(Label, Vec<ExprId>),
    Call(ProcId, Path, Vec<ExprId>),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Place {
    pub clause: ClauseId,
    pub span: Span,
}

#[derive(Debug)]
pub(super) struct Rule {
    pub test: Test,
    pub result: ExprId,
    /// The head of the clause that it comes from.
    pub place: Option<Place>,
}

/// Its results are those of every rule whose test holds.
#[derive(Debug, Default)]
pub(super) struct Procedure {
    pub accumulators: usize,
    pub rules: Vec<Rule>,
}

pub(super) struct Transducer {
    pub procedures: Vec<Procedure>,
    expressions: Interner<Expr>,
    /// For each expression, whether an accumulator occurs in it.
    open: Vec<bool>,
}

impl Transducer {
    pub fn new() -> Self {
        Self { procedures: vec![Procedure::default()], expressions: Interner::default(), open: Vec::new() }
    }

    pub fn add_procedure(&mut self, accumulators: usize, rules: Vec<Rule>) -> ProcId {
        self.procedures.push(Procedure { accumulators, rules });
        ProcId(self.procedures.len() - 1)
    }

    pub fn procedure_ids(&self) -> impl Iterator<Item = ProcId> + use<> {
        (0..self.procedures.len()).map(ProcId)
    }

    pub fn intern(&mut self, expression: Expr) -> ExprId {
        let open = match &expression {
            Expr::Accumulator(_) => true,
            Expr::Build(_, args) | Expr::Call(_, _, args) => args.iter().any(|arg| self.is_open(*arg)),
        };
        let (index, is_new) = self.expressions.insert_full(expression);
        if is_new {
            self.open.push(open);
        }
        ExprId(index as u32)
    }

    pub fn copy_of(&mut self, path: Path) -> ExprId {
        self.intern(Expr::Call(ProcId::COPY, path, Vec::new()))
    }

    pub fn is_open(&self, expression: ExprId) -> bool {
        self.open[expression.0 as usize]
    }

    /// Gives [`ProcId::COPY`] its rules, which must wait until all labels are known.
    pub fn define_copy(&mut self, alphabet: &Alphabet) {
        for label in alphabet.letters().map(|letter| alphabet.label(letter)) {
            let children = (0..label.arity()).map(|child| self.copy_of(vec![(label, child)])).collect();
            let result = self.intern(Expr::Build(label, children));
            let rule = Rule { test: Test::Labelled(Vec::new(), label), result, place: None };
            self.procedures[ProcId::COPY.0].rules.push(rule);
        }
    }

    /// The calls that the rules of `procedure` make, each with the piece of input that it is made on.
    pub fn calls(&self, procedure: ProcId) -> Interner<(ProcId, &Path)> {
        let mut parts: Interner<_> = self[procedure].rules.iter().map(|rule| rule.result).collect();
        let mut calls = Interner::default();
        let mut next = 0;
        while let Some(&part) = parts.get_index(next) {
            next += 1;
            match &self[part] {
                Expr::Accumulator(_) => {}
                Expr::Build(_, args) => parts.extend(args),
                Expr::Call(callee, path, args) => {
                    calls.insert((*callee, path));
                    parts.extend(args);
                }
            }
        }
        calls
    }

    pub fn labels(&self) -> Vec<Label> {
        let mut labels = Vec::new();
        for rule in self.procedures.iter().flat_map(|procedure| &procedure.rules) {
            rule.test.each_probe(&mut |_, label| labels.extend(label));
        }
        labels.extend(self.expressions.iter().filter_map(|expression| match expression {
            Expr::Build(label, _) => Some(*label),
            _ => None,
        }));
        labels
    }
}

impl std::ops::Index<ExprId> for Transducer {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.expressions[id.0 as usize]
    }
}

impl std::ops::Index<ProcId> for Transducer {
    type Output = Procedure;

    fn index(&self, id: ProcId) -> &Procedure {
        &self.procedures[id.0]
    }
}
