//! Turns a draft, a graph of new states that may have cycles, into canonical types.
//!
//! The store keeps one id for each set of terms. For a state whose children are canonical, a hash lookup
//! is enough (hash-consing). States on a cycle have no canonical children to look up, so they need more.
//!
//! # Method
//!
//! 1. [`Types::build`] explores the states of an operation, such as the pairs of a product construction.
//! 2. If no edge points back, the states are hash-consed from last to first. This is the common case.
//! 3. Otherwise rules with no finite term are dropped, and the strongly connected components are interned,
//!    children first.
//! 4. A cyclic component is compared with each stored cyclic type of the same [`Fingerprint`], by walking
//!    the two together. If one matches, every state of the component is a known type.
//! 5. If none does, the component is minimised and its classes are stored as new types.
//!
//! For example, the draft `a ---> [] ; [int|b]`, `b ---> [] ; [int|a]` is one component. Visit 4 finds that
//! it is `list(int)` if that is stored, and otherwise step 5 merges `a` and `b` and stores it.
//!
//! # Source
//!
//! The parts are textbook algorithms: Kosaraju's for components, and Moore's partition refinement.
//!
//! # Cost
//!
//! For a draft of n states and m edges, steps 1 and 2 take O(m), and step 4 takes O(m) for each candidate.
//! Steps 3 and 5 repeat a pass until nothing changes, which is O(n·m) at worst. Hopcroft's refinement has
//! a better bound, but widening keeps inferred types to a few dozen states.

use std::hash::Hash;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::store::{Entry, Fingerprint, deeper_hash, root_hash};
use super::{Contents, Node, Parameters, TypeId, Types};

/// Marks a child that is a state of the draft and not yet a type.
const DRAFT: u32 = 1 << 31;

/// An operation that needs more states than this gets `any` for the rest. It is a guard against blow-up,
/// well above the product of two inferred types (48 states each).
const MAX_STATES: usize = 20_000;

fn draft_id(index: usize) -> TypeId {
    TypeId(DRAFT | index as u32)
}

fn draft_index(id: TypeId) -> Option<usize> {
    (id.0 & DRAFT != 0).then_some((id.0 & !DRAFT) as usize)
}

impl Types {
    /// Explores an automaton from `root`. `known` gives the states whose type is clear already;
    /// `expand` gives the node of any other, and gets the ids of its children from `link`.
    pub(super) fn build<State: Hash + Eq + Clone>(
        &self,
        root: State,
        known: impl Fn(&State) -> Option<TypeId>,
        expand: impl FnMut(&State, &mut dyn FnMut(State) -> TypeId) -> Node,
    ) -> TypeId {
        self.build_within(MAX_STATES, root, known, expand)
    }

    pub(super) fn build_within<State: Hash + Eq + Clone>(
        &self,
        max_states: usize,
        root: State,
        known: impl Fn(&State) -> Option<TypeId>,
        mut expand: impl FnMut(&State, &mut dyn FnMut(State) -> TypeId) -> Node,
    ) -> TypeId {
        if let Some(id) = known(&root) {
            return id;
        }
        let mut states: SmallVec<[State; 8]> = smallvec![root];
        let mut ids = FxHashMap::default();
        let mut nodes = Vec::new();
        while let Some(state) = states.get(nodes.len()).cloned() {
            let node = expand(&state, &mut |child| {
                if child == states[0] {
                    return draft_id(0);
                }
                known(&child).or_else(|| ids.get(&child).copied()).unwrap_or_else(|| {
                    if states.len() >= max_states {
                        self.note_budget_hit();
                        return TypeId::ANY;
                    }
                    let id = draft_id(states.len());
                    ids.insert(child.clone(), id);
                    states.push(child);
                    id
                })
            });
            nodes.push(node.normalised());
        }
        self.intern_draft(nodes)
    }

    /// Returns the type of the first node.
    fn intern_draft(&self, mut nodes: Vec<Node>) -> TypeId {
        let mut interned: SmallVec<[TypeId; 16]> = (0..nodes.len()).map(draft_id).collect();
        let resolve = |node: &mut Node, interned: &[TypeId]| {
            std::mem::take(node)
                .with_children(|child| draft_index(child).map_or(child, |index| interned[index]))
        };
        let points_forward = |(index, node): (usize, &Node)| {
            node.children().filter_map(draft_index).all(|child| child > index)
        };
        if nodes.iter().enumerate().all(points_forward) {
            for index in (0..nodes.len()).rev() {
                interned[index] = self.intern(resolve(&mut nodes[index], &interned));
            }
            return interned[0];
        }
        drop_rules_without_finite_terms(&mut nodes);
        for component in components(&nodes) {
            for (position, index) in component.iter().enumerate() {
                interned[*index] = draft_id(position);
            }
            let mut members: Vec<Node> =
                component.iter().map(|index| resolve(&mut nodes[*index], &interned)).collect();
            let ids = if members[0].children().any(|child| draft_index(child).is_some()) {
                self.intern_cycle(&members)
            } else {
                vec![self.intern(members.remove(0))]
            };
            for (index, id) in component.into_iter().zip(ids) {
                interned[index] = id;
            }
        }
        interned[0]
    }

    /// Interns one strongly connected component. Its members all reach each other, so either every one of
    /// them is a stored type or none is.
    fn intern_cycle(&self, members: &[Node]) -> Vec<TypeId> {
        let fingerprints = self.fingerprints(members);
        let candidates = self.recursive.borrow().get(&fingerprints[0][2]).cloned().unwrap_or_default();
        if let Some(ids) = candidates.iter().find_map(|candidate| self.identify(members, *candidate)) {
            return ids;
        }
        let classes = equivalence_classes(members);
        let first = self.entries.count();
        let ids: Vec<TypeId> = classes.iter().map(|class| TypeId((first + class) as u32)).collect();
        let outside = || {
            let children = members.iter().flat_map(Node::children);
            children.filter(|child| draft_index(*child).is_none()).map(|child| self.entry(child))
        };
        let own = members.iter().map(|node| node.within);
        let parameters =
            own.chain(outside().map(|entry| entry.parameters)).fold(Parameters::default(), Parameters::with);
        let mentions_unbound =
            members.iter().any(Node::singles_out_unbound) || outside().any(|entry| entry.mentions_unbound);
        let contents =
            members.iter().map(Contents::at_root).chain(outside().map(|entry| entry.contents)).collect();
        let size = outside().fold(members.len() as u32, |all, entry| all.saturating_add(entry.size));
        for (position, member) in members.iter().enumerate() {
            // Classes are numbered by their first member, so each is pushed at its own id.
            if ids[position].0 as usize == self.entries.count() {
                let node = member.map_children(|child| draft_index(child).map_or(child, |index| ids[index]));
                let fingerprint = fingerprints[position];
                let id = self.push(Entry {
                    node,
                    fingerprint,
                    parameters,
                    mentions_unbound,
                    contents,
                    size,
                    is_recursive: true,
                });
                self.recursive.borrow_mut().entry(fingerprint[2]).or_default().push(id);
            }
        }
        ids
    }

    fn fingerprints(&self, members: &[Node]) -> Vec<Fingerprint> {
        let mut fingerprints: Vec<Fingerprint> = members.iter().map(|node| [root_hash(node), 0, 0]).collect();
        for level in 0..2 {
            for (position, node) in members.iter().enumerate() {
                let children = node.children().map(|child| match draft_index(child) {
                    Some(index) => fingerprints[index][level],
                    None => self.entry(child).fingerprint[level],
                });
                fingerprints[position][level + 1] = deeper_hash(fingerprints[position][0], children);
            }
        }
        fingerprints
    }

    /// If the first member is the same type as `candidate`, returns the stored type of every member.
    fn identify(&self, members: &[Node], candidate: TypeId) -> Option<Vec<TypeId>> {
        let mut ids = vec![None; members.len()];
        let mut pending = vec![(draft_id(0), candidate)];
        while let Some((new, known)) = pending.pop() {
            let earlier = draft_index(new).map_or(Some(new), |index| ids[index].replace(known));
            match (earlier, draft_index(new)) {
                (None, Some(index)) if members[index].has_same_root(self.node(known)) => {
                    pending.extend(members[index].children().zip(self.node(known).children()));
                }
                (Some(earlier), _) if earlier == known => {}
                _ => return None,
            }
        }
        ids.into_iter().collect()
    }
}

fn drop_rules_without_finite_terms(nodes: &mut [Node]) {
    let mut inhabited = vec![false; nodes.len()];
    let all_inhabited = |args: &[TypeId], inhabited: &[bool]| {
        args.iter().filter_map(|child| draft_index(*child)).all(|index| inhabited[index])
    };
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, node) in nodes.iter().enumerate().rev() {
            let has_leaf = !node.kinds.is_empty() || !node.constants.is_empty();
            if !inhabited[index]
                && (has_leaf || node.rules.iter().any(|rule| all_inhabited(&rule.args, &inhabited)))
            {
                inhabited[index] = true;
                changed = true;
            }
        }
    }
    for node in nodes {
        node.rules.retain(|rule| all_inhabited(&rule.args, &inhabited));
    }
}

type Component = SmallVec<[usize; 2]>;

/// The strongly connected components, children before parents.
fn components(nodes: &[Node]) -> Vec<Component> {
    if nodes.len() == 1 {
        return vec![smallvec![0]];
    }
    let mut graph = DiGraph::<(), ()>::with_capacity(nodes.len(), nodes.len() * 2);
    let vertices: Vec<_> = nodes.iter().map(|_| graph.add_node(())).collect();
    for (index, node) in nodes.iter().enumerate() {
        for child in node.children().filter_map(draft_index) {
            graph.add_edge(vertices[index], vertices[child], ());
        }
    }
    let indices =
        |component: Vec<petgraph::graph::NodeIndex>| component.iter().map(|at| at.index()).collect();
    kosaraju_scc(&graph).into_iter().map(indices).collect()
}

/// Moore's refinement: members with the same number are the same type.
fn equivalence_classes(members: &[Node]) -> Vec<usize> {
    let mut classes = vec![0; members.len()];
    let mut count = 1;
    while count < members.len() {
        let mut numbers = FxHashMap::default();
        let number = |member: &Node| {
            let view =
                member.map_children(|child| draft_index(child).map_or(child, |at| draft_id(classes[at])));
            let next = numbers.len();
            *numbers.entry(view).or_insert(next)
        };
        classes = members.iter().map(number).collect();
        if numbers.len() == count {
            break;
        }
        count = numbers.len();
    }
    classes
}
