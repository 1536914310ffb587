//! The arguments of a term: in memory, or left in the text if the term is a row of a large table.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use smallvec::SmallVec;
use triomphe::ThinArc;

use super::{Constant, Table, Term, TermKind};

/// Terms that their clones share, behind a pointer of one word.
#[derive(Clone)]
pub struct Terms(ThinArc<(), Term>);

impl Terms {
    #[inline]
    pub(super) fn new(terms: impl ExactSizeIterator<Item = Term>) -> Self {
        Self(ThinArc::from_header_and_iter((), terms))
    }

    /// Moves the compound terms among these into `orphans`, if nobody else shares them.
    fn release(&mut self, orphans: &mut Orphans) {
        self.0.with_arc_mut(|shared| {
            let terms = triomphe::Arc::get_mut(shared).map(|unique| unique.slice_mut());
            for term in terms.into_iter().flatten() {
                if matches!(term.kind, TermKind::Compound(..) | TermKind::Opaque(..))
                    && let TermKind::Compound(_, Args(Storage::Memory(inner))) | TermKind::Opaque(_, inner) =
                        std::mem::replace(&mut term.kind, TermKind::Const(Constant::Nil))
                {
                    orphans.push(inner);
                }
            }
        });
    }

    fn release_all(&mut self) {
        let mut orphans = Orphans::new();
        self.release(&mut orphans);
        while let Some(mut terms) = orphans.pop() {
            terms.release(&mut orphans);
        }
    }
}

type Orphans = SmallVec<[Terms; 8]>;

/// The derived drop would recurse on the length of a list.
impl Drop for Terms {
    #[inline]
    fn drop(&mut self) {
        let is_nested = |term: &Term| matches!(term.kind, TermKind::Compound(..) | TermKind::Opaque(..));
        if ThinArc::strong_count(&self.0) == 1 && self.iter().any(is_nested) {
            self.release_all();
        }
    }
}

impl Deref for Terms {
    type Target = [Term];

    #[inline]
    fn deref(&self) -> &[Term] {
        &self.0.slice
    }
}

impl FromIterator<Term> for Terms {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        Self::new(terms.into_iter().collect::<SmallVec<[Term; 4]>>().into_iter())
    }
}

impl fmt::Debug for Terms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[..].fmt(f)
    }
}

/// The arguments of a compound term.
///
/// Looking at those of a row reads them and keeps them. [`Term::in_memory`] reads them for one use only.
#[derive(Clone)]
pub struct Args(Storage);

#[derive(Clone)]
enum Storage {
    Memory(Terms),
    /// `start` is where the clause starts in the table's text.
    Row {
        table: Arc<Table>,
        start: u32,
        arity: u16,
    },
}

impl Args {
    pub(super) fn of_row(table: Arc<Table>, start: u32, arity: u16) -> Self {
        Self(Storage::Row { table, start, arity })
    }

    /// The table and the place in it, if the arguments were left in the text.
    pub(super) fn row(&self) -> Option<(&Table, u32)> {
        match &self.0 {
            Storage::Memory(_) => None,
            Storage::Row { table, start, .. } => Some((table, *start)),
        }
    }

    /// Reads no row.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            Storage::Memory(terms) => terms.len(),
            Storage::Row { arity, .. } => usize::from(*arity),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl From<Terms> for Args {
    fn from(terms: Terms) -> Self {
        Self(Storage::Memory(terms))
    }
}

impl Deref for Args {
    type Target = [Term];

    #[inline]
    fn deref(&self) -> &[Term] {
        match &self.0 {
            Storage::Memory(terms) => terms,
            Storage::Row { table, start, .. } => table.kept_arguments(*start),
        }
    }
}

impl FromIterator<Term> for Args {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        Terms::from_iter(terms).into()
    }
}

impl fmt::Debug for Args {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[..].fmt(f)
    }
}
