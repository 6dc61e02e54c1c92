//! The part of Java's library that a program may use.

mod exceptions;
mod others;

pub(crate) use exceptions::Thrown;
use impc_core::{Builtin, Type};
pub(crate) use others::{has_member, is_class};

/// The classes that have a use in the subset.
pub(crate) const SUPPORTED_CLASSES: &[&str] = &["Integer", "Math", "Object", "String", "System"];

/// What a method of the library is selected from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Owner {
    /// Any object, string or array.
    Object,
    /// A string.
    Text,
    /// The class `String`.
    String,
    Integer,
    Math,
    System,
    Out,
    In,
}

/// What a call of a method of the library is spelled as.
#[derive(Clone, Copy)]
pub(crate) enum Operation {
    /// The builtin, whose first argument is the receiver if that is a value.
    Builtin(Builtin),
    Print {
        ends_line: bool,
    },
    /// It is outside the subset, but it takes part in the choice of an overload.
    Unsupported,
}

pub(crate) struct Method {
    owner: Owner,
    pub name: &'static str,
    pub parameters: &'static [Type<'static>],
    pub operation: Operation,
}

macro_rules! methods {
    ($($owner:ident.$name:ident($($parameter:ident),*) = $operation:expr;)*) => {
        &[$(Method {
            owner: Owner::$owner,
            name: stringify!($name),
            parameters: &[$(Type::$parameter),*],
            operation: $operation,
        }),*]
    };
}

/// The table of classes has `toString`, `equals` and `hashCode`.
const METHODS: &[Method] = {
    use Builtin::*;
    use Operation::{Builtin as Does, Unsupported};
    const PRINT: Operation = Operation::Print { ends_line: false };
    const PRINT_LINE: Operation = Operation::Print { ends_line: true };
    methods! {
        Out.println() = PRINT_LINE;
        Out.println(Int) = PRINT_LINE;
        Out.println(Long) = PRINT_LINE;
        Out.println(Bool) = PRINT_LINE;
        Out.println(String) = PRINT_LINE;
        Out.println(OBJECT) = PRINT_LINE;
        Out.print(Int) = PRINT;
        Out.print(Long) = PRINT;
        Out.print(Bool) = PRINT;
        Out.print(String) = PRINT;
        Out.print(OBJECT) = PRINT;
        Out.write(Int) = Does(PrintByte);
        Out.flush() = Does(Flush);
        In.read() = Does(ReadByte);
        System.exit(Int) = Does(Exit);
        Text.length() = Does(StringLength);
        Integer.parseInt(String) = Does(ParseInt);
        Integer.parseInt(String, Int) = Unsupported;
        Integer.parseInt(String, Int, Int, Int) = Unsupported;
        Math.min(Int, Int) = Does(IntMin);
        Math.min(Long, Long) = Does(LongMin);
        Math.max(Int, Int) = Does(IntMax);
        Math.max(Long, Long) = Does(LongMax);
        Math.abs(Int) = Does(IntAbs);
        Math.abs(Long) = Does(LongAbs);
        Object.clone() = Unsupported;
        Object.finalize() = Unsupported;
        Object.getClass() = Unsupported;
        Object.notify() = Unsupported;
        Object.notifyAll() = Unsupported;
        Object.wait() = Unsupported;
        Object.wait(Long) = Unsupported;
        Object.wait(Long, Int) = Unsupported;
    }
};

impl Owner {
    /// The class with this name, if it has static methods in the subset.
    pub fn of_class(name: &str) -> Option<Owner> {
        match name {
            "String" => Some(Owner::String),
            "Integer" => Some(Owner::Integer),
            "Math" => Some(Owner::Math),
            "System" => Some(Owner::System),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Owner::Object => "Object",
            Owner::Text | Owner::String => "String",
            Owner::Integer => "Integer",
            Owner::Math => "Math",
            Owner::System => "System",
            Owner::Out => "System.out",
            Owner::In => "System.in",
        }
    }

    pub fn methods(self) -> impl Iterator<Item = &'static Method> {
        METHODS.iter().filter(move |it| it.owner == self)
    }
}
