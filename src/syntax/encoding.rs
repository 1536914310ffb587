//! The bytes of a file to text, and back to the very same bytes.

use std::borrow::Cow;
use std::fmt;

use encoding_rs::{WINDOWS_1252, mem};

use super::chars::is_line_end;
use super::lexer::first_line;
use super::{MAX_FILE_BYTES, SourceText};

/// How much of a file's start is looked at to tell text from other data.
const SAMPLE_BYTES: usize = 8192;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Decoded {
    /// Without a byte order mark, and with line ends as they were saved.
    pub text: String,
    pub encoding: Encoding,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    has_mark: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    Latin1,
    Windows1252,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("the file is larger than {} MiB, which is telltale's limit", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error("the file holds binary data, not Prolog text")]
    Binary,
    #[error("the file is saved as UTF-32, which telltale does not read; save it as UTF-8")]
    Utf32,
    #[error("the file is marked as {encoding}, but line {line} is not valid {encoding}")]
    Malformed { encoding: Encoding, line: usize },
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("the character {character:?} cannot be saved as {encoding}, the encoding of the file")]
pub struct EncodeError {
    pub character: char,
    pub encoding: Encoding,
}

/// Goes by a byte order mark, the zero bytes of UTF-16, or an `:- encoding(...)` directive.
/// Any other file is UTF-8 if it can be, and else Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(DecodeError::Utf32);
    }
    let decoded = if let Some(charset) = marked(bytes) {
        Encoding { charset, has_mark: true }.decode(&bytes[charset.mark().len()..])?
    } else if let Some(charset) = unmarked_utf16(bytes) {
        Encoding { charset, has_mark: false }.decode(bytes).map_err(|_| DecodeError::Binary)?
    } else {
        decode_by_content(bytes)?
    };
    if is_binary(&decoded) { Err(DecodeError::Binary) } else { Ok(decoded) }
}

fn marked(bytes: &[u8]) -> Option<Charset> {
    [Charset::Utf8, Charset::Utf16Le, Charset::Utf16Be].into_iter().find(|set| bytes.starts_with(set.mark()))
}

/// Prolog text is largely ASCII, whose UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<Charset> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    if !sample.contains(&0) {
        return None;
    }
    let zeros = |first: usize| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let charset = if odd > even { Charset::Utf16Le } else { Charset::Utf16Be };
    (even.abs_diff(odd) > sample.len() / 8).then_some(charset)
}

fn decode_by_content(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    let decode_as = |charset| Encoding { charset, has_mark: false }.decode(bytes);
    let likeliest = decode_as(Charset::Utf8).or_else(|_| decode_as(Charset::Windows1252))?;
    match declared(&likeliest.text) {
        Some(charset) if charset != likeliest.encoding.charset => decode_as(charset),
        _ => Ok(likeliest),
    }
}

/// What the first `:- encoding(Name)` at the start of a line asks for.
fn declared(text: &str) -> Option<Charset> {
    const OPENING: &str = "encoding(";
    let is_blank = |letter: char| letter.is_whitespace() && !is_line_end(letter);
    let name = memchr::memmem::find_iter(text.as_bytes(), OPENING).find_map(|at| {
        let before = text[..at].trim_end_matches(is_blank).strip_suffix(":-")?.trim_end_matches(is_blank);
        let starts_line = before.chars().next_back().is_none_or(is_line_end);
        let argument = starts_line.then(|| first_line(&text[at + OPENING.len()..]))?;
        Some(argument.split_once(')')?.0.trim().trim_matches('\''))
    })?;
    match name.to_ascii_lowercase().as_str() {
        "utf8" | "utf-8" => Some(Charset::Utf8),
        "iso_latin_1" | "iso-8859-1" | "octet" => Some(Charset::Latin1),
        _ => None,
    }
}

/// A stray control character leaves a file text; many, or a zero among bytes that are not UTF-8, do not.
fn is_binary(Decoded { text, encoding }: &Decoded) -> bool {
    let sample = &text.as_bytes()[..text.len().min(SAMPLE_BYTES)];
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=6 | 14..=25 | 28..=31)).count();
    controls > 2 + sample.len() / 16 || (encoding.is_guess() && sample.contains(&0))
}

impl Charset {
    fn mark(self) -> &'static [u8] {
        match self {
            Self::Utf8 => b"\xef\xbb\xbf",
            Self::Utf16Le => b"\xff\xfe",
            Self::Utf16Be => b"\xfe\xff",
            Self::Latin1 | Self::Windows1252 => b"",
        }
    }
}

impl Encoding {
    /// Whether the file was not UTF-8 and gave no sign of what it is, so that letters may be wrong.
    pub fn is_guess(&self) -> bool {
        self.charset == Charset::Windows1252
    }

    pub fn encode(&self, text: &str) -> Result<Vec<u8>, EncodeError> {
        let mark = if self.has_mark { self.charset.mark() } else { b"" };
        match self.encode_unmarked(text) {
            Some(bytes) => Ok([mark, &bytes].concat()),
            None => {
                let is_lacking = |c: &char| self.encode_unmarked(c.encode_utf8(&mut [0; 4])).is_none();
                let character = text.chars().find(is_lacking).unwrap_or_default();
                Err(EncodeError { character, encoding: *self })
            }
        }
    }

    fn encode_unmarked<'t>(&self, text: &'t str) -> Option<Cow<'t, [u8]>> {
        match self.charset {
            Charset::Utf8 => Some(text.as_bytes().into()),
            Charset::Utf16Le => Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Charset::Utf16Be => Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Charset::Latin1 => mem::is_str_latin1(text).then(|| mem::encode_latin1_lossy(text)),
            Charset::Windows1252 => {
                let (bytes, _, lacks_some) = WINDOWS_1252.encode(text);
                (!lacks_some).then_some(bytes)
            }
        }
    }

    fn decode(self, bytes: &[u8]) -> Result<Decoded, DecodeError> {
        let codec = match self.charset {
            Charset::Latin1 => return Ok(Decoded { text: mem::decode_latin1(bytes).into(), encoding: self }),
            Charset::Utf8 => encoding_rs::UTF_8,
            Charset::Utf16Le => encoding_rs::UTF_16LE,
            Charset::Utf16Be => encoding_rs::UTF_16BE,
            Charset::Windows1252 => WINDOWS_1252,
        };
        let (text, is_malformed) = codec.decode_without_bom_handling(bytes);
        if is_malformed {
            let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
            let line = SourceText::new(text[..offset].to_owned()).position(offset as u32).line;
            return Err(DecodeError::Malformed { encoding: self, line });
        }
        Ok(Decoded { text: text.into(), encoding: self })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.charset {
            Charset::Utf8 => "UTF-8",
            Charset::Utf16Le | Charset::Utf16Be => "UTF-16",
            Charset::Latin1 => "Latin-1",
            Charset::Windows1252 => "Windows-1252",
        })
    }
}
