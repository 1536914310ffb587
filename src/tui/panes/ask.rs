//! The Ask pane: the open questions, the best one first.

use ratatui::text::Line;

use super::marks::{place_of_predicate, remark};
use crate::analysis::Question;
use crate::run::Length;
use crate::session::{OracleQuestion, RunStatus, Session, Verdict};
use crate::spec::Subject;
use crate::tui::component::{Detail, Effect, ListId, ListPane, View};
use crate::tui::keys::{Action, FooterKey};
use crate::tui::pages;
use crate::tui::popups::{Corrector, Target, TypeEditor};
use crate::tui::popups::{judge, judging_keys};
use crate::tui::run_pages::{self, Asking};
use crate::tui::widgets::List;

#[derive(Default)]
pub(in crate::tui) struct AskPane {
    questions: Vec<OracleQuestion>,
    list: List,
    /// Of the terms in a question about a call.
    length: Length,
    /// The keys that answer each such question.
    call_keys: Vec<Vec<FooterKey>>,
}

impl AskPane {
    fn selected(&self) -> Option<OracleQuestion> {
        self.list.pick(&self.questions).copied()
    }

    /// How to answer the selected question, for the line under the panes.
    pub fn instruction(&self, session: &Session) -> Option<&'static str> {
        self.selected().map(|question| match question {
            OracleQuestion::Call(index) => Asking::of(&session.call_questions()[index].shown).instruction(),
            OracleQuestion::Type(_) => {
                "Is the shown type what you intend? If so, a accepts it. If not, f offers corrections and e edits it."
            }
        })
    }
}

impl ListPane for AskPane {
    fn list(&mut self) -> &mut List {
        &mut self.list
    }

    fn len(&self) -> usize {
        self.questions.len()
    }

    fn refresh(&mut self, session: &Session) {
        (self.questions, self.length) = (session.open_questions(), Length::Folded);
        self.call_keys = session.call_questions().iter().map(judging_keys).collect();
    }

    fn row(&self, session: &Session, index: usize) -> Line<'static> {
        let (label, is_skipped) = match self.questions[index] {
            OracleQuestion::Call(index) => {
                (session.call_questions()[index].shown.call(Length::Folded), false)
            }
            OracleQuestion::Type(question) => {
                (pages::tagged(session, question), session.is_skipped(question))
            }
        };
        std::iter::once(label.into()).chain(is_skipped.then(|| remark("skipped"))).collect()
    }

    fn when_empty(&self, session: &Session) -> &'static str {
        match session.run_status() {
            _ if session.waits_for_tests() => "! runs the tests.",
            _ if session.shows_only_tests() => "No question.",
            Some(RunStatus::NotRun | RunStatus::NeedsRun) => "! runs the query.",
            None if session.verdict() == Verdict::NotStarted => "Press : or d.",
            _ => "No question is left.",
        }
    }

    fn subject(&self, session: &Session) -> Option<Subject> {
        self.selected()
            .and_then(|own| session.subject_of_question(own))
            .or(session.diagnosed().map(Subject::Defined))
    }

    fn detail(&self, View { session, is_analysing, shows_why }: View) -> Detail {
        // The order is about to change, and a question that is shown now could be answered by mistake.
        if is_analysing {
            return Detail::of_text("Choosing the next question…");
        }
        let (title, page) = match self.selected() {
            Some(OracleQuestion::Type(question)) => {
                (pages::title(session, question), pages::question(session, question, shows_why))
            }
            Some(OracleQuestion::Call(index)) => {
                let question = &session.call_questions()[index];
                (
                    run_pages::title(session, question),
                    run_pages::question(session, question, self.length, shows_why),
                )
            }
            None if session.run_status().is_some() => ("Your query".to_owned(), run_pages::standing(session)),
            None => ("Types".to_owned(), pages::ending(session)),
        };
        let place = self.subject(session).and_then(|subject| place_of_predicate(session.program(), subject));
        Detail { title, page, place }
    }

    fn footer_keys(&self) -> Vec<FooterKey> {
        match self.selected() {
            Some(OracleQuestion::Type(_)) => vec![
                (Action::Accept, "accept"),
                (Action::Reject, "change"),
                (Action::Edit, "edit"),
                (Action::Skip, "skip"),
                (Action::Trust, "trust"),
                (Action::Why, "why"),
                (Action::Undo, "undo"),
                (Action::NextPane, "pane"),
                (Action::BrowseTypes, "types"),
            ],
            Some(OracleQuestion::Call(index)) => {
                let others = [(Action::CallTree, "calls"), (Action::Unfold, "unfold"), (Action::Why, "why")];
                [&self.call_keys[index][..], &others].concat()
            }
            None => Vec::new(),
        }
    }

    fn main_action(&self) -> Action {
        Action::Edit
    }

    fn act(&mut self, action: Action, session: &mut Session) -> Option<Effect> {
        match self.selected()? {
            OracleQuestion::Type(question) => act_on_type(question, action, session),
            OracleQuestion::Call(_) if action == Action::Why => Some(Effect::ToggleWhy),
            OracleQuestion::Call(_) if action == Action::Unfold => {
                self.length = self.length.toggled();
                Some(Effect::RenewDetail)
            }
            // Whoever presses n here likely means no.
            OracleQuestion::Call(_)
                if action == Action::NextFinding && session.findings_and_warnings().next().is_none() =>
            {
                Some(Effect::say("n shows findings, and there are none. To answer no, press f."))
            }
            OracleQuestion::Call(index) => judge(&session.call_questions()[index].clone(), action, session),
        }
    }

    /// Only a question that is on the screen can be answered, so these keys just lead to it.
    fn act_from_anywhere(&mut self, action: Action, session: &mut Session) -> Option<Effect> {
        let is_answering = matches!(action, Action::Accept | Action::Edit | Action::Skip | Action::Why)
            || matches!(action, Action::Reject | Action::Lacking | Action::Inadmissible);
        is_answering.then(|| match session.verdict() {
            _ if session.run_status().is_some() && self.questions.is_empty() => {
                Effect::say("No question is open.")
            }
            _ if matches!(self.selected(), Some(OracleQuestion::Call(_))) => Effect::Focus(ListId::Ask)
                .then(Effect::say("Here is the question. Press the key again to answer it.")),
            Verdict::NotStarted => Effect::say("Nothing is asked yet. Press d first, or : to run a query."),
            _ if self.questions.is_empty() => Effect::say("No question is left."),
            Verdict::Incorrect => Effect::say("No more answers are needed. To give more, press d."),
            _ => Effect::Focus(ListId::Ask)
                .then(Effect::say("Here is the question. Press the key again to answer it.")),
        })
    }
}

fn act_on_type(question: Question, action: Action, session: &mut Session) -> Option<Effect> {
    let named = pages::named(session, question);
    Some(match action {
        Action::Accept => match session.accept(question) {
            Ok(()) => Effect::Answered(format!("Accepted the {named}.")),
            Err(error) => Effect::fail(format!("{error}. e edits the type.")),
        },
        Action::Edit => Effect::open(TypeEditor::new(session, Target::Answer(question))),
        Action::Skip => {
            session.skip(question);
            Effect::Changed(format!("Skipped the {named}."))
        }
        Action::Reject => Effect::open(Corrector::new(session, question)),
        Action::Lacking | Action::Inadmissible => {
            Effect::say("This question is about a type. If it is not what you intend, f corrects it.")
        }
        Action::Why => Effect::ToggleWhy,
        _ => return None,
    })
}
