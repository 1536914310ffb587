//! What inference keeps of an observation: enough to tell whether its clause deserves a closer look.
//!
//! It holds no type and no term, so it is small and means the same in any store of types.

use crate::analysis::context::VariantId;
use crate::analysis::finding::{Certainty, Code};
use crate::analysis::instantiation::OpenIf;
use crate::analysis::walk::{Event, Failure, GoalRole, Origin, TypeCheck, TypeOwner};
use crate::syntax::{Functor, Span, VarId};
use crate::types::Fit;

#[derive(Debug, Clone, Copy)]
pub(in crate::analysis) struct Observed {
    pub site: Span,
    pub gist: Gist,
}

/// See [`Event`].
#[derive(Debug, Clone, Copy)]
pub(in crate::analysis) enum Gist {
    Checked(Grade),
    Fails {
        failure: FailureKind,
        role: GoalRole,
        halts_or_throws: bool,
    },
    PassesUnbound {
        variant: VariantId,
        argument: usize,
        variable: Option<VarId>,
        origin: Origin,
    },
    PassesOpen {
        variant: VariantId,
        argument: usize,
        condition: OpenIf,
    },
    Undefined(Functor),
    /// Any other event that may be a finding.
    Fault(Code, Certainty),
    Harmless,
}

/// How a [`TypeCheck`] came out.
#[derive(Debug, Clone, Copy)]
pub(in crate::analysis) struct Grade {
    pub is_against_spec: bool,
    pub fit: Fit,
    pub certainty: Option<Certainty>,
    /// When it is a fault after all, because a domain variable has no value.
    pub open_if: Option<OpenIf>,
    /// A built-in that raises an error, and the argument of the clause that reaches it unbound.
    pub lacks_argument: Option<(Functor, u32)>,
}

/// See [`Failure`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::analysis) enum FailureKind {
    Deliberate,
    Test,
    Clash,
    Callee(VariantId),
}

impl Gist {
    pub fn of(event: &Event) -> Self {
        match *event {
            Event::Checked(ref check) => Self::Checked(Grade::of(check)),
            Event::Fails { functor, ref failure, role } => Self::Fails {
                failure: FailureKind::of(failure),
                role,
                halts_or_throws: matches!(functor.name.as_str(), "halt" | "throw"),
            },
            Event::PassesUnbound { variant, argument, ref term, origin, .. } => {
                Self::PassesUnbound { variant, argument, variable: term.as_var(), origin }
            }
            Event::PassesOpen { variant, argument, condition } => {
                Self::PassesOpen { variant, argument, condition }
            }
            Event::Undefined(functor) => Self::Undefined(functor),
            Event::Cyclic { .. } => Self::Fault(Code::CyclicTerm, Certainty::Always),
            Event::Reassigns(_) => Self::Fault(Code::NeverSucceeds, Certainty::Always),
            Event::Misuse(ref misuse) => {
                let (code, certainty) = misuse.grade();
                Self::Fault(code, certainty)
            }
            Event::Unfollowed(_) => Self::Fault(Code::UnknownGoal, Certainty::Unknown),
            Event::Unchecked(_) | Event::Needed(_) | Event::Succeeds | Event::Carries(_) => Self::Harmless,
        }
    }

    pub(super) fn variant_mut(&mut self) -> Option<&mut VariantId> {
        match self {
            Self::Fails { failure: FailureKind::Callee(variant), .. }
            | Self::PassesUnbound { variant, .. }
            | Self::PassesOpen { variant, .. } => Some(variant),
            Self::Fails { .. } | Self::Checked(_) | Self::Undefined(_) | Self::Fault(..) | Self::Harmless => {
                None
            }
        }
    }
}

impl Grade {
    pub fn of(check: &TypeCheck) -> Self {
        let conditions = check.misfits.iter().filter_map(|misfit| misfit.open_if());
        let unbound = check.misfits.first().and_then(|worst| worst.unbound);
        Self {
            is_against_spec: matches!(check.owner, TypeOwner::User(..)),
            fit: check.fit,
            certainty: check.certainty(),
            open_if: conditions.reduce(OpenIf::or).filter(|_| check.fit == Fit::Unknown),
            lacks_argument: match (check.fit, check.owner, unbound) {
                (Fit::Never, TypeOwner::Builtin(builtin), Some(Origin::Argument(argument))) => {
                    Some((builtin, argument as u32))
                }
                _ => None,
            },
        }
    }
}

impl FailureKind {
    pub fn of(failure: &Failure) -> Self {
        match failure {
            Failure::Deliberate => Self::Deliberate,
            Failure::Test => Self::Test,
            Failure::Clash(_) => Self::Clash,
            Failure::Callee(variant, _) => Self::Callee(*variant),
        }
    }
}
