//! How reference types compare, as far as that is known without a class path.

use super::{Context, Value};
use crate::{ClassName, Type};

/// The supertypes that all arrays have, beside `Object`.
const OF_ARRAYS: [&str; 2] = ["java/lang/Cloneable", "java/io/Serializable"];
/// Classes that are certainly no interfaces, and that extend only `Object`.
const ROOTS: [&str; 4] =
    ["java/lang/Object", "java/lang/String", "java/lang/Class", "java/lang/Throwable"];

impl Context {
    /// Whether `value` may stand where `wanted` is needed.
    #[inline]
    pub fn accepts(&self, wanted: &Value, value: &Value) -> bool {
        match (wanted, value) {
            (Value::Reference(_), Value::Null) => true,
            (Value::Reference(wanted), Value::Reference(class)) => self.is_subtype(class, wanted),
            _ => wanted == value,
        }
    }

    #[inline(never)]
    pub fn accepts_all(&self, wanted: &[Value], values: &[Value]) -> bool {
        wanted.iter().zip(values).all(|(wanted, value)| self.accepts(wanted, value))
    }

    /// Whether the verifier takes `class` for `wanted`, whatever the class path holds.
    pub fn is_subtype(&self, class: &ClassName, wanted: &ClassName) -> bool {
        if class == wanted || wanted.is_object() {
            return true;
        }
        match (class.element(), wanted.element(), &self.owner) {
            (Some(Type::Reference(class)), Some(Type::Reference(wanted)), _) => {
                self.is_subtype(class, wanted)
            }
            (Some(_), None, _) => OF_ARRAYS.contains(&wanted.as_str()),
            (None, None, Some(owner)) => {
                *class == owner.name && owner.supertypes().any(|it| it == wanted)
            }
            _ => false,
        }
    }

    /// Whether there is a class path with which the verifier takes `class` for `wanted`.
    pub fn may_be_subtype(&self, class: &ClassName, wanted: &ClassName) -> bool {
        match (class.element(), wanted.element()) {
            _ if self.is_subtype(class, wanted) => true,
            (Some(Type::Reference(class)), Some(Type::Reference(wanted))) => {
                self.may_be_subtype(class, wanted)
            }
            (None, None) => !(self.has_known_ancestry(class) && self.is_known_class(wanted)),
            _ => false,
        }
    }

    /// Whether [`is_subtype`](Self::is_subtype) knows all of its superclasses.
    fn has_known_ancestry(&self, class: &ClassName) -> bool {
        let is_root = |class: &ClassName| ROOTS.contains(&class.as_str());
        let owner = self.owner.as_ref();
        is_root(class) || owner.is_some_and(|it| it.name == *class && is_root(&it.superclass))
    }

    /// Whether it is certainly no interface. The verifier takes any class for any interface.
    pub fn is_known_class(&self, class: &ClassName) -> bool {
        ROOTS.contains(&class.as_str())
            || self.owner.as_ref().is_some_and(|owner| {
                *class == owner.superclass || *class == owner.name && !owner.is_interface
            })
    }

    /// A type that both values have, if there is one.
    pub fn common(&self, a: &Value, b: &Value) -> Option<Value> {
        let object = Value::Reference(ClassName::object());
        [a, b, &object].into_iter().find(|it| self.accepts(it, a) && self.accepts(it, b)).cloned()
    }
}

/// Whether an array may hide behind this type. The verifier can know more than the types say, since
/// it follows each store to a local.
pub(super) fn may_be_array(class: &ClassName) -> bool {
    class.element().is_some() || class.is_object() || OF_ARRAYS.contains(&class.as_str())
}
