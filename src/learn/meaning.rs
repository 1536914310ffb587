//! What a lesson's program is meant to do, and so how each call of its runs should be judged.

use serde::Deserialize;

use super::text::paragraph;
use crate::program::Program;
use crate::run::{End, Instance, Judgement, Length, Shown, Statement, subsumes};
use crate::syntax::{Term, read_term};

/// A goal, in which a variable stands for any term, and a sentence for a student who judges it otherwise.
#[derive(Debug, Clone, Deserialize)]
pub(super) enum Fact {
    /// An answer that should not come.
    Wrong(String, #[serde(deserialize_with = "paragraph")] String),
    /// An answer that should come.
    Missing(String, #[serde(deserialize_with = "paragraph")] String),
    /// An answer that should come only once.
    Repeated(String, #[serde(deserialize_with = "paragraph")] String),
    /// A call that should not be made.
    Inadmissible(String, #[serde(deserialize_with = "paragraph")] String),
    /// A call that needs no other fact, but an explanation.
    Note(String, #[serde(deserialize_with = "paragraph")] String),
}

impl Fact {
    pub fn parts(&self) -> (&str, &str) {
        let (Self::Wrong(goal, why)
        | Self::Missing(goal, why)
        | Self::Repeated(goal, why)
        | Self::Inadmissible(goal, why)
        | Self::Note(goal, why)) = self;
        (goal, why)
    }

    /// Each fault that this fact shows in the statement.
    fn faults(&self, program: &Program, statement: &Statement) -> Vec<Judgement> {
        let goal = self.parts().0;
        let matching =
            || (0..statement.answers.len()).filter(|at| is_case_of(program, goal, &statement.answers[*at]));
        match self {
            Self::Wrong(..) => matching().map(Judgement::wrong).collect(),
            Self::Repeated(..) => matching().map(Judgement::Repeated).collect(),
            Self::Missing(..) => {
                let covers = |instance: &Instance| {
                    read_goal(program, goal).is_some_and(|due| subsumes(&instance.parse().goal, &due))
                };
                let is_lacking = covers(&statement.call) && !statement.answers.iter().any(covers);
                is_lacking.then_some(Judgement::Missing(None)).into_iter().collect()
            }
            Self::Inadmissible(..) if is_case_of(program, goal, &statement.call) => {
                vec![Judgement::Inadmissible]
            }
            Self::Inadmissible(..) | Self::Note(..) => Vec::new(),
        }
    }
}

pub(super) fn read_goal(program: &Program, goal: &str) -> Option<Term> {
    Some(read_term(goal, &program.files[0].syntax).ok()?.term)
}

pub(super) fn is_case_of(program: &Program, goal: &str, instance: &Instance) -> bool {
    read_goal(program, goal).is_some_and(|pattern| subsumes(&pattern, &instance.parse().goal))
}

/// All that a lesson says of it. A call of which it says nothing is right if it ends, and should end if it does not.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(transparent)]
pub(super) struct Meaning(pub Vec<Fact>);

impl Meaning {
    /// The judgements that are true of the statement, each with its reason. There is at least one.
    fn truths(&self, program: &Program, statement: &Statement) -> Vec<(Judgement, &str)> {
        let by_facts = self.0.iter().flat_map(|fact| {
            fact.faults(program, statement).into_iter().map(|fault| (fault, fact.parts().1))
        });
        let mut truths: Vec<_> = by_facts.filter(|(fault, _)| statement.admits(fault)).collect();
        if truths.iter().any(|(fault, _)| *fault == Judgement::Inadmissible) {
            truths.retain(|(fault, _)| *fault == Judgement::Inadmissible);
            return truths;
        }
        let note = self.0.iter().find_map(|fact| match fact {
            Fact::Note(goal, why) if is_case_of(program, goal, &statement.call) => Some(why.as_str()),
            _ => None,
        });
        if statement.admits(&Judgement::ShouldEnd) {
            truths.push((Judgement::ShouldEnd, note.unwrap_or("Nothing is wrong with its arguments.")));
        } else if truths.is_empty() {
            truths.push((Judgement::Right, note.unwrap_or("That call does just what it is meant to do.")));
        }
        truths
    }

    pub fn judgement(&self, program: &Program, statement: &Statement) -> Judgement {
        self.truths(program, statement).swap_remove(0).0
    }

    /// What to tell a student whose judgement is not true.
    pub fn objection(&self, program: &Program, statement: &Statement, said: &Judgement) -> Option<String> {
        let truths = self.truths(program, statement);
        let (truth, why) = &truths[0];
        let lead = match (said, truth) {
            (Judgement::Wrong { answer, .. }, _)
                if truths.iter().any(|(own, _)| *own == Judgement::wrong(*answer)) =>
            {
                return None;
            }
            _ if truths.iter().any(|(own, _)| own == said) => return None,
            (Judgement::Unknown, _) => "s is for when you cannot tell, and here you can.",
            (Judgement::Inadmissible, _) => "Not quite: the call itself is fine.",
            (_, Judgement::Inadmissible) => "Not quite: look at the call, not at what it gives.",
            (Judgement::Missing(_), Judgement::Wrong { .. }) => {
                "Not quite: an answer that is shown is wrong."
            }
            (Judgement::Wrong { .. }, Judgement::Missing(_)) => {
                "Not quite: no answer that is shown is wrong."
            }
            (Judgement::Wrong { .. }, Judgement::Wrong { .. }) => {
                "Not quite: it is another answer that is wrong."
            }
            _ => "Not quite.",
        };
        Some(format!("{lead} {why}"))
    }

    /// The key that gives the right judgement, and why.
    pub fn solution(&self, program: &Program, shown: &Shown) -> String {
        let statement = &shown.statement;
        let (truth, why) = self.truths(program, statement).swap_remove(0);
        let has_one_answer =
            statement.answers.len() == 1 && matches!(statement.end, End::Open | End::Exhausted);
        let keys = match truth {
            Judgement::Inadmissible => "i".to_owned(),
            Judgement::Right | Judgement::Unknown => "a".to_owned(),
            Judgement::ShouldEnd if statement.answers.is_empty() => "a".to_owned(),
            Judgement::ShouldEnd => "f, and choose the last row".to_owned(),
            Judgement::Missing(_) if statement.answers.is_empty() => "f".to_owned(),
            Judgement::Missing(_) => "l".to_owned(),
            Judgement::Wrong { .. } if has_one_answer => "f".to_owned(),
            Judgement::Wrong { answer, .. } | Judgement::Repeated(answer) => {
                format!("f, and choose {}", shown.answer(answer, Length::Folded, None))
            }
        };
        format!("{why} Press {keys}.")
    }
}
