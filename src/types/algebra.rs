//! Union, intersection, inclusion and difference at the root.
//!
//! Union and intersection are product constructions over pairs of states, and inclusion walks the same pairs
//! without building anything. These are the standard algorithms for deterministic top-down tree automata.
//! For types of n and m states, each visits at most n·m pairs, and its result is memoised.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Kinds, Node, Rule, Tuple, TypeId, Types};
use crate::syntax::{Constant, Functor};

/// States of the subset construction: the union of these types, sorted.
pub(super) type TypeSet = SmallVec<[TypeId; 4]>;

fn ordered(a: TypeId, b: TypeId) -> (TypeId, TypeId) {
    (a.min(b), a.max(b))
}

impl Types {
    /// The least type that holds both. `f(a,b) ∪ f(c,d)` also holds `f(a,d)`, and `A ∪ int` is `any`.
    pub fn union(&self, a: TypeId, b: TypeId) -> TypeId {
        let known = |&(a, b): &(TypeId, TypeId)| match (a, b) {
            (TypeId::NONE, _) => Some(b),
            (TypeId::ANY, _) => Some(a),
            _ if a == b => Some(a),
            _ => self.memos.union.get(&(a, b)),
        };
        let pair = ordered(a, b);
        known(&pair).unwrap_or_else(|| {
            let union = if self.includes(a, b) {
                a
            } else if self.includes(b, a) {
                b
            } else {
                self.build(pair, known, |&(a, b), link| {
                    self.union_node(&[a, b], |set| link((set[0], set[set.len() - 1])), Some)
                })
            };
            self.memos.union.insert(pair, union);
            union
        })
    }

    /// The root of the union of `members`. `link` gets the set that arrives at each argument,
    /// unless it is one type and `alone` says what becomes of that.
    pub(super) fn union_node(
        &self,
        members: &[TypeId],
        mut link: impl FnMut(TypeSet) -> TypeId,
        alone: impl Fn(TypeId) -> Option<TypeId>,
    ) -> Node {
        let nodes = || members.iter().map(|member| self.node(*member));
        let mut union = Node { within: self.node(members[0]).within, ..Node::default() };
        for node in nodes() {
            union.within = union.within.shared_with(node.within);
            union.kinds |= node.kinds;
            union.constants.extend(&node.constants);
        }
        if union.kinds.contains(Kinds::COMPOUND) {
            return union;
        }
        let mut rules: Vec<&Rule> = nodes().flat_map(|node| &node.rules).collect();
        rules.sort_by_key(|rule| rule.functor);
        for group in rules.chunk_by(|a, b| a.functor == b.functor) {
            let functor = group[0].functor;
            let args = (0..functor.arity).map(|position| {
                let mut set: TypeSet = group.iter().map(|rule| rule.args[position]).collect();
                set.sort_unstable();
                set.dedup();
                if set.len() == 1 { alone(set[0]) } else { None }.unwrap_or_else(|| link(set))
            });
            union.rules.push(Rule { functor, args: args.collect() });
        }
        union
    }

    pub fn intersection(&self, a: TypeId, b: TypeId) -> TypeId {
        let known = |&(a, b): &(TypeId, TypeId)| match (a, b) {
            (TypeId::NONE, _) => Some(a),
            (TypeId::ANY, _) => Some(b),
            _ if a == b => Some(a),
            _ => self.memos.intersection.get(&(a, b)),
        };
        let pair = ordered(a, b);
        known(&pair).unwrap_or_else(|| {
            let meet = if self.includes(a, b) {
                b
            } else if self.includes(b, a) {
                a
            } else {
                self.build(pair, known, |&(a, b), link| self.intersection_node(a, b, link))
            };
            self.memos.intersection.insert(pair, meet);
            meet
        })
    }

    fn intersection_node(
        &self,
        a: TypeId,
        b: TypeId,
        link: &mut dyn FnMut((TypeId, TypeId)) -> TypeId,
    ) -> Node {
        let (a, b) = (self.node(a), self.node(b));
        let constants = a.constants.iter().chain(&b.constants).copied();
        let mut meet = |rule: &Rule| {
            let args = rule.args.iter().zip(&b.rule(rule.functor)?.args).map(|(a, b)| link(ordered(*a, *b)));
            Some(Rule { functor: rule.functor, args: args.collect() })
        };
        let rules = match (a.kinds.contains(Kinds::COMPOUND), b.kinds.contains(Kinds::COMPOUND)) {
            (true, _) => b.rules.clone(),
            (_, true) => a.rules.clone(),
            _ => a.rules.iter().filter_map(&mut meet).collect(),
        };
        Node {
            within: a.within.with(b.within),
            kinds: a.kinds & b.kinds,
            constants: constants
                .filter(|constant| a.has_constant(*constant) && b.has_constant(*constant))
                .collect(),
            rules,
        }
    }

    pub fn overlaps(&self, a: TypeId, b: TypeId) -> bool {
        self.intersection(a, b) != TypeId::NONE
    }

    /// Whether every term of `inner` is in `outer`, whatever the parameters stand for.
    pub fn includes(&self, outer: TypeId, inner: TypeId) -> bool {
        let is_plain = |outer, inner| outer == inner || outer == TypeId::ANY || inner == TypeId::NONE;
        if is_plain(outer, inner) {
            return true;
        }
        if self.node(inner).rules.is_empty() {
            return root_includes(self.node(outer), self.node(inner));
        }
        self.memos.inclusion.get_or((outer, inner), || {
            self.all_pairs(outer, inner, |outer, inner| {
                if is_plain(outer, inner) {
                    return Visit::Holds;
                }
                match self.memos.inclusion.get(&(outer, inner)) {
                    Some(true) => Visit::Holds,
                    None if root_includes(self.node(outer), self.node(inner)) => Visit::Descend,
                    _ => Visit::Fails,
                }
            })
        })
    }

    pub fn includes_all(&self, outer: &[TypeId], inner: &[TypeId]) -> bool {
        outer.iter().zip(inner).all(|(outer, inner)| self.includes(*outer, *inner))
    }

    /// Visits once each pair of types that stand at the same place in `a` and `b`, until one fails.
    pub(super) fn all_pairs(
        &self,
        a: TypeId,
        b: TypeId,
        mut visit: impl FnMut(TypeId, TypeId) -> Visit,
    ) -> bool {
        let mut seen = Pairs::default();
        let mut pending = SmallVec::<[(TypeId, TypeId); 16]>::from_elem((a, b), 1);
        while let Some((a, b)) = pending.pop() {
            match visit(a, b) {
                Visit::Fails => return false,
                Visit::Descend if !self.node(b).rules.is_empty() && seen.insert((a, b)) => {
                    let (a, b) = (self.node(a), self.node(b));
                    for rule in &b.rules {
                        let Some(other) = a.rule(rule.functor) else { continue };
                        pending.extend(other.args.iter().copied().zip(rule.args.iter().copied()));
                    }
                }
                Visit::Holds | Visit::Descend => {}
            }
        }
        true
    }

    pub fn union_all(&self, a: &[TypeId], b: &[TypeId]) -> Tuple {
        a.iter().zip(b).map(|(a, b)| self.union(*a, *b)).collect()
    }

    /// `None` if an argument has no value left.
    pub fn intersection_all(&self, a: &[TypeId], b: &[TypeId]) -> Option<Tuple> {
        let meet =
            |(a, b): (&TypeId, &TypeId)| Some(self.intersection(*a, *b)).filter(|id| *id != TypeId::NONE);
        a.iter().zip(b).map(meet).collect()
    }

    /// What is left when the term is seen not to be of `kinds`. A variable may still become one, so
    /// nothing is taken from a type that allows that.
    pub fn without_kinds(&self, id: TypeId, mut kinds: Kinds) -> TypeId {
        let mut node = self.node(id).clone();
        if node.kinds.contains(Kinds::UNBOUND) {
            return id;
        }
        if node.kinds.contains(Kinds::DOMAIN_VARIABLE) {
            kinds -= Kinds::ANYFD;
        }
        node.kinds -= kinds;
        node.constants.retain(|constant| !kinds.contains(Kinds::of(*constant)));
        node.rules.retain(|_| !kinds.contains(Kinds::COMPOUND));
        self.intern(node)
    }

    pub fn without_constant(&self, id: TypeId, constant: Constant) -> TypeId {
        let node = self.node(id);
        let kind = Kinds::of(constant);
        if (Kinds::ZERO | Kinds::NIL).contains(kind) {
            return self.without_kinds(id, kind);
        }
        if node.kinds.intersects(Kinds::VARIABLE) || !node.constants.contains(&constant) {
            return id;
        }
        let constants = node.constants.iter().copied().filter(|other| *other != constant).collect();
        self.intern(Node { constants, ..node.clone() })
    }

    pub fn without_functor(&self, id: TypeId, functor: Functor) -> TypeId {
        let node = self.node(id);
        if node.rule(functor).is_none() {
            return id;
        }
        let rules = node.rules.iter().filter(|rule| rule.functor != functor).cloned().collect();
        self.intern(Node { within: node.within, kinds: node.kinds, constants: node.constants.clone(), rules })
    }
}

/// A set that takes no allocation while it is small, as most are.
#[derive(Default)]
struct Pairs {
    first: SmallVec<[(TypeId, TypeId); 16]>,
    others: FxHashSet<(TypeId, TypeId)>,
}

impl Pairs {
    /// Returns true if the pair is new.
    fn insert(&mut self, pair: (TypeId, TypeId)) -> bool {
        if self.first.contains(&pair) {
            false
        } else if self.first.len() < self.first.inline_size() {
            self.first.push(pair);
            true
        } else {
            self.others.insert(pair)
        }
    }
}

/// What [`Types::all_pairs`] learns from one pair of states.
pub(super) enum Visit {
    Holds,
    Fails,
    /// It holds here, and the arguments decide.
    Descend,
}

pub(super) fn root_includes(outer: &Node, inner: &Node) -> bool {
    inner.within.includes(outer.within)
        && outer.kinds.contains(inner.kinds)
        && inner.constants.iter().all(|constant| outer.has_constant(*constant))
        && inner.rules.iter().all(|rule| outer.has_functor(rule.functor))
}
