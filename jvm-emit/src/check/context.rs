//! What is fixed for a whole method, and how reference types compare within it.

use std::fmt;
use std::sync::Arc;

use super::{Phase, Value};
use crate::class::Lineage;
use crate::{Access, ClassName, Error, Limit, MethodRef, Slot, Type};

/// A method's declaration and its locals.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Context {
    pub access: Access,
    pub method: MethodRef,
    /// `None` for a static method that may go into any class.
    pub owner: Option<Arc<Lineage>>,
    /// By slot. The second slot of a `long` or a `double` is `None`.
    pub locals: Vec<Option<Value>>,
    /// How many slots `this` and the parameters take.
    pub argument_slots: usize,
}

impl Context {
    pub fn new(
        access: Access,
        method: &MethodRef,
        owner: Option<Arc<Lineage>>,
    ) -> Result<Self, Error> {
        let locals = Vec::with_capacity(16);
        let mut context =
            Context { access, method: method.clone(), owner, locals, argument_slots: 0 };
        if !access.contains(Access::STATIC) {
            context.declare(&method.class().clone().into())?;
        }
        for parameter in method.parameters() {
            context.declare(parameter)?;
        }
        context.argument_slots = context.locals.len();
        if context.argument_slots > 255 {
            Err(Limit::Parameters.passed_by(&context))
        } else {
            Ok(context)
        }
    }

    pub fn declare(&mut self, ty: &Type) -> Result<Slot, Error> {
        let (index, kind) = (self.locals.len(), ty.kind());
        let end = index + usize::from(kind.slots());
        if end > usize::from(u16::MAX) {
            return Err(Limit::Locals.passed_by(&*self));
        }
        self.locals.push(Some(ty.into()));
        self.locals.resize(end, None);
        Ok(Slot { index: index as u16, kind })
    }

    /// Every local, `this` and the parameters first.
    pub fn slots(&self) -> impl Iterator<Item = (Slot, &Value)> {
        let declared = (0..=u16::MAX)
            .zip(&self.locals)
            .filter_map(|(index, value)| Some((index, value.as_ref()?)));
        declared.map(|(index, value)| (Slot { index, kind: value.kind() }, value))
    }

    pub fn entry_phase(&self) -> Phase {
        if self.method.is_constructor() { Phase::Constructing } else { Phase::Ordinary }
    }

    /// Whether `value` may stand where `wanted` is needed.
    #[inline]
    pub fn accepts(&self, wanted: &Value, value: &Value) -> bool {
        match (wanted, value) {
            (Value::Reference(_), Value::Null) => true,
            (Value::Reference(wanted), Value::Reference(class)) => self.is_subtype(class, wanted),
            _ => wanted == value,
        }
    }

    /// Knows only what needs no class path: see the crate's documentation.
    fn is_subtype(&self, class: &ClassName, wanted: &ClassName) -> bool {
        if class == wanted || wanted.is_object() {
            return true;
        }
        match (class.element(), wanted.element(), &self.owner) {
            (Some(Type::Reference(class)), Some(Type::Reference(wanted)), _) => {
                self.is_subtype(class, wanted)
            }
            (None, None, Some(owner)) => {
                *class == owner.name && owner.supertypes().any(|it| it == wanted)
            }
            _ => false,
        }
    }

    /// A type that both values have, if there is one.
    pub fn common(&self, a: &Value, b: &Value) -> Option<Value> {
        let object = Value::Reference(ClassName::object());
        [a, b, &object].into_iter().find(|it| self.accepts(it, a) && self.accepts(it, b)).cloned()
    }
}

impl fmt::Display for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "method {}{}", self.method.name(), self.method.descriptor())
    }
}
