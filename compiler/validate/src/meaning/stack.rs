//! Stacks of terms. They share their lower parts, so keeping one for later costs nothing.

use rustc_hash::FxHashMap;

use super::term::{Term, Terms};
use crate::Checked;

/// How many entries of [`Stacks`] there were once its top was pushed.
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
    /// Drops every stack but the empty one.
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

    /// Keeps every stack that there is now from [`push_over`](Self::push_over).
    pub fn keep(&mut self) {
        self.kept = self.entries.len();
    }

    /// Pushes, and reuses the room of what has been popped since [`keep`](Self::keep).
    #[inline(always)]
    pub fn push_over(&mut self, stack: &mut Stack, term: Term) {
        self.entries.truncate(self.kept.max(stack.0 as usize));
        self.push(stack, term);
    }

    #[inline(always)]
    pub fn pop(&self, stack: &mut Stack) -> Checked<Term> {
        let top = (stack.0 as usize).checked_sub(1).and_then(|top| self.entries.get(top));
        let Some(&(term, below)) = top else { reject!("a value is taken from an empty stack") };
        *stack = below;
        Ok(term)
    }

    /// What is under the terms that both stacks have on top, and how many those are, up to `most`.
    #[inline(always)]
    pub fn under_equal(&self, mut stacks: [Stack; 2], most: usize) -> ([Stack; 2], usize) {
        let top = |stack: Stack| self.entries.get((stack.0 as usize).checked_sub(1)?);
        let mut count = 0;
        while count < most
            && let (Some(a), Some(b)) = (top(stacks[0]), top(stacks[1]))
            && a.0 == b.0
        {
            (stacks, count) = ([a.1, b.1], count + 1);
        }
        (stacks, count)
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
                let (Ok(a), Ok(b)) = (self.pop(joined), self.pop(&mut other)) else {
                    reject!("paths meet with stacks of different depths")
                };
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_empty_stack_gives_nothing_and_joins_only_another() {
        let (mut stacks, mut terms, mut one) = (Stacks::default(), Terms::default(), Stack::EMPTY);
        let term = terms.symbol();
        stacks.push(&mut one, term);
        assert_eq!(stacks.pop(&mut { one }), Ok(term));
        assert!(stacks.pop(&mut { Stack::EMPTY }).is_err());
        assert!(stacks.join(&mut terms, &mut [one; 2], [one; 2]).is_ok());
        assert!(stacks.join(&mut terms, &mut [one; 2], [one, Stack::EMPTY]).is_err());
        assert!(stacks.join(&mut terms, &mut [Stack::EMPTY; 2], [one; 2]).is_err());
    }
}
