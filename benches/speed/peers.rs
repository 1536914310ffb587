//! Real programs, read where they are installed, and a large table, against what swipl takes over the same files.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{Precision, best_of, telltale};
use crate::programs;

const CLASSICS: &str = "/usr/share/doc/gprolog-doc/examples/ExamplesPl";

const XREF: &str = "current_prolog_flag(argv, Files), \
    forall(member(File, Files), catch(xref_source(File, [silent(true)]), _, true))";

const READ: &str = "current_prolog_flag(argv, Files), forall(member(File, Files), \
    (open(File, read, In), once((repeat, catch(read_term(In, Term, []), _, fail), Term == end_of_file)), close(In)))";

/// The programs start a benchmark when they are loaded, which is not part of loading them.
const LOAD: &str =
    "assertz(term_expansion((:- initialization(_)), [])), current_prolog_flag(argv, [File]), consult(File)";

fn prolog_files(folder: &Path) -> Vec<PathBuf> {
    let paths = walkdir::WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter()
        .flatten()
        .map(walkdir::DirEntry::into_path);
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "pl")).collect()
}

fn swipl(goal: &str, files: &[PathBuf]) -> Command {
    let mut command = Command::new("swipl");
    command.args(["-q", "-g", goal, "-t", "halt", "--"]).args(files);
    command
}

pub fn library() {
    let home = Command::new("swipl").arg("--home").output().expect("this section needs swipl");
    let folder = Path::new(String::from_utf8_lossy(&home.stdout).trim()).join("library");
    let files = prolog_files(&folder);
    let check = || telltale(&["check"], &folder);
    let (all, one) = (best_of(5, &mut check()), best_of(3, check().env("RAYON_NUM_THREADS", "1")));
    let (xref, read) = (best_of(1, &mut swipl(XREF, &files)), best_of(5, &mut swipl(READ, &files)));
    println!(
        "| over {} files | seconds | processor seconds | MB | times the read_term loop |\n| --- | --- | --- | --- | --- |",
        files.len()
    );
    for (name, run) in [
        ("`check`, all cores", &all),
        ("`check`, one core", &one),
        ("xref_source", &xref),
        ("read_term loop", &read),
    ] {
        println!(
            "| {name} | {:.2} | {:.2} | {:.0} | {:.1} |",
            run.time.as_secs_f64(),
            run.processor_time.as_secs_f64(),
            run.megabytes(),
            run.millis() / read.millis()
        );
    }
    let precision =
        files.iter().map(|file| Precision::of(&[], file)).fold(Precision::default(), Precision::and);
    println!(
        "\nThe same output on one core as on all: {}. More precise than `any`: {precision}.",
        all.output == one.output
    );
}

pub fn table() {
    const FACTS: usize = 1_000_000;
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("table.pl");
    // Line by line, since a child's peak memory counts what its parent held.
    let mut file = BufWriter::new(std::fs::File::create(&path).expect("the file is made"));
    let written = programs::fact_lines(FACTS).try_for_each(|line| writeln!(file, "{line}"));
    written.and_then(|()| file.flush()).expect("the program is written");
    let size = path.metadata().expect("the file is there").len() as f64 / 1e6;
    let loaded = best_of(3, &mut swipl(LOAD, std::slice::from_ref(&path)));
    let [check, infer] = ["check", "infer"].map(|command| best_of(3, &mut telltale(&[command], &path)));
    println!(
        "| {FACTS} facts, {size:.0} MB | processor seconds | MB | times swipl's memory |\n| --- | --- | --- | --- |"
    );
    for (name, run) in [("`check`", &check), ("`infer`", &infer), ("swipl loading them", &loaded)] {
        let (seconds, share) = (run.processor_time.as_secs_f64(), run.megabytes() / loaded.megabytes());
        println!("| {name} | {seconds:.2} | {:.0} | {share:.2} |", run.megabytes());
    }
    println!("\nMore precise than `any`: {}.", Precision::of(&[], &path));
}

pub fn classics() {
    println!(
        "| program | `infer`, ms | swipl loading it, ms | more precise than `any` |\n| --- | --- | --- | --- |"
    );
    for file in prolog_files(Path::new(CLASSICS)) {
        let ours = best_of(10, &mut telltale(&["infer", "--dialect", "gnu"], &file));
        let theirs = best_of(10, &mut swipl(LOAD, std::slice::from_ref(&file)));
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        println!(
            "| {name} | {:.0} | {:.0} | {} |",
            ours.millis(),
            theirs.millis(),
            Precision::of(&["--dialect", "gnu"], &file)
        );
    }
}
