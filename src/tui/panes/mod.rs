//! The panes of a session, and which of them has the focus.
//!
//! A list on the left is a [`ListPane`]. To add one, give it a file here, a [`ListId`], a field of [`Panes`],
//! and an arm in [`Panes::pane`] and [`Panes::pane_mut`]. Layout, scrolling, search and the mouse then work for it.

mod ask;
mod failing_tests;
mod findings;
mod layout;
mod marks;
mod predicate_keys;
mod predicates;
mod source;
mod suspects;
mod types;
mod user;

use ask::AskPane;
use failing_tests::TestsPane;
use findings::FindingsPane;
use predicates::PredicatesPane;
use ratatui::layout::{Position, Rect};
use source::SourcePane;
use suspects::SuspectsPane;
use types::TypesPane;
use user::UserPane;

use super::component::{Detail, Effect, ListId, ListPane, Popup, View};
use super::input::Motion;
use super::keys::Action;
use crate::session::Session;

/// How far one notch of the mouse wheel scrolls a text.
const WHEEL_ROWS: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum PaneId {
    List(ListId),
    Source,
    Types,
}

pub(super) struct Panes {
    pub predicates: PredicatesPane,
    tests: TestsPane,
    pub ask: AskPane,
    pub user: UserPane,
    pub suspects: SuspectsPane,
    pub findings: FindingsPane,
    pub source: SourcePane,
    pub types: TypesPane,
    focus: PaneId,
    /// The list that last had the focus. Types and Source show its selection.
    current: ListId,
    /// Where each pane was last drawn.
    areas: Vec<(PaneId, Rect)>,
}

impl Panes {
    pub fn new(session: &Session) -> Self {
        let mut panes = Self {
            predicates: PredicatesPane::default(),
            tests: TestsPane::default(),
            ask: AskPane::default(),
            user: UserPane::default(),
            suspects: SuspectsPane::default(),
            findings: FindingsPane::default(),
            source: SourcePane::default(),
            types: TypesPane::default(),
            focus: PaneId::List(ListId::Predicates),
            current: ListId::Predicates,
            areas: Vec::new(),
        };
        if let Some(main) = session.main_predicate() {
            panes.predicates.select(main);
        }
        panes.user.select_newest();
        panes
    }

    pub fn pane(&self, id: ListId) -> &dyn ListPane {
        match id {
            ListId::Predicates => &self.predicates,
            ListId::Tests => &self.tests,
            ListId::Ask => &self.ask,
            ListId::User => &self.user,
            ListId::Suspects => &self.suspects,
            ListId::Findings => &self.findings,
        }
    }

    fn pane_mut(&mut self, id: ListId) -> &mut dyn ListPane {
        match id {
            ListId::Predicates => &mut self.predicates,
            ListId::Tests => &mut self.tests,
            ListId::Ask => &mut self.ask,
            ListId::User => &mut self.user,
            ListId::Suspects => &mut self.suspects,
            ListId::Findings => &mut self.findings,
        }
    }

    pub fn focus(&self) -> PaneId {
        self.focus
    }

    pub fn current(&self) -> ListId {
        self.current
    }

    pub fn refresh(&mut self, session: &Session) {
        ListId::ALL.into_iter().for_each(|id| self.pane_mut(id).refresh(session));
        self.types.invalidate();
    }

    /// Offers the action to the current list, and then to all the lists. `None` if none of them takes it.
    pub fn act(&mut self, action: Action, session: &mut Session) -> Option<Effect> {
        self.pane_mut(self.current)
            .act(action, session)
            .or_else(|| predicate_keys::act(action, self.pane(self.current).subject(session), session))
            .or_else(|| {
                ListId::ALL.into_iter().find_map(|id| self.pane_mut(id).act_from_anywhere(action, session))
            })
    }

    /// Brings Types and Source up to date with the popup, if it has a detail, or else with the current list.
    pub fn update_detail(&mut self, session: &Session, is_analysing: bool, popup: Option<&dyn Popup>) {
        if self.types.is_up_to_date() {
            return;
        }
        let view = View { session, is_analysing, shows_why: self.types.shows_why() };
        let Detail { title, page, place } = popup
            .and_then(|popup| popup.detail(session))
            .unwrap_or_else(|| self.pane(self.current).detail(view));
        self.types.show(title, page);
        self.source.show(session.program(), place);
    }

    pub fn focus_list(&mut self, id: ListId) {
        (self.focus, self.current) = (PaneId::List(id), id);
        self.types.invalidate();
    }

    /// From Source or Types, and without losing their scroll position.
    pub fn return_to_list(&mut self) {
        self.focus = PaneId::List(self.current);
    }

    pub fn select_first(&mut self, id: ListId) {
        self.pane_mut(id).list().select(0);
    }

    pub fn move_focus(&mut self, is_forward: bool) {
        let panes = self.visible();
        let from = panes.iter().position(|pane| *pane == self.focus).unwrap_or(0);
        self.focus_on(panes[(from + if is_forward { 1 } else { panes.len() - 1 }) % panes.len()]);
    }

    /// Moves the selection of a list, or scrolls a text.
    pub fn go(&mut self, id: PaneId, motion: Motion) {
        match id {
            PaneId::Source => self.source.go(motion),
            PaneId::Types => self.types.go(motion),
            PaneId::List(id) => {
                let len = self.pane(id).len();
                self.pane_mut(id).list().go(motion, len);
                self.types.invalidate();
            }
        }
    }

    /// Searches the focused list, or else the source. Returns false if nothing matches.
    pub fn find(&mut self, session: &Session, text: &str, skipped: usize) -> bool {
        let PaneId::List(id) = self.focus else { return self.source.find(text, skipped) };
        let (len, mut list) = (self.pane(id).len(), std::mem::take(self.pane_mut(id).list()));
        let from = list.selected(len).unwrap_or(0) + skipped;
        let is_found = list.find(text, from, len, |index| self.pane(id).row(session, index).to_string());
        *self.pane_mut(id).list() = list;
        self.types.invalidate();
        is_found
    }

    pub fn click(&mut self, position: Position) {
        let Some(pane) = self.pane_at(position) else { return };
        if let PaneId::List(id) = pane {
            let len = self.pane(id).len();
            self.pane_mut(id).list().click(position, len);
        }
        self.focus_on(pane);
    }

    pub fn turn_wheel(&mut self, position: Position, motion: Motion) {
        match self.pane_at(position) {
            Some(pane @ PaneId::List(_)) => {
                self.focus_on(pane);
                self.go(pane, motion);
            }
            Some(pane) => (0..WHEEL_ROWS).for_each(|_| self.go(pane, motion)),
            None => {}
        }
    }

    fn focus_on(&mut self, pane: PaneId) {
        match pane {
            PaneId::List(id) => self.focus_list(id),
            PaneId::Source | PaneId::Types => self.focus = pane,
        }
    }

    fn visible_lists(&self) -> impl Iterator<Item = ListId> {
        ListId::ALL.into_iter().filter(|id| self.pane(*id).is_visible())
    }

    /// In the order of Tab.
    fn visible(&self) -> Vec<PaneId> {
        self.visible_lists().map(PaneId::List).chain([PaneId::Source, PaneId::Types]).collect()
    }

    fn pane_at(&self, position: Position) -> Option<PaneId> {
        let pane = self.areas.iter().find(|(_, area)| area.contains(position)).map(|(pane, _)| *pane);
        pane.filter(|pane| self.visible().contains(pane))
    }
}
