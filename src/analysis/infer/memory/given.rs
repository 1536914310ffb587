//! The given types by name, in a form that a kept walk can compare in constant time.

use rustc_hash::FxHashMap;

use crate::analysis::context::{Context, Input, Question};
use crate::program::{ModuleId, Traits};
use crate::spec::{Line, Subject};
use crate::syntax::Symbol;
use crate::types::Archive;

/// One check goes through at most this many sets of given types.
const MAX_VERSIONS: usize = 8;

/// Stands for all the lines of the predicates that have one name. Equal stamps mean equal lines.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stamp(u64);

/// What a walk may read of the given types as a whole.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Overview {
    has_lines: bool,
    specifies_dynamic_predicate: bool,
}

/// The lines of each predicate of one name, by its module and arity. Their types are archived.
type Version = Vec<((Option<ModuleId>, usize), Vec<Line>)>;

#[derive(Default)]
pub(super) struct GivenTypes {
    pub overview: Overview,
    current: FxHashMap<Symbol, Stamp>,
    /// The most recently used comes last.
    versions: FxHashMap<Symbol, Vec<(Version, Stamp)>>,
    stamps_made: u64,
}

impl GivenTypes {
    pub fn read(&mut self, cx: Context, archive: &mut Archive) {
        let mut by_name: FxHashMap<Symbol, Version> = FxHashMap::default();
        self.overview = Overview { has_lines: !cx.contracts.is_empty(), specifies_dynamic_predicate: false };
        for (subject, lines) in cx.contracts {
            let defined = if let Subject::Defined(id) = subject { Some(&cx.program[*id]) } else { None };
            self.overview.specifies_dynamic_predicate |= defined
                .is_some_and(|own| own.traits.contains(Traits::DYNAMIC))
                && cx.is_given(Question::success(*subject));
            let (functor, mut lines) = (subject.functor(cx.program), lines.clone());
            let halves = lines.iter_mut().flat_map(|line| line.call.iter_mut().chain(&mut line.success));
            halves.flatten().for_each(|id| *id = archive.put(cx.types(), *id));
            by_name
                .entry(functor.name)
                .or_default()
                .push(((defined.map(|own| own.module), functor.arity), lines));
        }
        self.current = by_name.into_iter().map(|(name, version)| (name, self.stamp(name, version))).collect();
    }

    fn stamp(&mut self, name: Symbol, mut version: Version) -> Stamp {
        version.sort_unstable_by_key(|(owner, _)| *owner);
        let known = self.versions.entry(name).or_default();
        let stamp = match known.iter().position(|(old, _)| *old == version) {
            Some(position) => known.remove(position).1,
            None => {
                self.stamps_made += 1;
                Stamp(self.stamps_made)
            }
        };
        if known.len() == MAX_VERSIONS {
            known.remove(0);
        }
        known.push((version, stamp));
        stamp
    }

    /// In order.
    pub fn all_stamps(&self) -> Vec<Stamp> {
        let mut stamps: Vec<Stamp> = self.current.values().copied().collect();
        stamps.sort_unstable();
        stamps
    }

    /// The stamps of those of `inputs` that have lines.
    pub fn stamps(&self, inputs: &[Input]) -> impl Iterator<Item = Stamp> {
        inputs.iter().filter(|_| self.overview.has_lines).filter_map(|input| match input {
            Input::Name(name) => self.current.get(name).copied(),
            Input::Clauses(_) | Input::AllClauses | Input::UnseenPredicates => None,
        })
    }
}
