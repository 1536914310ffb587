//! What is known of a library: from its spec, from its installed source, or from both.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Target;
use super::goals::{indicator, items};
use crate::syntax::{Functor, Operator, Symbol, Term};

/// The libraries that have a spec.
pub trait Libraries: Sync {
    /// Names look like `lists`, `clpfd` or `dcg/basics`.
    fn interface(&self, name: Symbol) -> Option<Arc<Interface>>;
}

#[derive(Debug, Clone, Default)]
pub struct Interface {
    pub exports: Vec<Functor>,
    pub operators: Vec<Operator>,
    /// If not, the library may export more.
    pub is_complete: bool,
}

/// What a library or a module gives to whoever imports it.
#[derive(Debug, Clone)]
pub(super) struct Exports<Origin = Target> {
    /// Of two with one name, the first counts.
    pub predicates: Vec<(Functor, Origin)>,
    pub operators: Vec<Operator>,
    pub is_complete: bool,
}

impl<Origin> Exports<Origin> {
    pub fn empty(is_complete: bool) -> Self {
        Self { predicates: Vec::new(), operators: Vec::new(), is_complete }
    }

    /// Adds what is exported again.
    pub fn absorb(&mut self, other: Self) {
        self.predicates.extend(other.predicates);
        self.operators.extend(other.operators);
        self.is_complete &= other.is_complete;
    }

    /// Without this, modules that re-export each other in layers would double the lists at each layer.
    pub fn drop_repeats(&mut self) {
        let (mut predicates, mut operators) = (FxHashSet::default(), FxHashSet::default());
        self.predicates.retain(|(functor, _)| predicates.insert(*functor));
        self.operators.retain(|operator| operators.insert(*operator));
    }
}

impl Exports {
    pub fn of_library(library: Symbol, interface: &Interface) -> Self {
        let entry = |&functor| (functor, Target::Library { library, functor });
        Self {
            predicates: interface.exports.iter().map(entry).collect(),
            operators: interface.operators.clone(),
            is_complete: interface.is_complete,
        }
    }
}

impl Interface {
    /// Reads the export list of a module header.
    pub(super) fn of_list(list: &Term) -> Self {
        Self {
            exports: items(list).filter_map(indicator).collect(),
            operators: items(list).flat_map(Operator::declared_by).collect(),
            is_complete: true,
        }
    }
}

impl<Origin: Copy> Exports<Origin> {
    /// The part that an import list asks for, under the names that it gives; with no list, all.
    /// `origin_of` places a name that is asked for and not known to be exported.
    pub fn select(&self, list: Option<&Term>, origin_of: impl Fn(Functor) -> Origin) -> Self {
        match list.map(|list| (list, list.parts())) {
            Some((_, Some(("except", [list])))) => self.except(list),
            Some((list, _)) if list.list_parts().1.is_nil() => self.only(list, origin_of),
            _ => self.clone(),
        }
    }

    fn only(&self, list: &Term, origin_of: impl Fn(Functor) -> Origin) -> Self {
        let origins: FxHashMap<_, _> = self.predicates.iter().rev().copied().collect();
        let import = |(functor, alias): (Functor, Option<Functor>)| {
            (alias.unwrap_or(functor), origins.get(&functor).copied().unwrap_or_else(|| origin_of(functor)))
        };
        let mut operators = self.operators_where(|operator| names_operator(list, operator));
        operators.extend(items(list).flat_map(Operator::declared_by));
        Self {
            predicates: items(list).filter_map(renaming).map(import).collect(),
            operators,
            is_complete: true,
        }
    }

    fn except(&self, list: &Term) -> Self {
        let aliases: FxHashMap<_, _> = items(list).filter_map(renaming).collect();
        let import = |&(functor, origin): &(Functor, Origin)| {
            Some((aliases.get(&functor).copied().unwrap_or(Some(functor))?, origin))
        };
        Self {
            predicates: self.predicates.iter().filter_map(import).collect(),
            operators: self.operators_where(|operator| !names_operator(list, operator)),
            is_complete: self.is_complete,
        }
    }

    fn operators_where(&self, keep: impl Fn(&Operator) -> bool) -> Vec<Operator> {
        self.operators.iter().copied().filter(keep).collect()
    }
}

/// Reads `p/2` or `p/2 as q`.
fn renaming(item: &Term) -> Option<(Functor, Option<Functor>)> {
    match item.parts()? {
        ("as", [original, alias]) => {
            let functor = indicator(original)?;
            Some((functor, Some(Functor { name: alias.as_atom()?, ..functor })))
        }
        _ => Some((indicator(item)?, None)),
    }
}

/// Whether an import list has a pattern such as `op(_, _, #=)` for the operator.
fn names_operator(list: &Term, operator: &Operator) -> bool {
    items(list).any(|item| {
        matches!(item.parts(), Some(("op", [_, _, name]))
            if name.as_var().is_some() || name.as_atom() == Some(operator.name))
    })
}
