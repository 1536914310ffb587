//! Calls and their outcomes in words, with the program's variable names.

use rustc_hash::FxHashSet;

use super::instance::{Instance, Parsed};
use super::pen::{Length, Pen, ball_text, fresh_names, goal_text};
use super::recording::{CallId, Recording};
use super::reference::{Solutions, SolutionsEnd};
use super::source::SourceMap;
use super::statement::{End, Judgement, Statement, TermPath};
use super::unify::{counterparts, part_at};
use crate::program::{Program, Traits};
use crate::syntax::{Operators, ReadTerm, Symbol, Term, TermKind, VarId, with_stack};

/// A statement that can be put into words without its run.
#[derive(Debug, Clone)]
pub struct Shown {
    pub statement: Statement,
    call: Parsed,
    /// Of the call's variables. Each has one, since an answer must be able to name it.
    names: Vec<Option<Symbol>>,
    is_nonterminal: bool,
    operators: Operators,
}

impl Shown {
    pub fn new(recording: &Recording, source: &SourceMap, id: CallId, statement: Statement) -> Self {
        let program = source.program;
        let call = statement.call.parse();
        let mut names = written_names(recording, source, id, &call);
        let is_nonterminal = is_nonterminal(program, recording, source, id);
        if let [.., rest] = call.plain_goal().args()
            && let Some(var) =
                rest.as_var().filter(|_| is_nonterminal && !names.contains(&Some(Symbol::new("Rest"))))
        {
            names[var.index()].get_or_insert(Symbol::new("Rest"));
        }
        let mut fresh = fresh_names("", &names);
        for var in call.goal.vars() {
            names[var.index()].get_or_insert_with(&mut fresh);
        }
        Self { statement, call, names, is_nonterminal, operators: program.files[0].syntax.operators.clone() }
    }

    /// The same call with another outcome. `None` if it could not be run.
    pub fn with_solutions(&self, Solutions { answers, end, .. }: Solutions) -> Option<Self> {
        let end = match end {
            SolutionsEnd::Exhausted => End::Exhausted,
            SolutionsEnd::AnswerLimit => End::Open,
            SolutionsEnd::Raised(ball) => End::Raised(ball),
            SolutionsEnd::Endless => End::Endless,
            SolutionsEnd::Undefined => return None,
        };
        Some(Self { statement: Statement { answers, end, ..self.statement.clone() }, ..self.clone() })
    }

    pub fn has_variables(&self) -> bool {
        self.call.goal.vars().next().is_some()
    }

    /// A grammar rule's call is written with `phrase`, which shows its input apart from its arguments.
    pub fn call(&self, length: Length) -> String {
        let mut pen = Pen::new(&self.operators, &self.call, &self.names, length);
        let goal =
            if self.is_nonterminal { as_phrase(self.call.plain_goal()) } else { self.call.goal.clone() };
        let (goal, constraints) = (pen.write(&goal, 1200), pen.constraints(&self.call));
        if constraints.is_empty() { goal } else { format!("{goal} with {}", constraints.join(", ")) }
    }

    /// As the toplevel shows an answer. The part at `mark` stands between `»` and `«`.
    pub fn answer(&self, index: usize, length: Length, mark: Option<&[usize]>) -> String {
        let Some(answer) = self.statement.answers.get(index).map(Instance::parse) else {
            return String::new();
        };
        let mut names = vec![None; answer.var_count];
        for (var, value) in self.bindings(&answer.goal) {
            if let Some(own) = value.as_var() {
                names[own.index()].get_or_insert(self.name(var));
            }
        }
        let mut pen = Pen::new(&self.operators, &answer, &names, length);
        // The writer would put spaces around the marks, so a name holds their place.
        const PLACE: &str = "_Marked_part";
        let part = mark.and_then(|path| Some((path, part_at(&answer.goal, path)?)));
        let marked = part.map(|(_, part)| format!("»{}«", pen.value(part))).unwrap_or_default();
        let goal =
            part.map_or(answer.goal.clone(), |(path, _)| replace_at(&answer.goal, path, pen.verbatim(PLACE)));
        let is_itself = |var, value: &Term| {
            value.as_var().is_some_and(|own| names.get(own.index()) == Some(&Some(self.name(var))))
        };
        let bound: Vec<_> =
            self.bindings(&goal).into_iter().filter(|(var, value)| !is_itself(*var, value)).collect();
        let limit = if length == Length::Folded { 12 } else { 400 };
        let mut parts: Vec<_> = bound
            .iter()
            .take(limit)
            .map(|(var, value)| format!("{} = {}", self.name(*var).as_str(), pen.value(value)))
            .collect();
        parts.extend((bound.len() > limit).then(|| format!("…{} more", bound.len() - limit)));
        parts.extend(pen.constraints(&answer));
        if parts.is_empty() { "true".to_owned() } else { parts.join(", ").replace(PLACE, &marked) }
    }

    /// The arguments that are still plain variables in an answer, which the toplevel would not mention.
    pub fn left_unbound(&self, index: usize) -> Option<String> {
        let answer = self.statement.answers.get(index)?.parse();
        let all = || std::iter::once(&answer.goal).chain(&answer.constraints).flat_map(Term::vars);
        let is_loose =
            |value: &Term| value.as_var().is_some_and(|var| all().filter(|own| *own == var).count() == 1);
        let arguments = self.call.plain_goal().args().iter().zip(answer.plain_goal().args());
        let loose = arguments.filter(|(_, value)| is_loose(value)).filter_map(|(given, _)| given.as_var());
        Some(loose.map(|var| self.name(var).as_str()).collect::<Vec<_>>().join(", "))
            .filter(|names| !names.is_empty())
    }

    /// The parts of an answer that can be marked, in reading order: values and what is near their start.
    pub fn parts(&self, index: usize) -> Vec<TermPath> {
        const MAX_PARTS: usize = 200;
        let Some(answer) = self.statement.answers.get(index).map(Instance::parse) else { return Vec::new() };
        let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![(Some(&self.call.goal), &answer.goal, Vec::new(), false)];
        while let Some((pattern, term, path, is_list_rest)) =
            pending.pop().filter(|_| parts.len() < MAX_PARTS)
        {
            let var = pattern.and_then(Term::as_var);
            if var.is_some_and(|var| !seen.insert(var))
                || pattern.is_some_and(|own| own.vars().next().is_none())
                || path.len() > MAX_PARTS
            {
                continue;
            }
            let pattern = pattern.filter(|_| var.is_none());
            let is_punctuation = is_list_rest && (term.as_cons().is_some() || term.is_nil());
            parts.extend((pattern.is_none() && !is_punctuation).then(|| path.clone()));
            for (position, inner) in term.args().iter().enumerate().rev() {
                let is_rest = pattern.is_none() && position == 1 && term.as_cons().is_some();
                let inner_path = [&path[..], &[position]].concat();
                pending.push((pattern.and_then(|own| own.args().get(position)), inner, inner_path, is_rest));
            }
        }
        parts
    }

    /// What came after the answers.
    pub fn end(&self) -> Option<String> {
        let has_answers = !self.statement.answers.is_empty();
        Some(match &self.statement.end {
            End::Open => return None,
            End::Exhausted if has_answers => "no more answers".to_owned(),
            End::Exhausted => "false".to_owned(),
            End::Raised(ball) => ball_text(&self.operators, ball),
            End::Endless => "no end".to_owned(),
        })
    }

    /// The answers and the end on one line, with the first few answers only.
    pub fn outcome(&self, length: Length) -> String {
        let (count, limit) = (self.statement.answers.len(), if length == Length::Folded { 3 } else { 20 });
        let mut parts: Vec<_> = (0..count.min(limit)).map(|index| self.answer(index, length, None)).collect();
        parts.extend((count > limit).then(|| format!("…{} more", count - limit)));
        parts.extend(self.end());
        parts.join(" ; ")
    }

    /// As in `insert/3`, for a predicate that is not in the program's text.
    pub fn functor(&self) -> String {
        self.call.plain_goal().functor().map(|functor| functor.to_string()).unwrap_or_default()
    }

    /// What was said of it, in a few words.
    pub fn judgement(&self, judgement: &Judgement) -> String {
        let which = |index: &usize| match self.statement.answers.len() {
            1 => String::new(),
            _ => format!(": {}", self.answer(*index, Length::Folded, None)),
        };
        match judgement {
            Judgement::Right => "right".to_owned(),
            Judgement::Wrong { answer, .. } => format!("wrong{}", which(answer)),
            Judgement::Missing(_) if self.statement.answers.is_empty() => {
                "wrong: it should succeed".to_owned()
            }
            Judgement::Missing(_) => "wrong: an answer is missing".to_owned(),
            Judgement::Repeated(answer) => format!("should not come twice{}", which(answer)),
            Judgement::ShouldEnd if self.statement.end == End::Endless => "wrong: it should end".to_owned(),
            Judgement::ShouldEnd => "wrong: it should raise no error".to_owned(),
            Judgement::Inadmissible => "should not be called like this".to_owned(),
            Judgement::Unknown => "don't know".to_owned(),
        }
    }

    /// What had been done to the database, and what the call did to it.
    pub fn database(&self, length: Length) -> Vec<String> {
        let limit = if length == Length::Folded { 4 } else { 200 };
        let line = |lead: &str, goals: &[Instance]| {
            let latest = goals[goals.len().saturating_sub(limit)..]
                .iter()
                .map(|goal| goal_text(&self.operators, goal));
            let dots = if goals.len() > limit { "…, " } else { "" };
            (!goals.is_empty()).then(|| format!("{lead} {dots}{}", latest.collect::<Vec<_>>().join(", ")))
        };
        let lines = self
            .statement
            .database
            .iter()
            .map(|own| [line("after", &own.before), line("and it did", &own.changes)]);
        lines.flatten().flatten().collect()
    }

    fn name(&self, var: VarId) -> Symbol {
        self.names[var.index()].unwrap_or_else(|| Symbol::new("_"))
    }

    fn bindings<'t>(&self, answer: &'t Term) -> Vec<(VarId, &'t Term)> {
        let mut seen = FxHashSet::default();
        counterparts(&self.call.goal, answer).into_iter().filter(|(var, _)| seen.insert(*var)).collect()
    }
}

fn is_nonterminal(program: &Program, recording: &Recording, source: &SourceMap, id: CallId) -> bool {
    source.predicate(recording, id).is_some_and(|own| program[own].traits.contains(Traits::NONTERMINAL))
}

/// For each variable of the goal, its name in the caller's clause, or else in a head of the callee.
pub(super) fn written_names(
    recording: &Recording,
    source: &SourceMap,
    id: CallId,
    goal: &Parsed,
) -> Vec<Option<Symbol>> {
    let program = source.program;
    let caller = match id {
        CallId::QUERY => source.query().map(|query| (&query.term, query)),
        _ => source.goal(recording[id].site),
    };
    let clauses =
        source.predicate(recording, id).into_iter().flat_map(|own| program[own].clauses.iter().take(8));
    let goal_args = || goal.plain_goal().args().iter();
    let in_heads = clauses.map(|clause| &program[*clause]).flat_map(|clause| {
        let name = |written: &Term| clause.written.var_names.get(written.as_var()?.index()).copied();
        let pairs = clause.head.args().iter().zip(goal_args());
        pairs.filter_map(move |(written, value)| Some((name(written)?, value)))
    });
    let in_caller =
        caller.into_iter().flat_map(|(written, holder)| named_values(written, holder, goal.plain_goal()));
    let (mut names, mut taken) = (vec![None; goal.var_count], FxHashSet::default());
    for (name, value) in in_caller.chain(in_heads.filter(|(name, _)| !name.as_str().starts_with('_'))) {
        if let Some(var) = value.as_var().filter(|var| names[var.index()].is_none() && taken.insert(name)) {
            names[var.index()] = Some(name);
        }
    }
    names
}

/// The named variables of a written goal, with their values in an instance of it.
/// A nonterminal is written with two arguments fewer.
pub(super) fn named_values<'t>(written: &Term, holder: &ReadTerm, goal: &'t Term) -> Vec<(Symbol, &'t Term)> {
    let is_same = written.functor().zip(goal.functor()).is_some_and(|(a, b)| a.name == b.name);
    let pairs =
        written.args().iter().zip(goal.args()).filter(|_| is_same).flat_map(|(a, b)| counterparts(a, b));
    let named = |(var, value): (VarId, &'t Term)| Some((*holder.var_names.get(var.index())?, value));
    pairs.filter_map(named).filter(|(name, _)| *name != "_").collect()
}

fn as_phrase(goal: &Term) -> Term {
    let (Some(functor), [args @ .., before, after]) = (goal.functor(), goal.args()) else {
        return goal.clone();
    };
    let parts = [Term::apply(functor.name, args.to_vec(), goal.span), before.clone(), after.clone()];
    Term::compound(
        Symbol::new("phrase"),
        parts.into_iter().take(if after.is_nil() { 2 } else { 3 }),
        goal.span,
    )
}

fn replace_at(term: &Term, path: &[usize], part: Term) -> Term {
    let (Some((position, rest)), TermKind::Compound(name, args)) = (path.split_first(), &term.kind) else {
        return part;
    };
    let mut args = args.to_vec();
    args[*position] = with_stack(|| replace_at(&args[*position], rest, part));
    Term::compound(*name, args, term.span)
}

/// A goal of a run, as it was called or as it was answered, with the names of its clause.
pub(super) fn goal_in_clause(
    recording: &Recording,
    source: &SourceMap,
    id: CallId,
    instance: &Instance,
) -> String {
    let parsed = instance.parse();
    let names = written_names(recording, source, id, &parsed);
    let is_phrase = is_nonterminal(source.program, recording, source, id);
    let goal = if is_phrase { as_phrase(parsed.plain_goal()) } else { parsed.goal.clone() };
    Pen::new(&source.program.files[0].syntax.operators, &parsed, &names, Length::Folded).write(&goal, 1200)
}
