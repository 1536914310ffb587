//! The framing of messages: headers, an empty line, and a body of the length that a header gives.
//!
//! The reader of the crate lsp-server stops for good at a bad frame. This one goes on at the next `Content-Length`.

use std::io::{self, BufRead, Read, Write};

use serde::Serialize;

use crate::syntax::MAX_FILE_BYTES;

/// Room for the largest file, with its escapes.
const MAX_BODY_BYTES: usize = 2 * MAX_FILE_BYTES;
/// Of a longer line among the headers, only the end is kept.
const MAX_HEADER_BYTES: usize = 1024;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum BadFrame {
    #[error("the message has no Content-Length header with a number")]
    NoLength,
    #[error("the message is larger than the limit of {} MiB", MAX_BODY_BYTES >> 20)]
    TooLarge,
}

pub(super) type Frame = Result<Vec<u8>, BadFrame>;

/// The frames until the input ends or fails.
pub(super) fn read(mut input: impl BufRead) -> impl Iterator<Item = Frame> {
    std::iter::from_fn(move || {
        let length = match read_length(&mut input)? {
            Ok(length) => length,
            Err(bad) => return Some(Err(bad)),
        };
        let mut body = Vec::new();
        input.by_ref().take(length as u64).read_to_end(&mut body).ok()?;
        (body.len() == length).then_some(Ok(body))
    })
}

fn read_length(input: &mut impl BufRead) -> Option<Result<usize, BadFrame>> {
    let mut length = None;
    loop {
        let line = read_line(input)?.to_ascii_lowercase();
        // What is left of a bad frame may stand before the header, on the same line.
        length = match (line.rsplit_once("content-length:"), length) {
            (Some((_, number)), _) => Some(match number.trim().parse() {
                Ok(length @ ..=MAX_BODY_BYTES) => Ok(length),
                Ok(_) => Err(BadFrame::TooLarge),
                Err(_) => Err(BadFrame::NoLength),
            }),
            (None, Some(length)) if line.trim().is_empty() => return Some(length),
            (None, None) if !line.trim().is_empty() => Some(Err(BadFrame::NoLength)),
            (None, length) => length,
        };
    }
}

fn read_line(input: &mut impl BufRead) -> Option<String> {
    let mut line = Vec::new();
    while !line.ends_with(b"\n") {
        line.drain(..line.len().saturating_sub(MAX_HEADER_BYTES));
        input.take(MAX_HEADER_BYTES as u64).read_until(b'\n', &mut line).ok().filter(|count| *count > 0)?;
    }
    Some(String::from_utf8_lossy(&line).into_owned())
}

pub(super) fn write(output: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let body = serde_json::to_vec(message)?;
    output.write_all(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), &body].concat())?;
    output.flush()
}
