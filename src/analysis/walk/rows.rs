//! The rows of a large table. Most add nothing to the types that the rows before them gave.
//!
//! A walk makes a type of each constant, and types are never freed. A test of membership makes none.

use super::constraints::may_have_constraints;
use super::{Clash, GoalCounts, Outcome, Walked};
use crate::analysis::context::Context;
use crate::analysis::instantiation::{Effects, Instantiation};
use crate::analysis::trace::{Trace, Why};
use crate::program::{Clause, Traits};
use crate::spec::Subject;
use crate::syntax::Term;
use crate::types::{Contents, Tuple, TypeId};

/// Stands in for a walk that records only faults, if the clause is a row that matches no call, or that fits the spec
/// and lies within `known`. `known` is the success type so far, and is given as that of the row.
pub(in crate::analysis) fn look_up_row(
    cx: Context,
    clause: &Clause,
    call: &[TypeId],
    promised: &Tuple,
    known: Option<&Tuple>,
) -> Option<Walked> {
    let predicate = clause.predicate.filter(|_| clause.head.is_row())?;
    let (head, types) = (clause.head.in_memory(), cx.types());
    let bound = || head.args().iter().zip(call).filter(|(_, id)| **id != TypeId::UNBOUND);
    if let Some((arg, id)) = bound().find(|(arg, id)| !types.contains(types.closed(**id), arg)) {
        let clash = Clash { span: arg.span, found: TypeId::ANY, expected: *id, why: Why::NONE };
        return Some(walked(Outcome::HeadClashes(clash), Effects::default()));
    }
    let holds_row = |row: &Tuple| {
        row.iter()
            .zip(head.args())
            .all(|(id, arg)| types.parameters_of(*id).is_empty() && types.contains(*id, arg))
    };
    let is_aggregated = cx.program[predicate].traits.contains(Traits::TABLED | Traits::OPEN);
    let lines = cx.lines(Subject::Defined(predicate)).iter();
    let fits_spec = (lines.filter(|line| line.call.as_ref().is_none_or(|call| call == promised)))
        .filter_map(|line| line.success.as_ref())
        .all(|success| !is_aggregated && holds_row(success));
    let known = known.filter(|known| fits_spec && holds_row(known))?;
    let mut effects = Effects { may_fix: true, ..Effects::default() };
    if may_have_constraints(cx, clause.module) {
        let has_integer = |arg: &Term| arg.subterms().any(|inner| inner.as_int().is_some());
        effects.may_fix =
            bound().any(|(arg, id)| types.contents(*id).intersects(Contents::VARIABLES) && has_integer(arg));
        effects.results.resize(call.len(), Instantiation::Ground);
    }
    Some(walked(Outcome::Succeeds(known.clone()), effects))
}

fn walked(outcome: Outcome, effects: Effects) -> Walked {
    Walked {
        outcome,
        effects,
        observations: Vec::new(),
        snapshots: Vec::new(),
        callees: Vec::new(),
        trace: Trace::default(),
        skipped_goals: false,
        has_suspects: false,
        goal_counts: GoalCounts::default(),
    }
}
