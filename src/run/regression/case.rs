//! One judged call as one plunit test.
//!
//! A test makes the call just as the run did, and compares afterwards. Calling it with the answer filled in would
//! be shorter, but a cut can make that a different call. A test claims no more than its judgement, so it says
//! nothing of the order of answers.

use rustc_hash::FxHashSet;

use super::JudgedCall;
use super::setting::{Helper, Setting};
use super::terms::{apply, atom, conjunction, in_module, integer, list, not, one_or_list};
use crate::program::Program;
use crate::run::database::is_change;
use crate::run::instance::{Instance, Parsed};
use crate::run::pen::fresh_names;
use crate::run::runner::ANSWER_LIMIT;
use crate::run::settings::DEFAULT_TIME_LIMIT;
use crate::run::statement::{End, Judgement, Statement};
use crate::run::unify::counterparts;
use crate::syntax::{Span, Symbol, Term, VarId, Writer, read_term};

/// A little over a run's own limit, so that the diagnosis of such a test sees a loop and not an error.
const SECONDS: u64 = DEFAULT_TIME_LIMIT.as_secs() + 2;

/// Where each right answer needs a call of its own, only this many are tested.
const MAX_CALLS: usize = 10;

/// Why a judgement gives no test.
type Untestable = &'static str;

pub(super) struct Case {
    pub clause: String,
    pub helpers: Vec<Helper>,
}

impl Case {
    /// `number` makes the test's name unique.
    pub fn new(setting: &Setting, judged: &JudgedCall, number: usize) -> Result<Self, Untestable> {
        let JudgedCall { statement, judgement, .. } = *judged;
        if !statement.admits(judgement) {
            return Err("the answer does not fit the call");
        }
        let mut draft = Draft::new(setting, judged)?;
        let (option, mut body) = match judgement {
            Judgement::Right => draft.right()?,
            Judgement::Wrong { answer, .. } => draft.wrong(*answer)?,
            Judgement::Missing(example) => draft.missing(example.as_ref())?,
            Judgement::Repeated(answer) => draft.repeated(*answer)?,
            Judgement::ShouldEnd => draft.should_end(),
            Judgement::Inadmissible => return Err("nothing is promised for such a call"),
            Judgement::Unknown => return Err("nobody said what it should do"),
        };
        if statement.end == End::Endless && judgement.is_symptom() {
            body = vec![apply("call_with_time_limit", [integer(SECONDS as usize), conjunction(body)])];
        }
        let predicate = draft.call.plain_goal().functor().map(|own| own.name.as_str());
        let name = predicate.filter(|name| name.starts_with(char::is_lowercase)).unwrap_or("query");
        let head = apply("test", std::iter::once(atom(&format!("{name}_{number}"))).chain(option));
        Ok(Self { clause: draft.write(&head, &body), helpers: draft.helpers })
    }
}

/// A test's option, and the goals of its body.
type Test = (Option<Term>, Vec<Term>);

/// An answer, in the variables of the test.
struct Answer {
    /// What the template is in it.
    value: Term,
    /// The equations that make it cyclic.
    cycles: Vec<Term>,
    constraints: Vec<Term>,
}

impl Answer {
    fn is_plain(&self) -> bool {
        self.cycles.is_empty() && self.constraints.is_empty()
    }

    fn is_ground(&self) -> bool {
        self.value.vars().next().is_none()
    }
}

struct Draft<'a> {
    setting: &'a Setting<'a>,
    statement: &'a Statement,
    /// Its variables are the first of the test.
    call: Parsed,
    /// The call's variables, each once.
    variables: Vec<VarId>,
    /// For each variable of the test, the name that it should have if it occurs twice.
    names: Vec<Option<Symbol>>,
    /// The goals that bring the database to where it was, and then constrain the call's variables.
    preparation: Vec<Term>,
    helpers: Vec<Helper>,
}

impl<'a> Draft<'a> {
    fn new(setting: &'a Setting, judged: &JudgedCall<'a>) -> Result<Self, Untestable> {
        let (statement, call) = (judged.statement, parse(&judged.statement.call)?);
        if statement.database.as_ref().is_some_and(|own| !own.is_complete) {
            return Err("it depends on the database, and not every change to that was recorded");
        }
        let mut seen = FxHashSet::default();
        let variables: Vec<_> = call.goal.vars().filter(|var| seen.insert(*var)).collect();
        let mut names = vec![None; call.var_count];
        let shown = shown_names(judged.call, setting.program).filter(|own| own.len() == variables.len());
        for (var, name) in variables.iter().zip(shown.unwrap_or_default()) {
            names[var.index()] = Some(name).filter(|name| name.as_str().starts_with(char::is_uppercase));
        }
        let mut draft =
            Self { setting, statement, call, variables, names, preparation: Vec::new(), helpers: Vec::new() };
        draft.preparation = draft.changes(statement.database.as_ref().map_or(&[], |own| &own.before))?;
        draft.preparation.extend(draft.call.constraints.iter().map(|goal| setting.qualified(goal.clone())));
        Ok(draft)
    }

    fn right(&mut self) -> Result<Test, Untestable> {
        let (answers, end) = (&self.statement.answers, &self.statement.end);
        match end {
            End::Raised(ball) => {
                let ball = self.import(ball)?.goal;
                let option =
                    if matches!(ball.parts(), Some(("error", [_]))) { ball } else { apply("throws", [ball]) };
                return Ok((Some(option), self.prepared(vec![apply("forall", [self.goal(), atom("true")])])));
            }
            End::Exhausted if answers.is_empty() => {
                return Ok((Some(atom("fail")), self.prepared(vec![self.goal()])));
            }
            _ if answers.is_empty() => return Err("it has no answer to compare"),
            _ => {}
        }
        let mut answers: Vec<_> = answers.iter().map(|own| self.answer(own)).collect::<Result<_, _>>()?;
        let is_ground = answers.iter().all(Answer::is_ground);
        // plunit sorts a set, and the order of variables is chance.
        let can_be_listed = answers.iter().all(Answer::is_plain) && (is_ground || answers.len() == 1);
        if *end == End::Exhausted && can_be_listed && !self.variables.is_empty() {
            let kind = if answers.len() == 1 { "all" } else { "set" };
            let values = list(answers.into_iter().map(|own| own.value).collect());
            let option =
                apply(kind, [apply(if is_ground { "==" } else { "=@=" }, [self.template(), values])]);
            return Ok((Some(option), self.every_answer()));
        }
        answers.truncate(if self.variables.is_empty() { 1 } else { MAX_CALLS });
        let mut bodies: Vec<_> = answers.into_iter().map(|answer| self.giving(answer)).collect();
        Ok(match bodies.len() {
            1 => (Some(atom("nondet")), bodies.remove(0)),
            _ => (None, bodies.into_iter().map(|goals| not(not(conjunction(goals)))).collect()),
        })
    }

    /// What is wrong may be the answer or what the call did to the database, so only the two together are refused.
    fn wrong(&mut self, index: usize) -> Result<Test, Untestable> {
        let answer = self.answer(&self.statement.answers[index])?;
        let mut goals = [vec![self.limited_goal()], self.is_exactly(answer)].concat();
        let mut changes = self.changes(self.statement.database.as_ref().map_or(&[], |own| &own.changes))?;
        let sets_variable =
            |goal: &Term| matches!(goal.args()[1].parts(), Some(("nb_setval" | "b_setval", _)));
        if changes.iter().any(sets_variable) {
            return Err("what is wrong may be the value that it gives to a global variable");
        }
        if self.statement.database.is_some() && self.setting.dynamic_predicates().next().is_some() {
            let (wrong, left) = (self.variable("WrongClauses"), self.variable("Clauses"));
            changes.push(self.helper(Helper::Database, [wrong.clone()]));
            goals.insert(0, apply("snapshot", [conjunction(changes)]));
            goals.extend([self.helper(Helper::Database, [left.clone()]), apply("=@=", [left, wrong])]);
        }
        Ok((Some(atom("fail")), self.prepared(goals)))
    }

    fn missing(&mut self, example: Option<&Instance>) -> Result<Test, Untestable> {
        if let Some(example) = example.map(|own| self.answer(own)).transpose()?.filter(Answer::is_plain) {
            return Ok((Some(atom("nondet")), self.giving(example)));
        }
        if self.variables.is_empty() && !self.statement.answers.is_empty() {
            return Err("a call with no variable has no other answer");
        }
        let mut goals = vec![self.goal()];
        for old in &self.statement.answers {
            let old = self.answer(old)?;
            goals.push(not(conjunction(self.is_exactly(old))));
        }
        Ok((Some(atom("nondet")), self.prepared(goals)))
    }

    fn repeated(&mut self, index: usize) -> Result<Test, Untestable> {
        let answers = &self.statement.answers;
        let times = answers[..=index].iter().filter(|own| **own == answers[index]).count();
        let answer = self.answer(&answers[index])?;
        let giving = conjunction([vec![self.limited_goal()], self.is_exactly(answer)].concat());
        let again = self.helper(Helper::CallNth, [giving, integer(times)]);
        Ok((Some(atom("fail")), self.prepared(vec![again])))
    }

    fn should_end(&mut self) -> Test {
        let may_be_endless_answers = self.statement.end == End::Endless && !self.statement.answers.is_empty();
        let goal = if may_be_endless_answers { self.goal() } else { self.limited_goal() };
        (None, self.prepared(vec![apply("forall", [goal, atom("true")])]))
    }

    fn goal(&self) -> Term {
        self.setting.qualified(self.call.goal.clone())
    }

    /// Unless the call was seen to end, the mended one may rightly give answers for ever.
    fn limited_goal(&mut self) -> Term {
        if self.statement.end == End::Exhausted || self.variables.is_empty() {
            return self.goal();
        }
        self.helper(Helper::Limit, [integer(ANSWER_LIMIT.max(self.statement.answers.len())), self.goal()])
    }

    fn template(&self) -> Term {
        one_or_list(self.variables.iter().map(|var| Term::var(*var, Span::default())).collect())
    }

    /// Whether a test may change the database, and so must put it back for the next test.
    fn needs_snapshot(&self) -> bool {
        self.setting.dynamic_predicates().next().is_some()
            || self.statement.database.is_some()
            || self.call.goal.subterms().filter_map(Term::functor).any(is_change)
    }

    fn prepared(&self, goals: Vec<Term>) -> Vec<Term> {
        let goals = [self.preparation.clone(), goals].concat();
        if self.needs_snapshot() { vec![apply("snapshot", [conjunction(goals)])] } else { goals }
    }

    /// A body with one solution for each answer. A snapshot has only one, so it collects them.
    fn every_answer(&mut self) -> Vec<Term> {
        if !self.needs_snapshot() {
            return self.prepared(vec![self.goal()]);
        }
        let all = self.variable("Answers");
        let mut goals = self.prepared(vec![apply("findall", [self.template(), self.goal(), all.clone()])]);
        goals.push(in_module(Symbol::new("lists"), apply("member", [self.template(), all])));
        goals
    }

    /// A body that succeeds if the call gives this answer. Its constraints may be stated in another way.
    fn giving(&mut self, answer: Answer) -> Vec<Term> {
        let comparison = if answer.constraints.is_empty() {
            self.is_exactly(answer)
        } else {
            let constraints = answer.constraints.into_iter().map(|goal| self.setting.qualified(goal));
            answer
                .cycles
                .into_iter()
                .chain([apply("=", [self.template(), answer.value])])
                .chain(constraints)
                .collect()
        };
        self.prepared([vec![self.goal()], comparison].concat())
    }

    /// The goals that succeed if the call has just given this answer.
    fn is_exactly(&mut self, answer: Answer) -> Vec<Term> {
        if self.variables.is_empty() {
            return Vec::new();
        }
        let (template, equals) = (self.template(), if answer.is_ground() { "==" } else { "=@=" });
        let comparison = match answer.constraints.is_empty() {
            true => apply(equals, [template, answer.value]),
            false => self.helper(Helper::IsAnswer, [template, answer.value, list(answer.constraints)]),
        };
        [answer.cycles, vec![comparison]].concat()
    }

    fn answer(&mut self, instance: &Instance) -> Result<Answer, Untestable> {
        let Parsed { goal, constraints, .. } = self.import(instance)?;
        let bindings = counterparts(&self.call.goal, &goal);
        let value =
            |var: &VarId| bindings.iter().find(|(own, _)| own == var).map(|(_, value)| (*value).clone());
        let values = self
            .variables
            .iter()
            .map(value)
            .collect::<Option<_>>()
            .ok_or("its answer does not fit the call")?;
        let (cycles, constraints) =
            constraints.into_iter().partition(|own| matches!(own.parts(), Some(("=", [_, _]))));
        Ok(Answer { value: one_or_list(values), cycles, constraints })
    }

    fn changes(&mut self, goals: &[Instance]) -> Result<Vec<Term>, Untestable> {
        goals.iter().map(|goal| Ok(self.setting.change(self.import(goal)?.goal))).collect()
    }

    /// Its terms, with variables that are new in the test.
    fn import(&mut self, instance: &Instance) -> Result<Parsed, Untestable> {
        let (parsed, first) = (parse(instance)?, self.names.len() as u32);
        self.names.resize(self.names.len() + parsed.var_count, None);
        let renamed = |term: &Term| {
            term.rewrite(&mut |part| Some(Term::var(VarId(part.as_var()?.0 + first), part.span)))
        };
        Ok(Parsed {
            goal: renamed(&parsed.goal),
            constraints: parsed.constraints.iter().map(renamed).collect(),
            ..parsed
        })
    }

    fn variable(&mut self, name: &str) -> Term {
        let name = Some(Symbol::new(name)).filter(|own| !self.names.contains(&Some(*own)));
        self.names.push(name);
        Term::var(VarId(self.names.len() as u32 - 1), Span::default())
    }

    fn helper<const N: usize>(&mut self, helper: Helper, arguments: [Term; N]) -> Term {
        self.helpers.push(helper);
        apply(helper.name(), arguments)
    }

    /// A variable that occurs once is `_`, so that swipl warns of nothing.
    fn write(&self, head: &Term, body: &[Term]) -> String {
        let mut counts = vec![0_usize; self.names.len()];
        body.iter().chain([head]).flat_map(Term::vars).for_each(|var| counts[var.index()] += 1);
        let mut fresh = fresh_names("", &self.names);
        let name = |(name, count): (&Option<Symbol>, usize)| match count {
            0 | 1 => Symbol::new("_"),
            _ => name.unwrap_or_else(&mut fresh),
        };
        let names: Vec<_> = self.names.iter().zip(counts).map(name).collect();
        let writer = Writer::new(&self.setting.operators).with_var_names(&names);
        let goals: Vec<_> =
            body.iter().flat_map(|goal| goal.chain(",")).map(|goal| writer.write_at(goal, 999)).collect();
        let body = goals.join(",\n    ");
        // A full stop would join an atom of symbol characters.
        let gap = if body.ends_with(|last: char| last.is_alphanumeric() || ")]}'\"_".contains(last)) {
            ""
        } else {
            " "
        };
        format!("{} :-\n    {body}{gap}.\n", writer.write(head))
    }
}

fn parse(instance: &Instance) -> Result<Parsed, Untestable> {
    if instance.has_handle() {
        return Err("it holds a stream or another handle, which means nothing in another run");
    }
    instance.try_parse().ok_or("it holds a term that cannot be written")
}

/// The names of the variables in a call as the screen showed it, unless that was folded.
fn shown_names(call: &str, program: &Program) -> Option<Vec<Symbol>> {
    let read = |text| read_term(text, &program.files[0].syntax).ok();
    Some(read(call).or_else(|| read(call.split_once(" with ")?.0))?.var_names)
}
