//! A spec line pairs a call type with a success type, and an answer gives one of the two. This converts between them.

use crate::analysis::Port;
use crate::spec::Line;
use crate::types::{Parameters, Tuple, Types};

/// Whether a success type can only be read together with its call type: it has several lines, each of
/// which belongs to one call, or a parameter that the call binds.
pub(super) fn needs_call(types: &Types, successes: &[Tuple]) -> bool {
    successes.len() > 1 || successes.iter().flatten().any(|id| !types.parameters_of(*id).is_empty())
}

/// Makes lines of two answers. Equally many calls and successes are paired in order; otherwise each call
/// gets the union of the successes.
pub(super) fn paired(types: &Types, calls: Option<Vec<Tuple>>, successes: Option<Vec<Tuple>>) -> Vec<Line> {
    let calls: Vec<Option<Tuple>> = match calls {
        Some(calls) => calls.into_iter().map(Some).collect(),
        None => successes.iter().map(|_| None).collect(),
    };
    let successes = successes.unwrap_or_default();
    let united = successes.iter().cloned().reduce(|a, b| types.union_all(&a, &b));
    let line = |(index, call): (usize, &Option<Tuple>)| {
        let success = if successes.len() == calls.len() { successes.get(index) } else { united.as_ref() };
        let bound =
            call.iter().flatten().fold(Parameters::default(), |all, id| all.with(types.parameters_of(*id)));
        // A parameter means nothing until the call type binds it.
        let meaningful = |id: &crate::types::TypeId| {
            if bound.includes(types.parameters_of(*id)) { *id } else { types.erased(*id) }
        };
        Line {
            call: call.clone(),
            success: success.map(|row| row.iter().map(meaningful).collect()),
            place: None,
        }
    };
    calls.iter().enumerate().map(line).collect()
}

/// What lines of a spec say at one port, as an answer.
pub(crate) fn half_of(lines: &[Line], port: Port) -> Option<Vec<Tuple>> {
    let has_own = |line: &&Line| line.call.is_some() && line.success.is_some();
    // A line with no call holds beside the others, and is no further way to use the predicate.
    let is_paired = lines.iter().any(|line| has_own(&line));
    let half = |line: &Line| {
        if port == Port::Call {
            line.call.clone()
        } else {
            line.success.clone().filter(|_| !is_paired || has_own(&line))
        }
    };
    Some(lines.iter().filter_map(half).collect::<Vec<_>>()).filter(|rows| !rows.is_empty())
}

/// The type of each line that has one at this port.
pub(super) fn rows(lines: &[Line], port: Port) -> Vec<Tuple> {
    lines
        .iter()
        .filter_map(|line| if port == Port::Call { line.call.clone() } else { line.success.clone() })
        .collect()
}
