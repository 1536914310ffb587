//! Types that outlive the store that made them.

use std::sync::atomic::{AtomicU64, Ordering};

use super::{Node, Parameters, TypeId, Types};
use crate::syntax::Dialect;

/// Tells a store from every other. A copy gets a new one, since the two then grow apart.
pub(super) struct Identity(u64);

impl Default for Identity {
    fn default() -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self(COUNT.fetch_add(1, Ordering::Relaxed))
    }
}

impl Clone for Identity {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// A store of its own, which exchanges types with one working store at a time. Each type is copied once for
/// each working store, and only if it is asked for.
pub(crate) struct Archive {
    own: Types,
    partner: Option<u64>,
    to_own: Copies,
    to_partner: Copies,
    has_lost_types: bool,
}

/// Indexed by the id in one store, the id in the other.
#[derive(Default)]
struct Copies(Vec<Option<TypeId>>);

impl Copies {
    fn get(&self, id: TypeId) -> Option<TypeId> {
        self.0.get(id.0 as usize).copied().flatten()
    }

    fn insert(&mut self, id: TypeId, copy: TypeId) {
        let index = id.0 as usize;
        self.0.resize(self.0.len().max(index + 1), None);
        self.0[index] = Some(copy);
    }
}

impl Archive {
    /// Stands for a type that could not be copied. It is no type's id.
    const LOST: TypeId = TypeId(u32::MAX);

    pub fn new(dialect: Dialect) -> Self {
        let (to_own, to_partner) = Default::default();
        Self { own: Types::new(dialect), partner: None, to_own, to_partner, has_lost_types: false }
    }

    pub fn len(&self) -> usize {
        self.own.entries.count()
    }

    /// Whether [`Self::put`] has met more parameters than a store has room for. It then gave an id that is no type's.
    pub fn has_lost_types(&self) -> bool {
        self.has_lost_types
    }

    /// The archive's id for a type of `types`.
    #[inline]
    pub fn put(&mut self, types: &Types, id: TypeId) -> TypeId {
        self.pair_with(types);
        let copied = self.to_own.get(id);
        copied
            .or_else(|| copy(id, (types, &mut self.to_own), (&self.own, &mut self.to_partner)))
            .unwrap_or_else(|| {
                self.has_lost_types = true;
                Self::LOST
            })
    }

    /// The archive's ids for the types that `types` keeps from being widened, in order.
    pub fn put_protected(&mut self, types: &Types) -> Vec<TypeId> {
        let mut ids: Vec<TypeId> = types.protected.borrow().iter().map(|id| self.put(types, *id)).collect();
        ids.sort_unstable();
        ids
    }

    /// The id in `types` for a type of the archive.
    #[inline]
    pub fn get(&mut self, types: &Types, id: TypeId) -> TypeId {
        self.pair_with(types);
        let copied = self.to_partner.get(id);
        copied
            .or_else(|| copy(id, (&self.own, &mut self.to_partner), (types, &mut self.to_own)))
            .unwrap_or(TypeId::ANY)
    }

    #[inline]
    fn pair_with(&mut self, types: &Types) {
        if self.partner.replace(types.identity.0) != Some(types.identity.0) {
            (self.to_own, self.to_partner) = Default::default();
        }
    }
}

/// Also notes the copy of each type inside `root`. `None` if the target has no room for a parameter.
fn copy(
    root: TypeId,
    (source, forth): (&Types, &mut Copies),
    (target, back): (&Types, &mut Copies),
) -> Option<TypeId> {
    let parameters = |own: Parameters| {
        let add = |all: Parameters, name| Some(all.with(target.parameters_of(target.parameter(name)?)));
        source.parameter_names(own).into_iter().try_fold(Parameters::default(), add)
    };
    parameters(source.parameters_of(root))?;
    let expand = |id: &TypeId, link: &mut dyn FnMut(TypeId) -> TypeId| {
        let node = source.node(*id);
        Node { within: parameters(node.within).unwrap_or_default(), ..node.map_children(link) }
    };
    let copied = target.build_within(usize::MAX, root, |id| forth.get(*id), expand);
    // Both automata are minimal, so their states correspond one to one.
    let mut pending = vec![(root, copied)];
    while let Some((id, copy)) = pending.pop() {
        if forth.get(id).is_none() {
            forth.insert(id, copy);
            back.insert(copy, id);
            pending.extend(source.node(id).children().zip(target.node(copy).children()));
        }
    }
    Some(copied)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Symbol;
    use crate::types::Kinds;

    #[test]
    fn a_type_comes_back_as_the_same_set_in_any_store() {
        let table = |types: &Types| {
            let (key, int) = (types.parameter(Symbol::new("K")).unwrap(), types.of_kinds(Kinds::INT));
            let row = [types.intersection(key, int), types.list(key)];
            types.list(types.compound(Symbol::new("row"), row.into_iter().collect()))
        };
        let (old, mut archive) = (Types::new(Dialect::Swi), Archive::new(Dialect::Swi));
        let new = old.clone();
        new.list(new.parameter(Symbol::new("Other")).unwrap());
        let kept = archive.put(&old, table(&old));
        assert_eq!(archive.get(&new, kept), table(&new));
        assert_eq!(archive.put(&new, table(&new)), kept);
        assert_eq!(archive.get(&old, kept), table(&old));
    }

    #[test]
    fn it_says_when_it_has_no_room_for_a_parameter() {
        let mut archive = Archive::new(Dialect::Swi);
        for number in 0..=64 {
            assert!(!archive.has_lost_types());
            let types = Types::new(Dialect::Swi);
            archive.put(&types, types.parameter(Symbol::new(&format!("A{number}"))).unwrap());
        }
        assert!(archive.has_lost_types());
    }
}
