//! Widening: makes types larger and simpler, so that inference ends and its results are easy to read.
//!
//! Every function here that returns a type returns one that includes its argument.
//!
//! # Method
//!
//! [`Types::generalise`] drops detail, such as which integers a type holds. [`Types::widen`] also guesses at
//! recursion by *folding*: a depth-first search pairs each state with an ancestor that looks like it, and a
//! subset construction unites the pairs. So `z ; s(z ; s(z))` can become `t ---> z ; s(t)`.
//! Each time that a type has to grow again, the folding gets coarser ([`Folding`]) and fewer states are
//! allowed, until the result is `any`. So every chain of widenings ends.
//!
//! # Source
//!
//! The coarsest folding is the restriction operator of the thesis (paper III §3.3). The two finer ones are
//! tried first because they keep more: they do not confuse a list with the lists among its elements.
//!
//! # Cost
//!
//! The search compares each of n states with its ancestors, which is O(n²) comparisons. The subset
//! construction is exponential at worst, so it is cut off at `8 * MAX_STATES` states. Results are memoised.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::algebra::{TypeSet, Visit, root_includes};
use super::{Kinds, Node, TypeId, Types};
use crate::syntax::{Constant, Functor};

/// More atoms than this become `atom`. Days and months still fit, and a table of names does not.
const MAX_ATOMS: usize = 24;
/// A type with more constructors than this becomes `any`.
const MAX_CONSTRUCTORS: usize = 32;
/// How many states with arguments a type may have, not counting those that a spec names.
/// Those farthest from the root become `any`.
const MAX_STATES: usize = 48;

/// How much of a literal is kept when it is passed to or from a predicate.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Detail {
    /// `[1,2,3]` is a `list(nat)` that is not empty: best for finding faults.
    Fine,
    /// `[1,2]` is a `list(nat)`: best for people to read.
    Plain,
}

/// Which states of a growing type are taken to be the same as an ancestor with their constructors.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Folding {
    /// Those that the ancestor includes.
    Included,
    /// All, except that the elements of a list are never confused with the list.
    Similar,
    /// All: the restriction operator of the thesis (paper III §3.3) with k = 1.
    All,
}

impl Types {
    /// Keeps `id`, the types inside it and their constants from being simplified.
    pub fn protect(&self, id: TypeId) {
        let new = self.reachable(id, |id| !self.protected.borrow().contains(&id));
        let constants = new.iter().flat_map(|id| &self.node(*id).constants);
        self.protected_constants.borrow_mut().extend(constants);
        if new.iter().any(|id| self.node(*id).kinds & Kinds::NAT == Kinds::ZERO) {
            self.protected_constants.borrow_mut().insert(Constant::Int(0));
        }
        self.protected.borrow_mut().extend(new);
    }

    fn is_protected(&self, id: TypeId) -> bool {
        self.protected.borrow().contains(&id)
    }

    /// A type that includes `old` and `new`. `round` counts how often the same clause or call has widened
    /// this type before. Each folding gets a few rounds, so that it can settle before a coarser one is tried.
    pub fn widen(&self, old: TypeId, new: TypeId, round: usize, detail: Detail) -> TypeId {
        let union = self.union(old, new);
        if union == old {
            return old;
        }
        let (folding, max_states) = match round {
            0..4 => (Folding::Included, MAX_STATES),
            4..7 => (Folding::Similar, MAX_STATES),
            7..10 => (Folding::All, MAX_STATES / 4),
            10..16 => (Folding::All, 1),
            _ => {
                self.note_budget_hit();
                return TypeId::ANY;
            }
        };
        let folded = self.fold(self.generalise(union, detail), folding);
        self.limit_states(self.generalise(folded, detail), max_states)
    }

    /// Forgets which numbers and strings, which of very many atoms, and how long a uniform list is.
    /// The result is closed under instantiation and can be written in a spec.
    pub fn generalise(&self, root: TypeId, detail: Detail) -> TypeId {
        self.generalisations.set(self.generalisations.get() + 1);
        self.memos.general.get_or((root, detail), || {
            let known = |id: &TypeId| {
                let node = self.node(*id);
                if let Some(name) = self.parameter_names(node.within).first() {
                    self.parameter(*name)
                } else if has_no_name(node) {
                    Some(TypeId::ANY)
                } else if self.is_protected(*id) {
                    Some(*id)
                } else if node.rules.len() > MAX_CONSTRUCTORS {
                    Some(TypeId::ANY)
                } else {
                    self.memos.general.get(&(*id, detail)).or_else(|| self.uniform_list(*id, detail))
                }
            };
            let general =
                self.build(root, known, |id, link| self.coarser_root(self.node(*id).map_children(link)));
            self.limit_states(general, MAX_STATES)
        })
    }

    fn coarser_root(&self, mut node: Node) -> Node {
        let protected = self.protected_constants.borrow();
        let is_atom = |constant: &&Constant| matches!(constant, Constant::Atom(_));
        let loose = || node.constants.iter().filter(|constant| !protected.contains(constant));
        let mut kinds = loose().filter(|c| !is_atom(c)).fold(node.kinds, |kinds, c| kinds | Kinds::of(*c));
        if loose().filter(is_atom).count() > MAX_ATOMS || kinds.contains(Kinds::ATOM) {
            kinds |= Kinds::atoms(self.dialect);
        }
        if kinds.intersects(Kinds::FRACTION | Kinds::DOMAIN_VARIABLE) {
            kinds |= Kinds::INT;
        }
        if kinds.contains(Kinds::POSITIVE)
            || kinds.contains(Kinds::ZERO) && !protected.contains(&Constant::Int(0))
        {
            kinds |= Kinds::NAT;
        }
        node.kinds = kinds;
        node
    }

    /// The plain list type for a list whose elements are all alike, or which has no bound on its length.
    fn uniform_list(&self, id: TypeId, detail: Detail) -> Option<TypeId> {
        let mut spine = SmallVec::<[TypeId; 16]>::new();
        let mut elements = SmallVec::<[TypeId; 16]>::new();
        let mut rest = Some(id);
        while let Some(current) = rest.filter(|current| !spine.contains(current)) {
            let node = Some(self.node(current)).filter(|node| node.is_list() && node.within.is_empty())?;
            spine.push(current);
            elements.extend(node.rules.first().map(|cell| cell.args[0]));
            rest = node.rules.first().map(|cell| cell.args[1]);
        }
        let (is_unbounded, may_be_empty) = (rest.is_some(), self.node(id).kinds.contains(Kinds::NIL));
        let shortest = if detail == Detail::Fine { 3 } else { 2 };
        // If an element contains the list itself, generalising it would recurse for ever.
        let leads_back = |element: &TypeId| self.reachable(*element, |_| true).contains(&id);
        if elements.len() < shortest || self.entry(id).is_recursive && elements.iter().any(leads_back) {
            return None;
        }
        let is_forced = is_unbounded && detail == Detail::Plain;
        let mut elements = elements.iter().map(|element| self.generalise(*element, detail));
        let first = elements.next()?;
        let all = elements.try_fold(first, |all, next| {
            (is_forced || self.alike(all, next)).then(|| self.union(all, next))
        })?;
        let element = self.generalise(all, detail);
        Some(if detail == Detail::Fine && !may_be_empty {
            self.cons(element, self.list(element))
        } else {
            self.list(element)
        })
    }

    /// Whether a person would take the two for cases of one type, so that uniting them hides nothing.
    pub fn alike(&self, a: TypeId, b: TypeId) -> bool {
        let family = |node: &Node| match node.touched_kinds() {
            kinds if Kinds::NUMBER.union(Kinds::DOMAIN_VARIABLE).contains(kinds) => Some(Kinds::NUMBER),
            kinds if kinds == Kinds::ATOM => Some(kinds),
            _ => None,
        };
        self.all_pairs(a, b, |a, b| {
            let (left, right) = (self.node(a), self.node(b));
            if a == b || family(left).is_some() && family(left) == family(right) {
                Visit::Holds
            } else if left.is_shapeless() || right.is_shapeless() {
                Visit::Fails
            } else if root_includes(left, right)
                || root_includes(right, left)
                || left.is_list() && right.is_list()
            {
                Visit::Descend
            } else {
                Visit::Fails
            }
        })
    }

    fn limit_states(&self, root: TypeId, max_states: usize) -> TypeId {
        let counts = |id: TypeId| !self.node(id).rules.is_empty() && !self.is_protected(id);
        if self.entry(root).size as usize <= max_states || !counts(root) {
            return root;
        }
        let states = self.reachable(root, counts);
        if states.len() <= max_states {
            return root;
        }
        self.note_budget_hit();
        let kept = &states[..max_states];
        self.rebuild(
            root,
            |id| if counts(id) { (!kept.contains(&id)).then_some(TypeId::ANY) } else { Some(id) },
        )
    }

    /// Guesses at recursion: pairs states with ancestors that look like them, and unites each pair.
    fn fold(&self, root: TypeId, folding: Folding) -> TypeId {
        self.memos.folded.get_or((root, folding), || {
            let mut merges = Merges::default();
            self.find_merges(root, folding, &mut Vec::new(), &mut merges);
            if merges.values().all(|merged| merged.is_empty()) {
                return root;
            }
            let untouched = |id: TypeId| (!merges.contains_key(&id)).then_some(id);
            let known = |set: &TypeSet| set.contains(&TypeId::ANY).then_some(TypeId::ANY);
            let start = with_merges(TypeSet::from_slice(&[root]), &merges);
            self.build_within(MAX_STATES * 8, start, known, |set, link| {
                self.union_node(set, |children| link(with_merges(children, &merges)), untouched)
            })
        })
    }

    fn find_merges(&self, id: TypeId, folding: Folding, ancestors: &mut Vec<TypeId>, merges: &mut Merges) {
        let node = self.node(id);
        if node.rules.is_empty()
            || merges.contains_key(&id)
            || self.is_protected(id) && folding == Folding::Included
        {
            return;
        }
        let is_similar = |ancestor: &&TypeId| {
            let above = self.node(**ancestor);
            let has_same_leaves = above.touched_kinds() == node.touched_kinds();
            match folding {
                Folding::Included => {
                    above.has_same_functors(node) && has_same_leaves && self.includes(**ancestor, id)
                }
                Folding::Similar => above.has_same_functors(node) && has_same_leaves,
                Folding::All => node.rules.iter().all(|rule| above.has_functor(rule.functor)),
            }
        };
        let similar = ancestors.iter().rev().find(is_similar).copied();
        merges.insert(id, similar.into_iter().collect());
        if let Some(ancestor) = similar {
            merges.entry(ancestor).or_default().push(id);
        }
        if self.is_protected(id) {
            return;
        }
        ancestors.push(id);
        for rule in &node.rules {
            for (position, child) in rule.args.iter().enumerate() {
                if folding == Folding::Similar && rule.functor == Functor::cons() && position == 0 {
                    let is_list = |id: &&TypeId| self.node(**id).has_same_functors(node);
                    let mut others = ancestors.iter().filter(|id| !is_list(id)).copied().collect();
                    self.find_merges(*child, folding, &mut others, merges);
                } else {
                    self.find_merges(*child, folding, ancestors, merges);
                }
            }
        }
        ancestors.pop();
    }
}

/// For each state visited, those that it is to be united with.
type Merges = FxHashMap<TypeId, TypeSet>;

fn with_merges(mut set: TypeSet, merges: &Merges) -> TypeSet {
    let mut next = 0;
    while let Some(member) = set.get(next) {
        next += 1;
        for merged in merges.get(member).into_iter().flatten() {
            if !set.contains(merged) {
                set.push(*merged);
            }
        }
    }
    set.sort_unstable();
    set
}

/// Whether the only type that a spec could write for it is `any`. A typedef cannot have `@/1` as a constructor.
fn has_no_name(node: &Node) -> bool {
    node.kinds.intersects(Kinds::COMPOUND | Kinds::UNBOUND)
        || node.kinds.contains(Kinds::BLOB) && !node.kinds.contains(Kinds::ATOMIC)
        || node.rules.iter().any(|rule| rule.functor.parts() == ("@", 1))
}
