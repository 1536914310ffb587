//! How often, and in how many questions, the diagnosis of a run names a seeded fault; and what large runs cost.
//!
//! `cargo bench --bench debug` needs Debian's swi-prolog-nox and gprolog-doc. Words after `--` choose parts of it:
//! `tuning` or `unseen` a half of the programs, and `query`, `tests`, `class` or `large` what is measured. `best`
//! leaves out the top-down order, `ranking` all that tests do but ranking, and `misses` lists what went wrong.

mod class;
mod faults;
mod goals;
mod large;
mod programs;
mod with_tests;

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use faults::{Edit, Fault};
use programs::{Half, Program};
use rayon::prelude::*;
use serde_json::Value;

/// For each program, the faults that are kept, and the most that are tried. Many edits change no answer.
const KEPT: usize = 12;
const TRIED: usize = 150;

/// `TELLTALE` names another binary, to compare two builds.
fn telltale() -> Command {
    Command::new(std::env::var_os("TELLTALE").unwrap_or(env!("CARGO_BIN_EXE_telltale").into()))
}

fn debug_command(program: &Path, query: &str, reference: &Path) -> Command {
    let mut command = telltale();
    command
        .arg("debug")
        .arg(program)
        .args(["--format", "json", "--goal", query, "--reference"])
        .arg(reference);
    command
}

fn has_word(word: &str) -> bool {
    std::env::args().any(|argument| argument == word)
}

struct Trial {
    edit: Edit,
    names_predicate: bool,
    names_clause: bool,
    questions: usize,
    top_down_questions: usize,
    account: String,
}

/// `None` if the fault changes nothing that the query shows.
fn trial(program: &Program, fault: &Fault) -> Result<Option<Trial>> {
    let folder = tempfile::tempdir()?;
    let (buggy, fixed) = (folder.path().join("buggy.pl"), folder.path().join("fixed.pl"));
    std::fs::write(&buggy, &fault.text)?;
    std::fs::write(&fixed, &program.text)?;
    let debug = |order| {
        let output = debug_command(&buggy, program.query, &fixed)
            .args(["--order", order, "--time-limit", "2"])
            .output()?;
        // A run that could not be done counts as a miss.
        anyhow::Ok(serde_json::from_slice(&output.stdout).unwrap_or(Value::Null))
    };
    let result = debug("best")?;
    if result["verdict"] == "no-symptom" {
        return Ok(None);
    }
    let count = |result: &Value| result["questions"].as_array().map_or(0, Vec::len);
    let suspect = &result["suspects"][0];
    let names_predicate = suspect["predicate"] == fault.predicate;
    Ok(Some(Trial {
        edit: fault.edit,
        names_predicate,
        names_clause: fault.is_named_by(suspect),
        questions: count(&result),
        top_down_questions: if has_word("best") { 0 } else { count(&debug("top-down")?) },
        account: format!(
            "{} {} line {} ({}): {} {} after {}, {} line {}: {}",
            program.name,
            fault.predicate,
            fault.clause_line,
            fault.description,
            result["symptom"],
            result["verdict"],
            count(&result),
            suspect["predicate"],
            suspect["clause_line"],
            suspect["reason"]
        ),
    }))
}

fn trials(program: &Program) -> Result<Vec<Trial>> {
    let faults = program.faults();
    faults.iter().take(TRIED).filter_map(|fault| trial(program, fault).transpose()).take(KEPT).collect()
}

fn print_row(name: &str, trials: &[&Trial]) {
    let mean = |value: fn(&Trial) -> usize| {
        trials.iter().map(|own| value(own)).sum::<usize>() as f64 / trials.len().max(1) as f64
    };
    println!(
        "{name:<18} {:>6} {:>8.1}% {:>5.1}% {:>9.2} {:>8.2} {:>4}",
        trials.len(),
        100.0 * mean(|own| own.names_predicate.into()),
        100.0 * mean(|own| own.names_clause.into()),
        mean(|own| own.questions),
        mean(|own| own.top_down_questions),
        trials.iter().map(|own| own.questions).max().unwrap_or(0),
    );
}

fn print_half(programs: &[Program], half: Half) -> Result<()> {
    let own: Vec<_> =
        programs.par_iter().filter(|program| program.half == half).map(trials).collect::<Result<_>>()?;
    let all: Vec<&Trial> = own.iter().flatten().collect();
    println!("{:<18} faults predicate clause questions top-down most", format!("{half:?}"));
    let mut by_edit: BTreeMap<Edit, Vec<&Trial>> = BTreeMap::new();
    all.iter().for_each(|trial| by_edit.entry(trial.edit).or_default().push(trial));
    by_edit.iter().for_each(|(edit, trials)| print_row(&format!("{edit:?}"), trials));
    print_row("all", &all);
    let is_miss = |trial: &&&Trial| has_word("misses") && (!trial.names_clause || trial.questions > 7);
    all.iter().filter(is_miss).for_each(|trial| println!("{}", trial.account));
    println!();
    Ok(())
}

fn main() -> Result<()> {
    let is_chosen = |part, among: &[&str]| has_word(part) || !among.iter().copied().any(has_word);
    let is_measured = |part| is_chosen(part, &["query", "tests", "class", "large"]);
    let programs = programs::installed()?;
    let halves = [("tuning", Half::Tuning), ("unseen", Half::Unseen)];
    for (_, half) in halves.into_iter().filter(|(part, _)| is_chosen(part, &["tuning", "unseen"])) {
        if is_measured("query") {
            print_half(&programs, half)?;
        }
        if is_measured("tests") {
            with_tests::print_half(&programs, half)?;
        }
    }
    if is_measured("class") {
        class::print(&programs)?;
    }
    if is_measured("large") { large::print() } else { Ok(()) }
}
