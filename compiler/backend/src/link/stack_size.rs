//! How much stack a program asks for.

use jvm_emit::Method;

/// The depth of recursion that must work, with a margin.
const CALLS: i64 = 150_000;
/// The words of an interpreted frame beside its locals and its operand stack.
const FRAME_WORDS: i64 = 16;
/// Only the pages that are touched cost memory, but endless recursion touches them all.
const LEAST: i64 = 128 << 20;
const MOST: i64 = 2 << 30;

/// Enough for the function with the largest frames to recurse, given the methods of each function.
pub fn stack_size<'m>(functions: impl Iterator<Item = &'m [Method]>) -> i64 {
    let frame = |method: &Method| {
        8 * (FRAME_WORDS + i64::from(method.max_locals()) + i64::from(method.max_stack()))
    };
    let largest = functions.map(|methods| methods.iter().map(frame).sum()).max().unwrap_or(0);
    CALLS.saturating_mul(largest).clamp(LEAST, MOST)
}
