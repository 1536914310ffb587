//! Terms with variables that unification can bind and unbind.

use std::ops::Range;

use super::alphabet::Label;
use super::budget::{Meter, Metered};
use crate::syntax::{Constant, Functor, Span, Term, TermKind, VarId, with_stack};

pub(super) type Address = usize;

/// Where each variable of a clause is, once it has occurred.
pub(super) type Bindings = Vec<Option<Address>>;

#[derive(Debug, Clone, Copy)]
enum Cell {
    Free,
    Bound(Address),
    Constant(Constant),
    /// With the address of the first argument. The others follow it.
    Compound(Functor, Address),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Unified {
    Yes,
    No,
    /// Only by making a term that contains itself.
    Cyclic,
}

/// A moment that the heap can go back to.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mark {
    cells: usize,
    trail: usize,
}

#[derive(Clone)]
pub(super) struct Heap<'a> {
    cells: Vec<Cell>,
    trail: Vec<Address>,
    pub meter: &'a Meter,
}

impl<'a> Heap<'a> {
    pub fn new(meter: &'a Meter) -> Self {
        Self { cells: Vec::new(), trail: Vec::new(), meter }
    }

    pub fn size(&self) -> usize {
        self.cells.len()
    }

    pub fn variable(&mut self) -> Address {
        self.cells.push(Cell::Free);
        self.cells.len() - 1
    }

    /// Dicts and quasi quotations become variables: callers turn such clauses away first.
    pub fn build(&mut self, term: &Term, bindings: &mut Bindings) -> Metered<Address> {
        let root = self.variable();
        let mut pending = vec![(term, root)];
        while let Some((term, address)) = pending.pop() {
            self.meter.spend(1)?;
            self.cells[address] = match &term.kind {
                TermKind::Var(id) => match *bindings[id.index()].get_or_insert(address) {
                    first if first == address => Cell::Free,
                    first => Cell::Bound(first),
                },
                TermKind::Const(constant) => Cell::Constant(*constant),
                TermKind::Compound(name, args) => {
                    let first = self.cells.len();
                    self.cells.resize(first + args.len(), Cell::Free);
                    pending.extend(args.iter().zip(first..));
                    Cell::Compound(Functor { name: *name, arity: args.len() }, first)
                }
                TermKind::Opaque(..) => Cell::Free,
            };
        }
        Ok(root)
    }

    pub fn build_all(&mut self, terms: &[Term], bindings: &mut Bindings) -> Metered<Vec<Address>> {
        terms.iter().map(|term| self.build(term, bindings)).collect()
    }

    /// Follows bindings to the end.
    pub fn resolve(&self, mut address: Address) -> Address {
        while let Cell::Bound(next) = self.cells[address] {
            address = next;
        }
        address
    }

    /// `None` for a free variable.
    pub fn label(&self, address: Address) -> Option<Label> {
        match self.cells[self.resolve(address)] {
            Cell::Constant(constant) => Some(Label::Constant(constant)),
            Cell::Compound(functor, _) => Some(Label::Compound(functor)),
            Cell::Free | Cell::Bound(_) => None,
        }
    }

    pub fn args(&self, address: Address) -> Range<Address> {
        match self.cells[self.resolve(address)] {
            Cell::Compound(functor, first) => first..first + functor.arity,
            _ => 0..0,
        }
    }

    /// Every occurrence of a free variable.
    pub fn variables(&self, address: Address) -> Metered<Vec<Address>> {
        let mut variables = Vec::new();
        let mut pending = vec![address];
        while let Some(address) = pending.pop() {
            self.meter.spend(1)?;
            match self.label(address) {
                None => variables.push(self.resolve(address)),
                Some(_) => pending.extend(self.args(address)),
            }
        }
        Ok(variables)
    }

    pub fn unify(&mut self, left: Address, right: Address) -> Metered<Unified> {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            self.meter.spend(1)?;
            let (left, right) = (self.resolve(left), self.resolve(right));
            let (variable, value) = match (self.label(left), self.label(right)) {
                _ if left == right => continue,
                (Some(one), Some(other)) if one != other => return Ok(Unified::No),
                (Some(_), Some(_)) => {
                    pending.extend(self.args(left).zip(self.args(right)));
                    continue;
                }
                // The younger is bound, so that `has_bound_since` sees only real instantiation.
                (None, None) => (left.max(right), left.min(right)),
                (None, Some(_)) => (left, right),
                (Some(_), None) => (right, left),
            };
            if self.variables(value)?.contains(&variable) {
                return Ok(Unified::Cyclic);
            }
            self.cells[variable] = Cell::Bound(value);
            self.trail.push(variable);
        }
        Ok(Unified::Yes)
    }

    /// As `==`.
    pub fn identical(&self, left: Address, right: Address) -> Metered<bool> {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            self.meter.spend(1)?;
            if self.resolve(left) != self.resolve(right) {
                if self.label(left).is_none() || self.label(left) != self.label(right) {
                    return Ok(false);
                }
                pending.extend(self.args(left).zip(self.args(right)));
            }
        }
        Ok(true)
    }

    pub fn mark(&self) -> Mark {
        Mark { cells: self.cells.len(), trail: self.trail.len() }
    }

    /// Whether a variable that existed at `mark` has been bound since.
    pub fn has_bound_since(&self, mark: Mark) -> bool {
        self.trail[mark.trail..].iter().any(|variable| *variable < mark.cells)
    }

    pub fn undo(&mut self, mark: Mark) {
        for variable in self.trail.drain(mark.trail..) {
            self.cells[variable] = Cell::Free;
        }
        self.cells.truncate(mark.cells);
    }

    pub fn term(&self, address: Address) -> Metered<Term> {
        self.meter.spend(1)?;
        let span = Span::default();
        Ok(match self.label(address) {
            Some(Label::Constant(constant)) => Term::constant(constant, span),
            Some(Label::Compound(functor)) => {
                let args: Metered<Vec<_>> =
                    with_stack(|| self.args(address).map(|arg| self.term(arg)).collect());
                Term::compound(functor.name, args?, span)
            }
            _ => Term::var(VarId(self.resolve(address) as u32), span),
        })
    }
}
