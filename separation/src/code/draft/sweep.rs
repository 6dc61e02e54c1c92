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

        let labels = vec![Known::default(); self.types.len()];
        let mut sweep = Sweep { labels, exports: Vec::new(), imports: Vec::new() };
        for mention in &self.mentions {
            sweep.labels[mention.label.index()].waiting += u32::from(!mention.binds);
        }
        self.open.exports.iter().for_each(|label| sweep.labels[label.index()].waiting += 1);

        let (links, binder_types) = sweep.run(&self.mentions, &mut self.types)?;

        let unused = |label: Handle| match sweep.labels[label.index()].binder_passed {
            true => DraftError::BoundTwice(label),
            false => DraftError::UnusedImport(label),
        };
        let order = [
            sweep.declared_order(&self.open.exports, &sweep.exports, DraftError::Unbound)?,
            sweep.declared_order(&self.open.imports, &sweep.imports, unused)?,
        ];
        // A draft starts with room for far more than short code needs.
        if self.instructions.len() < self.instructions.capacity() / 4 {
            self.instructions.shrink_to_fit();
        }
        Ok(Code { instructions: self.instructions, links, binder_types, interface, order })
    }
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
}

/// The interface of the code that has been passed, which each step changes as [`Step`] says.
struct Sweep {
    labels: Vec<Known>,
    exports: Vec<Handle>,
    imports: Vec<Handle>,
}

impl Sweep {
    /// The links, and the type of each binder among them.
    #[inline(never)]
    fn run<L>(
        &mut self,
        mentions: &[Mention],
        types: &mut [Option<L>],
    ) -> Result<(Vec<Link>, Vec<L>), DraftError> {
        let (mut links, mut first) = (vec![Link(0, Step::Import); mentions.len()], mentions.len());
        let mut binder_types = Vec::with_capacity(types.len());
        for &Mention { point, label, binds } in mentions.iter().rev() {
            let step = if binds {
                let Some(step) = self.binder(label)? else { continue };
                binder_types.push(types[label.index()].take().ok_or(DraftError::Untyped(label))?);
                step
            } else {
                self.reference(label)
            };
            first -= 1;
            links[first] = Link(point, step);
        }
        links.drain(..first);
        binder_types.reverse();
        Ok((links, binder_types))
    }
    #[inline]
    fn reference(&mut self, label: Handle) -> Step {
        let known = &mut self.labels[label.index()];
        known.waiting -= 1;
        match *known {
            Known { binder_passed: true, waiting: 0, position, .. } => {
                remove(&mut self.exports, position, &mut self.labels);
                Step::BoundAndHidden(position)
            }
            Known { binder_passed: true, position, .. } => Step::BoundAndKept(position),
            Known { is_imported: true, position, .. } => Step::Merge(position),
            _ => {
                (known.is_imported, known.position) = (true, self.imports.len() as u32);
                self.imports.push(label);
                Step::Import
            }
        }
    }

    /// `None` if the binder is not needed.
    #[inline]
    fn binder(&mut self, label: Handle) -> Result<Option<Step>, DraftError> {
        let known = &mut self.labels[label.index()];
        let Known { waiting, position, is_imported, binder_passed } = *known;
        if binder_passed {
            return Err(DraftError::BoundTwice(label));
        }
        (known.binder_passed, known.position) = (true, self.exports.len() as u32);
        if is_imported {
            remove(&mut self.imports, position, &mut self.labels);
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

/// Takes a label out of a list, and records that the last one has moved into the gap.
#[inline]
fn remove(list: &mut Vec<Handle>, at: u32, labels: &mut [Known]) {
    list.swap_remove(at as usize);
    if let Some(moved) = list.get(at as usize) {
        labels[moved.index()].position = at;
    }
}
