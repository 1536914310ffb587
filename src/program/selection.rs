//! Which files `check` takes from the paths that it is given, and which it passes over.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::file_spec::{EXTENSIONS, FoundFile, TEST_EXTENSION, folder_of};
use super::loader::FileSet;
use super::{Exclusions, LoadError, Settings, Sources};

#[derive(Default)]
pub(crate) struct Selection {
    /// In the order of the paths, and by name within a folder; each once.
    pub(super) files: Vec<FoundFile>,
    /// The identities of the files that a pattern leaves out.
    pub excluded: FileSet,
    pub perl_scripts: usize,
    /// Folders that cannot be read, and settings that are not valid.
    pub errors: Vec<LoadError>,
}

impl Selection {
    /// `exclusions` apply to every file; those of `telltale.ron` only to files that are found in a folder.
    pub fn of(sources: &dyn Sources, paths: &[PathBuf], exclusions: &Exclusions) -> Self {
        let mut selection = Self::default();
        let mut settings: FxHashMap<PathBuf, Settings> = FxHashMap::default();
        let mut seen = FileSet::default();
        for given in paths {
            for entry in sources.project_files(given).unwrap_or_else(|| vec![Ok(given.clone())]) {
                let path = match entry {
                    Ok(path) if path == *given || is_source(&path) => path,
                    Ok(_) => continue,
                    Err(error) => {
                        selection.errors.push(error.into());
                        continue;
                    }
                };
                let identity = sources.identity(&path).unwrap_or_else(|| path.clone());
                // An error in the settings is reported when a program is loaded under them.
                let settings = (settings.entry(folder_of(&path).to_owned()))
                    .or_insert_with(|| Settings::for_file(sources, &path).unwrap_or_default());
                let is_excluded = if path == *given {
                    exclusions.matches(Path::new(""), &path)
                } else {
                    exclusions.matches(given, &path) || settings.excludes(&identity)
                };
                if is_excluded {
                    selection.excluded.insert(identity);
                } else if seen.insert(identity.clone()) {
                    selection.files.push(FoundFile { path, identity });
                }
            }
        }
        selection.excluded.retain(|identity| !seen.contains(identity));
        let is_script = |file: &FoundFile| sources.read(&file.path).is_ok_and(|read| is_perl(&read.text));
        let (scripts, files): (Vec<_>, _) = selection.files.into_par_iter().partition(is_script);
        Self { files, perl_scripts: scripts.len(), ..selection }
    }

    /// Its files whose identity `is_kept` accepts.
    pub fn only(&self, is_kept: impl Fn(&Path) -> bool) -> Self {
        Self {
            files: self.files.iter().filter(|file| is_kept(&file.identity)).cloned().collect(),
            ..Self::default()
        }
    }

    /// Adds those of `paths` that it lacks.
    pub fn add(&mut self, sources: &dyn Sources, mut paths: Vec<PathBuf>) {
        let known: FileSet = self.files.iter().map(|file| file.identity.clone()).collect();
        paths.retain(|path| sources.identity(path).is_some_and(|identity| !known.contains(&identity)));
        self.files.extend(Self::of(sources, &paths, &Exclusions::default()).files);
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|file| file.path.as_path())
    }
}

pub(crate) fn is_source(path: &Path) -> bool {
    let is_prolog = |ending| EXTENSIONS.iter().chain([&TEST_EXTENSION]).any(|known| ending == *known);
    path.extension().is_some_and(is_prolog) && !path.as_os_str().as_encoded_bytes().ends_with(b".spec.pl")
}

/// Perl has the same ending. A script names its interpreter, or has a line that only Perl has before any neck.
fn is_perl(text: &str) -> bool {
    const LINES_LOOKED_AT: usize = 200;
    const OPENINGS: [&str; 8] = ["use ", "my ", "our ", "package ", "require ", "print ", "$", "@"];
    if let Some(interpreter) = text.lines().next().filter(|line| line.starts_with("#!")) {
        return interpreter.contains("perl");
    }
    let is_prolog = |line: &&str| line.starts_with("/*") || line.contains(":-") || line.contains("-->");
    let mut lines = text.lines().take(LINES_LOOKED_AT).map(str::trim).take_while(|line| !is_prolog(line));
    lines.any(|line| {
        OPENINGS.iter().any(|opening| line.starts_with(opening)) && line.ends_with(';')
            || line.starts_with("sub ") && line.ends_with('{')
    })
}
