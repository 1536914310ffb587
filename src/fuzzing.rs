//! The ways in for the fuzz targets whose code is private. They are no part of the library's interface.

use crate::program::Program;
use crate::run::{Evidence, Judgement, Length, StoredRun, Strategy};

/// Enough to reach a verdict on most of the examples.
const MAX_QUESTIONS: usize = 6;

/// Serves the bytes that an editor sends.
pub fn serve(input: &[u8]) {
    crate::lsp::replay(input);
}

/// Reads the recorder's events for a query, and answers questions about them. `choices` decides the answers.
pub fn diagnose_events(program: &Program, query: &str, events: &str, mut choices: usize) {
    let stored = StoredRun { events: events.to_owned(), output: String::new() };
    let Some(run) = stored.replay(query) else { return };
    let mut judged = Vec::new();
    for _ in 0..MAX_QUESTIONS {
        let knowledge = judged.iter().map(|(statement, judgement)| (statement, judgement)).collect();
        let diagnosis = run.diagnose(program, &Evidence { knowledge, ..Evidence::default() }, Strategy::Best);
        let Some(question) = diagnosis.questions.into_iter().next() else { return };
        question.shown.call(Length::Folded);
        question.shown.outcome(Length::Folded);
        let statement = question.shown.statement;
        let mut answers =
            vec![Judgement::wrong(0), Judgement::Missing(None), Judgement::ShouldEnd, Judgement::Right];
        answers.retain(|answer| statement.admits(answer));
        let count = answers.len();
        judged.push((statement, answers.swap_remove(choices % count)));
        choices /= count;
    }
}
