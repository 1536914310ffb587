//! `telltale infer`.

use std::io::stderr;
use std::path::PathBuf;

use anyhow::Result;

use super::options::{Format, Options};
use super::status::Status;
use super::{output, progress};
use crate::analysis::{Code, Context, Finding, Progress};
use crate::findings;
use crate::program::Program;
use crate::report::Inferred;
use crate::spec::{Layers, Spec, SpecError};

const EXAMPLES: &str = "\
Examples:
  telltale infer sort.pl --entry 'qsort(list(int), any)'
  telltale infer sort.pl > draft.spec.pl    a first draft of a spec, to correct by hand";

/// Print the inferred types as a spec file
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Infer {
    /// The program
    file: PathBuf,
}

impl Infer {
    pub fn run(self, options: &Options) -> Result<Status> {
        let project = options.project(&self.file)?;
        let (program, layers, walked) = (&project.program, project.spec.layers.clone(), Progress::default());
        let (inferred, faults) = progress::showing(
            || format!("Inferring... {} clauses walked", walked.clauses_walked()),
            || {
                std::thread::scope(|scope| {
                    let faults = scope.spawn(|| faults_without_intent(program, layers));
                    (Inferred::of(project, &walked), faults.join())
                })
            },
        );
        let faults = faults.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        match options.format {
            Format::Json | Format::Sarif => output::print_json(&inferred.json(&faults))?,
            Format::Text | Format::Short | Format::Markdown => output::print(inferred.text())?,
        }
        output::remark(&output::findings_text(&faults, options.format, &stderr()));
        Ok(Status::findings_if(faults.iter().any(|fault| fault.code == Code::Syntax)))
    }
}

/// Runs beside inference. A store of types serves one thread, so this resolves the spec again to get its own.
fn faults_without_intent(program: &Program, layers: Layers) -> Result<Vec<Finding>, SpecError> {
    let spec = Box::leak(Box::new(Spec::resolve(program, layers)?));
    let cx = Context { program, spec, contracts: &Inferred::assumed(program, spec) };
    Ok(findings::check_without_intent(cx, &Progress::default()))
}
