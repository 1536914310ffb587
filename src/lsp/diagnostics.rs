//! Findings, hints and the reasons why a program could not be checked, as the editor's diagnostics.

use std::collections::BTreeMap;
use std::path::{MAIN_SEPARATOR, Path};

use gen_lsp_types::{Code, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Message, Range};

use super::analysed::Analysed;
use super::positions::View;
use super::workspace::Workspace;
use crate::analysis::{Finding, Severity};
use crate::findings::notes_on_spec;
use crate::program::{LoadError, SETTINGS_FILE, Settings, Sources};
use crate::report::{CheckReport, explanation, one_line};
use crate::spec::{OpenError, SpecError, SpecFile, is_spec_path, spec_path};
use crate::syntax::{Span, Syntax};

/// By URI, for all files of the programs that hold an open file.
pub(super) fn of(workspace: &Workspace) -> BTreeMap<String, Vec<Diagnostic>> {
    let mut found = Collector { workspace, by_uri: BTreeMap::new() };
    let mut report = CheckReport::default();
    for analysed in workspace.analysed() {
        if let Ok(own) = &analysed.report {
            report.merge(own.clone());
            found.spec_notes(analysed);
        }
    }
    for finding in [report.findings(), report.hints()].concat() {
        if !workspace.is_excluded(&finding.location.path) {
            let view = workspace.files.view(&finding.location.path, &finding.location.text);
            found.by_uri.entry(view.uri.0).or_default().push(of_finding(workspace, finding));
        }
    }
    for path in workspace.files.open_paths().filter(|path| !workspace.is_excluded(path)) {
        found.failures(path);
    }
    found.by_uri
}

pub(super) fn of_finding(workspace: &Workspace, finding: &Finding) -> Diagnostic {
    let (files, own) = (&workspace.files, &finding.location);
    let view = files.view(&own.path, &own.text);
    let label = finding.label.iter().map(|(span, words)| (view.location(*span), words));
    let others = finding.related.iter().map(|related| {
        let place = &related.location;
        (files.view(&place.path, &place.text).location(place.span), &related.message)
    });
    let related = label.chain(others).map(|(location, words)| DiagnosticRelatedInformation {
        location,
        message: with_short_paths(workspace, one_line(words)),
    });
    let severity = match finding.severity {
        Severity::Error => DiagnosticSeverity::Error,
        Severity::Warning => DiagnosticSeverity::Warning,
        Severity::Unproved => DiagnosticSeverity::Information,
        Severity::Hint => DiagnosticSeverity::Hint,
    };
    Diagnostic {
        code: Some(Code::String(finding.code.name().to_owned())),
        related_information: Some(related.collect()),
        ..plain(workspace, view.range(own.span), severity, explanation(finding))
    }
}

fn plain(workspace: &Workspace, range: Range, severity: DiagnosticSeverity, message: String) -> Diagnostic {
    Diagnostic {
        range,
        severity: Some(severity),
        source: Some(env!("CARGO_PKG_NAME").to_owned()),
        message: Message::String(with_short_paths(workspace, message)),
        ..Diagnostic::default()
    }
}

/// Paths start at the workspace's folder, as they do when `check` runs there.
fn with_short_paths(workspace: &Workspace, message: String) -> String {
    let folders = workspace.folders().iter().filter(|folder| folder.parent().is_some());
    folders.fold(message, |message, folder| {
        message.replace(&format!("{}{MAIN_SEPARATOR}", folder.display()), "")
    })
}

struct Collector<'a> {
    workspace: &'a Workspace,
    by_uri: BTreeMap<String, Vec<Diagnostic>>,
}

impl Collector<'_> {
    fn add(&mut self, view: &View, span: Span, severity: DiagnosticSeverity, message: &str) {
        let new = plain(self.workspace, view.range(span), severity, one_line(message));
        let known = self.by_uri.entry(view.uri.0.clone()).or_default();
        if !known.contains(&new) {
            known.push(new);
        }
    }

    /// Adds a sentence that starts with `path:line:column: ` to that line. Returns false for any other sentence.
    fn add_placed(&mut self, path: &Path, severity: DiagnosticSeverity, sentence: &str) -> bool {
        let placed = || {
            let (place, message) =
                sentence.strip_prefix(&format!("{}:", path.display()))?.split_once(": ")?;
            let line = place.split(':').next()?.parse().ok()?;
            Some((self.workspace.files.read_view(path)?, line, message))
        };
        placed()
            .map(|(view, line, message)| self.add(&view, view.text.line_span(line), severity, message))
            .is_some()
    }

    fn spec_notes(&mut self, analysed: &Analysed) {
        for note in notes_on_spec(&analysed.project) {
            for file in &analysed.program().files {
                self.add_placed(&spec_path(&file.path), DiagnosticSeverity::Information, &note);
            }
        }
    }

    /// Says on an open file why it has no findings, and marks the cause where it is.
    fn failures(&mut self, path: &Path) {
        let (workspace, files) = (self.workspace, &self.workspace.files);
        for program in workspace.holding(path) {
            match program.map(|analysed| analysed.report.as_ref()) {
                Ok(Ok(_)) => {}
                Ok(Err(error)) | Err(OpenError::Spec(error)) => self.spec_error(path, error),
                Err(OpenError::Program(error)) => self.load_error(path, error),
            }
        }
        if path.ends_with(SETTINGS_FILE) {
            Settings::for_file(files, path).err().inspect(|error| self.load_error(path, error));
        } else if is_spec_path(path) && workspace.program_file(path).is_none() {
            // With no program its names cannot be looked up, but it can be read.
            let text = files.read(path).map(|read| read.text).unwrap_or_default();
            let read = SpecFile::parse(path, text, &Syntax::new(Default::default()));
            read.err().inspect(|error| self.spec_error(path, error));
        }
    }

    fn spec_error(&mut self, open: &Path, error: &SpecError) {
        let files = &self.workspace.files;
        if let SpecError::Invalid { place, kind } = error
            && let Some(view) = files.read_view(&place.path)
        {
            self.add(&view, place.span, DiagnosticSeverity::Error, &kind.to_string());
            if files.identity(&place.path) == files.identity(open) {
                return;
            }
        }
        self.not_checked(open, error);
    }

    fn load_error(&mut self, open: &Path, error: &LoadError) {
        if !self.add_placed(open, DiagnosticSeverity::Error, &error.to_string()) {
            self.not_checked(open, error);
        }
    }

    fn not_checked(&mut self, open: &Path, why: &dyn std::error::Error) {
        if let Some(view) = self.workspace.files.read_view(open) {
            let message = format!("the program is not checked: {why}");
            self.add(&view, view.text.line_span(1), DiagnosticSeverity::Error, &message);
        }
    }
}
