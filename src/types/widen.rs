//! Making types larger and simpler, so that inference ends and its results are easy to read.
//!
//! Every function here returns a type that includes its argument.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::algebra::{Step, TypeSet, root_includes};
use super::{Kinds, Node, TypeId, Types};
use crate::syntax::{Constant, Functor};

/// More atoms than this become `atom`.
const MAX_ATOMS: usize = 24;
/// A type with more constructors than this becomes `any`.
const MAX_CONSTRUCTORS: usize = 32;
/// The states with arguments that a type may have, those of specs apart. The farthest become `any`.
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

    /// A type that includes `old` and `new`, for the `round`th time that one source makes a type grow.
    ///
    /// A chain of widenings ends. Early rounds only guess at recursion; the number of states allowed
    /// then shrinks, as the thesis restricts grammars to a finite set, and the last round gives `any`.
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
        // An element that leads back to the list would have no end.
        let leads_back = |element: &TypeId| self.reachable(*element, |_| true).contains(&id);
        if elements.len() < shortest || elements.iter().any(leads_back) {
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
                Step::Holds
            } else if left.is_shapeless() || right.is_shapeless() {
                Step::Fails
            } else if root_includes(left, right)
                || root_includes(right, left)
                || left.is_list() && right.is_list()
            {
                Step::Descend
            } else {
                Step::Fails
            }
        })
    }

    fn limit_states(&self, root: TypeId, max_states: usize) -> TypeId {
        let counts = |id: TypeId| !self.node(id).rules.is_empty() && !self.is_protected(id);
        if !counts(root) {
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

    /// Guesses at recursion: ties states to their ancestors, and unites what is tied.
    fn fold(&self, root: TypeId, folding: Folding) -> TypeId {
        self.memos.folded.get_or((root, folding), || {
            let mut ties = Ties::default();
            self.find_ties(root, folding, &mut Vec::new(), &mut ties);
            if ties.values().all(|tied| tied.is_empty()) {
                return root;
            }
            let untouched = |id: TypeId| (!ties.contains_key(&id)).then_some(id);
            let known = |set: &TypeSet| set.contains(&TypeId::ANY).then_some(TypeId::ANY);
            let start = with_ties(TypeSet::from_slice(&[root]), &ties);
            self.build_within(MAX_STATES * 8, start, known, |set, link| {
                self.union_node(set, |children| link(with_ties(children, &ties)), untouched)
            })
        })
    }

    fn find_ties(&self, id: TypeId, folding: Folding, ancestors: &mut Vec<TypeId>, ties: &mut Ties) {
        let node = self.node(id);
        if node.rules.is_empty()
            || ties.contains_key(&id)
            || self.is_protected(id) && folding == Folding::Included
        {
            return;
        }
        let is_twin = |ancestor: &&TypeId| {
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
        let twin = ancestors.iter().rev().find(is_twin).copied();
        ties.insert(id, twin.into_iter().collect());
        if let Some(ancestor) = twin {
            ties.entry(ancestor).or_default().push(id);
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
                    self.find_ties(*child, folding, &mut others, ties);
                } else {
                    self.find_ties(*child, folding, ancestors, ties);
                }
            }
        }
        ancestors.pop();
    }
}

/// For each state visited, those that it is to be united with.
type Ties = FxHashMap<TypeId, TypeSet>;

fn with_ties(mut set: TypeSet, ties: &Ties) -> TypeSet {
    let mut next = 0;
    while let Some(member) = set.get(next) {
        next += 1;
        for tied in ties.get(member).into_iter().flatten() {
            if !set.contains(tied) {
                set.push(*tied);
            }
        }
    }
    set.sort_unstable();
    set
}

/// Whether a spec could only call it `any`. In a typedef, `@` is no constructor.
fn has_no_name(node: &Node) -> bool {
    node.kinds.intersects(Kinds::COMPOUND | Kinds::UNBOUND)
        || node.kinds.contains(Kinds::BLOB) && !node.kinds.contains(Kinds::ATOMIC)
        || node.rules.iter().any(|rule| rule.functor.parts() == ("@", 1))
}
