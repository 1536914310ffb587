use std::fs;
use std::process::Command;
use std::time::Duration;

use super::*;
use crate::analysis::Progress;
use crate::program::{Disk, Loader};
use crate::run::{
    End, Evidence, Instance, Length, Run, Settings, Shown, Stage, Strategy, judge_by_reference,
};
use crate::spec::Library;

fn load(path: &Path) -> Program {
    Loader::new(Dialect::Swi, &Disk, &Library::embedded(Dialect::Swi)).load(path).unwrap()
}

fn statement(call: &str, answers: &[&str], end: End) -> Statement {
    let instance = |goal: &&str| Instance::new(&format!("[{goal}]"));
    Statement { call: instance(&call), answers: answers.iter().map(instance).collect(), end, database: None }
}

fn text_of(program: &str, judged: &[(Statement, Judgement)]) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("p.pl"), program).unwrap();
    let judged = judged.iter().map(|(statement, judgement)| JudgedCall {
        statement,
        judgement,
        call: "p(X)",
        outcome: "it\n:- halt.",
        said: "so",
    });
    RegressionTests::new(&load(&folder.path().join("p.pl")), &judged.collect::<Vec<_>>())
        .text("u", Path::new("p.pl"))
}

#[test]
fn each_judgement_has_its_form_of_test() {
    let raised = End::Raised(Instance::new("[error(instantiation_error)]"));
    let cases = [
        (&["p(a)"][..], End::Exhausted, Judgement::Right, "test(p_1, all(X == [a])) :- p(X)."),
        (&["p(b)", "p(a)"], End::Exhausted, Judgement::Right, "test(p_1, set(X == [b, a])) :- p(X)."),
        (&["p(f(_))"], End::Open, Judgement::Right, "test(p_1, nondet) :- p(X), X =@= f(_)."),
        (&[], End::Exhausted, Judgement::Right, "test(p_1, fail) :- p(_)."),
        (
            &["p(a)"],
            raised.clone(),
            Judgement::Right,
            "test(p_1, error(instantiation_error)) :- forall(p(_), true).",
        ),
        (&["p(\"a\")"], End::Open, Judgement::wrong(0), "test(p_1, fail) :- limit(1000, p(X)), X == \"a\"."),
        (&["p(a)"], End::Exhausted, Judgement::Missing(None), "test(p_1, nondet) :- p(X), \\+ X == a."),
        (&["p(a)", "p(a)"], End::Exhausted, Judgement::Repeated(1), "fail) :- call_nth((p(X), X == a), 2)."),
        (&[], raised, Judgement::ShouldEnd, "test(p_1) :- forall(limit(1000, p(_)), true)."),
        (&["p(a)"], End::Endless, Judgement::ShouldEnd, ":- call_with_time_limit(12, forall(p(_), true))."),
        (&["p(a)"], End::Open, Judgement::Inadmissible, "No test: nothing is promised"),
        (&["p(a)"], End::Open, Judgement::Unknown, "No test: nobody said"),
        (&["p('$handle'(stream))"], End::Open, Judgement::Right, "No test: it holds a stream"),
        (&["p(a"], End::Open, Judgement::Right, "No test: it holds a term"),
        (&[], End::Open, Judgement::wrong(3), "No test: the answer does not fit"),
    ];
    for (answers, end, judgement, wanted) in cases {
        let text = text_of("p(a).", &[(statement("p(_)", answers, end), judgement)]);
        assert!(text.replace("\n    ", " ").contains(wanted), "{wanted}\n{text}");
        assert!(!text.contains("\n:- halt"), "{text}");
    }
}

#[test]
fn an_answer_that_a_later_one_overrules_gives_no_test() {
    let first = (statement("p(_)", &["p(a)"], End::Open), Judgement::Right);
    let second = (statement("p(_)", &["p(a)", "p(b)"], End::Exhausted), Judgement::wrong(0));
    let text = text_of("p(a).", &[first, second]);
    assert!(
        text.contains("a later answer overrules it") && !text.contains("p_1") && text.contains("p_2"),
        "{text}"
    );
}

/// Every call of the run's first levels and every question, as the mended program judges them.
fn judged_by(mended: &Program, program: &Program, query: &str) -> Vec<(Shown, Judgement)> {
    let settings = Settings { time_limit: Duration::from_secs(3), ..Settings::default() };
    let (runner, mut solver, progress) =
        (settings.runner(program), settings.solver(mended), Progress::default());
    let mut run = Run::observe(&runner, query, settings.time_limit, &progress).unwrap();
    let mut judge = |shown: Shown| {
        let judgement = judge_by_reference(&mut solver, &shown.statement, &progress).unwrap();
        (shown, judgement)
    };
    let mut judged = vec![judge(run.outcome(program))];
    let place = loop {
        let knowledge = judged.iter().map(|(shown, judgement)| (&shown.statement, judgement)).collect();
        let mut diagnosis =
            run.diagnose(program, &Evidence { knowledge, ..Evidence::default() }, Strategy::TopDown);
        match diagnosis.stage {
            Stage::NeedsCloseup(request) => run = run.with_closeup(&runner, request, &progress).unwrap(),
            Stage::Asks => judged.push(judge(diagnosis.questions.remove(0).shown)),
            _ => break diagnosis.place,
        }
    };
    let below = run.branches(program, &Evidence::default(), place).into_iter().take(3);
    judged.extend(below.map(|branch| judge(branch.question.shown)));
    judged
}

/// For each test, whether plunit passes it. Loading the file must draw no warning.
fn verdicts(folder: &Path, text: &str) -> Vec<bool> {
    // The limit only has to outlast these small programs.
    fs::write(folder.join("p_tests.plt"), text.replace("call_with_time_limit(12", "call_with_time_limit(1"))
        .unwrap();
    let goal = "forall(current_test(Unit, Name, _, _, _), \
                (run_tests(Unit:Name) -> writeln('\\nverdict pass') ; writeln('\\nverdict fail')))";
    let output = Command::new("swipl")
        .args(["-g", goal, "-t", "halt", "p_tests.plt"])
        .current_dir(folder)
        .output()
        .unwrap();
    let complaints = String::from_utf8_lossy(&output.stderr);
    let is_warning = |line: &str| line.starts_with("Warning") && line.contains("p_tests.plt");
    assert!(
        !complaints.lines().any(is_warning) && !complaints.contains("Syntax error"),
        "{complaints}\n{text}"
    );
    let printed = String::from_utf8_lossy(&output.stdout);
    printed.lines().filter_map(|line| line.strip_prefix("verdict ")).map(|word| word == "pass").collect()
}

fn assert_tests_tell_apart(buggy: &str, fixed: &str, query: &str) {
    let folder = tempfile::tempdir().unwrap();
    let [path, mended] = [("p.pl", buggy), ("mended.pl", fixed)].map(|(name, text)| {
        fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    });
    let program = load(&path);
    let judged = judged_by(&load(&mended), &program, query);
    // A person gives no example of the missing answer, so both forms are tried.
    let without_example = judged.iter().filter(|(_, said)| matches!(said, Judgement::Missing(Some(_))));
    let judged: Vec<_> = without_example
        .map(|(shown, _)| (shown.clone(), Judgement::Missing(None)))
        .chain(judged.clone())
        .collect();
    let calls: Vec<_> = judged.iter().map(|(shown, _)| shown.call(Length::Folded)).collect();
    let judged: Vec<_> = (judged.iter().zip(&calls))
        .map(|((shown, judgement), call)| JudgedCall {
            statement: &shown.statement,
            judgement,
            call,
            outcome: "",
            said: judgement.name(),
        })
        .collect();
    let text = RegressionTests::new(&program, &judged).text("p_tests", Path::new("p.pl"));
    let has_test = |(_, number): &(_, usize)| {
        text.contains(&format!("_{number}, ")) || text.contains(&format!("_{number}) :-"))
    };
    let before: Vec<_> =
        judged.iter().zip(1..).filter(has_test).map(|(own, _)| !own.judgement.is_symptom()).collect();
    assert!(before.contains(&false), "{text}");
    assert_eq!(verdicts(folder.path(), &text), before, "before the cure:\n{text}");
    fs::write(&path, fixed).unwrap();
    assert_eq!(verdicts(folder.path(), &text), vec![true; before.len()], "after the cure:\n{text}");
    let as_documented = ["-g", "run_tests", "-t", "halt", "p_tests.plt"];
    let output = Command::new("swipl").args(as_documented).current_dir(folder.path()).output().unwrap();
    assert!(output.status.success(), "all together:\n{text}");
}

#[test]
#[ignore = "needs swipl"]
fn the_tests_of_each_sample_fail_until_it_is_mended() {
    let samples = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/runs")).unwrap();
    for sample in samples.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        let read = |name| fs::read_to_string(sample.join(name)).unwrap();
        let case: serde_json::Value = serde_json::from_str(&read("case.json")).unwrap();
        assert_tests_tell_apart(&read("buggy.pl"), &read("fixed.pl"), case["goal"].as_str().unwrap());
    }
}

#[test]
#[ignore = "needs swipl"]
fn the_tests_hold_for_each_feature_of_the_language() {
    // A program, a query, and the edit that mends it.
    let cases = [
        (":- module(m, [p/1]). p(X) :- q(Y), r(Y, X). q(1). r(X, Y) :- Y is X + 1.", "p(X)", "+ 1", "+ 2"),
        (
            ":- op(700, xfx, likes). :- op(200, xfy, -). p(X) :- q(X). q(a likes (b - c) - (+)).",
            "p(X)",
            "(b",
            "(d",
        ),
        (
            ":- module(m, []). :- op(700, xfx, likes). p(X) :- q(X). q(a likes b).",
            "p(X)",
            "a likes",
            "c likes",
        ),
        ("p(S, T) :- q(S), r(T). q(\"é\\n\\\"\"). r('Ö x'-0.1-(- 1)-[]-'[]'-{a}).", "p(S, T)", "0.1", "0.2"),
        (
            ":- set_prolog_flag(double_quotes, codes). p(S, T) :- q(S), r(T). q(S) :- atom_string(a, S). r(\"b\").",
            "p(S, T)",
            "\"b",
            "\"c",
        ),
        ("p(X, Y) :- q(X), r(Y). q(f(A, A)). q(g(_)). r([_|_]).", "p(X, Y)", "[_|_]", "[_]"),
        (
            ":- use_module(library(clpfd)). p(X) :- X #> 0, q(X), r(X). q(X) :- X #< 9. r(X) :- X #\\= 3.",
            "p(X)",
            "= 3",
            "= 4",
        ),
        ("p(X) :- dif(X, a), q(X). q(a). q(b).", "p(X)", "q(b).", "q(b). q(c)."),
        ("s(N) --> [a], t(N). t(1) --> [b]. t(2) --> [c].", "phrase(s(N), [a, c])", "t(2)", "t(3)"),
        (
            ":- dynamic n/1. n(0). p(X) :- up, up, n(X). up :- retract(n(A)), B is A + 2, assertz(n(B)).",
            "p(X)",
            "+ 2",
            "+ 1",
        ),
        (
            "p(X) :- limit(X, _), member(X, [a]). limit(a, 1). member(X, [_|T]) :- member(X, T).",
            "p(X)",
            "member(X, [_",
            "member(X, [X|_]). member(X, [_",
        ),
        ("p(X) :- n(X), X = s(_), !. n(z). n(s(s(X))) :- n(X).", "p(X)", "s(s(X))", "s(X)"),
        ("p(X) :- q(X). q(X) :- X = f(X, a).", "p(X)", ", a", ", b"),
        ("p(M) :- max(2, 1, M). max(X, Y, X) :- X < Y, !. max(_, Y, Y).", "p(M)", "X < Y", "X > Y"),
    ];
    for (program, query, old, new) in cases {
        let program = program.replace(". ", ".\n");
        assert_tests_tell_apart(&program, &program.replacen(old, new, 1), query);
    }
}
