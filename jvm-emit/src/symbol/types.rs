//! The types of fields, parameters and locals.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, LazyLock};

use super::{check_length, check_name};
use crate::{Error, Kind, Limit};

/// A field type. It displays as its descriptor.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// `boolean`
    Boolean,
    /// `byte`
    Byte,
    /// `short`
    Short,
    /// `char`
    Char,
    /// `int`
    Int,
    /// `long`
    Long,
    /// `float`
    Float,
    /// `double`
    Double,
    /// A class, an interface or an array.
    Reference(ClassName),
}

static PRIMITIVES: [(char, Type); 8] = [
    ('Z', Type::Boolean),
    ('B', Type::Byte),
    ('S', Type::Short),
    ('C', Type::Char),
    ('I', Type::Int),
    ('J', Type::Long),
    ('F', Type::Float),
    ('D', Type::Double),
];

impl Type {
    /// Reads a descriptor such as `I` or `[Ljava/lang/String;`.
    pub fn parse(descriptor: &str) -> Result<Self, Error> {
        match Self::parse_prefix(descriptor)? {
            Some((ty, "")) => Ok(ty),
            _ => Err(Error::malformed("field descriptor", descriptor)),
        }
    }

    /// The type that `text` starts with, if any, and the text after it.
    pub(super) fn parse_prefix(text: &str) -> Result<Option<(Self, &str)>, Error> {
        let base = text.trim_start_matches('[');
        let first = base.chars().next();
        let primitive = PRIMITIVES.iter().find(|(letter, _)| first == Some(*letter));
        let (mut ty, rest) =
            match (primitive, base.strip_prefix('L').and_then(|it| it.split_once(';'))) {
                (Some((_, ty)), _) => (ty.clone(), &base[1..]),
                (_, Some((name, rest))) => (Type::Reference(ClassName::of_class(name)?), rest),
                _ => return Ok(None),
            };
        for _ in 0..text.len() - base.len() {
            ty = Type::Reference(ClassName::array_of(ty)?);
        }
        Ok(Some((ty, rest)))
    }

    /// Appends its descriptor.
    pub(super) fn describe(&self, out: &mut String) {
        match self {
            Type::Reference(array) if array.element().is_some() => out.push_str(array.as_str()),
            Type::Reference(class) => out.extend(["L", class.as_str(), ";"]),
            _ => out.extend(PRIMITIVES.iter().find(|(_, ty)| ty == self).map(|(letter, _)| letter)),
        }
    }

    /// How the JVM holds a value of this type.
    pub fn kind(&self) -> Kind {
        match self {
            Type::Boolean | Type::Byte | Type::Short | Type::Char | Type::Int => Kind::Int,
            Type::Long => Kind::Long,
            Type::Float => Kind::Float,
            Type::Double => Kind::Double,
            Type::Reference(_) => Kind::Reference,
        }
    }
}

impl From<ClassName> for Type {
    fn from(class: ClassName) -> Self {
        Type::Reference(class)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut descriptor = String::new();
        self.describe(&mut descriptor);
        f.pad(&descriptor)
    }
}

/// A class, an interface or an array type, by its internal name: `java/lang/String`, `[I`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ClassName(Arc<Named>);

struct Named {
    name: Box<str>,
    element: Option<Type>,
    /// Where classes have merged, the further interfaces that they all have. The verifier takes any
    /// class for an interface, so no frame needs these, and they make no other name.
    also: Box<[ClassName]>,
}

impl PartialEq for Named {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Named {}

impl Hash for Named {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

macro_rules! well_known {
    ($($function:ident = $name:literal,)*) => {$(
        #[doc = concat!("`", $name, "`.")]
        pub fn $function() -> Self {
            static NAME: LazyLock<ClassName> =
                LazyLock::new(|| ClassName::unchecked($name, None));
            NAME.clone()
        }
    )*};
}

impl ClassName {
    well_known! {
        object = "java/lang/Object",
        string = "java/lang/String",
        throwable = "java/lang/Throwable",
        class = "java/lang/Class",
        method_type = "java/lang/invoke/MethodType",
        method_handle = "java/lang/invoke/MethodHandle",
    }

    /// Reads an internal name.
    pub fn new(name: &str) -> Result<Self, Error> {
        match name.starts_with('[').then(|| Type::parse(name)).transpose()? {
            Some(Type::Reference(array)) => Ok(array),
            _ => Self::of_class(name),
        }
    }

    fn unchecked(name: &str, element: Option<Type>) -> Self {
        ClassName(Arc::new(Named { name: name.into(), element, also: Box::default() }))
    }

    /// This class, for a value that has some further interfaces.
    pub(crate) fn and(&self, also: impl Iterator<Item = ClassName>) -> Self {
        let mut also: Vec<ClassName> = also.collect();
        also.sort_by(|a, b| a.as_str().cmp(b.as_str()));
        also.dedup();
        ClassName(Arc::new(Named { name: self.0.name.clone(), element: None, also: also.into() }))
    }

    pub(crate) fn also(&self) -> &[ClassName] {
        &self.0.also
    }

    /// Whether they are clones of each other.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn package(&self) -> &str {
        self.as_str().rsplit_once('/').map_or("", |(package, _)| package)
    }

    fn of_class(name: &str) -> Result<Self, Error> {
        check_length("class name", name)?;
        if name.split('/').any(|part| check_name("class name", part).is_err()) {
            return Err(Error::malformed("class name", name));
        }
        Ok(Self::unchecked(name, None))
    }

    /// The type of arrays of `element`.
    pub fn array_of(element: Type) -> Result<Self, Error> {
        let name = format!("[{element}");
        check_length("array type", &name)?;
        let array = Self::unchecked(&name, Some(element));
        if array.dimensions() > 255 {
            Err(Limit::Dimensions.passed_by("an array type"))
        } else {
            Ok(array)
        }
    }

    /// The internal name.
    pub fn as_str(&self) -> &str {
        &self.0.name
    }

    /// The type of the elements, if this is an array type.
    pub fn element(&self) -> Option<&Type> {
        self.0.element.as_ref()
    }

    pub(crate) fn dimensions(&self) -> usize {
        self.as_str().bytes().take_while(|&byte| byte == b'[').count()
    }

    pub(crate) fn is_object(&self) -> bool {
        self.as_str() == "java/lang/Object"
    }
}

impl fmt::Display for ClassName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for ClassName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
