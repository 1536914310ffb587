//! Calls to predicates, and the check of the clause's head when it succeeds.

use std::sync::Arc;

use super::call_check::CallCheck;
use super::state::{Origin, Value};
use super::{Call, Clash, Event, Failure, Flow, Record, TypeOwner, Unfollowed, Walk};
use crate::analysis::context::{Description, Escape, Input, Port, Question, Reply, VariantId};
use crate::analysis::trace::{Source, Why};
use crate::program::{Callee, MetaArg, PredId, Primitive, Target, Traits};
use crate::spec::{Behaviour, Builtin, Provided, Subject};
use crate::syntax::{Constant, Functor, Term, TermKind, with_stack};
use crate::types::{Fit, Kinds, Tuple, TypeId};

/// ISO's `call/N` goes up to `call/8`, so it adds fewer arguments than this to a closure.
const MAX_EXTRA_ARGUMENTS: usize = 8;
/// A probe looks at this many arguments of a term, and does not descend within a term of more subterms than
/// `MAX_PROBED_SIZE`. Past either limit a note points at a larger term.
const MAX_PROBED_ARGUMENTS: usize = 64;
const MAX_PROBED_SIZE: usize = 200;

fn has_empty_brackets(term: &Term) -> bool {
    matches!(&term.kind, TermKind::Compound(_, args) if args.is_empty())
}

/// In arithmetic, `pi()` is `pi`.
fn without_empty_brackets(term: &Term) -> Term {
    let TermKind::Compound(name, args) = &term.kind else { return term.clone() };
    Term::apply(*name, with_stack(|| args.iter().map(without_empty_brackets).collect()), term.span)
}

impl Walk<'_, '_> {
    pub(super) fn call(&mut self, goal: &Call) -> Flow {
        let before = self.state.follows_constraints.then(|| self.before(goal)).flatten();
        if self.dispatch(goal) == Flow::Stops {
            return Flow::Stops;
        }
        match before {
            Some(before) => self.after(goal, &before),
            None => self.state.may_fix(&goal.args),
        }
        self.revisit_relations();
        Flow::Continues
    }

    fn dispatch(&mut self, goal: &Call) -> Flow {
        self.successes.reads(Input::Name(goal.functor.name));
        if !goal.span.is_empty() {
            self.state.goal = goal.span;
            self.goal_counts.met += 1;
        }
        if self.has_suspects && self.state.is_suspect(&goal.args) {
            self.state.suspect(&goal.args);
        }
        let is_own = !goal.span.is_empty() && goal.callee.is_own();
        if !is_own {
            self.look_for_misuse(goal);
        }
        if !is_own && let Some(flow) = self.primitive(goal).or_else(|| self.meta_primitive(goal)) {
            return flow;
        }
        let description = match goal.span.is_empty().then(|| self.cx.spec.provided(goal.functor, None)) {
            Some(Provided::Specified(builtin)) => Description::Builtin(builtin),
            _ => self.cx.description(goal.functor, goal.callee),
        };
        match description {
            Description::Subject(subject) => self.call_subject(goal, subject),
            Description::Builtin(builtin) => self.call_builtin(goal, &builtin),
            Description::Unspecified => self.call_unknown(goal, None),
            Description::Hidden => self.call_unknown(goal, Some(Escape::Mentioned)),
        }
    }

    /// A callee with no spec may bind any argument, and call any predicate that an argument names.
    /// `otherwise` says which predicates an argument of unknown type may name.
    pub(super) fn call_unknown(&mut self, goal: &Call, otherwise: Option<Escape>) -> Flow {
        self.goal_counts.unspecified += 1;
        self.let_escape(&goal.args, otherwise);
        goal.args.iter().for_each(|arg| self.state.forget_unbound(arg, self.call_cause));
        Flow::Continues
    }

    /// Records that the predicates which `args` name may be called in ways that the walk does not see.
    pub(super) fn let_escape(&mut self, args: &[Term], otherwise: Option<Escape>) {
        let types = self.state.types;
        for term in args.iter().flat_map(Term::subterms) {
            if let Some(functor) = term.functor() {
                self.successes.escape(Escape::Named(functor.name), self.state.goal);
                if self.may_name_specified_call(functor) {
                    self.observe(term.span, Event::Unfollowed(Unfollowed::Goal));
                }
            }
            let inside = term.as_var().map(|_| types.reachable(self.state.type_of(term), |_| true));
            for node in inside.into_iter().flatten().map(|id| types.node(id)) {
                let atoms = node.constants.iter().filter_map(|constant| match constant {
                    Constant::Atom(name) => Some(*name),
                    _ => None,
                });
                let names = atoms.chain(node.rules.iter().map(|rule| rule.functor.name)).map(Escape::Named);
                let unknown = otherwise.filter(|_| node.kinds.intersects(Kinds::ATOM | Kinds::COMPOUND));
                names.chain(unknown).for_each(|escape| self.successes.escape(escape, self.state.goal));
            }
        }
    }

    /// Whether a closure of this form could call a predicate whose call type is given, which then goes unchecked.
    fn may_name_specified_call(&self, closure: Functor) -> bool {
        let is_specified =
            |arity| match self.cx.program.resolve(self.clause.module, Functor { arity, ..closure }) {
                Some(Target::Defined(id)) => {
                    let mut calls =
                        self.cx.lines(Subject::Defined(id)).iter().filter_map(|line| line.call.as_ref());
                    calls.any(|call| call.iter().any(|id| *id != TypeId::ANY))
                }
                _ => false,
            };
        !self.cx.contracts.is_empty()
            && (closure.arity..closure.arity + MAX_EXTRA_ARGUMENTS).any(is_specified)
    }

    pub(super) fn call_subject(&mut self, goal: &Call, subject: Subject) -> Flow {
        let declared = match subject {
            Subject::Defined(id) => self.cx.program[id].meta_args.as_deref(),
            Subject::Undefined(_) => None,
        };
        self.forget_unbound_if_shared(goal, subject);
        let checked = self.check_call(
            goal.span,
            &goal.args,
            self.cx.lines(subject),
            TypeOwner::User(subject, Port::Call),
        );
        self.may_run_arguments(goal, declared);
        let (call, success) = (Question::call(subject), Question::success(subject));
        let is_call_given = self.cx.is_given(call);
        if self.successes.asks() && !is_call_given {
            self.observe(goal.span, Event::Unchecked(call));
        }
        let reply = match subject {
            Subject::Defined(id) if !is_call_given || checked.success.is_none() => {
                self.infer_call(goal, id, &checked, declared)
            }
            Subject::Undefined(functor) if self.cx.lines(subject).is_empty() => {
                self.observe(goal.span, Event::Undefined(functor));
                let _ = self.call_unknown(goal, Some(Escape::Mentioned));
                self.successes.reads(Input::UnseenPredicates);
                if !self.successes.asks()
                    && !self.cx.may_hide_predicates(self.clause.module)
                    && !goal.span.is_empty()
                {
                    self.has_suspects = true;
                    self.state.suspect(&goal.args);
                }
                Reply::anything(functor.arity)
            }
            _ => Reply::anything(goal.functor.arity),
        };
        self.callee_effects = reply.effects;
        let (result, variant, why) = match &checked.success {
            Some(given) => (Some(given.clone()), None, self.why_of_inputs(goal, &checked)),
            None if self.successes.asks() => {
                self.observe(goal.span, Event::Needed(success));
                (reply.success, None, self.state.trace.with_open_question(self.call_cause, success))
            }
            None => {
                let args = self.state.why_of(&goal.args);
                (reply.success, reply.variant, self.state.trace.both(self.call_cause, args))
            }
        };
        match (result, variant) {
            (Some(result), None) if result.contains(&TypeId::NONE) => self.fail(goal, Failure::Deliberate),
            (Some(result), _) => {
                self.succeed_with(goal, &result, checked.fit >= Fit::Unknown, why, |argument| {
                    Source::Success { subject, argument, variant }
                })
            }
            (None, Some(variant)) => self.fail(goal, Failure::Callee(variant, why)),
            (None, None) => self.fail(goal, Failure::Deliberate),
        }
    }

    /// Where a spec says `var`, the clauses may rely on nothing else in the call binding that variable.
    fn forget_unbound_if_shared(&mut self, goal: &Call, subject: Subject) {
        let calls = self.cx.lines(subject).iter().filter_map(|line| line.call.as_ref());
        for (arg, _) in
            calls.flat_map(|call| goal.args.iter().zip(call)).filter(|(_, id)| **id == TypeId::UNBOUND)
        {
            if self.state.occurrences_in(&goal.args).of(self.state.resolve(arg)).is_none_or(|count| count > 1)
            {
                self.state.forget_unbound(arg, Why::NONE);
            }
        }
    }

    fn infer_call(
        &mut self,
        goal: &Call,
        id: PredId,
        checked: &CallCheck,
        declared: Option<&[MetaArg]>,
    ) -> Reply {
        let predicate = &self.cx.program[id];
        let is_prompt = !predicate.traits.contains(Traits::DELAYED);
        let mut occurrences = None;
        let mut call = checked.call.clone();
        for (position, (found, arg)) in call.iter_mut().zip(&*goal.args).enumerate() {
            let mut is_alone = || {
                let occurrences = occurrences.get_or_insert_with(|| self.state.occurrences_in(&goal.args));
                occurrences.of(self.state.resolve(arg)) == Some(1)
            };
            // The system puts a module in front of a meta-argument.
            let is_data = declared.is_none_or(|declared| declared[position] == MetaArg::Data);
            if !is_data || *found == TypeId::UNBOUND && !(is_prompt && is_alone()) {
                *found = TypeId::ANY;
            }
        }
        let mut reply = self.successes.success(id, call.clone());
        if let Some(variant) = reply.variant {
            self.callees.push(variant);
            self.probe(&goal.args, Some(variant));
            self.observe_open_arguments(goal, variant);
            for (argument, term) in
                goal.args.iter().enumerate().filter(|(position, _)| call[*position] == TypeId::UNBOUND)
            {
                let (origin, why) = (
                    self.state.origin(term).unwrap_or(Origin::Local),
                    self.state.why_of(std::slice::from_ref(term)),
                );
                if self.role != super::GoalRole::Caught {
                    self.observe(
                        goal.span,
                        Event::PassesUnbound { variant, argument, term: term.clone(), origin, why },
                    );
                }
            }
        }
        if let Some(effects) = reply.effects.as_ref().filter(|effects| !effects.changed.is_empty()) {
            let changed =
                goal.args.iter().enumerate().filter(|(position, _)| effects.changed.contains(*position));
            changed.flat_map(|(_, arg)| arg.subterms()).for_each(|term| self.distrust(goal, term));
        }
        for (id, usage) in reply.success.iter_mut().flatten().zip(declared.unwrap_or_default()) {
            if *usage != MetaArg::Data {
                *id = TypeId::ANY;
            }
        }
        let has_other_answers = predicate.traits.intersects(Traits::DYNAMIC | Traits::OPEN | Traits::DELAYED);
        if has_other_answers { Reply::anything(goal.functor.arity) } else { reply }
    }

    fn call_builtin(&mut self, goal: &Call, builtin: &Arc<Builtin>) -> Flow {
        let is_arithmetic =
            matches!(goal.callee, Callee::Primitive(Primitive::Evaluate | Primitive::Compare(_)));
        if is_arithmetic && self.cx.program.has_own_arithmetic {
            return self.call_unknown(goal, Some(Escape::Mentioned));
        }
        if is_arithmetic && goal.args.iter().flat_map(Term::subterms).any(has_empty_brackets) {
            let args = goal.args.iter().map(without_empty_brackets).collect();
            return self.call_builtin(&Call { args, ..*goal }, builtin);
        }
        let is_lenient = builtin.behaviour.contains(Behaviour::LENIENT);
        let owner = if is_lenient {
            TypeOwner::LenientBuiltin(goal.functor)
        } else {
            TypeOwner::Builtin(goal.functor)
        };
        let checked = self.check_call(goal.span, &goal.args, &builtin.lines, owner);
        match self.follow_meta_call(goal, &builtin.meta_calls) {
            Some(Flow::Stops) => return Flow::Stops,
            Some(Flow::Continues) if builtin.lines.is_empty() => return Flow::Continues,
            Some(Flow::Continues) => {}
            None if builtin.lines.is_empty()
                && builtin.meta_args.is_none()
                && builtin.behaviour.is_empty() =>
            {
                return self.call_unknown(goal, None);
            }
            None => self.may_run_arguments(goal, builtin.meta_args.as_deref()),
        }
        if self.side_effects(goal) == Flow::Stops {
            return Flow::Stops;
        }
        if builtin.behaviour.contains(Behaviour::NEVER_SUCCEEDS) {
            return self.fail(goal, Failure::Deliberate);
        }
        let why = self.why_of_inputs(goal, &checked);
        let source = Source::Builtin(goal.functor);
        if builtin.behaviour.contains(Behaviour::MAKES_DOMAIN_VARIABLES) {
            let told = self.state.trace.with_source(why, source);
            self.make_domain_variables(&goal.args, told);
        }
        let mut success = checked.success.unwrap_or_else(|| crate::analysis::any_tuple(goal.functor.arity));
        self.pick_field(goal, &mut success);
        let is_at_fault = checked.fit >= Fit::Partly;
        let before = self.observations.len();
        let flow = self.succeed_with(goal, &success, is_at_fault, why, |_| source);
        if flow == Flow::Stops || is_at_fault {
            return flow;
        }
        self.remember_relation(goal, builtin);
        if !is_arithmetic && !builtin.behaviour.contains(Behaviour::MAKES_DOMAIN_VARIABLES) {
            return flow;
        }
        self.observations.truncate(before);
        let flow = if is_arithmetic { self.arithmetic(goal) } else { self.constraint_on_integers(goal) };
        flow.and_then(|| self.succeed(goal))
    }

    fn make_domain_variables(&mut self, args: &[Term], why: Why) {
        let anyfd = self.state.types.of_kinds(Kinds::ANYFD);
        let whole = args.iter().fold(why, |why, arg| self.state.note(why, arg.span));
        for var in self.state.variables_in(args).unwrap_or_default() {
            if matches!(self.state.slot(var).value, Value::Unbound(_)) {
                self.state.set(var, Value::Typed(anyfd), whole);
            }
        }
    }

    fn why_of_inputs(&mut self, goal: &Call, checked: &CallCheck) -> Why {
        checked.inputs.iter().fold(self.call_cause, |why, position| {
            let own = self.state.why_of(std::slice::from_ref(&goal.args[*position]));
            self.state.trace.both(why, own)
        })
    }

    /// After a call that `is_at_fault`, the walk goes on as if it had been right: the cause is reported already.
    fn succeed_with(
        &mut self,
        goal: &Call,
        success: &[TypeId],
        is_at_fault: bool,
        why: Why,
        source: impl Fn(usize) -> Source,
    ) -> Flow {
        for (argument, (term, id)) in goal.args.iter().zip(success).enumerate() {
            let told = self.state.trace.with_source(why, source(argument));
            let narrowed: Result<(), Clash> = self.state.narrow(term, *id, told);
            if let (Err(clash), false) = (narrowed, is_at_fault) {
                return self.fail(goal, Failure::Clash(clash));
            }
        }
        self.succeed(goal)
    }

    /// Returns the types of the head's arguments, after checking them against the spec's success types
    /// for calls of type `promised`.
    pub(super) fn leave(&mut self, promised: &Tuple) -> Tuple {
        let (head, types) = (&self.clause.head, self.state.types);
        self.state.goal = head.span;
        let mut found = self.state.types_of(head.args());
        let lines = self.clause.predicate.map_or(&[][..], |id| self.cx.lines(Subject::Defined(id)));
        let lines = || lines.iter().filter(|line| line.call.as_ref().is_none_or(|call| call == promised));
        if lines()
            .filter_map(|line| line.success.as_ref())
            .any(|success| !types.includes_all(success, &found))
        {
            self.revisit_own_relations();
            found = self.state.types_of(head.args());
        }
        self.close_arguments();
        self.probe(head.args(), None);
        let Some(subject) = self.clause.predicate.map(Subject::Defined) else { return found };
        if self.successes.asks() && !self.cx.is_given(Question::success(subject)) {
            self.observe(head.span, Event::Unchecked(Question::success(subject)));
        }
        self.role = super::GoalRole::Required;
        let is_aggregated = self
            .clause
            .predicate
            .is_some_and(|id| self.cx.program[id].traits.contains(Traits::TABLED | Traits::OPEN));
        for line in lines() {
            let Some(success) = &line.success else { continue };
            if is_aggregated {
                self.observe(head.span, Event::Unfollowed(Unfollowed::Aggregation));
            }
            // What held at the call still holds.
            let expected = success
                .iter()
                .zip(promised)
                .map(|(id, call)| if types.includes(*id, *call) { TypeId::ANY } else { *id });
            let misfits = self.state.misfits_of(head.args(), &found, expected);
            self.report(
                head.span,
                head.args(),
                TypeOwner::User(subject, Port::Success),
                Fit::Never,
                misfits,
                line,
            );
        }
        found
    }

    /// Notes the smallest subterms of an argument whose types hold the value that is looked for.
    fn probe(&mut self, args: &[Term], callee: Option<VariantId>) {
        let Record::Carriers(probe) = &self.record else { return };
        let types = self.state.types;
        let holds = |term: &&Term| {
            let inside = types.reachable(types.closed(self.state.type_of(term)), |_| true);
            let is_any = probe.value.as_var().is_some()
                && types.contains(types.of_kinds(Kinds::UNBOUND), &probe.value);
            inside.into_iter().any(|id| types.contains(id, &probe.value) && (id != TypeId::ANY || is_any))
        };
        let mut carrier = args.get(probe.argument).filter(|_| probe.callee == callee).filter(holds);
        while let Some(inner) = carrier.and_then(|outer| {
            outer.args().iter().take(MAX_PROBED_ARGUMENTS).filter(|arg| !arg.span.is_empty()).find(holds)
        }) {
            carrier = Some(inner);
            if inner.subterms().nth(MAX_PROBED_SIZE).is_some() {
                break;
            }
        }
        if let Some(carrier) = carrier.cloned() {
            let why = self.state.why_of(std::slice::from_ref(&carrier));
            self.observe(
                if carrier.span.is_empty() { self.state.goal } else { carrier.span },
                Event::Carries(why),
            );
        }
    }
}
