//! The Findings pane: errors, warnings, what is unproved, and hints. It appears with the first of them.

use ratatui::text::Line;

use super::marks::{place_of_finding, remark, sign};
use super::predicate_keys::toggle_trust;
use crate::analysis::Finding;
use crate::session::Session;
use crate::spec::Subject;
use crate::tui::component::{Detail, Effect, ListId, ListPane, View};
use crate::tui::keys::{Action, FooterKey};
use crate::tui::popups::{Corrector, Target, TypeEditor, explain};
use crate::tui::widgets::List;
use crate::tui::{jobs, pages};

#[derive(Default)]
pub(in crate::tui) struct FindingsPane {
    count: usize,
    list: List,
}

fn listed(session: &Session) -> impl Iterator<Item = &Finding> {
    session.findings_and_warnings().chain(session.hints())
}

impl FindingsPane {
    pub fn selected<'s>(&self, session: &'s Session) -> Option<&'s Finding> {
        listed(session).nth(self.list.selected(self.count)?)
    }

    pub fn select(&mut self, index: usize) {
        self.list.select(index);
    }

    /// Moves the selection forward, and wraps round.
    fn advance(&mut self, rows: usize) -> Option<Effect> {
        self.list.select((self.list.selected(self.count)? + rows) % self.count);
        Some(Effect::Focus(ListId::Findings))
    }
}

impl ListPane for FindingsPane {
    fn list(&mut self) -> &mut List {
        &mut self.list
    }

    fn len(&self) -> usize {
        self.count
    }

    fn refresh(&mut self, session: &Session) {
        self.count = listed(session).count();
    }

    fn row(&self, session: &Session, index: usize) -> Line<'static> {
        let Some(finding) = listed(session).nth(index) else { return Line::default() };
        let holder = finding.clause.predicate.as_deref().unwrap_or(finding.code.name());
        Line::from(vec![sign(finding.severity), pages::place(session, finding).into(), remark(holder)])
    }

    fn is_visible(&self) -> bool {
        self.count > 0
    }

    fn subject(&self, session: &Session) -> Option<Subject> {
        session.program()[self.selected(session)?.clause.id?].predicate.map(Subject::Defined)
    }

    fn detail(&self, View { session, .. }: View) -> Detail {
        let Some(finding) = self.selected(session) else {
            return Detail::of_text("There is no finding so far.");
        };
        Detail {
            title: format!("Types: {} {}", finding.severity.name(), finding.code.name()),
            page: pages::finding(session, finding),
            place: Some(place_of_finding(finding)),
        }
    }

    fn footer_keys(&self) -> Vec<FooterKey> {
        vec![
            (Action::Repair, "repair"),
            (Action::Explain, "explain"),
            (Action::OpenEditor, "editor"),
            (Action::Undo, "undo"),
            (Action::NextFinding, "next"),
            (Action::NextPane, "pane"),
            (Action::WriteSpec, "write spec"),
        ]
    }

    fn main_action(&self) -> Action {
        Action::Explain
    }

    fn act(&mut self, action: Action, session: &mut Session) -> Option<Effect> {
        let finding = self.selected(session)?;
        match action {
            // Suspects would take it first.
            Action::Repair => self.act_from_anywhere(action, session),
            Action::NextFinding => self.advance(1),
            Action::PreviousFinding => self.advance(self.count - 1),
            Action::Explain => Some(explain(session, finding.clause.id.as_slice())),
            Action::Diagnose if session.diagnosed().is_none() => {
                session.program()[finding.clause.id?].predicate.map(Effect::Diagnose)
            }
            // The clause may be right, and the answer that it contradicts wrong.
            Action::Edit => {
                let question = session.answer_to_revise(finding)?;
                Some(Effect::open(TypeEditor::new(session, Target::Answer(question))))
            }
            Action::Reject => Some(Effect::open(Corrector::new(session, session.answer_to_revise(finding)?))),
            // If the finding rests on a trusted predicate, the key ends that trust.
            Action::Trust | Action::TrustModule => {
                let trusted = *session.trusted_behind(finding).first()?;
                Some(toggle_trust(session, trusted, action))
            }
            _ => None,
        }
    }

    fn act_from_anywhere(&mut self, action: Action, session: &mut Session) -> Option<Effect> {
        Some(match action {
            Action::NextFinding | Action::PreviousFinding => {
                self.advance(0).unwrap_or_else(|| Effect::say("There is no finding so far."))
            }
            Action::Repair => match self.selected(session) {
                Some(finding) => Effect::Focus(ListId::Findings).then(jobs::find_repairs(session, finding)),
                None => Effect::say("There is no finding to repair."),
            },
            _ => return None,
        })
    }
}
