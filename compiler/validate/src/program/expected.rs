//! The members that a source asks for.

use std::borrow::Cow;

use impc_core::{FunctionId, Global, Heading, Outline};
use rustc_hash::FxHashMap;

use super::Role;
use super::types::{describe, method_descriptor};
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
pub fn fields<'s>(source: &Outline<'s>) -> impl Iterator<Item = Expected<'s>> {
    (0..).map(Global).zip(&source.globals).map(|(global, declared)| {
        let (name, mut descriptor) = (format!("{}$", declared.name).into(), Vec::new());
        describe(declared.ty, &mut descriptor);
        Expected { name, descriptor, flags: STATIC, role: Role::Global(global) }
    })
}

/// The method by which the declared function `id` is called.
pub fn function(id: FunctionId, Heading { name, ty }: Heading) -> Expected {
    let descriptor = method_descriptor("", ty);
    let name = if name == "run" && descriptor == b"()V" { "run$" } else { name };
    let role = Role::Entry(Some(Effect::Call(id)));
    Expected { name: name.into(), descriptor, flags: PUBLIC | STATIC, role }
}

/// The first method of each function and each dispatcher, in the order of the certificate.
pub fn entries<'s>(source: &Outline<'s>) -> impl Iterator<Item = Expected<'s>> {
    let internal = |name, descriptor, effect| Expected {
        name,
        descriptor,
        flags: STATIC,
        role: Role::Entry(effect),
    };
    let declared = (0..).map(FunctionId).zip(&source.functions).map(|(id, &it)| function(id, it));
    let top_level = [Heading::SETUP, Heading::SCRIPT]
        .map(|it| internal(it.name.into(), method_descriptor("", it.ty), None));
    let dispatchers = (0..).zip(&source.values.called).map(move |(index, ty)| {
        let name = format!("$call{index}").into();
        internal(name, method_descriptor("I", ty), Some(Effect::Dispatch(index)))
    });
    declared.chain(top_level).chain(dispatchers)
}

/// The role that each member will have once the program is linked.
pub struct Imports(FxHashMap<Vec<u8>, Role>);

impl Imports {
    pub fn of(source: &Outline) -> Self {
        let entry = |it: Expected| (key(&modified_utf8(&it.name), &it.descriptor), it.role);
        let mut roles = FxHashMap::default();
        roles.reserve(source.globals.len() + source.units());
        roles.extend(fields(source).chain(entries(source)).map(entry));
        Imports(roles)
    }

    pub fn role(&self, reference: Reference) -> Role {
        self.0.get(&key(reference.name, reference.descriptor)).copied().unwrap_or(Role::Support)
    }
}

/// No name holds a `;`.
fn key(name: &[u8], descriptor: &[u8]) -> Vec<u8> {
    [name, b";", descriptor].concat()
}
