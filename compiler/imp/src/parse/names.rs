//! Interning, shared by the threads that parse one file.

use std::sync::{Mutex, PoisonError};

use impc_base::source::Span;
use rustc_hash::FxHashMap;

use super::syntax::Symbol;

const RECENT: usize = 64;

type Table<'a> = FxHashMap<&'a str, Symbol>;

/// Every name of a file.
#[derive(Default)]
pub(super) struct Names<'a>(Mutex<Table<'a>>);

impl<'a> Names<'a> {
    /// The text of each symbol.
    pub fn into_spellings(self) -> Vec<&'a str> {
        let table = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut spellings = vec![""; table.len()];
        for (spelling, symbol) in table {
            spellings[symbol.index()] = spelling;
        }
        spellings
    }
}

/// One thread's view of [`Names`]. It takes the lock only for a name that it has not met.
pub(super) struct Interner<'a, 'n> {
    shared: &'n Names<'a>,
    met: Table<'a>,
    /// Short names as numbers, which are quicker to compare than text. A newer one evicts an older.
    recent: [(u64, Symbol); RECENT],
}

impl<'a, 'n> Interner<'a, 'n> {
    pub fn new(shared: &'n Names<'a>) -> Self {
        Interner { shared, met: Table::default(), recent: [(0, Symbol(0)); RECENT] }
    }

    /// The symbol of the name at `span` of `text`, if this thread has met it.
    #[inline]
    pub fn get(&mut self, text: &str, span: Span) -> Option<Symbol> {
        let length = span.end - span.start;
        let bytes = text.as_bytes().get(span.start as usize..).and_then(<[u8]>::first_chunk);
        let Some(&bytes) = bytes.filter(|_| length <= 8) else { return self.look_up(text, span) };
        // No byte of a name is zero, so the key tells its length too.
        let key = u64::from_le_bytes(bytes) << (64 - 8 * length);
        let slot = (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - RECENT.ilog2())) as usize;
        if self.recent[slot].0 != key {
            self.recent[slot] = (key, self.look_up(text, span)?);
        }
        Some(self.recent[slot].1)
    }

    #[inline(never)]
    fn look_up(&self, text: &str, span: Span) -> Option<Symbol> {
        self.met.get(&text[span.range()]).copied()
    }

    pub fn add(&mut self, spelling: &'a str) -> Symbol {
        let symbol = {
            let mut shared = self.shared.0.lock().unwrap_or_else(PoisonError::into_inner);
            let next = Symbol(shared.len() as u32);
            *shared.entry(spelling).or_insert(next)
        };
        self.met.insert(spelling, symbol);
        symbol
    }
}
