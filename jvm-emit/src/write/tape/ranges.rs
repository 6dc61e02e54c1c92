//! Protected ranges.

use std::sync::Arc;

use separation::code::Handle;

use super::Tape;
use super::labels::Arrival;
use crate::check::Phase;
use crate::instruction::Point;
use crate::{ClassName, Instruction, Stack, Value};

/// A range that has not ended.
pub(super) struct OpenRange {
    /// Its first code point.
    pub start: usize,
    end: Handle,
    /// That of its handlers, and so of all the code in it.
    phase: Phase,
    /// How many scoped locals had been declared at its start.
    pub declared: u32,
}

impl Tape {
    /// Starts a protected range, and gives the label of its end. Ranges are kept in dead code too,
    /// because a label inside one may come alive.
    pub fn begin_range(&mut self, catches: &[(Option<ClassName>, Handle)]) -> Handle {
        let end = self.sink.fresh(Stack::new(&[], Phase::RangeEnd, None));
        let classes = Arc::new(catches.iter().map(|(class, _)| class.clone()).collect());
        let handlers = catches.iter().map(|(_, handler)| *handler);
        let references: Vec<Handle> = [end].into_iter().chain(handlers).collect();
        let (start, word) = (self.points().len(), self.spills.pack(Instruction::Try(classes)));
        self.sink.tell(Point::new(word, self.line), &references);

        let phase =
            if self.live || !self.has_constructed { self.state.phase } else { Phase::Ordinary };
        let here = (std::mem::take(&mut self.state.values), self.state.phase);
        for (class, handler) in catches {
            let caught = class.clone().unwrap_or_else(ClassName::throwable);
            self.check_throwable(&caught);
            (self.state.values, self.state.phase) = (vec![Value::Reference(caught)], phase);
            self.arrive(*handler, Arrival::Throw);
        }
        (self.state.values, self.state.phase) = here;
        self.ranges.push(OpenRange { start, end, phase, declared: self.scopes.declared });
        self.all_reachable = false;
        end
    }

    fn check_throwable(&mut self, caught: &ClassName) {
        let throwable = ClassName::throwable();
        if let Some(Err(error)) =
            self.context.hierarchy().map(|it| it.is_subtype(caught, &throwable))
        {
            self.break_rule(format!("a handler catches {caught}, but {error}"));
        } else if !self.context.may_be_subtype(caught, &throwable) {
            self.break_rule(format!("a handler catches {caught}, which cannot be thrown"));
        }
        self.claim(caught, &throwable);
    }

    pub fn end_range(&mut self, end: Handle) {
        if let Some(nth) = self.ranges.iter().rposition(|range| range.end == end) {
            self.ranges.remove(nth);
        }
        self.sink.tell_bound(Point::new(self.spills.pack(Instruction::EndTry), 0), end);
        self.release(end);
    }

    /// A handler's frame says whether `this` has been constructed, so that cannot change in its range.
    pub(super) fn check_protected_phase(&mut self) {
        if self.context.method.is_constructor()
            && self.ranges.iter().any(|range| range.phase != self.state.phase)
        {
            self.break_rule(
                "a protected range comes before the call of another constructor, and after it too",
            );
        }
    }
}
