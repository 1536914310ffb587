//! Finds the faulty clause in a Prolog program, by its types or by a run of a query.
//!
//! A module imports only those declared above it. See `docs/architecture.md`.
//! Items are public for the binary, the tests and the benchmarks; the stable interface is the command line.

pub mod syntax;

pub mod program;

mod types;

pub mod spec;

pub mod analysis;

pub mod exact;

mod findings;

mod run;

pub mod repair;

pub mod session;

mod learn;

mod report;

pub mod tui;

mod lsp;

#[doc(hidden)]
pub mod fuzzing;

pub mod cli;
