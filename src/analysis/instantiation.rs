//! Whether the variables in a term have values, which is known beside the term's type.
//!
//! The type `anyfd` holds both integers and domain variables, and must, since propagation may fix a variable
//! at any time. What tells `X in 1..9, Y is X + 1` from working code is that nothing between the two goals
//! could have fixed `X`. This knowledge only chooses between a warning and `unproved`. No type depends on it.

use smallvec::SmallVec;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Instantiation {
    /// The type leaves no room for a variable.
    Ground,
    /// The term has variables, and nothing has had a chance to give them values.
    Open(OpenIf),
    MayBeFixed,
}

impl Instantiation {
    pub const OPEN: Self = Self::Open(OpenIf::ALWAYS);

    /// For a term that is one or the other, or that is made of both.
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Ground, either) | (either, Self::Ground) => either,
            (Self::Open(a), Self::Open(b)) => Self::Open(a.or(b)),
            _ => Self::MayBeFixed,
        }
    }

    /// What a callee's result means to a caller whose arguments are `passed`.
    pub fn given(self, passed: &[Self]) -> Self {
        let Self::Open(condition) = self else { return self };
        let own = if condition.is_always() { Self::OPEN } else { Self::Ground };
        let sources = passed.iter().enumerate().filter(|(position, _)| condition.0.contains(*position));
        sources.fold(own, |all, (_, source)| all.join(*source))
    }
}

/// A set of argument positions. It cannot hold those past the 63rd, of which nothing is then known.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Positions(u64);

impl Positions {
    pub fn of(position: usize) -> Self {
        Self(if position < 63 { 1 << position } else { 0 })
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn contains(self, position: usize) -> bool {
        self.0 & Self::of(position).0 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// A term is open either always, or if one of some arguments of its clause was open at the call. Leaving the
/// arguments as a condition lets one walk of a clause serve all of its callers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct OpenIf(Positions);

impl OpenIf {
    pub const ALWAYS: Self = Self(Positions(1 << 63));

    pub fn argument(position: usize) -> Self {
        Self(Positions::of(position))
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0.with(other.0))
    }

    pub fn is_always(self) -> bool {
        self.0.0 & Self::ALWAYS.0.0 != 0
    }

    pub fn holds(self, open_arguments: Positions) -> bool {
        self.is_always() || self.0.0 & open_arguments.0 != 0
    }
}

/// What a call does that its success type does not say. The default is that of a call which does nothing.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Effects {
    /// It may give a value to a variable in an argument, or to one that is constrained with it.
    pub may_fix: bool,
    /// The instantiation of each argument at success. One that is left out may be fixed.
    pub results: SmallVec<[Instantiation; 2]>,
    /// The arguments that it may change in place, even if it then fails.
    pub changed: Positions,
}

impl Effects {
    pub fn result(&self, position: usize) -> Instantiation {
        self.results.get(position).copied().unwrap_or(Instantiation::MayBeFixed)
    }

    /// Adds the effects of another clause. Returns true if that changed anything.
    pub fn add(&mut self, other: &Self) -> bool {
        let before = self.clone();
        self.may_fix |= other.may_fix;
        self.changed = self.changed.with(other.changed);
        self.results.resize(self.results.len().max(other.results.len()), Instantiation::Ground);
        self.results.iter_mut().zip(&other.results).for_each(|(own, new)| *own = own.join(*new));
        *self != before
    }
}
