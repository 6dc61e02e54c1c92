//! Attributes of classes, fields and methods (JVMS 4.7).

mod annotation;
mod encode;
mod raw;
mod signature;

pub use annotation::{Annotation, Element};
pub use raw::RawAttribute;
use rustc_hash::FxHashSet;

use super::code::Encoder;
use super::declarations::{self, Verdict, require};
use crate::error::Place;
use crate::{Access, Class, ClassName, Constant, Error, FieldRef, Kind, MethodRef, Type};

/// What a class, a field or a method can say of itself. Each may have one attribute of each name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Attribute {
    /// A static field's first value: a number or a string of the field's type.
    ConstantValue(Constant),
    /// The generic type of a class, a field or a method, such as `Ljava/util/List<TT;>;`.
    Signature(String),
    /// What a method says that it throws.
    Exceptions(Vec<ClassName>),
    /// The nested classes that a class is, has or names.
    InnerClasses(Vec<InnerClass>),
    /// The class that a local or anonymous class is in, and the method unless it is in an initialiser.
    EnclosingMethod(ClassName, Option<MethodRef>),
    /// The class whose private members this one shares. It needs [Java 11](crate::Version).
    NestHost(ClassName),
    /// The classes that have this one as their host. It needs Java 11.
    NestMembers(Vec<ClassName>),
    /// The only classes that may extend or implement this one. It needs Java 17.
    PermittedSubclasses(Vec<ClassName>),
    /// Annotations that reflection sees.
    VisibleAnnotations(Vec<Annotation>),
    /// Annotations that only tools see.
    InvisibleAnnotations(Vec<Annotation>),
    /// For each parameter of a method, the annotations that reflection sees.
    VisibleParameterAnnotations(Vec<Vec<Annotation>>),
    /// For each parameter of a method, the annotations that only tools see.
    InvisibleParameterAnnotations(Vec<Vec<Annotation>>),
    /// The default value of a method of an annotation interface.
    AnnotationDefault(Element),
    /// The flags and the name, if it has one, of each parameter of a method.
    MethodParameters(Vec<(Access, Option<String>)>),
    /// Says that it should no longer be used.
    Deprecated,
    /// Any other.
    Raw(RawAttribute),
}

/// An entry of [`Attribute::InnerClasses`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InnerClass {
    /// The nested class.
    pub class: ClassName,
    /// The class that it is a member of, or `None` if it is local or anonymous.
    pub outer: Option<ClassName>,
    /// Its name in the source, or `None` if it is anonymous.
    pub simple_name: Option<String>,
    /// Its flags in the source, where it may be private, protected or static.
    pub access: Access,
}

/// What an attribute is added to.
#[derive(Clone, Copy)]
pub(crate) enum Holder<'h> {
    Class(&'h Class),
    Field(&'h FieldRef),
    Method(&'h MethodRef),
}

impl Attribute {
    /// Its name in the class file.
    pub fn name(&self) -> &str {
        match self {
            Self::ConstantValue(_) => "ConstantValue",
            Self::Signature(_) => "Signature",
            Self::Exceptions(_) => "Exceptions",
            Self::InnerClasses(_) => "InnerClasses",
            Self::EnclosingMethod(..) => "EnclosingMethod",
            Self::NestHost(_) => "NestHost",
            Self::NestMembers(_) => "NestMembers",
            Self::PermittedSubclasses(_) => "PermittedSubclasses",
            Self::VisibleAnnotations(_) => "RuntimeVisibleAnnotations",
            Self::InvisibleAnnotations(_) => "RuntimeInvisibleAnnotations",
            Self::VisibleParameterAnnotations(_) => "RuntimeVisibleParameterAnnotations",
            Self::InvisibleParameterAnnotations(_) => "RuntimeInvisibleParameterAnnotations",
            Self::AnnotationDefault(_) => "AnnotationDefault",
            Self::MethodParameters(_) => "MethodParameters",
            Self::Deprecated => "Deprecated",
            Self::Raw(raw) => &raw.name,
        }
    }

    /// Whether it may join the attributes that `holder` has.
    pub(crate) fn check(
        &self,
        holder: Holder,
        others: &[Attribute],
        place: impl Place,
    ) -> Result<(), Error> {
        let has = |name: &str| others.iter().any(|other| other.name() == name);
        let is_both = [["NestHost", "NestMembers"], ["NestMembers", "NestHost"]]
            .into_iter()
            .any(|[own, other]| self.name() == own && has(other));
        require(!has(self.name()), "is given twice")
            .and(require(!is_both, "would make it both the host of a nest and a member"))
            .and_then(|()| self.suits(holder))
            .map_err(|rule| Error::rule(&place, format!("the attribute {} {rule}", self.name())))?;
        // This finds whatever is too long.
        Encoder::default().attributes(std::slice::from_ref(self), &place)
    }

    fn suits(&self, holder: Holder) -> Verdict {
        match (self, holder) {
            (Self::ConstantValue(constant), Holder::Field(field)) => {
                require(is_value_of(constant, field.ty()), "is no number or string of its type")
            }
            (Self::Signature(text), _) => {
                require(signature::is_valid(text, holder), &format!("is malformed: {text:?}"))
            }
            (Self::InnerClasses(classes), Holder::Class(_)) => check_inner_classes(classes),
            (Self::EnclosingMethod(class, method), Holder::Class(_)) => {
                let is_its = method.as_ref().is_none_or(|method| method.class() == class);
                require(is_its, "names a method of another class").and(no_arrays([class]))
            }
            (Self::NestHost(host), Holder::Class(_)) => no_arrays([host]),
            (Self::PermittedSubclasses(_), Holder::Class(it))
                if it.access.contains(Access::FINAL) =>
            {
                Err("cannot be on a final class".into())
            }
            (Self::NestMembers(classes) | Self::PermittedSubclasses(classes), Holder::Class(_))
            | (Self::Exceptions(classes), Holder::Method(_)) => no_arrays(classes),
            (
                Self::VisibleParameterAnnotations(lists)
                | Self::InvisibleParameterAnnotations(lists),
                Holder::Method(method),
            ) => require(lists.len() <= method.parameters().len(), "has too many parameters"),
            (Self::MethodParameters(all), Holder::Method(method)) => {
                require(all.len() == method.parameters().len(), "needs each parameter once")?;
                all.iter().try_for_each(|(access, _)| declarations::check_parameter(*access))
            }
            (Self::Raw(raw), _) => require(
                !["Code", "BootstrapMethods", "SourceFile"].contains(&raw.name.as_str()),
                "cannot be given as bytes",
            ),
            (Self::AnnotationDefault(_), Holder::Method(_))
            | (Self::VisibleAnnotations(_) | Self::InvisibleAnnotations(_) | Self::Deprecated, _) => {
                Ok(())
            }
            (_, Holder::Class(_)) => Err("cannot be on a class".into()),
            (_, Holder::Field(_)) => Err("cannot be on a field".into()),
            (_, Holder::Method(_)) => Err("cannot be on a method".into()),
        }
    }
}

fn is_value_of(constant: &Constant, ty: &Type) -> bool {
    match (constant, ty) {
        (Constant::Int(value), Type::Boolean) => (0..=1).contains(value),
        (Constant::Int(value), Type::Byte) => i8::try_from(*value).is_ok(),
        (Constant::Int(value), Type::Short) => i16::try_from(*value).is_ok(),
        (Constant::Int(value), Type::Char) => u16::try_from(*value).is_ok(),
        (Constant::String(_), _) => constant.ty() == *ty,
        (Constant::Dynamic(_), _) => false,
        _ => constant.ty() == *ty && ty.kind() != Kind::Reference,
    }
}

fn no_arrays<'c>(classes: impl IntoIterator<Item = &'c ClassName>) -> Verdict {
    match classes.into_iter().find(|class| class.element().is_some()) {
        Some(array) => Err(format!("names the array type {array}")),
        None => Ok(()),
    }
}

fn check_inner_classes(classes: &[InnerClass]) -> Verdict {
    let mut seen = FxHashSet::default();
    classes.iter().try_for_each(|InnerClass { class, outer, simple_name, access }| {
        no_arrays(outer.iter().chain([class]))?;
        require(seen.insert(class), "is listed twice")
            .and(require(outer.as_ref() != Some(class), "is a member of itself"))
            .and(require(outer.is_none() || simple_name.is_some(), "is a member with no name"))
            .and(declarations::check_inner_class(*access))
            .map_err(|rule| format!("has {class}, which {rule}"))
    })
}
