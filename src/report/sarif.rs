//! The report of `telltale check` in SARIF 2.1.0, which code review tools read.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{CheckReport, explanation, uri_of};
use crate::analysis::{Code, Finding, Location, Severity};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// `failures` say why files could not be checked.
pub(crate) fn sarif(report: &CheckReport, failures: &[String]) -> serde_json::Result<String> {
    let findings = [report.findings(), report.hints()].concat();
    let codes = Vec::from_iter(findings.iter().map(|finding| finding.code).collect::<BTreeSet<_>>());
    let rule = |code: &Code| json!({"id": code.name(), "shortDescription": message(meaning(*code))});
    let errors = failures.iter().map(|failure| json!({"level": "error", "message": message(failure)}));
    let notes = report.notes().map(|note| json!({"level": "note", "message": message(&note)}));
    let artifacts = report.files().map(|(path, _)| json!({"location": {"uri": uri_of(path)}}));
    super::json::pretty(&json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": env!("CARGO_PKG_NAME"),
                "version": env!("CARGO_PKG_VERSION"),
                "rules": Vec::from_iter(codes.iter().map(rule)),
            }},
            "invocations": [{
                "executionSuccessful": failures.is_empty(),
                "toolExecutionNotifications": Vec::from_iter(errors.chain(notes)),
            }],
            "columnKind": "unicodeCodePoints",
            "newlineSequences": ["\r\n", "\n", "\r"],
            "artifacts": Vec::from_iter(artifacts),
            "results": Vec::from_iter(findings.iter().map(|finding| result(finding, &codes))),
        }],
    }))
}

fn result(finding: &Finding, codes: &[Code]) -> Value {
    let level = match finding.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Unproved | Severity::Hint => "note",
    };
    let mut location = json!({"physicalLocation": physical(&finding.location)});
    if let Some(predicate) = &finding.clause.predicate {
        location["logicalLocations"] = json!([{"name": predicate, "kind": "function"}]);
    }
    let related = finding.related.iter().enumerate().map(|(id, related)| {
        json!({"id": id, "physicalLocation": physical(&related.location), "message": message(&related.message)})
    });
    json!({
        "ruleId": finding.code.name(),
        "ruleIndex": codes.partition_point(|code| *code < finding.code),
        "level": level,
        "message": message(&explanation(finding)),
        "locations": [location],
        "relatedLocations": Vec::from_iter(related),
        "properties": {"severity": finding.severity.name()},
    })
}

fn physical(location: &Location) -> Value {
    let (start, end) = (location.position(), location.text.position(location.span.end));
    json!({
        "artifactLocation": {"uri": uri_of(&location.path)},
        "region": {
            "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column,
        },
    })
}

/// In SARIF a single brace starts or ends a placeholder.
fn message(text: &str) -> Value {
    json!({"text": text.replace('{', "{{").replace('}', "}}")})
}

fn meaning(code: Code) -> &'static str {
    match code {
        Code::Syntax => "The text is no term, or the term is no clause.",
        Code::MissingFile => "A file that the program loads is not there, or includes itself.",
        Code::IncorrectCall => "A predicate is called outside its call type.",
        Code::IncorrectSuccess => "A clause can succeed outside its predicate's success type.",
        Code::IllegalCall => "A built-in or library predicate is given a value that it does not accept.",
        Code::UnboundArgument => "A variable has no value where one is needed.",
        Code::NeverSucceeds => "A goal or a predicate fails on every call that can reach it.",
        Code::UnreachableClause => "No call that the spec allows can match the clause's head.",
        Code::CyclicTerm => "A variable is unified with a term that contains it.",
        Code::UnknownPredicate => "A predicate is not defined, imported, autoloaded or built in.",
        Code::UnknownGoal => "Too little is known of a goal to tell what it does.",
        Code::RedefinedBuiltin => "Prolog refuses a clause for a built-in.",
        Code::StaticPredicate => "A predicate is changed at run time, and is not declared dynamic.",
        Code::EndlessRecursion => "A run that gets to a recursive call will get to it again.",
        Code::Singleton => "A variable occurs only once.",
        Code::Discontiguous => "A clause stands apart from the others of its predicate.",
        Code::DuplicateClause => "A clause is written twice.",
        Code::StrayClause => "A fact looks like the last goal of the rule before it.",
        Code::MisspeltAtom => "An atom occurs once, and is one letter from another.",
        Code::PossibleLoop => "A grammar rule loops when it parses.",
    }
}
