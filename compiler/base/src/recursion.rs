//! Recursion over trees whose depth only memory limits.

/// Enough for the frames between two calls of [`deeper`], also in an unoptimised build.
const RED_ZONE: usize = 128 << 10;
const SEGMENT: usize = 8 << 20;

/// Runs `descend` on a new stack segment if the current one is nearly full.
///
/// A sum of 100,000 terms is a tree of that depth, so every recursive walk goes through here.
#[inline]
pub fn deeper<R>(descend: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT, descend)
}
