//! Checks that a tree is what its documentation promises. This shares nothing with the builder.
//!
//! [`check_classes`] and [`Typing`] check all that gives a tree its meaning, and the validator runs
//! them on every build.
//! [`check_program`] also checks the summaries that only the back end reads.

mod classes;
mod summaries;
#[cfg(test)]
mod tests;
mod typing;

pub use classes::check_classes;
pub use typing::{Surroundings, Typing};

use crate::{Line, Program};

/// A broken promise, and the line of the statement that breaks it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Malformed {
    /// What is wrong.
    pub flaw: Flaw,
    /// Zero if it is on no line.
    pub line: Line,
}

/// A way for a tree to be wrong. The text of each says what it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "each has its text")]
pub enum Flaw {
    #[error("a variable, a function, a member or a site does not exist")]
    Missing,
    #[error("an expression does not have the type that its place needs")]
    WrongType,
    #[error("a call has the wrong number of arguments")]
    WrongCount,
    #[error("a call is used as if it gave something else")]
    WrongResult,
    #[error("a local's first mention is not an assignment that comes before every other")]
    Unassigned,
    #[error("`break` or `continue` is not in the body of a loop")]
    StrayJump,
    #[error("a new array does not get each of its elements")]
    Unfilled,
    #[error("the function values or the called types of the program are not those of its code")]
    Unlisted,
    #[error("the variable sets of a block are not those of its code")]
    WrongSets,
    #[error("a site, or an expression that has operands, occurs twice")]
    Shared,
    #[error("a class does not fit what it extends, or a method what it overrides")]
    WrongInheritance,
    #[error("a member is declared or used in a way that its kind does not allow")]
    WrongMember,
    #[error("a member is used from a class that may not use it")]
    Forbidden,
    #[error("an object is not made by a chain of constructors that starts in a concrete class")]
    WrongConstruction,
}

type Checked<T = ()> = Result<T, Flaw>;

#[inline]
fn require(condition: bool, flaw: Flaw) -> Checked {
    if condition { Ok(()) } else { Err(flaw) }
}

/// Checks every promise about `program`.
///
/// # Errors
/// With the first that is broken.
pub fn check_program(program: &Program) -> Result<(), Malformed> {
    let outline = program.outline();
    check_classes(&outline)?;
    let (mut typing, around) = (Typing::default(), Surroundings::new(&outline));
    (0..program.units()).try_for_each(|unit| typing.check(unit, program.unit(unit), &around))?;
    summaries::check(program)
}
