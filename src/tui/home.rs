//! The first screen: recent sessions, nearby programs and the lessons.

use std::path::{Path, PathBuf};

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::chrome::{Chrome, Message};
use super::input::{Input, Motion};
use super::keys::{self, Action};
use super::request::{HostRequest, Request};
use super::start::Start;
use super::theme;
use super::widgets::{List, Search, Searched, pane};
use crate::learn::{Course, Lesson};
use crate::report::{ago, counted};
use crate::session::{Recent, Setup, recent_sessions};
use crate::syntax::Dialect;

/// Few enough that programs and lessons are still in view at 80x24.
const MAX_RECENT: usize = 6;
/// How many folders down to look for programs. Neither this limit nor the next is tuned.
const MAX_DEPTH: usize = 3;
/// How many files and folders are looked at, so that starting in a huge tree is quick.
const MAX_VISITED: usize = 5000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Session,
    Program,
    Lesson(Course),
}

impl Kind {
    fn verb(self) -> &'static str {
        match self {
            Self::Session => "Resume",
            Self::Program => "Open",
            Self::Lesson(_) => "Learn",
        }
    }
}

struct Choice {
    kind: Kind,
    name: String,
    remark: String,
    /// `None` for a heading, which is never selected.
    start: Option<Start>,
}

#[derive(Default)]
pub(super) struct Home {
    title: &'static str,
    choices: Vec<Choice>,
    list: List,
    search: Option<Search>,
    notice: Option<Message>,
    pub requests: Vec<Request>,
}

impl Home {
    pub fn everything(dialect: Dialect) -> Self {
        Self::of(recent_sessions(), nearby_programs(Path::new(".")), dialect)
    }

    pub fn of(recent: Vec<Recent>, programs: Vec<PathBuf>, dialect: Dialect) -> Self {
        let open = |program: PathBuf| Choice {
            kind: Kind::Program,
            name: program.display().to_string(),
            remark: String::new(),
            start: Some(Start::Program {
                setup: Setup { program, dialect, ..Setup::default() },
                save_to: None,
            }),
        };
        let is_worth_a_row = |recent: &Recent| recent.answers > 0 || recent.problem.is_some();
        let sessions = recent.into_iter().filter(is_worth_a_row).take(MAX_RECENT).map(resumption);
        let choices = sessions.chain(programs.into_iter().map(open)).chain(lessons()).collect();
        Self::listing("Recent sessions, programs in this folder, and lessons", choices)
    }

    pub fn lessons() -> Self {
        Self::listing("Lessons", lessons())
    }

    fn listing(title: &'static str, choices: Vec<Choice>) -> Self {
        let mut home = Self { title, choices, ..Self::default() };
        home.leave_heading(0);
        home
    }

    /// Moves the selection off a heading, on in the direction in which it came from the row `from`.
    fn leave_heading(&mut self, from: usize) {
        let selected = self.list.selected(self.choices.len());
        if let Some(index) = selected.filter(|index| self.choices[*index].start.is_none()) {
            self.list.select(if index > 0 && from == index + 1 { index - 1 } else { index + 1 });
        }
    }

    pub fn fail(&mut self, error: anyhow::Error) {
        self.notice = Some(Message::failure(error));
    }

    pub fn handle(&mut self, input: Input) {
        let len = self.choices.len();
        let selected = self.list.selected(len).unwrap_or(0);
        self.notice = None;
        if let Some(search) = &mut self.search {
            match search.handle(input) {
                Searched::Find(text, skipped) => {
                    search.has_no_match = !self
                        .list
                        .find(&text, selected + skipped, len, |index| self.choices[index].name.clone());
                }
                Searched::Done => self.search = None,
                Searched::Quit => self.requests.push(Request::Host(HostRequest::Quit)),
                Searched::Nothing => {}
            }
            return self.leave_heading(0);
        }
        let action = match input {
            Input::Key(key) => keys::action(key, false),
            Input::Wheel(_, motion) => Some(Action::Go(motion)),
            // A click selects, and one on the selected row opens.
            Input::Click(at) => (self.list.click(at, len) && self.list.selected(len) == Some(selected))
                .then_some(Action::Confirm),
            Input::Paste(_) => None,
        };
        match action {
            Some(Action::Go(motion)) => self.list.go(motion, len),
            Some(Action::NextPane) => self.go_to_next_kind(selected),
            Some(Action::Search) => self.search = Some(Search::default()),
            Some(Action::Confirm) => self.requests.extend(
                self.list.pick(&self.choices).and_then(|choice| choice.start.clone()).map(Request::Open),
            ),
            _ => self.requests.extend(action.and_then(Request::of)),
        }
        self.leave_heading(selected);
    }

    fn go_to_next_kind(&mut self, from: usize) {
        match (from..self.choices.len()).find(|&index| self.choices[index].kind != self.choices[from].kind) {
            Some(index) => self.list.select(index),
            None => self.list.go(Motion::First, self.choices.len()),
        }
    }

    pub fn draw(&mut self, area: Rect, buffer: &mut Buffer) -> Option<Position> {
        let guidance = Message::plain(
            "Choose with ↑ and ↓, then press Enter. New to telltale? Take the first lesson. \
             To open any other program, quit and run: telltale FILE.pl",
        );
        let footer_keys = match self.search {
            Some(_) => Search::FOOTER_KEYS.to_vec(),
            None => {
                vec![(Action::Confirm, "open"), (Action::NextPane, "next group"), (Action::Search, "search")]
            }
        };
        let chrome = Chrome {
            banner: None,
            subject: "finds the faulty clause in a Prolog program".to_owned(),
            status: Span::raw(""),
            messages: vec![self.notice.clone().unwrap_or(guidance)],
            footer_keys,
            is_typing: self.search.is_some(),
        };
        let body = chrome.draw(area, buffer);
        let (body, cursor) = self.search.as_ref().map_or((body, None), |search| search.draw(body, buffer));
        let row = |index: usize| {
            let Choice { kind, name, remark, start } = &self.choices[index];
            if start.is_none() {
                return Line::from(Span::styled(name.clone(), theme::STRONG));
            }
            let verb = Span::styled(format!("{:<7}", kind.verb()), theme::ACCENT);
            Line::from(vec![verb, Span::raw(format!("{name}  ")), Span::styled(remark.clone(), theme::FAINT)])
        };
        self.list.draw(self.choices.len(), row, true, pane(self.title, true, body, buffer), buffer);
        cursor
    }
}

/// Each course under its heading.
fn lessons() -> Vec<Choice> {
    let mut choices: Vec<Choice> = Vec::new();
    for (number, lesson) in Lesson::listed() {
        let kind = Kind::Lesson(lesson.course());
        let choice = |name, start| Choice { kind, name, remark: String::new(), start };
        if choices.last().is_none_or(|last| last.kind != kind) {
            choices.push(choice(lesson.course().title().to_owned(), None));
        }
        let name = format!("{:<3} {}", format!("{number}."), lesson.title);
        choices.push(choice(name, Some(Start::Lesson(number.to_string()))));
    }
    choices
}

fn resumption(recent: Recent) -> Choice {
    let named = if recent.problem.is_some() { &recent.path } else { &recent.program };
    let state = match (&recent.problem, &recent.diagnosed) {
        (Some(_), _) => "cannot be opened".to_owned(),
        (None, Some(predicate)) => format!("{predicate}, {}", counted(recent.answers, "answer")),
        (None, None) => counted(recent.answers, "answer"),
    };
    let folder = named.parent().map(|folder| format!(", in {}", folder.display())).unwrap_or_default();
    Choice {
        kind: Kind::Session,
        name: named.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        remark: format!("{state}, {}{folder}", ago(recent.saved_at.elapsed().unwrap_or_default())),
        start: Some(Start::Resume(recent.path)),
    }
}

pub(crate) fn is_program_name(path: &Path) -> bool {
    let name = path.to_string_lossy();
    [".pl", ".pro", ".prolog"].iter().any(|end| name.ends_with(end)) && !name.ends_with(".spec.pl")
}

/// The nearest first. Hidden folders and spec files are left out.
pub(super) fn nearby_programs(folder: &Path) -> Vec<PathBuf> {
    let is_visible =
        |path: &PathBuf| path.file_name().is_some_and(|name| !name.to_string_lossy().starts_with('.'));
    let mut paths = vec![folder.to_owned()];
    let mut next = 0;
    while let Some(path) = paths.get(next).filter(|_| paths.len() < MAX_VISITED) {
        let is_entered =
            !path.is_symlink() && path.components().count() < folder.components().count() + MAX_DEPTH;
        let entries =
            is_entered.then(|| std::fs::read_dir(path).ok()).flatten().into_iter().flatten().flatten();
        let mut inside: Vec<PathBuf> =
            entries.take(MAX_VISITED).map(|entry| entry.path()).filter(is_visible).collect();
        inside.sort();
        paths.extend(inside);
        next += 1;
    }
    paths
        .into_iter()
        .filter(|path| is_program_name(path) && path.is_file())
        .map(|path| path.strip_prefix(".").map_or(path.clone(), Path::to_owned))
        .collect()
}
