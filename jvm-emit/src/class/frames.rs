//! Stack map frames (JVMS 4.7.4). Each is a label's type: nothing is inferred here.

use super::code::Encoder;
use super::pool::Bytes;
use crate::check::Phase;
use crate::{Instruction, Method, Stack, Value};

const SAME_LOCALS_ONE_VALUE: u8 = 64;
const SAME_LOCALS_ONE_VALUE_EXTENDED: u8 = 247;
/// One to three more than this appends that many locals.
const SAME_EXTENDED: u8 = 251;
const FULL: u8 = 255;

impl Encoder {
    pub(super) fn frames(&mut self, method: &Method) {
        let context = &method.context;
        let locals = || context.locals.iter().flatten();
        let all = locals().count();
        // What the frame before has. Before the first, that is the method's entry.
        let mut known = context.locals[..context.argument_slots].iter().flatten().count();
        let (mut phase, mut next_offset) = (context.entry().phase(), 0);
        let mut frames = &method.frames[..];
        loop {
            if known == all && phase == Phase::Ordinary {
                frames = &frames[self.plain_frames(frames, &mut next_offset)..];
            }
            let Some((position, stack)) = frames.split_off_first() else { return };
            let offset = self.offset(*position);
            let delta = offset - std::mem::replace(&mut next_offset, offset + 1);
            let added = (phase == stack.phase()).then_some(all - known);
            let values = stack.values();
            match (added, values.len()) {
                (Some(0), 0) if delta < 64 => self.out.push(delta as u8),
                (Some(0), 1) if delta < 64 => self.out.push(SAME_LOCALS_ONE_VALUE + delta as u8),
                (Some(0), 1) => self.frame_head(SAME_LOCALS_ONE_VALUE_EXTENDED, delta),
                (Some(added @ 0..=3), 0) => {
                    self.frame_head(SAME_EXTENDED + added as u8, delta);
                    locals().skip(known).for_each(|local| self.value(local, *position, method));
                }
                _ => {
                    self.frame_head(FULL, delta);
                    self.out.u16(all as u16);
                    for (index, local) in locals().enumerate() {
                        let is_raw_this = index == 0 && stack.phase() == Phase::Constructing;
                        self.value(
                            if is_raw_this { &Value::UninitializedThis } else { local },
                            *position,
                            method,
                        );
                    }
                    self.out.u16(values.len() as u16);
                }
            }
            values.iter().for_each(|value| self.value(value, *position, method));
            (known, phase) = (all, stack.phase());
        }
    }

    /// Writes the first frames as long as each is one byte that says "nothing new". Gives their number.
    #[inline(never)]
    fn plain_frames(&mut self, frames: &[(u32, Stack)], next_offset: &mut u16) -> usize {
        let (offsets, mut next, mut count) = (&self.offsets[..], *next_offset, 0);
        for ((position, stack), byte) in frames.iter().zip(&mut self.scratch) {
            let offset = offsets[*position as usize];
            if !stack.is_plain() || offset - next >= 64 {
                break;
            }
            (*byte, next, count) = ((offset - next) as u8, offset + 1, count + 1);
        }
        self.out.extend_from_slice(&self.scratch[..count]);
        *next_offset = next;
        count
    }

    fn frame_head(&mut self, kind: u8, delta: u16) {
        self.out.push(kind);
        self.out.u16(delta);
    }

    fn value(&mut self, value: &Value, position: u32, method: &Method) {
        match value {
            Value::Int => self.out.push(1),
            Value::Float => self.out.push(2),
            Value::Double => self.out.push(3),
            Value::Long => self.out.push(4),
            Value::Null => self.out.push(5),
            Value::UninitializedThis => self.out.push(6),
            Value::Reference(class) => {
                self.out.push(7);
                self.class(class);
            }
            Value::Uninitialized(_, number) => {
                // A label gets this type only after its `new` is written, and in the same fragment.
                let is_its = |word: &_| matches!(method.spills.get(*word), Some(Instruction::New(_, made)) if made == number);
                let made = method.words[..position as usize].iter().rposition(is_its);
                self.out.push(8);
                self.out.u16(self.offset(made.expect("its `new` comes first") as u32));
            }
        }
    }
}
