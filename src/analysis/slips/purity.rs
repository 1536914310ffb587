//! What a goal may do, as far as its text and the clauses that it reaches show.

use rustc_hash::FxHashSet;

use crate::program::{Callee, Clause, Control, ModuleId, Primitive, Program, Traits, TypeTest};
use crate::syntax::Term;

/// A goal that reaches more rules than this is taken to do anything.
const MAX_RULES: usize = 50;

/// Whether the goal only writes.
pub(super) fn is_output(program: &Program, module: ModuleId, goal: &Term) -> bool {
    let is_writer = match goal.parts() {
        Some(("write" | "writeln" | "writeq" | "print" | "tab" | "put_char", [_]) | ("nl", [])) => true,
        // `~@` runs a goal.
        Some(("format", [text] | [text, _])) => text.as_var().is_none(),
        _ => false,
    };
    is_writer && goal.functor().is_some_and(|functor| !program.callee(module, functor, goal.span).is_own())
}

/// Whether the goal has no effect, and succeeds again when it is called with one of its own answers.
pub(super) fn is_pure(program: &Program, module: ModuleId, goal: &Term) -> bool {
    let is_pure_builtin = |goal: &Term, callee| match callee {
        Callee::Primitive(primitive) => !matches!(
            primitive,
            Primitive::Fail | Primitive::NotIdentical | Primitive::TypeTest(TypeTest::Var)
        ),
        _ => matches!(
            goal.parts(),
            Some(
                ("member" | "length" | "succ" | "reverse" | "last", [_, _])
                    | ("append" | "select" | "nth0" | "nth1" | "between" | "plus", [_, _, _])
                    | ("true", [])
            )
        ),
    };
    let unknown = Traits::DYNAMIC | Traits::OPEN | Traits::DELAYED;
    all_reached(program, module, goal, unknown, |_| true, is_pure_builtin)
}

/// Whether the goal can only pick among values that the program already has, and so builds no new one.
pub(super) fn only_looks_up(program: &Program, module: ModuleId, goal: &Term) -> bool {
    let is_flat =
        |goal: &Term| goal.args().iter().all(|arg| arg.as_var().is_some() || arg.vars().next().is_none());
    let is_test = |goal: &Term, callee| match callee {
        Callee::Primitive(primitive) => primitive != Primitive::Evaluate,
        _ => {
            matches!(goal.parts(), Some(("dif", [_, _]) | ("!" | "true", [])))
                || Control::of_term(goal) == Some(Control::Not)
        }
    };
    all_reached(program, module, goal, Traits::OPEN, is_flat, is_test)
}

/// Whether every head and goal that `goal` reaches passes `accepts`, every goal that the program does not define
/// passes `accepts_builtin`, and no predicate on the way has one of the traits `unknown`.
fn all_reached(
    program: &Program,
    module: ModuleId,
    goal: &Term,
    unknown: Traits,
    accepts: impl Fn(&Term) -> bool,
    accepts_builtin: impl Fn(&Term, Callee) -> bool,
) -> bool {
    let (mut pending, mut seen, mut rules) = (vec![(module, goal)], FxHashSet::default(), 0);
    while let Some((module, goal)) = pending.pop() {
        let Some(functor) = goal.functor() else { return false };
        match (Control::of(functor), program.callee(module, functor, goal.span)) {
            (Some(Control::And | Control::Or), _) => {
                pending.extend(goal.args().iter().map(|inner| (module, inner)))
            }
            (None, _) if !accepts(goal) => return false,
            (_, Callee::Defined(id)) if seen.insert(id) => {
                let clauses = || program[id].clauses.iter().map(|own| &program[*own]);
                let bodies: Vec<&Clause> = clauses().filter(|clause| !clause.goals.is_true()).collect();
                rules += bodies.len();
                if rules > MAX_RULES
                    || program[id].traits.intersects(unknown)
                    || !clauses().all(|clause| accepts(&clause.head.in_memory()))
                {
                    return false;
                }
                pending.extend(bodies.into_iter().map(|clause| (clause.module, &clause.body)));
            }
            (_, Callee::Defined(_)) => {}
            (_, callee) if callee == Callee::Expanded || !accepts_builtin(goal, callee) => return false,
            _ => {}
        }
    }
    true
}
