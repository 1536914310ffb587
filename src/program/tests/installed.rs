//! Real code, read where it is installed.

use std::path::PathBuf;
use std::process::Command;

use super::*;

/// The faults in the programs of a folder, and the clauses left out for operators that cannot be seen.
fn faults(dialect: Dialect, folder: PathBuf, at_least: usize) -> Vec<String> {
    let describe = |program: Program| -> Vec<String> {
        // XPCE, the graphics library with many operators, is packaged separately.
        let needs_xpce = program.libraries.contains(&Symbol::new("pce"));
        let faults = program.problems.iter().filter(|problem| {
            problem.kind != ProblemKind::Remark || (problem.message.contains("left out") && !needs_xpce)
        });
        let line = |problem: &LoadProblem| {
            let file = &program[problem.file];
            format!(
                "{}:{}: {}",
                file.path.display(),
                file.text.position(problem.span.start).line,
                problem.message
            )
        };
        faults.map(line).collect()
    };
    let loader = Loader::new(dialect, &Disk, &NoLibraries);
    let results = load_all(&loader, &[folder], describe, |_, _| {});
    assert!(results.len() >= at_least, "only {} programs", results.len());
    results.into_iter().flat_map(Result::unwrap).collect()
}

#[test]
#[ignore = "needs swipl"]
fn the_library_of_swi_prolog_loads() {
    let home = Command::new("swipl").arg("--home").output().unwrap().stdout;
    let library = Path::new(String::from_utf8(home).unwrap().trim()).join("library");
    assert_eq!(faults(Dialect::Swi, library, 200).join("\n"), "");
}

#[test]
#[ignore = "needs gprolog-doc"]
fn the_examples_of_gnu_prolog_load() {
    for examples in ["ExamplesPl", "ExamplesFD"] {
        let folder = Path::new("/usr/share/doc/gprolog-doc/examples").join(examples);
        assert_eq!(faults(Dialect::Gnu, folder, 15).join("\n"), "");
    }
}
