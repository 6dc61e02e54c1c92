//! Gives every field and method of the classes its one role.

use impc_core::{FunctionId, Global};
use rustc_hash::FxHashMap;

use super::expected::Expected;
use crate::Checked;
use crate::class::{Class, Member, STATIC, modified_utf8, shown};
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
    /// The method by which Java calls a function that takes or gives a `Number`.
    Bridge(FunctionId),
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

    /// Finds a member that the source asks for, and gives its index. Hints have no say in it.
    pub fn claim_expected(&mut self, expected: &Expected) -> Checked<usize> {
        let Expected { name, descriptor, flags, role } = expected;
        let Some(index) = self.find(&modified_utf8(name), descriptor) else {
            reject!("no class has the member `{name}` of type `{}`", shown(descriptor))
        };
        self.claim(index, *flags, *role)
    }

    /// Finds the pieces that the certificate names, given those of each function.
    pub fn claim_pieces<'n>(
        &mut self,
        functions: impl Iterator<Item = impl Iterator<Item = &'n str>>,
    ) -> Checked {
        // No support method has such a name, so support cannot call a piece.
        let is_numbered = |name: &[u8]| {
            let digits = name.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
            digits > 0 && name[..name.len() - digits].ends_with(b"$")
        };
        let names = self.all.iter().map(|owned| owned.member.name);
        let numbered: FxHashMap<_, _> = names.zip(0..).filter(|it| is_numbered(it.0)).collect();
        for (function, pieces) in functions.enumerate() {
            for (index, name) in (1..).zip(pieces) {
                let Some(&method) = numbered.get(&*modified_utf8(name)) else {
                    reject!("no class has the piece `{}`", name.escape_debug())
                };
                self.claim(method, STATIC, Role::Piece { function, index })?;
            }
        }
        Ok(())
    }
}
