//! Clauses in the wrong place: cut off by a full stop, written twice, or apart from their predicate.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashSet, FxHasher};

use super::{finding_at, related};
use crate::analysis::context::Context;
use crate::analysis::finding::{Code, Finding, Related};
use crate::program::{Clause, ClauseId, PredId, Program, StyleChecks, Traits};
use crate::syntax::{Span, Symbol, TermKind, typo_distance};

/// If the clause is a fact that looks like the last goal of the rule before it, that rule.
pub(crate) fn stray_fact(program: &Program, id: ClauseId) -> Option<ClauseId> {
    let before = ClauseId(id.0.checked_sub(1).filter(|_| program[id].goals.is_true())?);
    let (fact, rule) = (&program[id], &program[before]);
    let follows_rule = rule.file == fact.file && rule.predicate.is_some() && !rule.goals.is_true();
    (follows_rule && (is_indented(program, fact, rule) || shares_singleton(fact, rule))).then_some(before)
}

fn is_indented(program: &Program, fact: &Clause, rule: &Clause) -> bool {
    let column = |clause: &Clause| program[clause.file].text.position(clause.written.span.start).column;
    column(fact) > column(rule)
}

/// Whether a variable that occurs once in the fact has the name of one in the rule.
fn shares_singleton(fact: &Clause, rule: &Clause) -> bool {
    super::unused_variables(&fact.written).iter().any(|name| rule.written.var_names.contains(name))
}

pub(super) fn early_full_stop(program: &Program, rule: ClauseId) -> Related {
    let end = program[rule].written.span.end;
    related(
        program,
        rule,
        Span { start: end - 1, end },
        "this full stop ends the clause before it: was a comma meant?",
    )
}

pub(super) fn stray_clauses(cx: Context) -> Vec<Finding> {
    let program = cx.program;
    let stray = |id: ClauseId| {
        let (predicate, rule) = (program[id].predicate?, stray_fact(program, id)?);
        let functor = program[predicate].functor;
        let overrides = program[predicate].clauses.iter().all(|own| program[*own].goals.is_true())
            && program[predicate].clauses[0] == id
            && (cx.spec.layers.library.is_provided(functor)
                || cx
                    .spec
                    .layers
                    .library
                    .exporter(functor)
                    .is_some_and(|library| program.libraries.contains(&library)));
        let message = if overrides {
            format!("this fact replaces the library's {functor} in the whole program")
        } else if is_indented(program, &program[id], &program[rule])
            && shares_singleton(&program[id], &program[rule])
        {
            format!("this is a fact for {functor}, though it is laid out as a goal")
        } else {
            return None;
        };
        let mut hint = finding_at(program, id, program[id].head.span, Code::StrayClause, message);
        hint.related.push(early_full_stop(program, rule));
        Some(hint)
    };
    program.clause_ids().filter_map(stray).collect()
}

/// Each clause of the predicate that repeats an earlier one of its file, with that one.
pub(crate) fn copies(program: &Program, id: PredId) -> Vec<(ClauseId, ClauseId)> {
    let clauses = &program[id].clauses;
    // A dynamic predicate may hold a fact twice in order to count it twice.
    if clauses.len() < 2 || program[id].traits.intersects(Traits::DYNAMIC | Traits::CONDITIONAL) {
        return Vec::new();
    }
    let mut digests: Vec<(u64, ClauseId)> = clauses.iter().map(|id| (digest(&program[*id]), *id)).collect();
    digests.sort_unstable();
    let mut copies = Vec::new();
    for group in digests.chunk_by(|one, other| one.0 == other.0).filter(|group| group.len() > 1) {
        let original = program[group[0].1].in_memory();
        // Variables are numbered in order of appearance, so their names do not matter here.
        let is_copy = |id: &ClauseId| {
            let Clause { file, written, .. } = &program[*id];
            *file == original.file
                && written.span != original.written.span
                && written.term.in_memory().same_as(&original.written.term)
        };
        copies.extend(group.iter().map(|(_, id)| *id).filter(is_copy).map(|id| (id, group[0].1)));
    }
    copies.sort_unstable();
    copies
}

fn digest(clause: &Clause) -> u64 {
    let mut hasher = FxHasher::default();
    clause.file.hash(&mut hasher);
    for inner in clause.written.term.in_memory().subterms() {
        match &inner.kind {
            TermKind::Var(var) => var.hash(&mut hasher),
            TermKind::Const(constant) => constant.hash(&mut hasher),
            TermKind::Compound(name, args) => (name, args.len()).hash(&mut hasher),
            TermKind::Opaque(_, args) => args.len().hash(&mut hasher),
        }
    }
    hasher.finish()
}

/// At most one hint for each predicate. A clause in `explained` has its own message, and parts no others.
pub(super) fn repeated_and_scattered(program: &Program, explained: &FxHashSet<ClauseId>) -> Vec<Finding> {
    let hint = |id| repeated(program, id).or_else(|| scattered(program, id, explained));
    program.predicate_ids().filter_map(hint).collect()
}

fn repeated(program: &Program, id: PredId) -> Option<Finding> {
    let copies = copies(program, id);
    let &(copy, original) = copies.first()?;
    let message = match copies.len() {
        1 => format!("this clause of {} is written twice, so its answers come twice", program.name_of(id)),
        count => format!(
            "{count} clauses of {} are written twice, so their answers come twice",
            program.name_of(id)
        ),
    };
    let mut hint = finding_at(program, copy, program[copy].head.span, Code::DuplicateClause, message);
    hint.related.push(related(program, original, program[original].head.span, "the same clause is here"));
    Some(hint)
}

fn scattered(program: &Program, id: PredId, explained: &FxHashSet<ClauseId>) -> Option<Finding> {
    let predicate = &program[id];
    let is_test = predicate.functor.name == "test" && predicate.traits.contains(Traits::CALLED_FROM_OUTSIDE);
    if is_test || predicate.traits.intersects(Traits::DISCONTIGUOUS | Traits::OPEN | Traits::CONDITIONAL) {
        return None;
    }
    let (earlier, later, between) = predicate.clauses.windows(2).find_map(|pair| {
        let file = program[pair[0]].file;
        let parts = |other: &ClauseId| {
            program[*other].predicate.is_some() && program[*other].file == file && !explained.contains(other)
        };
        let is_checked = program[pair[1]].file == file
            && !program[file].waived_checks.contains(StyleChecks::DISCONTIGUOUS);
        Some((pair[0], pair[1], (pair[0].0 + 1..pair[1].0).map(ClauseId).filter(|_| is_checked).find(parts)?))
    })?;
    let message = format!("this clause of {} stands apart from the others", program.name_of(id));
    let mut hint = finding_at(program, later, program[later].head.span, Code::Discontiguous, message);
    let facts = program.dialect.facts();
    if facts.drops_discontiguous_clauses {
        hint.notes.push(format!("{} leaves it out", facts.name));
    }
    let other = program[between].predicate?;
    if later.0 - earlier.0 == 2
        && program[other].clauses.len() == 1
        && is_alike(predicate.functor.name, program[other].functor.name)
    {
        let message = format!(
            "the clause before it is for {}: was {} meant?",
            program.name_of(other),
            predicate.functor
        );
        hint.related.push(related(program, between, program[between].head.span, message));
    } else {
        hint.notes.push(format!("put them together, or declare `:- discontiguous({}).`", predicate.functor));
        hint.related.push(related(program, earlier, program[earlier].head.span, "the one before it is here"));
    }
    Some(hint)
}

fn is_alike(one: Symbol, other: Symbol) -> bool {
    one == other || typo_distance(one.as_str(), other.as_str()).is_some()
}
