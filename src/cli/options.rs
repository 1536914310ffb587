//! The options that every command takes. Doc comments on fields are the help text.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;

use super::inputs::{library, load, program_path};
use super::output;
pub(super) use super::output::Format;
use crate::program::Disk;
use crate::spec::{DialectChoice, Library, Project, SpecChoice};
use crate::syntax::Dialect;

#[derive(Debug, Args)]
#[command(next_help_heading = "Common options")]
pub(super) struct Options {
    /// The specification, instead of NAME.spec.pl beside the program
    #[arg(long, global = true, value_name = "FILE")]
    pub spec: Option<PathBuf>,
    /// How the program is called, as in 'qsort(list(int), any)' or 'qsort([2,1], L)'; may be repeated
    #[arg(long = "entry", global = true, value_name = "GOAL")]
    pub entries: Vec<String>,
    /// The Prolog system that the program is written for [default: what its files show, else swi]
    #[arg(long, global = true, value_enum, ignore_case = true)]
    pub dialect: Option<Dialect>,
    /// How results are printed; `short` gives one line for each finding, `sarif` is for `check` and `markdown` for `debug`
    #[arg(long, global = true, value_enum, default_value_t)]
    pub format: Format,
}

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

    /// The specs for the dialect of `file`. If that was worked out from the files, a note says so.
    pub fn library_for(&self, file: &Path) -> Result<Library> {
        let choice = DialectChoice::of(&program_path(file), &Disk, self.dialect)?;
        if let Some(note) = choice.note {
            output::remark(&output::painter(&std::io::stderr()).note(&format!("{}: {note}", file.display())));
        }
        Ok(library(choice.dialect)?)
    }

    /// The project is leaked, because freeing a large one would only delay the exit.
    pub fn project(&self, file: &Path) -> Result<&'static Project> {
        let library = self.library_for(file)?;
        let project = Project::of(load(file, &library)?, &library, &Disk, &self.choice())?;
        Ok(Box::leak(Box::new(project)))
    }
}
