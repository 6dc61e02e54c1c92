//! The operators as they are written, before types choose their meaning.

use std::fmt;

use impc_core::{Arithmetic, Comparison, Shift};

/// An operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Negate,
    Not,
    Complement,
    SizeOf,
    ToInt,
    ToLong,
}

/// An operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    /// `+` and its kind.
    Arithmetic(Arithmetic),
    /// `<<` and its kind.
    Shift(Shift),
    /// `<` and its kind.
    Compare(Comparison),
    /// `&&`
    And,
    /// `||`
    Or,
}

impl fmt::Display for Unary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Unary::Negate => "-",
            Unary::Not => "!",
            Unary::Complement => "~",
            Unary::SizeOf => "sizeOf",
            Unary::ToInt => "int",
            Unary::ToLong => "long",
        })
    }
}

impl fmt::Display for Binary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Binary::Arithmetic(Arithmetic::Add) => "+",
            Binary::Arithmetic(Arithmetic::Subtract) => "-",
            Binary::Arithmetic(Arithmetic::Multiply) => "*",
            Binary::Arithmetic(Arithmetic::Divide) => "/",
            Binary::Arithmetic(Arithmetic::Remainder) => "%",
            Binary::Arithmetic(Arithmetic::And) => "&",
            Binary::Arithmetic(Arithmetic::Or) => "|",
            Binary::Arithmetic(Arithmetic::Xor) => "^",
            Binary::Shift(Shift::Left) => "<<",
            Binary::Shift(Shift::Right) => ">>",
            Binary::Shift(Shift::UnsignedRight) => ">>>",
            Binary::Compare(Comparison::Equal) => "==",
            Binary::Compare(Comparison::NotEqual) => "!=",
            Binary::Compare(Comparison::Less) => "<",
            Binary::Compare(Comparison::LessOrEqual) => "<=",
            Binary::Compare(Comparison::Greater) => ">",
            Binary::Compare(Comparison::GreaterOrEqual) => ">=",
            Binary::And => "&&",
            Binary::Or => "||",
        })
    }
}
