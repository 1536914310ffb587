//! What is known of a clause's variables at one point of the walk.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::links::{Links, Openness};
use super::lists::Relation;
use crate::analysis::trace::{Trace, Why};
use crate::syntax::{Span, Term, TermKind, VarId, with_stack};
use crate::types::{Detail, Tuple, TypeId, Types};

/// How many equations one operation follows. Equations can describe terms of exponential size.
pub(super) const FUEL: usize = 2000;
/// Below this depth a term's type is `any`.
const MAX_DEPTH: usize = 16;
/// After this many elements, a list's type no longer tells them apart.
const MAX_CELLS: usize = 12;
/// The most fuel that each further element of a long list gets.
const ELEMENT_FUEL: usize = 64;

/// Who left a variable unbound.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::analysis) enum Origin {
    /// Nothing has mentioned it yet.
    Local,
    /// The caller did, in this argument.
    Argument(usize),
}

#[derive(Debug, Clone)]
pub(super) enum Value {
    /// Certainly unbound, and aliased only through the equations kept here.
    Unbound(Origin),
    Typed(TypeId),
    /// An equation. `has_no_unbound` once no variable inside the term is certainly unbound.
    Equal {
        term: Term,
        has_no_unbound: bool,
    },
}

#[derive(Debug, Clone)]
pub(super) struct Slot {
    pub value: Value,
    pub why: Why,
    /// A finding involves it already. Further findings on it are held back as consequences.
    pub is_suspect: bool,
    /// A comparison has shown its value to be at least this.
    pub floor: Option<u32>,
    /// `None` if the variables in its value may have been fixed.
    pub openness: Option<Openness>,
}

pub(super) struct State<'a> {
    pub types: &'a Types,
    pub trace: Trace,
    slots: Vec<Slot>,
    /// Earlier contents of slots, kept while a branch is open.
    trail: Vec<(VarId, Slot)>,
    open_branches: usize,
    /// A bound on the length of the chains of equations that end in a variable.
    pub heights: FxHashMap<VarId, usize>,
    /// The goal that is being walked: it stands in for variables that are nowhere in the text.
    pub goal: Span,
    /// Whether `links` and the openness of slots are kept up.
    pub follows_constraints: bool,
    pub links: Links,
    pub relations: Vec<Relation>,
    /// The variables whose terms are changed in place. They are `any` throughout the clause, since a change
    /// may outlast backtracking and so be seen by an earlier goal.
    changing: FxHashSet<VarId>,
}

/// The variables of a goal, once for each time that they occur; `None` if there are too many to count.
pub(super) struct Occurrences(Option<SmallVec<[VarId; 8]>>);

impl Occurrences {
    /// How often `term` occurs as a variable. One that occurs once is aliased with no other argument.
    pub fn of(&self, term: &Term) -> Option<usize> {
        Some(self.0.as_ref()?.iter().filter(|var| Some(**var) == term.as_var()).count())
    }
}

/// The state when a branch was opened.
pub(super) struct Mark {
    trail: usize,
    relations: usize,
    pub variables: usize,
}

const FRESH: Slot = Slot {
    value: Value::Unbound(Origin::Local),
    why: Why::NONE,
    is_suspect: false,
    floor: None,
    openness: None,
};

impl<'a> State<'a> {
    pub fn new(types: &'a Types, variables: usize, trace: Trace) -> Self {
        Self {
            types,
            trace,
            slots: vec![FRESH; variables],
            trail: Vec::new(),
            open_branches: 0,
            heights: FxHashMap::default(),
            goal: Span::default(),
            follows_constraints: false,
            links: Links::default(),
            relations: Vec::new(),
            changing: FxHashSet::default(),
        }
    }

    pub fn fresh(&mut self) -> VarId {
        self.slots.push(FRESH);
        VarId(self.slots.len() as u32 - 1)
    }

    /// A new variable that stands for some value of type `id`.
    pub fn fresh_of(&mut self, id: TypeId, why: Why, span: Span) -> Term {
        let value = if id == TypeId::UNBOUND { FRESH.value } else { Value::Typed(self.types.closed(id)) };
        self.slots.push(Slot { value, why, ..FRESH });
        Term::var(VarId(self.slots.len() as u32 - 1), span)
    }

    pub fn slot(&self, var: VarId) -> &Slot {
        &self.slots[var.index()]
    }

    pub fn set_slot(&mut self, var: VarId, slot: Slot) {
        let old = std::mem::replace(&mut self.slots[var.index()], slot);
        if self.open_branches > 0 {
            self.trail.push((var, old));
        }
    }

    pub fn set(&mut self, var: VarId, value: Value, why: Why) {
        let slot = &mut self.slots[var.index()];
        let old = (std::mem::replace(&mut slot.value, value), std::mem::replace(&mut slot.why, why));
        if self.open_branches > 0 {
            self.trail.push((var, Slot { value: old.0, why: old.1, ..*slot }));
        }
    }

    pub fn mark_changing(&mut self, var: VarId, why: Why) {
        self.changing.insert(var);
        self.set(var, Value::Typed(TypeId::ANY), why);
    }

    pub fn is_changing(&self, var: VarId) -> bool {
        self.has_changing_terms() && self.changing.contains(&var)
    }

    pub fn has_changing_terms(&self) -> bool {
        !self.changing.is_empty()
    }

    pub fn changing(&self) -> impl Iterator<Item = VarId> {
        self.changing.iter().copied()
    }

    pub fn open_branch(&mut self) -> Mark {
        self.open_branches += 1;
        // Growing it from nothing would copy it several times in most clauses that have a branch.
        self.trail.reserve(16);
        Mark { trail: self.trail.len(), relations: self.relations.len(), variables: self.slots.len() }
    }

    pub fn undo_branch(&mut self, mark: &Mark) {
        for (var, slot) in self.trail.drain(mark.trail..).rev() {
            self.slots[var.index()] = slot;
        }
        self.relations.truncate(mark.relations);
        self.open_branches -= 1;
    }

    pub fn changes_since(&self, mark: &Mark) -> usize {
        self.trail.len() - mark.trail
    }

    pub fn changed_since(&self, mark: &Mark) -> SmallVec<[VarId; 32]> {
        let mut changed: SmallVec<_> = self.trail[mark.trail..].iter().map(|(var, _)| *var).collect();
        changed.sort_unstable();
        changed.dedup();
        changed
    }

    /// The term, or what the equations say that it is.
    pub fn resolve<'t>(&'t self, mut term: &'t Term) -> &'t Term {
        while let Some(Value::Equal { term: other, .. }) = term.as_var().map(|var| &self.slot(var).value) {
            term = other;
        }
        term
    }

    /// Like [`Self::resolve`], and adds the occurrence and the equations followed to `why`.
    pub fn resolve_noting(&mut self, term: &Term, why: &mut Why) -> Term {
        if self.trace.is_on() && term.as_var().is_some() {
            *why = self.note(*why, term.span);
            let mut current = term;
            while let Some(Slot { value: Value::Equal { term, .. }, why: equation, .. }) =
                current.as_var().map(|var| &self.slots[var.index()])
            {
                *why = self.trace.both(*why, *equation);
                current = term;
            }
        }
        self.resolve(term).clone()
    }

    pub fn note(&mut self, why: Why, span: Span) -> Why {
        self.trace.with_text(why, if span.is_empty() { self.goal.collapsed() } else { span })
    }

    pub fn origin(&self, term: &Term) -> Option<Origin> {
        match self.slot(self.resolve(term).as_var()?).value {
            Value::Unbound(origin) => Some(origin),
            _ => None,
        }
    }

    /// Every occurrence of a variable in the term and in its equations; `None` if there are too many.
    pub fn variables_in(&self, terms: &[Term]) -> Option<SmallVec<[VarId; 8]>> {
        let mut found = SmallVec::<[VarId; 8]>::new();
        for term in terms {
            match term.kind {
                TermKind::Var(var) => found.push(var),
                TermKind::Const(_) => {}
                _ => term.vars().for_each(|var| found.push(var)),
            }
        }
        let (mut next, mut fuel) = (0, FUEL);
        while let Some(var) = found.get(next) {
            next += 1;
            if let Value::Equal { term, .. } = &self.slot(*var).value {
                for inner in term.subterms() {
                    fuel = fuel.checked_sub(1)?;
                    if let Some(var) = inner.as_var() {
                        found.push(var);
                    }
                }
            }
        }
        Some(found)
    }

    pub fn occurrences_in(&self, terms: &[Term]) -> Occurrences {
        Occurrences(self.variables_in(terms))
    }

    /// The causes of the types of `terms` and of all their variables.
    pub fn why_of(&mut self, terms: &[Term]) -> Why {
        if !self.trace.is_on() {
            return Why::NONE;
        }
        let variables =
            self.variables_in(terms).unwrap_or_else(|| terms.iter().flat_map(Term::vars).collect());
        let text = terms.iter().fold(Why::NONE, |why, term| self.note(why, term.span));
        variables.iter().fold(text, |why, var| self.trace.both(why, self.slots[var.index()].why))
    }

    pub fn is_suspect(&self, terms: &[Term]) -> bool {
        self.variables_in(terms).is_some_and(|all| all.iter().any(|var| self.slot(*var).is_suspect))
    }

    pub fn suspect(&mut self, terms: &[Term]) {
        for var in self.variables_in(terms).unwrap_or_default() {
            self.set_slot(var, Slot { is_suspect: true, ..self.slot(var).clone() });
        }
    }

    /// Forgets that the term's variables are unbound, since something may now bind or alias them.
    #[inline]
    pub fn forget_unbound(&mut self, term: &Term, why: Why) {
        let is_settled = match term.kind {
            TermKind::Const(_) => true,
            TermKind::Var(var) => matches!(
                self.slot(var).value,
                Value::Typed(_) | Value::Equal { has_no_unbound: true, .. } if !why.has_open_questions()
            ),
            _ => false,
        };
        if !is_settled {
            self.forget_unbound_deeply(term, why);
        }
    }

    fn forget_unbound_deeply(&mut self, term: &Term, why: Why) {
        let mut equations = SmallVec::<[(Term, Why); 2]>::new();
        self.forget_unbound_in(term, why, &mut equations);
        while let Some((term, why)) = equations.pop() {
            self.forget_unbound_in(&term, why, &mut equations);
        }
    }

    fn forget_unbound_in(&mut self, term: &Term, why: Why, equations: &mut SmallVec<[(Term, Why); 2]>) {
        for (var, span) in term.subterms().filter_map(|inner| Some((inner.as_var()?, inner.span))) {
            let Slot { value, why: known, .. } = &self.slots[var.index()];
            match (value, *known) {
                (Value::Unbound(_), known) => {
                    let here = self.note(why, span);
                    let why = self.trace.both(known.open_questions_only(), here);
                    self.set(var, Value::Typed(TypeId::ANY), why);
                }
                (Value::Equal { term, has_no_unbound }, known)
                    if !has_no_unbound || why.has_open_questions() =>
                {
                    let (term, had_no_unbound) = (term.clone(), *has_no_unbound);
                    let updated = self.trace.both(known, why.open_questions_only());
                    if !had_no_unbound {
                        let here = self.note(why, span);
                        equations.push((term.clone(), self.trace.both(known, here)));
                    } else if !self.trace.has_just_added(known, why) {
                        equations.push((term.clone(), why));
                    }
                    self.set(var, Value::Equal { term, has_no_unbound: true }, updated);
                }
                (Value::Typed(id), known) if why.has_open_questions() => {
                    let (value, why) = (Value::Typed(*id), self.trace.both(known, why.open_questions_only()));
                    self.set(var, value, why);
                }
                _ => {}
            }
        }
    }

    /// A certainly unbound variable shows as [`TypeId::UNBOUND`].
    #[inline]
    pub fn type_of(&self, term: &Term) -> TypeId {
        match term.as_var().map(|var| &self.slot(var).value) {
            Some(Value::Typed(id)) => *id,
            Some(Value::Unbound(_)) => TypeId::UNBOUND,
            _ => self.type_within(term, MAX_DEPTH, &mut { FUEL }),
        }
    }

    pub fn types_of(&self, terms: &[Term]) -> Tuple {
        terms.iter().map(|term| self.type_of(term)).collect()
    }

    fn type_within(&self, term: &Term, depth: usize, fuel: &mut usize) -> TypeId {
        let term = self.resolve(term);
        match &term.kind {
            TermKind::Var(var) => match self.slot(*var).value {
                Value::Typed(id) => id,
                _ => TypeId::UNBOUND,
            },
            TermKind::Const(_) if term.is_hole() => TypeId::ANY,
            TermKind::Const(constant) => self.types.constant(*constant),
            TermKind::Compound(name, args) if depth > 0 && *fuel > 0 => {
                *fuel -= 1;
                with_stack(|| match term.as_cons() {
                    Some(_) => self.list_type(term, depth - 1, fuel),
                    None => self.types.compound(
                        *name,
                        args.iter().map(|arg| self.type_within(arg, depth - 1, fuel)).collect(),
                    ),
                })
            }
            TermKind::Compound(..) | TermKind::Opaque(..) => TypeId::ANY,
        }
    }

    fn list_type(&self, list: &Term, depth: usize, fuel: &mut usize) -> TypeId {
        let types = self.types;
        let mut first = SmallVec::<[TypeId; MAX_CELLS]>::new();
        let mut others = TypeId::NONE;
        let mut rest = list;
        while let Some((head, tail)) = rest.as_cons() {
            if first.len() < MAX_CELLS {
                first.push(self.type_within(head, depth, fuel));
            } else if head.vars().next().is_some() || !types.contains(others, head) {
                // Each element gets fuel of its own, so that the last of a long list is typed like the first.
                let element = self.type_within(head, depth, &mut (*fuel).min(ELEMENT_FUEL));
                if !types.includes(others, element) {
                    others = types.generalise(types.union(others, element), Detail::Fine);
                }
            }
            if tail.as_var().is_some() {
                *fuel = fuel.saturating_sub(1);
            }
            rest = self.resolve(tail);
            if *fuel == 0 && tail.as_var().is_some() {
                break;
            }
        }
        let end = if rest.as_cons().is_some() { TypeId::ANY } else { self.type_within(rest, depth, fuel) };
        let tail = if others == TypeId::NONE { end } else { types.list_ending_in(others, types.closed(end)) };
        first.into_iter().rev().fold(tail, |tail, head| types.cons(head, tail))
    }
}
