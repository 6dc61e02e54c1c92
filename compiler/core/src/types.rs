//! Types.

use crate::ClassId;

/// The type of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type<'a> {
    /// 32 bits, wrapping.
    Int,
    /// 64 bits, wrapping.
    Long,
    /// A truth value.
    Bool,
    /// An unbounded integer.
    Big,
    /// Immutable text.
    String,
    /// An array of fixed length with elements of this type, passed by reference.
    Array(&'a Type<'a>),
    /// A declared function of this type, or the unset one.
    Function(&'a FunctionType<'a>),
    /// An object of this class or of a subclass.
    Class(ClassId),
}

/// The type of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionType<'a> {
    /// What it takes.
    pub parameters: &'a [Type<'a>],
    /// What it returns, if anything.
    pub result: Option<Type<'a>>,
}

/// A [`Sort`](super::Sort) as a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SortKind {
    /// [`Int`](crate::Int)
    Int,
    /// [`Long`](crate::Long)
    Long,
    /// [`Bool`](crate::Bool)
    Bool,
    /// [`Ref`](crate::Ref)
    Ref,
}

impl<'a> Type<'a> {
    /// Any object, string or array.
    pub const OBJECT: Self = Type::Class(ClassId::OBJECT);

    /// The sort of expressions of this type. A function value is a number: zero if it is unset,
    /// and otherwise one more than its [`FunctionId`](super::FunctionId).
    pub fn sort(self) -> SortKind {
        match self {
            Type::Int | Type::Function(_) => SortKind::Int,
            Type::Long => SortKind::Long,
            Type::Bool => SortKind::Bool,
            Type::Big | Type::String | Type::Array(_) | Type::Class(_) => SortKind::Ref,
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
            Type::Function(_) | Type::Class(_) => false,
        }
    }
}
