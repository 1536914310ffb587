//! What a session has found, and the verdict that follows.

use super::{Blame, Session};
use crate::analysis::{Finding, Question};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// No predicate is being diagnosed.
    NotStarted,
    Asking,
    /// [`Session::findings`] starts with a clause whose condition fails.
    Incorrect,
    /// Nothing is left to ask and no clause is incorrect, but there are [`Session::doubts`] or skipped questions.
    Unproved,
    /// No fault of type: with respect to the answers, for the diagnosed predicate and all that it calls and is not trusted.
    Correct,
}

impl Verdict {
    /// Whether it claims that no fault was found. An analysis that is still running may overturn that.
    pub(crate) fn needs_analysis(self) -> bool {
        matches!(self, Self::Correct | Self::Unproved)
    }
}

/// Whether the finding is an error or a warning, and not just something that could not be proved.
pub(crate) fn is_fault(finding: &Finding) -> bool {
    finding.severity.is_fault()
}

impl Session {
    pub fn verdict(&self) -> Verdict {
        match (self.findings().first(), self.queue().first()) {
            _ if self.diagnosed().is_none() => Verdict::NotStarted,
            (Some(finding), _) if is_fault(finding) => Verdict::Incorrect,
            (_, Some(next)) if !self.is_skipped(*next) => Verdict::Asking,
            (None, None) if self.doubts().next().is_none() && self.program().is_whole() => Verdict::Correct,
            _ => Verdict::Unproved,
        }
    }

    /// What the answers alone decide: incorrect prefixes first, then unproved conditions.
    pub fn findings(&self) -> &[Finding] {
        self.types.findings()
    }

    /// The findings that make a clause incorrect.
    pub(crate) fn incorrect(&self) -> impl Iterator<Item = &Finding> {
        self.findings().iter().filter(|finding| is_fault(finding))
    }

    pub(crate) fn blame(&self, finding: &Finding) -> Blame {
        self.types.blame(&self.project, finding)
    }

    /// The position in [`Self::findings_and_warnings`] of a fault in the diagnosed predicate, or in what it calls,
    /// that no answer could move to another clause.
    pub(crate) fn known_fault(&self) -> Option<usize> {
        let is_known = |finding: &Finding| {
            finding.relies_on.is_empty()
                && self.types.is_about_diagnosed(self.program(), finding)
                && self.blame(finding) == Blame::Clause
        };
        self.diagnosed().and_then(|_| Some(self.findings().len() + self.warnings().position(is_known)?))
    }

    /// The answer to change if the finding's clause is right.
    pub(crate) fn answer_to_revise(&self, finding: &Finding) -> Option<Question> {
        match self.blame(finding) {
            Blame::Disagreement { wide, .. } => Some(wide),
            Blame::Clause | Blame::Possibility => self.answers_behind(finding).first().copied(),
        }
    }

    /// What the analysis finds with no spec: syntax errors, illegal calls to built-ins and the like.
    pub fn warnings(&self) -> impl Iterator<Item = &Finding> {
        self.types.warnings()
    }

    pub(crate) fn findings_and_warnings(&self) -> impl Iterator<Item = &Finding> {
        self.findings().iter().chain(self.warnings())
    }

    /// Legal Prolog that is nearly always a slip. It changes no verdict.
    pub(crate) fn hints(&self) -> &[Finding] {
        self.types.hints()
    }

    /// Whether an error or a warning stands anywhere in the program. It decides the exit status.
    pub(crate) fn has_faults(&self) -> bool {
        self.findings_and_warnings().any(is_fault)
            || self.run_record().is_some_and(|run| run.verdict.is_some())
            || self.tests().is_some_and(|tests| tests.failing().len() > 0)
    }

    /// What keeps the diagnosed predicate from being called correct, though no clause contradicts an answer.
    pub fn doubts(&self) -> impl Iterator<Item = &Finding> {
        self.types.doubts(self.program())
    }

    /// Remarks of the analysis that are no fault of the program.
    pub fn notes(&self) -> &[String] {
        self.types.notes()
    }

    /// The answers that the finding rests on: the one that it breaks, then those that its types come from.
    pub fn answers_behind(&self, finding: &Finding) -> Vec<Question> {
        let mut questions: Vec<Question> =
            finding.relies_on.iter().copied().filter(|own| Some(*own) != finding.broken).collect();
        questions.splice(..0, finding.broken);
        questions.retain(|question| self.types.given().rows(self.spec(), *question).is_some());
        questions
    }
}
