//! Edits that add, move or remove a whole goal.

use super::offers::Offers;
use crate::program::Neck;
use crate::repair::edit::Edit;
use crate::repair::written::{Node, Role, WrittenClause};
use crate::syntax::{Span, Term};

/// How many goals a moved goal may pass, and how many variables a guard is made from.
const MAX_MOVE: usize = 8;
const MAX_GUARDED: usize = 8;

fn is_cut(term: &Term) -> bool {
    matches!(term.parts(), Some(("!", [])))
}

fn goals<'w, 'a>(written: &'w WrittenClause<'a>) -> impl Iterator<Item = &'w Node<'a>> {
    written.nodes.iter().filter(|node| matches!(node.role, Role::Goal | Role::Nonterminal))
}

/// The goals that the commas of the body join. A fact has none.
fn body<'a>(written: &WrittenClause<'a>) -> Vec<&'a Term> {
    match written.clause.written.term.parts() {
        Some((":-" | "-->" | "=>", [_, body])) => body.chain(",").collect(),
        _ => Vec::new(),
    }
}

/// Puts `goal` before the body's goal at `position`, or at its end. It also gives the place in words.
fn insert(written: &WrittenClause, position: usize, goal: &str) -> (Edit, String) {
    let (body, is_plain) = (body(written), written.clause.neck != Neck::Grammar || goal == "!");
    let goal = if is_plain { goal.to_owned() } else { format!("{{ {goal} }}") };
    match (body.get(position), body.last()) {
        (Some(next), _) => {
            let span = written.outer(next);
            (
                Edit::insert(span.start, goal + &written.separator(span)),
                format!("before {}", written.quote(next)),
            )
        }
        (None, Some(last)) => {
            let span = written.outer(last);
            (Edit::insert(span.end, written.separator(span) + &goal), "at the end".to_owned())
        }
        (None, None) => {
            let head = written.outer(&written.clause.written.term);
            (Edit::insert(head.end, format!(" :- {goal}")), "to this fact".to_owned())
        }
    }
}

/// `None` for a goal that is all of a branch or of an argument.
fn removal(written: &WrittenClause, goal: &Term) -> Option<Edit> {
    let is_it = |other: &&Term| std::ptr::eq(*other, goal);
    let (own, whole) = (written.outer(goal), &written.clause.written.term);
    let found = written.conjunctions.iter().find_map(|run| Some((run, run.iter().position(is_it)?)));
    let span = match (found, whole.parts()) {
        (Some((run, 0)), _) => Span { end: written.outer(run[1]).start, ..own },
        (Some((run, position)), _) => Span { start: written.outer(run[position - 1]).end, ..own },
        (None, Some((":-", [head, body]))) if is_it(&body) => Span { start: written.outer(head).end, ..own },
        _ => return None,
    };
    Some(Edit::replace(span, ""))
}

pub(super) fn move_goal(written: &WrittenClause, offers: &mut Offers) {
    for goals in &written.conjunctions {
        for (first, early) in goals.iter().enumerate() {
            for (last, late) in goals.iter().enumerate().skip(first + 1).take(MAX_MOVE) {
                let (run, early, late) = (&goals[first..=last], written.quote(early), written.quote(late));
                let cost = 0.7 * (run.len() - 2) as f64;
                offers.add(cost, written.rotate(run, 1), format!("move {early} after {late}"));
                offers.add(cost, written.rotate(run, run.len() - 1), format!("move {late} before {early}"));
            }
        }
    }
}

pub(super) fn add_cut(written: &WrittenClause, offers: &mut Offers) {
    let body = body(written);
    // A cut belongs right after the tests that choose the clause. Later, it only hides answers.
    let calls_program = |goal: &&Term| {
        goal.functor().is_some_and(|own| written.cx.program.resolve(written.clause.module, own).is_some())
    };
    let after_tests = body.iter().position(calls_program).unwrap_or(body.len());
    for position in (0..=body.len()).filter(|_| !body.iter().any(|goal| is_cut(goal))) {
        let (edit, place) = insert(written, position, "!");
        offers.add(0.5 * position.abs_diff(after_tests) as f64, edit, format!("add a cut {place}"));
    }
}

pub(super) fn remove_cut(written: &WrittenClause, offers: &mut Offers) {
    for edit in goals(written).filter(|node| is_cut(node.term)).filter_map(|node| removal(written, node.term))
    {
        offers.add(0.0, edit, "remove the cut".to_owned());
    }
}

pub(super) fn remove_goal(written: &WrittenClause, offers: &mut Offers) {
    for node in goals(written).filter(|node| !is_cut(node.term)) {
        let description = format!("remove {}", written.quote(node.term));
        removal(written, node.term).into_iter().for_each(|edit| offers.add(0.0, edit, description.clone()));
    }
}

pub(super) fn negate(written: &WrittenClause, offers: &mut Offers) {
    for node in goals(written).filter(|node| node.role == Role::Goal && !is_cut(node.term)) {
        let (span, goal) = (written.outer(node.term), written.quote(node.term));
        match written.tokens.before(span.start).filter(|token| token.text == "\\+") {
            Some(sign) => {
                let edit = Edit::replace(Span { start: sign.span.start, end: span.start }, "");
                offers.add(0.0, edit, format!("remove the `\\+` before {goal}"));
            }
            None => offers.add(0.5, Edit::insert(span.start, "\\+ "), format!("negate {goal}")),
        }
    }
}

/// Each test goes where its variables first may have values: at the start, or after the goal that brings one in.
pub(super) fn add_guard(written: &WrittenClause, offers: &mut Offers) {
    let (body, clause) = (body(written), &written.clause.written);
    let head = written.nodes.iter().find(|node| node.role == Role::Head).map(|node| node.term);
    let named = clause.var_names.iter().enumerate().filter(|(_, name)| **name != "_").take(MAX_GUARDED);
    let places = |index: usize| {
        let holds_it = |term: &Term| term.vars().any(|var| var.index() == index);
        let after_first = body.iter().position(|goal| holds_it(goal)).map(|position| position + 1);
        let earliest = if head.is_some_and(holds_it) { 0 } else { after_first.unwrap_or(0) };
        (earliest, after_first.unwrap_or(0))
    };
    let variables: Vec<_> = named.map(|(index, name)| (name.as_str(), places(index))).collect();
    let mut add = |cost: f64, (earliest, later): (usize, usize), guard: String| {
        for (position, extra) in [(earliest, 0.0), (later, 0.7), (body.len(), 1.0)] {
            let (edit, place) = insert(written, position, &guard);
            offers.add(cost + extra, edit, format!("add `{guard}` {place}"));
        }
    };
    for (at, (name, own)) in variables.iter().enumerate() {
        for (cost, test) in [(0.0, "> 0"), (0.5, "> 1"), (1.0, ">= 0"), (1.0, "\\= []")] {
            add(cost, *own, format!("{name} {test}"));
        }
        for (other, theirs) in &variables[at + 1..] {
            let both = (own.0.max(theirs.0), own.1.max(theirs.1));
            for (cost, operator) in
                [(0.0, "\\="), (0.3, "<"), (0.3, ">"), (0.3, "=<"), (0.3, ">="), (1.0, "=")]
            {
                add(cost, both, format!("{name} {operator} {other}"));
            }
            add(0.3, both, format!("\\+ member({name}, {other})"));
            add(0.3, both, format!("\\+ member({other}, {name})"));
        }
    }
}
