//! Short cuts for the commonest instructions: those that fit a word and touch only primitives.
//!
//! They are inlined into each call of a writer, and never refuse anything. Whatever they do not
//! take goes to the rules, which also find the error.

use separation::code::Handle;

use super::Tape;
use super::labels::Arrival;
use crate::instruction::{Point, Word};
use crate::{Condition, Instruction, Kind, Op, Slot};

/// The load and the store of a slot that has short forms and holds a primitive.
#[derive(Clone, Copy)]
pub(super) struct NearLocal {
    /// The number of its [`Kind`], or no such number if it is no such slot.
    kind: u8,
    slots: u8,
    load: Word,
    store: Word,
}

impl NearLocal {
    const NONE: Self = NearLocal { kind: u8::MAX, slots: 0, load: Word::NOP, store: Word::NOP };

    fn of(slot: Slot) -> Option<Self> {
        (slot.kind != Kind::Reference).then_some(NearLocal {
            kind: slot.kind as u8,
            slots: slot.kind.slots() as u8,
            load: Word::of(&Instruction::Load(slot))?,
            store: Word::of(&Instruction::Store(slot))?,
        })
    }
}

impl Tape {
    /// Catches up with the method's locals.
    pub(super) fn list_near_locals(&mut self) {
        for (index, value) in (0..=u8::MAX).zip(&self.context.locals).skip(self.near_locals.len()) {
            let slot = value.as_ref().map(|value| Slot { index: index.into(), kind: value.kind() });
            self.near_locals.push(slot.and_then(NearLocal::of).unwrap_or(NearLocal::NONE));
        }
    }

    /// Notes that the life of a scoped local starts or ends.
    pub(super) fn set_near_local(&mut self, slot: Slot, is_alive: bool) {
        if let Some(near) = self.near_locals.get_mut(usize::from(slot.index)) {
            *near = NearLocal::of(slot).filter(|_| is_alive).unwrap_or(NearLocal::NONE);
        }
    }

    #[inline(always)]
    fn near_local(&self, slot: Slot) -> Option<NearLocal> {
        let near = self.near_locals.get(usize::from(slot.index))?;
        (self.live && near.kind == slot.kind as u8).then_some(*near)
    }

    #[inline(always)]
    pub fn load(&mut self, slot: Slot) {
        match self.near_local(slot) {
            Some(near) => self.push(near.load, slot.kind, near.slots.into()),
            None => self.by_rule(move || Instruction::Load(slot)),
        }
    }

    #[inline(always)]
    pub fn store(&mut self, slot: Slot) {
        match self.near_local(slot) {
            Some(near) if self.state.try_pop(&[slot.kind]) => {
                self.depth -= i32::from(near.slots);
                self.sink.tell(Point::new(near.store, self.line), &[]);
            }
            _ => self.by_rule(move || Instruction::Store(slot)),
        }
    }

    #[inline(always)]
    pub fn int(&mut self, value: i32) {
        match Word::of_int(value) {
            Some(word) if self.live => self.push(word, Kind::Int, 1),
            _ => self.by_rule(move || Instruction::Int(value)),
        }
    }

    #[inline(always)]
    pub fn op(&mut self, op: Op) {
        match op.primitive_effect() {
            Some((inputs, output)) if self.live && self.state.try_pop(inputs) => {
                self.state.push_primitive(output);
                match op.growth() {
                    growth @ 1.. => self.set_depth(self.depth + growth),
                    growth => self.depth += growth,
                }
                self.sink.tell(Point::new(Word::of_primitive_op(op), self.line), &[]);
            }
            _ => self.by_rule(move || Instruction::Op(op)),
        }
    }

    #[inline(always)]
    pub fn goto(&mut self, label: Handle) {
        if self.live {
            self.jump(Word::GOTO, label);
            self.live = false;
        }
    }

    #[inline(always)]
    pub fn jump_if(&mut self, condition: Condition, label: Handle) {
        let operands = condition.operands();
        if self.live && operands[0] == Kind::Int && self.state.try_pop(operands) {
            self.depth -= operands.len() as i32;
            self.jump(Word::of_branch(condition), label);
        } else {
            self.tell(Instruction::If(condition), &[label]);
        }
    }

    #[inline(always)]
    fn push(&mut self, word: Word, kind: Kind, growth: i32) {
        self.state.push_primitive(kind);
        self.set_depth(self.depth + growth);
        self.sink.tell(Point::new(word, self.line), &[]);
    }

    #[inline(always)]
    fn jump(&mut self, word: Word, label: Handle) {
        self.sink.tell_jump(Point::new(word, self.line), label);
        self.arrive(label, Arrival::Jump);
    }

    /// The instruction is made out of line, so that the short cut need not keep it in memory.
    #[cold]
    #[inline(never)]
    fn by_rule(&mut self, instruction: impl FnOnce() -> Instruction) {
        self.emit(instruction());
    }
}
