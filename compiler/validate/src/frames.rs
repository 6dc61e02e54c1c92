//! Frames: a class asks for the stack that its recursion needs.
//!
//! The stack is worked out from the frames in the class, and has a ceiling. So the frames have to
//! be held to the source too, or padding could use that up.

use std::cell::OnceCell;
use std::ops::RangeInclusive;

use impc_base::recursion::deeper;
use impc_core::{Function, Node, Subtree};

use super::Checked;
use super::class::Body;
use super::program::slots;

/// The depth of recursion that has to work.
const CALLS: u64 = 100_000;
/// With more than this, a thread may fail to start.
const STACK_BYTES: RangeInclusive<u64> = 128 << 20..=2 << 30;
/// The words of an interpreted frame beside its locals and its operand stack.
const FIXED_WORDS: u64 = 16;
/// Those, and room for the shared arrays, to hold them and to pass them on.
const PIECE_WORDS: u64 = FIXED_WORDS + 12;
/// The locals that any method may have beside its parameters.
const FREE_SLOTS: u64 = 8;
/// What any function may have.
const SPARE: Frames = Frames { deepest: 64, locals: 24 };

/// The frames of one function's methods.
#[derive(Clone, Copy, Default)]
pub struct Frames {
    /// The most words that they take at once, when pieces have called pieces.
    deepest: u64,
    /// The locals of all of them, without parameters and [`FREE_SLOTS`].
    locals: u64,
}

/// The most that a function's frames can need, however it is cut.
pub enum Allowance<'f, 'a> {
    /// Most functions are within [`SPARE`], and their source is never measured.
    Function {
        function: &'f Function<'a>,
        unpacks: bool,
        limit: OnceCell<Frames>,
    },
    Dispatcher(Frames),
}

impl Frames {
    /// Adds a method whose callers take `under` words. Gives the words with its own.
    pub fn add(
        &mut self,
        body: &Body,
        parameter_slots: u64,
        under: u64,
        allowance: &Allowance,
    ) -> Checked<u64> {
        let words = under + FIXED_WORDS + u64::from(body.max_locals) + u64::from(body.max_stack);
        self.deepest = self.deepest.max(words);
        self.locals += u64::from(body.max_locals).saturating_sub(parameter_slots + FREE_SLOTS);
        ensure!(allowance.covers(*self), "the frames are larger than the source can need");
        Ok(words)
    }

    /// What one call of the function takes at most.
    pub fn bytes(self) -> u64 {
        8 * self.deepest
    }

    fn is_within(self, limit: Frames) -> bool {
        self.deepest <= limit.deepest && self.locals <= limit.locals
    }
}

impl<'f, 'a> Allowance<'f, 'a> {
    pub fn of_function(function: &'f Function<'a>, unpacks: bool) -> Self {
        Allowance::Function { function, unpacks, limit: OnceCell::new() }
    }

    /// A dispatcher loads each parameter once more, and each piece at least halves the search.
    pub fn of_dispatcher(parameter_slots: u32, functions: usize) -> Self {
        let levels = 1 + u64::from(functions.next_power_of_two().ilog2());
        let frame = FIXED_WORDS + 2 * u64::from(parameter_slots) + 1;
        Allowance::Dispatcher(Frames { deepest: levels * frame, locals: 0 })
    }

    fn covers(&self, frames: Frames) -> bool {
        match self {
            Allowance::Dispatcher(limit) => frames.is_within(*limit),
            Allowance::Function { function, unpacks, limit } => {
                frames.is_within(SPARE)
                    || frames.is_within(*limit.get_or_init(|| most_for(function, *unpacks)))
            }
        }
    }
}

fn most_for(function: &Function, unpacks: bool) -> Frames {
    let locals: u64 = function.locals.iter().map(|it| u64::from(slots(it.ty.sort()))).sum();
    let unpacking = if unpacks { levels_of_runs(locals) * PIECE_WORDS } else { 0 };
    let body = measure(Subtree::Block(function.body)).words;
    Frames { deepest: SPARE.deepest + locals + unpacking + body, locals: SPARE.locals + locals }
}

/// Upper bounds for a subtree.
#[derive(Clone, Copy, Default)]
struct Measure {
    /// The operand stack that it needs.
    operands: u64,
    /// The frames of the pieces that it can be cut into, one inside another.
    words: u64,
}

fn measure(subtree: Subtree) -> Measure {
    // An operand waits over those before it, and perhaps over an array, its copy and an index.
    let mut waiting = match subtree {
        Subtree::Expression(expr) => match expr.node() {
            Node::Assign(..) | Node::Call(_) | Node::NewArray(_) | Node::With(_) => 3,
            _ => 0,
        },
        Subtree::Statement(_) | Subtree::Block(_) => 3,
    };
    let (mut most, mut children) = (Measure { operands: 4, words: 0 }, 0);
    deeper(|| {
        subtree.for_each_child(|child| {
            let Measure { operands, words } = measure(child);
            let under = if let Subtree::Expression(_) = child { waiting } else { 0 };
            most = Measure {
                operands: most.operands.max(under + operands),
                words: most.words.max(words),
            };
            (waiting, children) = (waiting + 2, children + 1);
        })
    });
    let levels = match subtree {
        Subtree::Block(_) => levels_of_runs(children),
        // The arguments of a call that packs them can be cut after each one.
        Subtree::Statement(_) | Subtree::Expression(_) => {
            1 + if children > 127 { children } else { 0 }
        }
    };
    let own = levels.saturating_mul(PIECE_WORDS + most.operands);
    Measure { words: most.words.saturating_add(own).min(u64::MAX / 16), ..most }
}

/// How deep a sequence can nest, as runs of it become pieces, and then runs of their calls.
fn levels_of_runs(length: u64) -> u64 {
    3 + 2 * u64::from(length.next_power_of_two().ilog2())
}

/// Checks the stack that a class asks for, given the bytes of its script and of its dearest call.
pub fn check_stack_size(asked: i64, script: u64, call: u64) -> Checked {
    let (least, most) = STACK_BYTES.into_inner();
    // Half as much again is a margin for compiled frames. The script can have that to itself.
    let recursion = CALLS.saturating_mul(call);
    let needed = recursion.saturating_add(script.max(recursion / 2)).clamp(least, most);
    ensure!(
        u64::try_from(asked).is_ok_and(|asked| (needed..=most).contains(&asked)),
        "`$stackSize` is {asked}, but has to be between {needed} and {most}"
    );
    Ok(())
}
