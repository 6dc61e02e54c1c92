//! What can go wrong.

use std::fmt;

/// Why a name, a method or a class was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that the class file format does not allow in its place.
    #[error("{text:?} is not a valid {what}")]
    #[non_exhaustive]
    Malformed {
        /// What it was meant to be, such as `class name`.
        what: &'static str,
        /// The text.
        text: String,
    },
    /// An instruction or a label that meets the wrong operand stack.
    #[error("in {method}, `{instruction}` needs the stack {expected} but finds {found}")]
    #[non_exhaustive]
    Stack {
        /// The method's name and descriptor.
        method: String,
        /// The instruction.
        instruction: String,
        /// The stack that it needs, top last.
        expected: String,
        /// The stack that it finds, top last.
        found: String,
    },
    /// Code or a declaration that breaks some other rule of the JVM's.
    #[error("in {place}, {problem}")]
    #[non_exhaustive]
    Rule {
        /// The method or the class.
        place: String,
        /// The rule, and how it is broken.
        problem: String,
    },
    /// Something that the class file format has no room for.
    #[error("{place} passes the limit of {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// The method, the class or the name.
        place: String,
        /// The limit.
        limit: Limit,
    },
}

impl Error {
    pub(crate) fn malformed(what: &'static str, text: &str) -> Self {
        Error::Malformed { what, text: text.into() }
    }

    pub(crate) fn rule(place: impl fmt::Display, problem: impl fmt::Display) -> Self {
        Error::Rule { place: place.to_string(), problem: problem.to_string() }
    }
}

/// A limit of the class file format, or of full witnesses.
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
    /// 65,535 fields, methods, interfaces, exception handlers or named locals.
    Entries,
    /// 10 million labels spelled out in the full witnesses of a method, if those are asked for.
    FullWitnesses,
}

impl Limit {
    pub(crate) fn passed_by(self, place: impl fmt::Display) -> Error {
        Error::TooLarge { place: place.to_string(), limit: self }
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
        })
    }
}
