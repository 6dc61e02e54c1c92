//! From the graph of a program's runs to what they print and how they end.

use std::collections::VecDeque;
use std::hash::Hasher;

use rustc_hash::FxHashSet;
use siphasher::sip128::{Hasher128, SipHasher13};

use super::allowance::Allowance;
use super::graph::{Edge, Graph, START, Target};
use super::{Behaviour, Ending, Limit};

/// A cycle that prints and can be left has no end of outcomes. This many give the idea.
const ENOUGH_OF_ENDLESSLY_MANY: usize = 100;

/// What the cycles through a node do.
#[derive(Clone, Copy, Default)]
struct Cycles {
    /// The same for nodes that share a cycle.
    component: usize,
    /// One of them prints nothing.
    may_be_silent: bool,
    /// One of them prints.
    may_print: bool,
    /// A run that is on them can do something other than print for ever.
    may_be_left: bool,
}

/// A node, and one text that a run can have printed on the way there.
struct Visit<'g> {
    node: usize,
    /// Has been fed that text.
    printed: SipHasher13,
    /// The latest visit on the way that was followed by output, and that output.
    after: Option<(usize, &'g str)>,
}

pub(super) struct Listing<'g> {
    graph: &'g Graph,
    cycles: Vec<Cycles>,
    allowance: Allowance,
    visits: Vec<Visit<'g>>,
    seen: FxHashSet<(usize, u128)>,
    pending: VecDeque<usize>,
    pub behaviours: FxHashSet<Behaviour>,
    /// What every run that was not followed to its end prints first.
    pub unfinished: Option<String>,
    pub limit: Option<Limit>,
}

impl<'g> Listing<'g> {
    pub fn of(graph: &'g Graph, allowance: Allowance) -> Self {
        let start = Visit { node: START, printed: SipHasher13::new(), after: None };
        let mut it = Listing {
            graph,
            cycles: cycles(graph),
            allowance,
            visits: vec![start],
            seen: FxHashSet::default(),
            pending: [0].into(),
            behaviours: FxHashSet::default(),
            unfinished: None,
            limit: None,
        };
        while let Some(visit) = it.pending.pop_front() {
            if let Err(limit) = it.go_on(visit) {
                (it.limit, it.unfinished) = (Some(limit), Some(String::new()));
                break;
            }
        }
        it
    }

    fn go_on(&mut self, visit: usize) -> Result<(), Limit> {
        let node = self.visits[visit].node;
        let here = self.cycles[node];
        if here.may_be_silent {
            self.list(visit, "", Some(Ending::Loops))?;
        }
        for edge in &self.graph.edges[node] {
            let next = match &edge.to {
                Target::Node(next) => *next,
                Target::End(ending) => {
                    self.list(visit, &edge.output, Some(ending.clone()))?;
                    continue;
                }
                Target::Unexplored => {
                    self.list(visit, &edge.output, None)?;
                    continue;
                }
            };
            let there = self.cycles[next];
            let is_round = there.component == here.component;
            if there.may_print && !is_round {
                self.list(visit, &edge.output, Some(Ending::KeepsPrinting))?;
            }
            let prints_again = is_round && !edge.output.is_empty();
            if prints_again && self.behaviours.len() >= ENOUGH_OF_ENDLESSLY_MANY {
                self.limit = Some(Limit::EndlesslyMany);
                self.list(visit, &edge.output, None)?;
            } else if there.may_be_left
                && let Some(new) = self.visit(visit, edge, next)?
            {
                // By depth, so that outcomes come early, but once round each cycle before twice.
                if prints_again {
                    self.pending.push_back(new)
                } else {
                    self.pending.push_front(new)
                }
            }
        }
        Ok(())
    }

    /// Follows `edge` to `node`, unless some run has got there with the same output.
    fn visit(&mut self, from: usize, edge: &'g Edge, node: usize) -> Result<Option<usize>, Limit> {
        self.allowance.spend(1 + edge.output.len() as u64 / 8, 0)?;
        let Visit { mut printed, after, .. } = self.visits[from];
        printed.write(edge.output.as_bytes());
        if !self.seen.insert((node, printed.finish128().as_u128())) {
            return Ok(None);
        }
        self.allowance.spend(8, 2 * size_of::<Visit>())?;
        let after = if edge.output.is_empty() { after } else { Some((from, &*edge.output)) };
        self.visits.push(Visit { node, printed, after });
        Ok(Some(self.visits.len() - 1))
    }

    /// Lists the run that prints `last` after `visit`. Without an `ending` it is unfinished.
    fn list(&mut self, visit: usize, last: &str, ending: Option<Ending>) -> Result<(), Limit> {
        let earlier = std::iter::successors(self.visits[visit].after, |it| self.visits[it.0].after);
        let parts: Vec<_> = [last].into_iter().chain(earlier.map(|it| it.1)).collect();
        let mut output: String = parts.iter().rev().copied().collect();
        self.allowance.spend((parts.len() - 1 + (output.len() - last.len()) / 8) as u64, 0)?;
        let Some(mut ending) = ending else {
            let known = self.unfinished.get_or_insert_with(|| output.clone());
            let shared = known.chars().zip(output.chars()).take_while(|(a, b)| a == b);
            known.truncate(shared.map(|(it, _)| it.len_utf8()).sum());
            return Ok(());
        };
        if let Ending::Repeats(again) = &mut ending {
            shorten(&mut output, again);
        }
        let bytes = 2 * size_of::<Behaviour>() + output.len() + ending.bytes();
        match self.behaviours.insert(Behaviour { output, ending }) {
            true => self.allowance.spend(0, bytes),
            false => Ok(()),
        }
    }
}

fn cycles(graph: &Graph) -> Vec<Cycles> {
    let (all, silent) = (graph.components(|_| true), graph.components(|it| it.output.is_empty()));
    let mut cycles = vec![Cycles::default(); all.len()];
    for (node, edges) in graph.edges.iter().enumerate() {
        for edge in edges {
            let stays_in = |among: &[usize]| edge.node().is_some_and(|it| among[it] == among[node]);
            let is_silent_round = stays_in(&silent) && edge.output.is_empty();
            cycles[node].may_be_silent |= is_silent_round;
            cycles[all[node]].may_print |= stays_in(&all) && !edge.output.is_empty();
            cycles[all[node]].may_be_left |= is_silent_round || !stays_in(&all);
        }
    }
    let of_node = |(own, &component): (&Cycles, &usize)| Cycles {
        component,
        may_be_silent: own.may_be_silent,
        ..cycles[component]
    };
    cycles.iter().zip(&all).map(of_node).collect()
}

/// Makes `first` and `again` as short as whole lines allow, so that an endless text has one form.
fn shorten(first: &mut String, again: &mut String) {
    let (bytes, length) = (again.as_bytes(), again.len());
    let is_period = |&it: &usize| length.is_multiple_of(it) && bytes[it..] == bytes[..length - it];
    again.truncate((1..length).find(is_period).unwrap_or(length));

    let overlap = first.chars().rev().zip(again.chars().rev().cycle()).take_while(|(a, b)| a == b);
    let overlap: usize = overlap.map(|(it, _)| it.len_utf8()).sum();
    first.truncate(first.len() - overlap);
    let moved = again.split_off(again.len() - overlap % again.len());
    again.insert_str(0, &moved);

    if let Some(end) = again.find('\n').filter(|_| !first.is_empty() && !first.ends_with('\n')) {
        let rest_of_line = String::from_iter(again.drain(..=end));
        first.push_str(&rest_of_line);
        again.push_str(&rest_of_line);
    }
}
