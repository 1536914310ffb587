//! The call tree of a run, folded to the few calls that tell its story: for a document or a slide.

use std::collections::{BTreeMap, VecDeque};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::candidates::Evidence;
use super::diagnosis::{Place, question};
use super::observe::Run;
use super::pen::Length;
use super::recording::{CallId, CallNumber};
use super::source::SourceMap;
use super::statement::{End, Judgement};
use super::tree::{Claim, View};
use crate::program::Program;

/// About a page.
const MAX_CALLS: usize = 30;
/// Of the calls that were not judged: how many of one call's goals, and how many callers of the faulty call.
const MAX_GOALS: usize = 6;
const MAX_CALLERS: usize = 3;

/// The calls that are worth showing, the most telling first.
#[derive(Debug, Clone)]
pub struct Outline {
    pub query: String,
    calls: Vec<OutlinedCall>,
}

#[derive(Debug, Clone)]
pub struct OutlinedCall {
    pub call: String,
    pub outcome: String,
    /// With its words.
    pub judgement: Option<(Judgement, String)>,
    pub is_fault: bool,
    /// Whether it is worth showing even where its caller is not.
    is_telling: bool,
    number: CallNumber,
    /// The calls in its subtree, with itself.
    size: usize,
    /// The index of the nearest call above it in the outline, and the levels between the two.
    above: Option<(usize, usize)>,
}

/// A call as it is drawn. A row comes before the rows below it.
#[derive(Debug, Clone)]
pub struct OutlineRow<'a> {
    pub call: &'a OutlinedCall,
    /// The index of a row.
    pub parent: Option<usize>,
    pub depth: usize,
    /// The levels that are left out between it and its parent.
    pub skipped: usize,
    /// The calls below it that have no row and are not below another row.
    pub folded: usize,
}

impl Run {
    pub fn outline(&self, program: &Program, evidence: &Evidence, fault: Option<Place>) -> Outline {
        let (source, skeleton) = (SourceMap::new(program, &self.first, &self.query), &self.first.skeleton);
        let closeups = (0..self.closeups.len()).map(Some);
        let views: Vec<_> = [None]
            .into_iter()
            .chain(closeups)
            .map(|own| View::new(self, self.recording(own), &source))
            .collect();
        // A later recording has more of a call's answers.
        let mut recorded: BTreeMap<CallNumber, (&View, CallId)> = BTreeMap::new();
        for view in &views {
            let ids = (1..view.recording.calls.len() as u32).map(CallId).filter(|id| view.can_be_judged(*id));
            recorded.extend(ids.map(|id| (view.recording[id].number, (view, id))));
        }
        // A query of one goal would only repeat that call.
        let first = CallNumber(1);
        let is_one_goal = recorded
            .get(&first)
            .is_some_and(|(view, id)| view.recording[*id].goal == self.first[CallId::QUERY].goal);
        let root = if is_one_goal { first } else { CallNumber::QUERY };
        recorded.insert(root, (&views[0], CallId::QUERY));

        let fault = fault.map(|place| self.recording(place.closeup)[place.call].number.max(root));
        let mut seen = FxHashSet::default();
        let judged = recorded.iter().filter(|(_, (view, id))| {
            let goal = &view.recording[*id].goal;
            evidence.knowledge.knows_of(goal) && seen.insert(goal)
        });
        let mut judged: Vec<_> = judged.map(|(number, _)| *number).collect();
        judged.reverse();
        let callers = fault.into_iter().flat_map(|own| skeleton.ancestors(own).take(MAX_CALLERS));
        let wanted = [root].into_iter().chain(fault).chain(judged.iter().copied()).chain(callers);

        let mut goals: FxHashMap<CallNumber, Vec<CallNumber>> = FxHashMap::default();
        for number in recorded.keys() {
            skeleton
                .ancestors(*number)
                .take(1)
                .for_each(|caller| goals.entry(caller).or_default().push(*number));
        }
        let mut chosen: IndexMap<CallNumber, OutlinedCall, FxBuildHasher> = IndexMap::default();
        let (mut pending, mut cleared): (VecDeque<_>, VecDeque<_>) = (wanted.collect(), VecDeque::new());
        while let Some(number) =
            pending.pop_front().or_else(|| cleared.pop_front()).filter(|_| chosen.len() < MAX_CALLS)
        {
            let Some((view, id)) = recorded.get(&number).filter(|_| !chosen.contains_key(&number)) else {
                continue;
            };
            let mut shown = question(view, None, Claim::outcome(*id), String::new()).shown;
            let judgement = evidence.judgement_in_words(view, *id, &shown);
            let is_cleared = matches!(judgement, Some((Judgement::Right | Judgement::Inadmissible, _)));
            let below = goals.get(&number).into_iter().flatten().take(MAX_GOALS);
            if is_cleared { &mut cleared } else { &mut pending }.extend(below);
            // That there are no more answers is only worth its room if one is missing.
            let lacks_answer = matches!(judgement, Some((Judgement::Missing(_), _)));
            if shown.statement.end == End::Exhausted && !shown.statement.answers.is_empty() && !lacks_answer {
                shown.statement.end = End::Open;
            }
            let (call, outcome) = (shown.call(Length::Folded), shown.outcome(Length::Folded));
            let (is_fault, size) = (fault == Some(number), skeleton.size(number));
            let is_telling = is_fault || judged.contains(&number);
            chosen.insert(
                number,
                OutlinedCall { call, outcome, judgement, is_fault, is_telling, number, size, above: None },
            );
        }
        let linked = |(index, own): (usize, &OutlinedCall)| {
            let mut callers = skeleton.ancestors(own.number).enumerate();
            let above = callers.find_map(|(levels, caller)| Some((chosen.get_index_of(&caller)?, levels)));
            OutlinedCall {
                above: above.or((index > 0).then_some((0, 0))).filter(|_| index > 0),
                ..own.clone()
            }
        };
        Outline { query: self.query.clone(), calls: chosen.values().enumerate().map(linked).collect() }
    }
}

impl Outline {
    pub fn rows(&self) -> Vec<OutlineRow<'_>> {
        self.rows_of(&vec![true; self.calls.len()])
    }

    /// As many of the most telling calls as `fits` allows. The query is always among them.
    pub fn rows_that_fit(&self, fits: impl Fn(&[OutlineRow]) -> bool) -> Vec<OutlineRow<'_>> {
        let mut is_shown = vec![false; self.calls.len()];
        is_shown[0] = true;
        for (index, own) in self.calls.iter().enumerate().skip(1) {
            is_shown[index] =
                own.is_telling || own.above.is_some_and(|(above, levels)| is_shown[above] && levels == 0);
            is_shown[index] = is_shown[index] && fits(&self.rows_of(&is_shown));
        }
        self.rows_of(&is_shown)
    }

    fn rows_of(&self, is_shown: &[bool]) -> Vec<OutlineRow<'_>> {
        let mut below = vec![Vec::new(); self.calls.len()];
        for (index, own) in self.calls.iter().enumerate().filter(|(index, _)| is_shown[*index]) {
            let further = |(above, levels): &(usize, usize)| {
                self.calls[*above].above.map(|(next, more)| (next, levels + 1 + more))
            };
            if let Some((above, skipped)) =
                std::iter::successors(own.above, further).find(|(above, _)| is_shown[*above])
            {
                below[above].push((index, skipped));
            }
        }
        let (mut rows, mut pending) = (Vec::<OutlineRow>::new(), vec![(0, 0, None)]);
        while let Some((index, skipped, parent)) = pending.pop() {
            let call = &self.calls[index];
            below[index].sort_by_key(|(own, _)| self.calls[*own].number);
            let shown: usize = below[index].iter().map(|(own, _)| self.calls[*own].size).sum();
            pending
                .extend(below[index].iter().rev().map(|(own, skipped)| (*own, *skipped, Some(rows.len()))));
            let depth = parent.map_or(0, |parent: usize| rows[parent].depth + 1);
            rows.push(OutlineRow {
                call,
                parent,
                depth,
                skipped,
                folded: call.size.saturating_sub(1 + shown),
            });
        }
        rows
    }
}
