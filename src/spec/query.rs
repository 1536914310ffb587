//! From a concrete query, such as `tree_sort([5,2,8], S)`, to entries, such as `tree_sort(list(int), var)`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Audience, Layer, Layers, Namer, Spec, SpecError, SpecErrorKind, SpecFile, Subject, full_stop, modes,
};
use crate::program::{Control, PredId, Program, Traits, spec_syntax};
use crate::syntax::{
    Constant, Functor, SourceText, Span, Term, TermKind, VarId, nearest, read_term, with_stack,
};
use crate::types::{Detail, Kinds, Tuple, TypeId};

/// What errors in a query give as their file.
const QUERY_PATH: &str = "query";

/// The entries that `query` is an instance of, as text for `--entry` or `Session::set_entry`: signatures joined
/// by `;` in the order of the goals, then any typedefs. Every name in the query is data, whatever types there are.
pub(crate) fn entries_of_query(program: &Program, spec: &Spec, query: &str) -> Result<String, SpecError> {
    let text = tidy_query(query);
    let file = SpecFile::empty(QUERY_PATH.into(), Arc::new(SourceText::new(text.to_owned())));
    let read = read_term(text, &program.files[0].syntax).map_err(|error| {
        let within = |offset: u32| (offset as usize).min(text.len());
        file.error(Span::new(within(error.span.start), within(error.span.end)), SpecErrorKind::Syntax(error))
    })?;
    let mut walk = QueryWalk {
        program,
        spec,
        base_cases: base_cases(program),
        bound: FxHashMap::default(),
        calls: Vec::new(),
    };
    walk.goal(&read.term, Flow::Straight);
    if walk.calls.is_empty() {
        let goal = read.term.chain(",").last().unwrap_or(&read.term);
        let known = program.predicates.iter().map(|known| known.functor.parts());
        let kind = goal.functor().map_or(SpecErrorKind::Expected("a goal"), |name| {
            SpecErrorKind::UnknownEntry { name, near: nearest(name, known) }
        });
        return Err(file.error(goal.span, kind));
    }
    let mut namer = Namer::new(spec, Audience::SpecFile);
    let signature =
        |(id, call): &(PredId, Tuple)| namer.qualified_signature(program, Subject::Defined(*id), call);
    let signatures = walk.calls.iter().map(signature).collect::<Vec<_>>().join(" ; ");
    let with_typedef = |text, definition| format!("{} typedef {definition}", full_stop(text));
    Ok(namer.take_definitions().into_iter().fold(signatures, with_typedef))
}

impl Layers {
    /// Whether text that is given as an entry is a query. It is if it has values and no type or mode, or if
    /// a goal takes its values from an earlier fact. Otherwise variables, as in `p(A), q(A)`, are type parameters.
    pub(crate) fn is_query(&self, program: &Program, text: &str) -> bool {
        let Ok(read) = read_term(tidy_query(text), &spec_syntax(&program.files[0].syntax)) else {
            return false;
        };
        let goals: Vec<&Term> =
            read.term.chain(";").flat_map(|part| part.chain(",")).map(unqualified).collect();
        let arguments = || goals.iter().flat_map(|goal| goal.args());
        let is_type = |term: &Term| {
            term.functor().is_some_and(|name| {
                matches!(name.parts(), ("?" | "@", 1)) || self.meaning(name, None, Layer::Program).is_some()
            })
        };
        let is_mistyped = |term: &Term| {
            let known = || self.type_names().into_iter().map(|(known, _)| known.parts());
            term.functor().filter(|name| name.arity == 0 && !self.vocabulary.uses(*name)).is_some_and(
                |name| {
                    nearest(name, known()).is_some()
                        || !super::names_with_synonym(|own| name.name == own).is_empty()
                },
            )
        };
        if goals.iter().any(|goal| modes::has_mode(goal)) || arguments().flat_map(Term::subterms).any(is_type)
        {
            return false;
        }
        let is_parameter = |term: &Term| term.as_var().is_some_and(|var| read.var_names[var.index()] != "_");
        let is_ground_fact = |clause: &crate::program::ClauseId| {
            program[*clause].goals.is_true() && program[*clause].head.in_memory().vars().next().is_none()
        };
        let is_data = |goal: &&&Term| {
            let predicate = goal.functor().and_then(|name| program.find_predicate(&name.to_string()));
            predicate.is_some_and(|id| program[id].clauses.iter().all(is_ground_fact))
        };
        let passes_on = |(index, goal): (usize, &&Term)| {
            let facts = || goals[..index].iter().filter(is_data);
            goal.vars().any(|var| facts().any(|earlier| earlier.vars().any(|own| own == var)))
        };
        arguments().any(|term| !is_parameter(term) && !is_mistyped(term))
            || goals.iter().enumerate().any(passes_on)
    }
}

/// A query without the prompt and the full stop that come with it when it is copied from the toplevel.
pub(crate) fn tidy_query(text: &str) -> &str {
    let text = text.trim().strip_prefix("?-").unwrap_or(text).trim();
    let is_full_stop = |rest: &&str| !rest.ends_with(['.', '=', '\\']) && !rest.ends_with("0'");
    text.strip_suffix('.').filter(is_full_stop).unwrap_or(text).trim_end()
}

fn unqualified(goal: &Term) -> &Term {
    match goal.parts() {
        Some((":", [_, inner])) => inner,
        _ => goal,
    }
}

/// The atoms that end a structure, such as `nil` and `z`: a clause has one where the next has a compound term.
fn base_cases(program: &Program) -> FxHashSet<Functor> {
    let neighbours = program.predicates.iter().flat_map(|predicate| predicate.clauses.windows(2));
    let is_structure = |term: &Term| !term.args().is_empty() && term.as_cons().is_none();
    let mut found = FxHashSet::default();
    for pair in neighbours {
        let [first, second] = [0, 1].map(|index| program[pair[index]].head.in_memory());
        let arguments = first.args().iter().zip(second.args()).flat_map(|(a, b)| [(a, b), (b, a)]);
        let atoms = arguments.filter(|(own, other)| own.as_atom().is_some() && is_structure(other));
        found.extend(atoms.filter_map(|(atom, _)| atom.functor()));
    }
    found
}

/// Whether the goals after this one can rely on what it binds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Straight,
    Branching,
}

struct QueryWalk<'a> {
    program: &'a Program,
    spec: &'a Spec,
    base_cases: FxHashSet<Functor>,
    /// The types of the variables that earlier goals have seen.
    bound: FxHashMap<VarId, TypeId>,
    calls: Vec<(PredId, Tuple)>,
}

impl QueryWalk<'_> {
    fn goal(&mut self, written: &Term, flow: Flow) {
        let goal = unqualified(written);
        let mut results: Vec<(&Term, TypeId)> = Vec::new();
        match (goal.functor().and_then(|functor| self.predicate(written, functor)), goal.parts()) {
            (Some(id), _) => {
                self.call(id, goal.args());
                results.extend(goal.args().iter().zip(self.facts_of(id).unwrap_or_default()));
            }
            (_, Some((",", _))) => goal.chain(",").for_each(|part| with_stack(|| self.goal(part, flow))),
            (_, Some(("time" | "once" | "call", [inner]))) => with_stack(|| self.goal(inner, flow)),
            (_, Some(("=", [left, right]))) => {
                results.extend([
                    (left, self.type_of(right, &self.bound)),
                    (right, self.type_of(left, &self.bound)),
                ]);
            }
            (_, Some(("phrase", [body, lists @ ..]))) if matches!(lists.len(), 1 | 2) => {
                let functor = body.functor().map(|own| Functor { arity: own.arity + 2, ..own });
                if let Some(id) = functor.and_then(|functor| self.predicate(body, functor)) {
                    let nil = (lists.len() == 1).then(|| Term::constant(Constant::Nil, goal.span));
                    self.call(id, &body.args().iter().chain(lists).cloned().chain(nil).collect::<Vec<_>>());
                }
            }
            (
                _,
                Some(
                    ("findall" | "bagof" | "setof" | "aggregate_all" | "^", [_, inner, ..])
                    | ("catch", [inner, ..]),
                ),
            ) => {
                with_stack(|| self.goal(inner, Flow::Branching));
            }
            (_, Some((name, parts))) if name == "forall" || Control::of_term(goal).is_some() => {
                parts.iter().for_each(|part| with_stack(|| self.goal(part, Flow::Branching)));
            }
            _ => {}
        }
        for (term, id) in results.into_iter().filter(|_| flow == Flow::Straight) {
            if let Some(var) = term.as_var() {
                self.bound.entry(var).or_insert(id);
            }
        }
        goal.vars().for_each(|var| _ = self.bound.entry(var).or_insert(TypeId::ANY));
    }

    fn predicate(&self, written: &Term, functor: Functor) -> Option<PredId> {
        let module = match written.parts() {
            Some((":", [name, _])) => name.as_atom().and_then(|name| self.program.module_named(name)),
            _ => None,
        };
        match Subject::find(self.program, module.unwrap_or(self.program.root_module()), functor) {
            Subject::Defined(id) => Some(id),
            Subject::Undefined(_) => None,
        }
    }

    fn call(&mut self, id: PredId, arguments: &[Term]) {
        let is_output = |var: VarId| {
            !self.bound.contains_key(&var)
                && arguments.iter().flat_map(Term::vars).filter(|own| *own == var).count() == 1
        };
        let type_of = |argument: &Term| match argument.as_var() {
            Some(var) if is_output(var) => TypeId::UNBOUND,
            _ => self.type_of(argument, &self.bound),
        };
        let call = (id, arguments.iter().map(type_of).collect());
        self.calls.extend((!self.calls.contains(&call)).then_some(call));
    }

    /// What a table of facts gives in each argument. What a rule gives takes inference, and is left as `any`.
    fn facts_of(&self, id: PredId) -> Option<Tuple> {
        let predicate =
            Some(&self.program[id]).filter(|own| !own.traits.intersects(Traits::DYNAMIC | Traits::OPEN))?;
        let types = &self.spec.types;
        let mut all = Tuple::from_elem(TypeId::NONE, predicate.functor.arity);
        for clause in &predicate.clauses {
            let head = &Some(&self.program[*clause]).filter(|clause| clause.goals.is_true())?.head;
            for (id, term) in all.iter_mut().zip(head.in_memory().args()) {
                let grown = || types.union(*id, self.type_of(term, &FxHashMap::default()));
                // A type that listed every value of a large table would take quadratic time.
                if !head.is_row() {
                    *id = grown();
                } else if !types.contains(*id, term) {
                    *id = types.generalise(grown(), Detail::Fine);
                }
            }
        }
        (!predicate.clauses.is_empty()).then_some(all)
    }

    fn type_of(&self, term: &Term, bound: &FxHashMap<VarId, TypeId>) -> TypeId {
        let types = &self.spec.types;
        let inner = |term: &Term| with_stack(|| self.type_of(term, bound));
        match &term.kind {
            TermKind::Var(var) => bound.get(var).copied().unwrap_or(TypeId::ANY),
            TermKind::Opaque(..) => TypeId::ANY,
            TermKind::Const(Constant::Nil) => TypeId::NIL,
            TermKind::Const(constant) if term.functor().is_some_and(|own| self.base_cases.contains(&own)) => {
                types.constant(*constant)
            }
            TermKind::Const(constant) => types.of_kinds(match Kinds::of(*constant) {
                Kinds::ATOM => Kinds::atoms(self.program.dialect),
                kind if Kinds::INT.contains(kind) => Kinds::INT,
                Kinds::FRACTION => Kinds::RATIONAL,
                kind => kind,
            }),
            TermKind::Compound(..) if term.as_cons().is_some() => {
                let (items, tail) = term.list_parts();
                let element =
                    items.into_iter().map(inner).fold(TypeId::NONE, |all, own| types.union(all, own));
                if tail.is_nil() { types.list(element) } else { types.cons(element, TypeId::ANY) }
            }
            TermKind::Compound(name, arguments) => {
                types.compound(*name, arguments.iter().map(inner).collect())
            }
        }
    }
}
