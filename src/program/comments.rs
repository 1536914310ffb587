//! What comments say: that a finding is to be ignored, and how a predicate is meant to be called.

use rustc_hash::FxHashSet;

use super::goals::unqualified;
use super::scan::read_piece;
use super::spec_terms::with_operators;
use super::{FileId, Program, SourceFile};
use crate::syntax::{Functor, OperatorKind, ReadTerm, Span, Symbol, Syntax, Term};

/// Starts what a comment says to telltale.
const ADDRESS: &str = "telltale:";

pub(super) fn may_silence(text: &str) -> bool {
    memchr::memmem::find(text.as_bytes(), ADDRESS.as_bytes()).is_some()
}

impl Program {
    /// Whether `% telltale: ignore` or `% telltale: ignore[code, ...]` ends this line (counted from 1)
    /// or stands alone on the line before.
    pub fn is_silenced(&self, file: FileId, line: usize, code: &str) -> bool {
        let file = &self[file];
        if !file.may_silence {
            return false;
        }
        let line_of = |comment: &Span| file.text.position(comment.start).line;
        let first = file.comments.partition_point(|comment| line_of(comment) + 1 < line);
        let mut nearby = file.comments[first..].iter().take_while(|comment| line_of(comment) <= line);
        nearby.any(|comment| {
            silences(file.text.slice(*comment), code)
                && (line_of(comment) == line || starts_line(file, *comment))
        })
    }

    /// The PlDoc templates for the program's predicates, such as `foo(+List:list(integer), -N:integer)`,
    /// without `is det`. That of a nonterminal is wrapped as `//(Head)`.
    pub fn mode_lines(&self, file: FileId) -> Vec<ReadTerm> {
        let file = &self[file];
        let syntax = template_syntax(&file.syntax);
        let defined: FxHashSet<_> = self.predicates.iter().map(|predicate| predicate.functor).collect();
        let is_defined = |read: &ReadTerm| described_by(&read.term).is_some_and(|it| defined.contains(&it));
        templates(file).iter().filter_map(|template| template.read(&syntax)).filter(is_defined).collect()
    }
}

fn silences(comment: &str, code: &str) -> bool {
    let Some((_, request)) = comment.split_once(ADDRESS) else { return false };
    let Some(rest) = request.trim_start().strip_prefix("ignore") else { return false };
    match rest.trim_start().strip_prefix('[') {
        Some(list) => {
            list.split_once(']').is_some_and(|(codes, _)| codes.split(',').any(|it| it.trim() == code))
        }
        None => !rest.starts_with(char::is_alphanumeric),
    }
}

fn starts_line(file: &SourceFile, comment: Span) -> bool {
    let before = file.text.slice(Span { start: 0, end: comment.start }).trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with(['\n', '\r'])
}

fn template_syntax(syntax: &Syntax) -> Syntax {
    let modes = ["+", "-", "++", "--", "?", "@", ":", "!"].map(|mode| (650, OperatorKind::Fx, mode));
    with_operators(
        &with_operators(syntax, &modes),
        &[(650, OperatorKind::Xf, "..."), (200, OperatorKind::Xf, "//")],
    )
}

fn described_by(template: &Term) -> Option<Functor> {
    match template.parts()? {
        ("//", [head]) => head.functor().map(|functor| Functor { arity: functor.arity + 2, ..functor }),
        _ => template.functor(),
    }
}

/// The text of one template, with spaces for all that lies between its lines.
struct Template {
    start: u32,
    text: String,
    open_brackets: isize,
}

fn templates(file: &SourceFile) -> Vec<Template> {
    let mut templates: Vec<Template> = Vec::new();
    for span in file.comments.iter().flat_map(|comment| header_lines(file, *comment)) {
        let line = file.text.slice(span);
        let opened = line.matches('(').count() as isize - line.matches(')').count() as isize;
        let continued = templates.last_mut().filter(|last| {
            let gap = Span { start: last.start + last.text.len() as u32, end: span.start };
            last.open_brackets > 0 && file.text.slice(gap).matches('\n').count() <= 1
        });
        match continued {
            Some(last) => {
                let gap = (span.start - last.start) as usize - last.text.len();
                last.text.extend(std::iter::repeat_n(' ', gap).chain(line.chars()));
                last.open_brackets += opened;
            }
            None => {
                templates.push(Template { start: span.start, text: line.to_owned(), open_brackets: opened })
            }
        }
    }
    templates
}

/// The lines of a comment that hold templates, without their comment marks.
fn header_lines(file: &SourceFile, comment: Span) -> Vec<Span> {
    let text = file.text.slice(comment);
    let is_block = text.starts_with("/**");
    let is_line = (text.starts_with("%!") || text.starts_with("%%")) && text[2..].starts_with([' ', '\t']);
    if !(is_block || is_line) || !starts_line(file, comment) {
        return Vec::new();
    }
    let text = if is_block { text.strip_suffix("*/").unwrap_or(text) } else { text };
    let mut end = comment.start as usize;
    let lines = text.split_inclusive('\n').map(|line| {
        end += line.len();
        let content = line.trim_start().trim_start_matches(['/', '*', '%', '!']).trim_start();
        let start = end - content.len();
        Span::new(start, start + content.trim_end().len())
    });
    lines.skip_while(|line| line.is_empty()).take_while(|line| !line.is_empty()).collect()
}

impl Template {
    fn read(&self, syntax: &Syntax) -> Option<ReadTerm> {
        let text = self.text.strip_suffix('.').unwrap_or(&self.text);
        let read = read_piece(&format!("{text} ."), self.start, syntax)?.ok()?;
        let template = match read.term.parts()? {
            ("is", [template, _]) => template,
            _ => &read.term,
        };
        let template = unqualified(template).1;
        let term = match template.parts()? {
            ("//", [head]) => Term::compound(Symbol::new("//"), [unqualified(head).1.clone()], template.span),
            _ => template.clone(),
        };
        Some(ReadTerm { span: term.span, term, var_names: read.var_names })
    }
}
