//! What scripts see of `prove`.

use serde_json::Value;

use crate::support::{Run, Sandbox, in_repository};
use crate::{TWICE, TWICE_SPEC};

#[track_caller]
fn prove(program: &str, spec: &str, status: i32) -> Value {
    Sandbox::of(program, spec).run("prove p.pl --predicate twice/2 --format json").exits(status).json()
}

#[test]
fn each_verdict_has_its_status() {
    assert_eq!(prove(TWICE, TWICE_SPEC, 0)["verdict"], "proved");
    assert_eq!(prove("twice(N, R) :- atom_length(N, R).", TWICE_SPEC, 2)["verdict"], "not-a-transducer");
    let refuted = prove(&TWICE.replace("N, z, A", "N, s(z), A"), TWICE_SPEC, 1);
    assert_eq!([&refuted["verdict"], &refuted["input"], &refuted["output"]], ["refuted", "z", "s(z)"]);
}

#[test]
fn every_line_must_hold() {
    let spec = format!("{TWICE_SPEC}twice(odd, any) => twice(odd, odd).\n");
    assert_eq!(prove(TWICE, &spec, 1)["input"], "s(z)");
    let spec = format!("{TWICE_SPEC}_ => twice(any, odd).\n");
    assert_eq!(prove(TWICE, &spec, 2)["verdict"], "undecided");
}

#[test]
fn nothing_is_proved_of_a_program_with_unread_clauses() {
    assert_eq!(prove(&format!("{TWICE}twice(z, s(z).\n"), TWICE_SPEC, 1)["verdict"], "undecided");
}

#[test]
fn types_may_repeat_a_constructor() {
    let mut command = Sandbox::new().command(["prove", "--predicate", "released/2", "document.pl"]);
    Run::of(command.current_dir(in_repository("assets/exact"))).exits(1).prints("refuted");
}

#[test]
fn the_predicate_must_be_defined_and_specified() {
    let sandbox = Sandbox::of(TWICE, TWICE_SPEC);
    sandbox.run("prove p.pl --predicate add/3").exits(2).complains("nothing to prove");
    for slip in ["twice/3", "twice", "twise/2"] {
        sandbox.run(&format!("prove p.pl --predicate {slip}")).exits(2).complains("did you mean twice/2?");
    }
}
