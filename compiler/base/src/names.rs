//! Interning, shared by the threads that parse one file.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::source::Span;

const RECENT: usize = 256;

/// An interned name. Its number may depend on the timing of threads, so it has no order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub u32);

impl Symbol {
    /// Its place in [`spellings`], or in a table of the same length.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The symbol of each name.
pub type Table<'a> = FxHashMap<&'a str, Symbol>;

/// Every name of a file.
#[derive(Default)]
pub struct Names<'a>(Mutex<Table<'a>>);

impl<'a> Names<'a> {
    /// The names, once nothing more is added.
    pub fn into_table(self) -> Table<'a> {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The text of each symbol.
pub fn spellings<'a>(table: &Table<'a>) -> Vec<&'a str> {
    let mut spellings = vec![""; table.len()];
    for (&spelling, symbol) in table {
        spellings[symbol.index()] = spelling;
    }
    spellings
}

/// Where a parser gets the symbol of a name that it has not met.
#[derive(Clone, Copy)]
pub enum Numbering<'a, 'n> {
    /// From a table that all parsers add to.
    Shared(&'n Names<'a>),
    /// From the names of the top level. Any other gets a later number, for this parser alone.
    After(&'n Table<'a>),
}

/// The names that one parser has met.
pub struct Interner<'a, 'n> {
    numbering: Numbering<'a, 'n>,
    met: Table<'a>,
    /// Short names as numbers, which are quicker to compare than text. A newer one evicts an older.
    recent: [(u64, Symbol); RECENT],
}

impl<'a, 'n> Interner<'a, 'n> {
    /// One that has met no name.
    pub fn new(numbering: Numbering<'a, 'n>) -> Self {
        Interner { numbering, met: Table::default(), recent: [(0, Symbol(0)); RECENT] }
    }

    /// The symbol of the short name of this `length` at `start`, if it was met lately.
    #[inline(always)]
    pub fn recent(&self, text: &str, start: usize, length: usize) -> Option<Symbol> {
        let (key, slot) = key(text, start, length)?;
        (self.recent[slot].0 == key).then_some(self.recent[slot].1)
    }

    /// The symbol of the name at `span` of `text`, if this parser has met it.
    #[inline]
    pub fn get(&mut self, text: &str, span: Span) -> Option<Symbol> {
        let symbol = *self.met.get(&text[span.range()])?;
        if let Some((key, slot)) = key(text, span.start as usize, span.range().len()) {
            self.recent[slot] = (key, symbol);
        }
        Some(symbol)
    }

    /// The symbol of a name that this parser has not met.
    pub fn add(&mut self, spelling: &'a str) -> Symbol {
        let symbol = match self.numbering {
            Numbering::Shared(names) => {
                let mut shared = names.0.lock().unwrap_or_else(PoisonError::into_inner);
                let next = Symbol(shared.len() as u32);
                *shared.entry(spelling).or_insert(next)
            }
            Numbering::After(top) => {
                let own = Symbol((top.len() + self.met.len()) as u32);
                top.get(spelling).copied().unwrap_or(own)
            }
        };
        self.met.insert(spelling, symbol);
        symbol
    }
}

/// A short name as a number, and its place among the recent ones.
#[inline(always)]
fn key(text: &str, start: usize, length: usize) -> Option<(u64, usize)> {
    let bytes = text.as_bytes().get(start..)?.first_chunk().filter(|_| length <= 8)?;
    // No byte of a name is zero, so the key tells its length too.
    let key = u64::from_le_bytes(*bytes) << (64 - 8 * length);
    Some((key, (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - RECENT.ilog2())) as usize))
}
