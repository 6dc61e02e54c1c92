//! Code that is being written or edited.

use super::{Code, Instruction, Link, Step};
use crate::algebra::{Interface, LabelType, Labels, Permutation, Wiring};

/// A label of one [`Draft`]. It means nothing to any other, and no finished code holds one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle(u32);

impl Handle {
    /// The number of labels that the draft had made before this one.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Why a draft cannot be finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DraftError {
    /// A label is mentioned or exported, but neither attached nor imported.
    #[error("label {} is used but never attached", .0.index())]
    Unbound(Handle),
    /// A label is attached, imported or exported twice, or both attached and imported.
    #[error("label {} is bound twice", .0.index())]
    BoundTwice(Handle),
    /// An interface has only imports that some instruction mentions.
    #[error("label {} is imported but never used", .0.index())]
    UnusedImport(Handle),
    /// A label that is in use was never given a type.
    #[error("label {} has no type", .0.index())]
    Untyped(Handle),
}

/// A binder or a reference.
#[derive(Clone, Copy, Debug)]
struct Mention {
    point: u32,
    label: Handle,
    binds: bool,
}

/// Open code. [`finish`](Self::finish) turns its handles into witnesses in one sweep.
#[derive(Clone, Debug)]
pub struct Draft<I, L> {
    instructions: Vec<I>,
    /// In the order of the code.
    mentions: Vec<Mention>,
    types: Vec<Option<L>>,
    open: Interface<Handle>,
}

impl<I, L> Default for Draft<I, L> {
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

impl<I, L> Draft<I, L> {
    /// An empty draft with room for about this many instructions.
    pub fn with_capacity(instructions: usize) -> Self {
        Draft {
            instructions: Vec::with_capacity(instructions),
            mentions: Vec::with_capacity(instructions / 2),
            types: Vec::with_capacity(instructions / 4),
            open: Interface::default(),
        }
    }

    /// A new label. Its type may be left for later.
    #[inline]
    pub fn fresh(&mut self, ty: Option<L>) -> Handle {
        self.types.push(ty);
        Handle(self.types.len() as u32 - 1)
    }

    /// The type of one of this draft's labels.
    #[inline]
    pub fn label_type(&mut self, label: Handle) -> &mut Option<L> {
        &mut self.types[label.index()]
    }

    /// Adds a label to the interface's exports.
    pub fn export(&mut self, label: Handle) {
        self.open.exports.push(label);
    }

    /// Adds a label to the interface's imports.
    pub fn import(&mut self, label: Handle) {
        self.open.imports.push(label);
    }

    /// Appends an instruction that mentions `references`.
    #[inline]
    pub fn tell(&mut self, instruction: I, references: &[Handle]) {
        let point = self.instructions.len() as u32;
        for &label in references {
            self.mentions.push(Mention { point, label, binds: false });
        }
        self.instructions.push(instruction);
    }

    /// Appends an instruction that carries the binder of `label`.
    #[inline]
    pub fn tell_bound(&mut self, instruction: I, label: Handle) {
        self.mentions.push(Mention { point: self.instructions.len() as u32, label, binds: true });
        self.instructions.push(instruction);
    }

    /// The instructions so far.
    pub fn instructions(&self) -> &[I] {
        &self.instructions
    }

    /// The instructions so far, to change in ways that leave their references alone.
    pub fn instructions_mut(&mut self) -> &mut [I] {
        &mut self.instructions
    }

    /// Points each reference at another label: reference `k`, in the order of the code, goes where
    /// reference `like[k]` went.
    pub fn redirect(&mut self, like: &[usize]) {
        let old: Vec<Handle> =
            self.mentions.iter().filter(|it| !it.binds).map(|it| it.label).collect();
        for (reference, &like) in self.mentions.iter_mut().filter(|it| !it.binds).zip(like) {
            reference.label = old[like];
        }
    }

    /// Puts `other` after this draft. The witness must be valid for their interfaces.
    pub(super) fn append(&mut self, other: Self, witness: &Wiring) {
        let (points, labels) = (self.instructions.len() as u32, self.types.len() as u32);
        self.types.extend(other.types);
        let (whole, mut keys) = witness.number_whole();
        let [left, right] = witness.spread(&whole, || {
            keys += 1;
            keys - 1
        });
        // The first handle to be seen with a key stands for all the others with that key.
        let mut chosen = vec![None; keys as usize];
        let mut merged: Vec<Handle> = (0..self.types.len() as u32).map(Handle).collect();
        let theirs = other.open.map(|label| Handle(label.0 + labels));
        for (&key, &label) in
            left.iter().zip(self.open.iter()).chain(right.iter().zip(theirs.iter()))
        {
            merged[label.index()] = *chosen[key as usize].get_or_insert(label);
        }
        let moved = |it: Mention| Mention {
            point: it.point + points,
            label: Handle(it.label.0 + labels),
            ..it
        };
        self.mentions.extend(other.mentions.into_iter().map(moved));
        self.mentions.iter_mut().for_each(|mention| mention.label = merged[mention.label.index()]);
        self.instructions.extend(other.instructions);
        self.open = whole.map(|&key| chosen[key as usize].expect("each label comes from a part"));
    }
}

impl<I: Instruction, L> Draft<I, L> {
    /// Turns the points that `doomed` picks into nops, which mention nothing and keep their binders.
    pub fn erase(&mut self, doomed: impl Fn(usize) -> bool) {
        self.mentions.retain(|mention| mention.binds || !doomed(mention.point as usize));
        for (_, instruction) in
            self.instructions.iter_mut().enumerate().filter(|(point, _)| doomed(*point))
        {
            let erased = std::mem::replace(instruction, I::nop());
            instruction.inherit(&erased);
        }
    }

    /// Drops the nops at the end that carry no binder in use.
    pub fn trim(&mut self) {
        let real = self.instructions.iter().rposition(|instruction| !instruction.is_nop());
        let mut used = vec![false; self.types.len()];
        let references = self.mentions.iter().filter(|it| !it.binds).map(|it| &it.label);
        references.chain(&self.open.exports).for_each(|label| used[label.index()] = true);
        self.mentions.retain(|mention| used[mention.label.index()]);
        let last = real.max(self.mentions.last().map(|mention| mention.point as usize));
        self.instructions.truncate(last.map_or(0, |last| last + 1));
    }
}

/// What the sweep knows of a label.
#[derive(Clone, Copy, Default)]
struct Sweep {
    /// The references that are still to come, and one more for an export.
    waiting: u32,
    /// Its position among the exports if its binder has been passed, or else among the imports.
    position: Option<u32>,
    binder_passed: bool,
}

impl<I, L: LabelType> Draft<I, L> {
    /// Derives the witnesses. A binder that nothing refers to is dropped.
    pub fn finish(mut self) -> Result<Code<I, L>, DraftError> {
        let mut labels = vec![Sweep::default(); self.types.len()];
        let references = self.mentions.iter().filter(|it| !it.binds).map(|it| &it.label);
        references.chain(&self.open.exports).for_each(|label| labels[label.index()].waiting += 1);
        let untyped = self.open.iter().find(|label| self.types[label.index()].is_none());
        if let Some(&label) = untyped {
            return Err(DraftError::Untyped(label));
        }
        let interface =
            self.open.map(|label| self.types[label.index()].clone().expect("checked above"));

        let mut links = Vec::with_capacity(self.mentions.len());
        let mut binder_types = Vec::with_capacity(self.types.len());
        let mut open = Interface::<Handle>::default();
        for &Mention { point, label, binds } in self.mentions.iter().rev() {
            let Some(step) = choose_step(&mut labels[label.index()], label, binds)? else {
                continue;
            };
            if binds {
                binder_types
                    .push(self.types[label.index()].take().ok_or(DraftError::Untyped(label))?);
            }
            step.apply(&mut open, || label);
            track_positions(step, label, &open, &mut labels);
            links.push(Link(point, step));
        }
        links.reverse();
        binder_types.reverse();

        let order = [
            declared_order(&self.open.exports, &open.exports, &labels, DraftError::Unbound)?,
            declared_order(&self.open.imports, &open.imports, &labels, DraftError::UnusedImport)?,
        ];
        Ok(Code { instructions: self.instructions, links, binder_types, interface, order })
    }
}

/// The step of a binder or a reference, or `None` for a binder that is not needed.
#[inline]
fn choose_step(state: &mut Sweep, label: Handle, binds: bool) -> Result<Option<Step>, DraftError> {
    if !binds {
        state.waiting -= 1;
    } else if std::mem::replace(&mut state.binder_passed, true) {
        return Err(DraftError::BoundTwice(label));
    }
    let wanted_earlier = state.waiting > 0;
    Ok(match (binds, state.position) {
        (true, None) => wanted_earlier.then_some(Step::Export),
        (true, Some(at)) if wanted_earlier => Some(Step::BindAndExport(at)),
        (true, Some(at)) => Some(Step::BindAndHide(at)),
        (false, None) => Some(Step::Import),
        (false, Some(at)) if !state.binder_passed => Some(Step::Merge(at)),
        (false, Some(at)) if wanted_earlier => Some(Step::BoundAndKept(at)),
        (false, Some(at)) => Some(Step::BoundAndHidden(at)),
    })
}

/// Records where `step` has put its own label, and the label that it has moved into a gap.
#[inline]
fn track_positions(step: Step, label: Handle, open: &Interface<Handle>, labels: &mut [Sweep]) {
    let gap = match step {
        Step::BindAndExport(at) | Step::BindAndHide(at) => Some((&open.imports, at)),
        Step::BoundAndHidden(at) => Some((&open.exports, at)),
        _ => None,
    };
    if let Some((list, at)) = gap
        && let Some(moved) = list.get(at as usize)
    {
        labels[moved.index()].position = Some(at);
    }
    match step {
        Step::Export | Step::BindAndExport(_) => {
            labels[label.index()].position = Some(open.exports.len() as u32 - 1)
        }
        Step::Import => labels[label.index()].position = Some(open.imports.len() as u32 - 1),
        _ => {}
    }
}

/// From the list that the sweep left open to the list that was declared.
fn declared_order(
    declared: &[Handle],
    swept: &[Handle],
    labels: &[Sweep],
    missing: fn(Handle) -> DraftError,
) -> Result<Permutation, DraftError> {
    let mut unclaimed: Labels<Option<Handle>> = swept.iter().copied().map(Some).collect();
    let claim = |&label: &Handle| {
        let at =
            labels[label.index()].position.filter(|&at| swept.get(at as usize) == Some(&label));
        let at = at.ok_or(missing(label))?;
        unclaimed[at as usize].take().map(|_| at).ok_or(DraftError::BoundTwice(label))
    };
    let sources = declared.iter().map(claim).collect::<Result<_, _>>()?;
    match unclaimed.into_iter().flatten().next() {
        Some(label) => Err(DraftError::Unbound(label)),
        None => Ok(Permutation { sources }),
    }
}

impl<I, L: LabelType> Code<I, L> {
    /// Opens the code for editing, by following its witnesses.
    pub fn edit(self) -> Draft<I, L> {
        let (labels, types, open) = self.labels();
        let mention = |(link, label): (&Link, u32)| Mention {
            point: link.0,
            label: Handle(label),
            binds: link.1.is_binder(),
        };
        Draft {
            mentions: self.links.iter().zip(labels).map(mention).collect(),
            instructions: self.instructions,
            types,
            open: open.map(|&label| Handle(label)),
        }
    }
}
