//! The types of IMP.

use std::fmt;

/// The type of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type<'a> {
    Int,
    Long,
    Bool,
    /// What both `int` and `long` mean under `--int big`.
    Big,
    String,
    Array(&'a Type<'a>),
    Function(&'a FunctionType<'a>),
}

/// The type of a function. `result` is `None` for `void`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FunctionType<'a> {
    pub parameters: &'a [Type<'a>],
    pub result: Option<Type<'a>>,
}

/// A [`Sort`](super::Sort) as a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SortKind {
    Int,
    Long,
    Bool,
    Ref,
}

impl<'a> Type<'a> {
    /// The sort of expressions of this type. A function value is a number: zero if it is unset,
    /// and otherwise one more than its [`FunctionId`](super::FunctionId).
    pub fn sort(self) -> SortKind {
        match self {
            Type::Int | Type::Function(_) => SortKind::Int,
            Type::Long => SortKind::Long,
            Type::Bool => SortKind::Bool,
            Type::Big | Type::String | Type::Array(_) => SortKind::Ref,
        }
    }

    /// The type of the elements, if this is an array.
    pub fn element(self) -> Option<Type<'a>> {
        if let Type::Array(&element) = self { Some(element) } else { None }
    }

    /// Whether its values can be shown as text.
    pub fn has_text(self) -> bool {
        match self {
            Type::Int | Type::Long | Type::Bool | Type::Big | Type::String => true,
            Type::Array(element) => element.has_text(),
            Type::Function(_) => false,
        }
    }
}

impl fmt::Display for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Int | Type::Big => f.write_str("int"),
            Type::Long => f.write_str("long"),
            Type::Bool => f.write_str("bool"),
            Type::String => f.write_str("string"),
            Type::Array(Type::Function(function)) => write!(f, "({function})[]"),
            Type::Array(element) => write!(f, "{element}[]"),
            Type::Function(function) => function.fmt(f),
        }
    }
}

impl fmt::Display for FunctionType<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.parameters {
            [] => f.write_str("void")?,
            [only] if !matches!(only, Type::Function(_)) => write!(f, "{only}")?,
            [first, rest @ ..] => {
                write!(f, "({first}")?;
                rest.iter().try_for_each(|next| write!(f, ", {next}"))?;
                f.write_str(")")?;
            }
        }
        match self.result {
            Some(result) => write!(f, " -> {result}"),
            None => f.write_str(" -> void"),
        }
    }
}
