//! Large tables of ground facts, whose arguments stay in the text and are read again when they are needed.
//!
//! Such a fact is a *row*. It is an ordinary [`Term`] to all code, but [`Term::args`] keeps what it reads.
//! So a pass over every clause of a program goes through [`Term::in_memory`], and holds one row at a time.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::{Args, ReadTerm, Reader, SourceText, Syntax, Term, TermKind};

/// A stretch of a file in which the operators and flags do not change.
pub(crate) struct Table {
    text: Arc<SourceText>,
    syntax: Syntax,
    /// The rows whose arguments have been lent out.
    kept: boxcar::Vec<Term>,
    /// The index in `kept` of each, by where it starts.
    indices: Mutex<FxHashMap<u32, usize>>,
}

impl Table {
    pub fn new(text: Arc<SourceText>, syntax: Syntax) -> Arc<Self> {
        Arc::new(Self { text, syntax, kept: boxcar::Vec::new(), indices: Mutex::default() })
    }

    /// The term of `read`, which was read from this table, as a row. `None` unless it is a ground compound term.
    pub fn row(self: &Arc<Self>, read: &ReadTerm) -> Option<Term> {
        let TermKind::Compound(name, args) = &read.term.kind else { return None };
        let is_value = |term: &Term| match term.kind {
            TermKind::Const(_) => !term.is_hole(),
            TermKind::Compound(..) => true,
            TermKind::Var(_) | TermKind::Opaque(..) => false,
        };
        let arity = u16::try_from(args.len()).ok().filter(|_| read.term.subterms().all(is_value))?;
        let args = Args::of_row(Arc::clone(self), read.span.start, arity);
        Some(Term { kind: TermKind::Compound(*name, args), span: read.term.span })
    }

    fn read(&self, start: u32) -> Term {
        let read = Reader::at(self.text.as_str(), start as usize).next_term(&self.syntax);
        read.and_then(Result::ok).expect("this text has been read with this syntax before").term
    }

    #[cold]
    pub(super) fn kept_arguments(&self, start: u32) -> &[Term] {
        let mut indices = self.indices.lock().unwrap_or_else(PoisonError::into_inner);
        self.kept[*indices.entry(start).or_insert_with(|| self.kept.push(self.read(start)))].args()
    }
}

impl Term {
    fn row(&self) -> Option<(&Table, u32)> {
        match &self.kind {
            TermKind::Compound(_, args) => args.row(),
            _ => None,
        }
    }

    /// Whether it is a ground fact whose arguments were left in the text.
    pub(crate) fn is_row(&self) -> bool {
        self.row().is_some()
    }

    /// The same term. The arguments of a row are read, and are freed with the result.
    pub(crate) fn in_memory(&self) -> Cow<'_, Term> {
        self.row().map_or(Cow::Borrowed(self), |(table, start)| Cow::Owned(table.read(start)))
    }

    /// How many rows of this row's table have been read and kept.
    #[cfg(test)]
    pub(crate) fn kept_rows(&self) -> Option<usize> {
        self.row().map(|(table, _)| table.kept.count())
    }
}
