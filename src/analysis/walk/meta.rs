//! Following goals that are passed as arguments.

use std::borrow::Cow;

use super::{Call, Event, Failure, Flow, GoalRole, TypeOwner, Unfollowed, Walk};
use crate::analysis::context::Escape;
use crate::analysis::trace::Why;
use crate::program::{Callee, Control, MetaArg, ModuleId, translate_grammar_body};
use crate::spec::{Line, MetaCall, Provided};
use crate::syntax::{Constant, Functor, Span, Symbol, Term, TermKind, with_stack};
use crate::types::{Detail, Kinds, Node, Tuple, TypeId};

/// How many goals deep a chain of goals that are only known by their types is followed.
const MAX_INDIRECTION: usize = 12;
/// A variable that may be more different goals than this is an unknown goal.
const MAX_ALTERNATIVES: usize = 24;

impl Walk<'_, '_> {
    /// Calls `written` with `extra` arguments added.
    pub(super) fn closure(&mut self, written: &Term, extra: &[Term], module: ModuleId) -> Flow {
        if written.as_var().is_none() {
            return self.known_closure(written, extra, written.span, module);
        }
        let outer = self.call_cause;
        let mut call_cause = outer;
        let term = self.state.resolve_noting(written, &mut call_cause);
        self.call_cause = call_cause;
        self.indirection += 1;
        let flow = with_stack(|| match term.as_var() {
            _ if self.indirection > MAX_INDIRECTION => self.unknown_closure(written, extra),
            Some(_) => self.closure_by_type(written, extra, module),
            None => self.known_closure(&term, extra, term.span, module),
        });
        self.indirection -= 1;
        self.call_cause = outer;
        flow
    }

    fn known_closure(&mut self, term: &Term, extra: &[Term], span: Span, module: ModuleId) -> Flow {
        let Some(functor) = term.functor().filter(|functor| functor.name != Term::HOLE) else {
            if matches!(term.kind, TermKind::Opaque(..)) {
                return self.unknown_closure(term, extra);
            }
            extra.iter().chain(term.args()).for_each(|arg| self.state.forget_unbound(arg, Why::NONE));
            return Flow::Continues;
        };
        let args: Cow<[Term]> =
            if extra.is_empty() { term.args().into() } else { [term.args(), extra].concat().into() };
        let functor = Functor { arity: args.len(), ..functor };
        if !args.is_empty() && Control::of(functor).is_some() {
            return self.meta_goal(&Term::apply(functor.name, args.into_owned(), span), module);
        }
        let callee = self.cx.program.callee(module, functor, span);
        match (functor.name.as_str(), term.args()) {
            (":", [name, inner]) => return self.qualified(name, inner, extra, span, module),
            ("^", [_, inner]) if extra.is_empty() && !callee.is_own() => {
                return self.meta_goal(inner, module);
            }
            (">>", [parameters, body]) if !callee.is_own() && self.exists(functor, callee, span) => {
                return self.lambda(parameters, body, extra, module);
            }
            _ => {}
        }
        let outer = self.call_cause;
        if !extra.is_empty() {
            self.call_cause = self.state.note(outer, span);
        }
        let flow = self.call(&Call { functor, callee, args, span, module });
        self.call_cause = outer;
        flow
    }

    fn qualified(&mut self, name: &Term, inner: &Term, extra: &[Term], span: Span, module: ModuleId) -> Flow {
        let name = self.state.resolve(name).as_atom();
        let inner_term = self.state.resolve(inner).clone();
        let functor =
            inner_term.functor().map(|functor| Functor { arity: functor.arity + extra.len(), ..functor });
        match (name.and_then(|name| self.cx.program.module_named(name)), functor) {
            // Other files may add to a module, so a name that it lacks is no fault.
            (Some(own), Some(functor))
                if own != module && self.cx.program.resolve(own, functor).is_none() && functor.arity != 2 =>
            {
                self.foreign_call(&inner_term, extra, span)
            }
            (Some(own), _) if extra.is_empty() => with_stack(|| self.meta_goal(inner, own)),
            (Some(own), _) => with_stack(|| self.closure(inner, extra, own)),
            (None, Some(_)) => self.foreign_call(&inner_term, extra, span),
            (None, None) => self.unknown_closure(inner, extra),
        }
    }

    /// A goal for a module that is not loaded. It may call the program's predicates that it names.
    fn foreign_call(&mut self, term: &Term, extra: &[Term], span: Span) -> Flow {
        let whole = [std::slice::from_ref(term), extra].concat();
        self.call_unknown(
            &Call {
                functor: Functor::new(":", 2),
                callee: Callee::Global,
                args: whole.into(),
                span,
                module: self.clause.module,
            },
            None,
        )
    }

    fn closure_by_type(&mut self, written: &Term, extra: &[Term], module: ModuleId) -> Flow {
        let types = self.state.types;
        let node = types.node(self.state.type_of(written));
        let is_unknown = node.kinds.intersects(Kinds::ATOM | Kinds::COMPOUND)
            || node.constants.len() + node.rules.len() > MAX_ALTERNATIVES;
        if is_unknown {
            return self.unknown_closure(written, extra);
        }
        let atoms = node.constants.iter().filter(|constant| matches!(constant, Constant::Atom(_)));
        let mut goals: Vec<Term> = atoms.map(|atom| Term::constant(*atom, written.span)).collect();
        let why = self.state.why_of(std::slice::from_ref(written));
        for rule in &node.rules {
            let args: Vec<Term> =
                rule.args.iter().map(|id| self.state.fresh_of(*id, why, written.span)).collect();
            goals.push(Term::compound(rule.functor.name, args, written.span));
        }
        if goals.is_empty() {
            let callable = types.intern(Node::of_kinds(Kinds::ATOM | Kinds::COMPOUND));
            self.require(written.span, Functor::new("call", extra.len() + 1), written, callable);
            extra.iter().chain([written]).for_each(|arg| self.state.forget_unbound(arg, why));
            return Flow::Continues;
        }
        // A recursive type describes goals of any size, so following a goal by its type counts for more.
        self.indirection += MAX_INDIRECTION / 3;
        self.call_cause = self.state.trace.both(self.call_cause, why);
        let mut join = self.begin_alternatives();
        for goal in goals {
            self.alternative(&mut join, |walk| {
                walk.in_role(GoalRole::Negated, |walk| walk.known_closure(&goal, extra, written.span, module))
            });
        }
        self.indirection -= MAX_INDIRECTION / 3;
        self.end_alternatives(join)
    }

    pub(super) fn unknown_closure(&mut self, written: &Term, extra: &[Term]) -> Flow {
        // A declared meta-predicate's goals were followed where they were passed to it.
        let is_declared = self.clause.predicate.is_some_and(|id| self.cx.program[id].meta_args.is_some());
        let escape = if is_declared { Escape::Mentioned } else { Escape::Nameable(self.clause.module) };
        let is_inside_goal = written.span.is_empty() || self.state.goal.contains(written.span);
        self.successes.escape(escape, if is_inside_goal { self.state.goal } else { written.span });
        self.observe(written.span, Event::Unfollowed(Unfollowed::Goal));
        self.state.may_fix(&[extra, std::slice::from_ref(written)].concat());
        self.goal_counts.met += 1;
        self.goal_counts.unspecified += 1;
        extra.iter().chain([written]).for_each(|arg| self.state.forget_unbound(arg, self.call_cause));
        Flow::Continues
    }

    fn require(&mut self, site: Span, builtin: Functor, term: &Term, expected: TypeId) {
        let line = Line { call: Some(Tuple::from_slice(&[expected])), ..Line::default() };
        self.check_call(site, std::slice::from_ref(term), &[line], TypeOwner::LenientBuiltin(builtin));
    }

    /// `None` if the goal is not one of the meta-calls that are followed here rather than by a `meta_call` line.
    pub(super) fn meta_primitive(&mut self, goal: &Call) -> Option<Flow> {
        let module = goal.module;
        Some(match (goal.functor.name.as_str(), &*goal.args) {
            ("$" | ">>" | "maplist" | "foldl", _) if !self.exists(goal.functor, goal.callee, goal.span) => {
                return None;
            }
            ("call" | "$", [inner]) => self.meta_goal(inner, module),
            ("call", [closure, extra @ ..]) => self.closure(closure, extra, module),
            (">>", [parameters, body, extra @ ..]) => self.lambda(parameters, body, extra, module),
            ("findall", [template, inner, list]) => self.findall(goal, template, inner, list),
            ("maplist", [closure, lists @ ..]) if !lists.is_empty() => {
                self.iterate(goal, closure, lists, None)
            }
            ("foldl", [closure, lists @ .., first, last]) if !lists.is_empty() => {
                self.iterate(goal, closure, lists, Some((first, last)))
            }
            ("phrase", [body, list]) => {
                self.phrase(goal, body, list, &Term::constant(Constant::Nil, goal.span.collapsed()))
            }
            ("phrase", [body, list, rest]) => self.phrase(goal, body, list, rest),
            ("$may_bind", [term]) => {
                self.state.forget_unbound(term, self.call_cause);
                Flow::Continues
            }
            ("$may_run", [inner]) => {
                self.may_run(inner, MetaArg::Closure(0), module);
                Flow::Continues
            }
            ("$may_raise", [inner]) => self.in_role(GoalRole::Caught, |walk| walk.meta_goal(inner, module)),
            ("$must_be_list", [list]) => {
                self.narrow_or_fail(goal, list, self.state.types.list(TypeId::ANY), self.call_cause)
            }
            ("$element", [element, list]) => {
                let why = self.state.why_of(std::slice::from_ref(list));
                let (id, _) = self.state.types.list_parts(self.state.types.closed(self.state.type_of(list)));
                if id == TypeId::NONE { Flow::Stops } else { self.narrow_or_fail(goal, element, id, why) }
            }
            _ => return None,
        })
    }

    /// Whether the dialect or an import has this meta-call. One that telltale wrote itself has no span.
    fn exists(&self, functor: Functor, callee: Callee, span: Span) -> bool {
        span.is_empty()
            || callee != Callee::Global
            || !matches!(self.cx.spec.provided(functor, None), Provided::Missing)
    }

    fn narrow_or_fail(&mut self, goal: &Call, term: &Term, id: TypeId, why: Why) -> Flow {
        match self.state.narrow(term, id, why) {
            Ok(()) => self.succeed(goal),
            Err(clash) => self.fail(goal, Failure::Clash(clash)),
        }
    }

    fn findall(&mut self, goal: &Call, template: &Term, inner: &Term, list: &Term) -> Flow {
        let found = self.isolated(std::slice::from_ref(template), |walk| {
            walk.in_role(GoalRole::Tentative, |walk| walk.meta_goal(inner, goal.module))
        });
        let (element, why) = found.map_or((TypeId::NONE, self.last_failure), |(found, why)| (found[0], why));
        self.narrow_or_fail(goal, list, self.state.types.list(element), why)
    }

    /// `maplist` and, with an accumulator's first and last values, `foldl`.
    fn iterate(
        &mut self,
        goal: &Call,
        closure: &Term,
        lists: &[Term],
        accumulator: Option<(&Term, &Term)>,
    ) -> Flow {
        let types = self.state.types;
        // From the second element on, the closure's variables may be bound.
        self.forget_unbound_in_closure(closure);
        let occurrences = self.state.occurrences_in(&goal.args);
        let mut arguments = Vec::new();
        for list in lists {
            let is_new =
                self.state.origin(list).is_some() && occurrences.of(self.state.resolve(list)) == Some(1);
            let element = if is_new {
                TypeId::UNBOUND
            } else {
                types.list_parts(types.closed(self.state.type_of(list))).0
            };
            arguments.push((element, self.state.why_of(std::slice::from_ref(list)), list.span));
        }
        let instantiations: Vec<_> = lists.iter().map(|list| self.state.instantiation_of(list)).collect();
        let has_elements = arguments.iter().all(|(element, ..)| *element != TypeId::NONE);
        let mut carried = accumulator.map(|(first, _)| {
            (
                types.closed(self.state.type_of(first)),
                self.state.why_of(std::slice::from_ref(first)),
                first.span,
            )
        });
        // A lambda that mentions a list or the first value sees what the calls before it bound there.
        for term in lists.iter().chain(accumulator.map(|(first, _)| first)) {
            self.state.forget_unbound(term, Why::NONE);
        }
        let (observations, callees) = (self.observations.len(), self.callees.len());
        let mut results = None;
        for round in (0..).take_while(|_| has_elements) {
            // Only the last round, which knows all that the accumulator can be, is reported.
            self.observations.truncate(observations);
            self.callees.truncate(callees);
            let next = carried.map(|(_, why, span)| (TypeId::UNBOUND, why.open_questions_only(), span));
            let all = arguments.iter().copied().chain(carried).chain(next);
            let extra: Vec<Term> = all.map(|(id, why, span)| self.state.fresh_of(id, why, span)).collect();
            for (var, instantiation) in extra.iter().filter_map(Term::as_var).zip(&instantiations) {
                self.state.set_instantiation(var, *instantiation);
            }
            // The last element's result goes to a variable of the caller's, which may be bound.
            if accumulator.is_some_and(|(_, last)| self.state.origin(last).is_none()) {
                self.state.forget_unbound(&extra[extra.len() - 1], Why::NONE);
            }
            results = self.isolated(&extra, |walk| walk.closure(closure, &extra, goal.module));
            let Some(((before, known, _), (found, why))) = carried.as_mut().zip(results.as_ref()) else {
                break;
            };
            let after = types.widen(*before, found[found.len() - 1], round, Detail::Fine);
            *known = self.state.trace.both(*known, *why);
            if std::mem::replace(before, after) == after {
                break;
            }
        }
        let why = results.as_ref().map_or(self.last_failure, |(_, why)| *why);
        let elements = (0..lists.len())
            .map(|position| results.as_ref().map_or(TypeId::NONE, |(found, _)| found[position]));
        let learnt = lists.iter().zip(elements).map(|(list, element)| (list, types.list(element), why));
        let ends = accumulator
            .zip(carried)
            .map(|((first, last), (id, why, _))| [(first, TypeId::ANY, why), (last, id, why)]);
        for (term, id, why) in learnt.chain(ends.into_iter().flatten()).collect::<Vec<_>>() {
            if let Err(clash) = self.state.narrow(term, id, why) {
                let is_told_already = has_elements && results.is_none();
                return self
                    .fail(goal, if is_told_already { Failure::Deliberate } else { Failure::Clash(clash) });
            }
        }
        self.succeed(goal)
    }

    fn phrase(&mut self, goal: &Call, body: &Term, list: &Term, rest: &Term) -> Flow {
        let types = self.state.types;
        let cell = types.node(types.cons(TypeId::ANY, TypeId::ANY));
        let any_list = types.intern(Node { kinds: Kinds::VARIABLE | Kinds::NIL, ..cell.clone() });
        let line = Line {
            call: Some(Tuple::from_slice(&[TypeId::ANY, any_list, any_list][..goal.args.len()])),
            ..Line::default()
        };
        let checked = self.check_call(goal.span, &goal.args, &[line], TypeOwner::Builtin(goal.functor));
        let replacement = (checked.fit == crate::types::Fit::Never)
            .then(|| self.state.fresh_of(TypeId::ANY, Why::NONE, list.span));
        let lists = [replacement.unwrap_or_else(|| list.clone()), rest.clone()];
        let known = self.state.resolve(body).clone();
        if known.as_var().is_some() {
            return self.grammar_body_by_type(body, &lists, goal.module);
        }
        let [list, rest] = lists;
        match translate_grammar_body(&known, list, rest, &mut || self.state.fresh()) {
            Ok(translated) if self.indirection < MAX_INDIRECTION => {
                self.indirection += 1;
                let flow = self.meta_goal(&translated, goal.module);
                self.indirection -= 1;
                flow
            }
            _ => self.unknown_closure(body, &goal.args),
        }
    }

    /// A nonterminal is a closure that lacks its two lists; any other grammar body cannot be followed by its type.
    fn grammar_body_by_type(&mut self, body: &Term, lists: &[Term], module: ModuleId) -> Flow {
        let node = self.state.types.node(self.state.type_of(body));
        let is_name = |name: Symbol| name.as_str().starts_with(char::is_alphabetic) && name != "call";
        let are_nonterminals = Kinds::UNBOUND.contains(node.kinds)
            && node
                .constants
                .iter()
                .all(|constant| matches!(constant, Constant::Atom(name) if is_name(*name)))
            && node.rules.iter().all(|rule| is_name(rule.functor.name));
        if are_nonterminals { self.closure(body, lists, module) } else { self.unknown_closure(body, lists) }
    }

    /// The goals among the arguments may be called at any time or never, so nothing is learnt from them.
    pub(super) fn may_run_arguments(&mut self, goal: &Call, declared: Option<&[MetaArg]>) {
        for (arg, usage) in goal.args.iter().zip(declared.unwrap_or_default()) {
            match usage {
                MetaArg::Data => {}
                MetaArg::Qualified => self.let_escape(std::slice::from_ref(arg), None),
                MetaArg::Closure(_) | MetaArg::Grammar => self.may_run(arg, *usage, goal.module),
            }
        }
    }

    fn may_run(&mut self, closure: &Term, usage: MetaArg, module: ModuleId) {
        self.state.forget_unbound(closure, Why::NONE);
        // It may run once its variables have values.
        self.state.may_fix(std::slice::from_ref(closure));
        let count = if let MetaArg::Closure(count) = usage { count } else { 2 };
        let mut args: Vec<Term> =
            (0..count).map(|_| self.state.fresh_of(TypeId::ANY, Why::NONE, closure.span)).collect();
        args.insert(0, closure.clone());
        let call = Term::apply(
            Symbol::new(if usage == MetaArg::Grammar { "phrase" } else { "call" }),
            args,
            closure.span.collapsed(),
        );
        self.isolated(&[], |walk| walk.in_role(GoalRole::Negated, |walk| walk.meta_goal(&call, module)));
    }

    /// `None` if no `meta_call` line matches the goal.
    pub(super) fn follow_meta_call(&mut self, goal: &Call, lines: &[MetaCall]) -> Option<Flow> {
        let (line, mut bound) =
            lines.iter().find_map(|line| Some((line, self.match_head(line, &goal.args)?)))?;
        if self.indirection > MAX_INDIRECTION * 8 {
            return Some(self.call_unknown(goal, Some(Escape::Nameable(goal.module))));
        }
        let at = goal.span.collapsed();
        let body = self.instantiate(&line.body, &mut bound, at);
        self.indirection += usize::from(goal.span.is_empty());
        let flow = self.meta_goal(&body, goal.module);
        self.indirection -= usize::from(goal.span.is_empty());
        Some(flow)
    }

    fn match_head(&self, line: &MetaCall, args: &[Term]) -> Option<Vec<Option<Term>>> {
        let mut bound = vec![None; line.var_count];
        let mut pending: Vec<(&Term, &Term)> = line.head.args().iter().zip(args).collect();
        while let Some((pattern, term)) = pending.pop() {
            let value = self.state.resolve(term);
            match pattern.as_var() {
                Some(var) => bound[var.index()] = Some(term.clone()),
                None if pattern.functor().is_some() && pattern.functor() == value.functor() => {
                    pending.extend(pattern.args().iter().zip(value.args()));
                }
                None => return None,
            }
        }
        Some(bound)
    }

    fn instantiate(&mut self, template: &Term, bound: &mut [Option<Term>], at: Span) -> Term {
        let kind = match &template.kind {
            TermKind::Var(var) => {
                return bound[var.index()].get_or_insert_with(|| Term::var(self.state.fresh(), at)).clone();
            }
            TermKind::Compound(name, args) => TermKind::Compound(
                *name,
                args.iter().map(|arg| with_stack(|| self.instantiate(arg, bound, at))).collect(),
            ),
            other => other.clone(),
        };
        Term { kind, span: at }
    }
}
