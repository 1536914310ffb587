//! What a goal that cannot be followed may call, and the notes that say so.

use super::*;

const RUNNER: &str = "run(G) :- call(G).\nstart :- show_all(1).\nshow_all(_).\n";

/// Whether `show_all/1` is taken to be called with anything, in a module that also has `clauses`.
fn escapes_in_module(clauses: &str) -> bool {
    let lines = inferred(&format!(":- module(m, [run/1, start/0]).\n{RUNNER}{clauses}"), "");
    assert!(lines.iter().any(|line| line.contains("show_all(")), "{lines:#?}");
    lines.iter().any(|line| line.contains("show_all(any) =>"))
}

#[test]
fn anyone_can_name_a_predicate_of_user() {
    assert!(inferred(RUNNER, "").contains(&"show_all(any) => show_all(any).".to_owned()));
}

#[test]
fn a_private_predicate_escapes_if_the_program_may_name_it() {
    for clauses in [
        "other :- run(show_all(x)).",
        "handler(show_all).",
        "other(X) :- atom_concat(show_, X, Name), G =.. [Name, x], run(G).",
        "other(X) :- format(atom(Name), '~w_all', [X]), call(Name, x).",
        "other :- read(G), run(G).",
        "other(Text) :- term_to_atom(G, Text), run(G).",
        "other(Texts) :- maplist(term_to_atom, Gs, Texts), maplist(run, Gs).",
        "other :- clause(start, G), run(G).",
        "other :- current_predicate(Name/1), call(Name, x).",
        ":- export(show_all/1).",
        "other :- once(show_all(1)).\nonce(G) :- G =.. [Name|_], call(Name, x).",
    ] {
        assert!(escapes_in_module(clauses), "{clauses}");
    }
}

#[test]
fn otherwise_it_keeps_its_types() {
    for clauses in [
        "",
        "other :- catch(show_all(2), _, true), maplist(show_all, [3]), m:show_all(4).",
        "other(X) :- term_to_atom(X, Text), write(Text).",
        "other(X) :- atom_concat(hide_, X, Name), call(Name, x).",
        "other :- current_predicate(start/0), clause(start, _).",
    ] {
        assert!(!escapes_in_module(clauses), "{clauses}");
    }
}

const CHAIN: &str = "a(X) :- b(X).\nb(X) :- c(X).\nc(X) :- d(X).\nd(X) :- e(X).\ne(1).\n";

#[test]
fn a_note_names_the_goal_that_costs_many_types() {
    let (program, spec) = (format!("{CHAIN}run(G) :- a(1), call(G, 2)."), "entry run(any).");
    let note = "p.pl:6: `call(G, 2)` may run a goal that cannot be seen, so 5 of the 6 predicates are taken \
                to be called with `any`";
    assert_eq!(checked(&program, spec).notes, [note]);
    assert_eq!(inferred(&program, spec).last().unwrap(), note);
    assert_eq!(checked(RUNNER, "").notes, [""; 0]);
}

#[test]
fn a_note_names_the_hook_that_costs_many_types() {
    let notes = |hooks: &str| checked(&format!("term_expansion(x, y).\n{hooks}\n{CHAIN}"), "").notes;
    let note = "p.pl:2: this term_expansion hook may rewrite 6 of the 6 predicates, so nothing is assumed of \
                their answers";
    assert_eq!(notes("term_expansion(In, Out) :- In =.. Out."), [note]);
    assert_eq!(notes("term_expansion(In, Out) :- ( In = f(X) -> Out = X ; In == g -> Out = h )."), [""; 0]);
    assert_eq!(notes("term_expansion(In, Out) :- ( In = f(X) -> Out = X ; In =.. Out )."), [note]);
}
