//! The types that library lines have named so far. A few dozen, such as `?int` or `list(any)`, make up most lines.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::file::WrittenLine;
use super::{Line, SpecFile};
use crate::syntax::{Constant, Functor, Symbol, Term, TermKind};
use crate::types::{Tuple, TypeId};

#[derive(Clone, Default)]
pub(super) struct ArgumentTypes(RefCell<FxHashMap<Key, TypeId>>);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    /// The address of the file, which decides what a name means.
    file: usize,
    /// A type may be allowed in a call and not in a success.
    half: Half,
    /// The expression, in preorder.
    parts: SmallVec<[Part; 3]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Half {
    Call,
    Success,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Parameter(Symbol),
    Constant(Constant),
    /// `None` for what is no type.
    Compound(Option<Functor>),
}

impl Key {
    fn of(file: &SpecFile, line: &WrittenLine, half: Half, argument: &Term) -> Self {
        let part = |term: &Term| match term.kind {
            TermKind::Var(var) => Part::Parameter(line.read.var_names[var.index()]),
            TermKind::Const(constant) => Part::Constant(constant),
            TermKind::Compound(..) | TermKind::Opaque(..) => Part::Compound(term.functor()),
        };
        Self { file: std::ptr::from_ref(file).addr(), half, parts: argument.subterms().map(part).collect() }
    }
}

impl ArgumentTypes {
    /// The line, if the type of each of its arguments is known. `file` is a library's, and has been validated.
    pub fn line(&self, file: &SpecFile, line: &WrittenLine) -> Option<Line> {
        let known = self.0.borrow();
        let types = |half: Half, written: &Option<Term>| -> Option<Option<Tuple>> {
            let Some(written) = written else { return Some(None) };
            let type_of = |argument| known.get(&Key::of(file, line, half, argument)).copied();
            written.args().iter().map(type_of).collect::<Option<_>>().map(Some)
        };
        Some(Line {
            call: types(Half::Call, &line.call)?,
            success: types(Half::Success, &line.success)?,
            place: None,
        })
    }

    pub fn note(&self, file: &SpecFile, line: &WrittenLine, typed: &Line) {
        for (half, written, types) in
            [(Half::Call, &line.call, &typed.call), (Half::Success, &line.success, &typed.success)]
        {
            let keys =
                written.iter().flat_map(Term::args).map(|argument| Key::of(file, line, half, argument));
            self.0.borrow_mut().extend(keys.zip(types.iter().flatten().copied()));
        }
    }
}
