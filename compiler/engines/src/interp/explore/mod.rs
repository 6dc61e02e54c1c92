//! Every run of a program.
//!
//! A run is cut at its choices into `stretch`es. The state at a choice is a `snapshot`, in which a
//! `journal` stands for what is left to do. The `search` tries each answer in each state once, which
//! gives a `graph`. Output is on its edges and not in its states, so a loop that prints is a cycle
//! like any other. The `outcomes` are then read off its paths.

mod allowance;
mod graph;
mod journal;
mod outcomes;
mod search;
mod snapshot;
mod stretch;
mod tape;

use std::cell::Cell;
use std::io::{self, BufRead};
use std::time::Instant;

use allowance::Allowance;
use impc_core::{Line, Program, Stmt, Variable};
use outcomes::Listing;
use rustc_hash::FxHashSet;
use search::Search;
use stretch::Stretch;
use tape::Tape;

use super::Interpreter;
use crate::host::{Arguments, Budget, Host};
use crate::outcome::Fault;

/// How to explore a program.
#[derive(Clone, Copy)]
pub struct Exploration<'e, 'a> {
    /// Its fuel is for all the runs together, and for comparing their states.
    pub budget: Budget,
    /// When the fuel is to run out, if it has not by then.
    pub deadline: Option<Instant>,
    /// The values that `havoc` is given, of those that fit its type.
    pub havoc: &'e [i64],
    /// Where to end the runs and take their state, if anywhere.
    pub observed: Option<Observed<'e, 'a>>,
}

/// A final state to take.
#[derive(Clone, Copy)]
pub struct Observed<'e, 'a> {
    /// A statement of the script, which is not run.
    pub before: &'a Stmt<'a>,
    /// What the state consists of. Their types have a text.
    pub variables: &'e [Variable],
}

/// What a run prints, and how it ends.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Behaviour {
    /// All that it prints, but for what `ending` adds.
    pub output: String,
    /// How it ends.
    pub ending: Ending,
}

/// How a run ends, or does not.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ending {
    /// It ends well. If it got to what is [`Observed`], this is the text of each variable.
    Finishes(Option<Vec<String>>),
    /// It exits with this status, which is not zero.
    Exits(i32),
    /// It faults on this line.
    Faults(Line, Fault),
    /// The assumption on this line is false.
    FailsAssumption(Line),
    /// It goes on for ever, and prints no more.
    Loops,
    /// It prints this again and again, for ever.
    Repeats(String),
    /// It goes on for ever, printing as its choices have it.
    KeepsPrinting,
}

impl Ending {
    /// About how much memory it owns.
    fn bytes(&self) -> usize {
        match self {
            Ending::Finishes(state) => {
                state.iter().flatten().map(|it| size_of::<String>() + it.capacity()).sum()
            }
            Ending::Repeats(text) | Ending::Faults(_, Fault::UncaughtException(text)) => text.len(),
            _ => 0,
        }
    }
}

/// Why some runs were not followed to their end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The fuel ran out.
    Fuel,
    /// There was no room for more states, or for more output.
    Memory,
    /// A loop can print any number of times before it is left.
    EndlesslyMany,
}

/// The runs that were not followed to their end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unfinished {
    /// Why not.
    pub limit: Limit,
    /// What they all print first.
    pub output: String,
}

/// What an exploration has found.
#[derive(Clone, Debug)]
pub struct Runs {
    /// What the runs that were followed to their end do.
    pub behaviours: FxHashSet<Behaviour>,
    /// The other runs, if there are any.
    pub unfinished: Option<Unfinished>,
    /// Whether a run came to a choice or a `havoc`.
    pub chooses: bool,
    /// Whether a run came to a `havoc`, which was then given only some values.
    pub havocs: bool,
    /// The line of the first overflow, if the program watches for one.
    pub overflow: Option<Line>,
    /// The fuel that it took.
    pub burnt: u64,
}

/// Runs `program` in every way that its choices allow. Each run has the whole of `input`.
pub fn explore<'a>(
    program: &'a Program<'a>,
    arguments: Arguments,
    input: &mut dyn BufRead,
    exploration: &Exploration<'_, 'a>,
) -> Runs {
    let Exploration { budget, deadline, .. } = *exploration;
    let (position, overflow) = (Cell::new(0), Cell::new(None));
    let (mut input, mut output) = (Tape::new(input, &position), io::sink());
    let mut host = Host::new(arguments, budget, &mut input, &mut output);
    host.on_overflow = Some(Box::new(|line| overflow.set(Some(line))));
    let mut runner = Interpreter::new(program, &mut host, Stretch::new(exploration, &position));
    let mut search = Search::new(exploration);
    let limit = search.run(&mut runner).err();

    // What has been found is listed even if the search took all the fuel.
    let listing = Listing::of(&search.graph, Allowance::new(budget.fuel, deadline));
    let unfinished = limit.or(listing.limit).zip(listing.unfinished);
    Runs {
        behaviours: listing.behaviours,
        unfinished: unfinished.map(|(limit, output)| Unfinished { limit, output }),
        chooses: search.graph.edges.len() > 1,
        havocs: search.havocs,
        overflow: overflow.get(),
        burnt: budget.fuel - search.allowance.fuel,
    }
}
