//! The keys that belong to no pane, and the effects that panes, popups and jobs ask for.

use super::{Modal, Workbench};
use crate::program::PredId;
use crate::session::Verdict;
use crate::tui::component::{Effect, ListId};
use crate::tui::input::Motion;
use crate::tui::jobs;
use crate::tui::keys::Action;
use crate::tui::panes::PaneId;
use crate::tui::popups::{CallTree, Picker, QueryField};
use crate::tui::request::Request;
use crate::tui::start::Start;
use crate::tui::widgets::Search;

impl Workbench {
    pub(super) fn act(&mut self, action: Action) {
        if let Some(effect) = self.panes.act(action, &mut self.session) {
            return self.apply(effect);
        }
        match action {
            Action::Go(motion) => self.go(self.panes.focus(), motion),
            Action::ScrollTypes(motion) => self.go(PaneId::Types, motion),
            Action::NextPane | Action::PreviousPane => self.panes.move_focus(action == Action::NextPane),
            Action::Back => self.back_out(),
            Action::Search => self.modal = Some(Modal::Search(Search::default())),
            Action::Confirm => self.act(self.panes.pane(self.panes.current()).main_action()),
            Action::Undo => self.undo(),
            Action::Redo if self.session.redo() => self.changed("Redone."),
            Action::Redo => self.say("There is nothing to redo."),
            Action::OpenEditor => self.open_editor(),
            Action::BrowseTypes => self.apply(Effect::open(Picker::of_types(&self.session))),
            Action::Query => self.apply(Effect::open(QueryField::new(&self.session))),
            Action::RunAgain => self.run_again(),
            Action::CallTree => self.apply(CallTree::open(&self.session)),
            Action::Resume => self.resume_earlier(),
            Action::Analyse => {
                self.analyser.allow();
                self.session_changed();
            }
            Action::WriteSpec => match self.session.write_spec() {
                Ok(path) => self.say(format!("Wrote {}.", path.display())),
                Err(error) => self.fail(error),
            },
            Action::WriteTests => self.apply(jobs::write_tests(&self.session)),
            Action::Replay => self.apply(jobs::replay(&self.session)),
            Action::Export => self.apply(jobs::export(&self.session)),
            Action::Continue => self.go_on_with_lesson(),
            Action::Hint => self.give_hint(),
            // The others belong to a pane, the app or a text field.
            _ => {}
        }
    }

    pub(super) fn apply(&mut self, effect: Effect) {
        match effect {
            Effect::Nothing => {}
            Effect::All(effects) => effects.into_iter().for_each(|effect| self.apply(effect)),
            Effect::Notice(message) => self.notice = Some(message),
            Effect::Changed(notice) => self.changed(notice),
            Effect::Answered(notice) => {
                self.panes.user.select_newest();
                self.changed(notice);
            }
            Effect::Diagnose(predicate) => self.diagnose(predicate),
            Effect::Run(query) => {
                self.session.follow_tests(false);
                self.run(&query);
            }
            Effect::Ran => self.show_run(),
            Effect::DiagnoseTest(index) => {
                let job = self.launcher.diagnose_test(&self.session, index);
                self.apply(job);
            }
            Effect::RepairByRunning => self.apply(self.launcher.find_repairs(&self.session)),
            Effect::ApplyRepair(repair) => self.apply_repair(*repair),
            Effect::Focus(list) => self.panes.focus_list(list),
            Effect::RenewDetail => self.panes.types.invalidate(),
            Effect::ToggleWhy => self.panes.types.toggle_why(),
            Effect::ScrollTypes(motion) => self.go(PaneId::Types, motion),
            Effect::Open(popup) => {
                self.panes.types.invalidate();
                self.modal = Some(Modal::Popup(popup));
            }
            Effect::Start(job) => self.modal = Some(Modal::Job(job)),
            Effect::DropHeldKeys => self.drop_held_keys(),
        }
    }

    pub(super) fn changed(&mut self, notice: impl Into<String>) {
        self.say(notice);
        self.session_changed();
    }

    fn go(&mut self, pane: PaneId, motion: Motion) {
        if pane == PaneId::Types {
            self.update_detail();
        }
        self.panes.go(pane, motion);
    }

    /// Esc leads to the pane that shows the verdict or the next question, and from there to Predicates.
    fn back_out(&mut self) {
        let verdict = self.session.verdict();
        let by_types = if verdict == Verdict::Incorrect { ListId::Findings } else { ListId::Ask };
        let home = self.run_home().unwrap_or(by_types);
        match self.panes.focus() {
            _ if self.analyser.is_running() => self.cancel_analysis(),
            PaneId::Source | PaneId::Types => self.panes.return_to_list(),
            _ if self.panes.types.shows_why() => self.panes.types.toggle_why(),
            PaneId::List(list) if list == home => self.panes.focus_list(ListId::Predicates),
            PaneId::List(_) if self.run_home().is_some() => self.panes.focus_list(home),
            PaneId::List(_) => self.show_verdict(verdict),
        }
    }

    fn diagnose(&mut self, predicate: PredId) {
        self.panes.predicates.select(predicate);
        if self.session.diagnosed() != Some(predicate) {
            self.followed = (Verdict::NotStarted, 0);
        }
        self.session.diagnose(predicate);
        self.panes.focus_list(ListId::Ask);
        self.session_changed();
    }

    fn resume_earlier(&mut self) {
        match &self.autosave.earlier {
            None => self.say("There is no earlier session to resume."),
            Some(_) if self.autosave.error.is_some() => {
                self.say("Leaving this session would lose its answers.")
            }
            Some(earlier) => self.requests.push(Request::Open(Start::Resume(earlier.path.clone()))),
        }
    }
}
