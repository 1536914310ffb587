//! Each kind of message, in a snapshot with the program that draws it.

use crate::support::Sandbox;
use crate::{LEN, LEN_SPEC, TOO_EARLY, TWICE, TWICE_SPEC};

fn transcript(line: &str, program: &str, spec: &str) -> String {
    let run = Sandbox::of(program, spec).run(line);
    let parts = [("p.pl", program), ("p.spec.pl", spec), (line, &run.stdout), ("stderr", &run.stderr)];
    let shown = parts.iter().filter(|(_, text)| !text.is_empty());
    let text: String = shown.map(|(title, text)| format!("----- {title}\n{}\n", text.trim_end())).collect();
    format!("{text}----- exit {}", run.status)
}

macro_rules! snapshots {
    ($($name:ident: $line:expr, $program:expr, $spec:expr;)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({snapshot_path => "../snapshots", omit_expression => true}, {
                insta::assert_snapshot!(transcript($line, $program, $spec));
            });
        }
    )*};
}

const CHECK: &str = "check p.pl";
const PROVE: &str = "prove p.pl --predicate twice/2";

snapshots! {
    syntax: CHECK, "colour(red).\ncolour(green blue).\ncolour(black).\n", "";
    missing_file: CHECK, ":- include(settings).\n", "";
    incorrect_call: CHECK, "main :- greet(42).\ngreet(Name) :- write(Name).\n", "greet(atom) => greet(atom).\n";
    incorrect_success: CHECK, LEN, LEN_SPEC;
    illegal_call: CHECK, "price(apple, free).\n\ntotal(T) :-\n\tprice(apple, P),\n\tT is 2 *\n\t\tP.\n", "";
    unbound_argument: CHECK, TOO_EARLY, "";
    never_succeeds: CHECK, "colour(red).\ncolour(green).\nmain :- colour([red]).\n", "";
    unreachable_clause: CHECK, "size([], 0).\nsize(list, 1).\nsize([_|_], 1).\n", "size(list(any), any) => size(list(any), nat).\n";
    cyclic_term: CHECK, "push(X, L) :- L = [X|L].\n", "";
    unknown_predicate: CHECK, "main :- lenght([a], N), write(N).\n", "";
    unproved_is_counted: CHECK, "next(X, Y) :- Y is X + 1.\n", "";
    unproved_is_listed: "check --strict p.pl", "next(X, Y) :- Y is X + 1.\nrun(Goal) :- call(Goal).\n", "";
    correct: CHECK, "next(X, Y) :- Y is X + 1.\n", "next(int, any) => next(int, int).\n";
    short: "check --format short p.pl", &format!("{LEN}{TOO_EARLY}"), LEN_SPEC;
    notes_on_the_spec: CHECK, "flag(yes).\n", "typedef bool ---> yes ; no.\nflag(any) => flag(bool).\nflags(any) => flags(bool).\n";
    invalid_spec: CHECK, LEN, "len(lsit(any), any) => len(list(any), int).\n";
    invalid_entry: "check p.pl --entry 'len(lsit(any), any)'", LEN, "";
    long_line: CHECK, &format!("p(X) :- {0}X is foo + 1, {0}true.\n", "write(hello), ".repeat(12)), "";
    proved_exactly: CHECK, TWICE, TWICE_SPEC;
    real_failing_call: CHECK, &TWICE.replace("N, z, A", "N, s(z), A"), TWICE_SPEC;
    infer: "infer p.pl --entry 'twice(any, any)'", TWICE, "";
    infer_with_a_fault: "infer p.pl", TOO_EARLY, "";
    diagnose: "diagnose p.pl --predicate len/2 --answers p.spec.pl", LEN, LEN_SPEC;
    fix: "fix p.pl --write", "% Counts.\nsize(L, N) :- lenght(L, N).\n", "";
    proved: PROVE, TWICE, TWICE_SPEC;
    refuted: PROVE, &TWICE.replace("N, z, A", "N, s(z), A"), TWICE_SPEC;
    not_a_transducer: PROVE, "twice(N, R) :- R is N * 2.\n", "twice(int, any) => twice(int, int).\n";
    undecided: "prove p.pl --predicate twice/2 --budget 10", TWICE, TWICE_SPEC;
}

#[test]
fn each_example_in_the_manual_draws_its_code() {
    let sections: Vec<&str> = include_str!("../../docs/findings.md").split("\n### `").skip(1).collect();
    assert!(sections.len() >= 11);
    for section in sections {
        let (code, rest) = section.split_once('`').unwrap();
        let example = rest.split("```").nth(1).unwrap().trim_start_matches("prolog");
        let (program, spec) = example.split_once("% spec:").unwrap_or((example, ""));
        let findings = Sandbox::of(program, spec).run("check p.pl --strict --format json").findings();
        assert!(findings.iter().any(|finding| finding["code"] == code), "{code}: {findings:?}");
    }
}
