//! The `Code` attribute (JVMS 4.7.3), with positions in place of byte offsets. A position counts
//! instructions from zero.

use std::mem::take;
use std::ops::Range;

use rustc_hash::FxHashSet;
use separation::code::Jump;

use super::bytes::Reader;
use super::opcode::LOOKUPSWITCH;
use super::{Instruction, Member, Pool, Switch, attributes, names};
use crate::Checked;

/// A method's code and tables. One value serves for one method after another.
#[derive(Default)]
pub struct Body {
    pub max_stack: u16,
    pub max_locals: u16,
    pub instructions: Vec<Instruction>,
    pub switches: Vec<Switch>,
    pub handlers: Vec<Handler>,
    /// Every jump, and from the start of each protected range to its end and to its handler. Sorted,
    /// and without repeats.
    pub jumps: Vec<Jump>,
    /// In increasing order of position.
    pub frames: Vec<Frame>,
    /// What the ranges in `frames` refer to.
    pub frame_values: Vec<FrameValue>,
    /// Each position at which the line changes, in increasing order, and the number in the table.
    pub lines: Vec<(u32, u16)>,
    /// Every place in [`Member::code`] that holds an index of the pool, in no order.
    pub indexes: Vec<Range<u32>>,
    /// The address of [`Member::code`].
    origin: usize,
    /// For each offset, the position of the instruction that starts there.
    positions: Vec<u16>,
    /// The positions of the instructions that have targets.
    jumping: Vec<u32>,
}

/// Stands in `positions` for the inside of an instruction.
const INSIDE: u16 = u16::MAX;

/// HotSpot aborts if a method's frames and their header do not fit in a block of 16 MiB.
const FRAME_TABLE_BYTES: usize = (16 << 20) - 64;

/// An entry of the exception table.
pub struct Handler {
    pub range: Range<u32>,
    pub target: u32,
    /// An index of the pool, or zero to catch everything.
    pub class: u16,
}

/// An entry of the `StackMapTable`.
pub struct Frame {
    pub position: u32,
    pub locals: FrameLocals,
    pub stack: Range<usize>,
}

/// The locals of a frame, relative to those of the frame before.
pub enum FrameLocals {
    Same,
    More(Range<usize>),
    All(Range<usize>),
}

/// A type in a frame.
#[derive(Clone, Copy, Debug)]
pub enum FrameValue {
    Int,
    Long,
    Null,
    /// An index of the pool.
    Class(u16),
    /// The receiver of a constructor, before it has been passed to another.
    UninitialisedThis,
    /// What the `new` at this position has made, likewise.
    Uninitialised(u32),
}

impl Body {
    /// Whether it has no jump, handler, frame or line.
    pub fn has_no_tables(&self) -> bool {
        self.jumps.is_empty() && self.frames.is_empty() && self.lines.is_empty()
    }

    pub fn read(&mut self, method: &Member, pool: &Pool) -> Checked {
        let mut bytes = Reader(method.code);
        self.origin = method.code.as_ptr().addr();
        self.indexes.clear();
        (self.max_stack, self.max_locals) = (bytes.u16()?, bytes.u16()?);
        self.read_instructions(bytes.sized()?)?;
        self.handlers = bytes.table(|bytes| {
            let range = self.position(bytes.u16()?.into())?..self.end(bytes.u16()?.into())?;
            ensure!(!range.is_empty(), "a handler protects nothing");
            let target = self.position(bytes.u16()?.into())?;
            Ok(Handler { range, target, class: self.index(bytes)? })
        })?;
        for Handler { range, target, .. } in &self.handlers {
            self.jumps.extend([range.end, *target].map(|to| Jump { from: range.start, to }));
        }
        self.jumps.sort_unstable();
        self.jumps.dedup();

        let known = ["StackMapTable", "LineNumberTable", "LocalVariableTable"];
        let [frames, lines, names] = attributes(&mut bytes, pool, known)?;
        for content in [frames, lines, names].into_iter().flatten() {
            // An attribute's name and its length come before it.
            let name = self.offset_of(content) - 6;
            self.indexes.push(name..name + 2);
        }
        let frame_bytes = frames.map_or(0, |table| table.0.len());
        ensure!(frame_bytes <= FRAME_TABLE_BYTES, "no JVM holds {frame_bytes} bytes of frames");
        self.frames.clear();
        self.frame_values.clear();
        self.lines.clear();
        self.entries(frames, Self::frame_reader())?;
        self.entries(lines, Self::read_line)?;
        let mut named = FxHashSet::default();
        self.entries(names, |body, bytes| {
            ensure!(named.insert(body.read_name(bytes, pool)?), "a local is named twice");
            Ok(())
        })?;
        bytes.finish()
    }

    /// How far into [`Member::code`] these bytes start.
    fn offset_of(&self, bytes: Reader) -> u32 {
        (bytes.0.as_ptr().addr() - self.origin) as u32
    }

    /// Reads an index of the pool.
    fn index(&mut self, bytes: &mut Reader) -> Checked<u16> {
        let at = self.offset_of(*bytes);
        self.indexes.push(at..at + 2);
        bytes.u16()
    }

    fn read_instructions(&mut self, code: Reader) -> Checked {
        let length = code.0.len();
        ensure!((1..1 << 16).contains(&length), "the code has {length} bytes");
        self.switches.clear();
        self.jumps.clear();
        self.jumping.clear();
        self.positions.clear();
        self.positions.resize(length, INSIDE);
        // Out of `self`, the two can stay in registers.
        let (mut instructions, mut positions) =
            (take(&mut self.instructions), take(&mut self.positions));
        instructions.clear();
        let mut offset = 0;
        while offset < length {
            let from = instructions.len() as u32;
            positions[offset] = from as u16;
            let (instruction, size) = match Instruction::plain(&code.0[offset..]) {
                Some(plain) => plain,
                None => self.read_other(Reader(&code.0[offset..]), offset, from)?,
            };
            instructions.push(instruction);
            offset += size;
        }
        ensure!(offset == length, "the bytes end too soon");
        (self.instructions, self.positions) = (instructions, positions);
        for &from in &self.jumping {
            let mut resolve = |offset| {
                position(&self.positions, offset).inspect(|&to| self.jumps.push(Jump { from, to }))
            };
            let Instruction { opcode, operand, .. } = &mut self.instructions[from as usize];
            if *opcode == LOOKUPSWITCH {
                for target in self.switches[*operand as usize].targets_mut() {
                    *target = resolve(*target)?;
                }
            } else {
                *operand = resolve(*operand as u32)? as i32;
            }
        }
        Ok(())
    }

    /// An instruction that is not plain, and its length. Notes whether it has targets or an index.
    #[inline(never)]
    fn read_other(
        &mut self,
        mut code: Reader,
        offset: usize,
        position: u32,
    ) -> Checked<(Instruction, usize)> {
        let start = self.offset_of(code);
        let instruction = Instruction::read(&mut code, offset as i32, &mut self.switches)?;
        let end = self.offset_of(code);
        if instruction.jumps() || instruction.opcode == LOOKUPSWITCH {
            self.jumping.push(position);
        } else if instruction.names_constant() {
            self.indexes.push(start + 1..end.min(start + 3));
        }
        Ok((instruction, (end - start) as usize))
    }

    fn position(&self, offset: u32) -> Checked<u32> {
        position(&self.positions, offset)
    }

    /// The position at which a range ends, which may be the end of the code.
    fn end(&self, offset: u32) -> Checked<u32> {
        if offset as usize == self.positions.len() {
            return Ok(self.instructions.len() as u32);
        }
        self.position(offset)
    }

    /// Reads each entry of an attribute that is a table, if it is there.
    fn entries(
        &mut self,
        table: Option<Reader>,
        mut entry: impl FnMut(&mut Self, &mut Reader) -> Checked,
    ) -> Checked {
        let Some(mut bytes) = table else { return Ok(()) };
        for _ in 0..bytes.u16()? {
            entry(self, &mut bytes)?;
        }
        bytes.finish()
    }

    /// Reads frames one after another, since each offset is relative to the last.
    fn frame_reader() -> impl FnMut(&mut Self, &mut Reader) -> Checked {
        let mut next_offset = 0;
        move |body, bytes| {
            let kind = bytes.u8()?;
            let delta = if kind < 128 { (kind % 64).into() } else { bytes.u16()? };
            let (locals, depth) = match kind {
                0..64 | 251 => (FrameLocals::Same, 0),
                64..128 | 247 => (FrameLocals::Same, 1),
                252..255 => (FrameLocals::More(body.read_values((kind - 251).into(), bytes)?), 0),
                255 => (FrameLocals::All(body.read_values(bytes.u16()?, bytes)?), bytes.u16()?),
                _ => reject!("a frame is of the unexpected kind {kind}"),
            };
            let (offset, stack) = (next_offset + u32::from(delta), body.read_values(depth, bytes)?);
            body.frames.push(Frame { position: body.position(offset)?, locals, stack });
            next_offset = offset + 1;
            Ok(())
        }
    }

    #[inline]
    fn read_values(&mut self, count: u16, bytes: &mut Reader) -> Checked<Range<usize>> {
        let start = self.frame_values.len();
        for _ in 0..count {
            let value = match bytes.u8()? {
                1 => FrameValue::Int,
                4 => FrameValue::Long,
                5 => FrameValue::Null,
                6 => FrameValue::UninitialisedThis,
                8 => FrameValue::Uninitialised(self.position(bytes.u16()?.into())?),
                7 => FrameValue::Class(self.index(bytes)?),
                tag => reject!("a frame holds a type with the unexpected tag {tag}"),
            };
            self.frame_values.push(value);
        }
        Ok(start..self.frame_values.len())
    }

    fn read_line(&mut self, bytes: &mut Reader) -> Checked {
        let position = self.position(bytes.u16()?.into())?;
        ensure!(self.lines.last().is_none_or(|last| last.0 < position), "lines are out of order");
        self.lines.push((position, bytes.u16()?));
        Ok(())
    }

    /// Only debuggers read the names of locals, so only their form is checked. Gives what a JVM
    /// tells entries apart by: the range, the slot and the name.
    fn read_name<'b>(
        &mut self,
        bytes: &mut Reader,
        pool: &Pool<'b>,
    ) -> Checked<([u32; 3], &'b [u8])> {
        let (start, length) = (u32::from(bytes.u16()?), u32::from(bytes.u16()?));
        self.position(start).and(self.end(start + length))?;
        let (name, descriptor) = (pool.text(self.index(bytes)?)?, pool.text(self.index(bytes)?)?);
        ensure!(names::is_field(name, descriptor), "a local has an illegal name or type");
        let slot = u32::from(bytes.u16()?);
        let last_slot = slot + u32::from(matches!(descriptor.bytes, b"J" | b"D"));
        ensure!(last_slot < self.max_locals.into(), "a local that does not exist has a name");
        Ok(([start, length, slot], name.bytes))
    }
}

#[inline]
fn position(positions: &[u16], offset: u32) -> Checked<u32> {
    match positions.get(offset as usize) {
        None | Some(&INSIDE) => reject!("no instruction starts at offset {}", offset as i32),
        Some(&position) => Ok(position.into()),
    }
}
