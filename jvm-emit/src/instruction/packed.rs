//! The form in which instructions are kept: a word each, with a table for the few that need more.
//!
//! An instruction is packed where it is written, and there its kind is known at compile time. So
//! the passes, assembly and the encoder copy words, and seldom have to ask what an instruction is.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::{CodePoint, Condition, Form, Instruction, Kind, Op, Slot, opcode};

/// An instruction's one to three bytes and then their number, or else an index into [`Spills`] and
/// then zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word(u32);

impl Word {
    #[inline(always)]
    fn new(bytes: [u8; 3], size: u8) -> Self {
        Word(u32::from_le_bytes([bytes[0], bytes[1], bytes[2], size]))
    }

    /// `None` if the instruction does not fit.
    #[inline(always)]
    fn of(instruction: &Instruction) -> Option<Self> {
        if let Instruction::Float(_) | Instruction::Double(_) | Instruction::NewArray(..) =
            instruction
        {
            return None;
        }
        Some(match instruction.form() {
            Form::Bare(opcode) => Word::new([opcode, 0, 0], 1),
            Form::Byte(opcode, operand) => Word::new([opcode, operand, 0], 2),
            Form::Sipush(value) => Word::new([opcode::SIPUSH, (value >> 8) as u8, value as u8], 3),
            Form::Increment(index, by) => Word::new([opcode::IINC, index, by.cast_unsigned()], 3),
            Form::Jump(opcode) => Word::new([opcode, 0, 0], 3),
            _ => return None,
        })
    }

    /// Its first [`size`](Self::size) bytes are the instruction, with zero for a jump's distance.
    #[inline(always)]
    pub fn bytes(self) -> [u8; 4] {
        self.0.to_le_bytes()
    }

    /// Zero if the instruction is spilled.
    #[inline(always)]
    pub fn size(self) -> usize {
        (self.0 >> 24) as usize
    }

    /// The inverse of [`of`](Self::of).
    fn decode(self) -> Instruction {
        use opcode::*;
        let [opcode, first, second, _] = self.bytes();
        let slot =
            |kind: u8, index: u8| Slot { index: index.into(), kind: Kind::ALL[usize::from(kind)] };
        let short = |offset: u8| slot(offset / 4, offset % 4);
        match opcode {
            ICONST_M1..LCONST_0 => Instruction::Int(i32::from(opcode - ICONST_M1) - 1),
            LCONST_0..FCONST_0 => Instruction::Long((opcode - LCONST_0).into()),
            BIPUSH => Instruction::Int(first.cast_signed().into()),
            SIPUSH => Instruction::Int(i16::from_be_bytes([first, second]).into()),
            ILOAD..ILOAD_0 => Instruction::Load(slot(opcode - ILOAD, first)),
            ILOAD_0..=ALOAD_3 => Instruction::Load(short(opcode - ILOAD_0)),
            ISTORE..ISTORE_0 => Instruction::Store(slot(opcode - ISTORE, first)),
            ISTORE_0..=ASTORE_3 => Instruction::Store(short(opcode - ISTORE_0)),
            IINC => Instruction::Increment(slot(0, first), second.cast_signed().into()),
            GOTO => Instruction::Goto,
            _ => (Op::from_opcode(opcode).map(Instruction::Op))
                .or(Condition::from_opcode(opcode).map(Instruction::If))
                .expect("a word holds nothing else"),
        }
    }
}

/// What the passes need to know of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Does something, and goes on to the next.
    Plain,
    /// A conditional jump.
    Branch,
    Goto,
    /// Does not fall through, and is no `goto`.
    Exit,
    Nop,
    Try,
    Name,
    /// Any other that takes no bytes.
    Hint,
}

/// A [`CodePoint`], packed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub word: Word,
    /// The slots of the stack that it leaves, or zero if it does not [act](Self::acts).
    pub depth: u16,
    pub role: Role,
    pub line: u32,
    pub mark: u32,
}

impl Point {
    #[inline(always)]
    fn new(instruction: &Instruction, word: Word, line: u32) -> Self {
        let role = match instruction {
            Instruction::Op(Op::Nop) => Role::Nop,
            Instruction::If(_) => Role::Branch,
            Instruction::Goto => Role::Goto,
            Instruction::Try(_) => Role::Try,
            Instruction::Name(..) => Role::Name,
            _ if !instruction.takes_bytes() => Role::Hint,
            _ if !instruction.falls_through() => Role::Exit,
            _ => Role::Plain,
        };
        Point { word, depth: 0, role, line, mark: 0 }
    }

    /// `None` if the instruction has to be spilled. One that need not be owns nothing.
    #[inline(always)]
    pub fn fitting(instruction: &Instruction, line: u32) -> Option<Self> {
        Some(Point::new(instruction, Word::of(instruction)?, line))
    }
    /// Whether it is in the assembled code.
    #[inline(always)]
    pub fn acts(&self) -> bool {
        matches!(self.role, Role::Plain | Role::Branch | Role::Goto | Role::Exit)
    }

    #[inline(always)]
    pub fn falls_through(&self) -> bool {
        !matches!(self.role, Role::Goto | Role::Exit)
    }

    /// Turns a conditional jump into the opposite one.
    pub fn negate(&mut self) {
        if let Some(condition) = Condition::from_opcode(self.word.bytes()[0]) {
            self.word = Word::new([condition.negated() as u8, 0, 0], 3);
        }
    }
}

impl separation::code::Instruction for Point {
    #[inline(always)]
    fn nop() -> Self {
        let word = Word::new([Op::Nop as u8, 0, 0], 1);
        Point { word, depth: 0, role: Role::Nop, line: 0, mark: 0 }
    }

    #[inline(always)]
    fn is_nop(&self) -> bool {
        self.role == Role::Nop
    }

    #[inline]
    fn inherit(&mut self, removed: &Self) {
        if self.mark == 0 {
            self.mark = removed.mark;
        }
    }
}

/// The instructions of one method that fit no word.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spills(Vec<Instruction>);

impl Spills {
    /// Whether the indexes have outgrown their words, hundreds of times past any method's size. The
    /// words made since are wrong.
    pub fn overflows(&self) -> bool {
        self.0.len() >= 1 << 24
    }

    pub fn pack(&mut self, instruction: Instruction, line: u32) -> Point {
        Point::fitting(&instruction, line).unwrap_or_else(|| {
            let point = Point::new(&instruction, Word(self.0.len() as u32), line);
            self.0.push(instruction);
            point
        })
    }

    /// The instruction of a word that is spilled.
    #[inline]
    pub fn get(&self, word: Word) -> Option<&Instruction> {
        (word.size() == 0).then(|| &self.0[word.0 as usize])
    }

    pub fn instruction(&self, word: Word) -> Cow<'_, Instruction> {
        self.get(word).map_or_else(|| Cow::Owned(word.decode()), Cow::Borrowed)
    }

    pub fn unpack(&self, &Point { word, line, mark, .. }: &Point) -> CodePoint {
        CodePoint { instruction: self.instruction(word).into_owned(), line, mark }
    }

    /// See [`Instruction::size_bound`].
    #[inline]
    pub fn size_bound(&self, word: Word) -> usize {
        self.get(word).map_or(word.size(), Instruction::size_bound)
    }

    /// Takes over another table. Gives the function that makes its points ours.
    pub fn append(&mut self, other: Spills) -> impl Fn(&Point) -> Point + use<> {
        let offset = self.0.len() as u32;
        self.0.extend(other.0);
        move |&point| match point.word.size() {
            0 => Point { word: Word(point.word.0 + offset), ..point },
            _ => point,
        }
    }
}

/// Code in its public form, which is made when it is first asked for.
pub(crate) type Unpacked<T> = OnceLock<Box<T>>;
