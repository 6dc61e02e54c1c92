//! Big-endian numbers and modified UTF-8.

use std::borrow::Cow;

use crate::Checked;

/// The bytes that have not been read yet.
#[derive(Clone, Copy, Default)]
pub struct Reader<'b>(pub &'b [u8]);

impl<'b> Reader<'b> {
    #[inline]
    pub fn take(&mut self, length: usize) -> Checked<&'b [u8]> {
        let Some(taken) = self.0.split_off(..length) else { reject!("the bytes end too soon") };
        Ok(taken)
    }

    #[inline]
    pub fn array<const N: usize>(&mut self) -> Checked<[u8; N]> {
        let Some((taken, rest)) = self.0.split_first_chunk() else {
            reject!("the bytes end too soon")
        };
        self.0 = rest;
        Ok(*taken)
    }

    #[inline]
    pub fn u8(&mut self) -> Checked<u8> {
        self.array().map(u8::from_be_bytes)
    }

    #[inline]
    pub fn u16(&mut self) -> Checked<u16> {
        self.array().map(u16::from_be_bytes)
    }

    #[inline]
    pub fn i32(&mut self) -> Checked<i32> {
        self.array().map(i32::from_be_bytes)
    }

    /// The bytes that follow a 32-bit length.
    pub fn sized(&mut self) -> Checked<Reader<'b>> {
        let length = self.array().map(u32::from_be_bytes)?;
        self.take(length as usize).map(Reader)
    }

    /// The entries that follow a 16-bit count.
    pub fn table<T>(&mut self, mut entry: impl FnMut(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        (0..self.u16()?).map(|_| entry(self)).collect()
    }

    pub fn finish(self) -> Checked {
        ensure!(self.0.is_empty(), "{} bytes are left over", self.0.len());
        Ok(())
    }
}

/// `text` as a class file holds it (JVMS 4.4.7).
pub fn modified_utf8(text: &str) -> Cow<'_, [u8]> {
    if text.is_ascii() && !text.contains('\0') {
        return text.as_bytes().into();
    }
    let mut bytes = Vec::new();
    for unit in text.encode_utf16() {
        let tail = |shift: u16| 0x80 | (unit >> shift & 0x3F) as u8;
        match unit {
            1..0x80 => bytes.push(unit as u8),
            0 | 0x80..0x800 => bytes.extend([0xC0 | (unit >> 6) as u8, tail(0)]),
            _ => bytes.extend([0xE0 | (unit >> 12) as u8, tail(6), tail(0)]),
        }
    }
    bytes.into()
}

/// Whether these bytes are modified UTF-8, with each unit in its one proper form.
pub fn is_modified_utf8(mut bytes: &[u8]) -> bool {
    loop {
        bytes = match bytes {
            [] => return true,
            [1..0x80, rest @ ..]
            | [0xC0, 0x80, rest @ ..]
            | [0xC2..0xE0, 0x80..0xC0, rest @ ..]
            | [0xE0, 0xA0..0xC0, 0x80..0xC0, rest @ ..]
            | [0xE1..0xF0, 0x80..0xC0, 0x80..0xC0, rest @ ..] => rest,
            _ => return false,
        };
    }
}

/// A name from a class file, fit for a message.
pub fn shown(name: &[u8]) -> String {
    const LONGEST: usize = 200;
    let (start, more) = name.get(..LONGEST).map_or((name, ""), |start| (start, "..."));
    format!("{}{more}", String::from_utf8_lossy(start).escape_debug())
}
