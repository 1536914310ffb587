//! Inference, verification and findings, all from one abstract walk over a clause.
//!
//! Nothing here reads a file or knows a terminal. A finding is plain data.

mod arithmetic;
mod check;
mod context;
mod cuts;
mod describe;
mod explain;
mod finding;
mod guards;
mod infer;
mod slice;
#[cfg(test)]
mod tests;
mod trace;
mod verify;
mod walk;

pub use check::{Checked, Strictness, check};
pub use context::{Context, Port, Question, any_tuple};
pub use explain::{Step, VariableType, explain_clause};
pub use finding::{Code, Finding, Holder, Location, Mismatch, Related, Severity};
pub use infer::{Progress, Signatures, infer_signatures};
pub use slice::Slice;
pub use verify::{ClauseVerdict, Condition, Status, Verifier};
pub use walk::GoalCounts;
