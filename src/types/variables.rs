//! Which variables the terms of a type may still hold.

use super::{Kinds, Node, TypeId, Types};

bitflags::bitflags! {
    /// What may stand anywhere inside a term of some type.
    #[derive(Debug, Clone, Copy, PartialEq, Eq)]
    pub(crate) struct Contents: u8 {
        /// A domain variable, at a place where the type names them.
        const DOMAIN_VARIABLES = 1;
        /// A place of which nothing is known, so that any variable may stand there.
        const UNKNOWN = 1 << 1;
        /// An integer, at a place that holds no variable.
        const INTEGERS = 1 << 2;

        const VARIABLES = Self::DOMAIN_VARIABLES.bits() | Self::UNKNOWN.bits();
    }
}

impl Contents {
    pub(super) fn at_root(node: &Node) -> Self {
        if node.kinds.intersects(Kinds::UNBOUND | Kinds::COMPOUND) {
            Self::UNKNOWN
        } else if node.kinds.contains(Kinds::DOMAIN_VARIABLE) {
            Self::DOMAIN_VARIABLES
        } else if node.touched_kinds().intersects(Kinds::INT) {
            Self::INTEGERS
        } else {
            Self::empty()
        }
    }
}

impl Types {
    pub(crate) fn contents(&self, root: TypeId) -> Contents {
        self.entry(root).contents
    }

    /// The type once each of its domain variables has a value: `list(int)` for `list(anyfd)`.
    pub(crate) fn labelled(&self, root: TypeId) -> TypeId {
        let is_done = |id: &TypeId| !self.contents(*id).contains(Contents::DOMAIN_VARIABLES);
        if is_done(&root) {
            return root;
        }
        self.memos.labelled.get_or(root, || {
            self.build(
                root,
                |id| is_done(id).then_some(*id),
                |id, link| {
                    let mut node = self.node(*id).map_children(link);
                    if node.kinds & Kinds::VARIABLE == Kinds::DOMAIN_VARIABLE {
                        node.kinds = (node.kinds - Kinds::DOMAIN_VARIABLE) | Kinds::INT;
                    }
                    node
                },
            )
        })
    }
}
