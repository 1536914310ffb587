//! Numbers the variables of one term.

use rustc_hash::FxHashMap;

use crate::syntax::{Symbol, VarId};

/// Up to this many variables, searching their names is quicker than hashing.
const FEW: usize = 16;

#[derive(Default)]
pub(super) struct Variables {
    names: Vec<Symbol>,
    /// Those after the first [`FEW`].
    later: FxHashMap<Symbol, VarId>,
}

impl Variables {
    pub fn clear(&mut self) {
        self.names.clear();
        // Emptying the table would cost as much as the largest clause so far, for every clause.
        self.later = FxHashMap::default();
    }

    pub fn names(&self) -> &[Symbol] {
        &self.names
    }

    pub fn id_of(&mut self, name: &str) -> VarId {
        let name = Symbol::new(name);
        let fresh = VarId(self.names.len() as u32);
        let id = if name == "_" {
            fresh
        } else if let Some(index) = self.names.iter().take(FEW).position(|&known| known == name) {
            VarId(index as u32)
        } else if self.names.len() < FEW {
            fresh
        } else {
            *self.later.entry(name).or_insert(fresh)
        };
        if id == fresh {
            self.names.push(name);
        }
        id
    }
}
