//! Operators, built-ins and quotes that are taken for one another.

use super::Offers;
use crate::repair::edit::Edit;
use crate::repair::site::{Role, Site};
use crate::syntax::{Functor, Span, TokenClass, read_term};

/// Any name of a row may have been meant for any other. Earlier rows are likelier.
const CONFUSED: &[&[&str]] = &[
    &["is", "#="],
    &["=", "is"],
    &["in", "ins"],
    &["<", "#<"],
    &[">", "#>"],
    &["=<", "#=<"],
    &[">=", "#>="],
    &["=\\=", "#\\="],
    &["=:=", "#="],
    &["atom_chars", "atom_codes"],
    &["number_chars", "number_codes"],
    &["string_chars", "string_codes"],
    &["get_char", "get_code"],
    &["peek_char", "peek_code"],
    &["put_char", "put_code"],
    &["char_type", "code_type"],
    &["label", "indomain"],
    &["/", "//"],
    &["=", "#="],
    &["==", "is", "=:="],
    &["=", "==", "=:="],
    &["\\=", "\\==", "=\\=", "#\\="],
    &["<", "@<"],
    &[">", "@>"],
    &["=<", "@=<"],
    &[">=", "@>="],
    &["length", "atom_length", "string_length"],
    &["append", "atom_concat", "string_concat"],
    &["atom_codes", "number_codes", "string_codes"],
    &["atom_chars", "number_chars", "string_chars"],
    &["atom_number", "atom_string", "number_codes"],
    &["sum_list", "sumlist"],
    &["max_list", "max_member"],
    &["min_list", "min_member"],
    &["nth1", "element"],
    &["sort", "keysort"],
    &["-", ":", "=", "/"],
];

/// Names from other languages, and what Prolog calls them.
const FOREIGN: &[(&str, &[&str])] = &[
    ("len", &["length"]),
    ("size", &["length"]),
    ("concat", &["append", "atom_concat"]),
    ("println", &["writeln"]),
    ("printf", &["format"]),
    ("sum", &["sum_list"]),
    ("max", &["max_list"]),
    ("min", &["min_list"]),
    ("nth", &["nth0", "nth1"]),
    ("map", &["maplist"]),
    ("filter", &["include"]),
    ("fold", &["foldl"]),
    (":=", &["is", "="]),
    ("=>", &[">="]),
];

pub(super) fn confused_operator(site: &Site, offers: &mut Offers) {
    for node in site.nodes_in_slice().filter(|node| node.role != Role::Head && !node.term.args().is_empty()) {
        let (Some(written), Some(span)) = (node.term.functor(), site.name_span(node.term)) else { continue };
        let name = written.name.as_str();
        let rows = CONFUSED.iter().filter(|row| row.contains(&name));
        let foreign = FOREIGN.iter().filter(|(own, _)| *own == name && !site.is_known(node.role, written));
        for (index, row) in rows.chain(foreign.map(|(_, row)| row)).enumerate() {
            for other in row.iter().filter(|other| **other != name) {
                let meant = Functor::new(other, written.arity);
                let is_known = site.is_known(node.role, meant) || node.role == Role::Data && *other == "//";
                if is_known {
                    let description = format!("use `{other}` in place of `{name}`");
                    let cost = index as i32 + 4 * i32::from(node.role == Role::Data);
                    offers.add_at(site, node.term, cost, respell(site, span, other), description);
                }
            }
        }
    }
}

/// Keeps the new name from running into its neighbours.
fn respell(site: &Site, span: Span, name: &str) -> Edit {
    let text = site.tokens.text;
    let is_infix = !text[span.end as usize..].starts_with('(') || !name.starts_with(char::is_alphabetic);
    let is_tight = !text[..span.start as usize].ends_with(char::is_whitespace);
    let space = if is_infix && is_tight && name.starts_with(char::is_alphabetic) { " " } else { "" };
    Edit::replace(span, format!("{space}{name}{space}"))
}

pub(super) fn change_quotes(site: &Site, offers: &mut Offers) {
    let syntax = &site.cx.program[site.clause.file].syntax;
    for node in site.nodes_in_slice().filter(|node| matches!(node.role, Role::Data | Role::Nonterminal)) {
        let Some(token) =
            site.tokens.after(node.term.span.start).filter(|token| token.span == node.term.span)
        else {
            continue;
        };
        let (inner, cost) = match token.class {
            TokenClass::Text | TokenClass::QuotedAtom => (token.text.get(1..token.text.len() - 1), 0),
            TokenClass::Atom => (Some(token.text), 12),
            _ => continue,
        };
        let Some(inner) = inner.filter(|inner| !inner.contains(['"', '\'', '`'])) else { continue };
        let is_number = inner.parse::<f64>().is_ok() && inner.ends_with(|last: char| last.is_ascii_digit());
        let is_atom =
            read_term(inner, syntax).is_ok_and(|read| read.term.as_atom().is_some_and(|name| name == inner));
        let is_bare = is_number || is_atom && inner.starts_with(char::is_lowercase);
        let forms = [
            (is_bare, inner.to_owned(), "without quotes"),
            (inner.chars().count() == 1 && inner != " ", format!("0'{inner}"), "as a character code"),
            (!is_bare || is_number, format!("'{inner}'"), "in single quotes"),
            (true, format!("`{inner}`"), "in back quotes"),
            (true, format!("\"{inner}\""), "in double quotes"),
        ];
        for (index, (_, text, how)) in forms.into_iter().filter(|(applies, ..)| *applies).enumerate() {
            let description = format!("write {} {how}", site.quote(node.term));
            offers.add_at(site, node.term, cost + index as i32, Edit::replace(token.span, text), description);
        }
    }
}

/// `:-` for `-->`, and the reverse.
pub(super) fn change_neck(site: &Site, offers: &mut Offers) {
    let whole = &site.clause.written.term;
    let (new, description) = match whole.parts() {
        Some((":-", [_, _])) => ("-->", "make this a grammar rule, with `-->`"),
        Some(("-->", [_, _])) => (":-", "make this a plain clause, with `:-`"),
        _ => return,
    };
    if let Some(span) = site.name_span(whole) {
        offers.add_at(site, whole, 0, Edit::replace(span, new), description.to_owned());
    }
}
