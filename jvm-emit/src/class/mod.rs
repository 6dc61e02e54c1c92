//! Classes, and the two forms that they are written in.

mod access;
mod attribute;
mod bytes;
mod code;
mod declarations;
mod frames;
mod inheritance;
mod instructions;
mod jasmin;
mod part;
mod pool;
mod version;

use std::fmt::Display;
use std::sync::Arc;

pub use access::Access;
pub(crate) use attribute::Holder;
pub use attribute::{Annotation, Attribute, Element, InnerClass, RawAttribute};
pub use bytes::ClassWriter;
pub(crate) use declarations::{OBJECT_METHODS, check_method};
pub use part::Part;
pub(crate) use pool::tag;
use rustc_hash::{FxHashMap, FxHashSet};
pub use version::Version;

use crate::check::{Context, Knowledge};
use crate::symbol::fits;
use crate::{Builder, ClassName, Error, FieldRef, Hierarchy, Limit, Method, MethodRef, Type};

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

#[derive(Clone, Debug)]
struct Field {
    access: Access,
    reference: FieldRef,
    attributes: Vec<Attribute>,
}

/// A class or an interface, with its members in the order that they were added.
#[derive(Clone, Debug)]
pub struct Class {
    access: Access,
    lineage: Arc<Lineage>,
    version: Version,
    hierarchy: Option<Hierarchy>,
    source_file: Option<String>,
    attributes: Vec<Attribute>,
    fields: Vec<Field>,
    methods: Vec<Method>,
    field_numbers: FxHashMap<FieldRef, usize>,
    method_numbers: FxHashMap<MethodRef, usize>,
}

impl Class {
    /// A public class that extends `Object`.
    pub fn new(name: &str) -> Result<Self, Error> {
        Self::declare(Access::PUBLIC, name, "java/lang/Object", &[])
    }

    /// A class or an interface with these flags and direct supertypes. An interface is abstract
    /// without saying so, and its superclass is `java/lang/Object`. So is that of a module.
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
        let lineage = Lineage {
            interfaces: interfaces.iter().copied().map(class).collect::<Result<_, _>>()?,
            name: class(name)?,
            is_interface: access.contains(Access::INTERFACE),
            superclass: class(superclass)?,
        };
        let class = Class {
            access: access.completed(),
            lineage: Arc::new(lineage),
            version: Version::default(),
            hierarchy: None,
            source_file: None,
            attributes: Vec::new(),
            fields: Vec::new(),
            methods: Vec::new(),
            field_numbers: FxHashMap::default(),
            method_numbers: FxHashMap::default(),
        };
        class.check_declaration().map_err(|rule| class.broken(rule))?;
        Ok(class)
    }

    fn check_declaration(&self) -> declarations::Verdict {
        let Lineage { name, is_interface, superclass, interfaces } = &*self.lineage;
        declarations::check_class(self.access).map_err(|rule| format!("a class {rule}"))?;
        declarations::require(
            !is_interface || superclass.is_object(),
            "an interface's superclass must be java/lang/Object",
        )?;
        let is_bare = superclass.is_object() && interfaces.is_empty();
        declarations::require(
            !self.is_module() || name.as_str() == "module-info" && is_bare,
            "a module is called module-info, and has no supertypes",
        )?;
        let mut seen = FxHashSet::from_iter([name]);
        match self.lineage.supertypes().find(|supertype| !seen.insert(supertype)) {
            Some(again) => {
                Err(format!("{again} is named twice among the class and its supertypes"))
            }
            None => Ok(()),
        }
    }

    /// Its name.
    pub fn name(&self) -> &ClassName {
        &self.lineage.name
    }

    /// The class that it extends.
    pub fn superclass(&self) -> &ClassName {
        &self.lineage.superclass
    }

    /// Its fields, each with its flags and its attributes.
    pub fn declared_fields(&self) -> impl Iterator<Item = (&FieldRef, Access, &[Attribute])> {
        self.fields.iter().map(|field| (&field.reference, field.access, &field.attributes[..]))
    }

    /// Its fields.
    pub fn fields(&self) -> impl Iterator<Item = &FieldRef> {
        self.fields.iter().map(|field| &field.reference)
    }

    /// Its methods.
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }

    /// Sets the version of the class file. Whatever needs a later one is an error when it is written.
    pub fn set_version(&mut self, version: Version) {
        self.version = version;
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
            .map_err(|rule| self.broken(format!("the field {name} {rule}")))?;
        if self.field_numbers.contains_key(&field) {
            return Err(self.declared_twice(name, field.descriptor()));
        }
        self.publish(access, name, field.descriptor());
        self.field_numbers.insert(field.clone(), self.fields.len());
        self.fields.push(Field { access, reference: field.clone(), attributes: Vec::new() });
        Ok(field)
    }

    /// Starts the code of a method or a constructor. Pass the result to [`add_method`](Self::add_method).
    ///
    /// Before it calls another, a constructor may set the fields that the class has by now.
    pub fn method(&self, access: Access, name: &str, descriptor: &str) -> Result<Builder, Error> {
        Builder::of_method(self.context(access, name, descriptor)?)
    }

    /// Adds a method that has code, and gives a reference to it in this class.
    pub fn add_method(&mut self, method: Method) -> Result<MethodRef, Error> {
        self.admit(&method.context)?;
        let reference = method.reference().moved_to(self.name(), self.lineage.is_interface);
        if self.method_numbers.contains_key(&reference) {
            return Err(self.declared_twice(reference.name(), reference.descriptor()));
        }
        self.publish(method.access(), reference.name(), reference.descriptor());
        self.method_numbers.insert(reference.clone(), self.methods.len());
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

    /// Adds an attribute to the class itself.
    pub fn add_attribute(&mut self, attribute: Attribute) -> Result<(), Error> {
        attribute.check(Holder::Class(self), &self.attributes, self.place())?;
        self.attributes.push(attribute);
        self.publish_subclasses();
        Ok(())
    }

    /// Adds an attribute to one of its fields.
    pub fn add_field_attribute(
        &mut self,
        field: &FieldRef,
        attribute: Attribute,
    ) -> Result<(), Error> {
        let missing = || self.broken(format!("there is no field {field}"));
        let number = *self.field_numbers.get(field).ok_or_else(missing)?;
        let place = format!("field {} of {}", field.name(), self.place());
        let attributes = &mut self.fields[number].attributes;
        attribute.check(Holder::Field(field), attributes, place)?;
        attributes.push(attribute);
        Ok(())
    }

    /// Adds an attribute to one of its methods. See also [`Method::add_attribute`].
    pub fn add_method_attribute(
        &mut self,
        method: &MethodRef,
        attribute: Attribute,
    ) -> Result<(), Error> {
        let missing = || self.broken(format!("there is no method {method}"));
        let number = *self.method_numbers.get(method).ok_or_else(missing)?;
        self.methods[number].add_attribute(attribute)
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
        if let Some(hierarchy) = &self.hierarchy {
            self.check_supertypes()?;
            context.knowledge = Knowledge::Hierarchy(hierarchy.clone());
        }
        Ok(context)
    }

    fn is_module(&self) -> bool {
        self.access == Access::MODULE
    }

    fn place(&self) -> String {
        format!("class {}", self.name())
    }

    fn broken(&self, rule: impl Display) -> Error {
        Error::in_class(self.name(), rule)
    }

    fn declared_twice(&self, name: &str, descriptor: &str) -> Error {
        self.broken(format!("{name} {descriptor} is declared twice"))
    }

    /// Whether a method can be one of this class's.
    fn admit(&self, context: &Context) -> Result<(), Error> {
        if context.owner.as_ref().is_some_and(|owner| *owner != self.lineage)
            || !self.fields().take(context.early_fields.len()).eq(&context.early_fields)
        {
            return Err(self.broken(format!("{context} was written for another class")));
        }
        if self.lineage.is_interface {
            declarations::check_interface_method(context.access, &context.method)
                .map_err(|rule| Error::rule(context, format!("an interface's method {rule}")))?;
        }
        self.check_inherited(context)
    }
}
