//! Classes, and the two forms that they are written in.

mod access;
mod bytes;
mod code;
mod declarations;
mod frames;
mod instructions;
mod jasmin;
mod part;
mod pool;

use std::sync::Arc;

pub use access::Access;
pub use bytes::ClassWriter;
pub(crate) use declarations::check_method;
pub use part::Part;
use rustc_hash::FxHashSet;

use crate::check::Context;
use crate::symbol::fits;
use crate::{Builder, ClassName, Error, FieldRef, Limit, Method, MethodRef, Type};

/// A class and its direct supertypes.
#[derive(Debug, PartialEq)]
pub(crate) struct Lineage {
    pub name: ClassName,
    pub is_interface: bool,
    pub superclass: ClassName,
    pub interfaces: Vec<ClassName>,
}

impl Lineage {
    pub fn supertypes(&self) -> impl Iterator<Item = &ClassName> {
        std::iter::once(&self.superclass).chain(&self.interfaces)
    }
}

/// A class or an interface, with its members in the order that they were added.
#[derive(Clone, Debug)]
pub struct Class {
    access: Access,
    lineage: Arc<Lineage>,
    source_file: Option<String>,
    fields: Vec<(Access, FieldRef)>,
    methods: Vec<Method>,
}

impl Class {
    /// A public class that extends `Object`.
    pub fn new(name: &str) -> Result<Self, Error> {
        Self::declare(Access::PUBLIC, name, "java/lang/Object", &[])
    }

    /// A class or an interface with these flags and direct supertypes. An interface is abstract
    /// without saying so, and its superclass is `java/lang/Object`.
    pub fn declare(
        access: Access,
        name: &str,
        superclass: &str,
        interfaces: &[&str],
    ) -> Result<Self, Error> {
        let class = |name: &str| match ClassName::new(name)? {
            array if array.element().is_some() => Err(Error::malformed("class name", name)),
            class => Ok(class),
        };
        let interfaces = interfaces.iter().copied().map(class).collect::<Result<_, _>>()?;
        let is_interface = access.contains(Access::INTERFACE);
        let access = if is_interface { access | Access::ABSTRACT } else { access };
        let lineage = Lineage {
            name: class(name)?,
            is_interface,
            superclass: class(superclass)?,
            interfaces,
        };

        let broken = |rule: String| Error::rule(format!("class {name}"), rule);
        declarations::check_class(access).map_err(|rule| broken(format!("a class {rule}")))?;
        if is_interface && !lineage.superclass.is_object() {
            return Err(broken("an interface's superclass must be java/lang/Object".into()));
        }
        let mut seen = FxHashSet::from_iter([&lineage.name]);
        if let Some(again) = lineage.supertypes().find(|supertype| !seen.insert(supertype)) {
            return Err(broken(format!(
                "{again} is named twice among the class and its supertypes"
            )));
        }
        let lineage = Arc::new(lineage);
        Ok(Class { access, lineage, source_file: None, fields: Vec::new(), methods: Vec::new() })
    }

    /// Its name.
    pub fn name(&self) -> &ClassName {
        &self.lineage.name
    }

    /// Its fields.
    pub fn fields(&self) -> impl Iterator<Item = &FieldRef> {
        self.fields.iter().map(|(_, field)| field)
    }

    /// Its methods.
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }

    /// Sets the file name that stack traces show.
    pub fn set_source_file(&mut self, name: &str) -> Result<(), Error> {
        if !fits(name) {
            return Err(Limit::Text.passed_by(self.place()));
        }
        self.source_file = Some(name.into());
        Ok(())
    }

    /// Adds a field, and gives a reference to it.
    pub fn add_field(&mut self, access: Access, name: &str, ty: &Type) -> Result<FieldRef, Error> {
        let field = FieldRef::of(self.name(), name, ty.clone())?;
        declarations::check_field(access, self.lineage.is_interface)
            .map_err(|rule| Error::rule(self.place(), format!("the field {name} {rule}")))?;
        self.fields.push((access, field.clone()));
        Ok(field)
    }

    /// Starts the code of a method or a constructor. Pass the result to [`add_method`](Self::add_method).
    ///
    /// Before it calls another, a constructor may set the fields that the class has by now.
    pub fn method(&self, access: Access, name: &str, descriptor: &str) -> Result<Builder, Error> {
        Builder::of_method(self.context(access, name, descriptor)?)
    }

    /// Adds a method that has code, and gives a reference to it.
    pub fn add_method(&mut self, method: Method) -> Result<MethodRef, Error> {
        self.admit(&method.context)?;
        let reference = method.reference().clone();
        self.methods.push(method);
        Ok(reference)
    }

    /// Adds an abstract or native method, and gives a reference to it.
    pub fn declare_method(
        &mut self,
        access: Access,
        name: &str,
        descriptor: &str,
    ) -> Result<MethodRef, Error> {
        let context = self.context(access, name, descriptor)?;
        if context.has_code() {
            return Err(Error::rule(context, "a method with no code must be abstract or native"));
        }
        self.add_method(Method::declared(context))
    }

    /// Its methods, for another class to take.
    pub fn into_methods(self) -> Vec<Method> {
        self.methods
    }

    fn context(&self, access: Access, name: &str, descriptor: &str) -> Result<Context, Error> {
        let method = MethodRef::parse(self.name(), name, descriptor, self.lineage.is_interface)?;
        let mut context = Context::new(access, &method, Some(self.lineage.clone()))?;
        if method.is_constructor() {
            context.early_fields = self.fields().cloned().collect();
        }
        Ok(context)
    }

    fn place(&self) -> String {
        format!("class {}", self.name())
    }

    /// Whether a method can be one of this class's.
    fn admit(&self, context: &Context) -> Result<(), Error> {
        if context.owner.as_ref().is_some_and(|owner| *owner != self.lineage)
            || !self.fields().take(context.early_fields.len()).eq(&context.early_fields)
        {
            return Err(Error::rule(
                self.place(),
                format!("{context} was written for another class"),
            ));
        }
        if self.lineage.is_interface {
            declarations::check_interface_method(context.access, &context.method)
                .map_err(|rule| Error::rule(context, format!("an interface's method {rule}")))?;
        }
        Ok(())
    }
}
