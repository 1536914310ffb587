//! The table of all types, and the ways to make a type and take one apart.

use std::cell::{Cell, OnceCell, RefCell};
use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::archive::Identity;
use super::widen::Folding;
use super::{Contents, Detail, Fit, Kinds, Node, Parameters, Rule, Tuple, TypeId};
use crate::syntax::{Constant, Dialect, Functor, Symbol};

/// Hashes of a type unfolded to depths 0, 1 and 2. Two graphs for the same type have the same hashes.
pub(super) type Fingerprint = [u64; 3];

#[derive(Clone)]
pub(super) struct Entry {
    pub node: Node,
    pub fingerprint: Fingerprint,
    /// Those that occur anywhere in the type.
    pub parameters: Parameters,
    /// Whether some part of it, other than `any`, admits unbound variables.
    pub mentions_unbound: bool,
    pub contents: Contents,
    /// At least the number of states with arguments in it.
    pub size: u32,
    /// Whether it lies on a cycle.
    pub is_recursive: bool,
}

#[derive(Clone)]
pub(super) struct Memo<K, V>(RefCell<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Hash + Eq, V: Copy> Memo<K, V> {
    pub fn get(&self, key: &K) -> Option<V> {
        self.0.borrow().get(key).copied()
    }

    pub fn insert(&self, key: K, value: V) {
        self.0.borrow_mut().insert(key, value);
    }

    pub fn get_or(&self, key: K, compute: impl FnOnce() -> V) -> V {
        self.get(&key).unwrap_or_else(|| {
            let value = compute();
            self.insert(key, value);
            value
        })
    }
}

#[derive(Clone, Default)]
pub(super) struct Memos {
    pub union: Memo<(TypeId, TypeId), TypeId>,
    pub intersection: Memo<(TypeId, TypeId), TypeId>,
    pub inclusion: Memo<(TypeId, TypeId), bool>,
    pub fit: Memo<(TypeId, TypeId), Fit>,
    pub general: Memo<(TypeId, Detail), TypeId>,
    pub substitution: Memo<(TypeId, Tuple), TypeId>,
    pub constant: Memo<Constant, TypeId>,
    pub kinds: Memo<Kinds, TypeId>,
    pub compound: Memo<(Symbol, Tuple), TypeId>,
    pub closed: Memo<TypeId, TypeId>,
    pub folded: Memo<(TypeId, Folding), TypeId>,
    pub list: Memo<TypeId, TypeId>,
    pub labelled: Memo<TypeId, TypeId>,
}

/// Only ever grows, and an id never changes its meaning, which is why `&self` is enough to add a type.
#[derive(Clone)]
pub struct Types {
    pub(super) identity: Identity,
    pub(super) dialect: Dialect,
    pub(super) entries: boxcar::Vec<Entry>,
    /// Each type with the hash of its node.
    ids: RefCell<HashTable<(u32, TypeId)>>,
    /// The types that lie on a cycle, by the last hash of their fingerprint.
    pub(super) recursive: RefCell<FxHashMap<u64, SmallVec<[TypeId; 2]>>>,
    pub(super) parameter_names: RefCell<Vec<Symbol>>,
    /// The types that specs name. Widening leaves them as they are.
    pub(super) protected: RefCell<FxHashSet<TypeId>>,
    pub(super) protected_constants: RefCell<FxHashSet<Constant>>,
    /// The standard type `expr`, once a spec has used it.
    pub(super) expression: OnceCell<TypeId>,
    pub(super) budget_hits: Cell<usize>,
    pub(super) generalisations: Cell<usize>,
    pub(super) memos: Memos,
}

impl Types {
    pub fn new(dialect: Dialect) -> Self {
        let types = Self {
            identity: Identity::default(),
            dialect,
            entries: boxcar::Vec::new(),
            ids: RefCell::default(),
            recursive: RefCell::default(),
            parameter_names: RefCell::default(),
            protected: RefCell::default(),
            protected_constants: RefCell::default(),
            expression: OnceCell::new(),
            budget_hits: Cell::new(0),
            generalisations: Cell::new(0),
            memos: Memos::default(),
        };
        // In the order of the constants of `TypeId`.
        for kinds in [Kinds::empty(), Kinds::all(), Kinds::UNBOUND, Kinds::NIL] {
            types.of_kinds(kinds);
        }
        types
    }

    pub fn node(&self, id: TypeId) -> &Node {
        &self.entry(id).node
    }

    pub(super) fn entry(&self, id: TypeId) -> &Entry {
        &self.entries[id.0 as usize]
    }

    /// How often a type grew too large and had parts replaced by `any`.
    pub fn budget_hits(&self) -> usize {
        self.budget_hits.get()
    }

    /// Counts the operations whose result depends on more than their operands: on what is protected, or on a budget.
    pub(crate) fn widenings(&self) -> usize {
        self.generalisations.get() + self.budget_hits.get()
    }

    pub fn note_budget_hit(&self) {
        self.budget_hits.set(self.budget_hits.get() + 1);
    }

    /// The type with this root. The children are canonical, so a lookup finds any equal type.
    pub fn intern(&self, node: Node) -> TypeId {
        let node = node.normalised();
        let root = root_hash(&node);
        let hash = node_hash(root, &node);
        if let Some((_, id)) =
            self.ids.borrow().find(spread(hash), |(own, id)| *own == hash && *self.node(*id) == node)
        {
            return *id;
        }
        let deeper = |level: usize| {
            deeper_hash(root, node.children().map(|child| self.entry(child).fingerprint[level]))
        };
        let fingerprint = [root, deeper(0), deeper(1)];
        let parameters = node.children().fold(node.within, |all, child| all.with(self.parameters_of(child)));
        let mentions_unbound =
            node.singles_out_unbound() || node.children().any(|id| self.entry(id).mentions_unbound);
        let children = || node.children().map(|child| self.entry(child));
        let contents = children().fold(Contents::at_root(&node), |all, child| all | child.contents);
        let size =
            children().fold(u32::from(!node.rules.is_empty()), |all, child| all.saturating_add(child.size));
        self.push(Entry {
            node,
            fingerprint,
            parameters,
            mentions_unbound,
            contents,
            size,
            is_recursive: false,
        })
    }

    pub(super) fn push(&self, entry: Entry) -> TypeId {
        let hash = node_hash(entry.fingerprint[0], &entry.node);
        let id = TypeId(self.entries.push(entry) as u32);
        self.ids.borrow_mut().insert_unique(spread(hash), (hash, id), |(own, _)| spread(*own));
        id
    }

    pub fn of_kinds(&self, kinds: Kinds) -> TypeId {
        self.memos.kinds.get_or(kinds, || self.intern(Node::of_kinds(kinds)))
    }

    pub fn constant(&self, constant: Constant) -> TypeId {
        self.memos
            .constant
            .get_or(constant, || self.intern(Node { constants: vec![constant], ..Node::default() }))
    }

    #[cfg(test)]
    pub(crate) fn has_constant_type(&self, constant: Constant) -> bool {
        self.memos.constant.get(&constant).is_some()
    }

    pub fn compound(&self, name: Symbol, args: Tuple) -> TypeId {
        self.memos.compound.get_or((name, args.clone()), || {
            let rule = Rule { functor: Functor { name, arity: args.len() }, args };
            self.intern(Node { rules: vec![rule], ..Node::default() })
        })
    }

    pub fn cons(&self, head: TypeId, tail: TypeId) -> TypeId {
        self.compound(Symbol::cons(), Tuple::from_slice(&[head, tail]))
    }

    pub fn list(&self, element: TypeId) -> TypeId {
        self.memos.list.get_or(element, || self.list_ending_in(element, TypeId::NIL))
    }

    /// Any number of elements in front of `tail`.
    pub fn list_ending_in(&self, element: TypeId, tail: TypeId) -> TypeId {
        let end = self.node(tail);
        if end.has_functor(Functor::cons()) {
            let (elements, ends) = self.list_parts(tail);
            return if ends == TypeId::ANY {
                ends
            } else {
                self.list_ending_in(self.union(element, elements), ends)
            };
        }
        self.build(
            (),
            |_| None,
            |_, link| {
                let mut node = Node { within: Parameters::default(), ..end.clone() };
                node.rules
                    .push(Rule { functor: Functor::cons(), args: Tuple::from_slice(&[element, link(())]) });
                node
            },
        )
    }

    /// What the elements of a list of this type can be, and what can end it: `any` twice if that is not known.
    pub fn list_parts(&self, list: TypeId) -> (TypeId, TypeId) {
        let (mut elements, mut ends) = (TypeId::NONE, TypeId::NONE);
        let mut seen = SmallVec::<[TypeId; 8]>::new();
        let mut rest = Some(list);
        while let Some(current) = rest.filter(|current| !seen.contains(current)) {
            seen.push(current);
            let node = self.node(current);
            if node.kinds.intersects(Kinds::COMPOUND | Kinds::UNBOUND) {
                return (TypeId::ANY, TypeId::ANY);
            }
            let cell = node.rule(Functor::cons());
            elements = cell.map_or(elements, |cell| self.union(elements, cell.args[0]));
            ends = self.union(ends, self.without_functor(current, Functor::cons()));
            rest = cell.map(|cell| cell.args[1]);
        }
        (elements, ends)
    }

    /// The types of the arguments of those terms of `id` that have this functor, if there are any.
    pub fn arguments(&self, id: TypeId, functor: Functor) -> Option<Tuple> {
        let node = self.node(id);
        if node.kinds.contains(Kinds::COMPOUND) {
            return Some(Tuple::from_elem(TypeId::ANY, functor.arity));
        }
        node.rule(functor).map(|rule| rule.args.clone())
    }

    /// The type and all the types inside it, nearest first. `enter` may keep the search out of one.
    pub fn reachable(&self, root: TypeId, enter: impl Fn(TypeId) -> bool) -> Vec<TypeId> {
        let mut found: Vec<TypeId> = enter(root).then_some(root).into_iter().collect();
        if self.node(root).rules.is_empty() {
            return found;
        }
        let expected = (self.entry(root).size as usize).min(64) * 2;
        let mut seen = FxHashSet::with_capacity_and_hasher(expected, FxBuildHasher);
        seen.insert(root);
        found.reserve(expected);
        let mut next = 0;
        while let Some(current) = found.get(next) {
            next += 1;
            let children = self.node(*current).children();
            found.extend(children.filter(|child| enter(*child) && seen.insert(*child)));
        }
        found
    }
}

/// `root` is the node's [`root_hash`].
fn node_hash(root: u64, node: &Node) -> u32 {
    deeper_hash(root, node.children().map(|child| u64::from(child.0))) as u32
}

/// The table uses both the lowest and the highest bits of a hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

pub(super) fn root_hash(node: &Node) -> u64 {
    let root = FxBuildHasher.hash_one((node.within, node.kinds, &node.constants));
    node.rules.iter().fold(root, |hash, rule| FxBuildHasher.hash_one((hash, rule.functor)))
}

pub(super) fn deeper_hash(root: u64, children: impl Iterator<Item = u64>) -> u64 {
    children.fold(root, |hash, child| FxBuildHasher.hash_one((hash, child)))
}
