//! Best-first search: the likeliest edit is checked first, and one that gets part of the way is edited again.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::edit::Place;
use super::fault::{Fault, holder};
use super::health::Health;
use super::likeness::unused_variables;
use super::rules::{Step, steps_for, steps_for_unused};
use super::workbench::{Version, Workbench};
use super::{Class, Limits, Repair};
use crate::analysis::Finding;
use crate::program::{Clause, Program};
use crate::syntax::Symbol;

/// Further faulty clauses wait until these are repaired.
const MAX_FAULTS: usize = 24;
/// However large the program is, a fault gets this many candidates.
const MIN_CANDIDATES: usize = 12;
/// The search for one fault ends when this many repairs leave nothing wrong.
const ENOUGH: usize = 10;
const SHOWN_PER_FAULT: usize = 5;
/// A repair that costs this much more than the best one for its fault is far-fetched.
const FAR_FETCHED: i32 = 20;
/// How many of the candidates that get part of the way are edited again, in each round.
const BEAM: usize = 4;

const DEAD_CODE: i32 = 8;
const UNPROVED: i32 = 2;

/// Some edits of one file, each made on the result of the one before.
#[derive(Clone, Default)]
struct Candidate {
    steps: Vec<Step>,
}

impl Candidate {
    fn path(&self) -> Option<&Path> {
        self.steps.first().map(|step| step.clause.path.as_path())
    }

    fn cost(&self) -> i32 {
        self.steps.iter().map(|step| step.cost).sum()
    }

    fn text(&self, before: &str) -> Option<String> {
        self.steps.iter().try_fold(before.to_owned(), |text, step| step.edit.apply(&text))
    }

    /// Where a place of the original program is now.
    fn moved(&self, place: &Place) -> Place {
        moved_by(&self.steps, place)
    }

    /// Where the edited clauses are now.
    fn edited(&self) -> Vec<Place> {
        self.steps.iter().enumerate().map(|(at, step)| moved_by(&self.steps[at..], &step.clause)).collect()
    }
}

fn moved_by(steps: &[Step], place: &Place) -> Place {
    let own = steps.iter().filter(|step| step.clause.path == place.path);
    Place::new(&place.path, own.fold(place.span, |span, step| step.edit.moved(span)))
}

/// Best first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    class: Reverse<Class>,
    /// In the whole program: one slip often has findings in several clauses.
    findings_left: usize,
    edits: usize,
    cost: i32,
}

pub(super) fn best_repairs(
    bench: &mut Workbench,
    original: &Version,
    faults: &[Fault],
    limits: Limits,
) -> Vec<Repair> {
    let start = Instant::now();
    let faults = &faults[..faults.len().min(MAX_FAULTS)];
    let health = faults.first().and_then(|_| health_of(bench, original)).unwrap_or_default();
    let mut ranked = Vec::new();
    for (index, fault) in faults.iter().enumerate() {
        let share = limits.work.saturating_sub(bench.work_done()) / (faults.len() - index);
        let limits = Limits { work: bench.work_done() + share, ..limits };
        let (tried, found) = (FxHashSet::default(), Vec::new());
        ranked.extend(Search { bench, original, health: &health, fault, limits, start, tried, found }.run());
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    let mut seen = FxHashSet::default();
    let repairs = ranked.into_iter().map(|(_, repair)| repair);
    repairs.filter(|repair| seen.insert((repair.path.clone(), repair.after.clone()))).collect()
}

fn health_of(bench: &mut Workbench, version: &Version) -> Option<Health> {
    bench.context(version).map(|(cx, progress)| Health::of(cx, progress))
}

struct Search<'s, 'a> {
    bench: &'s mut Workbench<'a>,
    original: &'s Version,
    health: &'s Health,
    fault: &'s Fault<'s>,
    limits: Limits,
    start: Instant,
    tried: FxHashSet<(PathBuf, u64)>,
    found: Vec<(Rank, Repair)>,
}

/// The candidates that changed what is wrong without ending it, most promising first.
type Halfway = BTreeMap<(Rank, usize), (Candidate, Version)>;

impl Search<'_, '_> {
    fn run(mut self) -> Vec<(Rank, Repair)> {
        let mut queue = self.first_candidates();
        for round in 1..=self.limits.edits {
            queue.sort_by_key(Candidate::cost);
            // A third of what is left is kept for longer repairs, unless a short one turns up.
            let kept =
                if round < self.limits.edits { (self.limits.candidates - self.tried.len()) / 3 } else { 0 };
            let mut halfway = Halfway::new();
            let mut cheapest_clean = None;
            for candidate in queue {
                let cost = candidate.cost();
                let needs_more_edits = cheapest_clean.is_none() && !halfway.is_empty();
                let is_far_fetched = cheapest_clean.is_some_and(|cheapest| cost >= cheapest + FAR_FETCHED);
                if is_far_fetched || self.is_spent(if needs_more_edits { kept } else { 0 }) {
                    break;
                }
                self.examine(candidate, &mut halfway);
                cheapest_clean = cheapest_clean.or((self.clean_count() > 0).then_some(cost));
            }
            // Once the text parses, what is left is a fault of its own.
            let parses = self.fault.class == Class::Structural && !self.found.is_empty();
            if parses || self.clean_count() > 0 || self.is_spent(0) {
                break;
            }
            queue = halfway
                .values()
                .flat_map(|(candidate, version)| self.successors(candidate, version))
                .collect();
        }
        self.worth_showing()
    }

    fn clean_count(&self) -> usize {
        self.found.iter().filter(|(_, repair)| repair.class == Class::Clean).count()
    }

    fn is_spent(&self, kept: usize) -> bool {
        self.clean_count() >= ENOUGH
            || self.tried.len() + kept >= self.limits.candidates
            || self.tried.len() >= MIN_CANDIDATES && self.bench.work_done() >= self.limits.work
            || self.start.elapsed() >= self.limits.time
    }

    fn worth_showing(mut self) -> Vec<(Rank, Repair)> {
        self.found.sort_by_key(|(rank, _)| *rank);
        let Some(best) = self.found.first().map(|(rank, _)| *rank) else { return Vec::new() };
        // There are many ways to make a text parse, and those that do no more are noise beside one that does.
        let is_noise = |rank: &Rank| self.fault.class == Class::Structural && rank.class != best.class;
        self.found.retain(|(rank, _)| !is_noise(rank) && rank.cost < best.cost + FAR_FETCHED);
        self.found.truncate(SHOWN_PER_FAULT);
        self.found
    }

    fn first_candidates(&mut self) -> Vec<Candidate> {
        if !self.fault.findings.is_empty() {
            return self.successors(&Candidate::default(), self.original);
        }
        let program = &self.original.program;
        let is_own =
            |clause: &&Clause| self.fault.clause.overlaps(&program[clause.file].path, clause.written.span);
        let steps =
            program.clauses.iter().filter(is_own).flat_map(|clause| steps_for_unused(program, clause));
        steps.map(|step| Candidate { steps: vec![step] }).collect()
    }

    fn successors(&mut self, candidate: &Candidate, version: &Version) -> Vec<Candidate> {
        let mut open = self.open_findings(candidate, version);
        open.sort_by_key(|finding| Class::of(finding.code));
        let (Some(first), Some((cx, _))) = (open.first(), self.bench.context(version)) else {
            return Vec::new();
        };
        let steps = steps_for(cx, first).into_iter();
        steps
            .filter(|step| candidate.path().is_none_or(|path| path == step.clause.path))
            .map(|step| Candidate { steps: candidate.steps.iter().cloned().chain([step]).collect() })
            .collect()
    }

    /// The findings that a candidate answers for: those of its fault, and new ones.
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

    fn examine(&mut self, candidate: Candidate, halfway: &mut Halfway) -> Option<()> {
        let path = candidate.path()?;
        let file = self.original.program.files.iter().find(|file| file.path == path)?;
        let after = candidate.text(file.text.as_str())?;
        let digest = std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, &after);
        self.tried.insert((path.to_owned(), digest)).then_some(())?;
        let version = self.bench.try_out(path, &after)?;
        let open = self.open_findings(&candidate, &version);
        let class = open.iter().map(|finding| Class::of(finding.code)).min().unwrap_or(Class::Clean);
        let (findings_left, edits) = (version.findings.len(), candidate.steps.len());
        let rank = Rank { class: Reverse(class), findings_left, edits, cost: candidate.cost() };
        // Trading a type error for a goal that never succeeds only makes the clause dead.
        let is_mended = open.is_empty() || self.fault.class == Class::Structural && class > Class::Structural;
        if is_mended && let Some(rank) = self.weigh(&candidate, &version, rank) {
            let descriptions: Vec<&str> =
                candidate.steps.iter().map(|step| step.description.as_str()).collect();
            let before = file.text.as_str();
            let same = before.bytes().zip(after.bytes()).take_while(|(old, new)| old == new).count();
            let repair = Repair {
                rule: candidate.steps[0].rule,
                description: descriptions.join(", and "),
                path: path.to_owned(),
                line: file.text.position(same as u32).line,
                class: rank.class.0,
                before: before.to_owned(),
                after,
            };
            self.found.push((rank, repair));
        } else if self.has_advanced(&candidate, &open) {
            halfway.insert((rank, self.tried.len()), (candidate, version));
            if halfway.len() > BEAM {
                halfway.pop_last();
            }
        }
        Some(())
    }

    /// Whether what is left is a slip of its own: neither the first one again, nor one that the edit made.
    fn has_advanced(&self, candidate: &Candidate, open: &[&Finding]) -> bool {
        let (Some(last), Some(first)) = (candidate.steps.last(), self.fault.findings.first()) else {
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
        let health = health_of(self.bench, version)?;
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
        let lifeless = |health: &Health| health.dead.len() + health.unreached.len() + health.failing;
        rank.cost += DEAD_CODE * growth(lifeless(self.health), lifeless(&health))
            + UNPROVED * growth(self.original.unproved, version.unproved)
            + growth(self.health.intricacy, health.intricacy);
        (rank.class.0 > self.fault.class).then_some(rank)
    }

    /// The unused variables of the clauses that `mover` takes to one of `places`.
    fn unused_in(&self, program: &Program, places: &[Place], mover: &Candidate) -> Vec<Symbol> {
        let is_there = |clause: &&Clause| {
            let now = mover.moved(&Place::new(&program[clause.file].path, clause.written.span));
            places.iter().any(|place| place.overlaps(&now.path, now.span))
        };
        program.clauses.iter().filter(is_there).flat_map(|clause| unused_variables(&clause.written)).collect()
    }
}
