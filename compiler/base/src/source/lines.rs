//! From offsets to lines. A line ends in LF, CRLF or CR.

use super::{Line, Offset, Span};

/// Where each line starts, and then where the text ends.
#[derive(Clone, Debug)]
pub(super) struct Lines(Vec<Offset>);

impl Lines {
    pub fn of(text: &str) -> Self {
        let bytes = text.as_bytes();
        let endings = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
        let starts = [0].into_iter().chain(endings.map(|at| at + 1));
        Lines(starts.chain([bytes.len()]).map(|at| at as Offset).collect())
    }

    /// With a further line starting at each of `cuts`.
    pub fn cut_at(&self, cuts: impl Iterator<Item = Offset>) -> Self {
        let (starts, end) = self.0.split_at(self.0.len() - 1);
        let mut starts = Vec::from_iter(starts.iter().copied().chain(cuts));
        starts.sort_unstable();
        starts.dedup();
        Lines([&starts, end].concat())
    }

    pub fn count(&self) -> Line {
        self.0.len() as Line - 1
    }

    /// A line with its ending.
    pub fn span(&self, line: Line) -> Option<Span> {
        let end = *self.0.get(line as usize)?;
        Some(Span { start: self.0[line.checked_sub(1)? as usize], end })
    }

    pub fn find(&self, offset: Offset) -> (Line, Span) {
        let line = self.0[..self.0.len() - 1].partition_point(|&start| start <= offset);
        (line as Line, Span { start: self.0[line - 1], end: self.0[line] })
    }

    pub fn cursor(&self) -> LineCursor<'_> {
        LineCursor { lines: self, line: 0, span: Span::default() }
    }
}

/// Remembers the last line that it found, because the next offset is usually on it or just after.
pub struct LineCursor<'s> {
    lines: &'s Lines,
    line: Line,
    span: Span,
}

impl LineCursor<'_> {
    /// The line that holds `offset`.
    #[inline]
    pub fn line(&mut self, offset: Offset) -> Line {
        if !(self.span.start..self.span.end).contains(&offset) {
            self.seek(offset);
        }
        self.line
    }

    fn seek(&mut self, offset: Offset) {
        let near = (self.line + 1..self.line + 5)
            .map_while(|line| Some((line, self.lines.span(line)?)))
            .find(|(_, span)| (span.start..span.end).contains(&offset));
        (self.line, self.span) = near.unwrap_or_else(|| self.lines.find(offset));
    }
}
