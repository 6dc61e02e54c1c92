//! The bytes of instructions (JVMS 6.5).

use separation::code::Jump;

use super::code::Encoder;
use crate::instruction::opcode::*;
use crate::instruction::{Form, Pooled, Word, cases, is_dense, loose_size_bound, switch_size};
use crate::{Error, Instruction, Limit, Method};

/// Enough to write a word at any offset, so that no check is needed.
const ROOM: usize = (1 << 16) + 4;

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
        let room = loose_size_bound(method.words.len(), method.jumps.len()).max(ROOM);
        self.scratch.resize(room.max(self.scratch.len()), 0);
        self.offsets.resize(method.words.len() + 1, 0);
        let (code, mut at) = (&mut self.scratch[..], 0);
        let (start, wide) = (self.out.len(), self.wide_constants || method.wide_constants);
        let mut index = |constant: Pooled, opcode_at: usize| {
            self.indexes.push((start + opcode_at + 1) as u32);
            self.pool.constant(constant)
        };
        let mut position = 0;
        loop {
            (position, at) = copy_words(&method.words, &mut self.offsets, code, position, at);
            let Some(instruction) =
                method.words.get(position).and_then(|it| method.spills.get(*it))
            else {
                break;
            };
            self.offsets[position] = at as u16;
            at = spilled(instruction, Cursor { code, at }, wide, |it| index(it, at));
            position += 1;
        }
        let length = u16::try_from(at).map_err(|_| Limit::Code.passed_by(&method.context))?;
        self.offsets[position] = length;
        fill_distances(code, method, &self.offsets);
        self.out.extend_from_slice(&self.scratch[..length.into()]);
        Ok(())
    }
}

/// Writes the words from a position and an offset on. Gives those of the first that is spilled, or
/// of the end.
#[inline(never)]
fn copy_words(
    words: &[Word],
    offsets: &mut [u16],
    code: &mut [u8],
    mut position: usize,
    mut at: usize,
) -> (usize, usize) {
    let code: &mut [u8; ROOM] = code.first_chunk_mut().expect("there is that much room");
    let mut copy = |word: Word, offset: &mut u16| {
        // Code that wraps around is too long, and is refused afterwards.
        *offset = at as u16;
        code[usize::from(*offset)..][..4].copy_from_slice(&word.bytes());
        at += word.size();
    };
    // Groups of a fixed size make straight code, which is quicker than a loop this short.
    let groups = words[position..].as_chunks::<8>().0.iter().copied();
    let groups =
        groups.take_while(|group| group.iter().fold(true, |all, it| all & (it.size() > 0)));
    for (group, offsets) in groups.zip(offsets[position..].as_chunks_mut::<8>().0) {
        group.into_iter().zip(offsets).for_each(|(word, offset)| copy(word, offset));
        position += group.len();
    }
    let rest = words[position..].iter().take_while(|word| word.size() > 0);
    for (&word, offset) in rest.zip(&mut offsets[position..]) {
        copy(word, offset);
        position += 1;
    }
    (position, at)
}

/// Writes an instruction that fits no word, and gives the offset after it.
#[inline(never)]
fn spilled(
    instruction: &Instruction,
    mut out: Cursor,
    wide_constants: bool,
    index: impl FnOnce(Pooled) -> u16,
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
            out.with_index(INVOKEINTERFACE, index(Pooled::Method(method)));
            out.put([slots, 0]);
        }
        Form::InvokeDynamic(site) => {
            out.with_index(INVOKEDYNAMIC, index(Pooled::CallSite(site)));
            out.put([0, 0]);
        }
        Form::MultiNewArray(array, sizes) => {
            out.with_index(MULTIANEWARRAY, index(Pooled::Class(array)));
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

#[inline(never)]
fn fill_distances(code: &mut [u8], method: &Method, offsets: &[u16]) {
    let offset = |position: u32| offsets[position as usize];
    let mut jumps = &method.jumps[..];
    // Most methods have only short jumps, and then no jump's instruction need be looked at.
    if !method.spills.iter().any(|it| matches!(it, Instruction::Switch(_) | Instruction::FarGoto)) {
        let code: &mut [u8; ROOM] = code.first_chunk_mut().expect("there is that much room");
        for jump in jumps {
            let (from, to) = (offset(jump.from), offset(jump.to));
            code[usize::from(from) + 1..][..2]
                .copy_from_slice(&to.wrapping_sub(from).to_be_bytes());
        }
        return;
    }
    while let [jump, rest @ ..] = jumps {
        let from = offset(jump.from);
        let mut out = Cursor { code, at: usize::from(from) + 1 };
        let distance = |jump: &Jump| i32::from(offset(jump.to)) - i32::from(from);
        match method.spills.get(method.words[jump.from as usize]) {
            // Assembly has widened each jump that might not fit.
            None => out.put((distance(jump) as i16).to_be_bytes()),
            Some(Instruction::Switch(keys)) => {
                switch_table(out, keys, |reference| distance(&jumps[reference]));
                jumps = &rest[keys.len()..];
                continue;
            }
            Some(_far_goto) => out.put(distance(jump).to_be_bytes()),
        }
        jumps = rest;
    }
}

#[cold]
fn switch_table(mut out: Cursor, keys: &[i32], distance: impl Fn(usize) -> i32) {
    out.pad();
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
