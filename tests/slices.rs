//! Properties of slices and witnesses, over seeded mutants.
//!
//! `cargo test --test slices -- --nocapture` prints the mean size of a slice.

#[path = "support/mutants.rs"]
mod mutants;

use std::path::Path;
use std::sync::LazyLock;

use mutants::{PROGRAM, Slip, mutants, samples, sources};
use telltale::analysis::{Code, Context, Finding, Progress, Slice, Strictness, check};
use telltale::spec::{Library, Project, SpecChoice};
use telltale::syntax::{Dialect, Syntax};

const SEED: u64 = 5;
const MUTANTS_PER_PROGRAM: usize = 30;

static LIBRARY: LazyLock<Library> = LazyLock::new(|| Library::embedded(Dialect::Swi));

struct Checked {
    text: String,
    spec: Option<String>,
    project: Project,
    findings: Vec<Finding>,
}

/// `None` if the spec does not apply to the program.
fn checked(text: &str, spec: Option<&str>) -> Option<Checked> {
    let project =
        Project::open(Path::new(PROGRAM), &LIBRARY, &sources(text, spec), &SpecChoice::default()).ok()?;
    let cx = Context::new(&project.program, &project.spec);
    let findings = check(cx, Strictness::Lenient, &Progress::default()).findings;
    Some(Checked { text: text.to_owned(), spec: spec.map(str::to_owned), project, findings })
}

/// Each mutant twice: with its spec, and with no more than the entry.
fn checked_mutants() -> impl Iterator<Item = Checked> {
    samples().into_iter().flat_map(|sample| {
        let is_kept = |line: &&str| !line.contains("=>");
        let entry = sample.spec.lines().filter(is_kept).collect::<Vec<_>>().join("\n");
        let all = mutants(&sample.text, &Syntax::new(Dialect::Swi), SEED, MUTANTS_PER_PROGRAM);
        let readable = all.into_iter().filter(|mutant| mutant.slip != Slip::MissingPunctuation);
        readable
            .flat_map(move |mutant| [&sample.spec, &entry].map(|spec| checked(&mutant.text, Some(spec))))
            .flatten()
    })
}

#[test]
fn the_programs_that_are_mutated_have_no_finding() {
    for sample in samples() {
        for spec in [Some(sample.spec.as_str()), None] {
            let messages: Vec<_> = checked(&sample.text, spec)
                .unwrap()
                .findings
                .into_iter()
                .map(|found| found.message)
                .collect();
            assert_eq!(messages, [""; 0], "in {}", sample.name);
        }
    }
}

/// The findings of the sliced program, if the slice's own is not among them.
fn lost_finding(mutant: &Checked, finding: &Finding, slice: &Slice) -> Option<String> {
    let mut sliced = mutant.text.clone();
    sliced.replace_range(slice.clause.range(), &slice.text);
    let again = checked(&sliced, mutant.spec.as_deref()).unwrap().findings;
    let expected = |finding: &Finding| finding.mismatch.as_ref().map(|mismatch| mismatch.expected.clone());
    let is_same = |other: &Finding| {
        (other.code, other.clause.span.start, other.broken)
            == (finding.code, slice.clause.start, finding.broken)
            && (finding.code == Code::NeverSucceeds || expected(other) == expected(finding))
    };
    let messages: Vec<_> = again.iter().map(|other| &other.message).collect();
    let clause = &mutant.text[slice.clause.range()];
    (!again.iter().any(is_same))
        .then(|| format!("{clause}\n  {}\n  {}\n  {messages:?}\n", finding.message, slice.text))
}

#[test]
fn a_slice_gives_the_same_finding_again() {
    let (mut sizes, mut lost) = (Vec::new(), Vec::new());
    for mutant in checked_mutants() {
        for finding in &mutant.findings {
            let Some(slice) = &finding.slice else {
                assert!(finding.mismatch.is_none(), "no slice for: {}", finding.message);
                continue;
            };
            sizes.push(slice.size);
            lost.extend(lost_finding(&mutant, finding, slice));
        }
    }
    let mean = sizes.iter().map(|(kept, all)| *kept as f64 / *all as f64).sum::<f64>() / sizes.len() as f64;
    println!("{} slices keep {:.0}% of their clause on average", sizes.len(), mean * 100.0);
    assert!(sizes.len() > 200 && mean < 0.6);
    assert!(lost.is_empty(), "{}", lost.join("\n"));
}

#[test]
fn a_witness_is_in_the_found_type_and_not_in_the_expected_one() {
    let mut count = 0;
    for mutant in checked_mutants() {
        let types = &mutant.project.spec.types;
        for finding in &mutant.findings {
            let Some(mismatch) = &finding.mismatch else { continue };
            let (found, expected) = mismatch.types;
            let value =
                types.witness(found, expected).unwrap_or_else(|| panic!("no witness: {}", finding.message));
            assert!(mismatch.witness.is_some(), "{}", finding.message);
            assert!(types.contains(found, &value) && !types.contains(expected, &value), "{mismatch:?}");
            count += 1;
        }
    }
    assert!(count > 100, "only {count} witnesses");
}
