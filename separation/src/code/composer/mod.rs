//! The writer's second output, which composes full witnesses as the code is written.

mod compress;
mod element;
mod written;

use written::Written;

use super::{Code, Draft, DraftError, Handle, Instruction};
use crate::algebra::{Interface, LabelType};
use crate::writer::Output;

/// Code that is being written in the paper's way, by the laws of the algebra.
///
/// A [`Draft`] notes which handle each instruction mentions, and derives all the witnesses at the end.
/// A composer notes no such thing. It keeps a proof of `code ✴ binders ✴ references ≃ ε`, for the code
/// so far and the halves of labels that the generator still holds. [`fresh`](Self::fresh) gets both
/// halves from [`fresh_labels`](crate::logic::fresh_labels), and each instruction takes the halves
/// that it mentions into the code, by associativity. A handle only picks a half that is held.
///
/// Both give the same [`Code`]. A composer is slower, because every witness spells out every label
/// that is open: see [`LIMIT`](Self::LIMIT).
///
/// ```
/// use separation::code::{Composer, Jump};
///
/// let mut composer = Composer::default();
/// let end = composer.fresh(Some("empty"));
/// composer.tell("jump", &[end]);
/// composer.tell("skipped", &[]);
/// composer.tell_bound("stop", end);
/// assert_eq!(composer.finish()?.jumps(), Some(vec![Jump { from: 0, to: 2 }]));
/// # Ok::<(), separation::code::DraftError>(())
/// ```
pub struct Composer<I, L> {
    /// The instructions, the labels' types and the interface. It is told of no binder or reference.
    draft: Draft<I, L>,
    /// How many of the instructions are in the proof.
    composed: usize,
    /// The proof so far, or the first error. It is `None` only while a step has it.
    written: Option<Result<Written, DraftError>>,
    /// For the point of each binder, where to find its type. A type may be inferred after its label is
    /// made, so the witnesses are composed as if all labels had one type.
    binders: Vec<(u32, Handle)>,
}

impl<I, L> Default for Composer<I, L> {
    fn default() -> Self {
        Composer {
            draft: Draft::default(),
            composed: 0,
            written: Some(Ok(Written::new())),
            binders: Vec::new(),
        }
    }
}

impl<I, L> Composer<I, L> {
    /// The most labels that the witnesses may spell out in all. Each step costs as many as are open,
    /// so `n` labels that are all open at once cost a small multiple of `n²`.
    pub const LIMIT: usize = written::LIMIT;

    /// A new label. Its type may be left for later.
    pub fn fresh(&mut self, ty: Option<L>) -> Handle {
        let label = self.draft.fresh(ty);
        self.step(|written| written.fresh(label));
        label
    }

    /// Appends an instruction that mentions `references`.
    pub fn tell(&mut self, instruction: I, references: &[Handle]) {
        if references.is_empty() {
            self.draft.push(instruction);
            return self.compose_plain();
        }
        let point = self.push(instruction);
        for &label in references {
            self.step(|written| written.refer(point, label));
        }
    }

    /// Appends an instruction that carries the binder of `label`.
    pub fn tell_bound(&mut self, instruction: I, label: Handle) {
        let point = self.push(instruction);
        self.binders.push((point, label));
        self.step(|written| written.bind(point, label));
    }

    /// Says that nothing will mention `label` again, so that later witnesses can leave it out.
    /// Without this, it is open until the code is finished.
    pub fn release(&mut self, label: Handle) {
        self.step(|written| written.release(label));
    }

    /// The instructions, the labels' types and the interface, to read and to change. An instruction
    /// that mentions no label may be appended here, and is composed before the next. Labels and
    /// mentions of them have to be added through the composer, or it cannot be finished.
    pub fn draft(&mut self) -> &mut Draft<I, L> {
        &mut self.draft
    }

    /// Appends an instruction whose labels the caller composes, and gives its index.
    fn push(&mut self, instruction: I) -> u32 {
        self.compose_plain();
        self.composed += 1;
        self.draft.push(instruction)
    }

    /// Composes the instructions that are not in the proof yet, which mention no label.
    fn compose_plain(&mut self) {
        while self.composed < self.draft.instructions().len() {
            self.composed += 1;
            self.step(Written::plain);
        }
    }

    fn step(&mut self, step: impl FnOnce(Written) -> Result<Written, DraftError>) {
        self.written = self.written.take().map(|written| written.and_then(step));
    }
}

impl<I, L: LabelType> Composer<I, L> {
    /// The code, with its witnesses compressed. A binder that nothing refers to is dropped.
    pub fn finish(mut self) -> Result<Code<I, L>, DraftError> {
        self.compose_plain();
        let Composer { mut draft, written, binders, .. } = self;
        let written = written.expect("each step puts it back")?;
        if let Some(label) = draft.mentioned().next() {
            return Err(DraftError::NotHeld(label));
        }
        let declared = draft.open().clone();
        let (list, open) = written.close(&declared)?;
        let (links, order) = compress::compress(&list.reverse(), &open, &declared);

        let mut type_of =
            |&label: &Handle| draft.label_type(label).clone().ok_or(DraftError::Untyped(label));
        let interface = Interface {
            exports: declared.exports.iter().map(&mut type_of).collect::<Result<_, _>>()?,
            imports: declared.imports.iter().map(&mut type_of).collect::<Result<_, _>>()?,
        };
        let binder_types = (links.iter().filter(|link| link.1.is_binder()))
            .map(|link| type_of(&binders[binders.partition_point(|it| it.0 < link.0)].1))
            .collect::<Result<_, _>>()?;
        Ok(Code { instructions: draft.into_instructions(), links, binder_types, interface, order })
    }
}

impl<I: Instruction, L> Output for Composer<I, L> {
    type Instruction = I;
    type Point = I;
    type Label = L;

    fn draft(&mut self) -> &mut Draft<I, L> {
        Composer::draft(self)
    }

    fn fresh_label(&mut self, ty: Option<L>) -> Handle {
        self.fresh(ty)
    }

    fn tell(&mut self, instruction: I, references: &[Handle]) {
        Composer::tell(self, instruction, references);
    }

    fn attach(&mut self, label: Handle) {
        self.tell_bound(I::nop(), label);
    }
}
