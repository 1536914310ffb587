//! Matching a type against a parametric one, and putting types for parameters.

use super::algebra::Visit;
use super::{Kinds, Node, Parameters, Tuple, TypeId, Types};
use crate::syntax::Symbol;

/// What each parameter stands for. One that matched nothing stands for `none`.
#[derive(Debug, Clone, Default)]
pub struct Bindings(Tuple);

impl Bindings {
    /// What `parameter`, a type made by [`Types::parameter`], stands for.
    pub fn get(&self, types: &Types, parameter: TypeId) -> TypeId {
        types.node(parameter).within.first().map_or(parameter, |index| self.at(index))
    }

    fn at(&self, index: usize) -> TypeId {
        self.0.get(index).copied().unwrap_or(TypeId::NONE)
    }

    fn add(&mut self, types: &Types, parameters: Parameters, value: TypeId) {
        for index in indices(parameters) {
            if self.0.len() <= index {
                self.0.resize(index + 1, TypeId::NONE);
            }
            self.0[index] = types.union(self.0[index], value);
        }
    }
}

fn indices(mut parameters: Parameters) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || parameters.first().inspect(|index| parameters.0 &= !(1 << index)))
}

impl Types {
    /// `None` past 64 different names.
    pub fn parameter(&self, name: Symbol) -> Option<TypeId> {
        let mut names = self.parameter_names.borrow_mut();
        let index = names.iter().position(|known| *known == name).unwrap_or(names.len());
        let within = Parameters(1u64.checked_shl(index as u32)?);
        if index == names.len() {
            names.push(name);
        }
        Some(self.intern(Node { within, ..Node::of_kinds(Kinds::all()) }))
    }

    pub fn parameters_of(&self, id: TypeId) -> Parameters {
        self.entry(id).parameters
    }

    pub fn parameter_names(&self, parameters: Parameters) -> Vec<Symbol> {
        indices(parameters).map(|index| self.parameter_names.borrow()[index]).collect()
    }

    /// Grows `bindings` just enough for `pattern` to hold all of `found` that has its shape.
    pub fn bind(&self, pattern: TypeId, found: TypeId, bindings: &mut Bindings) {
        self.all_pairs(pattern, found, |pattern, found| {
            let parameters = self.parameters_of(pattern);
            if parameters.is_empty() {
                Visit::Holds
            } else if !self.node(pattern).within.is_empty() {
                bindings.add(self, parameters, found);
                Visit::Holds
            } else if self.node(found).kinds.contains(Kinds::COMPOUND) {
                bindings.add(self, parameters, TypeId::ANY);
                Visit::Holds
            } else {
                Visit::Descend
            }
        });
    }

    pub fn substitute(&self, pattern: TypeId, bindings: &Bindings) -> TypeId {
        if self.parameters_of(pattern).is_empty() {
            return pattern;
        }
        self.memos.substitution.get_or((pattern, bindings.0.clone()), || {
            self.rebuild(pattern, |id| match self.node(id).within.first() {
                Some(index) => Some(bindings.at(index)),
                None => self.parameters_of(id).is_empty().then_some(id),
            })
        })
    }

    /// The pattern with `any` for each parameter.
    pub fn erased(&self, pattern: TypeId) -> TypeId {
        if self.parameters_of(pattern).is_empty() {
            return pattern;
        }
        let mut bindings = Bindings::default();
        bindings.add(self, self.parameters_of(pattern), TypeId::ANY);
        self.substitute(pattern, &bindings)
    }

    /// The least type that holds `id` and stays true when variables get bound.
    pub fn closed(&self, id: TypeId) -> TypeId {
        if !self.entry(id).mentions_unbound {
            return id;
        }
        self.memos.closed.get_or(id, || {
            self.rebuild(id, |id| match self.entry(id) {
                entry if !entry.mentions_unbound => Some(id),
                entry => entry.node.kinds.contains(Kinds::UNBOUND).then_some(TypeId::ANY),
            })
        })
    }

    /// A copy of `root` in which `replace` decides which types become others.
    pub(super) fn rebuild(&self, root: TypeId, replace: impl Fn(TypeId) -> Option<TypeId>) -> TypeId {
        self.build(root, |id| replace(*id), |id, link| self.node(*id).map_children(link))
    }

    /// The parameters that stand at some place in `before` where `after`, a larger type, has none.
    pub fn lost_parameters(&self, before: TypeId, after: TypeId) -> Parameters {
        let mut lost = Parameters::default();
        self.all_pairs(after, before, |after, before| {
            let (kept, node) = (self.node(after), self.node(before));
            let at_stake = if kept.is_shapeless() { self.parameters_of(before) } else { node.within };
            lost = lost.with(at_stake.without(kept.within));
            if self.parameters_of(before).is_empty() { Visit::Holds } else { Visit::Descend }
        });
        lost
    }
}
