//! Goals, clauses and predicates that can never succeed. Programs fail on purpose all the time,
//! so most of this file is about when to stay quiet.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;

use super::{Checker, Replay, RunId, SiteEvents};
use crate::analysis::context::{Question, VariantId};
use crate::analysis::describe::{enclosing_clause, quote};
use crate::analysis::finding::{Code, Finding, Location, Severity};
use crate::analysis::infer::{End, FailureKind, Gist, Inference, Observed, Reachability, Run};
use crate::analysis::trace::{Source, Why};
use crate::analysis::walk::{Clash, Event, Failure, GoalRole, Outcome, Record};
use crate::program::{Callee, ClauseId, Goal, GoalKind, Traits};
use crate::spec::Subject;
use crate::syntax::{Functor, Span, Term};
use crate::types::Types;

/// A call is reported as matching no head after a look at this many clauses.
const MAX_HEADS: usize = 64;

/// For each variant that cannot succeed, the reason. Each list is indexed by variant.
pub(super) struct Failures {
    /// An edge leads from a variant to each one that fails because it does.
    blame: DiGraph<(), ()>,
    component: Vec<usize>,
    /// Some clause of it, or of what it fails by, ends in `fail`, `throw` or the like.
    is_deliberate: Vec<bool>,
    /// Some head or goal of it, or of what it fails by, does not match. If none, it only recurs.
    has_clash: Vec<bool>,
    /// Findings that stand unless the failure of the variant called is explained by another finding.
    pending: Vec<(Finding, Option<VariantId>)>,
}

fn vertex(id: VariantId) -> NodeIndex {
    NodeIndex::new(id.index())
}

impl Failures {
    pub fn of(inference: &Inference) -> Self {
        let mut blame = DiGraph::with_capacity(inference.variants.len(), 0);
        inference.variant_ids().for_each(|_| _ = blame.add_node(()));
        let (mut deliberate, mut clashing) = (Vec::new(), Vec::new());
        for (id, variant) in inference.reached().filter(|(_, variant)| variant.success.is_none()) {
            deliberate.extend(variant.runs.is_empty().then_some(id));
            for run in &variant.runs {
                let mut is_accounted_for = run.end != End::BodyFails;
                clashing.extend((run.end == End::HeadClashes).then_some(id));
                for observation in run.observations() {
                    let Gist::Fails { failure, role, .. } = observation.gist else { continue };
                    match failure {
                        _ if role == GoalRole::Negated => continue,
                        FailureKind::Deliberate => deliberate.push(id),
                        FailureKind::Test | FailureKind::Clash => clashing.push(id),
                        FailureKind::Callee(callee) => _ = blame.add_edge(vertex(callee), vertex(id), ()),
                    }
                    is_accounted_for = true;
                }
                deliberate.extend((!is_accounted_for).then_some(id));
            }
        }
        let mut component: Vec<usize> = (0..inference.variants.len()).collect();
        for members in (blame.edge_count() > 0).then(|| kosaraju_scc(&blame)).into_iter().flatten() {
            members.iter().for_each(|member| component[member.index()] = members[0].index());
        }
        Self {
            is_deliberate: spread(&blame, deliberate),
            has_clash: spread(&blame, clashing),
            blame,
            component,
            pending: Vec::new(),
        }
    }

    /// Whether the variant fails on purpose, or because of one that does.
    pub fn is_deliberate(&self, id: VariantId) -> bool {
        self.is_deliberate[id.index()]
    }

    pub fn is_candidate(&self, caller: VariantId, failure: FailureKind, role: GoalRole) -> bool {
        role <= GoalRole::Tentative
            && match failure {
                FailureKind::Deliberate | FailureKind::Test => false,
                FailureKind::Clash => true,
                FailureKind::Callee(callee) => {
                    let is_recursive = self.component[callee.index()] == self.component[caller.index()];
                    !is_recursive && !self.is_deliberate[callee.index()] && self.has_clash[callee.index()]
                }
            }
    }
}

/// Marks `seeds` and every variant that fails because of one.
fn spread(blame: &DiGraph<(), ()>, seeds: Vec<VariantId>) -> Vec<bool> {
    let mut marked = vec![false; blame.node_count()];
    let mut pending: Vec<NodeIndex> = seeds.into_iter().map(vertex).collect();
    while let Some(next) = pending.pop() {
        if !std::mem::replace(&mut marked[next.index()], true) {
            pending.extend(blame.neighbors(next));
        }
    }
    marked
}

/// Whether the two are different sorts of thing, and not just two cases of one type such as `red` and `green`.
fn differ_in_sort(types: &Types, clash: &Clash) -> bool {
    !types.node(clash.found).sorts().intersects(types.node(clash.expected).sorts())
}

impl Checker<'_, '_> {
    pub(super) fn failure_at(&mut self, id: ClauseId, site: Span, events: &SiteEvents) {
        let is_candidate = |(replay, event): &(&Replay, &Event)| match event {
            Event::Fails { failure, role, .. } => {
                self.failures.is_candidate(replay.run.variant, FailureKind::of(failure), *role)
            }
            _ => !matches!(event, Event::Succeeds | Event::Cyclic { .. }),
        };
        let failures = events.iter().filter_map(|(replay, event)| match event {
            Event::Fails { functor, failure, role } => Some((*replay, *functor, *failure, *role)),
            _ => None,
        });
        // A search through an empty structure fails too, but says less of the cause.
        let is_search = |failure: &Failure| matches!(failure, Failure::Callee(callee, _) if self.fruitless_search(*callee).is_some());
        let failing = failures.min_by_key(|(_, _, failure, _)| !is_search(failure));
        let Some((replay, functor, failure, role)) = failing.filter(|_| events.iter().all(is_candidate))
        else {
            return;
        };
        let (program, inference) = (self.cx.program, self.inference);
        let (why, callee, clashes) = match failure {
            Failure::Clash(clash) => (clash.why, None, vec![Some(clash)]),
            Failure::Callee(callee, why) => (
                why,
                Some(callee),
                (0..inference[callee].runs.len().min(MAX_HEADS))
                    .map(|position| inference.head_clash(callee, position))
                    .collect(),
            ),
            Failure::Deliberate | Failure::Test => return,
        };
        if self.may_not_return(replay, functor, why) {
            return;
        }
        let is_of_sort =
            clashes.iter().all(|clash| clash.is_some_and(|clash| differ_in_sort(self.cx.types(), &clash)));
        let is_local = !replay
            .walked
            .trace
            .reasons(why)
            .sources
            .iter()
            .any(|source| matches!(source, Source::Call { .. }));
        let calls_facts = callee.is_some_and(|callee| {
            inference[callee].runs.iter().all(|run| program[run.clause].body.as_atom().is_some())
        });
        let makes_predicate_fail = events.iter().all(|(replay, _)| {
            inference[replay.run.variant].success.is_none()
                && !self.failures.is_deliberate[replay.run.variant.index()]
        });
        let search_clash = callee.and_then(|callee| self.fruitless_search(callee));
        let is_surprising = match role {
            GoalRole::Required => {
                is_of_sort || makes_predicate_fail || is_local && !calls_facts || search_clash.is_some()
            }
            _ => is_of_sort && is_local,
        };
        if is_surprising {
            let finding = match (failure, callee) {
                (Failure::Clash(clash), _) => self.clashing_goal(id, site, replay, functor, &clash),
                (_, Some(callee)) => {
                    let no_head_matches = clashes.iter().all(Option::is_some);
                    let mut finding = self.failing_call(id, site, replay, (callee, why), no_head_matches);
                    if let Some((clause, clash)) = search_clash {
                        self.explain_search(&mut finding, clause, &clash);
                        self.add_origins(&mut finding, replay, why, clash.expected, clash.found);
                    }
                    finding
                }
                _ => return,
            };
            self.failures.pending.push((finding, callee));
        }
    }

    /// If no call of the variant's predicate succeeds, and this one goes through a structure in search of a
    /// constructor that is never there: the clause that looks for it, and how its head clashes.
    fn fruitless_search(&self, id: VariantId) -> Option<(ClauseId, Clash)> {
        let (inference, types) = (self.inference, self.cx.types());
        let mut variants =
            inference.by_predicate[inference[id].predicate?.index()].iter().map(|own| &inference[*own]);
        let may_succeed = variants
            .any(|own| own.reach.is_some_and(|reach| reach != Reachability::Dead) && own.success.is_some());
        if may_succeed
            || !inference[id].runs.iter().any(|run| run.was_entered())
            || !self.looks_like_recursion(id)
        {
            return None;
        }
        let is_structure = |own| !types.node(own).rules.is_empty() && !types.node(own).is_list();
        inference[id].runs.iter().enumerate().take(MAX_HEADS).find_map(|(position, run)| {
            let clash = inference.head_clash(id, position)?;
            (is_structure(clash.found) && is_structure(clash.expected)).then_some((run.clause, clash))
        })
    }

    fn explain_search(&mut self, finding: &mut Finding, clause: ClauseId, clash: &Clash) {
        let program = self.cx.program;
        let line = program[program[clause].file].text.position(clash.span.start).line;
        let (wanted, given) = (quote(program, clause, clash.span), self.namer.name(clash.expected));
        finding
            .notes
            .push(format!("its clause at line {line} looks for {wanted}, and is only ever given {given}"));
        finding.definitions.extend(self.namer.take_definitions());
    }

    /// Whether the goal calls a predicate of which some clause halts or throws. The success type then says
    /// nothing of that clause, which may be the very one that the goal is for.
    fn may_not_return(&self, replay: &Replay, functor: Functor, why: Why) -> bool {
        let program = self.cx.program;
        let never_returns = |own: &Observed| {
            matches!(own.gist, Gist::Fails { failure: FailureKind::Deliberate, halts_or_throws: true, .. })
        };
        let has_own_case = |run: &Run| {
            program[run.clause].head.args().iter().any(|arg| arg.as_var().is_none())
                && run.observations().iter().any(never_returns)
        };
        replay.walked.trace.reasons(why).sources.iter().any(|source| match *source {
            Source::Success { subject, variant: Some(callee), .. } => {
                subject.functor(program) == functor && self.inference[callee].runs.iter().any(has_own_case)
            }
            _ => false,
        })
    }

    fn clashing_goal(
        &mut self,
        id: ClauseId,
        site: Span,
        replay: &Replay,
        functor: Functor,
        clash: &Clash,
    ) -> Finding {
        let message = |mismatch: &crate::analysis::Mismatch| match functor.parts() {
            ("=", 2) => format!(
                "this goal can never succeed: {} cannot be unified with {}",
                mismatch.found, mismatch.expected
            ),
            _ => format!(
                "this goal can never succeed: {functor} needs {} to succeed, and gets {}",
                mismatch.expected, mismatch.found
            ),
        };
        let mut finding = self.describer(id, replay).clash(Code::NeverSucceeds, site, message, clash);
        self.add_origins(&mut finding, replay, clash.why, clash.found, clash.expected);
        finding
    }

    fn failing_call(
        &mut self,
        id: ClauseId,
        site: Span,
        replay: &Replay,
        (callee, why): (VariantId, Why),
        no_head_matches: bool,
    ) -> Finding {
        let (program, variant) = (self.cx.program, &self.inference[callee]);
        let (name, functor) = variant
            .predicate
            .map(|own| (program.name_of(own), program[own].functor))
            .unwrap_or_else(|| (String::new(), Functor::new("", 0)));
        let call = self.namer.signature(functor.name, &variant.call);
        let reason = if no_head_matches { "matches" } else { "can succeed for" };
        let message =
            format!("this goal can never succeed: no clause of {name} {reason} a call of the form {call}");
        let definitions = self.namer.take_definitions();
        let describer = self.describer(id, replay);
        let mut finding = Finding { definitions, ..describer.finding(Code::NeverSucceeds, site, message) };
        describer.add_causes(&mut finding, why, &[]);
        finding.relies_on.splice(0..0, variant.predicate.map(|own| Question::call(Subject::Defined(own))));
        finding
    }

    /// A clause whose head matches none of the calls that the user says there are.
    pub(super) fn unreachable_clause(&mut self, id: ClauseId, runs: &[RunId]) {
        let inference = self.inference;
        let counted = || runs.iter().filter(|run| inference[run.variant].reach != Some(Reachability::Dead));
        let never_matches =
            counted().all(|run| inference[run.variant].runs[run.position].end == End::HeadClashes);
        let Some(run) = counted().find(|run| never_matches && inference[run.variant].is_given) else {
            return;
        };
        let variant = &inference[run.variant];
        // If an earlier cut took some of the calls away, the head is not to blame.
        let is_whole_call = variant.call_at(run.position) == Some(&variant.call);
        let Some(walked) =
            inference.replay(run.variant, run.position, Record::Causes).filter(|_| is_whole_call)
        else {
            return;
        };
        let (Outcome::HeadClashes(clash), Some(predicate)) = (walked.outcome.clone(), variant.predicate)
        else {
            return;
        };
        let program = self.cx.program;
        let message = |mismatch: &crate::analysis::Mismatch| {
            let name = program.name_of(predicate);
            format!(
                "no specified call of {name} can match this clause: its head has {} where the call has {}",
                mismatch.found, mismatch.expected
            )
        };
        let replay = Replay { run: *run, reach: Reachability::Reachable, walked };
        let finding = self.describer(id, &replay).clash(
            Code::UnreachableClause,
            program[id].head.span,
            message,
            &clash,
        );
        self.checked.findings.push(finding);
    }

    /// Reports the innermost cause of each failure, and the predicates that fail with no goal to blame.
    pub(super) fn report_failures(&mut self) {
        let inference = self.inference;
        let pending = std::mem::take(&mut self.failures.pending);
        let others = self.checked.findings.iter().filter(|finding| finding.severity != Severity::Unproved);
        let blamed: FxHashSet<ClauseId> = pending
            .iter()
            .map(|(finding, _)| finding)
            .chain(others)
            .filter_map(|finding| finding.clause.id)
            .collect();
        let failing = || inference.reached().filter(|(_, variant)| variant.success.is_none());
        let seeds =
            failing().filter(|(_, variant)| variant.runs.iter().any(|run| blamed.contains(&run.clause)));
        let is_explained = spread(&self.failures.blame, seeds.map(|(id, _)| id).collect());
        let entering = failing().filter(|(_, variant)| {
            variant.runs.iter().any(|run| run.was_entered() && blamed.contains(&run.clause))
        });
        let reaches_blamed = spread(&self.failures.blame, entering.map(|(id, _)| id).collect());
        let mut reported = FxHashSet::default();
        for (finding, callee) in pending {
            // A finding does not explain itself. It is explained if the call ends in another blamed clause.
            let is_own = |callee: VariantId| {
                let mut own =
                    inference[callee].runs.iter().filter(|run| Some(run.clause) == finding.clause.id);
                own.any(|run| run.was_entered() || !reaches_blamed[callee.index()])
            };
            if callee.is_none_or(|callee| !is_explained[callee.index()] || is_own(callee)) {
                reported.extend(callee.map(|callee| self.failures.component[callee.index()]));
                self.checked.findings.push(finding);
            }
        }
        let unexplained =
            failing().filter(|(id, _)| !is_explained[id.index()] && !self.failures.is_deliberate[id.index()]);
        for (id, variant) in unexplained.collect::<Vec<_>>() {
            let component = self.failures.component[id.index()];
            let is_recursive = self
                .failures
                .blame
                .neighbors(vertex(id))
                .any(|other| self.failures.component[other.index()] == component);
            let is_endless = !self.failures.has_clash[id.index()];
            let is_fault =
                if is_endless { is_recursive && self.looks_like_recursion(id) } else { variant.is_given };
            if is_fault && variant.reach != Some(Reachability::Dead) && reported.insert(component) {
                self.failing_predicate(id, is_endless);
            }
        }
    }

    /// Tells a recursion with no base case from a loop that is meant to run for ever. Such a loop neither
    /// recurses on a part of its argument nor has goals after the recursive call.
    fn looks_like_recursion(&self, id: VariantId) -> bool {
        self.inference[id].runs.iter().any(|run| {
            let clause = &self.cx.program[run.clause];
            let is_recursive =
                |goal: &Goal| matches!(goal.kind(), GoalKind::Call(_, Callee::Defined(callee)) if clause.predicate == Some(callee));
            let recursive_args = || clause.goals.conjuncts().filter(is_recursive).flat_map(Goal::args);
            let takes_apart = |arg: &Term| {
                arg.as_var().is_none() && arg.vars().any(|var| recursive_args().any(|passed| passed.as_var() == Some(var)))
            };
            let has_work_left = clause.goals.conjuncts().skip_while(|goal| !is_recursive(goal)).nth(1).is_some();
            clause.head.args().iter().any(takes_apart) || has_work_left
        })
    }

    fn failing_predicate(&mut self, id: VariantId, is_endless: bool) {
        let (program, variant) = (self.cx.program, &self.inference[id]);
        let is_whole = |own: &crate::program::PredId| {
            !program[*own].traits.intersects(Traits::DYNAMIC | Traits::OPEN | Traits::TABLED)
        };
        let (Some(predicate), Some(first)) = (variant.predicate.filter(is_whole), variant.runs.first())
        else {
            return;
        };
        let name = program.name_of(predicate);
        let message = if is_endless {
            format!(
                "{name} can never succeed: every clause needs another call of it to succeed first, so a base case is missing"
            )
        } else {
            format!(
                "{name} can never succeed for a call of the form {}",
                self.namer.signature(program[predicate].functor.name, &variant.call)
            )
        };
        let location = Location::new(program, program[first.clause].file, program[first.clause].head.span);
        let finding =
            Finding::new(Code::NeverSucceeds, message, location, enclosing_clause(program, first.clause));
        self.checked.findings.push(Finding { definitions: self.namer.take_definitions(), ..finding });
    }
}
