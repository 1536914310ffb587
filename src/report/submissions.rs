//! The diagnoses of many submissions, for a teacher: a table, JSON, or Markdown to hand back.

use std::path::{Path, PathBuf};

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::debugging::{Debugging, Verdict, short};
use super::markdown::{code, fenced};
use super::text::{counted, one_line};
use crate::run::{Length, Suspect};

/// The last column is cut after this many characters, so that a row stays near one line.
const MAX_CALL: usize = 80;

pub struct Submissions(pub Vec<(PathBuf, Debugging)>);

const HEADINGS: [&str; 5] = ["submission", "tests passed", "symptom", "clause", "failing call"];

/// One cell for each heading. None holds a control character.
fn cells((path, own): &(PathBuf, Debugging)) -> [String; 5] {
    let tests = own.tests.as_ref().map(|tests| format!("{}/{}", tests.passed, tests.passed + tests.failed));
    let symptom = match (own.symptom, own.verdict) {
        (_, Verdict::NoSymptom) => "none",
        (_, Verdict::Undecided) => "undecided",
        (Some(symptom), _) => symptom.words(),
        _ => "a failing test",
    };
    let clause = own.suspects.first().map(|first| {
        let doubt = if own.verdict == Verdict::Located { "" } else { " (a guess)" };
        format!("{}, {}{doubt}", place(path, first), first.predicate)
    });
    let detail = failing_call(own)
        .filter(|_| own.verdict != Verdict::Undecided)
        .or_else(|| own.notes.first().cloned());
    let detail = detail.map(|text| match text.char_indices().nth(MAX_CALL) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    });
    [Some(path.display().to_string()), tests, Some(symptom.to_owned()), clause, detail]
        .map(|cell| one_line(&cell.unwrap_or_default()))
}

/// With the file's name if the submission has several.
fn place(submission: &Path, suspect: &Suspect) -> String {
    let (path, line) = (&suspect.location.path, suspect.location.position().line);
    match path.file_name().filter(|_| **path != *submission) {
        Some(name) => format!("line {line} of {}", name.to_string_lossy()),
        None => format!("line {line}"),
    }
}

fn failing_call(own: &Debugging) -> Option<String> {
    own.call
        .as_ref()
        .map(|call| format!("{} gives {}", call.call(Length::Folded), call.outcome(Length::Folded)))
}

impl Submissions {
    pub fn table(&self) -> String {
        let rows: Vec<_> =
            std::iter::once(HEADINGS.map(str::to_owned)).chain(self.0.iter().map(cells)).collect();
        let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
        let widths: Vec<_> = (0..HEADINGS.len()).map(width).collect();
        let line = |row: &[String; 5]| {
            let padded = row
                .iter()
                .zip(&widths)
                .map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - cell.width()));
            padded.collect::<String>().trim_end().to_owned() + "\n"
        };
        format!("{}\n{}\n", rows.iter().map(line).collect::<String>(), self.summary())
    }

    fn summary(&self) -> String {
        let kinds = [
            (Verdict::NoSymptom, "with no symptom"),
            (Verdict::Located, "with the fault located"),
            (Verdict::Suspects, "with a guess"),
            (Verdict::Undecided, "undecided"),
        ];
        let part = |(verdict, words)| {
            let count = self.0.iter().filter(|(_, own)| own.verdict == verdict).count();
            (count > 0).then(|| format!("{count} {words}"))
        };
        let parts: Vec<_> = kinds.into_iter().filter_map(part).collect();
        format!("{}: {}.", counted(self.0.len(), "submission"), parts.join(", "))
    }

    /// The first suspect of each, which editors can jump to.
    pub fn short(&self) -> String {
        self.0.iter().filter_map(|(_, own)| own.suspects.first()).map(short).collect()
    }

    pub fn json(&self) -> impl Serialize + '_ {
        let submissions = self.0.iter().map(|(path, own)| Submission {
            file: path.to_string_lossy().into_owned(),
            debugging: own.json(),
        });
        Json { submissions: submissions.collect() }
    }

    /// The table, and then a section for each submission that has a symptom or could not be run.
    pub fn markdown(&self) -> String {
        // A bar ends a cell even inside back quotes, unless a backslash stands before it.
        let row =
            |cells: [String; 5]| format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "));
        let as_code = |cell: String| if cell.is_empty() { cell } else { code(&cell) };
        let rows = self.0.iter().map(cells).map(|[path, tests, symptom, clause, call]| {
            row([as_code(path), tests, symptom, as_code(clause), as_code(call)])
        });
        let head = row(HEADINGS.map(str::to_owned)) + &row(HEADINGS.map(|_| "---".to_owned()));
        let sections = self.0.iter().filter(|(_, own)| own.verdict != Verdict::NoSymptom).map(section);
        let parts = ["# Submissions\n".to_owned(), self.summary() + "\n", head + &rows.collect::<String>()];
        parts.into_iter().chain(sections).collect::<Vec<_>>().join("\n")
    }
}

fn section((path, own): &(PathBuf, Debugging)) -> String {
    let mut items: Vec<_> = own.tests.iter().map(|tests| tests.summary() + ".").collect();
    items.extend(
        own.symptom
            .zip(own.goal.as_ref())
            .map(|(symptom, goal)| format!("{} has {}.", code(goal), symptom.words())),
    );
    items.extend(failing_call(own).map(|call| format!("The smallest call that goes wrong: {}", code(&call))));
    let first = own.suspects.first();
    items.extend(first.map(|first| {
        let lead = if own.verdict == Verdict::Located { "The fault is" } else { "The fault may be" };
        format!("{lead} on {}: {}", code(&place(path, first)), code(&first.reason))
    }));
    items.extend(own.notes.iter().map(|note| format!("Note: {}", code(note))));
    let clause = first.map(|first| {
        let text = first.location.text.slice(first.clause_span).replace("\r\n", "\n").replace('\r', "\n");
        format!("\n{}\n", fenced("prolog", &text))
    });
    format!(
        "## {}\n\n- {}\n{}",
        code(&path.display().to_string()),
        items.join("\n- "),
        clause.unwrap_or_default()
    )
}

#[derive(Serialize)]
struct Json<T> {
    submissions: Vec<Submission<T>>,
}

#[derive(Serialize)]
struct Submission<T> {
    file: String,
    #[serde(flatten)]
    debugging: T,
}
