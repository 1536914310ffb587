//! Unbound variables that are passed on to a predicate which needs their value.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checker, Replay};
use crate::analysis::context::VariantId;
use crate::analysis::describe::quote;
use crate::analysis::finding::{Certainty, Code, Finding, Location, Related};
use crate::analysis::infer::{Gist, Grade, Inference};
use crate::analysis::walk::{Event, Origin};
use crate::program::{Clause, ClauseId};
use crate::syntax::{Functor, Span, VarId};
use crate::types::TypeId;

/// An argument of a variant.
type Slot = (VariantId, usize);

/// The built-in at which an unbound argument ends up.
#[derive(Debug, Clone, Copy)]
struct Demand {
    /// The argument of the clause in which that happens.
    end: Slot,
    clause: ClauseId,
    site: Span,
    builtin: Functor,
    /// Whether every call gets there. With another clause or branch to take it, a call is wrong only at times.
    is_certain: bool,
}

pub(super) struct Demands {
    by_slot: FxHashMap<Slot, Demand>,
    /// The arguments that are outputs. A caller is right to leave one unbound, so the callee is to blame.
    misused_outputs: FxHashSet<Slot>,
}

impl Demands {
    pub fn of(inference: &Inference) -> Self {
        let mut by_slot = FxHashMap::default();
        let mut observed =
            inference.reached().flat_map(|(_, own)| &own.runs).flat_map(|run| run.observations());
        if !observed.any(|own| matches!(own.gist, Gist::Checked(Grade { lacks_argument: Some(_), .. }))) {
            return Self { by_slot, misused_outputs: FxHashSet::default() };
        }
        let mut passed_on: FxHashMap<Slot, Vec<(Slot, ClauseId, Span)>> = FxHashMap::default();
        let mut starts = Vec::new();
        for (id, variant) in inference.reached() {
            for (run, observation) in
                variant.runs.iter().flat_map(|run| run.observations().iter().map(move |event| (run, event)))
            {
                match observation.gist {
                    Gist::Checked(Grade { lacks_argument: Some((builtin, argument)), .. }) => {
                        let end = (id, argument as usize);
                        by_slot.entry(end).or_insert(Demand {
                            end,
                            clause: run.clause,
                            site: observation.site,
                            builtin,
                            is_certain: is_only_way(inference, id, run.clause, observation.site),
                        });
                    }
                    Gist::PassesUnbound { variant, argument, origin: Origin::Argument(own), .. }
                        if !inference[id].is_given =>
                    {
                        passed_on.entry((variant, argument)).or_default().push((
                            (id, own),
                            run.clause,
                            observation.site,
                        ));
                    }
                    Gist::PassesUnbound { variant, argument, variable, .. } => {
                        starts.push(((variant, argument), run.clause, variable))
                    }
                    _ => {}
                }
            }
        }
        let mut pending: Vec<(Slot, Demand)> =
            by_slot.iter().map(|(slot, demand)| (*slot, *demand)).collect();
        while let Some((slot, demand)) = pending.pop() {
            for (caller, clause, site) in passed_on.remove(&slot).unwrap_or_default() {
                if let std::collections::hash_map::Entry::Vacant(entry) = by_slot.entry(caller) {
                    let is_certain = demand.is_certain && is_only_way(inference, caller.0, clause, site);
                    pending.push((caller, *entry.insert(Demand { is_certain, ..demand })));
                }
            }
        }
        let ends = starts
            .into_iter()
            .filter_map(|(slot, clause, variable)| Some((by_slot.get(&slot)?.end, clause, variable)));
        let misused = ends.filter(|(end, clause, variable)| {
            is_output(inference, *end, &inference.cx.program[*clause], *variable)
        });
        Self { misused_outputs: misused.map(|(end, ..)| end).collect(), by_slot }
    }

    pub fn has(&self, variant: VariantId, argument: usize) -> bool {
        self.by_slot.contains_key(&(variant, argument))
    }

    pub fn blames_callee(&self, variant: VariantId, argument: usize) -> bool {
        self.misused_outputs.contains(&(variant, argument))
    }
}

fn is_only_way(inference: &Inference, variant: VariantId, clause: ClauseId, site: Span) -> bool {
    inference[variant].runs.iter().filter(|run| run.was_entered()).nth(1).is_none()
        && inference.cx.program[clause].goals.conjuncts().any(|goal| goal.term().span == site)
}

/// Whether `variable`, unbound in `caller`, is there to receive a result: the caller uses it again, nobody
/// passes a value in its place, and some clause of the predicate puts a value there.
fn is_output(inference: &Inference, (id, argument): Slot, caller: &Clause, variable: Option<VarId>) -> bool {
    let program = inference.cx.program;
    let Some(predicate) = inference[id].predicate else { return false };
    let is_misspelt = variable.is_some_and(|var| {
        let is_named =
            caller.written.var_names.get(var.index()).is_some_and(|name| !name.as_str().starts_with('_'));
        is_named && caller.written.term.vars().filter(|other| *other == var).count() == 1
    });
    let others = inference.by_predicate[predicate.index()].iter().map(|other| &inference[*other]);
    let is_called_from_outside = |other: &&crate::analysis::infer::Variant| {
        other.reach.is_some() && !other.is_called_by(predicate, inference)
    };
    let gets_values = others
        .filter(is_called_from_outside)
        .any(|other| ![TypeId::UNBOUND, TypeId::ANY].contains(&other.call[argument]));
    let gives_value =
        program[predicate].clauses.iter().any(|own| program[*own].head.args()[argument].as_var().is_none());
    gives_value && !gets_values && !is_misspelt
}

impl Checker<'_, '_> {
    pub(super) fn passed_unbound(
        &mut self,
        id: ClauseId,
        site: Span,
        replay: &Replay,
        event: &Event,
    ) -> Option<Finding> {
        let Event::PassesUnbound { variant, argument, term, why, .. } = event else { return None };
        let (program, inference) = (self.cx.program, self.inference);
        let demand = *self.demands.by_slot.get(&(*variant, *argument))?;
        if is_output(inference, demand.end, &program[id], term.as_var()) {
            return None;
        }
        let callee = program.name_of(inference[*variant].predicate?);
        let describer = self.describer(id, replay);
        let blamed = if term.span.is_empty() { site } else { term.span };
        let message = format!(
            "{} is still unbound here, and {callee} needs its value for {}",
            describer.quote(blamed),
            demand.builtin
        );
        let mut finding = describer.finding(Code::UnboundArgument, site, message);
        finding.set_certainty(if demand.is_certain { Certainty::Always } else { Certainty::Sometimes });
        finding.label = Some((blamed, "unbound".to_owned()));
        finding.notes.extend(describer.unbound_hint(term, site));
        // In a recursion, the clause is also the one that needs the value.
        let needs = [demand.site, program[demand.clause].head.span];
        describer.add_causes(&mut finding, *why, if demand.clause == id { &needs } else { &[] });
        finding.related.push(Related {
            location: Location::new(program, program[demand.clause].file, demand.site),
            clause: demand.clause,
            message: format!("the value is needed by {}", quote(program, demand.clause, demand.site)),
            slice: None,
        });
        Some(finding)
    }
}
