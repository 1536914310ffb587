//! A bound on work that is the same on every machine.

use std::cell::Cell;

/// Whatever allocates or recurses takes a step, so this bounds memory and depth as well as time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Budget {
    pub steps: u64,
}

impl Budget {
    /// A few milliseconds: for an attempt that the user did not ask for.
    pub const SMALL: Self = Self { steps: 50_000 };
}

/// Some seconds.
impl Default for Budget {
    fn default() -> Self {
        Self { steps: 30_000_000 }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the budget of {0} steps ran out")]
pub(super) struct Exhausted(u64);

pub(super) type Metered<T> = Result<T, Exhausted>;

pub(super) struct Meter {
    limit: u64,
    spent: Cell<u64>,
}

impl Meter {
    pub fn new(budget: Budget) -> Self {
        Self { limit: budget.steps, spent: Cell::new(0) }
    }

    pub fn spend(&self, steps: usize) -> Metered<()> {
        self.spent.set(self.spent.get().saturating_add(steps as u64));
        if self.spent.get() > self.limit { Err(Exhausted(self.limit)) } else { Ok(()) }
    }

    /// For a pass over a table, where an entry costs far less than a step does elsewhere.
    pub fn scan(&self, entries: usize) -> Metered<()> {
        self.spend(1 + entries / 16)
    }

    pub fn spent(&self) -> u64 {
        self.spent.get().min(self.limit)
    }

    /// Runs `work` on at most `steps` of what is left.
    pub fn share<T>(&self, steps: u64, work: impl FnOnce(&Meter) -> T) -> Metered<T> {
        let part = Self::new(Budget { steps: steps.min(self.limit - self.spent()) });
        let result = work(&part);
        self.spend(part.spent() as usize + 1)?;
        Ok(result)
    }
}
