//! Meaning: the bytecode and the source of a function simulate each other.
//!
//! The two are *in step* at a pair of positions if they have had the same effects, have the same
//! value in every live location, and have stacks that are one instance of a known pair of stacks
//! of terms. They are in step at the entry. From wherever they are, the bytecode runs to its next
//! cut, branch, possible catch or exit, and then the source must be able to do the same and be in
//! step again. By induction they stay in step for ever.

mod dispatch;

mod machine;
mod segment;
mod stack;
mod term;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use machine::{BYTECODE, Machine, Path, SOURCE, Stop};
use stack::Stack;

use super::Checked;
use super::code::Position;
use super::source::Translated;
use super::splice::Spliced;
use crate::certificate::{Cut, FunctionHints};
use crate::tree::Declared;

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
    /// How many of those have terms on their stacks.
    holding_terms: usize,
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
    Waiting,
    Left,
}

/// The two sides of a function.
#[derive(Clone, Copy)]
pub struct Pair<'p> {
    pub locals: &'p [Declared<'p>],
    pub source: &'p Translated,
    pub bytecode: &'p Spliced,
}

impl Meaning {
    pub fn check(&mut self, pair: Pair, hints: &FunctionHints) -> Checked {
        self.machine.prepare(pair.source.variables.locations, &pair.bytecode.cells);
        self.place_meetings(pair, hints)?;
        self.waiting.clear();
        self.edges.clear();
        self.edges.push(InStep { at: [0, 0], stacks: EMPTY });
        self.holding_terms = 0;
        self.fuel = RUNS_OF_EACH_INSTRUCTION * pair.bytecode.code.ops.len();
        loop {
            let (start, is_meeting) = match self.edges.pop() {
                Some(edge) => (edge, false),
                None => match self.leave_meeting() {
                    Some(state) => (state, true),
                    None => return Ok(()),
                },
            };
            self.advance(pair, start, is_meeting)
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
                self.holding_terms += usize::from(stacks != EMPTY);
                self.waiting.push((Reverse(state.at[SOURCE]), *method, Reverse(index)));
            }
            _ if stacks == EMPTY && state.stacks == EMPTY => {}
            Progress::Waiting => {
                self.machine.stacks.join(&mut self.machine.terms, &mut state.stacks, stacks)
            }
            Progress::Left => reject!("a loop goes round with values on the stack"),
        }
        Ok(())
    }

    fn leave_meeting(&mut self) -> Option<InStep> {
        let is_large = self.machine.terms.count() + self.machine.stacks.count() > TERMS_KEPT;
        if is_large && self.holding_terms == 0 {
            self.machine.forget_terms();
        }
        let (_, _, Reverse(index)) = self.waiting.pop()?;
        let meeting = &mut self.meetings[index as usize];
        meeting.progress = Progress::Left;
        self.holding_terms -= usize::from(meeting.state.stacks != EMPTY);
        Some(meeting.state)
    }

    /// Runs both sides from where they are in step to where they are in step again.
    fn advance(&mut self, pair: Pair, start: InStep, is_meeting: bool) -> Checked {
        let Meaning { machine, meetings, meeting_at, .. } = self;
        machine.forget_values();
        let history = machine.terms.symbol();
        let path = |side: usize, fuel| Path {
            at: start.at[side],
            stack: start.stacks[side],
            history,
            fuel,
            went_back: false,
        };
        let (mut ours, mut theirs) =
            (path(BYTECODE, self.fuel), path(SOURCE, pair.source.code.ops.len()));

        let is_cut = |at: Position| meeting_at[at as usize] != UNCUT;
        let our_stop = if is_meeting || !is_cut(ours.at) {
            machine.run::<BYTECODE>(&pair.bytecode.code, &mut ours, is_cut)?
        } else {
            Stop::Arrived
        };
        self.fuel = ours.fuel;
        let meeting = meeting_at[ours.at as usize];
        let goal =
            matches!(our_stop, Stop::Arrived).then(|| meetings[meeting as usize].state.at[SOURCE]);
        // If the source could stand still while the bytecode goes round, it might do so for ever.
        let their_stop = if goal == Some(theirs.at) && !(is_meeting && ours.went_back) {
            Stop::Arrived
        } else {
            machine.run::<SOURCE>(&pair.source.code, &mut theirs, |at| Some(at) == goal)?
        };

        let stops = [our_stop, their_stop];
        let segment = segment::Segment { pair, machine, source: start.at[SOURCE]..theirs.at };
        segment.compare(stops)?;
        let mut go_on = |at, stacks| self.edges.push(InStep { at, stacks });
        let stacks = [ours.stack, theirs.stack];
        match stops {
            [Stop::Arrived, _] => return self.arrive(meeting, stacks),
            [Stop::Branch { yes, no, .. }, Stop::Branch { yes: their_yes, no: their_no, .. }] => {
                go_on([yes, their_yes], stacks);
                go_on([no, their_no], stacks);
            }
            [
                Stop::Throw { handler, next },
                Stop::Throw { handler: their_handler, next: their_next },
            ] => {
                next.zip(their_next).into_iter().for_each(|at| go_on(at.into(), stacks));
                if let Some(at) = handler.zip(their_handler) {
                    let mut thrown = Stack::EMPTY;
                    machine.stacks.push(&mut thrown, machine.terms.symbol());
                    go_on(at.into(), [thrown; 2]);
                }
            }
            _ => {}
        }
        Ok(())
    }
}
