//! Keys that are typed while the screen waits. They are held, in order, until what they act on is there.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::selection::Pane;
use super::{Analysis, Dialog, Workbench};
use crate::session::Verdict;
use crate::tui::app::Input;
use crate::tui::keys::{self, Action};

/// How long quitting waits for the keys that were typed before it.
const LAST_CHANCE: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct TypeAhead {
    held: VecDeque<Input>,
    /// Whether the held keys leave a text field open, so that a `q` is only a letter.
    is_typing: bool,
}

impl TypeAhead {
    pub fn is_empty(&self) -> bool {
        self.held.is_empty()
    }
}

impl Workbench {
    pub fn handle(&mut self, input: Input) {
        let is_typing = if self.type_ahead.is_empty() { self.is_typing() } else { self.type_ahead.is_typing };
        let action = match &input {
            Input::Key(key) => keys::action(*key, is_typing),
            _ => None,
        };
        if self.type_ahead.is_empty() && !self.must_wait(&input) {
            return self.dispatch(input);
        }
        match action {
            Some(Action::Quit) => {
                let start = Instant::now();
                while !self.type_ahead.is_empty() && start.elapsed() < LAST_CHANCE {
                    self.tick(LAST_CHANCE / 10);
                }
                self.quit();
            }
            Some(Action::Back) if !is_typing => {
                if self.dialog.take_if(|dialog| matches!(dialog, Dialog::Errand(..))).is_none() {
                    self.cancel_analysis();
                }
                self.drop_held_keys();
            }
            // A click was aimed at what is on the screen now.
            _ if matches!(input, Input::Click(_) | Input::Wheel(..)) => {}
            _ => {
                self.type_ahead.is_typing = match action {
                    Some(Action::Edit | Action::SetEntry | Action::Search) => true,
                    Some(Action::Confirm) => !is_typing && self.dialog.is_none() && self.shown == Pane::Ask,
                    Some(Action::Back) => false,
                    _ => is_typing,
                };
                self.type_ahead.held.push_back(input);
            }
        }
    }

    pub(super) fn release_held_keys(&mut self) {
        while let Some(input) = self.type_ahead.held.pop_front() {
            if self.must_wait(&input) {
                return self.type_ahead.held.push_front(input);
            }
            self.dispatch(input);
        }
    }

    pub(super) fn drop_held_keys(&mut self) {
        if !std::mem::take(&mut self.type_ahead.held).is_empty() {
            self.also_say("The keys that waited were dropped.");
        }
    }

    fn must_wait(&self, input: &Input) -> bool {
        use Action::*;
        let Input::Key(key) = input else { return false };
        let Some(action) = keys::action(*key, false) else { return false };
        match (&self.dialog, action) {
            (Some(Dialog::Errand(..)), _) => !matches!(action, Back | Quit | Help | Redraw | Suspend),
            _ if self.dialog.is_some() || !self.is_analysing() => false,
            (_, Accept | Edit | Skip | Why | Continue) => true,
            (_, Go(_) | Search) => self.focus == Pane::Ask,
            (_, Confirm | Trust | TrustModule) => self.shown == Pane::Ask,
            (_, NextFinding | PreviousFinding | Repair | Explain | OpenEditor) => {
                self.session.verdict() != Verdict::Incorrect
            }
            _ => false,
        }
    }

    pub(super) fn cancel_analysis(&mut self) {
        self.analysis = Analysis::Cancelled;
        self.say("The analysis is cancelled; A starts it again.");
        self.refresh();
    }
}
