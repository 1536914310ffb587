//! The verdict of an exact check.

use serde::Serialize;

use super::json::Place;
use super::{Painter, one_line};
use crate::analysis::Location;
use crate::exact::{Verdict, Wording};
use crate::program::Program;

pub struct Proof<'a> {
    predicate: &'a str,
    verdict: &'a Verdict,
    example: Option<Wording>,
    /// What breaks the shape of a transducer.
    obstacle: Option<Location>,
}

#[derive(Serialize)]
struct Json<'a> {
    verdict: &'static str,
    predicate: &'a str,
    input: Option<&'a str>,
    output: Option<&'a str>,
    call: Option<&'a str>,
    reason: &'a str,
    #[serde(flatten)]
    place: Option<Place<'a>>,
}

impl<'a> Proof<'a> {
    pub fn new(program: &Program, predicate: &'a str, verdict: &'a Verdict) -> Self {
        let mut proof = Self { predicate, verdict, example: None, obstacle: None };
        match verdict {
            Verdict::Refuted(example) => proof.example = Some(Wording::of(program, example)),
            Verdict::NotATransducer(obstacle) => {
                proof.obstacle =
                    obstacle.clause.map(|id| Location::new(program, program[id].file, obstacle.span));
            }
            Verdict::Proved | Verdict::Undecided(_) => {}
        }
        proof
    }

    fn name(&self) -> &'static str {
        match self.verdict {
            Verdict::Proved => "proved",
            Verdict::Refuted(_) => "refuted",
            Verdict::NotATransducer(_) => "not-a-transducer",
            Verdict::Undecided(_) => "undecided",
        }
    }

    fn reason(&self) -> &str {
        match (self.verdict, &self.example) {
            (_, Some(example)) => &example.reason,
            (Verdict::NotATransducer(obstacle), _) => &obstacle.reason,
            (Verdict::Undecided(reason), _) => reason,
            _ => "every call that fits the call type gives only answers that fit the success type",
        }
    }

    pub fn text(&self, painter: &Painter) -> String {
        let heading = format!("{}: {}", one_line(self.predicate), self.name().replace('-', " "));
        match (&self.example, &self.obstacle) {
            (Some(example), _) => format!(
                "{heading}\n  input:  {}\n  output: {}\n  {}\n",
                one_line(&example.input),
                one_line(&example.output),
                one_line(self.reason())
            ),
            (_, Some(location)) => format!("{heading}\n{}", painter.note_at(self.reason(), location)),
            _ => format!("{heading}\n  {}\n", one_line(self.reason())),
        }
    }

    pub fn json(&self) -> impl Serialize {
        let example = self.example.as_ref();
        Json {
            verdict: self.name(),
            predicate: self.predicate,
            input: example.map(|own| own.input.as_str()),
            output: example.map(|own| own.output.as_str()),
            call: example.map(|own| own.call.as_str()),
            reason: self.reason(),
            place: self.obstacle.as_ref().map(Place::from),
        }
    }
}
