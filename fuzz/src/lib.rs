//! Joins the targets that `cargo test` also runs to libFuzzer.

#[path = "../../tests/fuzz/mutate.rs"]
mod mutate;
#[path = "../../tests/fuzz/targets.rs"]
mod targets;

use std::path::Path;
use std::sync::OnceLock;

pub use targets::Target;

const REPOSITORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

static EXAMPLES: OnceLock<Vec<String>> = OnceLock::new();

#[macro_export]
macro_rules! fuzz {
    ($target:ident) => {
        libfuzzer_sys::fuzz_target!(init: $crate::seed($crate::Target::$target), |input: &[u8]| {
            $crate::Target::$target.run(input);
        });
        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
            $crate::mutate(data, size, max_size, seed)
        });
    };
}

/// Writes the project's examples to the folder where `cargo fuzz` keeps the target's corpus.
pub fn seed(target: Target) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target.name());
    std::fs::create_dir_all(&folder).expect("the folder of the corpus is made");
    for (number, example) in EXAMPLES.get_or_init(|| target.corpus()).iter().enumerate() {
        std::fs::write(folder.join(format!("example-{number}")), example).expect("an example is written");
    }
}

/// Half of the edits are libFuzzer's, on bytes. The others exchange whole terms, and mostly get past the reader.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let mut random = fastrand::Rng::with_seed(seed.into());
    let text = str::from_utf8(&data[..size]).ok().filter(|_| random.bool());
    let mutant = text.zip(EXAMPLES.get()).map(|(text, donors)| mutate::mutant(text, donors, &mut random));
    match mutant.filter(|mutant| mutant.len() <= max_size) {
        Some(mutant) => {
            data[..mutant.len()].copy_from_slice(&mutant);
            mutant.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
}
