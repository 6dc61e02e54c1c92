//! An exploration finds the runs that the engines have, and no others.

use std::cell::RefCell;
use std::collections::HashSet;
use std::sync::atomic::{AtomicU64, Ordering};

use impc_engines::interp::{Ending, Exploration, Runs, explore};

use super::*;

/// The values of `havoc`, where each is tried by brute force.
const HAVOC: [i64; 2] = [0, 3];
/// A program with more runs than this is left to the exploration.
const MOST_RUNS: usize = 200;

/// Chooses as the engines do, and keeps the values that it gives to `havoc`.
struct Recorder<'r>(Seeded, &'r RefCell<Vec<i64>>);

impl Recorder<'_> {
    fn keep<T: Into<i64> + Copy>(&mut self, choose: fn(&mut Seeded) -> T) -> T {
        let value = choose(&mut self.0);
        self.1.borrow_mut().push(value.into());
        value
    }
}

impl Chooser for Recorder<'_> {
    fn takes_first(&mut self) -> bool {
        self.0.takes_first()
    }

    fn integer(&mut self) -> i32 {
        self.keep(Seeded::integer)
    }

    fn natural(&mut self) -> u32 {
        self.keep(Seeded::natural)
    }
}

/// Gives the answers of a script, and adds a `false` to it for each that it lacks.
struct Scripted<'s>(&'s RefCell<Vec<bool>>, usize);

impl Chooser for Scripted<'_> {
    fn takes_first(&mut self) -> bool {
        let mut script = self.0.borrow_mut();
        self.1 += 1;
        let length = script.len().max(self.1);
        script.resize(length, false);
        script[self.1 - 1]
    }

    fn integer(&mut self) -> i32 {
        HAVOC[usize::from(self.takes_first())] as i32
    }

    fn natural(&mut self) -> u32 {
        self.integer().unsigned_abs()
    }
}

impl Behaviour {
    /// As an exploration would list it, unless it is out of fuel.
    fn listed(&self) -> Option<interp::Behaviour> {
        let ending = match &self.outcome {
            Outcome::Finished => Ending::Finishes(None),
            Outcome::Faulted { line, fault } => Ending::Faults(*line, fault.clone()),
            Outcome::AssumptionFailed { line } => Ending::FailsAssumption(*line),
            _ => return None,
        };
        Some(interp::Behaviour { output: self.output.clone(), ending })
    }
}

impl Subject<'_> {
    fn explore(&self, fuel: u64, havoc: &[i64]) -> Runs {
        let how = Exploration { budget: budget(fuel), deadline: None, havoc, observed: None };
        explore(self.program, self.arguments(), &mut self.sample.input.as_bytes(), &how)
    }

    fn interpret_with(&self, chooser: impl Chooser) -> Behaviour {
        self.observe_with(FUEL, chooser, |host| interp::run(self.program, host)).0
    }

    /// Whether the run from the default seed is in the set, as far as that has been explored.
    pub fn is_among_all_runs(&self, run: &Behaviour) -> Result<(), String> {
        let havoc = RefCell::default();
        self.interpret_with(Recorder(Seeded::default(), &havoc));
        let mut havoc = havoc.into_inner();
        havoc.sort_unstable();
        havoc.dedup();
        // Other runs may come to a `havoc` that this one does not.
        havoc.extend(havoc.is_empty().then_some(0));
        let runs = self.explore(2 * FUEL, &havoc);

        let could_become =
            |start: &str| start.starts_with(&run.output) || run.output.starts_with(start);
        let is_among = match run.listed() {
            Some(it) => runs.behaviours.contains(&it),
            None => runs.behaviours.iter().any(|it| could_become(&it.output)),
        };
        // The one run of a program that has no choice needs no more fuel here.
        let may_be_missed = runs.chooses || run.outcome == Outcome::OutOfFuel;
        let is_missed =
            may_be_missed && runs.unfinished.as_ref().is_some_and(|it| could_become(&it.output));
        (is_among || is_missed)
            .then_some(())
            .ok_or_else(|| format!("{run:?} is not among {runs:?}"))
    }

    /// What every sequence of answers leads to, if there are few and each run ends.
    fn brute_force(&self) -> Option<HashSet<interp::Behaviour>> {
        let (script, mut all) = (RefCell::default(), HashSet::new());
        for _ in 0..MOST_RUNS {
            all.insert(self.interpret_with(Scripted(&script, 0)).listed()?);
            let mut script = script.borrow_mut();
            let Some(last) = script.iter().rposition(|it| !it) else { return Some(all) };
            script.truncate(last);
            script.push(true);
        }
        None
    }
}

#[test]
fn exploring_finds_what_trying_every_sequence_of_choices_does() {
    let with_several = AtomicU64::new(0);
    let property = |sample: &Sample| {
        if !["[]", "havoc"].iter().any(|it| sample.source.text().contains(it)) {
            return Ok(());
        }
        with_subject(sample, |it| {
            let Some(expected) = it.brute_force() else { return Ok(()) };
            with_several.fetch_add((expected.len() > 1).into(), Ordering::Relaxed);
            let runs = it.explore(2 * MOST_RUNS as u64 * FUEL, &HAVOC);
            let found = (HashSet::from_iter(runs.behaviours), runs.unfinished);
            same("the exploration", &(expected, None), &found)
        })
    };
    for_all(PROGRAMS, || property);
    assert!(with_several.into_inner() >= 20, "too few programs have several outcomes");
}
