//! Meaning: the bytecode and the source of a function simulate each other.
//!
//! The two are *in step* at a pair of positions if they have had the same effects, have the same
//! value in every live location, and have stacks that are one instance of a known pair of stacks
//! of terms. They are in step at the entry. From wherever they are, the bytecode runs a *segment*:
//! to its next cut, branch, possible catch or exit. Then the source must be able to do the same and
//! be in step again. By induction they stay in step for ever.
//!
//! Where both sides have the very same instructions, `alike` lets them skip those.
//!
//! # Progress
//!
//! Staying in step is not enough. A source that waits at one point is in step with bytecode that
//! spins there for ever. So neither side may stand still through an endless run of the other:
//!
//! - The bytecode stands still only if a branch, a catch or a skip leads straight to a cut. It has just run
//!   that instruction, and it runs at least one more when it leaves the cut.
//! - The source stands still only if it is already where the bytecode arrives, and either has just
//!   run an instruction itself, or the bytecode has not jumped backward. Every endless run of
//!   the bytecode jumps backward again and again.

mod alike;
mod dispatch;
mod machine;
mod segment;
mod stack;
mod term;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use impc_core::Declared;
use machine::{BYTECODE, Machine, Path, SOURCE, Stop};
use rustc_hash::FxHashSet;
use segment::Segment;
use stack::Stack;

use super::Checked;
use super::code::Position;
use super::source::Translated;
use super::splice::Spliced;
use crate::certificate::{Cut, FunctionHints};

/// Code after a piece runs once for each way out of it, until a cut. Nothing runs more often, so a
/// certificate that asks for more has left a loop or a join uncut.
const RUNS_OF_EACH_INSTRUCTION: usize = 8;
/// Terms and stacks are dropped when there are more than this, so that they stay in the cache.
const TERMS_KEPT: usize = 4096;

/// Working space.
#[derive(Default)]
pub struct Meaning {
    machine: Machine,
    meetings: Vec<Meeting>,
    /// For each position of the bytecode, the index of its meeting.
    meeting_at: Vec<u32>,
    /// The ways on from the branches that have been reached.
    edges: Vec<InStep>,
    /// The meetings that have been reached and not left. They are left in the order of the source,
    /// and out of pieces first, so that every path into a join comes before the one out of it.
    waiting: BinaryHeap<(Reverse<Position>, Position, Reverse<u32>)>,
    /// Those of them that have terms on their stacks. While there is one, no term may be dropped.
    holding_terms: FxHashSet<u32>,
    fuel: usize,
}

const UNCUT: u32 = u32::MAX;
const EMPTY: [Stack; 2] = [Stack::EMPTY; 2];

/// A position and a stack for each side.
#[derive(Clone, Copy)]
struct InStep {
    at: [Position; 2],
    stacks: [Stack; 2],
}

/// A cut: where all the paths that come to it become one.
struct Meeting {
    state: InStep,
    /// Where its method starts. A piece comes after its caller.
    method: Position,
    progress: Progress,
}

#[derive(Clone, Copy)]
enum Progress {
    Unreached,
    /// It is in [`Meaning::waiting`].
    Waiting,
    Left,
}

/// Where a segment starts.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    /// At the entry, or just after an instruction that both sides have run.
    Edge,
    Meeting,
}

/// The two sides of a function.
#[derive(Clone, Copy)]
pub struct Pair<'p> {
    pub locals: &'p [Declared<'p>],
    pub source: &'p Translated,
    pub bytecode: &'p Spliced,
}

impl Meaning {
    /// Skipping forgets what was computed. That seldom matters, and cannot make a wrong function pass.
    pub fn check(&mut self, pair: Pair, hints: &FunctionHints) -> Checked {
        self.simulate(pair, hints, true).or_else(|_| self.simulate(pair, hints, false))
    }

    fn simulate(&mut self, pair: Pair, hints: &FunctionHints, skips: bool) -> Checked {
        self.machine.prepare(pair.source.variables.locations, &pair.bytecode.cells);
        self.place_meetings(pair, hints)?;
        self.waiting.clear();
        self.edges.clear();
        self.edges.push(InStep { at: [0, 0], stacks: EMPTY });
        self.holding_terms.clear();
        self.fuel = RUNS_OF_EACH_INSTRUCTION * pair.bytecode.code.ops.len();
        loop {
            let (start, origin) = match self.edges.pop() {
                Some(edge) => (edge, Origin::Edge),
                None => match self.leave_meeting() {
                    Some(state) => (state, Origin::Meeting),
                    None => return Ok(()),
                },
            };
            let rest = if skips { self.skip(pair, start, origin)? } else { Some((start, origin)) };
            let Some((start, origin)) = rest else { continue };
            self.advance(pair, start, origin)
                .map_err(|it| it.near(pair.source.line_near(start.at[SOURCE])))?;
        }
    }

    fn place_meetings(&mut self, pair: Pair, hints: &FunctionHints) -> Checked {
        self.meetings.clear();
        self.meeting_at.clear();
        self.meeting_at.resize(pair.bytecode.code.ops.len(), UNCUT);
        for (method, extent) in hints.methods.iter().zip(&pair.bytecode.methods) {
            ensure!(method.cuts.is_sorted_by(|a, b| a.0 < b.0), "the cuts are out of order");
            for &Cut(position, point, site) in &method.cuts {
                let in_bytecode = extent.ops.clone().nth(position as usize);
                let Some(at) = in_bytecode.zip(pair.source.position(point, site)) else {
                    reject!("the certificate has a cut at a point that does not exist")
                };
                self.meeting_at[at.0 as usize] = self.meetings.len() as u32;
                let state = InStep { at: at.into(), stacks: EMPTY };
                self.meetings.push(Meeting {
                    state,
                    method: extent.ops.start,
                    progress: Progress::Unreached,
                });
            }
        }
        Ok(())
    }

    fn arrive(&mut self, index: u32, stacks: [Stack; 2]) -> Checked {
        let Meeting { state, method, progress } = &mut self.meetings[index as usize];
        match progress {
            Progress::Unreached => {
                (state.stacks, *progress) = (stacks, Progress::Waiting);
                if stacks != EMPTY {
                    self.holding_terms.insert(index);
                }
                self.waiting.push((Reverse(state.at[SOURCE]), *method, Reverse(index)));
            }
            _ if stacks == EMPTY && state.stacks == EMPTY => {}
            Progress::Waiting => {
                self.machine.stacks.join(&mut self.machine.terms, &mut state.stacks, stacks)?
            }
            Progress::Left => reject!("a loop goes round with values on the stack"),
        }
        Ok(())
    }

    fn leave_meeting(&mut self) -> Option<InStep> {
        if self.machine.size() > TERMS_KEPT && self.holding_terms.is_empty() {
            self.machine.forget_terms();
        }
        let (_, _, Reverse(index)) = self.waiting.pop()?;
        let meeting = &mut self.meetings[index as usize];
        meeting.progress = Progress::Left;
        if meeting.state.stacks != EMPTY {
            self.holding_terms.remove(&index);
        }
        Some(meeting.state)
    }

    /// Runs both sides from where they are in step to where they are in step again.
    fn advance(&mut self, pair: Pair, start: InStep, origin: Origin) -> Checked {
        let Meaning { machine, meetings, meeting_at, .. } = self;
        machine.forget_values();
        let history = machine.terms.symbol();
        let path = |side: usize, fuel| Path::new(start.at[side], start.stacks[side], history, fuel);
        let (mut bytecode, mut source) =
            (path(BYTECODE, self.fuel), path(SOURCE, pair.source.code.ops.len()));

        // The two cases in which a side stands still are those under "Progress" above.
        let is_cut = |at: Position| meeting_at[at as usize] != UNCUT;
        let bytecode_stop = if origin == Origin::Edge && is_cut(bytecode.at) {
            Stop::Arrived
        } else {
            machine.run::<BYTECODE>(&pair.bytecode.code, &mut bytecode, is_cut)?
        };
        self.fuel = bytecode.fuel;
        let meeting = meeting_at[bytecode.at as usize];
        let goal = matches!(bytecode_stop, Stop::Arrived)
            .then(|| meetings[meeting as usize].state.at[SOURCE]);
        let source_may_wait = origin == Origin::Edge || !bytecode.went_back;
        let source_stop = if source_may_wait && goal == Some(source.at) {
            Stop::Arrived
        } else {
            machine.run::<SOURCE>(&pair.source.code, &mut source, |at| Some(at) == goal)?
        };

        machine.check_size()?;
        let (stops, stacks) = ([bytecode_stop, source_stop], [bytecode.stack, source.stack]);
        Segment { pair, machine, source: start.at[SOURCE]..source.at }.compare(stops)?;
        match stops {
            [Stop::Arrived, _] => self.arrive(meeting, stacks)?,
            [Stop::Branch(in_bytecode), Stop::Branch(in_source)] => {
                self.edges.push(InStep { at: [in_bytecode.yes, in_source.yes], stacks });
                self.edges.push(InStep { at: [in_bytecode.no, in_source.no], stacks });
            }
            [Stop::Throw(in_bytecode), Stop::Throw(in_source)] => {
                if let Some(next) = in_bytecode.next.zip(in_source.next) {
                    self.edges.push(InStep { at: next.into(), stacks });
                }
                if let Some(handler) = in_bytecode.handler.zip(in_source.handler) {
                    // Splicing has checked that no caller's values wait under a handler.
                    let mut thrown = Stack::EMPTY;
                    machine.stacks.push(&mut thrown, machine.terms.symbol());
                    self.edges.push(InStep { at: handler.into(), stacks: [thrown; 2] });
                }
            }
            // Both have returned: `compare` has refused every other pair.
            _ => {}
        }
        Ok(())
    }
}
