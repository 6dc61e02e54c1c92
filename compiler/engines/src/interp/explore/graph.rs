//! The graph of a program's runs: a node for each state at a choice, and an edge for each answer.

use super::Ending;

/// The node before the program starts, which has one edge.
pub(super) const START: usize = 0;

pub(super) struct Graph {
    /// The edges out of each node.
    pub edges: Vec<Vec<Edge>>,
}

/// The stretch of a run that follows an answer.
pub(super) struct Edge {
    pub output: Box<str>,
    pub to: Target,
}

pub(super) enum Target {
    Node(usize),
    End(Ending),
    Unexplored,
}

impl Edge {
    pub fn node(&self) -> Option<usize> {
        if let Target::Node(node) = self.to { Some(node) } else { None }
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        let ending = if let Target::End(ending) = &self.to { ending.bytes() } else { 0 };
        2 * size_of::<Edge>() + self.output.len() + ending
    }
}

impl Graph {
    pub fn new() -> Self {
        Graph { edges: vec![Vec::new()] }
    }

    pub fn new_node(&mut self) -> usize {
        self.edges.push(Vec::new());
        self.edges.len() - 1
    }

    pub fn add(&mut self, from: usize, edge: Edge) {
        self.edges[from].push(edge);
    }

    /// For each node, a node that stands for all those that it shares a cycle with, along the
    /// edges that are `followed`. This is Kosaraju's method.
    pub fn components(&self, followed: impl Fn(&Edge) -> bool) -> Vec<usize> {
        let count = self.edges.len();
        let after =
            |node: usize| self.edges[node].iter().filter(|it| followed(it)).flat_map(Edge::node);
        let (mut before, mut is_seen) = (vec![Vec::new(); count], vec![false; count]);
        let (mut path, mut finished) = (Vec::new(), Vec::with_capacity(count));
        let mut enter = |path: &mut Vec<_>, node: usize| {
            if !std::mem::replace(&mut is_seen[node], true) {
                path.push((node, after(node)));
            }
        };
        for root in 0..count {
            enter(&mut path, root);
            while let Some((node, rest)) = path.last_mut() {
                if let Some(next) = rest.next() {
                    before[next].push(*node);
                    enter(&mut path, next);
                } else {
                    finished.push(*node);
                    path.pop();
                }
            }
        }

        const NONE: usize = usize::MAX;
        let (mut components, mut pending) = (vec![NONE; count], Vec::new());
        for &root in finished.iter().rev() {
            pending.push(root);
            while let Some(node) = pending.pop() {
                if components[node] == NONE {
                    components[node] = root;
                    pending.append(&mut before[node]);
                }
            }
        }
        components
    }
}
