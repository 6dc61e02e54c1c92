//! The types of values on the operand stack, and of labels.

use std::fmt;
use std::mem::{ManuallyDrop, discriminant};
use std::sync::Arc;

use smallvec::SmallVec;

use crate::{ClassName, Kind, ScopedLocal, Type};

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

    /// The most special value of a kind, which for a primitive is the only one.
    #[inline(always)]
    pub(crate) fn least(kind: Kind) -> Self {
        match kind {
            Kind::Int => Value::Int,
            Kind::Long => Value::Long,
            Kind::Float => Value::Float,
            Kind::Double => Value::Double,
            Kind::Reference => Value::Null,
        }
    }

    /// Whether it is the value of a kind, which must be primitive.
    #[inline(always)]
    pub(crate) fn is_primitive(&self, kind: Kind) -> bool {
        discriminant(self) == discriminant(&*ManuallyDrop::new(Value::least(kind)))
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
            primitive => Value::least(primitive.kind()),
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

/// The type of a label: the operand stack at its position, and the scoped locals that are alive there.
/// With the method's other locals, which never change, this is the label's stack map frame.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Stack(
    /// `None` for the empty stack of ordinary code, which most labels have.
    Option<Arc<Parts>>,
);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Parts {
    values: SmallVec<[Value; 2]>,
    phase: Phase,
    scope: Option<ScopedLocal>,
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
    #[inline]
    pub fn values(&self) -> &[Value] {
        self.0.as_ref().map_or(&[], |parts| &parts.values)
    }

    /// Whether it is the empty stack of ordinary code, with no scoped locals.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    pub(crate) fn phase(&self) -> Phase {
        self.0.as_ref().map_or(Phase::Ordinary, |parts| parts.phase)
    }

    /// The last of the scoped locals.
    #[inline]
    pub(crate) fn scope(&self) -> Option<&ScopedLocal> {
        self.0.as_ref()?.scope.as_ref()
    }

    pub(crate) fn new(values: &[Value], phase: Phase, scope: Option<&ScopedLocal>) -> Self {
        let is_plain = values.is_empty() && phase == Phase::Ordinary && scope.is_none();
        let parts = || Arc::new(Parts { values: values.into(), phase, scope: scope.cloned() });
        Stack((!is_plain).then(parts))
    }

    pub(crate) fn of(types: &[Type], phase: Phase) -> Self {
        Self::new(&types.iter().map(Value::from).collect::<Vec<_>>(), phase, None)
    }

    #[inline]
    pub(crate) fn is_jump_target(&self) -> bool {
        self.phase() != Phase::RangeEnd
    }

    #[inline]
    pub(crate) fn slots(&self) -> i32 {
        self.values().iter().map(|value| i32::from(value.kind().slots())).sum()
    }
}

/// `[a, b]`, top last.
pub(crate) fn listed<T: fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

impl fmt::Display for Stack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.phase() {
            Phase::Ordinary => f.write_str(&listed(self.values())),
            Phase::Constructing => write!(f, "{} before super()", listed(self.values())),
            Phase::RangeEnd => f.write_str("end of range"),
        }
    }
}
