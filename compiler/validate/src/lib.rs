//! Translation validation: checks that class files do what their source says.
//!
//! # What is checked
//!
//! The inputs are a typed tree, the bytes of its classes, and a certificate. They are accepted only
//! if all of this holds:
//!
//! - **Tree** ([`Typing`](impc_core::check::Typing)). The tree has the types and the order of assignments that it promises.
//! - **Shape** (`class`, `program`, `support`). A JVM loads the classes. They are one chain of
//!   superclasses, in which no member hides another, and the classes that the source declares. Every
//!   member is one of the source, a piece of one function, a dispatcher, or run-time support whose
//!   whole code is in a fixed listing. Each method overrides what it does in the source.
//! - **Binding** (`binding`). In every method the witnesses are valid, compose to the empty
//!   interface, and lead each reference to the target that the bytes have.
//! - **Typing** (`typing`). In every method but the support, the stacks, locals, frames and
//!   exception table are consistent, and a handler catches only what `throw` throws.
//! - **Meaning** (`meaning`). For every function, and all values of its parameters: the bytecode
//!   and the source have the same *effects*, on the same operands, on the same lines and in the
//!   same order; and then both return the same value, or both throw the same, or neither ends.
//!   The effects are calls, output and input, reads and writes of fields and elements, new arrays
//!   and objects, casts, class tests, throws, and divisions that may fault. Each dispatcher calls the function that its value names.
//! - **Frames** (`frames`). The class asks for enough stack for the recursion that is promised.
//!
//! Callees are not looked into: a call is an effect, and the callee is checked by itself. So the
//! program has the output and the faults of its source, but for running out of stack or memory.
//!
//! # How
//!
//! `splice` turns the methods of a function into one stack `code`, and `source` turns its
//! source into another. `meaning` runs both on symbols, from each cut point to the next. Nothing is
//! run on values, and nothing is compiled again.
//!
//! The certificate says where the cut points are, where each local lives, and which methods are
//! pieces. None of that is believed: each hint is checked for what is assumed of it.
//!
//! A large build is checked as it is made, a few functions at a time. `object` says how what was checked
//! is tied to the bytes of the classes.
//!
//! # Invariants
//!
//! - It cannot import the back end or `jvm-emit`, and has its own names for all that is the JVM's.
//! - Any bytes and any certificate get a verdict: no panic, and no hang.
//! - What an earlier release built, it accepts.
//!
//! This crate is internal to `impc`, and promises nothing from one release to the next.

#[macro_use]
mod mismatch;

mod binding;
pub mod certificate;
mod class;
mod code;
mod frames;
mod function;
mod lines;
mod meaning;
mod object;
mod program;
mod source;
mod splice;
mod support;
#[cfg(test)]
mod tests;
mod typing;
mod whole;

pub use function::Scratch;
use mismatch::Checked;
pub use mismatch::Mismatch;
pub use object::{Object, ObjectValidator, Vouched};
pub use program::{
    MOST_CLASSES, declared_classes, extends_further, is_in_reserved_package, own_class,
};
pub use whole::{Checks, Remainder, validate};
