//! Searching for repairs under a session's answers, applying one, and taking it back.

use super::{Changes, Session};
use crate::analysis::Finding;
use crate::repair::{self, Applied, Limits, Repair, Target, WriteError};
use crate::spec::{OpenError, SpecChoice};

#[derive(Debug, thiserror::Error)]
pub enum RepairError {
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error(transparent)]
    Open(#[from] OpenError),
}

/// A repair that was made, and can be taken back.
pub struct AppliedRepair {
    repair: Repair,
    /// `None` if the program is only in memory.
    applied: Option<Applied>,
    /// The depth of the undo history when it was applied.
    steps_before: usize,
}

impl Session {
    /// The search for repairs of the finding's clause, under the answers so far. It can run on another thread.
    pub fn repair_job(
        &self,
        finding: &Finding,
    ) -> impl FnOnce() -> Result<Vec<Repair>, OpenError> + Send + use<> {
        let target = Target::At { path: finding.location.path.clone(), offset: finding.location.span.start };
        self.repair_job_for(target, Limits::default())
    }

    pub(super) fn repair_job_for(
        &self,
        target: Target,
        limits: Limits,
    ) -> impl FnOnce() -> Result<Vec<Repair>, OpenError> + Send + use<> {
        let sources = self.project.setup.sources().with(self.spec_path(), self.spec_text());
        let choice = SpecChoice { file: Some(self.spec_path()), entries: Vec::new() };
        let (root, library) = (self.project.setup.program.clone(), self.project.spec.layers.library.clone());
        move || repair::repairs(&root, &library, &sources, &choice, target, limits)
    }

    /// Puts the repair into the program and reloads.
    pub fn mend(&mut self, repair: Repair) -> Result<(AppliedRepair, Changes), RepairError> {
        let applied = self.project.setup.texts.is_empty().then(|| repair::apply(&repair)).transpose()?;
        let changes = if applied.is_some() {
            self.reload()?
        } else {
            self.replace_text(&repair.path, repair.after.clone())?
        };
        Ok((AppliedRepair { repair, applied, steps_before: self.history.depth() }, changes))
    }

    /// Whether nothing that [`Session::undo`] could take back has happened since.
    pub fn is_latest_step(&self, repair: &AppliedRepair) -> bool {
        self.history.depth() <= repair.steps_before
    }

    /// Takes the repair out of the program again, and reloads.
    pub fn unmend(
        &mut self,
        AppliedRepair { repair, applied, .. }: AppliedRepair,
    ) -> Result<Changes, RepairError> {
        match applied {
            Some(applied) => {
                applied.undo()?;
                Ok(self.reload()?)
            }
            None => Ok(self.replace_text(&repair.path, repair.before)?),
        }
    }
}
