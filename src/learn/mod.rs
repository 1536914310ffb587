//! Lessons, and the tutor that follows a student through one. It knows no terminal.
//!
//! `docs/lessons.md` describes the file format.

mod compare;
mod lesson;
mod task;
#[cfg(test)]
mod tests;
mod tutor;

pub use lesson::Lesson;
pub use tutor::{Feedback, Tutor};
