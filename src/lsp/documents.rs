//! The texts that are open in the editor, as the server holds them.

use std::collections::BTreeMap;

use gen_lsp_types::{DidChangeTextDocumentParams, TextDocumentContentChangeEvent, TextDocumentItem, Uri};

use super::positions::Encoding;
use super::tasks::OpenText;
use crate::syntax::SourceText;

/// By URI, spelt as the editor spells it.
#[derive(Default)]
pub(super) struct Documents(BTreeMap<String, Document>);

struct Document {
    text: SourceText,
    version: i32,
    is_known_to_worker: bool,
}

impl Documents {
    pub fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        self.0.insert(uri.0, Document { text: SourceText::new(text), version, is_known_to_worker: false });
    }

    /// Returns false if the document is not open.
    pub fn change(&mut self, params: DidChangeTextDocumentParams, encoding: Encoding) -> bool {
        let Some(document) = self.0.get_mut(&params.text_document.text_document_identifier.uri.0) else {
            return false;
        };
        for change in params.content_changes {
            document.text = SourceText::new(match change {
                TextDocumentContentChangeEvent::TextDocumentContentChangeWholeDocument(whole) => whole.text,
                TextDocumentContentChangeEvent::TextDocumentContentChangePartial(part) => {
                    let [start, end] = [part.range.start, part.range.end]
                        .map(|it| encoding.offset(&document.text, it) as usize);
                    let old = document.text.as_str();
                    [&old[..start.min(end)], &part.text, &old[start.max(end)..]].concat()
                }
            });
        }
        (document.version, document.is_known_to_worker) = (params.text_document.version, false);
        true
    }

    pub fn close(&mut self, uri: &Uri) {
        self.0.remove(&uri.0);
    }

    pub fn version(&self, uri: &str) -> Option<i32> {
        self.0.get(uri).map(|document| document.version)
    }

    pub fn uris(&self) -> impl Iterator<Item = &String> {
        self.0.keys()
    }

    /// Every document, with its text only if the worker lacks that.
    pub fn for_worker(&mut self) -> Vec<OpenText> {
        let open = |(uri, document): (&String, &mut Document)| {
            let is_known = std::mem::replace(&mut document.is_known_to_worker, true);
            OpenText { uri: Uri(uri.clone()), text: (!is_known).then(|| document.text.as_str().to_owned()) }
        };
        self.0.iter_mut().map(open).collect()
    }

    pub fn forget_worker(&mut self) {
        self.0.values_mut().for_each(|document| document.is_known_to_worker = false);
    }
}
