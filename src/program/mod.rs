//! Terms to predicates: files, modules, directives and grammar rules. Knows nothing of types.

mod model;

pub use model::*;
