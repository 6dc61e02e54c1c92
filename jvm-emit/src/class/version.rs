//! Versions of the class file format (JVMS 4.1).

use std::fmt;

use crate::Error;

/// The version of a class file. The default is Java 8's, which is 52.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(u16);

/// The major version of a release, less the release's number.
const OFFSET: u16 = 44;

impl Version {
    /// That of a release of Java, such as 17. The first is 6: before it, JVMs ignore stack map
    /// frames and verify by other rules.
    pub fn java(release: u8) -> Result<Self, Error> {
        if release < 6 {
            return Err(Error::malformed("release of Java from 6 on", &release.to_string()));
        }
        Ok(Version(OFFSET + u16::from(release)))
    }

    /// The number in the class file, such as 61 for Java 17.
    pub fn major(self) -> u16 {
        self.0
    }

    /// The complaint, if it is too old for `feature`.
    pub(super) fn allow(self, Feature { release, name }: Feature) -> Result<(), String> {
        if self.0 >= OFFSET + u16::from(release) {
            return Ok(());
        }
        Err(format!("{name} needs Java {release}, but the class is for {self}: see `set_version`"))
    }
}

impl Default for Version {
    fn default() -> Self {
        Version(OFFSET + 8)
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Java {}", self.0 - OFFSET)
    }
}

/// Something that a release of Java added to the format. The newest is the greatest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Feature {
    release: u8,
    name: &'static str,
}

macro_rules! features {
    ($($feature:ident = $release:literal, $name:literal;)*) => {
        impl Feature {
            $(pub const $feature: Feature = Feature { release: $release, name: $name };)*
        }
    };
}

features! {
    METHOD_HANDLES = 7, "a method handle, a method type or `invokedynamic`";
    INTERFACE_CODE = 8, "a static, private or default method of an interface";
    MODULES = 9, "a module";
    DYNAMIC_CONSTANTS = 11, "a dynamic constant";
    NESTS = 11, "a nest";
    SEALED = 17, "a sealed class";
}
