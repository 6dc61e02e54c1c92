//! Stacks of terms. They share their lower parts, so keeping one for later costs nothing.

use rustc_hash::FxHashMap;

use super::term::{Term, Terms};

/// The index of the top entry in [`Stacks`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stack(u32);

impl Stack {
    pub const EMPTY: Stack = Stack(0);
}

#[derive(Default)]
pub struct Stacks {
    /// A term, and what is under it.
    entries: Vec<(Term, Stack)>,
    /// The entries from here on belong to the one stack that is in use.
    kept: usize,
    /// The symbol for each pair of terms that differ, during one join.
    symbols: FxHashMap<(Term, Term), Term>,
    generalised: Vec<Term>,
}

impl Stacks {
    /// Drops every stack. The empty one gives `unknown` for ever, which must be a new symbol. Only
    /// the bytecode can ask for it, after a handler in a piece has lost track of its caller's stack.
    pub fn reset(&mut self, unknown: Term) {
        self.entries.clear();
        self.entries.push((unknown, Stack::EMPTY));
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn push(&mut self, stack: &mut Stack, term: Term) {
        self.entries.push((term, *stack));
        *stack = Stack(self.entries.len() as u32 - 1);
    }

    /// Keeps every stack that there is now from [`push_over`](Self::push_over).
    pub fn keep(&mut self) {
        self.kept = self.entries.len();
    }

    /// Pushes, and reuses the room of what has been popped since [`keep`](Self::keep).
    #[inline(always)]
    pub fn push_over(&mut self, stack: &mut Stack, term: Term) {
        self.entries.truncate(self.kept.max(stack.0 as usize + 1));
        self.push(stack, term);
    }

    #[inline]
    pub fn pop(&self, stack: &mut Stack) -> Term {
        let (term, below) = self.entries[stack.0 as usize];
        *stack = below;
        term
    }

    /// Anti-unification: makes `joined` a pair of stacks of which both it and `other` are instances.
    /// A term that is the same in both stays. Each pair that differs becomes one new symbol, wherever
    /// it occurs, which keeps what the bytecode's stack and the source's have in common.
    pub fn join(&mut self, terms: &mut Terms, joined: &mut [Stack; 2], other: [Stack; 2]) {
        self.symbols.clear();
        for (joined, mut other) in joined.iter_mut().zip(other) {
            self.generalised.clear();
            while *joined != other {
                let (a, b) = (self.pop(joined), self.pop(&mut other));
                let term = if a == b {
                    a
                } else {
                    *self.symbols.entry((a, b)).or_insert_with(|| terms.symbol())
                };
                self.generalised.push(term);
            }
            while let Some(term) = self.generalised.pop() {
                self.push(joined, term);
            }
        }
    }
}
