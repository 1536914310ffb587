//! `debug --tests` and `fix --tests`.

use serde_json::{Value, json};

use crate::support::Sandbox;

pub const SORT: &str = "\
isort([], []).
isort([X|Xs], Sorted) :- isort(Xs, Rest), insert(X, Rest, Sorted).
insert(X, [], [X]).
insert(X, [Y|Ys], [X, Y|Ys]) :- X =< Y.
insert(X, [Y|Ys], [Y|Zs]) :- X > Y, insert(X, Ys, Zs).
";
pub const SORT_TESTS: &str = "\
test(long, L == [1,2,3,4]) :- isort([4,2,3,1], L).
test(empty, L == []) :- isort([], L).
test(sorted) :- isort([1,2], L), L == [1,2].
test(pair) :- isort([2,1], L), L == [1,2].
test(equal, all(L == [[1,1]])) :- isort([1,1], L).
";

pub fn wrong_sort() -> String {
    SORT.replace("[Y|Zs]", "[X|Zs]")
}

pub fn unit(tests: &str) -> String {
    format!(":- begin_tests(u).\n{tests}:- end_tests(u).\n")
}

fn with_tests(program: &str, tests: &str) -> Sandbox {
    Sandbox::of(program, "").with("t.pl", unit(tests))
}

impl Sandbox {
    fn debug_tests(&self, options: &str) -> Value {
        self.run_with_swipl(&format!("debug p.pl --tests t.pl --format json {options}")).json()
    }

    fn repairs(&self) -> Vec<Value> {
        let result = self.run_with_swipl("fix p.pl --tests t.pl --format json --time-limit 2").json();
        result["repairs"].as_array().unwrap().clone()
    }
}

fn reasons(result: &Value) -> Vec<&str> {
    result["tests"]["failures"]
        .as_array()
        .unwrap()
        .iter()
        .map(|own| own["reason"].as_str().unwrap())
        .collect()
}

#[test]
fn tests_need_a_file_that_exists_and_a_swipl() {
    let sandbox = with_tests(SORT, SORT_TESTS);
    sandbox.run("debug p.pl --tests absent.plt").exits(2).complains("absent.plt");
    sandbox.run("debug p.pl --tests t.pl").exits(2).complains("no swipl on the PATH");
    sandbox.run("fix p.pl --tests t.pl").exits(2).complains("no swipl on the PATH");
    sandbox.run("debug p.pl").exits(2).complains("--goal");
    sandbox.run("check p.pl --format markdown").exits(2).complains("print Markdown");
}

#[test]
#[ignore = "needs swipl"]
fn the_smallest_failing_test_is_diagnosed_and_the_tests_alone_rank_its_clause_first() {
    let sandbox = with_tests(&wrong_sort(), SORT_TESTS).with("model.pl", SORT);
    let alone = sandbox.debug_tests("");
    assert_eq!((&alone["verdict"], &alone["goal"]), (&json!("suspects"), &json!("isort([2, 1], L)")));
    assert_eq!((&alone["tests"]["passed"], &alone["tests"]["failed"]), (&json!(3), &json!(2)));
    assert_eq!((&alone["symptom"], &alone["suspects"][0]["line"]), (&json!("wrong-answer"), &json!(5)));
    let answered = sandbox.debug_tests("--reference model.pl");
    assert_eq!((&answered["verdict"], &answered["suspects"][0]["line"]), (&json!("located"), &json!(5)));
    assert_eq!(answered["questions"][0]["call"], "insert(2, [1], Sorted)");
    sandbox.run_with_swipl("debug model.pl --tests t.pl").exits(0).prints("All 5 tests pass.");
}

#[test]
#[ignore = "needs swipl"]
fn each_way_of_failing_is_its_symptom() {
    let program =
        "p(1).\np(2).\np(1).\nq(X) :- X > 0.\nr :- r.\n:- dynamic s/1.\nt(Y) :- s(X), Y is X + 1.\n";
    for (test, symptom) in [
        ("test(a) :- p(3)", "missing-answer"),
        ("test(a, fail) :- p(2)", "wrong-answer"),
        ("test(a, all(X == [1,2])) :- p(X)", "duplicate-answer"),
        ("test(a, set(X == [1])) :- p(X)", "wrong-answer"),
        ("test(a, set(X == [1,2,3])) :- p(X)", "missing-answer"),
        ("test(a) :- p(X), X == 3", "missing-answer"),
        ("test(a) :- p(X), assertion(X == 3)", "wrong-answer"),
        ("test(a) :- q(_)", "error"),
        ("test(a, throws(_)) :- q(1)", "wrong-answer"),
        ("test(a, forall(member(X, [1, 0]))) :- q(X)", "missing-answer"),
        ("test(a, [setup(assertz(user:s(1))), Y == 3]) :- t(Y)", "wrong-answer"),
        ("test(a, setup(q(0))) :- true", "missing-answer"),
        ("test(a) :- r", "loop"),
    ] {
        let result = with_tests(program, &format!("{test}.\n")).debug_tests("--time-limit 2");
        assert_eq!((&result["symptom"], &result["verdict"]), (&json!(symptom), &json!("suspects")), "{test}");
    }
}

#[test]
#[ignore = "needs swipl"]
fn a_test_that_loops_halts_or_reads_does_not_end_the_others() {
    let tests = "test(a) :- catch(p, _, p).\ntest(b) :- halt(3).\ntest(c) :- read(_).\n\
                 test(d, forall(member(G, [p, true]))) :- G.\ntest(e) :- true.\n";
    let result = with_tests("p :- p.\n", &format!("{tests}:- initialization(run_tests).\n"))
        .debug_tests("--time-limit 2");
    assert_eq!((&result["tests"]["passed"], &result["tests"]["failed"]), (&json!(2), &json!(4)));
    for reason in ["it does not end in 2 s", "it calls halt(3)", "it waits for input"] {
        assert!(reasons(&result).contains(&reason), "{result}");
    }
}

#[test]
#[ignore = "needs swipl"]
fn tests_that_load_another_solution_still_test_the_program() {
    for load in [
        ":- [model].",
        ":- include(model).",
        ":- ensure_loaded(absent).",
        ":- consult(p).",
        ":- use_module(p).",
    ] {
        for header in ["", ":- module(p, [isort/2]).\n"] {
            let sandbox = Sandbox::of(&format!("{header}{}", wrong_sort()), "").with("model.pl", SORT);
            let result = sandbox.with("t.pl", format!("{load}\n{}", unit(SORT_TESTS))).debug_tests("");
            assert_eq!(
                (&result["tests"]["passed"], &result["tests"]["failed"]),
                (&json!(3), &json!(2)),
                "{load}"
            );
        }
    }
    let with_data =
        with_tests(SORT, "test(a, L == [1,2]) :- data(D), isort(D, L).\n").with("data.pl", "data([2,1]).\n");
    let tests = format!(":- [data].\n{}", with_data.read("t.pl"));
    assert_eq!(with_data.with("t.pl", tests).debug_tests("")["verdict"], "no-symptom");
}

#[test]
#[ignore = "needs swipl"]
fn the_programs_own_tests_count_only_if_it_is_the_file_of_tests() {
    let sandbox = with_tests(&format!("{SORT}{}", unit("test(own) :- isort(a, _).\n")), SORT_TESTS);
    assert_eq!(sandbox.debug_tests("")["verdict"], "no-symptom");
    sandbox.run_with_swipl("debug p.pl --tests p.pl").exits(1).prints("u: own: it fails");
}

#[test]
#[ignore = "needs swipl"]
fn tests_that_prove_nothing_are_never_called_passing() {
    for (tests, note) in [
        (String::new(), "there is no test"),
        (unit("test(a, blocked(later)) :- fail.\n"), "every test is blocked"),
        (unit("test(a) :- true.\ntest(b) :- isort([, _).\n"), "did not load without error"),
        (unit("test(a) :- 1 =:= 2.\n"), "in the query itself"),
    ] {
        Sandbox::of(SORT, "")
            .with("t.pl", tests)
            .run_with_swipl("debug p.pl --tests t.pl")
            .exits(2)
            .prints(note);
    }
}

#[test]
#[ignore = "needs swipl"]
fn right_answers_in_another_order_locate_nothing() {
    let sandbox = with_tests(
        "p(X) :- q(X).\nq(2).\nq(1).\n",
        "test(a, X == 1) :- p(X).\ntest(b, all(X == [1,2])) :- p(X).\n",
    );
    let sandbox = sandbox.with("model.pl", "p(X) :- q(X).\nq(1).\nq(2).\n");
    assert_eq!(sandbox.debug_tests("--reference model.pl")["verdict"], "suspects");
    assert_eq!(sandbox.repairs()[0]["rule"], "swap-clauses");
}

#[test]
#[ignore = "needs swipl"]
fn each_kind_of_slip_is_repaired_to_the_original() {
    let program = "\
fact(0, 1).
fact(N, F) :- N > 0, M is N - 1, fact(M, G), F is N * G.
larger(X, Y, X) :- X >= Y, !.
larger(_, Y, Y).
leaves(leaf(X), [X]).
leaves(node(L, R), All) :- leaves(L, A), leaves(R, B), append(A, B, All).
tree([X], leaf(X)).
tree([X, Y|Ys], node(leaf(X), T)) :- tree([Y|Ys], T).
word([C|Cs]) --> [C], { C \\= 0 }, !, word(Cs).
word([]) --> [].
";
    let tests = "\
test(a, all(F == [1])) :- fact(0, F).
test(b, all(F == [24])) :- fact(4, F).
test(c, all(M == [3])) :- larger(3, 1, M).
test(d, all(M == [5])) :- larger(2, 5, M).
test(e, L == [a,b]) :- leaves(node(leaf(a), leaf(b)), L).
test(f, T == node(leaf(a), leaf(b))) :- tree([a,b], T).
test(g, all(W == [[1,2]])) :- phrase(word(W), [1,2,0], _).
";
    for (right, wrong, rule) in [
        ("N * G", "N * M", "other-variable"),
        ("N * G", "N + G", "other-operator"),
        ("fact(0, 1)", "fact(0, 0)", "nearby-number"),
        ("fact(M, G), F is N * G", "F is N * G, fact(M, G)", "move-goal"),
        ("X >= Y, !", "X >= Y", "add-cut"),
        ("}, !, word", "}, word", "add-cut"),
        ("N > 0, M", "M", "add-guard"),
        ("tree([X], leaf(X))", "tree([X], X)", "wrap-in-constructor"),
        ("append(A, B, All)", "append(B, A, All)", "swap-arguments"),
        ("leaves(R, B)", "leafs(R, B)", "misspelt-name"),
        ("A), leaves", "A) leaves", "insert-comma"),
    ] {
        let sandbox = with_tests(&program.replace(right, wrong), tests);
        let repairs = sandbox.repairs();
        assert_eq!(
            repairs.first().map(|own| &own["tests"]),
            Some(&json!({"passed": 7, "failed": 0})),
            "{wrong}"
        );
        let original = repairs.iter().find(|own| own["source"] == program);
        assert!(
            original.is_some_and(|own| own["rule"] == rule || rule == "misspelt-name"),
            "{wrong}: {repairs:#?}"
        );
        assert_eq!(sandbox.read("p.pl"), program.replace(right, wrong));
    }
}

#[test]
#[ignore = "needs swipl"]
fn two_faults_are_mended_one_after_the_other_and_no_passing_test_breaks() {
    let tests = "test(a, X == 2) :- inc(1, X).\ntest(b, X == 8) :- inc(7, X).\n\
                 test(c, X == 6) :- double(3, X).\ntest(d, X == 4) :- double(2, X).\n";
    let sandbox = with_tests("inc(X, Y) :- Y is X - 1.\r\ndouble(X, Y) :- Y is X + 2.\r\n", tests);
    sandbox.run_with_swipl("fix p.pl --tests t.pl --write").exits(1).complains("It passes 3 of 4 tests.");
    sandbox.run_with_swipl("fix p.pl --tests t.pl --write").exits(0).complains("It passes all 4 tests.");
    assert_eq!(sandbox.read("p.pl"), "inc(X, Y) :- Y is X + 1.\r\ndouble(X, Y) :- Y is X * 2.\r\n");
    sandbox.run_with_swipl("fix p.pl --tests t.pl").exits(0).complains("nothing to repair");
}

#[test]
#[ignore = "needs swipl"]
fn a_repair_may_be_the_first_to_need_a_library_or_many_inferences() {
    let program = "total(N, S) :- N < 0, numlist(1, N, L), aggregate_all(sum(X), member(X, L), S).\n";
    let repairs = with_tests(program, "test(a, S == 5000050000) :- total(100000, S).\n").repairs();
    assert_eq!(repairs[0]["tests"]["failed"], 0);
}

#[test]
#[ignore = "needs swipl"]
fn a_repair_is_checked_in_the_encoding_of_its_file() {
    let program = "label(1, 'caf\u{e9}').\nfirst(Name) :- label(0, Name).\n";
    let latin: Vec<u8> = program.chars().map(|letter| letter as u8).collect();
    let declared = [b":- encoding(iso_latin_1).\n", &latin[..]].concat();
    for bytes in [program.into(), format!("\u{feff}{program}").into_bytes(), latin, declared] {
        let sandbox = with_tests("", "test(a, N == 4) :- first(A), atom_length(A, N).\n").with("p.pl", bytes);
        assert_eq!(sandbox.repairs()[0]["tests"]["failed"], 0);
    }
}

#[test]
#[ignore = "needs swipl"]
fn tests_may_compare_with_another_module_and_bring_their_own_facts() {
    let compare = unit("test(a) :- isort([2,1], L), model:isort([2,1], M), L == M.\n");
    let sandbox =
        Sandbox::of(&wrong_sort(), "").with("model.pl", format!(":- module(model, [isort/2]).\n{SORT}"));
    let sandbox = sandbox.with("t.pl", format!(":- use_module(model).\n{compare}"));
    for options in ["", "--reference model.pl"] {
        assert_eq!(sandbox.debug_tests(options)["tests"]["failed"], 1);
    }
    let sandbox = Sandbox::of(":- multifile edge/2.\nedge(a, b).\nnext(X, Y) :- edge(X, Y).\n", "");
    let sandbox = sandbox
        .with("data.pl", "edge(b, c).\n")
        .with("t.pl", format!(":- [data].\n{}", unit("test(a) :- next(b, c).\n")));
    assert_eq!(sandbox.debug_tests("")["verdict"], "no-symptom");
}

#[test]
#[ignore = "needs swipl"]
fn tests_that_redefine_rules_of_the_program_blame_no_clause() {
    let sandbox = Sandbox::of(SORT, "").with("t.pl", format!("insert(a, b, c).\n{}", unit(SORT_TESTS)));
    sandbox
        .run_with_swipl("debug p.pl --tests t.pl")
        .exits(2)
        .prints("the tests redefine")
        .prints("insert/3");
}

#[test]
#[ignore = "needs swipl"]
fn an_answer_is_not_called_wrong_for_what_earlier_tests_asserted() {
    let program = ":- dynamic count/1.\ncount(0).\nnext(N) :- count(M), N is M + 1, assertz(count(N)).\n";
    let result =
        with_tests(program, "test(a, N == 1) :- next(N).\ntest(b, N == 2) :- next(N).\n").debug_tests("");
    assert_eq!((&result["symptom"], &result["suspects"][0]["line"]), (&Value::Null, &json!(3)));
}

#[test]
#[ignore = "needs swipl"]
fn a_missing_guard_comes_before_a_change_of_the_data() {
    let program = "edge(a, b).\nedge(b, c).\nedge(c, a).\nedge(c, d).\npath(X, Y) :- walk(X, Y, [X]).\n\
                   walk(X, X, _).\nwalk(X, Y, Seen) :- edge(X, Z), walk(Z, Y, [Z|Seen]).\n";
    let tests = "test(a) :- path(a, b).\ntest(b) :- path(a, d).\ntest(c, fail) :- path(a, e).\n";
    assert_eq!(with_tests(program, tests).repairs()[0]["rule"], "add-guard");
}
