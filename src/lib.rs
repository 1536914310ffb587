//! Finds the faulty clause in a Prolog program without running it.
//!
//! A module imports only those declared above it. See `docs/architecture.md`.

pub mod syntax;

pub mod program;

pub mod types;

pub mod spec;

pub mod analysis;

pub mod exact;

pub mod repair;

pub mod session;

pub mod learn;

pub mod report;

pub mod tui;

pub mod cli;
