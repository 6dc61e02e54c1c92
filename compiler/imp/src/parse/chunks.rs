//! Parsing a large file of brace syntax on several threads.
//!
//! The text is cut where its layout suggests that a top-level item starts, and each chunk is parsed
//! as a file. A wrong guess cannot go unseen: a cut inside a comment, a bracket or a statement
//! leaves the chunk before it unfinished, and a cut before `else` leaves a stray one. So if every
//! chunk is clean, their items are those of the whole. If not, the caller parses in one go, which
//! also makes the diagnostics independent of the cuts.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use impc_base::source::{Offset, Source, Span};
use impc_base::workers::Workers;

use super::parser::Parsed;

/// Enough work to be worth a parser of its own.
const CHUNK_BYTES: usize = 96 << 10;

/// The whole file, if it has several chunks and all are clean.
pub(super) fn parse<'a>(
    source: &'a Source,
    parse: impl Fn(Span) -> Parsed<'a> + Sync,
) -> Option<Parsed<'a>> {
    let chunks = cut(source.text().as_bytes());
    if chunks.len() < 2 {
        return None;
    }
    let failed = AtomicBool::new(false);
    let parse_chunk = |(): &mut (), index: usize| {
        if failed.load(Relaxed) {
            return None;
        }
        let parsed = parse(chunks[index]);
        let clean = parsed.diagnostics.is_empty() && !parsed.depends_on_what_follows;
        failed.fetch_or(!clean, Relaxed);
        clean.then_some(parsed)
    };
    let parts = Workers::for_source(source.text().len()).map(chunks.len(), || (), parse_chunk);
    let mut parts = parts.into_iter();
    let mut whole = parts.next()??;
    for part in parts {
        let Parsed { program: mut part, skimmed, .. } = part?;
        whole.skimmed.extend(skimmed);
        whole.program.functions.append(&mut part.functions);
        whole.program.statements.append(&mut part.statements);
        whole.program.declares |= part.declares;
        whole.program.prints |= part.prints;
    }
    Some(whole)
}

fn cut(text: &[u8]) -> Vec<Span> {
    let (mut chunks, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let from = text.len().min(start + CHUNK_BYTES);
        let mut line_starts =
            memchr::memchr2_iter(b'\n', b'\r', &text[from..]).map(|at| from + at + 1);
        let end = line_starts.find(|&at| starts_item(text, at)).unwrap_or(text.len());
        chunks.push(Span::at(start as Offset, end - start));
        start = end;
    }
    chunks
}

/// Whether the line at `at` is not indented, and follows the end of a statement.
fn starts_item(text: &[u8], at: usize) -> bool {
    let (before, line) = text.split_at(at);
    let continues = [&b"else"[..], b"catch", b"while"].iter().any(|word| line.starts_with(word));
    line.first().is_some_and(|&first| first.is_ascii_alphabetic() || first == b'/')
        && !continues
        && matches!(before.trim_ascii_end().last(), Some(b';' | b'}'))
}
