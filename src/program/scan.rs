//! Reading pieces of a file without reading all of it.

use std::path::Path;

use super::Sources;
use super::file_spec::{FileSpec, FoundFile, Load, folder_of};
use super::goals::{items, unqualified};
use crate::syntax::{ReadTerm, Reader, Span, Syntax, SyntaxError, Term, TermKind, Terms, with_stack};

/// The goals of the directives that start a line and open with one of `openings`.
///
/// A guess, at a fraction of the cost of reading: it also sees those in block comments. Spans mean nothing.
pub(super) fn scan_directives<'a>(
    text: &'a str,
    openings: &'a [&str],
    syntax: &'a Syntax,
) -> impl Iterator<Item = Term> + 'a {
    let starts_line = |start: &usize| {
        matches!(text[..*start].trim_end_matches([' ', '\t']).chars().next_back(), None | Some('\n' | '\r'))
    };
    let mut read_up_to = 0;
    memchr::memmem::find_iter(text.as_bytes(), ":-").filter(starts_line).filter_map(move |start| {
        let goal = text[start + ":-".len()..].trim_start();
        if start < read_up_to || !openings.iter().any(|opening| goal.starts_with(opening)) {
            return None;
        }
        let read = Reader::new(&text[start..]).next_term(syntax)?;
        read_up_to = start + read.as_ref().map_or_else(|error| error.clause, |read| read.span).end as usize;
        read.ok()?.term.args().first().cloned()
    })
}

/// The files that the directives in `text`, which is that of `path`, seem to load.
pub(super) fn seemingly_loaded(
    sources: &dyn Sources,
    path: &Path,
    text: &str,
    syntax: &Syntax,
) -> Vec<FoundFile> {
    let mut loaded = Vec::new();
    for directive in scan_directives(text, &Load::OPENINGS, syntax) {
        for spec in directive.chain(",").filter_map(Load::of).flat_map(|load| items(load.files)) {
            if let Some(FileSpec::Path(name)) = FileSpec::of(unqualified(spec).1) {
                loaded.extend(FoundFile::named(sources, folder_of(path), &name));
            }
        }
    }
    loaded
}

/// The first term of `piece`, with the spans that it has in a text where `piece` starts at `offset`.
pub(super) fn read_piece(piece: &str, offset: u32, syntax: &Syntax) -> Option<Result<ReadTerm, SyntaxError>> {
    Some(match Reader::new(piece).next_term(syntax)? {
        Ok(read) => Ok(ReadTerm { term: moved(&read.term, offset), span: shift(read.span, offset), ..read }),
        Err(error) => {
            Err(SyntaxError { span: shift(error.span, offset), clause: shift(error.clause, offset), ..error })
        }
    })
}

fn shift(span: Span, offset: u32) -> Span {
    Span { start: span.start + offset, end: span.end + offset }
}

fn moved(term: &Term, offset: u32) -> Term {
    let args = || with_stack(|| term.args().iter().map(|arg| moved(arg, offset)).collect::<Terms>());
    let kind = match &term.kind {
        TermKind::Compound(name, _) => TermKind::Compound(*name, args().into()),
        TermKind::Opaque(opaque, _) => TermKind::Opaque(*opaque, args()),
        leaf => leaf.clone(),
    };
    Term { kind, span: shift(term.span, offset) }
}

/// The word that the text of a directive starts with, which may be empty; `None` for a clause.
pub(super) fn directive_name(text: &str) -> Option<&str> {
    Some(leading_word(text.strip_prefix(":-").or_else(|| text.strip_prefix("?-"))?.trim_start()))
}

pub(super) fn leading_word(text: &str) -> &str {
    &text[..text.find(|letter| !is_word_letter(letter)).unwrap_or(text.len())]
}

pub(super) fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}
