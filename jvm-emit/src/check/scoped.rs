//! Locals that live for only a part of their method.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::iter::successors;
use std::sync::Arc;

use super::{State, Value};
use crate::Slot;

/// A local that was declared in a [scope](crate::Builder::begin_scope). It leads to the others that
/// were alive by then, so the last one stands for them all.
#[derive(Clone)]
pub struct ScopedLocal(Arc<Declaration>);

struct Declaration {
    slot: Slot,
    value: Value,
    /// How many are alive before it.
    depth: usize,
    /// How many its builder had declared with it.
    serial: u32,
    before: Option<ScopedLocal>,
}

impl ScopedLocal {
    /// Its slot must come after that of the one `before`.
    pub(crate) fn new(slot: Slot, value: Value, serial: u32, before: Option<&Self>) -> Self {
        let depth = before.map_or(0, |before| before.0.depth + 1);
        ScopedLocal(Arc::new(Declaration { slot, value, depth, serial, before: before.cloned() }))
    }

    /// Its slot.
    pub fn slot(&self) -> Slot {
        self.0.slot
    }

    /// Its type.
    pub fn value(&self) -> &Value {
        &self.0.value
    }

    pub(crate) fn serial(&self) -> u32 {
        self.0.serial
    }

    /// Itself, and then those before it.
    pub(crate) fn chain(&self) -> impl Iterator<Item = &Self> {
        successors(Some(self), |local| local.0.before.as_ref())
    }

    fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// Two are equal if they make the same frame.
impl PartialEq for ScopedLocal {
    fn eq(&self, other: &Self) -> bool {
        let mut distinct = self.chain().zip(other.chain()).take_while(|(a, b)| !a.is(b));
        self.0.depth == other.0.depth
            && distinct.all(|(a, b)| (a.slot(), a.value()) == (b.slot(), b.value()))
    }
}

impl Eq for ScopedLocal {}

impl Hash for ScopedLocal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.slot().hash(state);
    }
}

impl fmt::Debug for ScopedLocal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} in slot {}", self.value(), self.slot().index)
    }
}

/// A chain may be too long to drop by recursion.
impl Drop for Declaration {
    fn drop(&mut self) {
        while let Some(mut last) = self.before.take().and_then(|it| Arc::into_inner(it.0)) {
            self.before = last.before.take();
        }
    }
}

impl State {
    /// Whether this very local is alive.
    pub(super) fn has(&self, local: &ScopedLocal) -> bool {
        self.scoped.get(local.0.depth).is_some_and(|alive| alive.is(local))
    }

    /// Whether locals of the same slots and types as `last` and those before it are alive.
    pub(super) fn has_like(&self, last: &ScopedLocal) -> bool {
        self.scoped.get(last.0.depth) == Some(last)
    }

    /// The scoped local that has this slot now.
    pub(super) fn scoped_at(&self, index: u16) -> Option<&Value> {
        let at = self.scoped.binary_search_by_key(&index, |local| local.slot().index).ok()?;
        Some(self.scoped[at].value())
    }

    /// Leaves exactly `last` and those before it alive.
    pub fn enter(&mut self, last: Option<&ScopedLocal>) {
        let chain = last.into_iter().flat_map(ScopedLocal::chain);
        let new: Vec<ScopedLocal> = chain.take_while(|local| !self.has(local)).cloned().collect();
        self.scoped.truncate(last.map_or(0, |last| last.0.depth + 1) - new.len());
        self.scoped.extend(new.into_iter().rev());
    }
}
