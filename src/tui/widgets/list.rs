//! A selection in a list of any length. Only the rows in view are ever made.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::{Motion, note_below};
use crate::tui::theme;

#[derive(Debug, Default)]
pub(in crate::tui) struct List {
    selected: usize,
    top: usize,
    /// Where it was last drawn.
    area: Rect,
}

impl List {
    pub fn selected(&self, len: usize) -> Option<usize> {
        len.checked_sub(1).map(|last| self.selected.min(last))
    }

    pub fn pick<'a, T>(&self, items: &'a [T]) -> Option<&'a T> {
        self.selected(items.len()).map(|index| &items[index])
    }

    pub fn select(&mut self, index: usize) {
        self.selected = index;
    }

    pub fn go(&mut self, motion: Motion, len: usize) {
        if let Some(selected) = self.selected(len) {
            self.selected = motion.apply(selected, len - 1, self.area.height.into());
        }
    }

    /// Selects the row at `position`, and says whether there is one.
    pub fn click(&mut self, position: Position, len: usize) -> bool {
        let index = self.top + usize::from(position.y.saturating_sub(self.area.y));
        let is_on_row = self.area.contains(position) && index < len;
        if is_on_row {
            self.selected = index;
        }
        is_on_row
    }

    /// Selects the first row from `from` on, wrapping round, whose label holds `needle` in any case.
    pub fn find(&mut self, needle: &str, from: usize, len: usize, label: impl Fn(usize) -> String) -> bool {
        let needle = needle.to_lowercase();
        let mut rows = (0..len).map(|step| (from + step) % len);
        let found = rows.find(|&index| label(index).to_lowercase().contains(&needle));
        self.selected = found.unwrap_or(self.selected);
        found.is_some()
    }

    pub fn draw(
        &mut self,
        len: usize,
        row: impl Fn(usize) -> Line<'static>,
        is_focused: bool,
        area: Rect,
        buffer: &mut Buffer,
    ) {
        self.area = area;
        let height = usize::from(area.height);
        let Some(selected) = self.selected(len).filter(|_| !area.is_empty()) else { return };
        self.top =
            self.top.min(len.saturating_sub(height)).clamp((selected + 1).saturating_sub(height), selected);
        for (index, place) in (self.top..len).zip(area.rows()) {
            let mut line = row(index);
            line.spans.insert(0, Span::raw(if index == selected { "›" } else { " " }));
            if index == selected && is_focused {
                line.spans.iter_mut().for_each(|span| span.style = theme::PLAIN);
                line.style = theme::SELECTED;
            }
            let is_cut = line.width() > area.width.into();
            line.render(place, buffer);
            if is_cut {
                buffer[(place.right() - 1, place.y)].set_char('…');
            }
        }
        if len > height {
            note_below(&format!("{} of {len}", selected + 1), area, buffer);
        }
    }
}
