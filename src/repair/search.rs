//! The search for repairs: a beam search over sequences of edits, for each faulty clause.
//!
//! A round checks its candidates in order of cost. One that removes the clause's findings, brings no new one and
//! kills no code is a repair. If a round finds none, the best few candidates that leave only a different fault
//! are each extended by one more edit for the next round.
//!
//! Each candidate costs one load, and a check that walks only the clauses whose types the edit changes. Each one that
//! removes the findings costs an inference and a verification more. [`Limits`] bounds their number. The constants
//! below were chosen by trial; see the header of `repair`.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::class::Class;
use super::edit::Place;
use super::faults::{Fault, holder};
use super::health::Health;
use super::limits::Limits;
use super::patch::Repair;
use super::recheck::{Rechecker, Version};
use super::rules::{Proposal, proposals_for};
use crate::analysis::{Finding, unused_variables};
use crate::program::{Clause, Program};
use crate::syntax::Symbol;

/// Further faulty clauses wait until these are repaired.
const MAX_FAULTS: usize = 24;
/// However large the program is, a fault gets this many candidates.
const MIN_CANDIDATES: usize = 12;
/// The search for one fault ends when this many repairs leave nothing wrong.
const ENOUGH_REPAIRS: usize = 10;
const SHOWN_PER_FAULT: usize = 5;
/// A repair that costs this much more than the best one for its fault is not offered.
const MAX_EXTRA_COST: i32 = 20;
/// How many of the candidates that get part of the way are edited again, in each round.
const BEAM: usize = 4;

/// Added for each clause, call or predicate that a repair leaves dead; taken off for each that it revives.
const DEAD_CODE: i32 = 8;
/// Likewise for each unproved condition.
const UNPROVED: i32 = 2;

/// Some edits of one file, each made on the result of the one before.
#[derive(Clone, Default)]
struct Candidate {
    proposals: Vec<Proposal>,
}

impl Candidate {
    fn path(&self) -> Option<&Path> {
        self.proposals.first().map(|proposal| proposal.clause.path.as_path())
    }

    fn cost(&self) -> i32 {
        self.proposals.iter().map(|proposal| proposal.cost).sum()
    }

    fn text(&self, before: &str) -> Option<String> {
        self.proposals.iter().try_fold(before.to_owned(), |text, proposal| proposal.edit.apply(&text))
    }

    /// Where a place of the original program is now.
    fn moved(&self, place: &Place) -> Place {
        moved_by(&self.proposals, place)
    }

    /// Where the edited clauses are now.
    fn edited(&self) -> Vec<Place> {
        self.proposals
            .iter()
            .enumerate()
            .map(|(at, proposal)| moved_by(&self.proposals[at..], &proposal.clause))
            .collect()
    }
}

fn moved_by(proposals: &[Proposal], place: &Place) -> Place {
    let own = proposals.iter().filter(|proposal| proposal.clause.path == place.path);
    Place::new(&place.path, own.fold(place.span, |span, proposal| proposal.edit.moved(span)))
}

/// Best first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    class: Reverse<Class>,
    /// Counted in the whole program, because one mistake often has findings in several clauses.
    findings_left: usize,
    edits: usize,
    cost: i32,
}

pub(super) fn best_repairs(
    rechecker: &mut Rechecker,
    original: &Version,
    faults: &[Fault],
    limits: Limits,
) -> Vec<Repair> {
    let start = Instant::now();
    let faults = &faults[..faults.len().min(MAX_FAULTS)];
    let health = faults.first().and_then(|_| health_of(rechecker, original)).unwrap_or_default();
    let mut ranked = Vec::new();
    for (index, fault) in faults.iter().enumerate() {
        let share = limits.work.saturating_sub(rechecker.work_done()) / (faults.len() - index);
        let limits = Limits { work: rechecker.work_done() + share, ..limits };
        let (tried, found) = (FxHashSet::default(), Vec::new());
        ranked.extend(
            Search { rechecker, original, health: &health, fault, limits, start, tried, found }.run(),
        );
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    let mut seen = FxHashSet::default();
    let repairs = ranked.into_iter().map(|(_, repair)| repair);
    repairs.filter(|repair| seen.insert((repair.path.clone(), repair.after.clone()))).collect()
}

fn health_of(rechecker: &mut Rechecker, version: &Version) -> Option<Health> {
    rechecker.infer(version).map(|(cx, signatures)| Health::of(cx, &signatures.lines))
}

struct Search<'s, 'a> {
    rechecker: &'s mut Rechecker<'a>,
    original: &'s Version,
    health: &'s Health,
    fault: &'s Fault<'s>,
    limits: Limits,
    start: Instant,
    tried: FxHashSet<(PathBuf, u64)>,
    found: Vec<(Rank, Repair)>,
}

/// The candidates that removed one fault and left another, best first. The number breaks ties.
type Beam = BTreeMap<(Rank, usize), (Candidate, Version)>;

impl Search<'_, '_> {
    fn run(mut self) -> Vec<(Rank, Repair)> {
        let mut queue = self.first_candidates();
        for round in 1..=self.limits.edits {
            queue.sort_by_key(Candidate::cost);
            // A third of what is left is kept for longer repairs, unless a short one turns up.
            let kept =
                if round < self.limits.edits { (self.limits.candidates - self.tried.len()) / 3 } else { 0 };
            let mut beam = Beam::new();
            let mut cheapest_clean = None;
            for candidate in queue {
                let cost = candidate.cost();
                let needs_more_edits = cheapest_clean.is_none() && !beam.is_empty();
                let is_too_costly = cheapest_clean.is_some_and(|cheapest| cost >= cheapest + MAX_EXTRA_COST);
                if is_too_costly || self.is_spent(if needs_more_edits { kept } else { 0 }) {
                    break;
                }
                self.examine(candidate, &mut beam);
                cheapest_clean = cheapest_clean.or((self.clean_count() > 0).then_some(cost));
            }
            // Once the text parses, what is left is a fault of its own.
            let parses = self.fault.class == Class::Structural && !self.found.is_empty();
            if parses || self.clean_count() > 0 || self.is_spent(0) || round == self.limits.edits {
                break;
            }
            beam.values_mut().for_each(|(_, version)| self.rechecker.trace_findings(version));
            queue =
                beam.values().flat_map(|(candidate, version)| self.successors(candidate, version)).collect();
        }
        self.worth_showing()
    }

    fn clean_count(&self) -> usize {
        self.found.iter().filter(|(_, repair)| repair.class == Class::Clean).count()
    }

    /// Whether to stop, with `kept` candidates held back for later rounds.
    fn is_spent(&self, kept: usize) -> bool {
        self.clean_count() >= ENOUGH_REPAIRS
            || self.tried.len() + kept >= self.limits.candidates
            || self.tried.len() >= MIN_CANDIDATES && self.rechecker.work_done() >= self.limits.work
            || self.start.elapsed() >= self.limits.time
    }

    fn worth_showing(mut self) -> Vec<(Rank, Repair)> {
        self.found.sort_by_key(|(rank, _)| *rank);
        let Some(best) = self.found.first().map(|(rank, _)| *rank) else { return Vec::new() };
        // Many edits make a text parse. If some also leave it well typed, the others are not worth showing.
        let is_noise = |rank: &Rank| self.fault.class == Class::Structural && rank.class != best.class;
        self.found.retain(|(rank, _)| !is_noise(rank) && rank.cost < best.cost + MAX_EXTRA_COST);
        self.found.truncate(SHOWN_PER_FAULT);
        self.found
    }

    fn first_candidates(&mut self) -> Vec<Candidate> {
        let (Some(hint), Some(cx)) = (self.fault.hint(), self.rechecker.context(self.original)) else {
            return self.successors(&Candidate::default(), self.original);
        };
        proposals_for(cx, hint).into_iter().map(|proposal| Candidate { proposals: vec![proposal] }).collect()
    }

    fn successors(&mut self, candidate: &Candidate, version: &Version) -> Vec<Candidate> {
        let mut open = self.open_findings(candidate, version);
        open.sort_by_key(|finding| Class::of(finding.code));
        let (Some(first), Some(cx)) = (open.first(), self.rechecker.context(version)) else {
            return Vec::new();
        };
        let proposals = proposals_for(cx, first).into_iter();
        proposals
            .filter(|proposal| candidate.path().is_none_or(|path| path == proposal.clause.path))
            .map(|proposal| Candidate {
                proposals: candidate.proposals.iter().cloned().chain([proposal]).collect(),
            })
            .collect()
    }

    /// The findings that count against a candidate: those left in its clause, and new ones anywhere.
    fn open_findings<'v>(&self, candidate: &Candidate, version: &'v Version) -> Vec<&'v Finding> {
        let others = self.original.findings.iter().filter(|old| holder(old) != self.fault.clause);
        let others: Vec<_> = others.map(|old| (old.code, candidate.moved(&holder(old)))).collect();
        let is_old = |new: &Finding| {
            others
                .iter()
                .any(|(code, old)| *code == new.code && old.overlaps(&new.location.path, new.clause.span))
        };
        version.findings.iter().filter(|new| !is_old(new)).collect()
    }

    fn examine(&mut self, candidate: Candidate, beam: &mut Beam) -> Option<()> {
        let path = candidate.path()?;
        let file = self.original.program.files.iter().find(|file| file.path == path)?;
        let after = candidate.text(file.text.as_str())?;
        let digest = std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, &after);
        self.tried.insert((path.to_owned(), digest)).then_some(())?;
        let version = self.rechecker.check_edited(path, &after)?;
        let open = self.open_findings(&candidate, &version);
        let class = open.iter().map(|finding| Class::of(finding.code)).min().unwrap_or(Class::Clean);
        let (findings_left, edits) = (version.findings.len(), candidate.proposals.len());
        let rank = Rank { class: Reverse(class), findings_left, edits, cost: candidate.cost() };
        // Trading a type error for a goal that never succeeds only makes the clause dead.
        let is_hint_left = self.fault.hint().is_some() && version.hints.len() >= self.original.hints.len();
        let is_mended = open.is_empty() && !is_hint_left
            || self.fault.class == Class::Structural && class > Class::Structural;
        if is_mended && let Some(rank) = self.weigh(&candidate, &version, rank) {
            let descriptions: Vec<&str> =
                candidate.proposals.iter().map(|proposal| proposal.description.as_str()).collect();
            let before = file.text.as_str();
            let same = before.bytes().zip(after.bytes()).take_while(|(old, new)| old == new).count();
            let repair = Repair {
                rule: candidate.proposals[0].rule,
                description: descriptions.join(", and "),
                path: path.to_owned(),
                line: file.text.position(same as u32).line,
                class: rank.class.0,
                before: before.to_owned(),
                after,
            };
            self.found.push((rank, repair));
        } else if self.fault.hint().is_none() && self.has_advanced(&candidate, &open) {
            beam.insert((rank, self.tried.len()), (candidate, version));
            if beam.len() > BEAM {
                beam.pop_last();
            }
        }
        Some(())
    }

    /// Whether the remaining findings are a separate mistake: none is at the original place or at the edit.
    fn has_advanced(&self, candidate: &Candidate, open: &[&Finding]) -> bool {
        let (Some(last), Some(first)) = (candidate.proposals.last(), self.fault.findings.first()) else {
            return false;
        };
        let edited = Place::new(&last.clause.path, last.edit.moved(last.edit.span()));
        let blamed = candidate.moved(&Place::new(&first.location.path, first.location.span));
        let is_apart = |finding: &&Finding| match Class::of(finding.code) {
            Class::Structural => self.fault.class == Class::Structural,
            _ => ![&edited, &blamed]
                .iter()
                .any(|place| place.overlaps(&finding.location.path, finding.location.span)),
        };
        !open.is_empty() && open.iter().all(is_apart)
    }

    /// The rank of a candidate whose findings are gone; `None` if it is no repair after all.
    fn weigh(&mut self, candidate: &Candidate, version: &Version, mut rank: Rank) -> Option<Rank> {
        let health = health_of(self.rechecker, version)?;
        let mut touched = candidate.edited();
        let is_structural = self.fault.class == Class::Structural;
        let has_new_unused = self.unused_in(&version.program, &touched, &Candidate::default()).len()
            > self.unused_in(&self.original.program, &touched, candidate).len();
        touched.push(candidate.moved(&self.fault.clause));
        let before: Vec<Place> =
            self.health.dead.iter().chain(&self.health.unreached).map(|old| candidate.moved(old)).collect();
        let is_among = |places: &[Place], place: &Place| {
            places.iter().any(|other| other.overlaps(&place.path, place.span))
        };
        let kills = health.dead.iter().any(|dead| touched.contains(dead) || !is_among(&before, dead))
            || health.unreached.iter().any(|lost| !is_among(&before, lost))
            || health.failing > self.health.failing && self.health.dead.is_empty();
        if kills && !is_structural {
            return None;
        }
        if has_new_unused || health.dead.iter().any(|dead| is_among(&touched, dead)) && is_structural {
            rank.class = Reverse(rank.class.0.min(Class::Logical));
        }
        let growth = |old: usize, new: usize| new as i32 - old as i32;
        let dead_count = |health: &Health| health.dead.len() + health.unreached.len() + health.failing;
        rank.cost += DEAD_CODE * growth(dead_count(self.health), dead_count(&health))
            + UNPROVED * growth(self.original.unproved, version.unproved)
            + growth(self.health.type_size, health.type_size);
        (rank.class.0 > self.fault.class).then_some(rank)
    }

    /// The unused variables of the clauses that lie at one of `places` once the edits of `mover` are made.
    fn unused_in(&self, program: &Program, places: &[Place], mover: &Candidate) -> Vec<Symbol> {
        let is_there = |clause: &&Clause| {
            let now = mover.moved(&Place::new(&program[clause.file].path, clause.written.span));
            places.iter().any(|place| place.overlaps(&now.path, now.span))
        };
        program.clauses.iter().filter(is_there).flat_map(|clause| unused_variables(&clause.written)).collect()
    }
}
