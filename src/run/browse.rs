//! The call tree, level by level, for a user who would rather look than be asked.

use super::candidates::Evidence;
use super::diagnosis::{CallQuestion, Place, question};
use super::observe::Run;
use super::pen::Length;
use super::recording::{Answer, CallId};
use super::show::Shown;
use super::source::SourceMap;
use super::statement::Judgement;
use super::tree::{Claim, View};
use crate::program::Program;

/// Of one call's goals, at most this many are listed. Nobody reads more.
const MAX_BRANCHES: usize = 300;

/// A call in the tree.
#[derive(Debug, Clone)]
pub struct Branch {
    pub question: CallQuestion,
    pub judgement: Option<Judgement>,
    /// The calls below it, recorded or not.
    pub calls_below: usize,
}

impl Evidence<'_> {
    /// What is known of a call, or else of one of its answers, which is all that most questions ask about.
    pub(super) fn judgement_in_words(
        &self,
        view: &View,
        id: CallId,
        shown: &Shown,
    ) -> Option<(Judgement, String)> {
        let call = &view.recording[id];
        let is_known = self.knowledge.knows_of(&call.goal);
        if let Some(said) = self.judge(view, Claim::outcome(id)) {
            let words = shown.judgement(&said) + if is_known { "" } else { ", by its type" };
            return Some((said, words));
        }
        let of_answer = |(index, own): (usize, &Answer)| {
            Some((index, self.judge(view, Claim { call: id, answer: Some(own.ordinal) })?))
        };
        let judged = call.answers.iter().enumerate().take_while(|_| is_known).filter_map(of_answer);
        let (index, said) = judged.min_by_key(|(_, said)| !said.is_symptom())?;
        let said = if said.is_symptom() { Judgement::wrong(index) } else { said };
        let words = match shown.judgement(&said) {
            words if said.is_symptom() || call.answers.len() == 1 => words,
            words => format!("{words}: {}", shown.answer(index, Length::Folded, None)),
        };
        Some((said, words))
    }
}

impl Run {
    /// The recorded calls of the program that the clauses of the call at `place` made.
    pub fn branches(&self, program: &Program, evidence: &Evidence, place: Place) -> Vec<Branch> {
        let source = SourceMap::new(program, &self.first, &self.query);
        let view = View::new(self, self.recording(place.closeup), &source);
        let mut pending: Vec<CallId> = view.recording[place.call].children.iter().rev().copied().collect();
        let mut branches = Vec::new();
        while let Some(id) = pending.pop().filter(|_| branches.len() < MAX_BRANCHES) {
            if !view.can_be_judged(id) {
                pending.extend(view.recording[id].children.iter().rev());
                continue;
            }
            let question = question(&view, place.closeup, Claim::outcome(id), String::new());
            // A bare sign could not say which of several answers is right.
            let by_answer = evidence.judgement_in_words(&view, id, &question.shown).map(|(said, _)| said);
            let by_answer =
                by_answer.filter(|said| said.is_symptom() || view.recording[id].answers.len() == 1);
            branches.push(Branch {
                judgement: evidence.judge(&view, Claim::outcome(id)).or(by_answer),
                question,
                calls_below: self.first.skeleton.size(view.recording[id].number) - 1,
            });
        }
        branches
    }

    /// The places from the query down to `place`.
    pub fn path_to(&self, place: Place) -> Vec<Place> {
        let around = std::iter::once(place.call).chain(self.recording(place.closeup).ancestors(place.call));
        let mut path: Vec<_> = around.map(|call| Place { call, ..place }).collect();
        path.reverse();
        path
    }
}
