//! The part of `check`'s summary that says what was not checked, and why.

use std::path::PathBuf;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use serde::Serialize;

use super::text::{counted, one_line};
use crate::analysis::Context;
use crate::findings::{Omission, omissions};
use crate::program::Doubt;
use crate::syntax::Span;

/// The summary has this many reasons, the largest first. JSON has all.
const MAX_REASONS_SHOWN: usize = 5;

/// The first place as it is printed, and all places by the identity of their file.
type Places = (String, FxHashSet<(PathBuf, Span)>);

#[derive(Debug, Clone, Default)]
pub(super) struct LeftOut {
    omissions: IndexMap<Omission, Places, FxBuildHasher>,
    pub excluded_files: usize,
    /// Those in excluded files that a checked file loads.
    pub excluded_findings: usize,
    pub perl_scripts: usize,
}

#[derive(Serialize)]
pub(super) struct Entry {
    what: &'static str,
    count: usize,
    reason: String,
    /// `file:line`
    first: Option<String>,
}

impl LeftOut {
    pub fn of(cx: Context, identities: &[PathBuf]) -> Self {
        let mut left_out = Self::default();
        for (omission, file, span) in omissions(cx) {
            let source = &cx.program[file];
            let first = || format!("{}:{}", source.path.display(), source.text.position(span.start).line);
            let (_, places) =
                left_out.omissions.entry(omission).or_insert_with(|| (first(), FxHashSet::default()));
            places.insert((identities[file.index()].clone(), span));
        }
        left_out
    }

    pub fn merge(&mut self, other: Self) {
        for (omission, (first, places)) in other.omissions {
            self.omissions.entry(omission).or_insert((first, FxHashSet::default())).1.extend(places);
        }
    }

    pub fn entries(&self) -> Vec<Entry> {
        let omitted = self.omissions.iter().map(|(omission, (first, places))| {
            let (what, reason) = match omission {
                Omission::Call(doubt) => ("call", doubt.to_string()),
                Omission::Answers => ("predicate", Doubt::TermExpansion.to_string()),
                Omission::Clause => {
                    ("clause", "an operator may be declared where it cannot be seen".to_owned())
                }
            };
            Entry { what, count: places.len(), reason, first: Some(first.clone()) }
        });
        let mut omitted: Vec<_> = omitted.collect();
        omitted.sort_by_key(|entry| std::cmp::Reverse(entry.count));
        let whole = [
            ("file", self.excluded_files, "excluded"),
            ("finding", self.excluded_findings, "in excluded files that others load"),
            ("file", self.perl_scripts, "written in Perl"),
        ];
        let whole = whole.into_iter().filter(|(_, count, _)| *count > 0);
        whole
            .map(|(what, count, reason)| Entry { what, count, reason: reason.to_owned(), first: None })
            .chain(omitted)
            .collect()
    }

    pub fn text(&self) -> String {
        let line = |Entry { what, count, reason, first }: &Entry| {
            let things = counted(*count, what);
            let place = first
                .as_ref()
                .map(|first| format!("{} {first}", if *count == 1 { "at" } else { "the first at" }));
            one_line(&match (*what, place) {
                (_, None) => format!("Left out: {things}, {reason}."),
                ("call", Some(place)) => {
                    format!("Left out: {things} to what is not defined ({place}), because {reason}.")
                }
                ("predicate", Some(place)) => {
                    format!("Left out: the answers of {things} ({place}), because {reason}.")
                }
                (_, Some(place)) => format!("Left out: {things} ({place}), because {reason}."),
            }) + "\n"
        };
        let entries = self.entries();
        let shown: String = entries.iter().take(MAX_REASONS_SHOWN).map(line).collect();
        match entries.len().saturating_sub(MAX_REASONS_SHOWN) {
            0 => shown,
            more => format!(
                "{shown}More was left out for {}; --format json lists all.\n",
                counted(more, "other reason")
            ),
        }
    }
}
