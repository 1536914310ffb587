//! The outline of a document, and the search for a predicate by its name.

use gen_lsp_types::{SymbolKind, Uri};
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::client::Client;
use super::defined::Defined;
use super::mentions::{Mention, Named, Role, Text};
use super::workspace::Workspace;
use crate::report::one_line;

/// An editor asks again as the query grows, so a search gives only this many.
const MAX_FOUND: usize = 1000;

pub(super) fn in_document(workspace: &Workspace, uri: &Uri, client: &Client) -> Vec<Value> {
    let Some(text) = Text::open(workspace, uri) else { return Vec::new() };
    let mut defined = of_spec(&text);
    if !text.is_spec {
        defined.extend(Defined::in_file(text.analysed.program(), &workspace.files, text.file));
    }
    defined.sort_by_key(|defined| defined.location.range);
    let document_symbol = |Defined { name, kind, location, name_range }: &Defined| json!({"name": name, "kind": kind, "range": location.range, "selectionRange": name_range});
    defined.iter().map(if client.takes_document_symbols { document_symbol } else { information }).collect()
}

fn information(Defined { name, kind, location, .. }: &Defined) -> Value {
    json!({"name": name, "kind": kind, "location": location})
}

/// The typedefs, and in a spec file also the first line for each predicate.
fn of_spec(text: &Text) -> Vec<Defined> {
    let mut seen = FxHashSet::default();
    let defined = |mention: &Mention| {
        let (functor, kind) = match (mention.named, mention.role) {
            (Named::Type(name), Role::Definition) => (name, SymbolKind::Enum),
            (Named::Predicate(_) | Named::Foreign(..), _) if text.is_spec => {
                (mention.term.functor()?, SymbolKind::Interface)
            }
            _ => return None,
        };
        seen.insert((functor, mention.role == Role::Definition)).then(|| Defined {
            name: one_line(&functor.to_string()),
            kind,
            location: text.view.location(mention.term.span),
            name_range: text.location(mention).range,
        })
    };
    text.mentions().iter().filter_map(defined).collect()
}

/// The predicates whose names have the letters of `query` in order, in either case. The shortest come first.
pub(super) fn in_workspace(workspace: &Workspace, query: &str) -> Vec<Value> {
    let is_match = |defined: &Defined| {
        let mut letters = defined.name.chars().flat_map(char::to_lowercase);
        query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
    };
    let mut found: Vec<_> = workspace.defined().filter(is_match).collect();
    found.sort_by_cached_key(|it| (it.name.len(), it.name.clone(), it.location.uri.0.clone(), it.name_range));
    found.dedup_by(|a, b| a.location == b.location);
    found.iter().take(MAX_FOUND).map(information).collect()
}
