//! All findings of a program: the spec where it speaks, inferred types where it does not.

mod dead_recursion;
mod failures;
mod misuse;
mod open;
mod origins;
mod runs;
mod unbound;
mod unseen;

use std::collections::BTreeMap;

use failures::Failures;
use open::OpenArguments;
use unbound::Demands;
pub(crate) use unseen::may_exist;

use super::context::{Context, Question, VariantId};
use super::cuts::Cuts;
use super::describe::{Describer, enclosing_clause, message_namer};
use super::finding::{Certainty, Code, EnclosingClause, Finding, Location, Severity};
use super::infer::{Gist, Grade, Inference, Memory, Progress, Purpose, Reachability};
use super::slips;
use super::walk::{Event, GoalCounts, Misfit, Origin, Record, TypeCheck, TypeOwner, Walked};
use crate::program::{ClauseId, ProblemKind};
use crate::spec::{Namer, Subject};
use crate::syntax::{Functor, Span};
use crate::types::Fit;

/// Describing a finding takes time in proportion to its clause, and nobody reads more than these.
const MAX_PER_CLAUSE: usize = 100;
/// Guessing a name takes time in proportion to the program, so only this many findings get a guess.
const MAX_GUESSES: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Strictness {
    /// What is merely unproved is only counted.
    Lenient,
    Strict,
}

/// Whether a finding shows the clauses that its wrong value comes through. That takes many walks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origins {
    Traced,
    LeftOut,
}

#[derive(Debug, Default)]
pub struct Checked {
    /// In order of position.
    pub findings: Vec<Finding>,
    /// In order of position. Only `findings::check` fills it in.
    pub(crate) hints: Vec<Finding>,
    /// Where each unproved condition is, listed among the findings or not.
    pub unproved: Vec<(crate::program::FileId, Span)>,
    /// Worth saying once, but no fault.
    pub notes: Vec<String>,
    pub goals: GoalCounts,
    /// The predicate that each `unknown-predicate` finding is about.
    pub(crate) undefined: BTreeMap<(crate::program::FileId, Span), Functor>,
}

pub fn check(cx: Context, strictness: Strictness, progress: &Progress) -> Checked {
    check_with(cx, strictness, Origins::Traced, progress, &mut Memory::default())
}

pub(crate) fn check_with(
    cx: Context,
    strictness: Strictness,
    origins: Origins,
    progress: &Progress,
    memory: &mut Memory,
) -> Checked {
    let budget_hits = cx.types().budget_hits();
    let inference = Inference::run(cx, Purpose::Faults, progress, memory);
    let mut checker = Checker {
        cx,
        strictness,
        origins,
        inference: &inference,
        failures: Failures::of(&inference),
        demands: Demands::of(&inference),
        open: OpenArguments::of(&inference),
        namer: message_namer(cx),
        callers: None,
        checked: Checked { notes: inference.notes(budget_hits), ..Checked::default() },
    };
    checker.load_problems();
    checker.entries();
    for (id, runs) in runs::by_clause(&inference).filter(|_| !progress.is_cancelled()) {
        checker.clause(id, &runs);
    }
    checker.report_failures();
    checker.report_dead_recursion(progress, memory);
    let mut checked = checker.checked;
    slips::add_findings(cx, memory.slips(cx.program), &mut checked.findings);
    checked.findings.retain(|finding| !finding.is_silenced(cx.program));
    checked.unproved.retain(|(file, span)| {
        let line = || cx.program[*file].text.position(span.start).line;
        !cx.program[*file].may_silence
            || ![Code::IllegalCall, Code::UnknownGoal]
                .iter()
                .any(|code| cx.program.is_silenced(*file, line(), code.name()))
    });
    checked
        .findings
        .sort_by_key(|finding| (finding.location.file, finding.location.span.start, finding.severity));
    checked.findings.dedup_by_key(|finding| (finding.location.file, finding.location.span, finding.code));
    checked
}

/// One clause of one variant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct RunId {
    variant: VariantId,
    position: usize,
}

/// A clause walked again for one variant, with causes.
struct Replay {
    run: RunId,
    reach: Reachability,
    walked: Walked,
}

/// The events at one goal, from every variant that reaches it.
type SiteEvents<'r> = Vec<(&'r Replay, &'r Event)>;

struct Checker<'i, 'a> {
    cx: Context<'a>,
    strictness: Strictness,
    origins: Origins,
    inference: &'i Inference<'a>,
    failures: Failures,
    demands: Demands,
    open: OpenArguments,
    namer: Namer<'a>,
    /// For each variant, the runs that call it. Made when first needed.
    callers: Option<Vec<Vec<RunId>>>,
    checked: Checked,
}

impl<'a> Checker<'_, 'a> {
    fn load_problems(&mut self) {
        let program = self.cx.program;
        for problem in &program.problems {
            let code = match problem.kind {
                ProblemKind::Syntax => Code::Syntax,
                ProblemKind::MissingFile => Code::MissingFile,
                ProblemKind::Remark => {
                    self.checked.notes.push(problem.message.clone());
                    continue;
                }
            };
            let location = Location::new(program, problem.file, problem.span);
            let clause = EnclosingClause { id: None, predicate: None, span: problem.clause };
            self.checked.findings.push(Finding::new(code, problem.message.clone(), location, clause));
        }
    }

    /// An entry is a call too, and must fit its predicate's call type.
    fn entries(&mut self) {
        let (program, types) = (self.cx.program, self.cx.types());
        for entry in &self.cx.spec.entries {
            let subject = Subject::Defined(entry.predicate);
            let mut calls = self.cx.lines(subject).iter().filter_map(|line| line.call.as_ref()).peekable();
            let fits = |call: &crate::types::Tuple| {
                call.iter().zip(&entry.call).all(|(call, own)| types.includes(types.erased(*call), *own))
            };
            let Some(first) = program[entry.predicate]
                .clauses
                .first()
                .filter(|_| calls.peek().is_some() && !calls.any(fits))
            else {
                continue;
            };
            let call = self.namer.signature(program[entry.predicate].functor.name, &entry.call);
            let message = format!(
                "the entry {call} does not fit the call type that the spec gives {}",
                subject.name(program)
            );
            let location = Location::new(program, program[*first].file, program[*first].head.span);
            let mut finding =
                Finding::new(Code::IncorrectCall, message, location, enclosing_clause(program, *first));
            (finding.broken, finding.definitions) =
                (Some(Question::call(subject)), self.namer.take_definitions());
            self.checked.findings.push(finding);
        }
    }

    fn clause(&mut self, id: ClauseId, runs: &[RunId]) {
        let inference = self.inference;
        let run = |own: &RunId| &inference[own.variant].runs[own.position];
        if let Some(fullest) = runs.iter().map(|own| run(own).goal_counts).max_by_key(|counts| counts.met) {
            self.checked.goals.met += fullest.met;
            self.checked.goals.unspecified += fullest.unspecified;
        }
        self.unreachable_clause(id, runs);
        let mut needs_detail = false;
        let mut unproved = Vec::new();
        for own in runs {
            let reach = inference[own.variant].reach.unwrap_or(Reachability::Dead);
            for observation in run(own).observations() {
                match self.severity(id, observation.gist, reach, *own) {
                    Some(Severity::Unproved) if reach != Reachability::Dead => {
                        unproved.push(observation.site)
                    }
                    Some(Severity::Unproved) | None => {}
                    Some(_) => needs_detail = true,
                }
            }
        }
        let first_finding = self.checked.findings.len();
        if needs_detail || self.strictness == Strictness::Strict && !unproved.is_empty() {
            self.examine(id, runs);
        }
        let is_reported = |site: &Span| {
            self.checked.findings[first_finding..]
                .iter()
                .any(|finding| finding.location.span == *site && finding.severity != Severity::Unproved)
        };
        unproved.sort_unstable();
        unproved.dedup();
        unproved.retain(|site| !is_reported(site));
        self.checked.unproved.extend(unproved.into_iter().map(|site| (self.cx.program[id].file, site)));
    }

    /// The severity of the worst finding that this event could lead to.
    fn severity(&self, clause: ClauseId, gist: Gist, reach: Reachability, run: RunId) -> Option<Severity> {
        let variant = run.variant;
        let sometimes_if = |holds: bool, code| holds.then_some((code, Certainty::Sometimes));
        let (code, certainty) = match gist {
            Gist::Checked(grade) => {
                let code = if grade.is_against_spec { Code::IncorrectCall } else { Code::IllegalCall };
                (code, self.certainty(grade, reach, run)?)
            }
            Gist::Fails { failure, role, .. } => {
                sometimes_if(self.failures.is_candidate(variant, failure, role), Code::NeverSucceeds)?
            }
            Gist::PassesUnbound { variant: callee, argument, origin, .. } => {
                let is_own_doing = origin == Origin::Local || self.inference[variant].is_given;
                sometimes_if(is_own_doing && self.demands.has(callee, argument), Code::UnboundArgument)?
            }
            Gist::Undefined(functor) if may_exist(self.cx, self.cx.program[clause].module, functor) => {
                return None;
            }
            Gist::Undefined(_) => (Code::UnknownPredicate, Certainty::Always),
            Gist::Fault(code, certainty) => (code, certainty),
            Gist::PassesOpen { .. } | Gist::Harmless => return None,
        };
        Some(Severity::of(code, certainty))
    }

    fn examine(&mut self, id: ClauseId, runs: &[RunId]) {
        let replay = |run: &RunId| {
            let walked = self.inference.replay(run.variant, run.position, Record::Causes)?;
            Some(Replay { run: *run, reach: self.inference[run.variant].reach?, walked })
        };
        let replays: Vec<Replay> = runs.iter().filter_map(replay).collect();
        let mut sites: BTreeMap<Span, SiteEvents> = BTreeMap::new();
        for replay in &replays {
            for observation in
                replay.walked.observations.iter().filter(|observation| !observation.site.is_empty())
            {
                sites.entry(observation.site).or_default().push((replay, &observation.event));
            }
        }
        let most = self.checked.findings.len() + MAX_PER_CLAUSE;
        for (site, mut events) in sites {
            if self.checked.findings.len() == most {
                break;
            }
            if events.iter().any(|(replay, _)| replay.reach != Reachability::Dead) {
                events.retain(|(replay, _)| replay.reach != Reachability::Dead);
            }
            let finding = self.fault_at(id, site, &events);
            let is_fault = finding.as_ref().is_some_and(|finding| finding.severity != Severity::Unproved);
            self.checked.findings.extend(finding);
            if !is_fault {
                self.failure_at(id, site, &events);
            }
        }
    }

    fn fault_at(&mut self, id: ClauseId, site: Span, events: &SiteEvents) -> Option<Finding> {
        let graded = events.iter().filter(|(_, event)| !matches!(event, Event::Fails { .. }));
        let mut graded: Vec<_> = graded
            .filter_map(|(replay, event)| {
                Some((self.severity(id, Gist::of(event), replay.reach, replay.run)?, *replay, *event))
            })
            .collect();
        graded.sort_by_key(|(severity, replay, _)| (*severity, replay.reach));
        graded.into_iter().find_map(|(severity, replay, event)| match event {
            _ if severity == Severity::Unproved
                && (self.strictness == Strictness::Lenient || replay.reach == Reachability::Dead) =>
            {
                None
            }
            Event::Checked(check) => self.misfit(id, site, replay, check, events),
            Event::PassesUnbound { .. } => self.passed_unbound(id, site, replay, event),
            Event::Undefined(functor) => {
                self.checked.undefined.insert((self.cx.program[id].file, site), *functor);
                let is_among_first = self.checked.findings.len() < MAX_GUESSES;
                let describer = self.describer(id, replay);
                let mut finding = describer.unknown_predicate(site, *functor);
                if is_among_first {
                    describer.guess_predicate(&mut finding, *functor);
                }
                Some(finding)
            }
            Event::Cyclic { variable, why } => Some(self.describer(id, replay).cyclic(site, *variable, *why)),
            Event::Reassigns(why) => Some(self.describer(id, replay).reassignment(site, *why)),
            Event::Misuse(misuse) => self.misuse(id, site, replay, misuse),
            Event::Unfollowed(unfollowed) => Some(self.describer(id, replay).unfollowed(site, *unfollowed)),
            _ => None,
        })
    }

    fn misfit(
        &mut self,
        id: ClauseId,
        site: Span,
        replay: &Replay,
        check: &TypeCheck,
        events: &SiteEvents,
    ) -> Option<Finding> {
        let misfit = self.open_misfit(check, replay.run).or(check.misfits.first())?;
        let is_builtin = !matches!(check.owner, TypeOwner::User(..));
        if let Some(Origin::Argument(argument)) = misfit.unbound.filter(|_| is_builtin)
            && !self.inference[replay.run.variant].is_given
            && !self.demands.blames_callee(replay.run.variant, argument)
        {
            return None;
        }
        let is_always = events.iter().all(|(_, event)| match event {
            Event::Checked(other) => other.owner != check.owner || other.fit == Fit::Never,
            _ => true,
        });
        let certainty = match self.certainty(Grade::of(check), replay.reach, replay.run)? {
            Certainty::Always if !is_always => Certainty::Sometimes,
            certainty => certainty,
        };
        let mut finding = self.describer(id, replay).misfit(site, check, misfit, certainty);
        if certainty != Certainty::Unknown {
            self.add_origins(&mut finding, replay, misfit.why, misfit.found, misfit.expected);
        }
        Some(finding)
    }

    /// The domain variable that a caller has left with no value, if that is the worst of the misfits.
    fn open_misfit<'c>(&self, check: &'c TypeCheck, run: RunId) -> Option<&'c Misfit> {
        let holds = |condition| self.open.hold(self.inference, run.variant, run.position, condition);
        check.misfits.iter().find(|misfit| check.fit == Fit::Unknown && misfit.open_if().is_some_and(holds))
    }

    fn certainty(&self, grade: Grade, reach: Reachability, run: RunId) -> Option<Certainty> {
        let holds = |condition: &_| self.open.hold(self.inference, run.variant, run.position, *condition);
        match grade.open_if.filter(holds).filter(|_| reach != Reachability::Dead) {
            Some(_) => Some(Certainty::Sometimes),
            None => match certainty_at(grade, reach)? {
                Certainty::Unknown => Some(Certainty::Unknown),
                _ if self.is_meant_for_earlier_clause(run) => Some(Certainty::Unknown),
                certainty => Some(certainty),
            },
        }
    }

    /// Whether these calls get to the clause only if an earlier one cannot hand back what it unwraps.
    fn is_meant_for_earlier_clause(&self, run: RunId) -> bool {
        let variant = &self.inference[run.variant];
        variant.predicate.filter(|_| run.position > 0).is_some_and(|own| {
            let cuts = Cuts::if_unwrapping(self.cx.program, own, &variant.call, self.cx.types());
            cuts.reaching(run.position, &variant.call).is_none()
        })
    }

    fn describer<'d>(&'d mut self, clause: ClauseId, replay: &'d Replay) -> Describer<'d, 'a> {
        Describer { cx: self.cx, namer: &mut self.namer, clause, trace: &replay.walked.trace }
    }
}

/// As [`TypeCheck::certainty`], but a spec says less about code that no entry is known to reach.
fn certainty_at(grade: Grade, reach: Reachability) -> Option<Certainty> {
    match (grade.is_against_spec, grade.fit, reach) {
        // Code that is never called breaks no spec.
        (true, _, Reachability::Dead) => None,
        (true, Fit::Unknown, Reachability::Possible) => Some(Certainty::Unknown),
        _ => grade.certainty,
    }
}
