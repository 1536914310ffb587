//! JSON-RPC: what a frame from the editor says, and the messages that go back.

use gen_lsp_types::json_rpc::Id;
use gen_lsp_types::{
    CodeActionKind, DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, DocumentSymbolParams, Range, TextDocumentIdentifier, WorkspaceSymbolParams,
};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::frames::Frame;
use super::tasks::Query;

#[derive(Debug, Clone, Copy)]
pub(super) enum ErrorCode {
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    Internal = -32603,
    NotInitialized = -32002,
    Cancelled = -32800,
    ContentModified = -32801,
}

#[derive(Debug)]
pub(super) struct Refusal(pub ErrorCode, pub String);

#[derive(Debug)]
pub(super) enum Incoming {
    Request(Id, Result<Request, Refusal>),
    Notice(Notice),
    /// It is not even a request or a notification.
    Malformed(Id, Refusal),
    /// A notification cannot be answered, so what is wrong with it is only logged.
    BadNotice(String),
    Cancel(Id),
    Exit,
    /// A response, or a notification that means nothing here.
    Ignored,
}

#[derive(Debug)]
pub(super) enum Request {
    Initialize(Value),
    Shutdown,
    Query(Query),
}

#[derive(Debug)]
pub(super) enum Notice {
    Initialized,
    Opened(DidOpenTextDocumentParams),
    Changed(DidChangeTextDocumentParams),
    Closed(DidCloseTextDocumentParams),
    FoldersChanged(DidChangeWorkspaceFoldersParams),
    DiskChanged,
}

impl Incoming {
    pub fn of(frame: Frame) -> Self {
        let parsed = frame.map_err(|bad| bad.to_string()).and_then(|body| parse(&body));
        let mut message = match parsed {
            Ok(Value::Object(message)) => message,
            Ok(_) => return Self::invalid(Id::Null, "a message must be one JSON object"),
            Err(why) => return Self::Malformed(Id::Null, Refusal(ErrorCode::Parse, why)),
        };
        let Ok(id) = message.remove("id").map(serde_json::from_value::<Id>).transpose() else {
            return Self::invalid(Id::Null, "an id must be an integer or a string");
        };
        let params = message.remove("params").unwrap_or_default();
        match (message.get("method"), id) {
            (Some(Value::String(method)), Some(id)) => Self::Request(id, request(method, params)),
            (Some(Value::String(method)), None) => notification(method, params)
                .unwrap_or_else(|Refusal(_, why)| Self::BadNotice(format!("{method}: {why}"))),
            (None, _) if message.contains_key("result") || message.contains_key("error") => Self::Ignored,
            (_, id) => Self::invalid(id.unwrap_or(Id::Null), "the message names no method"),
        }
    }

    fn invalid(id: Id, why: &str) -> Self {
        Self::Malformed(id, Refusal(ErrorCode::InvalidRequest, why.to_owned()))
    }
}

/// An editor's buffer may hold bytes that are no UTF-8, or half of a surrogate pair. Each becomes U+FFFD, since
/// refusing the message would lose an edit.
fn parse(body: &[u8]) -> Result<Value, String> {
    let text = String::from_utf8_lossy(body);
    serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)))
        .map_err(|error| format!("the message is not JSON: {error}"))
}

fn without_lone_surrogates(json: &str) -> String {
    let unit = |at: usize| u16::from_str_radix(json.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let (mut mended, mut next) = (json.to_owned(), 0);
    for (at, _) in json.match_indices('\\') {
        next = match (unit(at), unit(at + 6)) {
            _ if at < next => next,
            (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => at + 12,
            (Some(0xd800..=0xdfff), _) => {
                mended.replace_range(at..at + 6, "\\ufffd");
                at + 6
            }
            _ => at + 2,
        };
    }
    mended
}

fn typed<T: DeserializeOwned>(params: Value) -> Result<T, Refusal> {
    serde_json::from_value(params)
        .map_err(|error| Refusal(ErrorCode::InvalidParams, format!("the params are not valid: {error}")))
}

fn request(method: &str, params: Value) -> Result<Request, Refusal> {
    Ok(Request::Query(match method {
        "initialize" => return Ok(Request::Initialize(Value::Object(typed(params)?))),
        "shutdown" => return Ok(Request::Shutdown),
        "textDocument/hover" => Query::Hover(typed(params)?),
        "textDocument/definition" => Query::Definition(typed(params)?),
        "textDocument/references" => Query::References(typed(params)?),
        "textDocument/documentSymbol" => {
            Query::DocumentSymbols(typed::<DocumentSymbolParams>(params)?.text_document.uri)
        }
        "workspace/symbol" => Query::WorkspaceSymbols(typed::<WorkspaceSymbolParams>(params)?.query),
        "textDocument/codeAction" => {
            let ActionParams { text_document, range, context } = typed(params)?;
            Query::QuickFixes { uri: text_document.uri, range, only: context.only }
        }
        _ => return Err(Refusal(ErrorCode::MethodNotFound, format!("there is no method {method:?}"))),
    }))
}

/// Leaves out the diagnostics in the context, which may be another server's and of any shape.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ActionParams {
    text_document: TextDocumentIdentifier,
    range: Range,
    #[serde(default)]
    context: ActionContext,
}

#[derive(Default, Deserialize)]
struct ActionContext {
    only: Option<Vec<CodeActionKind>>,
}

fn notification(method: &str, params: Value) -> Result<Incoming, Refusal> {
    Ok(Incoming::Notice(match method {
        "initialized" => Notice::Initialized,
        "textDocument/didOpen" => Notice::Opened(typed(params)?),
        "textDocument/didChange" => Notice::Changed(typed(params)?),
        "textDocument/didClose" => Notice::Closed(typed(params)?),
        "textDocument/didSave" | "workspace/didChangeWatchedFiles" => Notice::DiskChanged,
        "workspace/didChangeWorkspaceFolders" => Notice::FoldersChanged(typed(params)?),
        "$/cancelRequest" => return Ok(Incoming::Cancel(typed(params["id"].clone())?)),
        "exit" => return Ok(Incoming::Exit),
        _ => return Ok(Incoming::Ignored),
    }))
}

/// The messages that wait to be written to the editor.
#[derive(Default)]
pub(super) struct Outbox(pub Vec<Value>);

impl Outbox {
    pub fn reply(&mut self, id: &Id, result: Value) {
        self.0.push(json!({"jsonrpc": "2.0", "id": id, "result": result}));
    }

    pub fn refuse(&mut self, id: &Id, code: ErrorCode, message: &str) {
        self.0.push(json!({"jsonrpc": "2.0", "id": id, "error": {"code": code as i32, "message": message}}));
    }

    pub fn notify(&mut self, method: &str, params: impl Serialize) {
        self.0.push(json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    /// For a request that is sent once, and whose response is not needed.
    pub fn ask(&mut self, method: &str, params: Value) {
        self.0.push(json!({"jsonrpc": "2.0", "id": method, "method": method, "params": params}));
    }
}
