//! Errors, and the places that they name.

use std::fmt::Display;

use separation::code::DraftError;

use super::Tape;
use crate::instruction::Point;
use crate::{Error, Limit, Location};

fn instructions(points: &[Point]) -> usize {
    points.iter().filter(|point| point.word.acts()).count()
}

impl Tape {
    /// Blames the instruction that is about to be written.
    #[cold]
    pub fn fail(&mut self, error: Error) {
        let location = self.location();
        self.fail_at(location, error);
    }

    /// Blames the instruction that has just been written.
    #[cold]
    pub fn fail_last(&mut self, error: Error) {
        let mut location = self.location();
        location.instruction = location.instruction.map(|next| next.saturating_sub(1));
        self.fail_at(location, error);
    }

    fn fail_at(&mut self, location: Location, error: Error) {
        self.error.get_or_insert(error.at(location));
        self.live = false;
    }

    #[cold]
    pub fn break_rule(&mut self, problem: impl Display) {
        self.fail(Error::rule(&self.context, problem));
    }

    /// That of the instruction that is about to be written.
    pub fn location(&mut self) -> Location {
        let (points, before) = self.counted;
        self.counted = (self.points().len(), before + instructions(&self.points()[points..]));
        Location { instruction: Some(self.counted.1), ..self.location_of(0, self.line) }
    }

    pub(super) fn location_of(&self, point: usize, line: u32) -> Location {
        Location {
            method: self.context.method.clone(),
            instruction: Some(instructions(&self.points()[..point])),
            line: (line > 0).then_some(line),
        }
    }

    /// Finds what can be missing only when the code has ended.
    pub(super) fn check_complete(&mut self) {
        if self.spills.overflows() {
            self.fail(Limit::Code.passed_by(&self.context));
        } else if let Some((point, label)) = self.unbound_reference() {
            let location = self.location_of(point as usize, self.points()[point as usize].line);
            self.fail_at(location, Error::rule(&self.context, DraftError::Unbound(label)));
        } else if let Some(start) = self.ranges.first().map(|range| range.start) {
            let location = self.location_of(start, self.points()[start].line);
            self.fail_at(location, Error::rule(&self.context, "a protected range has no end"));
        }
    }
}
