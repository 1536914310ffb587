//! The verdict on an answer that is wrong, or that comes twice.

use super::{Note, Subject, Suspect, goal_text};
use crate::program::ClauseId;
use crate::run::pen::Length;
use crate::run::ranking::static_weight;
use crate::run::recording::{Answer, Ordinal};
use crate::run::show::goal_in_clause;
use crate::run::statement::Judgement;
use crate::run::tree::Claim;

impl Subject<'_> {
    fn clause_of_answer(&self, answer: &Answer) -> Option<ClauseId> {
        self.view.clause_of_answer(self.id, answer)
    }

    fn answer_text(&self, answer: &Answer) -> String {
        let shown = self.shown(Claim { call: self.id, answer: Some(answer.ordinal) });
        let text = shown.answer(0, Length::Folded, None);
        let result = if text == "true" { "succeed".to_owned() } else { format!("give {text}") };
        result + &shown.left_unbound(0).map(|names| format!(" and leave {names} unbound")).unwrap_or_default()
    }

    /// Whether the author rules out later clauses with cuts, so that one may have been forgotten in `clause`.
    fn may_lack_cut(&self, clause: ClauseId) -> bool {
        !self.has_cut(clause) && self.view.source.program.clause_ids().any(|other| self.has_cut(other))
    }

    fn weight(&self, clause: ClauseId) -> f64 {
        static_weight(self.view, self.evidence, clause)
    }
}

pub(super) fn wrong(call: &Subject, ordinal: Ordinal) -> Vec<Suspect> {
    let Some(answer) = call.call().answer(ordinal) else { return Vec::new() };
    let Some(clause) = call.clause_of_answer(answer) else { return asserted(call, answer) };
    let (goal, result) = (call.text(), call.answer_text(answer));
    let is_inadmissible = |(id, _): &(_, _)| {
        call.evidence.judge(call.view, Claim::outcome(*id)) == Some(Judgement::Inadmissible)
    };
    let misused =
        answer.proof.iter().filter_map(|used| call.view.recording.answer(*used)).find(is_inadmissible);
    let reason = match misused {
        Some((id, _)) => format!("this clause calls {}, which it should not", goal_text(call.view, id)),
        None => format!("this clause makes {goal} {result}"),
    };
    let own = call.suspect(clause, misused.map(|(id, _)| id), reason);
    let mut ranked =
        vec![(call.weight(clause), call.with_values(own, &answer.instance, &answer.proof, None))];

    // The clause may be fine where it is meant to run, and an earlier one should have kept it from running.
    let expected = match call.evidence.judge(call.view, Claim { call: call.id, answer: Some(ordinal) }) {
        Some(Judgement::Wrong { expected, .. }) => expected,
        _ => None,
    };
    let could_give_expected = |clause| expected.as_ref().map(|own| call.head_fits(clause, own));
    let line = call.line(clause, None);
    for earlier in call.clauses().iter().copied().take_while(|own| *own != clause).take(40) {
        let has_answered = call
            .call()
            .answers
            .iter()
            .any(|own| own.ordinal < ordinal && call.clause_of_answer(own) == Some(earlier));
        let (chance, reason) = if has_answered && !call.has_cut(earlier) {
            let chance = if call.may_lack_cut(earlier) { 1.5 } else { 0.5 };
            (
                chance,
                format!(
                    "this clause answers {goal}, and has no cut, so line {line} runs too and makes it {result}"
                ),
            )
        } else if !has_answered && call.has_cut(earlier) {
            let chance = match (could_give_expected(earlier), could_give_expected(clause)) {
                (Some(true), Some(false)) => 2.0,
                (Some(true), _) => 0.7,
                _ if call.head_fits(earlier, &call.call().goal) => 0.4,
                _ => 0.2,
            };
            (chance, format!("this clause does not take {goal}, so line {line} runs and makes it {result}"))
        } else {
            continue;
        };
        ranked.push((chance * call.weight(earlier), call.suspect(earlier, None, reason)));
    }
    ranked.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    ranked.into_iter().map(|(_, suspect)| suspect).collect()
}

/// A fact that is not in the file is the fault of the clause that asserted it.
fn asserted(call: &Subject, answer: &Answer) -> Vec<Suspect> {
    let recording = call.view.recording;
    let fact = answer.instance.parse();
    let is_maker = |goal: &&crate::run::recording::Call| {
        let adds_it = || {
            goal.goal
                .parse()
                .goal
                .args()
                .first()
                .is_some_and(|added| crate::run::unify::unifies(added, fact.plain_goal()))
        };
        goal.moment < answer.moment
            && goal.functor.name.as_str().starts_with("assert")
            && goal.is_built_in()
            && adds_it()
    };
    let suspect = recording.calls.iter().rfind(is_maker).and_then(|goal| {
        let id = recording.find(goal.number)?;
        let maker = Subject { id: recording.caller(id), ..*call };
        let fact = goal_in_clause(recording, call.view.source, call.id, &answer.instance);
        Some(maker.suspect(
            maker.clause_of_goal(id)?,
            Some(id),
            format!("this goal asserted {fact}, which is wrong"),
        ))
    });
    suspect.into_iter().collect()
}

pub(super) fn duplicate(call: &Subject, first: Ordinal, second: Ordinal) -> Vec<Suspect> {
    let (Some(first), Some(second)) = (call.call().answer(first), call.call().answer(second)) else {
        return Vec::new();
    };
    let Some(later) = call.clause_of_answer(second) else { return asserted(call, second) };
    let earlier = call.clause_of_answer(first).unwrap_or(later);
    let (recording, source) = (call.view.recording, call.view.source);
    let twice = format!("{} {} twice", call.text(), call.answer_text(second));
    if earlier != later {
        let derivation = |(lead, clause, answer): (&str, ClauseId, &Answer)| {
            let slice = call
                .with_values(call.suspect(clause, None, String::new()), &answer.instance, &answer.proof, None)
                .slice;
            Note { line: Some(call.line(clause, None)), text: format!("{lead}: {slice}") }
        };
        let notes = [("first", earlier, first), ("again", later, second)].map(derivation).to_vec();
        let blame = |clause, other| {
            let reason = format!(
                "this clause and the one on line {} both apply, and make {twice}",
                call.line(other, None)
            );
            Suspect { notes: notes.clone(), ..call.suspect(clause, None, reason) }
        };
        let cut_chance = if call.may_lack_cut(earlier) { 1.5 } else { 0.5 };
        let mut both = vec![blame(later, earlier), blame(earlier, later)];
        if cut_chance * call.weight(earlier) > call.weight(later) {
            both.reverse();
        }
        return both;
    }
    let parting = first.proof.iter().zip(&second.proof).find(|(a, b)| a != b);
    let steps = parting.and_then(|(a, b)| recording.answer(*a).zip(recording.answer(*b)));
    let reason = match steps {
        Some(((a, _), (b, _))) if a == b => {
            format!("{} succeeds in two ways here, which makes {twice}", goal_text(call.view, a))
        }
        _ => format!("this clause succeeds in two ways, which makes {twice}"),
    };
    let mut suspect = call.suspect(later, steps.map(|(_, (goal, _))| goal), reason);
    for (lead, (goal, answer)) in steps.into_iter().flat_map(|(a, b)| [("first", a), ("again", b)]) {
        let text = format!("{lead}: {}", goal_in_clause(recording, source, goal, &answer.instance));
        suspect.notes.push(Note { line: Some(call.line(later, Some(goal))), text });
    }
    vec![call.with_values(suspect, &second.instance, &[], None)]
}
