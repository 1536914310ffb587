//! A list with a page for its selected row: the type browser, the replay and the repairs.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::text::Line;

use crate::repair::{Class, Repair, TestedRepair};
use crate::report::{counted, passes};
use crate::session::{Blame, CallAnswer, ReplayedAnswer, Session, Verdict};
use crate::spec::Layer;
use crate::syntax::Functor;
use crate::tui::chrome::Message;
use crate::tui::component::{Effect, Outcome, Placement, Popup};
use crate::tui::input::{Input, Motion};
use crate::tui::keys::{self, Action, FooterKey};
use crate::tui::widgets::{List, Page, Search, Searched, pane};
use crate::tui::{run_pages, theme};

enum Items {
    Types(Vec<(Functor, Layer)>),
    /// The answers about calls, and then those about types.
    Replay(Vec<Arc<CallAnswer>>, Vec<ReplayedAnswer>),
    Repairs(Vec<Repair>, Grounds),
}

/// Why repairs are offered.
enum Grounds {
    /// With how far the finding blames its clause.
    Finding(Blame),
    /// One for each repair.
    Running(Vec<TestedRepair>),
}

pub(in crate::tui) struct Picker {
    items: Items,
    rows: Vec<String>,
    list: List,
    /// Made when it is first drawn.
    page: Option<Page>,
    page_area: Rect,
    /// The row whose page was last on the screen.
    seen: Option<usize>,
    search: Option<Search>,
}

impl Picker {
    fn new(rows: Vec<String>, items: Items) -> Self {
        Self {
            items,
            rows,
            list: List::default(),
            page: None,
            page_area: Rect::ZERO,
            seen: None,
            search: None,
        }
    }

    pub fn of_types(session: &Session) -> Self {
        let mut names = session.type_names();
        names.sort_by_key(|(_, layer)| *layer == Layer::Library);
        let row = |(name, _): &(Functor, Layer)| {
            if name.arity == 0 { name.name.as_str().to_owned() } else { name.to_string() }
        };
        Self::new(names.iter().map(row).collect(), Items::Types(names))
    }

    pub fn of_replay(calls: Vec<Arc<CallAnswer>>, answers: Vec<ReplayedAnswer>) -> Self {
        let row = |(number, own): (usize, &ReplayedAnswer)| {
            format!("{number}. ({}) {}", own.asked.port.tag(), own.asked.predicate)
        };
        let about_calls = (1..).zip(&calls).map(|(number, own)| format!("{number}. {}", own.call));
        let rows = about_calls.chain((calls.len() + 1..).zip(&answers).map(row)).collect();
        Self::new(rows, Items::Replay(calls, answers))
    }

    pub fn of_repairs(repairs: Vec<Repair>, blame: Blame) -> Self {
        Self::of_any_repairs(repairs, Grounds::Finding(blame))
    }

    pub fn of_tested_repairs(tested: Vec<TestedRepair>) -> Self {
        Self::of_any_repairs(tested.iter().map(|own| own.repair.clone()).collect(), Grounds::Running(tested))
    }

    fn of_any_repairs(repairs: Vec<Repair>, grounds: Grounds) -> Self {
        let row = |(number, repair): (usize, &Repair)| {
            format!("{number}. line {}: {}", repair.line, repair.description)
        };
        Self::new((1..).zip(&repairs).map(row).collect(), Items::Repairs(repairs, grounds))
    }

    fn page(&mut self, session: &Session) -> &mut Page {
        self.page.get_or_insert_with(|| {
            let page = match &self.items {
                Items::Types(names) => {
                    self.list.pick(names).map(|(name, layer)| definition(session, *name, *layer))
                }
                Items::Replay(calls, answers) => {
                    self.list.selected(self.rows.len()).map(|index| match calls.get(index) {
                        Some(call) => run_pages::answer(call),
                        None => replayed(&answers[index - calls.len()]),
                    })
                }
                Items::Repairs(_, Grounds::Running(tested)) => self.list.pick(tested).map(tested_diff),
                Items::Repairs(repairs, _) => self.list.pick(repairs).map(|own| diff(Page::default(), own)),
            };
            page.unwrap_or_default()
        })
    }

    /// Moves, scrolls and searches. Any other action is returned.
    fn navigate(&mut self, session: &Session, input: Input) -> Option<Action> {
        let len = self.rows.len();
        let selected = self.list.selected(len);
        let action = match (&mut self.search, input) {
            (Some(search), input) => {
                match search.handle(input) {
                    Searched::Find(text, skipped) => {
                        let from = selected.unwrap_or(0) + skipped;
                        search.has_no_match =
                            !self.list.find(&text, from, len, |index| self.rows[index].clone());
                    }
                    Searched::Done | Searched::Quit => self.search = None,
                    Searched::Nothing => {}
                }
                None
            }
            (None, Input::Key(key)) => keys::action(key, false),
            (None, Input::Wheel(at, motion)) if self.page_area.contains(at) => {
                Some(Action::ScrollTypes(motion))
            }
            (None, Input::Wheel(_, motion)) => Some(Action::Go(motion)),
            (None, Input::Click(at)) => {
                self.list.click(at, len);
                None
            }
            (None, Input::Paste(_)) => None,
        };
        match action {
            Some(Action::Go(motion)) => self.list.go(motion, len),
            Some(Action::ScrollTypes(motion)) => self.page(session).go(motion),
            Some(Action::Search) => self.search = Some(Search::default()),
            Some(other) => return Some(other),
            None => {}
        }
        self.page.take_if(|_| self.list.selected(len) != selected);
        None
    }
}

impl Popup for Picker {
    fn handle(&mut self, input: Input, session: &mut Session) -> Outcome {
        match (self.navigate(session, input), &self.items) {
            // A repair is applied only once its diff has been drawn.
            (Some(Action::Confirm), Items::Repairs(repairs, _)) => {
                match self.list.pick(repairs).filter(|_| self.seen == self.list.selected(repairs.len())) {
                    Some(repair) => Outcome::Close(Effect::ApplyRepair(Box::new(repair.clone()))),
                    None => Outcome::Stay(Effect::Nothing),
                }
            }
            (Some(Action::Back | Action::Confirm), _) => Outcome::Close(Effect::Nothing),
            _ => Outcome::Stay(Effect::Nothing),
        }
    }

    fn placement(&self) -> Placement {
        Placement::OverAllPanes
    }

    fn is_typing(&self) -> bool {
        self.search.is_some()
    }

    fn guidance(&self) -> (Message, Vec<FooterKey>) {
        let mut footer_keys =
            vec![(Action::Go(Motion::Down), "next"), (Action::Search, "search"), (Action::Back, "close")];
        let text = match &self.items {
            Items::Types(_) => {
                "An answer can use any of these types. In a definition, ; separates the alternatives and @ takes in another type."
            }
            Items::Replay(..) => {
                "Your answers in the order given, and what each one decided. Nothing here changes the session."
            }
            Items::Repairs(_, grounds) => {
                footer_keys.insert(0, (Action::Confirm, "apply"));
                match grounds {
                    Grounds::Running(_) => {
                        "Each of these fits all that is known, but only you know which one you meant. Enter writes it into the program, and u then undoes it."
                    }
                    Grounds::Finding(Blame::Clause) => {
                        "Each of these removes the finding, but only you know which one you meant. Enter writes it into the program, and u then undoes it."
                    }
                    _ => {
                        "The finding is only a possibility, so the clause may be right as it is. Enter writes a repair into the program, and u then undoes it."
                    }
                }
            }
        };
        if self.is_typing() {
            footer_keys = Search::FOOTER_KEYS.to_vec();
        }
        (Message::plain(text), footer_keys)
    }

    fn draw(&mut self, session: &Session, area: Rect, buffer: &mut Buffer) -> Option<Position> {
        let (area, cursor) = self.search.as_ref().map_or((area, None), |search| search.draw(area, buffer));
        let beside =
            Layout::horizontal([Constraint::Length((area.width * 3 / 10).min(36)), Constraint::Fill(1)]);
        let (titles, layout) = match self.items {
            Items::Types(_) => (["Type names", "Definition"], beside),
            Items::Replay(..) => (["Replay", "Answer"], beside),
            Items::Repairs(..) => {
                let height = (self.rows.len() as u16 + 2).min(area.height * 2 / 5).max(3);
                (
                    ["Repairs, the likeliest first", "Diff"],
                    Layout::vertical([Constraint::Length(height), Constraint::Fill(1)]),
                )
            }
        };
        let [list, page] = layout.areas(area);
        let row = |index: usize| Line::raw(self.rows[index].clone());
        self.list.draw(self.rows.len(), row, true, pane(titles[0], true, list, buffer), buffer);
        (self.page_area, self.seen) = (page, self.list.selected(self.rows.len()));
        self.page(session).draw_scrolling("J scrolls", pane(titles[1], false, page, buffer), buffer);
        cursor
    }
}

fn definition(session: &Session, name: Functor, layer: Layer) -> Page {
    let mut page = Page::default();
    let text = session.definition(name).unwrap_or_else(|| format!("{} is a base type.", name.name.as_str()));
    page.styled(text, theme::STRONG).gap();
    page.field("layer", format!("{layer:?}").to_lowercase(), theme::PLAIN)
        .fields("e.g.", session.examples(name));
    page
}

fn tested_diff(own: &TestedRepair) -> Page {
    let mut page = Page::default();
    if own.passed + own.failed > 0 {
        page.styled(
            format!("It {}.", passes(own)),
            if own.failed == 0 { theme::GOOD } else { theme::DOUBTFUL },
        );
    }
    if let Some(outcome) = &own.outcome {
        page.styled(format!("The query then gives {outcome}"), theme::ACCENT);
    }
    diff(page, &own.repair)
}

fn diff(mut page: Page, repair: &Repair) -> Page {
    if repair.class != Class::Clean {
        page.styled(format!("A {} problem is left after this repair.", repair.class.name()), theme::DOUBTFUL);
    }
    // The first two lines only name the file.
    for line in repair.diff().lines().skip(2) {
        let style = match line.chars().next() {
            Some('+') => theme::ADDED,
            Some('-') => theme::REMOVED,
            Some(' ') => theme::PLAIN,
            _ => theme::FAINT,
        };
        page.styled(line, style);
    }
    page
}

fn replayed(own: &ReplayedAnswer) -> Page {
    let mut page = Page::default();
    page.field("why", own.why.join(" "), theme::PLAIN);
    if let Some(suggested) = own.suggested.as_ref().filter(|_| !own.asked.is_accepted) {
        page.field("shown", suggested.as_answer(), theme::PLAIN);
    }
    page.field(
        if own.asked.is_accepted { "accepted" } else { "answer" },
        own.asked.answer.as_answer(),
        theme::ACCENT,
    );
    let outcome = match own.verdict {
        Verdict::NotStarted | Verdict::Asking => format!("{} left", counted(own.questions_left, "question")),
        Verdict::Incorrect => "a clause does not fit the answers".to_owned(),
        Verdict::Unproved => "no clause is incorrect, but not all is proved".to_owned(),
        Verdict::Correct => "no fault of type".to_owned(),
    };
    page.field("then", outcome, theme::STRONG);
    for finding in &own.findings {
        page.field(&format!("line {}", finding.location.position().line), &finding.message, theme::BAD);
    }
    page
}
