//! The rules for calls and construction.

use smallvec::SmallVec;

use super::{Checked, Context, Phase, Refusal, State, Value, is_vague, needs, require};
use crate::{Invoke, Limit, MethodRef};

impl State {
    pub(super) fn invoke(&mut self, how: Invoke, method: &MethodRef, context: &Context) -> Checked {
        require(method.name() != "<clinit>", "calls a class initialiser")?;
        require(
            how == Invoke::Special || !method.is_constructor(),
            "calls a constructor, which needs invokespecial",
        )?;
        if context.hierarchy().is_some() {
            let is_interface = context.is_interface(method.class());
            require(
                is_interface != Some(true) || method.is_in_interface(),
                "takes an interface for a class",
            )?;
            require(
                is_interface != Some(false) || !method.is_in_interface(),
                "takes a class for an interface",
            )?;
        }
        let mut wanted = SmallVec::<[Value; 8]>::new();
        if how != Invoke::Static {
            wanted.push(self.receiver(how, method, context)?);
        }
        wanted.extend(method.parameters().iter().map(Value::from));
        self.pop(&wanted, context)?;
        if method.is_constructor() {
            self.initialize(&wanted[0], context);
        }
        self.values.extend(method.result().map(Value::from));
        Ok(())
    }

    /// What a call needs under its arguments.
    fn receiver(
        &self,
        how: Invoke,
        method: &MethodRef,
        context: &Context,
    ) -> Result<Value, Box<Refusal>> {
        if method.parameter_slots() == u8::MAX {
            return Err(Box::new(Refusal::Passes(Limit::Parameters)));
        }
        let (class, owner) = (method.class(), context.owner.as_deref());
        let found = match self.values.iter().nth_back(method.parameters().len()) {
            Some(Value::Reference(found)) => Some(found),
            _ => None,
        };
        let wanted = match how {
            Invoke::Interface => {
                let is_interface = method.is_in_interface() && !context.is_known_class(class);
                require(is_interface, "calls a class's method")?;
                // Whether any other object implements the interface is checked when the code runs.
                found.filter(|found| found.element().is_none() && !is_vague(found)).unwrap_or(class)
            }
            Invoke::Special if method.is_constructor() => return self.constructed(method, context),
            Invoke::Special => {
                let related = owner.filter(|owner| match method.is_in_interface() {
                    in_interface if *class == owner.name => in_interface == owner.is_interface,
                    true => owner.interfaces.contains(class),
                    false => {
                        context.is_subtype(&owner.name, class) && !owner.interfaces.contains(class)
                    }
                });
                require(
                    related.is_some(),
                    "calls a method of neither this class nor a direct supertype nor a superclass",
                )?;
                context.method.class()
            }
            _ => {
                require(!method.is_in_interface(), "calls an interface's method")?;
                class
            }
        };
        Ok(Value::Reference(wanted.clone()))
    }

    /// The object that a call of `constructor` would construct.
    fn constructed(
        &self,
        constructor: &MethodRef,
        context: &Context,
    ) -> Result<Value, Box<Refusal>> {
        let class = constructor.class();
        let own_or_super = context
            .owner
            .as_ref()
            .is_some_and(|owner| [&owner.name, &owner.superclass].contains(&class));
        match self.values.iter().nth_back(constructor.parameters().len()) {
            Some(object @ Value::Uninitialized(made, _)) if made == class => Ok(object.clone()),
            Some(Value::UninitializedThis) if own_or_super => Ok(Value::UninitializedThis),
            _ => {
                let parameters = constructor.parameters().iter().map(Value::from);
                Err(needs([Value::Uninitialized(class.clone(), 0)].into_iter().chain(parameters)))
            }
        }
    }

    fn initialize(&mut self, object: &Value, context: &Context) {
        let class = match object {
            Value::Uninitialized(class, _) => class,
            _ => {
                self.phase = Phase::Ordinary;
                context.method.class()
            }
        };
        for copy in self.values.iter_mut().filter(|value| *value == object) {
            *copy = Value::Reference(class.clone());
        }
    }
}
