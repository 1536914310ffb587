//! The verdict on a missing answer: why each clause did not give it, the nearest miss first.

use rustc_hash::FxHashSet;

use super::{Note, Subject, Suspect, goal_text};
use crate::program::ClauseId;
use crate::run::instance::{Instance, Parsed};
use crate::run::pen::{Length, Pen};
use crate::run::ranking::static_weight;
use crate::run::recording::{CallId, ClauseNumber};
use crate::run::statement::Judgement;
use crate::run::tree::Claim;
use crate::run::unify::{Unifier, same_root};
use crate::syntax::{Term, Writer, printable};

/// The clauses that are told about. A table of facts has many that simply do not match.
const MAX_NOTES: usize = 6;

/// What one clause did with the call.
#[derive(Debug, Clone, Copy)]
enum Attempt {
    /// This argument, counted from 0, is the first that does not match.
    Mismatch(usize),
    /// Its head matches, and a cut came first.
    NotTried,
    /// The furthest goal that failed, if one was recorded.
    Failed(Option<CallId>),
    Answered,
}

struct Miss {
    clause: ClauseId,
    attempt: Attempt,
    /// Higher is nearer. The values are judgements, tried on the tuning half of benches/debug.
    nearness: f64,
}

fn misses(call: &Subject) -> Vec<Miss> {
    let (view, goal) = (call.view, call.call().goal.parse());
    let expected = match call.evidence.judge(view, Claim::outcome(call.id)) {
        Some(Judgement::Missing(example)) => example,
        _ => None,
    };
    let namesakes = view.recording.calls.iter().filter(|other| other.functor == call.call().functor);
    let has_answered: FxHashSet<ClauseId> = namesakes
        .flat_map(|other| &other.answers)
        .filter_map(|answer| view.source.clause(answer.clause?))
        .collect();
    let miss = |clause: &ClauseId| {
        let attempt = attempt(call, *clause, &goal);
        // A clause that has worked elsewhere in the run is less likely to be the broken one.
        let by_use = if has_answered.contains(clause) { 0.7 } else { 1.0 };
        let nearness = by_use * nearness(call, *clause, attempt, &goal, expected.as_ref());
        // A finding is mostly about the body, which a clause that does not match never reached.
        let weight = static_weight(view, call.evidence, *clause);
        let weight = if matches!(attempt, Attempt::Mismatch(_)) { weight.powf(0.3) } else { weight };
        Miss { clause: *clause, attempt, nearness: nearness * weight }
    };
    let mut misses: Vec<_> = call.clauses().iter().take(2000).map(miss).collect();
    misses.sort_by(|a, b| b.nearness.total_cmp(&a.nearness));
    misses
}

fn attempt(call: &Subject, clause: ClauseId, goal: &Parsed) -> Attempt {
    let (recording, source) = (call.view.recording, call.view.source);
    let is_this = |number: ClauseNumber| source.clause(number) == Some(clause);
    if call.call().answers.iter().any(|answer| answer.clause.is_some_and(is_this)) {
        return Attempt::Answered;
    }
    if call.call().entered.iter().any(|(number, _)| is_this(*number)) {
        let failed = call
            .call()
            .children
            .iter()
            .copied()
            .filter(|id| recording[*id].has_failed() && call.clause_of_goal(*id) == Some(clause));
        return Attempt::Failed(failed.rev().max_by_key(|id| recording[*id].site.0));
    }
    let mut unifier = Unifier::default();
    let mut arguments = source.program[clause].head.args().iter().zip(goal.plain_goal().args());
    match arguments.position(|(written, given)| !unifier.unify(written, given)) {
        Some(position) => Attempt::Mismatch(position),
        // Its clauses were not recorded.
        None if call.call().entered.is_empty() => {
            match call.call().answers.iter().any(|answer| call.head_fits(clause, &answer.instance)) {
                true => Attempt::Answered,
                false => Attempt::Failed(None),
            }
        }
        None => Attempt::NotTried,
    }
}

fn nearness(
    call: &Subject,
    clause: ClauseId,
    attempt: Attempt,
    goal: &Parsed,
    expected: Option<&Instance>,
) -> f64 {
    let (recording, own) = (call.view.recording, &call.view.source.program[clause]);
    let by_attempt = match attempt {
        Attempt::Mismatch(_) => {
            let wanted = expected.map_or_else(|| goal.clone(), Instance::parse);
            let (same, different) = likeness(&own.head, wanted.plain_goal());
            let by_likeness = 0.5 + 2.0 * same as f64 / (same + 2 * different).max(1) as f64;
            return by_likeness + if fits_when_swapped(&own.head, wanted.plain_goal()) { 1.0 } else { 0.0 };
        }
        Attempt::NotTried => 0.3,
        Attempt::Answered => 2.0,
        Attempt::Failed(None) => 3.0,
        Attempt::Failed(Some(failed)) => {
            let passed = recording[failed].before.len() as f64;
            3.0 + passed / (passed + 1.0) + if is_misused(call, failed) { 3.0 } else { 0.0 }
        }
    };
    by_attempt * if expected.is_none_or(|example| call.head_fits(clause, example)) { 1.0 } else { 0.55 }
}

fn is_misused(call: &Subject, goal: CallId) -> bool {
    call.evidence.judge(call.view, Claim::outcome(goal)) == Some(Judgement::Inadmissible)
}

/// Whether the head would match with two neighbouring arguments in each other's place.
fn fits_when_swapped(head: &Term, goal: &Term) -> bool {
    (1..head.args().len()).any(|second| {
        let mut order: Vec<&Term> = head.args().iter().collect();
        order.swap(second - 1, second);
        let mut unifier = Unifier::default();
        order.into_iter().zip(goal.args()).all(|(written, given)| unifier.unify(written, given))
    })
}

/// The nodes in which two terms agree, and the places in which they clash.
fn likeness(head: &Term, goal: &Term) -> (usize, usize) {
    let (mut same, mut different, mut pending) = (0, 0, vec![(head, goal)]);
    while let Some((a, b)) = pending.pop() {
        if same_root(a, b) {
            same += 1;
            pending.extend(a.args().iter().zip(b.args()));
        } else if a.as_var().is_none() && b.as_var().is_none() {
            different += 1;
        }
    }
    (same, different)
}

/// Down the nearest misses, as long as they are calls of the program that failed.
pub(super) fn leads(call: &Subject) -> Vec<Claim> {
    let recording = call.view.recording;
    let deeper = |id: &CallId| {
        let failed = match *id {
            CallId::QUERY => {
                recording[*id].children.iter().copied().rfind(|child| recording[*child].has_failed())
            }
            id => match misses(&Subject { id, ..*call }).first()?.attempt {
                Attempt::Failed(goal) => goal,
                _ => None,
            },
        };
        let is_open = |id: &CallId| {
            call.evidence.judge(call.view, Claim::outcome(*id)).is_none_or(|said| said == Judgement::Unknown)
        };
        failed.filter(|goal| !recording[*goal].is_built_in()).filter(is_open)
    };
    std::iter::successors(Some(call.id), deeper).take(100).last().map(Claim::outcome).into_iter().collect()
}

pub(super) fn explain(call: &Subject) -> Vec<Suspect> {
    let (misses, goal) = (misses(call), call.call().goal.parse());
    let goal_of = |miss: &Miss| if let Attempt::Failed(goal) = miss.attempt { goal } else { None };
    let note = |miss: &Miss| Note {
        line: Some(call.line(miss.clause, goal_of(miss))),
        text: describe(call, miss, &goal),
    };
    let mut notes: Vec<Note> = misses.iter().take(MAX_NOTES).map(note).collect();
    notes.extend(
        (misses.len() > MAX_NOTES)
            .then(|| Note { line: None, text: format!("and {} more clauses", misses.len() - MAX_NOTES) }),
    );
    let has_match = misses.iter().any(|miss| !matches!(miss.attempt, Attempt::Mismatch(_)));
    let lack = if call.call().answers.is_empty() { "fails" } else { "lacks an answer" };
    let suspect = |miss: &Miss| {
        let reason = match miss.attempt {
            _ if !has_match => format!(
                "no clause matches {}: one is missing, or this one, the nearest, is wrong",
                call.text()
            ),
            Attempt::Answered => {
                format!("{} lacks an answer: a clause is missing, or this one gives too few", call.text())
            }
            _ => format!("{} {lack}, and in this clause {}", call.text(), describe(call, miss, &goal)),
        };
        let mut suspect = call.suspect(miss.clause, goal_of(miss), reason);
        if let Some(failed) = goal_of(miss) {
            suspect = call.with_values(
                suspect,
                &call.call().goal,
                &call.view.recording[failed].before,
                Some(failed),
            );
        }
        suspect.notes.extend(notes.iter().filter(|_| misses.len() > 1 || !has_match).cloned());
        suspect
    };
    // A clause that makes a call which it should not leaves no doubt.
    let is_sure = misses.first().and_then(goal_of).is_some_and(|failed| is_misused(call, failed));
    misses.iter().take(if is_sure { 1 } else { 3 }).map(suspect).collect()
}

fn describe(call: &Subject, miss: &Miss, goal: &Parsed) -> String {
    let (program, clause) = (call.view.source.program, &call.view.source.program[miss.clause]);
    match miss.attempt {
        Attempt::Mismatch(position) => {
            let operators = &program.files[0].syntax.operators;
            let given =
                Pen::new(operators, goal, &[], Length::Folded).value(&goal.plain_goal().args()[position]);
            let written = Writer::new(operators)
                .with_var_names(&clause.written.var_names)
                .write_at(&clause.head.args()[position], 999);
            format!("argument {} is {given}, which does not match {}", position + 1, printable(&written))
        }
        Attempt::NotTried => "a cut in an earlier clause keeps it from being tried".to_owned(),
        Attempt::Failed(Some(failed)) if is_misused(call, failed) => {
            format!("{} fails, and should not be called like this", goal_text(call.view, failed))
        }
        Attempt::Failed(Some(failed)) => format!("{} fails", goal_text(call.view, failed)),
        Attempt::Failed(None) => "the body fails".to_owned(),
        Attempt::Answered => "it gives other answers".to_owned(),
    }
}
