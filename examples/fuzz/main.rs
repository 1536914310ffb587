//! `cargo run --example fuzz -- TARGET SECONDS [SEED]`, where TARGET is `reader`, `spec`, `session` or `analysis`.
//!
//! Mutates the project's own examples token by token and byte by byte. An input that panics or hangs is
//! written to `tests/fuzz/found/`, where a test runs it from then on.

#[path = "../../tests/fuzz/mutate.rs"]
mod mutate;
#[path = "../../tests/fuzz/targets.rs"]
mod targets;

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use targets::Target;

/// No input is larger than a few pages, so this long means a hang.
const PATIENCE: Duration = Duration::from_secs(10);

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let target =
        Target::ALL.into_iter().find(|target| arguments.first().is_some_and(|name| name == target.name()));
    let number = |index: usize| arguments.get(index).and_then(|text| text.parse::<u64>().ok());
    let (Some(target), Some(seconds)) = (target, number(1)) else {
        eprintln!("usage: fuzz reader|spec|session|analysis SECONDS [SEED]");
        std::process::exit(2);
    };
    let (corpus, seed) = (target.corpus(), number(2).unwrap_or(0));
    let (inputs, received) = channel::<Vec<u8>>();
    let (done, outcomes) = channel();
    std::thread::spawn(move || {
        received
            .iter()
            .try_for_each(|input| done.send(std::panic::catch_unwind(|| target.run(&input)).is_ok()))
    });
    let (mut random, start) = (fastrand::Rng::with_seed(seed), Instant::now());
    let (mut tried, mut failed) = (0, 0);
    while start.elapsed().as_secs() < seconds && failed < 10 {
        let input = mutate::mutant(&corpus, &mut random);
        inputs.send(input.clone()).expect("the worker is there");
        tried += 1;
        let outcome = outcomes.recv_timeout(PATIENCE);
        if outcome != Ok(true) {
            failed += 1;
            let path = targets::found().join(format!("{}-{:08x}", target.name(), crc32fast::hash(&input)));
            std::fs::create_dir_all(targets::found())
                .and_then(|()| std::fs::write(&path, input))
                .expect("the input is kept");
            eprintln!("kept {}", path.display());
        }
        if outcome == Err(RecvTimeoutError::Timeout) {
            eprintln!("it hangs");
            break;
        }
    }
    println!("{}: {tried} inputs in {} s, {failed} failed", target.name(), start.elapsed().as_secs());
    std::process::exit(i32::from(failed > 0));
}
