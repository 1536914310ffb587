//! Rewrites the ids and places in the result of a walk, which mean something else in each inference.

use crate::analysis::context::VariantId;
use crate::analysis::infer::Summary;
use crate::analysis::walk::{Clash, Event, Failure, Misfit, Misuse, TypeCheck, TypeOwner};
use crate::program::PredId;
use crate::spec::Subject;
use crate::syntax::{Span, Term, TermKind, Terms, with_stack};
use crate::types::TypeId;

/// What is not overridden stays as it is.
pub(super) trait Renaming: Sized {
    const MOVES_SPANS: bool = false;

    fn type_id(&mut self, id: TypeId) -> TypeId {
        id
    }

    fn variant(&mut self, id: VariantId) -> VariantId {
        id
    }

    fn predicate(&mut self, id: PredId) -> PredId {
        id
    }

    fn span(&mut self, span: Span) -> Span {
        span
    }

    fn types(&mut self, ids: &mut [TypeId]) {
        ids.iter_mut().for_each(|id| *id = self.type_id(*id));
    }

    fn summary(&mut self, summary: &mut Summary) {
        let Summary { success, details, end: _, effects: _, skipped_goals: _, goal_counts: _ } = summary;
        success.iter_mut().for_each(|success| self.types(success));
        let Some(details) = details else { return };
        details.callees.iter_mut().for_each(|id| *id = self.variant(*id));
        for observation in &mut details.observations {
            observation.site = self.span(observation.site);
            event(self, &mut observation.event);
        }
    }
}

// The patterns below name every field, so that a new one cannot be overlooked.
fn event(renaming: &mut impl Renaming, event: &mut Event) {
    match event {
        Event::Checked(check) => type_check(renaming, check),
        Event::Unchecked(question) | Event::Needed(question) => subject(renaming, &mut question.subject),
        Event::Fails { failure, functor: _, role: _ } => match failure {
            Failure::Clash(own) => clash(renaming, own),
            Failure::Callee(variant, _) => *variant = renaming.variant(*variant),
            Failure::Deliberate | Failure::Test => {}
        },
        Event::PassesUnbound { variant, term: passed, argument: _, origin: _, why: _ } => {
            *variant = renaming.variant(*variant);
            term(renaming, passed);
        }
        Event::PassesOpen { variant, argument: _, condition: _ } => *variant = renaming.variant(*variant),
        Event::Misuse(misuse) => match &mut **misuse {
            Misuse::FormatCount { text, needed: _, given: _ } | Misuse::LoneTilde { text } => {
                *text = renaming.span(*text);
            }
            Misuse::FormatArgument { clash: own, directive: _, wanted: _ }
            | Misuse::StringInArithmetic(own)
            | Misuse::FloatOperand { clash: own, function: _ }
            | Misuse::StringAgainstAtom { clash: own, passes: _ } => clash(renaming, own),
        },
        Event::Succeeds
        | Event::Undefined(_)
        | Event::Unfollowed(_)
        | Event::Cyclic { variable: _, why: _ }
        | Event::Reassigns(_)
        | Event::Carries(_) => {}
    }
}

fn type_check(renaming: &mut impl Renaming, check: &mut TypeCheck) {
    let TypeCheck { owner, misfits, variables, fit: _, place: _ } = check;
    if let TypeOwner::User(own, _) = owner {
        subject(renaming, own);
    }
    variables.iter_mut().for_each(|(_, id)| *id = renaming.type_id(*id));
    for Misfit { term: written, inner, found, expected, argument: _, fit: _, unbound: _, doubt: _, why: _ } in
        misfits
    {
        term(renaming, written);
        term(renaming, inner);
        (*found, *expected) = (renaming.type_id(*found), renaming.type_id(*expected));
    }
}

fn subject(renaming: &mut impl Renaming, subject: &mut Subject) {
    if let Subject::Defined(id) = subject {
        *id = renaming.predicate(*id);
    }
}

fn clash(renaming: &mut impl Renaming, Clash { span, found, expected, why: _ }: &mut Clash) {
    (*span, *found, *expected) =
        (renaming.span(*span), renaming.type_id(*found), renaming.type_id(*expected));
}

fn term<R: Renaming>(renaming: &mut R, own: &mut Term) {
    if !R::MOVES_SPANS {
        return;
    }
    own.span = renaming.span(own.span);
    let mut moved = |args: &[Term]| -> Terms {
        let moved = |mut arg: Term| {
            term(renaming, &mut arg);
            arg
        };
        with_stack(|| args.iter().cloned().map(moved).collect())
    };
    match &mut own.kind {
        TermKind::Compound(_, args) => *args = moved(args).into(),
        TermKind::Opaque(_, args) => *args = moved(args),
        TermKind::Var(_) | TermKind::Const(_) => {}
    }
}
