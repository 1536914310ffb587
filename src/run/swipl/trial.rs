//! Runs tests with other clauses in the place of some predicates, in one process and so at little cost.
//!
//! A predicate that was replaced is dynamic from then on, and flags and global variables keep what earlier trials
//! did to them. So a result here is a good sign, and only a fresh process is proof.

use std::time::Duration;

use super::conversation::{Conversation, Heard, fields};
use super::process::quoted;
use super::solver::{CallLimits, UNLIMITED, solve};
use super::{PLUNIT, PROCESS, REFERENCE, Swipl, TEST_QUERY, TRIAL};
use crate::analysis::Progress;
use crate::program::{ClauseId, PredId, Program};
use crate::run::instance::Instance;
use crate::run::reference::Solutions;
use crate::run::runner::RunError;
use crate::run::statement::Statement;
use crate::run::suite::TestNumber;
use crate::syntax::{Functor, Symbol};

/// A predicate as text.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Definition {
    pub module: Symbol,
    pub functor: Functor,
    pub text: String,
}

impl Definition {
    pub fn of(program: &Program, predicate: PredId) -> Self {
        Self::with(program, predicate, |_| None)
    }

    /// With other text for those clauses that `changed` gives one for.
    pub fn with(program: &Program, predicate: PredId, changed: impl Fn(ClauseId) -> Option<String>) -> Self {
        let own = &program[predicate];
        let written =
            |id: ClauseId| program[program[id].file].text.slice(program[id].written.span).to_owned();
        let clauses = own.clauses.iter().map(|id| changed(*id).unwrap_or_else(|| written(*id)) + "\n");
        Self { module: program[own.module].name, functor: own.functor, text: clauses.collect() }
    }

    fn is_of_same_predicate(&self, other: &Self) -> bool {
        (self.module, self.functor) == (other.module, other.functor)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tried {
    Passed {
        inferences: u64,
    },
    Failed {
        inferences: u64,
    },
    /// It reached a limit, or ended the process.
    Stopped,
}

pub struct Trial<'a> {
    program: &'a Program,
    conversation: Conversation,
    progress: &'a Progress,
    /// For one request, and for loading.
    time_limit: Duration,
    load_limit: Duration,
    /// What stands in the place of the program's own clauses.
    definitions: Vec<Definition>,
    /// Goals that each new process runs first, each followed by a comma.
    preparations: String,
}

impl<'a> Trial<'a> {
    pub(in crate::run) fn new(
        swipl: Swipl,
        program: &'a Program,
        time_limit: Duration,
        progress: &'a Progress,
    ) -> Self {
        let conversation = Conversation::new(swipl, &[PROCESS, PLUNIT, TEST_QUERY, REFERENCE, TRIAL], None);
        let (definitions, preparations) = (Vec::new(), String::new());
        Self {
            program,
            conversation,
            progress,
            time_limit,
            load_limit: time_limit,
            definitions,
            preparations,
        }
    }

    /// [`Trial::solve`] will run in this unit of tests, and watch for the forbidden calls. To be called first.
    pub fn prepare_query(&mut self, unit: Option<&str>, forbidden: &[Instance]) {
        let enter = unit.map(|unit| format!("query_in_unit({}), ", quoted(unit)));
        let forbid = forbidden.iter().map(|call| format!("forbid({}), ", quoted(call.as_str())));
        self.preparations = enter.into_iter().chain(forbid).collect();
    }

    pub fn limit_time(&mut self, limit: Duration) {
        self.time_limit = limit.min(self.load_limit);
    }

    /// Puts these in the place of the program's own, and of any that were put there before.
    /// Returns false if swipl does not take them.
    pub fn put(&mut self, definitions: Vec<Definition>) -> Result<bool, RunError> {
        let earlier = std::mem::replace(&mut self.definitions, definitions);
        if !self.conversation.is_started() {
            return self.start();
        }
        let is_replaced = |old: &Definition| self.definitions.iter().any(|new| new.is_of_same_predicate(old));
        let restored: Vec<_> =
            earlier.into_iter().filter(|old| !is_replaced(old)).map(|old| self.original(old)).collect();
        Ok(self.replace(&restored)? && self.replace(&self.definitions.clone())?)
    }

    fn original(&self, changed: Definition) -> Definition {
        let program = self.program;
        let is_it = |id: &PredId| {
            (program[program[*id].module].name, program[*id].functor) == (changed.module, changed.functor)
        };
        let own = program.predicate_ids().find(is_it);
        own.map_or_else(
            || Definition { text: String::new(), ..changed.clone() },
            |own| Definition::of(program, own),
        )
    }

    fn start(&mut self) -> Result<bool, RunError> {
        let request = format!("{}was_forbidden", self.preparations);
        let is_loaded = self.ask_forbidden(&request, self.load_limit)?.is_some();
        Ok(is_loaded && self.replace(&self.definitions.clone())?)
    }

    fn is_ready(&mut self) -> Result<bool, RunError> {
        Ok(self.conversation.is_started() || self.start()?)
    }

    fn replace(&mut self, definitions: &[Definition]) -> Result<bool, RunError> {
        for Definition { module, functor, text } in definitions {
            let (module, name) = (quoted(module.as_str()), quoted(functor.name.as_str()));
            let request = format!("replace({module}, {name}, {}, {})", functor.arity, quoted(text));
            let read = |event: &str| match event {
                "replaced" | "unreplaced" => Heard::Done(event == "replaced"),
                _ => Heard::More,
            };
            if self.conversation.exchange(&request, self.load_limit, self.progress, read)? != Ok(true) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Runs every case of the test. `None` is no limit but that of time.
    pub fn test(&mut self, TestNumber(test): TestNumber, inferences: Option<u64>) -> Result<Tried, RunError> {
        if !self.is_ready()? {
            return Ok(Tried::Stopped);
        }
        let read = |event: &str| match fields(event)[..] {
            ["tried", verdict, count] => Heard::Done(match (verdict, count.parse()) {
                ("passed", Ok(inferences)) => Tried::Passed { inferences },
                ("failed", Ok(inferences)) => Tried::Failed { inferences },
                _ => Tried::Stopped,
            }),
            _ => Heard::More,
        };
        let request = format!("try_test({test}, {})", inferences.unwrap_or(UNLIMITED));
        Ok(self
            .conversation
            .exchange(&request, self.time_limit, self.progress, read)?
            .unwrap_or(Tried::Stopped))
    }

    /// What the statement's call gives now, or `None` if it makes a forbidden call.
    pub fn solve(
        &mut self,
        statement: &Statement,
        answers: usize,
        inferences: u64,
    ) -> Result<Option<Solutions>, RunError> {
        if !self.is_ready()? {
            return Ok(None);
        }
        self.ask_forbidden("was_forbidden", self.time_limit)?;
        let limits = CallLimits { answers, inferences, time: self.time_limit };
        let (solutions, _) = solve(&mut self.conversation, statement, limits, self.progress)?;
        let is_allowed = self.conversation.is_started()
            && self.ask_forbidden("was_forbidden", self.time_limit)? == Some(false);
        Ok(is_allowed.then_some(solutions))
    }

    fn ask_forbidden(&mut self, request: &str, limit: Duration) -> Result<Option<bool>, RunError> {
        let read = |event: &str| match fields(event)[..] {
            ["forbidden", count] => Heard::Done(count != "0"),
            _ => Heard::More,
        };
        Ok(self.conversation.exchange(request, limit, self.progress, read)?.ok())
    }
}
