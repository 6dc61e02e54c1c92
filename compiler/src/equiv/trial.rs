//! Comparing two programs on one input, by their sets of outcomes.

use std::time::Instant;

use impc_core::Variable;
use impc_engines::interp::{Behaviour, Ending, Exploration, Observed, Runs, explore};
use impc_engines::{Arguments, Budget, Fault};
use rustc_hash::FxHashSet;

use super::inputs::Input;
use super::pair::{Compared, Pair};
use crate::run::all::{DEFAULT_HAVOC, Havoc, sorted};

/// Recursion that takes more stack than this is given up on.
const STACK_BYTES: usize = 32 << 20;
/// How many of the programs' constants `havoc` is tried near.
const HAVOC_CONSTANTS: usize = 4;

/// What one program does on one input, as far as that is compared. No outcome has a line.
pub(super) struct Outcomes {
    pub behaviours: FxHashSet<Behaviour>,
    /// What the runs that were given up on all print first, if there are any.
    pub unfinished: Option<String>,
    pub chooses: bool,
    pub havocs: bool,
}

/// An input on which one program can do what the other cannot.
pub(super) struct Difference {
    pub input: Input,
    pub fuel: u64,
    pub outcomes: [Outcomes; 2],
    /// The program that can.
    pub side: usize,
    /// What it can do. `None` is to print what its unfinished runs do.
    pub behaviour: Option<Behaviour>,
}

pub(super) enum Trial {
    Agree,
    Differ(Box<Difference>),
    /// Says of each program whether it has runs that were given up on.
    Undecided([bool; 2]),
}

/// Runs trials, and counts what they take.
pub(super) struct Judge<'p, 'a> {
    pub pair: &'p Pair<'a>,
    pub deadline: Option<Instant>,
    pub burnt: u64,
    /// Whether any run has come to a `havoc`.
    pub havocs: bool,
    /// Whether any run has had [`Ending::KeepsPrinting`].
    pub keeps_printing: bool,
    /// The values of `havoc` whose outcomes the other program has to have.
    pub havoc: Havoc,
    /// The values that it may get them from. `havoc x; x := x + 1` needs -9 to match `havoc x`.
    wide_havoc: Havoc,
}

impl<'p, 'a> Judge<'p, 'a> {
    pub fn new(pair: &'p Pair<'a>, deadline: Option<Instant>) -> Self {
        let constants = pair.space.constants.iter().filter_map(|it| i32::try_from(it).ok());
        let constants = Vec::from_iter(constants.map(i64::from).take(HAVOC_CONSTANTS));
        let near = constants.iter().flat_map(|it| it - 1..=it + 1);
        let havoc: Havoc = DEFAULT_HAVOC.chain(near).collect();
        let undone = havoc.values().iter().flat_map(|&value| {
            let by_constants =
                constants.iter().flat_map(move |it| [value + it, value - it, value * it]);
            by_constants.chain([value, -value, 2 * value, 2 * value + 1])
        });
        Judge {
            pair,
            deadline,
            burnt: 0,
            havocs: false,
            keeps_printing: false,
            wide_havoc: undone.collect(),
            havoc,
        }
    }

    pub fn is_late(&self) -> bool {
        self.deadline.is_some_and(|it| Instant::now() > it)
    }

    pub fn trial(&mut self, input: &Input, fuel: u64) -> Trial {
        let outcomes = [0, 1].map(|side| self.outcomes(side, input, fuel, false));
        let mut is_open = outcomes.each_ref().map(Outcomes::is_open);
        for (side, other) in [(0, 1), (1, 0)] {
            let mut extra = outcomes[side].beyond(&outcomes[other]);
            if extra.is_some() && outcomes[other].havocs {
                let wide = self.outcomes(other, input, fuel, true);
                is_open[other] |= wide.is_open();
                extra = outcomes[side].beyond(&wide);
            }
            if let Some(behaviour) = extra {
                let input = input.clone();
                return Trial::Differ(Difference { input, fuel, outcomes, side, behaviour }.into());
            }
        }
        if is_open.contains(&true) { Trial::Undecided(is_open) } else { Trial::Agree }
    }

    fn outcomes(&mut self, side: usize, input: &Input, fuel: u64, is_wide: bool) -> Outcomes {
        let (pair, it) = (self.pair, &self.pair.sides[side]);
        let places = pair.variables.iter().filter_map(|it| it.places[side]);
        let variables: Vec<Variable> = places.map(|place| it.survey.final_state[place]).collect();
        let exploration = Exploration {
            budget: Budget { fuel, stack_bytes: STACK_BYTES, calls: 0 },
            deadline: self.deadline,
            havoc: if is_wide { &self.wide_havoc } else { &self.havoc }.values(),
            observed: it.survey.epilogue.map(|before| Observed { before, variables: &variables }),
        };
        let arguments =
            Arguments::check(&pair.arguments(side, input), it.program.inputs, it.integers);
        let arguments = arguments.expect("each value is in the domain of its variable");
        let runs = explore(it.program, arguments, &mut pair.words(input).as_bytes(), &exploration);
        self.burnt += runs.burnt;
        self.havocs |= runs.havocs;
        let outcomes = pair.compared_part(runs, side, input);
        self.keeps_printing |= outcomes.keeps_printing();
        outcomes
    }
}

impl Pair<'_> {
    fn compared_part(&self, runs: Runs, side: usize, input: &Input) -> Outcomes {
        let seen = |output| if self.compares_output { output } else { String::new() };
        let mut unfinished = runs.unfinished.map(|it| seen(it.output));
        let (mut behaviours, mut blocked) = (FxHashSet::default(), FxHashSet::default());
        for Behaviour { output, ending } in runs.behaviours {
            let (set, ending) = match ending {
                // Where these come depends on the engine.
                Ending::Faults(_, Fault::StackOverflow | Fault::OutOfMemory) => {
                    unfinished = Some(String::new());
                    continue;
                }
                Ending::FailsAssumption(_) => (&mut blocked, Ending::FailsAssumption(0)),
                Ending::Faults(_, fault) => (&mut behaviours, Ending::Faults(0, fault)),
                Ending::Finishes(state) => {
                    (&mut behaviours, Ending::Finishes(self.whole_state(state, side, input)))
                }
                Ending::Exits(_) => (&mut behaviours, ending),
                _ if !self.compares_output => (&mut behaviours, Ending::Loops),
                endless => (&mut behaviours, endless),
            };
            set.insert(Behaviour { output: seen(output), ending });
        }
        // `assume` rules a run out, so it is an outcome only if it leaves no other.
        if behaviours.is_empty() && unfinished.is_none() {
            behaviours = blocked;
        }
        Outcomes { behaviours, unfinished, chooses: runs.chooses, havocs: runs.havocs }
    }

    /// The value of each compared variable, from those that one program has. A halt has none.
    fn whole_state(
        &self,
        own: Option<Vec<String>>,
        side: usize,
        input: &Input,
    ) -> Option<Vec<String>> {
        let has_no_variables = self.sides[side].survey.epilogue.is_none();
        if self.variables.is_empty() || own.is_none() && !has_no_variables {
            return None;
        }
        let mut own = own.into_iter().flatten();
        let value = |it: &Compared| match it.places[side] {
            Some(_) => own.next(),
            None => Some(self.untouched(it.name, input)),
        };
        self.variables.iter().map(value).collect()
    }
}

impl Outcomes {
    /// Whether the program may do things that are not known in full.
    fn is_open(&self) -> bool {
        self.unfinished.is_some() || self.keeps_printing()
    }

    fn keeps_printing(&self) -> bool {
        self.behaviours.iter().any(|it| it.ending == Ending::KeepsPrinting)
    }

    /// The first thing that this program does and `other` surely does not, as in a [`Difference`].
    fn beyond(&self, other: &Outcomes) -> Option<Option<Behaviour>> {
        let extra = self.behaviours.iter().filter(|it| !other.may_have(it));
        if let Some(&first) = sorted(extra).first() {
            return Some(Some(first.clone()));
        }
        let start = self.unfinished.as_ref()?;
        let is_matched = other.unfinished.as_ref().is_some_and(|it| one_starts_other(it, start))
            || other.behaviours.iter().any(|it| may_start_with(it, start));
        (!is_matched).then_some(None)
    }

    fn may_have(&self, it: &Behaviour) -> bool {
        let is_endless =
            |it: &Behaviour| matches!(it.ending, Ending::Repeats(_) | Ending::KeepsPrinting);
        let may_be_it = |own: &Behaviour| {
            is_endless(own)
                && (own.ending == Ending::KeepsPrinting || it.ending == Ending::KeepsPrinting)
                && one_starts_other(&own.output, &it.output)
        };
        self.behaviours.contains(it)
            || self.unfinished.as_ref().is_some_and(|start| may_start_with(it, start))
            || is_endless(it) && self.behaviours.iter().any(may_be_it)
    }
}

fn one_starts_other(a: &str, b: &str) -> bool {
    a.starts_with(b) || b.starts_with(a)
}

/// Whether all that a run prints can start with `start`.
fn may_start_with(run: &Behaviour, start: &str) -> bool {
    match &run.ending {
        Ending::Repeats(again) => {
            run.output.bytes().chain(again.bytes().cycle()).zip(start.bytes()).all(|(a, b)| a == b)
        }
        Ending::KeepsPrinting => one_starts_other(&run.output, start),
        _ => run.output.starts_with(start),
    }
}

/// What a difference is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aspect {
    Outcomes,
    Termination,
    Reading,
    Faults,
    Output,
    State,
}

impl Difference {
    /// The one run of each program, if neither has a choice. It is `None` if it was given up on.
    pub fn runs(&self) -> Option<[Option<&Behaviour>; 2]> {
        let is_determined = self.outcomes.iter().all(|it| !it.chooses);
        is_determined.then(|| self.outcomes.each_ref().map(|it| it.behaviours.iter().next()))
    }

    pub fn aspect(&self) -> Aspect {
        use Ending::*;
        let Some(runs) = self.runs() else { return Aspect::Outcomes };
        let [Some(a), Some(b)] = runs else { return Aspect::Output };
        match (&a.ending, &b.ending) {
            (Loops | Repeats(_), Loops | Repeats(_)) => Aspect::Output,
            (Loops | Repeats(_), _) | (_, Loops | Repeats(_)) => Aspect::Termination,
            (a, b) if a == b => Aspect::Output,
            (Faults(_, Fault::EndOfInput), _) | (_, Faults(_, Fault::EndOfInput)) => {
                Aspect::Reading
            }
            (Faults(..), _) | (_, Faults(..)) => Aspect::Faults,
            (Finishes(_), Finishes(_)) if a.output != b.output => Aspect::Output,
            (Finishes(_), Finishes(_)) => Aspect::State,
            _ => Aspect::Termination,
        }
    }
}
