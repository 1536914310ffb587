//! The claims below the focus that may still hold the fault, given all that is known.

use rustc_hash::FxHashMap;

use super::knowledge::Knowledge;
use super::recording::{AnswerRef, CallId, ClauseNumber};
use super::statement::Judgement;
use super::suite::TestRun;
use super::tree::{Claim, Grounds, Symptom, View};
use super::unify::part_at;
use super::{by_types, origin};
use crate::analysis::{Context, Severity};
use crate::program::{ClauseId, PredId};
use crate::syntax::Functor;

/// All that settles a question or guides the search, apart from the run.
#[derive(Default)]
pub struct Evidence<'a> {
    pub knowledge: Knowledge<'a>,
    /// The types that the user gave, in a spec or as answers.
    pub types: Option<Context<'a>>,
    pub trusted: Vec<PredId>,
    /// What the analysis by types found, by clause.
    pub findings: Vec<(ClauseId, Severity)>,
    /// It only guides the search: a passing test may have made a wrong call and not noticed.
    pub tests: Option<&'a TestRun>,
}

impl Evidence<'_> {
    pub fn judge(&self, view: &View, claim: Claim) -> Option<Judgement> {
        let by_types = || {
            let (cx, predicate) = (self.types?, view.source.predicate(view.recording, claim.call)?);
            let lines =
                Some(cx.lines(crate::spec::Subject::Defined(predicate))).filter(|lines| !lines.is_empty())?;
            by_types::judge(cx.types(), lines, &view.statement(claim))
        };
        let is_known = self.knowledge.knows_of(&view.recording[claim.call].goal);
        match is_known.then(|| self.knowledge.judge(&view.statement(claim))).flatten() {
            None => by_types(),
            Some(Judgement::Unknown) => by_types().or(Some(Judgement::Unknown)),
            said => said,
        }
    }

    pub(super) fn trusts(&self, view: &View, id: CallId) -> bool {
        view.source.predicate(view.recording, id).is_some_and(|own| self.trusted.contains(&own))
    }
}

/// What may be at fault.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Cause {
    Clause(ClauseNumber),
    /// A clause that is missing or did not match, or one that was not recorded.
    Predicate(Functor),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Open,
    /// Nobody could say, so it stays a suspect, and the search goes on around and below it.
    Unknown,
    /// Not a suspect, though what it calls may be.
    Trusted,
    /// It or something below it is at fault.
    Wrong(Symptom),
}

#[derive(Debug)]
pub(super) struct Candidate {
    pub claim: Claim,
    /// An index below this one's.
    pub parent: usize,
    pub status: Status,
    pub causes: Vec<Cause>,
    /// The calls below it that were not recorded.
    pub hidden: usize,
    pub gaps: Vec<AnswerRef>,
    /// Whether all that it rests on is among the candidates.
    pub is_whole: bool,
}

/// A tree in which the focus comes first, and each claim before those below it.
#[derive(Debug, Default)]
pub(super) struct Candidates {
    pub list: Vec<Candidate>,
    /// The claims that were left out, with all below them, because they are right or inadmissible.
    pub cleared: Vec<(Claim, Judgement)>,
}

/// A predicate with more clauses is a table, whose rows are suspected together.
const MAX_SEPARATE_CLAUSES: usize = 40;

impl Candidates {
    pub fn below(view: &View, evidence: &Evidence, focus: CallId, symptom: Symptom) -> Self {
        let answer = if let Symptom::WrongAnswer(ordinal) = symptom { Some(ordinal) } else { None };
        let mut tree = Self::default();
        let mut pending = Vec::new();
        let first = view.grounds_of_symptom(focus, symptom);
        tree.add(view, Claim { call: focus, answer }, 0, Status::Wrong(symptom), first, &mut pending);
        while let Some((claim, parent)) = pending.pop() {
            let status = match evidence.judge(view, claim) {
                Some(said @ (Judgement::Right | Judgement::Inadmissible)) => {
                    tree.cleared.push((claim, said));
                    continue;
                }
                Some(said) => view.symptom(claim, &said).map_or(Status::Unknown, Status::Wrong),
                None if evidence.trusts(view, claim.call) => Status::Trusted,
                None => Status::Open,
            };
            tree.add(view, claim, parent, status, view.grounds(claim), &mut pending);
        }
        tree
    }

    fn add(
        &mut self,
        view: &View,
        claim: Claim,
        parent: usize,
        status: Status,
        grounds: Grounds,
        pending: &mut Vec<(Claim, usize)>,
    ) {
        let size = |number| view.run.first.skeleton.size(number);
        let call = &view.recording[claim.call];
        let hidden = match grounds.is_partial {
            true => size(call.number).saturating_sub(1 + recorded_below(view, claim.call)),
            false => grounds.gaps.iter().map(|gap| size(gap.call)).sum(),
        };
        pending.extend(grounds.claims.iter().rev().map(|inner| (*inner, self.list.len())));
        let causes = if status == Status::Trusted { Vec::new() } else { causes(view, claim) };
        let is_whole = !grounds.is_partial && grounds.gaps.is_empty();
        self.list.push(Candidate { claim, parent, status, causes, hidden, gaps: grounds.gaps, is_whole });
    }

    /// For each candidate, the sum of `own` over it and all below it.
    pub fn sums(&self, own: impl Fn(&Candidate) -> usize) -> Vec<usize> {
        let mut sums: Vec<_> = self.list.iter().map(own).collect();
        (1..sums.len()).rev().for_each(|index| sums[self.list[index].parent] += sums[index]);
        sums
    }

    /// The smallest part of the tree that is known to hold a fault, if that is not the whole.
    pub fn narrowest_wrong(&self) -> Option<(Claim, Symptom)> {
        let sizes = self.sums(|own| 1 + own.hidden);
        let wrong = self.list.iter().zip(sizes).skip(1).filter_map(|(own, size)| match own.status {
            Status::Wrong(symptom) => Some((size, own.claim, symptom)),
            _ => None,
        });
        wrong.min_by_key(|(size, ..)| *size).map(|(_, claim, symptom)| (claim, symptom))
    }

    /// Whether every call that is left used one and the same clause, so that no answer could change the verdict.
    pub fn has_one_cause(&self) -> bool {
        let focus = &self.list[0];
        let is_one_clause =
            focus.causes.iter().filter(|cause| matches!(cause, Cause::Clause(_))).count() == 1;
        let is_alike = |own: &Candidate| own.is_whole && own.causes == focus.causes;
        is_one_clause && self.list.iter().all(is_alike)
    }

    /// The answers through which the wrong part of the focus came, and whether the user marked that part.
    /// Otherwise it is the first part that differs from the answer that was expected.
    pub fn trail(&self, view: &View, evidence: &Evidence) -> Option<(Vec<Claim>, bool)> {
        let claim = self.list[0].claim;
        let answer = view.recording[claim.call].answer(claim.answer?)?.instance.parse();
        let Judgement::Wrong { part, expected, .. } = evidence.judge(view, claim)? else { return None };
        let wrong = match &part {
            Some(path) => part_at(&answer.goal, path),
            None => origin::first_difference(&answer.goal, &expected?.parse().goal),
        };
        Some((origin::trail_of_part(view.recording, claim, wrong?), part.is_some()))
    }

    /// How often each cause took part in what was found right.
    pub fn cleared_uses(&self, view: &View) -> FxHashMap<Cause, usize> {
        let mut uses = FxHashMap::default();
        let mut pending: Vec<_> =
            self.cleared.iter().filter(|(_, said)| *said == Judgement::Right).map(|(own, _)| *own).collect();
        while let Some(claim) = pending.pop() {
            causes(view, claim).into_iter().for_each(|cause| *uses.entry(cause).or_default() += 1);
            pending.extend(view.grounds(claim).claims);
        }
        uses
    }
}

/// The calls in the subtrees of the recorded calls next below this one.
fn recorded_below(view: &View, id: CallId) -> usize {
    let (mut count, mut pending) = (0, view.recording[id].children.clone());
    while let Some(child) = pending.pop().map(|child| &view.recording[child]) {
        match child.is_built_in() {
            true => pending.extend(&child.children),
            false => count += view.run.first.skeleton.size(child.number),
        }
    }
    count
}

fn causes(view: &View, claim: Claim) -> Vec<Cause> {
    let call = &view.recording[claim.call];
    let Some(predicate) = view.source.predicate(view.recording, claim.call) else { return Vec::new() };
    let whole = Cause::Predicate(call.functor);
    if view.source.program[predicate].clauses.len() > MAX_SEPARATE_CLAUSES {
        return vec![whole];
    }
    match claim.answer.and_then(|ordinal| call.answer(ordinal)) {
        Some(answer) => vec![answer.clause.map_or(whole, Cause::Clause)],
        None => call.entered.iter().map(|(clause, _)| Cause::Clause(*clause)).chain([whole]).collect(),
    }
}
