//! The bytes of instructions (JVMS 6.5).

use separation::code::Jump;

use super::code::Encoder;
use crate::instruction::opcode::*;
use crate::instruction::{Constant, Form, cases, is_dense, loose_size_bound, switch_size};
use crate::{Error, Instruction, Limit, Method};

/// A place in a method's code, which has room enough.
struct Cursor<'b> {
    code: &'b mut [u8],
    at: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    fn put<const N: usize>(&mut self, bytes: [u8; N]) {
        self.code[self.at..self.at + N].copy_from_slice(&bytes);
        self.at += N;
    }

    #[inline(always)]
    fn with_index(&mut self, opcode: u8, word: u16) {
        let [high, low] = word.to_be_bytes();
        self.put([opcode, high, low]);
    }

    /// A switch's table starts at a multiple of four.
    #[inline]
    fn pad(&mut self) {
        while !self.at.is_multiple_of(4) {
            self.put([0]);
        }
    }
}

impl Encoder {
    /// Writes the instructions with gaps for their distances, and then fills the gaps.
    pub(super) fn instructions(&mut self, method: &Method) -> Result<(), Error> {
        let room = loose_size_bound(method.words.len(), method.jumps.len());
        self.scratch.resize(room.max(self.scratch.len()), 0);
        self.offsets.resize(method.words.len(), 0);
        let (code, mut at) = (&mut self.scratch[..], 0);
        let (start, wide) = (self.out.len(), self.wide_constants || method.wide_constants);
        let mut index = |constant: Constant, opcode_at: usize| {
            self.indexes.push((start + opcode_at + 1) as u32);
            self.pool.constant(constant)
        };
        for (&word, offset) in method.words.iter().zip(&mut self.offsets) {
            *offset = at as u16;
            if let Some(instruction) = method.spills.get(word) {
                at = spilled(instruction, Cursor { code, at }, wide, |it| index(it, at));
            } else {
                Cursor { code, at }.put(word.bytes());
                at += word.size();
            }
        }
        let length = u16::try_from(at).map_err(|_| Limit::Code.passed_by(&method.context))?;
        self.offsets.push(length);
        fill_distances(code, method, &self.offsets);
        self.out.extend_from_slice(&self.scratch[..length.into()]);
        Ok(())
    }
}

/// Writes an instruction that fits no word, and gives the offset after it.
#[inline(never)]
fn spilled(
    instruction: &Instruction,
    mut out: Cursor,
    wide_constants: bool,
    index: impl FnOnce(Constant) -> u16,
) -> usize {
    match instruction.form() {
        Form::Bare(opcode) => out.put([opcode]),
        Form::Byte(opcode, operand) => out.put([opcode, operand]),
        Form::Wide(opcode, index) => {
            out.put([WIDE]);
            out.with_index(opcode, index);
        }
        Form::WideIncrement(index, by) => {
            out.put([WIDE]);
            out.with_index(IINC, index);
            out.put(by.to_be_bytes());
        }
        Form::Ldc(constant) => match index(constant) {
            index @ 0..=255 if !wide_constants => out.put([LDC, index as u8]),
            index => out.with_index(LDC_W, index),
        },
        Form::Pool(opcode, constant) => out.with_index(opcode, index(constant)),
        Form::InvokeInterface(method, slots) => {
            out.with_index(INVOKEINTERFACE, index(Constant::Method(method)));
            out.put([slots, 0]);
        }
        Form::MultiNewArray(array, sizes) => {
            out.with_index(MULTIANEWARRAY, index(Constant::Class(array)));
            out.put([sizes]);
        }
        Form::FarGoto => out.put([GOTO_W, 0, 0, 0, 0]),
        Form::Switch(keys) => {
            out.put([if is_dense(keys) { TABLESWITCH } else { LOOKUPSWITCH }]);
            out.pad();
            out.at += switch_size(keys);
        }
        Form::Absent | Form::Sipush(_) | Form::Increment(..) | Form::Jump(_) => {
            unreachable!("it takes no bytes, or fits a word")
        }
    }
    out.at
}

fn fill_distances(code: &mut [u8], method: &Method, offsets: &[u16]) {
    let offset = |position: u32| i32::from(offsets[position as usize]);
    let distance = |jump: &Jump| offset(jump.to) - offset(jump.from);
    let mut jumps = &method.jumps[..];
    while let [jump, rest @ ..] = jumps {
        let mut out = Cursor { code, at: offset(jump.from) as usize + 1 };
        match method.spills.get(method.words[jump.from as usize]) {
            Some(Instruction::Switch(keys)) => {
                out.pad();
                switch_table(out, keys, |reference| distance(&jumps[reference]));
                jumps = &rest[keys.len()..];
                continue;
            }
            Some(_far_goto) => out.put(distance(jump).to_be_bytes()),
            // Assembly has widened each jump that might not fit.
            None => out.put((distance(jump) as i16).to_be_bytes()),
        }
        jumps = rest;
    }
}

fn switch_table(mut out: Cursor, keys: &[i32], distance: impl Fn(usize) -> i32) {
    let mut put = |number: i32| out.put(number.to_be_bytes());
    put(distance(0));
    if is_dense(keys) {
        put(keys[0]);
        put(keys[keys.len() - 1]);
        cases(keys).for_each(|(_, reference)| put(distance(reference)));
    } else {
        put(keys.len() as i32);
        cases(keys).flat_map(|(key, reference)| [key, distance(reference)]).for_each(put);
    }
}
