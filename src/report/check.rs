//! The report of `telltale check`, for one program or for many together.

use std::path::PathBuf;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::counted;
use super::left_out::LeftOut;
use crate::analysis::{Checked, Code, Context, Finding, Progress, Severity, Strictness};
use crate::findings;
use crate::program::{Neighbours, ProblemKind, SETTINGS_FILE, Selection, Sources};
use crate::spec::Project;
use crate::syntax::Span;

/// A file is known by its [`Sources::identity`], so one that several programs load counts once.
#[derive(Debug, Clone, Default)]
pub struct CheckReport {
    /// The path as it is shown, and the number of clauses.
    files: IndexMap<PathBuf, (PathBuf, usize), FxBuildHasher>,
    findings: Listed,
    hints: Listed,
    unproved: FxHashSet<(PathBuf, Span)>,
    /// Each note, with the places that it applies to. These are empty if the note names its own place.
    notes: IndexMap<String, Places, FxBuildHasher>,
    pub(super) left_out: LeftOut,
    pub(super) goals: usize,
    pub(super) unspecified_goals: usize,
    pub(super) programs: usize,
    /// The programs whose spec has a `=>` line.
    pub(super) specified_programs: usize,
    /// Files and specs that could not be read.
    pub failures: usize,
}

type Listed = IndexMap<(PathBuf, Span, Code), Finding, FxBuildHasher>;

/// `file:line` as it is printed, by the identity of the file and the span.
type Places = IndexMap<(PathBuf, Span), String, FxBuildHasher>;

/// The overall result, worst first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Conclusion {
    Incomplete,
    Faulty,
    Unproved,
    /// Nothing was found, but some program has no spec to be correct against.
    Unspecified,
    Correct,
}

impl CheckReport {
    pub fn of(project: &Project, sources: &dyn Sources, strictness: Strictness) -> Self {
        Self::among(project, &Neighbours::new(sources, []), strictness)
    }

    pub(crate) fn among(project: &Project, neighbours: &Neighbours, strictness: Strictness) -> Self {
        let cx = Context::new(&project.program, &project.spec);
        Self::of_checked(project, neighbours, findings::check(cx, strictness, &Progress::default()))
    }

    /// `checked` is what `findings` gave for the project.
    pub(crate) fn of_checked(project: &Project, neighbours: &Neighbours, mut checked: Checked) -> Self {
        let (Project { program, spec }, sources) = (project, neighbours.sources);
        findings::group_by_cause(program, neighbours, &mut checked);
        let identities: Vec<PathBuf> = (program.files.iter())
            .map(|file| sources.identity(&file.path).unwrap_or_else(|| file.path.clone()))
            .collect();
        let files = program.files.iter().map(|file| (file.path.clone(), file.clause_count));
        let keyed = |finding: Finding| {
            (
                (identities[finding.location.file.index()].clone(), finding.location.span, finding.code),
                finding,
            )
        };
        let unproved = checked.unproved.iter().map(|(file, span)| (identities[file.index()].clone(), *span));
        let sentences = checked.notes.into_iter().chain(findings::notes_on_spec(project));
        let mut notes: IndexMap<_, _, _> = sentences.map(|note| (note, Places::default())).collect();
        for remark in program.problems.iter().filter(|problem| problem.kind == ProblemKind::Remark) {
            let file = &program[remark.file];
            let shown = format!("{}:{}", file.path.display(), file.text.position(remark.span.start).line);
            let key = (identities[remark.file.index()].clone(), remark.span);
            notes.entry(remark.message.clone()).or_default().insert(key, shown);
        }
        Self {
            files: identities.iter().cloned().zip(files).collect(),
            findings: checked.findings.into_iter().map(keyed).collect(),
            hints: checked.hints.into_iter().map(keyed).collect(),
            unproved: unproved.collect(),
            notes,
            left_out: LeftOut::of(Context::new(program, spec), &identities),
            goals: checked.goals.met as usize,
            unspecified_goals: checked.goals.unspecified as usize,
            programs: 1,
            specified_programs: usize::from(!spec.contracts.is_empty()),
            failures: 0,
        }
    }

    /// Adds why the program was read in its dialect. Programs with the same reason share one note.
    pub(crate) fn with_dialect_note(mut self, note: Option<String>) -> Self {
        if let Some((note, (identity, (path, _)))) = note.zip(self.files.first()) {
            let place = ((identity.clone(), Span::default()), path.display().to_string());
            self.notes.shift_insert(0, note, Places::from_iter([place]));
        }
        self
    }

    /// Counts what `selection` passed over, and takes out the findings and hints in excluded files that others load.
    pub(crate) fn note_selection(&mut self, selection: &Selection) {
        let before = self.findings.len();
        self.findings.retain(|(file, ..), _| !selection.excluded.contains(file));
        self.hints.retain(|(file, ..), _| !selection.excluded.contains(file));
        self.left_out.excluded_findings = before - self.findings.len();
        self.left_out.excluded_files =
            selection.excluded.iter().filter(|it| !self.files.contains_key(*it)).count();
        self.left_out.perl_scripts = selection.perl_scripts;
    }

    /// A file that one missing search path keeps from several programs is reported once.
    fn has_same_cure(&self, finding: &Finding) -> bool {
        finding.code == Code::MissingFile
            && finding.message.contains(SETTINGS_FILE)
            && self.findings.values().any(|known| known.message == finding.message)
    }

    /// If both have a finding with the same code at the same place, the more severe one is kept.
    pub fn merge(&mut self, other: Self) {
        for (identity, file) in other.files {
            self.files.entry(identity).or_insert(file);
        }
        for (key, finding) in other.findings {
            let is_worse = self.findings.get(&key).is_none_or(|known| finding.severity < known.severity);
            if is_worse && !self.has_same_cure(&finding) {
                self.findings.insert(key, finding);
            }
        }
        self.hints.extend(other.hints);
        self.unproved.extend(other.unproved);
        for (note, places) in other.notes {
            self.notes.entry(note).or_default().extend(places);
        }
        self.left_out.merge(other.left_out);
        self.goals += other.goals;
        self.unspecified_goals += other.unspecified_goals;
        self.programs += other.programs;
        self.specified_programs += other.specified_programs;
        self.failures += other.failures;
    }

    /// Whether no program could be checked.
    pub fn is_empty(&self) -> bool {
        self.programs == 0
    }

    pub(super) fn files(&self) -> impl Iterator<Item = &(PathBuf, usize)> {
        self.files.values()
    }

    /// By file, in the order of loading, and then by position.
    pub fn findings(&self) -> Vec<&Finding> {
        self.in_order(&self.findings)
    }

    /// In the same order.
    pub fn hints(&self) -> Vec<&Finding> {
        self.in_order(&self.hints)
    }

    fn in_order<'a>(&self, listed: &'a Listed) -> Vec<&'a Finding> {
        let mut findings: Vec<_> = listed.iter().collect();
        findings.sort_by_cached_key(|((file, span, _), _)| (self.files.get_index_of(file), span.start));
        findings.into_iter().map(|(_, finding)| finding).collect()
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        self.notes.iter().map(|(note, places)| match (places.first(), places.len()) {
            (None, _) => note.clone(),
            (Some((_, place)), 1) => format!("{place}: {note}"),
            (Some((_, place)), count) => format!("{place} and {}: {note}", counted(count - 1, "other place")),
        })
    }

    /// What is unproved is counted whether it is listed or not.
    pub(super) fn count(&self, severity: Severity) -> usize {
        let listed = self.findings.iter().filter(|(_, finding)| finding.severity == severity);
        if severity != Severity::Unproved {
            return listed.count();
        }
        let is_new =
            |(file, span, _): &(PathBuf, Span, Code)| !self.unproved.contains(&(file.clone(), *span));
        self.unproved.len() + listed.filter(|(key, _)| is_new(key)).count()
    }

    pub(super) fn conclusion(&self) -> Conclusion {
        if self.failures > 0 {
            Conclusion::Incomplete
        } else if self.count(Severity::Error) + self.count(Severity::Warning) > 0 {
            Conclusion::Faulty
        } else if self.count(Severity::Unproved) + self.left_out.excluded_findings > 0 {
            Conclusion::Unproved
        } else if self.specified_programs < self.programs {
            Conclusion::Unspecified
        } else {
            Conclusion::Correct
        }
    }

    /// The last lines of a report.
    pub fn summary(&self, strictness: Strictness) -> String {
        let clauses = self.files().map(|(_, clauses)| clauses).sum();
        let faults = match (self.count(Severity::Error), self.count(Severity::Warning)) {
            (0, 0) => "no errors or warnings".to_owned(),
            (errors, 0) => counted(errors, "error"),
            (0, warnings) => counted(warnings, "warning"),
            (errors, warnings) => format!("{}, {}", counted(errors, "error"), counted(warnings, "warning")),
        };
        let unproved = match (self.count(Severity::Unproved), strictness) {
            (0, _) => String::new(),
            (count, Strictness::Strict) => format!(", {count} unproved"),
            (count, Strictness::Lenient) => format!(", {count} unproved (list with --strict)"),
        };
        let hints = match self.hints.len() {
            0 => String::new(),
            count => format!(", {}", counted(count, "hint")),
        };
        let conclusion = match (self.conclusion(), self.programs - self.specified_programs) {
            (Conclusion::Correct, _) => {
                "No fault of type: every call and every success fits the spec.\n".to_owned()
            }
            (Conclusion::Incomplete, _) => {
                format!("{} could not be checked.\n", counted(self.failures, "file"))
            }
            (Conclusion::Faulty, _) | (_, 0) => String::new(),
            (_, count) if count == self.programs => {
                "No spec gives the intended types, so only faults that need none were looked for.\n"
                    .to_owned()
            }
            (_, count) => {
                format!("No spec gives the intended types of {count} of the {} programs.\n", self.programs)
            }
        };
        let (clauses, files) = (counted(clauses, "clause"), counted(self.files.len(), "file"));
        let next_step = match self.conclusion() {
            Conclusion::Incomplete | Conclusion::Faulty => "",
            _ => "If a query still goes wrong, run it: telltale FILE --goal 'QUERY'\n",
        };
        let left_out = self.left_out.text();
        format!("Checked {clauses} in {files}: {faults}{hints}{unproved}.\n{left_out}{conclusion}{next_step}")
    }
}
