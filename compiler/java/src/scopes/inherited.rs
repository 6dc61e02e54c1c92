//! Where paths of `I` edges end.
//!
//! Classes are ranked so that each comes just before its descendants. A declaration is then seen from
//! one range of ranks, but for the ranges in it where another hides it. So a binary search finds the
//! nearest declaration of a key, however far up that is.

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;

/// For one key, what the classes from each rank on see.
type Changes<T> = Vec<(u32, Option<T>)>;

/// The declarations of members, each under a key such as its name.
pub(crate) struct Inherited<K, T> {
    keys: FxHashMap<K, usize>,
    changes: Vec<Changes<T>>,
    /// For each declaration in the current class and its ancestors: its key, the rank at which it is
    /// no longer seen, and what it hides.
    open: Vec<(usize, u32, Option<T>)>,
    /// The ranks of the current class and its descendants.
    ranks: Range<u32>,
}

impl<K, T> Default for Inherited<K, T> {
    fn default() -> Self {
        Inherited { keys: FxHashMap::default(), changes: Vec::new(), open: Vec::new(), ranks: 0..0 }
    }
}

impl<K: Hash + Eq, T: Copy> Inherited<K, T> {
    /// Goes on to the class whose descendants have these `ranks`. Classes come in order of rank.
    pub fn enter(&mut self, ranks: Range<u32>) {
        while let Some((key, end, hidden)) = self.open.pop_if(|it| it.1 <= ranks.start) {
            self.changes[key].push((end, hidden));
        }
        self.ranks = ranks;
    }

    /// Adds a declaration to the current class, and gives the one that it hides.
    pub fn declare(&mut self, key: K, declaration: T) -> Option<T> {
        let key = *self.keys.entry(key).or_insert_with(|| {
            self.changes.push(Changes::new());
            self.changes.len() - 1
        });
        let hidden = self.changes[key].last().and_then(|it| it.1);
        self.changes[key].push((self.ranks.start, Some(declaration)));
        self.open.push((key, self.ranks.end, hidden));
        hidden
    }

    /// The nearest declaration of `key` from the class with this rank, which has been entered.
    #[inline]
    pub fn find(&self, key: &K, rank: u32) -> Option<T> {
        let changes = &self.changes[*self.keys.get(key)?];
        changes[..changes.partition_point(|it| it.0 <= rank)].last()?.1
    }
}
