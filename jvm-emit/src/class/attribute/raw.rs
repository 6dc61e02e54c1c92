//! Attributes that are given as bytes.

use crate::{ClassName, Constant};

/// An attribute of any name. Its content is bytes, and indexes into the constant pool that are
/// filled in as the class is written. What they mean is not checked.
///
/// ```
/// use jvm_emit::{Attribute, Class, RawAttribute};
///
/// let origin = RawAttribute::new("org.example.Origin").bytes(&[0, 1]).text("main.imp");
/// Class::new("Main")?.add_attribute(Attribute::Raw(origin))?;
/// # Ok::<(), jvm_emit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct RawAttribute {
    pub(super) name: String,
    pub(super) pieces: Vec<Piece>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Piece {
    Bytes(Vec<u8>),
    Text(String),
    Constant(Constant),
    Module(String),
    Package(String),
}

impl RawAttribute {
    /// One with no content yet.
    pub fn new(name: &str) -> Self {
        RawAttribute { name: name.into(), pieces: Vec::new() }
    }

    fn then(mut self, piece: Piece) -> Self {
        self.pieces.push(piece);
        self
    }

    /// Appends bytes.
    pub fn bytes(self, bytes: &[u8]) -> Self {
        self.then(Piece::Bytes(bytes.into()))
    }

    /// Appends the index of a `CONSTANT_Utf8`.
    pub fn text(self, text: &str) -> Self {
        self.then(Piece::Text(text.into()))
    }

    /// Appends the index of a `CONSTANT_Class`.
    pub fn class(self, class: &ClassName) -> Self {
        self.constant(class.clone())
    }

    /// Appends the index of any loadable constant.
    pub fn constant(self, constant: impl Into<Constant>) -> Self {
        self.then(Piece::Constant(constant.into()))
    }

    /// Appends the index of a `CONSTANT_Module`, which only a [module](crate::Access::MODULE) may have.
    pub fn module(self, name: &str) -> Self {
        self.then(Piece::Module(name.into()))
    }

    /// Appends the index of a `CONSTANT_Package`, which only a module may have.
    pub fn package(self, name: &str) -> Self {
        self.then(Piece::Package(name.into()))
    }
}
