//! What the server and its worker say to each other. The worker has one task at a time, and reports on each.

use std::collections::BTreeMap;

use gen_lsp_types::{CodeActionKind, Diagnostic, Range, ReferenceParams, TextDocumentPositionParams, Uri};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::client::Client;

#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Order {
    Do(Box<Task>),
    Cancel,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Task {
    pub client: Client,
    pub open: Vec<OpenText>,
    /// Whether files may have come, gone or changed on the disk since the last task.
    pub has_disk_changed: bool,
    /// `None` asks for the diagnostics.
    pub query: Option<Query>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct OpenText {
    pub uri: Uri,
    /// `None` if it is as in the last task.
    pub text: Option<String>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Query {
    Hover(TextDocumentPositionParams),
    Definition(TextDocumentPositionParams),
    References(ReferenceParams),
    DocumentSymbols(Uri),
    WorkspaceSymbols(String),
    QuickFixes { uri: Uri, range: Range, only: Option<Vec<CodeActionKind>> },
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Report {
    pub outcome: Outcome,
    /// Whether the worker holds so many symbols that it should be replaced.
    pub is_spent: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Outcome {
    /// The diagnostics are by URI. A warning is about the workspace as a whole.
    Checked {
        diagnostics: BTreeMap<String, Vec<Diagnostic>>,
        warnings: Vec<String>,
    },
    Answered(Value),
    Cancelled,
}
