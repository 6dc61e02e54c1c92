//! Skipping instructions that the two sides have in common.
//!
//! Say that the sides are in step, and then have the same instructions, which only compute and move
//! values. The source reads only live locations, where the bytecode has the same values. So both
//! compute the same, store it in the same places, and are in step again. No term has to be made: a
//! new symbol stands for each value that is left on the stacks.
//!
//! If both then test two of those values in the same way, or both jump, they go on in step too.

use impc_core::Arithmetic::{Divide, Remainder};
use impc_core::Comparison::{self, *};

use super::machine::{BYTECODE, SOURCE};
use super::stack::Stack;
use super::{InStep, Meaning, Origin, Pair, UNCUT};
use crate::Checked;
use crate::code::{Binary, Op, Position};

/// How far down the stacks are compared, which keeps deep ones from taking quadratic time.
const MOST_TAKEN: usize = 8;

/// Instructions that both sides have.
#[derive(Clone, Copy)]
struct Run {
    length: usize,
    /// How many values it leaves, of its own and of those that it was given.
    leaves: usize,
}

impl Meaning {
    /// Takes both sides past what they have in common at `start`. Gives where they then are, unless
    /// that has brought them to the end of the segment.
    #[inline(always)]
    pub(super) fn skip(
        &mut self,
        pair: Pair,
        mut start: InStep,
        mut origin: Origin,
    ) -> Checked<Option<(InStep, Origin)>> {
        let (bytecode, source) = (&pair.bytecode.code.ops[..], &pair.source.code.ops[..]);
        let past_goto = |at: Position| if let Op::Goto(to) = source[at as usize] { to } else { at };
        let goes_on = |this: &Self, at: Position, origin| {
            origin == Origin::Meeting || this.meeting_at[at as usize] == UNCUT
        };
        if goes_on(self, start.at[BYTECODE], origin) {
            let first = [start.at[BYTECODE], past_goto(start.at[SOURCE])];
            let [in_bytecode, in_source] = first.map(|at| at as usize);
            let (under, given) = self.machine.stacks.under_equal(start.stacks, MOST_TAKEN);
            let cuts_after = &self.meeting_at[in_bytecode + 1..];
            let run = common_run(&bytecode[in_bytecode..], &source[in_source..], cuts_after, given);
            if run.length > 0 {
                self.spend(run.length)?;
                (start.at, origin) = (first.map(|at| at + run.length as Position), Origin::Edge);
            }
            let [in_bytecode, in_source] = start.at;
            match (&bytecode[in_bytecode as usize], &source[in_source as usize]) {
                _ if !goes_on(self, in_bytecode, origin) => {}
                (&Op::If(found, taken), &Op::If(wanted, yes))
                    if run.leaves >= 2 && (found == wanted || found == opposite(wanted)) =>
                {
                    self.spend(1)?;
                    let stacks = self.with_symbols(under, run.leaves - 2);
                    let (next, no) = (in_bytecode + 1, in_source + 1);
                    let (holds, fails) =
                        if found == wanted { (taken, next) } else { (next, taken) };
                    self.edges.extend([[holds, yes], [fails, no]].map(|at| InStep { at, stacks }));
                    return Ok(None);
                }
                (&Op::Goto(found), &Op::Goto(wanted)) => {
                    self.spend(1)?;
                    (start.at, origin) = ([found, wanted], Origin::Edge);
                }
                _ => {}
            }
            if run.length > 0 {
                start.stacks = self.with_symbols(under, run.leaves);
            }
        }
        let meeting = self.meeting_at[start.at[BYTECODE] as usize];
        if origin == Origin::Edge && meeting != UNCUT {
            let (at, goal) = (start.at[SOURCE], self.meetings[meeting as usize].state.at[SOURCE]);
            if at == goal || past_goto(at) == goal {
                return self.arrive(meeting, start.stacks).map(|()| None);
            }
        }
        Ok(Some((start, origin)))
    }

    /// Both stacks, with the same new symbols on top.
    #[inline(always)]
    fn with_symbols(&mut self, mut stacks: [Stack; 2], count: usize) -> [Stack; 2] {
        for _ in 0..count {
            let value = self.machine.terms.symbol();
            stacks.iter_mut().for_each(|stack| self.machine.stacks.push(stack, value));
        }
        stacks
    }

    #[inline]
    fn spend(&mut self, instructions: usize) -> Checked {
        ensure!(
            self.fuel >= instructions,
            "the cuts of the certificate leave a loop or a join uncut"
        );
        self.fuel -= instructions;
        Ok(())
    }
}

/// The comparison that holds just when this one does not.
fn opposite(comparison: Comparison) -> Comparison {
    match comparison {
        Equal => NotEqual,
        NotEqual => Equal,
        Less => GreaterOrEqual,
        GreaterOrEqual => Less,
        Greater => LessOrEqual,
        LessOrEqual => Greater,
    }
}

/// `cuts_after` says for each instruction of the bytecode whether a cut follows it. The run may
/// take the `given` values, which both stacks have on top.
///
/// A run ends after a statement, or before a jump or a cut. Anywhere else, what comes next might be
/// right only for the values that were computed, as when `0 * 5` is folded to `0`.
#[inline(always)]
fn common_run(bytecode: &[Op], source: &[Op], cuts_after: &[u32], given: usize) -> Run {
    let mut run = Run { length: 0, leaves: given };
    let (mut statements, mut divisor) = (run, 0);
    for ((found, wanted), &cut) in bytecode.iter().zip(source).zip(cuts_after) {
        let constant = std::mem::take(&mut divisor);
        match (found, wanted) {
            (Op::Load(a), Op::Load(b)) if a == b => run.leaves += 1,
            (Op::Binary(Binary::Arithmetic(a)), Op::Binary(Binary::Arithmetic(b)))
                if a == b
                    && run.leaves >= 2
                    && (constant != 0) | !matches!(a, Divide | Remainder) =>
            {
                run.leaves -= 1;
            }
            (&Op::Int(a), &Op::Int(b)) if a == b => (run.leaves, divisor) = (run.leaves + 1, a),
            (Op::Store(a), Op::Store(b)) if a == b && run.leaves == 1 => {
                run.leaves = 0;
                statements = Run { length: run.length + 1, leaves: 0 };
            }
            (Op::If(..), Op::If(..)) | (Op::Goto(_), Op::Goto(_)) => return run,
            _ => break,
        }
        run.length += 1;
        if cut != UNCUT {
            return run;
        }
    }
    statements
}
