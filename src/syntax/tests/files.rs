//! Files as they are saved: encodings, line ends and control characters.

use super::*;

#[test]
fn every_encoding_decodes_and_encodes_back() {
    let text = "p('é€').\r\n";
    let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let big = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{text}");
    let latin = b":- encoding(iso_latin_1).\np('\xc3\xa9').";
    for (bytes, expected, is_guess) in [
        (text.into(), text, false),
        (marked.clone().into(), text, false),
        (little(text), text, false),
        (little(&marked), text, false),
        (big(text), text, false),
        (big(&marked), text, false),
        (b"p('\xe9\x80').\r\n".into(), text, true),
        (b"% \x81\x8d".into(), "% \u{81}\u{8d}", true),
        (latin.into(), ":- encoding(iso_latin_1).\np('Ã©').", false),
        (b"% a stray \0 in a comment".into(), "% a stray \0 in a comment", false),
        (Vec::new(), "", false),
    ] {
        let decoded = decode(&bytes).unwrap();
        assert_eq!((decoded.text.as_str(), decoded.encoding.is_guess()), (expected, is_guess));
        assert_eq!(decoded.encoding.encode(&decoded.text).unwrap(), bytes);
    }
}

#[test]
fn what_is_not_text_is_refused() {
    let message = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
    for binary in [&b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0"[..], b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", &[0; 64]]
    {
        assert_eq!(decode(binary), Err(DecodeError::Binary));
    }
    assert_eq!(decode(b"\xff\xfe\0\0p\0\0\0"), Err(DecodeError::Utf32));
    assert!(message(b":- encoding(utf8).\np(\xe9).").ends_with("line 2 is not valid UTF-8"));
    assert!(message(b"\xff\xfep\0.").ends_with("line 1 is not valid UTF-16"));
    assert_eq!(decode(&vec![0; MAX_FILE_BYTES + 1]), Err(DecodeError::TooLarge));
}

#[test]
fn a_character_that_the_encoding_lacks_is_not_saved() {
    assert_eq!(decode(b"\xe9").unwrap().encoding.encode("é→").unwrap_err().character, '→');
}

#[test]
fn lines_and_columns() {
    let source = SourceText::new("a\r\néb\rc\n\nd\n".into());
    let lines: Vec<_> = (1..=source.line_count()).map(|line| source.slice(source.line_span(line))).collect();
    assert_eq!(lines, ["a", "éb", "c", "", "d"]);
    assert_eq!(source.position(5), Position { line: 2, column: 2 });
    assert_eq!(source.position(u32::MAX), Position { line: 6, column: 1 });
    assert!(source.line_span(0).is_empty() && source.line_span(99).is_empty());
    assert_eq!([source.slice(Span::new(4, 6)), source.slice(Span::new(99, 2))], ["éb", ""]);
}

#[test]
fn control_characters_become_visible() {
    assert_eq!(printable("a\t\n\x1b[0m\r\x7f\u{9b}\u{202e}"), "a\t\n␛[0m␍␡��");
}
