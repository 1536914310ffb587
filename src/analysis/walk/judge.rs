//! Holding a goal's arguments against `=>` lines, and what the lines then promise.

use smallvec::SmallVec;

use super::state::{FUEL, State};
use super::{Authority, Judgement, Misfit, Seen, Stance, Walk};
use crate::analysis::trace::Why;
use crate::spec::Line;
use crate::syntax::{Span, Term, TermKind};
use crate::types::{Bindings, Fit, Tuple, TypeId};

/// What a call's lines say of it.
pub(super) struct Ruling {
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
    fn misfits(
        &mut self,
        argument: usize,
        term: &Term,
        found: TypeId,
        expected: TypeId,
        misfits: &mut Vec<Misfit>,
    ) {
        let types = self.types;
        if types.fit(found, expected) == Fit::Sure {
            return;
        }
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
            // One piece for each degree of misfit is enough to report, and to wait for answers on.
            let is_news = !misfits.iter().any(|known| known.fit == fit && known.argument == argument)
                || self.trace.is_on() && misfits.len() < 64;
            if fit != Fit::Sure && is_news {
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
                    why,
                });
            }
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
            self.misfits(argument, &args[argument], found[argument], expected, &mut misfits);
        }
        misfits.sort_by_key(|misfit| std::cmp::Reverse(misfit.fit));
        misfits
    }
}

fn worst(misfits: &[Misfit]) -> Fit {
    misfits.first().map_or(Fit::Sure, |misfit| misfit.fit)
}

impl Walk<'_, '_> {
    /// Checks the call, if a line has a call type, and works out the success.
    pub(super) fn rule_on_call(
        &mut self,
        site: Span,
        args: &[Term],
        lines: &[Line],
        authority: Authority,
    ) -> Ruling {
        let types = self.state.types;
        let found = self.state.types_of(args);
        let mut judged = SmallVec::<[(&Line, &Tuple, Vec<Misfit>); 3]>::new();
        for (line, call) in lines.iter().filter_map(|line| Some((line, line.call.as_ref()?))) {
            judged.push((
                line,
                call,
                self.state.misfits_of(args, &found, call.iter().map(|id| types.erased(*id))),
            ));
        }
        let best = judged.iter().map(|(.., misfits)| worst(misfits)).min().unwrap_or(Fit::Sure);
        let applies = |misfits: &[Misfit]| {
            if best == Fit::Sure || best == Fit::Never {
                worst(misfits) == best
            } else {
                worst(misfits) < Fit::Never
            }
        };
        let applicable = || judged.iter().filter(|(.., misfits)| applies(misfits));
        let instance = |(line, call, _): &(&Line, &Tuple, Vec<Misfit>)| -> Option<Tuple> {
            let mut bindings = Bindings::default();
            call.iter()
                .zip(&found)
                .for_each(|(pattern, found)| types.bind(*pattern, types.closed(*found), &mut bindings));
            let put = |id: &TypeId| {
                if best >= Fit::Partly { types.erased(*id) } else { types.substitute(*id, &bindings) }
            };
            Some(line.success.as_ref()?.iter().map(put).collect())
        };
        let meet = |a: Tuple, b: Tuple| a.iter().zip(&b).map(|(a, b)| types.intersection(*a, *b)).collect();
        let always = lines.iter().filter(|line| line.call.is_none()).filter_map(|line| line.success.clone());
        let success = match best {
            Fit::Sure => applicable().filter_map(instance).chain(always).reduce(meet),
            _ => always.reduce(meet).or_else(|| {
                applicable()
                    .map(instance)
                    .collect::<Option<Vec<Tuple>>>()?
                    .into_iter()
                    .reduce(|a, b| types.union_all(&a, &b))
            }),
        };
        let allowed =
            applicable().map(|(_, call, _)| call.iter().map(|id| types.erased(*id)).collect::<Tuple>());
        let allowed = allowed.reduce(|a, b| types.union_all(&a, &b));
        let call = match &allowed {
            Some(allowed) if success.is_none() => {
                types.intersection_all(&found, allowed).unwrap_or_else(|| allowed.clone())
            }
            _ => found.clone(),
        };
        let decides = |position: &usize| {
            let differs = judged.iter().any(|(_, call, _)| call[*position] != judged[0].1[*position]);
            differs || judged.iter().any(|(_, call, _)| !types.parameters_of(call[*position]).is_empty())
        };
        let inputs = if self.state.trace.is_on() {
            (0..args.len()).filter(decides).collect()
        } else {
            SmallVec::new()
        };

        // Some values may suit one line of a built-in and the rest another.
        let is_spread = best == Fit::Partly
            && !matches!(authority, Authority::User(..))
            && allowed.is_some_and(|allowed| {
                worst(&self.state.misfits_of(args, &found, allowed.into_iter())) < Fit::Partly
            });
        let fit = if is_spread { Fit::Unknown } else { best };
        let count = |misfits: &[Misfit]| misfits.iter().filter(|misfit| misfit.fit == best).count();
        // The last line is the most general, by the habit of spec files.
        let has_choice = judged.len() > 1 && best != Fit::Never;
        let closest = judged.into_iter().rev().min_by_key(|(.., misfits)| (worst(misfits), count(misfits)));
        if let Some((line, _, mut misfits)) = closest {
            if has_choice && self.host.asks() {
                let doubts = self.state.why_of(args).doubts_only();
                misfits.iter_mut().for_each(|misfit| misfit.why = self.state.trace.both(misfit.why, doubts));
            }
            self.report(site, args, authority, fit, misfits, line);
        }
        Ruling { fit, success, inputs, call }
    }

    pub(super) fn report(
        &mut self,
        site: Span,
        args: &[Term],
        authority: Authority,
        fit: Fit,
        mut misfits: Vec<Misfit>,
        line: &Line,
    ) {
        let is_users = matches!(authority, Authority::User(..));
        let is_fault = |fit: Fit| fit >= if is_users { Fit::Unknown } else { Fit::Partly };
        if self.has_suspects {
            misfits.retain(|misfit| !self.state.is_suspect(std::slice::from_ref(&misfit.term)));
        }
        let fit = fit.min(worst(&misfits));
        // An error that the program catches may be just what it is after.
        let fit = if self.stance == Stance::Caught && !is_users { fit.min(Fit::Unknown) } else { fit };
        if is_fault(fit) && !site.is_empty() && !misfits.iter().all(|misfit| misfit.why.has_doubts()) {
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
            .take(32)
        {
            if !variables.iter().any(|(known, _)| *known == var) {
                variables.push((var, self.state.type_of(&Term::var(var, site))));
            }
        }
        for misfit in &mut misfits {
            misfit.why = self.state.trace.both(misfit.why, self.anchor);
        }
        let place = line.place.as_ref().filter(|_| fit > Fit::Assumed).cloned();
        self.observe(site, Seen::Judged(Box::new(Judgement { authority, fit, misfits, place, variables })));
    }
}
