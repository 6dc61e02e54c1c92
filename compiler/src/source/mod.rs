//! Source text: reading it, decoding it, and finding lines in it.

mod decode;
mod lines;

#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::limits::FILE_BYTES;
use crate::tree::Line;
pub(crate) use lines::LineCursor;
use lines::Lines;

/// A count of bytes from the start of the text. [`FILE_BYTES`] keeps it in range.
pub(crate) type Offset = u32;

/// A stretch of the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: Offset,
    pub end: Offset,
}

impl Span {
    /// The `length` bytes from `start`.
    pub fn at(start: Offset, length: usize) -> Self {
        Span { start, end: start + length as Offset }
    }

    /// The same stretch, for slicing.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The text of a program, and the name that messages call it by.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    lines: Lines,
    /// Where the first byte that was read as Windows-1252 is.
    first_legacy_byte: Option<Offset>,
}

impl Source {
    /// Wraps text that is already decoded. A byte-order mark is dropped.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.starts_with('\u{FEFF}') {
            text.remove(0);
        }
        // The parser refuses a longer text, so nothing asks for its lines.
        let lines = Lines::of(if text.len() <= FILE_BYTES { &text } else { "" });
        Source { name: name.into(), text, lines, first_legacy_byte: None }
    }

    /// Decodes UTF-8, or UTF-16 with a byte-order mark. Bytes that are not valid UTF-8 are read as
    /// Windows-1252, and compiling them gives a warning.
    ///
    /// # Errors
    /// If there are too many bytes, or they are not text.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        let name = name.into();
        if bytes.len() > FILE_BYTES {
            return Err(too_large(&name));
        }
        let decoded = decode::decode(bytes).map_err(|reason| unreadable(&name, reason))?;
        let first_legacy_byte = decoded.first_legacy_byte;
        Ok(Source { first_legacy_byte, ..Source::new(name, decoded.text) })
    }

    /// Reads and decodes a file. The path `-` means standard input, which is named `<stdin>`.
    ///
    /// # Errors
    /// If the file cannot be read, or as for [`Source::from_bytes`].
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "<stdin>".into() } else { path.display().to_string() };
        let bytes = if is_stdin { read_bounded(io::stdin().lock(), 0) } else { read_file(path) };
        match bytes {
            Ok(bytes) => Source::from_bytes(name, bytes),
            Err(error) => Err(match error.kind() {
                ErrorKind::FileTooLarge => too_large(&name),
                ErrorKind::NotFound => unreadable(&name, "there is no such file"),
                ErrorKind::PermissionDenied => unreadable(&name, "permission denied"),
                ErrorKind::IsADirectory => unreadable(&name, "it is a folder"),
                _ => unreadable(&name, &error.to_string()),
            }),
        }
    }

    /// The name, as it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name without its folders.
    pub fn file_name(&self) -> &str {
        Path::new(&self.name).file_name().and_then(|name| name.to_str()).unwrap_or(&self.name)
    }

    /// The decoded text, with its line endings as they were.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// How many lines there are. A line ending at the very end starts no further line.
    pub(crate) fn line_count(&self) -> Line {
        let last = self.lines.count();
        last - Line::from(last > 1 && self.line(last).is_empty())
    }

    /// The text of a line, counted from 1, without its ending. It is empty if there is no such line.
    pub(crate) fn line(&self, line: Line) -> &str {
        self.lines.span(line).map_or("", |it| self.text[it.range()].trim_end_matches(['\n', '\r']))
    }

    /// The line that holds `offset`, and where that line starts.
    pub(crate) fn line_at(&self, offset: Offset) -> (Line, Offset) {
        let (line, span) = self.lines.find(offset);
        (line, span.start)
    }

    /// Finds lines quickly for offsets that come in order.
    pub(crate) fn cursor(&self) -> LineCursor<'_> {
        self.lines.cursor()
    }

    /// What there is to say about the text before parsing it.
    pub(crate) fn complaint(&self) -> Option<Diagnostic> {
        if self.text.len() > FILE_BYTES {
            return Some(too_large(&self.name));
        }
        let at = self.first_legacy_byte?;
        let length = self.text[at as usize..].chars().next().map_or(0, char::len_utf8);
        let message = "bytes that are not valid UTF-8 were read as Windows-1252";
        Some(
            Diagnostic::warning(Span::at(at, length), message)
                .label("this is the first")
                .help("save the file as UTF-8"),
        )
    }
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    if metadata.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    if metadata.len() > FILE_BYTES as u64 {
        return Err(ErrorKind::FileTooLarge.into());
    }
    read_bounded(File::open(path)?, metadata.len() as usize)
}

/// Stops just past the limit, because a pipe or a device may never end.
fn read_bounded(reader: impl Read, expected: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected);
    reader.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn unreadable(name: &str, reason: &str) -> Diagnostic {
    Diagnostic::general(format!("cannot read {name}: {reason}")).in_file(name)
}

fn too_large(name: &str) -> Diagnostic {
    unreadable(name, &format!("it is larger than the limit of {} MiB", FILE_BYTES >> 20))
}
