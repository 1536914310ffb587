//! Regular tree grammars as a spec writes them, before they are made deterministic.

use super::Kinds;
use crate::syntax::{Constant, Symbol};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Nonterminal(pub usize);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Alternative {
    /// Every term of these kinds. `any` is all of them.
    Kinds(Kinds),
    Constant(Constant),
    Compound(Symbol, Vec<Nonterminal>),
    /// Every term of another nonterminal, as `@name` says. Inclusions may form a cycle.
    Include(Nonterminal),
    Parameter(Symbol),
}

/// A nonterminal may have several alternatives with one constructor.
#[derive(Debug, Clone, Default)]
pub struct Grammar {
    /// Indexed by [`Nonterminal`].
    pub rules: Vec<Vec<Alternative>>,
}

impl Grammar {
    /// The alternatives of `nonterminal`, with each inclusion replaced by what it includes.
    pub fn alternatives(&self, nonterminal: Nonterminal) -> Vec<&Alternative> {
        let mut included = vec![nonterminal];
        let mut alternatives = Vec::new();
        let mut next = 0;
        while let Some(current) = included.get(next) {
            next += 1;
            for alternative in &self.rules[current.0] {
                match alternative {
                    Alternative::Include(other) if included.contains(other) => {}
                    Alternative::Include(other) => included.push(*other),
                    _ => alternatives.push(alternative),
                }
            }
        }
        alternatives
    }
}
