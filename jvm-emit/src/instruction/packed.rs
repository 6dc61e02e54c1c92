//! The form in which instructions are kept: a word each, with a table for the few that need more.
//!
//! An instruction is packed where it is written, and there its kind is known at compile time. So
//! the passes, assembly and the encoder copy words, and seldom have to ask what an instruction is.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::{CodePoint, Condition, Form, Instruction, Kind, Op, Slot, opcode};

/// From its low byte: an instruction's one to three bytes, its [`Role`], and the number of
/// its bytes. One that does not fit has an index into [`Spills`], and zero for the number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word(u32);

const ROLE_AT: u32 = 24;
const SIZE_AT: u32 = 30;
const CONTENT: u32 = (1 << ROLE_AT) - 1;

impl Word {
    pub const NOP: Word = Word::new(Op::Nop as u32, 1, Role::Nop);
    pub const GOTO: Word = Word::new(opcode::GOTO as u32, 3, Role::Goto);

    #[inline(always)]
    const fn new(content: u32, size: u32, role: Role) -> Self {
        Word(content | (role as u32) << ROLE_AT | size << SIZE_AT)
    }

    #[inline(always)]
    pub fn of_primitive_op(op: Op) -> Self {
        Word::new(op as u32, 1, Role::Plain)
    }

    #[inline(always)]
    pub fn of_branch(condition: Condition) -> Self {
        Word::new(condition as u32, 3, Role::Branch)
    }

    #[inline(always)]
    pub fn of_int(value: i32) -> Option<Self> {
        Word::of_form(Form::of_int(value), Role::Plain)
    }

    /// `None` if the instruction has to be spilled. One that need not be owns nothing.
    pub fn of(instruction: &Instruction) -> Option<Self> {
        use Instruction::{Double, Float, NewArray, StoreNew};
        if let Float(_) | Double(_) | NewArray(..) | StoreNew(_) = instruction {
            return None;
        }
        Word::of_form(instruction.form(), Role::of(instruction))
    }

    #[inline(always)]
    fn of_form(form: Form, role: Role) -> Option<Self> {
        let word = |opcode: u8, operands: u16, size| {
            Some(Word::new(u32::from(opcode) | u32::from(operands) << 8, size, role))
        };
        match form {
            Form::Bare(opcode) => word(opcode, 0, 1),
            Form::Byte(opcode, operand) => word(opcode, operand.into(), 2),
            Form::Sipush(value) => word(opcode::SIPUSH, value.cast_unsigned().swap_bytes(), 3),
            Form::Increment(index, by) => {
                word(opcode::IINC, u16::from_le_bytes([index, by.cast_unsigned()]), 3)
            }
            Form::Jump(opcode) => word(opcode, 0, 3),
            _ => None,
        }
    }

    /// Its first [`size`](Self::size) bytes are the instruction, with zero for a jump's distance.
    #[inline(always)]
    pub fn bytes(self) -> [u8; 4] {
        self.0.to_le_bytes()
    }

    /// Zero if the instruction is spilled.
    #[inline(always)]
    pub fn size(self) -> usize {
        (self.0 >> SIZE_AT) as usize
    }

    #[inline(always)]
    pub fn is(self, role: Role) -> bool {
        self.0 >> ROLE_AT & 7 == role as u32
    }

    /// Whether it is in the assembled code.
    #[inline(always)]
    pub fn acts(self) -> bool {
        self.0 & (Role::Nop as u32) << ROLE_AT == 0
    }

    /// Whether it takes no bytes, and is no nop.
    #[inline(always)]
    pub fn is_directive(self) -> bool {
        !self.acts() && !self.is(Role::Nop)
    }

    #[inline(always)]
    pub fn falls_through(self) -> bool {
        !(self.is(Role::Goto) || self.is(Role::Exit))
    }

    /// The opposite of a conditional jump.
    pub fn negated(self) -> Self {
        let opposite = |it: Condition| Word::of_branch(it.negated());
        Condition::from_opcode(self.bytes()[0]).map_or(self, opposite)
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

/// What the passes need to know of an instruction. The four that act come first, so one
/// bit tells them from the others.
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

impl Role {
    #[inline(always)]
    fn of(instruction: &Instruction) -> Self {
        match instruction {
            Instruction::Op(Op::Nop) => Role::Nop,
            Instruction::If(_) => Role::Branch,
            Instruction::Goto => Role::Goto,
            Instruction::Try(_) => Role::Try,
            Instruction::Name(..) => Role::Name,
            _ if !instruction.takes_bytes() => Role::Hint,
            _ if !instruction.falls_through() => Role::Exit,
            _ => Role::Plain,
        }
    }
}

/// A [`CodePoint`], packed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub word: Word,
    pub line: u32,
    pub mark: u32,
}

impl Point {
    #[inline(always)]
    pub fn new(word: Word, line: u32) -> Self {
        Point { word, line, mark: 0 }
    }
}

impl separation::code::Instruction for Point {
    #[inline(always)]
    fn nop() -> Self {
        Point::new(Word::NOP, 0)
    }

    #[inline(always)]
    fn is_nop(&self) -> bool {
        self.word.is(Role::Nop)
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
        self.0.len() > CONTENT as usize
    }

    pub fn iter(&self) -> impl Iterator<Item = &Instruction> {
        self.0.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn pack(&mut self, instruction: Instruction) -> Word {
        Word::of(&instruction).unwrap_or_else(|| {
            let word = Word::new(self.0.len() as u32 & CONTENT, 0, Role::of(&instruction));
            self.0.push(instruction);
            word
        })
    }

    /// The instruction of a word that is spilled.
    #[inline]
    pub fn get(&self, word: Word) -> Option<&Instruction> {
        (word.size() == 0).then(|| &self.0[(word.0 & CONTENT) as usize])
    }

    pub fn instruction(&self, word: Word) -> Cow<'_, Instruction> {
        self.get(word).map_or_else(|| Cow::Owned(word.decode()), Cow::Borrowed)
    }

    pub fn unpack(&self, &Point { word, line, mark }: &Point) -> CodePoint {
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
            0 => Point { word: Word(point.word.0.wrapping_add(offset)), ..point },
            _ => point,
        }
    }
}

/// Code in its public form, which is made when it is first asked for.
pub(crate) type Unpacked<T> = OnceLock<Box<T>>;
