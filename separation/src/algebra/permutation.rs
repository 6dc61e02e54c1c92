//! Reorderings of a list.

use super::{Invalid, Labels};

/// A witness that two lists differ only in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Permutation {
    /// For each element of the new list, its position in the old one.
    pub(crate) sources: Labels<u32>,
}

impl Permutation {
    /// The reordering that puts element `sources[k]` at position `k`.
    pub fn new(sources: impl IntoIterator<Item = u32>) -> Result<Self, Invalid> {
        let sources: Labels<u32> = sources.into_iter().collect();
        let mut sorted = sources.clone();
        sorted.sort_unstable();
        let complete = sorted.into_iter().eq(0..sources.len() as u32);
        complete.then_some(Permutation { sources }).ok_or(Invalid::Shape)
    }

    /// Reorders a list of this permutation's length.
    pub fn apply<T: Clone>(&self, list: &[T]) -> Labels<T> {
        self.sources.iter().map(|&source| list[source as usize].clone()).collect()
    }

    /// For each element of the old list, its position in the new one.
    pub(crate) fn destinations(&self) -> Labels<u32> {
        let mut destinations = self.sources.clone();
        for (position, &source) in (0..).zip(&self.sources) {
            destinations[source as usize] = position;
        }
        destinations
    }
}
