//! Built-ins that change the program or a term.

use super::state::Value;
use super::{Call, Event, Flow, TypeOwner, Unfollowed, Walk};
use crate::analysis::context::{Escape, Input, Port, Question};
use crate::analysis::instantiation::Positions;
use crate::program::{Target, Traits};
use crate::spec::{Provided, Subject};
use crate::syntax::{Constant, Functor, Term, TermKind};
use crate::types::{Fit, TypeId};

impl Walk<'_, '_> {
    /// An asserted rule, and a goal that `format/2` runs for `~@`, make calls that the walk does not follow.
    pub(super) fn side_effects(&mut self, goal: &Call) -> Flow {
        let calls_goals = |text: &Term| match self.state.resolve(text).kind {
            TermKind::Const(Constant::Atom(text) | Constant::Str(text)) => text.as_str().contains("~@"),
            _ => false,
        };
        match (goal.functor.name.as_str(), &*goal.args) {
            ("assert" | "asserta" | "assertz", [clause, ..]) => {
                self.check_stored_fact(goal, clause);
                if self.may_add_unchecked_clause(goal, clause) {
                    self.observe(goal.span, Event::Unfollowed(Unfollowed::StoredClause));
                }
                let node = self.state.types.node(self.state.type_of(clause));
                if [":-", ":", "-->"].iter().any(|name| node.has_functor(Functor::new(name, 2))) {
                    self.let_escape(std::slice::from_ref(clause), Some(Escape::Mentioned));
                }
            }
            ("format", [.., text, args]) if calls_goals(text) => {
                self.let_escape(std::slice::from_ref(args), Some(Escape::Mentioned))
            }
            ("retract", [fact]) => return self.retract(goal, fact),
            _ => {}
        }
        Flow::Continues
    }

    /// An asserted fact will be an answer of its predicate, so it is checked against the success type.
    fn check_stored_fact(&mut self, goal: &Call, clause: &Term) {
        let fact = self.state.resolve(clause).clone();
        let Some(subject) = self.defined(goal, &fact) else { return };
        let types = self.state.types;
        if self.successes.asks() && !self.cx.is_given(Question::success(subject)) {
            self.observe(goal.span, Event::Unchecked(Question::success(subject)));
        }
        let found = self.state.types_of(fact.args());
        for line in self.cx.lines(subject) {
            let is_excluded = line
                .call
                .iter()
                .flatten()
                .zip(&found)
                .any(|(call, found)| !types.overlaps(*call, types.closed(*found)));
            let Some(success) = line.success.as_ref().filter(|_| !is_excluded) else { continue };
            // If the call type implies the success type, a fact that does not fit can match no call.
            let expected = success.iter().enumerate().map(|(position, id)| match &line.call {
                Some(call) if types.includes(*id, call[position]) => TypeId::ANY,
                _ => types.erased(*id),
            });
            let misfits = self.state.misfits_of(fact.args(), &found, expected);
            self.report(
                goal.span,
                fact.args(),
                TypeOwner::User(subject, Port::Success),
                Fit::Never,
                misfits,
                line,
            );
        }
    }

    fn defined(&mut self, goal: &Call, head: &Term) -> Option<Subject> {
        let functor = self.state.resolve(head).functor()?;
        self.successes.reads(Input::Name(functor.name));
        match self.cx.program.resolve(goal.module, functor)? {
            Target::Defined(id) => Some(Subject::Defined(id)),
            Target::Library { .. } | Target::Expanded => None,
        }
    }

    /// Whether `clause` is no plain fact, and may be for a predicate whose success the user specifies.
    fn may_add_unchecked_clause(&mut self, goal: &Call, clause: &Term) -> bool {
        let (cx, asks) = (self.cx, self.successes.asks());
        let is_specified = |subject| asks || cx.is_given(Question::success(subject));
        let is_dynamic = |subject: &Subject| matches!(subject, Subject::Defined(id) if cx.program[*id].traits.contains(Traits::DYNAMIC));
        match self.state.resolve(clause).clone().parts() {
            Some((":-", [head, _])) if self.state.resolve(head).as_var().is_none() => {
                self.defined(goal, head).is_some_and(is_specified)
            }
            Some((":-" | ":", [_, _])) | None => {
                self.cx.contracts.keys().copied().filter(is_dynamic).any(is_specified)
            }
            Some(_) => false,
        }
    }

    /// `retract(Fact)` binds its argument as the call `Fact` would.
    fn retract(&mut self, goal: &Call, fact: &Term) -> Flow {
        let fact = self.state.resolve(fact).clone();
        let (cx, asks) = (self.cx, self.successes.asks());
        let is_specified = |subject: &Subject| asks || cx.is_given(Question::success(*subject));
        let Some((subject, functor)) = self.defined(goal, &fact).filter(is_specified).zip(fact.functor())
        else {
            return Flow::Continues;
        };
        let span = goal.span.collapsed();
        let callee = self.cx.program.callee(goal.module, functor, span);
        self.call_subject(
            &Call { functor, callee, args: fact.args().into(), span, module: goal.module },
            subject,
        )
    }

    /// `setarg/3` and its like; `None` for any other goal. A clause that only shares the term keeps its old
    /// type, which may now be wrong, so a spec is reported as unproved.
    pub(super) fn change_in_place(&mut self, goal: &Call) -> Option<Flow> {
        let exists = || !matches!(self.cx.spec.provided(goal.functor, None), Provided::Missing);
        let term = match (goal.functor.name.as_str(), &*goal.args) {
            ("setarg" | "nb_setarg" | "nb_linkarg", [_, term, _]) => term,
            ("setarg", [_, term, _, _]) | ("sort" | "msort" | "keysort", [term]) if exists() => term,
            _ => return None,
        };
        goal.args.iter().for_each(|arg| self.state.forget_unbound(arg, self.call_cause));
        self.distrust(goal, term);
        if !self.cx.contracts.is_empty() {
            self.observe(goal.span, Event::Unfollowed(Unfollowed::Mutation));
        }
        Some(Flow::Continues)
    }

    /// `goal` may change `term` in place. If that is part of an argument of the clause, its callers are told.
    pub(super) fn distrust(&mut self, goal: &Call, term: &Term) {
        let Some(written) = term.as_var() else { return };
        let alias = |var: &_| match &self.state.slot(*var).value {
            Value::Equal { term, .. } => term.as_var(),
            _ => None,
        };
        let holders: Vec<_> = std::iter::successors(Some(written), alias).collect();
        for (position, arg) in self.clause.head.args().iter().enumerate() {
            let inside = self.state.variables_in(std::slice::from_ref(arg));
            if inside.is_none_or(|inside| inside.iter().any(|var| holders.contains(var))) {
                self.effects.changed = self.effects.changed.with(Positions::of(position));
            }
        }
        let why = self.state.note(self.call_cause, goal.span);
        holders.into_iter().for_each(|var| self.state.mark_changing(var, why));
    }
}
