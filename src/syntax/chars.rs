//! The classes of characters that tokens are made of, and those unfit for a terminal.

use std::borrow::Cow;

use unicode_ident::{is_xid_continue, is_xid_start};

pub(super) fn starts_variable(c: char) -> bool {
    c == '_' || (c.is_uppercase() && is_xid_start(c))
}

/// Letters without case, such as Chinese ones, start atoms.
pub(super) fn starts_atom(c: char) -> bool {
    is_xid_start(c) && !c.is_uppercase()
}

/// A decimal digit of any script.
pub(super) fn is_digit(c: char) -> bool {
    c.is_numeric() && is_xid_continue(c) && !is_xid_start(c)
}

/// Unicode lays out the digits of each script in a run of ten, from zero up.
pub(super) fn to_ascii_digit(c: char) -> Option<char> {
    let place = ('\0'..=c).rev().take_while(|&c| is_digit(c)).count().checked_sub(1)?;
    char::from_digit(place as u32 % 10, 10)
}

#[inline]
pub(super) fn is_alphanumeric(c: char) -> bool {
    is_xid_continue(c)
}

#[inline]
pub(super) fn is_symbolic(c: char) -> bool {
    match c {
        '#' | '$' | '&' | '*' | '+' | '-' | '.' | '/' | ':' | '<' | '=' | '>' | '?' | '@' | '\\' | '^'
        | '~' => true,
        '\0'..='\x7f' => false,
        _ => !is_xid_start(c) && !is_digit(c) && !is_layout(c) && !is_control(c),
    }
}

/// Byte order marks are left inside files that were joined, and DOS ends a file with Ctrl-Z.
#[inline]
pub(super) fn is_layout(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\x1a')
}

pub(super) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// C0, DEL, C1, and the marks that change the direction of the text around them.
pub(super) fn is_control(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with one visible character for each control character, except newline and tab.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_hidden = |c| is_control(c) && !matches!(c, '\n' | '\t');
    if !text.contains(is_hidden) {
        return Cow::Borrowed(text);
    }
    text.chars().map(|c| if is_hidden(c) { picture_of(c) } else { c }).collect()
}

fn picture_of(control: char) -> char {
    match control {
        '\0'..='\x1f' => char::from_u32('␀' as u32 + control as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f' => '␡',
        _ => char::REPLACEMENT_CHARACTER,
    }
}
