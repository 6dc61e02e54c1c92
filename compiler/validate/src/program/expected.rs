//! The members that a source asks for.

use std::borrow::Cow;

use impc_core::{FunctionId, Global, Heading, Outline, Type};
use rustc_hash::FxHashMap;

use super::Role;
use super::types::{describe, is_wide, method_descriptor};
use crate::certificate::Unbounded;
use crate::class::{PUBLIC, Reference, STATIC, modified_utf8};
use crate::code::Effect;

/// A field or a method that some class must have.
pub struct Expected<'s> {
    pub name: Cow<'s, str>,
    pub descriptor: Vec<u8>,
    pub flags: u16,
    pub role: Role,
}

/// The field of each global.
pub fn fields<'s>(
    source: &Outline<'s>,
    unbounded: Unbounded,
) -> impl Iterator<Item = Expected<'s>> {
    (0..).map(Global).zip(&source.globals).map(move |(global, declared)| {
        let (name, mut descriptor) = (format!("{}$", declared.name).into(), Vec::new());
        describe(declared.ty, unbounded, &mut descriptor);
        Expected { name, descriptor, flags: STATIC, role: Role::Global(global) }
    })
}

/// The method by which the declared function `id` is called.
pub fn function(id: FunctionId, heading: Heading, unbounded: Unbounded) -> Expected {
    let (role, descriptor) =
        (Role::Entry(Some(Effect::Call(id))), method_descriptor("", heading.ty, unbounded));
    if bridge(id, heading, unbounded).is_some() {
        let name = format!("{}$", heading.name).into();
        return Expected { name, descriptor, flags: STATIC, role };
    }
    let name = if heading.name == "run" && descriptor == b"()V" { "run$" } else { heading.name };
    Expected { name: name.into(), descriptor, flags: PUBLIC | STATIC, role }
}

/// The method by which Java calls the function `id`, if its own has a `Number` in its descriptor.
pub fn bridge(
    id: FunctionId,
    Heading { name, ty }: Heading,
    unbounded: Unbounded,
) -> Option<Expected> {
    let takes_big = ty.parameters.contains(&Type::Big) && !is_wide(ty);
    let has_number = unbounded == Unbounded::Number && (takes_big || ty.result == Some(Type::Big));
    has_number.then(|| Expected {
        name: name.into(),
        descriptor: method_descriptor("", ty, Unbounded::BigInteger),
        flags: PUBLIC | STATIC,
        role: Role::Bridge(id),
    })
}

/// The first method of each function and each dispatcher, in the order of the certificate.
pub fn entries<'s>(
    source: &Outline<'s>,
    unbounded: Unbounded,
) -> impl Iterator<Item = Expected<'s>> {
    let internal = |name, descriptor, effect| Expected {
        name,
        descriptor,
        flags: STATIC,
        role: Role::Entry(effect),
    };
    let declared = (0..)
        .map(FunctionId)
        .zip(&source.functions)
        .map(move |(id, &it)| function(id, it, unbounded));
    let top_level = [Heading::SETUP, Heading::SCRIPT]
        .map(|it| internal(it.name.into(), method_descriptor("", it.ty, unbounded), None));
    let dispatchers = (0..).zip(&source.values.called).map(move |(index, ty)| {
        let name = format!("$call{index}").into();
        internal(name, method_descriptor("I", ty, unbounded), Some(Effect::Dispatch(index)))
    });
    declared.chain(top_level).chain(dispatchers)
}

/// The role that each member will have once the program is linked.
pub struct Imports {
    roles: FxHashMap<Vec<u8>, Role>,
    pub unbounded: Unbounded,
}

impl Imports {
    pub fn of(source: &Outline, unbounded: Unbounded) -> Self {
        let entry = |it: Expected| (key(&modified_utf8(&it.name), &it.descriptor), it.role);
        let mut roles = FxHashMap::default();
        roles.reserve(source.globals.len() + source.units());
        roles.extend(fields(source, unbounded).chain(entries(source, unbounded)).map(entry));
        Imports { roles, unbounded }
    }

    pub fn role(&self, reference: Reference) -> Role {
        self.roles.get(&key(reference.name, reference.descriptor)).copied().unwrap_or(Role::Support)
    }
}

/// No name holds a `;`.
fn key(name: &[u8], descriptor: &[u8]) -> Vec<u8> {
    [name, b";", descriptor].concat()
}
