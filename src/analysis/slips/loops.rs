//! Recursion that surely makes no progress.
//!
//! A recursive call loops if a run that gets to it would get to it again. That holds if the goals before it have
//! no effect and see the same values again, and no earlier clause commits on what has changed. A generator
//! such as `nat(N) :- nat(M), N is M + 1` recurs in that way on purpose, and is not reported.

use rustc_hash::FxHashSet;

use super::cycles::{Edge, are_distinct_variables, cycles, differ_at_the_root, runs_as_written};
use super::purity::{is_output, is_pure, only_looks_up};
use super::{finding_at, related};
use crate::analysis::finding::{Code, Finding};
use crate::program::{Callee, Clause, ClauseId, Goal, GoalKind, Neck, PredId, Primitive, Program};
use crate::syntax::{Term, VarId, with_stack};

/// A recursive call is examined only if at most this many goals, and this many rules, come before it.
const MAX_BEFORE: usize = 32;

pub(super) fn find(program: &Program) -> Vec<Finding> {
    let (mut findings, mut edges) = (Vec::new(), Vec::new());
    for predicate in program.predicate_ids().filter(|id| runs_as_written(program, *id)) {
        let clauses = &program[predicate].clauses;
        let rules = clauses.iter().enumerate().filter(|(_, id)| !program[**id].goals.is_true());
        for (position, &id) in rules.take(MAX_BEFORE).filter(|(_, id)| program[**id].neck == Neck::Plain) {
            let rule = Rule { program, predicate, id, clause: &program[id], earlier: &clauses[..position] };
            findings.extend(rule.search(rule.clause.goals.root(), &mut Vec::new()));
            edges.extend(rule.first_call());
        }
    }
    findings.extend(cycles(edges.into_iter()).iter().filter_map(|cycle| mutual_recursion(program, cycle)));
    findings
}

fn mutual_recursion(program: &Program, cycle: &[Edge]) -> Option<Finding> {
    let builds_nothing = |edge: &Edge| {
        let clause = &program[edge.clause];
        clause.goals.conjuncts().skip(1).all(|goal| only_looks_up(program, clause.module, goal.term()))
    };
    let last = cycle.iter().max_by_key(|edge| edge.clause).filter(|_| cycle.iter().all(builds_nothing))?;
    let back = cycle.iter().find(|edge| edge.to == last.from)?;
    let name = program.name_of(last.from);
    let message =
        format!("this call leads back to {name} before anything has changed, so the recursion never ends");
    let mut finding = finding_at(program, last.clause, last.site, Code::EndlessRecursion, message);
    finding.related.push(related(program, back.clause, back.site, format!("{name} is called again here")));
    Some(finding)
}

/// A goal on the way to a recursive call.
#[derive(Clone, Copy)]
enum Passed<'a> {
    Succeeded(Goal<'a>),
    Failed(Goal<'a>),
}

/// How an argument of a recursive call relates to that of the head.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Argument {
    Same,
    /// A variable that first occurs here, and so matches anything.
    Fresh,
    /// Another value, in the place of a variable of the head.
    Changed,
}

/// What the goals before a recursive call do.
#[derive(Default)]
struct Prefix {
    /// They may bind a variable that is passed on.
    binds: bool,
    /// A test among them may turn out otherwise once more is bound.
    has_unstable_test: bool,
    has_output: bool,
    /// The variables in their arithmetic comparisons.
    compared: FxHashSet<VarId>,
    /// All the variables that they evaluate.
    numbers: FxHashSet<VarId>,
}

struct Rule<'a> {
    program: &'a Program,
    predicate: PredId,
    id: ClauseId,
    clause: &'a Clause,
    earlier: &'a [ClauseId],
}

fn commits(clause: &Clause) -> bool {
    clause.goals.leaves().any(Goal::is_cut)
}

fn mentions(term: &Term, variables: &FxHashSet<VarId>) -> bool {
    term.vars().any(|var| variables.contains(&var))
}

impl<'a> Rule<'a> {
    fn earlier(&self) -> impl Iterator<Item = &'a Clause> {
        self.earlier.iter().map(|id| &self.program[*id])
    }

    fn shares_variable_with(&self, call: &Term) -> bool {
        call.vars().any(|var| self.clause.head.vars().any(|own| own == var))
    }

    /// The call of another predicate with which every call of this one, sooner or later, starts this clause.
    fn first_call(&self) -> Option<Edge> {
        let first = self.clause.goals.conjuncts().next()?;
        let GoalKind::Call(_, Callee::Defined(to)) = first.kind() else { return None };
        let is_sure = to != self.predicate
            && are_distinct_variables(self.clause.head.args())
            && first.args().iter().all(|arg| arg.as_var().is_some())
            && (self.earlier.is_empty() || self.shares_variable_with(first.term()))
            && !self.earlier().any(commits);
        is_sure.then_some(Edge { from: self.predicate, to, clause: self.id, site: first.term().span })
    }

    /// Looks for a call in `body` that loops. `passed` is as it was when this returns.
    fn search(&self, body: Goal<'a>, passed: &mut Vec<Passed<'a>>) -> Option<Finding> {
        let (start, mut found) = (passed.len(), None);
        for goal in body.conjuncts().take(MAX_BEFORE.saturating_sub(start)) {
            let mut after = |step, branch| {
                passed.push(step);
                let found = with_stack(|| self.search(branch, passed));
                passed.pop();
                found
            };
            found = match goal.kind() {
                GoalKind::Call(_, Callee::Defined(callee)) if callee == self.predicate => {
                    found = self.loop_at(goal.term(), passed);
                    break;
                }
                GoalKind::IfThen { condition, then, .. } => after(Passed::Succeeded(condition), then),
                GoalKind::Or(left, right) => match left.kind() {
                    GoalKind::IfThen { condition, then, .. } => after(Passed::Succeeded(condition), then)
                        .or_else(|| after(Passed::Failed(condition), right)),
                    _ => after(Passed::Failed(left), right)
                        .or_else(|| with_stack(|| self.search(left, passed))),
                },
                _ => None,
            };
            if found.is_some() {
                break;
            }
            passed.push(Passed::Succeeded(goal));
        }
        passed.truncate(start);
        found
    }

    fn loop_at(&self, call: &Term, passed: &[Passed]) -> Option<Finding> {
        let arguments = self.compare_arguments(call, passed)?;
        let prefix = self.prefix(&arguments, passed)?;
        let may_end = prefix.binds && prefix.has_unstable_test
            || self.earlier().any(|other| commits(other) && self.may_intercept(other, &arguments, &prefix));
        let is_fault = !(may_end || self.is_deliberate(call, &arguments, &prefix, passed.is_empty()));
        is_fault.then(|| self.describe(call, &arguments, passed.is_empty()))
    }

    /// `None` if the head may not match the call, as when it takes an argument apart.
    fn compare_arguments(&self, call: &Term, passed: &[Passed]) -> Option<Vec<Argument>> {
        let head = &self.clause.head;
        let occurrences = |term: &Term, var| term.vars().filter(|other| *other == var).count();
        let is_fresh = |var| {
            let is_in =
                |(Passed::Succeeded(goal) | Passed::Failed(goal)): &Passed| occurrences(goal.term(), var) > 0;
            occurrences(head, var) == 0 && !passed.iter().any(is_in) && occurrences(call, var) == 1
        };
        let compare = |(own, new): (&Term, &Term)| match (own.as_var(), new.as_var()) {
            _ if own.same_as(new) => Some(Argument::Same),
            (_, Some(var)) if is_fresh(var) => Some(Argument::Fresh),
            (Some(var), _) if occurrences(head, var) == 1 => Some(Argument::Changed),
            _ => None,
        };
        head.args().iter().zip(call.args()).map(compare).collect()
    }

    /// The arguments of `head` at the positions of one kind.
    fn at<'t>(head: &'t Term, arguments: &[Argument], kind: Argument) -> impl Iterator<Item = &'t Term> {
        head.args().iter().zip(arguments).filter(move |(_, own)| **own == kind).map(|(term, _)| term)
    }

    /// `None` if the goals may have an effect, or may go another way in the next round.
    fn prefix(&self, arguments: &[Argument], passed: &[Passed]) -> Option<Prefix> {
        let (program, module, head) = (self.program, self.clause.module, &self.clause.head);
        let variables = |kind| Self::at(head, arguments, kind).flat_map(Term::vars).collect::<FxHashSet<_>>();
        let (same, fresh, mut changed) =
            (variables(Argument::Same), variables(Argument::Fresh), variables(Argument::Changed));
        let mut known: FxHashSet<VarId> = head.vars().collect();
        let mut prefix = Prefix::default();
        for step in passed {
            let (Passed::Succeeded(whole) | Passed::Failed(whole)) = *step;
            for goal in whole.conjuncts().filter(|goal| !goal.is_cut()) {
                let (term, is_negated) = match goal.kind() {
                    GoalKind::Not(inner) => (inner.term(), true),
                    _ => (goal.term(), matches!(step, Passed::Failed(_))),
                };
                let new_variable = match (goal.primitive(), goal.args()) {
                    (Some(Primitive::Evaluate | Primitive::Unify), [result, _]) if !is_negated => {
                        result.as_var().filter(|var| !known.contains(var))
                    }
                    _ => None,
                };
                if is_output(program, module, term) {
                    prefix.has_output = true;
                } else if mentions(term, &fresh) || mentions(term, &changed) && new_variable.is_none() {
                    return None;
                } else if mentions(term, &changed) {
                    changed.extend(new_variable);
                } else if matches!(goal.primitive(), Some(Primitive::Compare(_))) {
                    prefix.compared.extend(term.vars());
                } else if matches!(
                    goal.primitive(),
                    Some(
                        Primitive::NotUnifiable
                            | Primitive::Identical
                            | Primitive::NotIdentical
                            | Primitive::TypeTest(_)
                    )
                ) {
                    prefix.has_unstable_test = true;
                } else if !is_pure(program, module, term) {
                    return None;
                } else if is_negated {
                    prefix.has_unstable_test = true;
                } else if goal.primitive() != Some(Primitive::Evaluate) || new_variable.is_none() {
                    prefix.binds |= mentions(term, &same);
                }
                match (goal.primitive(), goal.args()) {
                    (Some(Primitive::Evaluate), [_, expression]) => prefix.numbers.extend(expression.vars()),
                    (Some(Primitive::Compare(_)), _) => prefix.numbers.extend(term.vars()),
                    _ => {}
                }
                known.extend(term.vars());
            }
        }
        Some(prefix)
    }

    /// The pairs of the other clause's argument and this one's, at the positions that are passed on unchanged.
    fn unchanged_pairs<'t>(
        &'t self,
        other: &'t Clause,
        arguments: &[Argument],
    ) -> impl Iterator<Item = (&'t Term, &'t Term)> {
        Self::at(&other.head, arguments, Argument::Same).zip(Self::at(
            &self.clause.head,
            arguments,
            Argument::Same,
        ))
    }

    /// Whether an earlier clause with a cut may take the recursive call, though it did not take the first.
    fn may_intercept(&self, other: &Clause, arguments: &[Argument], prefix: &Prefix) -> bool {
        let pairs = || self.unchanged_pairs(other, arguments);
        if pairs().any(|(its, own)| differ_at_the_root(its, own)) {
            return false;
        }
        // It is for one number, and the recursion starts from another.
        let is_special_case =
            pairs().any(|(its, own)| its.as_int().is_some() && mentions(own, &prefix.numbers));
        let outputs = Self::at(&other.head, arguments, Argument::Fresh).flat_map(Term::vars).collect();
        let guard: Vec<Goal> = other.goals.conjuncts().take_while(|goal| !goal.is_cut()).collect();
        let is_same_test = |goal: &Goal| goal.primitive().is_some() && !mentions(goal.term(), &outputs);
        let decides_as_before =
            !arguments.contains(&Argument::Changed) && !guard.is_empty() && guard.iter().all(is_same_test);
        prefix.binds || !(is_special_case || decides_as_before)
    }

    /// Whether it is a generator, or a loop that is meant to run for ever.
    fn is_deliberate(
        &self,
        call: &Term,
        arguments: &[Argument],
        prefix: &Prefix,
        is_first_goal: bool,
    ) -> bool {
        let (program, head) = (self.program, &self.clause.head);
        let rest =
            || self.clause.goals.leaves().map(Goal::term).filter(|goal| goal.span.start >= call.span.end);
        let is_permutation =
            is_first_goal && Self::at(call, arguments, Argument::Changed).all(|arg| arg.as_var().is_some());
        let counts = arguments.contains(&Argument::Changed) && !is_permutation;
        let is_only_clause = program[self.predicate].clauses.len() == 1;
        if is_only_clause
            && prefix.compared.is_empty()
            && rest().next().is_none()
            && (prefix.has_output || counts || !self.shares_variable_with(call))
        {
            return true;
        }
        // A generator has another clause or branch that answers in every round.
        let answers_too = |other: &Clause| {
            !self.unchanged_pairs(&other.in_memory(), arguments).any(|(its, own)| {
                differ_at_the_root(its, own)
                    || its.as_var().is_none()
                        && (!counts || mentions(own, &prefix.compared))
                        && own.as_var().is_some()
            })
        };
        let is_in_branch = self.clause.goals.conjuncts().all(|goal| goal.term().span != call.span);
        if !(self.earlier().any(answers_too) || is_in_branch && prefix.compared.is_empty()) {
            return false;
        }
        let builds = Self::at(head, arguments, Argument::Fresh).any(|arg| !arg.args().is_empty())
            || !rest().all(|goal| only_looks_up(program, self.clause.module, goal));
        counts || !self.shares_variable_with(call) || arguments.contains(&Argument::Fresh) && builds
    }

    fn describe(&self, call: &Term, arguments: &[Argument], is_first_goal: bool) -> Finding {
        let name = self.program.name_of(self.predicate);
        let message = if is_first_goal && arguments.contains(&Argument::Fresh) {
            format!("{name} calls itself before it does anything else, so the recursion never ends")
        } else {
            format!(
                "this call of {name} is no nearer to an end than the head was, so the recursion never ends"
            )
        };
        let mut finding = finding_at(self.program, self.id, call.span, Code::EndlessRecursion, message);
        if !self.earlier.is_empty() {
            finding.notes.push(
                "earlier clauses may give answers first; a call that fails or is asked for more then loops"
                    .to_owned(),
            );
        }
        finding
    }
}
