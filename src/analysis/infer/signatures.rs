//! The result of inference as lines of a spec.

use rustc_hash::FxHashMap;

use super::{Gist, Inference, Memory, Progress, Purpose};
use crate::analysis::context::{Context, any_tuple};
use crate::program::{PredId, Traits};
use crate::spec::{Line, Subject};
use crate::types::{Tuple, TypeId};

#[derive(Debug, Default)]
pub struct Signatures {
    /// Both halves of every line are there. A predicate that was not reached has none.
    pub lines: FxHashMap<Subject, Vec<Line>>,
    /// The predicates that cannot succeed, however they were seen to be called.
    pub never_succeed: Vec<PredId>,
    /// Where precision was lost, as sentences.
    pub notes: Vec<String>,
}

impl Signatures {
    /// In the order of the program's text.
    pub fn in_order(&self) -> Vec<(Subject, Line)> {
        let mut subjects: Vec<&Subject> = self.lines.keys().collect();
        subjects.sort_unstable();
        subjects
            .into_iter()
            .flat_map(|subject| self.lines[subject].iter().map(|line| (*subject, line.clone())))
            .collect()
    }
}

/// The types that follow from the entries, if the contracts of `cx` hold.
pub fn infer_signatures(cx: Context, progress: &Progress) -> Signatures {
    infer_signatures_with(cx, progress, &mut Memory::default())
}

pub(crate) fn infer_signatures_with(cx: Context, progress: &Progress, memory: &mut Memory) -> Signatures {
    let budget_hits = cx.types().budget_hits();
    let inference = Inference::run(cx, Purpose::Signatures, progress, memory);
    let mut signatures = Signatures { notes: inference.notes(budget_hits), ..Signatures::default() };
    for id in cx.program.predicate_ids() {
        let lines = inference.lines_of(id);
        let variants = || {
            inference.by_predicate[id.index()]
                .iter()
                .map(|own| &inference[*own])
                .filter(|own| own.reach.is_some())
        };
        if !lines.is_empty() {
            signatures.never_succeed.extend(
                (variants().all(|own| own.success.is_none()) && !inference.is_open(id)).then_some(id),
            );
            signatures.lines.insert(Subject::Defined(id), lines);
        }
    }
    let observations =
        inference.reached().flat_map(|(_, variant)| &variant.runs).flat_map(|run| run.observations());
    for observation in observations {
        if let Gist::Undefined(functor) = observation.gist {
            let line = Line {
                call: Some(any_tuple(functor.arity)),
                success: Some(any_tuple(functor.arity)),
                place: None,
            };
            signatures.lines.insert(Subject::Undefined(functor), vec![line]);
        }
    }
    // In a spec `a:b` names a module, so a predicate of that name, which comes from a slip, can have no line.
    signatures.lines.retain(|subject, _| subject.functor(cx.program).parts() != (":", 2));
    signatures
}

impl Inference<'_> {
    fn is_open(&self, id: PredId) -> bool {
        self.cx.program[id].traits.intersects(Traits::DYNAMIC | Traits::OPEN | Traits::DELAYED)
    }

    fn lines_of(&self, id: PredId) -> Vec<Line> {
        let types = self.cx.types();
        let variants =
            self.by_predicate[id.index()].iter().map(|own| &self[*own]).filter(|own| own.reach.is_some());
        let pair = |variant: &super::Variant| {
            let call: Tuple = variant.call.iter().map(|id| types.closed(*id)).collect();
            let success = if self.is_open(id) { Some(&call) } else { variant.success.as_ref() };
            let within_call = success.and_then(|success| types.intersection_all(success, &call));
            let plain = |id: &TypeId| types.generalise(*id, self.purpose.detail());
            let success = within_call.map_or(Tuple::from_elem(TypeId::NONE, variant.call.len()), |row| {
                row.iter().map(plain).collect()
            });
            (variant.call.clone(), success)
        };
        let mut pairs: Vec<(Tuple, Tuple)> = variants.map(pair).collect();
        let implies = |(call, success): &(Tuple, Tuple), (narrow_call, narrow_success): &(Tuple, Tuple)| {
            let closed: Tuple = narrow_call.iter().map(|id| types.closed(*id)).collect();
            let promised = types.intersection_all(success, &closed);
            types.includes_all(call, narrow_call)
                && promised.is_none_or(|promised| types.includes_all(narrow_success, &promised))
        };
        for index in (0..pairs.len()).rev() {
            if pairs.iter().enumerate().any(|(other, pair)| other != index && implies(pair, &pairs[index])) {
                pairs.remove(index);
            }
        }
        pairs
            .into_iter()
            .map(|(call, success)| Line { call: Some(call), success: Some(success), place: None })
            .collect()
    }
}
