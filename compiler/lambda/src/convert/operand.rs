//! How a value of the calculus is held in the core tree.

use impc_core::{Any, Bool, BoolOp, ClassId, Expr, Int, Long, LongOp, Ref, RefOp, Type};

use crate::check::Shape;

/// An expression that gives a value of the calculus.
#[derive(Clone, Copy)]
pub(super) enum Operand<'a> {
    Nat(&'a Expr<'a, Long>),
    Bool(&'a Expr<'a, Bool>),
    /// Its type is exactly the class `Value`.
    Value(Object<'a>),
}

pub(super) type Object<'a> = &'a Expr<'a, Ref>;

/// The class `Value`, which is the first to be made.
pub(super) const VALUE: Type = Type::Class(ClassId(1));

impl Shape {
    pub(super) fn of(ty: Type) -> Self {
        match ty {
            Type::Long => Shape::Nat,
            Type::Bool => Shape::Bool,
            _ => Shape::Any,
        }
    }

    pub(super) fn ty(self) -> Type<'static> {
        match self {
            Shape::Nat => Type::Long,
            Shape::Bool => Type::Bool,
            Shape::Any => VALUE,
        }
    }
}

impl<'a> Operand<'a> {
    pub fn of(expression: Any<'a>) -> Self {
        match expression {
            Any::Long(it) => Operand::Nat(it),
            Any::Bool(it) => Operand::Bool(it),
            Any::Ref(it) => Operand::Value(it),
            Any::Int(_) => unreachable!("only labels and counts are of this sort"),
        }
    }

    pub fn any(self) -> Any<'a> {
        match self {
            Operand::Nat(it) => it.any(),
            Operand::Bool(it) => it.any(),
            Operand::Value(it) => it.any(),
        }
    }

    pub fn shape(self) -> Shape {
        match self {
            Operand::Nat(_) => Shape::Nat,
            Operand::Bool(_) => Shape::Bool,
            Operand::Value(_) => Shape::Any,
        }
    }

    /// Whether it does nothing, and gives the same at any time.
    pub fn is_settled(self) -> bool {
        matches!(
            self,
            Operand::Nat(Expr::Variable(_) | Expr::Op(LongOp::Literal(_)))
                | Operand::Bool(Expr::Variable(_) | Expr::Op(BoolOp::Literal(_)))
                | Operand::Value(Expr::Variable(_) | Expr::Op(RefOp::Null(_)))
        )
    }
}

/// An expression that is known to be of the sort [`Ref`].
pub(super) fn object(expression: Any) -> Object {
    let Any::Ref(object) = expression else { unreachable!("its type is that of an object") };
    object
}

pub(super) fn int<'a>(expression: Any<'a>) -> &'a Expr<'a, Int> {
    let Any::Int(number) = expression else { unreachable!("its type is `Int`") };
    number
}

pub(super) fn long<'a>(expression: Any<'a>) -> &'a Expr<'a, Long> {
    let Any::Long(number) = expression else { unreachable!("its type is `Long`") };
    number
}
