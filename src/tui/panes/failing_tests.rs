//! The Tests pane: the plunit tests that fail, the smallest first. It appears once they have been run.

use ratatui::text::{Line, Span};

use super::marks::place_of_suspect;
use crate::report::one_line;
use crate::run::{Case, relative};
use crate::session::Session;
use crate::spec::Subject;
use crate::tui::component::{Detail, Effect, ListPane, View};
use crate::tui::keys::{Action, FooterKey};
use crate::tui::widgets::{List, Page};
use crate::tui::{run_pages, theme};

#[derive(Default)]
pub(in crate::tui) struct TestsPane {
    /// `None` until the tests have been run.
    failing: Option<usize>,
    list: List,
}

fn case(session: &Session, index: usize) -> Option<&Case> {
    session.tests()?.failing().nth(index)
}

impl ListPane for TestsPane {
    fn list(&mut self) -> &mut List {
        &mut self.list
    }

    fn len(&self) -> usize {
        self.failing.unwrap_or(0)
    }

    fn refresh(&mut self, session: &Session) {
        self.failing = session.tests().map(|tests| tests.failing().len());
    }

    fn row(&self, session: &Session, index: usize) -> Line<'static> {
        let Some(case) = case(session, index) else { return Line::default() };
        let is_diagnosed = session.test_verdict().is_some_and(|own| own.case.is_same(case));
        let style = if is_diagnosed { theme::STRONG } else { theme::PLAIN };
        Line::from(vec![Span::styled("✗ ", theme::BAD), Span::styled(one_line(case.name()), style)])
    }

    fn is_visible(&self) -> bool {
        self.failing.is_some()
    }

    fn when_empty(&self, _: &Session) -> &'static str {
        "None fails."
    }

    fn subject(&self, _: &Session) -> Option<Subject> {
        None
    }

    fn detail(&self, View { session, .. }: View) -> Detail {
        let mut page =
            session.tests().map_or_else(Page::default, |tests| run_pages::test_results(session, tests));
        if let Some(case) = self.list.selected(self.len()).and_then(|index| case(session, index)) {
            page.field("test", &case.title, theme::PLAIN);
            page.field("at", format!("{}:{}", relative(&case.path).display(), case.line), theme::PLAIN);
            page.field("runs", &case.query, theme::ACCENT);
            page.field("but", case.failure().map_or("", |own| &own.text), theme::BAD);
        }
        let place = session.suspects().first().map(|first| place_of_suspect(session, first, theme::DOUBTFUL));
        Detail { title: "Tests".to_owned(), page, place }
    }

    fn footer_keys(&self) -> Vec<FooterKey> {
        let on_failure = [(Action::Confirm, "diagnose"), (Action::Repair, "repair")];
        let always = [(Action::RunAgain, "run tests"), (Action::Query, "query"), (Action::NextPane, "pane")];
        on_failure.into_iter().filter(|_| self.len() > 0).chain(always).collect()
    }

    fn main_action(&self) -> Action {
        Action::Diagnose
    }

    fn act(&mut self, action: Action, _: &mut Session) -> Option<Effect> {
        let selected = self.list.selected(self.len())?;
        (action == Action::Diagnose).then_some(Effect::DiagnoseTest(selected))
    }

    fn act_from_anywhere(&mut self, _: Action, _: &mut Session) -> Option<Effect> {
        None
    }
}
