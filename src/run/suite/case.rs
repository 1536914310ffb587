//! What came of a file of tests, as plain data.

use std::path::PathBuf;

use crate::program::{FileId, Program};
use crate::run::instance::Instance;
use crate::run::statement::{End, Judgement, Statement};
use crate::run::unify::subsumes;

/// Counts the tests from 1, in the order in which plunit runs them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TestNumber(pub usize);

#[derive(Debug, Clone, Default)]
pub struct Suite {
    pub cases: Vec<Case>,
    /// The errors that swipl reported while it loaded the tests.
    pub refusals: Vec<Refusal>,
    /// Those in the program, each with its line.
    pub program_errors: Vec<(FileId, usize, String)>,
    /// Whether one of the refusals is that the tests replace rules of the program.
    pub redefines_program: bool,
    /// Files that the tests load, and that were taken for other versions of the program.
    pub passed_over: Vec<PathBuf>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Refusal {
    pub path: PathBuf,
    pub line: usize,
    pub text: String,
}

/// One run of a test. A test with `forall` has one for each answer of its generator.
#[derive(Debug, Clone)]
pub struct Case {
    pub test: TestNumber,
    pub unit: String,
    /// The unit, the test's name and the generator's values.
    pub title: String,
    pub path: PathBuf,
    pub line: usize,
    /// The setup and the body, without the comparisons at its end. Empty if the test never got that far.
    pub query: String,
    pub scope: Scope,
    /// An answer that the query should give. Its variables stand for what the test does not look at.
    pub expected: Option<Instance>,
    /// Whether earlier tests had changed the database, and it has no setup of its own.
    pub follows_changes: bool,
    pub inferences: u64,
    pub result: CaseResult,
}

/// The answers of its query that a test looks at.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    First,
    All,
    /// All, though it expects only one.
    One,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum CaseResult {
    Passed,
    /// It is blocked or marked `fixme`, or its condition does not hold.
    Skipped,
    Failed(Failure),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Failure {
    pub kind: FailureKind,
    /// As in "it fails".
    pub text: String,
}

/// Answers are counted from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FailureKind {
    Fails,
    WrongAnswer(usize),
    MissingAnswer,
    RepeatedAnswer(usize),
    /// The right answers in another order, which is the fault of no one call.
    Order,
    Assertion,
    Raises,
    Endless,
    /// Its setup fails or raises an error. plunit reports that, and counts the test as not run.
    Setup,
    /// It halts, waits for input or takes swipl down.
    Interrupted,
}

impl Suite {
    pub fn passed(&self) -> usize {
        self.cases.iter().filter(|case| case.result == CaseResult::Passed).count()
    }

    pub fn skipped(&self) -> usize {
        self.cases.iter().filter(|case| case.result == CaseResult::Skipped).count()
    }

    /// Those that passed or failed.
    pub fn run_count(&self) -> usize {
        self.cases.len() - self.skipped()
    }

    pub fn failing(&self) -> impl Iterator<Item = &Case> {
        self.cases.iter().filter(|case| case.failure().is_some())
    }

    /// What swipl would not load, in the program or in the tests, each with its place; and what was
    /// left unloaded.
    pub fn load_errors(&self, program: &Program) -> Vec<String> {
        let own = self.program_errors.iter().filter_map(|(file, line, text)| {
            Some((program.files.get(file.index())?.path.clone(), *line, text))
        });
        let others = self.refusals.iter().map(|own| (super::relative(&own.path), own.line, &own.text));
        let errors =
            own.chain(others).map(|(path, line, text)| crate::run::remarks::refusal(&path, line, text));
        let unloaded = self.passed_over.iter().map(|path| {
            format!(
                "{} was not loaded for the tests, since it would replace the program",
                super::relative(path).display()
            )
        });
        errors.chain(unloaded).collect()
    }
}

impl Case {
    /// The title without the unit.
    pub fn name(&self) -> &str {
        self.title.strip_prefix(&self.unit).and_then(|rest| rest.strip_prefix(": ")).unwrap_or(&self.title)
    }

    pub fn is_same(&self, other: &Self) -> bool {
        (self.test, &self.title) == (other.test, &other.title)
    }

    pub fn failure(&self) -> Option<&Failure> {
        if let CaseResult::Failed(failure) = &self.result { Some(failure) } else { None }
    }

    pub fn is_endless(&self) -> bool {
        self.failure().is_some_and(|failure| failure.kind == FailureKind::Endless)
    }

    /// Whether it came to an end by itself, so that its count of inferences means something.
    pub fn has_ended(&self) -> bool {
        self.failure().is_none_or(|own| !matches!(own.kind, FailureKind::Endless | FailureKind::Interrupted))
    }

    /// Whether the failure is one that a run of its query can show.
    pub fn has_symptom(&self) -> bool {
        let is_shown = |kind| !matches!(kind, FailureKind::Order | FailureKind::Interrupted);
        !self.query.is_empty() && self.failure().is_some_and(|failure| is_shown(failure.kind))
    }

    /// What the test says of a run of its query. `None` if that run does not go wrong as the test did,
    /// which happens if the test depends on the ones before it.
    pub fn judge(&self, statement: &Statement) -> Option<Judgement> {
        use FailureKind::*;
        let wrong = |answer| Judgement::Wrong { answer, part: None, expected: self.expected.clone() };
        let is_expected = |answer: &Instance| {
            self.expected.as_ref().is_some_and(|own| subsumes(&own.parse().goal, &answer.parse().goal))
        };
        let ends_badly = matches!(statement.end, End::Raised(_) | End::Endless);
        let judgement = match (self.failure()?.kind, self.scope, &statement.answers[..]) {
            (Raises | Endless | Assertion | Setup, ..) if ends_badly => Judgement::ShouldEnd,
            (RepeatedAnswer(answer), ..) if statement.admits(&Judgement::Repeated(answer)) => {
                Judgement::Repeated(answer)
            }
            (RepeatedAnswer(answer), ..) => Judgement::wrong(answer),
            (.., answers) if answers.iter().any(is_expected) => return None,
            (WrongAnswer(answer), ..) => wrong(answer),
            (Assertion, ..) | (Fails, Scope::One, [_]) if self.expected.is_some() => wrong(0),
            (Fails | Setup, _, []) | (MissingAnswer, ..) | (Fails, Scope::All | Scope::One, _) => {
                Judgement::Missing(self.expected.clone())
            }
            _ => return None,
        };
        statement.admits(&judgement).then_some(judgement)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn judged(kind: FailureKind, scope: Scope, answers: &[&str], end: End) -> Option<Judgement> {
        let case = Case {
            test: TestNumber(1),
            unit: String::new(),
            title: String::new(),
            path: PathBuf::new(),
            line: 1,
            query: "p(X)".to_owned(),
            scope,
            expected: Some(expected()),
            follows_changes: false,
            inferences: 0,
            result: CaseResult::Failed(Failure { kind, text: String::new() }),
        };
        let answers = answers.iter().map(|value| Instance::new(&format!("[p({value})]"))).collect();
        case.judge(&Statement { call: Instance::new("[p(_)]"), answers, end, database: None })
    }

    fn expected() -> Instance {
        Instance::new("[p(a)]")
    }

    #[test]
    fn a_failed_comparison_makes_the_only_answer_wrong_and_says_nothing_against_several() {
        let wrong = Judgement::Wrong { answer: 0, part: None, expected: Some(expected()) };
        assert_eq!(judged(FailureKind::Fails, Scope::One, &["b"], End::Exhausted), Some(wrong));
        let missing = Some(Judgement::Missing(Some(expected())));
        assert_eq!(judged(FailureKind::Fails, Scope::One, &["b", "c"], End::Exhausted), missing);
        assert_eq!(judged(FailureKind::Fails, Scope::All, &["b"], End::Exhausted), missing);
    }

    #[test]
    fn a_query_that_does_not_go_wrong_as_its_test_did_is_not_judged() {
        assert_eq!(judged(FailureKind::WrongAnswer(0), Scope::First, &["a"], End::Open), None);
        assert_eq!(judged(FailureKind::WrongAnswer(0), Scope::First, &[], End::Exhausted), None);
        assert_eq!(judged(FailureKind::Raises, Scope::First, &["b"], End::Open), None);
        assert_eq!(judged(FailureKind::Fails, Scope::First, &["b"], End::Open), None);
    }
}
