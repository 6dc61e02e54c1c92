//! Gives every field and method of the classes its one role.

use impc_core::{FunctionId, Global, Program};
use rustc_hash::FxHashMap;

use super::types::{describe, method_descriptor};
use crate::Checked;
use crate::certificate::FunctionHints;
use crate::class::{Class, Member, PUBLIC, STATIC, modified_utf8, shown};
use crate::code::Effect;

/// What a member is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Whatever has no other role must be recognised as run-time support.
    Support,
    Global(Global),
    /// The method by which a function or a dispatcher is called, and what calling it means.
    /// `$setup` and `$script` are called only by the support.
    Entry(Option<Effect>),
    /// The method at `index` in the hints of a function.
    Piece {
        function: usize,
        index: usize,
    },
}

/// A member, and the index of its class.
pub struct Owned<'b> {
    pub member: Member<'b>,
    pub class: usize,
    pub role: Role,
}

/// The fields or the methods of all the classes.
#[derive(Default)]
pub struct Members<'b> {
    pub all: Vec<Owned<'b>>,
    indexes: FxHashMap<(&'b [u8], &'b [u8]), usize>,
}

impl<'b> Members<'b> {
    /// Each member but a constructor must be unique, so that none hides another.
    pub fn of(
        classes: &[Class<'b>],
        of_class: for<'c> fn(&'c Class<'b>) -> &'c [Member<'b>],
    ) -> Checked<Self> {
        let mut members = Members::default();
        let count = classes.iter().map(|class| of_class(class).len()).sum();
        members.all.reserve_exact(count);
        members.indexes.reserve(count);
        for (class, owner) in classes.iter().enumerate() {
            for &member in of_class(owner) {
                let key = (member.name, member.descriptor);
                if let Some(other) = members.indexes.insert(key, members.all.len()) {
                    let is_own = member.name == b"<init>" && members.all[other].class != class;
                    ensure!(is_own, "`{}` is declared twice", shown(member.name));
                }
                members.all.push(Owned { member, class, role: Role::Support });
            }
        }
        Ok(members)
    }

    pub fn find(&self, name: &[u8], descriptor: &[u8]) -> Option<usize> {
        self.indexes.get(&(name, descriptor)).copied()
    }

    fn claim(&mut self, index: usize, flags: u16, role: Role) -> Checked<usize> {
        let Owned { member, role: old, .. } = &mut self.all[index];
        ensure!(*old == Role::Support, "`{}` has two roles", shown(member.name));
        ensure!(member.flags == flags, "`{}` has the wrong access flags", shown(member.name));
        *old = role;
        Ok(index)
    }

    fn claim_named(
        &mut self,
        name: &str,
        descriptor: &[u8],
        flags: u16,
        role: Role,
    ) -> Checked<usize> {
        let Some(index) = self.find(&modified_utf8(name), descriptor) else {
            reject!("no class has the member `{name}` of type `{}`", shown(descriptor))
        };
        self.claim(index, flags, role)
    }

    /// Finds the field of each global.
    pub fn claim_globals(&mut self, source: &Program) -> Checked {
        for (global, declared) in (0..).map(Global).zip(source.globals) {
            let mut descriptor = Vec::new();
            describe(declared.ty, &mut descriptor);
            let name = format!("{}$", declared.name);
            self.claim_named(&name, &descriptor, STATIC, Role::Global(global))?;
        }
        Ok(())
    }

    /// Finds the entry of each function, in the order of the certificate. Hints have no say in it.
    pub fn claim_entries(&mut self, source: &Program) -> Checked<Vec<usize>> {
        let mut entries = Vec::new();
        for (id, function) in (0..).map(FunctionId).zip(source.functions) {
            let descriptor = method_descriptor("", function.ty);
            let is_taken = function.name == "run" && descriptor == b"()V";
            let name = if is_taken { "run$" } else { function.name };
            let role = Role::Entry(Some(Effect::Call(id)));
            entries.push(self.claim_named(name, &descriptor, PUBLIC | STATIC, role)?);
        }
        for function in [source.setup, source.script] {
            entries.push(self.claim_named(function.name, b"()V", STATIC, Role::Entry(None))?);
        }
        for (index, ty) in (0..).zip(source.called_types) {
            let (name, descriptor) = (format!("$call{index}"), method_descriptor("I", ty));
            let role = Role::Entry(Some(Effect::Dispatch(index)));
            entries.push(self.claim_named(&name, &descriptor, STATIC, role)?);
        }
        Ok(entries)
    }

    /// Finds the pieces that the certificate names.
    pub fn claim_pieces(&mut self, functions: &[FunctionHints]) -> Checked {
        // No support method has such a name, so support cannot call a piece.
        let is_numbered = |name: &[u8]| {
            let digits = name.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
            digits > 0 && name[..name.len() - digits].ends_with(b"$")
        };
        let names = self.all.iter().map(|owned| owned.member.name);
        let numbered: FxHashMap<_, _> = names.zip(0..).filter(|it| is_numbered(it.0)).collect();
        for (function, hints) in functions.iter().enumerate() {
            for (index, piece) in hints.methods.iter().enumerate().skip(1) {
                let Some(&method) = numbered.get(&*modified_utf8(&piece.name)) else {
                    reject!("no class has the piece `{}`", piece.name.escape_debug())
                };
                self.claim(method, STATIC, Role::Piece { function, index })?;
            }
        }
        Ok(())
    }
}
