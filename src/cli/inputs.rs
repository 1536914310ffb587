//! Finds and loads what the arguments name: the library of specs, a program, a predicate.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};

use crate::program::{Disk, Loader, PredId, Program};
use crate::spec::{Library, SpecError, program_of_spec};
use crate::syntax::{Dialect, Functor, nearest};

pub(super) fn config_dir() -> Option<PathBuf> {
    directories::ProjectDirs::from("", "", "telltale").map(|folders| folders.config_dir().to_owned())
}

/// The embedded specs, and those in the user's configuration directory.
pub(super) fn library(dialect: Dialect) -> Result<Library, SpecError> {
    match config_dir() {
        Some(directory) => Library::with_config(dialect, &directory),
        None => Ok(Library::embedded(dialect)),
    }
}

pub(super) fn load(file: &Path, library: &Library) -> Result<Program> {
    Ok(Loader::new(library.dialect(), &Disk, library).load(&program_path(file))?)
}

/// A spec file stands for its program, so that `telltale check *.pl` works.
pub(super) fn program_path(path: &Path) -> PathBuf {
    program_of_spec(&Disk, path).filter(|_| path.is_file()).unwrap_or_else(|| path.to_owned())
}

/// What `--predicate` names.
pub(super) fn predicate(program: &Program, text: &str) -> Result<PredId> {
    program.find_predicate(text).ok_or_else(|| {
        let (name, arity) = text.rsplit_once('/').unwrap_or((text, ""));
        let wanted = Functor::new(name.trim_end_matches('/'), arity.parse().unwrap_or(usize::from(u16::MAX)));
        let near = nearest(wanted, program.predicates.iter().map(|known| known.functor.parts()));
        let hint = match near {
            Some(near) => format!("; did you mean {near}?"),
            None if arity.is_empty() => "; give its name and arity, as in append/3".to_owned(),
            None => String::new(),
        };
        anyhow!("--predicate: {} defines no predicate {text}{hint}", program.files[0].path.display())
    })
}
