//! Changes to what a program with classes declares, and to which member its code names.
//!
//! No instruction moves, so the certificate stays as it is.

use impc_core::ClassId;

use super::Random;
use super::editor::{CLASS, FIELD, LONG, METHOD, NAME_AND_TYPE, STRING, UTF8, words};
use super::instructions::Method;
use crate::class::opcode::*;
use crate::class::{Constant, PRIVATE, PROTECTED, PUBLIC, Reference, STATIC};
use crate::program::{Linked, Owned, Role};
use crate::tests::Built;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Swap {
    /// Code uses another field of the same type.
    Field,
    /// Code calls another method of the same type.
    Method,
    /// A call is direct and not virtual, or the other way round.
    Dispatch,
    /// Code makes, casts to or tests for another class.
    Class,
    /// A method changes places with another, or overrides nothing any more.
    Override,
    Superclass,
}

impl Swap {
    pub const ALL: [Swap; 6] = {
        use Swap::*;
        [Field, Method, Dispatch, Class, Override, Superclass]
    };

    /// A mutant of `built`, whose classes are `linked` and hold `methods`.
    pub fn apply(
        self,
        built: &Built,
        linked: &Linked,
        methods: &[Method],
        random: &mut Random,
    ) -> Option<Built> {
        let (class, bytes) = match self {
            Swap::Override => override_less(built, linked, random),
            Swap::Superclass => extend_another(built, linked, random),
            _ => self.name_another(built, linked, methods, random),
        }?;
        let mut mutant = built.clone();
        mutant.classes[class] = bytes;
        Some(mutant)
    }

    fn name_another(
        self,
        built: &Built,
        linked: &Linked,
        methods: &[Method],
        random: &mut Random,
    ) -> Option<(usize, Vec<u8>)> {
        let applies = |opcode| match self {
            Swap::Field => matches!(opcode, GETSTATIC..=PUTFIELD),
            Swap::Method => matches!(opcode, INVOKEVIRTUAL..=INVOKESTATIC),
            Swap::Dispatch => matches!(opcode, INVOKEVIRTUAL | INVOKESPECIAL),
            _ => matches!(opcode, NEW | ANEWARRAY | CHECKCAST | INSTANCEOF),
        };
        let places = methods.iter().flat_map(Method::places).filter(|it| applies(it.2.opcode));
        let mut places = Vec::from_iter(places);
        let &mut (class, at, instruction) = random.pick_mut(&mut places)?;
        let mut patch = Patch::of(&built.classes[class]);
        let index = match linked.classes[class].pool.constant(instruction.operand as u16).ok()?? {
            Constant::Member(old) if self == Swap::Dispatch => {
                patch.bytes[at] = INVOKEVIRTUAL ^ INVOKESPECIAL ^ instruction.opcode;
                let own = &linked.classes[class];
                let owner = random.pick(&[old.owner, own.name, own.superclass]);
                (old.name != b"<init>").then(|| patch.member(METHOD, Reference { owner, ..old }))?
            }
            Constant::Member(old) => {
                let (tag, members) = if self == Swap::Field {
                    (FIELD, &linked.fields)
                } else {
                    (METHOD, &linked.methods)
                };
                let is_static = matches!(instruction.opcode, GETSTATIC | PUTSTATIC | INVOKESTATIC);
                let is_alike = |it: &&Owned| {
                    let has_its_kind = (it.member.flags & STATIC != 0) == is_static;
                    let is_new =
                        (linked.classes[it.class].name, it.member.name) != (old.owner, old.name);
                    it.holder.is_some()
                        && it.member.descriptor == old.descriptor
                        && has_its_kind
                        && is_new
                };
                let new =
                    *random.pick_mut(&mut Vec::from_iter(members.all.iter().filter(is_alike)))?;
                let (owner, name) = (linked.classes[new.class].name, new.member.name);
                // Without its fuel, a random program may not end.
                (old.name != b"fuel" && name != b"fuel").then_some(())?;
                patch.member(tag, Reference { owner, name, ..old })
            }
            Constant::Class(old) => patch.class(another_class(old, linked, random)?),
            _ => return None,
        };
        patch.set(at + 1, index);
        Some((class, patch.finish()))
    }
}

fn another_class<'l>(old: &[u8], linked: &'l Linked, random: &mut Random) -> Option<&'l [u8]> {
    let naming = linked.naming();
    Some(naming.name(ClassId(random.below(naming.classes.classes.len()) as u32)))
        .filter(|&it| it != old)
}

fn override_less(built: &Built, linked: &Linked, random: &mut Random) -> Option<(usize, Vec<u8>)> {
    /// From the flags of a method to the content of its `Code` attribute.
    const HEAD: usize = 14;
    let classes = linked.naming().classes;
    let has_code = |it: &&Owned| !it.member.code.is_empty();
    let overrides = |it: &&Owned| matches!(it.role, Role::Method(id) if classes.method(id).overrides().is_some());
    let mut candidates =
        Vec::from_iter(linked.methods.all.iter().filter(has_code).filter(overrides));
    let method = *random.pick_mut(&mut candidates)?;
    let bytes = &built.classes[method.class];
    let head = |it: &Owned| it.member.code.as_ptr().addr() - bytes.as_ptr().addr() - HEAD;
    let is_alike = |it: &&Owned| {
        (it.class, it.member.descriptor) == (method.class, method.member.descriptor)
            && it.member.name != method.member.name
    };
    let mut patch = Patch::of(bytes);
    match (random.below(3), linked.methods.all.iter().filter(has_code).find(is_alike)) {
        (0, _) => patch.set(head(method), method.member.flags & !(PUBLIC | PROTECTED) | PRIVATE),
        (_, None) => {
            let name = patch.add(UTF8, b"other");
            patch.set(head(method) + 2, name);
        }
        (_, Some(other)) => {
            let names = [method, other].map(|it| patch.add(UTF8, it.member.name));
            patch.set(head(other) + 2, names[0]);
            patch.set(head(method) + 2, names[1]);
        }
    }
    Some((method.class, patch.finish()))
}

/// The constructors call those of the new superclass too, since they name it by the same constant.
fn extend_another(built: &Built, linked: &Linked, random: &mut Random) -> Option<(usize, Vec<u8>)> {
    let class =
        *random.pick_mut(&mut Vec::from_iter(linked.chain_length()..linked.classes.len()))?;
    let mut patch = Patch::of(&built.classes[class]);
    let name = patch.add(UTF8, another_class(linked.classes[class].superclass, linked, random)?);
    let superclass = patch.get(patch.pool_end() + 4);
    patch.set(patch.starts[usize::from(superclass)] + 1, name);
    Some((class, patch.finish()))
}

/// A class file, and constants that are to go at the end of its pool.
struct Patch {
    bytes: Vec<u8>,
    /// Where each constant starts, and then where the pool ends.
    starts: Vec<usize>,
    added: Vec<u8>,
}

impl Patch {
    const COUNT_AT: usize = 8;

    fn of(class: &[u8]) -> Self {
        let mut patch = Patch { bytes: class.into(), starts: vec![0, 10], added: Vec::new() };
        while patch.starts.len() <= patch.get(Self::COUNT_AT).into() {
            let start = patch.pool_end();
            let (length, slots) = match class[start] {
                UTF8 => (2 + usize::from(patch.get(start + 1)), 1),
                CLASS | STRING => (2, 1),
                LONG => (8, 2),
                _ => (4, 1),
            };
            patch.starts.extend(std::iter::repeat_n(start + 1 + length, slots));
        }
        patch
    }

    fn pool_end(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    fn get(&self, at: usize) -> u16 {
        u16::from_be_bytes([self.bytes[at], self.bytes[at + 1]])
    }

    fn set(&mut self, at: usize, word: u16) {
        self.bytes[at..at + 2].copy_from_slice(&word.to_be_bytes());
    }

    fn add(&mut self, tag: u8, content: &[u8]) -> u16 {
        let length = words((tag == UTF8).then_some(content.len() as u16).as_slice());
        self.added.extend([&[tag], &length[..], content].concat());
        let index = self.get(Self::COUNT_AT);
        self.set(Self::COUNT_AT, index + 1);
        index
    }

    fn class(&mut self, name: &[u8]) -> u16 {
        let name = self.add(UTF8, name);
        self.add(CLASS, &words(&[name]))
    }

    fn member(&mut self, tag: u8, Reference { owner, name, descriptor, .. }: Reference) -> u16 {
        let pair = [name, descriptor].map(|it| self.add(UTF8, it));
        let parts = [self.class(owner), self.add(NAME_AND_TYPE, &words(&pair))];
        self.add(tag, &words(&parts))
    }

    fn finish(mut self) -> Vec<u8> {
        let end = self.pool_end();
        self.bytes.splice(end..end, self.added);
        self.bytes
    }
}
