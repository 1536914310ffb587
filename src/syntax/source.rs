//! A file's text, and the lines and columns of places in it.

use std::sync::OnceLock;

use super::Span;
use super::chars::is_line_end;

/// Both count from 1, and columns count characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// LF, CRLF and a lone CR each end a line.
#[derive(Debug, Clone, Default)]
pub struct SourceText {
    text: String,
    /// Built on demand: most files have no finding to place.
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceText {
    pub fn new(text: String) -> Self {
        Self { text, line_starts: OnceLock::new() }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// As much of the span as lies in the text, in whole characters.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(self.boundary(span.start)..self.boundary(span.end)).unwrap_or_default()
    }

    pub fn position(&self, offset: u32) -> Position {
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| start <= offset);
        let before = self.slice(Span { start: starts[line - 1], end: offset });
        Position { line, column: before.chars().count() + 1 }
    }

    /// A line without its end. A line that the text lacks is the empty span at the text's end.
    pub fn line_span(&self, line: usize) -> Span {
        let start_of =
            |index: usize| self.line_starts().get(index).map_or(self.text.len(), |&at| at as usize);
        let start = start_of(line.wrapping_sub(1));
        let with_end = self.text.get(start..start_of(line)).unwrap_or_default();
        Span::new(start, start + with_end.trim_end_matches(is_line_end).len())
    }

    /// A final line end starts no further line, and an empty text has one line.
    pub fn line_count(&self) -> usize {
        self.line_starts().len() - usize::from(self.text.ends_with(is_line_end))
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line = |&at: &usize| !bytes[at..].starts_with(b"\r\n");
            let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(ends_line);
            std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect()
        })
    }

    /// The last boundary between characters that is not after `offset`.
    fn boundary(&self, offset: u32) -> usize {
        (0..=self.text.len().min(offset as usize)).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }
}
