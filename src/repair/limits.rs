//! How much a search for repairs may do.

use std::time::Duration;

#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// How many changed programs are checked for one faulty clause.
    pub candidates: usize,
    /// How many clauses are read and walked in all, so that a large program gets fewer candidates.
    pub work: usize,
    /// How many rules one repair may apply.
    pub edits: usize,
    /// A last resort. Unlike the other limits, it makes the result depend on the machine.
    pub time: Duration,
}

impl Limits {
    /// For the repairs of findings that a search by running tries as well, and should not wait for.
    pub(crate) const BESIDE_RUNNING: Self =
        Self { candidates: 100, work: 40_000, edits: 3, time: Duration::from_secs(1) };
}

/// Round numbers that keep a search to some seconds. `docs/repairs.md` has the measured times.
impl Default for Limits {
    fn default() -> Self {
        Self { candidates: 250, work: 400_000, edits: 3, time: Duration::from_secs(20) }
    }
}
