//! From handles to witnesses, in one sweep from the end of the code to its start.

use super::{Draft, DraftError, Handle, Mention};
use crate::algebra::{LabelType, Labels, Permutation};
use crate::code::{Code, Link, Step};

impl<I, L: LabelType> Draft<I, L> {
    /// Derives the witnesses. A binder that nothing refers to is dropped.
    pub fn finish(mut self) -> Result<Code<I, L>, DraftError> {
        if let Some(&label) = self.open.iter().find(|label| self.types[label.index()].is_none()) {
            return Err(DraftError::Untyped(label));
        }
        let interface =
            self.open.map(|label| self.types[label.index()].clone().expect("checked above"));

        let mut labels = vec![Known::default(); self.types.len()];
        for mention in &self.mentions {
            labels[mention.label.index()].waiting += u32::from(!mention.binds);
        }
        self.open.exports.iter().for_each(|label| labels[label.index()].waiting += 1);

        let mut room = vec![Handle(0); 2 * labels.len()];
        let (exports, imports) = room.split_at_mut(labels.len());
        let sweep =
            Sweep { labels: &mut labels, exports: List::new(exports), imports: List::new(imports) };
        let (sweep, links) = sweep.run(&self.mentions)?;
        let binder_types = binder_types(&self.mentions, sweep.labels, &mut self.types)?;

        let unused = |label: Handle| match sweep.labels[label.index()].binder_passed {
            true => DraftError::BoundTwice(label),
            false => DraftError::UnusedImport(label),
        };
        let order = [
            sweep.declared_order(
                &self.open.exports,
                sweep.exports.as_slice(),
                DraftError::Unbound,
            )?,
            sweep.declared_order(&self.open.imports, sweep.imports.as_slice(), unused)?,
        ];
        // A draft starts with room for far more than short code needs.
        if self.instructions.len() < self.instructions.capacity() / 4 {
            self.instructions.shrink_to_fit();
        }
        Ok(Code { instructions: self.instructions, links, binder_types, interface, order })
    }
}

/// The type of each binder that is needed.
#[inline(never)]
fn binder_types<L>(
    mentions: &[Mention],
    labels: &[Known],
    types: &mut [Option<L>],
) -> Result<Vec<L>, DraftError> {
    let mut kept = Vec::with_capacity(types.len());
    for &Mention { label, binds, .. } in mentions {
        if binds && !labels[label.index()].is_needless {
            kept.push(types[label.index()].take().ok_or(DraftError::Untyped(label))?);
        }
    }
    Ok(kept)
}

/// What the sweep knows of a label.
#[derive(Clone, Copy, Default)]
struct Known {
    /// The references that are still to come, and one more for an export.
    waiting: u32,
    /// Its position among the exports if its binder has been passed, or else among the imports.
    position: u32,
    is_imported: bool,
    binder_passed: bool,
    /// Nothing refers to its binder.
    is_needless: bool,
}

/// The interface of the code that has been passed, which each step changes as [`Step`] says.
struct Sweep<'s> {
    labels: &'s mut [Known],
    exports: List<'s>,
    imports: List<'s>,
}

impl Sweep<'_> {
    #[inline(never)]
    fn run(self, mentions: &[Mention]) -> Result<(Self, Vec<Link>), DraftError> {
        // A copy of its own can stay in registers.
        let mut sweep = Sweep { ..self };
        let mut links = vec![Link(0, Step::Import); mentions.len()];
        let mut room = &mut links[..];
        for &Mention { point, label, binds } in mentions.iter().rev() {
            let step = if binds {
                let Some(step) = sweep.binder(label)? else { continue };
                step
            } else {
                sweep.reference(label)
            };
            *room.split_off_last_mut().expect("each mention has room") = Link(point, step);
        }
        let unused = room.len();
        links.drain(..unused);
        Ok((sweep, links))
    }

    #[inline(always)]
    fn reference(&mut self, label: Handle) -> Step {
        let known = &mut self.labels[label.index()];
        known.waiting -= 1;
        match *known {
            Known { binder_passed: true, waiting: 0, position, .. } => {
                self.exports.remove(position, self.labels);
                Step::BoundAndHidden(position)
            }
            Known { binder_passed: true, position, .. } => Step::BoundAndKept(position),
            Known { is_imported: true, position, .. } => Step::Merge(position),
            _ => {
                (known.is_imported, known.position) = (true, self.imports.length as u32);
                self.imports.push(label);
                Step::Import
            }
        }
    }

    /// `None` if the binder is not needed.
    #[inline(always)]
    fn binder(&mut self, label: Handle) -> Result<Option<Step>, DraftError> {
        let known = &mut self.labels[label.index()];
        let Known { waiting, position, is_imported, binder_passed, .. } = *known;
        if binder_passed {
            return Err(DraftError::BoundTwice(label));
        }
        (known.binder_passed, known.position) = (true, self.exports.length as u32);
        if is_imported {
            self.imports.remove(position, self.labels);
        } else if waiting == 0 {
            known.is_needless = true;
        }
        if waiting == 0 {
            return Ok(is_imported.then_some(Step::BindAndHide(position)));
        }
        self.exports.push(label);
        Ok(Some(if is_imported { Step::BindAndExport(position) } else { Step::Export }))
    }

    /// From a list that the sweep left open to the list that was declared.
    fn declared_order(
        &self,
        declared: &[Handle],
        swept: &[Handle],
        missing: impl Fn(Handle) -> DraftError,
    ) -> Result<Permutation, DraftError> {
        let mut unclaimed: Labels<Option<Handle>> = swept.iter().copied().map(Some).collect();
        let claim = |&label: &Handle| {
            let at = self.labels[label.index()].position;
            if swept.get(at as usize) != Some(&label) {
                return Err(missing(label));
            }
            unclaimed[at as usize].take().map(|_| at).ok_or(DraftError::BoundTwice(label))
        };
        let sources = declared.iter().map(claim).collect::<Result<_, _>>()?;
        match unclaimed.into_iter().flatten().next() {
            Some(label) => Err(DraftError::Unbound(label)),
            None => Ok(Permutation { sources }),
        }
    }
}

/// Open labels, with room for all that there are.
struct List<'s> {
    room: &'s mut [Handle],
    length: usize,
}

impl<'s> List<'s> {
    fn new(room: &'s mut [Handle]) -> Self {
        List { room, length: 0 }
    }

    fn as_slice(&self) -> &[Handle] {
        &self.room[..self.length]
    }

    #[inline(always)]
    fn push(&mut self, label: Handle) {
        self.room[self.length] = label;
        self.length += 1;
    }

    /// Takes a label out, and records that the last one has moved into the gap.
    #[inline(always)]
    fn remove(&mut self, at: u32, labels: &mut [Known]) {
        self.length -= 1;
        if at as usize != self.length {
            let moved = self.room[self.length];
            self.room[at as usize] = moved;
            labels[moved.index()].position = at;
        }
    }
}
