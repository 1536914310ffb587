//! The call tree of a run as text, with each call's answers and what was said of them.

use super::{counted, one_line};
use crate::run::{Outline, OutlineRow};

/// What marks the call whose clause is at fault.
pub(super) const FAULT: &str = "the fault is here";

pub fn call_tree(outline: &Outline) -> String {
    let rows = outline.rows();
    // For each row, what stands before the lines of the rows below it.
    let mut margins: Vec<String> = Vec::new();
    let mut lines = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let has_next = row.parent.is_some_and(|parent| {
            rows[parent].folded > 0 || rows[index + 1..].iter().any(|later| later.parent == row.parent)
        });
        let (branch, trunk) = match row.parent {
            None => ("", ""),
            Some(_) if has_next => ("├─ ", "│  "),
            Some(_) => ("└─ ", "   "),
        };
        let margin = row.parent.map_or("", |parent| &margins[parent]).to_owned();
        let skipped = skipped(row).map(|levels| format!("({levels}) ")).unwrap_or_default();
        let said = judgement(row).into_iter().chain(row.call.is_fault.then(|| format!("◄ {FAULT}")));
        let said: String = said.map(|words| format!("   {words}")).collect();
        lines.push(format!("{margin}{branch}{skipped}{}  →  {}{said}", row.call.call, row.call.outcome));
        margins.push(margin + trunk);
        // The calls that are folded come last under each row that ends here.
        let next_depth = rows.get(index + 1).map_or(0, |next| next.depth);
        let ending = std::iter::successors(Some(index), |own| rows[*own].parent)
            .take_while(|own| rows[*own].depth >= next_depth);
        lines.extend(ending.filter_map(|own| Some(format!("{}└─ {}", margins[own], folded(&rows[own])?))));
    }
    lines.iter().map(|line| one_line(line) + "\n").collect()
}

pub(super) fn judgement(row: &OutlineRow) -> Option<String> {
    row.call.judgement.as_ref().map(|(judgement, words)| format!("{} {words}", judgement.sign()))
}

pub(super) fn skipped(row: &OutlineRow) -> Option<String> {
    (row.skipped > 0).then(|| format!("via {}", counted(row.skipped, "call")))
}

pub(super) fn folded(row: &OutlineRow) -> Option<String> {
    (row.folded > 0).then(|| format!("… {} not shown", counted(row.folded, "call")))
}
