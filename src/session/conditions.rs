//! The verification conditions of the diagnosed predicate and all that it calls, kept up to date.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Session;
use crate::analysis::{ClauseVerdict, Context, Finding, Question, Severity, Verifier};
use crate::program::{ClauseId, PredId};
use crate::spec::Subject;

#[derive(Default)]
pub(super) struct Conditions {
    pub withdrawn: FxHashSet<Question>,
    pub trusted: FxHashSet<Subject>,
    /// The diagnosed predicate and what it calls, callers first.
    pub relevant: Vec<Subject>,
    /// For each relevant predicate, the clauses that call it.
    callers: FxHashMap<Subject, BTreeSet<ClauseId>>,
    /// Indexed by clause; empty for one that is not relevant.
    pub verdicts: Vec<ClauseVerdict>,
    with_findings: BTreeSet<ClauseId>,
    /// Gravest first, then by position.
    pub findings: Vec<Finding>,
}

impl Conditions {
    pub fn is_relevant(&self, subject: Subject) -> bool {
        self.callers.contains_key(&subject)
    }

    fn clauses_of<'p>(&self, cx: Context<'p>, subject: Subject) -> &'p [ClauseId] {
        match subject {
            Subject::Defined(id) if !self.trusted.contains(&subject) => &cx.program[id].clauses,
            _ => &[],
        }
    }

    /// Verifies `clauses`, and the clauses of each predicate that turns out to be relevant.
    fn verify(&mut self, cx: Context, mut clauses: std::collections::VecDeque<ClauseId>) {
        let mut verifier = Verifier::new(cx);
        let mut findings_changed = false;
        while let Some(id) = clauses.pop_front() {
            let mut verdict = verifier.verify(id);
            for callee in &verdict.callees {
                if !self.is_relevant(*callee) {
                    self.relevant.push(*callee);
                    clauses.extend(self.clauses_of(cx, *callee));
                }
                self.callers.entry(*callee).or_default().insert(id);
            }
            findings_changed |= self.with_findings.remove(&id) || !verdict.findings.is_empty();
            self.with_findings.extend((!verdict.findings.is_empty()).then_some(id));
            verdict.callees = Vec::new();
            self.verdicts[id.index()] = verdict;
        }
        if findings_changed {
            self.findings = self.decided();
        }
    }

    /// The findings as the verifier gave them.
    pub fn decided(&self) -> Vec<Finding> {
        let mut findings: Vec<Finding> = self
            .with_findings
            .iter()
            .flat_map(|id| self.verdicts[id.index()].findings.iter().cloned())
            .collect();
        findings.sort_by_key(|finding| finding.severity == Severity::Unproved);
        findings
    }
}

impl Session {
    pub fn diagnosed(&self) -> Option<PredId> {
        self.program.find_predicate(self.notebook.diagnosed.as_ref()?)
    }

    pub fn is_trusted(&self, subject: Subject) -> bool {
        self.conditions.trusted.contains(&subject)
    }

    pub(super) fn restart_conditions(&mut self) {
        let Conditions { withdrawn, trusted, .. } = std::mem::take(&mut self.conditions);
        let mut conditions = Conditions { withdrawn, trusted, ..Conditions::default() };
        if let Some(subject) = self.diagnosed().map(Subject::Defined) {
            conditions.verdicts = vec![ClauseVerdict::default(); self.program.clauses.len()];
            conditions.relevant.push(subject);
            conditions.callers.insert(subject, BTreeSet::new());
            conditions.verify(
                self.context(),
                conditions.clauses_of(self.context(), subject).iter().copied().collect(),
            );
        }
        self.conditions = conditions;
        self.reorder();
    }

    /// Only the subject's own clauses and those that call it can be affected by its types.
    pub(super) fn recheck(&mut self, subject: Subject) {
        let cx = Context { program: &self.program, spec: &self.spec, contracts: &self.contracts };
        let Some(callers) = self.conditions.callers.get(&subject) else { return };
        let mut touched = callers.clone();
        touched.extend(self.conditions.clauses_of(cx, subject));
        self.conditions.verify(cx, touched.into_iter().collect());
    }
}
