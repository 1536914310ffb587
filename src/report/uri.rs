//! Paths as URIs.

use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// A `file:` URI for an absolute path, and a relative reference for any other.
pub(crate) fn uri_of(path: &Path) -> String {
    let bytes = path.as_os_str().as_encoded_bytes().iter();
    let slashed: Vec<u8> =
        bytes.map(|&byte| if cfg!(windows) && byte == b'\\' { b'/' } else { byte }).collect();
    let escaped = percent_encode(&slashed, ESCAPED).to_string();
    match (path.is_absolute(), escaped.starts_with('/')) {
        (false, _) => escaped,
        // A Windows share starts with its host.
        (true, true) if cfg!(windows) => format!("file:{escaped}"),
        (true, true) => format!("file://{escaped}"),
        (true, false) => format!("file:///{}", escaped.replacen("%3A", ":", 1)),
    }
}
