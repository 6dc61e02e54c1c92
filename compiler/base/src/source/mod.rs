//! Source text, and finding lines in it.

mod lines;
mod outline;
mod phrase;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

pub use lines::LineCursor;
use lines::Lines;
pub use outline::OutlineLine;
pub use phrase::{Phrase, PhraseKind};

use crate::limits::FILE_BYTES;

/// A line of the source, from 1. Zero marks code that stands on no line.
pub type Line = u32;

/// A count of bytes from the start of the text. The limit on a file's size keeps it in range.
pub type Offset = u32;

/// A stretch of the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    /// Its first byte.
    pub start: Offset,
    /// The byte after its last.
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

/// The text of a program, and the name that messages call it by. Clones share the text.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: Arc<String>,
    lines: Arc<Lines>,
    /// Where the first byte that was read as Windows-1252 is.
    pub(crate) first_legacy_byte: Option<Offset>,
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
        Source {
            name: name.into(),
            text: text.into(),
            lines: lines.into(),
            first_legacy_byte: None,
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
}

#[doc(hidden)]
impl Source {
    /// How many lines there are. A line ending at the very end starts no further line.
    pub fn line_count(&self) -> Line {
        let last = self.lines.count();
        last - Line::from(last > 1 && self.line(last).is_empty())
    }

    /// The text of a line, counted from 1, without its ending. It is empty if there is no such line.
    pub fn line(&self, line: Line) -> &str {
        self.lines.span(line).map_or("", |it| self.text[it.range()].trim_end_matches(['\n', '\r']))
    }

    /// The line that holds `offset`, and where that line starts.
    pub fn line_at(&self, offset: Offset) -> (Line, Offset) {
        let (line, span) = self.lines.find(offset);
        (line, span.start)
    }

    /// Where a line starts, if there is such a line.
    pub fn start_of(&self, line: Line) -> Option<Offset> {
        self.lines.span(line).map(|it| it.start)
    }

    /// Finds lines quickly for offsets that come in order.
    pub fn cursor(&self) -> LineCursor<'_> {
        self.lines.cursor()
    }
}
