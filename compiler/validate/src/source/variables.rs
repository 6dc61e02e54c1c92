//! Where each local lives, and when it is live.
//!
//! The check of the tree has shown that a local's first mention assigns it, on every path to the
//! others. So it is live from just after that to its last mention, or to the end of the outermost loop that holds the last mention but not the first. Locals that are
//! never live together may have one location, so from here on only locations matter.

use std::ops::Range;

use impc_core::{Function, Local};

use crate::Checked;
use crate::certificate::{FunctionHints, Home};
use crate::code::{Location, Position};
use crate::splice::Spliced;

#[derive(Default)]
pub struct Variables {
    /// Where the result waits. It is live only at `exit`.
    pub result: Location,
    /// How many locations there are, with those that the bytecode lacks.
    pub locations: Location,
    exit: Position,
    /// By local, until [`finish`](Self::finish) sorts them by location and start.
    lives: Vec<Life>,
    /// The last position of each loop.
    loop_ends: Vec<Position>,
    /// The start and the index of each loop around the current position, from the outermost.
    open_loops: Vec<(Position, u32)>,
}

struct Life {
    local: Local,
    location: Location,
    first: Position,
    last: Position,
    /// The last loop that it lives through.
    through: Option<u32>,
}

const NEVER: Position = Position::MAX;

impl Variables {
    /// Takes the homes from the hints. A local whose home does not exist gets a location of its
    /// own, so the bytecode can match it only while no cut finds it live.
    pub(super) fn place(
        &mut self,
        hints: &FunctionHints,
        function: &Function,
        bytecode: &Spliced,
    ) -> Checked {
        ensure!(hints.homes.len() == function.locals.len(), "the certificate is for other locals");
        self.locations = bytecode.locations;
        let mut locate = |home: Option<Home>, sort: usize| {
            let nth = |range: &Range<Location>, n: u32| range.clone().nth(n as usize);
            let location = home.and_then(|home| match home {
                Home::Slot { method, slot } => {
                    nth(&bytecode.methods.get(method as usize)?.slots, slot)
                }
                Home::Cell(index) => nth(&bytecode.cells[sort], index),
            });
            location.unwrap_or_else(|| {
                self.locations += 1;
                self.locations - 1
            })
        };
        self.result = locate(hints.result, function.ty.result.map_or(0, |ty| ty.sort() as usize));
        self.lives.clear();
        self.loop_ends.clear();
        for ((local, declared), &home) in (0..).map(Local).zip(function.locals).zip(&hints.homes) {
            let location = locate(Some(home), declared.ty.sort() as usize);
            self.lives.push(Life { local, location, first: NEVER, last: 0, through: None });
        }
        Ok(())
    }

    pub(super) fn enter_loop(&mut self, start: Position) {
        self.open_loops.push((start, self.loop_ends.len() as u32));
        self.loop_ends.push(start);
    }

    pub(super) fn leave_loop(&mut self, last: Position) {
        let (_, index) = self.open_loops.pop().expect("a loop was entered");
        self.loop_ends[index as usize] = last;
    }

    /// Notes a load or a store, in order of position, and gives the local's location.
    #[inline(always)]
    pub(super) fn mention(&mut self, local: Local, at: Position) -> Location {
        let life = &mut self.lives[local.0 as usize];
        (life.first, life.last) = (life.first.min(at), at);
        if self.open_loops.last().is_some_and(|innermost| innermost.0 > life.first) {
            let around_first = self.open_loops.partition_point(|open| open.0 <= life.first);
            life.through = Some(self.open_loops[around_first].1);
        }
        life.location
    }

    /// Checks that no two locals are live in one location at once.
    pub(super) fn finish(&mut self, function: &Function, exit: Position) -> Checked {
        self.exit = exit;
        self.lives.retain(|life| life.first != NEVER);
        for life in &mut self.lives {
            life.last =
                life.through.map_or(0, |index| self.loop_ends[index as usize]).max(life.last);
        }
        self.lives.sort_unstable_by_key(|life| (life.location, life.first));
        for [a, b] in self.lives.array_windows() {
            let [a_name, b_name] = [a, b].map(|life| function.locals[life.local.0 as usize].name);
            let are_apart = a.location != b.location || a.last < b.first;
            ensure!(are_apart, "`{a_name}` and `{b_name}` are live together but have one home");
        }
        Ok(())
    }

    /// The local that is live in `location` before the instruction at `position`.
    pub fn occupant(&self, location: Location, position: Position) -> Option<Local> {
        let before =
            self.lives.partition_point(|life| (life.location, life.first) < (location, position));
        let life = self.lives[..before].last()?;
        (life.location == location && position <= life.last).then_some(life.local)
    }

    pub fn is_live(&self, location: Location, position: Position) -> bool {
        (location, position) == (self.result, self.exit)
            || self.occupant(location, position).is_some()
    }
}
