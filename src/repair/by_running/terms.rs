//! Edits of one term in a clause.

use indexmap::IndexSet;

use super::offers::Offers;
use crate::program::Neck;
use crate::repair::edit::Edit;
use crate::repair::written::{Node, Role, WrittenClause};
use crate::syntax::{Constant, Functor, Term, typo_distance};

/// The most names that are tried in one place, and the most arguments among which two are swapped.
const MAX_NAMES: usize = 12;
const MAX_SWAPPED: usize = 10;

/// Operators that are put for one another.
const FAMILIES: [&[&str]; 8] = [
    &["<", "=<", ">", ">=", "=:=", "=\\="],
    &["@<", "@=<", "@>", "@>=", "==", "\\=="],
    &["#<", "#=<", "#>", "#>=", "#=", "#\\="],
    &["=", "is", "==", "=:=", "\\=", "\\==", "=\\="],
    &["+", "-", "*", "/", "//", "mod"],
    &["<", "@<"],
    &["=<", "@=<"],
    &["min", "max"],
];

fn replace(written: &WrittenClause, offers: &mut Offers, term: &Term, cost: f64, new: &str) {
    let description = format!("put `{new}` for {}", written.quote(term));
    offers.add(cost, Edit::replace(term.span, new), description);
}

/// As `replace`, and it names the goal, since a clause may have the same small term in many.
fn replace_in(written: &WrittenClause, offers: &mut Offers, node: &Node, cost: f64, new: &str) {
    let description =
        format!("put `{new}` for {} in {}", written.quote(node.term), written.quote(node.within.0));
    offers.add(cost, Edit::replace(node.term.span, new), description);
}

fn data<'w, 'a>(written: &'w WrittenClause<'a>) -> impl Iterator<Item = &'w Node<'a>> {
    written.nodes.iter().filter(|node| node.role == Role::Data)
}

pub(super) fn other_operator(written: &WrittenClause, offers: &mut Offers) {
    for node in written.nodes.iter().filter(|node| node.role != Role::Head) {
        let (Some((old, _)), Some(span)) = (node.term.parts(), written.name_span(node.term)) else {
            continue;
        };
        let is_spaced = written.tokens.text[..span.start as usize].ends_with(char::is_whitespace);
        let holder = if node.term.args().is_empty() { node.within.0 } else { node.term };
        for family in FAMILIES.iter().filter(|family| family.contains(&old)) {
            let position = |name: &str| family.iter().position(|own| *own == name).unwrap_or(0);
            for new in family.iter().filter(|new| **new != old) {
                // Without spaces, a word or a sign beside it could run into its neighbour.
                let text = match is_spaced || written.is_plain(node.term) {
                    true => (*new).to_owned(),
                    false => format!(" {new} "),
                };
                // Each family lists first the operator that is most like it, such as `=<` after `<`.
                let cost = if position(old) / 2 == position(new) / 2 { 0.0 } else { 0.7 };
                let description = format!("put `{new}` for `{old}` in {}", written.quote(holder));
                offers.add(cost, Edit::replace(span, text), description);
            }
        }
    }
}

pub(super) fn nearby_number(written: &WrittenClause, offers: &mut Offers) {
    for node in data(written) {
        let Some(old) =
            node.term.as_int().filter(|old| old.checked_abs().is_some_and(|size| size < i64::MAX / 2))
        else {
            continue;
        };
        for (new, cost) in
            [(old - 1, 0.0), (old + 1, 0.0), (0, 1.0), (1, 1.0), (-old, 1.5), (old - 2, 2.0), (old + 2, 2.0)]
        {
            let follows_sign =
                written.tokens.text[..node.term.span.start as usize].ends_with(['-', '+', '*', '=']);
            let text = if new < 0 && follows_sign { format!(" {new}") } else { new.to_string() };
            let description = format!("put `{new}` for `{old}` in {}", written.quote(node.within.0));
            offers.add(
                cost + f64::from(new < 0 && old >= 0),
                Edit::replace(node.term.span, text),
                description,
            );
        }
    }
}

pub(super) fn swap_arguments(written: &WrittenClause, offers: &mut Offers) {
    for node in written.nodes.iter().filter(|node| !written.is_text(node.term)) {
        let parts: Vec<&Term> = match written.written_list(node.term) {
            Some((items, tail)) => items.into_iter().chain(tail).take(MAX_SWAPPED).collect(),
            None => node.term.args().iter().take(MAX_SWAPPED).collect(),
        };
        for (second, right) in parts.iter().enumerate() {
            for (first, left) in parts[..second].iter().enumerate() {
                let description = format!(
                    "swap {} and {} in {}",
                    written.quote(left),
                    written.quote(right),
                    written.quote(node.term)
                );
                offers.add(f64::from(second - first > 1), written.rotate(&[left, right], 1), description);
            }
        }
    }
}

pub(super) fn other_variable(written: &WrittenClause, offers: &mut Offers) {
    let names =
        || written.clause.written.var_names.iter().map(|name| name.as_str()).filter(|name| *name != "_");
    for node in written.nodes.iter().filter(|node| node.term.args().is_empty() && node.role != Role::Head) {
        let cost = match written.variable_name(node.term) {
            Some(_) => 0.0,
            None if node.role == Role::Data => 2.0,
            None => continue,
        };
        names().for_each(|name| replace_in(written, offers, node, cost, name));
        replace_in(written, offers, node, cost + 1.0, "_");
    }
}

/// The clauses of the same predicate, and then all the others.
fn clauses_nearby<'a>(written: &WrittenClause<'a>) -> impl Iterator<Item = &'a Term> + use<'a> {
    const MAX_CLAUSES: usize = 500;
    let program = written.cx.program;
    let siblings = written.clause.predicate.into_iter().flat_map(|own| program[own].clauses.iter().copied());
    siblings.chain(program.clause_ids()).take(MAX_CLAUSES).map(|id| &program[id].written.term)
}

/// The terms that stand as arguments in a clause, at any depth.
fn arguments(clause: &Term) -> impl Iterator<Item = &Term> {
    let is_control =
        |term: &Term| matches!(term.parts(), Some((":-" | "-->" | "=>" | "," | ";" | "->" | "\\+", _)));
    clause.subterms().filter(move |term| !is_control(term)).flat_map(Term::args)
}

pub(super) fn other_constant(written: &WrittenClause, offers: &mut Offers) {
    let known: IndexSet<_> = clauses_nearby(written).flat_map(arguments).filter_map(Term::as_atom).collect();
    for node in data(written).filter(|node| node.term.args().is_empty() && !written.is_text(node.term)) {
        if let Some(old) = node.term.as_atom() {
            let is_typo = |new: &str| typo_distance(old.as_str(), new).is_some();
            let others =
                known.iter().enumerate().filter(|(at, new)| *at < MAX_NAMES || is_typo(new.as_str()));
            for (_, new) in others {
                let cost = if is_typo(new.as_str()) { -2.0 } else { 0.0 };
                replace_in(written, offers, node, cost, &Constant::Atom(*new).to_string());
            }
        } else if node.term.as_int().is_none() {
            ["[]", "0", "1"].into_iter().for_each(|new| replace_in(written, offers, node, 1.0, new));
        }
    }
}

pub(super) fn other_predicate(written: &WrittenClause, offers: &mut Offers) {
    let program = written.cx.program;
    for node in written.nodes.iter().filter(|node| !matches!(node.role, Role::Head | Role::Data)) {
        let (Some(old), Some(span)) = (written.called(*node), written.name_span(node.term)) else { continue };
        let is_alike =
            |new: &Functor| new.arity == old.arity && new.name != old.name && written.is_plain(node.term);
        let mut others: Vec<_> = program.predicates.iter().map(|own| own.functor).filter(is_alike).collect();
        others.sort_by_key(|new| strsim::levenshtein(old.name.as_str(), new.name.as_str()));
        for new in others.into_iter().take(MAX_NAMES).map(|new| Constant::Atom(new.name).to_string()) {
            let description = format!("call `{new}` in place of {}", written.tokens.quote(span));
            offers.add(
                if written.is_predicate(old) { 0.0 } else { -2.0 },
                Edit::replace(span, new),
                description,
            );
        }
    }
}

pub(super) fn reshape_list(written: &WrittenClause, offers: &mut Offers) {
    for node in data(written) {
        let Some((items, tail)) = written.written_list(node.term) else { continue };
        let texts: Vec<_> = items.iter().map(|item| written.text(item)).collect();
        match (tail.map(|tail| written.text(tail)), &texts[..]) {
            (Some(tail), _) => {
                replace(written, offers, node.term, 0.0, &format!("[{}, {tail}]", texts.join(", ")));
                replace(written, offers, node.term, 0.5, &format!("[{}]", texts.join(", ")));
            }
            (None, [front @ .., last]) => {
                if !front.is_empty() {
                    replace(written, offers, node.term, 0.0, &format!("[{}|{last}]", front.join(", ")));
                }
                for tail in written.variables().chain(["_"]) {
                    replace(written, offers, node.term, 1.0, &format!("[{}|{tail}]", texts.join(", ")));
                }
            }
            (None, []) => {}
        }
    }
}

pub(super) fn wrap(written: &WrittenClause, offers: &mut Offers) {
    let functors = clauses_nearby(written).flat_map(arguments).filter_map(Term::functor);
    let unary: IndexSet<_> = functors.filter(|own| own.arity == 1).map(|own| own.name).collect();
    let is_evaluated = |node: &Node| matches!(node.within.0.parts(), Some(("is" | "#=", [left, _])) if !std::ptr::eq(left, node.term));
    for node in data(written) {
        let text = written.text(node.term);
        if is_evaluated(node) {
            for sign in ["+", "-"].into_iter().filter(|_| std::ptr::eq(&node.within.0.args()[1], node.term)) {
                replace_in(written, offers, node, 0.0, &format!("{text} {sign} 1"));
            }
            continue;
        }
        replace_in(written, offers, node, 0.0, &format!("[{text}]"));
        for name in unary.iter().take(MAX_NAMES) {
            replace_in(written, offers, node, 0.0, &format!("{}({text})", Constant::Atom(*name)));
        }
        if node.term.as_var().is_some() || node.term.is_nil() {
            for first in written.variables().filter(|first| *first != text) {
                let list =
                    if node.term.is_nil() { format!("[{first}]") } else { format!("[{first}|{text}]") };
                replace_in(written, offers, node, 0.7, &list);
            }
        }
    }
}

pub(super) fn unwrap(written: &WrittenClause, offers: &mut Offers) {
    let is_terminals =
        |node: &Node| written.clause.neck == Neck::Grammar && std::ptr::eq(node.term, node.within.0);
    for node in data(written).filter(|node| !written.is_text(node.term) && !is_terminals(node)) {
        let parts: Vec<&Term> = match written.written_list(node.term) {
            Some((items, tail)) => items.into_iter().chain(tail).collect(),
            None => node.term.args().iter().collect(),
        };
        for part in parts.iter().filter(|_| parts.len() <= 2) {
            replace(written, offers, node.term, (parts.len() - 1) as f64 * 0.5, written.text(part));
        }
    }
}
