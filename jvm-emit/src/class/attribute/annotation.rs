//! Annotations (JVMS 4.7.16).

use crate::{ClassName, Type};

/// An annotation interface, and values for its elements.
#[derive(Clone, Debug, PartialEq)]
pub struct Annotation {
    pub(super) interface: ClassName,
    pub(super) elements: Vec<(String, Element)>,
}

impl Annotation {
    /// One that gives no values.
    pub fn new(interface: &ClassName) -> Self {
        Annotation { interface: interface.clone(), elements: Vec::new() }
    }

    /// The same, with one more value.
    #[must_use]
    pub fn with(mut self, name: &str, value: impl Into<Element>) -> Self {
        self.elements.push((name.into(), value.into()));
        self
    }
}

/// A value in an [`Annotation`]. Most cases can be made from their content with `into`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Element {
    /// A `boolean`.
    Boolean(bool),
    /// A `byte`.
    Byte(i8),
    /// A `short`.
    Short(i16),
    /// A `char`.
    Char(u16),
    /// An `int`.
    Int(i32),
    /// A `long`.
    Long(i64),
    /// A `float`.
    Float(f32),
    /// A `double`.
    Double(f64),
    /// A `String`.
    String(String),
    /// The constant of an enum that has this name.
    Enum(ClassName, String),
    /// A class literal. `None` is `void.class`.
    Class(Option<Type>),
    /// Another annotation.
    Annotation(Annotation),
    /// An array.
    Array(Vec<Element>),
}

from_content! { Element:
    Boolean(bool), Byte(i8), Short(i16), Char(u16), Int(i32), Long(i64), Float(f32), Double(f64),
    String(String), String(&str), Class(Type), Annotation(Annotation), Array(Vec<Element>)
}
