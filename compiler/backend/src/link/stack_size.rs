//! How much stack a program asks for.

use jvm_emit::{Instruction, Method};
use rustc_hash::FxHashMap;

use super::Compiled;

/// The depth of recursion that must work.
const CALLS: i64 = 100_000;
/// The words of an interpreted frame beside its locals and its operand stack.
const FRAME_WORDS: i64 = 16;
/// Only the pages that are touched cost memory, but endless recursion touches them all.
const LEAST: i64 = 128 << 20;
const MOST: i64 = 2 << 30;

/// The bytes of the frames of one call, for the function that has the largest.
pub(super) fn largest_call(functions: &[Compiled]) -> i64 {
    functions.iter().map(|it| it.methods.iter().map(frame).sum()).max().unwrap_or(0)
}

/// Enough for the largest call to recurse, through the largest dispatcher.
pub(super) fn stack_size(largest_call: i64, script: &Compiled, dispatchers: &[Compiled]) -> i64 {
    let dispatcher = dispatchers.iter().map(|it| deepest(&it.methods)).max();
    let recursion = CALLS.saturating_mul(largest_call + dispatcher.unwrap_or(0));
    // Half as much again is a margin for compiled frames. The script can have that to itself.
    recursion.saturating_add(deepest(&script.methods).max(recursion / 2)).clamp(LEAST, MOST)
}

fn frame(method: &Method) -> i64 {
    8 * (FRAME_WORDS + i64::from(method.max_locals()) + i64::from(method.max_stack()))
}

/// The most that the frames of a method and its pieces take at once. Callers come first.
fn deepest(methods: &[Method]) -> i64 {
    let (mut with_callees, mut bytes) = (FxHashMap::default(), 0);
    for method in methods.iter().rev() {
        let callees = method.member_uses().filter_map(|(_, instruction)| match instruction {
            Instruction::Invoke(_, callee) => with_callees.get(callee).copied(),
            _ => None,
        });
        bytes = frame(method) + callees.max().unwrap_or(0);
        with_callees.insert(method.reference(), bytes);
    }
    bytes
}
