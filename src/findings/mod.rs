//! The one source of findings, so that every command gives the same verdict on a program.
//!
//! `analysis` checks clause by clause, and may blame a clause only because a helper's type is too weak.
//! `exact` can sometimes prove such a clause right, or give a call that really fails. This module joins the two.
//! Later modules call it, and never `analysis::check` or `exact::reconsider`.

mod causes;
mod hidden;
mod notes;
mod omissions;
#[cfg(test)]
pub(crate) mod tests;

use std::sync::Arc;

pub(crate) use causes::group_by_cause;
use hidden::{Outcomes, Reader};
pub(crate) use notes::notes_on_spec;
pub(crate) use omissions::{Omission, omissions};

use crate::analysis::{
    self, Checked, Code, Context, Finding, Memory, Origins, Progress, Severity, Signatures, Strictness,
};
use crate::exact;
use crate::program::Program;
use crate::spec::{Contracts, Spec};

/// The findings and the hints of a program, with the types of `cx.contracts` as given and inferred types for the rest.
/// If `progress` is cancelled, the result is incomplete.
pub(crate) fn check(cx: Context, strictness: Strictness, progress: &Progress) -> Checked {
    Checker::default().run(cx, (Reader::Report, Origins::Traced), strictness, progress)
}

/// For a caller that checks one program again and again, while its text, its spec or the answers about it change.
///
/// It keeps the walks of earlier checks, and walks a clause again only if the change can affect the outcome. The
/// result is always that of [`check`]. Nothing has to be reported to it: it finds the changes itself, a cancelled
/// check does it no harm, and an unrelated program only costs time.
///
/// - Keep one for each root file, and open each version with a clone of the same `Library`.
/// - It holds the last program, its spec files and their symbols. Drop it before symbols are freed.
/// - Its size is in proportion to the program, plus the names and types that it has met. It can move between threads.
#[derive(Default)]
pub(crate) struct Checker {
    memory: Memory,
    outcomes: Outcomes,
}

impl Checker {
    /// As [`check`], with the lines of `spec` as given.
    pub fn check(
        &mut self,
        program: &Arc<Program>,
        spec: &Spec,
        strictness: Strictness,
        progress: &Progress,
    ) -> Checked {
        self.memory.turn_to(program);
        self.run(Context::new(program, spec), (Reader::Report, Origins::Traced), strictness, progress)
    }

    /// The same findings as from [`Self::check`], but without the clauses that their values come through.
    pub fn check_briefly(&mut self, program: &Arc<Program>, spec: &Spec, progress: &Progress) -> Checked {
        self.memory.turn_to(program);
        self.run(
            Context::new(program, spec),
            (Reader::Report, Origins::LeftOut),
            Strictness::Lenient,
            progress,
        )
    }

    /// As [`check`], for a session with these answers.
    pub fn check_while_asking(
        &mut self,
        program: &Arc<Program>,
        spec: &Spec,
        contracts: &Contracts,
        progress: &Progress,
    ) -> Checked {
        self.memory.turn_to(program);
        let cx = Context { program, spec, contracts };
        self.run(cx, (Reader::Session, Origins::Traced), Strictness::Lenient, progress)
    }

    /// As [`analysis::infer_signatures`], with `contracts` as given.
    pub fn infer_signatures(
        &mut self,
        program: &Arc<Program>,
        spec: &Spec,
        contracts: &Contracts,
        progress: &Progress,
    ) -> Signatures {
        self.memory.turn_to(program);
        analysis::infer_signatures_with(Context { program, spec, contracts }, progress, &mut self.memory)
    }

    fn run(
        &mut self,
        cx: Context,
        audience @ (_, origins): (Reader, Origins),
        strictness: Strictness,
        progress: &Progress,
    ) -> Checked {
        let mut checked = analysis::check_with(cx, strictness, origins, progress, &mut self.memory);
        if !progress.is_cancelled() {
            // A finding that is proved false leaves only the note that says so.
            for index in exact::reconsider(cx, &mut checked.findings).into_iter().rev() {
                checked.notes.extend(checked.findings.remove(index).notes.pop());
            }
            checked.hints = analysis::hints(cx, &checked.findings);
        }
        hidden::restore(
            cx,
            &mut checked.findings,
            audience,
            progress,
            (&mut self.memory, &mut self.outcomes),
        );
        checked
    }
}

/// The findings that hold whatever the program is meant to do: text that could not be read,
/// and illegal calls to built-ins.
pub(crate) fn check_without_intent(cx: Context, progress: &Progress) -> Vec<Finding> {
    let mut findings = check(cx, Strictness::Lenient, progress).findings;
    findings.retain(|finding| {
        matches!(
            finding.code,
            Code::Syntax
                | Code::MissingFile
                | Code::IllegalCall
                | Code::UnboundArgument
                | Code::RedefinedBuiltin
                | Code::StaticPredicate
        )
    });
    findings
}

/// Gives the exact check to findings that a session's verifier made from its answers alone.
/// Faults come first. A finding that is proved false stays, as unproved: the answers that led to it need mending.
pub(crate) fn review(cx: Context, mut findings: Vec<Finding>) -> Vec<Finding> {
    exact::reconsider(cx, &mut findings);
    findings.sort_by_key(|finding| finding.severity == Severity::Unproved);
    findings
}
