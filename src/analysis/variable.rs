//! The types of one variable at one place in its clause.

use super::context::Context;
use super::describe::quote;
use super::verify::Verifier;
use super::walk::{Outcome, Record, Snapshot};
use crate::program::ClauseId;
use crate::syntax::{Span, VarId};
use crate::types::TypeId;

/// A walk keeps the type of every variable after every goal. A clause that needs more than this many is refused.
const MAX_TYPES_KEPT: usize = 1_000_000;

/// Each list has the types from all the predicate's call types, and is empty if no run gets there.
pub(crate) struct VariableTypes {
    /// The head, or the goal at the top level of the body, as it is written.
    pub goal: String,
    /// For the head, at the call.
    pub before: Vec<TypeId>,
    /// For the head, at success.
    pub after: Vec<TypeId>,
}

/// Under the contracts of `cx`, at the goal or head that holds `occurrence`.
pub(crate) fn variable_types(
    cx: Context,
    id: ClauseId,
    var: VarId,
    occurrence: Span,
) -> Option<VariableTypes> {
    let clause = &cx.program[id];
    let goals = || clause.goals.conjuncts().map(|goal| goal.term().span);
    if goals().count() * clause.var_count > MAX_TYPES_KEPT {
        return None;
    }
    let is_in_head = clause.predicate.is_some() && clause.head.span.contains(occurrence);
    let goal = if is_in_head { clause.head.span } else { goals().find(|goal| goal.contains(occurrence))? };
    let type_in = |snapshot: &Snapshot| Some(snapshot.variables.as_ref()?.get(var.index())?.1);
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for walked in Verifier::new(cx).walks(id, &Record::Steps) {
        let snapshots = &walked.snapshots;
        let Some(index) = snapshots.iter().position(|snapshot| snapshot.goal == goal) else { continue };
        let (first, last) = match index.checked_sub(1) {
            _ if is_in_head => {
                let end = snapshots.last().filter(|_| matches!(walked.outcome, Outcome::Succeeds(_)));
                (type_in(&snapshots[index]), end.and_then(type_in))
            }
            Some(previous) => (type_in(&snapshots[previous]), type_in(&snapshots[index])),
            // A directive has no head.
            None => (Some(TypeId::UNBOUND), type_in(&snapshots[index])),
        };
        before.extend(first.filter(|id| !before.contains(id)));
        after.extend(last.filter(|id| !after.contains(id)));
    }
    Some(VariableTypes { goal: quote(cx.program, id, goal), before, after })
}
