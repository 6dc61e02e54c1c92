//! Instructions. None of them says where it jumps: the witnesses do.

mod condition;
mod form;
mod op;
pub(crate) mod opcode;
mod packed;
mod text;

use std::sync::Arc;

pub use condition::Condition;
pub(crate) use form::{Form, Pooled, cases, is_dense, loose_size_bound, switch_size};
pub use op::Op;
pub(crate) use packed::{Point, Role, Spills, Unpacked, Word};
pub(crate) use text::{escaped, quoted};

use crate::{CallSite, ClassName, Constant, FieldRef, MethodRef, ScopedLocal, Type};

/// How the JVM holds a value, in the order of the typed opcodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// `int`, and every smaller type.
    Int,
    /// `long`
    Long,
    /// `float`
    Float,
    /// `double`
    Double,
    /// An object, an array or null.
    Reference,
}

impl Kind {
    const ALL: [Kind; 5] = [Kind::Int, Kind::Long, Kind::Float, Kind::Double, Kind::Reference];

    /// How many slots of the stack or of the locals a value takes.
    pub const fn slots(self) -> u16 {
        if matches!(self, Kind::Long | Kind::Double) { 2 } else { 1 }
    }
}

/// A local variable. It has one type for the whole of its method, or of its scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    pub(crate) index: u16,
    pub(crate) kind: Kind,
}

impl Slot {
    /// Its number in the class file.
    pub fn index(self) -> u16 {
        self.index
    }

    /// How its value is held.
    pub fn kind(self) -> Kind {
        self.kind
    }
}

/// How a method is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Invoke {
    /// `invokevirtual`
    Virtual,
    /// `invokespecial`: a constructor, a private method or a method of a superclass.
    Special,
    /// `invokestatic`
    Static,
    /// `invokeinterface`
    Interface,
}

/// What a debugger calls a local.
#[derive(Debug, PartialEq)]
pub struct LocalName {
    pub(crate) name: Box<str>,
    pub(crate) ty: Type,
    pub(crate) descriptor: Box<str>,
}

/// An instruction, before the choice between its short and wide forms.
///
/// The last four take no bytes. They are gone from an assembled [`Method`](crate::Method).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Instruction {
    /// One that is only an opcode.
    Op(Op),
    /// Pushes an `int`.
    Int(i32),
    /// Pushes a `long`.
    Long(i64),
    /// Pushes a `float`.
    Float(f32),
    /// Pushes a `double`.
    Double(f64),
    /// Pushes a string.
    String(Arc<String>),
    /// Pushes a `java.lang.Class`.
    Class(ClassName),
    /// Pushes a method type, a method handle or a dynamic constant.
    Constant(Arc<Constant>),
    /// Pushes a local.
    Load(Slot),
    /// Pops into a local.
    Store(Slot),
    /// Pops into a local whose life starts here.
    StoreNew(ScopedLocal),
    /// `iinc`
    Increment(Slot, i16),
    /// `goto`, with one reference.
    Goto,
    /// `goto_w`, with one reference. Assembly makes these where they are needed.
    FarGoto,
    /// A conditional jump, with one reference.
    If(Condition),
    /// A switch on keys in increasing order. Its references are the default and then the cases.
    Switch(Arc<Vec<i32>>),
    /// `getstatic`
    GetStatic(FieldRef),
    /// `putstatic`
    PutStatic(FieldRef),
    /// `getfield`
    GetField(FieldRef),
    /// `putfield`
    PutField(FieldRef),
    /// A call.
    Invoke(Invoke, MethodRef),
    /// `invokedynamic`
    InvokeDynamic(CallSite),
    /// `new`, with a number that tells its object from others until a constructor has run.
    New(ClassName, u32),
    /// A new array of this array type, from this many sizes.
    NewArray(ClassName, u8),
    /// `checkcast`
    CheckCast(ClassName),
    /// `instanceof`
    InstanceOf(ClassName),
    /// Takes the object on top to be of this supertype, at no cost.
    Upcast(ClassName),
    /// Starts a protected range. Its references are the range's end and then a handler for each
    /// class, where `None` catches everything.
    Try(Arc<Vec<Option<ClassName>>>),
    /// Carries the binder of a protected range's end.
    EndTry,
    /// From here on, a debugger knows the local by this name, or by none.
    Name(Slot, Option<Arc<LocalName>>),
}

impl Instruction {
    /// The one that pushes the first value of a local.
    pub(crate) fn zero(kind: Kind) -> Self {
        match kind {
            Kind::Int => Instruction::Int(0),
            Kind::Long => Instruction::Long(0),
            Kind::Float => Instruction::Float(0.0),
            Kind::Double => Instruction::Double(0.0),
            Kind::Reference => Instruction::Op(Op::AconstNull),
        }
    }

    /// Whether it is in the class file's code at all.
    #[inline(always)]
    pub fn takes_bytes(&self) -> bool {
        !matches!(self, Self::Upcast(_) | Self::Try(_) | Self::EndTry | Self::Name(..))
    }

    /// Whether control can go on to the next instruction.
    #[inline(always)]
    pub fn falls_through(&self) -> bool {
        use Op::{Areturn, Athrow, Dreturn, Freturn, Ireturn, Lreturn, Return};
        !matches!(
            self,
            Self::Goto
                | Self::FarGoto
                | Self::Switch(_)
                | Self::Op(Ireturn | Lreturn | Freturn | Dreturn | Areturn | Return | Athrow)
        )
    }

    /// How many slots the stack grows by.
    pub(crate) fn growth(&self) -> i32 {
        let slots = |ty: &Type| i32::from(ty.kind().slots());
        match self {
            Self::Op(op) => op.growth(),
            Self::Int(_) | Self::Float(_) | Self::String(_) | Self::Class(_) | Self::New(..) => 1,
            Self::Long(_) | Self::Double(_) => 2,
            Self::Load(slot) => slot.kind.slots().into(),
            Self::Store(slot) => -i32::from(slot.kind.slots()),
            Self::StoreNew(local) => -i32::from(local.slot().kind.slots()),
            Self::Constant(constant) => slots(&constant.ty()),
            Self::InvokeDynamic(site) => {
                site.ty().result().map_or(0, slots) - i32::from(site.ty().parameter_slots())
            }
            Self::If(condition) => -(condition.operands().len() as i32),
            Self::Switch(_) => -1,
            Self::GetStatic(field) => slots(field.ty()),
            Self::PutStatic(field) => -slots(field.ty()),
            Self::GetField(field) => slots(field.ty()) - 1,
            Self::PutField(field) => -slots(field.ty()) - 1,
            Self::Invoke(how, method) => {
                let receiver = i32::from(*how != Invoke::Static);
                method.result().map_or(0, slots) - i32::from(method.parameter_slots()) - receiver
            }
            Self::NewArray(_, sizes) => 1 - i32::from(*sizes),
            Self::Increment(..)
            | Self::Goto
            | Self::FarGoto
            | Self::CheckCast(_)
            | Self::InstanceOf(_) => 0,
            Self::Upcast(_) | Self::Try(_) | Self::EndTry | Self::Name(..) => 0,
        }
    }
}

/// An instruction, and where it comes from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CodePoint {
    /// The instruction.
    pub instruction: Instruction,
    /// Its source line, or zero.
    pub line: u32,
    /// The front end's own note on this point, or zero. See [`Builder::mark`](crate::Builder::mark).
    pub mark: u32,
}
