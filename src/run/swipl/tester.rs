//! Runs plunit tests: all of them untouched, and some again with their calls recorded.

use std::time::Duration;

use super::conversation::{Conversation, Heard, Silence, fields};
use super::events::{EventReader, ending, string};
use super::process::quoted;
use super::{INSTRUMENT, PLUNIT, PROCESS, RECORD, Swipl, TEST_QUERY, options};
use crate::analysis::Progress;
use crate::run::instance::Instance;
use crate::run::recording::{Ending, Recording};
use crate::run::runner::{Plan, RunError};
use crate::run::suite::{Case, CaseResult, Failure, FailureKind, Refusal, Scope, Suite, TestNumber};

/// Once a test has used up the limit, each later one gets this share of it, since one fault often makes many loop.
const SHARE_AFTER_LOOP: u32 = 20;
/// But never less than this, which is far more than a small test takes on a busy machine.
const SHORTEST_LIMIT: Duration = Duration::from_millis(250);
/// The rest of a `forall` is passed over when this many of its cases have ended the process.
const MAX_INTERRUPTED_CASES: usize = 3;

impl Swipl {
    /// `limit` is for each test.
    pub(in crate::run) fn run_tests(
        &self,
        load_limit: Duration,
        limit: Duration,
        progress: &Progress,
    ) -> Result<Suite, RunError> {
        let mut conversation = Conversation::new(self.clone(), &[PROCESS, PLUNIT, TEST_QUERY], None);
        let mut reader = SuiteReader::new(limit);
        let mut request = "run_tests_from(1, 1)".to_owned();
        loop {
            let result = conversation.exchange(&request, load_limit, progress, |event| reader.read(event))?;
            let ending = match result {
                Ok(None) => return Ok(reader.suite),
                Ok(Some(ending)) => ending,
                Err(Silence::Late) => Ending::TimeLimit,
                Err(Silence::Closed) => Ending::Crashed,
            };
            let (TestNumber(test), case) = reader.interrupt(ending).map_err(RunError::CannotLoad)?;
            request = format!("run_tests_from({test}, {case})");
        }
    }

    /// A recording of each case's query, if it could be made within `limit`.
    pub(in crate::run) fn sample(
        &self,
        cases: &[&Case],
        plan: &Plan,
        limit: Duration,
        progress: &Progress,
    ) -> Result<Vec<Option<Recording>>, RunError> {
        let mut conversation =
            Conversation::new(self.clone(), &[PROCESS, INSTRUMENT, RECORD], Some("watch_clauses"));
        // What swipl said of the program's clauses, which every recording needs.
        let mut loaded = EventReader::default();
        let record = |case: &&Case| {
            if !conversation.is_started() {
                loaded = EventReader::default();
            }
            let request =
                format!("sample({}, [{}{}])", quoted(&case.query), options(Some(plan)), query_options(case));
            let mut own = None;
            let result = conversation.exchange(&request, limit, progress, |event| {
                match (event, &mut own) {
                    ("sample", _) => own = Some(loaded.clone()),
                    (_, Some(own)) => own.read(event),
                    (_, None) => loaded.read(event),
                }
                own.take_if(|own| own.has_ended).map_or(Heard::More, Heard::Done)
            })?;
            Ok(result.ok().map(EventReader::finish).filter(|recording| !recording.calls.is_empty()))
        };
        cases.iter().map(record).collect()
    }
}

/// The options of `record.pl` that make a query run as its test does.
pub(super) fn query_options(case: &Case) -> String {
    let is_first_only = case.scope == Scope::First || case.failure().is_none() && case.scope == Scope::One;
    format!(", unit({}){}", quoted(&case.unit), if is_first_only { ", first" } else { "" })
}

/// Reads the events of `plunit.pl`. One that makes no sense is passed over.
struct SuiteReader {
    suite: Suite,
    full_limit: Duration,
    limit: Duration,
    /// The test that is running, with nothing of any one case.
    test: Option<Case>,
    /// The case that is running, and its number in its test.
    case: Option<(usize, Case)>,
    /// The test whose cases have ended the process, and how often.
    interrupted: Option<(TestNumber, usize)>,
    /// What loading reports is the same after a restart.
    is_restart: bool,
}

impl SuiteReader {
    fn new(limit: Duration) -> Self {
        let suite = Suite::default();
        Self { suite, full_limit: limit, limit, test: None, case: None, interrupted: None, is_restart: false }
    }

    /// Done with `None` after the last test, and else with what ended the process.
    fn read(&mut self, event: &str) -> Heard<Option<Ending>> {
        match fields(event)[..] {
            ["tested"] => Heard::Done(None),
            ["end", kind, _, _, detail] => {
                Heard::Done(Some(ending(kind, string(detail).unwrap_or_default())))
            }
            ref fields => self.note(fields).map_or(Heard::More, Heard::Progress),
        }
    }

    /// Gives the time that the next event may take.
    fn note(&mut self, fields: &[&str]) -> Option<Duration> {
        let (inferences, result) = match *fields {
            ["message", "error", file, line, text] if !self.is_restart => {
                let file = crate::program::FileId(file.parse().ok()?);
                self.suite.program_errors.push((file, line.parse().ok()?, string(text)?));
                return None;
            }
            ["passed_over", path] if !self.is_restart => {
                self.suite.passed_over.push(string(path)?.into());
                return None;
            }
            ["changed"] => {
                self.test.as_mut()?.follows_changes = true;
                return None;
            }
            [event @ ("refused" | "redefined"), path, line, text] if !self.is_restart => {
                self.suite.redefines_program |= event == "redefined";
                let (path, line) = (string(path)?.into(), line.parse().ok()?);
                self.suite.refusals.push(Refusal { path, line, text: string(text)? });
                return None;
            }
            ["test", number, unit, title, path, line] => {
                self.test = Some(Case {
                    test: TestNumber(number.parse().ok()?),
                    unit: string(unit)?,
                    title: string(title)?,
                    path: string(path)?.into(),
                    line: line.parse().ok()?,
                    query: String::new(),
                    scope: Scope::First,
                    expected: None,
                    follows_changes: false,
                    inferences: 0,
                    result: CaseResult::Skipped,
                });
                return Some(self.full_limit);
            }
            ["case", number, label, scope, query, expected] => {
                let mut case =
                    Case { query: string(query)?, expected: instance(expected), ..self.test.clone()? };
                case.title = format!("{} {}", case.title, string(label)?).trim_end().to_owned();
                case.scope = match scope {
                    "all" => Scope::All,
                    "one" => Scope::One,
                    _ => Scope::First,
                };
                self.case = Some((number.parse().ok()?, case));
                return Some(self.limit);
            }
            ["passed", inferences] => (inferences, CaseResult::Passed),
            ["skipped"] => ("0", CaseResult::Skipped),
            ["failed", inferences, kind, answer, expected, text] => {
                if let Some((_, case)) = &mut self.case {
                    case.expected = instance(expected).or(case.expected.take());
                }
                let kind = match kind {
                    "fails" => FailureKind::Fails,
                    "wrong" => FailureKind::WrongAnswer(answer.parse().ok()?),
                    "repeated" => FailureKind::RepeatedAnswer(answer.parse().ok()?),
                    "missing" => FailureKind::MissingAnswer,
                    "order" => FailureKind::Order,
                    "assertion" => FailureKind::Assertion,
                    "setup" => FailureKind::Setup,
                    "overflow" => FailureKind::Endless,
                    _ => FailureKind::Raises,
                };
                (inferences, CaseResult::Failed(Failure { kind, text: string(text)? }))
            }
            _ => return None,
        };
        self.close_case(inferences.parse().ok()?, result);
        Some(self.full_limit)
    }

    fn close_case(&mut self, inferences: u64, result: CaseResult) {
        let case = self.case.take().map(|(_, case)| case).or_else(|| self.test.clone());
        let Some(case) = case.map(|case| Case { inferences, result, ..case }) else { return };
        if case.is_endless() {
            self.limit = (self.full_limit / SHARE_AFTER_LOOP).max(SHORTEST_LIMIT).min(self.full_limit);
        }
        self.suite.cases.push(case);
    }

    /// Fails the case that ended the process, and gives the test and case to go on with.
    /// The error says why the process ended before any test.
    fn interrupt(&mut self, ending: Ending) -> Result<(TestNumber, usize), String> {
        let Some(test) = self.test.as_ref().map(|own| own.test) else {
            return Err(match ending {
                Ending::TimeLimit => {
                    format!("a directive was still running after {} s", self.full_limit.as_secs_f64())
                }
                Ending::Broken(why) => why,
                _ => "it stopped before the first test".to_owned(),
            });
        };
        let limit = if self.case.is_some() { self.limit } else { self.full_limit };
        let (kind, text) = match ending {
            Ending::TimeLimit => {
                (FailureKind::Endless, format!("it does not end in {} s", limit.as_secs_f64()))
            }
            Ending::Halted(status) => (FailureKind::Interrupted, format!("it calls halt({status})")),
            Ending::WaitsForInput => (FailureKind::Interrupted, "it waits for input".to_owned()),
            Ending::Broken(why) => (FailureKind::Interrupted, format!("it could not be run: {why}")),
            _ => (FailureKind::Interrupted, "swipl ends abruptly in it".to_owned()),
        };
        let earlier = self.interrupted.filter(|(own, _)| *own == test).map_or(0, |(_, count)| count);
        let next_case = self.case.as_ref().map(|(number, _)| number + 1);
        self.close_case(u64::MAX, CaseResult::Failed(Failure { kind, text }));
        (self.test, self.interrupted, self.is_restart) = (None, Some((test, earlier + 1)), true);
        Ok(match next_case.filter(|_| earlier + 1 < MAX_INTERRUPTED_CASES) {
            Some(case) => (test, case),
            None => (TestNumber(test.0 + 1), 1),
        })
    }
}

/// The recorder writes `[]` for none.
fn instance(text: &str) -> Option<Instance> {
    (text != "[]").then(|| Instance::new(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reader(events: &[&str]) -> SuiteReader {
        let mut reader = SuiteReader::new(Duration::from_secs(10));
        events.iter().for_each(|event| drop(reader.read(event)));
        reader
    }

    const TEST: &str = "test\t4\t\"u\"\t\"u: t\"\t\"t.plt\"\t7";
    const CASE: &str = "case\t2\t\"[b]\"\tfirst\t\"p(b, X)\"\t[p(b,1)]";

    #[test]
    fn a_case_that_ends_the_process_fails_and_the_next_one_runs_with_a_short_limit() {
        let mut reader = reader(&[TEST, CASE]);
        assert_eq!(reader.interrupt(Ending::TimeLimit), Ok((TestNumber(4), 3)));
        let case = &reader.suite.cases[0];
        assert_eq!((&*case.title, &*case.failure().unwrap().text), ("u: t [b]", "it does not end in 10 s"));
        assert_eq!(reader.limit, Duration::from_millis(500));
    }

    #[test]
    fn a_generator_that_ends_the_process_takes_its_whole_test_with_it() {
        let mut reader = reader(&[TEST, CASE, "passed\t5"]);
        assert_eq!(reader.interrupt(Ending::Halted("1".to_owned())), Ok((TestNumber(5), 1)));
        assert_eq!((reader.suite.passed(), reader.suite.failing().count()), (1, 1));
    }

    #[test]
    fn a_process_that_ends_before_any_test_is_not_started_again() {
        assert!(reader(&["loaded", "case\tx"]).interrupt(Ending::Crashed).is_err());
    }
}
