//! Carries out the server's tasks.

use serde_json::{Value, json};

use super::client::Client;
use super::tasks::{Outcome, Query, Report, Task};
use super::workspace::{Settings, Workspace};
use super::{diagnostics, fixes, hover, navigation, symbols};
use crate::analysis::Progress;
use crate::syntax::Symbol;

/// A worker is spent when its symbols take this much more memory than twice what its first task needed.
const SPARE_SYMBOL_BYTES: usize = 1 << 20;

pub(super) struct Worker {
    workspace: Workspace,
    symbol_limit: Option<usize>,
}

impl Worker {
    pub fn new(settings: Settings) -> Self {
        Self { workspace: Workspace::new(settings), symbol_limit: None }
    }

    pub fn perform(&mut self, task: Task, progress: &Progress) -> Report {
        let is_about_all_files = matches!(task.query, Some(Query::WorkspaceSymbols(_)));
        self.workspace.update(&task.client, task.open, task.has_disk_changed || is_about_all_files);
        self.workspace.refresh(None, progress);
        let outcome = match task.query {
            _ if progress.is_cancelled() => Outcome::Cancelled,
            Some(query) => Outcome::Answered(self.answer(query, &task.client, progress)),
            None => Outcome::Checked {
                diagnostics: diagnostics::of(&self.workspace),
                warnings: self.workspace.warnings().to_vec(),
            },
        };
        if !progress.is_cancelled() {
            self.symbol_limit.get_or_insert(2 * Symbol::bytes_in_use() + SPARE_SYMBOL_BYTES);
        }
        Report { outcome, is_spent: self.symbol_limit.is_some_and(|limit| Symbol::bytes_in_use() > limit) }
    }

    fn answer(&mut self, query: Query, client: &Client, progress: &Progress) -> Value {
        let workspace = &mut self.workspace;
        match query {
            Query::Hover(place) => json!(hover::at(workspace, &place, client, progress)),
            Query::Definition(place) => json!(navigation::definitions(workspace, &place)),
            Query::References(params) => json!(navigation::references(workspace, &params, progress)),
            Query::DocumentSymbols(uri) => json!(symbols::in_document(workspace, &uri, client)),
            Query::WorkspaceSymbols(query) => json!(symbols::in_workspace(workspace, &query)),
            Query::QuickFixes { uri, range, only } => {
                json!(fixes::at(workspace, &uri, range, only, progress))
            }
        }
    }
}
