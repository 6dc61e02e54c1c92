//! Code that is being written or edited.

mod sweep;

use super::{Code, Instruction, Link};
use crate::algebra::{Interface, LabelType, Wiring, counter};

/// A label of one [`Draft`]. It means nothing to any other, and no finished code holds one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle(u32);

impl Handle {
    /// The number of labels that the draft had made before this one.
    #[inline]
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
    /// A [`Composer`](super::Composer) did not make this label, or has released it.
    #[error("label {} is used outside its scope", .0.index())]
    NotHeld(Handle),
    /// A composer's witnesses pass its [`LIMIT`](super::Composer::LIMIT).
    #[error("too many labels are open for full witnesses")]
    TooManyOpenLabels,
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
    #[inline(always)]
    pub fn tell(&mut self, instruction: I, references: &[Handle]) {
        let point = self.push(instruction);
        for &label in references {
            self.mentions.push(Mention { point, label, binds: false });
        }
    }

    /// Appends an instruction that carries the binder of `label`.
    #[inline(always)]
    pub fn tell_bound(&mut self, instruction: I, label: Handle) {
        let point = self.push(instruction);
        self.mentions.push(Mention { point, label, binds: true });
    }

    #[inline(always)]
    pub(super) fn push(&mut self, instruction: I) -> u32 {
        self.instructions.push(instruction);
        self.instructions.len() as u32 - 1
    }

    /// The instructions so far.
    pub fn instructions(&self) -> &[I] {
        &self.instructions
    }

    /// The instructions so far, to change in ways that leave their references alone.
    pub fn instructions_mut(&mut self) -> &mut [I] {
        &mut self.instructions
    }

    pub(super) fn into_instructions(self) -> Vec<I> {
        self.instructions
    }

    /// The labels that are declared as exports and imports.
    pub(super) fn open(&self) -> &Interface<Handle> {
        &self.open
    }

    /// The code point and the label of each reference so far.
    pub fn references(&self) -> impl Iterator<Item = (u32, Handle)> {
        self.mentions.iter().filter(|it| !it.binds).map(|it| (it.point, it.label))
    }

    /// The label of each binder and reference.
    pub(super) fn mentioned(&self) -> impl Iterator<Item = Handle> {
        self.mentions.iter().map(|mention| mention.label)
    }

    /// Points each reference at another label: reference `k`, in the order of the code, goes where
    /// reference `like[k]` went.
    pub fn redirect(&mut self, like: &[usize]) {
        let old: Vec<Handle> = self.references().map(|(_, label)| label).collect();
        for (reference, &like) in self.mentions.iter_mut().filter(|it| !it.binds).zip(like) {
            reference.label = old[like];
        }
    }

    /// Puts `other` after this draft. The witness must be valid for their interfaces.
    pub(super) fn append(&mut self, other: Self, witness: &Wiring) {
        let (points, labels) = (self.instructions.len() as u32, self.types.len() as u32);
        self.types.extend(other.types);
        let (whole, next) = witness.number_whole();
        let [left, right] = witness.spread(&whole, counter(next));
        // The first handle to be seen with a key stands for all the others with that key.
        let mut chosen = vec![None; left.iter().chain(right.iter()).count()];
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
        if real.is_some_and(|real| real + 1 == self.instructions.len()) {
            return;
        }
        let mut used = vec![false; self.types.len()];
        let references = self.mentions.iter().filter(|it| !it.binds).map(|it| &it.label);
        references.chain(&self.open.exports).for_each(|label| used[label.index()] = true);
        self.mentions.retain(|mention| used[mention.label.index()]);
        let last = real.max(self.mentions.last().map(|mention| mention.point as usize));
        self.instructions.truncate(last.map_or(0, |last| last + 1));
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
