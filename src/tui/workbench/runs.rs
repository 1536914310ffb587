//! The workbench's part in the diagnosis of a run: starting jobs, moving the focus, and saying what to do next.

use super::Workbench;
use crate::report::TestResults;
use crate::session::RunStatus;
use crate::tui::chrome::Message;
use crate::tui::component::ListId;
use crate::tui::launcher::Launcher;
use crate::tui::theme;

impl Workbench {
    pub fn launch(&mut self, mut launcher: Launcher) {
        let query = launcher.first_query.take();
        self.launcher = launcher;
        match query {
            Some(query) => self.run(&query),
            None if self.launcher.settings.tests.is_some() => self.run_tests(),
            None => {}
        }
    }

    fn run_tests(&mut self) {
        self.session.follow_tests(true);
        let job = self.launcher.run_tests(&self.session);
        self.apply(job);
    }

    pub(super) fn run(&mut self, query: &str) {
        self.session.set_query(query);
        self.save();
        self.refresh();
        let job = self.replay_in_lesson().unwrap_or_else(|| self.launcher.run_query(&self.session));
        self.apply(job);
    }

    pub(super) fn run_again(&mut self) {
        // The file may have been saved a moment ago, and swipl must run what the screen shows.
        if self.session.has_changed_on_disk() {
            self.reload();
        }
        match self.session.query().map(str::to_owned) {
            _ if self.session.run_status() == Some(RunStatus::NeedsRun) => self.go_on_with_run(),
            _ if self.session.follows_tests() => self.run_tests(),
            Some(query) => self.run(&query),
            None => self.say("There is no query yet. : asks for one."),
        }
    }

    pub(super) fn show_run(&mut self) {
        self.followed_run = None;
        if self.session.shows_only_tests() {
            self.panes.focus_list(ListId::Tests);
        }
        self.session_changed();
    }

    /// The analysis may still change the next question, so this waits for it.
    pub(super) fn go_on_with_run(&mut self) {
        if self.modal.is_none()
            && !self.analyser.is_running()
            && let Some(job) = self.launcher.go_on(&self.session)
        {
            self.apply(job);
        }
    }

    /// The pane that shows the run's verdict or its next question.
    pub(super) fn run_home(&self) -> Option<ListId> {
        if self.session.shows_only_tests() {
            return Some(ListId::Tests);
        }
        let is_over = matches!(self.session.run_status()?, RunStatus::Located | RunStatus::Suspects);
        Some(if is_over { ListId::Suspects } else { ListId::Ask })
    }

    /// Moves the focus when the diagnosis of the run reaches a new stage. Returns false if types lead instead.
    pub(super) fn follow_run(&mut self) -> bool {
        let status = self.session.run_status();
        let is_new = std::mem::replace(&mut self.followed_run, status) != status;
        let Some(home) = self.run_home() else { return false };
        if is_new || !self.panes.pane(self.panes.current()).is_visible() {
            self.panes.select_first(ListId::Suspects);
            self.panes.focus_list(home);
        }
        true
    }

    /// `None` unless the tests are what the user is looking at, and none of them is being diagnosed.
    pub(super) fn next_step_in_tests(&self) -> Option<Message> {
        let Some(tests) = self.session.tests() else {
            return self
                .session
                .waits_for_tests()
                .then(|| Message::plain("Nothing runs until you ask. ! runs the tests."));
        };
        let summary = TestResults::of(tests, None).summary();
        self.session.shows_only_tests().then(|| match (tests.doubt(), tests.failing().len()) {
            (Some(_), _) => Message::new(format!("{summary}. ! runs the tests again."), theme::DOUBTFUL),
            (_, 0) => Message::new(format!("{summary}. : runs a query, q quits."), theme::GOOD),
            _ => Message::new(
                format!("{summary}, but no call is wrong by itself. r tries repairs, and : runs a query."),
                theme::DOUBTFUL,
            ),
        })
    }

    pub(super) fn next_step_in_run(&self) -> Message {
        let first = self.session.suspects().first();
        let place = first
            .map(|own| format!("{}, line {}", own.predicate, own.location.position().line))
            .unwrap_or_default();
        let again = if self.session.follows_tests() { "the tests" } else { "the query" };
        match self.session.run_status() {
            Some(RunStatus::Located) => Message::new(
                format!(
                    "Your answers lead to {place}. r tries repairs. Or o opens your editor there, and ! then runs {again} again."
                ),
                theme::BAD,
            ),
            Some(RunStatus::Suspects) => Message::new(
                format!(
                    "No question is left, and more than one clause may be at fault. The likeliest is {place}."
                ),
                theme::DOUBTFUL,
            ),
            Some(RunStatus::NoSymptom) => {
                Message::new("This query does what you meant. : runs another, q quits.", theme::GOOD)
            }
            Some(RunStatus::Undecided) => {
                Message::new("This run shows no faulty clause. : runs another query.", theme::DOUBTFUL)
            }
            Some(RunStatus::Asking) if self.panes.current() == ListId::Suspects => Message::plain(
                "This is only a guess. Esc returns to the questions, which make sure. r tries repairs.",
            ),
            Some(RunStatus::Asking) if self.panes.current() == ListId::Tests => {
                Message::plain("Enter diagnoses this test instead. Esc returns to the questions in Ask.")
            }
            Some(RunStatus::Asking) => Message::plain("Esc returns to the questions in Ask."),
            Some(RunStatus::NeedsRun) => Message::plain("! runs the query again, to record the next part."),
            Some(RunStatus::NotRun) | None => {
                Message::plain("Nothing runs until you ask. ! runs the query, and : changes it.")
            }
        }
    }
}
