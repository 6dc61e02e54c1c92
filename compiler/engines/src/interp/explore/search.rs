//! Finding the graph of a program's runs.

use std::collections::VecDeque;
use std::rc::Rc;

use impc_core::Builtin;
use rustc_hash::FxHashMap;

use super::allowance::Allowance;
use super::graph::{Edge, Graph, START, Target};
use super::snapshot::Snapshot;
use super::stretch::{Reached, Runner};
use super::{Exploration, Limit};
use crate::host::Held;
use crate::interp::value::Value;

/// The fuel of a stretch while others wait, so that an endless one cannot starve them.
const FIRST_TURN: u64 = 100_000;
/// The search is by breadth, so that no endless run hides the others. But for the first of this
/// many parts of its fuel it follows runs to their end, so that some are found however many there are.
const PARTS: u64 = 16;
/// About what a state takes in the tables, and what each word of a snapshot does.
const BYTES_PER_STATE: usize = 96;
const BYTES_PER_WORD: usize = size_of::<Value>();

/// An answer to a choice, which has yet to be tried.
struct Task {
    node: usize,
    /// The state with its weight, and the answer. The start of the program has neither.
    from: Option<(Rc<(Snapshot, u64)>, Value)>,
    fuel: u64,
}

pub(super) struct Search<'e, 'a> {
    exploration: &'e Exploration<'e, 'a>,
    pub allowance: Allowance,
    pub graph: Graph,
    /// Whether some run has met a `havoc`.
    pub havocs: bool,
    /// The node of each state, by its fingerprint.
    nodes: FxHashMap<u128, usize>,
    tasks: VecDeque<Task>,
    /// Those that need more than a first turn.
    slow_tasks: VecDeque<Task>,
}

impl<'e, 'a> Search<'e, 'a> {
    pub fn new(exploration: &'e Exploration<'e, 'a>) -> Self {
        Search {
            exploration,
            allowance: Allowance::new(exploration.budget.fuel, exploration.deadline),
            graph: Graph::new(),
            havocs: false,
            nodes: FxHashMap::default(),
            tasks: [Task { node: START, from: None, fuel: FIRST_TURN }].into(),
            slow_tasks: VecDeque::new(),
        }
    }

    /// Tries every answer to every choice, until a limit is reached.
    pub fn run(&mut self, runner: &mut Runner) -> Result<(), Limit> {
        while let Some(task) = self.tasks.pop_front().or_else(|| self.slow_tasks.pop_front()) {
            if let Err(limit) = self.try_task(task, runner) {
                for task in self.tasks.drain(..).chain(self.slow_tasks.drain(..)) {
                    self.graph.add(task.node, Edge { output: "".into(), to: Target::Unexplored });
                }
                return Err(limit);
            }
        }
        Ok(())
    }

    fn try_task(&mut self, task: Task, runner: &mut Runner) -> Result<(), Limit> {
        let is_alone = self.tasks.is_empty() && self.slow_tasks.is_empty();
        let fuel = self.allowance.fuel.min(if is_alone { u64::MAX } else { task.fuel });
        runner.host.budget.fuel = fuel;
        let from = task.from.as_ref().map(|(state, answer)| (&state.0, answer));
        let (reached, output) = runner.run_stretch(from);

        // Going on from a snapshot copies it.
        let copied = task.from.as_ref().map_or(0, |(state, _)| state.1);
        let is_last_chance = fuel == self.allowance.fuel;
        let paid = self.allowance.spend(fuel - runner.host.budget.fuel + copied, 0);
        let to = paid.and_then(|()| match reached {
            Reached::OutOfFuel if is_last_chance => Err(Limit::Fuel),
            Reached::OutOfFuel => Ok(None),
            Reached::OutOfRoom => Err(Limit::Memory),
            Reached::End(ending) => Ok(Some(Target::End(ending))),
            Reached::Choice(builtin) => self.node(runner, builtin).map(Some),
        });
        let (to, limit) = match to {
            Ok(None) => {
                self.slow_tasks.push_back(Task { fuel: fuel.saturating_mul(4), ..task });
                return Ok(());
            }
            Ok(Some(to)) => (to, Ok(())),
            Err(limit) => (Target::Unexplored, Err(limit)),
        };
        if let Some((_, weight)) = task.from.and_then(|(state, _)| Rc::into_inner(state)) {
            self.allowance.give_back(weight as usize * BYTES_PER_WORD);
        }
        let edge = Edge { output: output.into(), to };
        let kept = self.allowance.spend(0, edge.bytes());
        self.graph.add(task.node, edge);
        limit.and(kept)
    }

    /// The node of the choice that `runner` has stopped at. A new one has a task for each answer.
    fn node(&mut self, runner: &Runner, builtin: Builtin) -> Result<Target, Limit> {
        let state = runner.view().fingerprint();
        self.allowance.spend(state.weight, 0)?;
        if let Some(&node) = self.nodes.get(&state.hash) {
            return Ok(Target::Node(node));
        }
        let answers = self.answers(builtin);
        let bytes = state.weight as usize * BYTES_PER_WORD + answers.len() * size_of::<Task>();
        self.allowance.spend(0, BYTES_PER_STATE + bytes)?;
        let node = self.graph.new_node();
        self.nodes.insert(state.hash, node);

        let all_fuel = self.exploration.budget.fuel;
        let is_early = all_fuel - self.allowance.fuel < all_fuel / PARTS;
        let snapshot = Rc::new((runner.view().snapshot(), state.weight));
        for (nth, answer) in answers.into_iter().enumerate() {
            let from = Some((Rc::clone(&snapshot), answer));
            let task = Task { node, from, fuel: FIRST_TURN };
            match nth == 0 && is_early {
                true => self.tasks.push_front(task),
                false => self.tasks.push_back(task),
            }
        }
        Ok(Target::Node(node))
    }

    fn answers(&mut self, builtin: Builtin) -> Vec<Value> {
        if builtin == Builtin::Choose {
            return vec![Value::Bool(true), Value::Bool(false)];
        }
        self.havocs = true;
        let answer = |&number: &i64| match builtin {
            Builtin::HavocInt => number.try_into().ok().map(Value::Int),
            Builtin::HavocNat if number < 0 => None,
            _ => Some(Value::Big(Held::new(number.into(), size_of::<i64>()))),
        };
        self.exploration.havoc.iter().filter_map(answer).collect()
    }
}
