//! Checked expressions, with their types.
//!
//! Constant expressions are folded as they are checked, and nothing else becomes a literal. So a value
//! is a constant in Java's sense exactly if it is a literal.

use impc_core::{Any, Bool, BoolOp, Constant, Expr, Int, IntOp, Long, LongOp, Ref, RefOp, Type};

use super::checker::Checker;
use super::strings::Rope;

/// An expression, under the type that fixes its sort.
#[derive(Clone, Copy)]
pub(super) enum Value<'t> {
    Int(Expr<'t, Int>),
    Long(Expr<'t, Long>),
    Bool(Expr<'t, Bool>),
    /// A constant string.
    Text(&'t Rope<'t>),
    /// `null`, or a choice between nulls. In the core tree it is an `Object` so far.
    Null(Expr<'t, Ref>),
    Ref(Expr<'t, Ref>, &'t Type<'t>),
}

/// The [`Value`] of a type, from an expression that is written the same way at every sort.
macro_rules! of_type {
    ($checker:expr, $ty:expr, $expr:expr) => {{
        use impc_core::Type;
        use $crate::check::value::Value;
        match $ty {
            Type::Int => Value::Int($expr),
            Type::Long => Value::Long($expr),
            Type::Bool => Value::Bool($expr),
            ty => Value::Ref($expr, $checker.alloc(ty)),
        }
    }};
}
pub(super) use of_type;

pub(super) fn null<'t>() -> Value<'t> {
    Value::Null(Expr::Op(RefOp::Null(&Type::OBJECT)))
}

pub(super) fn int<'t>(value: i32) -> Value<'t> {
    Value::Int(Expr::Op(IntOp::Literal(value)))
}

pub(super) fn long<'t>(value: i64) -> Value<'t> {
    Value::Long(Expr::Op(LongOp::Literal(value)))
}

pub(super) fn truth<'t>(value: bool) -> Value<'t> {
    Value::Bool(Expr::Op(BoolOp::Literal(value)))
}

/// A sort whose expressions can be taken out of a [`Value`].
pub(super) trait Sort: impc_core::Sort {
    fn of<'t>(value: Value<'t>, checker: &Checker<'t, '_>) -> Option<Expr<'t, Self>>;
}

macro_rules! primitive_sorts {
    ($($sort:ident)*) => {$(
        impl Sort for $sort {
            #[inline]
            fn of<'t>(value: Value<'t>, _: &Checker<'t, '_>) -> Option<Expr<'t, Self>> {
                if let Value::$sort(expr) = value { Some(expr) } else { None }
            }
        }
    )*};
}

primitive_sorts!(Int Long Bool);

impl Sort for Ref {
    fn of<'t>(value: Value<'t>, checker: &Checker<'t, '_>) -> Option<Expr<'t, Self>> {
        match value {
            Value::Text(rope) => Some(Expr::Op(RefOp::String(checker.alloc(checker.flat(rope))))),
            Value::Null(expr) | Value::Ref(expr, _) => Some(expr),
            Value::Int(_) | Value::Long(_) | Value::Bool(_) => None,
        }
    }
}

impl<'t> Value<'t> {
    /// Its type, unless that is the type of `null`.
    #[inline]
    pub fn ty(&self) -> Option<Type<'t>> {
        match *self {
            Value::Int(_) => Some(Type::Int),
            Value::Long(_) => Some(Type::Long),
            Value::Bool(_) => Some(Type::Bool),
            Value::Text(_) => Some(Type::String),
            Value::Null(_) => None,
            Value::Ref(_, &ty) => Some(ty),
        }
    }

    pub fn is_primitive(&self) -> bool {
        matches!(self, Value::Int(_) | Value::Long(_) | Value::Bool(_))
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Value::Int(_) | Value::Long(_))
    }

    /// What it is, if it is a constant number.
    #[inline]
    pub fn number(&self) -> Option<i64> {
        match *self {
            Value::Int(Expr::Op(IntOp::Literal(value))) => Some(value.into()),
            Value::Long(Expr::Op(LongOp::Literal(value))) => Some(value),
            _ => None,
        }
    }

    /// What it is, if it is a constant truth value.
    #[inline]
    pub fn truth(&self) -> Option<bool> {
        if let Value::Bool(Expr::Op(BoolOp::Literal(value))) = *self { Some(value) } else { None }
    }

    pub fn is_constant(&self) -> bool {
        self.number().is_some() || self.truth().is_some() || matches!(self, Value::Text(_))
    }
}

impl<'t> Checker<'t, '_> {
    /// The expression of a value whose type is known to be of sort `T`.
    #[inline]
    pub fn expr<T: Sort>(&self, value: Value<'t>) -> Expr<'t, T> {
        T::of(value, self).expect("the value was converted to a type of this sort")
    }

    /// Puts the expression in the arena, and forgets its sort.
    #[inline]
    pub fn any(&self, value: Value<'t>) -> Any<'t> {
        match value {
            Value::Int(it) => self.alloc(it).any(),
            Value::Long(it) => self.alloc(it).any(),
            Value::Bool(it) => self.alloc(it).any(),
            _ => self.alloc(self.expr::<Ref>(value)).any(),
        }
    }

    /// Zero, false or null.
    pub fn default(&self, ty: Type<'t>) -> Value<'t> {
        match ty {
            Type::Int => int(0),
            Type::Long => long(0),
            Type::Bool => truth(false),
            _ => {
                let ty = self.alloc(ty);
                Value::Ref(Expr::Op(RefOp::Null(ty)), ty)
            }
        }
    }

    pub fn literal(&self, constant: Constant<'t>) -> Value<'t> {
        match constant {
            Constant::Int(value) => int(value),
            Constant::Long(value) => long(value),
            Constant::Bool(value) => truth(value),
            Constant::String(text) => Value::Text(self.rope(text)),
        }
    }

    /// What `value` is, if it is constant.
    pub fn constant(&self, value: Value<'t>) -> Option<Constant<'t>> {
        match value {
            Value::Int(_) => value.number().map(|it| Constant::Int(it as i32)),
            Value::Long(_) => value.number().map(Constant::Long),
            Value::Bool(_) => value.truth().map(Constant::Bool),
            Value::Text(rope) => Some(Constant::String(self.flat(rope))),
            Value::Null(_) | Value::Ref(..) => None,
        }
    }
}
