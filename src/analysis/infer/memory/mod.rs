//! Walks that are kept from one inference to the next, so that an answer or an edit costs only the walks that it changes.
//!
//! # Method
//!
//! The fixpoint depends on the order in which it is reached, so mending an old one would not give what a fresh
//! inference gives. The solver therefore always starts from nothing, and only its walks are spared. A walk is a
//! function of its clause, its call type, the meaning of the names that it meets, and the replies to its calls. A kept
//! walk lists these, and is replayed for as long as they are the same (`replay.rs`). The solver sees the same calls in
//! the same order, and cannot tell the difference.
//!
//! An edit drops the walks that met a name whose definition changed (`changes.rs`). The given types are compared
//! at each replay, since one check goes through several sets of them (`given.rs`).
//!
//! # Cost
//!
//! A replay takes a few table look-ups for each goal, and no operation on types. A new version of the program takes
//! one pass over its terms and one over the kept walks.

mod changes;
mod given;
mod renaming;
mod replay;

use std::sync::Arc;

use changes::Changes;
use given::{GivenTypes, Stamp};
use replay::KeptWalk;

use crate::analysis::context::Context;
use crate::analysis::slips::FromClauses;
use crate::program::{ClauseId, PredId, Program, Target};
use crate::spec::{Entry, Layers};
use crate::syntax::Symbol;
use crate::types::{Archive, Tuple, TypeId};

/// A clause with this many walks loses those that none of the last `MAX_AGE` checks used.
const MANY_WALKS: usize = 8;
const MAX_AGE: u32 = 8;
/// Types are never taken out of the archive, so past this many everything is forgotten.
const MAX_TYPES: usize = 200_000;

/// What earlier inferences have worked out. The default keeps no walks, until [`Memory::turn_to`] is called.
#[derive(Default)]
pub(crate) struct Memory {
    walks: Option<Box<Walks>>,
    /// Grows whenever the program or the meaning of the built-ins changes.
    version: u64,
    /// Even the default keeps these, so it serves only one program.
    slips: Option<FromClauses>,
}

/// All that an inference depends on. Only those from one [`Memory`] can be compared.
#[derive(PartialEq, Eq)]
pub(crate) struct Premises {
    version: u64,
    given: Vec<Stamp>,
    entries: Vec<(PredId, Tuple)>,
    entries_are_complete: bool,
    protected: Vec<TypeId>,
}

pub(super) struct Walks {
    program: Arc<Program>,
    /// Those of the last inference. They say what the built-ins do.
    layers: Option<Layers>,
    /// Each name under which a predicate is imported, with its own name.
    aliases: Vec<(Symbol, Symbol)>,
    /// The type ids in the kept walks are those of this archive.
    types: Archive,
    given: GivenTypes,
    /// Indexed by clause.
    by_clause: Vec<Vec<Slot>>,
    /// Counts the checks.
    now: u32,
}

struct Slot {
    /// A hash of the walk's call types, which spares a look at most walks that do not apply.
    call: u32,
    last_used: u32,
    /// Whether it read clauses besides its own. Most edits can affect no other walk.
    reads_clauses: bool,
    walk: Arc<KeptWalk>,
}

impl Memory {
    /// Starts a check of `program`, which may be the same as last time, an edited version, or any other.
    pub fn turn_to(&mut self, program: &Arc<Program>) {
        let usable = |old: &Walks| old.types.len() <= MAX_TYPES && !old.types.has_lost_types();
        let old = self.walks.take().filter(|old| usable(old));
        if !old.as_ref().is_some_and(|old| Arc::ptr_eq(&old.program, program)) {
            (self.version, self.slips) = (self.version + 1, None);
        }
        let moved = old.and_then(|old| old.moved_to(program));
        self.walks.insert(moved.unwrap_or_else(|| Box::new(Walks::new(program)))).now += 1;
    }

    /// `None` if no walks are kept.
    pub fn premises(&mut self, cx: Context) -> Option<Premises> {
        let mut walks = self.lend(cx)?;
        let entry = |entry: &Entry| {
            (entry.predicate, entry.call.iter().map(|id| walks.types.put(cx.types(), *id)).collect())
        };
        let premises = Premises {
            entries: cx.spec.entries.iter().map(entry).collect(),
            entries_are_complete: cx.spec.entries_are_complete,
            protected: walks.types.put_protected(cx.types()),
            given: walks.given.all_stamps(),
            version: self.version,
        };
        (!self.walks.insert(walks).types.has_lost_types()).then_some(premises)
    }

    pub(in crate::analysis) fn slips(&mut self, program: &Program) -> &FromClauses {
        self.slips.get_or_insert_with(|| FromClauses::of(program))
    }

    /// Hands the walks to an inference, if they are for its program.
    pub(super) fn lend(&mut self, cx: Context) -> Option<Box<Walks>> {
        let mut walks = self.walks.take_if(|walks| std::ptr::eq(&*walks.program, cx.program))?;
        let layers = walks.layers.replace(cx.spec.layers.clone());
        if !layers.is_some_and(|old| old.provides_the_same_as(&cx.spec.layers)) {
            walks.by_clause.iter_mut().for_each(Vec::clear);
            self.version += 1;
        }
        walks.given.read(cx, &mut walks.types);
        Some(walks)
    }

    pub(super) fn take_back(&mut self, walks: Option<Box<Walks>>) {
        self.walks = walks.or(self.walks.take());
    }
}

impl Walks {
    fn new(program: &Arc<Program>) -> Self {
        Self {
            program: program.clone(),
            layers: None,
            aliases: aliases(program),
            types: Archive::new(program.dialect),
            given: GivenTypes::default(),
            by_clause: program.clause_ids().map(|_| Vec::new()).collect(),
            now: 0,
        }
    }

    /// `None` if no walk carries over.
    fn moved_to(mut self: Box<Self>, program: &Arc<Program>) -> Option<Box<Self>> {
        if Arc::ptr_eq(&self.program, program) {
            return Some(self);
        }
        let changes = Changes::between(&self.program, program)?;
        let names_mean_the_same = changes.are_only_in_clauses();
        let still_holds = |slot: &Slot| {
            names_mean_the_same && !slot.reads_clauses
                || !slot.walk.inputs().iter().any(|input| changes.affects(*input))
        };
        let carried_over = |id: ClauseId| {
            let Some(old) = changes.origin_of(id) else { return Vec::new() };
            let mut slots = std::mem::take(&mut self.by_clause[old.index()]);
            slots.retain(still_holds);
            if let Some(mut ids) = changes.new_ids() {
                slots.iter_mut().for_each(|slot| Arc::make_mut(&mut slot.walk).rename(&mut ids));
            }
            slots
        };
        self.by_clause = program.clause_ids().map(carried_over).collect();
        (self.program, self.aliases) = (program.clone(), aliases(program));
        Some(self)
    }

    fn add(&mut self, clause: ClauseId, walk: KeptWalk) {
        let (slots, now) = (&mut self.by_clause[clause.index()], self.now);
        if slots.len() >= MANY_WALKS {
            slots.retain(|slot| now - slot.last_used <= MAX_AGE);
        }
        let reads_clauses = walk.inputs().iter().any(|input| input.is_of_clauses());
        slots.push(Slot { call: walk.call_hash(), last_used: now, reads_clauses, walk: Arc::new(walk) });
    }
}

fn aliases(program: &Program) -> Vec<(Symbol, Symbol)> {
    let visible = program.modules.iter().flat_map(|module| &module.visible);
    let names = visible.filter_map(|(functor, target)| match target {
        Target::Defined(id) => Some((functor.name, program[*id].functor.name)),
        Target::Library { .. } | Target::Expanded => None,
    });
    names.filter(|(alias, own)| alias != own).collect()
}
