//! The Prolog systems whose programs can be read.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
pub enum Dialect {
    #[default]
    Swi,
    Sicstus,
    Gnu,
    Iso,
}
