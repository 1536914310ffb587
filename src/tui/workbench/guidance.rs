//! What to do next, in words and as keys.

use ratatui::text::Span;

use super::{Modal, Workbench};
use crate::report::{ago, counted, one_line};
use crate::session::{Blame, RunObstacle, Verdict, is_fault};
use crate::tui::chrome::{Chrome, Message};
use crate::tui::component::{ListId, ListPane};
use crate::tui::keys::{Action, FooterKey};
use crate::tui::widgets::Search;
use crate::tui::{pages, theme};

impl Workbench {
    pub(super) fn chrome(&self) -> Chrome {
        let (guidance, footer_keys) =
            self.modal.as_ref().map_or_else(|| (self.next_step(), self.footer_keys()), in_modal);
        let unsaved =
            self.autosave.error.as_ref().map(|error| Message::new(format!("Not saved: {error}"), theme::BAD));
        let file = self.session.setup().program.file_name().unwrap_or_default().to_string_lossy();
        let diagnosed =
            self.session.diagnosed().map(|id| format!(": diagnosing {}", self.session.program().name_of(id)));
        let query = self
            .session
            .run_status()
            .and(self.session.query().filter(|_| !self.session.shows_only_tests()))
            .map(|query| format!(": ?- {}", one_line(query)));
        self.with_lesson(Chrome {
            banner: None,
            subject: format!("{file}{}", query.or(diagnosed).unwrap_or_default()),
            status: self.status(),
            messages: self
                .notice
                .iter()
                .cloned()
                .chain(unsaved)
                .chain(self.earlier_session())
                .chain([guidance])
                .collect(),
            footer_keys,
            is_typing: self.is_typing(),
        })
    }

    /// Points to an earlier session on this program, until a diagnosis is started in this one.
    fn earlier_session(&self) -> Option<Message> {
        let earlier = self.autosave.earlier.as_ref().filter(|_| {
            self.modal.is_none()
                && self.session.diagnosed().is_none()
                && self.session.call_answers().is_empty()
        })?;
        let (answers, when) =
            (counted(earlier.answers, "answer"), ago(earlier.saved_at.elapsed().unwrap_or_default()));
        Some(Message::new(
            format!("This program has a session with {answers}, saved {when}. R resumes it."),
            theme::ACCENT,
        ))
    }

    fn status(&self) -> Span<'static> {
        match self.analyser.steps() {
            _ if self.autosave.error.is_some() => Span::styled("NOT SAVED", theme::BAD),
            Some(steps) => Span::styled(format!("analysing… {}", counted(steps, "step")), theme::ACCENT),
            None if self.analyser.is_cancelled() => Span::styled("not analysed", theme::DOUBTFUL),
            None if self.autosave.has_written() => Span::styled("saved", theme::FAINT),
            None => Span::raw(""),
        }
    }

    fn next_step(&self) -> Message {
        let current = self.panes.current();
        let instruction = self.panes.ask.instruction(&self.session).filter(|_| current == ListId::Ask);
        let is_asking = instruction.is_some();
        if let Some(message) = self.next_step_in_tests().filter(|_| self.type_ahead.is_empty()) {
            return message;
        }
        match self.verdict() {
            _ if !self.type_ahead.is_empty() => {
                Message::plain("Your keys wait for the analysis. Esc cancels it.")
            }
            _ if self.session.run_status().is_some() && !is_asking => self.next_step_in_run(),
            _ if self.session.run_status().is_some() => Message::plain(instruction.unwrap_or_default()),
            Some(Verdict::Incorrect) if !is_asking => self.incorrect_clause(),
            _ if self.analyser.is_running() => {
                Message::plain("Analysing the program. Esc cancels that: diagnosis works without it.")
            }
            Some(Verdict::Unproved) if is_asking => {
                let skipped = counted(self.panes.ask.len(), "skipped question");
                Message::new(
                    format!("Left unproved: what depends on {skipped}. a or e answers one."),
                    theme::DOUBTFUL,
                )
            }
            _ if is_asking => Message::plain(instruction.unwrap_or_default()),
            Some(Verdict::Asking) if current == ListId::User => {
                Message::plain("e changes this answer, x withdraws it. Esc returns to the questions.")
            }
            Some(Verdict::Asking) if self.shows_known_fault() => Message::new(
                "This fault needs no question. o opens your editor there, r lists repairs, and Esc goes on to the questions.",
                theme::BAD,
            ),
            Some(Verdict::Asking) if current == ListId::Findings => Message::plain(
                "The cause may lie in another clause; the questions find it. Esc returns to them.",
            ),
            Some(Verdict::Asking) => Message::plain("Esc returns to the questions in Ask."),
            Some(Verdict::Correct) => Message::new(
                match self.session.run_obstacle() {
                    None => "No fault of type. : runs a query, w writes your answers to a file, q quits.",
                    Some(RunObstacle::NoProlog) => {
                        "No fault of type. Once SWI-Prolog is installed, ! runs your query. w writes your answers to a file, q quits."
                    }
                    Some(RunObstacle::OtherDialect) => {
                        "No fault of type. w writes your answers to a file, q quits."
                    }
                },
                theme::GOOD,
            ),
            Some(Verdict::Unproved) => Message::new(
                "Not all is proved. n shows what is left; a more precise answer may settle it.",
                theme::DOUBTFUL,
            ),
            _ => self.first_step(),
        }
    }

    fn first_step(&self) -> Message {
        let found = match self.panes.findings.len() {
            _ if self.panes.current() == ListId::Findings => {
                return Message::plain("r lists repairs, o opens your editor, d diagnoses this predicate.");
            }
            0 => "",
            _ => "n shows what the analysis found. ",
        };
        let entry = if self.session.spec().entries.is_empty() {
            "With no entry, E says how the program is called."
        } else {
            ""
        };
        Message::plain(format!(
            "Press : and type the query that goes wrong. Or, to run nothing:\n\
             Select the predicate that misbehaves, and press d to diagnose it. {found}{entry}"
        ))
    }

    fn incorrect_clause(&self) -> Message {
        let is_shown = self.panes.current() == ListId::Findings;
        let shown =
            self.panes.findings.selected(&self.session).filter(|finding| is_shown && is_fault(finding));
        let Some(finding) = shown else {
            return match self.session.incorrect().next().map(|first| self.session.blame(first)) {
                Some(Blame::Clause) => Message::new("An incorrect clause was found. n shows it.", theme::BAD),
                _ => Message::new("Some types do not fit. n shows where.", theme::DOUBTFUL),
            };
        };
        let holder = finding.clause.predicate.as_ref().map(|name| format!("{name}, ")).unwrap_or_default();
        let place = format!("{holder}{}", pages::place(&self.session, finding));
        let text = match self.session.blame(finding) {
            Blame::Clause if self.session.incorrect().any(|own| std::ptr::eq(own, finding)) => {
                return Message::new(
                    format!("Here is the incorrect clause: {place}. r repairs, v explains."),
                    theme::BAD,
                );
            }
            Blame::Clause => {
                "The cause of this one may lie in another clause. n shows the next finding.".to_owned()
            }
            Blame::Disagreement { wide, narrow } => {
                let [wide, narrow] = [wide, narrow].map(|own| pages::tagged(&self.session, own));
                format!(
                    "Either this clause is wrong, or {wide} allows too much for {narrow}. r repairs the clause, f narrows {wide}."
                )
            }
            Blame::Possibility => {
                format!("This may go wrong, but need not: {place}. v explains, d goes on with the questions.")
            }
        };
        Message::new(text, theme::DOUBTFUL)
    }

    fn shows_known_fault(&self) -> bool {
        let known =
            self.session.known_fault().and_then(|index| self.session.findings_and_warnings().nth(index));
        let both = known.zip(self.panes.findings.selected(&self.session));
        self.panes.current() == ListId::Findings
            && both.is_some_and(|(known, shown)| std::ptr::eq(known, shown))
    }

    fn footer_keys(&self) -> Vec<FooterKey> {
        let mut footer_keys = self.panes.pane(self.panes.current()).footer_keys();
        if footer_keys.is_empty() && self.session.run_status().is_some() {
            footer_keys = vec![
                (Action::RunAgain, "run"),
                (Action::Query, "query"),
                (Action::CallTree, "calls"),
                (Action::Undo, "undo"),
                (Action::Diagnose, "types"),
                (Action::NextPane, "pane"),
            ];
        } else if footer_keys.is_empty() {
            footer_keys = vec![
                (Action::WriteSpec, "write spec"),
                (Action::Undo, "undo"),
                (Action::Replay, "replay"),
                (Action::Export, "export"),
                (Action::NextPane, "pane"),
            ];
        }
        let finding =
            self.panes.findings.selected(&self.session).filter(|_| self.panes.current() == ListId::Findings);
        if finding.is_some_and(|own| matches!(self.session.blame(own), Blame::Disagreement { .. })) {
            footer_keys.insert(1, (Action::Reject, "narrow"));
        }
        if self.analyser.is_cancelled() {
            footer_keys.insert(1, (Action::Analyse, "analyse"));
        }
        footer_keys
    }
}

fn in_modal(modal: &Modal) -> (Message, Vec<FooterKey>) {
    match modal {
        Modal::Popup(popup) => popup.guidance(),
        Modal::Search(_) => (Message::plain("Type what to look for."), Search::FOOTER_KEYS.to_vec()),
        Modal::Job(job) => (Message::plain(format!("{}…", job.label)), vec![(Action::Back, "cancel")]),
    }
}
