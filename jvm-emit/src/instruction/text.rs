//! Instructions as text, in Jasmin's spelling and without their targets.

use std::fmt::{self, Write};

use super::{Form, Instruction, Invoke, Slot, is_dense};
use crate::{Constant, Type};

/// Text in ASCII, with `\uXXXX` for each UTF-16 unit but those that are plain at their index.
pub(crate) fn escaped(text: &str, is_plain: impl Fn(usize, char) -> bool) -> String {
    let mut ascii = String::with_capacity(text.len());
    for (at, unit) in text.encode_utf16().enumerate() {
        match u8::try_from(unit).map(char::from) {
            Ok(plain @ ' '..='~') if is_plain(at, plain) => ascii.push(plain),
            _ => write!(ascii, "\\u{unit:04x}").expect("writing to a string cannot fail"),
        }
    }
    ascii
}

pub(crate) fn quoted(text: &str) -> String {
    let lines = text.split('\n').map(|line| escaped(line, |_, it| it != '"' && it != '\\'));
    format!("\"{}\"", lines.collect::<Vec<_>>().join("\\n"))
}

fn described(constant: &Constant) -> String {
    match constant {
        Constant::MethodType(ty) => format!("MethodType {}", ty.descriptor()),
        Constant::MethodHandle(handle) => format!("MethodHandle {handle}"),
        Constant::Dynamic(constant) => format!("Dynamic {} {}", constant.name(), constant.ty()),
        other => format!("{other:?}"),
    }
}

fn local_access(f: &mut fmt::Formatter<'_>, slot: Slot, verb: &str) -> fmt::Result {
    let separator = if slot.index <= 3 { '_' } else { ' ' };
    write!(f, "{}{verb}{separator}{}", ['i', 'l', 'f', 'd', 'a'][slot.kind as usize], slot.index)
}

fn primitive_name(ty: &Type) -> &'static str {
    match ty {
        Type::Boolean => "boolean",
        Type::Byte => "byte",
        Type::Short => "short",
        Type::Char => "char",
        Type::Int | Type::Reference(_) => "int",
        Type::Long => "long",
        Type::Float => "float",
        Type::Double => "double",
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, self.form()) {
            (Self::Op(op), _) => f.write_str(op.mnemonic()),
            (Self::Int(-1), _) => f.write_str("iconst_m1"),
            (Self::Int(value), Form::Bare(_)) => write!(f, "iconst_{value}"),
            (Self::Int(value), Form::Byte(..)) => write!(f, "bipush {value}"),
            (Self::Int(value), Form::Sipush(_)) => write!(f, "sipush {value}"),
            (Self::Int(value), _) => write!(f, "ldc {value}"),
            (Self::Long(value), Form::Bare(_)) => write!(f, "lconst_{value}"),
            (Self::Long(value), _) => write!(f, "ldc2_w {value}"),
            (Self::Float(value), Form::Bare(_)) => write!(f, "fconst_{value}"),
            (Self::Float(value), _) => write!(f, "ldc {value:?}"),
            (Self::Double(value), Form::Bare(_)) => write!(f, "dconst_{value}"),
            (Self::Double(value), _) => write!(f, "ldc2_w {value:?}"),
            (Self::String(text), _) => write!(f, "ldc {}", quoted(text)),
            (Self::Class(class), _) => write!(f, "ldc {class}"),
            (Self::Constant(constant), Form::Ldc(_)) => write!(f, "ldc {}", described(constant)),
            (Self::Constant(constant), _) => write!(f, "ldc2_w {}", described(constant)),
            (Self::InvokeDynamic(site), _) => {
                write!(f, "invokedynamic {}{}", site.name(), site.ty().descriptor())
            }
            (Self::StoreNew(local), _) => local_access(f, local.slot(), "store"),
            (Self::Load(slot), _) => local_access(f, *slot, "load"),
            (Self::Store(slot), _) => local_access(f, *slot, "store"),
            (Self::Increment(slot, by), _) => write!(f, "iinc {} {by}", slot.index),
            (Self::Goto, _) => f.write_str("goto"),
            (Self::FarGoto, _) => f.write_str("goto_w"),
            (Self::If(condition), _) => f.write_str(condition.mnemonic()),
            (Self::Switch(keys), _) => {
                f.write_str(if is_dense(keys) { "tableswitch" } else { "lookupswitch" })
            }
            (Self::GetStatic(field), _) => write!(f, "getstatic {field}"),
            (Self::PutStatic(field), _) => write!(f, "putstatic {field}"),
            (Self::GetField(field), _) => write!(f, "getfield {field}"),
            (Self::PutField(field), _) => write!(f, "putfield {field}"),
            (Self::Invoke(_, method), Form::InvokeInterface(_, slots)) => {
                write!(f, "invokeinterface {method} {slots}")
            }
            (Self::Invoke(Invoke::Static, method), _) => write!(f, "invokestatic {method}"),
            (Self::Invoke(Invoke::Special, method), _) => write!(f, "invokespecial {method}"),
            (Self::Invoke(_, method), _) => write!(f, "invokevirtual {method}"),
            (Self::New(class, _), _) => write!(f, "new {class}"),
            (Self::NewArray(array, sizes), _) => match array.element().filter(|_| *sizes == 1) {
                None => write!(f, "multianewarray {array} {sizes}"),
                Some(Type::Reference(element)) => write!(f, "anewarray {element}"),
                Some(primitive) => write!(f, "newarray {}", primitive_name(primitive)),
            },
            (Self::CheckCast(class), _) => write!(f, "checkcast {class}"),
            (Self::InstanceOf(class), _) => write!(f, "instanceof {class}"),
            (Self::Upcast(class), _) => write!(f, ".upcast {class}"),
            (Self::Try(_), _) => f.write_str(".try"),
            (Self::EndTry, _) => f.write_str(".endtry"),
            (Self::Name(slot, Some(local)), _) => write!(f, ".name {} {}", slot.index, local.name),
            (Self::Name(slot, None), _) => write!(f, ".unname {}", slot.index),
        }
    }
}
