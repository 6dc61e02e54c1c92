//! Writing code whose operand stack and labels Rust's types check.
//!
//! A [`Writer`] has the stack as a type, such as `On<Int, On<Long, Empty>>`. An underflow, a jump with
//! the wrong stack, and a label that is placed twice, never, or in another method do not compile.
//! Nor does a store or a return of the wrong sort, if locals come from [`Builder::sorted_local`] and
//! returns go through a [`Return`].
//!
//! What these types cannot see, such as class names and argument lists, is checked as the code is
//! written, by the same rules as for a [`Builder`].

mod call;
mod control;
mod declared;
mod sort;
mod stack;

pub use call::Call;
pub use declared::{AnyLocal, AnyReturn, Return};
pub use separation::writer::{Binder, Bound, Hidden, Reference, Written};
pub use sort::{
    Bitwise, Bool, Double, Empty, Float, Floating, Gives, Int, Integral, Local, Long, Narrow,
    Number, On, Outcome, Ref, Relation, Sort, Void,
};

use super::tape::Tape;
use crate::{Builder, Error, Instruction, Slot, Stack, Type};

/// Code that ends with the stack `S`. The lifetime `'w` is a brand that no other writer has.
#[must_use = "the next instruction needs this writer"]
pub struct Writer<'w, S>(separation::writer::Writer<'w, Tape, S>);

impl Builder {
    /// Appends statically typed code, which starts with the empty stack, and gives its value.
    pub fn write<Z, A>(
        &mut self,
        body: impl for<'w> FnOnce(Writer<'w, Empty>) -> (Writer<'w, Z>, A),
    ) -> A {
        if self.stack().is_some_and(|stack| !stack.is_empty()) {
            let error = self.tape.state.mismatch(&"write", &Stack::default(), &self.tape.context);
            self.tape.fail(error);
        }
        separation::writer::write(&mut self.tape, |writer| {
            body(Writer(writer)).bind(|w, value| (w.0, value))
        })
    }
}

impl<'w, S> Writer<'w, S> {
    #[inline(always)]
    fn tell<Z>(self, instruction: Instruction) -> Writer<'w, Z> {
        Writer(self.0.tell(instruction, &[]))
    }

    /// Lets the tape do something whose effect on the stack is `Z`.
    #[inline(always)]
    fn with<Z>(mut self, act: impl FnOnce(&mut Tape)) -> Writer<'w, Z> {
        act(self.0.output());
        Writer(self.0.reindex())
    }

    /// Writes nothing, and has a value.
    pub fn pure<A>(self, value: A) -> (Self, A) {
        self.0.pure(value).bind(|w, value| (Writer(w), value))
    }

    /// Runs code that has the outcome `T` on top of any stack.
    ///
    /// A code generator that recurses through here is compiled once, however deep the stack gets.
    #[inline(always)]
    pub fn frame<T: Outcome>(
        self,
        body: impl for<'h> FnOnce(Writer<'w, Hidden<'h>>) -> Writer<'w, T::Over<Hidden<'h>>>,
    ) -> Writer<'w, T::Over<S>> {
        Writer(self.0.frame::<T>(|w| body(Writer(w)).0))
    }

    /// Runs `body` in a scope for locals. See [`Builder::begin_scope`].
    pub fn scope<Z, A>(
        mut self,
        body: impl FnOnce(Self) -> (Writer<'w, Z>, A),
    ) -> (Writer<'w, Z>, A) {
        let scope = self.0.output().begin_scope();
        body(self).bind(|w, value| (w.with(|tape| tape.end_scope(scope)), value))
    }

    /// See [`Builder::line`].
    #[inline]
    pub fn line(self, line: u32) -> Self {
        self.with(|tape| tape.set_line(line))
    }

    /// See [`Builder::mark`].
    #[inline]
    pub fn mark(self, mark: u32) -> Self {
        self.with(|tape| tape.mark(mark))
    }

    /// See [`Builder::name`].
    pub fn name(self, slot: Slot, name: Option<(&str, &Type)>) -> Self {
        self.with(|tape| tape.name(slot, name))
    }

    /// Whether control can be here. Where it cannot, instructions are dropped.
    pub fn is_reachable(&mut self) -> bool {
        self.0.output().live
    }
}

impl<'w, T: Sort, S> Writer<'w, On<T, S>> {
    /// Checks a claim about the top that came from a descriptor, and not from the types.
    #[inline]
    fn confirm(self, what: &str) -> Self {
        self.with(|tape| {
            if tape.live && tape.state.values.last().is_none_or(|top| top.kind() != T::KIND) {
                let problem = format!("{what} is not of the kind {:?}", T::KIND);
                tape.fail_last(Error::rule(&tape.context, problem));
            }
        })
    }
}
