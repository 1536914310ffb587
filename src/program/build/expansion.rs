//! The predicates and goals that a program's own `term_expansion` and `goal_expansion` may rewrite.
//! The hooks are not run, so nothing is assumed of those.

use rustc_hash::FxHashSet;

use super::{Builder, defined};
use crate::program::goals::{goals, unqualified};
use crate::program::{Clause, ClauseId, Doubt, ModuleId, PredId, Target, Traits};
use crate::syntax::{Functor, Symbol, Term, VarId, with_stack};

/// These bound the search for the terms that a hook takes. Past them it is taken to rewrite every term.
const MAX_HELPER_DEPTH: usize = 2;
const MAX_HELPER_CLAUSES: usize = 64;
const MAX_HOOK_GOALS: usize = 8;

/// The predicates whose clauses the expansions of one module may rewrite or generate.
#[derive(Default)]
struct PredicateSet {
    is_everything: bool,
    functors: FxHashSet<Functor>,
    /// Atoms, from which a head of any arity can be built.
    names: FxHashSet<Symbol>,
}

impl PredicateSet {
    fn covers(&self, functor: Functor) -> bool {
        self.is_everything || self.functors.contains(&functor) || self.names.contains(&functor.name)
    }

    fn add_pattern(&mut self, pattern: &Term) {
        let pattern = unqualified(pattern).1;
        let (head, hidden) = match pattern.parts() {
            Some((":-" | "?-", [_])) => return,
            Some((":-" | "=>", [head, _])) => (head, 0),
            Some(("-->", [head, _])) => (head, 2),
            _ => (pattern, 0),
        };
        match head.chain(",").next().and_then(|head| unqualified(head).1.functor()) {
            Some(functor) if functor.parts() != (":", 2) => {
                self.functors.insert(Functor { arity: functor.arity + hidden, ..functor });
            }
            _ => self.is_everything = true,
        }
    }

    fn add_data(&mut self, data: &Term) {
        for functor in data.subterms().filter_map(Term::functor) {
            self.functors.extend([functor, Functor { arity: functor.arity + 2, ..functor }]);
            self.names.extend((functor.arity == 0).then_some(functor.name));
        }
    }
}

impl Builder<'_> {
    pub(super) fn allow_for_expansion(&mut self) {
        let mut expanded = Vec::new();
        for module in (0..self.scopes.len() as u32).map(ModuleId) {
            self.allow_for_term_expansion(module);
            let hooks = self.hooks(module, "goal_expansion");
            for clause in self.clauses_of(&hooks).filter(|clause| may_rewrite(clause)) {
                let patterns = self.patterns(clause, 0, MAX_HELPER_DEPTH);
                expanded.extend(patterns.into_iter().map(|it| (module, unqualified(it).1.functor())));
            }
            let made: Vec<_> =
                self.clauses_of(&hooks).map(|clause| (module, clause.written.term.clone())).collect();
            self.deferred.outside_goals.extend(made);
        }
        self.mark_outside_calls();
        for (module, functor) in expanded {
            match functor {
                Some(functor) => self.hide_calls(module, functor),
                None => self.allow_unseen_in_inheritors(module, Doubt::GoalExpansion),
            }
        }
    }

    fn hide_calls(&mut self, module: ModuleId, functor: Functor) {
        self.program.modules[module.index()].visible.insert(functor, Target::Expanded);
    }

    fn hooks(&self, module: ModuleId, name: &str) -> Vec<PredId> {
        [2, 4, 5, 6]
            .into_iter()
            .filter_map(|arity| self.own_predicate(module, Functor::new(name, arity)))
            .collect()
    }

    fn clauses_of(&self, predicates: &[PredId]) -> impl Iterator<Item = &Clause> {
        predicates.iter().flat_map(|id| &self.program[*id].clauses).map(|id| &self.program[*id])
    }

    /// Whether the expansions of `owner` apply to `module`.
    fn inherits(&self, module: ModuleId, owner: ModuleId) -> bool {
        std::iter::successors(Some(module), |id| self.program[*id].parent).any(|id| id == owner)
    }

    fn allow_unseen_in_inheritors(&mut self, owner: ModuleId, doubt: Doubt) {
        for module in (0..self.scopes.len() as u32).map(ModuleId) {
            if self.inherits(module, owner) {
                self.allow_unseen_predicates(module, doubt);
            }
        }
    }

    fn allow_for_term_expansion(&mut self, owner: ModuleId) {
        let hooks = self.hooks(owner, "term_expansion");
        let Some(first) = hooks.iter().filter_map(|id| self.program[*id].clauses.first().copied()).min()
        else {
            return;
        };
        let mut rewritten = PredicateSet::default();
        let clauses = hooks.iter().flat_map(|id| &self.program[*id].clauses).copied();
        let rewriting: Vec<_> = clauses.filter(|id| may_rewrite(&self.program[*id])).collect();
        let takes_everything = |id: &&ClauseId| {
            let patterns = self.patterns(&self.program[**id], 0, MAX_HELPER_DEPTH);
            patterns.into_iter().for_each(|pattern| rewritten.add_pattern(pattern));
            rewritten.is_everything
        };
        let Some(&widest) = rewriting.iter().find(takes_everything).or(rewriting.first()) else { return };
        let generated = self.generated_by(hooks);
        self.allow_unseen_in_inheritors(owner, Doubt::TermExpansion);
        for id in self.program.predicate_ids() {
            let predicate = &self.program[id];
            // An expansion does not see the clauses that were read before it.
            let is_later = predicate.clauses.last().is_none_or(|last| *last > first);
            if !self.inherits(predicate.module, owner) {
                continue;
            } else if generated.covers(predicate.functor) {
                self.mark(id, Traits::OPEN | Traits::CALLED_FROM_OUTSIDE);
            } else if is_later && rewritten.covers(predicate.functor) {
                let module = predicate.module;
                self.program.modules[module.index()].rewritten.push(id);
                self.program.modules[module.index()].rewritten_by.get_or_insert(widest);
                self.mark(id, Traits::OPEN);
            }
        }
    }

    /// The terms of which an argument must match one, if the clause is to succeed. A variable matches all.
    /// If the head has a variable there, a goal of the body may say more, itself or in the clauses that it calls.
    fn patterns<'c>(&'c self, clause: &'c Clause, position: usize, depth: usize) -> Vec<&'c Term> {
        let argument = &clause.head.args()[position];
        let Some(var) = argument.as_var() else { return vec![argument] };
        self.demanded_by(&clause.body, var, clause.module, depth).unwrap_or_else(|| vec![argument])
    }

    /// The terms of which `var` must match one, if `body` is to succeed. `None` if it may be anything.
    fn demanded_by<'c>(
        &'c self,
        body: &'c Term,
        var: VarId,
        module: ModuleId,
        depth: usize,
    ) -> Option<Vec<&'c Term>> {
        let within = |part| with_stack(|| self.demanded_by(part, var, module, depth));
        let demanded_by = |goal: &'c Term| {
            match goal.parts()? {
                (";", [left, right]) => return Some([within(left)?, within(right)?].concat()),
                ("->" | "*->", [condition, then]) => return within(condition).or_else(|| within(then)),
                ("fail" | "false", []) => return Some(Vec::new()),
                _ => {}
            }
            let position = goal.args().iter().position(|arg| arg.as_var() == Some(var))?;
            if let ("=" | "==" | "subsumes_term", sides @ [_, _]) = goal.parts()? {
                return Some(vec![&sides[1 - position]]);
            }
            let helper = &self.program[defined(self.program.resolve(module, goal.functor()?))?];
            let is_in_view = !helper.traits.intersects(Traits::DYNAMIC | Traits::OPEN);
            let depth =
                depth.checked_sub(1).filter(|_| is_in_view && helper.clauses.len() <= MAX_HELPER_CLAUSES)?;
            Some(
                helper
                    .clauses
                    .iter()
                    .flat_map(|id| self.patterns(&self.program[*id], position, depth))
                    .collect(),
            )
        };
        let is_narrow = |patterns: &Vec<&Term>| patterns.iter().all(|pattern| pattern.as_var().is_none());
        body.chain(",").take(MAX_HOOK_GOALS).filter_map(demanded_by).find(is_narrow)
    }

    /// All that the hooks, and whatever they call, hold as data.
    fn generated_by(&self, mut pending: Vec<PredId>) -> PredicateSet {
        let mut generated = PredicateSet::default();
        let mut seen: FxHashSet<_> = pending.iter().copied().collect();
        while let Some(id) = pending.pop() {
            for clause in self.clauses_of(&[id]) {
                let data =
                    goals(&clause.body).chain([&clause.head]).flat_map(|goal| unqualified(goal).1.args());
                data.for_each(|data| generated.add_data(data));
                pending.extend(self.called_in(clause.module, &clause.body).filter(|id| seen.insert(*id)));
            }
        }
        generated
    }

    /// The predicates that any part of the term may call, as a goal, a closure or a nonterminal.
    pub(super) fn called_in(&self, module: ModuleId, term: &Term) -> impl Iterator<Item = PredId> {
        // As many as `foldl/5` adds.
        const MAX_ADDED_ARGUMENTS: usize = 4;
        let completions = |functor: Functor| {
            (0..=MAX_ADDED_ARGUMENTS).map(move |added| Functor { arity: functor.arity + added, ..functor })
        };
        let functors = term.subterms().filter_map(Term::functor).flat_map(completions);
        functors.filter_map(move |functor| defined(self.program.resolve(module, functor)))
    }
}

/// A hook that only looks at terms gives each back as it came, or ends by failing.
fn may_rewrite(hook: &Clause) -> bool {
    let args = hook.head.args();
    let (input, output) = (&args[0], &args[args.len().div_ceil(2)]);
    let fails = hook.body.chain(",").any(|goal| matches!(goal.parts(), Some(("fail" | "false", []))));
    !fails && !input.same_as(output)
}
