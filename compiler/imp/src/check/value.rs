//! Checked expressions, with their types.

use impc_core::{Any, Bool, Expr, FunctionType, Int, Long, Ref, Sort, Type};

use super::checker::Checker;

/// An expression, under the type that fixes its sort.
#[derive(Clone, Copy)]
pub(super) enum Value<'t> {
    Int(Expr<'t, Int>),
    Long(Expr<'t, Long>),
    Bool(Expr<'t, Bool>),
    Big(Expr<'t, Ref>),
    String(Expr<'t, Ref>),
    /// With the type of its elements.
    Array(Expr<'t, Ref>, &'t Type<'t>),
    Function(Expr<'t, Int>, &'t FunctionType<'t>),
}

/// The [`Value`] of a type, from an expression that is written the same way at every sort.
macro_rules! of_type {
    ($ty:expr, $expr:expr) => {{
        use impc_core::Type;
        use $crate::check::value::Value;
        match $ty {
            Type::Int => Value::Int($expr),
            Type::Long => Value::Long($expr),
            Type::Bool => Value::Bool($expr),
            Type::Big => Value::Big($expr),
            Type::String => Value::String($expr),
            Type::Array(element) => Value::Array($expr, element),
            Type::Function(ty) => Value::Function($expr, ty),
            Type::Class(_) => unreachable!("IMP has no classes"),
        }
    }};
}
pub(super) use of_type;

/// A sort whose expressions can be taken out of a [`Value`].
pub(super) trait Held: Sort {
    fn take(value: Value<'_>) -> Option<Expr<'_, Self>>;
}

macro_rules! held {
    ($($sort:ident in $($case:ident)|+;)*) => {$(
        impl Held for $sort {
            #[inline]
            fn take(value: Value<'_>) -> Option<Expr<'_, Self>> {
                match value {
                    $(Value::$case(expr, ..))|+ => Some(expr),
                    _ => None,
                }
            }
        }
    )*};
}

held! {
    Int in Int | Function;
    Long in Long;
    Bool in Bool;
    Ref in Big | String | Array;
}

impl<'t> Value<'t> {
    #[inline]
    pub fn ty(&self) -> Type<'t> {
        match *self {
            Value::Int(_) => Type::Int,
            Value::Long(_) => Type::Long,
            Value::Bool(_) => Type::Bool,
            Value::Big(_) => Type::Big,
            Value::String(_) => Type::String,
            Value::Array(_, element) => Type::Array(element),
            Value::Function(_, ty) => Type::Function(ty),
        }
    }

    /// The expression of a value whose type is known to be of sort `T`.
    #[inline]
    pub fn expr<T: Held>(self) -> Expr<'t, T> {
        T::take(self).expect("the value was converted to a type of this sort")
    }
}

impl<'t> Checker<'t, '_> {
    /// Puts the expression in the arena, and forgets its sort.
    #[inline]
    pub fn any(&self, value: Value<'t>) -> Any<'t> {
        match value {
            Value::Int(it) | Value::Function(it, _) => self.alloc(it).any(),
            Value::Long(it) => self.alloc(it).any(),
            Value::Bool(it) => self.alloc(it).any(),
            Value::Big(it) | Value::String(it) | Value::Array(it, _) => self.alloc(it).any(),
        }
    }
}
