//! Seeded random keys, clicks, pastes and resizes.

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use fastrand::Rng;

use super::*;
use crate::syntax::printable;

const HOSTILE: &str = "% \x1b]0;title\x07 \u{9b}2J \u{202e}\n'\x1b[2J'('\x1b[31m', \"日本\te\u{301}\").\n:- dynamic d/1.\n\
                       p(X) :- '\x1b[2J'(X, _), d(X), missing(X), Y is X + 1, write(Y).\nbroken(\x1b.\n";
const KEYS: &str = "ddaaaeesytTxXuuUnNvrobEApm/?hhh  JKjkgG\n\n\t\t\t\x1b\x1b\x1b↑↓↓\x15\x1a\x17q(),.é";

fn random_event(rng: &mut Rng) -> Event {
    use KeyCode::*;
    let kinds =
        [MouseEventKind::Down(MouseButton::Left), MouseEventKind::ScrollUp, MouseEventKind::ScrollDown];
    match rng.u8(..8) {
        0 => Event::Resize(rng.u16(..45), rng.u16(..16)),
        1 | 2 => Event::Resize(rng.u16(40..120), rng.u16(14..32)),
        3 | 4 => Event::Mouse(MouseEvent {
            kind: rng.choice(kinds).unwrap(),
            column: rng.u16(..100),
            row: rng.u16(..30),
            modifiers: KeyModifiers::NONE,
        }),
        5 => Event::Paste(rng.choice(["list(int)", "\x1b[2J\r\n日本", "", HOSTILE]).unwrap().to_owned()),
        _ => Event::Key(
            rng.choice([Backspace, Delete, Left, Right, Home, End, PageUp, PageDown, BackTab])
                .unwrap()
                .into(),
        ),
    }
}

fn wander(seed: u64) {
    let mut rng = Rng::with_seed(seed);
    let folder = [Folder::queens, || Folder::with(HOSTILE, ""), || Folder::with("", ""), Folder::queens]
        [seed as usize % 4]();
    let mut screen = if seed % 4 == 3 { open(Start::Lessons) } else { folder.open() };
    let keys: Vec<char> = KEYS.chars().collect();
    for _ in 0..250 {
        match rng.u8(..100) {
            0 => folder.write("prog.pl", rng.choice([QUEENS, HOSTILE, "p."]).unwrap()),
            1..25 => _ = screen.send(random_event(&mut rng)),
            _ => _ = screen.press(&rng.choice(&keys).unwrap().to_string()),
        }
        if rng.u8(..4) > 0 {
            screen.settle();
        }
        let text = screen.text();
        assert!(printable(&text) == text && !text.contains('\t'), "seed {seed}: {text:?}");
    }
    screen.send(Event::Resize(1, 1)).draw();
}

/// `SCREEN_SEEDS=500` makes a longer run.
#[test]
fn nothing_crashes_the_screen_or_gets_a_control_character_onto_it() {
    let seeds = std::env::var("SCREEN_SEEDS").map_or(8, |count| count.parse().unwrap());
    (0..seeds).for_each(wander);
}
