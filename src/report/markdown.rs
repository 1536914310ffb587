//! A session as a Markdown document, to hand in or to attach to a bug report.

use super::dialogue::{Dialogue, Turn};
use super::{Painter, call_tree, one_line};
use crate::analysis::Finding;
use crate::run::Outline;
use crate::session::{CallAnswer, RunRecord, Session};
use crate::syntax::printable;

/// `session` must have been analysed. A saved one has no run, so the call tree comes apart from it.
pub fn markdown(session: &Session, outline: Option<&Outline>) -> String {
    let dialogue = Dialogue::replayed(session);
    let mut blocks = vec![format!("# Diagnosis of {}", code(&session.setup().program.to_string_lossy()))];
    blocks.push(prose(&dialogue.conclusion()));
    blocks.extend(dialogue.run.iter().flat_map(run));
    blocks.extend(
        outline.iter().flat_map(|own| ["## The call tree".to_owned(), fenced("text", &call_tree(own))]),
    );
    if !dialogue.turns.is_empty() {
        blocks.push("## Questions and answers".to_owned());
        blocks.extend(dialogue.turns.iter().zip(1..).map(|(own, number)| turn(own, number)));
    }
    if dialogue.findings().next().is_some() {
        blocks.push("## Findings".to_owned());
        blocks.extend(dialogue.findings().flat_map(finding));
    }
    let spec = session.spec_text();
    if !spec.is_empty() {
        blocks.extend(["## Specification".to_owned(), fenced("prolog", &spec)]);
    }
    if !dialogue.notes.is_empty() {
        blocks.push("## Notes".to_owned());
        blocks.extend(dialogue.notes.iter().map(|note| format!("- {}", prose(note))));
    }
    blocks.join("\n\n") + "\n"
}

fn run(record: &RunRecord) -> Vec<String> {
    let mut blocks = vec!["## The run".to_owned()];
    blocks.extend(record.query.iter().map(|query| fenced("prolog", &format!("?- {query}."))));
    let answer = |(own, number): (&std::sync::Arc<CallAnswer>, usize)| {
        format!("{number}. {} gives {}: **{}**", code(&own.call), code(&own.outcome), prose(&own.said))
    };
    let answers: Vec<_> = record.answers.iter().zip(1..).map(answer).collect();
    blocks.extend((!answers.is_empty()).then(|| answers.join("\n")));
    if let Some(verdict) = &record.verdict {
        blocks.push(fenced("prolog", &verdict.clause.replace("\r\n", "\n")));
        let rows =
            std::iter::once(&verdict.reason).chain(&verdict.notes).map(|row| format!("- {}", prose(row)));
        blocks.push(rows.collect::<Vec<_>>().join("\n"));
    }
    blocks
}

fn turn(turn: &Turn, number: usize) -> String {
    let mut rows = Vec::new();
    rows.extend(turn.why.iter().map(|why| format!("Why: {}", prose(why))));
    rows.extend(turn.instead_of.iter().map(|offered| format!("Inferred: {}", code(offered))));
    rows.push(format!(
        "{}: {}",
        if turn.asked.is_accepted { "Accepted" } else { "Answer" },
        code(&turn.answer())
    ));
    rows.extend(
        turn.asked.answer.definitions.iter().map(|definition| format!("Where: {}", code(definition))),
    );
    rows.extend(turn.outcome.iter().map(|outcome| format!("Then: {}", prose(outcome))));
    format!("### {number}. {}\n\n- {}", prose(&turn.question()), rows.join("\n- "))
}

fn finding(finding: &Finding) -> [String; 2] {
    let clause = finding.location.text.slice(finding.clause.span).replace("\r\n", "\n").replace('\r', "\n");
    [fenced("prolog", &clause), fenced("text", &Painter::new(false).finding(finding))]
}

/// More back quotes than any run of them in `text`.
fn fence_for(text: &str, at_least: usize) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(at_least.max(longest + 1))
}

pub(super) fn fenced(language: &str, text: &str) -> String {
    let fence = fence_for(text, 3);
    format!("{fence}{language}\n{}\n{fence}", printable(text.trim_end()))
}

pub(super) fn code(text: &str) -> String {
    let (fence, gap) = (fence_for(text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{gap}{}{gap}{fence}", one_line(text))
}

/// Prolog is full of characters that mean something in Markdown.
fn prose(text: &str) -> String {
    let mut escaped = String::new();
    for character in one_line(text).chars() {
        escaped.extend("\\`*_[]<>&#".contains(character).then_some('\\'));
        escaped.push(character);
    }
    escaped
}
