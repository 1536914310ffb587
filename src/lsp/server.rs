//! The protocol as a state machine: messages come in, and tasks and messages go out. It does no input or output.
//!
//! Messages take effect in the order in which they came, so a request is answered for the text that it was
//! asked about. The diagnostics for that text are published before the answer.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use gen_lsp_types::json_rpc::Id;
use gen_lsp_types::{Diagnostic, MessageType, PublishDiagnosticsParams, ShowMessageParams, Uri};
use serde_json::Value;

use super::client::{Client, file_watchers};
use super::documents::Documents;
use super::messages::{ErrorCode, Incoming, Notice, Outbox, Refusal, Request};
use super::tasks::{Outcome, Query, Task};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Exit {
    AfterShutdown,
    Abrupt,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Starting,
    Serving,
    ShutDown,
}

/// What the worker is busy with.
#[derive(Default, PartialEq, Eq)]
enum Work {
    #[default]
    None,
    Check,
    Query(Id),
    /// A query that may take seconds, and whose answer is of no use after an edit.
    QuickFixes(Id),
    /// A task whose outcome is no longer wanted.
    Stale,
}

#[derive(Default)]
pub(super) struct Server {
    phase: Phase,
    exit: Option<Exit>,
    client: Client,
    documents: Documents,
    inbox: VecDeque<Incoming>,
    outbox: Outbox,
    work: Work,
    needs_check: bool,
    has_disk_changed: bool,
    /// What the editor shows, by URI, with the version of the text if it is open.
    published: BTreeMap<String, (Option<i32>, Vec<Diagnostic>)>,
    /// Each is shown once.
    alerts: BTreeSet<String>,
}

impl Server {
    pub fn receive(&mut self, message: Incoming) {
        let Incoming::Cancel(id) = message else { return self.inbox.push_back(message) };
        let is_it = |waiting: &Incoming| matches!(waiting, Incoming::Request(own, Ok(Request::Query(_))) if *own == id);
        if let Some(index) = self.inbox.iter().position(is_it) {
            self.inbox.remove(index);
        } else if matches!(&self.work, Work::Query(own) | Work::QuickFixes(own) if *own == id) {
            self.work = Work::Stale;
        } else {
            return;
        }
        self.outbox.refuse(&id, ErrorCode::Cancelled, "the request was cancelled");
    }

    /// Handles the messages that need not wait for the worker, and returns its next task if it is free.
    pub fn advance(&mut self) -> Option<Task> {
        while self.exit.is_none()
            && self.inbox.front().is_some_and(|next| !self.must_wait(next))
            && let Some(message) = self.inbox.pop_front()
        {
            if let Some(query) = self.handle(message) {
                return Some(self.task(Some(query)));
            }
        }
        if self.work != Work::None || self.phase != Phase::Serving || self.exit.is_some() || !self.needs_check
        {
            return None;
        }
        (self.work, self.needs_check) = (Work::Check, false);
        Some(self.task(None))
    }

    fn must_wait(&self, message: &Incoming) -> bool {
        match message {
            Incoming::Request(_, Ok(Request::Query(_))) => {
                self.phase == Phase::Serving && (self.work != Work::None || self.needs_check)
            }
            Incoming::Request(_, Ok(Request::Shutdown)) | Incoming::Exit => {
                matches!(self.work, Work::Query(_) | Work::QuickFixes(_))
            }
            _ => false,
        }
    }

    fn task(&mut self, query: Option<Query>) -> Task {
        Task {
            client: self.client.clone(),
            open: self.documents.for_worker(),
            has_disk_changed: std::mem::take(&mut self.has_disk_changed),
            query,
        }
    }

    /// Returns the query, if the message is one for the worker.
    fn handle(&mut self, message: Incoming) -> Option<Query> {
        match message {
            Incoming::Request(id, request) => return self.request(id, request),
            Incoming::Notice(notice) if self.phase == Phase::Serving => self.notice(notice),
            Incoming::Malformed(id, Refusal(code, why)) => self.outbox.refuse(&id, code, &why),
            Incoming::BadNotice(why) => self.log(why),
            Incoming::Exit if self.phase == Phase::ShutDown => self.exit = Some(Exit::AfterShutdown),
            Incoming::Exit => self.exit = Some(Exit::Abrupt),
            Incoming::Notice(_) | Incoming::Cancel(_) | Incoming::Ignored => {}
        }
        None
    }

    fn request(&mut self, id: Id, request: Result<Request, Refusal>) -> Option<Query> {
        match (self.phase, request) {
            (Phase::Starting, Ok(Request::Initialize(params))) => {
                (self.phase, self.client) = (Phase::Serving, Client::of(&params));
                self.outbox.reply(&id, self.client.welcome());
            }
            (Phase::Starting, Ok(_) | Err(Refusal(ErrorCode::MethodNotFound, _))) => {
                self.outbox.refuse(&id, ErrorCode::NotInitialized, "`initialize` comes first");
            }
            (Phase::ShutDown, _) => {
                self.outbox.refuse(&id, ErrorCode::InvalidRequest, "the server is shut down")
            }
            (_, Err(Refusal(code, why))) => self.outbox.refuse(&id, code, &why),
            (Phase::Serving, Ok(Request::Initialize(_))) => {
                self.outbox.refuse(&id, ErrorCode::InvalidRequest, "the server is initialized already");
            }
            (Phase::Serving, Ok(Request::Shutdown)) => {
                self.phase = Phase::ShutDown;
                self.drop_stale_work();
                self.outbox.reply(&id, Value::Null);
            }
            (Phase::Serving, Ok(Request::Query(query))) => {
                let is_fix = matches!(query, Query::QuickFixes { .. });
                self.work = if is_fix { Work::QuickFixes(id) } else { Work::Query(id) };
                return Some(query);
            }
        }
        None
    }

    fn notice(&mut self, notice: Notice) {
        // An editor that does not watch files says nothing of them, so all but typing is taken as a reason to look.
        let is_typing = matches!(notice, Notice::Changed(_));
        match notice {
            Notice::Initialized => {
                if self.client.watches_files {
                    self.outbox.ask("client/registerCapability", file_watchers());
                }
                return;
            }
            Notice::Opened(params) => {
                // It has to be published again, even if it is the same as before.
                self.published.entry(params.text_document.uri.0.clone()).or_default().0 = None;
                self.documents.open(params.text_document);
            }
            Notice::Changed(params) => {
                if !self.documents.change(params, self.client.encoding) {
                    return self.log("textDocument/didChange: the document is not open".to_owned());
                }
            }
            Notice::Closed(params) => self.documents.close(&params.text_document.uri),
            Notice::FoldersChanged(params) => {
                self.client.folders.retain(|uri| params.event.removed.iter().all(|gone| gone.uri != *uri));
                self.client.folders.extend(params.event.added.into_iter().map(|folder| folder.uri));
            }
            Notice::DiskChanged => {}
        }
        self.has_disk_changed |= !is_typing;
        self.needs_check = true;
        if is_typing || self.work == Work::Check {
            self.drop_stale_work();
        }
    }

    fn drop_stale_work(&mut self) {
        match &self.work {
            Work::Check => {}
            Work::QuickFixes(id) => {
                self.outbox.refuse(id, ErrorCode::ContentModified, "the text has changed")
            }
            Work::None | Work::Query(_) | Work::Stale => return,
        }
        self.work = Work::Stale;
    }

    /// Whether the worker is busy with a task that should be cancelled.
    pub fn has_stale_work(&self) -> bool {
        self.work == Work::Stale
    }

    pub fn finish(&mut self, outcome: Outcome) {
        match (std::mem::take(&mut self.work), outcome) {
            (Work::Check, Outcome::Checked { diagnostics, warnings }) => {
                self.publish(diagnostics);
                warnings.into_iter().for_each(|warning| self.alert(MessageType::Warning, warning));
            }
            (Work::Query(id) | Work::QuickFixes(id), Outcome::Answered(result)) => {
                self.outbox.reply(&id, result)
            }
            _ => {}
        }
    }

    /// The next task goes to a new worker. A check makes it ready while the user does not wait.
    pub fn replace_worker(&mut self) {
        self.documents.forget_worker();
        (self.work, self.needs_check) = (Work::None, true);
    }

    /// The task is not tried again, since it would fail again. The next edit or request starts a new worker.
    pub fn lose_worker(&mut self, why: &str) {
        self.documents.forget_worker();
        match std::mem::take(&mut self.work) {
            Work::Query(id) | Work::QuickFixes(id) => self.outbox.refuse(&id, ErrorCode::Internal, why),
            Work::Check => {
                self.publish(BTreeMap::new());
                self.alert(MessageType::Error, why.to_owned());
            }
            Work::None | Work::Stale => {}
        }
    }

    /// Sends the diagnostics of each file where they, or the version of its text, are not those that were sent last.
    fn publish(&mut self, mut diagnostics: BTreeMap<String, Vec<Diagnostic>>) {
        for uri in self.documents.uris().chain(self.published.keys()) {
            diagnostics.entry(uri.clone()).or_default();
        }
        for (uri, diagnostics) in diagnostics {
            let now = (self.documents.version(&uri), diagnostics);
            if self.published.remove(&uri).as_ref() != Some(&now) {
                let params = PublishDiagnosticsParams {
                    uri: Uri(uri.clone()),
                    version: now.0,
                    diagnostics: now.1.clone(),
                };
                self.outbox.notify("textDocument/publishDiagnostics", params);
            }
            if now.0.is_some() || !now.1.is_empty() {
                self.published.insert(uri, now);
            }
        }
    }

    fn alert(&mut self, kind: MessageType, message: String) {
        if self.alerts.insert(message.clone()) {
            self.outbox.notify("window/showMessage", ShowMessageParams { kind, message });
        }
    }

    fn log(&mut self, message: String) {
        self.outbox.notify("window/logMessage", ShowMessageParams { kind: MessageType::Error, message });
    }

    pub fn take_output(&mut self) -> Vec<Value> {
        std::mem::take(&mut self.outbox.0)
    }

    pub fn exit(&self) -> Option<Exit> {
        self.exit
    }
}
