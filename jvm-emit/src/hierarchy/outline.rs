//! What the checks need of a class, and how that is read from a class file (JVMS 4.1).

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::class::{OBJECT_METHODS, tag};
use crate::{Access, ClassName};

/// A class without its code.
pub(crate) struct Outline {
    pub name: ClassName,
    pub access: Access,
    /// Its superclass, unless it is `Object`, and then its interfaces.
    pub supertypes: Vec<ClassName>,
    /// Its fields and methods, by [`member_key`].
    pub members: FxHashMap<String, Access>,
    /// Whether any of them is a final method.
    pub has_final_methods: bool,
    /// The only classes that may extend it, if it is sealed.
    pub permitted: Option<Vec<ClassName>>,
}

/// No name has a `.`.
pub(crate) fn member_key(name: &str, descriptor: &str) -> String {
    [name, ".", descriptor].concat()
}

impl Outline {
    pub fn new(name: ClassName, access: Access, supertypes: Vec<ClassName>) -> Self {
        let members = FxHashMap::default();
        Outline { name, access, supertypes, members, has_final_methods: false, permitted: None }
    }

    /// For a hierarchy that has no JDK.
    pub(super) fn object() -> Self {
        let mut object = Outline::new(ClassName::object(), Access::PUBLIC, Vec::new());
        for (access, name, descriptor) in OBJECT_METHODS {
            object.add_member(access, name, descriptor);
        }
        object
    }

    pub fn add_member(&mut self, access: Access, name: &str, descriptor: &str) {
        self.has_final_methods |= access.contains(Access::FINAL) && descriptor.starts_with('(');
        self.members.insert(member_key(name, descriptor), access);
    }

    pub fn is_interface(&self) -> bool {
        self.access.contains(Access::INTERFACE)
    }

    /// `None` if the bytes are no class file.
    pub(super) fn read(bytes: &[u8]) -> Option<Self> {
        let mut file =
            Reader { rest: bytes.strip_prefix(&[0xCA, 0xFE, 0xBA, 0xBE])?, pool: vec![] };
        file.take(4)?;
        file.read_pool()?;
        let (access, name) = (Access::from_bits(file.u16()?), file.class()?);
        let superclass =
            if name.is_object() { file.u16().map(|_| None)? } else { Some(file.class()?) };
        let supertypes = superclass.into_iter().chain(file.classes()?).collect::<Vec<_>>();
        if name.is_object() && !supertypes.is_empty() {
            return None;
        }
        let mut outline = Outline::new(name, access, supertypes);
        for _fields_then_methods in 0..2 {
            for _ in 0..file.u16()? {
                outline.add_member(Access::from_bits(file.u16()?), &file.text()?, &file.text()?);
                for _ in 0..file.u16()? {
                    file.attribute()?;
                }
            }
        }
        for _ in 0..file.u16()? {
            let (name, content) = file.attribute()?;
            if name == "PermittedSubclasses" {
                let after = std::mem::replace(&mut file.rest, content);
                (outline.permitted, file.rest) = (Some(file.classes()?), after);
            }
        }
        Some(outline)
    }
}

struct Reader<'b> {
    rest: &'b [u8],
    /// The tag and the content of each constant.
    pool: Vec<(u8, &'b [u8])>,
}

impl<'b> Reader<'b> {
    fn take(&mut self, length: usize) -> Option<&'b [u8]> {
        self.rest.split_off(..length)
    }

    fn u16(&mut self) -> Option<u16> {
        Some(u16::from_be_bytes(self.take(2)?.try_into().ok()?))
    }

    fn read_pool(&mut self) -> Option<()> {
        let count = usize::from(self.u16()?);
        self.pool.push((0, &[]));
        while self.pool.len() < count {
            let tag = self.take(1)?[0];
            let length = match tag {
                tag::TEXT => self.u16()?.into(),
                tag::CLASS | tag::STRING | tag::METHOD_TYPE | tag::MODULE | tag::PACKAGE => 2,
                tag::METHOD_HANDLE => 3,
                tag::INT | tag::FLOAT | tag::DYNAMIC | tag::CALL_SITE => 4,
                tag::FIELD..=tag::NAME_AND_TYPE => 4,
                tag::LONG | tag::DOUBLE => 8,
                _ => return None,
            };
            let content = self.take(length)?;
            self.pool.push((tag, content));
            self.pool.extend(matches!(tag, tag::LONG | tag::DOUBLE).then_some((0, content)));
        }
        Some(())
    }

    fn constant(&self, tag: u8, index: u16) -> Option<&'b [u8]> {
        self.pool.get(usize::from(index)).filter(|entry| entry.0 == tag).map(|entry| entry.1)
    }

    /// A name may hold half a surrogate pair, and then no code that this crate writes can name it.
    fn text_at(&self, index: u16) -> Option<Cow<'b, str>> {
        let bytes = self.constant(tag::TEXT, index)?;
        Some(cesu8::from_java_cesu8(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes)))
    }

    fn text(&mut self) -> Option<Cow<'b, str>> {
        self.u16().and_then(|index| self.text_at(index))
    }

    fn class(&mut self) -> Option<ClassName> {
        let name = self.u16().and_then(|index| self.constant(tag::CLASS, index))?;
        ClassName::new(&self.text_at(u16::from_be_bytes(name.try_into().ok()?))?).ok()
    }

    fn classes(&mut self) -> Option<Vec<ClassName>> {
        (0..self.u16()?).map(|_| self.class()).collect()
    }

    fn attribute(&mut self) -> Option<(Cow<'b, str>, &'b [u8])> {
        let (name, length) = (self.text()?, u32::from_be_bytes(self.take(4)?.try_into().ok()?));
        Some((name, self.take(length as usize)?))
    }
}
