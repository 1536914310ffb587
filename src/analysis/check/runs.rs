//! The runs of each clause, found when they are asked for: a list for each would be large beside a table of facts.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::RunId;
use crate::analysis::context::VariantId;
use crate::analysis::infer::Inference;
use crate::program::ClauseId;

pub(super) type Runs = SmallVec<[RunId; 4]>;

/// Each clause in reading order, with its run in each variant that is part of the result.
pub(super) fn by_clause<'i>(inference: &'i Inference) -> impl Iterator<Item = (ClauseId, Runs)> + 'i {
    let program = inference.cx.program;
    let directives = inference.reached().filter(|(_, variant)| variant.predicate.is_none());
    let directives: FxHashMap<ClauseId, VariantId> =
        directives.map(|(id, variant)| (variant.runs[0].clause, id)).collect();
    // Indexed by predicate, how many of its clauses have been passed.
    let mut passed = vec![0; program.predicates.len()];
    program.clause_ids().map(move |id| {
        let Some(predicate) = program[id].predicate.map(|own| own.index()) else {
            return (
                id,
                directives.get(&id).map(|&variant| RunId { variant, position: 0 }).into_iter().collect(),
            );
        };
        let position = passed[predicate];
        passed[predicate] += 1;
        let reached = inference.by_predicate[predicate].iter().filter(|own| inference[**own].reach.is_some());
        (id, reached.map(|&variant| RunId { variant, position }).collect())
    })
}
