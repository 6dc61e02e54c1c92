//! Decoding one instruction (JVMS 6.5).

use super::bytes::Reader;
use super::opcode::*;
use crate::Checked;

/// An instruction in its general form: `iload_0` and `wide iload` are `iload`, every short `int`
/// constant is `sipush`, `ldc_w` is `ldc`, `goto_w` is `goto` and `tableswitch` is `lookupswitch`.
#[derive(Clone, Copy)]
pub struct Instruction {
    pub opcode: u8,
    /// The step of `iinc`, or the count of `multianewarray` or `invokeinterface`.
    pub extra: i16,
    /// A number, a slot, an index of the pool, a target, or an index into the method's switches.
    pub operand: i32,
}

/// Where a switch goes.
pub struct Switch {
    pub default: u32,
    /// Keys in increasing order, and their targets.
    pub cases: Vec<(i32, u32)>,
}

/// How to decode an instruction that names no constant, has no target and is short.
///
/// Most are so, and which comes next is hard to foresee. With a table, they take no branch.
#[derive(Clone, Copy)]
struct Plain {
    /// Zero if the instruction is not plain.
    length: u8,
    general: u8,
    /// The operand is the next two bytes, signed, shifted right and masked, plus `implied`.
    shift: u8,
    implied: i8,
    mask: i32,
}

const PLAIN: [Plain; 256] = {
    let (mut table, mut opcode) = ([Plain::of(0); 256], 0);
    while opcode < table.len() {
        table[opcode] = Plain::of(opcode as u8);
        opcode += 1;
    }
    table
};

impl Plain {
    const fn of(opcode: u8) -> Self {
        let bare = Plain { length: 1, general: opcode, shift: 0, implied: 0, mask: 0 };
        match opcode {
            ICONST_M1..=ICONST_5 => {
                Plain { general: SIPUSH, implied: opcode as i8 - ICONST_0 as i8, ..bare }
            }
            BIPUSH => Plain { length: 2, general: SIPUSH, shift: 8, mask: -1, ..bare },
            SIPUSH => Plain { length: 3, mask: -1, ..bare },
            ILOAD_0..=ALOAD_3 => bare.short_form(ILOAD, opcode - ILOAD_0),
            ISTORE_0..=ASTORE_3 => bare.short_form(ISTORE, opcode - ISTORE_0),
            ILOAD..=ALOAD | ISTORE..=ASTORE | NEWARRAY => {
                Plain { length: 2, shift: 8, mask: 0xFF, ..bare }
            }
            IINC => Plain { length: 0, ..bare },
            NOP..BIPUSH | IALOAD..ISTORE | IASTORE..IINC => bare,
            I2L..IFEQ | IRETURN..=RETURN | ARRAYLENGTH | ATHROW => bare,
            _ => Plain { length: 0, ..bare },
        }
    }

    const fn short_form(self, first: u8, nth: u8) -> Self {
        Plain { general: first + nth / 4, implied: (nth % 4) as i8, ..self }
    }
}

impl Instruction {
    /// Whether the operand is the target of a jump.
    pub fn jumps(self) -> bool {
        matches!(self.opcode, IFEQ..=GOTO | IFNULL | IFNONNULL)
    }

    /// Whether the operand is an index of the pool.
    pub fn names_constant(self) -> bool {
        matches!(self.opcode, LDC | LDC2_W | GETSTATIC..=NEW | ANEWARRAY)
            || matches!(self.opcode, CHECKCAST | INSTANCEOF | MULTIANEWARRAY)
    }

    /// The instruction that `code` starts with and its length, if it is [`Plain`].
    #[inline(always)]
    pub(super) fn plain(code: &[u8]) -> Option<(Self, usize)> {
        let [opcode, high, low] = match *code {
            [opcode, high, low, ..] => [opcode, high, low],
            [opcode, high] => [opcode, high, 0],
            _ => [*code.first()?, 0, 0],
        };
        let Plain { length, general, shift, implied, mask } = PLAIN[usize::from(opcode)];
        let operand =
            (i32::from(i16::from_be_bytes([high, low])) >> shift & mask) + i32::from(implied);
        (length > 0).then_some((Instruction { opcode: general, extra: 0, operand }, length.into()))
    }

    /// Reads any other instruction, which is at `offset`. Its targets are offsets too.
    pub(super) fn read(
        code: &mut Reader,
        offset: i32,
        switches: &mut Vec<Switch>,
    ) -> Checked<Self> {
        let with = |opcode, operand| Instruction { opcode, operand, extra: 0 };
        let signed = |code: &mut Reader| code.array().map(i16::from_be_bytes);
        let opcode = code.u8()?;
        Ok(match opcode {
            LDC => with(LDC, code.u8()?.into()),
            LDC_W => with(LDC, code.u16()?.into()),
            LDC2_W | GETSTATIC..=INVOKESTATIC | NEW | ANEWARRAY | CHECKCAST | INSTANCEOF => {
                with(opcode, code.u16()?.into())
            }
            IINC => {
                let [slot, step] = code.array()?;
                Instruction { opcode, operand: slot.into(), extra: step.cast_signed().into() }
            }
            WIDE => match code.u8()? {
                opcode @ (ILOAD..=ALOAD | ISTORE..=ASTORE) => with(opcode, code.u16()?.into()),
                IINC => {
                    Instruction { opcode: IINC, operand: code.u16()?.into(), extra: signed(code)? }
                }
                other => reject!("the opcode {other} cannot be wide"),
            },
            MULTIANEWARRAY | INVOKEINTERFACE => {
                let (operand, extra) = (code.u16()?.into(), code.u8()?.into());
                ensure!(opcode == MULTIANEWARRAY || code.u8()? == 0, "a reserved byte is set");
                Instruction { opcode, operand, extra }
            }
            IFEQ..=GOTO | IFNULL | IFNONNULL => with(opcode, offset + i32::from(signed(code)?)),
            GOTO_W => with(GOTO, offset.saturating_add(code.i32()?)),
            TABLESWITCH | LOOKUPSWITCH => {
                switches.push(Switch::read(code, opcode, offset)?);
                with(LOOKUPSWITCH, switches.len() as i32 - 1)
            }
            _ => reject!("the opcode {opcode} is unexpected"),
        })
    }
}

impl Switch {
    fn read(code: &mut Reader, opcode: u8, offset: i32) -> Checked<Self> {
        code.take(3 - offset as usize % 4)?;
        let target = |code: &mut Reader| code.i32().map(|by| offset.saturating_add(by) as u32);
        let (default, mut cases) = (target(code)?, Vec::new());
        if opcode == TABLESWITCH {
            for key in code.i32()?..=code.i32()? {
                cases.push((key, target(code)?));
            }
            ensure!(!cases.is_empty(), "a switch has no keys");
        } else {
            for _ in 0..code.i32()?.cast_unsigned() {
                cases.push((code.i32()?, target(code)?));
            }
            ensure!(cases.is_sorted_by(|a, b| a.0 < b.0), "the keys of a switch are out of order");
        }
        Ok(Switch { default, cases })
    }

    pub fn target(&self, key: i32) -> u32 {
        let case = self.cases.binary_search_by_key(&key, |case| case.0);
        case.map_or(self.default, |case| self.cases[case].1)
    }

    /// Every target, the default first.
    pub fn targets_mut(&mut self) -> impl Iterator<Item = &mut u32> {
        std::iter::once(&mut self.default).chain(self.cases.iter_mut().map(|case| &mut case.1))
    }
}
