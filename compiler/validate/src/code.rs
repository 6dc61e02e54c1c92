//! The stack code into which both the source and the bytecode are translated, to be compared.

use impc_core::{
    Arithmetic, Builtin, ClassId, Comparison, FieldId, FunctionId, Gives, Global, Line, MethodId,
    Shift, SortKind,
};

use super::class::Switch;
use super::program::Ty;

/// An index into [`Code::ops`].
pub type Position = u32;

/// A JVM local of one of a function's methods, or a cell of one of its shared arrays.
pub type Location = u32;

/// An instruction. Every value takes one place on the stack.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Nop,
    Int(i32),
    Long(Long),
    /// A string, by its number in the program.
    Text(u32),
    Null,
    /// Pushes one of the arrays that carry variables.
    Carrier(Carrier),
    Load(Location),
    Store(Location),
    Increment(Location, i32),
    Pop,
    /// Copies the top value to below the values under it.
    Dup {
        under: u8,
    },
    /// Copies the top two values.
    DupPair,
    Swap,
    Unary(Unary),
    Binary(Binary),
    Effect {
        effect: Effect,
        operands: u8,
        has_result: bool,
    },
    /// Jumps if the top two values compare so.
    If(Comparison, Position),
    /// Jumps if the top value compares so with zero.
    IfZero(Comparison, Position),
    Goto(Position),
    Return {
        has_result: bool,
    },
    Throw,

    // Only in the source.
    /// The tree's types say that the top value has this one.
    Known(Ty),

    // Only in the bytecode.
    /// Jumps if the top value compares so with null.
    IfNull(Comparison, Position),
    /// Is harmless only if the top value has this type.
    Require(Ty),
    /// An index into [`Code::switches`].
    Switch(u32),
    /// Pops what must be this array.
    Expect(Carrier),
    /// Calls a piece. Splicing makes it a `Goto`.
    Enter {
        /// Its index among all methods.
        method: u32,
        /// Whether the caller has other values under the arguments.
        over_values: bool,
    },
    /// Returns from a piece, to the instruction after its call. A `boolean` loses all bits but one.
    Leave {
        to: Position,
        is_bool: bool,
    },
}

/// A `long`, aligned so that it does not make every instruction larger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(Rust, packed(4))]
pub struct Long(pub i64);

/// An array that is the same throughout one call of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Carrier {
    /// The cells of one sort. The source never mentions it.
    Shared(SortKind),
    /// The arguments of a function with too many parameters.
    Arguments,
}

/// An operation on one number that cannot fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    Narrow,
    Widen,
}

/// An operation on two numbers, as wide as the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Arithmetic(Arithmetic),
    Shift(Shift),
    /// `lcmp`.
    Compare,
}

/// Whatever may fault, or may read or change anything but the stack and the locals. Effects are
/// not interpreted: the same ones on the same operands, in the same order, do the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    Call(FunctionId),
    /// Calls a function value, by the index of its type among the called types.
    Dispatch(u32),
    Builtin(Builtin),
    /// Calls the method that the class of the first operand has for this one.
    Virtual(MethodId),
    /// Calls this very method or constructor.
    Direct(MethodId),
    Get(Global),
    Put(Global),
    Allocate(ClassId),
    GetField(FieldId),
    PutField(FieldId),
    Cast(Ty),
    InstanceOf(Ty),
    /// Takes one size for each dimension that it makes.
    NewArray(Ty),
    Fill,
    LoadElement,
    StoreElement,
    /// `aastore` where integers are `Number`s. It would refuse to put a `Long` among `BigInteger`s, so
    /// it matches nothing in the source, and is right only for a cell of a shared array.
    StoreUnconverted,
    Length,
    /// A quotient or a remainder, whose divisor may be zero.
    Divide(Arithmetic),
    Box(SortKind),
    Unbox(SortKind),
    /// The value that an exception carries.
    Caught(SortKind),
    FailUnset,
    Throw,
}

impl Effect {
    /// Whether it can raise the exception that `catch` catches.
    pub fn may_throw(self) -> bool {
        matches!(self, Effect::Call(_) | Effect::Dispatch(_) | Effect::Throw)
            || matches!(self, Effect::Virtual(_) | Effect::Direct(_))
            // It calls `toString`.
            || self == Effect::Builtin(Builtin::ShowObject)
            || matches!(self, Effect::Builtin(it) if it.signature().gives == Gives::Never)
    }
}

/// One function, from either side.
#[derive(Default)]
pub struct Code {
    pub ops: Vec<Op>,
    pub switches: Vec<Switch>,
    /// Zero where there is none.
    pub lines: Runs<Line>,
    /// Where a thrown value is caught.
    pub handlers: Runs<Option<Position>>,
}

impl Code {
    pub fn clear(&mut self) {
        self.ops.clear();
        self.switches.clear();
        self.lines.0.clear();
        self.handlers.0.clear();
    }

    /// The position of the next instruction to be added.
    pub fn end(&self) -> Position {
        self.ops.len() as Position
    }
}

/// A value for each position, stored where it changes.
#[derive(Default)]
pub struct Runs<T>(pub Vec<(Position, T)>);

impl<T: Copy + Default + PartialEq> Runs<T> {
    /// Sets the value from `start` on. No earlier call may have had a later start.
    #[inline]
    pub fn set(&mut self, start: Position, value: T) {
        if self.0.last().map_or(T::default(), |run| run.1) != value {
            self.0.push((start, value));
        }
    }

    pub fn at(&self, position: Position) -> T {
        self.0[..self.0.partition_point(|run| run.0 <= position)]
            .last()
            .map_or(T::default(), |run| run.1)
    }
}
