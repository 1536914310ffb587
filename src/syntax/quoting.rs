//! Constants as text that reads back the same.

use std::fmt::{self, Write};

use super::chars::{is_alphanumeric, is_control, is_layout, is_symbolic, starts_atom};
use super::{Constant, Functor, Term};

/// Whether the atom can be written without quotes.
pub(super) fn is_bare_atom(name: &str) -> bool {
    match name {
        "!" | ";" | "{}" | Term::HOLE => true,
        "" | "." => false,
        _ if name.starts_with(starts_atom) => name.chars().all(is_alphanumeric),
        _ => name.chars().all(is_symbolic) && !name.starts_with("/*") && !name.contains(Term::HOLE),
    }
}

fn write_quoted(out: &mut impl Write, text: &str, quote: char) -> fmt::Result {
    out.write_char(quote)?;
    for c in text.chars() {
        match c {
            '\n' => out.write_str("\\n"),
            '\t' => out.write_str("\\t"),
            '\r' => out.write_str("\\r"),
            _ if c == quote || c == '\\' => write!(out, "\\{c}"),
            _ if is_control(c) || (is_layout(c) && c != ' ') => write!(out, "\\x{:x}\\", u32::from(c)),
            _ => out.write_char(c),
        }?;
    }
    out.write_char(quote)
}

fn write_float(out: &mut impl Write, value: f64) -> fmt::Result {
    if !value.is_finite() {
        let sign = if value.is_sign_negative() { "-" } else { "" };
        return write!(out, "{sign}{}", if value.is_nan() { "1.5NaN" } else { "1.0Inf" });
    }
    let shortest = format!("{value:?}");
    if shortest.contains('.') {
        out.write_str(&shortest)
    } else {
        out.write_str(&shortest.replace('e', ".0e"))
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Nil => f.write_str("[]"),
            Self::Atom(name) if is_bare_atom(name.as_str()) => f.write_str(name.as_str()),
            Self::Atom(name) => write_quoted(f, name.as_str(), '\''),
            Self::Int(value) => write!(f, "{value}"),
            Self::BigInt(digits) | Self::Rational(digits) => f.write_str(digits.as_str()),
            Self::Float(bits) => write_float(f, f64::from_bits(bits)),
            Self::Str(text) => write_quoted(f, text.as_str(), '"'),
        }
    }
}

impl fmt::Display for Functor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}/{}", Constant::Atom(self.name), self.arity))
    }
}
