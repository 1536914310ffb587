//! What a check does not report: the code that cannot run, and how plain the inferred types are.
//!
//! Dead code has no findings, so killing a clause is the easiest way to silence one.

use rustc_hash::FxHashSet;

use super::edit::Place;
use crate::analysis::{Context, Question, Verifier};
use crate::program::{Callee, Clause, ClauseId, Goal, GoalKind, Program};
use crate::spec::{Contracts, Line, Subject};
use crate::syntax::Term;
use crate::types::TypeId;

#[derive(Default)]
pub(super) struct Health {
    /// The clauses that cannot succeed though they are meant to, and the calls that cannot be reached.
    pub dead: Vec<Place>,
    /// The clauses of predicates that nothing calls.
    pub unreached: Vec<Place>,
    /// How many predicates are called in some way in which they cannot succeed.
    pub failing: usize,
    /// The size of the inferred types. A value in the wrong place makes them larger.
    pub type_size: usize,
}

impl Health {
    pub fn of(cx: Context, inferred: &Contracts) -> Self {
        let program = cx.program;
        let type_size = type_size(cx, inferred);
        let fails = |line: &Line| line.success.iter().flatten().any(|id| *id == TypeId::NONE);
        let failing = inferred.values().filter(|lines| lines.iter().any(fails)).count();
        let mut health = Self { type_size, failing, ..Self::default() };
        let mut verifier = Verifier::new(Context { contracts: inferred, ..cx });
        for id in program.clause_ids() {
            let clause = &program[id];
            let place = |span| Place::new(&program[clause.file].path, span);
            let Some(own) = clause.predicate.map(Subject::Defined) else { continue };
            if !inferred.contains_key(&own) {
                health.unreached.push(place(clause.written.span));
                continue;
            }
            let conditions = verifier.verify(id).conditions;
            let succeeds = conditions.iter().any(|met| met.target == Some(Question::success(own)));
            if !succeeds && !fails_on_purpose(clause) {
                health.dead.push(place(clause.written.span));
                continue;
            }
            let is_met = |goal: &&Term| conditions.iter().any(|met| met.site == goal.span);
            health
                .dead
                .extend(own_calls(program, id).filter(|goal| !is_met(goal)).map(|goal| place(goal.span)));
        }
        health
    }
}

fn fails_on_purpose(clause: &Clause) -> bool {
    clause.goals.conjuncts().filter_map(|goal| goal.term().functor()).any(|goal| {
        let name = goal.name.as_str();
        matches!(name, "fail" | "false" | "throw" | "halt" | "abort") || name.ends_with("_error")
    })
}

/// The goals that call the program's own predicates.
fn own_calls(program: &Program, id: ClauseId) -> impl Iterator<Item = &Term> {
    let is_own = |goal: &Goal| matches!(goal.kind(), GoalKind::Call(_, Callee::Defined(_)));
    program[id].goals.leaves().filter(is_own).map(Goal::term).filter(|goal| !goal.span.is_empty())
}

fn type_size(cx: Context, inferred: &Contracts) -> usize {
    let lines = inferred.values().flatten();
    let roots: FxHashSet<TypeId> =
        lines.clone().flat_map(|line| line.call.iter().chain(&line.success)).flatten().copied().collect();
    let states: FxHashSet<TypeId> = roots.iter().flat_map(|id| cx.types().reachable(*id, |_| true)).collect();
    let unknown = lines.clone().flat_map(|line| &line.success).flatten().filter(|id| **id == TypeId::ANY);
    states.len() + unknown.count() + lines.count()
}
