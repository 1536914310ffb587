//! One program with its findings. This is the one place where the server checks a program.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::Arc;

use crate::analysis::{Context, Progress, Strictness, infer_signatures};
use crate::findings;
use crate::program::{Neighbours, Program};
use crate::report::CheckReport;
use crate::spec::{Contracts, Layers, Library, Project, Spec, SpecChoice, SpecError};

pub(super) struct Analysed {
    pub root: PathBuf,
    /// If the spec is not valid, this has none, so that names in the program can still be looked up.
    pub project: Project,
    pub report: Result<CheckReport, SpecError>,
    inferred: OnceCell<Contracts>,
}

impl Analysed {
    /// If `progress` is cancelled, the result is incomplete.
    pub fn check(
        root: PathBuf,
        program: Program,
        library: &Library,
        neighbours: &Neighbours,
        progress: &Progress,
    ) -> Result<Self, SpecError> {
        let program = Arc::new(program);
        let layers = Layers::load(&program, library, neighbours.sources, &SpecChoice::default());
        let (project, report) = match layers.and_then(|layers| Spec::resolve(&program, layers)) {
            Ok(spec) => {
                let checked = findings::check(Context::new(&program, &spec), Strictness::Lenient, progress);
                let project = Project { program, spec };
                let report = CheckReport::of_checked(&project, neighbours, checked);
                (project, Ok(report))
            }
            Err(error) => {
                let spec = Spec::resolve(&program, Layers::of_library(library))?;
                (Project { program, spec }, Err(error))
            }
        };
        Ok(Self { root, project, report, inferred: OnceCell::new() })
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
            let signatures =
                infer_signatures(Context { contracts: &Contracts::default(), ..self.context() }, progress);
            (!progress.is_cancelled()).then(|| self.inferred.get_or_init(|| signatures.lines))
        })
    }
}
