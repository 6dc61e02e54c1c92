//! The constant pool (JVMS 4.4).

use super::bytes::{Reader, is_modified_utf8};
use super::names::{self, Text};
use crate::Checked;

/// An entry, with the indexes of the entries that it refers to.
#[derive(Clone, Copy)]
enum Entry<'b> {
    /// Index zero, or the second half of a `long`.
    Gap,
    Utf8(Text<'b>),
    Int(i32),
    Long(i64),
    Class(u16),
    String(u16),
    Member(MemberKind, u16, u16),
    NameAndType(u16, u16),
}

/// What a [`Reference`] refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemberKind {
    Field,
    Method,
    InterfaceMethod,
}

/// A reference to a field or a method.
#[derive(Clone, Copy, PartialEq)]
pub struct Reference<'b> {
    pub kind: MemberKind,
    pub owner: &'b [u8],
    pub name: &'b [u8],
    pub descriptor: &'b [u8],
}

/// An entry that an instruction can name.
#[derive(Clone, Copy, PartialEq)]
pub enum Constant<'b> {
    Int(i32),
    Long(i64),
    Class(&'b [u8]),
    String(&'b [u8]),
    Member(Reference<'b>),
}

pub struct Pool<'b>(Vec<Entry<'b>>);

impl<'b> Pool<'b> {
    pub fn read(bytes: &mut Reader<'b>) -> Checked<Self> {
        let count = usize::from(bytes.u16()?);
        let mut entries = Vec::with_capacity(count);
        entries.push(Entry::Gap);
        while entries.len() < count {
            let entry = match bytes.u8()? {
                1 => {
                    let length = bytes.u16()?;
                    let text = bytes.take(length.into())?;
                    ensure!(is_modified_utf8(text), "constant {} is malformed text", entries.len());
                    Entry::Utf8(Text::new(text))
                }
                3 => Entry::Int(bytes.i32()?),
                5 => {
                    entries.push(Entry::Long(i64::from_be_bytes(bytes.array()?)));
                    Entry::Gap
                }
                7 => Entry::Class(bytes.u16()?),
                8 => Entry::String(bytes.u16()?),
                9 => Entry::Member(MemberKind::Field, bytes.u16()?, bytes.u16()?),
                10 => Entry::Member(MemberKind::Method, bytes.u16()?, bytes.u16()?),
                11 => Entry::Member(MemberKind::InterfaceMethod, bytes.u16()?, bytes.u16()?),
                12 => Entry::NameAndType(bytes.u16()?, bytes.u16()?),
                tag => reject!("constant {} has the unexpected tag {tag}", entries.len()),
            };
            entries.push(entry);
        }
        ensure!(entries.len() == count, "the constant pool has the wrong length");
        let pool = Pool(entries);
        for (index, &entry) in pool.0.iter().enumerate() {
            ensure!(pool.is_legal(entry)?, "constant {index} is not one that a JVM loads");
        }
        Ok(pool)
    }

    /// A JVM checks the form of every entry, whether or not anything uses it.
    fn is_legal(&self, entry: Entry) -> Checked<bool> {
        Ok(match entry {
            Entry::Gap | Entry::Utf8(_) | Entry::Int(_) | Entry::Long(_) => true,
            Entry::String(text) => self.utf8(text).map(|_| true)?,
            Entry::Class(name) => self.text(name)?.is_class,
            Entry::NameAndType(name, descriptor) => {
                let (name, descriptor) = (self.text(name)?, self.text(descriptor)?);
                names::is_field(name, descriptor) || names::is_method(name, descriptor)
            }
            Entry::Member(kind, owner, pair) => {
                let [name, descriptor] = self.class(owner).and(self.name_and_type(pair))?;
                match kind {
                    MemberKind::Field => names::is_field(name, descriptor),
                    MemberKind::Method => names::is_method(name, descriptor),
                    MemberKind::InterfaceMethod => names::is_plain_method(name, descriptor),
                }
            }
        })
    }

    fn name_and_type(&self, index: u16) -> Checked<[Text<'b>; 2]> {
        let Entry::NameAndType(name, descriptor) = self.entry(index) else {
            reject!("constant {index} is no name and type")
        };
        Ok([self.text(name)?, self.text(descriptor)?])
    }

    fn entry(&self, index: u16) -> Entry<'b> {
        self.0.get(usize::from(index)).copied().unwrap_or(Entry::Gap)
    }

    pub fn utf8(&self, index: u16) -> Checked<&'b [u8]> {
        self.text(index).map(|text| text.bytes)
    }

    pub(super) fn text(&self, index: u16) -> Checked<Text<'b>> {
        let Entry::Utf8(text) = self.entry(index) else { reject!("constant {index} is not text") };
        Ok(text)
    }

    pub fn class(&self, index: u16) -> Checked<&'b [u8]> {
        let Entry::Class(name) = self.entry(index) else { reject!("constant {index} is no class") };
        self.utf8(name)
    }

    /// Whether the entry at `index` is text or a [`Constant`], and `other` has the same at `theirs`.
    pub fn has_same(&self, index: u16, other: &Pool, theirs: u16) -> Checked<bool> {
        Ok(match (self.entry(index), other.entry(theirs)) {
            (Entry::Utf8(text), Entry::Utf8(same)) => text.bytes == same.bytes,
            _ => self.constant(index)?.is_some_and(|it| other.constant(theirs) == Ok(Some(it))),
        })
    }

    /// What [`constant`](Self::constant) gives for each index.
    pub fn constants(&self) -> impl Iterator<Item = Checked<Option<Constant<'b>>>> {
        (0..self.0.len()).map(|index| self.constant(index as u16))
    }

    /// The entry at `index`, if an instruction can name it.
    pub fn constant(&self, index: u16) -> Checked<Option<Constant<'b>>> {
        Ok(match self.entry(index) {
            Entry::Gap | Entry::Utf8(_) | Entry::NameAndType(..) => None,
            Entry::Int(value) => Some(Constant::Int(value)),
            Entry::Long(value) => Some(Constant::Long(value)),
            Entry::Class(name) => Some(Constant::Class(self.utf8(name)?)),
            Entry::String(text) => Some(Constant::String(self.utf8(text)?)),
            Entry::Member(kind, owner, pair) => {
                let [name, descriptor] = self.name_and_type(pair)?.map(|text| text.bytes);
                Some(Constant::Member(Reference {
                    kind,
                    owner: self.class(owner)?,
                    name,
                    descriptor,
                }))
            }
        })
    }
}
