//! Which code control can reach.

use super::Flow;
use crate::instruction::Role;

impl Flow<'_> {
    /// For each point, whether to keep it; and whether control can fall off the end.
    pub fn reachable(&self) -> (Vec<bool>, bool) {
        // One more than there are points, for the end.
        let mut reached = vec![false; self.points.len() + 1];
        self.flood(0, &mut reached);
        let (mut idle, mut names) = (Vec::new(), Vec::new());
        for (point, it) in self.points.iter().enumerate() {
            if it.word.is(Role::Try) {
                idle.push(point);
            } else if it.word.is(Role::Name) {
                names.push(point);
            }
        }

        // A handler is reached once its range holds something that might throw, which may be in
        // another handler.
        let mut active = Vec::new();
        loop {
            let before = active.len();
            idle.retain(|&start| {
                let mut references = self.references(start);
                let end = references.next().map_or(start, |end| self.target(end));
                let guards = (start..end)
                    .any(|point| reached[point] && self.acts(point) && !self.is_goto(point));
                if guards {
                    references.for_each(|handler| self.flood(self.target(handler), &mut reached));
                    active.push((start, end));
                }
                !guards
            });
            if active.len() == before {
                break;
            }
        }
        for start in idle {
            reached[start] = false;
            reached[self.target(self.references(start).start)] = false;
        }
        for (start, end) in active {
            (reached[start], reached[end]) = (true, true);
        }
        // A scope has to end even if its last statement does not fall through.
        names.into_iter().for_each(|point| reached[point] = true);
        let falls_off = reached.pop() == Some(true);
        (reached, falls_off)
    }

    fn flood(&self, start: usize, reached: &mut [bool]) {
        let mut pending = vec![start];
        while let Some(start) = pending.pop() {
            if reached[start] {
                continue;
            }
            // A run ends after a point that does not fall through, or where an earlier run began.
            let rest = self.points[start..].iter().zip(&reached[start..]);
            let length = rest.take_while(|(it, seen)| it.word.falls_through() && !**seen).count();
            let end = start + length + usize::from(!reached[start + length]);
            reached[start..end].fill(true);
            let jumps = self.jumps[self.references(start).start..].iter();
            let taken = jumps.take_while(|jump| (jump.from as usize) < end);
            let taken = taken.filter(|jump| self.acts(jump.from as usize));
            pending.extend(taken.map(|jump| jump.to as usize).filter(|&to| !reached[to]));
        }
    }
}
