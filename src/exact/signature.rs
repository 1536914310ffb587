//! The types of a claim, with inclusions resolved and alternatives sorted by what they start with.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Interner;
use super::alphabet::Label;
use super::budget::{Meter, Metered};
use crate::syntax::Functor;
use crate::types::{Alternative, Grammar, Kinds, Nonterminal};

#[derive(Default)]
pub(super) struct Definition {
    pub kinds: Kinds,
    /// For each label, the types of the children in each alternative that starts with it.
    pub alternatives: IndexMap<Label, Vec<Vec<Nonterminal>>, FxBuildHasher>,
}

impl Definition {
    pub fn starting_with(&self, label: Label) -> &[Vec<Nonterminal>] {
        self.alternatives.get(&label).map_or(&[], Vec::as_slice)
    }

    /// The base types declared by a spec that this names. `any` names none.
    pub fn declared_kinds(&self) -> Kinds {
        if self.kinds.is_all() { Kinds::empty() } else { self.kinds & Kinds::DECLARED }
    }
}

pub(super) struct Signature {
    definitions: Vec<Definition>,
    pub any: Nonterminal,
}

impl Signature {
    pub fn new(grammar: &Grammar, meter: &Meter) -> Metered<Self> {
        let mut definitions = Vec::new();
        for index in 0..grammar.rules.len() {
            let mut definition = Definition::default();
            for alternative in grammar.alternatives(Nonterminal(index)) {
                meter.spend(1)?;
                let (label, children) = match alternative {
                    Alternative::Kinds(kinds) => {
                        definition.kinds |= *kinds;
                        continue;
                    }
                    Alternative::Include(_) => continue,
                    Alternative::Constant(constant) => (Label::Constant(*constant), Vec::new()),
                    Alternative::Parameter(name) => (Label::Parameter(*name), Vec::new()),
                    Alternative::Compound(name, children) => {
                        (Label::Compound(Functor { name: *name, arity: children.len() }), children.clone())
                    }
                };
                definition.alternatives.entry(label).or_default().push(children);
            }
            definitions.push(definition);
        }
        let any = Nonterminal(definitions.len());
        definitions.push(Definition { kinds: Kinds::all(), ..Definition::default() });
        Ok(Self { definitions, any })
    }

    pub fn add_tuple(&mut self, members: Vec<Nonterminal>) -> Nonterminal {
        let alternatives = IndexMap::from_iter([(Label::tuple(members.len()), vec![members])]);
        self.definitions.push(Definition { kinds: Kinds::empty(), alternatives });
        Nonterminal(self.definitions.len() - 1)
    }

    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = Nonterminal> + use<> {
        (0..self.definitions.len()).map(Nonterminal)
    }

    pub fn labels(&self) -> impl Iterator<Item = Label> {
        self.definitions.iter().flat_map(|definition| {
            let declared = definition.declared_kinds().singles().map(Label::Other);
            definition.alternatives.keys().copied().chain(declared)
        })
    }

    /// `root` first, then every type that it is built from.
    pub fn reachable(&self, root: Nonterminal) -> Interner<Nonterminal> {
        let mut found = Interner::from_iter([root]);
        let mut next = 0;
        while let Some(&current) = found.get_index(next) {
            next += 1;
            found.extend(self[current].alternatives.values().flatten().flatten());
        }
        found
    }
}

impl std::ops::Index<Nonterminal> for Signature {
    type Output = Definition;

    fn index(&self, nonterminal: Nonterminal) -> &Definition {
        &self.definitions[nonterminal.0]
    }
}
