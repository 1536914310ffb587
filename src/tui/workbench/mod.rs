//! The screen of a session. It owns the session and the panes, and carries out their effects.

mod actions;
mod analyser;
mod autosave;
mod edits;
mod guidance;
mod held_keys;
mod lesson;
mod reloading;
mod routing;
mod runs;
mod type_ahead;

use std::time::{Duration, Instant};

use analyser::Analyser;
use autosave::Autosave;
use edits::ProgramEdits;
use held_keys::TypeAhead;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::chrome::Message;
use super::component::{Job, ListId, Placement, Popup};
use super::launcher::Launcher;
use super::panes::Panes;
use super::request::Request;
use super::start::Exit;
use super::widgets::Search;
use crate::learn::Tutor;
use crate::session::{Changes, Recent, RunStatus, Session, SessionFile, Verdict};

/// How often the count of steps is redrawn while work runs in the background.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// What takes the keys before the panes do.
enum Modal {
    Popup(Box<dyn Popup>),
    /// Of the focused pane.
    Search(Search),
    Job(Job),
}

pub(super) struct Workbench {
    session: Session,
    autosave: Autosave,
    analyser: Analyser,
    edits: ProgramEdits,
    tutor: Option<Tutor>,
    panes: Panes,
    modal: Option<Modal>,
    type_ahead: TypeAhead,
    /// The verdict and the number of known faults when the focus last followed them.
    followed: (Verdict, usize),
    /// Where the diagnosis of the run stood when the focus last followed it.
    followed_run: Option<RunStatus>,
    pub launcher: Launcher,
    /// What the last key did. The next key clears it.
    notice: Option<Message>,
    progress_drawn: Instant,
    pub requests: Vec<Request>,
}

impl Workbench {
    pub fn saved((session, file, changes): (Session, SessionFile, Changes), earlier: Option<Recent>) -> Self {
        let mut workbench = Self::new(session, Autosave { file: Some(file), error: None, earlier });
        workbench.report_changes(&changes);
        workbench
    }

    fn new(session: Session, autosave: Autosave) -> Self {
        let mut workbench = Self {
            panes: Panes::new(&session),
            session,
            autosave,
            analyser: Analyser::default(),
            edits: ProgramEdits::default(),
            tutor: None,
            modal: None,
            type_ahead: TypeAhead::default(),
            followed: (Verdict::NotStarted, 0),
            followed_run: None,
            launcher: Launcher::default(),
            notice: None,
            progress_drawn: Instant::now(),
            requests: Vec::new(),
        };
        workbench.session_changed();
        workbench
    }

    /// Saves the session, analyses it again if need be, and refreshes the panes.
    fn session_changed(&mut self) {
        self.consult_tutor();
        self.save();
        self.analyser.restart(&self.session);
        self.panes.select_first(ListId::Ask);
        if !self.analyser.grace_period().is_some_and(|timeout| self.wait_for_analysis(timeout)) {
            self.refresh();
        }
        self.go_on_with_run();
    }

    fn save(&mut self) {
        if self.autosave.save(&mut self.session) {
            self.also_say("Answers from another window on this session were taken in.");
        }
    }

    /// Returns true if the background analysis finished within `timeout`.
    fn wait_for_analysis(&mut self, timeout: Duration) -> bool {
        let has_finished = self.analyser.wait(timeout, &mut self.session);
        if has_finished {
            self.report_cured_warnings();
            self.refresh();
            self.go_on_with_run();
        }
        has_finished
    }

    fn cancel_analysis(&mut self) {
        self.analyser.cancel();
        self.say("The analysis is cancelled; A starts it again.");
        self.refresh();
    }

    /// Refreshes the panes. If there is a new verdict or a new incorrect clause, moves the focus to it.
    fn refresh(&mut self) {
        self.panes.refresh(&self.session);
        self.select_question_of_step();
        if self.follow_run() {
            return;
        }
        let Some(verdict) = self.verdict() else { return };
        // A lesson says itself where to look.
        let known = self.session.known_fault().filter(|_| self.tutor.is_none() && verdict == Verdict::Asking);
        let incorrect = self.session.incorrect().count() + usize::from(known.is_some());
        let (old_verdict, old_incorrect) = std::mem::replace(&mut self.followed, (verdict, incorrect));
        let is_new = verdict != old_verdict || incorrect > old_incorrect;
        if is_new || !self.panes.pane(self.panes.current()).is_visible() {
            self.show_verdict(verdict);
            if let Some(index) = known {
                self.panes.findings.select(index);
                self.panes.focus_list(ListId::Findings);
            }
        }
    }

    fn show_verdict(&mut self, verdict: Verdict) {
        self.panes.select_first(ListId::Findings);
        self.panes.focus_list(match verdict {
            Verdict::NotStarted => ListId::Predicates,
            Verdict::Incorrect => ListId::Findings,
            Verdict::Asking | Verdict::Unproved | Verdict::Correct => ListId::Ask,
        });
    }

    /// `None` while the analysis may still change it.
    fn verdict(&self) -> Option<Verdict> {
        Some(self.session.verdict())
            .filter(|verdict| !(self.analyser.is_running() && verdict.needs_analysis()))
    }

    pub fn is_busy(&self) -> bool {
        self.analyser.is_running() || matches!(self.modal, Some(Modal::Job(_)))
    }

    /// Takes in finished work and changed files. Returns true if the screen may have changed.
    pub fn tick(&mut self, timeout: Duration) -> bool {
        let mut has_changed = self.wait_for_analysis(timeout);
        if let Some(Modal::Job(job)) = &mut self.modal
            && let Some(effect) = job.wait(timeout, &mut self.session)
        {
            self.modal = None;
            self.apply(effect);
            has_changed = true;
        }
        if has_changed {
            self.release_held_keys();
        }
        // A popup, a job or a held key refers to the program on the screen, so reloading waits for them.
        if self.modal.is_none() && self.type_ahead.is_empty() && self.session.has_changed_on_disk() {
            self.reload();
            has_changed = true;
        }
        if self.is_busy() && self.progress_drawn.elapsed() > PROGRESS_INTERVAL {
            self.progress_drawn = Instant::now();
            has_changed = true;
        }
        has_changed
    }

    /// Returns the cursor's place.
    pub fn draw(&mut self, area: Rect, buffer: &mut Buffer) -> Option<Position> {
        let body = self.chrome().draw(area, buffer);
        if !self.are_panes_covered() {
            self.update_detail();
        }
        match &mut self.modal {
            Some(Modal::Popup(popup)) => self.panes.draw(&self.session, Some(popup.as_mut()), body, buffer),
            Some(Modal::Search(search)) => {
                let (body, cursor) = search.draw(body, buffer);
                self.panes.draw(&self.session, None, body, buffer);
                cursor
            }
            Some(Modal::Job(_)) | None => self.panes.draw(&self.session, None, body, buffer),
        }
    }

    fn are_panes_covered(&self) -> bool {
        matches!(&self.modal, Some(Modal::Popup(popup)) if popup.placement() == Placement::OverAllPanes)
    }

    /// To be called before Types or Source is drawn, scrolled or searched.
    fn update_detail(&mut self) {
        let popup = match &self.modal {
            Some(Modal::Popup(popup)) => Some(popup.as_ref()),
            _ => None,
        };
        self.panes.update_detail(&self.session, self.analyser.is_running(), popup);
    }

    fn say(&mut self, text: impl Into<String>) {
        self.notice = Some(Message::notice(text));
    }

    pub fn also_say(&mut self, text: &str) {
        match &mut self.notice {
            Some(notice) => notice.text = format!("{} {text}", notice.text),
            None => self.say(text),
        }
    }

    pub fn fail(&mut self, error: impl std::fmt::Display) {
        self.notice = Some(Message::failure(error));
    }

    pub fn close(&mut self) -> anyhow::Result<(Exit, Option<String>)> {
        self.save();
        if let Some(error) = self.autosave.error.take() {
            anyhow::bail!("{error}");
        }
        // The faults of a lesson's program are there on purpose.
        let has_faults = self.tutor.is_none() && self.session.has_faults();
        Ok((if has_faults { Exit::Findings } else { Exit::NothingToReport }, self.autosave.how_to_resume()))
    }
}
