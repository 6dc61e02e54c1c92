//! From the bytes that an editor saved to text.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::Offset;

const BINARY: &str = "it is a binary file, not a program's text";

/// Text, and where the first byte that was read as Windows-1252 is.
pub(super) struct Decoded {
    pub text: String,
    pub first_legacy_byte: Option<Offset>,
}

/// Decodes `bytes`, or says why they are not text.
pub(super) fn decode(mut bytes: Vec<u8>) -> Result<Decoded, &'static str> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err("it is in UTF-32; save it as UTF-8");
    }
    match Encoding::for_bom(&bytes) {
        Some((encoding, mark)) if encoding == UTF_8 => drop(bytes.drain(..mark)),
        Some((utf16, mark)) => {
            let text = utf16.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
            let text = text.ok_or("it starts as UTF-16 does, but it is not valid UTF-16")?;
            bytes = text.into_owned().into_bytes();
        }
        None if looks_like_utf16(&bytes) => {
            return Err("it seems to be in UTF-16 with no byte-order mark; save it as UTF-8");
        }
        None => {}
    }
    if memchr::memchr(0, &bytes).is_some() {
        return Err(BINARY);
    }
    let error = match String::from_utf8(bytes) {
        Ok(text) => return Ok(Decoded { text, first_legacy_byte: None }),
        Err(error) => error,
    };
    let bytes = error.as_bytes();
    let is_control = |byte: &&u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    if bytes.iter().filter(is_control).count() > 1 + bytes.len() / 32 {
        return Err(BINARY);
    }
    // What is valid stays, so one stray byte does not spoil the `≤` on another line.
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    Ok(Decoded { text, first_legacy_byte: Some(error.utf8_error().valid_up_to() as Offset) })
}

/// Whether the first characters are ASCII with a zero byte always on the same side.
fn looks_like_utf16(bytes: &[u8]) -> bool {
    let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let pairs = || bytes.chunks_exact(2).take(4);
    bytes.len() >= 4
        && (0..2).any(|side| pairs().all(|pair| pair[side] == 0 && is_text(pair[1 - side])))
}
