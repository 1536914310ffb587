//! From the options to a library, a program and its spec.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};

use super::arguments::Options;
use crate::program::{Disk, Loader, PredId, Program};
use crate::spec::{Library, Project, SpecChoice, SpecError};
use crate::syntax::{Dialect, Functor, nearest};

impl Options {
    pub fn choice(&self) -> SpecChoice {
        SpecChoice { file: self.spec.clone(), entries: self.entries.clone() }
    }

    pub fn ensure_no_spec(&self) -> Result<()> {
        ensure!(
            self.spec.is_none() && self.entries.is_empty(),
            "a saved session keeps its own --spec and --entry. To change them, run \
             `telltale FILE.pl --session SESSION.ron` with the new ones"
        );
        Ok(())
    }

    /// Never dropped: the process ends sooner without that.
    pub fn project(&self, file: &Path) -> Result<&'static Project> {
        let library = library(self.dialect)?;
        let project = Project::of(load(file, &library)?, &library, &Disk, &self.choice())?;
        Ok(Box::leak(Box::new(project)))
    }
}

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
    let stem = path.to_str().and_then(|path| path.strip_suffix(".spec.pl")).filter(|_| path.is_file());
    let candidates =
        stem.into_iter().flat_map(|stem| ["pl", "pro", "prolog"].map(|end| format!("{stem}.{end}")));
    candidates.map(PathBuf::from).find(|program| program.is_file()).unwrap_or_else(|| path.to_owned())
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
