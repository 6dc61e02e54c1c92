//! Shorter ways to the same places.

use std::ops::RangeInclusive;

use super::Flow;
use crate::Stack;
use crate::instruction::Role;

impl Flow<'_> {
    /// The first point at or after `point` that does something, or the end.
    #[inline]
    fn landing(&self, point: usize) -> usize {
        (point..self.points.len()).find(|&point| self.acts(point)).unwrap_or(self.points.len())
    }

    /// Whether some `goto` is jumped to, or goes to the next instruction, or is jumped over by the
    /// one before it. If not, there is nothing to shorten.
    pub fn has_detours(&self) -> bool {
        self.jumps.iter().any(|jump| {
            let (from, landing) = (jump.from as usize, self.landing(jump.to as usize));
            let next = self.landing(from + 1);
            self.is_goto(landing)
                || landing == next
                || self.is_goto(next) && landing == self.landing(next + 1)
        })
    }

    /// Sends each jump to a `goto` where that `goto` finally leads.
    pub fn thread_jumps(&mut self) {
        let (mut seen, mut chain) = (vec![false; self.jumps.len()], Vec::new());
        for start in 0..self.jumps.len() {
            if !self.is_goto(self.landing(self.target(start)))
                || !self.acts(self.jumps[start].from as usize)
            {
                continue;
            }
            // A reference that has been seen is final already, or closes a loop of gotos.
            let mut last = start;
            while !std::mem::replace(&mut seen[last], true) {
                let landing = self.landing(self.target(last));
                if !self.is_goto(landing) {
                    break;
                }
                chain.push(last);
                last = self.references(landing).start;
            }
            for reference in chain.drain(..) {
                self.redirect(reference, last);
            }
        }
    }

    /// Takes out of `keep` each `goto` to the next instruction, and each one that a conditional jump
    /// only skips. Gives the conditional jumps that now go where such a `goto` went, to be negated.
    pub fn drop_needless_gotos(&mut self, keep: &mut [bool]) -> Vec<usize> {
        let is_live =
            |(point, stack): &(u32, &Stack)| keep[*point as usize] && stack.is_jump_target();
        let labels: Vec<(u32, &Stack)> = self.code.binders().filter(is_live).collect();
        let mut is_target = vec![false; self.points.len() + 1];
        for jump in self.jumps.iter().filter(|jump| keep[jump.from as usize]) {
            is_target[self.landing(jump.to as usize)] = true;
        }
        let mut inverted = Vec::new();
        for reference in (0..self.jumps.len()).rev() {
            let point = self.jumps[reference].from as usize;
            if !keep[point] || !self.is_goto(point) {
                continue;
            }
            let next = (point + 1..self.points.len()).find(|&next| keep[next] && self.acts(next));
            let goes_next = |reference| {
                Some(self.landing(self.target(reference))) == next
                    && have_one_type(&labels, point + 1..=next.unwrap_or(point))
            };
            let is_only_skipped = |&branch: &usize| {
                let from = self.jumps[branch].from as usize;
                self.points[from].word.is(Role::Branch)
                    && self.landing(from + 1) == point
                    && !is_target[point]
                    && goes_next(branch)
            };
            if goes_next(reference) {
                keep[point] = false;
            } else if let Some(branch) = reference.checked_sub(1).filter(is_only_skipped) {
                self.redirect(branch, reference);
                inverted.push(self.jumps[branch].from as usize);
                keep[point] = false;
            }
        }
        inverted
    }
}

/// Without its `goto`, control falls through every label on the way. One of them may be all that is
/// left to give the frame, so none may ask for more than the target does.
fn have_one_type(labels: &[(u32, &Stack)], points: RangeInclusive<usize>) -> bool {
    let from = &labels[labels.partition_point(|(point, _)| (*point as usize) < *points.start())..];
    let within = from.iter().take_while(|(point, _)| points.contains(&(*point as usize)));
    within.skip(1).all(|(_, stack)| *stack == from[0].1)
}
