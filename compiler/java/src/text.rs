//! The text that the lexer reads: the source, with each `\u0041` replaced by its character.

use bumpalo_herd::Herd;
use impc_base::diagnostic::{self, Diagnostic};
use impc_base::source::{Line, LineCursor, Offset, Source, Span};
use memchr::{memchr, memmem};

/// A source with its Unicode escapes translated. Every offset in this crate is into the translation.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub source: &'a Source,
    pub all: &'a str,
    /// The end of each escape, in the translation and in the source.
    ends: &'a [(Offset, Offset)],
    /// Where half of a surrogate pair stands alone. UTF-8 has none, so U+FFFD holds its place.
    lone_surrogates: &'a [Offset],
}

impl<'a> Text<'a> {
    /// Translates `source`. An error is in the offsets of the source.
    pub fn new(source: &'a Source, arenas: &'a Herd) -> Result<Self, Diagnostic> {
        let written = source.text();
        if memmem::find(written.as_bytes(), br"\u").is_none() {
            return Ok(Text { source, all: written, ends: &[], lone_surrogates: &[] });
        }
        let (mut all, mut ends, mut lone_surrogates) = (String::new(), Vec::new(), Vec::new());
        let (mut copied, mut at) = (0, 0);
        // Whether the last character is a backslash that escapes the next.
        let mut is_escaped = false;
        while let Some(gap) = memchr(b'\\', &written.as_bytes()[at..]) {
            let start = at + gap;
            is_escaped &= gap == 0;
            let unit = if is_escaped && start != copied { None } else { unit_at(written, start)? };
            let Some((unit, end)) = unit else {
                (at, is_escaped) = (start + 1, !is_escaped);
                continue;
            };
            all += &written[copied..start];
            let (character, end) = character(written, unit, end);
            if character.is_none() {
                lone_surrogates.push(all.len() as Offset);
            }
            all.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
            ends.push((all.len() as Offset, end as Offset));
            (at, copied, is_escaped) = (end, end, character == Some('\\') && !is_escaped);
        }
        let arena = arenas.get();
        Ok(Text {
            source,
            all: arena.alloc_str(&(all + &written[copied..])),
            ends: arena.alloc_slice_copy(&ends),
            lone_surrogates: arena.alloc_slice_copy(&lone_surrogates),
        })
    }

    /// The text in `span`.
    #[inline]
    pub fn at(&self, span: Span) -> &'a str {
        &self.all[span.range()]
    }

    /// The offset in the source of one in the translation.
    #[inline]
    pub fn original(&self, offset: Offset) -> Offset {
        let before = &self.ends[..self.ends.partition_point(|&(end, _)| end <= offset)];
        before.last().map_or(offset, |&(end, original)| original + (offset - end))
    }

    pub fn has_lone_surrogate(&self, span: Span) -> bool {
        let first = self.lone_surrogates.partition_point(|&at| at < span.start);
        self.lone_surrogates.get(first).is_some_and(|&at| at < span.end)
    }

    pub fn lines(&self) -> Lines<'a> {
        Lines { text: *self, cursor: self.source.cursor() }
    }

    /// Adds what was `found` in the translation to `out`, as said of the source.
    pub fn publish(&self, found: impl IntoIterator<Item = Diagnostic>, out: &mut Vec<Diagnostic>) {
        let moved = found.into_iter().map(|it| it.moved(|offset| self.original(offset)));
        diagnostic::publish(moved.collect(), self.source, out);
    }
}

/// Finds the lines of the source, quickly for offsets that come in order.
pub(crate) struct Lines<'a> {
    text: Text<'a>,
    cursor: LineCursor<'a>,
}

impl Lines<'_> {
    #[inline]
    pub fn line(&mut self, offset: Offset) -> Line {
        self.cursor.line(self.text.original(offset))
    }
}

/// The UTF-16 unit of the escape at `start`, if there is one, and where the escape ends.
fn unit_at(text: &str, start: usize) -> Result<Option<(u16, usize)>, Diagnostic> {
    let Some(rest) = text[start..].strip_prefix(r"\u") else { return Ok(None) };
    let digits = rest.trim_start_matches('u');
    let count = digits.bytes().take(4).take_while(u8::is_ascii_hexdigit).count();
    let end = text.len() - digits.len() + count;
    match u16::from_str_radix(&digits[..count], 16) {
        Ok(unit) if count == 4 => Ok(Some((unit, end))),
        _ => {
            let span = Span::at(start as Offset, end - start);
            Err(Diagnostic::error(span, r"`\u` is not followed by four hexadecimal digits")
                .help(r"it starts an escape even in a comment: write `\\u` for the text itself"))
        }
    }
}

/// The character of a `unit` whose escape ends at `end`, which may take the next escape too.
fn character(text: &str, unit: u16, end: usize) -> (Option<char>, usize) {
    if let Some(character) = char::from_u32(unit.into()) {
        return (Some(character), end);
    }
    let pair = unit_at(text, end).ok().flatten();
    let joined = pair.and_then(|(low, end)| Some((char::decode_utf16([unit, low]).next()?, end)));
    match joined {
        Some((Ok(character), end)) => (Some(character), end),
        _ => (None, end),
    }
}
