//! Boolean formulas about one node of the input. Equal formulas are stored once.

use std::ops::Not;
use std::rc::Rc;

use smallvec::SmallVec;

use super::Interner;
use super::alphabet::Letter;
use crate::syntax::with_stack;
use crate::types::{Kinds, Nonterminal};

/// The lowest bit negates, so a formula and its negation sort side by side.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Formula(u32);

impl Formula {
    /// The conjunction of nothing.
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn of(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negated: bool) -> Self {
        Self(self.0 ^ u32::from(negated))
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    Labelled(Letter),
    OfKind(Kinds),
    InType(Nonterminal),
    /// A state of the alternating automaton, by its number.
    State(usize),
}

#[derive(PartialEq, Eq, Hash)]
enum Node {
    All(Rc<[Formula]>),
    Atom(Atom),
    Child(usize, Formula),
}

pub(super) type Operands = SmallVec<[Formula; 8]>;

/// A formula with its negation pushed inwards.
pub(super) enum View {
    All(Operands),
    Any(Operands),
    Atom {
        atom: Atom,
        negated: bool,
    },
    /// Only meaningful beside a test for a label that has such a child.
    Child(usize, Formula),
}

pub(super) struct Formulas {
    nodes: Interner<Node>,
}

impl Formulas {
    pub fn new() -> Self {
        Self { nodes: Interner::from_iter([Node::All(Rc::new([]))]) }
    }

    fn intern(&mut self, node: Node) -> Formula {
        Formula((self.nodes.insert_full(node).0 as u32) << 1)
    }

    fn node(&self, formula: Formula) -> &Node {
        &self.nodes[(formula.0 >> 1) as usize]
    }

    pub fn view(&self, formula: Formula) -> View {
        let negated = formula.is_negated();
        match self.node(formula) {
            Node::All(operands) if negated => View::Any(operands.iter().map(|operand| !*operand).collect()),
            Node::All(operands) => View::All(Operands::from_slice(operands)),
            Node::Atom(atom) => View::Atom { atom: *atom, negated },
            Node::Child(child, inner) => View::Child(*child, inner.negated_if(negated)),
        }
    }

    pub fn is_disjunction(&self, formula: Formula) -> bool {
        formula.is_negated() && matches!(self.node(formula), Node::All(_))
    }

    pub fn atom(&mut self, atom: Atom) -> Formula {
        self.intern(Node::Atom(atom))
    }

    pub fn child(&mut self, child: usize, inner: Formula) -> Formula {
        if inner == Formula::TRUE || inner == Formula::FALSE {
            return inner;
        }
        let negated = inner.is_negated();
        self.intern(Node::Child(child, inner.negated_if(negated))).negated_if(negated)
    }

    /// The operands of a conjunction, in the order in which they were first made.
    pub fn conjuncts(&self, formulas: impl IntoIterator<Item = Formula>) -> Operands {
        let mut conjuncts = Operands::new();
        for formula in formulas {
            match self.node(formula) {
                Node::All(operands) if !formula.is_negated() => conjuncts.extend_from_slice(operands),
                _ => conjuncts.push(formula),
            }
        }
        conjuncts.sort_unstable();
        conjuncts.dedup();
        conjuncts
    }

    pub fn all(&mut self, formulas: impl IntoIterator<Item = Formula>) -> Formula {
        match &self.conjuncts(formulas)[..] {
            [] => Formula::TRUE,
            [only] => *only,
            [Formula::FALSE, ..] => Formula::FALSE,
            conjuncts if conjuncts.windows(2).any(|pair| pair[0] == !pair[1]) => Formula::FALSE,
            conjuncts => self.intern(Node::All(conjuncts.into())),
        }
    }

    pub fn any(&mut self, formulas: impl IntoIterator<Item = Formula>) -> Formula {
        !self.all(formulas.into_iter().map(Formula::not))
    }

    /// As [`Self::all`], with all that is said of one child gathered under it, where it is decided once.
    /// Unfolding states must not use this: their formulas could then nest without end.
    pub fn all_by_child(&mut self, formulas: impl IntoIterator<Item = Formula>) -> Formula {
        let mut gathered = Operands::new();
        let mut below = SmallVec::<[(usize, Formula); 8]>::new();
        for conjunct in self.conjuncts(formulas) {
            match *self.node(conjunct) {
                Node::Child(child, inner) => below.push((child, inner.negated_if(conjunct.is_negated()))),
                _ => gathered.push(conjunct),
            }
        }
        below.sort_unstable();
        for group in below.chunk_by(|one, other| one.0 == other.0) {
            let inner = match group {
                [(_, only)] => *only,
                _ => with_stack(|| {
                    self.all_by_child(group.iter().map(|(_, inner)| *inner).collect::<Operands>())
                }),
            };
            gathered.push(self.child(group[0].0, inner));
        }
        self.all(gathered)
    }

    pub fn any_by_child(&mut self, formulas: impl IntoIterator<Item = Formula>) -> Formula {
        !self.all_by_child(formulas.into_iter().map(Formula::not))
    }
}
