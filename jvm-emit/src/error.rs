//! What can go wrong.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::{ClassName, MethodRef};

/// Why a name, a method or a class was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that the class file format does not allow in its place.
    #[error("{text:?} is not a valid {what}{}", Aside(location))]
    #[non_exhaustive]
    Malformed {
        /// What it was meant to be, such as `class name`.
        what: &'static str,
        /// The text.
        text: String,
        /// See [`Error::location`].
        location: Option<Box<Location>>,
    },
    /// An instruction or a label that meets the wrong operand stack.
    #[error(
        "in {method}, `{instruction}` needs the stack {expected} but finds {found}{}{}",
        Aside(location),
        advice.as_ref().map_or(String::new(), |advice| format!(": {advice}"))
    )]
    #[non_exhaustive]
    Stack {
        /// The method's name and descriptor.
        method: String,
        /// The instruction, or the writer's operation that would have chosen one.
        instruction: String,
        /// The stack that it needs, top last.
        expected: String,
        /// The stack that it finds, top last.
        found: String,
        /// What would help, if anything is known to.
        advice: Option<Box<str>>,
        /// See [`Error::location`].
        location: Option<Box<Location>>,
    },
    /// Code or a declaration that breaks some other rule of the JVM's.
    #[error("in {place}, {problem}{}", Aside(location))]
    #[non_exhaustive]
    Rule {
        /// The method or the class.
        place: String,
        /// The rule, and how it is broken.
        problem: String,
        /// See [`Error::location`].
        location: Option<Box<Location>>,
    },
    /// Something that the class file format, or a JVM, has no room for.
    #[error("{place} passes the limit of {limit}{}", Aside(location))]
    #[non_exhaustive]
    TooLarge {
        /// The method, the class or the name.
        place: String,
        /// The limit.
        limit: Limit,
        /// See [`Error::location`].
        location: Option<Box<Location>>,
    },
    /// A JDK, a jar or a class file that a [`Hierarchy`](crate::Hierarchy) cannot read.
    #[error("cannot read {}: {problem}", path.display())]
    #[non_exhaustive]
    Unreadable {
        /// The file or the folder.
        path: PathBuf,
        /// What is wrong with it.
        problem: String,
    },
}

/// The place in a method that an error is about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The method, which knows its class.
    pub method: MethodRef,
    /// How many instructions had been written before the one at fault. Labels, upcasts and
    /// unreachable code do not count.
    pub instruction: Option<usize>,
    /// That instruction's [source line](crate::Builder::line).
    pub line: Option<u32>,
}

/// What a message has yet to say of its location.
struct Aside<'l>(&'l Option<Box<Location>>);

impl fmt::Display for Aside<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(location) = self.0 else { return Ok(()) };
        write!(f, " (class {}", location.method.class())?;
        location.instruction.iter().try_for_each(|index| write!(f, ", instruction {index}"))?;
        location.line.iter().try_for_each(|line| write!(f, ", line {line}"))?;
        f.write_str(")")
    }
}

/// What an error is about: a method, or anything that has a description.
pub(crate) trait Place: fmt::Display {
    fn location(&self) -> Option<Box<Location>> {
        None
    }
}

impl Place for str {}
impl Place for String {}

impl<P: Place + ?Sized> Place for &P {
    fn location(&self) -> Option<Box<Location>> {
        (**self).location()
    }
}

impl Error {
    /// Where it is, if it is in a method.
    pub fn location(&self) -> Option<&Location> {
        match self {
            Error::Malformed { location, .. }
            | Error::Stack { location, .. }
            | Error::Rule { location, .. }
            | Error::TooLarge { location, .. } => location.as_deref(),
            Error::Unreadable { .. } => None,
        }
    }

    pub(crate) fn at(mut self, place: Location) -> Self {
        match &mut self {
            Error::Malformed { location, .. }
            | Error::Stack { location, .. }
            | Error::Rule { location, .. }
            | Error::TooLarge { location, .. } => *location = Some(Box::new(place)),
            Error::Unreadable { .. } => {}
        }
        self
    }

    pub(crate) fn malformed(what: &'static str, text: &str) -> Self {
        Error::Malformed { what, text: text.into(), location: None }
    }

    pub(crate) fn rule(place: impl Place, problem: impl fmt::Display) -> Self {
        let (place, location) = (place.to_string(), place.location());
        Error::Rule { place, problem: problem.to_string(), location }
    }

    pub(crate) fn in_class(class: &ClassName, problem: impl fmt::Display) -> Self {
        Error::rule(format!("class {class}"), problem)
    }

    pub(crate) fn unreadable(path: &Path, problem: impl fmt::Display) -> Self {
        Error::Unreadable { path: path.into(), problem: problem.to_string() }
    }
}

/// A limit of the class file format, of a JVM, or of this crate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// 65,535 bytes of code in a method.
    Code,
    /// 65,535 slots of local variables in a method.
    Locals,
    /// 65,535 slots of operand stack in a method.
    Stack,
    /// 255 slots of parameters, with `this`.
    Parameters,
    /// 255 dimensions of an array.
    Dimensions,
    /// 65,535 bytes of modified UTF-8 in a string, a name or a descriptor.
    Text,
    /// 65,534 entries in a constant pool.
    Constants,
    /// 65,535 fields, methods, interfaces, exception handlers, named locals or other entries.
    Entries,
    /// 10 million labels spelled out in the full witnesses of a method, if those are asked for.
    FullWitnesses,
    /// 16 million bytes of stack map frames in a method. With a little more, HotSpot aborts.
    Frames,
    /// 16 million bytes in any other attribute, for the same reason.
    Attribute,
    /// 255 dynamic constants or annotations, each within the one before.
    Nesting,
}

impl Limit {
    pub(crate) fn passed_by(self, place: impl Place) -> Error {
        Error::TooLarge { place: place.to_string(), limit: self, location: place.location() }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Limit::Code => "65,535 bytes of code",
            Limit::Locals => "65,535 slots of local variables",
            Limit::Stack => "65,535 slots of operand stack",
            Limit::Parameters => "255 slots of parameters",
            Limit::Dimensions => "255 array dimensions",
            Limit::Text => "65,535 bytes of text in one constant",
            Limit::Constants => "65,534 constant pool entries",
            Limit::Entries => "65,535 entries in one table",
            Limit::FullWitnesses => "10 million labels spelled out in full witnesses",
            Limit::Frames => "16 million bytes of stack map frames, which scopes for locals reduce",
            Limit::Attribute => "16 million bytes in one attribute",
            Limit::Nesting => "255 levels of nesting",
        })
    }
}
