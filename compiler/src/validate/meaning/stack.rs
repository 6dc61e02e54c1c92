//! Stacks of terms. They share their lower parts, so keeping one for later costs nothing.

use rustc_hash::FxHashMap;

use super::term::{Term, Terms};
use crate::validate::Checked;

/// One more than the index of the top entry in [`Stacks`].
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Stack(u32);

impl Stack {
    pub const EMPTY: Stack = Stack(0);
}

#[derive(Default)]
pub struct Stacks {
    /// A term, and what is under it.
    entries: Vec<(Term, Stack)>,
    /// The symbol for each pair of terms that differ, during one join.
    symbols: FxHashMap<(Term, Term), Term>,
    generalised: Vec<Term>,
}

impl Stacks {
    pub fn clear(&mut self) {
        self.entries.clear();
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn push(&mut self, stack: &mut Stack, term: Term) {
        self.entries.push((term, *stack));
        *stack = Stack(self.entries.len() as u32);
    }

    #[inline]
    pub fn pop(&self, stack: &mut Stack) -> Checked<Term> {
        let Some(&(term, below)) = self.entries.get((stack.0 as usize).wrapping_sub(1)) else {
            reject!("a stack is shorter on one path than on another")
        };
        *stack = below;
        Ok(term)
    }

    /// Anti-unification: makes `joined` a pair of stacks of which both it and `other` are instances.
    /// A term that is the same in both stays. Each pair that differs becomes one new symbol, wherever
    /// it occurs, which keeps what the bytecode's stack and the source's have in common.
    pub fn join(
        &mut self,
        terms: &mut Terms,
        joined: &mut [Stack; 2],
        other: [Stack; 2],
    ) -> Checked {
        self.symbols.clear();
        for (joined, mut other) in joined.iter_mut().zip(other) {
            self.generalised.clear();
            while *joined != other {
                let (a, b) = (self.pop(joined)?, self.pop(&mut other)?);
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
        Ok(())
    }
}
