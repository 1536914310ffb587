//! Follows an offending value back through inferred types, into the clauses that produce it.

use rustc_hash::FxHashSet;

use super::{Checker, Origins, Replay, RunId};
use crate::analysis::context::{Question, VariantId};
use crate::analysis::describe::quote;
use crate::analysis::finding::{Finding, Location, Related};
use crate::analysis::infer::End;
use crate::analysis::slice::Slice;
use crate::analysis::trace::{Reasons, Source, Why};
use crate::analysis::walk::{Event, Probe, Record};
use crate::spec::Subject;
use crate::syntax::{Span, Term};
use crate::types::TypeId;

/// How many clauses are shown for one finding, and how many are looked at to find them.
const MAX_HOPS: usize = 12;
const MAX_WALKS: usize = 400;

/// A clause that may pass the value on.
struct Hop {
    run: RunId,
    site: Span,
    reasons: Reasons,
    /// The inferred type through which the value leaves it.
    through: Question,
}

struct Search {
    value: Term,
    visited: FxHashSet<(RunId, Option<VariantId>, usize)>,
}

impl Checker<'_, '_> {
    pub(super) fn add_origins(
        &mut self,
        finding: &mut Finding,
        replay: &Replay,
        why: Why,
        found: TypeId,
        expected: TypeId,
    ) {
        if self.origins == Origins::LeftOut || found == TypeId::UNBOUND {
            return;
        }
        let program = self.cx.program;
        let Some(value) = self.cx.types().witness(found, expected) else { return };
        let mut search = Search { value, visited: FxHashSet::default() };
        let reasons = replay.walked.trace.reasons(why);
        let blamed = finding.label.iter().map(|(span, _)| *span).chain([finding.location.span.collapsed()]);
        let mut own_spans: Vec<Span> = reasons.spans.iter().copied().chain(blamed).collect();
        own_spans.extend(
            finding
                .clause
                .id
                .map(|id| self.describer(id, replay).feedback(&reasons.sources))
                .unwrap_or_default(),
        );
        let mut path = self.follow(&mut search, replay.run, &reasons, 0).unwrap_or_default();
        path.reverse();
        let count = path.len();
        for (index, hop) in path.into_iter().enumerate() {
            let clause = self.inference[hop.run.variant].runs[hop.run.position].clause;
            let verb = if index + 1 == count { "comes from" } else { "passes through" };
            finding.relies_on.retain(|known| *known != hop.through);
            finding.relies_on.push(hop.through);
            // In a recursion the value may pass through the finding's own clause.
            if finding.clause.id == Some(clause) {
                own_spans.extend(&hop.reasons.spans);
                finding.slice = Some(Slice::of(program, &program[clause], own_spans.clone()));
            }
            finding.related.push(Related {
                location: Location::new(program, program[clause].file, hop.site),
                clause,
                message: format!("the value {verb} {}", quote(program, clause, hop.site)),
                slice: Some(Slice::of(program, &program[clause], hop.reasons.spans)),
            });
        }
    }

    /// The path from a clause back to where the value is made, last hop first. `None` if every path is a cycle.
    fn follow(
        &mut self,
        search: &mut Search,
        from: RunId,
        reasons: &Reasons,
        depth: usize,
    ) -> Option<Vec<Hop>> {
        let mut is_circle = false;
        for source in reasons.sources.iter().filter(|_| depth < MAX_HOPS) {
            let Some((runs, probe, through)) = self.producers(from, *source, &search.value) else { continue };
            for run in runs {
                if search.visited.len() >= MAX_WALKS {
                    return Some(Vec::new());
                }
                let Some(walked) =
                    self.inference.replay(run.variant, run.position, Record::Carriers(probe.clone()))
                else {
                    continue;
                };
                let is_new = search.visited.insert((run, probe.callee, probe.argument));
                for observation in &walked.observations {
                    let Event::Carries(why) = observation.event else { continue };
                    let reasons = walked.trace.reasons(why);
                    if let Some(mut path) =
                        is_new.then(|| self.follow(search, run, &reasons, depth + 1)).flatten()
                    {
                        path.push(Hop { run, site: observation.site, reasons, through });
                        return Some(path);
                    }
                    is_circle = true;
                }
            }
        }
        (!is_circle).then(Vec::new)
    }

    /// The runs that may have put a value into an inferred type, and what to ask them.
    fn producers(
        &mut self,
        from: RunId,
        source: Source,
        value: &Term,
    ) -> Option<(Vec<RunId>, Probe, Question)> {
        let inference = self.inference;
        match source {
            Source::Success { subject, argument, variant: Some(variant) } => {
                let succeeding =
                    inference[variant].runs.iter().enumerate().filter(|(_, run)| run.end == End::Succeeds);
                let runs = succeeding.map(|(position, _)| RunId { variant, position }).collect();
                Some((
                    runs,
                    Probe { value: value.clone(), argument, callee: None },
                    Question::success(subject),
                ))
            }
            Source::Call { argument } if !inference[from.variant].is_given => {
                let through = Question::call(Subject::Defined(inference[from.variant].predicate?));
                Some((
                    self.callers_of(from.variant),
                    Probe { value: value.clone(), argument, callee: Some(from.variant) },
                    through,
                ))
            }
            _ => None,
        }
    }

    fn callers_of(&mut self, callee: VariantId) -> Vec<RunId> {
        let inference = self.inference;
        let callers = self.callers.get_or_insert_with(|| {
            let mut callers = vec![Vec::new(); inference.variants.len()];
            for (variant, own) in inference.reached() {
                for (position, run) in own.runs.iter().enumerate() {
                    run.callees()
                        .iter()
                        .for_each(|callee| callers[callee.index()].push(RunId { variant, position }));
                }
            }
            callers
        });
        callers[callee.index()].clone()
    }
}
