//! The ways in which a run can end.

use std::{fmt, io};

use impc_core::Line;

/// How a run ended. Whatever the program had printed by then has been written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The program reached its end, or `halt`, or exited with status 0.
    Finished,
    /// The program faulted.
    Faulted {
        /// The line of the source, from 1.
        line: u32,
        /// What went wrong.
        fault: Fault,
    },
    /// The program needs more fuel, and may need no end of it.
    OutOfFuel,
    /// The program was stopped, because its output could not be written.
    OutputFailed(io::ErrorKind),
    /// The condition of an `assume` is false, which ends the program and is no fault.
    AssumptionFailed {
        /// The line of the source, from 1.
        line: u32,
    },
    /// The program ended itself with a status, as by `System.exit`.
    Exited {
        /// Not zero. A process gives only its low 8 bits.
        status: i32,
    },
}

/// An error of a running program. It displays as its message.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// `/` or `%` by zero.
    DivisionByZero,
    /// An index is negative, or not below the length of its array.
    IndexOutOfBounds,
    /// A size of a new array is negative.
    NegativeArraySize,
    /// The condition of an `assert` is false.
    AssertionFailed,
    /// Nothing caught this number, which is in decimal.
    UncaughtException(String),
    /// A function value was called before it was set.
    UnsetFunction,
    /// `read` found nothing but white space.
    EndOfInput,
    /// `read` found something else than a number in range.
    NotAnInt,
    /// Calls went too deep.
    StackOverflow,
    /// The values in use grew too large.
    OutOfMemory,
    /// `read` found a negative number, under `--int nat`.
    NotANatural,
    /// The program gave this message itself, as `abort` and a false annotation do.
    Stated(String),
    /// Null was used as an object, a string or an array.
    NullPointer,
    /// A reference does not have the type that it was cast to.
    BadCast,
    /// An array was given an object of a type that it was not made for.
    BadArrayStore,
    /// `Integer.parseInt` was given something else than a number in range.
    NotParsed,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Fault::DivisionByZero => "division by zero",
            Fault::IndexOutOfBounds => "index out of bounds",
            Fault::NegativeArraySize => "negative array size",
            Fault::AssertionFailed => "assertion failed",
            Fault::UncaughtException(value) => return write!(f, "uncaught exception {value}"),
            Fault::UnsetFunction => "unset function",
            Fault::EndOfInput => "read: end of input",
            Fault::NotAnInt => "read: not an int",
            Fault::StackOverflow => "stack overflow",
            Fault::OutOfMemory => "out of memory",
            Fault::NotANatural => "read: not a natural number",
            Fault::Stated(message) => message,
            Fault::NullPointer => "null pointer",
            Fault::BadCast => "bad cast",
            Fault::BadArrayStore => "bad array store",
            Fault::NotParsed => "parseInt: not an int",
        })
    }
}

/// An end that no `catch` sees, before the engine has found its line.
#[derive(Debug)]
pub(super) enum Stop {
    Halt,
    Exit(i32),
    FalseAssumption,
    Fault(Fault),
    OutOfFuel,
    OutputFailed(io::ErrorKind),
}

impl Stop {
    /// The outcome of stopping on `line`.
    pub fn on(self, line: Line) -> Outcome {
        match self {
            Stop::Halt | Stop::Exit(0) => Outcome::Finished,
            Stop::Exit(status) => Outcome::Exited { status },
            Stop::FalseAssumption => Outcome::AssumptionFailed { line },
            Stop::Fault(fault) => Outcome::Faulted { line, fault },
            Stop::OutOfFuel => Outcome::OutOfFuel,
            Stop::OutputFailed(kind) => Outcome::OutputFailed(kind),
        }
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Stop::Fault(fault)
    }
}
