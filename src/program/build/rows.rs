//! Which facts leave their arguments in the text, so that a large table takes little memory.

use std::sync::Arc;

use super::Builder;
use crate::program::{Clause, Program};
use crate::syntax::Table;

/// A row is read again for each use, which pays only in a program with more clauses than this.
const MAX_CLAUSES_IN_MEMORY: usize = 20_000;

/// For a text of this size, room for its clauses is made at once.
const LARGE_TEXT_BYTES: usize = 1 << 20;

impl Builder<'_> {
    /// Makes a row of the last clause, if it is a ground fact that follows a fact in a large program.
    /// `table` is that of the rows since the last directive.
    pub(super) fn make_row(&mut self, table: &mut Option<Arc<Table>>) {
        let Program { clauses, files, .. } = &mut self.program;
        let is_large = clauses.len() > MAX_CLAUSES_IN_MEMORY;
        let [.., before, last] = &mut clauses[..] else { return };
        if !is_large || !is_plain_fact(before) || !is_plain_fact(last) {
            return;
        }
        let syntax = &self.scopes[last.module.index()].syntax;
        let table =
            table.get_or_insert_with(|| Table::new(files[last.file.index()].text.clone(), syntax.clone()));
        if let Some(row) = table.row(&last.written) {
            (last.head, last.written.term) = (row.clone(), row);
        }
    }

    /// Growing the list of clauses would hold two copies of it for a moment. Room that is not used costs nothing.
    pub(super) fn make_room_for(&mut self, text: &str) {
        if text.len() >= LARGE_TEXT_BYTES {
            // If there is not that much room, the list grows as usual.
            let _ = self.program.clauses.try_reserve(memchr::memchr_iter(b'\n', text.as_bytes()).count() + 1);
        }
    }
}

/// Whether the whole clause is its head: it has no body, no module in front and no translation.
fn is_plain_fact(clause: &Clause) -> bool {
    clause.head.span == clause.written.term.span && clause.head.functor() == clause.written.term.functor()
}
