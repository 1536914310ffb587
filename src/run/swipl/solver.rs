//! Runs single calls in a reference program, which stays loaded between them.

use std::time::Duration;

use super::conversation::{Conversation, Heard, Silence, fields};
use super::process::quoted;
use super::{PROCESS, REFERENCE, Swipl};
use crate::analysis::Progress;
use crate::run::instance::Instance;
use crate::run::reference::{Solutions, SolutionsEnd, Solver};
use crate::run::runner::{ANSWER_LIMIT, RunError};
use crate::run::statement::Statement;

/// A call that takes this many times the inferences of the longest call that ended is taken not to end.
/// The first call is the query, so a helper may be much dearer than it is in the reference's own run.
const INFERENCE_FACTOR: u64 = 10;
/// About a tenth of a second.
const MIN_INFERENCES: u64 = 1_000_000;

/// More inferences than any time limit allows.
pub(super) const UNLIMITED: u64 = i64::MAX as u64 / 2;

pub struct SwiplSolver {
    conversation: Conversation,
    time_limit: Duration,
    /// `None` until a call has ended.
    most_inferences: Option<u64>,
}

impl SwiplSolver {
    pub fn new(swipl: Swipl, time_limit: Duration) -> Self {
        let conversation = Conversation::new(swipl, &[PROCESS, REFERENCE], None);
        Self { conversation, time_limit, most_inferences: None }
    }
}

/// How far one call may run.
#[derive(Debug, Clone, Copy)]
pub(super) struct CallLimits {
    pub answers: usize,
    pub inferences: u64,
    pub time: Duration,
}

/// What the statement's call gives, and the inferences that it takes.
pub(super) fn solve(
    conversation: &mut Conversation,
    statement: &Statement,
    limits: CallLimits,
    progress: &Progress,
) -> Result<(Solutions, u64), RunError> {
    let database = statement.database.as_ref();
    let request = format!(
        "solve({}, [answers({}), inferences({}), before({}), changes({})])",
        quoted(statement.call.as_str()),
        limits.answers,
        limits.inferences,
        list(database.map_or(&[], |database| &database.before)),
        database.map_or_else(|| "unknown".to_owned(), |database| list(&database.changes)),
    );
    let (mut answers, mut ball, mut database_differs) = (Vec::new(), None, false);
    let result = conversation.exchange(&request, limits.time, progress, |event| {
        match fields(event)[..] {
            ["solution", instance] => answers.push(Instance::new(instance)),
            ["ball", instance] => ball = Some(Instance::new(instance)),
            ["database"] => database_differs = true,
            ["solved", end, inferences] => {
                let end = match (end, ball.take()) {
                    (_, Some(ball)) => SolutionsEnd::Raised(ball),
                    ("done", _) => SolutionsEnd::Exhausted,
                    ("answers", _) => SolutionsEnd::AnswerLimit,
                    ("endless", _) => SolutionsEnd::Endless,
                    _ => SolutionsEnd::Undefined,
                };
                return Heard::Done((end, inferences.parse().unwrap_or(0)));
            }
            _ => {}
        }
        Heard::More
    })?;
    let (end, used) = match result {
        Ok(result) => result,
        Err(Silence::Late) => (SolutionsEnd::Endless, 0),
        Err(Silence::Closed) => (SolutionsEnd::Undefined, 0),
    };
    Ok((Solutions { answers, end, database_differs }, used))
}

fn list(instances: &[Instance]) -> String {
    format!("[{}]", instances.iter().map(|instance| quoted(instance.as_str())).collect::<Vec<_>>().join(", "))
}

impl Solver for SwiplSolver {
    fn solve(&mut self, statement: &Statement, progress: &Progress) -> Result<Solutions, RunError> {
        let inferences = self
            .most_inferences
            .map_or(UNLIMITED, |most| most.saturating_mul(INFERENCE_FACTOR).max(MIN_INFERENCES));
        let limits = CallLimits { answers: ANSWER_LIMIT, inferences, time: self.time_limit };
        let (solutions, used) = solve(&mut self.conversation, statement, limits, progress)?;
        if !matches!(solutions.end, SolutionsEnd::Endless | SolutionsEnd::Undefined) {
            self.most_inferences = self.most_inferences.max(Some(used));
        }
        Ok(solutions)
    }

    fn are_equivalent(&mut self, a: &Instance, b: &Instance, progress: &Progress) -> Result<bool, RunError> {
        let request = format!("equivalent({}, {})", quoted(a.as_str()), quoted(b.as_str()));
        let read = |event: &str| match fields(event)[..] {
            ["equivalent", result] => Heard::Done(result != "no"),
            _ => Heard::More,
        };
        // What cannot be told apart is not called wrong.
        Ok(self.conversation.exchange(&request, self.time_limit, progress, read)?.unwrap_or(true))
    }
}
