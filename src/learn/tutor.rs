//! Follows a student through a lesson, by watching the session.

use super::compare::difference;
use super::lesson::LessonStep;
use super::task::{Task, TaskError, replay, set_program};
use super::{Course, Lesson};
use crate::session::{OracleAnswer, Provenance, Session};

/// What the tutor makes of a change in the session.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Feedback {
    Nothing,
    /// It completed the step, and the tutor is at the next one.
    StepDone,
    /// It was the right judgement of a call, which may have completed the step too.
    Judged,
    /// It was a wrong answer, and has been undone. The text says why.
    Wrong(String),
}

pub struct Tutor {
    lesson: Lesson,
    /// The index of the current step; past the last one when the lesson is finished.
    index: usize,
    /// The solution counts as the last hint.
    hints_shown: usize,
    /// A step with nothing to do waits for [`Tutor::advance`], so that its text is read.
    is_ready: bool,
    remark: Option<String>,
    /// How many calls had been judged when the session was last seen. A remark about one is stale at the next.
    judged: usize,
}

impl Tutor {
    pub fn new(lesson: Lesson) -> Self {
        let is_ready = lesson.steps.first().is_some_and(|step| step.task.is_passive());
        Self { lesson, index: 0, hints_shown: 0, is_ready, remark: None, judged: 0 }
    }

    pub fn lesson(&self) -> &Lesson {
        &self.lesson
    }

    fn step(&self) -> Option<&LessonStep> {
        self.lesson.steps.get(self.index)
    }

    pub fn is_finished(&self) -> bool {
        self.step().is_none()
    }

    /// From 1 to [`Tutor::step_count`].
    pub fn step_number(&self) -> usize {
        (self.index + 1).min(self.step_count())
    }

    pub fn step_count(&self) -> usize {
        self.lesson.steps.len()
    }

    /// One paragraph, to be wrapped. The last step's text stays when the lesson is finished.
    pub fn text(&self) -> &str {
        self.step().or(self.lesson.steps.last()).map_or("", |step| &step.text)
    }

    /// The latest hint, or the reaction to a wrong answer. The next step clears it.
    pub fn remark(&self) -> Option<&str> {
        self.remark.as_deref()
    }

    /// Whether [`Tutor::advance`] would go on.
    pub fn can_advance(&self) -> bool {
        self.step().is_some_and(|step| self.is_ready || self.hints_shown > step.hints.len())
    }

    /// The next hint, and after the last one the solution, which [`Tutor::advance`] then carries out.
    pub fn hint(&mut self, session: &Session) -> &str {
        let solution = self.step().and_then(|step| step.task.solution(session, &self.lesson));
        let written = self.step().and_then(|step| step.hints.get(self.hints_shown)).cloned();
        let hint = written.or_else(|| match solution.filter(|_| !self.is_ready) {
            Some(solution) => Some(format!("{solution} Space does it for you.")),
            None => self.step().map(|_| "Press Space to go on.".to_owned()),
        });
        self.hints_shown += 1;
        self.remark.insert(hint.unwrap_or_else(|| "This lesson is finished.".to_owned()))
    }

    /// Takes the run of the session's query from the lesson's recordings, or says why there is none.
    pub fn replay(&self, session: &mut Session) -> Result<(), String> {
        if self.lesson.course() == Course::Types {
            while session.query().is_some() && session.undo() {}
            return Err("This lesson is about types, and runs no query.".to_owned());
        }
        let query = session.query().unwrap_or_default().to_owned();
        replay(session, &self.lesson, &query, self.lesson.order_before(self.index)).map_err(|_| {
            let advice = match self.step().map(|step| &step.task) {
                Some(Task::Run(due)) => format!("Press : and change the query to {due}"),
                _ => "u takes back your last change.".to_owned(),
            };
            format!("A lesson has only the runs that were recorded for it. {advice}")
        })
    }

    /// To be called after every change in the session.
    pub fn observe(&mut self, session: &mut Session) -> Feedback {
        if let Some(reaction) = self.wrong_answer(session) {
            while self.wrong_answer(session).is_some() && session.undo() {}
            self.remark = Some(reaction.clone());
            return Feedback::Wrong(reaction);
        }
        let before = std::mem::replace(&mut self.judged, session.call_answers().len());
        if before != self.judged {
            self.remark = None;
        }
        let is_step_done = !self.is_ready && self.step().is_some_and(|step| step.task.is_done(session));
        if is_step_done {
            self.next_step(session);
        }
        match is_step_done {
            _ if self.judged > before => Feedback::Judged,
            true => Feedback::StepDone,
            false => Feedback::Nothing,
        }
    }

    /// Where the question of this step stands among the session's open ones.
    pub fn question_index(&self, session: &Session) -> Option<usize> {
        let question = self.step()?.task.oracle_question(session)?;
        session.open_questions().iter().position(|own| *own == question)
    }

    /// Where the answer stands among the session's, if this step is to change one that was given.
    pub fn answer_index(&self, session: &Session) -> Option<usize> {
        let (question, _) = self.step().filter(|_| !self.is_ready)?.task.question(session)?;
        let is_due = |own: &OracleAnswer| matches!(own, OracleAnswer::Type(own) if own.question == question);
        session.given_answers().iter().position(is_due)
    }

    /// Goes on if the step is done or its solution has been shown, and then returns true.
    /// It may change the session's answers and its program.
    pub fn advance(&mut self, session: &mut Session) -> Result<bool, TaskError> {
        let Some(task) = self.step().map(|step| &step.task) else { return Ok(false) };
        if !self.can_advance() {
            self.remark = Some("This step has something for you to do. Press h for a hint.".to_owned());
            return Ok(false);
        }
        if task.is_passive() || !task.is_done(session) {
            self.lesson.perform(self.index, session).or_else(|_| self.play_from_the_start(session))?;
        }
        self.next_step(session);
        Ok(true)
    }

    /// For when the student has changed the session so much that the step's own solution does not work.
    fn play_from_the_start(&self, session: &mut Session) -> Result<(), TaskError> {
        while session.undo() {}
        set_program(session, self.lesson.program_before(0))?;
        (0..=self.index).try_for_each(|index| self.lesson.perform(index, session))
    }

    fn next_step(&mut self, session: &mut Session) {
        self.index += 1;
        self.is_ready = self.step().is_some_and(|step| step.task.is_done(session));
        let is_question =
            |step: &LessonStep| matches!(step.task, Task::Call(..) | Task::Success(..) | Task::Judge(_));
        let is_answered_early = self.is_ready && self.step().is_some_and(is_question);
        self.judged = session.call_answers().len();
        self.remark = is_answered_early.then(|| "You have answered that already. Space goes on.".to_owned());
        self.hints_shown = 0;
    }

    /// Says how an answer in the session is wrong, if one is.
    fn wrong_answer(&self, session: &Session) -> Option<String> {
        let mut judged = session.call_answers().iter();
        judged
            .find_map(|own| self.lesson.meaning.objection(session.program(), &own.statement, &own.judgement))
            .or_else(|| self.wrong_type(session))
    }

    /// Looks for an answer, to a question of this step or a later one, that no step expects.
    fn wrong_type(&self, session: &Session) -> Option<String> {
        let answered = session.answered();
        let expected =
            |from: usize| self.lesson.steps[from..].iter().filter_map(|step| step.task.question(session));
        expected(self.index).find_map(|(question, right)| {
            let provenance = answered.iter().find(|own| own.question == question)?.provenance;
            let given = session.given(question)?.as_answer();
            let is_expected = matches!(provenance, Provenance::Entry | Provenance::SpecFile)
                || expected(0).any(|(other, answer)| {
                    other == question && difference(session, &given, answer).is_none()
                });
            let why = difference(session, &given, right).filter(|_| !is_expected)?;
            let opening = match provenance {
                Provenance::Accepted => "That is what the program does, not what it should do.",
                _ => "Not quite.",
            };
            Some(format!("{opening} {why}"))
        })
    }
}
