//! Which calls depend on the database or on global variables, and what had been changed when they ran.

use super::instance::Instance;
use super::observe::Run;
use super::recording::{CallId, Marks, Moment, Recording};
use super::source::SourceMap;
use super::statement::Database;
use crate::program::{Program, Traits};
use crate::syntax::Functor;

/// A question shows, and a reference replays, at most this many changes.
const MAX_CHANGES: usize = 200;

pub(super) struct Changes {
    /// In the order in which they were made.
    made: Vec<(Moment, CallId, Instance)>,
    /// For each call, whether it or anything below it uses the state.
    uses_state: Vec<bool>,
    is_complete: bool,
}

pub(super) fn is_change(functor: Functor) -> bool {
    matches!(
        functor.parts(),
        ("assert" | "asserta" | "assertz" | "retract" | "retractall", 1) | ("nb_setval" | "b_setval", 2)
    )
}

impl Changes {
    pub fn new(recording: &Recording, source: &SourceMap) -> Self {
        let ids = || (0..recording.calls.len() as u32).map(CallId);
        let is_dynamic = |id| {
            source
                .predicate(recording, id)
                .is_some_and(|own| source.program[own].traits.contains(Traits::DYNAMIC))
        };
        let has_state = source.program.predicates.iter().any(|own| own.traits.contains(Traits::DYNAMIC));
        let is_hidden =
            |id: CallId| !recording[id].is_expanded() || recording[id].marks.contains(Marks::UNREPORTED);
        let changes = |id: CallId| recording[id].is_built_in() && is_change(recording[id].functor);
        let reads = |id: CallId| {
            let functor = recording[id].functor;
            let is_asserted = || source.program.predicates.iter().any(|own| own.functor == functor);
            matches!(functor.parts(), ("nb_getval" | "b_getval" | "clause", 2))
                || has_state
                    && (is_dynamic(id) || is_hidden(id) || recording[id].is_built_in() && is_asserted())
        };
        let mut uses_state: Vec<bool> = ids().map(|id| changes(id) || reads(id)).collect();
        for id in ids().rev() {
            uses_state[recording[id].parent.index()] |= uses_state[id.index()];
        }
        let answers =
            |id: CallId| recording[id].answers.iter().map(move |own| (own.moment, id, own.instance.clone()));
        let mut made: Vec<_> = ids().filter(|id| changes(*id)).flat_map(answers).collect();
        made.sort_by_key(|(moment, ..)| *moment);
        let is_complete = made.len() <= MAX_CHANGES && !(has_state && ids().any(is_hidden));
        made.truncate(MAX_CHANGES);
        Self { made, uses_state, is_complete }
    }

    /// The state around a call, up to the moment `until`. The query always starts from the program's own.
    pub fn around(&self, recording: &Recording, id: CallId, until: Option<Moment>) -> Option<Database> {
        if !self.uses_state[id.index()]
            || self.made.is_empty() && self.is_complete
            || recording[id].number.0 == 0
        {
            return None;
        }
        let (earlier, later) =
            self.made.split_at(self.made.partition_point(|(at, ..)| *at < recording[id].moment));
        let is_own = |(at, by, _): &&(Moment, CallId, Instance)| {
            until.is_none_or(|until| *at < until) && recording.ancestors(*by).any(|above| above == id)
        };
        Some(Database {
            before: earlier.iter().map(|(.., goal)| goal.clone()).collect(),
            changes: later.iter().filter(is_own).map(|(.., goal)| goal.clone()).collect(),
            is_complete: self.is_complete,
        })
    }
}

impl Run {
    /// Whether what it gave may depend on what had been asserted before.
    pub(super) fn uses_database(&self, program: &Program) -> bool {
        let source = SourceMap::new(program, &self.first, &self.query);
        Changes::new(&self.first, &source).uses_state.first() == Some(&true)
    }
}
