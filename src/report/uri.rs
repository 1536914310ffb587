//! Paths as URIs, and back.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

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

/// `None` unless the URI names a local file. Editors differ in what they escape, so nothing has to be.
pub(crate) fn path_of(uri: &str) -> Option<PathBuf> {
    let (_, rest) = uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let host = Some(host).filter(|host| !host.is_empty() && !host.eq_ignore_ascii_case("localhost"));
    native_path(host, percent_decode_str(path).collect()).filter(|path| path.is_absolute())
}

#[cfg(unix)]
fn native_path(host: Option<&str>, bytes: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;
    host.is_none().then(|| std::ffi::OsString::from_vec(bytes).into())
}

#[cfg(not(unix))]
fn native_path(host: Option<&str>, bytes: Vec<u8>) -> Option<PathBuf> {
    let path = String::from_utf8(bytes).ok()?;
    Some(match host {
        Some(host) => format!("//{host}{path}").into(),
        None => path.trim_start_matches('/').into(),
    })
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_path_comes_back_from_its_uri() {
        let path = Path::new("/a b/é#1?/50%:[x].pl");
        assert_eq!(uri_of(path), "file:///a%20b/%C3%A9%231%3F/50%25%3A%5Bx%5D.pl");
        assert_eq!(path_of(&uri_of(path)).as_deref(), Some(path));
        assert_eq!(uri_of(Path::new("../a:b.pl")), "../a%3Ab.pl");
    }

    #[test]
    fn every_spelling_of_a_local_file_is_read() {
        for uri in ["file:///a%20%c3%a9.pl", "FILE://localhost/a é.pl", "file:/a%20é.pl"] {
            assert_eq!(path_of(uri), Some("/a é.pl".into()), "{uri}");
        }
        for uri in ["untitled:1", "file://elsewhere/a.pl", "file:a.pl", "file://", ""] {
            assert_eq!(path_of(uri), None, "{uri}");
        }
    }
}
