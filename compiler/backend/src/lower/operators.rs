//! The operations of each sort.

use impc_core::{
    Arithmetic, Bool, BoolOp, Call, Callee, Expr, Int, IntOp, Line, Logic, Long, LongOp, NewArray,
    Node, Ref, RefOp, Shift, Sort, SortKind, Type,
};
use impc_validate::certificate::Unbounded;
use jvm_emit::typed::{self, Gives, Hidden, On, Void, Writer};
use jvm_emit::{ClassName, Invoke};

use super::condition::Form;
use super::{Lower, Open, With, each_sort, string, unreachable};
use crate::symbols::{Support, java};

/// A sort of the source, and how the machine holds it.
pub(super) trait Lowered: Sort {
    type Machine: typed::Sort;
    const KIND: SortKind;

    fn operation<'a, 'w, 'h>(
        lower: &mut Lower<'_, 'a>,
        op: &'a Self::Op<'a>,
        w: Open<'w, 'h>,
    ) -> With<'w, Self, Hidden<'h>>;

    /// The result of a call.
    fn call<'a, 'w, S>(
        lower: &mut Lower<'_, 'a>,
        call: &'a Call<'a>,
        w: Writer<'w, S>,
    ) -> With<'w, Self, S> {
        lower.call::<Gives<Self::Machine>, _>(call, w)
    }

    /// A value that the folder found.
    fn constant<S>(value: i64, w: Writer<'_, S>) -> With<'_, Self, S>;

    /// The value on top as an object.
    fn boxed<S>(w: With<'_, Self, S>) -> Writer<'_, On<typed::Ref, S>>;

    /// The value in the object on top, which is of `class`.
    fn unboxed<'w, S>(class: &ClassName, w: Writer<'w, On<typed::Ref, S>>) -> With<'w, Self, S>;

    /// The value in a shared array, which is of `class` if it is a reference.
    fn from_cell<'w, S>(
        _class: impl FnOnce() -> ClassName,
        w: Writer<'w, On<typed::Int, On<typed::Ref, S>>>,
    ) -> With<'w, Self, S> {
        w.array_load()
    }

    /// The value of an element of type `ty`, in an array of the program.
    fn from_element<'w, S>(
        _: Type,
        w: Writer<'w, On<typed::Int, On<typed::Ref, S>>>,
    ) -> With<'w, Self, S> {
        w.array_load()
    }

    /// Stores the value on top in an array that is not a shared one.
    fn store_element<'w, S>(
        _: &Lower,
        w: With<'w, Self, On<typed::Int, On<typed::Ref, S>>>,
    ) -> Writer<'w, S> {
        w.array_store()
    }
}

macro_rules! boxing {
    ($class:literal, $primitive:literal) => {
        fn boxed<S>(w: With<'_, Self, S>) -> Writer<'_, On<typed::Ref, S>> {
            let value_of = java::method(concat!($class, ".valueOf(", $primitive, ") ", $class));
            w.call().take().invoke::<Gives<typed::Ref>>(Invoke::Static, &value_of)
        }

        fn unboxed<'w, S>(
            class: &ClassName,
            w: Writer<'w, On<typed::Ref, S>>,
        ) -> With<'w, Self, S> {
            let value = java::method(concat!($class, ".", $primitive, "Value() ", $primitive));
            w.check_cast(class)
                .call()
                .take()
                .invoke::<Gives<Self::Machine>>(Invoke::Virtual, &value)
        }
    };
}

impl Lowered for Int {
    type Machine = typed::Int;
    const KIND: SortKind = SortKind::Int;
    boxing!("Integer", "int");

    fn operation<'a, 'w, 'h>(
        lower: &mut Lower<'_, 'a>,
        op: &'a IntOp<'a>,
        w: Open<'w, 'h>,
    ) -> With<'w, Int, Hidden<'h>> {
        match *op {
            IntOp::Literal(value) => w.int(value),
            IntOp::Function(function) => w.int(function.0.cast_signed() + 1),
            IntOp::Arithmetic(op, line, operands) => match lower.postfix_increment(op, operands) {
                Some((local, by)) => w.load(local).increment(local, by),
                None => lower.arithmetic(op, line, operands, w),
            },
            IntOp::Shift(op, (value, count)) => shift(op, lower.push_both(value, count, w)),
            IntOp::Negate(value) => lower.push(value, w).negate(),
            IntOp::Narrow(value) => lower.push(value, w).convert(),
            IntOp::Length(array) => lower.push(array, w).array_length(),
            IntOp::CheckedLength(line, array) => lower.push(array, w).line(line).array_length(),
        }
    }

    fn constant<S>(value: i64, w: Writer<'_, S>) -> With<'_, Int, S> {
        w.int(value as i32)
    }
}

impl Lowered for Long {
    type Machine = typed::Long;
    const KIND: SortKind = SortKind::Long;
    boxing!("Long", "long");

    fn operation<'a, 'w, 'h>(
        lower: &mut Lower<'_, 'a>,
        op: &'a LongOp<'a>,
        w: Open<'w, 'h>,
    ) -> With<'w, Long, Hidden<'h>> {
        match *op {
            LongOp::Literal(value) => w.long(value),
            LongOp::Arithmetic(op, line, operands) => lower.arithmetic(op, line, operands, w),
            LongOp::Shift(op, (value, count)) => shift(op, lower.push_both(value, count, w)),
            LongOp::Negate(value) => lower.push(value, w).negate(),
            LongOp::Widen(value) => lower.push(value, w).convert(),
        }
    }

    fn constant<S>(value: i64, w: Writer<'_, S>) -> With<'_, Long, S> {
        w.long(value)
    }
}

impl Lowered for Bool {
    type Machine = typed::Bool;
    const KIND: SortKind = SortKind::Bool;
    boxing!("Boolean", "boolean");

    fn operation<'a, 'w, 'h>(
        lower: &mut Lower<'_, 'a>,
        op: &'a BoolOp<'a>,
        w: Open<'w, 'h>,
    ) -> With<'w, Bool, Hidden<'h>> {
        match Form::of(op) {
            Form::Literal(value) => w.bool(value),
            Form::Logic(Logic::And, [a, b]) => lower.push_both(a, b, w).and(),
            Form::Logic(Logic::Or, [a, b]) => lower.push_both(a, b, w).or(),
            Form::Logic(Logic::Xor, [a, b]) => lower.push_both(a, b, w).xor(),
            Form::InstanceOf(test) => lower.instance_of(test, w),
            Form::Branching(op) => lower.truth_value(op, w),
        }
    }

    fn constant<S>(value: i64, w: Writer<'_, S>) -> With<'_, Bool, S> {
        w.bool(value != 0)
    }
}

impl Lowered for Ref {
    type Machine = typed::Ref;
    const KIND: SortKind = SortKind::Ref;

    fn operation<'a, 'w, 'h>(
        lower: &mut Lower<'_, 'a>,
        op: &'a RefOp<'a>,
        w: Open<'w, 'h>,
    ) -> With<'w, Ref, Hidden<'h>> {
        match *op {
            RefOp::String(text) => string(lower.job.symbols, text, w),
            RefOp::NewArray(new) => lower.new_array(new, w),
            RefOp::Null(&ty) => lower.null(ty, w),
            RefOp::Upcast(conversion) => lower.upcast(conversion, w),
            RefOp::Cast(line, conversion) => lower.cast(line, conversion, w),
            RefOp::With(with) => {
                let w = lower.push(&with.array, w).dup().int(with.index);
                each_sort!(with.value, |value| lower.set_element(value, w))
            }
        }
    }

    fn call<'a, 'w, S>(
        lower: &mut Lower<'_, 'a>,
        call: &'a Call<'a>,
        w: Writer<'w, S>,
    ) -> With<'w, Ref, S> {
        match call.callee {
            Callee::New(constructor) => lower.new_object(constructor, call, w),
            Callee::Delegate(constructor) => lower.delegate(constructor, call, w),
            _ => lower.call::<Gives<typed::Ref>, _>(call, w),
        }
    }

    /// The folder knows no constants of this sort.
    fn constant<S>(_: i64, w: Writer<'_, S>) -> With<'_, Ref, S> {
        unreachable(w)
    }

    fn boxed<S>(w: With<'_, Ref, S>) -> With<'_, Ref, S> {
        w
    }

    fn unboxed<'w, S>(class: &ClassName, w: With<'w, Ref, S>) -> With<'w, Ref, S> {
        w.check_cast(class)
    }

    fn from_cell<'w, S>(
        class: impl FnOnce() -> ClassName,
        w: Writer<'w, On<typed::Int, On<typed::Ref, S>>>,
    ) -> With<'w, Ref, S> {
        Self::unboxed(&class(), w.array_load())
    }

    fn from_element<'w, S>(
        ty: Type,
        w: Writer<'w, On<typed::Int, On<typed::Ref, S>>>,
    ) -> With<'w, Ref, S> {
        let w: With<Ref, S> = w.array_load();
        if ty == Type::Big { w.upcast(&java::class("Number")) } else { w }
    }

    /// Where a `Long` may be about, the validator and the proof allow no plain store at all.
    fn store_element<'w, S>(
        lower: &Lower,
        w: With<'w, Ref, On<typed::Int, On<typed::Ref, S>>>,
    ) -> Writer<'w, S> {
        if Unbounded::of(lower.job.options) != Unbounded::Number {
            return w.array_store();
        }
        let store = lower.job.symbols.support(Support::Store);
        w.call().take().take().take().invoke::<Void>(Invoke::Static, store)
    }
}

impl<'a> Lower<'_, 'a> {
    #[inline]
    fn arithmetic<'w, T, S>(
        &mut self,
        op: Arithmetic,
        line: Line,
        [a, b]: &'a [Expr<'a, T>; 2],
        w: Writer<'w, S>,
    ) -> With<'w, T, S>
    where
        T: Lowered<Machine: typed::Number + typed::Bitwise>,
    {
        let w = self.push_both(a, b, w);
        let cannot_fault =
            || matches!(b.any().node(), Node::Int(..=-1 | 1..) | Node::Long(..=-1 | 1..));
        match op {
            Arithmetic::Add => w.plus(),
            Arithmetic::Subtract => w.minus(),
            Arithmetic::Multiply => w.times(),
            Arithmetic::Divide if cannot_fault() => w.quotient(),
            Arithmetic::Divide => w.line(line).quotient(),
            Arithmetic::Remainder if cannot_fault() => w.remainder(),
            Arithmetic::Remainder => w.line(line).remainder(),
            Arithmetic::And => w.and(),
            Arithmetic::Or => w.or(),
            Arithmetic::Xor => w.xor(),
        }
    }

    fn set_element<'w, T: Lowered, S>(
        &mut self,
        value: &'a Expr<'a, T>,
        w: Writer<'w, On<typed::Int, On<typed::Ref, S>>>,
    ) -> Writer<'w, S> {
        let w = self.push(value, w);
        T::store_element(self, w)
    }

    fn new_array<'w, S>(&mut self, new: &'a NewArray<'a>, w: Writer<'w, S>) -> With<'w, Ref, S> {
        let sizes =
            new.sizes.iter().fold(w.call(), |sizes, size| sizes.argument(|w| self.push(size, w)));
        let w = sizes.line(new.line).new_array(&self.job.symbols.jvm_class(new.ty));
        let Some(default) = new.fill else { return w };
        let fill = w
            .dup()
            .call()
            .take()
            .argument(|w| self.push(default, w))
            .argument(|w| w.int(new.sizes.len() as i32));
        fill.line(new.line).invoke::<Void>(Invoke::Static, self.job.symbols.support(Support::Fill))
    }
}

fn shift<T: typed::Integral, S>(
    op: Shift,
    w: Writer<'_, On<typed::Int, On<T, S>>>,
) -> Writer<'_, On<T, S>> {
    match op {
        Shift::Left => w.shift_left(),
        Shift::Right => w.shift_right(),
        Shift::UnsignedRight => w.shift_right_unsigned(),
    }
}
