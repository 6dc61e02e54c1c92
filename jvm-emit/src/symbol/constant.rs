//! What `ldc` can push and bootstrap methods can take (JVMS 4.4.8 to 4.4.10, and 4.7.23).

use std::fmt;
use std::sync::Arc;

use super::member::Signature;
use super::{ClassName, FieldRef, MethodRef, Type, check_length, check_name};
use crate::{Error, Invoke, Limit};

/// How deep constants and annotations may be within each other.
pub(crate) const MOST_NESTING: usize = 255;

/// A loadable constant. Each case can be made from its content with `into`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Constant {
    /// An `int`, or anything smaller.
    Int(i32),
    /// A `long`.
    Long(i64),
    /// A `float`.
    Float(f32),
    /// A `double`.
    Double(f64),
    /// A `String`.
    String(String),
    /// A `java.lang.Class`.
    Class(ClassName),
    /// A `java.lang.invoke.MethodType`.
    MethodType(MethodType),
    /// A `java.lang.invoke.MethodHandle`.
    MethodHandle(MethodHandle),
    /// Whatever a bootstrap method gives. It needs [Java 11](crate::Version).
    Dynamic(DynamicConstant),
}

from_content! { Constant:
    Int(i32), Long(i64), Float(f32), Double(f64), String(String), String(&str), Class(ClassName),
    MethodType(MethodType), MethodHandle(MethodHandle), Dynamic(DynamicConstant)
}

impl Constant {
    /// The type of its value.
    pub fn ty(&self) -> Type {
        match self {
            Constant::Int(_) => Type::Int,
            Constant::Long(_) => Type::Long,
            Constant::Float(_) => Type::Float,
            Constant::Double(_) => Type::Double,
            Constant::String(_) => ClassName::string().into(),
            Constant::Class(_) => ClassName::class().into(),
            Constant::MethodType(_) => ClassName::method_type().into(),
            Constant::MethodHandle(_) => ClassName::method_handle().into(),
            Constant::Dynamic(constant) => constant.ty().clone(),
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if let Constant::String(text) = self { check_length("string", text) } else { Ok(()) }
    }
}

/// The types of a method's parameters and of its result.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MethodType(Arc<(Box<str>, Signature)>);

impl MethodType {
    /// Reads a descriptor such as `(I)V`.
    pub fn parse(descriptor: &str) -> Result<Self, Error> {
        let signature = Signature::parse("a method type", descriptor)?;
        Ok(MethodType(Arc::new((descriptor.into(), signature))))
    }

    /// Its descriptor.
    pub fn descriptor(&self) -> &str {
        &self.0.0
    }

    /// The types of its parameters.
    pub fn parameters(&self) -> &[Type] {
        &self.0.1.parameters
    }

    /// The type of its result, or `None` for `void`.
    pub fn result(&self) -> Option<&Type> {
        self.0.1.result.as_ref()
    }

    pub(crate) fn parameter_slots(&self) -> u8 {
        self.0.1.parameter_slots
    }
}

/// An instruction that names a member, as a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MethodHandle {
    /// Its number in table 5.4.3.5-A of the specification.
    pub(crate) kind: u8,
    pub(crate) member: Handled,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Handled {
    Field(FieldRef),
    Method(MethodRef),
}

macro_rules! field_handles {
    ($($function:ident = $kind:literal, $mnemonic:literal;)*) => {$(
        #[doc = concat!("The handle that does `", $mnemonic, "`.")]
        pub fn $function(field: &FieldRef) -> Self {
            MethodHandle { kind: $kind, member: Handled::Field(field.clone()) }
        }
    )*};
}

impl MethodHandle {
    field_handles! {
        get_field = 1, "getfield";
        get_static = 2, "getstatic";
        put_field = 3, "putfield";
        put_static = 4, "putstatic";
    }

    /// The handle that calls a method. With [`Invoke::Special`] and a constructor, it makes an object.
    pub fn invoke(how: Invoke, method: &MethodRef) -> Result<Self, Error> {
        let kind = match (how, method.name(), method.is_in_interface()) {
            (Invoke::Special, "<init>", _) => Ok(8),
            (_, "<init>", _) => Err("a constructor needs Invoke::Special"),
            (_, "<clinit>", _) => Err("a class initialiser cannot be called"),
            (Invoke::Virtual, _, false) => Ok(5),
            (Invoke::Virtual, _, true) => Err("an interface's method needs Invoke::Interface"),
            (Invoke::Static, ..) => Ok(6),
            (Invoke::Special, ..) => Ok(7),
            (Invoke::Interface, _, true) => Ok(9),
            (Invoke::Interface, _, false) => Err("a class's method needs Invoke::Virtual"),
        };
        let kind = kind.map_err(|rule| Error::rule(format!("a handle of {method}"), rule))?;
        Ok(MethodHandle { kind, member: Handled::Method(method.clone()) })
    }
}

impl fmt::Display for MethodHandle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const KINDS: &str = "getField getStatic putField putStatic invokeVirtual invokeStatic \
            invokeSpecial newInvokeSpecial invokeInterface";
        let kind = KINDS.split(' ').nth(usize::from(self.kind) - 1).unwrap_or_default();
        match &self.member {
            Handled::Field(field) => write!(f, "{kind} {field}"),
            Handled::Method(method) => write!(f, "{kind} {method}"),
        }
    }
}

/// A method that links a [`CallSite`] or computes a [`DynamicConstant`], and its further arguments.
#[derive(Clone, PartialEq)]
pub struct Bootstrap(Arc<Call>);

#[derive(PartialEq)]
struct Call {
    method: MethodHandle,
    arguments: Vec<Constant>,
    nesting: usize,
}

impl Bootstrap {
    /// The JVM passes a lookup, a name and a type, and then `arguments`.
    pub fn new(method: MethodHandle, arguments: Vec<Constant>) -> Result<Self, Error> {
        arguments.iter().try_for_each(Constant::check)?;
        let nesting = |argument: &Constant| match argument {
            Constant::Dynamic(constant) => constant.bootstrap().0.nesting,
            _ => 0,
        };
        let nesting = 1 + arguments.iter().map(nesting).max().unwrap_or(0);
        if nesting > MOST_NESTING {
            return Err(Limit::Nesting.passed_by(format!("the bootstrap method {method}")));
        } else if arguments.len() > usize::from(u16::MAX) {
            return Err(Limit::Entries.passed_by(format!("the bootstrap method {method}")));
        }
        Ok(Bootstrap(Arc::new(Call { method, arguments, nesting })))
    }

    /// The method.
    pub fn method(&self) -> &MethodHandle {
        &self.0.method
    }

    /// Its further arguments.
    pub fn arguments(&self) -> &[Constant] {
        &self.0.arguments
    }

    /// The same for all clones.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }
}

/// Arguments may share their parts, and so be exponentially long as text.
impl fmt::Debug for Bootstrap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} with {} arguments", self.method(), self.arguments().len())
    }
}

#[derive(Debug, PartialEq)]
struct Linked<T> {
    name: Box<str>,
    ty: T,
    bootstrap: Bootstrap,
}

/// What an `invokedynamic` calls.
#[derive(Clone, Debug, PartialEq)]
pub struct CallSite(Arc<Linked<MethodType>>);

/// A constant that a bootstrap method computes when it is first used.
#[derive(Clone, Debug, PartialEq)]
pub struct DynamicConstant(Arc<Linked<Type>>);

macro_rules! linked_accessors {
    ($($linked:ident: $ty:ident),*) => {$(
        impl $linked {
            /// The name that the bootstrap method is given.
            pub fn name(&self) -> &str {
                &self.0.name
            }

            /// Its type.
            pub fn ty(&self) -> &$ty {
                &self.0.ty
            }

            /// What links it.
            pub fn bootstrap(&self) -> &Bootstrap {
                &self.0.bootstrap
            }
        }
    )*};
}

linked_accessors!(CallSite: MethodType, DynamicConstant: Type);

impl CallSite {
    /// A call that pops the parameters of `descriptor`, and pushes its result.
    pub fn new(name: &str, descriptor: &str, bootstrap: &Bootstrap) -> Result<Self, Error> {
        check_name("name for a call site", name)?;
        if name.contains(['<', '>']) {
            return Err(Error::malformed("name for a call site", name));
        }
        let (ty, bootstrap) = (MethodType::parse(descriptor)?, bootstrap.clone());
        Ok(CallSite(Arc::new(Linked { name: name.into(), ty, bootstrap })))
    }
}

impl DynamicConstant {
    /// A constant of the type `ty`.
    pub fn new(name: &str, ty: Type, bootstrap: &Bootstrap) -> Result<Self, Error> {
        check_name("name for a constant", name)?;
        check_length("descriptor", &ty.to_string())?;
        let bootstrap = bootstrap.clone();
        Ok(DynamicConstant(Arc::new(Linked { name: name.into(), ty, bootstrap })))
    }
}
