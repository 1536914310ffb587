//! The JSON forms, which scripts depend on. See `docs/commands.md`.

use std::borrow::Cow;

use serde::Serialize;

use super::check::{CheckReport, Conclusion};
use super::left_out;
use crate::analysis::{Finding, Location, Severity};

const VERSION: u32 = 1;

/// One object with its version, and a line end.
pub fn document(body: &impl Serialize) -> serde_json::Result<String> {
    #[derive(Serialize)]
    struct Versioned<T> {
        version: u32,
        #[serde(flatten)]
        body: T,
    }
    pretty(&Versioned { version: VERSION, body })
}

pub(super) fn pretty(value: &impl Serialize) -> serde_json::Result<String> {
    let text = serde_json::to_string_pretty(value)?;
    // JSON lets DEL and the C1 controls stand in a string, and a terminal would obey them.
    let mut escaped = String::with_capacity(text.len() + 1);
    for character in text.chars() {
        match character {
            '\x7f'..='\u{9f}' => escaped += &format!("\\u{:04x}", u32::from(character)),
            _ => escaped.push(character),
        }
    }
    Ok(escaped + "\n")
}

#[derive(Serialize)]
pub struct Check<'a> {
    files: Vec<File<'a>>,
    findings: Vec<Found<'a>>,
    hints: Vec<Found<'a>>,
    notes: Vec<String>,
    left_out: Vec<left_out::Entry>,
    summary: Summary,
}

#[derive(Serialize)]
struct File<'a> {
    path: Cow<'a, str>,
    clauses: usize,
}

#[derive(Serialize)]
struct Summary {
    errors: usize,
    warnings: usize,
    unproved: usize,
    goals: usize,
    goals_without_spec: usize,
    programs: usize,
    programs_with_spec: usize,
    not_checked: usize,
    correct: bool,
}

impl<'a> From<&'a CheckReport> for Check<'a> {
    fn from(report: &'a CheckReport) -> Self {
        let files =
            report.files().map(|(path, clauses)| File { path: path.to_string_lossy(), clauses: *clauses });
        Self {
            files: files.collect(),
            findings: report.findings().into_iter().map(Found::from).collect(),
            hints: report.hints().into_iter().map(Found::from).collect(),
            notes: report.notes().collect(),
            left_out: report.left_out.entries(),
            summary: Summary {
                errors: report.count(Severity::Error),
                warnings: report.count(Severity::Warning),
                unproved: report.count(Severity::Unproved),
                goals: report.goals,
                goals_without_spec: report.unspecified_goals,
                programs: report.programs,
                programs_with_spec: report.specified_programs,
                not_checked: report.failures,
                correct: report.conclusion() == Conclusion::Correct,
            },
        }
    }
}

/// A finding.
#[derive(Serialize)]
pub struct Found<'a> {
    severity: &'static str,
    code: &'static str,
    message: &'a str,
    #[serde(flatten)]
    place: Place<'a>,
    predicate: Option<&'a str>,
    clause_line: usize,
    expected: Option<&'a str>,
    expected_by: Option<&'a str>,
    found: Option<&'a str>,
    witness: Option<&'a str>,
    slice: Option<&'a str>,
    variables: Vec<Variable<'a>>,
    definitions: &'a [String],
    related: Vec<Related<'a>>,
    notes: &'a [String],
}

#[derive(Serialize)]
pub struct Place<'a> {
    file: Cow<'a, str>,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

#[derive(Serialize)]
struct Variable<'a> {
    name: &'a str,
    r#type: &'a str,
}

#[derive(Serialize)]
struct Related<'a> {
    message: &'a str,
    #[serde(flatten)]
    place: Place<'a>,
    slice: Option<&'a str>,
}

impl<'a> From<&'a Location> for Place<'a> {
    fn from(location: &'a Location) -> Self {
        let (start, end) = (location.position(), location.text.position(location.span.end));
        Self {
            file: location.path.to_string_lossy(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    }
}

impl<'a> From<&'a Finding> for Found<'a> {
    fn from(finding: &'a Finding) -> Self {
        let mismatch = finding.mismatch.as_ref();
        let related = finding.related.iter().map(|related| Related {
            message: &related.message,
            place: Place::from(&related.location),
            slice: related.slice.as_ref().map(|slice| slice.text.as_str()),
        });
        Self {
            severity: finding.severity.name(),
            code: finding.code.name(),
            message: &finding.message,
            place: Place::from(&finding.location),
            predicate: finding.clause.predicate.as_deref(),
            clause_line: finding.clause_line(),
            expected: mismatch.map(|own| own.expected.as_str()),
            expected_by: mismatch.and_then(|own| own.expected_by.as_deref()),
            found: mismatch.map(|own| own.found.as_str()),
            witness: mismatch.and_then(|own| own.witness.as_deref()),
            slice: finding.slice.as_ref().map(|slice| slice.text.as_str()),
            variables: finding.variables.iter().map(|(name, own)| Variable { name, r#type: own }).collect(),
            definitions: &finding.definitions,
            related: related.collect(),
            notes: &finding.notes,
        }
    }
}
