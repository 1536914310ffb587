//! Walking alternatives from one state, and joining what they learn.

use super::state::{Mark, Slot, State, Value};
use super::{Flow, Walk};
use crate::analysis::instantiation::Instantiation;
use crate::analysis::trace::Why;
use crate::syntax::{Span, Term, VarId};
use crate::types::{Detail, Tuple, TypeId};

/// Every later branch copies what the failed conditions before it taught. Past this many changes to
/// variables nothing more is learnt, so that a long if-then-else chain takes linear time.
const MAX_CHANGES_BETWEEN_ALTERNATIVES: usize = 160;
/// A joined type with more alternatives is generalised, so that a long table of cases takes linear time.
const MAX_JOINED_ALTERNATIVES: usize = 128;

/// What one alternative that can succeed makes of an older variable, without its equations.
struct Change {
    var: VarId,
    id: TypeId,
    why: Why,
    is_suspect: bool,
    instantiation: Instantiation,
}

/// Collects the ends of the alternatives of one construct.
pub(super) struct Join {
    base: Mark,
    /// How many alternatives can succeed.
    exits: usize,
    /// All the changes of the first of them, which are kept as they are if it stays the only one.
    first: Vec<(VarId, Slot)>,
    changes: Vec<Change>,
    /// Why the other alternatives cannot succeed.
    failures: Why,
}

impl State<'_> {
    fn exit(&mut self, join: &mut Join) {
        let mut changed = self.changed_since(&join.base);
        if join.exits == 0 {
            join.first = changed.iter().map(|var| (*var, self.slot(*var).clone())).collect();
        }
        join.exits += 1;
        let is_older = |var: &VarId| var.index() < join.base.variables;
        let as_term = |var: VarId| Term::var(var, Span::default());
        let known = self.changes_since(&join.base);
        // The join forgets equations, and with them which unbound variables are aliased.
        for var in changed.iter().copied().filter(is_older) {
            if matches!(self.slot(var).value, Value::Equal { .. }) {
                self.forget_unbound(&as_term(var), Why::NONE);
            }
        }
        if self.changes_since(&join.base) > known {
            changed = self.changed_since(&join.base);
        }
        join.changes.reserve(2 * changed.len());
        for var in changed.iter().copied().filter(is_older) {
            let id = self.types.closed(self.type_of(&as_term(var)));
            let inside = if self.trace.is_on() { self.variables_in(&[as_term(var)]) } else { None };
            let why = inside.iter().flatten().fold(self.slot(var).why, |why, inner| {
                let own = self.slot(*inner).why;
                self.trace.both(why, own)
            });
            let (is_suspect, instantiation) =
                (self.slot(var).is_suspect, self.instantiation_of(&as_term(var)));
            join.changes.push(Change { var, id, why, is_suspect, instantiation });
        }
    }

    fn join(&mut self, Join { exits, mut changes, failures, .. }: Join) {
        changes.sort_by_key(|change| change.var);
        for changes in changes.chunk_by(|one, other| one.var == other.var) {
            let (var, is_everywhere) = (changes[0].var, changes.len() == exits);
            let why = changes.iter().fold(failures, |why, change| self.trace.both(why, change.why));
            let before = self.slot(var);
            let value = match &before.value {
                Value::Equal { term, .. } => Value::Equal { term: term.clone(), has_no_unbound: false },
                Value::Typed(old) if !is_everywhere => Value::Typed(*old),
                Value::Unbound(_) if !is_everywhere => Value::Typed(TypeId::ANY),
                _ => Value::Typed(self.joined_type(changes)),
            };
            let is_new = match (&before.value, &value) {
                (Value::Typed(old), Value::Typed(new)) => old != new,
                (old, _) => matches!(old, Value::Unbound(_)),
            };
            let unchanged = match before.value {
                _ if is_everywhere => Instantiation::Ground,
                // It is unbound after one branch, and may be anything after another.
                Value::Unbound(_) => Instantiation::MayBeFixed,
                _ => self.own_instantiation(var),
            };
            let openness =
                self.openness(changes.iter().fold(unchanged, |all, own| all.join(own.instantiation)));
            let (known, floor) = (before.why, before.floor);
            let why = if is_new { why } else { self.trace.both(known, why.open_questions_only()) };
            let is_suspect = changes.iter().any(|change| change.is_suspect);
            self.set_slot(var, Slot { value, why, is_suspect, floor, openness });
        }
    }

    fn joined_type(&self, changes: &[Change]) -> TypeId {
        changes.iter().fold(TypeId::NONE, |all, change| {
            let union = self.types.union(all, change.id);
            let node = self.types.node(union);
            let is_large = node.constants.len() + node.rules.len() > MAX_JOINED_ALTERNATIVES;
            if is_large { self.types.generalise(union, Detail::Fine) } else { union }
        })
    }
}

impl Walk<'_, '_> {
    pub(super) fn begin_alternatives(&mut self) -> Join {
        Join {
            base: self.state.open_branch(),
            exits: 0,
            first: Vec::new(),
            changes: Vec::new(),
            failures: Why::NONE,
        }
    }

    pub(super) fn has_learnt_enough(&self, join: &Join) -> bool {
        self.state.changes_since(&join.base) > MAX_CHANGES_BETWEEN_ALTERNATIVES
    }

    /// Walks one alternative. What was learnt since the construct began holds in it.
    pub(super) fn alternative(&mut self, join: &mut Join, walk: impl FnOnce(&mut Self) -> Flow) {
        let mark = self.state.open_branch();
        match walk(self) {
            Flow::Continues => self.state.exit(join),
            Flow::Stops => join.failures = self.state.trace.both(join.failures, self.last_failure),
        }
        self.state.undo_branch(&mark);
    }

    pub(super) fn end_alternatives(&mut self, join: Join) -> Flow {
        self.state.undo_branch(&join.base);
        self.last_failure = join.failures;
        match join.exits {
            0 => return Flow::Stops,
            1 => {
                for (var, slot) in join.first {
                    let why = self.state.trace.both(slot.why, join.failures);
                    self.state.set_slot(var, Slot { why, ..slot });
                }
            }
            _ => self.state.join(join),
        }
        Flow::Continues
    }

    /// Walks goals whose bindings are then undone, and tells what `outputs` were when they succeeded.
    pub(super) fn isolated(
        &mut self,
        outputs: &[Term],
        walk: impl FnOnce(&mut Self) -> Flow,
    ) -> Option<(Tuple, Why)> {
        let mark = self.state.open_branch();
        let result = (walk(self) == Flow::Continues).then(|| {
            let found = self.state.types_of(outputs).iter().map(|id| self.state.types.closed(*id)).collect();
            (found, self.state.why_of(outputs))
        });
        self.state.undo_branch(&mark);
        result
    }
}
