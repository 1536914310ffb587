//! Inference, verification and findings, all from one abstract walk over a clause.
//!
//! Nothing here reads a file or knows a terminal. A finding is plain data.
//!
//! The numeric limits in this module bound time or output. They are judgements, not measured optima, unless
//! a comment says otherwise. `docs/soundness.md` lists those that cost precision.

mod arithmetic;
mod check;
mod context;
mod cuts;
mod describe;
mod explain;
mod finding;
mod guards;
mod infer;
mod instantiation;
mod slice;
mod slips;
#[cfg(test)]
mod tests;
mod trace;
mod variable;
mod verify;
mod walk;

pub(crate) use check::{Checked, Origins, check_with, may_exist};
pub use check::{Strictness, check};
pub(crate) use context::any_tuple;
pub use context::{Context, Port, Question};
pub(crate) use explain::{ExplainedStep, explain_clause};
pub(crate) use finding::{Certainty, Location, Mismatch, Related, Severity};
pub use finding::{Code, Finding};
pub(crate) use infer::{Memory, Premises, Signatures, infer_signatures_with};
pub use infer::{Progress, infer_signatures};
pub use slice::Slice;
pub(crate) use slips::{copies, hints, is_directive, stray_fact, unused_variables};
pub(crate) use variable::variable_types;
pub(crate) use verify::{ClauseVerdict, Condition, Status, Verifier};
