//! Byte offsets as the protocol's lines and columns, and back.

use std::sync::Arc;

use gen_lsp_types::{Location, Position, Range, Uri};
use serde::{Deserialize, Serialize};

use crate::syntax::{SourceText, Span};

pub(super) const BYTE_ORDER_MARK: char = '\u{feff}';

/// What a column counts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Encoding {
    #[serde(rename = "utf-8")]
    Utf8,
    #[default]
    #[serde(rename = "utf-16")]
    Utf16,
    #[serde(rename = "utf-32")]
    Utf32,
}

impl Encoding {
    fn width(self, character: char) -> u32 {
        match self {
            Self::Utf8 => character.len_utf8() as u32,
            Self::Utf16 => character.len_utf16() as u32,
            Self::Utf32 => 1,
        }
    }

    /// A column past its line's end means that end, and one inside a character means its start.
    pub fn offset(self, text: &SourceText, position: Position) -> u32 {
        let (line, mut column) = (text.line_span((position.line as usize).saturating_add(1)), 0);
        let is_past = |(_, character): &(usize, char)| {
            column += self.width(*character);
            column > position.character
        };
        text.slice(line).char_indices().find(is_past).map_or(line.end, |(at, _)| line.start + at as u32)
    }

    fn position(self, text: &SourceText, offset: u32) -> Position {
        let line = text.position(offset).line;
        let before = text.slice(Span { start: text.line_span(line).start, end: offset });
        Position { line: line as u32 - 1, character: before.chars().map(|it| self.width(it)).sum() }
    }
}

/// A file's text as the editor counts places in it.
pub(super) struct View {
    pub uri: Uri,
    pub text: Arc<SourceText>,
    pub encoding: Encoding,
    /// Whether the editor's text has a byte order mark in front of `text`.
    pub has_mark: bool,
}

impl View {
    fn margin(&self, line: u32) -> u32 {
        if self.has_mark && line == 0 { self.encoding.width(BYTE_ORDER_MARK) } else { 0 }
    }

    pub fn offset(&self, Position { line, character }: Position) -> u32 {
        let character = character.saturating_sub(self.margin(line));
        self.encoding.offset(&self.text, Position { line, character })
    }

    pub fn range(&self, span: Span) -> Range {
        let position = |offset| {
            let Position { line, character } = self.encoding.position(&self.text, offset);
            Position { line, character: character + self.margin(line) }
        };
        Range { start: position(span.start), end: position(span.end) }
    }

    pub fn location(&self, span: Span) -> Location {
        Location { uri: self.uri.clone(), range: self.range(span) }
    }
}
