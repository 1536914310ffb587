//! What panes, popups and background jobs have in common.
//!
//! Each owns its state and handles its own keys. It may change the session, but never another part of
//! the screen: for that it returns an [`Effect`], which the workbench carries out.

use std::fmt::Display;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::background::Background;
use super::chrome::Message;
use super::input::{Input, Motion};
use super::keys::{Action, FooterKey};
use super::widgets::{List, Marks, Page};
use crate::analysis::Progress;
use crate::program::{FileId, PredId};
use crate::repair::Repair;
use crate::session::Session;
use crate::spec::Subject;
use crate::syntax::Span;

/// The panes on the left.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ListId {
    Predicates,
    Tests,
    Ask,
    User,
    Suspects,
    Findings,
}

impl ListId {
    /// From top to bottom.
    pub const ALL: [Self; 6] =
        [Self::Predicates, Self::Tests, Self::Ask, Self::User, Self::Suspects, Self::Findings];
}

#[must_use]
pub(super) enum Effect {
    Nothing,
    /// In order.
    All(Vec<Effect>),
    /// Shows a message until the next key.
    Notice(Message),
    /// The session has changed: say so, save it, analyse it again and refresh the panes.
    Changed(String),
    /// As `Changed`, and selects the newest answer in User.
    Answered(String),
    Diagnose(PredId),
    /// Makes this the session's query, and runs it.
    Run(String),
    /// A run has arrived in the session.
    Ran,
    /// Runs the query of the failing test at this place in Tests.
    DiagnoseTest(usize),
    /// Tries edits of the suspects by running them.
    RepairByRunning,
    ApplyRepair(Box<Repair>),
    Focus(ListId),
    /// The [`Detail`] on the screen is out of date.
    RenewDetail,
    ToggleWhy,
    ScrollTypes(Motion),
    Open(Box<dyn Popup>),
    Start(Job),
    /// Drops the keys that were typed while a job ran. Otherwise they are acted on when it ends.
    DropHeldKeys,
}

impl Effect {
    pub fn say(text: impl Into<String>) -> Self {
        Self::Notice(Message::notice(text))
    }

    pub fn fail(error: impl Display) -> Self {
        Self::Notice(Message::failure(error))
    }

    pub fn open(popup: impl Popup + 'static) -> Self {
        Self::Open(Box::new(popup))
    }

    pub fn then(self, next: Self) -> Self {
        Self::All(vec![self, next])
    }
}

/// What the Types and Source panes show for a selection.
pub(super) struct Detail {
    pub title: String,
    pub page: Page,
    /// With none, the source stays where it is.
    pub place: Option<SourcePlace>,
}

impl Detail {
    pub fn of_text(text: &str) -> Self {
        let mut page = Page::default();
        page.say(text);
        Self { title: "Types".to_owned(), page, place: None }
    }
}

/// A piece of the program to bring into view.
pub(super) struct SourcePlace {
    pub file: FileId,
    pub span: Span,
    /// The byte that stays in view if the span does not fit, and at which the user's editor opens.
    pub point: u32,
    pub marks: Marks,
}

/// What a [`Detail`] is made from.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub session: &'a Session,
    pub is_analysing: bool,
    /// Whether the user has asked why the selected question is asked.
    pub shows_why: bool,
}

/// A list on the left. The *current* list is the one that last had the focus; the right side shows its selection.
pub(super) trait ListPane {
    /// The selection and the scroll position.
    fn list(&mut self) -> &mut List;

    fn len(&self) -> usize;

    /// Reads the rows again, after the session has changed.
    fn refresh(&mut self, session: &Session);

    fn row(&self, session: &Session, index: usize) -> Line<'static>;

    fn is_visible(&self) -> bool {
        true
    }

    fn when_empty(&self, _: &Session) -> &'static str {
        "None."
    }

    /// The predicate that the selection is about, for the keys that trust or explain one.
    fn subject(&self, session: &Session) -> Option<Subject>;

    fn detail(&self, view: View) -> Detail;

    /// The keys for the footer. With none, it shows those of the whole session.
    fn footer_keys(&self) -> Vec<FooterKey>;

    /// What Enter means here.
    fn main_action(&self) -> Action;

    /// Handles an action while this is the current list. `None` passes it on.
    fn act(&mut self, _: Action, _: &mut Session) -> Option<Effect> {
        None
    }

    /// Handles an action that the current list has passed on. `None` passes it to the workbench.
    fn act_from_anywhere(&mut self, action: Action, session: &mut Session) -> Option<Effect>;
}

/// Takes all input while it is open.
pub(super) trait Popup {
    fn handle(&mut self, input: Input, session: &mut Session) -> Outcome;

    /// Whether letters are text, and not commands.
    fn is_typing(&self) -> bool;

    /// The line under the panes, and the keys for the footer.
    fn guidance(&self) -> (Message, Vec<FooterKey>);

    fn placement(&self) -> Placement;

    /// For [`Placement::OverTypes`]: the rows that it wants inside its border.
    fn height(&mut self, _width: u16) -> u16 {
        0
    }

    /// For [`Placement::AsDetail`].
    fn detail(&self, _: &Session) -> Option<Detail> {
        None
    }

    /// For the other two placements. Returns the cursor's place.
    fn draw(&mut self, _: &Session, _: Rect, _: &mut Buffer) -> Option<Position> {
        None
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Placement {
    OverAllPanes,
    OverTypes,
    /// It draws nothing. Types and Source show its detail in place of the current list's.
    AsDetail,
}

/// Whether a popup stays open after an input, and what else follows.
pub(super) enum Outcome {
    Stay(Effect),
    Close(Effect),
}

/// Work on another thread that the user waits for. Esc drops it, which cancels its `Progress`.
pub(super) struct Job {
    /// As in "Looking for repairs".
    pub label: &'static str,
    work: Background<Completion>,
}

type Completion = Box<dyn FnOnce(&mut Session) -> Effect + Send>;

impl Job {
    /// `work` runs on its own thread, and `finish` then gets its result on the screen's.
    pub fn start<T: Send + 'static>(
        label: &'static str,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
        finish: impl FnOnce(T, &mut Session) -> Effect + Send + 'static,
    ) -> Self {
        let work = Background::start(move |progress| -> Completion {
            let result = work(progress);
            Box::new(move |session| finish(result, session))
        });
        Self { label, work }
    }

    /// Finishes the job if its work ends within `timeout`.
    pub fn wait(&mut self, timeout: Duration, session: &mut Session) -> Option<Effect> {
        self.work.wait(timeout).map(|finish| finish(session))
    }
}
