//! JVM types, numbered so that comparing them is cheap.

use std::sync::Arc;

use impc_core::{ClassId, SortKind, Type};
use rustc_hash::FxHashMap;

use super::Naming;
use crate::certificate::Unbounded;

/// A JVM type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty(u32);

macro_rules! well_known {
    ($($(#[$doc:meta])* $number:literal $name:ident $descriptor:literal,)*) => {
        impl Ty {
            $($(#[$doc])* pub const $name: Ty = Ty($number);)*
        }
        const WELL_KNOWN: &[&str] = &[$($descriptor),*];
    };
}

well_known! {
    /// What no instruction may use: an unset slot, or a type that impc has no use for.
    0 UNUSABLE "(nothing)",
    1 INT "I",
    2 LONG "J",
    /// Only in descriptors and arrays. Elsewhere it is `INT`.
    3 BOOL "Z",
    4 NULL "(null)",
    5 OBJECT "Ljava/lang/Object;",
    6 STRING "Ljava/lang/String;",
    7 BIG "Ljava/math/BigInteger;",
    8 THROWABLE "Ljava/lang/Throwable;",
    /// The class of what `throw` throws.
    9 THROWN "Ljava/util/concurrent/CancellationException;",
    10 BOXED_INT "Ljava/lang/Integer;",
    11 BOXED_LONG "Ljava/lang/Long;",
    12 BOXED_BOOL "Ljava/lang/Boolean;",
    13 INTS "[I",
    14 LONGS "[J",
    15 BOOLS "[Z",
    16 OBJECTS "[Ljava/lang/Object;",
    17 NUMBER "Ljava/lang/Number;",
    18 STRINGS "[Ljava/lang/String;",
    19 MATH "Ljava/lang/Math;",
}

impl Ty {
    /// The receiver of a constructor, before it has been passed to another. The numbers after it are
    /// for what each `new` makes.
    pub const UNINITIALISED_THIS: Ty = Ty(1 << 31);

    /// An object that the `new` at `position` has made, before it has been passed to a constructor.
    pub fn uninitialised(position: u32) -> Ty {
        Ty(Ty::UNINITIALISED_THIS.0 + 1 + position)
    }

    /// The position of the `new`, if this is [`uninitialised`](Self::uninitialised).
    pub fn made_at(self) -> Option<u32> {
        self.0.checked_sub(Ty::uninitialised(0).0)
    }

    /// Whether it is null, or an object that code may use.
    pub fn is_reference(self) -> bool {
        (Ty::NULL.0..Ty::UNINITIALISED_THIS.0).contains(&self.0)
    }

    /// That of a well-known type.
    pub(super) fn descriptor(self) -> &'static [u8] {
        WELL_KNOWN[self.0 as usize].as_bytes()
    }

    /// The number of slots that a value takes.
    pub fn size(self) -> usize {
        1 + usize::from(self == Ty::LONG)
    }

    /// The type that a value has on the stack or in a local.
    pub fn computational(self) -> Ty {
        if self == Ty::BOOL { Ty::INT } else { self }
    }

    /// The sort of the cells, if a shared array can have this type.
    pub fn shared_sort(self) -> Option<SortKind> {
        match self {
            Ty::INTS => Some(SortKind::Int),
            Ty::LONGS => Some(SortKind::Long),
            Ty::BOOLS => Some(SortKind::Bool),
            Ty::OBJECTS => Some(SortKind::Ref),
            _ => None,
        }
    }
}

/// The types of a method. The receiver is not among the parameters.
pub struct Signature {
    pub parameters: Vec<Ty>,
    pub result: Option<Ty>,
}

/// Every type that the classes mention.
pub struct Types<'s> {
    pub naming: Arc<Naming<'s>>,
    numbers: FxHashMap<Vec<u8>, Ty>,
    /// For each type, that of its elements, or `UNUSABLE` if it is no array.
    elements: Vec<Ty>,
    /// For each type, the class of the source that it is, if any.
    classes: Vec<Option<ClassId>>,
}

impl<'s> Types<'s> {
    pub fn new(naming: Arc<Naming<'s>>) -> Self {
        let (numbers, elements, classes) = Default::default();
        let mut types = Types { naming, numbers, elements, classes };
        for descriptor in WELL_KNOWN {
            let element = descriptor.strip_prefix('[').map(|rest| types.add(rest.as_bytes()));
            types.insert(descriptor.as_bytes(), element.unwrap_or(Ty::UNUSABLE));
        }
        // The checks that a `Number` needs are made only in a build that says it has them.
        if types.naming.unbounded != Unbounded::Number {
            types.numbers.remove(Ty::NUMBER.descriptor());
        }
        types
    }

    fn insert(&mut self, descriptor: &[u8], element: Ty) -> Ty {
        let ty = Ty(self.elements.len() as u32);
        self.numbers.insert(descriptor.to_vec(), ty);
        self.elements.push(element);
        self.classes.push(self.declared(descriptor));
        ty
    }

    fn declared(&self, descriptor: &[u8]) -> Option<ClassId> {
        self.naming.class(descriptor.strip_prefix(b"L")?.strip_suffix(b";")?)
    }

    /// The type with this descriptor. Only well-known types, the classes of the source and arrays of
    /// those are of any use.
    pub fn add(&mut self, descriptor: &[u8]) -> Ty {
        if descriptor.len() > self.naming.longest_type {
            return Ty::UNUSABLE;
        }
        match (self.numbers.get(descriptor), descriptor) {
            (_, [b'(', ..]) => Ty::UNUSABLE,
            (Some(&ty), _) => ty,
            (None, [b'[', rest @ ..]) if dimensions(descriptor) <= 255 => match self.add(rest) {
                Ty::UNUSABLE => Ty::UNUSABLE,
                element => self.insert(descriptor, element),
            },
            (None, _) if self.declared(descriptor).is_some() => {
                self.insert(descriptor, Ty::UNUSABLE)
            }
            (None, _) => Ty::UNUSABLE,
        }
    }

    /// The type that a class constant names, and the type of an array of it.
    pub fn add_class(&mut self, name: &[u8]) -> (Ty, Ty) {
        if name.len() > self.naming.longest_type {
            return (Ty::UNUSABLE, Ty::UNUSABLE);
        }
        let array = match name {
            [b'[', ..] => [b"[", name].concat(),
            _ => [b"[L", name, b";"].concat(),
        };
        (self.add(&array[1..]), self.add(&array))
    }

    /// The signature with this descriptor, if it is well formed and each of its types is of use.
    pub fn add_signature(&mut self, descriptor: &[u8]) -> Option<Signature> {
        let (mut rest, mut parameters) = (descriptor.strip_prefix(b"(")?, Vec::new());
        while *rest.first()? != b')' {
            let mut last = dimensions(rest);
            if *rest.get(last)? == b'L' {
                last = rest.iter().position(|&byte| byte == b';')?;
            }
            parameters.push(self.add(rest.split_off(..=last)?));
        }
        let result = (rest != b")V").then(|| self.add(&rest[1..]));
        let is_usable = parameters.iter().chain(&result).all(|&ty| ty != Ty::UNUSABLE);
        let fits = parameters.iter().map(|ty| ty.size()).sum::<usize>() <= 255;
        (is_usable && fits).then_some(Signature { parameters, result })
    }

    /// What a type of the source becomes, or `UNUSABLE` if the classes do not mention that.
    pub fn of(&self, ty: Type) -> Ty {
        if ty == Type::Bool {
            return Ty::BOOL;
        }
        self.numbers.get(&self.naming.descriptor(ty)).copied().unwrap_or(Ty::UNUSABLE)
    }

    pub fn element(&self, array: Ty) -> Ty {
        self.elements.get(array.0 as usize).copied().unwrap_or(Ty::UNUSABLE)
    }

    /// The class of the source that a type is, if any.
    pub fn class_of(&self, ty: Ty) -> Option<ClassId> {
        self.classes.get(ty.0 as usize).copied().flatten()
    }

    /// Whether a value of type `from` may stand where `to` is needed.
    #[inline]
    pub fn is_assignable(&self, mut from: Ty, mut to: Ty) -> bool {
        while from != to {
            match (from, to) {
                _ if !from.is_reference() || !to.is_reference() => return false,
                (Ty::NULL, _) | (_, Ty::OBJECT) => return true,
                (Ty::THROWN, Ty::THROWABLE) | (Ty::BIG, Ty::NUMBER) => return true,
                _ => match self.class_of(from).zip(self.class_of(to)) {
                    Some((from, to)) => return self.naming.classes.is_subclass(from, to),
                    None => (from, to) = (self.element(from), self.element(to)),
                },
            }
        }
        from != Ty::UNUSABLE
    }
}

fn dimensions(descriptor: &[u8]) -> usize {
    descriptor.iter().take_while(|&&byte| byte == b'[').count()
}

/// The number of slots that a parameter takes.
pub fn slots(sort: SortKind) -> u32 {
    1 + u32::from(sort == SortKind::Long)
}
