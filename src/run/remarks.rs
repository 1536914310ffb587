//! What there is to say about a run apart from its answers: why it stopped, and what did not load.

use std::path::Path;

use super::observe::{Obstacle, Run};
use super::recording::{Ending, LoadMessage, MessageKind};
use super::runner::ANSWER_LIMIT;
use crate::program::Program;

impl Ending {
    /// What the answers and their end do not say of it.
    pub fn remark(&self) -> Option<String> {
        Some(match self {
            Self::Error(message) => {
                format!("swipl says: {}", message.split_whitespace().collect::<Vec<_>>().join(" "))
            }
            Self::AnswerLimit => format!("the run was stopped after {ANSWER_LIMIT} answers"),
            Self::TimeLimit => {
                "the run was stopped at the time limit. If it is only slow, raise --time-limit".to_owned()
            }
            Self::Overflow => "the run was stopped when it had used up its stack".to_owned(),
            _ => return None,
        })
    }

    /// Why the run says nothing of further answers, though the program may be right.
    pub(super) fn interruption(&self) -> Option<String> {
        Some(match self {
            Self::Halted(status) => format!("the program called halt({status}) before the query was done"),
            Self::WaitsForInput => "the program waits for input, and a run has no keyboard. \
                                    Try a query that passes the data as an argument"
                .to_owned(),
            Self::Crashed => "swipl ended abruptly, perhaps for lack of memory".to_owned(),
            Self::TooLarge => "the query's answers are too large to record".to_owned(),
            Self::Broken(why) | Self::Unreadable(why) => format!("the run could not be recorded: {why}"),
            _ => return None,
        })
    }
}

impl Obstacle {
    pub fn remark(self) -> &'static str {
        match self {
            Self::TooLarge => "the run is too large to record. Try a smaller query",
            Self::NotRepeatable => {
                "a second run of the query went another way, as it can with the clock, threads or files. \
                 Try a query that is small enough to be run once"
            }
        }
    }
}

impl Run {
    /// The errors that swipl reported while it loaded the program, each with its place.
    pub fn refusals(&self, program: &Program) -> Vec<String> {
        let errors = self.first.messages.iter().filter(|message| message.kind == MessageKind::Error);
        let text = |message: &LoadMessage| {
            Some(refusal(&program.files.get(message.file.index())?.path, message.line, &message.text))
        };
        errors.filter_map(text).collect()
    }
}

pub(super) fn refusal(path: &Path, line: usize, text: &str) -> String {
    format!(
        "while loading {}:{line}, swipl said: {}",
        path.display(),
        text.lines().next().unwrap_or_default()
    )
}
