//! The texts of a lesson, which are paragraphs for a small pane.

use serde::{Deserialize, Deserializer};

/// What the lesson's pane holds on a screen of 80 by 24.
pub(super) const MAX_LINES: usize = 5;
pub(super) const COLUMNS: usize = 76;

/// A text may be laid out freely in the file; the screen wraps it anew.
fn reflowed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ").replace(char::is_control, "\u{fffd}")
}

pub(super) fn paragraph<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    Ok(reflowed(&String::deserialize(deserializer)?))
}

pub(super) fn paragraphs<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    Ok(Vec::<String>::deserialize(deserializer)?.iter().map(|text| reflowed(text)).collect())
}

/// Wraps as the screen does: at spaces only.
pub(super) fn wrapped_height(text: &str) -> usize {
    textwrap::wrap(text, textwrap::Options::new(COLUMNS).word_splitter(textwrap::WordSplitter::NoHyphenation))
        .len()
}
