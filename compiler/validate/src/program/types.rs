//! JVM types, numbered so that comparing them is cheap.

use impc_core::{FunctionType, SortKind, Type};
use rustc_hash::FxHashMap;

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
}

impl Ty {
    pub fn is_reference(self) -> bool {
        self.0 >= Ty::NULL.0
    }

    /// That of a well-known type.
    fn descriptor(self) -> &'static [u8] {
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
pub struct Types {
    pub unbounded: Unbounded,
    numbers: FxHashMap<Vec<u8>, Ty>,
    /// For each type, that of its elements, or `UNUSABLE` if it is no array.
    elements: Vec<Ty>,
}

/// No type of any use has a longer descriptor: 255 dimensions, and a well-known class.
pub const LONGEST_TYPE: usize = 300;

impl Types {
    pub fn new(unbounded: Unbounded) -> Self {
        let mut types = Types { unbounded, numbers: FxHashMap::default(), elements: Vec::new() };
        for descriptor in WELL_KNOWN {
            let element = descriptor.strip_prefix('[').map(|rest| types.add(rest.as_bytes()));
            types.insert(descriptor.as_bytes(), element.unwrap_or(Ty::UNUSABLE));
        }
        // The checks that a `Number` needs are made only in a build that says it has them.
        if unbounded != Unbounded::Number {
            types.numbers.remove(Ty::NUMBER.descriptor());
        }
        types
    }

    fn insert(&mut self, descriptor: &[u8], element: Ty) -> Ty {
        let ty = Ty(self.elements.len() as u32);
        self.numbers.insert(descriptor.to_vec(), ty);
        self.elements.push(element);
        ty
    }

    /// The type with this descriptor. Arrays of well-known types are the only others of any use.
    pub fn add(&mut self, descriptor: &[u8]) -> Ty {
        if descriptor.len() > LONGEST_TYPE {
            return Ty::UNUSABLE;
        }
        match (self.numbers.get(descriptor), descriptor) {
            (_, [b'(', ..]) => Ty::UNUSABLE,
            (Some(&ty), _) => ty,
            (None, [b'[', rest @ ..]) if dimensions(descriptor) <= 255 => match self.add(rest) {
                Ty::UNUSABLE => Ty::UNUSABLE,
                element => self.insert(descriptor, element),
            },
            (None, _) => Ty::UNUSABLE,
        }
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
        let mut descriptor = Vec::new();
        describe(ty, self.unbounded, &mut descriptor);
        self.numbers.get(&descriptor).copied().unwrap_or(Ty::UNUSABLE)
    }

    pub fn element(&self, array: Ty) -> Ty {
        self.elements[array.0 as usize]
    }

    /// Whether a value of type `from` may stand where `to` is needed.
    #[inline]
    pub fn is_assignable(&self, mut from: Ty, mut to: Ty) -> bool {
        while from != to {
            match (from, to) {
                _ if !from.is_reference() || !to.is_reference() => return false,
                (Ty::NULL, _) | (_, Ty::OBJECT) => return true,
                (Ty::THROWN, Ty::THROWABLE) | (Ty::BIG, Ty::NUMBER) => return true,
                _ => (from, to) = (self.element(from), self.element(to)),
            }
        }
        from != Ty::UNUSABLE
    }
}

fn dimensions(descriptor: &[u8]) -> usize {
    descriptor.iter().take_while(|&&byte| byte == b'[').count()
}

/// Appends the descriptor of what a type of the source becomes.
pub fn describe(mut ty: Type, unbounded: Unbounded, descriptor: &mut Vec<u8>) {
    let is_number = ty == Type::Big && unbounded == Unbounded::Number;
    let innermost = loop {
        match ty {
            Type::Int | Type::Function(_) => break Ty::INT,
            Type::Long => break Ty::LONG,
            Type::Bool => break Ty::BOOL,
            Type::Big if is_number => break Ty::NUMBER,
            Type::Big => break Ty::BIG,
            Type::String => break Ty::STRING,
            Type::Array(element) => ty = *element,
        }
        descriptor.push(b'[');
    };
    descriptor.extend(innermost.descriptor());
}

/// The number of slots that a parameter takes.
pub fn slots(sort: SortKind) -> u32 {
    1 + u32::from(sort == SortKind::Long)
}

/// Whether a function of this type takes its arguments in one `Object[]`.
pub fn is_wide(ty: &FunctionType) -> bool {
    is_wide_list(ty.parameters.iter().map(|ty| ty.sort()))
}

/// Whether arguments of these sorts are passed in one `Object[]`.
pub fn is_wide_list(sorts: impl Iterator<Item = SortKind>) -> bool {
    sorts.map(slots).sum::<u32>() > 254
}

/// The descriptor of a function of this type, with `prefix` before its parameters.
pub fn method_descriptor(prefix: &str, ty: &FunctionType, unbounded: Unbounded) -> Vec<u8> {
    let mut descriptor = [b"(", prefix.as_bytes()].concat();
    if is_wide(ty) {
        descriptor.extend(Ty::OBJECTS.descriptor());
    } else {
        ty.parameters.iter().for_each(|&parameter| describe(parameter, unbounded, &mut descriptor));
    }
    descriptor.push(b')');
    match ty.result {
        Some(result) => describe(result, unbounded, &mut descriptor),
        None => descriptor.push(b'V'),
    }
    descriptor
}
