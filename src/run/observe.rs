//! Runs a query as often as it takes to know what it does: once if it is small.
//!
//! Recording slows a run and needs more stack, so a recorded run that does not end proves nothing. The query is
//! then run untouched, and that run says whether it ends. A third run records its shape.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::recording::{CallId, CallNumber, Detail, Ending, MessageKind, Recording};
use super::runner::{Plan, Request, RunError, Runner, Wanted};
use super::tree::Focus;
use crate::analysis::Progress;

/// Bytes of terms in one recording: about 5,000 small calls, which take a tenth of a second to write.
pub(super) const BUDGET: usize = 400_000;
/// Calls, and time, after which the first run gives way to a plain one.
const FIRST_CALLS: usize = 200_000;
const FIRST_TIME: Duration = Duration::from_secs(3);
/// Calls of an endless run that are looked at, which take one or two seconds.
const LOOP_CALLS: usize = 1_000_000;
/// The most calls that are diagnosed. Their skeleton takes 240 MB.
pub const MAX_CALLS: usize = 20_000_000;
/// A counted run may take this many times as long as the plain one. It takes 5 to 20 times in the benchmark.
const SLOWDOWN: u32 = 40;

/// A query, and all that was recorded of it. Cloning is cheap.
#[derive(Debug, Clone)]
pub struct Run {
    pub query: String,
    /// From the query down. It has the skeleton, and the ending of the plain run.
    pub first: Arc<Recording>,
    /// Closer looks at parts of a large run, in the order in which they were taken.
    pub(super) closeups: Vec<Arc<Closeup>>,
    /// The calls that never end, outermost first.
    pub(super) endless: Arc<[CallNumber]>,
    pub obstacle: Option<Obstacle>,
    /// For one recorded run.
    time_limit: Duration,
    call_limit: usize,
}

/// Why there is no more to be learnt by running the query again.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Obstacle {
    TooLarge,
    /// A second run went another way.
    NotRepeatable,
}

#[derive(Debug)]
pub(super) struct Closeup {
    pub request: CloseupRequest,
    pub recording: Recording,
}

/// What to record so that the search below one call can go on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CloseupRequest {
    pub(super) focus: Focus,
    /// The text of that call, by which a run that goes another way is noticed.
    pub(super) goal: super::Instance,
    /// The calls below it that are known to be right.
    pub(super) cleared: Vec<CallNumber>,
    pub(super) wanted: Vec<Wanted>,
}

/// Asks for every call from the query down, as far as the budget goes.
pub(super) fn whole_plan(budget: usize, call_limit: usize) -> Plan {
    let deep = |number| Wanted { call: CallNumber(number), detail: Detail::Deep, answer: None };
    Plan { wanted: vec![deep(0), deep(1)], budget, call_limit, with_skeleton: true }
}

impl Run {
    /// For a query that is known not to end, and so need not be waited for again.
    pub(super) fn observe_endless(
        runner: &dyn Runner,
        query: &str,
        limit: Duration,
        progress: &Progress,
    ) -> Result<Self, RunError> {
        let (time_limit, plan) = (limit.min(FIRST_TIME), Some(whole_plan(BUDGET, FIRST_CALLS)));
        let first = runner.run(&Request { query: query.to_owned(), time_limit, plan }, progress)?;
        match first.ending.is_endless() && !first.calls.is_empty() {
            true => Ok(Self::new(query, first, time_limit, FIRST_CALLS)),
            false => Self::observe(runner, query, limit, progress),
        }
    }

    pub fn observe(
        runner: &dyn Runner,
        query: &str,
        limit: Duration,
        progress: &Progress,
    ) -> Result<Self, RunError> {
        let record = |call_limit, time_limit| {
            let plan = whole_plan(BUDGET, call_limit);
            runner.run(&Request { query: query.to_owned(), time_limit, plan: Some(plan) }, progress)
        };
        let first = record(FIRST_CALLS, limit.min(FIRST_TIME))?;
        if let Ending::Unreadable(why) = first.ending {
            return Err(RunError::BadQuery(why));
        }
        if is_conclusive(&first.ending) && !first.calls.is_empty() {
            return Ok(Self::new(query, first, limit, FIRST_CALLS));
        }

        let start = Instant::now();
        let plain =
            runner.run(&Request { query: query.to_owned(), time_limit: limit, plan: None }, progress)?;
        if plain.calls.is_empty() {
            return Err(RunError::CannotLoad(why_not_loaded(&plain, limit)));
        }
        let (call_limit, time_limit) = match plain.ending.is_endless() {
            true => (LOOP_CALLS, limit.min(FIRST_TIME)),
            false => (MAX_CALLS, limit.max(start.elapsed() * SLOWDOWN)),
        };
        let can_go_further = match first.ending {
            Ending::CallLimit => true,
            Ending::TimeLimit => !plain.ending.is_endless(),
            _ => false,
        };
        let longer = can_go_further.then(|| record(call_limit, time_limit)).transpose()?;
        // A run that had to be killed has lost its last events.
        let is_longer = |own: &Recording| own.skeleton.call_count() >= first.skeleton.call_count();
        let mut recording = longer.filter(is_longer).unwrap_or(first);
        let obstacle = match (recording.ending.is_endless(), plain.ending.is_endless()) {
            _ if recording.calls.is_empty() => Some(Obstacle::TooLarge),
            (true, true) => None,
            _ if !is_conclusive(&recording.ending) => Some(Obstacle::TooLarge),
            _ => (!has_same_outcome(&recording, &plain)).then_some(Obstacle::NotRepeatable),
        };
        match obstacle {
            Some(Obstacle::TooLarge) => recording = plain,
            Some(Obstacle::NotRepeatable) => {}
            None => (recording.ending, recording.output) = (plain.ending, plain.output),
        }
        Ok(Self { obstacle, ..Self::new(query, recording, time_limit, call_limit) })
    }

    pub(super) fn new(query: &str, first: Recording, time_limit: Duration, call_limit: usize) -> Self {
        Self {
            query: query.to_owned(),
            endless: endless_calls(&first).into(),
            first: Arc::new(first),
            closeups: Vec::new(),
            obstacle: None,
            time_limit,
            call_limit,
        }
    }

    /// This run, with one more part recorded.
    pub fn with_closeup(
        &self,
        runner: &dyn Runner,
        request: CloseupRequest,
        progress: &Progress,
    ) -> Result<Self, RunError> {
        // A call's goals hold the same large terms as the call.
        let budget = BUDGET + 8 * request.goal.as_str().len();
        let plan = Plan {
            wanted: request.wanted.clone(),
            budget,
            call_limit: self.call_limit,
            with_skeleton: false,
        };
        let again = Request { query: self.query.clone(), time_limit: self.time_limit, plan: Some(plan) };
        let recording = runner.run(&again, progress)?;
        let mut run = self.clone();
        let is_same_call =
            recording.find(request.focus.call).is_some_and(|id| recording[id].goal == request.goal);
        if recording.ending == Ending::TooLarge {
            run.obstacle = Some(Obstacle::TooLarge);
        } else if is_same_call
            && (self.first.ending.is_endless() || has_same_outcome(&self.first, &recording))
        {
            run.closeups.push(Arc::new(Closeup { request, recording }));
        } else {
            run.obstacle = Some(Obstacle::NotRepeatable);
        }
        Ok(run)
    }
}

/// Whether the program itself ended the run, so that recording cannot have been the cause.
fn is_conclusive(ending: &Ending) -> bool {
    matches!(
        ending,
        Ending::Done | Ending::AnswerLimit | Ending::Error(_) | Ending::Halted(_) | Ending::WaitsForInput
    )
}

pub(super) fn has_same_outcome(a: &Recording, b: &Recording) -> bool {
    let (Some(left), Some(right)) = (a.calls.first(), b.calls.first()) else { return false };
    let is_same = |(x, y): (&super::recording::Answer, &super::recording::Answer)| x.instance == y.instance;
    (&a.ending, &left.end, left.answers.len()) == (&b.ending, &right.end, right.answers.len())
        && left.answers.iter().zip(&right.answers).all(is_same)
}

fn why_not_loaded(plain: &Recording, limit: Duration) -> String {
    let first_error = plain.messages.iter().find(|message| message.kind == MessageKind::Error);
    match (&plain.ending, first_error, plain.output.lines().find(|line| !line.trim().is_empty())) {
        (Ending::TimeLimit, ..) => {
            format!("a directive in it was still running after {} s", limit.as_secs_f64())
        }
        (Ending::Broken(why) | Ending::Unreadable(why), ..) => why.clone(),
        (_, Some(message), _) => format!("line {}: {}", message.line, message.text),
        (.., Some(line)) => format!("it stopped, and said: {line}"),
        _ => "it stopped without a word".to_owned(),
    }
}

/// The skeleton tells where a run spends its calls. A loop in a built-in makes none, and shows as the call
/// that was running at the end.
fn endless_calls(recording: &Recording) -> Vec<CallNumber> {
    const ENOUGH_CALLS: usize = 500;
    if !recording.ending.is_endless() && recording.ending != Ending::AnswerLimit {
        return Vec::new();
    }
    let is_open = |number: &CallNumber| {
        recording.find(*number).is_none_or(|id| recording[id].end == super::recording::CallEnd::Open)
    };
    let mut chain =
        match recording.find(recording.current).filter(|_| recording.skeleton.call_count() < ENOUGH_CALLS) {
            Some(current) => {
                let around = std::iter::once(current).chain(recording.ancestors(current));
                let calls = around.filter(|id| *id != CallId::QUERY && !recording[*id].is_built_in());
                let mut numbers: Vec<_> = calls.map(|id| recording[id].number).collect();
                numbers.reverse();
                numbers
            }
            None => recording.skeleton.endless_chain(),
        };
    chain.truncate(chain.iter().take_while(|number| is_open(number)).count());
    chain
}
