//! The signs that the lists put in their rows and in the source.

use ratatui::style::Style;
use ratatui::text::Span as Styled;

use crate::analysis::{Code, Finding, Severity};
use crate::program::Program;
use crate::run::Suspect;
use crate::session::Session;
use crate::spec::Subject;
use crate::syntax::{SourceText, Span};
use crate::tui::component::SourcePlace;
use crate::tui::theme;
use crate::tui::widgets::Marks;

/// Only this many clauses get a sign in the gutter, so that a big table of facts draws quickly. It is not tuned.
const MAX_MARKED_CLAUSES: usize = 500;
/// A longer comment would push the clauses out of view at 80x24.
const MAX_COMMENT_LINES: usize = 3;

/// A faint word at the end of a row.
pub(super) fn remark(text: &str) -> Styled<'static> {
    Styled::styled(format!(" {text}"), theme::FAINT)
}

pub(super) fn sign(severity: Severity) -> Styled<'static> {
    let sign = match severity {
        Severity::Error | Severity::Warning => "! ",
        Severity::Unproved => "? ",
        Severity::Hint => "~ ",
    };
    Styled::styled(sign, theme::severity(severity))
}

pub(super) fn place_of_predicate(program: &Program, subject: Subject) -> Option<SourcePlace> {
    let Subject::Defined(id) = subject else { return None };
    let clauses = program[id].clauses.iter().take(MAX_MARKED_CLAUSES).map(|clause| &program[*clause]);
    let first = clauses.clone().next()?;
    let spans = clauses.filter(|clause| clause.file == first.file).map(|clause| clause.written.span);
    let gutter = spans.clone().map(|span| (span, Styled::styled("│", theme::ACCENT))).collect();
    let span = with_comment(&program[first.file].text, spans.fold(first.written.span, Span::to));
    Some(SourcePlace {
        file: first.file,
        span,
        point: first.written.span.start,
        marks: Marks { gutter, highlights: Vec::new() },
    })
}

pub(super) fn place_of_finding(finding: &Finding) -> SourcePlace {
    let (clause, place) = (finding.clause.span, finding.location.span);
    // A wrong success is reported at the head, but its incorrect prefix is the whole clause.
    let prefix = if finding.code == Code::IncorrectSuccess { clause } else { clause.collapsed().to(place) };
    let blamed = finding.label.as_ref().map_or(place, |(span, _)| *span);
    let nearby = finding.related.iter().filter(|related| related.location.file == finding.location.file);
    let slices = finding.slice.iter().chain(nearby.filter_map(|related| related.slice.as_ref()));
    let kept = slices.flat_map(|slice| slice.kept()).map(|span| (span, theme::SLICE));
    let style = theme::severity(finding.severity);
    let marks = Marks {
        gutter: vec![(prefix, Styled::styled("▌", style)), (blamed, Styled::styled("►", style))],
        highlights: kept.chain([(place, style), (blamed, theme::BLAME)]).collect(),
    };
    SourcePlace { file: finding.location.file, span: clause.to(place), point: blamed.start, marks }
}

/// The other suspects have a sign in the gutter too.
pub(super) fn place_of_suspect(session: &Session, suspect: &Suspect, style: Style) -> SourcePlace {
    let (file, clause, goal) = (suspect.location.file, suspect.clause_span, suspect.location.span);
    let others = session.suspects().iter().filter(|own| own.location.file == file);
    let signs = others.map(|own| (own.location.span, Styled::styled("?", theme::DOUBTFUL)));
    let gutter =
        signs.chain([(clause, Styled::styled("▌", style)), (goal, Styled::styled("►", style))]).collect();
    SourcePlace {
        file,
        span: clause,
        point: goal.start,
        marks: Marks { gutter, highlights: vec![(goal, style)] },
    }
}

/// The comment above a predicate often says what its types are meant to be.
fn with_comment(text: &SourceText, span: Span) -> Span {
    let above =
        (1..text.position(span.start).line).rev().take(MAX_COMMENT_LINES).map(|line| text.line_span(line));
    above.take_while(|line| text.slice(*line).starts_with('%')).fold(span, Span::to)
}
