//! The pages about a run: a question, an answer that was given, a suspect, and how things stand.

use ratatui::text::Span;

use super::theme;
use super::widgets::Page;
use crate::report::TestResults;
use crate::run::{CallQuestion, End, Judgement, Length, Run, Shown, Stage, Suspect, Symptom, TestRun};
use crate::session::{CallAnswer, Session};

/// What is being asked, which decides the words and what yes and no mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Asking {
    OneAnswer,
    Answers,
    AllAnswers,
    Failure,
    /// It raised an error or did not end, before any answer. Yes means that the call is fine.
    Call,
    /// It gave answers, and then raised an error or did not end.
    Outcome,
}

impl Asking {
    pub fn of(shown: &Shown) -> Self {
        match (shown.statement.answers.len(), &shown.statement.end) {
            (0, End::Raised(_) | End::Endless) => Self::Call,
            (_, End::Raised(_) | End::Endless) => Self::Outcome,
            (0, _) => Self::Failure,
            (_, End::Exhausted) => Self::AllAnswers,
            (1, End::Open) => Self::OneAnswer,
            (_, End::Open) => Self::Answers,
        }
    }

    fn question(self, shown: &Shown) -> &'static str {
        match self {
            Self::OneAnswer => "Is this answer right?",
            Self::Answers => "Are these answers right?",
            Self::AllAnswers if shown.statement.answers.len() == 1 => {
                "Is this answer right, and the only one?"
            }
            Self::AllAnswers => "Are these answers right, and are these all?",
            Self::Failure => "Is it right that this call fails?",
            Self::Call if shown.statement.end == End::Endless => "Should it be called like this, and end?",
            Self::Call => "Should it be called like this?",
            Self::Outcome => "Is this what it should do?",
        }
    }

    /// For the line under the panes.
    pub fn instruction(self) -> &'static str {
        match self {
            Self::OneAnswer | Self::Answers => {
                "a if it is right, f if it is wrong, or e to mark the wrong part. i if the call itself is a mistake."
            }
            Self::AllAnswers => {
                "a if all is right, f if an answer is wrong, l if one is lacking, or e to mark the wrong part."
            }
            Self::Failure => {
                "a if it should fail, f if it should succeed. i if the call itself is a mistake."
            }
            Self::Call => {
                "a if the call is as you meant it, f if its arguments are already wrong or missing."
            }
            Self::Outcome => "a if all is as you meant it, f to say what is wrong.",
        }
    }
}

pub(super) fn title(session: &Session, question: &CallQuestion) -> String {
    question
        .predicate
        .map_or_else(|| "Your query".to_owned(), |id| format!("A call of {}", session.program().name_of(id)))
}

/// Stands before a call in a list.
pub(super) fn sign(judgement: Option<&Judgement>) -> Span<'static> {
    let Some(judgement) = judgement else { return Span::raw("  ") };
    let style = match judgement {
        Judgement::Right => theme::GOOD,
        Judgement::Unknown | Judgement::Inadmissible => theme::DOUBTFUL,
        _ => theme::BAD,
    };
    Span::styled(format!("{} ", judgement.sign()), style)
}

/// The call and what came of it.
fn add_call(page: &mut Page, shown: &Shown, length: Length) {
    let (count, limit) =
        (shown.statement.answers.len(), if length == Length::Folded { 5 } else { usize::MAX });
    page.field("call", shown.call(length), theme::PLAIN).fields("", shown.database(length));
    for index in 0..count.min(limit) {
        let unbound =
            shown.left_unbound(index).map(|names| format!(" ({names} unbound)")).unwrap_or_default();
        page.field(
            if index == 0 { "gives" } else { "and" },
            shown.answer(index, length, None) + &unbound,
            theme::ACCENT,
        );
    }
    if count > limit {
        page.field("and", format!("{} more; z shows all", count - limit), theme::FAINT);
    }
    if let Some(end) = shown.end() {
        let style =
            if shown.statement.end == End::Exhausted && count > 0 { theme::PLAIN } else { theme::ACCENT };
        page.field(if count == 0 { "gives" } else { "then" }, end, style);
    }
}

pub(super) fn bare_question(question: &CallQuestion, length: Length) -> Page {
    let mut page = Page::default();
    page.styled(Asking::of(&question.shown).question(&question.shown), theme::STRONG);
    add_call(&mut page, &question.shown, length);
    page
}

pub(super) fn question(session: &Session, question: &CallQuestion, length: Length, shows_why: bool) -> Page {
    let mut page = bare_question(question, length);
    if shows_why {
        page.field("why", &question.reason, theme::PLAIN);
    } else if let Some((run, _)) = session.run().filter(|_| question.predicate.is_none()) {
        add_remarks(&mut page, session, run);
    } else if let Some(first) = session.suspects().first().filter(|_| ends_badly(session)) {
        let line = first.location.position().line;
        page.gap().styled(format!("The best guess so far is line {line}: {}", first.reason), theme::FAINT);
    }
    page
}

/// An error or a loop points at a clause by itself. A guess about a failure is too often beside the point.
fn ends_badly(session: &Session) -> bool {
    session
        .run()
        .is_some_and(|(_, diagnosis)| matches!(diagnosis.symptom, Some(Symptom::Error | Symptom::Loop)))
}

fn add_remarks(page: &mut Page, session: &Session, run: &Run) {
    let remarks =
        run.first.ending.remark().into_iter().chain(run.refusals(session.program()).into_iter().take(3));
    remarks.for_each(|remark| _ = page.field("note", remark, theme::PLAIN));
    if !run.first.output.trim().is_empty() {
        page.field("printed", run.first.output.trim_end(), theme::FAINT);
    }
}

pub(super) fn answer(answer: &CallAnswer) -> Page {
    let mut page = Page::default();
    page.field("call", &answer.call, theme::PLAIN).field("gives", &answer.outcome, theme::PLAIN);
    page.field("answer", &answer.said, theme::ACCENT);
    page
}

pub(super) fn suspect(session: &Session, suspect: &Suspect) -> Page {
    let mut page = Page::default();
    page.styled(sentence(&suspect.reason), theme::STRONG);
    for note in &suspect.notes {
        page.hanging("- ".into(), note.to_string(), theme::PLAIN);
    }
    if session.run().is_some_and(|(_, diagnosis)| diagnosis.symptom == Some(Symptom::Loop)) {
        page.gap().say("This part of the program loops by itself:").styled(&suspect.slice, theme::ACCENT);
    }
    page
}

/// For when no test is being diagnosed.
pub(super) fn test_results(session: &Session, tests: &TestRun) -> Page {
    let mut page = Page::default();
    page.styled(TestResults::of(tests, None).summary() + ".", theme::STRONG);
    for remark in
        tests.doubt().map(str::to_owned).into_iter().chain(tests.suite.load_errors(session.program()))
    {
        page.styled(sentence(&remark), theme::DOUBTFUL);
    }
    page
}

/// For when no question about the run is open.
pub(super) fn standing(session: &Session) -> Page {
    let mut page = Page::default();
    if let Some(tests) = session.tests().filter(|_| session.shows_only_tests()) {
        return test_results(session, tests);
    }
    if session.waits_for_tests() {
        page.styled("The tests have not been run on the program as it is now.", theme::STRONG);
        page.gap().say("! runs them in swipl, with your rights. Your answers still count.");
        return page;
    }
    let Some((run, diagnosis)) = session.run() else {
        page.styled("This query has not been run on the program as it is now.", theme::STRONG);
        page.field("query", session.query().unwrap_or_default(), theme::ACCENT);
        if let Some(verdict) = session.run_record().and_then(|record| record.verdict) {
            page.field("last time", format!("line {}: {}", verdict.line, verdict.reason), theme::PLAIN);
        }
        page.gap().say(match session.setup().texts.is_empty() {
            true => "! runs it in swipl, with your rights. Your answers still count.",
            false => "! replays the lesson's recording of it. Your answers still count.",
        });
        return page;
    };
    let headline = match &diagnosis.stage {
        Stage::NoSymptom => "The query does what you meant.".to_owned(),
        Stage::Undecided(reason) => sentence(reason),
        Stage::NeedsCloseup(_) => "The run is large, and its next part has to be recorded.".to_owned(),
        _ => "No question about the run is left.".to_owned(),
    };
    page.styled(headline, theme::STRONG);
    add_call(&mut page, &run.outcome(session.program()), Length::Folded);
    add_remarks(&mut page, session, run);
    page
}

/// A reason may start with a goal, whose first letter must stay as it is.
fn sentence(reason: &str) -> String {
    let (first, rest) = reason.split_once(' ').unwrap_or((reason, ""));
    let is_word = ["this", "the", "no", "through", "it", "a"].contains(&first);
    if is_word {
        format!("{}{} {rest}.", first[..1].to_uppercase(), &first[1..])
    } else {
        format!("{reason}.")
    }
}
