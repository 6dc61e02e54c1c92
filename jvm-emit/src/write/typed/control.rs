//! Labels, jumps and the other ways to leave straight-line code.
//!
//! After an instruction that does not fall through, the stack can be anything: `Z` is free.

use super::{Binder, Bool, Bound, Empty, Int, On, Ref, Reference, Relation, Sort, Writer, Written};
use crate::write::tape::Tape;
use crate::{ClassName, Condition, Instruction, Op};

impl<'w, S> Writer<'w, S> {
    /// Gives `scope` the binder of a new label, and a reference to it. The scope has to
    /// [`attach`](Self::attach) the binder, to get the [`Bound`] that it returns.
    #[inline]
    pub fn label<L, Z>(
        self,
        scope: impl for<'l> FnOnce(
            Self,
            Binder<'w, 'l, L>,
            Reference<'w, L>,
        ) -> (Writer<'w, Z>, Bound<'l>),
    ) -> Writer<'w, Z> {
        self.label_carrying(|w, binder, reference| scope(w, binder, reference).strength(())).0
    }

    /// As [`label`](Self::label), but the scope has a value too. This lets it attach the binder
    /// of an outer label, and carry that [`Bound`] out.
    #[inline]
    pub fn label_carrying<L, Z, A>(
        self,
        scope: impl for<'l> FnOnce(
            Self,
            Binder<'w, 'l, L>,
            Reference<'w, L>,
        ) -> (Writer<'w, Z>, (Bound<'l>, A)),
    ) -> (Writer<'w, Z>, A) {
        self.0.label(None, |w, binder, reference| {
            let (mut w, carried) = scope(Writer(w), binder, reference);
            w.0.output().release(reference.handle());
            (w, carried)
        })
    }

    /// As [`label_carrying`](Self::label_carrying), for a label with exactly the stack of this
    /// point. A label needs this if only later code jumps to it and nothing falls into it.
    pub fn label_like_here<Z, A>(
        self,
        scope: impl for<'l> FnOnce(
            Self,
            Binder<'w, 'l, S>,
            Reference<'w, S>,
        ) -> (Writer<'w, Z>, (Bound<'l>, A)),
    ) -> (Writer<'w, Z>, A) {
        self.label_carrying(|mut w, binder, reference| {
            w.0.output().type_like_here(reference.handle());
            scope(w, binder, reference)
        })
    }

    /// Places a label here.
    #[inline]
    pub fn attach<'l>(self, binder: Binder<'w, 'l, S>) -> (Self, Bound<'l>) {
        self.0.attach(binder).bind(|w, bound| (Writer(w), bound))
    }

    /// Jumps to a label.
    #[inline]
    pub fn goto<Z>(self, target: Reference<'w, S>) -> Writer<'w, Z> {
        self.with(|tape| tape.goto(target.handle()))
    }

    #[inline]
    fn branch<Z>(self, condition: Condition, target: Reference<'w, Z>) -> Writer<'w, Z> {
        self.with(|tape| tape.jump_if(condition, target.handle()))
    }

    /// Returns from a method that has no result. That is checked as the code is written, and with
    /// [`leave`](Self::leave) by Rust's types.
    pub fn return_void<Z>(self) -> Writer<'w, Z> {
        self.tell(Instruction::Op(Op::Return))
    }

    /// Runs `body` in a range where an exception of `class`, or of any for `None`, goes to `handler`.
    pub fn protect<Z>(
        mut self,
        class: Option<&ClassName>,
        handler: Reference<'w, On<Ref, Empty>>,
        body: impl FnOnce(Self) -> Writer<'w, Z>,
    ) -> Writer<'w, Z> {
        let end = self.0.output().begin_range(&[(class.cloned(), handler.handle())]);
        body(self).with(|tape| tape.end_range(end))
    }
}

impl<'w, T: Sort, S> Writer<'w, On<T, S>> {
    /// Returns the top from the method. Its sort is checked as the code is written, and with
    /// [`leave_with`](Self::leave_with) by Rust's types.
    pub fn return_value<Z>(self) -> Writer<'w, Z> {
        self.with(|tape| match tape.context.method.result() {
            Some(_) => Tape::leave(tape),
            None => tape.break_rule("a value is returned, but the method has no result"),
        })
    }
}

impl<'w, S> Writer<'w, On<Bool, S>> {
    /// Pops a `boolean`, and jumps if it is `value`.
    #[inline]
    pub fn jump_if(self, value: bool, target: Reference<'w, S>) -> Writer<'w, S> {
        self.branch(if value { Condition::NotZero } else { Condition::Zero }, target)
    }
}

impl<'w, S> Writer<'w, On<Int, S>> {
    /// Pops an `int`, and jumps if it has this relation to zero.
    #[inline]
    pub fn jump_if_sign(self, relation: Relation, target: Reference<'w, S>) -> Writer<'w, S> {
        self.branch(relation.to_zero(), target)
    }

    /// Pops an `int`, and jumps to its case. The keys may be in any order.
    pub fn switch<Z>(
        self,
        cases: &[(i32, Reference<'w, S>)],
        default: Reference<'w, S>,
    ) -> Writer<'w, Z> {
        let cases = cases.iter().map(|(key, target)| (*key, target.handle())).collect();
        self.with(|tape| tape.switch(cases, default.handle()))
    }
}

impl<'w, S> Writer<'w, On<Int, On<Int, S>>> {
    /// Pops two `int`s, and jumps if the lower has this relation to the top.
    #[inline]
    pub fn jump_if_ints(self, relation: Relation, target: Reference<'w, S>) -> Writer<'w, S> {
        self.branch(relation.between(), target)
    }
}

impl<'w, S> Writer<'w, On<Ref, S>> {
    /// Pops a reference, and jumps if whether it is `null` is `value`.
    pub fn jump_if_null(self, value: bool, target: Reference<'w, S>) -> Writer<'w, S> {
        self.branch(if value { Condition::Null } else { Condition::NotNull }, target)
    }

    /// Throws the top.
    pub fn throw<Z>(self) -> Writer<'w, Z> {
        self.tell(Instruction::Op(Op::Athrow))
    }
}

impl<'w, S> Writer<'w, On<Ref, On<Ref, S>>> {
    /// Pops two references, and jumps if whether they are the same object is `value`.
    pub fn jump_if_same(self, value: bool, target: Reference<'w, S>) -> Writer<'w, S> {
        self.branch(if value { Condition::Same } else { Condition::NotSame }, target)
    }
}
