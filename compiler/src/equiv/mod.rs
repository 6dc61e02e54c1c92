//! Testing whether two programs do the same. It works on core trees, and knows no front end.
//!
//! A `survey` and the `flow` of each tree say what a `pair` can be given and what it shows. A
//! `trial` explores both on one of the `inputs`, and the first difference is left to `shrink`.

mod flow;
mod inputs;
mod pair;
mod report;
mod shrink;
mod survey;
mod trial;

#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::{Duration, Instant};

use inputs::Input;
use num_bigint::{BigInt, BigUint};
pub(crate) use pair::{Pair, Side};
pub(crate) use report::Invocation;
use rustc_hash::FxHashMap;
use trial::{Difference, Judge, Trial};

use crate::run::all::Havoc;

const DEFAULT_RUNS: usize = 2000;
/// With no [`Effort`] given, when the search stops, and when the shrinking does.
const SEARCH_TIME: Duration = Duration::from_millis(1200);
const TOTAL_TIME: Duration = Duration::from_millis(1600);
/// Every input is tried with this much, and then again with four times as much, up to the most.
const FIRST_FUEL: u64 = 1000;
const MOST_FUEL: u64 = 4_096_000;
/// What those further tries may take, for each input that was asked for.
const SPARE_FUEL: u64 = 20_000;
/// How many times as much of that an input gets for being at a constant.
const LEAD_OF_CONSTANTS: u64 = 8;

/// How hard to look. If neither is given, the time is bounded too.
#[derive(Clone, Copy, Default)]
pub(crate) struct Effort {
    /// How many inputs to try.
    pub runs: Option<usize>,
    /// The fuel of each program on each input.
    pub fuel: Option<u64>,
}

/// What the testing has found.
pub(crate) struct Verdict {
    difference: Option<Difference>,
    agreed: usize,
    undecided: Vec<Undecided>,
    /// What `havoc` was tried on, if any run came to one.
    havoc: Option<Havoc>,
    /// Whether some run prints for ever as it chooses, which no fuel would decide.
    keeps_printing: bool,
}

impl Verdict {
    pub fn differs(&self) -> bool {
        self.difference.is_some()
    }
}

/// An input on which the programs were not seen to agree, or to differ.
struct Undecided {
    input: Input,
    /// Says of each program whether it was given up on.
    open: [bool; 2],
}

impl Undecided {
    fn largest(&self) -> Option<&BigInt> {
        self.input.iter().max_by_key(|it| it.magnitude())
    }

    fn size(&self) -> Option<BigUint> {
        self.largest().map(|it| it.magnitude().clone())
    }
}

/// Looks for an input on which the programs differ. Any time limit counts from `start`.
pub(crate) fn compare(pair: &Pair, effort: Effort, start: Instant) -> Verdict {
    let after = |time| (effort.runs.is_none() && effort.fuel.is_none()).then(|| start + time);
    let mut search =
        Search { judge: Judge::new(pair, after(SEARCH_TIME)), agreed: 0, undecided: vec![] };
    let difference = search.run(effort).err();
    let Search { mut judge, agreed, undecided } = search;
    judge.deadline = after(TOTAL_TIME);
    let difference = difference.map(|it| shrink::shrunk(&mut judge, *it));
    let (havoc, keeps_printing) = (judge.havocs.then_some(judge.havoc), judge.keeps_printing);
    Verdict { difference, agreed, undecided, havoc, keeps_printing }
}

struct Search<'p, 'a> {
    judge: Judge<'p, 'a>,
    agreed: usize,
    undecided: Vec<Undecided>,
}

impl Search<'_, '_> {
    fn run(&mut self, effort: Effort) -> Result<(), Box<Difference>> {
        let runs = effort.runs.unwrap_or(DEFAULT_RUNS);
        for input in self.judge.pair.space.inputs(runs) {
            let open = self.try_input(&input, effort.fuel.unwrap_or(FIRST_FUEL))?;
            self.undecided.extend(open.map(|open| Undecided { input, open }));
            if self.judge.is_late() {
                return Ok(());
            }
        }
        match effort.fuel {
            Some(_) => Ok(()),
            None => self.try_again((runs as u64).saturating_mul(SPARE_FUEL)),
        }
    }

    /// Gives the undecided inputs more fuel, each in inverse proportion to its rank. So the first
    /// few can run for long, while the many that need only a little more still get it.
    fn try_again(&mut self, spare_fuel: u64) -> Result<(), Box<Difference>> {
        let last_fuel = self.judge.burnt.saturating_add(spare_fuel);
        let turn = |rank: u64, fuel: u64, nth: usize| Reverse((rank * fuel, rank, fuel, nth));
        let first_turn = |(nth, rank)| turn(rank, 4 * FIRST_FUEL, nth);
        let mut turns: BinaryHeap<_> =
            self.ranks().into_iter().enumerate().map(first_turn).collect();
        let mut inputs = Vec::from_iter(self.undecided.drain(..).map(Some));
        while let Some(Reverse((_, rank, fuel, nth))) = turns.pop()
            && let Some(it) = &mut inputs[nth]
            && self.judge.burnt < last_fuel
        {
            match self.try_input(&it.input, fuel)? {
                None => inputs[nth] = None,
                // The clock may have cut short a program that had finished before.
                Some(_) if self.judge.is_late() => break,
                Some(open) => {
                    it.open = open;
                    turns.extend((fuel < MOST_FUEL).then(|| turn(rank, 4 * fuel, nth)));
                }
            }
        }
        self.undecided.extend(inputs.into_iter().flatten());
        Ok(())
    }

    /// Sorts the undecided inputs, and ranks them. Those whose largest value is a constant of the
    /// programs are far ahead of the rest, which go by size.
    fn ranks(&mut self) -> Vec<u64> {
        let constants = self.judge.pair.space.constants.iter().zip(0_usize..);
        let places = FxHashMap::from_iter(constants);
        let place = |it: &Undecided| places.get(it.largest()?).copied();
        self.undecided.sort_by_cached_key(|it| (place(it).unwrap_or(usize::MAX), it.size()));
        let rank = |(it, nth)| if place(it).is_some() { nth } else { nth * LEAD_OF_CONSTANTS };
        self.undecided.iter().zip(1..).map(rank).collect()
    }

    /// Says which programs were given up on, if the input was not decided.
    fn try_input(
        &mut self,
        input: &Input,
        fuel: u64,
    ) -> Result<Option<[bool; 2]>, Box<Difference>> {
        match self.judge.trial(input, fuel) {
            Trial::Agree => self.agreed += 1,
            Trial::Differ(difference) => return Err(difference),
            Trial::Undecided(open) => return Ok(Some(open)),
        }
        Ok(None)
    }
}
