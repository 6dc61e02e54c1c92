//! Text as people save it.

use super::*;

const TEXT: &str = "größe = 1; // €\n";

fn decoded(bytes: &[u8]) -> Result<Source, String> {
    Source::from_bytes("a.imp", bytes.to_vec()).map_err(|error| error.to_string())
}

#[test]
fn every_encoding_gives_the_same_text() {
    let marked = format!("\u{FEFF}{TEXT}");
    let utf16 = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
    for bytes in
        [TEXT.into(), marked.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
    {
        let source = decoded(&bytes).unwrap();
        assert_eq!((source.text(), source.complaint()), (TEXT, None));
    }
    assert_eq!(Source::new("a.imp", marked).text(), TEXT);
}

#[test]
fn other_bytes_are_windows_1252_with_a_warning() {
    let source = decoded(b"gr\xF6\xDFe = 1; // \x80\n").unwrap();
    assert_eq!(source.text(), TEXT);
    let warning = source.complaint().unwrap();
    assert_eq!((warning.is_error(), warning.span()), (false, Some(Span::at(2, 2))));
    assert_eq!(decoded(b"\xE2\x89\xA4 \xE9").unwrap().text(), "≤ é");
}

#[test]
fn what_is_not_text_is_refused() {
    for (bytes, reason) in [
        (&b"\xCA\xFE\xBA\xBE\0\0\x004"[..], "binary file"),
        (b"\x89\x01\x02\x03\x04", "binary file"),
        (b"x\0=\x001\0;\0", "UTF-16 with no byte-order mark"),
        (b"\xFF\xFEx\0\0\xD8", "not valid UTF-16"),
        (b"\xFF\xFE\0\0x\0\0\0", "UTF-32"),
    ] {
        assert!(decoded(bytes).unwrap_err().contains(reason), "{reason}");
    }
}

#[test]
fn files_that_cannot_be_read() {
    let folder = tempfile::tempdir().unwrap();
    let large = folder.path().join("large.imp");
    File::create(&large).unwrap().set_len(FILE_BYTES as u64 + 1).unwrap();
    for (path, reason) in [
        (folder.path().join("missing.imp"), "there is no such file"),
        (folder.path().to_owned(), "it is a folder"),
        (large, "it is larger than the limit of 256 MiB"),
    ] {
        let message = format!("cannot read {}: {reason}", path.display());
        assert_eq!(Source::read(&path).unwrap_err().message(), message);
    }
}

#[test]
fn lines_end_in_three_ways() {
    let source = Source::new("a.imp", "a\nb\r\nc\r\re\n");
    assert!((1..=source.line_count()).map(|line| source.line(line)).eq(["a", "b", "c", "", "e"]));
    assert_eq!((source.line(0), source.line(9)), ("", ""));
    let mut cursor = source.cursor();
    let lines = [0, 1, 2, 4, 5, 7, 8, 10, 3].map(|offset| cursor.line(offset));
    assert_eq!(lines, [1, 1, 2, 2, 3, 4, 5, 6, 2]);
}
