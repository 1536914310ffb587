//! What plunit tests add: the diagnosis with a reference, the ranking with no question, and repairs.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use rayon::prelude::*;
use serde_json::Value;
use telltale::syntax::{Dialect, Reader, Syntax, Term};

use crate::faults::{Edit, Fault};
use crate::programs::{Half, Program};
use crate::{KEPT, TRIED, goals, has_word, telltale};

/// The text of the program's tests.
pub fn tests_of(program: &Program) -> Result<String> {
    let folder = tempfile::tempdir()?;
    let original = folder.path().join("original.pl");
    std::fs::write(&original, &program.text)?;
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/debug/write_tests.pl");
    let mut command = Command::new("swipl");
    let output = command
        .arg(script)
        .arg("--")
        .arg(original)
        .arg(program.query)
        .args(goals::goals(program.name))
        .output()?;
    ensure!(output.status.success(), "{}: {}", program.name, String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

struct Trial {
    edit: Edit,
    /// Where the faulty clause stands among the suspects when nobody answers, from 0.
    rank: Option<usize>,
    /// With the reference.
    names_predicate: bool,
    names_clause: bool,
    questions: usize,
    /// `None` if the edit deleted something.
    repair: Option<Repaired>,
    account: String,
}

struct Repaired {
    passes_all: bool,
    is_original: bool,
    seconds: f64,
}

/// Layout and the names of variables do not count.
fn is_same_program(a: &str, b: &str) -> bool {
    let terms = |text| {
        let (syntax, mut reader) = (Syntax::new(Dialect::Swi), Reader::new(text));
        std::iter::from_fn(|| reader.next_term(&syntax))
            .flatten()
            .map(|read| read.term)
            .collect::<Vec<Term>>()
    };
    let (a, b) = (terms(a), terms(b));
    a.len() == b.len() && a.iter().zip(&b).all(|(a, b)| a.same_as(b))
}

/// `None` if no test notices the fault.
fn trial(program: &Program, tests: &str, fault: &Fault) -> Result<Option<Trial>> {
    let folder = tempfile::tempdir()?;
    for (name, text) in [("buggy.pl", fault.text.as_str()), ("fixed.pl", &program.text), ("tests.pl", tests)]
    {
        std::fs::write(folder.path().join(name), text)?;
    }
    let run = |words: &[&str]| {
        let options = ["buggy.pl", "--tests", "tests.pl", "--format", "json", "--time-limit", "2"];
        let output = telltale().args(words).args(options).current_dir(folder.path()).output()?;
        // A run that could not be done counts as a miss.
        anyhow::Ok(serde_json::from_slice(&output.stdout).unwrap_or(Value::Null))
    };
    let alone = run(&["debug"])?;
    if alone["verdict"] == "no-symptom" {
        return Ok(None);
    }
    let suspects = alone["suspects"].as_array().cloned().unwrap_or_default();
    let rank = suspects.iter().position(|suspect| fault.is_named_by(suspect));
    let answered =
        if has_word("ranking") { Value::Null } else { run(&["debug", "--reference", "fixed.pl"])? };
    let (first, questions) = (&answered["suspects"][0], answered["questions"].as_array().map_or(0, Vec::len));

    let start = Instant::now();
    let repairs = (!fault.edit.deletes() && !has_word("ranking")).then(|| run(&["fix"])).transpose()?;
    let best = repairs.as_ref().map(|own| &own["repairs"][0]);
    let repair = best.map(|best| Repaired {
        passes_all: best["tests"]["failed"] == 0,
        is_original: best["source"].as_str().is_some_and(|text| is_same_program(text, &program.text)),
        seconds: start.elapsed().as_secs_f64(),
    });
    let lines: Vec<_> = suspects.iter().map(|own| own["clause_line"].to_string()).collect();
    let account = format!(
        "{} {} line {} ({}): {} in {} tests, ranked {}; line {} after {questions}; {}",
        program.name,
        fault.predicate,
        fault.clause_line,
        fault.description,
        alone["symptom"],
        alone["tests"]["failed"],
        lines.join(" "),
        first["clause_line"],
        best.map_or(&Value::Null, |own| &own["description"]),
    );
    let (names_predicate, names_clause) = (first["predicate"] == fault.predicate, fault.is_named_by(first));
    Ok(Some(Trial { edit: fault.edit, rank, names_predicate, names_clause, questions, repair, account }))
}

fn trials(program: &Program) -> Result<Vec<Trial>> {
    let (tests, faults) = (tests_of(program)?, program.faults());
    faults
        .iter()
        .take(TRIED)
        .filter_map(|fault| trial(program, &tests, fault).transpose())
        .take(KEPT)
        .collect()
}

fn print_row(name: &str, trials: &[&Trial]) {
    let percent = |count: usize, all: usize| 100.0 * count as f64 / all.max(1) as f64;
    let share =
        |holds: fn(&Trial) -> bool| percent(trials.iter().filter(|own| holds(own)).count(), trials.len());
    let repairs: Vec<_> = trials.iter().filter_map(|own| own.repair.as_ref()).collect();
    let of_repairs = |holds: fn(&Repaired) -> bool| {
        percent(repairs.iter().filter(|own| holds(own)).count(), repairs.len())
    };
    let mut seconds: Vec<_> = repairs.iter().map(|own| own.seconds).collect();
    seconds.sort_by(f64::total_cmp);
    println!(
        "{name:<18} {:>6} {:>8.1}% {:>5.1}% {:>9.2} {:>6.1}% {:>5.1}% {:>7} {:>7.1}% {:>7.1}% {:>6.2} {:>5.1}",
        trials.len(),
        share(|own| own.names_predicate),
        share(|own| own.names_clause),
        trials.iter().map(|own| own.questions).sum::<usize>() as f64 / trials.len().max(1) as f64,
        share(|own| own.rank == Some(0)),
        share(|own| own.rank.is_some_and(|rank| rank < 3)),
        repairs.len(),
        of_repairs(|own| own.passes_all),
        of_repairs(|own| own.is_original),
        seconds.get(seconds.len() / 2).unwrap_or(&0.0),
        seconds.last().unwrap_or(&0.0),
    );
}

pub fn print_half(programs: &[Program], half: Half) -> Result<()> {
    let own: Vec<_> =
        programs.par_iter().filter(|program| program.half == half).map(trials).collect::<Result<_>>()?;
    let all: Vec<&Trial> = own.iter().flatten().collect();
    println!("{:<26}with a reference           tests alone    repairs", format!("{half:?}, with tests"));
    println!(
        "{:<18} faults predicate clause questions   first  top 3  faults pass all original median  most",
        ""
    );
    let mut by_edit: BTreeMap<Edit, Vec<&Trial>> = BTreeMap::new();
    all.iter().for_each(|trial| by_edit.entry(trial.edit).or_default().push(trial));
    by_edit.iter().for_each(|(edit, trials)| print_row(&format!("{edit:?}"), trials));
    print_row("all", &all);
    let is_miss = |own: &&&Trial| {
        let is_unmended = own.repair.as_ref().is_some_and(|repair| !repair.is_original);
        has_word("misses")
            && (own.rank != Some(0) || is_unmended || !own.names_clause && !has_word("ranking"))
    };
    all.iter().filter(is_miss).for_each(|trial| println!("{}", trial.account));
    println!();
    Ok(())
}
