//! The types of values on the operand stack, and of labels.

use std::fmt;

use smallvec::SmallVec;

use crate::{ClassName, Kind, Type};

/// What the JVM's verifier knows of a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// An `int`, or anything smaller.
    Int,
    /// A `long`.
    Long,
    /// A `float`.
    Float,
    /// A `double`.
    Double,
    /// `null`.
    Null,
    /// `this` in a constructor, until it has called another.
    UninitializedThis,
    /// An object of this class or a subclass, or `null`.
    Reference(ClassName),
    /// The object of the [`New`](crate::Instruction::New) with this number, until a constructor has run.
    Uninitialized(ClassName, u32),
}

impl Value {
    /// How the value is held.
    #[inline]
    pub fn kind(&self) -> Kind {
        match self {
            Value::Int => Kind::Int,
            Value::Long => Kind::Long,
            Value::Float => Kind::Float,
            Value::Double => Kind::Double,
            _ => Kind::Reference,
        }
    }

    /// The most general value of a kind.
    #[inline]
    pub(crate) fn of_kind(kind: Kind) -> Self {
        match kind {
            Kind::Int => Value::Int,
            Kind::Long => Value::Long,
            Kind::Float => Value::Float,
            Kind::Double => Value::Double,
            Kind::Reference => Value::Reference(ClassName::object()),
        }
    }

    pub(crate) fn is_initialized(&self) -> bool {
        !matches!(self, Value::UninitializedThis | Value::Uninitialized(..))
    }
}

impl From<&Type> for Value {
    #[inline]
    fn from(ty: &Type) -> Self {
        match ty {
            Type::Reference(class) => Value::Reference(class.clone()),
            primitive => Value::of_kind(primitive.kind()),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Int => f.write_str("int"),
            Value::Long => f.write_str("long"),
            Value::Float => f.write_str("float"),
            Value::Double => f.write_str("double"),
            Value::Null => f.write_str("null"),
            Value::UninitializedThis => f.write_str("uninitialised this"),
            Value::Reference(class) => class.fmt(f),
            Value::Uninitialized(class, _) => write!(f, "uninitialised {class}"),
        }
    }
}

/// The type of a label: the operand stack at its position. With the method's locals, which never
/// change their types, this is the label's stack map frame.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Stack {
    pub(crate) values: SmallVec<[Value; 2]>,
    pub(crate) phase: Phase,
}

/// What a label's type says beside the stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Phase {
    #[default]
    Ordinary,
    /// In a constructor that has not yet called another.
    Constructing,
    /// The end of a protected range, which is a position that control never jumps to.
    RangeEnd,
}

impl Stack {
    /// The values, top last.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    pub(crate) fn of(types: &[Type], phase: Phase) -> Self {
        Stack { values: types.iter().map(Value::from).collect(), phase }
    }

    pub(crate) fn is_jump_target(&self) -> bool {
        self.phase != Phase::RangeEnd
    }

    pub(crate) fn slots(&self) -> i32 {
        self.values.iter().map(|value| i32::from(value.kind().slots())).sum()
    }
}

/// `[a, b]`, top last.
pub(crate) fn listed<T: fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

impl fmt::Display for Stack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.phase {
            Phase::Ordinary => f.write_str(&listed(&self.values)),
            Phase::Constructing => write!(f, "{} before super()", listed(&self.values)),
            Phase::RangeEnd => f.write_str("end of range"),
        }
    }
}
