//! Slips that show in the text of a program, with no spec and no types.
//!
//! What Prolog refuses, or what surely goes wrong, is a finding. What is legal and only likely to be a
//! mistake is a hint. The limits here are judgements; `docs/findings.md` says how often each slip is
//! reported on working code.

mod atoms;
mod base_cases;
mod builtins;
mod cycles;
mod database;
mod grammar_loops;
mod layout;
mod loops;
mod purity;
mod variables;

pub(super) use base_cases::dead_recursion;
pub(crate) use builtins::is_directive;
pub(crate) use layout::{copies, stray_fact};
use rustc_hash::FxHashSet;
pub(crate) use variables::unused_variables;

use super::context::Context;
use super::describe::enclosing_clause;
use super::finding::{Code, Finding, Location, Related};
use crate::program::{ClauseId, Program};
use crate::syntax::Span;

/// The findings that depend on nothing but the clauses, and so serve each check of one program.
pub(super) struct FromClauses {
    loops: Vec<Finding>,
    base_cases: Vec<Finding>,
}

impl FromClauses {
    pub fn of(program: &Program) -> Self {
        let mut loops = loops::find(program);
        loops.extend(grammar_loops::find(program).into_iter().filter(|found| found.severity.is_fault()));
        Self { loops, base_cases: base_cases::find(program) }
    }
}

/// Adds to the findings of the type analysis.
pub(super) fn add_findings(
    cx: Context,
    FromClauses { loops, base_cases }: &FromClauses,
    findings: &mut Vec<Finding>,
) {
    let refused = builtins::redefinitions(cx);
    // Prolog never runs a clause that it refuses, so nothing else that is wrong with it matters.
    let predicate = |finding: &Finding| cx.program[finding.clause.id?].predicate;
    let ignored: FxHashSet<_> = refused.iter().filter_map(predicate).collect();
    findings.retain(|finding| predicate(finding).is_none_or(|own| !ignored.contains(&own)));
    findings.extend(refused);
    findings.extend(database::changes_of_static_predicates(cx));
    // That a call loops says more than that it cannot succeed.
    let site = |finding: &Finding| (finding.location.file, finding.location.span);
    let looping: FxHashSet<_> = loops.iter().map(site).collect();
    findings.retain(|finding| finding.code != Code::NeverSucceeds || !looping.contains(&site(finding)));
    for found in [loops, base_cases] {
        let faulty = faulty_clauses(findings);
        findings.extend(found.iter().filter(|finding| !is_in(&faulty, finding)).cloned());
    }
}

/// The hints of a program, in order of position. A clause with an error or a warning gets none, since
/// they mostly have the same cause.
pub(crate) fn hints(cx: Context, findings: &[Finding]) -> Vec<Finding> {
    let program = cx.program;
    let mut explained = faulty_clauses(findings);
    let mut hints = layout::stray_clauses(cx);
    // A full stop that comes too early also leaves singletons on both sides of it.
    let cut_short = findings.iter().filter(|finding| finding.code == Code::RedefinedBuiltin).chain(&hints);
    explained.extend(cut_short.flat_map(|finding| &finding.related).map(|related| related.clause));
    hints.retain(|hint| {
        !is_in(&explained, hint) || !findings.iter().any(|own| own.clause.id == hint.clause.id)
    });
    explained.extend(hints.iter().filter_map(|hint| hint.clause.id));
    let others = [
        layout::repeated_and_scattered(program, &explained),
        variables::singletons(program),
        atoms::misspelt(cx),
        grammar_loops::find(program).into_iter().filter(|found| !found.severity.is_fault()).collect(),
    ];
    hints.extend(others.into_iter().flatten().filter(|hint| !is_in(&explained, hint)));
    hints.retain(|hint| !hint.is_silenced(program));
    let place = |hint: &Finding| (hint.location.file, hint.location.span, hint.code);
    hints.sort_by_key(place);
    hints.dedup_by_key(|hint| place(hint));
    hints
}

fn faulty_clauses(findings: &[Finding]) -> FxHashSet<ClauseId> {
    findings
        .iter()
        .filter(|finding| finding.severity.is_fault())
        .filter_map(|finding| finding.clause.id)
        .collect()
}

fn is_in(clauses: &FxHashSet<ClauseId>, finding: &Finding) -> bool {
    finding.clause.id.is_some_and(|id| clauses.contains(&id))
}

fn finding_at(program: &Program, id: ClauseId, span: Span, code: Code, message: String) -> Finding {
    Finding::new(code, message, Location::new(program, program[id].file, span), enclosing_clause(program, id))
}

fn related(program: &Program, clause: ClauseId, span: Span, message: impl Into<String>) -> Related {
    Related {
        location: Location::new(program, program[clause].file, span),
        clause,
        message: message.into(),
        slice: None,
    }
}
