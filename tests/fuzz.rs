//! A short, seeded round of each fuzz target, and every input that `cargo fuzz` ever found.

#[path = "fuzz/mutate.rs"]
mod mutate;
#[path = "fuzz/targets.rs"]
mod targets;

use targets::Target;

const REPOSITORY: &str = env!("CARGO_MANIFEST_DIR");

fn survives(target: Target, input: &[u8]) -> bool {
    std::panic::catch_unwind(|| target.run(input)).is_ok()
}

#[test]
fn mutants_of_the_examples_are_handled() {
    for target in Target::ALL {
        let (corpus, mut random) = (target.corpus(), fastrand::Rng::with_seed(1));
        for input in
            (0..40).map(|_| mutate::mutant(&corpus[random.usize(..corpus.len())], &corpus, &mut random))
        {
            assert!(survives(target, &input), "{target:?}:\n{}", String::from_utf8_lossy(&input));
        }
    }
}

/// Each is named after its target.
#[test]
fn inputs_that_once_failed_are_handled() {
    for entry in std::fs::read_dir(format!("{REPOSITORY}/tests/fuzz/found")).unwrap().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let target = Target::ALL.into_iter().find(|target| name.starts_with(target.name())).unwrap();
        assert!(survives(target, &std::fs::read(entry.path()).unwrap()), "{name}");
    }
}
