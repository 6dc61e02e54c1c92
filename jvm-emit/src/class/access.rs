//! Access flags.

use std::ops::BitOr;

/// The flags of a class, a field, a method or a parameter. Combine them with `|`.
///
/// The class file gives some bits two meanings. Here each has its own flag, so that `BRIDGE` on a
/// field is an error and does not make it volatile.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Access(u32);

/// Where the second meaning of a bit is kept.
const SECOND: u32 = 16;

macro_rules! flags {
    ($($(#[$doc:meta])* $flag:ident = $bits:expr, $keyword:literal;)*) => {
        impl Access {
            $(#[doc = concat!("`", $keyword, "`")] $(#[$doc])* pub const $flag: Access = Access($bits);)*

            /// The flags that are set, as Java and Jasmin write them, if they do.
            pub(super) fn keywords(self) -> impl Iterator<Item = &'static str> {
                [$((Access::$flag, $keyword)),*].into_iter().filter(move |it| self.contains(it.0)).map(|it| it.1)
            }
        }
    };
}

flags! {
    PUBLIC = 0x0001, "public";
    PRIVATE = 0x0002, "private";
    PROTECTED = 0x0004, "protected";
    STATIC = 0x0008, "static";
    FINAL = 0x0010, "final";
    SYNCHRONIZED = 0x0020, "synchronized";
    /// is on every class but an interface or a module, without being asked for.
    SUPER = 0x0020 << SECOND, "super";
    VOLATILE = 0x0040, "volatile";
    /// is for a method that a compiler adds, to call one of another descriptor.
    BRIDGE = 0x0040 << SECOND, "bridge";
    TRANSIENT = 0x0080, "transient";
    /// is for a method whose last parameter is `...` in the source.
    VARARGS = 0x0080 << SECOND, "varargs";
    NATIVE = 0x0100, "native";
    INTERFACE = 0x0200, "interface";
    ABSTRACT = 0x0400, "abstract";
    STRICT = 0x0800, "strictfp";
    /// is for whatever is not in the source.
    SYNTHETIC = 0x1000, "synthetic";
    /// is for an interface.
    ANNOTATION = 0x2000, "annotation";
    /// is for a class, and for the fields that hold its constants.
    ENUM = 0x4000, "enum";
    /// is for `module-info`, which has no members, and attributes that are given as bytes.
    MODULE = 0x8000, "module";
    /// is for a parameter that the language declares.
    MANDATED = 0x8000 << SECOND, "mandated";
}

impl Access {
    /// No flag: package-private.
    pub const PACKAGE: Access = Access(0);

    /// Whether every flag of `other` is set.
    pub fn contains(self, other: Access) -> bool {
        self.0 & other.0 == other.0
    }

    pub(super) fn without(self, other: Access) -> Access {
        Access(self.0 & !other.0)
    }

    pub(crate) fn intersects(self, other: Access) -> bool {
        self.0 & other.0 != 0
    }

    /// An interface is abstract without saying so.
    pub(super) fn completed(self) -> Access {
        if self.contains(Access::INTERFACE) { self | Access::ABSTRACT } else { self }
    }

    /// As the class file has them.
    pub(super) fn bits(self) -> u16 {
        (self.0 | self.0 >> SECOND) as u16
    }

    /// Each bit in its first meaning.
    pub(crate) fn from_bits(bits: u16) -> Access {
        Access(bits.into())
    }

    /// The union of some flags.
    pub(super) const fn all(flags: &[Access]) -> Access {
        match flags {
            [first, rest @ ..] => Access(first.0 | Access::all(rest).0),
            [] => Access::PACKAGE,
        }
    }
}

impl BitOr for Access {
    type Output = Access;

    fn bitor(self, other: Access) -> Access {
        Access(self.0 | other.0)
    }
}
