//! Rules for a text that does not parse. They see tokens, and the reader sorts out what they offer.

use super::Offers;
use super::goals::offer_import;
use super::names::uncapitalised;
use crate::analysis::{Context, Finding};
use crate::repair::edit::Edit;
use crate::repair::tokens::{Token, Tokens};
use crate::syntax::{Functor, Span, TokenClass};

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

/// What is typed, and what may have been meant.
const MISTYPED: &[(&str, &[&str])] = &[
    (",", &[".", "|"]),
    (".", &[","]),
    (";", &[".", ","]),
    ("|", &[","]),
    (":-", &[","]),
    (")", &["]", "}"]),
    ("]", &[")", "}"]),
    ("}", &[")", "]"]),
    ("(", &["["]),
    ("[", &["("]),
];

/// Operators of other languages, and slips in Prolog's own.
const FOREIGN: &[(&str, &[&str])] = &[
    ("<=", &["=<"]),
    ("=>", &[">="]),
    ("#<=", &["#=<"]),
    ("#=>", &["#>="]),
    ("@<=", &["@=<"]),
    ("!=", &["\\=", "=\\="]),
    ("!==", &["\\=="]),
    ("/=", &["\\=", "=\\="]),
    ("=/=", &["=\\="]),
    ("#/=", &["#\\="]),
    ("#!=", &["#\\="]),
    ("<>", &["\\=", "=\\="]),
    ("===", &["=="]),
    ("/+", &["\\+"]),
    ("not", &["\\+"]),
    ("&&", &[","]),
    ("&", &[","]),
    ("and", &[","]),
    ("||", &[";"]),
    ("or", &[";"]),
    ("if", &[":-"]),
    ("<-", &[":-"]),
    ("-:", &[":-"]),
    (":", &[":-"]),
    ("->", &["-->"]),
    ("--->", &["-->"]),
    ("...", &[".."]),
    ("Is", &["is"]),
];

pub(super) struct Broken<'a> {
    cx: Context<'a>,
    /// The text that was skipped. If it is indented, the clause before it too, which may have ended early.
    pub span: Span,
    pub tokens: Tokens<'a>,
    blamed: Span,
}

impl<'a> Broken<'a> {
    pub fn new(cx: Context<'a>, finding: &'a Finding, max_bytes: usize) -> Self {
        let (text, file) = (&finding.location.text, finding.location.file);
        let mut span = finding.clause.span;
        if text.position(span.start).column > 1 {
            let before = cx
                .program
                .clauses
                .iter()
                .filter(|clause| clause.file == file)
                .map(|clause| clause.written.span);
            span =
                before.filter(|before| before.end <= span.start).max().map_or(span, |before| before.to(span));
        }
        let kept = text.slice(Span { end: span.end.min(span.start + max_bytes as u32), ..span });
        let span = Span { end: span.start + kept.len() as u32, ..span };
        Self {
            cx,
            span,
            tokens: Tokens::of(text.as_str(), span, cx.program.dialect),
            blamed: finding.location.span,
        }
    }

    /// Whether a quote or a comment is open, so that the skipped text is no guide to where the clause ends.
    pub fn is_lexical(&self) -> bool {
        self.tokens.all.iter().any(|token| token.class == TokenClass::Invalid || self.spans_lines(token))
    }

    fn spans_lines(&self, token: &Token) -> bool {
        token.text.contains(['\n', '\r'])
    }

    /// Edits far from the place of the error are less likely.
    fn offer(&self, offers: &mut Offers, cost: i32, edit: Edit, description: String) {
        let whole = edit.span().to(self.blamed);
        let between = self.tokens.all.iter().filter(|token| whole.contains(token.span)).count();
        offers.add(cost + (between as i32 / 4).min(3), edit, description);
    }

    fn ends_line(&self, token: Token) -> bool {
        self.tokens.after(token.span.end).is_none_or(|next| self.tokens.indent(next.span.start).is_some())
    }

    /// Whether the next token starts at the margin, as a clause does.
    fn ends_paragraph(&self, token: Token) -> bool {
        self.tokens.after(token.span.end).is_none_or(|next| self.tokens.indent(next.span.start) == Some(""))
    }

    /// How many more times `open` occurs than `close`.
    fn excess(&self, (open, close): (&str, &str)) -> i32 {
        self.tokens
            .all
            .iter()
            .map(|token| i32::from(token.text == open) - i32::from(token.text == close))
            .sum()
    }

    fn after(&self, token: Token) -> String {
        format!("after {}", self.tokens.quote(token.span))
    }
}

fn may_end_term(token: &Token) -> bool {
    token.class != TokenClass::End && !matches!(token.text, "(" | "[" | "{" | "," | "|" | ":-" | "-->")
}

pub(super) fn remove_space(broken: &Broken, offers: &mut Offers) {
    for (left, right) in broken.tokens.pairs().filter(|(left, right)| left.span.end < right.span.start) {
        let is_call = right.text == "(" && matches!(left.class, TokenClass::Atom | TokenClass::QuotedAtom);
        let is_split = left.class == TokenClass::Symbolic && right.class == TokenClass::Symbolic;
        let gap = Span { start: left.span.end, end: right.span.start };
        if (is_call || is_split) && broken.tokens.slice(gap).trim().is_empty() {
            let description = format!("remove the space {}", broken.after(left));
            broken.offer(offers, 2 * i32::from(is_split), Edit::replace(gap, ""), description);
        }
    }
}

/// `X=-1` and `a.b` run two tokens together.
pub(super) fn insert_space(broken: &Broken, offers: &mut Offers) {
    for token in broken.tokens.all.iter().filter(|token| token.class == TokenClass::Symbolic) {
        let inner = token.text.char_indices().skip(1).map(|(at, _)| at);
        for at in inner.chain((token.text == ".").then_some(1)) {
            let description = format!("add a space after `{}`", &token.text[..at]);
            broken.offer(offers, 2, Edit::insert(token.span.start + at as u32, " "), description);
        }
    }
}

pub(super) fn import_operators(broken: &Broken, offers: &mut Offers) {
    let names = broken
        .tokens
        .all
        .iter()
        .filter(|token| matches!(token.class, TokenClass::Symbolic | TokenClass::Atom));
    let library = &broken.cx.spec.layers.library;
    let mut exporters: Vec<_> =
        names.filter_map(|token| library.exporter(Functor::new(token.text, 2))).collect();
    exporters.sort_unstable();
    exporters.dedup();
    for name in exporters.into_iter().filter(|name| !broken.cx.program.libraries.contains(name)) {
        offer_import(broken.cx.program, &broken.tokens, name, offers);
    }
}

pub(super) fn foreign_operator(broken: &Broken, offers: &mut Offers) {
    // `!=` and `||` are two tokens each.
    let glued = broken.tokens.pairs().map(|(left, right)| left.span.to(right.span));
    for span in broken.tokens.all.iter().map(|token| token.span).chain(glued) {
        offer_replacements(broken, offers, FOREIGN, span, |_| 0);
    }
}

pub(super) fn replace(broken: &Broken, offers: &mut Offers) {
    for token in &broken.tokens.all {
        let goes_against_layout =
            |new: &str| (new == ".") != broken.ends_paragraph(*token) && (new == "." || token.text == ".");
        offer_replacements(broken, offers, MISTYPED, token.span, |new| {
            10 * i32::from(goes_against_layout(new))
        });
    }
}

fn offer_replacements(
    broken: &Broken,
    offers: &mut Offers,
    table: &[(&str, &[&str])],
    span: Span,
    cost: impl Fn(&str) -> i32,
) {
    let written = broken.tokens.slice(span);
    let meant = table.iter().filter(|(own, _)| *own == written).flat_map(|(_, meant)| *meant);
    for (index, new) in meant.enumerate() {
        broken.offer(
            offers,
            cost(new) + index as i32,
            Edit::replace(span, *new),
            format!("write `{new}` for `{written}`"),
        );
    }
}

pub(super) fn lower_functor(broken: &Broken, offers: &mut Offers) {
    for (name, _) in
        broken.tokens.pairs().filter(|(name, open)| name.class == TokenClass::Variable && open.text == "(")
    {
        let lower = uncapitalised(name.text);
        let same = broken.tokens.pairs().filter(|(other, open)| other.text == name.text && open.text == "(");
        let edit = same.fold(Edit::default(), |edit, (other, _)| edit.and(other.span, &lower));
        broken.offer(offers, 0, edit, format!("write `{lower}` with a small letter"));
    }
}

pub(super) fn insert_comma(broken: &Broken, offers: &mut Offers) {
    for (left, right) in broken.tokens.pairs().filter(|(left, _)| may_end_term(left)) {
        let is_glued = left.span.end == right.span.start;
        let cost = 6 * i32::from(broken.ends_paragraph(left)) + 3 * i32::from(is_glued);
        broken.offer(
            offers,
            cost,
            Edit::insert(left.span.end, ","),
            format!("add a comma {}", broken.after(left)),
        );
    }
}

pub(super) fn insert_full_stop(broken: &Broken, offers: &mut Offers) {
    for token in broken.tokens.all.iter().copied().filter(may_end_term) {
        let cost = 8 * i32::from(!broken.ends_paragraph(token)) + 4 * i32::from(!broken.ends_line(token));
        broken.offer(
            offers,
            cost,
            Edit::insert(token.span.end, "."),
            format!("add a full stop {}", broken.after(token)),
        );
    }
}

pub(super) fn insert_neck(broken: &Broken, offers: &mut Offers) {
    if broken.tokens.all.iter().any(|token| matches!(token.text, ":-" | "-->")) {
        return;
    }
    for token in broken.tokens.all.iter().copied().filter(may_end_term) {
        for neck in [":-", "-->"] {
            let cost = 6 * i32::from(broken.ends_paragraph(token)) + i32::from(neck != ":-");
            broken.offer(
                offers,
                cost,
                Edit::insert(token.span.end, format!(" {neck}")),
                format!("add `{neck}` {}", broken.after(token)),
            );
        }
    }
}

pub(super) fn insert_bracket(broken: &Broken, offers: &mut Offers) {
    for (open, close) in BRACKETS {
        let excess = broken.excess((open, close));
        for token in broken.tokens.all.iter().copied() {
            if excess > 0 && (may_end_term(&token) || token.text == open && open != "(") {
                let text = close.repeat(excess as usize);
                let description = format!("add `{text}` {}", broken.after(token));
                broken.offer(
                    offers,
                    i32::from(!broken.ends_goal(token)),
                    Edit::insert(token.span.end, text),
                    description,
                );
            } else if excess < 0 {
                insert_opening(broken, offers, open, token);
            }
        }
    }
}

/// Before a token, or inside a word that has run into its first argument.
fn insert_opening(broken: &Broken, offers: &mut Offers, open: &str, token: Token) {
    let is_name = |name: Token| name.class == TokenClass::Atom && name.span.end == token.span.start;
    let follows_name = broken.tokens.before(token.span.start).is_some_and(is_name);
    let cost = if open == "(" && !follows_name { 6 } else { 2 };
    let description = format!("add `{open}` before {}", broken.tokens.quote(token.span));
    broken.offer(offers, cost, Edit::insert(token.span.start, open), description);
    for (at, letter) in
        token.text.char_indices().skip(1).filter(|_| open == "(" && token.class == TokenClass::Atom)
    {
        let description = format!("add `(` after `{}`", &token.text[..at]);
        let edit = Edit::insert(token.span.start + at as u32, open);
        broken.offer(offers, 3 * i32::from(letter.is_lowercase()), edit, description);
    }
}

impl Broken<'_> {
    /// Whether only a comma, a neck or a full stop follows on its line.
    fn ends_goal(&self, token: Token) -> bool {
        let next = self.tokens.after(token.span.end);
        self.ends_line(token) || next.is_some_and(|next| !may_end_term(&next) && self.ends_line(next))
    }
}

pub(super) fn remove(broken: &Broken, offers: &mut Offers) {
    let is_mark = |token: &&Token| {
        matches!(token.class, TokenClass::Punctuation | TokenClass::End)
            || matches!(token.text, "." | ";" | ":-")
    };
    for token in broken.tokens.all.iter().filter(is_mark) {
        broken.offer(offers, 0, Edit::replace(token.span, ""), format!("remove a `{}`", token.text));
    }
    // `..` ends no clause.
    for token in broken.tokens.all.iter().filter(|token| token.text == "..") {
        broken.offer(offers, 0, Edit::replace(token.span, "."), "remove a `.`".to_owned());
    }
}

/// Closes a quote or a comment on the line that opens it.
pub(super) fn close_quote(broken: &Broken, offers: &mut Offers) {
    let is_open = |token: &&Token| token.class == TokenClass::Invalid || broken.spans_lines(token);
    let Some(token) = broken.tokens.all.iter().find(is_open) else { return };
    let line = broken.tokens.text[token.span.start as usize..broken.span.end as usize]
        .lines()
        .next()
        .unwrap_or_default();
    if line.starts_with("/*") {
        let edit = Edit::insert(token.span.start + line.len() as u32, " */");
        return broken.offer(offers, 0, edit, "close the comment".to_owned());
    }
    let Some(quote) = line.chars().next().filter(|first| matches!(first, '\'' | '"' | '`')) else { return };
    for (index, (at, _)) in line.match_indices([')', ']', ',', '.', ' ']).take(24).enumerate() {
        let cost = 4 * i32::from(line[at..].starts_with(' ')) + (index as i32).min(2);
        let edit = Edit::insert(token.span.start + at as u32, quote);
        broken.offer(offers, cost, edit, format!("close the quote with {quote}"));
    }
}
