//! An editor's side of the protocol, for the tests and the benchmark of `telltale lsp`.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    pub server: Child,
    messages: Receiver<Value>,
    count: i64,
    /// What was published last, by URI.
    pub diagnostics: BTreeMap<String, Vec<Value>>,
    /// What the server has sent unasked, other than diagnostics.
    pub notices: Vec<Value>,
}

pub fn framed(body: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    for _ in 0..2 {
        output.read_line(&mut header).ok().filter(|count| *count > 0)?;
    }
    let length = header.strip_prefix("Content-Length: ").and_then(|rest| rest.strip_suffix("\r\n\r\n"));
    let mut body = Vec::new();
    output.take(length.expect("a header").parse().unwrap()).read_to_end(&mut body).unwrap();
    Some(serde_json::from_slice(&body).unwrap())
}

impl Editor {
    pub fn start(mut command: Command) -> Self {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) = (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it))
        });
        Self { server, messages, count: 0, diagnostics: BTreeMap::new(), notices: Vec::new() }
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(&framed(
            json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string().as_bytes(),
        ));
    }

    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(PATIENCE).expect("the server says more");
        let params = &message["params"];
        match message["method"].as_str() {
            Some("textDocument/publishDiagnostics") => {
                let uri = params["uri"].as_str().unwrap().to_owned();
                self.diagnostics.insert(uri, params["diagnostics"].as_array().unwrap().clone());
            }
            Some(_) => self.notices.push(message.clone()),
            None => {}
        }
        message
    }

    fn receive_until(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| self.receive()).find(is_it).unwrap()
    }

    pub fn response(&mut self) -> Value {
        self.receive_until(|message| message.get("method").is_none())
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let request = json!({"jsonrpc": "2.0", "id": self.count, "method": method, "params": params});
        self.write(&framed(request.to_string().as_bytes()));
        let response = self.response();
        assert_eq!(response["id"], self.count);
        response
    }

    pub fn result(&mut self, method: &str, params: Value) -> Value {
        let response = self.request(method, params);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    /// Returns the server's capabilities.
    pub fn initialize(&mut self, root: Option<&str>, capabilities: Value) -> Value {
        let result = self.result("initialize", json!({"rootUri": root, "capabilities": capabilities}));
        self.notify("initialized", json!({}));
        result["capabilities"].clone()
    }

    /// Waits for the document's diagnostics, and returns them.
    pub fn open(&mut self, uri: &str, text: &str) -> Vec<Value> {
        self.count += 1;
        let document = json!({"uri": uri, "languageId": "prolog", "version": self.count, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        self.published(uri)
    }

    /// Likewise.
    pub fn change(&mut self, uri: &str, changes: Value) -> Vec<Value> {
        self.count += 1;
        let params = json!({"textDocument": {"uri": uri, "version": self.count}, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
        self.published(uri)
    }

    fn published(&mut self, uri: &str) -> Vec<Value> {
        let version = self.count;
        self.receive_until(|message| {
            message["params"]["uri"] == uri && message["params"]["version"] == version
        });
        self.diagnostics[uri].clone()
    }

    /// The ids of the processes that the server has started.
    #[cfg(target_os = "linux")]
    pub fn workers(&self) -> Vec<u32> {
        let is_worker = |id: &u32| {
            let status = std::fs::read_to_string(format!("/proc/{id}/status")).unwrap_or_default();
            status.contains(&format!("\nPPid:\t{}\n", self.server.id()))
        };
        let names = std::fs::read_dir("/proc").unwrap().flatten().map(|entry| entry.file_name());
        names.filter_map(|name| name.to_str()?.parse().ok()).filter(is_worker).collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
