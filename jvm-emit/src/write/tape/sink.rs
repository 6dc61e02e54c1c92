//! The two outputs that checked instructions can go to.
//!
//! The choice is a value and not a type, so that a code generator is compiled once for both.

use separation::code::{Code, Composer, Draft, DraftError, Handle};

use crate::Stack;
use crate::instruction::Point;

pub(super) enum Sink {
    Compact(Draft<Point, Stack>),
    Full(Box<Composer<Point, Stack>>),
}

impl Sink {
    /// The instructions so far, the labels' types and the interface.
    #[inline(always)]
    pub fn draft(&mut self) -> &mut Draft<Point, Stack> {
        match self {
            Sink::Compact(draft) => draft,
            Sink::Full(composer) => composer.draft(),
        }
    }

    #[inline(always)]
    pub fn fresh(&mut self, ty: Option<Stack>) -> Handle {
        match self {
            Sink::Compact(draft) => draft.fresh(ty),
            Sink::Full(composer) => aside(move || composer.fresh(ty)),
        }
    }

    #[inline(always)]
    pub fn tell(&mut self, point: Point, references: &[Handle]) {
        match self {
            Sink::Compact(draft) => draft.tell(point, references),
            Sink::Full(composer) => aside(move || composer.tell(point, references)),
        }
    }

    #[inline(always)]
    pub fn tell_bound(&mut self, point: Point, label: Handle) {
        match self {
            Sink::Compact(draft) => draft.tell_bound(point, label),
            Sink::Full(composer) => aside(move || composer.tell_bound(point, label)),
        }
    }

    #[inline(always)]
    pub fn release(&mut self, label: Handle) {
        if let Sink::Full(composer) = self {
            aside(move || composer.release(label));
        }
    }

    pub fn finish(self) -> Result<Code<Point, Stack>, DraftError> {
        match self {
            Sink::Compact(draft) => draft.finish(),
            Sink::Full(composer) => composer.finish(),
        }
    }
}

/// Keeps the composer's code out of the compact path, which is inlined into every instruction.
#[cold]
#[inline(never)]
fn aside<T>(work: impl FnOnce() -> T) -> T {
    work()
}
