//! What a question says about a call, and what may be answered. Both are text and outlive the run.

use super::instance::Instance;

/// "This call gave these answers, and then this happened."
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Statement {
    pub call: Instance,
    pub answers: Vec<Instance>,
    pub end: End,
    /// For a call that reads or changes the database, and so cannot be judged by its arguments.
    pub database: Option<Database>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum End {
    /// Nothing is said about further answers.
    Open,
    /// There were no more.
    Exhausted,
    Raised(Instance),
    Endless,
}

/// Goals such as `assertz(seen(a))`, in the order in which they ran.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Database {
    pub before: Vec<Instance>,
    /// What the call itself did.
    pub changes: Vec<Instance>,
    /// False if the run was too large to record every change.
    pub is_complete: bool,
}

/// Argument positions, from 0, that lead from a goal to a part of it.
pub type TermPath = Vec<usize>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Judgement {
    Right,
    /// An answer, counted from 0 in the statement, should not be there.
    Wrong {
        answer: usize,
        /// The part of it that the user marked.
        part: Option<TermPath>,
        /// An answer that should have come instead, if a reference gave one.
        expected: Option<Instance>,
    },
    /// An answer is missing, such as this one.
    Missing(Option<Instance>),
    /// An answer, counted from 0 in the statement, should not come again.
    Repeated(usize),
    /// The call is fine, and should not raise its error or run for ever.
    ShouldEnd,
    /// It should not be called like this, so whatever came of it is its caller's fault.
    Inadmissible,
    Unknown,
}

impl Judgement {
    pub fn wrong(answer: usize) -> Self {
        Self::Wrong { answer, part: None, expected: None }
    }

    /// Whether it says that the fault is in this call or below it.
    pub fn is_symptom(&self) -> bool {
        !matches!(self, Self::Right | Self::Inadmissible | Self::Unknown)
    }

    /// Stands beside a call in a list or a tree.
    pub fn sign(&self) -> char {
        match self {
            Self::Right => '✓',
            Self::Inadmissible => '!',
            Self::Unknown => '?',
            Self::Wrong { .. } | Self::Missing(_) | Self::Repeated(_) | Self::ShouldEnd => '✗',
        }
    }

    /// Scripts depend on these.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Inadmissible => "inadmissible",
            Self::Unknown => "unknown",
            Self::Wrong { .. } | Self::Missing(_) | Self::Repeated(_) | Self::ShouldEnd => "wrong",
        }
    }
}

impl Statement {
    /// The first answer that has come before.
    pub fn first_repeat(&self) -> Option<usize> {
        let mut seen = rustc_hash::FxHashSet::default();
        self.answers.iter().position(|answer| !seen.insert(answer))
    }

    /// Whether the judgement can be said of this statement. One from a damaged file may not be.
    pub fn admits(&self, judgement: &Judgement) -> bool {
        match judgement {
            Judgement::Wrong { answer, .. } => *answer < self.answers.len(),
            Judgement::Repeated(answer) => {
                self.answers.get(*answer).is_some_and(|again| self.answers[..*answer].contains(again))
            }
            Judgement::Missing(_) => self.end == End::Exhausted,
            Judgement::ShouldEnd => matches!(self.end, End::Raised(_) | End::Endless),
            Judgement::Right | Judgement::Inadmissible | Judgement::Unknown => true,
        }
    }
}
