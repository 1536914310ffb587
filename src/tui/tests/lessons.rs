use super::*;
use crate::learn::Lesson;

#[test]
fn every_lesson_is_played_to_its_end_with_hints_alone() {
    let count = Lesson::all().len();
    assert!(count >= 6);
    for number in 1..=count {
        let mut screen = open(Start::Lesson(number.to_string()));
        let is_finished = |_| {
            screen.play("hhhh ").lacks("Error:").lacks("enlarge the window");
            screen.text().contains("You have finished this lesson")
        };
        assert!((0..30).any(is_finished), "lesson {number}:\n{}", screen.text());
        screen.play(" ").shows(" Lessons ");
    }
}

/// Presses the keys that the texts name, and no hint.
#[track_caller]
fn finish(name: &str, keys: &str) {
    open(Start::Lesson(name.to_owned())).play(keys).shows("You have finished this lesson");
}

#[test]
fn the_lessons_on_runs_are_played_as_their_texts_say() {
    finish("meaning", " :total(lamp, T)\na:\x15total(book, T)\nfaf !a ");
    finish("wrong", ":isort([2, 3, 1], L)\nfaffc\x1b  !a ");
    finish("missing", ":cheap([25, 10, 4], P)\nlaaf !a ");
    finish("loop", ":may_sign(eve)\naa  !a ");
    finish("inadmissible", ":spread([7, 2, 9], D)\nfi :\x15spread([7, absent, 2], D)\ni !a ");
    finish("halving", ":sum([one, two, three, four, five], N)\nfafafafaff fffaf  ");
    finish("together", ":fare(10, F)\nf↓\nf de\x15price(atom, int)\n:\x15fare(70, F)\nf !a ");
}

#[test]
fn the_lessons_on_types_are_played_as_their_texts_say() {
    finish("oracle", " dae\x15bill(list(item), nat)\n  a ");
    finish("calls", "de\x15total(list(int), any)\n  e\x15total(list(int), int)\n   ");
    let tree = "tree_of(list(int), tree). typedef tree ---> leaf ; node(tree, int, tree)";
    finish("recursion", &format!("d e\x15{tree}\ne\x15add(int, tree, any)\ne\x15add(int, tree, tree)\n   "));
    finish("parameters", "da e\x15echo(list(A), any)\ne\x15echo(list(A), list(A))\n   ");
    finish("constraints", "d e\x15spaced(anyfd, list(anyfd))\n  aa ");
    finish("limits", "daa     ");
    finish("exact", "daa    ");
}

#[test]
fn a_wrong_type_is_explained_and_its_question_stays_selected() {
    let mut screen = open(Start::Lesson("1".to_owned()));
    screen.play(" ").shows("Lesson, 2 of").play(" ").shows("something for you to do");
    screen.play("d").shows("›(C) price/2").play("aa").shows("not what it should do").shows("›(S) bill/2");
    screen.play(":bill([], T)\n").shows("runs no query").shows("›(S) bill/2");
    screen.play("f\n").shows("Found!").shows("►");
}

#[test]
fn a_wrong_judgement_is_explained_and_a_hint_names_the_key() {
    let mut screen = open(Start::Lesson("wrong".to_owned()));
    screen.play(":isort([2,3,1],Out)\n").shows("Out = [1, 2]");
    screen.play("a").shows("Not quite. The 3 is lost").shows("Lesson, 2 of").play("h").shows("Press f.");
    screen.play("f").shows("Well judged.").lacks("Press f.").play("affc").shows("✓  ▸ isort([3, 1], Rest)");
}

#[test]
fn a_lesson_starts_no_program_whatever_is_typed() {
    let (mut screen, runs) = super::running::with_runner(open(Start::Lesson("loop".to_owned())));
    screen.play(":may_sign(bob)\n!").shows("change the").shows("may_sign(eve)");
    screen.play(":\x15may_sign(eve)\n!aa!Wm").shows("The fault: above/2");
    assert_eq!(runs.count(), 0);
}

#[test]
fn the_list_opens_on_the_first_run_lesson_and_skips_its_headings() {
    let mut screen = open(Start::Lessons);
    screen.shows("›Learn  8.").play("↑").shows("›Learn  8.").play("\t").shows("›Learn  1.");
    screen.play("↑").shows("›Learn  14.").play("↓").shows("›Learn  1.").play("g\n").shows("Welcome!");
}
