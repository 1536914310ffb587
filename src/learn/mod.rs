//! Lessons, and the tutor that follows a student through one. It knows no terminal.
//!
//! `docs/lessons.md` describes the file format.

mod compare;
mod lesson;
mod meaning;
mod recordings;
mod task;
#[cfg(test)]
mod tests;
mod text;
mod tutor;

pub use lesson::{Course, Lesson};
pub use tutor::{Feedback, Tutor};
