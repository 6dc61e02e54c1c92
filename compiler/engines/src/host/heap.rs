//! Memory for values: reference counts, and a collector for the cycles that those leave.
//!
//! The collector needs no roots, which in the interpreter are all over the native stack. It takes
//! from each count the references that come from other values. What still has one is held from
//! outside, and what cannot be reached from there is garbage.

use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::rc::{Rc, Weak};

/// A heap no larger than this is not worth collecting.
const SMALL_HEAP: usize = 4 << 20;
/// About what an entry of [`TRACKED`] keeps from being freed.
const BYTES_PER_ENTRY: usize = 96;

thread_local! {
    /// The bytes in every [`Held`] on this thread.
    static IN_USE: Cell<usize> = const { Cell::new(0) };
    /// The values that may be in a cycle.
    static TRACKED: RefCell<Vec<Weak<Held<dyn Links>>>> = const { RefCell::new(Vec::new()) };
    /// The size of the heap at which it is next collected.
    static DUE: Cell<usize> = const { Cell::new(SMALL_HEAP) };
}

/// A value that counts as memory in use for as long as it lives.
#[derive(Debug)]
pub(crate) struct Held<T: ?Sized> {
    bytes: usize,
    /// What `Object.hashCode` gives, or zero until that has been asked.
    pub identity: Cell<u32>,
    /// During a collection, how many references from outside the heap lead to it.
    roots: Cell<u32>,
    value: T,
}

/// A reference to a value that may hold further ones.
pub(crate) type Link = Rc<Held<dyn Links>>;

/// A value that holds references. Its `drop` has to call [`dismantle`].
pub(crate) trait Links {
    /// Gives each of them to `visit`, unless it is being changed just now.
    fn for_each_link(&self, visit: &mut dyn FnMut(Link));
    /// Gives up all that it holds.
    fn unlink(&self, take: &mut dyn FnMut(Link));
}

impl<T> Held<T> {
    /// For constants and copies, which are not refused. Other values go through
    /// [`Budget::hold`](super::Budget::hold).
    pub fn new(value: T, bytes: usize) -> Rc<Self> {
        let bytes = bytes + size_of::<Self>() + 2 * size_of::<usize>();
        IN_USE.set(IN_USE.get() + bytes);
        Rc::new(Held { bytes, identity: Cell::new(0), roots: Cell::new(0), value })
    }
}

impl<T: ?Sized> Deref for Held<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: ?Sized> Drop for Held<T> {
    fn drop(&mut self) {
        IN_USE.set(IN_USE.get() - self.bytes);
    }
}

/// The bytes in values, of which some may be garbage.
pub(super) fn in_use() -> usize {
    IN_USE.get()
}

fn size() -> usize {
    in_use() + BYTES_PER_ENTRY * TRACKED.with_borrow(Vec::len)
}

/// Lets the collector know of a new value that could become part of a cycle.
pub(crate) fn track<T: Links + 'static>(value: Rc<Held<T>>) -> Rc<Held<T>> {
    if size() > DUE.get() {
        collect();
    }
    let entry = Rc::downgrade(&value);
    TRACKED.with_borrow_mut(|all| all.push(entry));
    value
}

/// Frees the cycles that nothing else leads to.
pub(super) fn collect() {
    let mut all = Vec::from_iter(TRACKED.take().into_iter().filter_map(|it| it.upgrade()));
    all.iter().for_each(|it| it.roots.set(Rc::strong_count(it) as u32 - 1));
    for value in &all {
        value.for_each_link(&mut |held| held.roots.update(|it| it.saturating_sub(1)));
    }
    let mut reached = Vec::from_iter(all.iter().filter(|it| it.roots.get() > 0).cloned());
    while let Some(value) = reached.pop() {
        value.for_each_link(&mut |held| {
            if held.roots.replace(1) == 0 {
                reached.push(held);
            }
        });
    }
    all.extract_if(.., |it| it.roots.get() == 0).for_each(|it| dismantle(&**it));
    TRACKED.set(all.iter().map(Rc::downgrade).collect());
    DUE.set(SMALL_HEAP + 2 * size());
}

/// Empties `value` and frees all that only it held, in a loop: a list may have millions of nodes.
pub(crate) fn dismantle(value: &dyn Links) {
    fn empty(value: &dyn Links, doomed: &mut Vec<Link>) {
        value.unlink(&mut |held| doomed.extend((Rc::strong_count(&held) == 1).then_some(held)));
    }
    let mut doomed = Vec::new();
    empty(value, &mut doomed);
    while let Some(value) = doomed.pop() {
        empty(&**value, &mut doomed);
    }
}

/// Collects when it is dropped, so that a run leaves nothing behind.
pub(super) struct Sweeper;

impl Drop for Sweeper {
    fn drop(&mut self) {
        collect();
    }
}
