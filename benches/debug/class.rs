//! How long a teacher waits for 100 small submissions, of which some are right, some loop and some do not load.

use std::time::Instant;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::programs::Program;
use crate::telltale;
use crate::with_tests::tests_of;

const SUBMISSIONS: usize = 100;
/// Clauses that are put first, and never end: by a stack that grows, in constant space, and by backtracking.
const LOOPS: [&str; 3] = [
    "qsort([X|L], R, R0) :- qsort([X|L], R1, R0), R = R1.",
    "qsort([X|L], R, R0) :- qsort([X|L], R, R0).",
    "qsort([_|_], _, _) :- between(1, inf, N), N < 0.",
];

pub fn print(programs: &[Program]) -> Result<()> {
    let program = programs.iter().find(|own| own.name == "qsort").context("qsort is not installed")?;
    let (folder, faults) = (tempfile::tempdir()?, program.faults());
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text);
    std::fs::create_dir(folder.path().join("class"))?;
    write("model.pl", &program.text)?;
    write("tests.pl", &tests_of(program)?)?;
    for number in 0..SUBMISSIONS {
        let text = match number % 20 {
            0..3 => program.text.clone(),
            3..6 => format!(":- discontiguous qsort/3.\n{}\n{}", LOOPS[number % 20 - 3], program.text),
            6 => program.text.replace("partition([]", "partition(["),
            _ => faults[number % faults.len()].text.clone(),
        };
        write(&format!("class/{number:03}.pl"), &text)?;
    }
    let start = Instant::now();
    let words = ["debug", "class", "--tests", "tests.pl", "--reference", "model.pl", "--format", "json"];
    let output = telltale().args(words).current_dir(folder.path()).output()?;
    let (seconds, result) = (start.elapsed().as_secs_f64(), serde_json::from_slice::<Value>(&output.stdout)?);
    let all = result["submissions"].as_array().context("no submissions in the output")?;
    let count = |key: &str, value: &str| all.iter().filter(|own| own[key] == value).count();
    println!(
        "{} submissions in {seconds:.1} s: {} located, {} guessed, {} with no symptom, {} undecided; {} loop\n",
        all.len(),
        count("verdict", "located"),
        count("verdict", "suspects"),
        count("verdict", "no-symptom"),
        count("verdict", "undecided"),
        count("symptom", "loop"),
    );
    Ok(())
}
