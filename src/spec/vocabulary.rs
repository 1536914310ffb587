//! The words of a program: the constructors that it uses, and the variables that it writes in their places.

use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::program::{Clause, Program};
use crate::syntax::{Functor, Symbol, Term};

/// A constructor's places are noted up to this number. A few are enough to find a name.
const MAX_PLACES: usize = 16;
/// Each constructor that may have been meant is one more row for the user to read.
const MAX_BESIDE: usize = 2;
/// Once this many constructors are noted, the rows of large tables add no more.
const MAX_CONSTRUCTORS: usize = 50_000;

/// One argument of a predicate or of a constructor.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Slot {
    pub owner: Functor,
    pub position: usize,
}

#[derive(Default)]
pub(super) struct Vocabulary {
    source: Source,
    /// Made when it is first needed, which for a program with no finding is never.
    index: OnceLock<Index>,
}

/// Where the clauses are.
enum Source {
    Shared(Arc<Program>),
    Copied(Vec<Clause>),
}

impl Default for Source {
    fn default() -> Self {
        Self::Copied(Vec::new())
    }
}

#[derive(Default)]
struct Index {
    /// From this clause on, rows are left out.
    first_left_out: Option<usize>,
    /// Where each atom and compound term stands as an argument.
    places: FxHashMap<Functor, Vec<Slot>>,
    /// How often each variable stands in a slot, in order of appearance.
    variables: FxHashMap<Slot, IndexMap<Symbol, usize, FxBuildHasher>>,
}

impl Vocabulary {
    pub fn of(program: Arc<Program>) -> Self {
        Self { source: Source::Shared(program), index: OnceLock::new() }
    }

    /// For a program that cannot be shared.
    pub fn copied_from(program: &Program) -> Self {
        Self { source: Source::Copied(program.clauses.clone()), index: OnceLock::new() }
    }

    fn clauses(&self) -> &[Clause] {
        match &self.source {
            Source::Shared(program) => &program.clauses,
            Source::Copied(clauses) => clauses,
        }
    }

    pub fn uses(&self, functor: Functor) -> bool {
        let index = self.index();
        let has_it = |clause: &Clause| {
            clause.head.in_memory().subterms().skip(1).any(|term| term.functor() == Some(functor))
        };
        index.places.contains_key(&functor)
            || index.first_left_out.is_some_and(|first| self.clauses()[first..].iter().any(has_it))
    }

    pub fn places(&self, functor: Functor) -> &[Slot] {
        self.index().places.get(&functor).map_or(&[], Vec::as_slice)
    }

    /// A few other constructors of the same arity that share a place with this one. List cells are not among them.
    pub fn beside(&self, constructor: Functor) -> Vec<Functor> {
        let is_goal_place = |slot: &Slot| matches!(slot.owner.parts(), ("," | ";" | "->" | "*->" | "\\+", _));
        let own: Vec<&Slot> = self.places(constructor).iter().filter(|slot| !is_goal_place(slot)).collect();
        let is_alike = |other: &Functor| {
            other.arity == constructor.arity && ![constructor, Functor::cons()].contains(other)
        };
        let sharing = self
            .index()
            .places
            .iter()
            .filter(|(other, places)| is_alike(other) && places.iter().any(|slot| own.contains(&slot)));
        let mut others: Vec<Functor> =
            sharing.map(|(other, _)| *other).filter(|_| constructor != Functor::cons()).collect();
        others.sort_unstable();
        others.truncate(MAX_BESIDE);
        others
    }

    /// The variables in these slots, the most frequent first.
    pub fn variables(&self, slots: impl IntoIterator<Item = Slot>) -> Vec<Symbol> {
        let mut counts: IndexMap<Symbol, usize, FxBuildHasher> = IndexMap::default();
        for (name, count) in slots.into_iter().filter_map(|slot| self.index().variables.get(&slot)).flatten()
        {
            *counts.entry(*name).or_default() += count;
        }
        counts.sort_by(|_, a, _, b| b.cmp(a));
        counts.into_keys().collect()
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let mut index = Index::default();
            for (number, clause) in self.clauses().iter().enumerate() {
                if clause.head.is_row() && index.places.len() >= MAX_CONSTRUCTORS {
                    index.first_left_out.get_or_insert(number);
                    continue;
                }
                for term in clause.head.in_memory().subterms().chain(clause.body.subterms()) {
                    index.add_arguments(term, &clause.written.var_names);
                }
            }
            index
        })
    }
}

impl Index {
    fn add_arguments(&mut self, term: &Term, names: &[Symbol]) {
        let Some(owner) = term.functor() else { return };
        for (position, argument) in term.args().iter().enumerate() {
            let slot = Slot { owner, position };
            if let Some(functor) = argument.functor() {
                let places = self.places.entry(functor).or_default();
                places.extend((places.len() < MAX_PLACES && !places.contains(&slot)).then_some(slot));
            }
            let name = argument.as_var().and_then(|var| names.get(var.index()));
            if let Some(name) = name.filter(|name| !name.as_str().starts_with('_')) {
                *self.variables.entry(slot).or_default().entry(*name).or_default() += 1;
            }
        }
    }
}
