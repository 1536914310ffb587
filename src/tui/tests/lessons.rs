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

#[test]
fn the_first_lesson_is_played_as_its_text_says() {
    let mut screen = open(Start::Lesson("1".to_owned()));
    screen.play(" ").shows("Lesson, 2 of").play(" ").shows("something for you to do");
    screen.play("d/(C) price\na").shows("Lesson, 4 of");
    screen.play("/(S) bill\na").shows("not what it should do").shows("Lesson, 4 of");
    screen.play("/(S) bill\ne\x15bill(list(atom), int)\n").shows("Found!").shows("►");
    screen.play("  /(S) price\ne\x15price(atom, int)\n ").shows("You have finished this lesson");
}
