//! One finding for each cause, where the way a project is loaded would otherwise draw many.
//!
//! Only reports use this. Repairs and sessions need every finding, to tell when one of them is gone.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use indexmap::IndexMap;

use crate::analysis::{Checked, Code, Finding};
use crate::program::{FileId, Neighbour, Neighbours, Program, SETTINGS_FILE, tidy};
use crate::syntax::{Functor, Span, Syntax, read_term};

/// With fewer syntax errors than this, a file is taken to be Prolog however little of it reads.
const MIN_ERRORS_OF_OTHER_TEXT: usize = 3;
/// Each of these is read again with the operators of each neighbour.
const MAX_ERRORS_EXPLAINED: usize = 200;
/// How many more names or lines a note lists.
const MAX_LISTED: usize = 8;

pub(crate) fn group_by_cause(program: &Program, neighbours: &Neighbours, checked: &mut Checked) {
    let mut by_file: BTreeMap<FileId, Vec<Finding>> = BTreeMap::new();
    for finding in std::mem::take(&mut checked.findings) {
        by_file.entry(finding.location.file).or_default().push(finding);
    }
    for (file, mut findings) in by_file {
        if findings.iter().any(|finding| matches!(finding.code, Code::Syntax | Code::UnknownPredicate)) {
            // A neighbour that explains a finding declares an operator, or has the name of the predicate.
            let word = |finding: &Finding| match finding.code {
                Code::Syntax => Some("op("),
                _ => checked.undefined.get(&(file, finding.location.span)).map(|it| it.name.as_str()),
            };
            let words: Vec<_> =
                findings.iter().filter_map(word).collect::<BTreeSet<_>>().into_iter().collect();
            let causes = Causes { program, file, neighbours: neighbours.of(program, file, &words) };
            causes.borrowed_operators(&mut findings);
            causes.other_text(&mut findings);
            causes.unknown_predicates(&mut findings, &checked.undefined);
        }
        checked.findings.extend(findings);
    }
}

struct Causes<'a> {
    program: &'a Program,
    file: FileId,
    neighbours: Vec<Neighbour>,
}

impl Causes<'_> {
    /// A whole settings file, for the nearest folder that holds both this file and `other`.
    fn settings_that_load(&self, other: &Path) -> String {
        let (own, other) = (tidy(&self.program[self.file].path), tidy(other));
        let folder =
            own.ancestors().skip(1).find(|folder| other.starts_with(folder)).unwrap_or(Path::new(""));
        let [first, second] =
            [&other, &own].map(|path| path.strip_prefix(folder).unwrap_or(path).to_string_lossy());
        format!(
            "for example, in {}: (load_together: [[{first:?}, {second:?}]])",
            folder.join(SETTINGS_FILE).display()
        )
    }

    /// Clauses that read with the operators of a neighbour. Their file counts on code that is not in view,
    /// so its unknown predicates are no news.
    fn borrowed_operators(&self, findings: &mut Vec<Finding>) {
        let source = &self.program[self.file];
        let with_operators = |neighbour: &Neighbour| {
            let mut syntax = source.syntax.clone();
            neighbour.outline.operators.iter().for_each(|operator| syntax.operators.define(*operator));
            syntax
        };
        let lenders = self.neighbours.iter().filter(|neighbour| !neighbour.outline.operators.is_empty());
        let lenders: Vec<_> = lenders.map(|neighbour| (neighbour, with_operators(neighbour))).collect();
        let mut tries = 0..MAX_ERRORS_EXPLAINED;
        let groups = group(findings, |finding| {
            let clause = source.text.slice(finding.clause.span);
            let reads = |syntax: &Syntax| read_term(clause, syntax).is_ok();
            let is_open = finding.code == Code::Syntax && tries.next().is_some() && !reads(&source.syntax);
            lenders.iter().position(|(_, syntax)| is_open && reads(syntax))
        });
        for (lender, (first, others)) in &groups {
            let finding = &mut findings[*first];
            finding.message = format!(
                "this clause needs an operator that {} declares: load that file first, or say in {SETTINGS_FILE} \
                 that they load together, or, if this file is data, exclude it",
                lenders[*lender].0.path.display()
            );
            finding.notes.extend(also_at("the same holds", others));
            finding.notes.push(self.settings_that_load(&lenders[*lender].0.path));
            finding.notes.push(format!("to leave it out, use --exclude, or `exclude` in {SETTINGS_FILE}"));
            finding.notes.push("until then, unknown predicates in this file are not reported".to_owned());
        }
        if !groups.is_empty() {
            findings.retain(|finding| finding.code != Code::UnknownPredicate);
        }
    }

    /// A file of which most does not read keeps its first error, and nothing else.
    fn other_text(&self, findings: &mut Vec<Finding>) {
        let is_error = |finding: &Finding| finding.code == Code::Syntax;
        let errors = findings.iter().filter(|finding| is_error(finding)).count();
        let read = self.program.clauses.iter().filter(|clause| clause.file == self.file).count();
        if errors < MIN_ERRORS_OF_OTHER_TEXT || errors <= read {
            return;
        }
        findings.retain(is_error);
        findings.truncate(1);
        let (first, all) = (&mut findings[0], errors + read);
        first.message = format!(
            "most of this file is not Prolog: {errors} of its {all} clauses do not read; the first: {}",
            first.message
        );
        first.notes.push(format!(
            "if it is something else, leave it out with --exclude, or `exclude` in {SETTINGS_FILE}"
        ));
        first.notes.push("if it is for another Prolog system, name that with --dialect".to_owned());
    }

    /// One finding for all the predicates that one neighbour defines, and one for each other predicate.
    fn unknown_predicates(&self, findings: &mut Vec<Finding>, undefined: &BTreeMap<(FileId, Span), Functor>) {
        #[derive(PartialEq, Eq, Hash)]
        enum Cause {
            NotLoaded(usize),
            Undefined(Functor),
        }
        let functor_of = |finding: &Finding| {
            undefined
                .get(&(self.file, finding.location.span))
                .copied()
                .filter(|_| finding.code == Code::UnknownPredicate)
        };
        let groups = group(findings, |finding| {
            let functor = functor_of(finding)?;
            // If the program has it in another module, the finding says so already.
            let is_loaded = self.program.predicates.iter().any(|own| own.functor == functor);
            let definer = self.neighbours.iter().position(|it| !is_loaded && it.outline.offers(functor));
            Some(definer.map_or(Cause::Undefined(functor), Cause::NotLoaded))
        });
        for (cause, (first, others)) in groups {
            let finding = &mut findings[first];
            let (Cause::NotLoaded(neighbour), Some(functor)) = (cause, functor_of(finding)) else {
                finding.notes.extend(also_at("it is also called", &others));
                continue;
            };
            let (plain, path) =
                (format!("there is no predicate {functor}"), &self.neighbours[neighbour].path);
            let message = format!(
                "{plain} here, but {} defines it: load that file, or list both under `load_together` in {SETTINGS_FILE}",
                path.display()
            );
            let guess = std::mem::replace(&mut finding.message, message);
            let mut more: Vec<_> = others.iter().filter_map(functor_of).filter(|it| *it != functor).collect();
            more.sort_unstable();
            more.dedup();
            finding
                .notes
                .extend(listed(more).map(|names| format!("that file also defines {names}, called here")));
            finding.notes.push(self.settings_that_load(path));
            finding.notes.extend((guess != plain).then(|| format!("otherwise: {guess}")));
        }
    }
}

/// Takes out each finding whose cause an earlier one has. Gives, for each cause, the position of the finding that
/// stays and those that went.
fn group<Cause: Eq + std::hash::Hash>(
    findings: &mut Vec<Finding>,
    mut cause_of: impl FnMut(&Finding) -> Option<Cause>,
) -> IndexMap<Cause, (usize, Vec<Finding>), rustc_hash::FxBuildHasher> {
    let mut groups: IndexMap<_, (usize, Vec<Finding>), _> = IndexMap::default();
    for finding in std::mem::take(findings) {
        let group =
            cause_of(&finding).map(|cause| groups.entry(cause).or_insert((findings.len(), Vec::new())));
        match group {
            Some((first, others)) if *first < findings.len() => others.push(finding),
            _ => findings.push(finding),
        }
    }
    groups
}

fn also_at(what: &str, others: &[Finding]) -> Option<String> {
    let mut lines: Vec<_> = others.iter().map(|finding| finding.location.position().line).collect();
    lines.dedup();
    let noun = if lines.len() == 1 { "line" } else { "lines" };
    listed(lines).map(|lines| format!("{what} in {noun} {lines}"))
}

fn listed(items: Vec<impl ToString>) -> Option<String> {
    let shown: Vec<_> = items.iter().take(MAX_LISTED).map(ToString::to_string).collect();
    match items.len() - shown.len() {
        _ if shown.is_empty() => None,
        0 => Some(shown.join(", ")),
        more => Some(format!("{} and {more} more", shown.join(", "))),
    }
}
