//! Who gets a key or a click: the dialog, then the focused pane.

use ratatui::layout::Position;

use super::selection::Pane;
use super::type_editor::{Edited, TypeEditor};
use super::{Dialog, Workbench};
use crate::session::Verdict;
use crate::tui::app::{Input, Request, Wish};
use crate::tui::keys::{self, Action};
use crate::tui::widgets::{Motion, Search, Searched};

const WHEEL_ROWS: usize = 3;

impl Workbench {
    pub(super) fn is_typing(&self) -> bool {
        match &self.dialog {
            Some(Dialog::TypeEditor(_) | Dialog::Search(..)) => true,
            Some(Dialog::Picker(picker)) => picker.is_typing(),
            _ => false,
        }
    }

    pub(super) fn dispatch(&mut self, input: Input) {
        let action = match &input {
            Input::Key(key) => keys::action(*key, self.is_typing()),
            _ => None,
        };
        if action == Some(Action::Quit) {
            return self.quit();
        }
        self.notice = None;
        if let Some(wish) = action.and_then(Wish::of) {
            return self.wishes.push(wish);
        }
        match (self.dialog.take(), input) {
            (Some(Dialog::TypeEditor(editor)), input) => self.in_type_editor(editor, input),
            (Some(Dialog::Search(search, found)), input) => self.in_search(search, found, input),
            (Some(Dialog::Picker(picker)), input) => self.in_picker(picker, input),
            (Some(Dialog::Stepper(stepper)), Input::Wheel(_, motion)) => {
                self.in_stepper(stepper, Some(Action::Go(motion)))
            }
            (Some(Dialog::Stepper(stepper)), _) => self.in_stepper(stepper, action),
            (Some(errand), _) => self.dialog = (action != Some(Action::Back)).then_some(errand),
            (None, Input::Click(position)) => self.click(position),
            (None, Input::Wheel(position, motion)) => self.turn_wheel(position, motion),
            (None, Input::Paste(_)) => self.say("Pasted text goes into a text field. e opens one."),
            (None, Input::Key(_)) => action.into_iter().for_each(|action| self.act(action)),
        }
    }

    /// With answers that could not be saved, it takes a second key.
    pub(super) fn quit(&mut self) {
        const WARNING: &str =
            "Quit again to leave without your latest answers. w writes them to the spec file.";
        self.save();
        if self.unsaved.is_some() && self.notice.as_ref().is_none_or(|notice| notice.text != WARNING) {
            return self.say(WARNING);
        }
        self.wishes.push(Wish::Host(Request::Quit));
    }

    fn in_type_editor(&mut self, mut editor: Box<TypeEditor>, input: Input) {
        match editor.handle(&self.session, input) {
            Edited::Open => self.dialog = Some(Dialog::TypeEditor(editor)),
            Edited::Cancelled => {}
            Edited::Confirmed(target, text) => self.give(target, &text),
        }
    }

    fn in_search(&mut self, mut search: Search, mut found: Option<crate::syntax::Span>, input: Input) {
        match search.handle(input) {
            Searched::Find(text, skipped) if self.focus.is_list() => {
                let (pane, len) = (self.focus, self.len(self.focus));
                let mut list = std::mem::take(&mut self.lists[pane]);
                let from = list.selected(len).unwrap_or(0) + skipped;
                search.has_no_match = !list.find(&text, from, len, |index| self.row(pane, index).to_string());
                self.lists[pane] = list;
                self.selection_changed();
            }
            Searched::Find(text, skipped) => {
                self.detail();
                found = self.source.find(&text, found.map(|span| span.start + skipped as u32));
                found.into_iter().for_each(|span| self.source.reveal(span, span.start));
                search.has_no_match = found.is_none();
            }
            Searched::Done | Searched::Quit => return,
            Searched::Nothing => {}
        }
        self.dialog = Some(Dialog::Search(search, found));
    }

    fn pane_at(&self, position: Position) -> Option<Pane> {
        let pane = self.areas.iter().find(|(_, area)| area.contains(position)).map(|(pane, _)| *pane);
        pane.filter(|pane| self.panes().contains(pane))
    }

    fn click(&mut self, position: Position) {
        let Some(pane) = self.pane_at(position) else { return };
        if pane.is_list() {
            let len = self.len(pane);
            self.lists[pane].click(position, len);
        }
        self.focus_on(pane);
    }

    fn turn_wheel(&mut self, position: Position, motion: Motion) {
        match self.pane_at(position) {
            Some(pane) if pane.is_list() => {
                self.focus_on(pane);
                self.go(pane, motion);
            }
            Some(pane) => (0..WHEEL_ROWS).for_each(|_| self.go(pane, motion)),
            None => {}
        }
    }

    pub(super) fn go(&mut self, pane: Pane, motion: Motion) {
        match pane {
            Pane::Source => self.source.go(motion),
            Pane::Types => self.detail().page.go(motion),
            _ => {
                let len = self.len(pane);
                self.lists[pane].go(motion, len);
                self.selection_changed();
            }
        }
    }

    pub(super) fn move_focus(&mut self, is_forward: bool) {
        let panes = self.panes();
        let from = panes.iter().position(|pane| *pane == self.focus).unwrap_or(0);
        self.focus_on(panes[(from + if is_forward { 1 } else { panes.len() - 1 }) % panes.len()]);
    }

    /// Esc leads back to where the session stands, and from there to the predicates.
    pub(super) fn back_out(&mut self) {
        let is_there =
            |verdict| self.focus == if verdict == Verdict::Incorrect { Pane::Findings } else { Pane::Ask };
        match self.session.verdict() {
            _ if self.is_analysing() => self.cancel_analysis(),
            _ if !self.focus.is_list() => self.focus = self.shown,
            _ if self.shows_why => self.selection_changed(),
            verdict if is_there(verdict) => self.focus_on(Pane::Predicates),
            verdict => self.lead_to_verdict(verdict),
        }
    }
}
