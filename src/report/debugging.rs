//! The diagnosis of a run, for `telltale debug`.

use serde::Serialize;

use super::test_results::TestResults;
use super::text::{Painter, counted, one_line};
use crate::program::Program;
use crate::run::{Case, Judgement, Length, Outcome, Shown, Stage, Suspect, Symptom, TestRun};

/// What `telltale debug` prints.
pub struct Debugging {
    /// `None` if the tests gave no query to diagnose.
    pub(super) goal: Option<String>,
    pub(super) verdict: Verdict,
    pub(super) symptom: Option<Symptom>,
    /// What the query did, in words.
    outcome: Option<String>,
    /// The start of what it printed.
    output: String,
    questions: Vec<Asked>,
    /// The innermost call that is known to go wrong.
    pub(super) call: Option<Shown>,
    pub(super) suspects: Vec<Suspect>,
    pub(super) notes: Vec<String>,
    pub(super) tests: Option<TestResults>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Located,
    Suspects,
    NoSymptom,
    Undecided,
}

struct Asked {
    predicate: String,
    shown: Shown,
    judgement: Judgement,
}

impl Debugging {
    pub fn of_run(program: &Program, Outcome { run, diagnosis, asked, has_oracle }: Outcome) -> Self {
        let mut notes = Vec::new();
        let verdict = match diagnosis.stage {
            Stage::Located => Verdict::Located,
            Stage::NoSymptom => Verdict::NoSymptom,
            Stage::Undecided(reason) => {
                notes.push(reason);
                Verdict::Undecided
            }
            Stage::Suspects | Stage::Asks | Stage::AsksSymptom | Stage::NeedsCloseup(_) => Verdict::Suspects,
        };
        notes.extend(run.first.ending.remark());
        notes
            .extend(run.obstacle.filter(|_| verdict == Verdict::Suspects).map(|own| own.remark().to_owned()));
        let refused = run.refusals(program);
        notes.extend(refused.into_iter().take(3));
        if !has_oracle && verdict != Verdict::Undecided {
            notes.push(match verdict {
                Verdict::NoSymptom => "only you can tell whether these answers are right. If one is not, leave out \
                                       `debug` to answer questions on the screen, or give a --reference",
                _ => "nobody answered questions, so this is a guess. To be sure, leave out `debug` to answer \
                      them on the screen, or give a --reference",
            }.to_owned());
        }
        let asked = asked.into_iter().map(|(question, judgement)| Asked {
            predicate: question
                .predicate
                .map_or_else(|| question.shown.functor(), |own| program.name_of(own)),
            shown: question.shown,
            judgement,
        });
        Self {
            outcome: Some(run.outcome(program).outcome(Length::Folded)),
            output: run.first.output.clone(),
            call: diagnosis.symptom.map(|_| run.outcome_at(program, diagnosis.place)),
            goal: Some(run.query),
            tests: None,
            verdict,
            symptom: diagnosis.symptom,
            questions: asked.collect(),
            suspects: diagnosis.suspects,
            notes,
        }
    }

    /// For a query that could not be run: the suspects are the findings of the analysis by types.
    pub fn of_types(goal: &str, why_not_run: String, suspects: Vec<Suspect>) -> Self {
        let (verdict, result) = match suspects.is_empty() {
            true => (Verdict::Undecided, "the query was not run, and its types show no fault"),
            false => (Verdict::Suspects, "the query was not run, so this is what its types show"),
        };
        let notes = vec![why_not_run, result.to_owned()];
        Self { goal: Some(goal.to_owned()), suspects, ..Self::of_notes(verdict, notes) }
    }

    fn of_notes(verdict: Verdict, notes: Vec<String>) -> Self {
        Self {
            goal: None,
            verdict,
            symptom: None,
            outcome: None,
            output: String::new(),
            questions: Vec::new(),
            call: None,
            suspects: Vec::new(),
            notes,
            tests: None,
        }
    }

    /// For a submission that could not be run at all.
    pub fn undecided(why: String) -> Self {
        Self::of_notes(Verdict::Undecided, vec![why])
    }

    /// For tests that gave no query to diagnose. `suspects` is what their results alone suggest.
    pub fn of_tests(program: &Program, tests: &TestRun, suspects: Vec<Suspect>) -> Self {
        let (verdict, note) = match tests.doubt() {
            Some(doubt) => (Verdict::Undecided, Some(doubt)),
            None if tests.failing().len() == 0 => (Verdict::NoSymptom, None),
            None if suspects.is_empty() => (Verdict::Undecided, Some("no failing test calls this program")),
            None => (Verdict::Suspects, Some(TestRun::NO_SYMPTOM_IN_QUERY)),
        };
        let notes = note.map(str::to_owned).into_iter().collect();
        Self { suspects, ..Self::of_notes(verdict, notes) }.with_tests(program, tests, None)
    }

    pub fn with_tests(mut self, program: &Program, tests: &TestRun, diagnosed: Option<&Case>) -> Self {
        let errors = tests.suite.load_errors(program).into_iter().take(3);
        self.notes.splice(0..0, errors.filter(|own| !self.notes.contains(own)).collect::<Vec<_>>());
        Self { tests: Some(TestResults::of(tests, diagnosed)), ..self }
    }

    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    pub fn text(&self, painter: &Painter) -> String {
        let mut text = self.tests.as_ref().map(TestResults::text).unwrap_or_default();
        text.extend(self.goal.iter().map(|goal| format!("?- {}.\n", one_line(goal))));
        text.extend(self.outcome.iter().map(|outcome| format!("   {outcome}\n")));
        text.extend(self.symptom.iter().map(|symptom| format!("Symptom: {}.\n", symptom.words())));
        text.extend(self.goal.as_ref().map(|_| '\n'));
        for (number, Asked { shown, judgement, .. }) in (1..).zip(&self.questions) {
            let (call, outcome) = (shown.call(Length::Folded), shown.outcome(Length::Folded));
            text += &format!("{number:>2}. {call}\n    {outcome}\n    {}\n", shown.judgement(judgement));
        }
        text += if self.questions.is_empty() { "" } else { "\n" };
        if let Some((first, others)) = self.suspects.split_first() {
            let is_loop = self.symptom == Some(Symptom::Loop);
            text += &painter.suspect(first, self.verdict == Verdict::Located, is_loop);
            text += if others.is_empty() { "\n" } else { "\nLess likely:\n" };
            text.extend(others.iter().map(|other| format!("  {}", short(other))));
            text += if others.is_empty() { "" } else { "\n" };
        }
        text + &self.ending(painter)
    }

    /// One line for each suspect, which editors can jump to.
    pub fn short(&self) -> String {
        self.suspects.iter().map(short).collect()
    }

    pub fn ending(&self, painter: &Painter) -> String {
        self.notes.iter().map(|note| painter.note(note)).collect::<String>() + &self.summary()
    }

    fn summary(&self) -> String {
        let questions = counted(self.questions.len(), "question");
        match self.verdict {
            Verdict::Located => format!("Located after {questions}.\n"),
            Verdict::Suspects => format!("{} after {questions}.\n", counted(self.suspects.len(), "suspect")),
            Verdict::NoSymptom => "No symptom.\n".to_owned(),
            Verdict::Undecided => "Undecided.\n".to_owned(),
        }
    }

    pub fn json(&self) -> impl Serialize + '_ {
        let question = |Asked { predicate, shown, judgement }: &Asked| QuestionJson {
            predicate: predicate.clone(),
            call: shown.call(Length::Unfolded),
            outcome: shown.outcome(Length::Unfolded),
            answer: judgement.name(),
        };
        let suspect = |own: &Suspect| SuspectJson {
            file: own.location.path.to_string_lossy().into_owned(),
            predicate: own.predicate.clone(),
            clause_line: own.clause_line(),
            line: own.location.position().line,
            reason: own.reason.clone(),
            slice: own.slice.clone(),
            notes: own.notes.iter().map(ToString::to_string).collect(),
        };
        DebuggingJson {
            verdict: self.verdict,
            symptom: self.symptom.map(Symptom::name),
            goal: self.goal.clone(),
            outcome: self.outcome.clone(),
            output: self.output.clone(),
            questions: self.questions.iter().map(question).collect(),
            suspects: self.suspects.iter().map(suspect).collect(),
            notes: self.notes.clone(),
            failing_call: self.call.as_ref().map(|own| CallJson {
                call: own.call(Length::Unfolded),
                outcome: own.outcome(Length::Unfolded),
            }),
            tests: self.tests.as_ref(),
        }
    }
}

pub(super) fn short(suspect: &Suspect) -> String {
    let (path, position) = (suspect.location.path.to_string_lossy(), suspect.location.position());
    format!("{}:{}:{}: {}\n", one_line(&path), position.line, position.column, one_line(&suspect.reason))
}

#[derive(Serialize)]
struct DebuggingJson<'a> {
    verdict: Verdict,
    symptom: Option<&'static str>,
    goal: Option<String>,
    outcome: Option<String>,
    output: String,
    questions: Vec<QuestionJson>,
    suspects: Vec<SuspectJson>,
    notes: Vec<String>,
    failing_call: Option<CallJson>,
    tests: Option<&'a TestResults>,
}

#[derive(Serialize)]
struct CallJson {
    call: String,
    outcome: String,
}

#[derive(Serialize)]
struct QuestionJson {
    predicate: String,
    call: String,
    outcome: String,
    answer: &'static str,
}

#[derive(Serialize)]
struct SuspectJson {
    file: String,
    predicate: String,
    clause_line: usize,
    line: usize,
    reason: String,
    slice: String,
    notes: Vec<String>,
}
