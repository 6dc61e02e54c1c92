#![doc = include_str!("../README.md")]

/// `From` for the content of each of an enum's cases.
macro_rules! from_content {
    ($enum:ident: $($case:ident($content:ty)),*) => {$(
        impl From<$content> for $enum {
            fn from(content: $content) -> Self {
                $enum::$case(content.into())
            }
        }
    )*};
}

mod assemble;
mod bytecode;
mod check;
mod class;
mod error;
mod hierarchy;
mod instruction;
mod passes;
mod symbol;
mod write;

pub use assemble::{Handler, Method};
pub use bytecode::{Bytecode, TypedPoint};
pub use check::{ScopedLocal, Stack, Value};
pub use class::{
    Access, Annotation, Attribute, Class, ClassWriter, Element, InnerClass, Part, RawAttribute,
    Version,
};
pub use error::{Error, Limit, Location};
pub use hierarchy::Hierarchy;
pub use instruction::{CodePoint, Condition, Instruction, Invoke, Kind, LocalName, Op, Slot};
pub use separation::algebra::Interface;
pub use symbol::{
    Bootstrap, CallSite, ClassName, Constant, DynamicConstant, FieldRef, MethodHandle, MethodRef,
    MethodType, Type,
};
pub use write::builder::{Builder, Label, Protected, Scope};
pub use write::typed;

/// What [`Bytecode::join`] and [`Bytecode::rewire`] take, from the crate `separation`.
pub mod witness {
    pub use separation::algebra::{Algebra, Interfaces, Wiring};
    pub use separation::code::{Code, Jump, Link, Step};
}
