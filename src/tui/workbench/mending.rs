//! Changing the program: by a repair, in the user's editor, or behind the screen's back.

use std::fmt::Display;

use super::Workbench;
use super::picker::Picker;
use super::selection::Pane;
use crate::program::FileId;
use crate::repair::Repair;
use crate::session::{Changes, Session};
use crate::tui::app::{Request, Wish};
use crate::tui::theme;

impl Workbench {
    pub(super) fn open_editor(&mut self) {
        if !self.session.setup().texts.is_empty() {
            return self.say("A lesson's program is in no file. r repairs it here.");
        }
        let point = self.detail().spot.as_ref().map(|spot| spot.point).filter(|_| self.focus != Pane::Source);
        let file = &self.session.program()[self.source_file];
        let line = point.map_or(self.source.top_line(), |point| file.text.position(point).line);
        self.wishes.push(Wish::Host(Request::Edit { path: file.path.clone(), line }));
    }

    pub fn return_from_editor(&mut self, outcome: Result<(), String>) {
        match outcome {
            _ if self.session.has_changed_on_disk() => self.reload(),
            Ok(()) => self.say("The file has not changed. It is reloaded whenever you save it."),
            Err(error) => self.fail(error),
        }
    }

    pub(super) fn reload(&mut self) {
        self.notice = None;
        self.load_with(None, Session::reload);
    }

    /// `said` tells of a change that the user made on this screen.
    /// Ids mean something else afterwards, so the selected predicate is kept by its name.
    fn load_with<E: Display>(
        &mut self,
        said: Option<String>,
        load: impl FnOnce(&mut Session) -> Result<Changes, E>,
    ) {
        let selected = self.selected_predicate().map(|id| self.session.program().name_of(id));
        let warnings_before = self.session.warnings().count();
        let changes = match load(&mut self.session) {
            Ok(changes) => changes,
            Err(error) if said.is_some() => {
                // Reloading later would take the error off the screen.
                if self.session.has_changed_on_disk() {
                    self.reload();
                }
                return self.fail(error);
            }
            Err(error) => return self.fail(format!("{error}. The screen shows the files as they were.")),
        };
        if let Some(id) = selected.and_then(|name| self.session.program().find_predicate(&name)) {
            self.lists[Pane::Predicates].select(id.index());
        }
        (self.source_file, self.dialog) = (FileId(0), None);
        self.warnings_before_reload = Some(warnings_before);
        match said {
            Some(said) => {
                self.say(said);
                self.tell_changes(&Changes {
                    cured: changes.cured,
                    set_aside: changes.set_aside,
                    ..Changes::default()
                });
            }
            None => self.tell_changes(&changes),
        }
        if self.notice.is_none() {
            self.say("Reloaded.");
        }
        self.session_changed();
    }

    pub(super) fn tell_changes(&mut self, changes: &Changes) {
        changes.sentences().iter().for_each(|sentence| self.also_say(sentence));
        if let Some(notice) = self.notice.as_mut().filter(|_| !changes.cured.is_empty()) {
            notice.style = theme::GOOD;
        }
    }

    /// What only the analysis finds is known to be gone once that has run again.
    pub(super) fn tell_of_cured_warnings(&mut self) {
        let now = self.session.warnings().count();
        let is_told = self.notice.as_ref().is_some_and(|notice| notice.style == theme::GOOD);
        match self.warnings_before_reload.take().map(|before| before.saturating_sub(now)) {
            Some(1) if !is_told => self.also_say("One finding is gone."),
            Some(gone @ 2..) if !is_told => self.also_say(&format!("{gone} findings are gone.")),
            _ => {}
        }
    }

    pub(super) fn look_for_repairs(&mut self) {
        let Some(job) = self.selected_finding().map(|finding| self.session.repair_job(finding)) else {
            return self.say("There is no finding to repair.");
        };
        self.focus_on(Pane::Findings);
        self.send_on_errand("Looking for repairs", move |_| {
            let found = job();
            Box::new(move |workbench| {
                match found {
                    Ok(repairs) if repairs.is_empty() => {
                        workbench.say("No small change repairs this clause. o opens it in your editor.")
                    }
                    Ok(repairs) => workbench.open_picker(Picker::of_repairs(repairs)),
                    Err(error) => workbench.fail(error),
                }
                // They were typed blind, and an Enter among them would rewrite the program.
                workbench.drop_held_keys();
            })
        });
    }

    pub(super) fn mend(&mut self, repair: Repair) {
        let (said, mut done) = (format!("Repaired line {}; u undoes that.", repair.line), None);
        self.load_with(Some(said), |session| {
            session.mend(repair).map(|(mended, changes)| {
                done = Some(mended);
                changes
            })
        });
        self.mended.extend(done);
    }

    /// Takes back a repair or a step of the session, whichever came last.
    pub(super) fn undo(&mut self) {
        match self.mended.pop_if(|mended| self.session.is_latest_step(mended)) {
            Some(mended) => {
                self.load_with(Some("The repair is undone.".to_owned()), |session| session.unmend(mended))
            }
            None if self.session.undo() => self.did("Undone. U redoes it."),
            None => self.say("There is nothing to undo."),
        }
    }
}
