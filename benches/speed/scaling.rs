//! How time and memory grow with a program, and programs that would blow regular types up.

use crate::measure::{Precision, Run, best_of, telltale};
use crate::programs;

type Generator = fn(usize) -> String;

fn check(text: String) -> (Run, Precision) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("program.pl");
    std::fs::write(&path, text).expect("the program is written");
    (best_of(5, &mut telltale(&["check"], &path)), Precision::of(&[], &path))
}

pub fn scaling() {
    let shapes: [(&str, Generator, usize); 5] = [
        ("clauses, two to a predicate", programs::predicates, 100_000),
        ("facts", programs::facts, 100_000),
        ("list length", programs::list, 200_000),
        ("body length", programs::body, 100_000),
        ("call chain", programs::chain, 30_000),
    ];
    // The small ones first, while this process is small too.
    let small: Vec<Run> = shapes.iter().map(|(_, make, size)| check(make(size / 10)).0).collect();
    println!("| `check` of | size | ms | MB | against a tenth: time | memory | more precise than `any` |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    for ((name, make, size), small) in shapes.into_iter().zip(small) {
        let (large, precision) = check(make(size));
        let (time, memory) = (large.millis() / small.millis(), large.megabytes() / small.megabytes());
        println!(
            "| {name} | {size} | {:.0} | {:.0} | {time:.1} | {memory:.1} | {precision} |",
            large.millis(),
            large.megabytes()
        );
    }
}

pub fn blowup() {
    let shapes: [(&str, Generator, usize); 2] = [
        ("doublings of one variable", programs::repeated_variable, 200),
        ("mutually recursive builders", programs::mutual_builders, 200),
    ];
    println!(
        "| `check` of | ms | MB | says that it widened | more precise than `any` |\n| --- | --- | --- | --- | --- |"
    );
    for (name, make, size) in shapes {
        let (run, precision) = check(make(size));
        println!(
            "| {size} {name} | {:.0} | {:.0} | {} | {precision} |",
            run.millis(),
            run.megabytes(),
            run.output.contains("widened")
        );
    }
}
