//! From an answer to the redrawn screen, on a large program.

use std::time::Instant;

use telltale::session::Setup;
use telltale::tui::{Environment, Headless, Start};

/// The screen runs in this process, so it gets the allocator that the binary has.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const CLAUSES: usize = 10_000;
const ANSWERS: usize = 30;

pub fn screen() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let program = folder.path().join("program.pl");
    std::fs::write(&program, crate::programs::predicates(CLAUSES)).expect("the program is written");
    let start = Start::Program {
        setup: Setup { program, ..Setup::default() },
        save_to: Some(folder.path().join("session.ron")),
    };
    let environment = Environment { config_dir: None, dialect: Default::default() };
    let mut screen = Headless::open(start, environment, 140, 40).expect("the program opens");
    screen.settle().press("d").settle();
    let answer = |_| {
        let (before, start) = (screen.text(), Instant::now());
        screen.press("a").draw();
        let drawn = start.elapsed();
        assert_ne!(screen.text(), before, "the answer is on the screen");
        screen.settle().draw();
        [drawn, start.elapsed()].map(|time| time.as_secs_f64() * 1e3)
    };
    let times: Vec<[f64; 2]> = (0..ANSWERS).map(answer).collect();
    println!(
        "| {ANSWERS} answers on {CLAUSES} clauses, from the key until | median, ms | worst, ms |\n| --- | --- | --- |"
    );
    for (index, name) in
        ["the screen is redrawn with the verdict", "the suggestions are fresh, in the background"]
            .iter()
            .enumerate()
    {
        let mut column: Vec<f64> = times.iter().map(|pair| pair[index]).collect();
        column.sort_by(f64::total_cmp);
        println!("| {name} | {:.1} | {:.1} |", column[ANSWERS / 2], column[ANSWERS - 1]);
    }
}
