//! Interning, shared by the threads that parse one file.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::syntax::Symbol;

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
}

impl<'a, 'n> Interner<'a, 'n> {
    pub fn new(shared: &'n Names<'a>) -> Self {
        Interner { shared, met: Table::default() }
    }

    #[inline]
    pub fn get(&self, spelling: &str) -> Option<Symbol> {
        self.met.get(spelling).copied()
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
