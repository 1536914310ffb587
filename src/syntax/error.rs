//! What can be wrong with the text of a term, in words for a newcomer.

use super::limits::{MAX_CONVERTED_DIGITS, MAX_NESTING, MAX_OPERATOR_DEPTH};
use super::{Span, Symbol, printable};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{kind}")]
pub struct SyntaxError {
    /// The smallest piece of text to blame.
    pub span: Span,
    /// The text that was skipped, through its full stop.
    pub clause: Span,
    pub kind: SyntaxErrorKind,
}

impl SyntaxError {
    /// Whether the text may be good Prolog that is only too large to be read.
    pub fn is_limit(&self) -> bool {
        use SyntaxErrorKind::{TooDeep, TooManyDigits, TooManyOperators};
        matches!(self.kind, TooDeep | TooManyOperators | TooManyDigits)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

impl Bracket {
    pub fn opening(self) -> char {
        match self {
            Self::Round => '(',
            Self::Square => '[',
            Self::Curly => '{',
        }
    }

    pub fn closing(self) -> char {
        match self {
            Self::Round => ')',
            Self::Square => ']',
            Self::Curly => '}',
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum SyntaxErrorKind {
    #[error("expected a term before `{0}`")]
    ExpectedTerm(char),
    #[error("expected a term before the full stop")]
    EarlyFullStop,
    #[error("expected a term, but the text ends here")]
    EarlyEnd,
    #[error("expected a comma or an operator before this")]
    MissingComma,
    #[error("expected a full stop or a comma after this")]
    MissingFullStop,
    #[error("a full stop must be followed by a space or a new line")]
    GluedFullStop,
    #[error("`{}` is not an operator here; is it misspelt, or is its library or op/3 declaration missing?", shown(.0))]
    UnknownOperator(Symbol),
    #[error("there must be no space between a name and the `(` of its arguments")]
    SpaceBeforeArguments,
    #[error("a variable cannot take arguments; start the name with a small letter, or use call/N")]
    VariableAsFunctor,
    #[error("the priority of `{}` does not let it stand here; add parentheses to show what belongs together", shown(.0))]
    PriorityClash(Symbol),
    #[error("this `{}` is never closed; expected `{}` before the clause ends", .0.opening(), .0.closing())]
    UnclosedBracket(Bracket),
    #[error("this `{}` has no `{}` to close", .0.closing(), .0.opening())]
    UnopenedBracket(Bracket),
    #[error("expected `{}` to close the `{}` before it, but found `{}`", .open.closing(), .open.opening(), .found.closing())]
    MismatchedBracket { open: Bracket, found: Bracket },
    #[error("expected `]`: only one term, the rest of the list, may follow `|`")]
    AfterListTail,
    #[error("expected `Key: Value`: a name directly before `{{` starts a dict")]
    BadDictEntry,
    #[error("expected `||` and then the text of the quasi quotation")]
    ExpectedQuotationText,
    #[error("this quasi quotation is never closed; expected `|}}`")]
    UnclosedQuotation,
    #[error("this quote is never closed; expected another {0}")]
    UnclosedQuote(char),
    #[error("this comment is never closed; expected `*/`")]
    UnclosedComment,
    #[error("this comment is never closed: in SWI-Prolog, each `/*` inside it needs a `*/` of its own")]
    UnclosedNestedComment,
    #[error("this is not a known escape; write `\\\\` for a backslash")]
    BadEscape,
    #[error("expected a character after `0'`")]
    ExpectedCharacter,
    #[error("this number is too large for a float")]
    FloatOverflow,
    #[error("a fraction cannot have 0 as its denominator")]
    ZeroDenominator,
    #[error("the character U+{:04X} may only stand between quotes or in a comment", u32::from(*.0))]
    IllegalCharacter(char),
    #[error("expected only one term, but more text follows its full stop")]
    TextAfterTerm,
    #[error("this term is nested more than {MAX_NESTING} levels deep, which is telltale's limit")]
    TooDeep,
    #[error("this term chains more than {MAX_OPERATOR_DEPTH} operators, which is telltale's limit")]
    TooManyOperators,
    #[error("this number has more than {MAX_CONVERTED_DIGITS} digits, which is telltale's limit")]
    TooManyDigits,
}

impl SyntaxErrorKind {
    pub(super) fn at(self, span: Span) -> Fault {
        Fault { kind: self, span }
    }
}

/// A syntax error whose clause has not been skipped yet.
#[derive(Debug, Clone, Copy)]
pub(super) struct Fault {
    pub kind: SyntaxErrorKind,
    pub span: Span,
}

impl Fault {
    pub fn in_clause(self, clause: Span) -> SyntaxError {
        SyntaxError { span: self.span, clause, kind: self.kind }
    }
}

fn shown(name: &Symbol) -> String {
    const LONGEST: usize = 40;
    printable(name.as_str()).chars().take(LONGEST).collect()
}
