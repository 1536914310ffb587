//! Runs the replacement rules on a clause, and drops or re-ranks their edits by reading the result.

mod arguments;
mod goals;
mod lists;
mod names;
mod offers;
mod operators;
mod punctuation;
mod slips;
mod table;

use std::slice::from_ref;

pub(super) use names::capitalised;
use offers::Offers;
pub(super) use offers::Proposal;
use punctuation::Unparsed;
use table::{Propose, RULES};

use super::edit::Place;
use super::likeness::UsageCounts;
use super::site::Site;
use super::suspects::suspects;
use crate::analysis::{Code, Context, Finding};
use crate::syntax::{ReadTerm, Reader, Span, Syntax, SyntaxError};

/// A longer clause is not repaired: it is a table of data, and each edit of it would have to be read.
pub(super) const MAX_CLAUSE_BYTES: usize = 16 << 10;
/// Ranking reads the clause once for each edit. This bounds the text that is read for one clause.
const MAX_RANKED_BYTES: usize = 1 << 20;
/// Added for an edit after which the reader gets further but still fails. It is above the cost of any
/// ordinary edit, so that those after which the text parses are tried first.
const STILL_UNPARSED: i32 = 30;

/// Every edit that a rule offers for a finding or a hint.
pub(super) fn proposals_for(cx: Context, finding: &Finding) -> Vec<Proposal> {
    let plain = slips::proposals(cx, finding);
    // A clause with a hint may well work, and many edits would hide that a predicate is static or built in.
    if !finding.severity.is_fault() || matches!(finding.code, Code::RedefinedBuiltin | Code::StaticPredicate)
    {
        return plain;
    }
    let usage = UsageCounts::of_program(cx);
    if finding.code == Code::Syntax {
        return proposals_on_tokens(cx, finding, &usage);
    }
    let suspects = suspects(cx, finding);
    let is_short = |span: Span| span.range().len() <= MAX_CLAUSE_BYTES;
    let short = suspects.iter().filter(|suspect| is_short(cx.program[suspect.clause].written.span));
    let searched = short.flat_map(|suspect| proposals_on_terms(&Site::new(cx, finding, suspect, &usage)));
    searched.filter(|proposal| slips::is_apt(cx, finding, proposal.rule)).chain(plain).collect()
}

/// The cheapest edits of all rules. `propose` calls a rule if it is of the right kind.
fn run_rules(clause: Place, propose: impl Fn(&Propose, &mut Offers)) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for rule in RULES {
        propose(
            &rule.propose,
            &mut Offers { rule: rule.name, rule_cost: rule.cost, clause: &clause, proposals: &mut proposals },
        );
    }
    proposals.sort_by_key(|proposal| proposal.cost);
    proposals.truncate(MAX_RANKED_BYTES / clause.span.range().len().max(1));
    proposals
}

fn proposals_on_terms(site: &Site) -> Vec<Proposal> {
    let (file, written) = (&site.cx.program[site.clause.file], &site.clause.written);
    let mut proposals = run_rules(Place::new(&file.path, written.span), |propose, offers| {
        if let Propose::Terms(propose) = propose {
            propose(site, offers);
        }
    });
    let replaced = UsageCounts::of_clauses(from_ref(written));
    let oddness = site.usage.oddness(&replaced, from_ref(written));
    proposals.retain_mut(|proposal| {
        let Some(text) = proposal.applied_within(site.tokens.text, written.span) else {
            return proposal.is_import;
        };
        let Ok(clauses) = read_all(&text, &file.syntax) else { return false };
        proposal.cost += site.usage.oddness(&replaced, &clauses) - oddness;
        text != site.tokens.slice(written.span)
    });
    proposals
}

fn proposals_on_tokens(cx: Context, finding: &Finding, usage: &UsageCounts) -> Vec<Proposal> {
    let unparsed = Unparsed::new(cx, finding, MAX_CLAUSE_BYTES);
    let mut proposals = run_rules(Place::new(&finding.location.path, unparsed.span), |propose, offers| {
        if let Propose::Tokens(propose) = propose {
            propose(&unparsed, offers);
        }
    });
    let syntax = &cx.program[finding.location.file].syntax;
    proposals.retain_mut(|proposal| {
        let Some(text) = proposal.applied_within(unparsed.tokens.text, unparsed.span) else {
            return proposal.is_import;
        };
        let passed = proposal.edit.moved(finding.location.span).end.saturating_sub(unparsed.span.start);
        match read_all(&text, syntax) {
            Ok(clauses) => proposal.cost += usage.oddness(&UsageCounts::default(), &clauses),
            Err(error) if error.span.start > passed || unparsed.is_lexical() => {
                proposal.cost += STILL_UNPARSED
            }
            Err(_) => return false,
        }
        true
    });
    proposals
}

pub(super) fn read_all(text: &str, syntax: &Syntax) -> Result<Vec<ReadTerm>, SyntaxError> {
    let mut reader = Reader::new(text);
    std::iter::from_fn(|| reader.next_term(syntax)).collect()
}
