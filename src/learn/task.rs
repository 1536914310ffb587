//! What a step asks of the student: telling whether it is done, and doing it.

use serde::Deserialize;

use super::Lesson;
use super::compare::{difference, rows};
use super::meaning::is_case_of;
use super::recordings::is_same_query;
use crate::analysis::{Port, Question};
use crate::run::{CallQuestion, Strategy};
use crate::session::{DraftError, OracleAnswer, OracleQuestion, RunStatus, Session, Verdict};
use crate::spec::{OpenError, SpecError};

#[derive(Debug, Clone, Default, Deserialize)]
pub(super) enum Task {
    #[default]
    Read,
    /// A predicate, as in `safe/3`.
    Diagnose(String),
    /// A predicate and the answer to its (C) question.
    Call(String, String),
    /// A predicate and the answer to its (S) question.
    Success(String, String),
    Verdict(ExpectedVerdict),
    /// A piece of the program, and the text that replaces it when the student goes on.
    Replace(String, String),
    /// A query, whose recording is then diagnosed.
    Run(String),
    /// A call of the run, in which a variable stands for any term.
    Judge(String),
    /// How the diagnosis of the run ends.
    Outcome(Outcome),
    /// When the student goes on, the answers about calls are withdrawn and asked for in this order.
    Order(Order),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub(super) enum Outcome {
    Located,
    Suspects,
    NoSymptom,
}

impl From<Outcome> for RunStatus {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Located => Self::Located,
            Outcome::Suspects => Self::Suspects,
            Outcome::NoSymptom => Self::NoSymptom,
        }
    }
}

#[derive(Debug, Clone, Copy, Default, Deserialize)]
pub(super) enum Order {
    #[default]
    Best,
    TopDown,
}

impl From<Order> for Strategy {
    fn from(order: Order) -> Self {
        match order {
            Order::Best => Self::Best,
            Order::TopDown => Self::TopDown,
        }
    }
}

#[derive(Debug, Clone, Copy, Deserialize)]
pub(super) enum ExpectedVerdict {
    Incorrect,
    Unproved,
    Correct,
}

impl From<ExpectedVerdict> for Verdict {
    fn from(verdict: ExpectedVerdict) -> Self {
        match verdict {
            ExpectedVerdict::Incorrect => Self::Incorrect,
            ExpectedVerdict::Unproved => Self::Unproved,
            ExpectedVerdict::Correct => Self::Correct,
        }
    }
}

/// Why a task cannot be done as its lesson says.
#[derive(Debug, thiserror::Error)]
pub enum TaskError {
    #[error("the program has no predicate {0}")]
    NoPredicate(String),
    #[error("the answer cannot be given: {0}")]
    BadAnswer(#[from] DraftError),
    #[error("{0} (an answer must bring every typedef that is not in the spec)")]
    NotAlone(String),
    #[error("the verdict is {found:?}, not {expected:?}")]
    OtherVerdict { expected: Verdict, found: Verdict },
    #[error("the text to replace must be in the program once, and `{text}` is there {count} times")]
    NotUnique { text: String, count: usize },
    #[error("`{0}` is not recorded for the program as it is: run `telltale learn FILE --record`")]
    NotRecorded(String),
    #[error("no step before this one runs a query on the program as it is")]
    NoRun,
    #[error("no open question is about `{0}`")]
    NotAsked(String),
    #[error("the run's outcome is {found}, not {expected}")]
    OtherOutcome { expected: String, found: String },
    #[error(transparent)]
    Unopenable(#[from] Box<OpenError>),
}

impl Task {
    /// The predicate, the port and the right answer, if the task is to answer a question.
    fn asked(&self) -> Option<(&str, Port, &str)> {
        match self {
            Self::Call(predicate, answer) => Some((predicate, Port::Call, answer)),
            Self::Success(predicate, answer) => Some((predicate, Port::Success, answer)),
            _ => None,
        }
    }

    pub fn question(&self, session: &Session) -> Option<(Question, &str)> {
        let (predicate, port, answer) = self.asked()?;
        Some((Question { subject: session.subject_named(predicate)?, port }, answer))
    }

    /// The question that the task is to answer, if it is about one. That may be answered already.
    pub fn oracle_question(&self, session: &Session) -> Option<OracleQuestion> {
        match self {
            Self::Judge(goal) => position_of(session, goal).map(OracleQuestion::Call),
            _ => self.question(session).map(|(question, _)| OracleQuestion::Type(question)),
        }
    }

    /// Whether the student only has to press Space.
    pub fn is_passive(&self) -> bool {
        matches!(self, Self::Read | Self::Replace(..) | Self::Order(_))
    }

    /// An answer must bring its own typedefs, since a student may have named theirs otherwise.
    pub fn check_stands_alone(&self, fresh: &Session) -> Result<(), TaskError> {
        match self.asked().map(|(_, _, answer)| rows(fresh, answer)) {
            Some(Err(SpecError::Invalid { kind, .. })) => Err(TaskError::NotAlone(kind.to_string())),
            _ => Ok(()),
        }
    }

    /// Whether nothing keeps the student from going on.
    pub fn is_done(&self, session: &mut Session) -> bool {
        match self {
            Self::Read | Self::Replace(..) | Self::Order(_) => true,
            Self::Run(query) => session
                .run_status()
                .and(session.run())
                .is_some_and(|(run, _)| is_same_query(session.program(), &run.query, query)),
            // A student who judged other calls may have found the fault without this one.
            Self::Judge(goal) => {
                let mut judged = session.call_answers().iter();
                session.run_status() == Some(RunStatus::Located)
                    || question_about(session, goal).is_none()
                        && judged.any(|own| is_case_of(session.program(), goal, &own.statement.call))
            }
            Self::Outcome(outcome) => session.run_status() == Some(RunStatus::from(*outcome)),
            Self::Diagnose(name) => {
                session.diagnosed().is_some_and(|id| session.program().find_predicate(name) == Some(id))
            }
            Self::Call(..) | Self::Success(..) => self.question(session).is_some_and(|(question, right)| {
                session
                    .given(question)
                    .is_some_and(|own| difference(session, &own.as_answer(), right).is_none())
            }),
            Self::Verdict(verdict) => {
                // A verdict may still change with the analysis.
                session.analyse();
                session.verdict() == Verdict::from(*verdict)
            }
        }
    }

    /// Does what the student is to do. It is the task of the lesson's step at `index`.
    pub fn perform(&self, session: &mut Session, lesson: &Lesson, index: usize) -> Result<(), TaskError> {
        let program = lesson.program_before(index);
        let missing = |name: &String| TaskError::NoPredicate(name.clone());
        match self {
            Self::Read => {}
            Self::Diagnose(name) => {
                session.diagnose(session.program().find_predicate(name).ok_or_else(|| missing(name))?);
            }
            Self::Call(name, _) | Self::Success(name, _) => {
                let (question, answer) = self.question(session).ok_or_else(|| missing(name))?;
                session.answer(question, answer)?;
            }
            Self::Verdict(verdict) => accept_until(session, Verdict::from(*verdict))?,
            Self::Replace(old, new) => match program.matches(old.as_str()).count() {
                1 => set_program(session, program.replacen(old, new, 1))?,
                count => return Err(TaskError::NotUnique { text: old.clone(), count }),
            },
            Self::Run(query) => replay(session, lesson, query, lesson.order_before(index))?,
            Self::Judge(goal) => {
                session.analyse();
                let question =
                    question_about(session, goal).ok_or_else(|| TaskError::NotAsked(goal.clone()))?;
                judge(session, lesson, question.clone());
            }
            Self::Outcome(outcome) => judge_until(session, lesson, RunStatus::from(*outcome))?,
            Self::Order(order) => {
                let (run, _) = session.run().ok_or(TaskError::NoRun)?;
                session.install_run(run.clone(), Strategy::from(*order));
                while !session.call_answers().is_empty() {
                    session.withdraw_answer(OracleAnswer::Call(0));
                }
            }
        }
        Ok(())
    }

    /// What to do, in the words and keys of the screen; `None` if the student only has to press Space.
    pub fn solution(&self, session: &Session, lesson: &Lesson) -> Option<String> {
        let answer = |question: Option<&CallQuestion>| match question {
            Some(question) => lesson.meaning.solution(session.program(), &question.shown),
            None => "The run of this step is no longer being diagnosed.".to_owned(),
        };
        match self {
            Self::Read | Self::Replace(..) | Self::Order(_) => None,
            Self::Run(query)
                if session.query().is_some_and(|own| is_same_query(session.program(), own, query)) =>
            {
                Some("Press ! to run the query again.".to_owned())
            }
            Self::Run(query) => Some(format!("Press : and Ctrl-U, type {query} and press Enter.")),
            Self::Judge(goal) => Some(answer(question_about(session, goal))),
            Self::Outcome(_) => Some(answer(session.call_questions().first())),
            Self::Diagnose(name) => Some(format!("Select {name} in Predicates and press d.")),
            Self::Call(..) | Self::Success(..) => {
                self.asked().map(|(name, port, answer)| format!("({}) {name} is {answer}.", port.tag()))
            }
            Self::Verdict(_) => Some("Keep the answers of the steps so far, and accept the rest.".to_owned()),
        }
    }
}

fn position_of(session: &Session, goal: &str) -> Option<usize> {
    session
        .call_questions()
        .iter()
        .position(|own| is_case_of(session.program(), goal, &own.shown.statement.call))
}

fn question_about<'s>(session: &'s Session, goal: &str) -> Option<&'s CallQuestion> {
    session.call_questions().get(position_of(session, goal)?)
}

/// Makes the recording of a query the session's run. Nothing is started.
pub(super) fn replay(
    session: &mut Session,
    lesson: &Lesson,
    query: &str,
    order: Order,
) -> Result<(), TaskError> {
    let run = lesson
        .recordings
        .replay(session.program(), query)
        .ok_or_else(|| TaskError::NotRecorded(query.to_owned()))?;
    session.set_query(query);
    session.install_run(run, order.into());
    Ok(())
}

fn judge(session: &mut Session, lesson: &Lesson, question: CallQuestion) {
    session.judge(&question, lesson.meaning.judgement(session.program(), &question.shown.statement));
}

fn judge_until(session: &mut Session, lesson: &Lesson, expected: RunStatus) -> Result<(), TaskError> {
    session.analyse();
    loop {
        match (session.run().and(session.run_status()), session.call_questions().first()) {
            (None, _) => return Err(TaskError::NoRun),
            (Some(found), _) if found == expected => return Ok(()),
            (Some(RunStatus::Asking), Some(next)) => judge(session, lesson, next.clone()),
            (Some(found), _) => {
                return Err(TaskError::OtherOutcome {
                    expected: format!("{expected:?}"),
                    found: format!("{found:?}"),
                });
            }
        }
    }
}

pub(super) fn set_program(session: &mut Session, text: String) -> Result<(), TaskError> {
    let path = session.setup().program.clone();
    session.replace_text(&path, text).map_err(Box::new)?;
    Ok(())
}

fn accept_until(session: &mut Session, expected: Verdict) -> Result<(), TaskError> {
    loop {
        session.analyse();
        match (session.verdict(), session.queue().first()) {
            (found, _) if found == expected => return Ok(()),
            (Verdict::Asking, Some(&next)) => session.accept(next)?,
            (found, _) => return Err(TaskError::OtherVerdict { expected, found }),
        }
    }
}
