//! Where a part of a term was made.
//!
//! It goes by value: a goal made a term if the term occurs more often in its answer than in its call. That needs
//! no record of bindings, and can mistake one `0` for another, so it only ever guides the order of questions.

use super::instance::Instance;
use super::recording::{AnswerRef, CallEnd, CallId, Recording};
use super::tree::Claim;
use super::unify::same_root;
use crate::syntax::Term;

/// Each step reads whole terms, so a trail down a long list is followed only this far.
const MAX_TRAIL: usize = 300;

/// What is looked for.
#[derive(Clone, Copy)]
enum Sought<'t> {
    Value(&'t Term),
    /// Any term with this name and arity, which is all that an arithmetic error tells.
    Functor(&'t Term, usize),
}

impl Sought<'_> {
    fn count_in(self, instance: &Instance) -> usize {
        let is_it = |term: &&Term| match self {
            Self::Value(value) if value.as_var().is_some() => term.as_var().is_some(),
            Self::Value(value) if value.vars().next().is_some() => same_root(value, term),
            Self::Value(value) => value.same_as(term),
            Self::Functor(name, 0) => name.same_as(term),
            Self::Functor(name, arity) => {
                term.functor().is_some_and(|own| Some(own.name) == name.as_atom() && own.arity == arity)
            }
        };
        instance.parse().goal.args().iter().flat_map(Term::subterms).filter(is_it).count()
    }

    /// The first of these answers that made it.
    fn maker(self, recording: &Recording, used: &[AnswerRef]) -> Option<Claim> {
        let (id, answer) = used
            .iter()
            .rev()
            .filter_map(|own| recording.answer(*own))
            .find(|(id, answer)| self.count_in(&answer.instance) > self.count_in(&recording[*id].goal))?;
        Some(Claim { call: id, answer: Some(answer.ordinal) })
    }

    /// The answers of the program through which it came, from `claim` down to the one that made it.
    fn trail(self, recording: &Recording, claim: Claim) -> Vec<Claim> {
        let below =
            |claim: &Claim| self.maker(recording, &recording[claim.call].answer(claim.answer?)?.proof);
        let all = std::iter::successors(Some(claim), below).take(MAX_TRAIL);
        all.filter(|own| !recording[own.call].is_built_in()).collect()
    }
}

/// The answers through which a part of `claim`'s answer came, from `claim` down to the one that made it.
pub(super) fn trail_of_part(recording: &Recording, claim: Claim, part: &Term) -> Vec<Claim> {
    Sought::Value(part).trail(recording, claim)
}

/// The leftmost part of `found` that is not as in `expected`, where a variable stands for anything.
pub(super) fn first_difference<'t>(found: &'t Term, expected: &Term) -> Option<&'t Term> {
    let mut pending = vec![(found, expected)];
    while let Some((found, expected)) = pending.pop() {
        if same_root(found, expected) {
            pending.extend(found.args().iter().zip(expected.args()).rev());
        } else if expected.as_var().is_none() {
            return Some(found);
        }
    }
    None
}

/// The call whose clause made the value that an error complains of. `raising` is the goal that raised it.
pub(super) fn of_bad_value(recording: &Recording, raising: CallId) -> Option<Claim> {
    let CallEnd::Raised(ball) = &recording[raising].end else { return None };
    let ball = ball.parse();
    let ("type_error" | "domain_error", [kind, culprit]) = ball.goal.args().first()?.parts()? else {
        return None;
    };
    let sought = match culprit.parts() {
        Some(("/", [name, arity])) if kind.as_atom().is_some_and(|own| own == "evaluable") => {
            Sought::Functor(name, usize::try_from(arity.as_int()?).ok()?)
        }
        _ => Sought::Value(culprit),
    };
    for goal in std::iter::once(raising).chain(recording.ancestors(raising)) {
        let caller = recording.caller(goal);
        if let Some(maker) = sought.maker(recording, &recording[goal].before) {
            return sought.trail(recording, maker).pop().or(Some(Claim::outcome(caller)));
        } else if sought.count_in(&recording[caller].goal) == 0 {
            return Some(Claim::outcome(caller));
        }
    }
    None
}
