//! The layout: the lists on the left; the source and Types on the right.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};

use super::selection::Pane;
use super::{Dialog, Workbench};
use crate::session::Verdict;
use crate::tui::theme;
use crate::tui::widgets::{Marks, Page, pane};

/// A border on each side, and one row.
const LEAST: u16 = 3;
/// What Types leaves of the source, if there is that much.
const LEAST_SOURCE: u16 = 8;

impl Workbench {
    /// Returns the cursor's place.
    pub fn draw(&mut self, area: Rect, buffer: &mut Buffer) -> Option<Position> {
        self.areas.clear();
        let body = self.chrome().draw(area, buffer);
        let (body, cursor) = match &mut self.dialog {
            Some(Dialog::Picker(picker)) => return picker.draw(&self.session, body, buffer),
            Some(Dialog::Search(search, _)) => search.draw(body, buffer),
            _ => (body, None),
        };
        let widths = [Constraint::Length((body.width * 3 / 10).min(36)), Constraint::Fill(1)];
        let [left, right] = Layout::horizontal(widths).areas(body);
        self.draw_lists(left, buffer);
        self.draw_source_and_types(right, buffer).or(cursor)
    }

    fn is_focused(&self, pane: Pane) -> bool {
        self.focus == pane && !matches!(self.dialog, Some(Dialog::TypeEditor(_) | Dialog::Stepper(_)))
    }

    fn draw_lists(&mut self, area: Rect, buffer: &mut Buffer) {
        let mut panes: Vec<Pane> = self.panes().into_iter().filter(|pane| pane.is_list()).collect();
        while panes.len() > usize::from(area.height / LEAST).max(1) {
            let spared = panes.iter().position(|pane| *pane != self.shown);
            panes.remove(spared.unwrap_or(0));
        }
        let lens: Vec<usize> = panes.iter().map(|pane| self.len(*pane)).collect();
        let places =
            Layout::vertical(share(area.height, &lens).into_iter().map(Constraint::Length)).split(area);
        for ((own, len), place) in panes.into_iter().zip(lens).zip(places.iter()) {
            self.areas.push((own, *place));
            let inside = pane(&format!("{own:?}"), self.is_focused(own), *place, buffer);
            let mut list = std::mem::take(&mut self.lists[own]);
            list.draw(len, |index| self.row(own, index), self.shown == own, inside, buffer);
            self.lists[own] = list;
            if len == 0 {
                Page::default().hanging(" ".into(), self.when_empty(own), theme::FAINT).draw(inside, buffer);
            }
        }
    }

    fn when_empty(&self, pane: Pane) -> &'static str {
        match pane {
            Pane::Ask if self.announced.0 == Verdict::NotStarted => "Press d to start.",
            Pane::Ask => "No question is left.",
            Pane::User => "No answers yet.",
            _ => "None.",
        }
    }

    fn draw_source_and_types(&mut self, area: Rect, buffer: &mut Buffer) -> Option<Position> {
        let width = area.width.saturating_sub(2);
        let shown_height = self.detail().page.height(width);
        let (wanted, left_over) = match &mut self.dialog {
            Some(Dialog::TypeEditor(editor)) => (editor.height(width), LEAST_SOURCE - 2),
            _ => (shown_height, LEAST_SOURCE),
        };
        let most = area.height - left_over.min(area.height * 2 / 5);
        let height = wanted.saturating_add(2).max(area.height * 2 / 5).min(most);
        let [source, types] = Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(area);
        self.areas.extend([(Pane::Source, source), (Pane::Types, types)]);
        self.draw_source(source, buffer);
        if let Some(Dialog::TypeEditor(editor)) = &mut self.dialog {
            return editor.draw(types, buffer);
        }
        let is_focused = self.focus == Pane::Types || matches!(self.dialog, Some(Dialog::Stepper(_)));
        let detail = self.detail();
        detail.page.draw_scrolling("J scrolls", pane(&detail.title, is_focused, types, buffer), buffer);
        None
    }

    fn draw_source(&mut self, area: Rect, buffer: &mut Buffer) {
        let name = self.session.program()[self.source_file].path.file_name().unwrap_or_default();
        let inside =
            pane(&format!("Source: {}", name.to_string_lossy()), self.is_focused(Pane::Source), area, buffer);
        let mut marks: Marks = self.detail().spot.as_ref().map(|spot| spot.marks.clone()).unwrap_or_default();
        if let Some(Dialog::Search(_, Some(found))) = &self.dialog {
            marks.highlights.push((*found, theme::SELECTED));
        }
        self.source.draw(&marks, inside, buffer);
    }
}

/// Deals the rows out in turn to the lists that have more to show, and then to all.
fn share(rows: u16, lens: &[usize]) -> Vec<u16> {
    let mut heights = vec![LEAST; lens.len()];
    for _ in LEAST * lens.len() as u16..rows {
        let next = (0..lens.len())
            .min_by_key(|&index| (usize::from(heights[index] - 2) >= lens[index], heights[index]));
        heights[next.unwrap_or(0)] += 1;
    }
    heights
}
