//! Every small edit of the suspect clauses, the likeliest first.
//!
//! A cost is minus the natural logarithm of a chance, so a cost that is higher by 1 means 2.7 times less likely.
//! That of a clause follows from its suspicion. Those of the rules are judgements, tried on the tuning half of
//! benches/debug.

use rustc_hash::FxHashSet;

use super::offers::Offers;
use super::{goals, terms};
use crate::analysis::{Context, unused_variables};
use crate::program::{ClauseId, Program};
use crate::repair::edit::Edit;
use crate::repair::rules::{MAX_CLAUSE_BYTES, read_all};
use crate::repair::written::WrittenClause;
use crate::repair::{Class, Repair};
use crate::run::Definition;
use crate::syntax::Span;

/// The clauses that are edited, and the edits that are kept of each.
const MAX_CLAUSES: usize = 16;
const MAX_EDITS: usize = 3000;
/// Added for each variable that an edit leaves unused, and taken off for each that it puts to use.
const UNUSED_VARIABLE: f64 = 2.5;
/// Added for an edit of a table of facts. Tests can often be passed by spoiling the data that they trip over.
const DATA: f64 = 3.0;
/// A clause that is this many times less suspect than the first costs no more, since the ranking is only a guess.
const LEAST_SUSPICION: f64 = 0.003;

/// The name appears in the JSON of `fix`, so it must not change.
struct Rule {
    name: &'static str,
    cost: f64,
    propose: fn(&WrittenClause, &mut Offers),
}

const fn rule(name: &'static str, cost: f64, propose: fn(&WrittenClause, &mut Offers)) -> Rule {
    Rule { name, cost, propose }
}

const RULES: &[Rule] = &[
    rule("other-operator", 1.0, terms::other_operator),
    rule("nearby-number", 1.0, terms::nearby_number),
    rule("swap-arguments", 2.0, terms::swap_arguments),
    rule("move-goal", 2.0, goals::move_goal),
    rule("other-variable", 2.5, terms::other_variable),
    rule("add-cut", 2.5, goals::add_cut),
    rule("remove-cut", 2.5, goals::remove_cut),
    rule("other-predicate", 3.5, terms::other_predicate),
    rule("other-constant", 3.5, terms::other_constant),
    rule("reshape-list", 3.5, terms::reshape_list),
    rule("wrap-in-constructor", 4.0, terms::wrap),
    rule("unwrap", 4.0, terms::unwrap),
    rule("negate-goal", 4.0, goals::negate),
    rule("add-guard", 4.5, goals::add_guard),
    rule("remove-goal", 5.0, goals::remove_goal),
];
const SWAP_CLAUSES: f64 = 4.0;
const REMOVE_CLAUSE: f64 = 5.5;

pub(super) struct Candidate {
    rule: &'static str,
    description: String,
    pub cost: f64,
    /// The new text of one clause, or of two in one file, in the order of the file.
    clauses: Vec<(ClauseId, String)>,
}

/// `suspects` has a weight for each clause, the highest first.
pub(super) fn candidates(cx: Context, suspects: &[(ClauseId, f64)]) -> Vec<Candidate> {
    let best = suspects.first().map_or(1.0, |(_, weight)| *weight);
    let is_editable = |(clause, _): &&(ClauseId, f64)| {
        cx.program[*clause].predicate.is_some()
            && !cx.program.is_in_tests(*clause)
            && cx.program[*clause].written.span.range().len() <= MAX_CLAUSE_BYTES
    };
    let of_suspect = |(clause, weight): &(ClauseId, f64)| {
        let of_clause = -(weight / best).max(LEAST_SUSPICION).ln()
            + if is_data(cx.program, *clause) { DATA } else { 0.0 };
        let own = edits_within(cx, *clause).into_iter().chain(edits_of_whole(cx.program, *clause));
        own.map(move |candidate| Candidate { cost: candidate.cost + of_clause, ..candidate })
    };
    let mut all: Vec<_> =
        suspects.iter().filter(is_editable).take(MAX_CLAUSES).flat_map(of_suspect).collect();
    all.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut seen = FxHashSet::default();
    all.retain(|candidate| seen.insert(candidate.clauses.clone()));
    all
}

fn is_data(program: &Program, clause: ClauseId) -> bool {
    let is_ground_fact = |id: &ClauseId| {
        program[*id].var_count == 0 && matches!(program[*id].body.parts(), Some(("true", [])))
    };
    program[clause]
        .predicate
        .is_some_and(|own| program[own].clauses.iter().take(MAX_CLAUSES).all(is_ground_fact))
}

fn edits_within(cx: Context, id: ClauseId) -> Vec<Candidate> {
    let (written, clause) = (WrittenClause::new(cx, id), &cx.program[id]);
    let mut proposed = Vec::new();
    for rule in RULES {
        let mut offers = Offers::default();
        (rule.propose)(&written, &mut offers);
        proposed.extend(
            offers.0.into_iter().map(|(cost, edit, words)| (rule.cost + cost, rule.name, edit, words)),
        );
    }
    proposed.sort_by(|a, b| a.0.total_cmp(&b.0));
    let unused = unused_variables(&clause.written).len() as f64;
    let candidate = |(cost, rule, edit, description): (f64, _, Edit, _)| {
        let text = edit.apply_within(written.tokens.text, clause.written.span)?;
        let [read] = &read_all(&text, &cx.program[clause.file].syntax).ok()?[..] else { return None };
        let cost = cost + UNUSED_VARIABLE * (unused_variables(read).len() as f64 - unused);
        let is_new = text != written.tokens.slice(clause.written.span);
        is_new.then(|| Candidate { rule, description, cost, clauses: vec![(id, text)] })
    };
    proposed.into_iter().take(MAX_EDITS).filter_map(candidate).collect()
}

/// The clause goes, or changes places with its neighbour.
fn edits_of_whole(program: &Program, id: ClauseId) -> Vec<Candidate> {
    let text = |id: ClauseId| program[program[id].file].text.slice(program[id].written.span).to_owned();
    let line = |id: ClauseId| program[program[id].file].text.position(program[id].written.span.start).line;
    let siblings = program[id].predicate.map_or(&[][..], |own| &program[own].clauses);
    let swap = |pair: &[ClauseId]| Candidate {
        rule: "swap-clauses",
        description: format!("swap this clause with the one on line {}", line(pair[1])),
        cost: SWAP_CLAUSES,
        clauses: vec![(pair[0], text(pair[1])), (pair[1], text(pair[0]))],
    };
    let is_beside = |pair: &&[ClauseId]| pair.contains(&id) && program[pair[0]].file == program[pair[1]].file;
    let removal = (siblings.len() > 1).then(|| Candidate {
        rule: "remove-clause",
        description: "remove this clause".to_owned(),
        cost: REMOVE_CLAUSE,
        clauses: vec![(id, String::new())],
    });
    siblings.windows(2).filter(is_beside).map(swap).chain(removal).collect()
}

impl Candidate {
    /// The predicate after the edit.
    pub fn definition(&self, program: &Program) -> Option<Definition> {
        let changed = |id| self.clauses.iter().find(|(own, _)| *own == id).map(|(_, text)| text.clone());
        Some(Definition::with(program, program[self.clauses.first()?.0].predicate?, changed))
    }

    pub fn repair(&self, program: &Program) -> Option<Repair> {
        let file = &program[program[self.clauses.first()?.0].file];
        let before = file.text.as_str();
        let replace = |edit: Edit, (id, text): &(ClauseId, String)| {
            let span = program[*id].written.span;
            edit.and(if text.is_empty() { with_line_end(before, span) } else { span }, text)
        };
        let after = self.clauses.iter().fold(Edit::default(), replace).apply(before)?;
        let start = program[self.clauses[0].0].written.span.start as usize;
        let same =
            before.as_bytes()[start..].iter().zip(&after.as_bytes()[start..]).take_while(|(a, b)| a == b);
        let first_change = if self.clauses[0].1.is_empty() { start } else { start + same.count() };
        Some(Repair {
            rule: self.rule,
            description: self.description.clone(),
            path: file.path.clone(),
            line: file
                .text
                .position((0..=first_change).rfind(|at| before.is_char_boundary(*at))? as u32)
                .line,
            class: Class::Clean,
            before: before.to_owned(),
            after,
        })
    }
}

/// A clause that has its lines to itself leaves no empty one behind.
fn with_line_end(text: &str, span: Span) -> Span {
    let starts_line = span.start == 0 || text[..span.start as usize].ends_with(['\n', '\r']);
    let ending = ["\r\n", "\n", "\r"].into_iter().find(|own| text[span.end as usize..].starts_with(own));
    Span { end: span.end + ending.filter(|_| starts_line).map_or(0, |own| own.len() as u32), ..span }
}
