//! The choices that change what a compilation produces.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

/// How to compile a program. Start from [`Options::default`] and set fields.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// How much to optimise.
    pub level: Level,
    /// What `int` and `long` mean.
    pub integers: Integers,
    /// Whether [`Integers::Wrapping`] holds even in a file inside `<{ }>`, as `--int 32` asks.
    /// Otherwise such a file has [`Integers::Natural`] in its place.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub always_wraps: bool,
    /// The syntax to parse, or `None` to tell it from the file's name and its text.
    pub syntax: Option<Syntax>,
    /// Whether `for x := a to b` includes `b`. With `None` it does, and a file that resembles ETH's
    /// dialect gets a warning.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub for_end: Option<ForEnd>,
    /// When the program writes its final state.
    pub state: State,
    /// The name of the main class, or `None` to derive it from the file's name.
    pub class: Option<String>,
    /// Whether to write local variable tables, for debuggers.
    pub local_names: bool,
    /// Splits methods larger than this many bytes where it can, if that is below the level's own limit.
    pub split_above: Option<u32>,
    /// Whether to leave the classes unchecked against the source. The classes are the same.
    #[serde(skip)]
    pub skip_validation: bool,
    /// How the witnesses that bind labels are made. The classes are the same.
    #[serde(skip)]
    pub witnesses: Witnesses,
    /// Whether the program warns when `int` arithmetic first wraps. A certificate does not record
    /// it, so it is only for classes that are run at once.
    #[doc(hidden)]
    #[serde(skip)]
    pub warns_of_overflow: bool,
}

#[doc(hidden)]
impl Options {
    /// A changed copy. Other crates cannot write `Options { level, ..options }`.
    pub fn with(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut copy = self.clone();
        change(&mut copy);
        copy
    }
}

/// An optimisation level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[non_exhaustive]
pub enum Level {
    /// One template for each construct, and nop removal
    #[value(name = "0")]
    O0,
    /// Conditions as jumps, constant folding, short forms, methods small enough for the JIT
    #[default]
    #[value(name = "1")]
    O1,
}

/// The meaning of the integer types.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[non_exhaustive]
pub enum Integers {
    /// `int` wraps at 32 bits and `long` at 64
    #[default]
    #[value(name = "32")]
    Wrapping,
    /// `int` and `long` are both unbounded
    Big,
    /// Both are unbounded and never negative, so `3 - 5` is 0
    #[value(name = "nat")]
    Natural,
}

/// A language, or a written form of IMP.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[non_exhaustive]
pub enum Syntax {
    /// `while (x < 3) { x = x + 1; }`
    Brace,
    /// `while x < 3 do x := x + 1 end`
    Textbook,
    /// A subset of Java
    Java,
    /// A typed lambda calculus
    Lambda,
}

/// Whether `for x := a to b` goes round for `b`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[non_exhaustive]
pub enum ForEnd {
    /// It does, and `b` is evaluated once, as in Pascal
    #[default]
    Inclusive,
    /// It goes round while `x < b`, as in ETH's IMP
    Exclusive,
}

/// When a program writes its top-level variables as it ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[non_exhaustive]
pub enum State {
    /// If it has no `print` or `println`
    #[default]
    Auto,
    /// Even if it prints
    Always,
    /// Even if it prints nothing
    Never,
}

/// How the code generator makes the witnesses that say which jump goes to which label.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Witnesses {
    /// Derived in one sweep over each method, in linear time
    #[default]
    Compact,
    /// Composed at each instruction by the laws of the algebra, as in the paper; slower
    Full,
}
