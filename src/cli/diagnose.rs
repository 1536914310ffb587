//! `telltale diagnose`.

use std::io::stdout;
use std::path::PathBuf;

use anyhow::Result;

use super::options::{Format, Options};
use super::status::Status;
use super::{inputs, output, progress};
use crate::program::Disk;
use crate::report::Dialogue;
use crate::session::{self, Order};
use crate::spec::{Project, SpecChoice};

const EXAMPLES: &str = "\
Example:
  telltale diagnose queens.pl --predicate nqueens/2 --answers intended.spec.pl";

/// Run a session with no screen, taking the answers from a spec
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Diagnose {
    /// The program
    file: PathBuf,
    /// The predicate that misbehaves
    #[arg(long, short, value_name = "NAME/ARITY")]
    predicate: String,
    /// The intended types; where it is silent, the inferred type is accepted
    #[arg(long, short, value_name = "SPEC")]
    answers: PathBuf,
    /// The order of the questions
    #[arg(long, value_enum, default_value_t)]
    order: Order,
}

impl Diagnose {
    pub fn run(self, options: &Options) -> Result<Status> {
        let library = options.library_for(&self.file)?;
        let choice = SpecChoice { file: Some(self.answers), ..options.choice() };
        let project = Project::of(inputs::load(&self.file, &library)?, &library, &Disk, &choice)?;
        let predicate = inputs::predicate(&project.program, &self.predicate)?;
        let diagnose = || session::diagnose(project, predicate, self.order);
        let dialogue = Dialogue::from(progress::showing(|| "Diagnosing...".to_owned(), diagnose)?);
        print(&dialogue, options.format)
    }
}

pub(super) fn print(dialogue: &Dialogue, format: Format) -> Result<Status> {
    let findings = || output::findings_text(dialogue.findings(), format, &stdout());
    match format {
        Format::Json | Format::Sarif => output::print_json(&dialogue.json())?,
        Format::Short => output::print(findings())?,
        Format::Text | Format::Markdown => {
            output::print(
                dialogue.questions_text() + &findings() + &dialogue.ending(&output::painter(&stdout())),
            )?;
        }
    }
    Ok(Status::findings_if(dialogue.has_faults()))
}
