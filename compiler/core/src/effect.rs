//! What each builtin has to do with the world outside the program.

use crate::Builtin::{self, *};

/// How a call of a [`Builtin`] reaches outside the program, other than by ending it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It writes its one argument to the output.
    Prints,
    /// It gives the next number or byte of the input.
    Reads,
    /// It gives the value of a `name=value` argument.
    TakesArgument,
    /// It gives either truth value.
    Chooses,
    /// It gives any number of its type.
    Havocs,
}

impl Builtin {
    /// How it reaches outside the program, if it does.
    pub fn effect(self) -> Option<Effect> {
        match self {
            PrintInt | PrintLong | PrintBool | PrintString | PrintByte => Some(Effect::Prints),
            ReadInt | ReadBig | ReadNat | ReadByte => Some(Effect::Reads),
            IntArgument | LongArgument | BoolArgument | BigArgument | NatArgument => {
                Some(Effect::TakesArgument)
            }
            Choose => Some(Effect::Chooses),
            HavocInt | HavocBig | HavocNat => Some(Effect::Havocs),
            _ => None,
        }
    }
}
