//! Text to tokens. Never fails: what cannot be read is a token too, so reading can go on after it.

mod number;
mod quoted;

use nom::Parser;
use nom::bytes::complete::take_while;

use super::chars::{is_alphanumeric, is_digit, is_layout, is_symbolic, starts_atom, starts_variable};
use super::error::Fault;
use super::{Bracket, Constant, Span, Syntax, SyntaxErrorKind, Term};

pub(super) use number::negated;
pub(super) use quoted::{Quote, unquote};

#[derive(Debug, Clone, Copy)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum TokenKind {
    /// An atom of letters and digits.
    Word,
    /// An atom of symbol characters, or `!` or `;`.
    Symbolic,
    Variable,
    Number(Constant),
    Quoted(Quote),
    Open(Bracket),
    Close(Bracket),
    Comma,
    Bar,
    /// `{|`
    QuotationOpen,
    /// `||text|}`
    QuotationText,
    FullStop,
    EndOfText,
    Invalid(Fault),
}

pub(super) struct Lexer<'t> {
    text: &'t str,
    offset: usize,
    comments: Vec<Span>,
    /// Quasi quotations whose text is still to come. Anywhere else `||` is two bars.
    open_quotations: usize,
    /// Set for a quote once the rest of the text is known not to close it, so it is searched only once.
    never_closed: [bool; 3],
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str) -> Self {
        let mut lexer = Self::at(text, 0);
        if text.starts_with("#!") {
            lexer.skip_line_comment();
        }
        lexer
    }

    pub fn at(text: &'t str, offset: usize) -> Self {
        Self { text, offset, comments: Vec::new(), open_quotations: 0, never_closed: [false; 3] }
    }

    pub fn comments(&self) -> &[Span] {
        &self.comments
    }

    pub fn slice(&self, span: Span) -> &'t str {
        &self.text[span.range()]
    }

    /// The text after the last token.
    pub fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    /// Whether `byte` follows the last token with no layout between them.
    pub fn touches(&self, byte: u8) -> bool {
        self.byte_at(self.offset) == Some(byte)
    }

    /// The next token, which stays unread.
    pub fn peek(&self, syntax: &Syntax) -> Token {
        Self { never_closed: self.never_closed, ..Self::at(self.text, self.offset) }.next(syntax)
    }

    /// Goes back to the quote at `span`, and reads it as one that was left open on its line.
    pub fn reread_as_unclosed(&mut self, span: Span, quote: Quote) -> Token {
        self.comments.truncate(self.comments.partition_point(|comment| comment.start < span.start));
        self.offset = span.start as usize;
        let kind = self.unclosed(quote);
        Token { kind, span: Span::new(span.start as usize, self.offset) }
    }

    pub fn next(&mut self, syntax: &Syntax) -> Token {
        loop {
            let start = self.offset;
            if let Some(kind) = self.scan(syntax) {
                return Token { kind, span: Span::new(start, self.offset) };
            }
        }
    }

    /// Passes one token, or else some layout or a comment.
    #[inline]
    fn scan(&mut self, syntax: &Syntax) -> Option<TokenKind> {
        let Some(first) = self.byte_at(self.offset) else { return Some(TokenKind::EndOfText) };
        Some(match first {
            b' ' | b'\t' | b'\n' | b'\r' => {
                let blanks = self.text.as_bytes()[self.offset..].iter();
                self.offset += blanks.take_while(|byte| byte.is_ascii_whitespace()).count();
                return None;
            }
            b'%' => {
                self.skip_line_comment();
                return None;
            }
            b'/' if self.rest().starts_with("/*") => return self.block_comment(syntax),
            b'a'..=b'z' => self.word(syntax),
            b'A'..=b'Z' | b'_' => self.variable(syntax),
            b'0'..=b'9' => self.number(syntax),
            b'\'' => self.quoted(Quote::Single, syntax),
            b'"' => self.quoted(Quote::Double, syntax),
            b'`' => self.quoted(Quote::Back, syntax),
            b'{' if syntax.facts().has_quasi_quotations && self.rest().starts_with("{|") => {
                self.open_quotations += 1;
                self.pass(2, TokenKind::QuotationOpen)
            }
            b'|' if self.open_quotations > 0 && self.rest().starts_with("||") => self.quotation_text(),
            b'(' => self.pass(1, TokenKind::Open(Bracket::Round)),
            b'[' => self.pass(1, TokenKind::Open(Bracket::Square)),
            b'{' => self.pass(1, TokenKind::Open(Bracket::Curly)),
            b')' => self.pass(1, TokenKind::Close(Bracket::Round)),
            b']' => self.pass(1, TokenKind::Close(Bracket::Square)),
            b'}' => self.pass(1, TokenKind::Close(Bracket::Curly)),
            b',' => self.pass(1, TokenKind::Comma),
            b'|' => self.pass(1, TokenKind::Bar),
            b'!' | b';' => self.pass(1, TokenKind::Symbolic),
            b'.' if is_full_stop(self.rest()) => {
                self.open_quotations = 0;
                self.pass(1, TokenKind::FullStop)
            }
            _ => match self.rest().chars().next()? {
                c if is_digit(c) => self.number(syntax),
                c if is_symbolic(c) => self.symbolic(),
                c if starts_variable(c) => self.variable(syntax),
                c if starts_atom(c) => self.word(syntax),
                c if is_layout(c) => {
                    self.offset += c.len_utf8();
                    return None;
                }
                c => self.invalid(c.len_utf8(), SyntaxErrorKind::IllegalCharacter(c)),
            },
        })
    }

    fn byte_at(&self, offset: usize) -> Option<u8> {
        self.text.as_bytes().get(offset).copied()
    }

    fn pass(&mut self, length: usize, kind: TokenKind) -> TokenKind {
        self.offset += length;
        kind
    }

    fn invalid(&mut self, length: usize, kind: SyntaxErrorKind) -> TokenKind {
        self.pass(length, TokenKind::Invalid(kind.at(Span::new(self.offset, self.offset + length))))
    }

    /// Gives up on the rest of the text, and blames the two characters that opened it.
    fn runaway(&mut self, kind: SyntaxErrorKind) -> TokenKind {
        let opening = Span::new(self.offset, self.offset + 2);
        self.pass(self.rest().len(), TokenKind::Invalid(kind.at(opening)))
    }

    fn skip_comment(&mut self, length: usize) {
        self.comments.push(Span::new(self.offset, self.offset + length));
        self.offset += length;
    }

    fn skip_line_comment(&mut self) {
        self.skip_comment(first_line(self.rest()).len());
    }

    fn block_comment(&mut self, syntax: &Syntax) -> Option<TokenKind> {
        let Some(length) = block_comment_length(self.rest(), syntax.facts().block_comments_nest) else {
            return Some(self.runaway(match block_comment_length(self.rest(), false) {
                Some(_) => SyntaxErrorKind::UnclosedNestedComment,
                None => SyntaxErrorKind::UnclosedComment,
            }));
        };
        self.skip_comment(length);
        None
    }

    fn skip_alphanumerics(&mut self) {
        let is_common = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        self.offset += self.rest().bytes().take_while(|&byte| is_common(byte)).count();
        if self.byte_at(self.offset).is_some_and(|byte| !byte.is_ascii()) {
            self.offset += matched(take_while(is_alphanumeric), self.rest()).len();
        }
    }

    fn word(&mut self, syntax: &Syntax) -> TokenKind {
        self.skip_alphanumerics();
        while syntax.dot_in_atom && self.touches(b'.') && self.rest()[1..].starts_with(is_alphanumeric) {
            self.offset += 1;
            self.skip_alphanumerics();
        }
        TokenKind::Word
    }

    fn variable(&mut self, syntax: &Syntax) -> TokenKind {
        if syntax.var_prefix && !self.touches(b'_') {
            return self.word(syntax);
        }
        self.skip_alphanumerics();
        if syntax.variable_as_functor && self.touches(b'(') { TokenKind::Word } else { TokenKind::Variable }
    }

    /// A hole is a token of its own even among other symbols, as in `X=<?>.`
    fn symbolic(&mut self) -> TokenKind {
        let rest = self.rest();
        if rest.starts_with(Term::HOLE) {
            return self.pass(Term::HOLE.len(), TokenKind::Symbolic);
        }
        let end = rest.char_indices().find(|&(at, c)| !is_symbolic(c) || rest[at..].starts_with(Term::HOLE));
        self.pass(end.map_or(rest.len(), |(at, _)| at), TokenKind::Symbolic)
    }

    fn number(&mut self, syntax: &Syntax) -> TokenKind {
        let (rest, value) = number::number(self.rest(), syntax);
        let length = self.rest().len() - rest.len();
        match value {
            Ok(value) => self.pass(length, TokenKind::Number(value)),
            Err(kind) => self.invalid(length, kind),
        }
    }

    fn quoted(&mut self, quote: Quote, syntax: &Syntax) -> TokenKind {
        let spans_lines = syntax.facts().quotes_span_lines && !self.never_closed[quote as usize];
        let Some(extent) = quoted::extent(self.rest(), quote, spans_lines, syntax) else {
            self.never_closed[quote as usize] |= spans_lines;
            return self.unclosed(quote);
        };
        let kind = extent.bad_escape.map_or(TokenKind::Quoted(quote), |escape| {
            let span = Span::new(self.offset + escape.start, self.offset + escape.end);
            TokenKind::Invalid(SyntaxErrorKind::BadEscape.at(span))
        });
        self.pass(extent.length, kind)
    }

    /// Takes the rest of the line but for a final full stop, which most likely ends the clause.
    fn unclosed(&mut self, quote: Quote) -> TokenKind {
        let line = first_line(self.rest());
        let code =
            line.match_indices('%').map(|(at, _)| line[..at].trim_end()).find(|code| code.ends_with(")."));
        let code = code.unwrap_or(line.trim_end());
        let length = code.strip_suffix('.').unwrap_or(code).len();
        self.invalid(length, SyntaxErrorKind::UnclosedQuote(quote.mark()))
    }

    fn quotation_text(&mut self) -> TokenKind {
        self.open_quotations -= 1;
        match self.rest()[2..].find("|}") {
            Some(length) => self.pass(length + 4, TokenKind::QuotationText),
            None => self.runaway(SyntaxErrorKind::UnclosedQuotation),
        }
    }
}

/// What a parser that cannot fail takes from the start of `text`.
#[inline]
fn matched<'t>(mut parser: impl Parser<&'t str, Output = &'t str, Error = ()>, text: &'t str) -> &'t str {
    parser.parse(text).map_or("", |(_, taken)| taken)
}

pub(super) fn first_line(text: &str) -> &str {
    &text[..memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())]
}

fn is_full_stop(from_dot: &str) -> bool {
    from_dot[1..].chars().next().is_none_or(|next| next == '%' || is_layout(next))
}

/// `text` starts with `/*`.
fn block_comment_length(text: &str, nests: bool) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut depth = 1_usize;
    for (star, _) in text.match_indices('*').skip(1) {
        if nests && star > 2 && bytes[star - 1] == b'/' {
            depth += 1;
        }
        if bytes.get(star + 1) == Some(&b'/') {
            depth -= 1;
            if depth == 0 {
                return Some(star + 2);
            }
        }
    }
    None
}
