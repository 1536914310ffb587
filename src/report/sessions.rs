//! The list of saved sessions.

use std::borrow::Cow;
use std::time::{Duration, SystemTime};

use serde::Serialize;

use super::{counted, one_line};
use crate::session::Recent;

/// The latest first.
pub struct SessionList(pub Vec<Recent>);

#[derive(Serialize)]
struct Json<'a> {
    sessions: Vec<JsonSession<'a>>,
}

#[derive(Serialize)]
struct JsonSession<'a> {
    path: Cow<'a, str>,
    program: Option<Cow<'a, str>>,
    predicate: Option<&'a str>,
    answers: usize,
    /// In seconds since 1970.
    saved_at: u64,
    problem: Option<&'a str>,
}

impl SessionList {
    pub fn text(&self) -> String {
        if self.0.is_empty() {
            return "There are no saved sessions. Start one with `telltale FILE.pl`.\n".to_owned();
        }
        let describe = |recent: &Recent| {
            let diagnosed = recent.diagnosed.as_ref().map(|name| format!("{name} in ")).unwrap_or_default();
            let what = recent.problem.clone().unwrap_or_else(|| {
                format!("{diagnosed}{}, {}", recent.program.display(), counted(recent.answers, "answer"))
            });
            let when = ago(recent.saved_at.elapsed().unwrap_or_default());
            format!("{} ({when})\n  {}\n", one_line(&what), one_line(&recent.path.to_string_lossy()))
        };
        self.0.iter().map(describe).collect()
    }

    pub fn json(&self) -> impl Serialize {
        let sessions = self.0.iter().map(|recent| JsonSession {
            path: recent.path.to_string_lossy(),
            program: recent.problem.is_none().then(|| recent.program.to_string_lossy()),
            predicate: recent.diagnosed.as_deref(),
            answers: recent.answers,
            saved_at: recent.saved_at.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs(),
            problem: recent.problem.as_deref(),
        });
        Json { sessions: sessions.collect() }
    }
}

/// As in `3 hours ago`.
pub fn ago(age: Duration) -> String {
    let units = [(86_400, "day"), (3_600, "hour"), (60, "minute")];
    match units.into_iter().find(|(seconds, _)| age.as_secs() >= *seconds) {
        Some((seconds, unit)) => format!("{} ago", counted((age.as_secs() / seconds) as usize, unit)),
        None => "just now".to_owned(),
    }
}
