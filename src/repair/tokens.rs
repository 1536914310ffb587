//! The tokens of a stretch of text, for edits that must respect its punctuation and layout.

use crate::syntax::{Dialect, Span, TokenClass, classify};

#[derive(Debug, Clone, Copy)]
pub(super) struct Token<'t> {
    pub span: Span,
    pub class: TokenClass,
    pub text: &'t str,
}

pub(super) struct Tokens<'t> {
    /// The whole file.
    pub text: &'t str,
    /// Without comments.
    pub all: Vec<Token<'t>>,
}

impl<'t> Tokens<'t> {
    pub fn of(text: &'t str, stretch: Span, dialect: Dialect) -> Self {
        let classes = classify(text.get(stretch.range()).unwrap_or_default(), dialect);
        let all =
            classes.into_iter().filter(|(_, class)| *class != TokenClass::Comment).map(|(span, class)| {
                let span = Span { start: span.start + stretch.start, end: span.end + stretch.start };
                Token { span, class, text: &text[span.range()] }
            });
        Self { text, all: all.collect() }
    }

    pub fn slice(&self, span: Span) -> &'t str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The first token that starts at `offset` or later.
    pub fn after(&self, offset: u32) -> Option<Token<'t>> {
        self.all.get(self.all.partition_point(|token| token.span.start < offset)).copied()
    }

    /// The last token that ends at `offset` or earlier.
    pub fn before(&self, offset: u32) -> Option<Token<'t>> {
        let count = self.all.partition_point(|token| token.span.end <= offset);
        self.all[..count].last().copied()
    }

    pub fn pairs(&self) -> impl Iterator<Item = (Token<'t>, Token<'t>)> {
        self.all.windows(2).map(|pair| (pair[0], pair[1]))
    }

    /// A term's span with the parentheses that only group it.
    pub fn grouped(&self, mut span: Span) -> Span {
        while let (Some(open), Some(close)) = (self.before(span.start), self.after(span.end))
            && (open.text, close.text) == ("(", ")")
            && !self.opens_arguments(open)
        {
            span = open.span.to(close.span);
        }
        span
    }

    fn opens_arguments(&self, open: Token) -> bool {
        self.before(open.span.start).is_some_and(|name| {
            name.span.end == open.span.start
                && matches!(name.class, TokenClass::Atom | TokenClass::QuotedAtom)
        })
    }

    /// The layout before `offset` on its line, if nothing else stands there.
    pub fn indent(&self, offset: u32) -> Option<&'t str> {
        let before = self.text.get(..offset as usize)?;
        let rest = before.trim_end_matches([' ', '\t']);
        (rest.is_empty() || rest.ends_with(['\n', '\r'])).then(|| &before[rest.len()..])
    }

    /// How the file ends its first line.
    pub fn line_end(&self) -> &'static str {
        match self.text.find(['\n', '\r']).map(|at| &self.text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        }
    }

    /// The text in backquotes, on one line and cut short.
    pub fn quote(&self, span: Span) -> String {
        const LONGEST: usize = 32;
        let words: Vec<&str> = self.slice(span).split_whitespace().take(LONGEST).collect();
        let line = crate::syntax::printable(&words.join(" ")).to_string();
        match line.char_indices().nth(LONGEST) {
            Some((cut, _)) => format!("`{}...`", &line[..cut]),
            None => format!("`{line}`"),
        }
    }
}
