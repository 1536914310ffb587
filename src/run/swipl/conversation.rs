//! A swipl that has the program loaded and takes one request after another.

use std::time::{Duration, Instant};

use super::Swipl;
use super::process::{Process, Received};
use crate::analysis::Progress;
use crate::run::runner::RunError;

pub(super) struct Conversation {
    swipl: Swipl,
    sources: &'static [&'static str],
    /// Sent before the program is loaded.
    opening: Option<&'static str>,
    /// Started by the first request, and again after one that ended it.
    process: Option<Process>,
}

/// What one event means for the request.
pub(super) enum Heard<T> {
    More,
    /// The next part of the work has begun, and may take this long.
    Progress(Duration),
    Done(T),
}

/// Why a request got no result. The process is gone.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Silence {
    Late,
    Closed,
}

impl Conversation {
    pub fn new(swipl: Swipl, sources: &'static [&'static str], opening: Option<&'static str>) -> Self {
        Self { swipl, sources, opening, process: None }
    }

    pub fn is_started(&self) -> bool {
        self.process.is_some()
    }

    /// Sends a request, and passes each event to `read` until it gives a result.
    pub fn exchange<T>(
        &mut self,
        request: &str,
        limit: Duration,
        progress: &Progress,
        mut read: impl FnMut(&str) -> Heard<T>,
    ) -> Result<Result<T, Silence>, RunError> {
        let process = match self.process.take() {
            Some(process) => process,
            None => self.swipl.start(self.sources, self.opening)?,
        };
        process.send(request);
        let mut deadline = Instant::now() + limit;
        loop {
            let lines = match process.receive(deadline, progress)? {
                Received::Lines(lines) => lines,
                Received::Late => return Ok(Err(Silence::Late)),
                Received::Closed => return Ok(Err(Silence::Closed)),
            };
            for line in lines.lines() {
                match read(line) {
                    Heard::More => {}
                    Heard::Progress(limit) => deadline = Instant::now() + limit,
                    Heard::Done(result) => {
                        // `finish/2` sends this event and then ends the process.
                        self.process = (!line.starts_with("end\t")).then_some(process);
                        return Ok(Ok(result));
                    }
                }
            }
        }
    }
}

pub(super) fn fields(event: &str) -> Vec<&str> {
    event.split('\t').collect()
}
