//! What the editor and the server tell each other when they start.

use gen_lsp_types::Uri;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::positions::Encoding;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(super) struct Client {
    pub folders: Vec<Uri>,
    pub encoding: Encoding,
    pub shows_markdown: bool,
    pub takes_document_symbols: bool,
    pub watches_files: bool,
}

impl Client {
    /// Reads only what it needs of `initialize`, so that an oddity elsewhere in it does no harm.
    pub fn of(params: &Value) -> Self {
        let can = |pointer| params["capabilities"].pointer(pointer).unwrap_or(&Value::Null);
        let list = |pointer| can(pointer).as_array().into_iter().flatten();
        let folders = match params["workspaceFolders"].as_array().filter(|folders| !folders.is_empty()) {
            Some(folders) => folders.iter().map(|folder| &folder["uri"]).collect(),
            None => vec![&params["rootUri"]],
        };
        Self {
            folders: folders.into_iter().filter_map(Value::as_str).map(Uri::from).collect(),
            encoding: list("/general/positionEncodings")
                .find_map(|name| Encoding::deserialize(name).ok())
                .unwrap_or_default(),
            shows_markdown: list("/textDocument/hover/contentFormat").any(|format| format == "markdown"),
            takes_document_symbols: can("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport")
                == true,
            watches_files: can("/workspace/didChangeWatchedFiles/dynamicRegistration") == true,
        }
    }

    /// The result of `initialize`.
    pub fn welcome(&self) -> Value {
        json!({
            "serverInfo": {"name": env!("CARGO_PKG_NAME"), "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": self.encoding,
                "textDocumentSync": {
                    "openClose": true, "change": gen_lsp_types::TextDocumentSyncKind::Incremental, "save": true,
                },
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
                "codeActionProvider": {"codeActionKinds": ["quickfix"]},
                "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
            },
        })
    }
}

/// The params of `client/registerCapability` that ask to hear of changes on the disk.
pub(super) fn file_watchers() -> Value {
    json!({"registrations": [{
        "id": "files",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": {"watchers": [{"globPattern": "**/*.{pl,pro,prolog,plt,ron}"}]},
    }]})
}
