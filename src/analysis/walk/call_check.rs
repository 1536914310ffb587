//! Checks a goal's arguments against `=>` lines, and works out the success type that the lines promise.

use smallvec::SmallVec;

use super::state::{FUEL, State};
use super::{Doubt, Event, GoalRole, Misfit, TypeCheck, TypeOwner, Walk};
use crate::analysis::context::Question;
use crate::analysis::instantiation::Instantiation;
use crate::analysis::trace::Why;
use crate::spec::{Line, Subject};
use crate::syntax::{Span, Term, TermKind};
use crate::types::{Bindings, Fit, Tuple, TypeId, Types};

/// How many misfits and variables of one goal are kept for its finding.
const MAX_MISFITS: usize = 64;
const MAX_VARIABLES: usize = 32;

/// The result of checking a call against the lines of its predicate.
pub(super) struct CallCheck {
    pub fit: Fit,
    /// `None` if they leave the success open.
    pub success: Option<Tuple>,
    /// The arguments on whose types `success` depends.
    pub inputs: SmallVec<[usize; 4]>,
    /// The call, cut down to the lines that it may fit.
    pub call: Tuple,
}

impl State<'_> {
    /// The pieces of `term` that do not surely fit. Following the term is exact where its type is too coarse.
    fn misfits(&mut self, argument: usize, term: &Term, expected: TypeId, misfits: &mut Vec<Misfit>) {
        let types = self.types;
        let mut pending = SmallVec::<[(Term, Option<Term>, TypeId, Why); 4]>::new();
        pending.push((term.clone(), None, expected, Why::NONE));
        let mut fuel = FUEL;
        while let Some((written, through, expected, mut why)) = pending.pop() {
            let inner = self.resolve_noting(&written, &mut why);
            let follows_equation = written.as_var().is_some() && inner.as_var().is_none();
            let through = through.or_else(|| written.as_var().map(|_| written.clone()));
            let is_whole = !types.node(expected).within.is_empty() || follows_equation && fuel == 0;
            let parts = inner.functor().filter(|_| matches!(inner.kind, TermKind::Compound(..)) && !is_whole);
            if let Some(row) = parts.and_then(|functor| types.arguments(expected, functor)) {
                fuel -= usize::from(follows_equation);
                let args = inner.args().iter().zip(row).filter(|(_, id)| *id != TypeId::ANY);
                pending.extend(args.rev().map(|(arg, id)| (arg.clone(), through.clone(), id, why)));
                continue;
            }
            let fit = match inner.kind {
                TermKind::Const(constant)
                    if inner.is_hole() || types.node(expected).has_constant(constant) && !is_whole =>
                {
                    Fit::Sure
                }
                _ => types.fit(self.type_of(&inner), expected),
            };
            let (fit, doubt) = self.doubted(&inner, expected, fit);
            // Keep one piece for each argument and degree of fit. A recording walk keeps more, because each
            // piece may depend on different open questions.
            let is_new = !misfits
                .iter()
                .any(|known| (known.fit, known.doubt, known.argument) == (fit, doubt, argument))
                || self.trace.is_on() && misfits.len() < MAX_MISFITS;
            if fit != Fit::Sure && is_new {
                let own = self.why_of(std::slice::from_ref(&written));
                let (found, unbound, why) =
                    (self.type_of(&inner), self.origin(&inner), self.trace.both(why, own));
                misfits.push(Misfit {
                    argument,
                    term: through.unwrap_or(written),
                    inner,
                    found,
                    expected,
                    fit,
                    unbound,
                    doubt,
                    why,
                });
            }
        }
    }

    /// A misfit that labelling would cure is a fault only if nothing could have fixed the variables.
    fn doubted(&self, term: &Term, expected: TypeId, fit: Fit) -> (Fit, Option<Doubt>) {
        let is_cured_by_labelling =
            || self.types.fit(self.types.labelled(self.type_of(term)), expected) < fit;
        match fit {
            Fit::Unknown if self.has_changing_terms() => (fit, Some(Doubt::ChangedInPlace)),
            Fit::Partly if is_cured_by_labelling() => match self.instantiation_of(term) {
                Instantiation::Open(condition) if condition.is_always() => (fit, None),
                Instantiation::Open(condition) => (Fit::Unknown, Some(Doubt::FromCaller(condition))),
                _ => (Fit::Unknown, Some(Doubt::MayBeFixed)),
            },
            _ => (fit, None),
        }
    }

    pub(super) fn misfits_of(
        &mut self,
        args: &[Term],
        found: &[TypeId],
        expected: impl Iterator<Item = TypeId>,
    ) -> Vec<Misfit> {
        let mut misfits = Vec::new();
        for (argument, expected) in expected.enumerate() {
            if self.types.fit(found[argument], expected) != Fit::Sure {
                self.misfits(argument, &args[argument], expected, &mut misfits);
            }
        }
        misfits.sort_by_key(Misfit::order);
        misfits
    }
}

fn worst(misfits: &[Misfit]) -> Fit {
    misfits.first().map_or(Fit::Sure, |misfit| misfit.fit)
}

/// One line of a spec, and how well a call fits it.
struct LineCheck<'l> {
    line: &'l Line,
    pattern: &'l Tuple,
    /// `pattern` with `any` for its parameters.
    call: Tuple,
    misfits: Vec<Misfit>,
}

impl LineCheck<'_> {
    fn fit(&self) -> Fit {
        worst(&self.misfits)
    }

    /// Its success for this call. Parameters mean nothing for a call that is at fault.
    fn success(&self, types: &Types, found: &[TypeId]) -> Option<Tuple> {
        let success = self.line.success.as_ref()?;
        if self.fit() >= Fit::Partly || success.iter().all(|id| types.parameters_of(*id).is_empty()) {
            return Some(success.iter().map(|id| types.erased(*id)).collect());
        }
        let mut bindings = Bindings::default();
        for (pattern, found) in self.pattern.iter().zip(found) {
            types.bind(*pattern, types.closed(*found), &mut bindings);
        }
        Some(success.iter().map(|id| types.substitute(*id, &bindings)).collect())
    }
}

/// The success type for a call. If the call surely fits some lines, it is the intersection of theirs.
/// Otherwise it is that of the `_ =>` lines or, if there are none, the union over the lines that it may fit.
fn promise(
    types: &Types,
    lines: &[Line],
    candidates: &[&LineCheck],
    found: &[TypeId],
    legal: &[TypeId],
) -> Option<Tuple> {
    let meet = |a: Tuple, b: Tuple| a.iter().zip(&b).map(|(a, b)| types.intersection(*a, *b)).collect();
    let always = lines.iter().filter(|line| line.call.is_none()).filter_map(|line| line.success.clone());
    let successes = || candidates.iter().map(|own| own.success(types, found));
    if candidates.iter().all(|own| own.fit() == Fit::Sure) {
        return successes().flatten().chain(always).reduce(meet);
    }
    always.reduce(meet).or_else(|| {
        // A union of unlike types would suggest that both occur, when it is only unknown which line applies.
        let unite =
            |(a, b): (&TypeId, &TypeId)| if types.alike(*a, *b) { types.union(*a, *b) } else { TypeId::ANY };
        let either = successes()
            .collect::<Option<Vec<Tuple>>>()?
            .into_iter()
            .reduce(|a, b| a.iter().zip(&b).map(unite).collect())?;
        let implied =
            candidates.iter().filter(|own| candidates.len() > 1 && types.includes_all(&own.call, legal));
        Some(implied.filter_map(|own| own.success(types, found)).fold(either, meet))
    })
}

impl Walk<'_, '_> {
    /// Checks the call, if a line has a call type, and works out the success.
    pub(super) fn check_call(
        &mut self,
        site: Span,
        args: &[Term],
        lines: &[Line],
        owner: TypeOwner,
    ) -> CallCheck {
        let types = self.state.types;
        let found = self.state.types_of(args);
        if lines.is_empty() {
            return CallCheck { fit: Fit::Sure, success: None, inputs: SmallVec::new(), call: found };
        }
        let mut lines_checked = SmallVec::<[LineCheck; 3]>::new();
        for (line, pattern) in lines.iter().filter_map(|line| Some((line, line.call.as_ref()?))) {
            let call: Tuple = pattern.iter().map(|id| types.erased(*id)).collect();
            let mut misfits = self.state.misfits_of(args, &found, call.iter().copied());
            // `any` is assumed to mean an unbound output only for a built-in, not for the user's spec.
            for misfit in misfits.iter_mut().filter(|_| matches!(owner, TypeOwner::User(..))) {
                misfit.fit = misfit.fit.max(Fit::Unknown);
            }
            lines_checked.push(LineCheck { line, pattern, call, misfits });
        }
        let best = lines_checked.iter().map(LineCheck::fit).min().unwrap_or(Fit::Sure);
        let applies = |own: &&LineCheck| own.fit() == best || best != Fit::Sure && own.fit() < Fit::Never;
        let candidates: SmallVec<[&LineCheck; 3]> = lines_checked.iter().filter(applies).collect();
        let allowed = candidates.iter().map(|own| own.call.clone()).reduce(|a, b| types.union_all(&a, &b));
        let call = match allowed.as_ref().filter(|_| best != Fit::Sure) {
            Some(allowed) => types.intersection_all(&found, allowed).unwrap_or_else(|| allowed.clone()),
            None => found.clone(),
        };
        let success = promise(types, lines, &candidates, &found, &call);
        drop(candidates);
        let decides = |at: &usize| {
            lines_checked.iter().any(|own| {
                own.pattern[*at] != lines_checked[0].pattern[*at] || own.pattern[*at] != own.call[*at]
            })
        };
        let inputs = (0..args.len()).filter(|_| self.state.trace.is_on()).filter(decides).collect();

        // An open variable is no fault if another line may allow it, or if the error is caught.
        let needs_values = |own: &LineCheck| own.misfits.iter().any(|misfit| misfit.open_if().is_some());
        if self.role == GoalRole::Caught
            || lines_checked.iter().any(|own| own.fit() == best && !needs_values(own))
        {
            for misfit in lines_checked.iter_mut().flat_map(|own| &mut own.misfits) {
                misfit.doubt = misfit.open_if().map(|_| Doubt::MayBeFixed).or(misfit.doubt);
            }
        }
        let is_builtin = !matches!(owner, TypeOwner::User(..));
        let has_lines = lines_checked.len() > 1;
        let has_choice = has_lines && best != Fit::Never;
        let mut fit = best;
        // Some values may suit one line of a built-in and the rest another.
        if let (Fit::Partly, true, Some(allowed)) = (best, is_builtin && has_choice, allowed) {
            fit = worst(&self.state.misfits_of(args, &found, allowed.into_iter())).clamp(Fit::Unknown, best);
        }
        let last_call = lines.iter().rfind(|line| line.call.is_some());
        // If the call cannot succeed by the line that it may fit, report it against the line that it breaks.
        let is_dead_end = |own: &LineCheck| {
            let clashes = |at: usize| {
                success.as_ref().is_some_and(|success| !types.overlaps(success[at], types.closed(found[at])))
            };
            let is_widest = matches!(owner, TypeOwner::LenientBuiltin(_))
                && last_call.is_some_and(|last| std::ptr::eq(last, own.line));
            own.fit() == Fit::Never
                && own.misfits[0].unbound.is_none()
                && (is_widest || clashes(own.misfits[0].argument))
        };
        if is_builtin
            && best == Fit::Unknown
            && self.role == GoalRole::Required
            && lines_checked.iter().any(is_dead_end)
        {
            lines_checked.retain(|own| is_dead_end(own));
            fit = Fit::Partly;
        }
        let distance = |own: &LineCheck| {
            // A wrong value says more than an unbound argument, which may be the output of the use that was meant.
            let blames_unbound = own.misfits.iter().any(|misfit| misfit.unbound.is_some());
            (own.fit(), blames_unbound, own.misfits.iter().filter(|misfit| misfit.fit == own.fit()).count())
        };
        // Of equally close lines the last is reported, since spec files put the most general line last.
        if let Some(LineCheck { line, mut misfits, .. }) =
            lines_checked.into_iter().rev().min_by_key(distance)
        {
            if has_lines
                && misfits.first().is_some_and(|misfit| misfit.unbound.is_some() || misfit.fit > best)
            {
                // Another line would do, if the other arguments were not what they are.
                let all = self.state.why_of(args);
                misfits[0].why = self.state.trace.both(misfits[0].why, all);
            }
            if has_choice && self.successes.asks() {
                let open_questions = self.state.why_of(args).open_questions_only();
                misfits
                    .iter_mut()
                    .for_each(|misfit| misfit.why = self.state.trace.both(misfit.why, open_questions));
            }
            self.report(site, args, owner, fit, misfits, line);
        }
        CallCheck { fit, success, inputs, call }
    }

    pub(super) fn report(
        &mut self,
        site: Span,
        args: &[Term],
        owner: TypeOwner,
        fit: Fit,
        mut misfits: Vec<Misfit>,
        line: &Line,
    ) {
        let is_users = matches!(owner, TypeOwner::User(..));
        let is_fault = |fit: Fit| fit >= if is_users { Fit::Unknown } else { Fit::Partly };
        if self.has_suspects {
            misfits.retain(|misfit| !self.state.is_suspect(std::slice::from_ref(&misfit.term)));
        }
        let fit = fit.min(worst(&misfits));
        // A program that catches the error may be raising it on purpose.
        let fit = if self.role == GoalRole::Caught && !is_users { fit.min(Fit::Unknown) } else { fit };
        let is_final = |misfit: &Misfit| misfit.doubt.is_none() && !misfit.why.has_open_questions();
        if is_fault(fit) && !site.is_empty() && misfits.iter().any(is_final) {
            self.has_suspects = true;
            self.state.suspect(args);
        }
        if fit <= Fit::Assumed && !self.state.trace.is_on() {
            return;
        }
        let mut variables = Vec::new();
        for var in args
            .iter()
            .flat_map(Term::vars)
            .filter(|_| self.state.trace.is_on() && fit > Fit::Assumed)
            .take(MAX_VARIABLES)
        {
            if !variables.iter().any(|(known, _)| *known == var) {
                variables.push((var, self.state.type_of(&Term::var(var, site))));
            }
        }
        let own_call = self.clause.predicate.map(|id| Question::call(Subject::Defined(id)));
        for misfit in &mut misfits {
            // Whether a domain variable has a value may depend on what the clause is called with.
            if matches!(misfit.doubt, Some(Doubt::MayBeFixed | Doubt::FromCaller(_))) {
                misfit.why = self.with_question_if_open(misfit.why, own_call);
            }
            misfit.why = self.state.trace.both(misfit.why, self.call_cause);
        }
        let place = line.place.as_ref().filter(|_| fit > Fit::Assumed).cloned();
        self.observe(site, Event::Checked(Box::new(TypeCheck { owner, fit, misfits, place, variables })));
    }
}
