//! The screen is driven by keys, and judged by what it shows and writes.

mod answering;
mod exports;
mod guidance;
mod imports;
mod lessons;
mod looks;
mod random;
mod repairs;
mod running;
mod trials;
mod verdicts;

use std::path::PathBuf;

use ratatui::buffer::Cell;

use super::{Environment, Headless, Start};
use crate::session::Setup;

const QUEENS: &str = include_str!("../../../assets/queens.pl");
const QUEENS_SPEC: &str = include_str!("../../../assets/queens.spec.pl");
const FAULT: &str = "safe(Rest, Queen, Further)";
const CURE: &str = "safe(Queen, Rest, Further)";
/// Diagnoses nqueens/2, and gives the one answer that shows the fault.
const TO_THE_FAULT: &str = "d/(C) safe\ne\x15safe(anyfd, list(anyfd), int)\n";

/// A folder with `prog.pl` and its spec.
struct Folder(tempfile::TempDir);

impl Folder {
    fn with(program: &str, spec: &str) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("prog.pl", program);
        folder.write("prog.spec.pl", spec);
        folder
    }

    fn queens() -> Self {
        Self::with(QUEENS, QUEENS_SPEC)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn start(&self) -> Start {
        let setup = Setup { program: self.path("prog.pl"), ..Setup::default() };
        Start::Program { setup, save_to: Some(self.path("saved/session.ron")) }
    }

    /// The first analysis has not been taken in yet.
    fn open(&self) -> Headless {
        open(self.start())
    }
}

fn open(start: Start) -> Headless {
    Headless::open(start, Environment::default(), 80, 24).unwrap()
}

impl Headless {
    /// Presses the keys as someone does who waits for the screen after each.
    fn play(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.settle().draw();
            self.press(&key.to_string()).draw();
        }
        self.settle()
    }

    #[track_caller]
    fn shows(&mut self, wanted: &str) -> &mut Self {
        let text = self.text();
        assert!(text.contains(wanted), "`{wanted}` is not on the screen:\n{text}");
        self
    }

    #[track_caller]
    fn lacks(&mut self, unwanted: &str) -> &mut Self {
        let text = self.text();
        assert!(!text.contains(unwanted), "`{unwanted}` is on the screen:\n{text}");
        self
    }

    /// The column and row at which `wanted` first starts.
    #[track_caller]
    fn place_of(&mut self, wanted: &str) -> (u16, u16) {
        let text = self.shows(wanted).text();
        let column = |line: &str| Some(line[..line.find(wanted)?].chars().count() as u16);
        text.lines().zip(0..).find_map(|(line, row)| Some((column(line)?, row))).unwrap()
    }

    #[track_caller]
    fn cell_at(&mut self, wanted: &str) -> Cell {
        let place = self.place_of(wanted);
        self.draw()[place].clone()
    }
}
