//! A [`Checker`] that has seen earlier versions of a program gives what a fresh check gives.

use std::path::Path;

use fastrand::Rng;

use super::*;
use crate::program::Overlay;
use crate::spec::{Library, Project, SpecChoice, export_lines};
use crate::syntax::Dialect;

/// Clauses that reach each other in every way that a walk can depend on the rest of the program.
const CLAUSES: &str = "\
main(R) :- pick(X), use(X, R).
main(R) :- ( leaf(a) -> R = 0 ; R is foo + 1 ).
main(R) :- pick(X), ( leaf(X) -> R = 0 ; R is X + 1 ).
main(R) :- goal(G), call(G, 1, R).
main(R) :- join(A, B, R), A = [1], B = [2].
main(R) :- assertz(seen(a)), retract(seen(X)), R is X + 1.
main(R) :- C = (seen(_) :- true), assertz(C), pick(M), assertz(M:seen(R)).
main(R) :- absent(X), R is X + a.
main(R) :- X #> 0, use(X, R).
main(R) :- Y = 1, maplist([X, Z]>>(Z is X + Y), [1], R).
main(R) :- foldl(add, [1, 2], 0, R).
main(R) :- renamed(a, R).
main(R) :- shell(use, R), format(\"~d ~w\", [R]).
main(R) :- order(O), compare(O, 1, 2), R = O.
main(R) :- last([a], X), use(X, R).
main(R) :- each(use, R).
pick(a).
pick(1).
pick([x, y]).
order(X) :- member(X, [<, =, >]).
leaf(X) :- atom(X).
leaf([_|_]).
atom(_) :- fail.
use(X, Y) :- Y is X * 2.
use(X, Y) :- atom_length(X, Y).
use(X, f(Y)) :- use(X, Y).
goal(use).
goal(absent).
absent(1).
absent(_, b).
add(X, Y, Z) :- Z is X + Y.
last(_, 1).
each(G, R) :- call(G, a, R).
join([], L, L).
join([X|A], B, [X|C]) :- join(A, B, C).
join(A, B, C) :- write(A-B-C).
broken(.
% a comment
:- dynamic pick/1.
:- dynamic seen/1.
:- meta_predicate each(2, ?).
:- use_module(library(clpfd)).
:- use_module(library(yall)).
:- use_module(helper, [double/2 as renamed]).
:- set_prolog_flag(double_quotes, codes).
:- initialization(use(b, _)).";

const HELPER: &str = "\
double(X, Y) :- Y is 2 * X.
double(X, X).
:- dynamic double/2.";

const LINES: &str = "\
entry main(any).
main(any) => main(list(int)).
main(any) => main(int).
use(int, any) => use(int, int).
use(A, any) => use(A, A).
_ => pick(atom).
seen(any) => seen(int).
absent(any) => absent(float).
double(int, any) => double(int, nat).
typedef order ---> a ; 1.
leaf(order) => leaf(order).
meta_call(absent(G), G).";

/// A file as lines, of which an edit adds, drops or moves one.
struct File {
    lines: Vec<String>,
    pool: Vec<String>,
}

impl File {
    fn new(text: &str, rng: &mut Rng, is_kept: impl Fn(&mut Rng) -> bool) -> Self {
        let pool: Vec<String> = text.lines().map(str::to_owned).collect();
        Self { lines: pool.iter().filter(|_| is_kept(rng)).cloned().collect(), pool }
    }

    fn edit(&mut self, rng: &mut Rng) {
        let line = &self.pool[rng.usize(..self.pool.len())];
        let old = self.lines.iter().position(|own| own == line).map(|position| self.lines.remove(position));
        if old.is_none() || rng.usize(..4) == 0 {
            self.lines.insert(rng.usize(..=self.lines.len()), line.clone());
        }
    }

    fn text(&self) -> String {
        self.lines.iter().map(|line| format!("{line}\n")).collect()
    }
}

fn describe(project: &Project, checked: &Checked, signatures: &Signatures) -> String {
    let lines = export_lines(&project.program, &project.spec, &[], &signatures.in_order());
    format!("{}\n{lines}{:?}", without_type_ids(checked), signatures.notes)
}

/// Two stores number the same type differently. A finding also names its types.
pub(crate) fn without_type_ids(value: &impl std::fmt::Debug) -> String {
    let text = format!("{value:?}");
    text.split("TypeId(").map(|rest| rest.trim_start_matches(|own: char| own.is_ascii_digit())).collect()
}

/// Returns how many of the versions could be opened.
fn compare_after_edits(mut files: [File; 3], rng: &mut Rng, edits: usize) -> usize {
    let (library, progress) = (Library::embedded(Dialect::Swi), Progress::default());
    let (mut checker, mut compared) = (Checker::default(), 0);
    for _ in 0..edits {
        let [program, spec, helper] = files.each_ref().map(File::text);
        let sources = Overlay::empty().with("p.pl", program.clone()).with("p.spec.pl", spec.clone());
        let sources = sources.with("helper.pl", format!(":- module(helper, [double/2]).\n{helper}"));
        let open = || Project::open(Path::new("p.pl"), &library, &sources, &SpecChoice::default());
        if let (Ok(kept), Ok(fresh)) = (open(), open()) {
            let strictness = if rng.bool() { Strictness::Strict } else { Strictness::Lenient };
            let Project { program: edited, spec: given } = &kept;
            let checked = checker.check(edited, given, strictness, &progress);
            let signatures = checker.infer_signatures(edited, given, &given.contracts, &progress);
            let cx = Context::new(&fresh.program, &fresh.spec);
            let expected = (check(cx, strictness, &progress), analysis::infer_signatures(cx, &progress));
            assert_eq!(
                describe(&kept, &checked, &signatures),
                describe(&fresh, &expected.0, &expected.1),
                "\n{program}\n{spec}\n{helper}"
            );
            compared += 1;
        }
        files[rng.choice([0, 0, 0, 0, 0, 1, 1, 2]).unwrap()].edit(rng);
    }
    compared
}

/// `CHECKER_SEEDS` gives another number of seeds.
fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("CHECKER_SEEDS").map_or(default, |count| count.parse().unwrap())
}

#[test]
fn edits_of_clauses_that_depend_on_each_other() {
    let compare = |seed| {
        let rng = &mut Rng::with_seed(seed);
        let files = [(CLAUSES, 2), (LINES, 6), (HELPER, 2)]
            .map(|(text, one_in)| File::new(text, rng, |rng| rng.usize(..one_in) == 0));
        compare_after_edits(files, rng, 50)
    };
    assert!(seeds(4).map(compare).sum::<usize>() > 100);
}

#[test]
fn edits_of_the_samples() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let cases = walkdir::WalkDir::new(cases).min_depth(1).max_depth(1).sort_by_file_name();
    let mut compared = 0;
    for case in cases.into_iter().flatten().filter(|case| case.file_type().is_dir()) {
        let read = |name| std::fs::read_to_string(case.path().join(name)).unwrap();
        for seed in seeds(1) {
            let rng = &mut Rng::with_seed(seed + compared as u64);
            let texts = [read("buggy.pl"), read("intended.spec.pl"), HELPER.to_owned()];
            compared += compare_after_edits(texts.map(|text| File::new(&text, rng, |_| true)), rng, 6);
        }
    }
    assert!(compared > 60);
}

#[test]
fn a_cancelled_check_does_no_harm() {
    let (library, sources) = (Library::embedded(Dialect::Swi), Overlay::empty().with("p.pl", CLAUSES));
    let open = || Project::open(Path::new("p.pl"), &library, &sources, &SpecChoice::default()).unwrap();
    let run = |checker: &mut Checker, progress: &Progress| {
        let Project { program, spec } = open();
        without_type_ids(&checker.check(&program, &spec, Strictness::Strict, progress))
    };
    let (mut checker, cancelled) = (Checker::default(), Progress::default());
    cancelled.cancel();
    run(&mut checker, &cancelled);
    assert_eq!(run(&mut checker, &Progress::default()), run(&mut Checker::default(), &Progress::default()));
}
