//! What list predicates tell beyond their spec lines: a tail that is bound later, and a field of a record.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Call, TypeOwner, Walk};
use crate::analysis::context::{Input, Port, Question};
use crate::analysis::trace::{Source, Why};
use crate::program::{Callee, Goal, GoalKind, Neck, PredId, Primitive, Program, Traits};
use crate::spec::{Builtin, Line, Subject};
use crate::syntax::{Functor, Span, Term, with_stack};
use crate::types::{Contents, Fit, Tuple, TypeId, Types};

/// Only this many of a clause's latest relations are looked at again after each goal.
const MAX_RELATIONS: usize = 8;
/// A predicate that reaches more clauses than this is not examined for being a relation.
const MAX_CLAUSES: usize = 64;

/// A goal that has succeeded, and that stays true however its variables are bound later. Its lines can be
/// applied again when more is known: after `append([X], Rest, L)`, `L` is a list once `Rest` is.
pub(super) struct Relation {
    functor: Functor,
    builtin: Arc<Builtin>,
    args: Vec<Term>,
    /// The types of `args` when the lines were last applied.
    found: Tuple,
}

fn is_library_relation(functor: Functor) -> bool {
    matches!(
        functor.parts(),
        ("append", 2 | 3)
            | ("reverse" | "transpose" | "pairs_keys" | "pairs_values", 2)
            | ("pairs_keys_values", 3)
    )
}

/// Whether each instance of an answer of the predicate is an answer too. A cut, a negation or a test such as
/// `var/1` would spoil that.
fn is_relation(program: &Program, root: PredId) -> bool {
    fn is_logical(goal: Goal, callees: &mut Vec<PredId>) -> bool {
        goal.conjuncts().all(|goal| match goal.kind() {
            GoalKind::True => true,
            GoalKind::Or(left, right) => {
                with_stack(|| is_logical(left, callees) && is_logical(right, callees))
            }
            GoalKind::Call(_, Callee::Defined(id)) => {
                callees.push(id);
                true
            }
            GoalKind::Call(_, Callee::Primitive(primitive)) => {
                matches!(primitive, Primitive::Unify | Primitive::Evaluate | Primitive::Compare(_))
            }
            GoalKind::Call(functor, _) => is_library_relation(functor),
            _ => false,
        })
    }
    let (mut pending, mut seen, mut clauses) = (vec![root], FxHashSet::default(), 0);
    while let Some(id) = pending.pop() {
        let predicate = &program[id];
        if !seen.insert(id) {
            continue;
        }
        clauses += predicate.clauses.len();
        let is_plain = clauses <= MAX_CLAUSES
            && predicate.meta_args.is_none()
            && !predicate
                .traits
                .intersects(Traits::DYNAMIC | Traits::OPEN | Traits::DELAYED | Traits::TABLED)
            && predicate.clauses.iter().map(|own| &program[*own]).all(|clause| {
                clause.neck != Neck::SingleSided && is_logical(clause.goals.root(), &mut pending)
            });
        if !is_plain {
            return false;
        }
    }
    true
}

/// The type of each element, if every list of the type has the same length.
fn fields(types: &Types, mut list: TypeId) -> Option<Tuple> {
    let mut cells = Vec::new();
    let mut fields = Tuple::new();
    while list != TypeId::NIL {
        let node = types.node(list);
        let is_cell = node.is_list() && node.kinds.is_empty() && !cells.contains(&list);
        let cell = node.rule(Functor::cons()).filter(|_| is_cell)?;
        cells.push(list);
        fields.push(cell.args[0]);
        list = cell.args[1];
    }
    Some(fields)
}

impl Walk<'_, '_> {
    pub(super) fn remember_relation(&mut self, goal: &Call, builtin: &Arc<Builtin>) {
        if is_library_relation(goal.functor) {
            let (args, found) = (goal.args.to_vec(), self.state.types_of(&goal.args));
            self.state.relations.push(Relation {
                functor: goal.functor,
                builtin: builtin.clone(),
                args,
                found,
            });
        }
    }

    /// Applies the lines of earlier relations again, if more is known of their arguments by now.
    pub(super) fn revisit_relations(&mut self) {
        // A change in place can make a relation false.
        if self.state.has_changing_terms() {
            return;
        }
        let types = self.state.types;
        for index in (0..self.state.relations.len()).rev().take(MAX_RELATIONS) {
            let Relation { functor, builtin, args, found } = &self.state.relations[index];
            let is_complete = found.iter().all(|id| !types.contents(*id).intersects(Contents::VARIABLES));
            // An open question is news too, although it changes no type yet.
            if is_complete || !self.successes.asks() && self.state.types_of(args) == *found {
                continue;
            }
            let (functor, builtin, args) = (*functor, builtin.clone(), args.clone());
            let success = self.success_by_lines(&args, &builtin.lines, TypeOwner::LenientBuiltin(functor));
            self.narrow_again(&args, success, Why::NONE, |_| Source::Builtin(functor));
            self.state.relations[index].found = self.state.types_of(&args);
        }
    }

    /// The same for the program's own relations, such as a grammar rule whose rest a later goal has bound.
    /// This asks inference about calls that never happen, so it is done only when a spec needs it.
    pub(super) fn revisit_own_relations(&mut self) {
        let (program, types) = (self.cx.program, self.state.types);
        self.successes.reads(Input::AllClauses);
        let goals: Vec<Goal> = self.clause.goals.conjuncts().collect();
        // Nothing comes after the last goal.
        for goal in goals.into_iter().rev().skip(1).take(MAX_RELATIONS) {
            let GoalKind::Call(_, Callee::Defined(id)) = goal.kind() else { continue };
            let call: Tuple = self.state.types_of(goal.args()).iter().map(|id| types.closed(*id)).collect();
            let is_complete = call.iter().all(|id| !types.contents(*id).contains(Contents::UNKNOWN));
            if is_complete || self.state.has_changing_terms() || !is_relation(program, id) {
                continue;
            }
            let subject = Subject::Defined(id);
            let (success, variant) = if self.cx.is_given(Question::success(subject)) {
                let owner = TypeOwner::User(subject, Port::Call);
                (self.success_by_lines(goal.args(), self.cx.lines(subject), owner), None)
            } else {
                let reply = self.successes.success(id, call);
                (reply.success, reply.variant)
            };
            let why = self.with_question_if_open(Why::NONE, Some(Question::success(subject)));
            self.narrow_again(goal.args(), success, why, |argument| Source::Success {
                subject,
                argument,
                variant,
            });
            self.revisit_relations();
        }
    }

    /// What the lines promise, if the arguments surely fit one. With no site, the check reports nothing.
    fn success_by_lines(&mut self, args: &[Term], lines: &[Line], owner: TypeOwner) -> Option<Tuple> {
        let checked = self.check_call(Span::default(), args, lines, owner);
        let nothing_new = || crate::analysis::any_tuple(args.len());
        Some(checked.success.filter(|_| checked.fit == Fit::Sure).unwrap_or_else(nothing_new))
    }

    fn narrow_again(
        &mut self,
        args: &[Term],
        success: Option<Tuple>,
        why: Why,
        source: impl Fn(usize) -> Source,
    ) {
        let inputs = self.state.why_of(args);
        let why = self.state.trace.both(why, inputs);
        for (argument, (term, id)) in args.iter().zip(success.into_iter().flatten()).enumerate() {
            let told = self.state.trace.with_source(why, source(argument));
            // After a clash no run gets here, but no one goal is to blame, so the walk goes on.
            let _ = self.state.narrow(term, id, told);
        }
    }

    /// A list of fixed length may be a record, such as `[bolt, 4]`. `nth1/3` and its like then give the field
    /// that they name, and not a mixture of all the fields.
    pub(super) fn pick_field(&self, goal: &Call, success: &mut Tuple) {
        let types = self.state.types;
        let index = |term: &Term, first: i64| {
            usize::try_from(self.state.resolve(term).as_int()?.checked_sub(first)?).ok()
        };
        let (list, element, position) = match (goal.functor.name.as_str(), &*goal.args) {
            ("nth0", [number, list, _, ..]) => (list, 2, Some(index(number, 0))),
            ("nth1" | "nth", [number, list, _, ..]) => (list, 2, Some(index(number, 1))),
            ("last", [list, _]) => (list, 1, None),
            _ => return,
        };
        let Some(fields) = fields(types, types.closed(self.state.type_of(list))) else { return };
        match position.unwrap_or(fields.len().checked_sub(1)) {
            Some(position) => success[element] = fields.get(position).copied().unwrap_or(success[element]),
            // A number that is worked out may always name the same field.
            None if self.state.origin(&goal.args[0]).is_none()
                && fields.iter().any(|field| !types.alike(fields[0], *field)) =>
            {
                success[element] = TypeId::ANY
            }
            None => {}
        }
    }
}
