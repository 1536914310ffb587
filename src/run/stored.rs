//! A small run as text, so that it can be diagnosed again where there is no Prolog.

use std::time::Duration;

use super::observe::{BUDGET, Run};
use super::recording::{CallNumber, Detail};
use super::runner::{Plan, Request, RunError, Wanted};
use super::swipl::{EventReader, Reading, Swipl};
use crate::analysis::Progress;

/// About as many as are recorded whole.
const MAX_CALLS: usize = 5000;
/// Of a run that does not end: the bytes of terms for its first rounds, and enough calls to see what repeats.
const LOOP_BUDGET: usize = 2000;
const LOOP_CALLS: usize = 600;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StoredRun {
    /// The recorder's events, one to a line.
    pub events: String,
    /// What the program printed.
    pub output: String,
}

impl StoredRun {
    /// Runs the query. `None` if it ends, but makes too many calls.
    pub fn record(swipl: &Swipl, query: &str, time_limit: Duration) -> Result<Option<Self>, RunError> {
        let progress = Progress::default();
        // A stored run that stops at its limit counts as endless, so a real run must decide that first.
        let real = Run::observe(swipl, query, time_limit, &progress)?;
        let (budget, call_limit) = match real.first.ending.is_endless() {
            true => (LOOP_BUDGET, LOOP_CALLS),
            false if real.obstacle.is_some() || real.first.skeleton.call_count() >= MAX_CALLS => {
                return Ok(None);
            }
            false => (BUDGET, MAX_CALLS),
        };
        let deep = |number| Wanted { call: CallNumber(number), detail: Detail::Deep, answer: None };
        let plan = Plan { wanted: vec![deep(0), deep(1)], budget, call_limit, with_skeleton: true };
        let request = Request { query: query.to_owned(), time_limit, plan: Some(plan) };
        let mut events = String::new();
        let (_, output) = swipl.stream(&request, &progress, |lines| {
            events += lines;
            if lines.lines().any(|line| line.starts_with("end\t")) {
                Reading::Ended
            } else {
                Reading::Running
            }
        })?;
        Ok(Some(Self { events, output }))
    }

    /// Runs nothing. `None` if the events are damaged or cut short.
    pub fn replay(&self, query: &str) -> Option<Run> {
        let mut reader = EventReader::default();
        reader.read(&self.events);
        let has_ended = reader.has_ended;
        let mut recording = Some(reader.finish()).filter(|own| has_ended && !own.calls.is_empty())?;
        recording.output.clone_from(&self.output);
        Some(Run::new(query, recording, Duration::ZERO, 0))
    }
}
