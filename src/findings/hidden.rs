//! Faults that a true spec would otherwise hide.
//!
//! A clause is checked against the given types of what it calls, and these may say less than inference does.
//! `size/2` with no base case never succeeds, but its recursive call is taken to succeed as its spec says.
//! So the program is also checked without the success types, and then without the call types too.
//! For a session, it is first checked without just the answers that some clause breaks.

use std::collections::VecDeque;

use crate::analysis::{
    self, Code, Context, Finding, Memory, Origins, Premises, Progress, Question, Severity, Strictness,
};
use crate::program::{FileId, Traits};
use crate::spec::{Contracts, Line, Subject};
use crate::syntax::Span;

/// Each round checks the whole program again, so a wrong value is followed through only this many answers.
const MAX_ROUNDS: usize = 4;

/// Who the findings are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reader {
    Report,
    /// A session shows a clause as breaking an answer only once the answers decide it, so until then such a
    /// finding stands in for no other. And what it showed before that answer was given has to stay.
    Session,
}

/// Where the last few checks under weaker specs found something to restore. Many answers leave such a spec as it was.
#[derive(Default)]
pub(super) struct Outcomes(VecDeque<Outcome>);

struct Outcome {
    premises: Premises,
    clauses: Vec<(FileId, Span)>,
    broken: Vec<Question>,
}

/// Adds the errors and the never-succeeds findings that the given types hide, unless a finding in the same
/// clause stands in for one.
pub(super) fn restore(
    cx: Context,
    findings: &mut Vec<Finding>,
    (reader, origins): (Reader, Origins),
    progress: &Progress,
    (memory, Outcomes(outcomes)): (&mut Memory, &mut Outcomes),
) {
    let is_unseen = |finding: &Finding| reader == Reader::Session && finding.broken.is_some();
    let broken_by = |findings: &[Finding]| -> Vec<Question> {
        findings.iter().filter(|own| is_unseen(own)).filter_map(|own| own.broken).collect()
    };
    let clause_of = |finding: &Finding| (finding.location.file, finding.clause.span);
    let (known, mut broken, mut tried) = (findings.len(), broken_by(findings), Vec::new());
    // Returns the answers that are seen to be broken under these contracts.
    let mut check_under = |contracts: Contracts| {
        if contracts == *cx.contracts || tried.contains(&contracts) {
            return Vec::new();
        }
        tried.push(contracts);
        let weaker = Context { contracts: &tried[tried.len() - 1], ..cx };
        let has_stand_in = |clause: &(FileId, Span)| {
            let stands_in = |old: &Finding| {
                matches!(old.severity, Severity::Error | Severity::Warning) && !is_unseen(old)
            };
            findings.iter().any(|old| clause_of(old) == *clause && stands_in(old))
        };
        let premises = (reader == Reader::Session).then(|| memory.premises(weaker)).flatten();
        let earlier = outcomes.iter().position(|old| Some(&old.premises) == premises.as_ref());
        if let Some(old) = earlier.and_then(|position| outcomes.remove(position))
            && old.clauses.iter().all(has_stand_in)
        {
            let broken = old.broken.clone();
            outcomes.push_front(old);
            return broken;
        }
        let mut found = analysis::check_with(weaker, Strictness::Lenient, origins, progress, memory).findings;
        let broken = broken_by(&found);
        found.retain(|new| new.severity == Severity::Error || new.code == Code::NeverSucceeds);
        if let Some(premises) = premises.filter(|_| !progress.is_cancelled()) {
            let clauses = found.iter().map(clause_of).collect();
            outcomes.push_front(Outcome { premises, clauses, broken: broken.clone() });
            outcomes.truncate(MAX_ROUNDS + 2);
        }
        found.retain(|new| !has_stand_in(&clause_of(new)));
        findings.extend(found);
        broken
    };
    // Without one broken answer, the wrong value goes on to break the next.
    for _ in 0..MAX_ROUNDS {
        broken.extend(check_under(without_answers(cx, &broken)));
    }
    check_under(weakened(cx, |_, line| call_only(line)));
    check_under(weakened(cx, |_, _| None));
    if findings.len() > known {
        findings
            .sort_by_key(|finding| (finding.location.file, finding.location.span.start, finding.severity));
    }
}

fn call_only(line: &Line) -> Option<Line> {
    line.call.is_some().then(|| Line { success: None, ..line.clone() })
}

fn without_answers(cx: Context, answers: &[Question]) -> Contracts {
    weakened(cx, |subject, line| {
        match [Question::call(subject), Question::success(subject)].map(|own| answers.contains(&own)) {
            [false, false] => Some(line.clone()),
            [false, true] => call_only(line),
            // Of several lines, each success type holds only for its own call.
            [true, false] if cx.lines(subject).len() == 1 => {
                let success = line.success.as_ref()?.iter().map(|id| cx.types().erased(*id));
                Some(Line { success: Some(success.collect()), ..Line::default() })
            }
            [true, _] => None,
        }
    })
}

/// The contracts after `weaken`. Those of predicates whose clauses are not all in view stay, since nothing
/// could be inferred in their place.
fn weakened(cx: Context, weaken: impl Fn(Subject, &Line) -> Option<Line>) -> Contracts {
    let lines = |(subject, lines): (&Subject, &Vec<Line>)| match subject {
        Subject::Defined(id) if !cx.program[*id].traits.intersects(Traits::DYNAMIC | Traits::OPEN) => {
            (*subject, lines.iter().filter_map(|line| weaken(*subject, line)).collect::<Vec<_>>())
        }
        _ => (*subject, lines.clone()),
    };
    cx.contracts.iter().map(lines).filter(|(_, lines)| !lines.is_empty()).collect()
}
