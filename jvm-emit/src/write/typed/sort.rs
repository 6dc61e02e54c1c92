//! The types that describe stacks.

use std::marker::PhantomData;

use separation::writer::Extend;

use crate::{Condition, Kind, Slot};

/// The empty stack.
pub struct Empty;

/// A `T` on top of the stack `S`.
pub struct On<T, S>(PhantomData<(T, S)>);

mod sealed {
    pub trait Sealed {}
}

/// What Rust's types know of a value on the stack.
pub trait Sort: sealed::Sealed + 'static {
    /// How the value is held.
    const KIND: Kind;
}

macro_rules! sorts {
    ($($(#[$doc:meta])* $sort:ident: $kind:ident $(+ $class:ident)*;)*) => {$(
        $(#[$doc])*
        pub enum $sort {}

        impl sealed::Sealed for $sort {}

        impl Sort for $sort {
            const KIND: Kind = Kind::$kind;
        }

        $(impl $class for $sort {})*
    )*};
}

sorts! {
    /// An `int`, a `short`, a `char` or a `byte`.
    Int: Int + Number + Integral + Bitwise + Narrow;
    /// A `boolean`.
    Bool: Int + Bitwise + Narrow;
    /// A `long`.
    Long: Long + Number + Integral + Bitwise;
    /// A `float`.
    Float: Float + Number + Floating + Narrow;
    /// A `double`.
    Double: Double + Number + Floating;
    /// An object, an array or `null`.
    Ref: Reference + Narrow;
}

/// The sorts with arithmetic.
pub trait Number: Sort {}
/// The sorts with shifts.
pub trait Integral: Number {}
/// The sorts with NaN.
pub trait Floating: Number {}
/// The sorts with `and`, `or` and `xor`.
pub trait Bitwise: Sort {}
/// The sorts that take one slot.
pub trait Narrow: Sort {}

/// What a call or a piece of code leaves on the stack: `Gives<T>`, or [`Void`].
pub trait Outcome: Extend + sealed::Sealed + 'static {
    /// How the value is held, if there is one.
    const KIND: Option<Kind>;
}

/// The outcome of leaving nothing.
pub enum Void {}

/// The outcome of leaving one `T`.
pub struct Gives<T>(PhantomData<T>);

impl sealed::Sealed for Void {}
impl<T> sealed::Sealed for Gives<T> {}

impl Extend for Void {
    type Over<S> = S;
}

impl<T> Extend for Gives<T> {
    type Over<S> = On<T, S>;
}

impl Outcome for Void {
    const KIND: Option<Kind> = None;
}

impl<T: Sort> Outcome for Gives<T> {
    const KIND: Option<Kind> = Some(T::KIND);
}

/// A local of sort `T`.
pub struct Local<T>(pub(super) Slot, pub(super) PhantomData<T>);

impl<T> Copy for Local<T> {}

impl<T> Clone for Local<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl Slot {
    /// This local for the typed writer. If it is of another kind than `T`, using it is an error.
    /// An [`AnyLocal`](super::AnyLocal) knows its sort, and needs no such claim.
    #[inline]
    pub fn typed<T: Sort>(self) -> Local<T> {
        Local(Slot { kind: T::KIND, ..self }, PhantomData)
    }
}

/// How two `int`s may compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `==`
    Equal,
    /// `!=`
    NotEqual,
    /// `<`
    Less,
    /// `>=`
    GreaterOrEqual,
    /// `>`
    Greater,
    /// `<=`
    LessOrEqual,
}

impl Relation {
    /// The relation that holds exactly when this one does not.
    pub fn negated(self) -> Self {
        use Relation::*;
        [NotEqual, Equal, GreaterOrEqual, Less, LessOrEqual, Greater][self as usize]
    }

    pub(super) fn to_zero(self) -> Condition {
        use Condition::*;
        [Zero, NotZero, Negative, NotNegative, Positive, NotPositive][self as usize]
    }

    pub(super) fn between(self) -> Condition {
        use Condition::*;
        [Equal, NotEqual, Less, GreaterOrEqual, Greater, LessOrEqual][self as usize]
    }
}
