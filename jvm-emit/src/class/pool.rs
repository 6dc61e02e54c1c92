//! The constant pool (JVMS 4.4).

use rustc_hash::FxHashMap;

use super::version::Feature;
use crate::instruction::Pooled;
use crate::symbol::Handled;
use crate::{Bootstrap, ClassName, FieldRef, MethodHandle, MethodRef};

/// What the first byte of an entry says that it is.
pub(crate) mod tag {
    pub const TEXT: u8 = 1;
    pub const INT: u8 = 3;
    pub const FLOAT: u8 = 4;
    pub const LONG: u8 = 5;
    pub const DOUBLE: u8 = 6;
    pub const CLASS: u8 = 7;
    pub const STRING: u8 = 8;
    pub const FIELD: u8 = 9;
    pub const METHOD: u8 = 10;
    pub const INTERFACE_METHOD: u8 = 11;
    pub const NAME_AND_TYPE: u8 = 12;
    pub const METHOD_HANDLE: u8 = 15;
    pub const METHOD_TYPE: u8 = 16;
    pub const DYNAMIC: u8 = 17;
    pub const CALL_SITE: u8 = 18;
    pub const MODULE: u8 = 19;
    pub const PACKAGE: u8 = 20;
}

pub(super) const BOOTSTRAP_METHODS: &str = "BootstrapMethods";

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
pub(super) struct Pool {
    pub bytes: Vec<u8>,
    /// Where each index starts in `bytes`. Zero is no index, and a `long` or a `double` takes two.
    pub starts: Vec<u32>,
    /// By their modified UTF-8.
    texts: FxHashMap<Box<[u8]>, u16>,
    /// The names of attributes, which come again in each method, and are known by their address.
    names: Vec<(&'static str, u16)>,
    /// By tag and content.
    entries: FxHashMap<(u8, u64), u16>,
    /// By address, which spares hashing three strings at each call.
    members: FxHashMap<usize, u16>,
    /// The members that are known by address, kept so that no other can get the same one.
    fields: Vec<FieldRef>,
    methods: Vec<MethodRef>,
    /// The number of each bootstrap method, by the indexes of its handle and its arguments.
    bootstraps: FxHashMap<Vec<u16>, u16>,
    /// The same by address, because dynamic constants may share their parts.
    known_bootstraps: FxHashMap<usize, (Bootstrap, u16)>,
    /// The entries of the attribute `BootstrapMethods`.
    pub bootstrap_bytes: Vec<u8>,
    /// The newest feature that the class uses.
    pub newest: Feature,
    pub names_modules: bool,
}

impl Default for Pool {
    fn default() -> Self {
        Pool {
            bytes: Vec::new(),
            starts: vec![0],
            texts: FxHashMap::default(),
            names: Vec::new(),
            entries: FxHashMap::default(),
            members: FxHashMap::default(),
            fields: Vec::new(),
            methods: Vec::new(),
            bootstraps: FxHashMap::default(),
            known_bootstraps: FxHashMap::default(),
            bootstrap_bytes: Vec::new(),
            newest: Feature::default(),
            names_modules: false,
        }
    }
}

impl Pool {
    /// The indexes that are taken.
    pub fn used(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn overflows(&self) -> bool {
        self.used() >= usize::from(u16::MAX)
    }

    pub fn bootstrap_count(&self) -> usize {
        self.bootstraps.len()
    }

    pub fn needs(&mut self, feature: Feature) {
        self.newest = self.newest.max(feature);
    }

    pub fn text(&mut self, text: &str) -> u16 {
        if text.bytes().all(|byte| (1..0x80).contains(&byte)) {
            return self.encoded_text(text.as_bytes());
        }
        self.encoded_text(&cesu8::to_java_cesu8(text))
    }

    pub fn attribute_name(&mut self, name: &'static str) -> u16 {
        if let Some(&(_, index)) = self.names.iter().find(|it| std::ptr::eq(it.0, name)) {
            return index;
        }
        let index = self.text(name);
        self.names.push((name, index));
        index
    }

    fn encoded_text(&mut self, text: &[u8]) -> u16 {
        if let Some(&index) = self.texts.get(text) {
            return index;
        }
        let index = self.starts.len() as u16;
        self.starts.push(self.bytes.len() as u32);
        self.bytes.push(tag::TEXT);
        self.bytes.u16(text.len() as u16);
        self.bytes.extend_from_slice(text);
        self.texts.insert(text.into(), index);
        index
    }

    /// An entry whose content is the last `size` bytes of `content`.
    fn entry(&mut self, tag: u8, content: u64, size: usize) -> u16 {
        if tag > tag::NAME_AND_TYPE {
            self.note_feature(tag, content);
        }
        *self.entries.entry((tag, content)).or_insert_with(|| {
            let index = self.starts.len();
            self.starts.resize(index + size.div_ceil(4), self.bytes.len() as u32);
            self.bytes.push(tag);
            self.bytes.extend_from_slice(&content.to_be_bytes()[8 - size..]);
            index as u16
        })
    }

    fn note_feature(&mut self, tag: u8, content: u64) {
        let member_tag = || self.bytes.get(*self.starts.get(usize::from(content as u16))? as usize);
        let is_direct =
            || matches!(content >> 16, 6 | 7) && member_tag() == Some(&tag::INTERFACE_METHOD);
        let feature = match tag {
            tag::METHOD_HANDLE if is_direct() => Feature::INTERFACE_CODE,
            tag::DYNAMIC => Feature::DYNAMIC_CONSTANTS,
            tag::MODULE | tag::PACKAGE => Feature::MODULES,
            _ => Feature::METHOD_HANDLES,
        };
        self.names_modules |= feature == Feature::MODULES;
        self.needs(feature);
    }

    fn pair(&mut self, tag: u8, first: u16, second: u16) -> u16 {
        self.entry(tag, u64::from(first) << 16 | u64::from(second), 4)
    }

    /// An entry that only says what a text is.
    pub fn tagged_text(&mut self, tag: u8, text: &str) -> u16 {
        let text = self.text(text);
        self.entry(tag, text.into(), 2)
    }

    pub fn class(&mut self, class: &ClassName) -> u16 {
        self.tagged_text(tag::CLASS, class.as_str())
    }

    pub fn name_and_type(&mut self, name: &str, descriptor: &str) -> u16 {
        let (name, descriptor) = (self.text(name), self.text(descriptor));
        self.pair(tag::NAME_AND_TYPE, name, descriptor)
    }

    fn handle(&mut self, handle: &MethodHandle) -> u16 {
        let member = self.constant(match &handle.member {
            Handled::Field(field) => Pooled::Field(field),
            Handled::Method(method) => Pooled::Method(method),
        });
        self.entry(tag::METHOD_HANDLE, u64::from(handle.kind) << 16 | u64::from(member), 3)
    }

    /// Its number in `BootstrapMethods`.
    fn bootstrap(&mut self, bootstrap: &Bootstrap) -> u16 {
        if let Some(&(_, number)) = self.known_bootstraps.get(&bootstrap.address()) {
            return number;
        }
        self.attribute_name(BOOTSTRAP_METHODS);
        let mut entry = vec![self.handle(bootstrap.method()), bootstrap.arguments().len() as u16];
        entry.extend(bootstrap.arguments().iter().map(|it| self.constant(Pooled::of(it))));
        let next = self.bootstraps.len() as u16;
        let number = *self.bootstraps.entry(entry).or_insert_with_key(|entry| {
            entry.iter().for_each(|&word| self.bootstrap_bytes.u16(word));
            next
        });
        self.known_bootstraps.insert(bootstrap.address(), (bootstrap.clone(), number));
        number
    }

    fn linked(&mut self, tag: u8, bootstrap: &Bootstrap, name: &str, descriptor: &str) -> u16 {
        let (bootstrap, name_and_type) =
            (self.bootstrap(bootstrap), self.name_and_type(name, descriptor));
        self.pair(tag, bootstrap, name_and_type)
    }

    fn member(
        &mut self,
        address: usize,
        tag: u8,
        class: &ClassName,
        name: &str,
        descriptor: &str,
    ) -> u16 {
        let (class, name_and_type) = (self.class(class), self.name_and_type(name, descriptor));
        let index = self.pair(tag, class, name_and_type);
        self.members.insert(address, index);
        index
    }

    pub fn constant(&mut self, constant: Pooled) -> u16 {
        match constant {
            Pooled::Int(value) => self.entry(tag::INT, value.cast_unsigned().into(), 4),
            Pooled::Float(value) => self.entry(tag::FLOAT, value.to_bits().into(), 4),
            Pooled::Long(value) => self.entry(tag::LONG, value.cast_unsigned(), 8),
            Pooled::Double(value) => self.entry(tag::DOUBLE, value.to_bits(), 8),
            Pooled::Class(class) => self.class(class),
            Pooled::String(text) => self.tagged_text(tag::STRING, text),
            Pooled::MethodType(ty) => self.tagged_text(tag::METHOD_TYPE, ty.descriptor()),
            Pooled::Handle(handle) => self.handle(handle),
            Pooled::Dynamic(it) => {
                self.linked(tag::DYNAMIC, it.bootstrap(), it.name(), &it.ty().to_string())
            }
            Pooled::CallSite(it) => {
                self.linked(tag::CALL_SITE, it.bootstrap(), it.name(), it.ty().descriptor())
            }
            Pooled::Field(it) if let Some(&index) = self.members.get(&it.address()) => index,
            Pooled::Method(it) if let Some(&index) = self.members.get(&it.address()) => index,
            Pooled::Field(it) => {
                self.fields.push(it.clone());
                self.member(it.address(), tag::FIELD, it.class(), it.name(), it.descriptor())
            }
            Pooled::Method(it) => {
                self.methods.push(it.clone());
                let tag = if it.is_in_interface() { tag::INTERFACE_METHOD } else { tag::METHOD };
                self.member(it.address(), tag, it.class(), it.name(), it.descriptor())
            }
        }
    }

    /// Our index for a constant of another pool. `copies` has those that are known already, or zero.
    pub fn copy(&mut self, from: Entries, index: u16, copies: &mut [u16]) -> u16 {
        if copies[usize::from(index)] == 0 {
            let entry @ Entry { tag, content } = from.get(index);
            copies[usize::from(index)] = if tag == tag::TEXT {
                self.encoded_text(&content[2..])
            } else {
                let plain = entry.plain().iter().fold(0, |high, &low| high << 8 | u64::from(low));
                let copy = |high, low| high << 16 | u64::from(self.copy(from, low, copies));
                let renumbered = entry.references().fold(plain, copy);
                self.entry(tag, renumbered, content.len())
            };
        }
        copies[usize::from(index)]
    }
}

/// A finished pool.
#[derive(Clone, Copy)]
pub(super) struct Entries<'p> {
    pub bytes: &'p [u8],
    pub starts: &'p [u32],
}

impl<'p> Entries<'p> {
    pub fn get(self, index: u16) -> Entry<'p> {
        let (start, later) = self.starts[index.into()..].split_first().expect("it is in the pool");
        let end =
            later.iter().find(|end| *end != start).map_or(self.bytes.len(), |&it| it as usize);
        let start = *start as usize;
        Entry { tag: self.bytes[start], content: &self.bytes[start + 1..end] }
    }
}

/// A constant, whose content is plain bytes and then the indexes of other constants.
#[derive(Clone, Copy)]
pub(super) struct Entry<'p> {
    tag: u8,
    content: &'p [u8],
}

impl<'p> Entry<'p> {
    pub fn slots(self) -> usize {
        1 + usize::from(matches!(self.tag, tag::LONG | tag::DOUBLE))
    }

    fn plain(self) -> &'p [u8] {
        match self.tag {
            ..tag::CLASS => self.content,
            tag::METHOD_HANDLE => &self.content[..1],
            _ => &[],
        }
    }

    pub fn references(self) -> impl Iterator<Item = u16> {
        self.content[self.plain().len()..].as_chunks().0.iter().copied().map(u16::from_be_bytes)
    }
}
