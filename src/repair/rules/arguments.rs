//! Arguments that are swapped, missing or extra.

use super::offers::Offers;
use crate::repair::edit::Edit;
use crate::repair::site::{Node, Role, Site};
use crate::syntax::{Functor, Span, Term};

/// A wider term has too many pairs of arguments to try.
const MAX_SWAPPED_ARITY: usize = 16;

pub(super) fn swap(site: &Site, offers: &mut Offers) {
    for node in site.nodes_in_slice().filter(|node| !site.is_text(node.term)) {
        let (args, extra): (Vec<&Term>, i32) = match (site.written_list(node.term), node.term.parts()) {
            (Some((items, Some(tail))), _) if items.len() == 1 => (vec![items[0], tail], 2),
            (Some(_), _) | (_, Some(("=" | "==" | "\\=" | "\\==" | "+" | "*" | "#=" | "#\\=", _))) => {
                continue;
            }
            _ => (node.term.args().iter().take(MAX_SWAPPED_ARITY).collect(), 0),
        };
        for (second, right) in args.iter().enumerate() {
            for (first, left) in args[..second].iter().enumerate() {
                let Some(cost) = [left, right].iter().filter_map(|arg| site.cost_at(arg)).min() else {
                    continue;
                };
                let edit = site.rotate(&[left, right], 1);
                let description = format!("swap {} and {}", site.quote(left), site.quote(right));
                // Swapping a value with `_` takes it out of the check.
                let hides = [left, right].iter().any(|arg| site.variable_name(arg) == Some("_"))
                    && node.role == Role::Head;
                offers.add(
                    cost + extra + 4 * i32::from(hides) + i32::from(second - first > 1),
                    edit,
                    description,
                );
            }
        }
    }
}

/// Whether the name means nothing with these arguments, and something with `arity` of them.
fn wants_arity(site: &Site, node: Node, arity: usize) -> bool {
    let is_wanted =
        |own: Functor| !site.is_known(node.role, own) && site.is_known(node.role, Functor { arity, ..own });
    site.is_plain(node.term) && node.term.functor().is_some_and(is_wanted)
}

pub(super) fn add(site: &Site, offers: &mut Offers) {
    for node in site.nodes_in_slice().filter(|node| wants_arity(site, *node, node.term.args().len() + 1)) {
        let args = node.term.args();
        let has_blanks = args.iter().any(|arg| site.variable_name(arg) == Some("_"));
        let constants = [("_", if has_blanks { -1 } else { 3 }), ("[]", 4), ("0", 4)];
        for (filler, cost) in site.variables().map(|name| (name, 0)).chain(constants) {
            for position in 0..=args.len() {
                let edit = match (args.get(position), args.last()) {
                    (Some(next), _) => Edit::insert(site.outer(next).start, format!("{filler}, ")),
                    (None, Some(last)) => Edit::insert(site.outer(last).end, format!(", {filler}")),
                    (None, None) => Edit::insert(node.term.span.end, format!("({filler})")),
                };
                let description =
                    format!("add `{filler}` as argument {} of {}", position + 1, site.quote(node.term));
                offers.add_at(site, node.term, cost + i32::from(position < args.len()), edit, description);
            }
        }
    }
}

pub(super) fn remove(site: &Site, offers: &mut Offers) {
    for node in site.nodes_in_slice() {
        let args = node.term.args();
        if args.is_empty() || !wants_arity(site, node, args.len() - 1) {
            continue;
        }
        for (position, arg) in args.iter().enumerate() {
            let own = site.outer(arg);
            let span = match (position.checked_sub(1), args.get(position + 1), site.name_span(node.term)) {
                (Some(previous), ..) => Span { start: site.outer(&args[previous]).end, end: own.end },
                (_, Some(next), _) => Span { start: own.start, end: site.outer(next).start },
                (_, _, Some(name)) => Span { start: name.end, end: node.term.span.end },
                _ => continue,
            };
            let description = format!("remove argument {} of {}", position + 1, site.quote(node.term));
            let cost = if site.variable_name(arg) == Some("_") { 0 } else { 2 }
                + i32::from(position + 1 < args.len());
            offers.add_at(site, node.term, cost, Edit::replace(span, ""), description);
        }
    }
}
