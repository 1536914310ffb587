//! Repairs as quick fixes.

use std::sync::Arc;
use std::time::Duration;

use gen_lsp_types::{CodeAction, CodeActionKind, Range, TextEdit, Uri, WorkspaceEdit};

use super::diagnostics;
use super::workspace::Workspace;
use crate::analysis::{Finding, Progress};
use crate::program::Sources;
use crate::repair::{self, Limits, Repair, Target};
use crate::report::one_line;
use crate::spec::SpecChoice;
use crate::syntax::{SourceText, Span};

/// Of a selection, only this many faulty clauses are repaired.
const MAX_CLAUSES: usize = 3;
/// For one clause. Somebody waits for the menu to open.
const TIME_LIMIT: Duration = Duration::from_secs(3);

/// The repairs of each clause that the range touches and that has a finding or a hint, the best first.
pub(super) fn at(
    workspace: &Workspace,
    uri: &Uri,
    range: Range,
    only: Option<Vec<CodeActionKind>>,
    progress: &Progress,
) -> Vec<CodeAction> {
    let files = &workspace.files;
    let is_wanted =
        |kinds: Vec<_>| kinds.iter().any(|it| matches!(it, CodeActionKind::QuickFix | CodeActionKind::Empty));
    let Some(path) =
        files.path(uri).filter(|path| only.is_none_or(is_wanted) && !workspace.is_excluded(path))
    else {
        return Vec::new();
    };
    let is_touched = |finding: &&Finding| {
        let own = &finding.location;
        files.identity(&own.path) == files.identity(path) && {
            let clause = files.view(&own.path, &own.text).range(finding.clause.span.to(own.span));
            clause.start <= range.end && range.start <= clause.end
        }
    };
    let found = workspace.programs_of(uri).find_map(|analysed| {
        let report = analysed.report.as_ref().ok()?;
        let findings: Vec<_> =
            report.findings().into_iter().chain(report.hints()).filter(is_touched).collect();
        (!findings.is_empty()).then_some((analysed, findings))
    });
    let Some((analysed, mut findings)) = found else { return Vec::new() };
    findings.sort_by_key(|finding| finding.clause.span);
    let clauses = findings.chunk_by(|a, b| a.clause.span == b.clause.span).take(MAX_CLAUSES);
    let mut actions = Vec::new();
    for findings in clauses.take_while(|_| !progress.is_cancelled()) {
        // One past the start, because a clause may start just where another ends.
        let target = Target::At { path: path.to_owned(), offset: findings[0].clause.span.start + 1 };
        let (library, limits) =
            (&analysed.project.spec.layers.library, Limits { time: TIME_LIMIT, ..Limits::default() });
        let repairs = repair::repairs(&analysed.root, library, files, &SpecChoice::default(), target, limits);
        let cured: Vec<_> =
            findings.iter().map(|finding| diagnostics::of_finding(workspace, finding)).collect();
        actions.extend(repairs.unwrap_or_default().iter().enumerate().map(|(rank, repair)| CodeAction {
            title: title(repair),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(cured.clone()),
            is_preferred: Some(rank == 0),
            edit: Some(edit(workspace, repair)),
            ..CodeAction::default()
        }));
    }
    actions
}

fn title(repair: &Repair) -> String {
    let description = one_line(&repair.description);
    let mut letters = description.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

fn edit(workspace: &Workspace, repair: &Repair) -> WorkspaceEdit {
    let view = workspace.files.view(&repair.path, &Arc::new(SourceText::new(repair.before.clone())));
    let (span, new_text) = difference(&repair.before, &repair.after);
    let edit = TextEdit { range: view.range(span), new_text: new_text.to_owned() };
    WorkspaceEdit { changes: Some([(view.uri, vec![edit])].into()), ..WorkspaceEdit::default() }
}

/// The one replacement that makes `after` of `before`. No position lies inside a character or a CRLF.
fn difference<'a>(before: &str, after: &'a str) -> (Span, &'a str) {
    let is_position = |at: usize| {
        before.is_char_boundary(at) && !(before[..at].ends_with('\r') && before[at..].starts_with('\n'))
    };
    let same_start = before.bytes().zip(after.bytes()).take_while(|(old, new)| old == new).count();
    let start = (0..=same_start).rfind(|at| is_position(*at)).unwrap_or(0);
    let backwards = before[start..].bytes().rev().zip(after[start..].bytes().rev());
    let same_end = backwards.take_while(|(old, new)| old == new).count();
    let kept = (0..=same_end).rfind(|kept| is_position(before.len() - kept)).unwrap_or(0);
    (Span::new(start, before.len() - kept), &after[start..after.len() - kept])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_replacement_splits_no_character_and_no_line_end() {
        assert_eq!(difference("p(é).", "p(è)."), (Span::new(2, 4), "è"));
        assert_eq!(difference("p(é).", "p(ĩ)."), (Span::new(2, 4), "ĩ"));
        assert_eq!(difference("a\r\nb", "a.\nb"), (Span::new(1, 3), ".\n"));
        assert_eq!(difference("aa", "aaa"), (Span::new(2, 2), "a"));
    }
}
