//! The members that a source asks for.

use std::borrow::Cow;

use impc_core::{
    Access, ClassId, Constant, FieldId, FunctionId, FunctionType, Global, Heading, MethodId,
    MethodKind, Outline, Storage, Type,
};
use rustc_hash::FxHashMap;

use super::naming::{Naming, RESERVED, method_name};
use super::{Role, Ty};
use crate::certificate::Unbounded;
use crate::class::{
    ABSTRACT, BRIDGE, FINAL, PRIVATE, PROTECTED, PUBLIC, Reference, STATIC, SYNTHETIC,
    modified_utf8,
};
use crate::code::Effect;

/// A field or a method that some class must have.
pub struct Expected<'s> {
    /// The declared class that has it, unless one of the chain does.
    pub holder: Option<ClassId>,
    pub name: Cow<'s, str>,
    pub descriptor: Vec<u8>,
    pub flags: u16,
    /// The first value of a field.
    pub constant: Option<Constant<'s>>,
    pub role: Role,
}

impl<'s> Expected<'s> {
    fn in_chain(
        name: impl Into<Cow<'s, str>>,
        descriptor: Vec<u8>,
        flags: u16,
        role: Role,
    ) -> Self {
        Expected { holder: None, name: name.into(), descriptor, flags, constant: None, role }
    }
}

/// The field of each global, and each field of an object.
pub fn fields<'s>(source: &Outline<'s>, naming: &Naming<'s>) -> impl Iterator<Item = Expected<'s>> {
    let classes = source.classes;
    let globals = (0..).map(Global).zip(&source.globals);
    let free = globals.filter(|it| classes.field_in(it.0).is_none()).map(|(global, declared)| {
        let (name, descriptor) = (format!("{}$", declared.name), naming.descriptor(declared.ty));
        Expected::in_chain(name, descriptor, STATIC, Role::Global(global))
    });
    free.chain((0..).map(FieldId).zip(classes.fields).map(|(id, field)| {
        let (role, constant) = match field.storage {
            Storage::Object => (Role::Field(id), None),
            Storage::Static(global, constant) => (Role::Global(global), constant),
        };
        let flags = [(role != Role::Field(id), STATIC), (field.is_final, FINAL)];
        Expected {
            holder: Some(field.class),
            name: field.name.into(),
            descriptor: naming.descriptor(field.ty),
            flags: access_flags(field.access, flags),
            constant,
            role,
        }
    }))
}

/// The method by which the declared function `id` is called.
pub fn function<'s>(id: FunctionId, heading: Heading<'s>, naming: &Naming<'s>) -> Expected<'s> {
    if let Some(id) = naming.classes.method_with(id) {
        let declared = member(id, naming);
        if naming.classes.entry != Some(id) {
            return declared;
        }
        let name = format!("{}{RESERVED}", declared.name).into();
        return Expected { name, flags: STATIC, ..declared };
    }
    let (role, descriptor) =
        (Role::Entry(Some(Effect::Call(id))), naming.function_descriptor("", heading.ty));
    if is_bridged(heading.ty, naming) {
        return Expected::in_chain(format!("{}$", heading.name), descriptor, STATIC, role);
    }
    let name = if heading.name == "run" && descriptor == b"()V" { "run$" } else { heading.name };
    Expected::in_chain(name, descriptor, PUBLIC | STATIC, role)
}

/// A method of a declared class, as the source declares it.
fn member<'s>(id: MethodId, naming: &Naming<'s>) -> Expected<'s> {
    let method = naming.classes.method(id);
    let flags = [
        (method.kind == MethodKind::Static, STATIC),
        (method.is_final, FINAL),
        (method.is_abstract(), ABSTRACT),
        (method.is_bridge, BRIDGE | SYNTHETIC),
    ];
    Expected {
        holder: Some(method.class),
        name: method_name(method).into(),
        descriptor: naming.member_descriptor(method),
        flags: access_flags(method.access, flags),
        constant: None,
        role: match (method.kind, method.code) {
            (MethodKind::Static, Some(code)) => Role::Entry(Some(Effect::Call(code))),
            _ => Role::Method(id),
        },
    }
}

fn access_flags<const N: usize>(access: Access, others: [(bool, u16); N]) -> u16 {
    let visibility = match access {
        Access::Private => PRIVATE,
        Access::Package => 0,
        Access::Protected => PROTECTED,
        Access::Public => PUBLIC,
    };
    others.into_iter().filter(|it| it.0).fold(visibility, |flags, it| flags | it.1)
}

/// Whether the method of a function of this type has a `Number` in its descriptor.
fn is_bridged(ty: &FunctionType, naming: &Naming) -> bool {
    let takes_big = || ty.parameters.contains(&Type::Big) && !naming.is_wide(ty);
    naming.unbounded == Unbounded::Number && (ty.result == Some(Type::Big) || takes_big())
}

/// The methods that are the code of no function: the bridges by which Java calls one that has a
/// `Number`, the abstract methods, and the stub that starts the program.
pub fn codeless<'s>(
    source: &Outline<'s>,
    naming: &Naming<'s>,
) -> impl Iterator<Item = Expected<'s>> {
    let functions = (0..).map(FunctionId).zip(&source.functions);
    let bridges = functions.filter(|it| is_bridged(it.1.ty, naming)).map(|(id, heading)| {
        let descriptor = naming.function_descriptor("", heading.ty);
        let [number, big] =
            [Ty::NUMBER, Ty::BIG].map(|it| String::from_utf8_lossy(it.descriptor()));
        let descriptor = String::from_utf8_lossy(&descriptor).replace(&*number, &big).into_bytes();
        Expected::in_chain(heading.name, descriptor, PUBLIC | STATIC, Role::Bridge(id))
    });
    let methods = (0..).map(MethodId).zip(source.classes.methods);
    let unwritten = methods.filter(|it| it.1.is_abstract()).map(|it| member(it.0, naming));
    let stub = source.classes.entry.map(|id| Expected { role: Role::Stub, ..member(id, naming) });
    bridges.chain(unwritten).chain(stub)
}

/// The first method of each function and each dispatcher, in the order of the certificate.
pub fn entries<'s>(
    source: &Outline<'s>,
    naming: &Naming<'s>,
) -> impl Iterator<Item = Expected<'s>> {
    let declared =
        (0..).map(FunctionId).zip(&source.functions).map(|(id, &it)| function(id, it, naming));
    let top_level = [Heading::SETUP, Heading::SCRIPT].map(|it| {
        Expected::in_chain(
            it.name,
            naming.function_descriptor("", it.ty),
            STATIC,
            Role::Entry(None),
        )
    });
    let dispatchers = (0..).zip(&source.values.called).map(|(index, ty)| {
        let (descriptor, effect) = (naming.function_descriptor("I", ty), Effect::Dispatch(index));
        Expected::in_chain(format!("$call{index}"), descriptor, STATIC, Role::Entry(Some(effect)))
    });
    declared.chain(top_level).chain(dispatchers)
}

/// The role that each member will have once the program is linked.
pub struct Imports(FxHashMap<(Option<ClassId>, Vec<u8>), Role>);

impl Imports {
    pub fn of<'s>(source: &Outline<'s>, naming: &Naming<'s>) -> Self {
        let entry =
            |it: Expected| ((it.holder, key(&modified_utf8(&it.name), &it.descriptor)), it.role);
        let all =
            fields(source, naming).chain(entries(source, naming)).chain(codeless(source, naming));
        let mut roles = FxHashMap::default();
        roles.reserve(source.globals.len() + source.units());
        roles.extend(all.map(entry));
        Imports(roles)
    }

    /// Whatever else the chain is asked for is taken to be support.
    pub fn role(&self, holder: Option<ClassId>, reference: Reference) -> Option<Role> {
        let role = self.0.get(&(holder, key(reference.name, reference.descriptor))).copied();
        role.or(holder.is_none().then_some(Role::Support))
    }
}

/// No name holds a `;`.
fn key(name: &[u8], descriptor: &[u8]) -> Vec<u8> {
    [name, b";", descriptor].concat()
}
