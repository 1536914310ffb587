//! `telltale prove`.

use std::io::stdout;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::options::{Format, Options};
use super::status::Status;
use super::{inputs, output, progress};
use crate::exact::{Budget, Claims, Verdict};
use crate::program::{Disk, ProblemKind};
use crate::report::Proof;
use crate::spec::{Layers, spec_path};

const EXAMPLES: &str = "\
Examples:
  telltale prove twice.pl --predicate twice/2
  telltale prove html.pl --predicate tidy/2 --spec xhtml.spec.pl --budget 100000000

Exit status: 0 proved, 1 refuted, 2 not a transducer or undecided.";

/// Decide the spec of a tree-to-tree predicate exactly, with no types for its helpers
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Prove {
    /// The program
    file: PathBuf,
    /// The predicate whose `=>` lines are to be proved
    #[arg(long, short, value_name = "NAME/ARITY")]
    predicate: String,
    /// The work after which a line is left undecided
    #[arg(long, value_name = "STEPS", default_value_t = Budget::default().steps)]
    budget: u64,
}

impl Prove {
    pub fn run(self, options: &Options) -> Result<Status> {
        let library = options.library_for(&self.file)?;
        let program = inputs::load(&self.file, &library)?;
        let unread: Vec<_> = program.problems.iter().filter(|own| own.kind != ProblemKind::Remark).collect();
        for problem in &unread {
            let file = &program[problem.file];
            let painter = output::painter(&std::io::stderr());
            output::remark(&painter.error_at(&problem.message, &file.path, &file.text, problem.span));
        }
        // Not resolved to a `Spec`, which would refuse types with several alternatives of one constructor.
        let layers = Layers::load(&program, &library, &Disk, &options.choice())?;
        let verdict = if unread.is_empty() {
            let predicate = inputs::predicate(&program, &self.predicate)?;
            let claims = Claims::of(&program, &layers, predicate)?;
            let decide = || claims.decide(&program, Budget { steps: self.budget });
            progress::showing(|| "Proving...".to_owned(), decide).with_context(|| {
                let spec = options.spec.clone().unwrap_or_else(|| spec_path(&program.files[0].path));
                let (name, spec) = (program.name_of(predicate), spec.display());
                format!("there is nothing to prove: give {name} a line `call type => success type` in {spec}")
            })?
        } else {
            Verdict::Undecided("a part of the program could not be read".to_owned())
        };
        let proof = Proof::new(&program, &self.predicate, &verdict);
        match options.format {
            Format::Json | Format::Sarif => output::print_json(&proof.json())?,
            Format::Text | Format::Short | Format::Markdown => {
                output::print(proof.text(&output::painter(&stdout())))?
            }
        }
        Ok(match verdict {
            Verdict::Proved => Status::Clean,
            Verdict::Refuted(_) => Status::Findings,
            _ if !unread.is_empty() => Status::Findings,
            Verdict::NotATransducer(_) | Verdict::Undecided(_) => Status::Failed,
        })
    }
}
