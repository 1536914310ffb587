//! One table of keys. Dispatch, the footer and the help page all read it, so they cannot disagree.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::text::{Line, Span};

use super::input::{Input, Motion};
use super::theme;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Quit,
    Help,
    Redraw,
    Suspend,
    Confirm,
    Back,
    Go(Motion),
    NextPane,
    PreviousPane,
    ScrollTypes(Motion),
    Search,
    Query,
    RunAgain,
    CallTree,
    Unfold,
    Reject,
    Lacking,
    Inadmissible,
    Diagnose,
    Accept,
    Edit,
    Skip,
    Why,
    Trust,
    TrustModule,
    Withdraw,
    WithdrawAll,
    Undo,
    Redo,
    NextFinding,
    PreviousFinding,
    Explain,
    Repair,
    OpenEditor,
    BrowseTypes,
    SetEntry,
    Analyse,
    WriteSpec,
    WriteTests,
    Resume,
    Replay,
    Export,
    Continue,
    Hint,
    Complete,
    TakeOffer,
    ClearLine,
}

/// Where a key works. In a text field only `Typing` does, so letters are text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Group {
    Running,
    Answering,
    Findings,
    Session,
    Moving,
    Lessons,
    Typing,
}

impl Group {
    const ALL: [Self; 7] = [
        Self::Running,
        Self::Answering,
        Self::Findings,
        Self::Session,
        Self::Moving,
        Self::Typing,
        Self::Lessons,
    ];

    fn title(self) -> &'static str {
        match self {
            Self::Running => "A query that goes wrong",
            Self::Answering => "Answering",
            Self::Findings => "Findings",
            Self::Session => "The session",
            Self::Moving => "Getting around",
            Self::Lessons => "In a lesson",
            Self::Typing => "In a text field",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Key {
    Letter(char),
    Control(char),
    Named(KeyCode),
}

impl Key {
    fn of(event: KeyEvent) -> Option<Self> {
        match (event.code, event.modifiers - KeyModifiers::SHIFT) {
            (KeyCode::Char(letter), KeyModifiers::NONE) => Some(Letter(letter)),
            (KeyCode::Char(letter), KeyModifiers::CONTROL) => Some(Control(letter)),
            (code, KeyModifiers::NONE) => Some(Named(code)),
            _ => None,
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Letter(' ') => f.write_str("Space"),
            Letter(letter) => write!(f, "{letter}"),
            Control(letter) => write!(f, "Ctrl-{}", letter.to_ascii_uppercase()),
            Named(KeyCode::Up) => f.write_str("↑"),
            Named(KeyCode::Down) => f.write_str("↓"),
            Named(KeyCode::Left) => f.write_str("←"),
            Named(KeyCode::Right) => f.write_str("→"),
            Named(KeyCode::BackTab) => f.write_str("Shift-Tab"),
            Named(code) => write!(f, "{code:?}"),
        }
    }
}

struct Binding {
    group: Group,
    keys: &'static [Key],
    action: Action,
    help: &'static str,
}

const fn bind(group: Group, keys: &'static [Key], action: Action, help: &'static str) -> Binding {
    Binding { group, keys, action, help }
}

use Action::*;
use Group::{Answering, Findings, Lessons, Moving, Running, Session, Typing};
use Key::{Control, Letter, Named};

#[rustfmt::skip]
const BINDINGS: &[Binding] = &[
    bind(Running, &[Letter(':')], Query, "type a query, and run it in swipl"),
    bind(Running, &[Letter('!')], RunAgain, "run the query or the tests again; your answers still count"),
    bind(Running, &[Letter('c')], CallTree, "browse the calls of the run, and judge any of them"),
    bind(Running, &[Letter('z')], Unfold, "unfold long terms, or fold them again"),
    bind(Running, &[Letter('W')], WriteTests, "write your answers about calls as plunit tests"),
    bind(Answering, &[Letter('a')], Accept, "yes: it is right, or the shown type is the one you intend"),
    bind(Answering, &[Letter('f')], Reject, "no: it is wrong; for a type, choose a correction"),
    bind(Answering, &[Letter('l')], Lacking, "an answer is lacking"),
    bind(Answering, &[Letter('i')], Inadmissible, "it should not be called like this"),
    bind(Answering, &[Letter('e')], Edit, "mark the wrong part of an answer, or edit the shown type"),
    bind(Answering, &[Letter('s')], Skip, "don't know; a question about a type comes back last"),
    bind(Answering, &[Letter('d')], Diagnose, "diagnose the selected predicate by its types, with no run"),
    bind(Answering, &[Letter('y')], Why, "say why this question is asked"),
    bind(Answering, &[Letter('t')], Trust, "trust the predicate"),
    bind(Answering, &[Letter('T')], TrustModule, "trust the predicate's whole module"),
    bind(Answering, &[Letter('x')], Withdraw, "withdraw the answer that is selected in User"),
    bind(Answering, &[Letter('X')], WithdrawAll, "withdraw all answers"),
    bind(Answering, &[Letter('u')], Undo, "undo the last answer, withdrawal or repair"),
    bind(Answering, &[Letter('U'), Control('r')], Redo, "redo"),
    bind(Findings, &[Letter('n')], NextFinding, "show the next finding"),
    bind(Findings, &[Letter('N')], PreviousFinding, "show the previous finding"),
    bind(Findings, &[Letter('v')], Explain, "step through the clause's check, goal by goal"),
    bind(Findings, &[Letter('r')], Repair, "list repairs with their diffs; Enter applies one"),
    bind(Findings, &[Letter('o')], OpenEditor, "open the shown place in $VISUAL or $EDITOR"),
    bind(Session, &[Letter('w')], WriteSpec, "write the answers to the spec file"),
    bind(Session, &[Letter('b')], BrowseTypes, "browse the definitions of types"),
    bind(Session, &[Letter('E')], SetEntry, "type the entry: how the program is called"),
    bind(Session, &[Letter('A')], Analyse, "analyse again, after Esc has cancelled it"),
    bind(Session, &[Letter('R')], Resume, "resume the earlier session on this program"),
    bind(Session, &[Letter('p')], Replay, "replay the session, answer by answer"),
    bind(Session, &[Letter('m')], Export, "export the session as Markdown, and the call tree as a picture"),
    bind(Moving, &[Named(KeyCode::Up), Letter('k'), Named(KeyCode::Left)], Go(Motion::Up), "up, or a step back"),
    bind(Moving, &[Named(KeyCode::Down), Letter('j'), Named(KeyCode::Right)], Go(Motion::Down), "down, or a step on"),
    bind(Moving, &[Named(KeyCode::PageUp)], Go(Motion::PageUp), "a page up"),
    bind(Moving, &[Named(KeyCode::PageDown)], Go(Motion::PageDown), "a page down"),
    bind(Moving, &[Named(KeyCode::Home), Letter('g')], Go(Motion::First), "to the start"),
    bind(Moving, &[Named(KeyCode::End), Letter('G')], Go(Motion::Last), "to the end"),
    bind(Moving, &[Named(KeyCode::Tab)], NextPane, "next pane"),
    bind(Moving, &[Named(KeyCode::BackTab)], PreviousPane, "previous pane"),
    bind(Moving, &[Letter('J')], ScrollTypes(Motion::PageDown), "scroll Types down, from any pane"),
    bind(Moving, &[Letter('K')], ScrollTypes(Motion::PageUp), "scroll Types up"),
    bind(Moving, &[Letter('/')], Search, "search the focused list or the source"),
    bind(Moving, &[Named(KeyCode::Enter)], Confirm, "open, diagnose, edit or explain what is selected"),
    bind(Moving, &[Named(KeyCode::Esc)], Back, "back out one level, or cancel the analysis"),
    bind(Moving, &[Letter('?')], Help, "list the keys"),
    bind(Moving, &[Control('l')], Redraw, "redraw the screen"),
    bind(Moving, &[Control('z')], Suspend, "suspend; the shell's fg comes back"),
    bind(Moving, &[Letter('q'), Control('c')], Quit, "quit; every answer is already saved"),
    bind(Typing, &[Named(KeyCode::Enter)], Confirm, "confirm"),
    bind(Typing, &[Named(KeyCode::Esc)], Back, "cancel"),
    bind(Typing, &[Control('u')], ClearLine, "clear the line; Ctrl-Z undoes an edit"),
    bind(Typing, &[Named(KeyCode::Tab)], Complete, "complete a type's name"),
    bind(Typing, &[Named(KeyCode::Down)], TakeOffer, "take the correction, or the next likely type or match"),
    bind(Typing, &[Named(KeyCode::Up)], Go(Motion::Up), "go back to the likely type before"),
    bind(Typing, &[Control('c')], Quit, "quit"),
    bind(Lessons, &[Letter(' ')], Continue, "go on to the next step"),
    bind(Lessons, &[Letter('h')], Hint, "show a hint"),
];

pub(super) fn action(event: KeyEvent, is_typing: bool) -> Option<Action> {
    let key = Key::of(event)?;
    let mut in_force = BINDINGS.iter().filter(|binding| (binding.group == Typing) == is_typing);
    in_force.find(|binding| binding.keys.contains(&key)).map(|binding| binding.action)
}

/// The action of an input that is a key.
pub(super) fn action_of(input: &Input, is_typing: bool) -> Option<Action> {
    match input {
        Input::Key(key) => action(*key, is_typing),
        _ => None,
    }
}

/// An action for the footer to show with its key, and a word or two for it.
pub(super) type FooterKey = (Action, &'static str);

/// Shows as many of the keys as fit, in order. Outside a text field, the keys for help and quit are always shown.
pub(super) fn footer(footer_keys: &[FooterKey], is_typing: bool, width: u16) -> Line<'static> {
    let spans = |&(action, label): &FooterKey| {
        let binding = BINDINGS
            .iter()
            .find(|binding| binding.action == action && (binding.group == Typing) == is_typing);
        let key = binding.map(|binding| binding.keys[0].to_string()).unwrap_or_default();
        Line::from(vec![Span::styled(format!(" {key}"), theme::ACCENT), Span::raw(format!(" {label} "))])
    };
    let always: &[FooterKey] = if is_typing { &[] } else { &[(Help, "help"), (Quit, "quit")] };
    let mut used: usize = always.iter().map(|entry| spans(entry).width()).sum();
    let fitting = footer_keys.iter().map(spans).take_while(|entry| {
        used += entry.width();
        used <= width.into()
    });
    fitting.chain(always.iter().map(spans)).flat_map(|entry| entry.spans).collect()
}

/// Each group's title, with the keys and the description of each of its actions.
pub(super) fn listing() -> impl Iterator<Item = (&'static str, Vec<(String, &'static str)>)> {
    let row = |binding: &Binding| {
        (binding.keys.iter().map(Key::to_string).collect::<Vec<_>>().join(" "), binding.help)
    };
    let rows = move |group| BINDINGS.iter().filter(|binding| binding.group == group).map(row).collect();
    Group::ALL.into_iter().map(move |group| (group.title(), rows(group)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_has_two_meanings() {
        let mut seen = Vec::new();
        for binding in BINDINGS {
            for key in binding.keys {
                let meaning = (key, binding.group == Typing);
                assert!(!seen.contains(&meaning), "{key} is bound twice");
                seen.push(meaning);
            }
        }
    }

    #[test]
    fn the_manual_has_every_key() {
        let manual = include_str!("../../docs/keys.md");
        for binding in BINDINGS {
            let keys: Vec<String> = binding.keys.iter().map(|key| format!("`{key}`")).collect();
            let row = format!("| {} | {} |", keys.join(" "), binding.help);
            assert!(manual.contains(&row), "docs/keys.md lacks: {row}");
        }
    }
}
