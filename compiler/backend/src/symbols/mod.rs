//! What everything in a program is called in the JVM. docs/class-layout.md is the specification.

pub mod class_name;
pub(crate) mod classes;
pub(crate) mod java;
mod library;
mod packing;

use std::sync::OnceLock;

use classes::{Declared, RESERVED, method_access, variant};
use impc_core::{
    Builtin, ClassId, FunctionId, FunctionType, Global, Heading, MethodId, Outline, SortKind, Type,
};
use jvm_emit::{Access, Builder, ClassName, Error, FieldRef, Invoke, MethodRef};
use library::Provider;
pub(crate) use library::Support;
pub use packing::Packing;
pub(crate) use packing::slots;
use rustc_hash::FxHashMap;

/// The bytes of UTF-8 in one string constant. Modified UTF-8 can take twice as many.
pub(crate) const STRING_CHUNK_BYTES: usize = u16::MAX as usize / 2;

/// The type of the shared array for a sort.
pub(crate) fn shared_array(sort: SortKind) -> ClassName {
    java::class(["int[]", "long[]", "boolean[]", "Object[]"][sort as usize])
}

/// The members of one program's classes, and those of the JDK that it uses.
pub struct Symbols<'a> {
    /// The program whose members these are.
    pub outline: Outline<'a>,
    /// Which of its functions take their parameters in an array.
    pub packing: Packing,
    main: String,
    /// The program's own class, which holds all that is in no declared class.
    pub(crate) class: ClassName,
    pub(crate) declared: Declared,
    globals: Vec<FieldRef>,
    /// The declared functions, `$setup` and `$script`.
    units: Vec<MethodRef>,
    dispatchers: FxHashMap<&'a FunctionType<'a>, MethodRef>,
    /// Made on first use, which is also how linking knows what the class needs.
    support: [OnceLock<MethodRef>; Support::ALL.len()],
    builtins: [OnceLock<(Invoke, MethodRef)>; Builtin::ALL.len()],
}

impl<'a> Symbols<'a> {
    /// `main` is an internal name. If the source names its classes, it is one of those.
    pub fn new(outline: Outline<'a>, main: &str) -> Result<Self, Error> {
        let suffix = if outline.classes.are_written() { RESERVED } else { "" };
        let mut symbols = Symbols {
            packing: Packing::of(outline.classes),
            main: main.into(),
            class: ClassName::new(&format!("{main}{suffix}"))?,
            declared: Declared::new(outline.classes, main)?,
            globals: Vec::new(),
            units: Vec::new(),
            dispatchers: FxHashMap::default(),
            support: [const { OnceLock::new() }; Support::ALL.len()],
            builtins: [const { OnceLock::new() }; Builtin::ALL.len()],
            outline,
        };
        let units = symbols.outline.headings().enumerate().map(|it| symbols.name_unit(it.0, it.1));
        symbols.units = units.collect::<Result<_, _>>()?;
        symbols.with_variables()
    }

    fn name_unit(&self, unit: usize, Heading { name, ty }: Heading) -> Result<MethodRef, Error> {
        match (self.member(unit), name, ty) {
            (Some(id), ..) => {
                let method = self.declared.method(id);
                if self.outline.classes.entry != Some(id) {
                    return Ok(method.clone());
                }
                variant(method, method.class(), &format!("{}{RESERVED}", method.name()))
            }
            (None, "run", FunctionType { parameters: [], result: None }) => {
                self.method("run$", None, ty)
            }
            _ if self.is_bridged(ty) => self.method(&format!("{name}$"), None, ty),
            _ => self.method(name, None, ty),
        }
    }

    /// The method for a function of type `ty`, which may take one parameter `first`.
    fn method(
        &self,
        name: &str,
        first: Option<jvm_emit::Type>,
        ty: &FunctionType,
    ) -> Result<MethodRef, Error> {
        let mut parameters = Vec::from_iter(first);
        if self.packing.packs(ty) {
            parameters.push(java::ty("Object[]"));
        } else {
            parameters.extend(ty.parameters.iter().map(|&ty| self.jvm_type(ty)));
        }
        MethodRef::of(&self.class, name, parameters, ty.result.map(|ty| self.jvm_type(ty)))
    }

    /// Goes on with another outline of the same functions. The support that was needed stays so.
    pub fn with_outline(self, outline: Outline<'a>) -> Result<Self, Error> {
        Symbols { outline, ..self }.with_variables()
    }

    /// Names the globals, and the dispatchers that call the functions in variables.
    fn with_variables(self) -> Result<Self, Error> {
        let outline = &self.outline;
        let dispatcher = |(index, &ty)| {
            Ok((ty, self.method(&format!("$call{index}"), Some(jvm_emit::Type::Int), ty)?))
        };
        let global = |(id, it): (_, &impc_core::Declared)| match outline.classes.field_in(id) {
            Some(field) => Ok(self.declared.fields[field.0 as usize].clone()),
            None => FieldRef::of(&self.class, &format!("{}$", it.name), self.jvm_type(it.ty)),
        };
        let (globals, called) = ((0..).map(Global).zip(&outline.globals), &outline.values.called);
        Ok(Symbols {
            globals: globals.map(global).collect::<Result<_, _>>()?,
            dispatchers: called.iter().enumerate().map(dispatcher).collect::<Result<_, Error>>()?,
            ..self
        })
    }

    /// The internal name of the class that `java` is given.
    pub fn main(&self) -> &str {
        &self.main
    }

    pub(crate) fn jvm_type(&self, ty: Type) -> jvm_emit::Type {
        self.declared.jvm_type(ty)
    }

    pub(crate) fn jvm_class(&self, ty: Type) -> ClassName {
        self.declared.jvm_class(ty)
    }

    /// The method for [`Program::unit`](impc_core::Program::unit).
    pub fn unit(&self, index: usize) -> &MethodRef {
        &self.units[index]
    }

    /// The method of a declared class whose code a unit is, if any.
    fn member(&self, unit: usize) -> Option<MethodId> {
        self.outline.classes.method_with(FunctionId(unit as u32))
    }

    /// The declared class that holds a unit and its pieces, unless the program's own class does.
    pub fn holder(&self, unit: usize) -> Option<ClassId> {
        self.member(unit).map(|it| self.outline.classes.method(it).class)
    }

    /// Starts the code of a unit.
    pub(crate) fn start_unit(&self, unit: usize) -> Result<Builder, Error> {
        let (classes, function) = (self.outline.classes, self.outline.functions.get(unit));
        let access = match self.member(unit) {
            Some(id) if classes.entry != Some(id) => method_access(classes.method(id)),
            None if function.is_some_and(|it| !self.is_bridged(it.ty)) => {
                Access::PUBLIC | Access::STATIC
            }
            _ => Access::STATIC,
        };
        self.start(self.holder(unit), access, self.unit(unit))
    }

    /// Starts the code of one of a unit's pieces.
    pub(crate) fn start_piece(&self, unit: usize, piece: &MethodRef) -> Result<Builder, Error> {
        let holder = self.holder(unit);
        let access = if holder.is_some() { Access::PRIVATE } else { Access::PACKAGE };
        self.start(holder, access | Access::STATIC, piece)
    }

    fn start(
        &self,
        holder: Option<ClassId>,
        access: Access,
        method: &MethodRef,
    ) -> Result<Builder, Error> {
        match holder.map(|it| self.declared.skeleton(it)) {
            Some(class) => class.method(access, method.name(), method.descriptor()),
            None => Builder::static_method(access, method),
        }
    }

    /// The name of piece `number` of a unit. Methods may share a name, so theirs hold the unit too.
    pub(crate) fn piece_name(&self, unit: usize, number: u32) -> String {
        match (self.member(unit), self.unit(unit).name()) {
            (None, name) => format!("{name}${number}"),
            (Some(_), "<init>") => format!("new{RESERVED}{unit}${number}"),
            (Some(_), name) => format!("{}{RESERVED}{unit}${number}", name.trim_end_matches('$')),
        }
    }

    pub(crate) fn function(&self, function: FunctionId) -> &MethodRef {
        self.unit(function.0 as usize)
    }

    /// How the code of `unit` names a method that it calls directly. The JVM looks for one that is
    /// inherited from the superclass on.
    pub(crate) fn direct(&self, unit: usize, id: MethodId) -> MethodRef {
        let (classes, method) = (self.outline.classes, self.declared.method(id));
        let own = self.holder(unit).filter(|&own| own != classes.method(id).class);
        match own.and_then(|own| classes.class(own).superclass) {
            Some(above) => variant(method, self.declared.name(above), method.name())
                .expect("it differs from a legal one only in its class"),
            None => method.clone(),
        }
    }

    /// Whether the method for a function of this type has a `Number` in its signature, so that Java
    /// calls it through a bridge.
    fn is_bridged(&self, ty: &FunctionType) -> bool {
        ty.result == Some(Type::Big)
            || (ty.parameters.contains(&Type::Big) && !self.packing.packs(ty))
    }

    /// The name and the method of each function that Java calls through a bridge.
    pub(crate) fn bridged(&self) -> impl Iterator<Item = (&'a str, &MethodRef)> {
        let functions = self.outline.functions.iter().zip(&self.units);
        functions.filter(|(it, _)| self.is_bridged(it.ty)).map(|(it, method)| (it.name, method))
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

    /// The fields of the globals that are in no declared class.
    pub(crate) fn own_globals(&self) -> impl Iterator<Item = &FieldRef> {
        self.globals.iter().filter(|it| *it.class() == self.class)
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
