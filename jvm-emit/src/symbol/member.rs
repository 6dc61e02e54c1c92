//! References to fields and methods.

use std::fmt;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{ClassName, Type, check_length, check_name};
use crate::{Error, Limit};

#[derive(Debug, PartialEq, Eq, Hash)]
struct Member<T> {
    class: ClassName,
    name: Box<str>,
    descriptor: Box<str>,
    parsed: T,
}

/// A field of some class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FieldRef(Arc<Member<Type>>);

/// A method of some class or interface.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MethodRef(Arc<Member<(Signature, InInterface)>>);

type InInterface = bool;
type Parameters = SmallVec<[Type; 2]>;

/// A method descriptor, read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Signature {
    pub parameters: Parameters,
    pub parameter_slots: u8,
    pub result: Option<Type>,
}

impl Signature {
    /// `name` is for an error.
    pub fn parse(name: &str, descriptor: &str) -> Result<Self, Error> {
        let malformed = || Error::malformed("method descriptor", descriptor);
        let (mut rest, mut parameters) =
            (descriptor.strip_prefix('(').ok_or_else(malformed)?, Parameters::new());
        while let Some((parameter, after)) = Type::parse_prefix(rest)? {
            parameters.push(parameter);
            rest = after;
        }
        let result = match rest.strip_prefix(')').ok_or_else(malformed)? {
            "V" => None,
            result => Some(Type::parse(result).map_err(|_| malformed())?),
        };
        Self::new(name, descriptor, parameters, result)
    }

    fn new(
        name: &str,
        descriptor: &str,
        parameters: Parameters,
        result: Option<Type>,
    ) -> Result<Self, Error> {
        let slots: usize = parameters.iter().map(|it| usize::from(it.kind().slots())).sum();
        let parameter_slots = u8::try_from(slots).map_err(|_| Limit::Parameters.passed_by(name))?;
        check_length("descriptor", descriptor)?;
        Ok(Signature { parameters, parameter_slots, result })
    }
}

macro_rules! member_accessors {
    ($($member:ident),*) => {$(
        impl $member {
            /// The class that the search for it starts in.
            pub fn class(&self) -> &ClassName {
                &self.0.class
            }

            /// Its name.
            pub fn name(&self) -> &str {
                &self.0.name
            }

            /// Its descriptor.
            pub fn descriptor(&self) -> &str {
                &self.0.descriptor
            }

            /// The same for all clones, and cheaper to hash than the text.
            pub(crate) fn address(&self) -> usize {
                Arc::as_ptr(&self.0).addr()
            }
        }
    )*};
}

member_accessors!(FieldRef, MethodRef);

impl FieldRef {
    /// A field, from text: `FieldRef::new("java/lang/System", "out", "Ljava/io/PrintStream;")`.
    pub fn new(class: &str, name: &str, descriptor: &str) -> Result<Self, Error> {
        Self::of(&ClassName::new(class)?, name, Type::parse(descriptor)?)
    }

    /// A field, from its parts.
    pub fn of(class: &ClassName, name: &str, ty: Type) -> Result<Self, Error> {
        check_name("field name", name)?;
        if class.element().is_some() {
            return Err(Error::malformed("class with fields", class.as_str()));
        }
        let descriptor = ty.to_string().into_boxed_str();
        check_length("descriptor", &descriptor)?;
        Ok(FieldRef(Arc::new(Member {
            class: class.clone(),
            name: name.into(),
            descriptor,
            parsed: ty,
        })))
    }

    /// Its type.
    pub fn ty(&self) -> &Type {
        &self.0.parsed
    }
}

impl MethodRef {
    /// A method of a class, from text: `MethodRef::new("java/lang/Math", "abs", "(I)I")`.
    pub fn new(class: &str, name: &str, descriptor: &str) -> Result<Self, Error> {
        Self::parse(&ClassName::new(class)?, name, descriptor, false)
    }

    /// A method of an interface, from text.
    pub fn in_interface(interface: &str, name: &str, descriptor: &str) -> Result<Self, Error> {
        Self::parse(&ClassName::new(interface)?, name, descriptor, true)
    }

    /// A method of a class, from its parts. `result` is `None` for `void`.
    pub fn of(
        class: &ClassName,
        name: &str,
        parameters: Vec<Type>,
        result: Option<Type>,
    ) -> Result<Self, Error> {
        let mut descriptor = String::from('(');
        parameters.iter().for_each(|parameter| parameter.describe(&mut descriptor));
        descriptor.push(')');
        match &result {
            Some(result) => result.describe(&mut descriptor),
            None => descriptor.push('V'),
        }
        let signature = Signature::new(name, &descriptor, parameters.into(), result)?;
        Self::checked(class, name, &descriptor, signature, false)
    }

    pub(crate) fn parse(
        class: &ClassName,
        name: &str,
        descriptor: &str,
        in_interface: bool,
    ) -> Result<Self, Error> {
        Self::checked(class, name, descriptor, Signature::parse(name, descriptor)?, in_interface)
    }

    fn checked(
        class: &ClassName,
        name: &str,
        descriptor: &str,
        signature: Signature,
        in_interface: bool,
    ) -> Result<Self, Error> {
        check_name("method name", name)?;
        if in_interface && class.element().is_some() {
            return Err(Error::malformed("interface name", class.as_str()));
        }
        let special = match name {
            "<init>" => signature.result.is_none() && !in_interface,
            "<clinit>" => descriptor == "()V",
            _ => false,
        };
        if name.contains(['<', '>']) && !special {
            return Err(Error::malformed("name for this method", name));
        }
        let (class, name, descriptor) = (class.clone(), name.into(), descriptor.into());
        Ok(MethodRef(Arc::new(Member {
            class,
            name,
            descriptor,
            parsed: (signature, in_interface),
        })))
    }

    /// The method of this name and descriptor in another class.
    pub(crate) fn moved_to(&self, class: &ClassName, in_interface: bool) -> Self {
        if (self.class(), self.is_in_interface()) == (class, in_interface) {
            return self.clone();
        }
        let (name, descriptor) = (self.0.name.clone(), self.0.descriptor.clone());
        let parsed = (self.0.parsed.0.clone(), in_interface);
        MethodRef(Arc::new(Member { class: class.clone(), name, descriptor, parsed }))
    }

    /// The types of its parameters, without `this`.
    pub fn parameters(&self) -> &[Type] {
        &self.0.parsed.0.parameters
    }

    /// The type of its result, or `None` for `void`.
    pub fn result(&self) -> Option<&Type> {
        self.0.parsed.0.result.as_ref()
    }

    pub(crate) fn parameter_slots(&self) -> u8 {
        self.0.parsed.0.parameter_slots
    }

    /// Whether it is named as an interface's method.
    pub fn is_in_interface(&self) -> bool {
        self.0.parsed.1
    }

    pub(crate) fn is_constructor(&self) -> bool {
        self.name() == "<init>"
    }
}

impl fmt::Display for FieldRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{} {}", self.class(), self.name(), self.descriptor())
    }
}

impl fmt::Display for MethodRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}{}", self.class(), self.name(), self.descriptor())
    }
}
