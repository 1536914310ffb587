//! The built-ins that no spec line can describe: equations, tests and arithmetic.

use rustc_hash::FxHashSet;

use super::state::{Origin, Slot, Value};
use super::unify::Shape;
use super::{Call, Clash, Event, Failure, Flow, GoalRole, Walk};
use crate::analysis::arithmetic;
use crate::analysis::context::Input;
use crate::analysis::context::any_tuple;
use crate::analysis::cuts::{may_fail_for, only_input};
use crate::analysis::guards::{Guard, Outcome, Test, instantiation_tests, integer_range};
use crate::analysis::trace::{Source, Why};
use crate::program::{Callee, Control, Goal, GoalKind, ModuleId, PredId, Primitive};
use crate::syntax::{Functor, Term, TermKind, with_stack};
use crate::types::{Contents, Kinds, TypeId};

/// How many operations of one expression are looked at. The rest give any number.
pub(super) const EXPRESSION_FUEL: usize = 500;

/// Whether the left branch of a disjunction may keep the right one from being tried.
fn may_commit(branch: &Term) -> bool {
    let commits = |term: &Term| matches!(Control::of_term(term), Some(Control::Cut | Control::IfThen(_)));
    branch.as_var().is_some() || branch.subterms().any(commits)
}

impl Walk<'_, '_> {
    /// `None` if the goal is no primitive.
    pub(super) fn primitive(&mut self, goal: &Call) -> Option<Flow> {
        let Callee::Primitive(primitive) = goal.callee else {
            return match (goal.functor.name.as_str(), &*goal.args) {
                ("true" | "!" | "otherwise" | "$", []) => Some(Flow::Continues),
                _ => self.change_in_place(goal),
            };
        };
        Some(match (primitive, &*goal.args) {
            // These are checked against their spec lines first. `arithmetic` then adds to that.
            (Primitive::Evaluate | Primitive::Compare(_), _) => return None,
            (Primitive::Fail, _) => self.fail(goal, Failure::Deliberate),
            (Primitive::Unify, [left, right]) => self.equation(goal, left, right),
            (Primitive::NotUnifiable, [left, right]) => {
                let why = self.state.note(self.call_cause, goal.span);
                match self.assume_not_unifiable(left, right, why) {
                    Flow::Continues => Flow::Continues,
                    Flow::Stops => self.fail(goal, Failure::Test),
                }
            }
            (_, args) => match (Guard::of(primitive, args, self.cx.program.dialect), args) {
                (Some(guard), _) => self.test(goal, guard),
                (None, [left, right]) if primitive == Primitive::Identical => {
                    self.identity(goal, left, right)
                }
                (None, _) => Flow::Continues,
            },
        })
    }

    fn equation(&mut self, goal: &Call, left: &Term, right: &Term) -> Flow {
        match self.state.unify(left, right, self.call_cause) {
            Ok(Shape::Finite) => self.succeed(goal),
            Ok(Shape::Cyclic(variable)) => {
                let why = self.state.note(Why::NONE, goal.span);
                let variable = [left, right].iter().find_map(|side| side.as_var()).unwrap_or(variable);
                if self.role < GoalRole::Negated {
                    self.observe(goal.span, Event::Cyclic { variable, why });
                }
                Flow::Continues
            }
            Err(clash) => self.fail(goal, Failure::Clash(clash)),
        }
    }

    /// Identical terms have each other's types.
    fn identity(&mut self, goal: &Call, left: &Term, right: &Term) -> Flow {
        for (term, other) in [(left, right), (right, left)] {
            let id = self.state.types.closed(self.state.type_of(other));
            let why = self.state.why_of(std::slice::from_ref(other));
            if id != TypeId::ANY && self.state.narrow(term, id, why).is_err() {
                return self.fail(goal, Failure::Test);
            }
        }
        Flow::Continues
    }

    fn test(&mut self, goal: &Call, guard: Guard) -> Flow {
        let why = self.state.note(self.call_cause, goal.span);
        let why = self.state.trace.with_source(why, Source::Builtin(goal.functor));
        match (self.assume(guard.subject, guard.test, guard.when, why), guard.test) {
            (Flow::Continues, _) => self.succeed(goal),
            // A test is meant to fail at times. That is reported only if the clause itself rules the type out.
            (Flow::Stops, Test::Kinds(kinds))
                if self.role == GoalRole::Required && self.state.origin(guard.subject).is_none() =>
            {
                let (found, expected) = (self.state.type_of(guard.subject), self.state.types.of_kinds(kinds));
                let clash = Clash { span: guard.subject.span, found, expected, why: self.last_failure };
                self.in_role(GoalRole::Tentative, |walk| walk.fail(goal, Failure::Clash(clash)))
            }
            (Flow::Stops, _) => self.fail(goal, Failure::Test),
        }
    }

    fn assume(&mut self, subject: &Term, test: Test, outcome: Outcome, why: Why) -> Flow {
        let found = self.state.type_of(subject);
        let kept = test.keep(outcome, self.state.types, found);
        if test.finds_variable(outcome) && self.is_undecided(subject) {
            self.forget_unbound_arguments(&self.clause.head);
        }
        let bounded = self.state.resolve(subject).as_var().zip(test.floor(outcome));
        if let Some((var, floor)) = bounded.filter(|(var, floor)| self.state.slot(*var).floor < Some(*floor))
        {
            let why = self.state.trace.both(self.state.slot(var).why, why);
            let why = self.state.note(why, subject.span);
            self.state.set_slot(var, Slot { why, floor: Some(floor), ..self.state.slot(var).clone() });
        }
        if kept == found {
            return Flow::Continues;
        }
        let own = self.state.why_of(std::slice::from_ref(subject));
        let is_difference = outcome == Outcome::Fails || matches!(test, Test::Compare { .. });
        let why = if is_difference || kept == TypeId::NONE { self.state.trace.both(why, own) } else { why };
        self.last_failure = why;
        let holds =
            kept != TypeId::NONE && self.state.narrow(subject, self.state.types.closed(kept), why).is_ok();
        if holds { Flow::Continues } else { Flow::Stops }
    }

    /// Learns what it can from the failure of `condition`; stops if that cannot fail.
    pub(super) fn assume_failed(&mut self, condition: Goal, module: ModuleId) -> Flow {
        with_stack(|| self.assume_outcome(condition, Outcome::Fails, module))
    }

    fn assume_outcome(&mut self, condition: Goal, outcome: Outcome, module: ModuleId) -> Flow {
        let called = self.test_behind_call(condition, module);
        let (term, primitive) = match &called {
            Some((term, primitive)) => (term, Some(*primitive)),
            None => (condition.term(), condition.primitive()),
        };
        if term.functor().is_none() {
            return Flow::Continues;
        }
        let why = self.state.note(Why::NONE, term.span);
        if let Some(guard) = primitive.and_then(|test| Guard::of(test, term.args(), self.cx.program.dialect))
        {
            let when = if outcome == Outcome::Passes { guard.when } else { guard.when.opposite() };
            return self.assume(guard.subject, guard.test, when, why);
        }
        match (condition.kind(), primitive, term.args()) {
            (GoalKind::Not(inner), ..) => {
                with_stack(|| self.assume_outcome(inner, outcome.opposite(), module))
            }
            _ if outcome == Outcome::Passes => Flow::Continues,
            (GoalKind::True, ..) => Flow::Stops,
            (GoalKind::Or(left, right), ..) if !may_commit(left.term()) => {
                self.assume_failed(left, module).and_then(|| self.assume_failed(right, module))
            }
            (GoalKind::And(first, rest), ..) if self.cannot_fail(first, module) => {
                self.assume_failed(rest, module)
            }
            (_, Some(Primitive::Unify), [left, right]) => self.assume_not_unifiable(left, right, why),
            (_, Some(Primitive::NotUnifiable), [left, right]) => {
                self.assume_unifiable(left, right, why).and_then(|| self.assume_unifiable(right, left, why))
            }
            _ => {
                let picks_mode = instantiation_tests(term).any(|subject| self.is_undecided(subject));
                self.forget_unbound_arguments(if picks_mode { &self.clause.head } else { term });
                // It may have been a test for a domain variable, such as `fd_var/1`.
                if primitive.is_none() {
                    self.state.may_fix(term.args());
                }
                match condition.kind() {
                    GoalKind::Call(_, Callee::Defined(test)) => {
                        self.assume_own_test_failed(test, term.args(), why)
                    }
                    _ => Flow::Continues,
                }
            }
        }
    }

    fn assume_own_test_failed(&mut self, test: PredId, args: &[Term], why: Why) -> Flow {
        let occurrences = self.state.occurrences_in(args);
        let is_new = |arg: &Term| {
            self.state.origin(arg).is_some() && occurrences.of(self.state.resolve(arg)) == Some(1)
        };
        let Some(position) = only_input(args, is_new) else { return Flow::Continues };
        let found = self.state.type_of(&args[position]);
        self.successes.reads(Input::Clauses(self.cx.program[test].functor.name));
        let kept = may_fail_for(self.cx.program, self.state.types, test, position, found);
        if kept == found {
            return Flow::Continues;
        }
        let own = self.state.why_of(&args[position..=position]);
        self.last_failure = self.state.trace.both(why, own);
        let holds =
            kept != TypeId::NONE && self.state.narrow(&args[position], kept, self.last_failure).is_ok();
        if holds { Flow::Continues } else { Flow::Stops }
    }

    /// Whether a test of its instantiation can go either way. Such a test picks the mode of its predicate, and
    /// a call with an unbound output may never take the branch in which that argument is the input.
    fn is_undecided(&self, subject: &Term) -> bool {
        let found = self.state.type_of(subject);
        found != TypeId::UNBOUND && self.state.types.contents(found).contains(Contents::UNKNOWN)
    }

    /// `atom(X)` for `call(atom, X)`.
    fn test_behind_call(&self, goal: Goal, module: ModuleId) -> Option<(Term, Primitive)> {
        let Some(("call", [closure, extra @ ..])) = goal.term().parts() else { return None };
        let (program, closure) = (self.cx.program, self.state.resolve(closure));
        let (name, args) = (closure.functor()?.name, [closure.args(), extra].concat());
        let callee = program.callee(module, Functor { name, arity: args.len() }, closure.span);
        let Callee::Primitive(primitive) = callee else { return None };
        Guard::of(primitive, &args, program.dialect)?;
        Some((Term::apply(name, args, closure.span), primitive))
    }

    /// Only for tests, which bind nothing that a later goal might depend on.
    fn cannot_fail(&mut self, goal: Goal, module: ModuleId) -> bool {
        Guard::of_goal(goal, self.cx.program.dialect).is_some()
            && self.isolated(&[], |walk| walk.assume_failed(goal, module)).is_none()
    }

    /// A bound `subject` that would unify with `pattern` has its constructor.
    fn assume_unifiable(&mut self, subject: &Term, pattern: &Term, why: Why) -> Flow {
        let types = self.state.types;
        let is_bound = !types.node(self.state.type_of(subject)).kinds.intersects(Kinds::VARIABLE);
        let shape = match &pattern.kind {
            TermKind::Const(constant) if is_bound && !pattern.is_hole() => types.constant(*constant),
            TermKind::Compound(name, args) if is_bound => types.compound(*name, any_tuple(args.len())),
            _ => {
                self.forget_unbound_arguments(subject);
                return Flow::Continues;
            }
        };
        let own = self.state.why_of(std::slice::from_ref(subject));
        self.last_failure = self.state.trace.both(why, own);
        if self.state.narrow(subject, shape, self.last_failure).is_ok() {
            Flow::Continues
        } else {
            Flow::Stops
        }
    }

    fn assume_not_unifiable(&mut self, left: &Term, right: &Term, why: Why) -> Flow {
        self.assume_different(left, right, why).and_then(|| self.assume_different(right, left, why))
    }

    /// `subject` did not unify with `pattern`, a constant or a constructor over new variables.
    fn assume_different(&mut self, subject: &Term, pattern: &Term, why: Why) -> Flow {
        let (types, found) = (self.state.types, self.state.type_of(subject));
        let mut seen = FxHashSet::default();
        let is_new = |arg: &Term| {
            arg.as_var().is_some_and(|var| {
                matches!(self.state.slot(var).value, Value::Unbound(_)) && seen.insert(var)
            })
        };
        let is_shallow = subject.as_var().is_some() && self.state.resolve(subject).as_var().is_some();
        let kept = match (&pattern.kind, pattern.functor()) {
            (TermKind::Const(constant), _) if !pattern.is_hole() => types.without_constant(found, *constant),
            (TermKind::Compound(_, args), Some(functor)) if is_shallow && args.iter().all(is_new) => {
                types.without_functor(found, functor)
            }
            _ => found,
        };
        if kept == found {
            self.forget_unbound_arguments(subject);
            return Flow::Continues;
        }
        let own = self.state.why_of(std::slice::from_ref(subject));
        self.last_failure = self.state.trace.both(why, own);
        let holds =
            kept != TypeId::NONE && self.state.narrow(subject, types.closed(kept), self.last_failure).is_ok();
        if holds { Flow::Continues } else { Flow::Stops }
    }

    /// The failed condition may have been a test for an unbound argument, so the arguments in it are no
    /// longer taken to be certainly unbound.
    fn forget_unbound_arguments(&mut self, condition: &Term) {
        for inner in condition.subterms() {
            if matches!(self.state.origin(inner), Some(Origin::Argument(_))) && inner.as_var().is_some() {
                self.state.forget_unbound(inner, Why::NONE);
            }
        }
    }

    /// What `is/2` and the comparisons tell beyond their spec lines.
    pub(super) fn arithmetic(&mut self, goal: &Call) -> Flow {
        let [left, right] = &*goal.args else { return Flow::Continues };
        if goal.callee == Callee::Primitive(Primitive::Evaluate) {
            if self.is_step_from(left, right) && self.role < GoalRole::Negated {
                let why = self.state.note(Why::NONE, goal.span);
                self.observe(goal.span, Event::Reassigns(why));
            }
            let kinds = self.value_kinds(right, &mut { EXPRESSION_FUEL });
            let operands = self.state.why_of(std::slice::from_ref(right));
            let operands = if kinds == Kinds::NUMBER { operands.open_questions_only() } else { operands };
            let why = self.state.trace.with_source(operands, Source::Builtin(goal.functor));
            let result = self.state.narrow(left, self.state.types.of_kinds(kinds), why);
            return result.map_or_else(|clash| self.fail(goal, Failure::Clash(clash)), |()| Flow::Continues);
        }
        let Callee::Primitive(Primitive::Compare(accepted)) = goal.callee else { return Flow::Continues };
        for (subject, other, accepted) in [(left, right, accepted), (right, left, accepted.mirrored())] {
            let exact = self.state.resolve(other).as_int().map(|bound| (bound, bound));
            let range = exact.or_else(|| integer_range(self.value_kinds(other, &mut { EXPRESSION_FUEL })));
            let Some((low, high)) = range.filter(|_| subject.as_var().is_some()) else { continue };
            let why = self.state.why_of(std::slice::from_ref(other));
            if self.assume(subject, Test::Compare { accepted, low, high }, Outcome::Passes, why)
                == Flow::Stops
            {
                return self.fail(goal, Failure::Test);
            }
        }
        Flow::Continues
    }

    /// Whether `expression` is `variable` plus or minus an integer other than 0.
    fn is_step_from(&self, variable: &Term, expression: &Term) -> bool {
        let is_step =
            |from: &Term, step: &Term| from.same_as(variable) && step.as_int().is_some_and(|step| step != 0);
        variable.as_var().is_some()
            && match expression.parts() {
                Some(("+", [left, right])) => is_step(left, right) || is_step(right, left),
                Some(("-", [left, right])) => is_step(left, right),
                _ => false,
            }
    }

    pub(super) fn value_kinds(&self, expression: &Term, fuel: &mut usize) -> Kinds {
        let (term, dialect) = (self.state.resolve(expression), self.cx.program.dialect);
        let Some(function) = term.functor() else {
            return arithmetic::value_kinds(self.state.types, self.state.type_of(term), dialect);
        };
        if *fuel == 0 {
            return Kinds::NUMBER;
        }
        *fuel -= 1;
        let operands: smallvec::SmallVec<[Kinds; 2]> =
            term.args().iter().map(|arg| with_stack(|| self.value_kinds(arg, fuel))).collect();
        let floor = |whole: &Term| {
            self.state.resolve(whole).as_var().and_then(|var| self.state.slot(var).floor).map_or(1, i64::from)
        };
        match term.parts() {
            Some(("-", [whole, step]))
                if operands[0] == Kinds::POSITIVE
                    && step.as_int().is_some_and(|step| step <= floor(whole)) =>
            {
                Kinds::NAT
            }
            _ => arithmetic::result(function, &operands, dialect),
        }
    }
}
