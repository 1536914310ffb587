//! `debug` on a folder of submissions.

use serde_json::{Value, json};

use crate::plunit::{SORT, SORT_TESTS, unit, wrong_sort};
use crate::support::Sandbox;

const DEBUG: &str = "debug class --tests class/tests.pl --reference class/model.pl";

fn class() -> Sandbox {
    let model = format!("{SORT}% secret_of_the_model\nsecret_of_the_model.\n");
    Sandbox::new()
        .with("class/model.pl", model)
        .with("class/tests.pl", format!(":- [model].\n{}", unit(SORT_TESTS)))
}

fn results(sandbox: &Sandbox) -> Vec<Value> {
    sandbox.run_with_swipl(&format!("{DEBUG} --format json")).json()["submissions"]
        .as_array()
        .unwrap()
        .clone()
}

#[test]
fn a_folder_with_no_submission_and_a_missing_swipl_are_said_once() {
    class().run(DEBUG).exits(2).complains("no swipl on the PATH");
    class().run("debug class/model.pl class/tests.pl --tests class/tests.pl").exits(2).complains("no swipl");
    Sandbox::new()
        .with("class/t.plt", "")
        .run("debug class --tests class/t.plt")
        .exits(2)
        .complains("no submission");
}

#[test]
#[ignore = "needs swipl"]
fn one_broken_submission_spoils_no_other() {
    let sandbox = class()
        .with("class/a.pl", SORT)
        .with("class/b.pl", wrong_sort())
        .with("class/c.pl", SORT.replace("insert(X, Ys, Zs)", "insert(X, [Y|Ys], Zs)"))
        .with("class/d.pl", format!("{SORT}:- repeat, fail.\n"))
        .with("class/e.pl", [0, 159, 146, 150, 0, 0])
        .with("class/f.pl", ":- [model].\n")
        .with("class/g/main.pl", ":- [parts].\n")
        .with("class/g/parts.pl", wrong_sort())
        .with("class/i.pl", ":- [a].\n")
        .with("class/h.pl", format!("{SORT}:- halt.\n"));
    let results = results(&sandbox);
    let row = |own: &Value| json!([own["file"], own["verdict"], own["symptom"], own["suspects"][0]["line"]]);
    let expected = json!([
        ["class/a.pl", "no-symptom", null, null],
        ["class/b.pl", "located", "wrong-answer", 5],
        ["class/c.pl", "located", "loop", 5],
        ["class/d.pl", "undecided", null, null],
        ["class/e.pl", "undecided", "error", null],
        ["class/f.pl", "undecided", null, null],
        ["class/g/main.pl", "located", "wrong-answer", 5],
        ["class/h.pl", "no-symptom", null, null],
        ["class/i.pl", "no-symptom", null, null],
    ]);
    assert_eq!(results.iter().map(row).collect::<Value>(), expected);
    assert_eq!(results[1]["failing_call"]["call"], "insert(2, [1], Sorted)");
}

#[test]
#[ignore = "needs swipl"]
fn students_text_stays_text_and_the_reference_is_never_shown() {
    let odd = "isort(_, '\u{1b}[2J|`<b>\\n# x') :- write('\u{1b}[2J').\n";
    let sandbox =
        class().with("class/a|`\u{1b}<i>.pl", odd).with("class/b.pl", ":- include(model).\nisort(_, []).\n");
    for format in ["text", "short", "markdown", "json"] {
        let run = sandbox.run_with_swipl(&format!("{DEBUG} --format {format}")).exits(1);
        let all = run.stdout.clone() + &run.stderr;
        assert!(!all.contains('\u{1b}') && !all.contains("secret") && !all.contains("insert"), "{all}");
        let cells = |row: &str| row.replace("\\|", "").matches('|').count();
        let mut rows = run.stdout.lines().filter(|line| line.starts_with('|'));
        assert!(format != "markdown" || rows.all(|row| cells(row) == 6), "{all}");
    }
}

#[test]
#[ignore = "needs swipl"]
fn a_helper_is_not_blamed_for_differing_from_its_namesake_but_is_for_a_fault() {
    let top = "msort2([], []).\nmsort2([X], [X]).\n\
               msort2([X,Y|Z], S) :- split([X,Y|Z], A, B), msort2(A, C), msort2(B, D), join(C, D, S).\n";
    let join = "join([], L, L).\njoin([X|Xs], [], [X|Xs]).\n\
                join([X|Xs], [Y|Ys], [X|Zs]) :- X =< Y, join(Xs, [Y|Ys], Zs).\n\
                join([X|Xs], [Y|Ys], [Y|Zs]) :- X > Y, join([X|Xs], Ys, Zs).\n";
    let halves = "split(L, A, B) :- length(L, N), H is N // 2, length(A, H), append(A, B, L).\n";
    let turns = "split([], [], []).\nsplit([X|Xs], [X|A], B) :- split(Xs, B, A).\n";
    let tests = "test(a, S == [1,2,3,4]) :- msort2([3,4,1,2], S).\ntest(b, S == [1]) :- msort2([1], S).\n";
    let sandbox = Sandbox::new()
        .with("class/model.pl", [top, join, halves].concat())
        .with("class/tests.pl", unit(tests))
        .with("class/a.pl", [top, &join.replace("[Y|Zs]", "[X|Zs]"), turns].concat())
        .with("class/b.pl", [top, join, &turns.replace("[X|A]", "A")].concat());
    let results = results(&sandbox);
    assert_eq!((&results[0]["verdict"], &results[0]["suspects"][0]["line"]), (&json!("located"), &json!(7)));
    let questions = results[0]["questions"].as_array().unwrap();
    assert!(questions.iter().all(|own| own["predicate"] != "split/3" || own["answer"] != "wrong"));
    assert_eq!(results[1]["suspects"][0]["predicate"], "split/3");
}

#[test]
#[ignore = "needs swipl"]
fn the_table_names_a_part_a_missing_predicate_and_files_that_are_left_out() {
    let sandbox = class().with("class/a/main.pl", ":- [parts].\n").with("class/a/parts.pl", wrong_sort());
    let run = sandbox.with("class/b.pl", "").with("class/c.pl.txt", SORT).run_with_swipl(DEBUG).exits(1);
    run.prints("line 5 of parts.pl")
        .prints("isort/2, which the program does not define")
        .complains("class/c.pl.txt");
}
