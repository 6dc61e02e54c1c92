//! The choice of the shortest encoding. Sizes, bytes and text all follow it.

use super::opcode::*;
use super::{Instruction, Invoke, Slot};
use crate::{
    CallSite, ClassName, Constant, DynamicConstant, FieldRef, MethodHandle, MethodRef, MethodType,
    Type,
};

/// Something in the constant pool.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Pooled<'i> {
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    String(&'i str),
    Class(&'i ClassName),
    Field(&'i FieldRef),
    Method(&'i MethodRef),
    MethodType(&'i MethodType),
    Handle(&'i MethodHandle),
    Dynamic(&'i DynamicConstant),
    CallSite(&'i CallSite),
}

impl<'i> Pooled<'i> {
    pub fn of(constant: &'i Constant) -> Self {
        match constant {
            &Constant::Int(value) => Pooled::Int(value),
            &Constant::Long(value) => Pooled::Long(value),
            &Constant::Float(value) => Pooled::Float(value),
            &Constant::Double(value) => Pooled::Double(value),
            Constant::String(text) => Pooled::String(text),
            Constant::Class(class) => Pooled::Class(class),
            Constant::MethodType(ty) => Pooled::MethodType(ty),
            Constant::MethodHandle(handle) => Pooled::Handle(handle),
            Constant::Dynamic(constant) => Pooled::Dynamic(constant),
        }
    }
}

/// An opcode, and the shape of what follows it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Form<'i> {
    /// Takes no bytes.
    Absent,
    Bare(u8),
    /// `bipush`, `newarray`, or a load or store.
    Byte(u8, u8),
    Sipush(i16),
    /// A load or store after `wide`.
    Wide(u8, u16),
    Increment(u8, i8),
    WideIncrement(u16, i16),
    /// `ldc` or `ldc_w`, as the constant's index turns out.
    Ldc(Pooled<'i>),
    Pool(u8, Pooled<'i>),
    /// With the number of argument slots.
    InvokeInterface(&'i MethodRef, u8),
    InvokeDynamic(&'i CallSite),
    MultiNewArray(&'i ClassName, u8),
    Jump(u8),
    FarGoto,
    Switch(&'i [i32]),
}

impl Form<'_> {
    #[inline(always)]
    pub fn of_int(value: i32) -> Self {
        match value {
            -1..=5 => Form::Bare(ICONST_M1 + (value + 1) as u8),
            -128..=127 => Form::Byte(BIPUSH, value as u8),
            -32768..=32767 => Form::Sipush(value as i16),
            _ => Form::Ldc(Pooled::Int(value)),
        }
    }
}

impl Instruction {
    #[inline]
    pub(crate) fn form(&self) -> Form<'_> {
        match self {
            Self::Op(op) => Form::Bare(*op as u8),
            &Self::Int(value) => Form::of_int(value),
            &Self::Long(value @ 0..=1) => Form::Bare(LCONST_0 + value as u8),
            &Self::Long(value) => Form::Pool(LDC2_W, Pooled::Long(value)),
            // By bits, because -0.0 has no short form.
            &Self::Float(value) if [0.0, 1.0, 2.0].map(f32::to_bits).contains(&value.to_bits()) => {
                Form::Bare(FCONST_0 + value as u8)
            }
            &Self::Float(value) => Form::Ldc(Pooled::Float(value)),
            &Self::Double(value) if [0.0, 1.0].map(f64::to_bits).contains(&value.to_bits()) => {
                Form::Bare(DCONST_0 + value as u8)
            }
            &Self::Double(value) => Form::Pool(LDC2_W, Pooled::Double(value)),
            Self::String(text) => Form::Ldc(Pooled::String(text)),
            Self::Class(class) => Form::Ldc(Pooled::Class(class)),
            Self::Constant(it) if it.ty().kind().slots() == 2 => Form::Pool(LDC2_W, Pooled::of(it)),
            Self::Constant(it) => Form::Ldc(Pooled::of(it)),
            Self::InvokeDynamic(site) => Form::InvokeDynamic(site),
            Self::StoreNew(local) => local_access(local.slot(), ISTORE, ISTORE_0),
            Self::Load(slot) => local_access(*slot, ILOAD, ILOAD_0),
            Self::Store(slot) => local_access(*slot, ISTORE, ISTORE_0),
            &Self::Increment(slot, by) => match (u8::try_from(slot.index), i8::try_from(by)) {
                (Ok(index), Ok(by)) => Form::Increment(index, by),
                _ => Form::WideIncrement(slot.index, by),
            },
            Self::Goto => Form::Jump(GOTO),
            Self::FarGoto => Form::FarGoto,
            Self::If(condition) => Form::Jump(*condition as u8),
            Self::Switch(keys) => Form::Switch(keys),
            Self::GetStatic(field) => Form::Pool(GETSTATIC, Pooled::Field(field)),
            Self::PutStatic(field) => Form::Pool(PUTSTATIC, Pooled::Field(field)),
            Self::GetField(field) => Form::Pool(GETFIELD, Pooled::Field(field)),
            Self::PutField(field) => Form::Pool(PUTFIELD, Pooled::Field(field)),
            Self::Invoke(Invoke::Interface, method) => {
                Form::InvokeInterface(method, method.parameter_slots().saturating_add(1))
            }
            Self::Invoke(how, method) => {
                Form::Pool(INVOKEVIRTUAL + *how as u8, Pooled::Method(method))
            }
            Self::New(class, _) => Form::Pool(NEW, Pooled::Class(class)),
            Self::NewArray(array, sizes) => new_array(array, *sizes),
            Self::CheckCast(class) => Form::Pool(CHECKCAST, Pooled::Class(class)),
            Self::InstanceOf(class) => Form::Pool(INSTANCEOF, Pooled::Class(class)),
            Self::Upcast(_) | Self::Try(_) | Self::EndTry | Self::Name(..) => Form::Absent,
        }
    }

    /// The most bytes that it can take, whatever its address and its constant's index.
    pub(crate) fn size_bound(&self) -> usize {
        match self.form() {
            Form::Absent => 0,
            Form::Bare(_) => 1,
            Form::Byte(..) => 2,
            Form::Sipush(_)
            | Form::Increment(..)
            | Form::Ldc(_)
            | Form::Pool(..)
            | Form::Jump(_) => 3,
            Form::Wide(..) | Form::MultiNewArray(..) => 4,
            Form::InvokeInterface(..) | Form::InvokeDynamic(_) | Form::FarGoto => 5,
            Form::WideIncrement(..) => 6,
            Form::Switch(keys) => 4 + switch_size(keys),
        }
    }
}

#[inline(always)]
fn local_access<'i>(slot: Slot, general: u8, short: u8) -> Form<'i> {
    let kind = slot.kind as u8;
    match slot.index {
        index @ 0..=3 => Form::Bare(short + 4 * kind + index as u8),
        index @ 4..=255 => Form::Byte(general + kind, index as u8),
        index => Form::Wide(general + kind, index),
    }
}

fn new_array(array: &ClassName, sizes: u8) -> Form<'_> {
    let code = match array.element().filter(|_| sizes == 1) {
        None => return Form::MultiNewArray(array, sizes),
        Some(Type::Reference(element)) => return Form::Pool(ANEWARRAY, Pooled::Class(element)),
        Some(Type::Boolean) => 4,
        Some(Type::Char) => 5,
        Some(Type::Float) => 6,
        Some(Type::Double) => 7,
        Some(Type::Byte) => 8,
        Some(Type::Short) => 9,
        Some(Type::Int) => 10,
        Some(Type::Long) => 11,
    };
    Form::Byte(NEWARRAY, code)
}

fn table_size(keys: &[i32]) -> usize {
    let span = keys.first().zip(keys.last()).map(|(low, high)| high.abs_diff(*low) as usize);
    span.map_or(usize::MAX, |span| span.saturating_mul(4).saturating_add(16))
}

fn lookup_size(keys: &[i32]) -> usize {
    8 + 8 * keys.len()
}

/// The bytes of a switch after its padding.
pub(crate) fn switch_size(keys: &[i32]) -> usize {
    table_size(keys).min(lookup_size(keys))
}

/// A bound on the size of any code with this many instructions and references. No instruction but a
/// switch takes more than six bytes, and a switch takes at most twelve and eight for each case.
pub(crate) fn loose_size_bound(instructions: usize, references: usize) -> usize {
    6 * instructions + 8 * references
}

/// Whether a switch on these keys is a `tableswitch`, and not a `lookupswitch`.
pub(crate) fn is_dense(keys: &[i32]) -> bool {
    table_size(keys) <= lookup_size(keys)
}

/// Each key that the switch's table lists, and which of its references it takes. The default, which
/// fills the gaps of a `tableswitch`, is reference zero.
pub(crate) fn cases(keys: &[i32]) -> impl Iterator<Item = (i32, usize)> {
    let dense = is_dense(keys);
    keys.iter().enumerate().flat_map(move |(case, &key)| {
        let first = if dense && case > 0 { keys[case - 1] + 1 } else { key };
        (first..key).map(|gap| (gap, 0)).chain([(key, case + 1)])
    })
}
