//! From offsets to lines. A line ends in LF, CRLF or CR.

use super::{Line, Offset, Span};

/// Where each line starts, and then where the text ends.
#[derive(Clone, Debug)]
pub(super) struct Lines(Vec<Offset>);

impl Lines {
    pub fn of(text: &str) -> Self {
        let bytes = text.as_bytes();
        let (blocks, rest) = bytes.as_chunks();
        let mut last = [0; BLOCK];
        last[..rest.len()].copy_from_slice(rest);
        let mut starts = Vec::with_capacity(bytes.len() / 32 + 2);
        starts.push(0);
        for (first, block) in (0..).step_by(BLOCK).zip(blocks.iter().chain([&last])) {
            let mut endings = endings(block);
            while endings != 0 {
                let at = first + endings.trailing_zeros() as usize;
                if bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n') {
                    starts.push(at as Offset + 1);
                }
                endings &= endings - 1;
            }
        }
        starts.push(bytes.len() as Offset);
        Lines(starts)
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

/// Lines are too short to be worth a search each, so a block's endings are found at once.
const BLOCK: usize = u64::BITS as usize;

/// A bit for each LF and each CR.
#[inline]
fn endings(block: &[u8; BLOCK]) -> u64 {
    let flags = block.map(|byte| u8::from(byte == b'\n' || byte == b'\r'));
    // The product has the low bit of each of eight bytes in its top byte.
    let gather =
        |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |bits, eight| bits << 8 | gather(eight))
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

#[test]
fn an_ending_is_found_at_every_place_in_a_block() {
    for (length, ending) in (0..3 * BLOCK).flat_map(|it| ["\n", "\r", "\r\n"].map(|end| (it, end)))
    {
        let text = format!("{}{ending}é{ending}", "x".repeat(length));
        let starts = [0, length + ending.len(), text.len(), text.len()];
        assert_eq!(Lines::of(&text).0, starts.map(|it| it as Offset));
    }
}
