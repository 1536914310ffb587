//! The fixpoint: a top-down solver with a work list.
//!
//! # Method
//!
//! A *variant* is a predicate with one call type. Its success type starts empty. When a clause calls a new
//! variant, that variant is solved at once, and with it all that were started after it. A clause that has read
//! a success type is walked again whenever that type grows, the variant that was started last going first.
//! So each strongly connected component of calls is settled before the clause that needs it goes on.
//!
//! # Source
//!
//! This is the order of the thesis (paper IV). The thesis gets it from the call-success graph of a
//! magic-transformed program; here it is found on the way, and neither is built.
//!
//! # Cost
//!
//! A clause is walked once for each variant of its predicate, and again each time that a success type which it
//! read grows. Without recursion, that is once for each variant.
//!
//! It ends: a predicate has a bounded number of variants, their types only grow, and each clause
//! makes a type grow through [`crate::types::Types::widen`], whose chains end.

use std::cmp::Reverse;
use std::sync::atomic::Ordering;

use super::{End, Inference, Purpose, Run, Summary, Variant};
use crate::analysis::context::{Escape, Reply, SuccessTypes, VariantId};
use crate::analysis::cuts::Cuts;
use crate::analysis::instantiation::Effects;
use crate::analysis::walk::{GoalCounts, look_up_row};
use crate::program::{ClauseId, PredId};
use crate::syntax::{Span, with_stack};
use crate::types::Tuple;

impl SuccessTypes for Inference<'_> {
    fn success(&mut self, predicate: PredId, call: Tuple) -> Reply {
        let key = self.key(predicate, call);
        let id = self.by_call.get(&key).copied().unwrap_or_else(|| {
            let id = self.select(predicate, &key.1);
            self.by_call.insert(key, id);
            id
        });
        self.solve(id);
        self.readings.push((id, self[id].version));
        self[id].reply(id)
    }

    fn escape(&mut self, escape: Escape, site: Span) {
        if let Some(clause) = self.current_clause {
            self.escapes.add(escape, clause, site);
        }
    }
}

impl Inference<'_> {
    pub(super) fn add_variant(
        &mut self,
        predicate: Option<PredId>,
        clauses: &[ClauseId],
        call: Tuple,
    ) -> VariantId {
        let id = VariantId(self.variants.len() as u32);
        let run = |clause: &ClauseId| Run {
            clause: *clause,
            end: End::CutOff,
            skipped_goals: false,
            goal_counts: GoalCounts::default(),
            growths: 0,
            details: None,
        };
        if let Some(predicate) = predicate {
            self.by_predicate[predicate.index()].push(id);
            self.by_call.entry((predicate, call.clone())).or_insert(id);
        }
        self.variants.push(Variant {
            predicate,
            call,
            success: None,
            effects: Effects::default(),
            runs: clauses.iter().map(run).collect(),
            reach: None,
            is_given: false,
            cuts: Cuts::default(),
            caller: self.current,
            growths: 0,
            started: None,
            version: 0,
            readers: Vec::new(),
        });
        id
    }

    /// Does nothing for a variant that was started before.
    pub(super) fn solve(&mut self, id: VariantId) {
        if self[id].started.is_some() {
            return;
        }
        let started = self.starts;
        self.starts += 1;
        self.variants[id.index()].started = Some(started);
        self.apply_cuts(id);
        with_stack(|| {
            (0..self[id].runs.len()).for_each(|position| self.walk(id, position));
            self.settle(started);
        });
    }

    /// Walks clauses again until no variant that was started at `from` or later has any to walk.
    pub(super) fn settle(&mut self, from: u32) {
        while let Some((_, Reverse(position), id)) =
            self.work.last().copied().filter(|(started, ..)| *started >= from)
        {
            self.work.pop_last();
            self.walk(id, position as usize);
        }
    }

    pub(super) fn grow_call(&mut self, id: VariantId, call: Tuple) {
        let variant = &mut self.variants[id.index()];
        variant.call = call;
        variant.growths += 1;
        self.apply_cuts(id);
        (0..self[id].runs.len()).for_each(|position| self.schedule(id, position as u32));
    }

    fn schedule(&mut self, id: VariantId, position: u32) {
        self.work.extend(self[id].started.map(|started| (started, Reverse(position), id)));
    }

    fn apply_cuts(&mut self, id: VariantId) {
        let cuts =
            self[id].predicate.map(|own| Cuts::of(self.cx.program, own, &self[id].call, self.cx.types()));
        self.variants[id.index()].cuts = cuts.unwrap_or_default();
    }

    fn walk(&mut self, id: VariantId, position: usize) {
        let Some(call) = self[id].call_at(position).cloned().filter(|_| !self.progress.is_cancelled()) else {
            return;
        };
        self.progress.clauses_walked.fetch_add(1, Ordering::Relaxed);
        let (clause, promised) = (self[id].runs[position].clause, self[id].call.clone());
        // A test that is meant to raise an error makes calls that say nothing of the program's use.
        if self.purpose == Purpose::Faults && self.cx.program.expects_failure(clause) {
            return;
        }
        let caller = (self.current.replace(id), self.current_clause.replace(clause));
        let seen_before = self.readings.len();
        let row = look_up_row(self.cx, &self.cx.program[clause], &call, &promised, self[id].success.as_ref());
        let walked = match row {
            Some(row) => Summary::of(row, self.purpose),
            None => self.walk_or_replay(clause, &call, &promised),
        };
        (self.current, self.current_clause) = caller;
        self.register_readings(id, position as u32, seen_before);
        let run = &mut self.variants[id.index()].runs[position];
        (run.end, run.details) = (walked.end, walked.details);
        (run.skipped_goals, run.goal_counts) = (walked.skipped_goals, walked.goal_counts);
        if self.variants[id.index()].effects.add(&walked.effects) {
            self.announce_change(id);
        }
        if let Some(found) = walked.success {
            self.add_success(id, position, &found);
        }
    }

    /// Makes the clause a reader of each success that its walk read, or has it walked again if one has grown since.
    fn register_readings(&mut self, id: VariantId, position: u32, from: usize) {
        for (callee, version) in self.readings.split_off(from) {
            let callee = &mut self.variants[callee.index()];
            if callee.version != version {
                self.schedule(id, position);
            } else if callee.readers.last() != Some(&(id, position)) {
                callee.readers.push((id, position));
            }
        }
    }

    fn add_success(&mut self, id: VariantId, position: usize, found: &Tuple) {
        let (types, detail) = (self.cx.types(), self.purpose.detail());
        let variant = &mut self.variants[id.index()];
        if variant.success.as_ref().is_some_and(|old| types.includes_all(old, found)) {
            return;
        }
        let run = &mut variant.runs[position];
        let mut grown: Tuple = found.iter().map(|id| types.generalise(*id, detail)).collect();
        for (argument, (new, old)) in grown.iter_mut().zip(variant.success.iter().flatten()).enumerate() {
            let wide = match usize::from(run.growths).checked_sub(1) {
                Some(round) => types.widen(*old, *new, round, detail),
                None if types.includes(*old, *new) => *old,
                None => types.generalise(types.union(*old, *new), detail),
            };
            let lost = types.lost_parameters(*old, wide).with(types.lost_parameters(*new, wide));
            if !lost.is_empty() {
                self.lost_parameters.push((run.clause, argument, lost));
            }
            *new = wide;
        }
        run.growths = run.growths.saturating_add(1);
        variant.success = Some(grown);
        self.announce_change(id);
    }

    fn announce_change(&mut self, id: VariantId) {
        let variant = &mut self.variants[id.index()];
        variant.version += 1;
        for (reader, position) in std::mem::take(&mut variant.readers) {
            self.schedule(reader, position);
        }
    }
}
