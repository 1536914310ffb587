//! What the unifications of a clause have made of its input so far.

use rustc_hash::FxHashMap;

use super::budget::Metered;
use super::heap::{Address, Heap};
use super::transducer::{Path, Test};

pub(super) struct Pattern {
    /// Every node, outside in.
    pieces: Vec<(Address, Path)>,
    /// Where in `pieces` each variable first occurs.
    variables: FxHashMap<Address, usize>,
    /// That the input has the labels of the pattern.
    pub tests: Vec<Test>,
    /// A repeated variable asks for two pieces to be equal, which `tests` cannot say.
    pub is_linear: bool,
}

impl Pattern {
    pub fn read(heap: &Heap, input: Address) -> Metered<Self> {
        let pieces = vec![(heap.resolve(input), Path::new())];
        let mut pattern =
            Self { pieces, variables: FxHashMap::default(), tests: Vec::new(), is_linear: true };
        let mut next = 0;
        while let Some((address, path)) = pattern.pieces.get(next).cloned() {
            heap.meter.spend(1 + path.len())?;
            match heap.label(address) {
                None => pattern.is_linear &= *pattern.variables.entry(address).or_insert(next) == next,
                Some(label) => {
                    for (child, arg) in heap.args(address).enumerate() {
                        pattern.pieces.push((heap.resolve(arg), [&path[..], &[(label, child)]].concat()));
                    }
                    pattern.tests.push(Test::Labelled(path, label));
                }
            }
            next += 1;
        }
        Ok(pattern)
    }

    /// `variable` must be resolved.
    pub fn path_of_variable(&self, variable: Address) -> Option<&Path> {
        self.variables.get(&variable).map(|piece| &self.pieces[*piece].1)
    }

    /// Where `term` is in the input, even if the clause has put it together again, as with `[Y|Ys]`.
    pub fn path_of(&self, heap: &Heap, term: Address) -> Metered<Option<Path>> {
        for (piece, path) in &self.pieces {
            if heap.identical(*piece, term)? {
                return Ok(Some(path.clone()));
            }
        }
        Ok(None)
    }

    /// Whether the input alone decides what `term` is.
    pub fn determines(&self, heap: &Heap, term: Address) -> Metered<bool> {
        Ok(heap.variables(term)?.iter().all(|variable| self.variables.contains_key(variable)))
    }
}
