//! Everything that decides how the next term is read.

use super::dialect::Facts;
use super::{Dialect, Operators, Term};

/// What text between double quotes or back quotes stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quotes {
    Codes,
    Chars,
    Atom,
    String,
}

impl Quotes {
    /// The value of the flag.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Codes => "codes",
            Self::Chars => "chars",
            Self::Atom => "atom",
            Self::String => "string",
        }
    }

    fn from_name(name: &str) -> Option<Self> {
        match name.trim_end_matches("_no_escape") {
            "codes" => Some(Self::Codes),
            "chars" => Some(Self::Chars),
            "atom" => Some(Self::Atom),
            "string" => Some(Self::String),
            _ => None,
        }
    }
}

/// The operators and flags in force at one place in a file.
#[derive(Debug, Clone)]
pub struct Syntax {
    pub dialect: Dialect,
    pub operators: Operators,
    pub double_quotes: Quotes,
    pub back_quotes: Quotes,
    /// Whether `\` starts an escape between quotes.
    pub character_escapes: bool,
    /// Whether only names that start with `_` are variables.
    pub var_prefix: bool,
    /// Whether `1/3` is a number, as `1r3` is.
    pub natural_rationals: bool,
    /// Whether `Name(x)` is read as `'Name'(x)`.
    pub variable_as_functor: bool,
    /// Whether `a.b` is one atom.
    pub dot_in_atom: bool,
}

impl Syntax {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            operators: Operators::standard(dialect),
            double_quotes: dialect.facts().double_quotes,
            back_quotes: dialect.facts().back_quotes,
            character_escapes: true,
            var_prefix: false,
            natural_rationals: false,
            variable_as_functor: false,
            dot_in_atom: false,
        }
    }

    /// Follows `set_prolog_flag(name, value)`. Other flags, and values that make no sense, change nothing.
    pub fn set_flag(&mut self, name: &str, value: &Term) {
        let Some(value) = value.as_atom().map(|atom| atom.as_str()) else { return };
        let switch = |flag: &mut bool| match value {
            "true" | "on" => *flag = true,
            "false" | "off" => *flag = false,
            _ => {}
        };
        let choose = |quotes: &mut Quotes| *quotes = Quotes::from_name(value).unwrap_or(*quotes);
        match (name, value) {
            ("double_quotes", _) => choose(&mut self.double_quotes),
            ("back_quotes", _) => choose(&mut self.back_quotes),
            ("character_escapes", _) => switch(&mut self.character_escapes),
            ("var_prefix", _) => switch(&mut self.var_prefix),
            ("allow_variable_name_as_functor", _) => switch(&mut self.variable_as_functor),
            ("allow_dot_in_atom", _) => switch(&mut self.dot_in_atom),
            ("rational_syntax", "natural") => self.natural_rationals = true,
            ("rational_syntax", "compatibility") => self.natural_rationals = false,
            _ => {}
        }
    }

    pub(super) fn facts(&self) -> &'static Facts {
        self.dialect.facts()
    }
}
