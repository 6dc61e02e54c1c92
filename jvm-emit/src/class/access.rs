//! Access flags.

use std::ops::BitOr;

/// The flags of a class, a field or a method. Combine them with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Access(pub(super) u16);

macro_rules! flags {
    ($($flag:ident = $bits:literal, $keyword:literal;)*) => {
        impl Access {
            $(#[doc = concat!("`", $keyword, "`")] pub const $flag: Access = Access($bits);)*

            /// The flags that are set, as Java and Jasmin write them.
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
    VOLATILE = 0x0040, "volatile";
    TRANSIENT = 0x0080, "transient";
    NATIVE = 0x0100, "native";
    INTERFACE = 0x0200, "interface";
    ABSTRACT = 0x0400, "abstract";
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
}

impl BitOr for Access {
    type Output = Access;

    fn bitor(self, other: Access) -> Access {
        Access(self.0 | other.0)
    }
}
