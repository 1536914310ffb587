//! A session played again, answer by answer.

use super::notebook::Notebook;
use super::{Asked, Session, TypeText, Verdict};
use crate::analysis::{Finding, Severity};
use crate::spec::Project;

/// One answer, and how things stood after it.
#[derive(Debug, Clone)]
pub struct Move {
    pub asked: Asked,
    /// The type that was offered, if there was an inferred one.
    pub suggested: Option<TypeText>,
    pub why: Vec<String>,
    pub verdict: Verdict,
    pub questions_left: usize,
    /// The incorrect clauses that were known then.
    pub findings: Vec<Finding>,
}

impl Session {
    /// This session as it was after its first `count` answers, analysed. Changing it changes nothing here.
    pub fn rewound(&self, count: usize) -> Session {
        let mut earlier = Session::of(
            self.setup.clone(),
            Project { program: self.program.clone(), spec: self.spec.clone() },
        );
        let answers = self.applied_answers().take(count).cloned().collect();
        earlier.notebook = Notebook { answers, skipped: Vec::new(), ..self.notebook.clone() };
        (earlier.file_layers, earlier.order) = (self.file_layers.clone(), self.order);
        // An answer that `w` has since written to the spec file was not known beforehand.
        earlier.notebook.withdrawn.extend(self.applied_answers().map(|answer| answer.key.clone()));
        earlier.rebuild();
        earlier.analyse();
        earlier
    }

    fn applied_answers(&self) -> impl Iterator<Item = &std::sync::Arc<super::notebook::Answer>> {
        self.notebook.answers.iter().filter(|answer| {
            self.question(&answer.key).is_some_and(|question| self.typed.contains_key(&question))
        })
    }

    /// The answers that stand, in the order given, against the program as it is now.
    pub fn history(&self) -> Vec<Move> {
        let mut session = self.rewound(0);
        let play = |answer: &std::sync::Arc<super::notebook::Answer>| {
            let question = session.question(&answer.key)?;
            let (suggested, why) = (session.inferred_for(question).cloned(), session.why(question));
            session.answer(question, &answer.types).ok()?;
            session.analyse();
            let asked = Asked {
                predicate: answer.key.predicate.clone(),
                port: question.port,
                answer: session.given(question)?,
                is_accepted: answer.is_accepted,
            };
            let findings = session
                .findings()
                .iter()
                .filter(|finding| finding.severity != Severity::Unproved)
                .cloned()
                .collect();
            Some(Move {
                asked,
                suggested,
                why,
                verdict: session.verdict(),
                questions_left: session.queue().len(),
                findings,
            })
        };
        self.applied_answers().filter_map(play).collect()
    }
}
