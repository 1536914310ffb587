//! The predicates that goals which cannot be followed may call.
//!
//! A goal has to name what it calls. Anyone can name a predicate of `user`, or one that a module exports.
//! A private predicate is named only by the program itself, and `names.rs` tells which ones it may name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Names;
use crate::analysis::context::{Context, Escape};
use crate::program::{ClauseId, PredId, Traits};
use crate::syntax::{Span, Symbol};

#[derive(Default)]
pub(super) struct Escapes {
    seen: FxHashSet<Escape>,
    /// Those that are not followed yet, each with the first goal that led to it.
    pending: Vec<(Escape, ClauseId, Span)>,
    /// Made when first needed: the predicates that have not escaped, by name.
    remaining: Option<FxHashMap<Symbol, Vec<PredId>>>,
    names: Option<Names>,
    /// The goals that may call what they do not name, each with how many predicates lost their call types by it.
    causes: Vec<(ClauseId, Span, usize)>,
}

impl Escapes {
    pub fn add(&mut self, escape: Escape, clause: ClauseId, site: Span) {
        if self.seen.insert(escape) {
            self.pending.push((escape, clause, site));
        }
    }

    pub fn causes(&self) -> impl Iterator<Item = (ClauseId, Span, usize)> {
        self.causes.iter().copied()
    }

    /// The predicates that escape by one more goal, and had not before. Those for which `is_loss` holds count
    /// against that goal.
    pub fn next(&mut self, cx: Context, is_loss: impl Fn(PredId) -> bool) -> Option<Vec<PredId>> {
        let (program, (escape, clause, site)) = (cx.program, self.pending.pop()?);
        let remaining = self.remaining.get_or_insert_with(|| {
            let mut by_name: FxHashMap<Symbol, Vec<PredId>> = FxHashMap::default();
            program
                .predicate_ids()
                .for_each(|id| by_name.entry(program[id].functor.name).or_default().push(id));
            by_name
        });
        let caller = match escape {
            Escape::Named(name) => return Some(remaining.remove(&name).unwrap_or_default()),
            Escape::Mentioned => None,
            Escape::Nameable(module) => Some(module),
        };
        let is_public = |id: PredId| {
            program[id].traits.contains(Traits::EXPORTED)
                || matches!(program[program[id].module].name.as_str(), "user" | "system")
        };
        let mut escapes = |id: &mut PredId| {
            if caller.is_some() && is_public(*id) {
                return true;
            }
            let names = self.names.get_or_insert_with(|| Names::of(cx));
            let own = &program[*id];
            names.is_data(own.functor.name) || caller.is_some_and(|module| names.may_make(module, own))
        };
        let mut escaped = Vec::new();
        remaining.values_mut().for_each(|ids| escaped.extend(ids.extract_if(.., &mut escapes)));
        escaped.sort_unstable();
        self.causes.push((clause, site, escaped.iter().filter(|id| is_loss(**id)).count()));
        Some(escaped)
    }
}
