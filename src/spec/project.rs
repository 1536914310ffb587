//! A program together with its specification.

use std::path::Path;
use std::sync::Arc;

use super::{Layers, Library, Spec, SpecChoice, SpecError};
use crate::program::{LoadError, Loader, Program, Sources};

pub struct Project {
    pub program: Arc<Program>,
    pub spec: Spec,
}

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error(transparent)]
    Program(#[from] LoadError),
    #[error(transparent)]
    Spec(#[from] SpecError),
}

impl Project {
    pub fn open(
        root: &Path,
        library: &Library,
        sources: &dyn Sources,
        choice: &SpecChoice,
    ) -> Result<Self, OpenError> {
        let program = Loader::new(library.dialect(), sources, library).load(root)?;
        Ok(Self::of(program, library, sources, choice)?)
    }

    /// Reads the spec of a program that is loaded already.
    pub fn of(
        program: Program,
        library: &Library,
        sources: &dyn Sources,
        choice: &SpecChoice,
    ) -> Result<Self, SpecError> {
        let program = Arc::new(program);
        let spec = Spec::resolve(&program, Layers::load_shared(&program, library, sources, choice)?)?;
        Ok(Self { program, spec })
    }
}
