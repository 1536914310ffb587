//! The walk: abstract interpretation of one clause, from left to right, over regular types.
//!
//! # Method
//!
//! Each variable is certainly unbound, has a type, or is equal to a term (`state.rs`). The head is narrowed by
//! the call type. Each goal is then checked against its callee's call type, and narrows its arguments by the
//! success type. Branches start from the same state, are undone by a trail, and their results are joined.
//! At the end the head is checked against the clause's own success type.
//!
//! Inference and verification differ only in their [`SuccessTypes`], which answers where the spec is silent.
//!
//! # Source
//!
//! The checks are the verification conditions of the thesis. Equations, tests and meta-calls are added here.
//!
//! # Cost
//!
//! Each goal is visited once, except that the closure of `foldl` is walked until the type of its accumulator
//! is stable. For each argument, a visit takes a few memoised type operations and follows at most `FUEL`
//! equations.

mod branches;
mod call_check;
mod calls;
mod constraints;
mod effects;
mod format;
mod lambda;
mod links;
mod lists;
mod meta;
mod misuse;
mod observation;
mod outputs;
mod primitives;
mod rows;
mod state;
mod unify;

use std::borrow::Cow;

pub(super) use format::Wanted;
pub(super) use misuse::Misuse;
pub(super) use observation::{
    Doubt, Event, Failure, GoalRole, Misfit, Observation, Probe, Snapshot, TypeCheck, TypeOwner, Unfollowed,
};
pub(super) use rows::look_up_row;
pub(super) use state::Origin;
use state::{State, Value};
pub(super) use unify::Clash;

use super::context::{Context, Question, SuccessTypes, VariantId};
use super::instantiation::Effects;
use super::trace::{Source, Trace, Why};
use crate::program::{Body, Callee, Clause, Control, Goal, GoalKind, ModuleId, Neck};
use crate::spec::Subject;
use crate::syntax::{Functor, Span, Term, VarId, with_stack};
use crate::types::{Tuple, TypeId};

/// How often a clause is walked in search of further terms that it changes in place.
const MAX_WALKS: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
enum Flow {
    Continues,
    Stops,
}

impl Flow {
    fn and_then(self, next: impl FnOnce() -> Flow) -> Flow {
        if self == Flow::Continues { next() } else { Flow::Stops }
    }
}

/// How much a walk records.
#[derive(Debug, Clone, Default)]
pub(super) enum Record {
    /// Only what may be a fault.
    #[default]
    Faults,
    /// Also what went well, and the causes of everything.
    Causes,
    /// Causes, and a snapshot after each goal.
    Steps,
    /// Causes, and the answer to a probe.
    Carriers(Probe),
}

/// What became of a call in one clause.
#[derive(Debug, Clone)]
pub(super) enum Outcome {
    HeadClashes(Clash),
    BodyFails,
    /// The types of the head's arguments.
    Succeeds(Tuple),
}

pub(super) struct Walked {
    pub outcome: Outcome,
    pub effects: Effects,
    pub observations: Vec<Observation>,
    pub snapshots: Vec<Snapshot>,
    pub callees: Vec<VariantId>,
    pub trace: Trace,
    /// Whether some goal could not be reached with these call types.
    pub skipped_goals: bool,
    /// Whether a fault was met, so that findings after it may have been held back.
    has_suspects: bool,
    pub goal_counts: GoalCounts,
}

/// How many goals a walk met, and how many of them it knew nothing about.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct GoalCounts {
    pub met: u32,
    pub unspecified: u32,
}

/// A goal whose callee is known, with the arguments that a meta-call may have added.
struct Call<'t> {
    functor: Functor,
    callee: Callee,
    args: Cow<'t, [Term]>,
    /// Empty for a goal that stands for part of a meta-call, and is not the user's to mend.
    span: Span,
    module: ModuleId,
}

struct Walk<'a, 'h> {
    cx: Context<'a>,
    successes: &'h mut dyn SuccessTypes,
    clause: &'a Clause,
    state: State<'a>,
    record: Record,
    role: GoalRole,
    /// When the current goal is called through a closure, where that closure came from.
    call_cause: Why,
    /// Why the goal that last stopped the walk cannot succeed.
    last_failure: Why,
    /// How many meta-calls deep the walk is in goals that are not written in the clause.
    indirection: usize,
    has_suspects: bool,
    /// The variables that `read_line_to_string/2` has bound.
    lines_read: Vec<VarId>,
    skipped_goals: bool,
    goal_counts: GoalCounts,
    observations: Vec<Observation>,
    snapshots: Vec<Snapshot>,
    callees: Vec<VariantId>,
    effects: Effects,
    /// Those of the program's predicate that was called last.
    callee_effects: Option<Effects>,
    /// How many goals were begun. A goal during which this grows is a meta-call.
    calls: usize,
}

/// Walks `clause` for calls of type `call`, and checks its success against the spec lines for `promised`.
/// `promised` is the predicate's whole call type, and `call` is the part that earlier cuts let through.
pub(super) fn walk_clause(
    cx: Context,
    successes: &mut dyn SuccessTypes,
    clause: &Clause,
    call: &[TypeId],
    promised: &Tuple,
    record: Record,
) -> Walked {
    let clause = &*clause.in_memory();
    let mut walk = |call: &[TypeId], record: &Record| {
        // A change in place is found on the way, and the goals before it must then be walked again.
        let mut changing = Vec::new();
        let mut walks = 0;
        loop {
            let known = changing.len();
            let walked = walk_once(cx, successes, clause, call, promised, record, &mut changing);
            walks += 1;
            if changing.len() == known || walks == MAX_WALKS {
                break walked;
            }
        }
    };
    let mut walked = walk(call, &record);
    if let Some(call) = outputs::call_to_compare(cx, clause, call, &walked) {
        outputs::excuse(&mut walked, &walk(&call, &Record::Causes));
    }
    walked
}

/// `changing` holds the variables whose terms are changed in place, and gets those that this walk finds.
fn walk_once(
    cx: Context,
    successes: &mut dyn SuccessTypes,
    clause: &Clause,
    call: &[TypeId],
    promised: &Tuple,
    record: &Record,
    changing: &mut Vec<VarId>,
) -> Walked {
    let trace = if matches!(record, Record::Faults) { Trace::default() } else { Trace::recording() };
    let mut walk = Walk {
        cx,
        successes,
        clause,
        state: State::new(cx.types(), clause.var_count, trace),
        record: record.clone(),
        role: GoalRole::Required,
        call_cause: Why::NONE,
        last_failure: Why::NONE,
        indirection: 0,
        has_suspects: false,
        lines_read: Vec::new(),
        skipped_goals: false,
        goal_counts: GoalCounts::default(),
        observations: Vec::new(),
        snapshots: Vec::new(),
        callees: Vec::new(),
        effects: Effects::default(),
        callee_effects: None,
        calls: 0,
    };
    walk.state.follows_constraints = constraints::may_have_constraints(cx, clause.module);
    changing.iter().for_each(|var| walk.state.mark_changing(*var, Why::NONE));
    let outcome = match walk.enter(call).map(|()| walk.body()) {
        Err(clash) => Outcome::HeadClashes(clash),
        Ok(Flow::Stops) => Outcome::BodyFails,
        Ok(Flow::Continues) => Outcome::Succeeds(walk.leave(promised)),
    };
    let Walk {
        observations,
        snapshots,
        callees,
        state,
        skipped_goals,
        goal_counts,
        effects,
        has_suspects,
        ..
    } = walk;
    *changing = state.changing().filter(|var| var.index() < clause.var_count).collect();
    // A clause that fails leaves nothing behind but its changes in place.
    let effects = match outcome {
        Outcome::Succeeds(_) => effects,
        _ => Effects { changed: effects.changed, ..Effects::default() },
    };
    let trace = state.trace;
    Walked {
        outcome,
        effects,
        observations,
        snapshots,
        callees,
        trace,
        skipped_goals,
        has_suspects,
        goal_counts,
    }
}

impl Walk<'_, '_> {
    fn enter(&mut self, call: &[TypeId]) -> Result<(), Clash> {
        let head = &self.clause.head;
        self.state.goal = head.span;
        let question = self.clause.predicate.map(|id| Question::call(Subject::Defined(id)));
        let open = self.with_question_if_open(Why::NONE, question);
        let can_bind = self.clause.neck != Neck::SingleSided;
        for (argument, (term, id)) in head.args().iter().zip(call).enumerate() {
            let why = self.state.trace.with_source(open, Source::Call { argument });
            if *id != TypeId::UNBOUND || !can_bind && term.as_var().is_none() {
                self.state.narrow(term, self.state.types.closed(*id), why)?;
                continue;
            }
            for (var, span) in term.subterms().filter_map(|inner| Some((inner.as_var()?, inner.span))) {
                if matches!(self.state.slot(var).value, Value::Unbound(_)) {
                    let why = self.state.note(why, span);
                    self.state.set(var, Value::Unbound(Origin::Argument(argument)), why);
                }
            }
        }
        if self.state.follows_constraints {
            self.open_arguments(call);
        }
        self.snapshot(head.span, Flow::Continues);
        Ok(())
    }

    /// Adds `question` to `why` if the user has not answered it yet.
    fn with_question_if_open(&mut self, why: Why, question: Option<Question>) -> Why {
        let open = question.filter(|question| self.successes.asks() && !self.cx.is_given(*question));
        open.map_or(why, |question| self.state.trace.with_open_question(why, question))
    }

    fn body(&mut self) -> Flow {
        let clause = self.clause;
        let cuts = clause.goals.conjuncts().enumerate().filter(|(_, goal)| goal.is_cut());
        let last_cut = cuts.last().map(|(index, _)| index);
        for (index, goal) in clause.goals.conjuncts().enumerate() {
            self.role = if last_cut.is_some_and(|cut| index < cut) {
                GoalRole::Tentative
            } else {
                GoalRole::Required
            };
            let flow = self.goal(goal, clause.module);
            self.snapshot(goal.term().span, flow);
            if flow == Flow::Stops {
                self.skipped_goals |= clause.goals.conjuncts().nth(index + 1).is_some();
                return Flow::Stops;
            }
        }
        Flow::Continues
    }

    fn snapshot(&mut self, goal: Span, flow: Flow) {
        if !matches!(self.record, Record::Steps) || goal.is_empty() {
            return;
        }
        let variable = |index: usize| {
            let term = [Term::var(VarId(index as u32), Span::default())];
            (VarId(index as u32), self.state.type_of(&term[0]), self.state.why_of(&term))
        };
        let variables = (0..self.clause.written.var_names.len()).map(variable);
        self.snapshots
            .push(Snapshot { goal, variables: (flow == Flow::Continues).then(|| variables.collect()) });
    }

    fn goal(&mut self, goal: Goal, module: ModuleId) -> Flow {
        with_stack(|| match goal.kind() {
            GoalKind::True | GoalKind::Cut => Flow::Continues,
            GoalKind::And(..) => {
                let mut goals = goal.conjuncts();
                let has_stopped = goals.any(|goal| self.goal(goal, module) == Flow::Stops);
                self.skipped_goals |= goals.next().is_some();
                if has_stopped { Flow::Stops } else { Flow::Continues }
            }
            GoalKind::Or(..) | GoalKind::IfThen { .. } => self.alternatives(goal, module),
            GoalKind::Not(inner) => self.negation(goal.term().span, inner, module),
            GoalKind::Call(functor, callee) => {
                self.call(&Call { functor, callee, args: goal.args().into(), span: goal.term().span, module })
            }
            // `once/1` is followed like the other meta-calls, by its line in `specs/meta.spec.pl`.
            GoalKind::Once(_) | GoalKind::Indirect => self.closure(goal.term(), &[], module),
        })
    }

    /// Walks a term that a meta-call runs as a goal.
    fn meta_goal(&mut self, term: &Term, module: ModuleId) -> Flow {
        if Control::of_term(term).is_some() {
            self.goal(Body::of_argument(self.cx.program, module, term).root(), module)
        } else {
            with_stack(|| self.closure(term, &[], module))
        }
    }

    fn negation(&mut self, site: Span, inner: Goal, module: ModuleId) -> Flow {
        self.isolated(&[], |walk| walk.in_role(GoalRole::Negated, |walk| walk.goal(inner, module)));
        let flow = self.assume_failed(inner, module);
        if flow == Flow::Stops {
            let functor = Functor::new("\\+", 1);
            self.observe(site, Event::Fails { functor, failure: Failure::Test, role: self.role });
        }
        flow
    }

    /// A chain of `;`, with or without conditions. A branch knows that the conditions before it failed.
    fn alternatives(&mut self, chain: Goal, module: ModuleId) -> Flow {
        let mut join = self.begin_alternatives();
        let mut rest = Some(chain);
        let mut follows_conditions_only = true;
        while let Some(current) = rest.take() {
            let branch = match current.kind() {
                GoalKind::Or(branch, others) => {
                    rest = Some(others);
                    branch
                }
                _ => current,
            };
            let GoalKind::IfThen { condition, then, .. } = branch.kind() else {
                let is_else_branch = rest.is_none() && follows_conditions_only;
                let role = if is_else_branch { GoalRole::Required } else { GoalRole::Tentative };
                self.alternative(&mut join, |walk| walk.in_role(role, |walk| walk.goal(branch, module)));
                follows_conditions_only = false;
                continue;
            };
            let (tested, mut is_suspect) = (std::slice::from_ref(condition.term()), false);
            self.alternative(&mut join, |walk| {
                let flow = walk.in_role(GoalRole::Tentative, |walk| walk.goal(condition, module));
                is_suspect = walk.has_suspects && walk.state.is_suspect(tested);
                walk.skipped_goals |= flow == Flow::Stops;
                flow.and_then(|| walk.goal(then, module))
            });
            let can_learn = rest.is_some() && !self.has_learnt_enough(&join);
            // The later branches come after the condition, so the same fault there is a consequence.
            if can_learn && is_suspect {
                self.state.suspect(tested);
            }
            if can_learn && self.assume_failed(condition, module) == Flow::Stops {
                self.skipped_goals = true;
                self.alternative(&mut join, |_| Flow::Stops);
                break;
            }
        }
        self.end_alternatives(join)
    }

    fn in_role(&mut self, role: GoalRole, walk: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let outer = self.role;
        self.role = outer.max(role);
        let flow = walk(self);
        self.role = outer;
        flow
    }

    fn observe(&mut self, site: Span, event: Event) {
        if !site.is_empty() || matches!(event, Event::Fails { .. } | Event::Needed(_) | Event::Unchecked(_)) {
            self.observations.push(Observation { site, event });
        }
    }

    fn succeed(&mut self, goal: &Call) -> Flow {
        if self.state.trace.is_on() {
            self.observe(goal.span, Event::Succeeds);
        }
        Flow::Continues
    }

    fn fail(&mut self, goal: &Call, failure: Failure) -> Flow {
        self.last_failure = match failure {
            Failure::Clash(Clash { why, .. }) | Failure::Callee(_, why) => why,
            Failure::Deliberate | Failure::Test => self.state.why_of(&goal.args),
        };
        self.last_failure = self.state.note(self.last_failure, goal.span);
        let is_consequence = self.has_suspects && self.state.is_suspect(&goal.args);
        let failure = if is_consequence { Failure::Deliberate } else { failure };
        self.observe(goal.span, Event::Fails { functor: goal.functor, failure, role: self.role });
        Flow::Stops
    }
}
