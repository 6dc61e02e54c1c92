//! The two outputs that checked instructions can go to.
//!
//! The choice is a value and not a type, so that a code generator is compiled once for both.

use std::mem::swap;

use separation::code::{Code, Composer, Draft, DraftError, Handle};

use crate::Stack;
use crate::instruction::Point;

/// A draft, which a composer writes into if there is one.
pub(super) struct Sink {
    /// The instructions so far, the labels' types and the interface.
    pub draft: Draft<Point, Stack>,
    composer: Option<Box<Composer<Point, Stack>>>,
}

impl Sink {
    pub fn compact() -> Self {
        Sink { draft: Draft::with_capacity(1024), composer: None }
    }

    pub fn full() -> Self {
        Sink { draft: Draft::default(), composer: Some(Box::default()) }
    }

    #[inline(always)]
    pub fn fresh(&mut self, ty: Stack) -> Handle {
        let ty = Some(ty);
        match &mut self.composer {
            None => self.draft.fresh(ty),
            Some(composer) => lend(&mut self.draft, composer, move |it| it.fresh(ty)),
        }
    }

    /// A composer takes up an instruction that mentions no label at its next step. So most
    /// instructions do not even ask which output there is.
    #[inline(always)]
    pub fn tell(&mut self, point: Point, references: &[Handle]) {
        match &mut self.composer {
            Some(composer) if !references.is_empty() => {
                lend(&mut self.draft, composer, move |it| it.tell(point, references));
            }
            _ => self.draft.tell(point, references),
        }
    }

    #[inline(always)]
    pub fn tell_jump(&mut self, point: Point, label: Handle) {
        match &mut self.composer {
            None => self.draft.tell(point, &[label]),
            Some(composer) => lend(&mut self.draft, composer, move |it| it.tell(point, &[label])),
        }
    }

    #[inline(always)]
    pub fn tell_bound(&mut self, point: Point, label: Handle) {
        match &mut self.composer {
            None => self.draft.tell_bound(point, label),
            Some(composer) => {
                lend(&mut self.draft, composer, move |it| it.tell_bound(point, label))
            }
        }
    }

    #[inline(always)]
    pub fn release(&mut self, label: Handle) {
        if let Some(composer) = &mut self.composer {
            lend(&mut self.draft, composer, move |it| it.release(label));
        }
    }

    pub fn finish(self) -> Result<Code<Point, Stack>, DraftError> {
        let Some(mut composer) = self.composer else { return self.draft.finish() };
        *composer.draft() = self.draft;
        composer.finish()
    }
}

/// Gives the composer the draft for one step. Between steps the draft is in one place for both
/// outputs, so that the compact path, which is inlined into every instruction, need not look for it.
#[cold]
#[inline(never)]
fn lend<T>(
    draft: &mut Draft<Point, Stack>,
    composer: &mut Composer<Point, Stack>,
    step: impl FnOnce(&mut Composer<Point, Stack>) -> T,
) -> T {
    swap(draft, composer.draft());
    let value = step(composer);
    swap(draft, composer.draft());
    value
}
