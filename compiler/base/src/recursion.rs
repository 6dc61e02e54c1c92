//! Recursion over trees whose depth only memory limits.

use std::cell::Cell;

/// Enough for the frames between two calls of [`deeper`], also in an unoptimised build.
const RED_ZONE: usize = 128 << 10;
const SEGMENT: usize = 8 << 20;

thread_local! {
    /// Where the red zone of the current segment starts. Asking `stacker` takes a call for each node.
    static FLOOR: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// Runs `descend` on a new stack segment if the current one is nearly full.
///
/// A sum of 100,000 terms is a tree of that depth, so every recursive walk goes through here. Only
/// the outermost call on a segment is slow.
#[inline(always)]
pub fn deeper<R>(descend: impl FnOnce() -> R) -> R {
    if here() > FLOOR.get() { descend() } else { with_room(descend) }
}

/// About where the top of the stack is.
#[inline(always)]
fn here() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

#[cold]
#[inline(never)]
fn with_room<R>(descend: impl FnOnce() -> R) -> R {
    /// Puts a floor back when its segment is the current one again.
    struct Outer(usize);

    impl Drop for Outer {
        fn drop(&mut self) {
            FLOOR.set(self.0);
        }
    }

    // A place just above the red zone would otherwise come here again and again.
    stacker::maybe_grow(2 * RED_ZONE, SEGMENT, || {
        let floor = stacker::remaining_stack().map(|left| here().saturating_sub(left) + RED_ZONE);
        let _outer = Outer(FLOOR.replace(floor.unwrap_or(usize::MAX)));
        descend()
    })
}
