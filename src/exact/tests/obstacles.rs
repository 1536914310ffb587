//! What is said of predicates that are not transducers.

use super::*;

#[test]
fn the_goal_or_argument_at_fault_is_named() {
    for (program, expected) in [
        (
            "p(N, R) :- q(N, A), q(A, R). q(z, z).",
            "`q(A, R)`: q/2 takes argument 1 apart, and here that is not a piece of the input",
        ),
        (
            "p(N, R) :- q(N, s(R)). q(z, z).",
            "`q(N, s(R))`: the result of q/2 is matched against a pattern, but only the input may be taken apart",
        ),
        (
            "p(N, A-B) :- q(N, A, B). q(z, z, z).",
            "`q(N, A, B)`: arguments 2 and 3 of q/3 are both unknown here, but a call may have only one result",
        ),
        (
            "p(N, R) :- q(N, z, R). q(z, s(A), A).",
            "`s(A)`: argument 2 of q/3 is matched against a pattern, but only one argument may be, and that is argument 1",
        ),
        (
            "p(N, R) :- R is N + 1.",
            "`R is N + 1`: is/2 computes a number, but a result may only be built from constructors and pieces of the input",
        ),
        (
            "p(N, R) :- length(N, R).",
            "`length(N, R)`: length/2 is neither =/2, a test, nor defined by clauses of this program",
        ),
        ("p(z, s(Rest)).", "`Rest`: Rest is part of the result, but nothing gives it a value"),
        (
            "p(N, s(R)) :- q(N, R). q(N, R) :- p(N, R).",
            "`q(N, R)`: this call is recursive, but it is not on a smaller piece of the input",
        ),
        ("p(N, R) :- R = f(N, R).", "`R = f(N, R)`: this makes a term that contains itself"),
        (":- dynamic q/2. p(N, R) :- q(N, R).", "`q(N, R)`: q/2 is dynamic, so its clauses may change"),
        (":- dynamic p/2. p(z, z).", "p/2 is dynamic, so its clauses may change"),
    ] {
        assert_eq!(verdict(program, "p(num, any) => p(num, num)."), expected);
    }
}

#[test]
fn the_claim_must_leave_room_for_an_output() {
    assert_eq!(
        verdict("p(z, z).", "p(num, num) => p(num, even)."),
        "no argument of p/2 has the call type any, so none can be the output"
    );
}

#[test]
fn a_parameter_cannot_be_looked_into() {
    assert_eq!(
        verdict("p([], []). p([f(X)|Xs], [X|Ys]) :- p(Xs, Ys).", "p(list(A), any) => p(list(A), list(A))."),
        "`p([f(X)|Xs], [X|Ys])`: this clause looks into a value of the type parameter A, whose shape is not known"
    );
}
