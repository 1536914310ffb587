//! The clauses in the order in which the tests, the findings and a run point to them.

use rustc_hash::FxHashSet;

use super::TestRun;
use crate::analysis::Severity;
use crate::program::{ClauseId, Program};
use crate::run::candidates::{Candidates, Evidence, Status};
use crate::run::ranking::{weight_of_findings, weight_of_size, weight_of_text};
use crate::run::search::MAX_SUSPECTS;
use crate::run::tree::View;
use crate::run::verdict::{Note, Suspect};

// These were chosen by trial on the tuning half of benches/debug.

/// How much likelier the clause is that the run itself points to: where an error was raised, a loop goes round or
/// a failure comes nearest to success.
const LEAD_WEIGHT: f64 = 6.0;
/// Findings and hints count to this power, since no answer has yet taken their place.
const TRUST_IN_TEXT: f64 = 1.5;

impl TestRun {
    /// The likeliest first, each with a weight that is in proportion to its chance.
    pub fn rank(&self, program: &Program, findings: &[(ClauseId, Severity)]) -> Vec<(ClauseId, f64)> {
        self.rank_by(program, |clause| weight_of_findings(findings, clause).powf(TRUST_IN_TEXT))
    }

    fn rank_by(&self, program: &Program, weight: impl Fn(ClauseId) -> f64) -> Vec<(ClauseId, f64)> {
        let weighed = |(clause, fit)| (clause, fit * weight_of_size(program, clause) * weight(clause));
        let mut ranked: Vec<_> =
            self.spectrum.fits().map(weighed).filter(|(_, weight)| *weight > 0.0).collect();
        ranked.sort_by(|(first, a), (second, b)| b.total_cmp(a).then(first.cmp(second)));
        ranked
    }

    /// With no run to go by.
    pub fn suspects(&self, program: &Program, findings: &[(ClauseId, Severity)]) -> Vec<Suspect> {
        let ranked = self.rank(program, findings).into_iter().take(MAX_SUSPECTS);
        ranked.map(|(clause, _)| self.suspect(program, clause)).collect()
    }

    fn suspect(&self, program: &Program, clause: ClauseId) -> Suspect {
        Suspect::of_clause(program, clause, None, self.spectrum.reason(clause))
    }

    /// Of the predicates that the answers so far leave. `own` are the suspects by the run alone, whose reasons
    /// say more than the tests can; the first of them is a lead if `has_lead`.
    pub(in crate::run) fn rank_in_run(
        &self,
        view: &View,
        evidence: &Evidence,
        tree: &Candidates,
        mut own: Vec<Suspect>,
        has_lead: bool,
    ) -> Vec<Suspect> {
        let program = view.source.program;
        let open = tree.list.iter().filter(|own| own.status != Status::Trusted);
        let left: FxHashSet<_> =
            open.filter_map(|own| view.source.predicate(view.recording, own.claim.call)).collect();
        let is_whole = tree.list.iter().all(|own| own.is_whole);
        let lead = own.first().filter(|_| has_lead).and_then(|first| first.clause);
        let weight = |clause: ClauseId| match program[clause].predicate {
            Some(predicate)
                if evidence.trusted.contains(&predicate) || is_whole && !left.contains(&predicate) =>
            {
                0.0
            }
            _ => {
                weight_of_text(view, evidence, clause).powf(TRUST_IN_TEXT)
                    * if Some(clause) == lead { LEAD_WEIGHT } else { 1.0 }
            }
        };
        // Text that swipl did not load is no clause, and is surer than any guess.
        let mut suspects: Vec<_> = own.extract_if(.., |suspect| suspect.clause.is_none()).collect();
        for (clause, _) in self.rank_by(program, weight).into_iter().take(MAX_SUSPECTS) {
            let explained = own.extract_if(.., |suspect| suspect.clause == Some(clause)).next();
            suspects.push(match explained.filter(|_| has_lead) {
                Some(mut suspect) => {
                    suspect.notes.push(Note { line: None, text: self.spectrum.reason(clause) });
                    suspect
                }
                None => self.suspect(program, clause),
            });
        }
        suspects.into_iter().chain(own).take(MAX_SUSPECTS).collect()
    }
}
