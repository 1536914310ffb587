//! The predicates that a file defines, each with its place. They are plain data, and outlive their program.

use gen_lsp_types::{Location, Range, SymbolKind};
use rustc_hash::FxHashSet;

use super::files::Files;
use super::goals::name_span;
use crate::program::{Clause, FileId, Program};
use crate::report::one_line;

#[derive(Clone)]
pub(super) struct Defined {
    /// As in `safe/3`.
    pub name: String,
    pub kind: SymbolKind,
    /// The first clause, and those that follow it directly.
    pub location: Location,
    pub name_range: Range,
}

impl Defined {
    pub fn in_program(program: &Program, files: &Files) -> Vec<Self> {
        Self::of_clauses(program, files, program.clauses.iter())
    }

    pub fn in_file(program: &Program, files: &Files, file: FileId) -> Vec<Self> {
        Self::of_clauses(program, files, program.clauses.iter().filter(|clause| clause.file == file))
    }

    fn of_clauses<'a>(
        program: &Program,
        files: &Files,
        clauses: impl Iterator<Item = &'a Clause>,
    ) -> Vec<Self> {
        let views: Vec<_> = program.files.iter().map(|file| files.view(&file.path, &file.text)).collect();
        let written: Vec<_> = clauses.filter(|clause| !clause.head.span.is_empty()).collect();
        let mut seen = FxHashSet::default();
        let defined = |run: &[&Clause]| {
            let (first, last) = (run.first()?, run.last()?);
            let id = first.predicate.filter(|id| seen.insert((first.file, *id)))?;
            let view = &views[first.file.index()];
            Some(Self {
                name: one_line(&program[id].functor.to_string()),
                kind: SymbolKind::Function,
                location: view.location(first.written.span.to(last.written.span)),
                name_range: view.range(name_span(&first.head, &view.text, program.dialect)),
            })
        };
        written.chunk_by(|a, b| (a.file, a.predicate) == (b.file, b.predicate)).filter_map(defined).collect()
    }
}
