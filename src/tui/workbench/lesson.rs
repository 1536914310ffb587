//! A lesson: a tutor watches an ordinary session, and its text stands above the panes.

use super::{Autosave, Workbench};
use crate::learn::{Feedback, Lesson, Tutor};
use crate::session::Session;
use crate::tui::chrome::{Banner, Chrome, Message};
use crate::tui::component::{Effect, ListId, ListPane};
use crate::tui::keys::Action;
use crate::tui::request::Request;
use crate::tui::start::Start;
use crate::tui::theme;

impl Workbench {
    pub fn of_lesson(lesson: Lesson, session: Session) -> Self {
        Self { tutor: Some(Tutor::new(lesson)), ..Self::new(session, Autosave::default()) }
    }

    /// The tutor undoes a wrong answer, and the notice that it was recorded is then out of date.
    /// The usual notice of a judgement, "Noted (wrong)", would read as a mark for the student.
    pub(super) fn consult_tutor(&mut self) {
        match self.tutor.as_mut().map(|tutor| tutor.observe(&mut self.session)) {
            Some(Feedback::Wrong(_)) => self.notice = None,
            Some(Feedback::Judged) => self.notice = Some(Message::new("Well judged.", theme::GOOD)),
            Some(Feedback::StepDone | Feedback::Nothing) | None => {}
        }
    }

    /// Ask would show its own best question, which need not be the one that the step speaks of.
    pub(super) fn select_question_of_step(&mut self) {
        let Some(tutor) = &self.tutor else { return };
        if let Some(index) = tutor.question_index(&self.session) {
            self.panes.ask.list().select(index);
        } else if let Some(index) = tutor.answer_index(&self.session) {
            self.panes.user.list().select(index);
            self.panes.focus_list(ListId::User);
        }
    }

    pub(super) fn give_hint(&mut self) {
        self.tutor.iter_mut().for_each(|tutor| _ = tutor.hint(&self.session));
    }

    /// What a lesson does in place of running the query. `None` outside a lesson.
    pub(super) fn replay_in_lesson(&mut self) -> Option<Effect> {
        Some(self.tutor.as_ref()?.replay(&mut self.session).map_or_else(Effect::Changed, |()| Effect::Ran))
    }

    pub(super) fn go_on_with_lesson(&mut self) {
        let Some(tutor) = &mut self.tutor else { return };
        if tutor.is_finished() {
            return self.requests.push(Request::Open(Start::Lessons));
        }
        let program = self.session.program().files[0].text.clone();
        match tutor.advance(&mut self.session) {
            Ok(false) => return,
            Ok(true) => {}
            Err(error) => self.fail(error),
        }
        // The tutor has changed the program, so an earlier repair can no longer be taken back.
        if program.as_str() != self.session.program().files[0].text.as_str() {
            self.edits.forget_repairs();
        }
        self.session_changed();
    }

    /// The lesson says what to do next, in place of the usual guidance.
    pub(super) fn with_lesson(&self, mut chrome: Chrome) -> Chrome {
        let Some(tutor) = &self.tutor else { return chrome };
        let progress = if tutor.is_finished() {
            "finished".to_owned()
        } else {
            format!("{} of {}", tutor.step_number(), tutor.step_count())
        };
        chrome.banner = Some(Banner {
            title: format!("Lesson, {progress}: {}", tutor.lesson().title),
            text: tutor.text().to_owned(),
        });
        // Rows are scarce, so only a popup's guidance stays, and of a text field's only an error.
        match &self.modal {
            _ if self.is_typing() => chrome.messages.retain(|message| message.style == theme::BAD),
            Some(_) => {}
            None => chrome.messages = self.notice.iter().cloned().collect(),
        }
        chrome.messages.extend(tutor.remark().map(|remark| Message::new(remark, theme::DOUBTFUL)));
        if tutor.is_finished() {
            chrome
                .messages
                .push(Message::new("You have finished this lesson. Space lists the others.", theme::GOOD));
        }
        if self.modal.is_none() {
            if tutor.can_advance() && tutor.remark().is_none() {
                match chrome.messages.last_mut() {
                    Some(notice) => notice.text += " Space goes on.",
                    None => chrome.messages.push(Message::notice("Space goes on.")),
                }
            }
            let key = match (tutor.is_finished(), tutor.can_advance()) {
                (true, _) => (Action::Continue, "lessons"),
                (_, true) => (Action::Continue, "go on"),
                _ => (Action::Hint, "hint"),
            };
            chrome.footer_keys.insert(0, key);
        }
        chrome
    }
}
