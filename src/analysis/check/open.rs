//! Which arguments some caller passes with variables that nothing could have fixed.

use crate::analysis::context::VariantId;
use crate::analysis::infer::{Gist, Inference, Reachability};
use crate::analysis::instantiation::{OpenIf, Positions};
use crate::program::{Clause, Goal};

/// Indexed by variant.
pub(super) struct OpenArguments(Vec<Positions>);

impl OpenArguments {
    pub fn of(inference: &Inference) -> Self {
        let mut open = Self(vec![Positions::default(); inference.variants.len()]);
        // A query leaves its results unbound.
        for (id, variant) in inference.reached() {
            if variant.is_root() && variant.reach == Some(Reachability::Reachable) {
                open.0[id.index()] =
                    (0..variant.call.len()).map(Positions::of).fold(open.0[id.index()], Positions::with);
            }
        }
        let mut pending: Vec<VariantId> = inference.reached().map(|(id, _)| id).collect();
        while let Some(caller) = pending.pop() {
            for (position, run) in inference[caller].runs.iter().enumerate() {
                for observation in run.observations() {
                    let Gist::PassesOpen { variant, argument, condition } = observation.gist else {
                        continue;
                    };
                    let grown = open.0[variant.index()].with(Positions::of(argument));
                    if grown != open.0[variant.index()] && open.hold(inference, caller, position, condition) {
                        open.0[variant.index()] = grown;
                        pending.push(variant);
                    }
                }
            }
        }
        open
    }

    /// Whether `condition` holds in the clause at `position` of a variant.
    pub fn hold(&self, inference: &Inference, id: VariantId, position: usize, condition: OpenIf) -> bool {
        let mut earlier = inference[id].runs[..position].iter().map(|run| &inference.cx.program[run.clause]);
        condition.is_always() || condition.holds(self.0[id.index()]) && !earlier.any(may_take_open_calls)
    }
}

/// A clause that commits after a goal which types do not follow, such as `fd_var/1`, may take every open call.
fn may_take_open_calls(clause: &Clause) -> bool {
    let mut guards = clause.goals.conjuncts().take_while(|goal| !goal.is_cut());
    clause.goals.conjuncts().any(Goal::is_cut) && guards.any(|goal| goal.primitive().is_none())
}
