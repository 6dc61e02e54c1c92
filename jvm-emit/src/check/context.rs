//! What is fixed for a whole method.

use std::fmt;
use std::sync::Arc;

use super::{ForeignUse, Phase, Stack, Value};
use crate::class::{Lineage, check_method};
use crate::error::Place;
use crate::{Access, Error, FieldRef, Hierarchy, Limit, Location, MethodRef, Slot, Type};

/// Where the relations between classes come from.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Knowledge {
    /// The declaration of the class being written.
    Own,
    Hierarchy(Hierarchy),
    /// The code has been checked, so every relation that it needs holds.
    Trust,
}

/// A method's declaration and its locals.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Context {
    pub access: Access,
    pub method: MethodRef,
    /// `None` for a static method that may go into any class.
    pub owner: Option<Arc<Lineage>>,
    /// The fields that a constructor may set before it has called another.
    pub early_fields: Box<[FieldRef]>,
    pub knowledge: Knowledge,
    /// What has to be checked again when all classes have their members.
    pub foreign_uses: Vec<ForeignUse>,
    /// Whether it calls an interface's method without `invokeinterface`, which needs Java 8.
    pub calls_interface_code: bool,
    /// By slot. That is `None` if it is the second of a `long` or a `double`, or for scoped locals.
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
        let mut context = Context {
            access,
            method: method.clone(),
            owner,
            early_fields: Box::default(),
            knowledge: Knowledge::Own,
            foreign_uses: Vec::new(),
            calls_interface_code: false,
            locals: Vec::with_capacity(16),
            argument_slots: 0,
        };
        check_method(access, method)
            .map_err(|rule| Error::rule(&context, format!("the method {rule}")))?;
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

    /// The declaration alone.
    pub fn without_locals(&self) -> Self {
        Context {
            method: self.method.clone(),
            owner: self.owner.clone(),
            early_fields: self.early_fields.clone(),
            knowledge: self.knowledge.clone(),
            foreign_uses: self.foreign_uses.clone(),
            locals: Vec::new(),
            ..*self
        }
    }

    /// For going over finished code again, where types may be more exact than when it was written:
    /// upcasts may be gone, and so may the labels that nothing jumps to.
    pub fn trusting(&self) -> Self {
        Context { knowledge: Knowledge::Trust, ..self.clone() }
    }

    pub fn hierarchy(&self) -> Option<&Hierarchy> {
        if let Knowledge::Hierarchy(hierarchy) = &self.knowledge { Some(hierarchy) } else { None }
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

    /// Every local of the whole method, `this` and the parameters first.
    pub fn slots(&self) -> impl Iterator<Item = (Slot, &Value)> {
        let declared = (0..=u16::MAX)
            .zip(&self.locals)
            .filter_map(|(index, value)| Some((index, value.as_ref()?)));
        declared.map(|(index, value)| (Slot { index, kind: value.kind() }, value))
    }

    /// The type of the method's start.
    pub fn entry(&self) -> Stack {
        let constructs = self.method.is_constructor();
        Stack::new(&[], if constructs { Phase::Constructing } else { Phase::Ordinary }, None)
    }

    pub fn has_code(&self) -> bool {
        !self.access.intersects(Access::ABSTRACT | Access::NATIVE)
    }
}

impl Place for Context {
    fn location(&self) -> Option<Box<Location>> {
        Some(Box::new(Location { method: self.method.clone(), instruction: None, line: None }))
    }
}

impl fmt::Display for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "method {}{}", self.method.name(), self.method.descriptor())
    }
}
