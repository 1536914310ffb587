//! A list where an element is meant, or the other way round.

use super::offers::Offers;
use crate::repair::edit::Edit;
use crate::repair::site::{Role, Site};
use crate::syntax::{Functor, Span, Term};

/// Replaces the punctuation after `item`, with the spaces that follow it.
fn replace_separator(site: &Site, item: &Term, new: &str) -> Option<Edit> {
    let separator = site.tokens.after(site.outer(item).end)?.span;
    let rest = &site.tokens.text[separator.end as usize..];
    let spaces = rest.len() - rest.trim_start_matches(' ').len();
    Some(Edit::replace(Span { end: separator.end + spaces as u32, ..separator }, new))
}

pub(super) fn comma_to_bar(site: &Site, offers: &mut Offers) {
    for node in site.nodes_in_slice() {
        if let Some((items, None)) = site.written_list(node.term)
            && let [.., before, last] = items[..]
            && (last.as_var().is_some() || last.as_cons().is_some() || last.is_nil())
            && let Some(edit) = replace_separator(site, before, "|")
        {
            let description =
                format!("write `|` before {}, to make it the rest of the list", site.quote(last));
            offers.add_at(site, node.term, 0, edit, description);
        }
    }
}

pub(super) fn bar_to_comma(site: &Site, offers: &mut Offers) {
    for node in site.nodes_in_slice() {
        if let Some((items, Some(tail))) = site.written_list(node.term)
            && let Some(edit) = items.last().and_then(|last| replace_separator(site, last, ", "))
        {
            let description = format!("write `,` before {}, to make it an element", site.quote(tail));
            offers.add_at(site, node.term, 0, edit, description);
        }
    }
}

pub(super) fn wrap(site: &Site, offers: &mut Offers) {
    for node in site.nodes_in_slice().filter(|_| !site.expects_number()) {
        let is_terminal = node.role == Role::Nonterminal
            && node
                .term
                .functor()
                .is_none_or(|own| own.arity == 0 && own.name != "!" && !site.is_known(node.role, own));
        if (node.role == Role::Data || is_terminal) && site.variable_name(node.term) != Some("_") {
            let span = site.outer(node.term);
            let edit = Edit::insert(span.start, "[").and_insert(span.end, "]");
            let is_unlikely =
                node.term.is_nil() || node.term.as_cons().is_some() || node.term.as_int() == Some(0);
            offers.add_at(
                site,
                node.term,
                4 * i32::from(is_unlikely),
                edit,
                format!("put {} in a list", site.quote(node.term)),
            );
        }
    }
}

pub(super) fn unwrap(site: &Site, offers: &mut Offers) {
    for node in site.nodes_in_slice() {
        if let Some((items, None)) = site.written_list(node.term)
            && let [only] = items[..]
        {
            let description = format!("take {} out of its list", site.quote(only));
            offers.add_at(site, node.term, 0, Edit::replace(node.term.span, site.text(only)), description);
        }
    }
}

/// `maplist(p, Xs)` for `p(Xs)`, and the reverse.
pub(super) fn each_or_whole(site: &Site, offers: &mut Offers) {
    for node in site.nodes_in_slice().filter(|node| node.role == Role::Goal && site.is_plain(node.term)) {
        let joined = |args: &mut dyn Iterator<Item = &Term>| {
            args.map(|arg| site.text(arg)).collect::<Vec<_>>().join(", ")
        };
        let (text, description) = match node.term.parts() {
            Some(("maplist", [closure, lists @ ..])) if site.is_plain(closure) => {
                let Some(name) = site.name_span(closure) else { continue };
                let args = joined(&mut closure.args().iter().chain(lists));
                let description =
                    format!("call {} on the whole list, not on each element", site.quote(closure));
                (format!("{}({args})", site.tokens.slice(name)), description)
            }
            Some((_, args @ [_, ..])) if site.is_predicate(Functor::new("maplist", args.len() + 1)) => {
                // A misspelt name inside maplist would only be hidden.
                let exists = site.called(node).is_some_and(|own| site.is_predicate(own));
                let Some(name) = site.name_span(node.term).filter(|_| exists) else { continue };
                let description = format!("call {} on each element of the list", site.tokens.quote(name));
                (format!("maplist({}, {})", site.tokens.slice(name), joined(&mut args.iter())), description)
            }
            _ => continue,
        };
        offers.add_at(site, node.term, 0, Edit::replace(node.term.span, text), description);
    }
}
