//! Random transducers against enumeration, and their counterexamples against SWI-Prolog.

use std::process::Command;

use super::generate::{Sample, trees};
use super::*;

/// The work that enumeration may do for one input among many, and for a counterexample.
const FUEL: usize = 300;
const AMPLE_FUEL: usize = 100_000;

fn size(term: &Term) -> usize {
    term.subterms().count()
}

/// `None` if the fuel runs out.
fn wrong_results(sample: &Sample, input: &Term, mut fuel: usize) -> Option<Vec<Term>> {
    if !sample.has_type(input, sample.input_type) {
        return Some(Vec::new());
    }
    let results = sample.results(0, input, &[], &mut fuel)?;
    Some(results.into_iter().filter(|result| !sample.has_type(result, sample.output_type)).collect())
}

/// All on, all off, and each off by itself.
fn settings() -> impl Iterator<Item = Optimisations> {
    [Optimisations::all(), Optimisations::empty()]
        .into_iter()
        .chain(Optimisations::all().iter().map(|one| !one))
}

/// Set `EXACT_SAMPLES` for a longer run.
#[test]
fn verdicts_agree_with_enumeration() {
    let samples = std::env::var("EXACT_SAMPLES").map_or(100, |count| count.parse().unwrap());
    let inputs = trees(6);
    let (mut proved, mut refuted, mut over_budget) = (0, 0, 0);
    for seed in 0..samples {
        let sample = Sample::new(seed as u64);
        let case = sample.case();
        let smallest = inputs
            .iter()
            .find(|input| wrong_results(&sample, input, FUEL).is_some_and(|wrong| !wrong.is_empty()));
        for optimisations in settings() {
            let context = format!("seed {seed}, {optimisations:?}\n{}{}", sample.program, sample.spec);
            let counts = usize::from(optimisations.is_all());
            let budget = Budget { steps: if optimisations.is_all() { 500_000 } else { 20_000 } };
            match prove_with(&case.program, &case.claim, budget, optimisations).verdict {
                Verdict::Proved => {
                    assert_eq!(smallest.map(written), None, "{context}");
                    proved += counts;
                }
                Verdict::Refuted(found) => {
                    let wrong = wrong_results(&sample, &found.input, AMPLE_FUEL);
                    let has_output =
                        |wrong: Vec<Term>| wrong.iter().any(|result| result.same_as(&found.output));
                    assert!(wrong.is_none_or(has_output), "{context}");
                    assert!(smallest.is_none_or(|input| size(&found.input) <= size(input)), "{context}");
                    refuted += counts;
                }
                Verdict::Undecided(reason) if reason.contains("budget") => over_budget += counts,
                Verdict::Undecided(reason) => {
                    assert!(sample.is_approximated, "{reason} in {context}")
                }
                Verdict::NotATransducer(obstacle) => panic!("{obstacle:?} in {context}"),
            }
        }
    }
    println!("of {samples}: {proved} proved, {refuted} refuted, {over_budget} over budget");
    assert!(proved > samples / 8 && refuted > samples / 8);
    assert!(proved + refuted > samples * 9 / 10);
}

#[test]
#[ignore = "needs swipl"]
fn counterexamples_replay_in_swipl() {
    let (mut script, mut expected) = (String::new(), String::new());
    for seed in 0..600 {
        let sample = Sample::new(seed);
        let case = sample.case();
        if let Verdict::Refuted(found) = prove(&case.program, &case.claim, Budget::SMALL).verdict {
            // Only the names of procedures have this letter.
            let own = |text: &str| text.replace('p', &format!("s{seed}_"));
            let (call, output) = (own(&written(&found.call)), written(&found.output));
            script += &format!("{}:- {call}, Out == {output} -> writeln({seed}).\n", own(&sample.program));
            expected += &format!("{seed}\n");
        }
    }
    let file = tempfile::Builder::new().suffix(".pl").tempfile().unwrap();
    std::fs::write(&file, script).unwrap();
    let run = Command::new("swipl").args(["-q", "-g", "halt"]).arg(file.path()).output().unwrap();
    assert!(expected.lines().count() > 100);
    assert_eq!(String::from_utf8_lossy(&run.stdout), expected);
}
