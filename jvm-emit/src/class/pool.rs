//! The constant pool (JVMS 4.4).

use rustc_hash::FxHashMap;

use crate::instruction::Constant;
use crate::{ClassName, FieldRef, MethodRef};

/// Big-endian output.
pub(super) trait Bytes {
    fn u16(&mut self, value: u16);
    fn u32(&mut self, value: u32);
}

impl Bytes for Vec<u8> {
    #[inline]
    fn u16(&mut self, value: u16) {
        self.extend_from_slice(&value.to_be_bytes());
    }

    #[inline]
    fn u32(&mut self, value: u32) {
        self.extend_from_slice(&value.to_be_bytes());
    }
}

/// Each constant once, in the order of first use. Indexes are wrong once it [`overflows`](Self::overflows).
#[derive(Default)]
pub(super) struct Pool {
    pub bytes: Vec<u8>,
    /// The indexes that are taken. A `long` or a `double` takes two.
    pub used: usize,
    texts: FxHashMap<Box<str>, u16>,
    /// By tag and content.
    entries: FxHashMap<(u8, u64), u16>,
    /// By address, which spares hashing three strings at each call.
    members: FxHashMap<usize, u16>,
    /// The members that are known by address, kept so that no other can get the same one.
    fields: Vec<FieldRef>,
    methods: Vec<MethodRef>,
}

impl Pool {
    pub fn overflows(&self) -> bool {
        self.used >= usize::from(u16::MAX)
    }

    pub fn text(&mut self, text: &str) -> u16 {
        if let Some(&index) = self.texts.get(text) {
            return index;
        }
        let encoded = cesu8::to_java_cesu8(text);
        self.bytes.push(1);
        self.bytes.u16(encoded.len() as u16);
        self.bytes.extend_from_slice(&encoded);
        self.used += 1;
        self.texts.insert(text.into(), self.used as u16);
        self.used as u16
    }

    /// An entry whose content is the last `size` bytes of `content`.
    fn entry(&mut self, tag: u8, content: u64, size: usize) -> u16 {
        *self.entries.entry((tag, content)).or_insert_with(|| {
            let index = self.used + 1;
            self.bytes.push(tag);
            self.bytes.extend_from_slice(&content.to_be_bytes()[8 - size..]);
            self.used += size.div_ceil(4);
            index as u16
        })
    }

    fn pair(&mut self, tag: u8, first: u16, second: u16) -> u16 {
        self.entry(tag, u64::from(first) << 16 | u64::from(second), 4)
    }

    pub fn class(&mut self, class: &ClassName) -> u16 {
        let name = self.text(class.as_str());
        self.entry(7, name.into(), 2)
    }

    fn member(
        &mut self,
        address: usize,
        tag: u8,
        class: &ClassName,
        name: &str,
        descriptor: &str,
    ) -> u16 {
        let (class, name, descriptor) = (self.class(class), self.text(name), self.text(descriptor));
        let name_and_type = self.pair(12, name, descriptor);
        let index = self.pair(tag, class, name_and_type);
        self.members.insert(address, index);
        index
    }

    pub fn constant(&mut self, constant: Constant) -> u16 {
        match constant {
            Constant::Int(value) => self.entry(3, value.cast_unsigned().into(), 4),
            Constant::Float(value) => self.entry(4, value.to_bits().into(), 4),
            Constant::Long(value) => self.entry(5, value.cast_unsigned(), 8),
            Constant::Double(value) => self.entry(6, value.to_bits(), 8),
            Constant::Class(class) => self.class(class),
            Constant::String(text) => {
                let text = self.text(text);
                self.entry(8, text.into(), 2)
            }
            Constant::Field(it) if let Some(&index) = self.members.get(&it.address()) => index,
            Constant::Method(it) if let Some(&index) = self.members.get(&it.address()) => index,
            Constant::Field(it) => {
                self.fields.push(it.clone());
                self.member(it.address(), 9, it.class(), it.name(), it.descriptor())
            }
            Constant::Method(it) => {
                self.methods.push(it.clone());
                let tag = if it.is_in_interface() { 11 } else { 10 };
                self.member(it.address(), tag, it.class(), it.name(), it.descriptor())
            }
        }
    }
}
