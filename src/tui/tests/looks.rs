use crossterm::event::Event;
use ratatui::style::{Color, Modifier};

use super::*;
use crate::tui::app::App;
use crate::tui::theme::Palette;

fn snapshot(name: &str, start: impl Fn(&Folder) -> Start, keys: &str) {
    for (width, height) in [(80, 24), (140, 40)] {
        let folder = Folder::queens();
        let text = open(start(&folder)).send(Event::Resize(width, height)).play(keys).text();
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format!("{name}_{width}x{height}"), text);
        });
    }
}

#[test]
fn screens_before_the_fault_is_found() {
    let screens = [
        ("start", ""),
        ("question", "dy"),
        ("editor", "d/(C) safe\ne\x15safe(anyfd, lsit(anyfd), int)"),
        ("types", "b/pair\n"),
        ("help", "?"),
    ];
    for (name, keys) in screens {
        snapshot(name, Folder::start, keys);
    }
}

#[test]
fn screens_at_the_fault() {
    for (name, keys) in [("finding", ""), ("explanation", "v↓↓↓"), ("repairs", "r"), ("replay", "p")] {
        snapshot(name, Folder::start, &format!("{TO_THE_FAULT}{keys}"));
    }
}

#[test]
fn screens_of_the_lessons() {
    snapshot("lessons", |_| Start::Lessons, "");
    snapshot("lesson", |_| Start::Lessons, "\t\n d");
    snapshot("run_lesson", |_| Start::Lessons, "↓\n:isort([2, 3, 1], L)\nff");
}

#[test]
fn the_prefix_the_slice_and_the_blame_are_marked_with_and_without_colour() {
    for palette in [Palette::Colour, Palette::Monochrome] {
        let folder = Folder::queens();
        let app = App::open(folder.start(), Environment::default(), palette).unwrap();
        let mut screen = Headless::of(app, 100, 30).unwrap();
        screen.play(TO_THE_FAULT).shows("22▌ safe(").shows("25►     safe(").lacks("21▌").lacks("27▌");
        let blamed = screen.cell_at("Rest, Queen, Further");
        assert!(blamed.modifier.contains(Modifier::REVERSED));
        assert!(screen.cell_at("Rest], Distance").modifier.contains(Modifier::UNDERLINED));
        assert_eq!(screen.cell_at("Further is").modifier, Modifier::empty());
        if palette == Palette::Colour {
            assert_eq!((blamed.fg, screen.cell_at("Further is").fg), (Color::Red, Color::Cyan));
        } else {
            assert!(screen.draw().content.iter().all(|cell| cell.fg == Color::Reset));
        }
        assert!(screen.draw().content.iter().all(|cell| cell.bg == Color::Reset));
    }
}

#[test]
fn blame_lands_on_its_cell_after_tabs_wide_characters_and_a_very_long_line() {
    let program =
        format!("p(X) :-\r\n\tY = '日本語',\tL = [{}0], write(Y-L), X is oops + 1.\r\n", "1, ".repeat(3000));
    let folder = Folder::with(&program, "");
    let mut screen = folder.open();
    let blamed: String = screen
        .play("n")
        .draw()
        .content
        .iter()
        .filter(|cell| cell.fg == Color::Red && cell.modifier.contains(Modifier::REVERSED))
        .map(Cell::symbol)
        .collect();
    assert!(blamed.starts_with("oops"), "{blamed}\n{}", screen.text());
}

#[test]
fn a_window_that_is_too_small_says_so_and_loses_nothing() {
    let folder = Folder::queens();
    let mut screen = folder.open();
    screen.play(TO_THE_FAULT).send(Event::Resize(30, 5)).shows("Too small");
    screen.send(Event::Resize(80, 24)).shows(FAULT);
}

#[test]
fn nearby_programs_are_listed_nearest_first() {
    let folder = Folder::queens();
    for name in [".git", "lib"] {
        std::fs::create_dir(folder.path(name)).unwrap();
        folder.write(&format!("{name}/a.pl"), "");
    }
    let programs = crate::tui::home::nearby_programs(folder.0.path());
    assert_eq!(programs, [folder.path("prog.pl"), folder.path("lib/a.pl")]);
}
