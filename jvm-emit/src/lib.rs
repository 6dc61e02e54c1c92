#![doc = include_str!("../README.md")]

mod assemble;
mod bytecode;
mod check;
mod class;
mod error;
mod instruction;
mod passes;
mod symbol;
mod write;

pub use assemble::{Handler, Method};
pub use bytecode::{Bytecode, TypedPoint};
pub use check::{Stack, Value};
pub use class::{Access, Class, ClassWriter, Part};
pub use error::{Error, Limit};
pub use instruction::{CodePoint, Condition, Instruction, Invoke, Kind, LocalName, Op, Slot};
pub use symbol::{ClassName, FieldRef, MethodRef, Type};
pub use write::builder::{Builder, Label, Protected};
pub use write::typed;
