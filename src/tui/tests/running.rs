//! The diagnosis of a run, with recordings in place of swipl.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::*;
use crate::analysis::Progress;
use crate::run::tests::{FAULTS, Recorded};
use crate::run::{Recording, Request, RunError, Runner};
use crate::tui::Launcher;

const SORT: &str = ":isort([3,1,2], L)\n";

#[derive(Default)]
pub(super) struct Counting(AtomicUsize);

impl Counting {
    pub fn count(&self) -> usize {
        self.0.load(Ordering::Relaxed)
    }
}

impl Runner for Counting {
    fn run(&self, request: &Request, progress: &Progress) -> Result<Recording, RunError> {
        self.0.fetch_add(1, Ordering::Relaxed);
        Recorded.run(request, progress)
    }
}

pub(super) fn with_runner(mut screen: Headless) -> (Headless, Arc<Counting>) {
    let (runs, mut launcher) = (Arc::new(Counting::default()), Launcher::default());
    launcher.stand_in = Some(runs.clone());
    screen.app.launch(launcher);
    (screen, runs)
}

fn faults() -> (Folder, Headless) {
    let folder = Folder::with(FAULTS, "");
    let screen = with_runner(folder.open()).0;
    (folder, screen)
}

/// Answers as the author of the sort would: only a call with a 3 that does not come last goes wrong.
fn answer_about_sorting(screen: &mut Headless) -> &mut Headless {
    while !screen.settle().text().contains("Your answers lead to") {
        let text = screen.text();
        let gives = text.lines().find(|line| line.contains("gives ")).unwrap();
        screen.play(if gives.contains("3, 3") { "f" } else { "a" });
    }
    screen
}

#[test]
fn a_query_and_a_few_keys_lead_to_the_clause_and_undo_leads_back() {
    let (_folder, mut screen) = faults();
    screen.play(SORT).shows("Is this answer right, and the only one?").shows("L = [3, 3, 3]");
    answer_about_sorting(&mut screen).shows("The fault: insert/3, line 5").shows("here X = 3");
    screen.play("u").shows("Is this answer right?").lacks("The fault");
}

#[test]
fn nothing_runs_on_opening_or_resuming_and_the_answers_still_count() {
    let folder = Folder::with(FAULTS, "");
    let (mut screen, runs) = with_runner(folder.open());
    assert_eq!((screen.play("jjd\x1b").text().is_empty(), runs.count()), (false, 0));
    answer_about_sorting(screen.play(SORT));
    assert!(folder.read("saved/session.ron").contains("version: 2"));

    let (mut resumed, runs) = with_runner(open(Start::Resume(folder.path("saved/session.ron"))));
    resumed.settle().shows("This query has not been run").shows("isort([3,1,2], L)").play("\nafp\x1bm");
    assert!(folder.read("prog.diagnosis.md").contains("The fault is in insert/3, line 5"));
    assert_eq!(runs.count(), 0);
    resumed.play("!").shows("The fault: insert/3, line 5");
}

#[test]
fn answers_become_tests_and_no_file_is_overwritten() {
    let (folder, mut screen) = faults();
    screen.play("W").shows("no answer about a call");
    folder.write("prog_tests.plt", "% mine\n");
    answer_about_sorting(screen.play(SORT)).play("W").shows("tests to prog_tests_2.plt");
    assert_eq!(folder.read("prog_tests.plt"), "% mine\n");
    let tests = folder.read("prog_tests_2.plt");
    assert!(
        tests.contains("test(isort_1, fail) :-\n    snapshot((isort([3, 1, 2], L), L == [3, 3, 3])).\n"),
        "{tests}"
    );
    screen.play("W").shows("prog_tests_2.plt").play("uW").shows("prog_tests_3.plt");
}

#[test]
fn an_edit_drops_the_run_until_a_key_asks_for_it() {
    let (folder, mut screen) = faults();
    answer_about_sorting(screen.play(SORT));
    folder.write("prog.pl", &format!("{FAULTS}% edited\n"));
    screen.settle().shows("This query has not been run").lacks("The fault");
    screen.play("!").shows("The fault: insert/3, line 5");
}

#[test]
fn of_several_answers_the_repeated_one_is_offered_first() {
    let (_folder, mut screen) = faults();
    screen.play(":rich(Who)\nf").shows("› Who = ann should not come again");
    screen
        .play("\n")
        .shows("Are these answers right, and are these all?")
        .play("a")
        .shows("The fault: rich/1");
}

#[test]
fn marking_a_part_asks_about_its_maker() {
    let (_folder, mut screen) = faults();
    screen
        .play(":pair(P)\ne↓↓")
        .shows("P = 1-»7«")
        .play("\ny")
        .shows("one(A)")
        .shows("The part that you marked");
}

#[test]
fn any_call_can_be_judged_in_the_tree() {
    let (_folder, mut screen) = faults();
    screen.play(":pair(P)\nc\n").shows("left(Left)  →  Left = 1").play("↓f").shows("The fault: left/1");
}

#[test]
fn an_error_and_a_loop_show_a_suspect_before_any_answer() {
    let (_folder, mut screen) = faults();
    screen.play(":total(Sum)\n").shows("? line 15 total/1").shows("Price = ten");
    screen.play(":\x15reaches(a, c)\n").shows("? line 21").play("\t\t").shows("loops by itself");
}

#[test]
fn a_type_settles_a_question_unasked() {
    let folder = Folder::with(FAULTS, "price(any) => price(int).\n");
    with_runner(folder.open()).0.play(":total(Sum)\n").shows("The fault: price/1, line 16");
}

#[test]
fn with_no_swipl_the_query_becomes_the_entry() {
    let (_folder, mut screen) = faults();
    screen.play(":isort([5], L)\n").shows("no swipl on the PATH").shows("diagnosing isort/2");
}

#[test]
fn with_no_swipl_the_ending_says_to_install_it() {
    let folder = Folder::with("p(1).\n", "");
    let mut screen = with_runner(folder.open()).0;
    screen.play(":p(X)\na").shows("install SWI-Prolog, and then press !").lacks("press : to run");
}

#[test]
fn a_query_that_is_no_term_is_not_run() {
    let (_folder, mut screen) = faults();
    screen.play(":isort([3\n").shows("Error:").shows("?- the query that goes wrong");
}

#[test]
fn random_keys_crash_nothing() {
    let queries =
        [SORT, ":rich(Who)\n", ":total(Sum)\n", ":reaches(a, c)\n", ":twice(N)\n", ":grade(50, Grade)\n"];
    let keys: Vec<char> = "aaffflisezcc!uuUxXtyndp\n\n\t\t\x1b\x1b↓↓↑".chars().collect();
    for (seed, query) in (0..).zip(queries) {
        let ((_folder, mut screen), mut rng) = (faults(), fastrand::Rng::with_seed(seed));
        screen.play(query);
        for _ in 0..120 {
            // Enter on a suspect would ask for an editor, which a headless screen never opens.
            screen.play(&rng.choice(&keys).unwrap().to_string());
        }
        screen.shows("telltale");
    }
}

const SORT_TESTS: &str = ":- begin_tests(sort).
test(three, L == [1,2,3]) :- isort([3,1,2], L).
test(one, L == [1]) :- isort([1], L).
test(pair, L == [1,2]) :- pair(P), isort(P, L).
pair([2,1]).
:- end_tests(sort).
";

/// The README's sort in a real swipl.
fn with_swipl(tests: Option<&str>) -> (Folder, Headless) {
    let folder = Folder::with(include_str!("../../../assets/isort.pl"), "");
    folder.write("sort.plt", tests.unwrap_or_default());
    let settings =
        crate::run::Settings { tests: tests.map(|_| folder.path("sort.plt")), ..Default::default() };
    let mut screen = folder.open();
    screen.app.launch(Launcher::new(settings, None, None));
    (folder, screen)
}

#[test]
#[ignore = "needs swipl"]
fn failing_tests_lead_to_the_clause_and_to_a_repair_after_which_they_pass() {
    let (_folder, mut screen) = with_swipl(Some(SORT_TESTS));
    screen.settle().shows("2 of 3 tests fail. This is about sort: pair.").shows("✗ three").shows("1 line 10");
    screen.shows("insert(2, [1], Sorted)").play("f");
    while !screen.settle().text().contains("Your answers lead to insert/3, line 10") {
        screen.shows("insert(2, [], Zs)").play("a");
    }
    screen.play("r").shows("It passes all 3 tests.").shows("+insert(X, [Y|Ys], [Y|Zs])");
    screen.shows("The query then gives P = [2, 1], L = [1, 2]");
    screen.play("\n").shows("! runs the tests.").play("!").shows("All 3 tests pass.");
}

#[test]
#[ignore = "needs swipl"]
fn with_no_tests_a_repair_fits_the_answers_and_shows_what_the_query_then_gives() {
    let (folder, mut screen) = with_swipl(None);
    screen.play(":isort([2,1], L)\nffa").shows("Your answers lead to").play("r");
    screen.shows("1. line 10: put `Y` for `X`").shows("The query then gives L = [1, 2] ; no more answers");
    assert_eq!(folder.read("prog.pl"), include_str!("../../../assets/isort.pl"));
}
