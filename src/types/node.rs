//! One state of the automaton: what a term of the type may be at its root.

use smallvec::SmallVec;

use super::Kinds;
use crate::syntax::{Constant, Functor};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(pub(super) u32);

impl TypeId {
    pub const NONE: Self = Self(0);
    pub const ANY: Self = Self(1);
    /// A variable that is unbound at this moment.
    pub const UNBOUND: Self = Self(2);
    pub const NIL: Self = Self(3);
}

/// The types of the arguments of a constructor or a goal.
pub type Tuple = SmallVec<[TypeId; 4]>;

/// A set of type parameters, a bit for each name that the store has met.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Parameters(pub(super) u64);

impl Parameters {
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn includes(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn shared_with(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(super) fn first(self) -> Option<usize> {
        (!self.is_empty()).then(|| self.0.trailing_zeros() as usize)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Rule {
    pub functor: Functor,
    /// None of them is empty.
    pub args: Tuple,
}

/// The union of its kinds, constants and rules, intersected with the parameters in `within`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Node {
    /// The parameters that every term of the type belongs to. `A` is all kinds with `within = {A}`, and
    /// `A ∩ int` is the integers with `within = {A}`, so that intersection loses nothing.
    pub within: Parameters,
    pub kinds: Kinds,
    /// Sorted, and none is of `kinds`. `0` and `[]` are kinds.
    pub constants: Vec<Constant>,
    /// Sorted, one for each functor, and none if `kinds` has every compound.
    pub rules: Vec<Rule>,
}

impl Node {
    pub fn of_kinds(kinds: Kinds) -> Self {
        Self { kinds, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty() && self.constants.is_empty() && self.rules.is_empty()
    }

    /// Whether it says nothing about the shape of a term: `any` or a parameter.
    pub fn is_shapeless(&self) -> bool {
        self.kinds.is_all()
    }

    pub(super) fn singles_out_unbound(&self) -> bool {
        self.kinds.contains(Kinds::UNBOUND) && !self.is_shapeless()
    }

    /// Whether it has only `[]` and list cells at its root.
    pub fn is_list(&self) -> bool {
        self.constants.is_empty()
            && Kinds::NIL.contains(self.kinds)
            && self.rules.iter().all(|rule| rule.functor == Functor::cons())
    }

    pub fn rule(&self, functor: Functor) -> Option<&Rule> {
        // Equality of functors compares pointers, and their order compares text, so a short scan is cheaper.
        if self.rules.len() <= 8 {
            return self.rules.iter().find(|rule| rule.functor == functor);
        }
        self.rules.binary_search_by(|rule| rule.functor.cmp(&functor)).ok().map(|index| &self.rules[index])
    }

    pub fn has_constant(&self, constant: Constant) -> bool {
        self.kinds.contains(Kinds::of(constant)) || self.constants.binary_search(&constant).is_ok()
    }

    pub fn has_functor(&self, functor: Functor) -> bool {
        self.kinds.contains(Kinds::COMPOUND) || self.rule(functor).is_some()
    }

    /// The kinds of which it has at least one term.
    pub fn touched_kinds(&self) -> Kinds {
        let compound = if self.rules.is_empty() { Kinds::empty() } else { Kinds::COMPOUND };
        self.constants.iter().fold(self.kinds | compound, |kinds, constant| kinds | Kinds::of(*constant))
    }

    pub fn children(&self) -> impl Iterator<Item = TypeId> {
        self.rules.iter().flat_map(|rule| rule.args.iter().copied())
    }

    /// The same node over other children.
    pub(super) fn map_children(&self, map: impl FnMut(TypeId) -> TypeId) -> Self {
        self.clone().with_children(map)
    }

    pub(super) fn with_children(mut self, mut map: impl FnMut(TypeId) -> TypeId) -> Self {
        self.rules.iter_mut().flat_map(|rule| &mut rule.args).for_each(|child| *child = map(*child));
        self
    }

    /// Whether the two differ at most in their children.
    pub(super) fn has_same_root(&self, other: &Self) -> bool {
        self.within == other.within
            && self.kinds == other.kinds
            && self.constants == other.constants
            && self.has_same_functors(other)
    }

    pub(super) fn has_same_functors(&self, other: &Self) -> bool {
        self.rules.iter().map(|rule| rule.functor).eq(other.rules.iter().map(|rule| rule.functor))
    }

    /// Sorts the fields and drops what is redundant, so that equal nodes compare equal.
    pub(super) fn normalised(mut self) -> Self {
        for constant in &self.constants {
            self.kinds |= Kinds::of(*constant) & (Kinds::ZERO | Kinds::NIL);
        }
        self.constants.retain(|constant| !self.kinds.contains(Kinds::of(*constant)));
        self.constants.sort_unstable();
        self.constants.dedup();
        let has_all_compounds = self.kinds.contains(Kinds::COMPOUND);
        self.rules.retain(|rule| !has_all_compounds && !rule.args.contains(&TypeId::NONE));
        self.rules.sort_unstable_by_key(|rule| rule.functor);
        if self.is_empty() { Self::default() } else { self }
    }
}
