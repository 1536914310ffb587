//! The explanation view: a clause's check, one goal at a time.

use ratatui::text::Span;

use super::selection::{Detail, Pane, Spot};
use super::{Dialog, Workbench};
use crate::analysis::Step;
use crate::program::{ClauseId, Program};
use crate::tui::keys::Action;
use crate::tui::theme;
use crate::tui::widgets::{Marks, Motion, Page};

/// Of a predicate with more clauses, only the first ones are stepped through.
const MAX_CLAUSES: usize = 200;

pub(super) struct Stepper {
    /// Never empty.
    steps: Vec<(ClauseId, Step)>,
    current: usize,
}

impl Stepper {
    pub fn detail(&self, program: &Program) -> Detail {
        let (clause, step) = &self.steps[self.current];
        let mut page = Page::default();
        for sentence in &step.sentences {
            page.styled(
                sentence,
                if step.is_incorrect && sentence.starts_with("Incorrect") {
                    theme::BAD
                } else {
                    theme::PLAIN
                },
            );
        }
        let (changed, same): (Vec<_>, Vec<_>) =
            step.variables.iter().partition(|variable| variable.has_changed);
        for variable in changed.into_iter().chain(same) {
            let (sign, style) =
                if variable.has_changed { ('*', theme::ACCENT) } else { (' ', theme::STRONG) };
            let label = Span::styled(format!("{sign} {}: ", variable.name), style);
            page.hanging(label, format!("{}  ({})", variable.type_name, variable.origin), theme::PLAIN);
        }
        page.fields("where", &step.definitions);
        let clause = &program[*clause];
        let (sign, style) =
            if step.is_incorrect { (theme::BAD, theme::BLAME) } else { (theme::ACCENT, theme::SELECTED) };
        let marks = Marks {
            gutter: vec![(step.span, Span::styled("►", sign))],
            highlights: vec![(step.span, style)],
        };
        Detail {
            title: format!("Types: step {} of {}", self.current + 1, self.steps.len()),
            page,
            spot: Some(Spot { file: clause.file, span: clause.written.span, point: step.span.start, marks }),
        }
    }
}

impl Workbench {
    pub(super) fn explain(&mut self) {
        match self.shown_finding().map(|finding| finding.clause.id) {
            Some(clause) => self.step_through(clause.into_iter().collect()),
            None => self.on_predicate(|own, id| {
                own.step_through(
                    own.session.program()[id].clauses.iter().take(MAX_CLAUSES).copied().collect(),
                )
            }),
        }
    }

    fn step_through(&mut self, clauses: Vec<ClauseId>) {
        let steps_of = |clause| self.session.explain(clause).into_iter().map(move |step| (clause, step));
        let steps: Vec<_> = clauses.into_iter().flat_map(steps_of).collect();
        if steps.is_empty() {
            return self.say("There is no clause here to step through.");
        }
        (self.dialog, self.detail) = (Some(Dialog::Stepper(Stepper { steps, current: 0 })), None);
    }

    pub(super) fn in_stepper(&mut self, mut stepper: Stepper, action: Option<Action>) {
        let last = stepper.steps.len() - 1;
        let motion = match action {
            Some(Action::Back | Action::Explain) => return self.selection_changed(),
            Some(Action::Confirm | Action::Continue) if stepper.current == last => {
                return self.selection_changed();
            }
            Some(Action::Confirm | Action::Continue) => Some(Motion::Down),
            Some(Action::Go(motion)) => Some(motion),
            _ => None,
        };
        if let Some(motion) = motion {
            (stepper.current, self.detail) = (motion.apply(stepper.current, last, 5), None);
        }
        self.dialog = Some(Dialog::Stepper(stepper));
        if let Some(Action::ScrollTypes(motion)) = action {
            self.go(Pane::Types, motion);
        }
    }
}
