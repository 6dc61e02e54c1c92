//! Methods and their `Code` attributes (JVMS 4.6, 4.7.3 and 6.5).

use std::fmt::Display;

use super::pool::{Bytes, Pool};
use crate::instruction::{Constant, Form, cases, is_dense};
use crate::{Error, Limit, Method};

const LDC: u8 = 18;
const LDC_W: u8 = 19;
const SIPUSH: u8 = 17;
const IINC: u8 = 132;
const TABLESWITCH: u8 = 170;
const LOOKUPSWITCH: u8 = 171;
const INVOKEINTERFACE: u8 = 185;
const WIDE: u8 = 196;
const MULTIANEWARRAY: u8 = 197;
const GOTO_W: u8 = 200;

/// The part of a class file after the constant pool, and the pool that it fills as it goes.
#[derive(Default)]
pub(super) struct Encoder<'c> {
    pub out: Vec<u8>,
    pub pool: Pool<'c>,
    /// The offset of each instruction of the current method, and then of its end.
    pub offsets: Vec<u32>,
    /// Where the distance of each jump of the current method goes.
    pub holes: Vec<Hole>,
}

/// Room for a distance in `out`.
pub(super) struct Hole {
    at: usize,
    /// An index into the method's jumps.
    jump: usize,
    wide: bool,
}

/// The length of a table.
pub(super) fn count(length: usize, place: impl Display) -> Result<u16, Error> {
    u16::try_from(length).map_err(|_| Limit::Entries.passed_by(place))
}

impl<'c> Encoder<'c> {
    pub fn attribute(
        &mut self,
        name: &'static str,
        content: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.out.u16(self.pool.text(name));
        self.sized(content)
    }

    /// Writes `content` after its length.
    fn sized(&mut self, content: impl FnOnce(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        self.out.u32(0);
        let start = self.out.len();
        content(self)?;
        let length = (self.out.len() - start) as u32;
        self.out[start - 4..start].copy_from_slice(&length.to_be_bytes());
        Ok(())
    }

    pub fn offset(&self, position: u32) -> u16 {
        self.offsets[position as usize] as u16
    }

    pub fn method(&mut self, method: &'c Method) -> Result<(), Error> {
        self.out.u16(method.access().0);
        self.out.u16(self.pool.text(method.reference().name()));
        self.out.u16(self.pool.text(method.reference().descriptor()));
        self.out.u16((!method.instructions.is_empty()).into());
        if method.instructions.is_empty() {
            Ok(())
        } else {
            self.attribute("Code", |it| it.code(method))
        }
    }

    fn code(&mut self, method: &'c Method) -> Result<(), Error> {
        self.out.u16(method.max_stack());
        self.out.u16(method.max_locals());
        self.sized(|it| it.instructions(method))?;
        self.out.u16(count(method.handlers.len(), &method.context)?);
        for handler in &method.handlers {
            for position in [handler.range.start, handler.range.end, handler.target] {
                self.out.u16(self.offsets[position as usize] as u16);
            }
            self.out.u16(handler.class.as_ref().map_or(0, |class| self.pool.class(class)));
        }

        let tables = [method.frames.len(), method.line_table().count(), method.names.len()];
        self.out.u16(tables.iter().filter(|&&length| length > 0).count() as u16);
        self.table("StackMapTable", tables[0], method, |it| it.frames(method))?;
        self.table("LineNumberTable", tables[1], method, |it| {
            for (position, line) in method.line_table() {
                it.out.u32(it.offsets[position as usize] << 16 | u32::from(line));
            }
        })?;
        self.table("LocalVariableTable", tables[2], method, |it| {
            for (range, slot, local) in &method.names {
                let (start, end) = (it.offset(range.start), it.offset(range.end));
                for word in [
                    start,
                    end - start,
                    it.pool.text(&local.name),
                    it.pool.text(&local.descriptor),
                    slot.index,
                ] {
                    it.out.u16(word);
                }
            }
        })
    }

    /// An attribute that is a table, unless it is empty.
    fn table(
        &mut self,
        name: &'static str,
        length: usize,
        method: &Method,
        entries: impl FnOnce(&mut Self),
    ) -> Result<(), Error> {
        if length == 0 {
            return Ok(());
        }
        self.attribute(name, |it| {
            it.out.u16(count(length, &method.context)?);
            entries(it);
            Ok(())
        })
    }

    fn instructions(&mut self, method: &'c Method) -> Result<(), Error> {
        let (start, mut jump) = (self.out.len(), 0);
        self.offsets.clear();
        for instruction in &method.instructions {
            self.offsets.push((self.out.len() - start) as u32);
            match instruction.form() {
                Form::Absent => {}
                Form::Bare(opcode) => self.out.push(opcode),
                Form::Byte(opcode, operand) => self.out.extend_from_slice(&[opcode, operand]),
                Form::Sipush(value) => self.with_word(SIPUSH, value.cast_unsigned()),
                Form::Wide(opcode, index) => {
                    self.out.push(WIDE);
                    self.with_word(opcode, index);
                }
                Form::Increment(index, by) => {
                    self.out.extend_from_slice(&[IINC, index, by.cast_unsigned()])
                }
                Form::WideIncrement(index, by) => {
                    self.out.push(WIDE);
                    self.with_word(IINC, index);
                    self.out.u16(by.cast_unsigned());
                }
                Form::Ldc(constant) => match self.pool.constant(constant) {
                    index @ 0..=255 => self.out.extend_from_slice(&[LDC, index as u8]),
                    index => self.with_word(LDC_W, index),
                },
                Form::Pool(opcode, constant) => self.with_constant(opcode, constant),
                Form::InvokeInterface(method, slots) => {
                    self.with_constant(INVOKEINTERFACE, Constant::Method(method));
                    self.out.extend_from_slice(&[slots, 0]);
                }
                Form::MultiNewArray(array, sizes) => {
                    self.with_constant(MULTIANEWARRAY, Constant::Class(array));
                    self.out.push(sizes);
                }
                Form::Jump(opcode) => {
                    self.holes.push(Hole { at: self.out.len() + 1, jump, wide: false });
                    self.with_word(opcode, 0);
                    jump += 1;
                }
                Form::FarGoto => {
                    self.out.push(GOTO_W);
                    self.wide_hole(jump);
                    jump += 1;
                }
                Form::Switch(keys) => {
                    self.switch(keys, start, jump);
                    jump += 1 + keys.len();
                }
            }
        }
        let length = u16::try_from(self.out.len() - start)
            .map_err(|_| Limit::Code.passed_by(&method.context))?;
        self.offsets.push(length.into());
        for Hole { at, jump, wide } in self.holes.drain(..) {
            let jump = method.jumps[jump];
            let distance =
                self.offsets[jump.to as usize].wrapping_sub(self.offsets[jump.from as usize]);
            if wide {
                self.out[at..at + 4].copy_from_slice(&distance.to_be_bytes());
            } else {
                self.out[at..at + 2].copy_from_slice(&(distance as u16).to_be_bytes());
            }
        }
        Ok(())
    }

    #[inline]
    fn with_word(&mut self, opcode: u8, word: u16) {
        let [high, low] = word.to_be_bytes();
        self.out.extend_from_slice(&[opcode, high, low]);
    }

    fn with_constant(&mut self, opcode: u8, constant: Constant<'c>) {
        let index = self.pool.constant(constant);
        self.with_word(opcode, index);
    }

    fn wide_hole(&mut self, jump: usize) {
        self.holes.push(Hole { at: self.out.len(), jump, wide: true });
        self.out.u32(0);
    }

    /// `default` is the index of the switch's first jump, and `start` is where the code starts in `out`.
    fn switch(&mut self, keys: &[i32], start: usize, default: usize) {
        let dense = is_dense(keys);
        self.out.push(if dense { TABLESWITCH } else { LOOKUPSWITCH });
        self.out.resize(start + (self.out.len() - start).next_multiple_of(4), 0);
        self.wide_hole(default);
        if dense {
            self.out.u32(keys[0].cast_unsigned());
            self.out.u32(keys[keys.len() - 1].cast_unsigned());
        } else {
            self.out.u32(keys.len() as u32);
        }
        for (key, reference) in cases(keys) {
            if !dense {
                self.out.u32(key.cast_unsigned());
            }
            self.wide_hole(default + reference);
        }
    }
}
