//! Proves or refutes that transformations keep XHTML valid, and measures what each optimisation saves.
//!
//! `cargo bench --bench exact`. Set `XHTML_DTD` if the DTD is not where Debian's w3c-sgml-lib puts it.

mod dtd;

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use telltale::exact::{Budget, Claim, Optimisations, Outcome, Verdict, prove, prove_with};
use telltale::program::{Loader, Overlay, Program, Target};
use telltale::spec::{Layers, Library, SpecChoice};
use telltale::syntax::{Dialect, Functor, Writer};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const DEBIAN_DTD: &str = "/usr/share/xml/w3c-sgml-lib/schema/dtd/REC-xhtml1-20020801/xhtml1-strict.dtd";

const TRANSFORMATIONS: [&str; 8] = [
    "drop_b",
    "drop_b_safely",
    "drop_div",
    "gather_links",
    "join_b",
    "outline",
    "add_contents",
    "only_contents",
];

fn main() -> Result<()> {
    let path = std::env::var("XHTML_DTD").unwrap_or_else(|_| DEBIAN_DTD.into());
    let dtd = std::fs::read_to_string(&path)
        .with_context(|| format!("cannot read {path}: install w3c-sgml-lib"))?;
    let spec = dtd::typedefs(&dtd, "html")? + include_str!("transformations.spec.pl");
    let sources = Overlay::empty().with("t.pl", include_str!("transformations.pl")).with("t.spec.pl", spec);
    let library = Library::embedded(Dialect::Swi);
    let program = Loader::new(Dialect::Swi, &sources, &library).load(Path::new("t.pl"))?;
    if let Some(problem) = program.problems.first() {
        bail!("transformations.pl does not load: {}", problem.message);
    }
    let layers = Layers::load(&program, &library, &sources, &SpecChoice::default())?;
    let claims =
        TRANSFORMATIONS.iter().map(|name| claim(&program, &layers, name)).collect::<Result<Vec<_>>>()?;
    print_verdicts(&program, &claims);
    print_savings(&program, &claims);
    Ok(())
}

fn claim(program: &Program, layers: &Layers, name: &str) -> Result<Claim> {
    let Some(Target::Defined(predicate)) = program.resolve(program.root_module(), Functor::new(name, 2))
    else {
        bail!("{name}/2 is not defined");
    };
    let (grammar, mut lines) = layers.grammar_lines(program, predicate)?;
    let halves = lines.pop().and_then(|line| line.call.zip(line.success));
    let (call, success) = halves.with_context(|| format!("{name}/2 is not specified"))?;
    Ok(Claim { predicate, grammar, call, success })
}

/// With the best time of twenty runs, in milliseconds.
fn measure(program: &Program, claim: &Claim) -> (Outcome, f64) {
    let run = || {
        let start = Instant::now();
        (prove(program, claim, Budget::default()), start.elapsed())
    };
    let (outcome, first) = run();
    (outcome, (1..20).map(|_| run().1).fold(first, Duration::min).as_secs_f64() * 1000.0)
}

fn print_verdicts(program: &Program, claims: &[Claim]) {
    let writer = Writer::new(&program.files[0].syntax.operators);
    let mut notes = Vec::new();
    println!(
        "| predicate | verdict | ms | procedures | output states | alternating states | intersections | steps |"
    );
    println!("| --- | --- |{}", " ---: |".repeat(6));
    for (name, claim) in TRANSFORMATIONS.iter().zip(claims) {
        let (Outcome { verdict, statistics: sizes }, time) = measure(program, claim);
        let (verdict, note) = match verdict {
            Verdict::Proved => ("proved", None),
            Verdict::Refuted(found) => (
                "refuted",
                Some(format!("{}\n  gives {}", writer.write(&found.input), writer.write(&found.output))),
            ),
            Verdict::NotATransducer(obstacle) => ("not a transducer", Some(obstacle.reason)),
            Verdict::Undecided(reason) => ("undecided", Some(reason)),
        };
        notes.extend(note.map(|note| format!("{name}: {note}")));
        println!(
            "| `{name}` | {verdict} | {time:.1} | {} | {} | {} | {} | {} |",
            sizes.procedures, sizes.output_states, sizes.alternating_states, sizes.intersections, sizes.steps
        );
    }
    println!("\n{}\n", notes.join("\n"));
}

/// In steps, because most of the differences are smaller than the noise in a time.
fn print_savings(program: &Program, claims: &[Claim]) {
    println!("Thousands of steps (alternating states):\n");
    println!("| optimisations |{}", TRANSFORMATIONS.map(|name| format!(" `{name}` |")).concat());
    println!("| --- |{}", " ---: |".repeat(claims.len()));
    let without =
        |(name, one): (&str, Optimisations)| (format!("no {}", name.to_lowercase().replace('_', " ")), !one);
    let others = Optimisations::all().iter_names().map(without);
    for (name, optimisations) in std::iter::once(("all".into(), Optimisations::all())).chain(others) {
        let cells =
            claims.iter().map(|claim| match prove_with(program, claim, Budget::default(), optimisations) {
                Outcome { verdict: Verdict::Undecided(_), .. } => " over budget |".into(),
                Outcome { statistics, .. } => {
                    format!(" {} ({}) |", statistics.steps / 1000, statistics.alternating_states)
                }
            });
        println!("| {name} |{}", cells.collect::<String>());
    }
}
