//! One program with its findings. This is the one place where the server checks a program.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use super::files::locked;
use crate::analysis::{Context, Progress, Strictness};
use crate::findings::Checker;
use crate::program::{Neighbours, Program};
use crate::report::CheckReport;
use crate::spec::{Contracts, Layers, Library, Project, Spec, SpecChoice, SpecError};

pub(super) struct Analysed {
    pub root: PathBuf,
    /// If the spec is not valid, this has none, so that names in the program can still be looked up.
    pub project: Project,
    pub report: Result<CheckReport, SpecError>,
    /// It is shared with the earlier and later versions of the program.
    checker: Arc<Mutex<Checker>>,
    inferred: OnceCell<Contracts>,
}

impl Analysed {
    /// If `progress` is cancelled, the result is incomplete.
    pub fn check(
        root: PathBuf,
        program: Program,
        library: &Library,
        neighbours: &Neighbours,
        checker: Arc<Mutex<Checker>>,
        progress: &Progress,
    ) -> Result<Self, SpecError> {
        let program = Arc::new(program);
        let layers = Layers::load_shared(&program, library, neighbours.sources, &SpecChoice::default());
        let (project, report) = match layers.and_then(|layers| Spec::resolve(&program, layers)) {
            Ok(spec) => {
                let checked = locked(&checker).check(&program, &spec, Strictness::Lenient, progress);
                let project = Project { program, spec };
                let report = CheckReport::of_checked(&project, neighbours, checked);
                (project, Ok(report))
            }
            Err(error) => {
                let spec = Spec::resolve(&program, Layers::of_library(library))?;
                (Project { program, spec }, Err(error))
            }
        };
        Ok(Self { root, project, report, checker, inferred: OnceCell::new() })
    }

    pub fn program(&self) -> &Program {
        &self.project.program
    }

    pub fn context(&self) -> Context<'_> {
        Context::new(&self.project.program, &self.project.spec)
    }

    /// What the program does, whatever its spec says; `None` if `progress` is cancelled.
    pub fn inferred(&self, progress: &Progress) -> Option<&Contracts> {
        self.inferred.get().or_else(|| {
            let Project { program, spec } = &self.project;
            let signatures =
                locked(&self.checker).infer_signatures(program, spec, &Contracts::default(), progress);
            (!progress.is_cancelled()).then(|| self.inferred.get_or_init(|| signatures.lines))
        })
    }
}
