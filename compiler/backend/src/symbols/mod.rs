//! What everything in a program is called in the JVM. docs/class-layout.md is the specification.

pub mod class_name;
pub(crate) mod java;
mod library;

use std::sync::OnceLock;

use impc_core::{
    Builtin, Call, FunctionId, FunctionType, Global, Heading, Outline, SortKind, Type,
};
use jvm_emit::{ClassName, Error, FieldRef, Invoke, MethodRef};
use library::Provider;
pub(crate) use library::Support;
use rustc_hash::FxHashMap;

/// The bytes of UTF-8 in one string constant. Modified UTF-8 can take twice as many.
pub(crate) const STRING_CHUNK_BYTES: usize = u16::MAX as usize / 2;

/// The most slots of parameters that a function takes one by one. A dispatcher needs one more.
const PARAMETER_SLOTS: u32 = 254;

/// How many slots a value takes.
pub(crate) fn slots(ty: Type) -> u32 {
    if ty == Type::Long { 2 } else { 1 }
}

/// Whether these parameters are passed in one array.
pub(crate) fn is_wide(parameters: &[Type]) -> bool {
    parameters.iter().map(|&ty| slots(ty)).sum::<u32>() > PARAMETER_SLOTS
}

/// Whether the arguments of `call` are passed in one array.
pub(crate) fn is_wide_call(call: &Call) -> bool {
    call.arguments.iter().map(|it| if it.sort() == SortKind::Long { 2 } else { 1 }).sum::<u32>()
        > PARAMETER_SLOTS
}

/// Whether the method for a function of this type has a `Number` in its signature, so that Java
/// calls it through a bridge.
pub(crate) fn is_bridged(ty: &FunctionType) -> bool {
    ty.result == Some(Type::Big) || (ty.parameters.contains(&Type::Big) && !is_wide(ty.parameters))
}

/// The JVM's type for an IMP type.
pub(crate) fn jvm_type(ty: Type) -> jvm_emit::Type {
    match ty {
        Type::Int | Type::Function(_) => jvm_emit::Type::Int,
        Type::Long => jvm_emit::Type::Long,
        Type::Bool => jvm_emit::Type::Boolean,
        Type::Big | Type::String | Type::Array(_) => jvm_class(ty).into(),
    }
}

/// The class of a value of this type, or of its box if it is primitive.
pub(crate) fn jvm_class(ty: Type) -> ClassName {
    match ty {
        Type::Int | Type::Function(_) => java::class("Integer"),
        Type::Long => java::class("Long"),
        Type::Bool => java::class("Boolean"),
        Type::Big => java::class("Number"),
        Type::String => ClassName::string(),
        Type::Array(Type::Big) => java::class("BigInteger[]"),
        Type::Array(&element) => {
            ClassName::array_of(jvm_type(element)).expect("the checker limits the dimensions")
        }
    }
}

/// The type of the shared array for a sort.
pub(crate) fn shared_array(sort: SortKind) -> ClassName {
    java::class(["int[]", "long[]", "boolean[]", "Object[]"][sort as usize])
}

/// The method for a function of type `ty`, which may take one parameter `first`.
fn method(
    class: &ClassName,
    name: &str,
    first: Option<jvm_emit::Type>,
    ty: &FunctionType,
) -> Result<MethodRef, Error> {
    let mut parameters = Vec::from_iter(first);
    if is_wide(ty.parameters) {
        parameters.push(java::ty("Object[]"));
    } else {
        parameters.extend(ty.parameters.iter().copied().map(jvm_type));
    }
    MethodRef::of(class, name, parameters, ty.result.map(jvm_type))
}

/// The members of one program's class, and those of the JDK that it uses.
pub struct Symbols<'a> {
    /// The program whose members these are.
    pub outline: Outline<'a>,
    pub(crate) class: ClassName,
    pub(crate) globals: Vec<FieldRef>,
    /// The declared functions, `$setup` and `$script`.
    units: Vec<MethodRef>,
    dispatchers: FxHashMap<&'a FunctionType<'a>, MethodRef>,
    /// Made on first use, which is also how linking knows what the class needs.
    support: [OnceLock<MethodRef>; Support::ALL.len()],
    builtins: [OnceLock<(Invoke, MethodRef)>; Builtin::ALL.len()],
}

impl<'a> Symbols<'a> {
    /// `class` is an internal name.
    pub fn new(outline: Outline<'a>, class: &str) -> Result<Self, Error> {
        let class = ClassName::new(class)?;
        let unit = |Heading { name, ty }| match (name, ty) {
            ("run", FunctionType { parameters: [], result: None }) => {
                method(&class, "run$", None, ty)
            }
            _ if is_bridged(ty) => method(&class, &format!("{name}$"), None, ty),
            _ => method(&class, name, None, ty),
        };
        let symbols = Symbols {
            globals: Vec::new(),
            units: outline.headings().map(unit).collect::<Result<_, _>>()?,
            dispatchers: FxHashMap::default(),
            support: [const { OnceLock::new() }; Support::ALL.len()],
            builtins: [const { OnceLock::new() }; Builtin::ALL.len()],
            outline,
            class,
        };
        symbols.with_variables()
    }

    /// Goes on with another outline of the same functions. The support that was needed stays so.
    pub fn with_outline(self, outline: Outline<'a>) -> Result<Self, Error> {
        Symbols { outline, ..self }.with_variables()
    }

    /// Names the globals, and the dispatchers that call the functions in variables.
    fn with_variables(self) -> Result<Self, Error> {
        let (class, outline) = (&self.class, &self.outline);
        let dispatcher = |(index, &ty)| {
            Ok((ty, method(class, &format!("$call{index}"), Some(jvm_emit::Type::Int), ty)?))
        };
        let global = |it: &impc_core::Declared| {
            FieldRef::of(class, &format!("{}$", it.name), jvm_type(it.ty))
        };
        let called = outline.values.called.iter().enumerate();
        Ok(Symbols {
            globals: outline.globals.iter().map(global).collect::<Result<_, _>>()?,
            dispatchers: called.map(dispatcher).collect::<Result<_, Error>>()?,
            ..self
        })
    }

    /// The method for [`Program::unit`](impc_core::Program::unit).
    pub(crate) fn unit(&self, index: usize) -> &MethodRef {
        &self.units[index]
    }

    pub(crate) fn function(&self, function: FunctionId) -> &MethodRef {
        self.unit(function.0 as usize)
    }

    /// The name and the method of each function that Java calls through a bridge.
    pub(crate) fn bridged(&self) -> impl Iterator<Item = (&'a str, &MethodRef)> {
        let functions = self.outline.functions.iter().zip(&self.units);
        functions.filter(|(it, _)| is_bridged(it.ty)).map(|(it, method)| (it.name, method))
    }

    pub(crate) fn setup(&self) -> &MethodRef {
        self.unit(self.outline.functions.len())
    }

    pub(crate) fn script(&self) -> &MethodRef {
        self.unit(self.outline.functions.len() + 1)
    }

    pub(crate) fn global(&self, global: Global) -> &FieldRef {
        &self.globals[global.0 as usize]
    }

    /// The method that calls function values of type `ty`.
    pub fn dispatcher(&self, ty: &'a FunctionType<'a>) -> &MethodRef {
        &self.dispatchers[ty]
    }

    /// A support method, which the class will now hold.
    pub(crate) fn support(&self, support: Support) -> &MethodRef {
        self.support[support as usize]
            .get_or_init(|| java::method_of(&self.class, support.signature()))
    }

    pub(crate) fn is_used(&self, support: Support) -> bool {
        self.support[support as usize].get().is_some()
    }

    /// The call that does what a builtin does.
    pub(crate) fn builtin(&self, builtin: Builtin) -> (Invoke, &MethodRef) {
        let (how, method) =
            self.builtins[builtin as usize].get_or_init(|| match library::provider(builtin) {
                Provider::Support(support) => (Invoke::Static, self.support(support).clone()),
                Provider::Jdk(how, signature) => (how, java::method(signature)),
            });
        (*how, method)
    }
}
