//! The Suspects pane: the clauses that the diagnosis of a run points to. It appears with the first of them.

use ratatui::text::{Line, Span};

use super::marks::{place_of_suspect, remark};
use crate::run::{Stage, Suspect};
use crate::session::Session;
use crate::spec::Subject;
use crate::tui::component::{Detail, Effect, ListPane, View};
use crate::tui::keys::{Action, FooterKey};
use crate::tui::widgets::List;
use crate::tui::{run_pages, theme};

#[derive(Default)]
pub(in crate::tui) struct SuspectsPane {
    count: usize,
    list: List,
}

impl SuspectsPane {
    fn selected<'s>(&self, session: &'s Session) -> Option<&'s Suspect> {
        self.list.pick(session.suspects())
    }
}

fn is_the_fault(session: &Session, index: usize) -> bool {
    index == 0 && session.run().is_some_and(|(_, diagnosis)| diagnosis.stage == Stage::Located)
}

impl ListPane for SuspectsPane {
    fn list(&mut self) -> &mut List {
        &mut self.list
    }

    fn len(&self) -> usize {
        self.count
    }

    fn refresh(&mut self, session: &Session) {
        self.count = session.suspects().len();
    }

    fn row(&self, session: &Session, index: usize) -> Line<'static> {
        let Some(suspect) = session.suspects().get(index) else { return Line::default() };
        let sign = if is_the_fault(session, index) {
            Span::styled("! ", theme::BAD)
        } else {
            Span::styled(
                if session.tests().is_some() { format!("{} ", index + 1) } else { "? ".to_owned() },
                theme::DOUBTFUL,
            )
        };
        Line::from(vec![
            sign,
            format!("line {}", suspect.location.position().line).into(),
            remark(&suspect.predicate),
        ])
    }

    fn is_visible(&self) -> bool {
        self.count > 0
    }

    fn subject(&self, session: &Session) -> Option<Subject> {
        session.program()[self.selected(session)?.clause?].predicate.map(Subject::Defined)
    }

    fn detail(&self, View { session, .. }: View) -> Detail {
        let Some(suspect) = self.selected(session) else {
            return Detail::of_text("There is no suspect so far.");
        };
        let is_sure = self.list.selected(self.count).is_some_and(|index| is_the_fault(session, index));
        let (lead, style) = if is_sure { ("The fault", theme::BAD) } else { ("A suspect", theme::DOUBTFUL) };
        Detail {
            title: format!("{lead}: {}, line {}", suspect.predicate, suspect.location.position().line),
            page: run_pages::suspect(session, suspect),
            place: Some(place_of_suspect(session, suspect, style)),
        }
    }

    fn footer_keys(&self) -> Vec<FooterKey> {
        vec![
            (Action::Repair, "repair"),
            (Action::OpenEditor, "editor"),
            (Action::RunAgain, "run again"),
            (Action::WriteTests, "write tests"),
            (Action::CallTree, "calls"),
            (Action::Undo, "undo"),
            (Action::Export, "export"),
            (Action::NextPane, "pane"),
        ]
    }

    fn main_action(&self) -> Action {
        Action::OpenEditor
    }

    fn act_from_anywhere(&mut self, action: Action, session: &mut Session) -> Option<Effect> {
        let is_about_run = session.run_status().is_some() || session.shows_only_tests();
        (action == Action::Repair && self.count > 0 && is_about_run).then_some(Effect::RepairByRunning)
    }
}
