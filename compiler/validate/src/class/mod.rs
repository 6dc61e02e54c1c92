//! A reader for the class files that impc writes (JVMS 4). It rejects whatever else the format
//! allows, so that nothing unread can change what a class does.

mod body;
mod bytes;
mod instruction;
mod names;
pub mod opcode;
mod pool;

pub use body::{Body, Frame, FrameLocals, FrameValue};
use bytes::Reader;
pub use bytes::{modified_utf8, shown};
pub use instruction::{Instruction, Switch};
use names::Text;
pub use pool::{Constant, MemberKind, Pool, Reference};

use super::Checked;

pub const PUBLIC: u16 = 0x01;
pub const PRIVATE: u16 = 0x02;
pub const PROTECTED: u16 = 0x04;
pub const STATIC: u16 = 0x08;
pub const FINAL: u16 = 0x10;
pub const SUPER: u16 = 0x20;
pub const BRIDGE: u16 = 0x40;
pub const ABSTRACT: u16 = 0x400;
pub const SYNTHETIC: u16 = 0x1000;
/// The magic number, and version 52.0.
const HEADER: [u8; 8] = [0xCA, 0xFE, 0xBA, 0xBE, 0, 0, 0, 52];

/// A class. Its code is not decoded yet.
pub struct Class<'b> {
    /// In bytes.
    pub size: usize,
    pub pool: Pool<'b>,
    pub flags: u16,
    pub name: &'b [u8],
    pub superclass: &'b [u8],
    pub interfaces: Vec<&'b [u8]>,
    pub fields: Vec<Member<'b>>,
    pub methods: Vec<Member<'b>>,
}

/// A field or a method.
#[derive(Clone, Copy)]
pub struct Member<'b> {
    pub flags: u16,
    pub name: &'b [u8],
    pub descriptor: &'b [u8],
    /// The content of a method's `Code` attribute. An abstract method has none.
    pub code: &'b [u8],
    /// What a field's `ConstantValue` attribute gives.
    pub constant: Option<Constant<'b>>,
}

impl<'b> Class<'b> {
    pub fn read(bytes: &'b [u8]) -> Checked<Self> {
        let (size, mut bytes) = (bytes.len(), Reader(bytes));
        ensure!(bytes.array()? == HEADER, "it is not a class file of version 52");
        let pool = Pool::read(&mut bytes)?;
        let flags = bytes.u16()?;
        let (name, superclass) = (pool.class(bytes.u16()?)?, pool.class(bytes.u16()?)?);
        let interfaces = bytes.table(|bytes| pool.class(bytes.u16()?))?;
        let fields = bytes.table(|bytes| {
            let field = member(bytes, &pool, names::is_field)?;
            let [Some(mut value)] = attributes(bytes, &pool, ["ConstantValue"])? else {
                return Ok(field);
            };
            let constant = pool.constant(value.u16()?)?;
            ensure!(
                constant.is_some(),
                "the first value of `{}` is no constant",
                shown(field.name)
            );
            value.finish().map(|()| Member { constant, ..field })
        })?;
        let methods = bytes.table(|bytes| {
            let method = member(bytes, &pool, is_declarable_method)?;
            let [code] = attributes(bytes, &pool, ["Code"])?;
            match (code, method.flags & ABSTRACT != 0) {
                (Some(code), false) => Ok(Member { code: code.0, ..method }),
                (None, true) => Ok(method),
                (None, false) => reject!("the method `{}` has no code", shown(method.name)),
                (Some(_), true) => reject!("the abstract method `{}` has code", shown(method.name)),
            }
        })?;
        if let [Some(mut source_file)] = attributes(&mut bytes, &pool, ["SourceFile"])? {
            pool.utf8(source_file.u16()?)?;
            source_file.finish()?;
        }
        bytes.finish()?;
        Ok(Class { size, pool, flags, name, superclass, interfaces, fields, methods })
    }
}

fn member<'b>(
    bytes: &mut Reader<'b>,
    pool: &Pool<'b>,
    is_legal: fn(Text, Text) -> bool,
) -> Checked<Member<'b>> {
    let (flags, name, descriptor) =
        (bytes.u16()?, pool.text(bytes.u16()?)?, pool.text(bytes.u16()?)?);
    let is_legal = is_legal(name, descriptor);
    let (name, descriptor) = (name.bytes, descriptor.bytes);
    ensure!(is_legal, "no JVM loads a member `{}` of type `{}`", shown(name), shown(descriptor));
    Ok(Member { flags, name, descriptor, code: &[], constant: None })
}

fn is_declarable_method(name: Text, descriptor: Text) -> bool {
    names::is_method(name, descriptor) || (name.bytes, descriptor.bytes) == (b"<clinit>", b"()V")
}

/// Reads a table of attributes, which may hold each of `names` once, and no other.
fn attributes<'b, const N: usize>(
    bytes: &mut Reader<'b>,
    pool: &Pool<'b>,
    names: [&str; N],
) -> Checked<[Option<Reader<'b>>; N]> {
    let mut contents = [None; N];
    for _ in 0..bytes.u16()? {
        let name = pool.utf8(bytes.u16()?)?;
        match names.iter().position(|known| known.as_bytes() == name) {
            Some(index) if contents[index].is_none() => contents[index] = Some(bytes.sized()?),
            _ => reject!("there is an unexpected attribute `{}`", shown(name)),
        }
    }
    Ok(contents)
}
