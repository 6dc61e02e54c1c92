//! Frames: a class asks for the stack that its recursion needs.
//!
//! The stack is worked out from the frames in the class, and has a ceiling. So the frames have to
//! be held to the source too, or padding could use that up.

use std::ops::RangeInclusive;

use impc_base::recursion::deeper;
use impc_core::{Function, Subtree};

use super::Checked;
use super::program::slots;

/// The 100,000 calls that must work, with a margin for dispatchers and compiled frames.
const CALLS: u64 = 150_000;
/// The words of an interpreted frame beside its locals and its operand stack.
const FIXED_WORDS: u64 = 16;
/// With more than this, a thread may fail to start.
const STACK_BYTES: RangeInclusive<u64> = 128 << 20..=2 << 30;
/// What any function may have, for its shared arrays and the calls of its pieces.
const SPARE: Limit = Limit { slots: 24, nesting: 4 };

/// The frames of one function's methods.
#[derive(Clone, Copy, Default)]
pub struct Frames {
    /// What they take together.
    pub bytes: u64,
    needs: Limit,
}

#[derive(Clone, Copy, Default)]
struct Limit {
    /// Of the locals and the operand stack of one method.
    slots: u64,
    /// Of pieces that call pieces.
    nesting: u64,
}

impl Frames {
    /// Adds a method that is `nesting` calls away from the function's first.
    pub fn add(&mut self, max_locals: u16, max_stack: u16, nesting: u64) {
        let slots = u64::from(max_locals) + u64::from(max_stack);
        self.bytes += 8 * (FIXED_WORDS + slots);
        self.needs.slots = self.needs.slots.max(slots);
        self.needs.nesting = self.needs.nesting.max(nesting);
    }

    pub fn check_function(self, function: &Function) -> Checked {
        // Most are small, and need no walk of the source.
        self.check(SPARE).or_else(|_| {
            let Limit { slots: operands, nesting } = measure(Subtree::Block(function.body));
            let locals: u64 = function.locals.iter().map(|it| u64::from(slots(it.ty.sort()))).sum();
            let (slots, nesting) = (locals + operands, locals + nesting);
            self.check(Limit { slots: SPARE.slots + slots, nesting: SPARE.nesting + nesting })
        })
    }

    /// A dispatcher loads each parameter once more, and each piece at least halves the search.
    pub fn check_dispatcher(self, parameter_slots: u32, functions: usize) -> Checked {
        let nesting = functions.next_power_of_two().ilog2().into();
        self.check(Limit { slots: 2 * u64::from(parameter_slots) + 1, nesting })
    }

    fn check(self, limit: Limit) -> Checked {
        ensure!(self.needs.slots <= limit.slots, "a frame is larger than the source can need");
        ensure!(self.needs.nesting <= limit.nesting, "pieces nest deeper than the source does");
        Ok(())
    }
}

/// Checks the stack that a class asks for, given the most that the frames of one function take.
pub fn check_stack_size(asked: i64, largest_frames: u64) -> Checked {
    let (least, most) = STACK_BYTES.into_inner();
    let needed = CALLS.saturating_mul(largest_frames).clamp(least, most);
    ensure!(
        u64::try_from(asked).is_ok_and(|asked| (needed..=most).contains(&asked)),
        "`$stackSize` is {asked}, but has to be between {needed} and {most}"
    );
    Ok(())
}

/// Upper bounds on the operand stack that `subtree` needs, and on how deep it can be cut.
fn measure(subtree: Subtree) -> Limit {
    // An operand waits over those before it, and perhaps an array, its copy and an index.
    let (mut inner, mut waiting, mut children) = (Limit::default(), 4, 0);
    deeper(|| {
        subtree.for_each_child(|child| {
            let Limit { slots, nesting } = measure(child);
            let under = if let Subtree::Expression(_) = child { waiting } else { 0 };
            inner = Limit {
                slots: inner.slots.max(under + slots),
                nesting: inner.nesting.max(nesting),
            };
            (waiting, children) = (waiting + 2, children + 1);
        })
    });
    // Each child can be a piece, and so can each run of them.
    Limit { nesting: inner.nesting + children + 1, ..inner }
}
