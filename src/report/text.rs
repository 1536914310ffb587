//! Findings and errors for people, laid out as rustc does.

use std::path::Path;

use annotate_snippets::renderer::{AnsiColor, Style};
use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use rustc_hash::FxHashSet;

use super::excerpt::Excerpt;
use crate::analysis::{Code, Finding, Location, Related, Severity, Slice};
use crate::run::Suspect;
use crate::syntax::{SourceText, Span, printable};

/// A sentence or a type is cut after this many characters, five rows of a terminal. JSON has all of it.
const MAX_SENTENCE: usize = 400;
/// A label stands beside the source, so it gets one row.
const MAX_LABEL: usize = 80;

/// Draws messages, with or without colour. Each ends in a line end.
pub struct Painter {
    has_colour: bool,
}

impl Painter {
    pub fn new(has_colour: bool) -> Self {
        Self { has_colour }
    }

    pub fn finding(&self, finding: &Finding) -> String {
        let level = match finding.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Unproved | Severity::Hint => Level::INFO.with_name(finding.severity.name()),
        };
        let Location { path, text, span, .. } = &finding.location;
        let (mark, label) = finding
            .label
            .as_ref()
            .map_or((*span, None), |(mark, words)| (*mark, Some(cut(words, MAX_LABEL))));
        let main = Group::with_title(level.primary_title(sentence(&finding.message)).id(finding.code.name()))
            .elements(source_lines(path, text, span.start, mark, label))
            .elements(details(finding).iter().map(|(name, text)| row(name, text)));
        let mut shown = FxHashSet::default();
        let others =
            finding.related.iter().filter(|other| shown.insert((other.location.file, other.location.span)));
        self.render(std::iter::once(main).chain(others.map(related)))
    }

    /// The clause that the diagnosis of a run names. The slice of a loop says more than the clause, and is shown.
    pub fn suspect(&self, suspect: &Suspect, is_located: bool, is_loop: bool) -> String {
        let level =
            if is_located { Level::ERROR.with_name("fault") } else { Level::WARNING.with_name("suspect") };
        let Location { path, text, span, .. } = &suspect.location;
        let notes = suspect.notes.iter().map(|note| row("note", &note.to_string()));
        let group = Group::with_title(level.primary_title(sentence(&suspect.reason)))
            .elements(source_lines(path, text, suspect.clause_span.start, *span, None))
            .elements(notes);
        let slice = suspect.slice.lines().map(|line| format!("    {line}\n")).collect::<String>();
        let loops = if is_loop {
            format!("\nThis part of the program loops by itself:\n{slice}")
        } else {
            String::new()
        };
        self.render([group]) + &loops
    }

    /// Why a job could not be done.
    pub fn error(&self, message: &str) -> String {
        self.render([Group::with_title(Level::ERROR.primary_title(printable(message)))])
    }

    pub fn error_at(&self, message: &str, path: &Path, text: &SourceText, span: Span) -> String {
        self.render([placed(Level::ERROR, message, path, text, span)])
    }

    pub fn note(&self, message: &str) -> String {
        self.render([Group::with_title(Level::NOTE.primary_title(sentence(message)))])
    }

    pub fn note_at(&self, message: &str, location: &Location) -> String {
        self.render([placed(Level::NOTE, message, &location.path, &location.text, location.span)])
    }

    /// A unified diff. It keeps its CRLFs, so that `patch` can apply it.
    pub fn diff(&self, diff: &str) -> String {
        let line = |line: &str| {
            let content = line.trim_end_matches(['\r', '\n']);
            let style = match content.chars().next().filter(|_| self.has_colour) {
                Some('-') => AnsiColor::Red.on_default(),
                Some('+') => AnsiColor::Green.on_default(),
                _ => Style::new(),
            };
            let end = if line.ends_with("\r\n") { "\r\n" } else { "\n" };
            format!("{style}{}{style:#}{end}", printable(content))
        };
        diff.split_inclusive('\n').map(line).collect()
    }

    fn render<'a>(&self, groups: impl IntoIterator<Item = Group<'a>>) -> String {
        let renderer = if self.has_colour { Renderer::styled() } else { Renderer::plain() };
        // Excerpts are already cut, so the renderer must not cut them again.
        renderer.term_width(1000).render(&groups.into_iter().collect::<Vec<_>>()) + "\n"
    }
}

/// The form that editors jump to: `file:line:column: severity[code]: message`.
pub fn short(finding: &Finding) -> String {
    let (path, position) = (finding.location.path.to_string_lossy(), finding.location.position());
    format!(
        "{}:{}:{}: {}[{}]: {}\n",
        one_line(&path),
        position.line,
        position.column,
        finding.severity.name(),
        finding.code.name(),
        sentence(&finding.message)
    )
}

/// The message and the rows below it, for a tool that shows the source itself.
pub(crate) fn explanation(finding: &Finding) -> String {
    let rows = details(finding).into_iter().map(|(name, text)| format!("\n{name}: {}", sentence(&text)));
    sentence(&finding.message) + &rows.collect::<String>()
}

fn details(finding: &Finding) -> Vec<(&'static str, String)> {
    let row = |name, text: &str| (name, text.to_owned());
    let mut rows = Vec::new();
    if let Some(mismatch) = finding.mismatch.as_ref().filter(|_| finding.code != Code::UnboundArgument) {
        let by = mismatch.expected_by.as_ref().map(|by| format!(" (from {by})")).unwrap_or_default();
        rows.push(row("expected", &format!("{}{by}", mismatch.expected)));
        rows.push(row("found", &mismatch.found));
        let witness = mismatch.witness.iter().filter(|value| **value != mismatch.found);
        rows.extend(witness.map(|value| row("for example", value)));
    }
    if !finding.variables.is_empty() {
        let typed: Vec<_> = finding.variables.iter().map(|(name, own)| format!("{name}: {own}")).collect();
        rows.push(row("variables", &typed.join(", ")));
    }
    rows.extend(finding.definitions.iter().map(|definition| row("where", definition)));
    rows.extend(finding.slice.iter().map(|slice| row("slice", &slice.text)));
    rows.extend(finding.notes.iter().map(|note| row("note", note)));
    rows
}

fn related(Related { message, location, slice, .. }: &Related) -> Group<'static> {
    placed(Level::NOTE, message, &location.path, &location.text, location.span)
        .elements(slice_row(slice.as_ref()))
}

fn placed(
    level: Level<'static>,
    message: &str,
    path: &Path,
    text: &SourceText,
    span: Span,
) -> Group<'static> {
    Group::with_title(level.primary_title(sentence(message)))
        .elements(source_lines(path, text, span.start, span, None))
}

fn slice_row(slice: Option<&Slice>) -> Option<Element<'static>> {
    slice.map(|slice| row("slice", &slice.text))
}

fn row(name: &'static str, text: &str) -> Element<'static> {
    Level::NOTE.with_name(name).message(sentence(text)).into()
}

fn source_lines(
    path: &Path,
    source: &SourceText,
    from: u32,
    mark: Span,
    label: Option<String>,
) -> Vec<Element<'static>> {
    let (path, position) = (one_line(&path.to_string_lossy()), source.position(mark.start));
    let Excerpt { text, first_line, mark, starts_line } = Excerpt::new(source, from, mark);
    let annotation = AnnotationKind::Primary.span(mark).label(label);
    let snippet = Snippet::source(text).line_start(first_line).fold(false).annotation(annotation);
    if starts_line {
        return vec![snippet.path(path).into()];
    }
    // A snippet would count its column from where the line was cut.
    let origin = Origin::path(path).line(position.line).char_column(position.column);
    vec![origin.into(), snippet.into()]
}

fn sentence(text: &str) -> String {
    cut(text, MAX_SENTENCE)
}

fn cut(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => one_line(&text[..end]) + "...",
        None => one_line(text),
    }
}

/// Printable, and with no line end.
pub fn one_line(text: &str) -> String {
    printable(text).replace('\n', "␊")
}

/// As in `1 file` and `2 files`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
