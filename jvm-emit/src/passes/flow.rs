//! The control flow of closed code, found by following its witnesses.

use std::ops::Range;

use separation::code::{Code, Jump};

use crate::Stack;
use crate::instruction::{Point, Role};

/// Code points, and where their references go.
pub(super) struct Flow<'c> {
    pub code: &'c Code<Point, Stack>,
    pub points: &'c [Point],
    /// In the order of the code. Passes change the targets.
    pub jumps: Vec<Jump>,
    /// For each reference, the one whose original target it now has. Empty while none has changed.
    like: Vec<usize>,
}

impl<'c> Flow<'c> {
    /// `None` if the code is open.
    pub fn of(code: &'c Code<Point, Stack>) -> Option<Self> {
        Some(Flow { code, points: code.instructions(), jumps: code.jumps()?, like: Vec::new() })
    }

    /// The indexes in `jumps` of a point's references.
    #[inline]
    pub fn references(&self, point: usize) -> Range<usize> {
        let first = self.jumps.partition_point(|jump| (jump.from as usize) < point);
        let own = self.jumps[first..].iter().take_while(|jump| jump.from as usize == point);
        first..first + own.count()
    }

    #[inline]
    pub fn target(&self, reference: usize) -> usize {
        self.jumps[reference].to as usize
    }

    /// Whether a point does anything when control comes to it.
    #[inline]
    pub fn acts(&self, point: usize) -> bool {
        self.points[point].word.acts()
    }

    #[inline]
    pub fn is_goto(&self, point: usize) -> bool {
        self.points.get(point).is_some_and(|point| point.word.is(Role::Goto))
    }

    /// Sends `reference` where `model` now goes.
    pub fn redirect(&mut self, reference: usize, model: usize) {
        if self.like.is_empty() {
            self.like.extend(0..self.jumps.len());
        }
        self.like[reference] = self.like[model];
        self.jumps[reference].to = self.jumps[model].to;
    }

    pub fn is_redirected(&self) -> bool {
        !self.like.is_empty()
    }

    /// What [`Draft::redirect`](separation::code::Draft::redirect) needs, if any target has changed.
    pub fn into_redirections(self) -> Option<Vec<usize>> {
        self.is_redirected().then_some(self.like)
    }
}
