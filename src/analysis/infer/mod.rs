//! The types with which each predicate is called and succeeds, from the program's entries.

mod escapes;
mod gist;
mod memory;
mod names;
mod notes;
mod roots;
mod select;
mod signatures;
mod solver;

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use escapes::Escapes;
pub(super) use gist::{FailureKind, Gist, Grade, Observed};
use memory::Walks;
pub(crate) use memory::{Memory, Premises};
use rustc_hash::FxHashMap;
pub(crate) use signatures::infer_signatures_with;
pub use signatures::{Signatures, infer_signatures};
use smallvec::SmallVec;

use super::context::{Context, Reply, SuccessTypes, VariantId};
use super::cuts::Cuts;
use super::instantiation::Effects;
use super::walk::{Clash, GoalCounts, Outcome, Record, Walked, walk_clause};
use crate::program::{ClauseId, PredId};
use crate::types::{Detail, Parameters, Tuple, TypeId};

/// Lets another thread watch an analysis and stop it.
#[derive(Debug, Default)]
pub struct Progress {
    clauses_walked: AtomicUsize,
    is_cancelled: AtomicBool,
}

impl Progress {
    pub fn clauses_walked(&self) -> usize {
        self.clauses_walked.load(Ordering::Relaxed)
    }

    /// The analysis returns soon, and its result means nothing.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// As precise as can be: calls are told apart by what is unbound in them, and unreached code is walked too.
    Faults,
    /// Lines of a spec: calls that are alike share one, and each holds for every call of its type.
    Signatures,
}

impl Purpose {
    fn detail(self) -> Detail {
        if self == Self::Faults { Detail::Fine } else { Detail::Plain }
    }
}

/// Whether a call can happen in a run of the program. Most certain first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reachability {
    /// It follows from an entry, an export, a directive or a line of the spec.
    Reachable,
    /// It may come from outside the program, or from a goal that cannot be followed.
    Possible,
    /// No run makes it. It is analysed with `any`, so that dead code is checked too.
    Dead,
}

/// A predicate, or a directive, with one call type.
pub(super) struct Variant {
    pub predicate: Option<PredId>,
    pub call: Tuple,
    /// `None` while no clause is known to succeed.
    pub success: Option<Tuple>,
    effects: Effects,
    /// One for each clause.
    pub runs: Vec<Run>,
    /// `None` if it was called on the way to the fixpoint, but no longer is.
    pub reach: Option<Reachability>,
    /// Whether the user gave the call type, so that it must not grow.
    pub is_given: bool,
    cuts: Cuts,
    caller: Option<VariantId>,
    /// How often its call type, or that of the recursive calls that led to it, had to grow.
    growths: usize,
    /// When it was first walked. Later ones are settled first.
    started: Option<u32>,
    /// Counts the changes of `success` and `effects`.
    version: u32,
    /// The clauses that have read `success`.
    readers: Vec<(VariantId, u32)>,
}

/// The latest walk of one clause for one variant.
pub(super) struct Run {
    pub clause: ClauseId,
    pub end: End,
    pub skipped_goals: bool,
    pub goal_counts: GoalCounts,
    growths: u8,
    pub details: Option<Box<Details>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    /// Earlier clauses take every call.
    CutOff,
    HeadClashes,
    BodyFails,
    Succeeds,
}

#[derive(Clone, Default)]
pub(super) struct Details {
    observations: Box<[Observed]>,
    callees: SmallVec<[VariantId; 4]>,
}

/// What the solver needs of a walk.
#[derive(Clone)]
struct Summary {
    end: End,
    success: Option<Tuple>,
    effects: Effects,
    skipped_goals: bool,
    goal_counts: GoalCounts,
    details: Option<Box<Details>>,
}

impl Summary {
    fn of(walked: Walked, purpose: Purpose) -> Self {
        let Walked { outcome, effects, observations, callees, skipped_goals, goal_counts, .. } = walked;
        let (end, success) = match outcome {
            Outcome::HeadClashes(_) => (End::HeadClashes, None),
            Outcome::BodyFails => (End::BodyFails, None),
            Outcome::Succeeds(found) => (End::Succeeds, Some(found)),
        };
        let observed = observations.iter().map(|own| Observed { site: own.site, gist: Gist::of(&own.event) });
        let is_needed = |own: &Observed| purpose == Purpose::Faults || matches!(own.gist, Gist::Undefined(_));
        let (observations, callees): (Box<[_]>, _) =
            (observed.filter(is_needed).collect(), SmallVec::from_slice(&callees));
        let has_details = !observations.is_empty() || !callees.is_empty();
        let details = has_details.then(|| Box::new(Details { observations, callees }));
        Self { end, success, effects, skipped_goals, goal_counts, details }
    }
}

impl Run {
    pub fn observations(&self) -> &[Observed] {
        self.details.as_ref().map_or(&[], |details| &details.observations)
    }

    pub fn callees(&self) -> &[VariantId] {
        self.details.as_ref().map_or(&[], |details| &details.callees)
    }

    pub fn was_entered(&self) -> bool {
        matches!(self.end, End::BodyFails | End::Succeeds)
    }
}

impl Variant {
    /// Whether inference started from it, and did not come to it through a goal.
    pub fn is_root(&self) -> bool {
        self.caller.is_none()
    }

    fn reply(&self, id: VariantId) -> Reply {
        Reply { success: self.success.clone(), variant: Some(id), effects: Some(self.effects.clone()) }
    }

    pub fn is_called_by(&self, predicate: PredId, inference: &Inference) -> bool {
        self.caller.is_some_and(|caller| inference[caller].predicate == Some(predicate))
    }

    /// The calls that reach the clause at `position`.
    pub fn call_at(&self, position: usize) -> Option<&Tuple> {
        self.cuts.reaching(position, &self.call)
    }
}

pub(super) struct Inference<'a> {
    pub cx: Context<'a>,
    purpose: Purpose,
    progress: &'a Progress,
    /// Those of earlier inferences, for as long as this one is being solved.
    walks: Option<Box<Walks>>,
    pub variants: Vec<Variant>,
    /// Indexed by predicate.
    pub by_predicate: Vec<Vec<VariantId>>,
    /// A call keeps the variant that it was first given, so that walking a clause again gives the same result.
    by_call: FxHashMap<(PredId, Tuple), VariantId>,
    /// Clauses to walk again: by their variant's start, then first clause first.
    work: BTreeSet<(u32, Reverse<u32>, VariantId)>,
    starts: u32,
    current: Option<VariantId>,
    current_clause: Option<ClauseId>,
    /// The successes that the walks in progress have read, each with its version.
    readings: Vec<(VariantId, u32)>,
    escapes: Escapes,
    /// Where a union made a parameter `any`.
    pub lost_parameters: Vec<(ClauseId, usize, Parameters)>,
}

impl std::ops::Index<VariantId> for Inference<'_> {
    type Output = Variant;

    fn index(&self, id: VariantId) -> &Variant {
        &self.variants[id.index()]
    }
}

impl<'a> Inference<'a> {
    pub fn run(cx: Context<'a>, purpose: Purpose, progress: &'a Progress, memory: &mut Memory) -> Self {
        let mut inference = Self::unsolved(cx, purpose, progress);
        inference.with_memory(memory, Self::solve_from_roots);
        inference
    }

    fn with_memory<T>(&mut self, memory: &mut Memory, solve: impl FnOnce(&mut Self) -> T) -> T {
        self.walks = memory.lend(self.cx);
        let result = solve(self);
        memory.take_back(self.walks.take());
        result
    }

    fn unsolved(cx: Context<'a>, purpose: Purpose, progress: &'a Progress) -> Self {
        Self {
            cx,
            purpose,
            progress,
            walks: None,
            variants: Vec::new(),
            by_predicate: vec![Vec::new(); cx.program.predicates.len()],
            by_call: FxHashMap::default(),
            work: BTreeSet::new(),
            starts: 0,
            current: None,
            current_clause: None,
            readings: Vec::new(),
            escapes: Escapes::default(),
            lost_parameters: Vec::new(),
        }
    }

    pub fn variant_ids(&self) -> impl Iterator<Item = VariantId> + use<> {
        (0..self.variants.len() as u32).map(VariantId)
    }

    /// The variants that are part of the result.
    pub fn reached(&self) -> impl Iterator<Item = (VariantId, &Variant)> {
        self.variant_ids().zip(&self.variants).filter(|(_, variant)| variant.reach.is_some())
    }

    /// Walks a clause of a variant as the fixpoint did, and records what `record` asks for.
    pub fn replay(&self, id: VariantId, position: usize, record: Record) -> Option<Walked> {
        let variant = &self[id];
        let clause = &self.cx.program[variant.runs[position].clause];
        Some(walk_clause(
            self.cx,
            &mut Settled(self),
            clause,
            variant.call_at(position)?,
            &variant.call,
            record,
        ))
    }

    /// Why the head of a clause of a variant matches no call.
    pub fn head_clash(&self, id: VariantId, position: usize) -> Option<Clash> {
        match self.replay(id, position, Record::Faults)?.outcome {
            Outcome::HeadClashes(clash) => Some(clash),
            _ => None,
        }
    }

    fn key(&self, predicate: PredId, mut call: Tuple) -> (PredId, Tuple) {
        for id in call.iter_mut().filter(|id| self.purpose == Purpose::Signatures || **id != TypeId::UNBOUND)
        {
            *id = self.cx.types().generalise(*id, self.purpose.detail());
        }
        (predicate, call)
    }
}

/// The success types after the fixpoint, for walking a clause again.
struct Settled<'i, 'a>(&'i Inference<'a>);

impl SuccessTypes for Settled<'_, '_> {
    fn success(&mut self, predicate: PredId, call: Tuple) -> Reply {
        let arity = call.len();
        match self.0.by_call.get(&self.0.key(predicate, call)) {
            Some(id) => self.0[*id].reply(*id),
            None => Reply::anything(arity),
        }
    }
}
