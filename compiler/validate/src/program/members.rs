//! Gives every field and method of the classes its one role.

use impc_core::{ClassId, FieldId, FunctionId, Global, MethodId};
use rustc_hash::FxHashMap;

use super::Naming;
use super::expected::Expected;
use super::naming::RESERVED;
use crate::Checked;
use crate::class::{Class, Constant, Member, PRIVATE, STATIC, modified_utf8, shown};
use crate::code::Effect;

/// What a member is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Whatever has no other role must be recognised as run-time support.
    Support,
    Global(Global),
    Field(FieldId),
    /// A constructor or an instance method.
    Method(MethodId),
    /// The method that `java` calls in a declared class.
    Stub,
    /// The method by which any other function or a dispatcher is called, and what calling it means.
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
    /// That class, if it is a declared one.
    pub holder: Option<ClassId>,
    pub role: Role,
}

/// A member's class, unless that is one of the chain, and its name and descriptor.
type Key<'b> = (Option<ClassId>, &'b [u8], &'b [u8]);

/// The fields or the methods of all the classes.
#[derive(Default)]
pub struct Members<'b> {
    pub all: Vec<Owned<'b>>,
    indexes: FxHashMap<Key<'b>, usize>,
}

impl<'b> Members<'b> {
    /// In the chain, each member but a constructor must be unique, so that none hides another.
    pub fn of(
        classes: &[Class<'b>],
        naming: &Naming,
        of_class: for<'c> fn(&'c Class<'b>) -> &'c [Member<'b>],
    ) -> Checked<Self> {
        let mut members = Members::default();
        let count = classes.iter().map(|class| of_class(class).len()).sum();
        members.all.reserve_exact(count);
        members.indexes.reserve(count);
        for (class, owner) in classes.iter().enumerate() {
            let holder = naming.class(owner.name);
            for &member in of_class(owner) {
                let key = (holder, member.name, member.descriptor);
                if let Some(other) = members.indexes.insert(key, members.all.len()) {
                    let is_own = member.name == b"<init>" && members.all[other].class != class;
                    ensure!(is_own, "`{}` is declared twice", shown(member.name));
                }
                members.all.push(Owned { member, class, holder, role: Role::Support });
            }
        }
        Ok(members)
    }

    pub fn find(&self, holder: Option<ClassId>, name: &[u8], descriptor: &[u8]) -> Option<usize> {
        self.indexes.get(&(holder, name, descriptor)).copied()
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
        let Expected { holder, name, descriptor, flags, constant, role } = expected;
        let Some(index) = self.find(*holder, &modified_utf8(name), descriptor) else {
            reject!("no class has the member `{name}` of type `{}`", shown(descriptor))
        };
        let found = self.all[index].member.constant;
        ensure!(is_same(found, *constant), "`{name}` has the wrong first value");
        self.claim(index, *flags, *role)
    }

    /// Finds the pieces that the certificate names, given the first method and the pieces of each
    /// function. They are in its class, because code means something else in another.
    pub fn claim_pieces<'n>(
        &mut self,
        functions: impl Iterator<Item = (usize, impl Iterator<Item = &'n str>)>,
    ) -> Checked {
        // No support method has such a name, so support cannot call a piece.
        let is_numbered = |name: &[u8]| {
            let digits = name.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
            digits > 0 && name[..name.len() - digits].ends_with(b"$")
        };
        let names = self.all.iter().map(|owned| (owned.holder, owned.member.name));
        let numbered: FxHashMap<_, _> =
            names.zip(0..).filter(|((_, it), _)| is_numbered(it)).collect();
        for (function, (first, pieces)) in functions.enumerate() {
            let holder = self.all[first].holder;
            let flags = if holder.is_some() { PRIVATE | STATIC } else { STATIC };
            for (index, name) in (1..).zip(pieces) {
                let Some(&method) = numbered.get(&(holder, &*modified_utf8(name))) else {
                    reject!("no class has the piece `{}`", name.escape_debug())
                };
                // Else it could pass for a method that the source's class inherits.
                ensure!(
                    holder.is_none() || name.contains(RESERVED),
                    "`{name}` is no name for a piece"
                );
                self.claim(method, flags, Role::Piece { function, index })?;
            }
        }
        Ok(())
    }
}

fn is_same(found: Option<Constant>, wanted: Option<impc_core::Constant>) -> bool {
    match wanted {
        None => found.is_none(),
        Some(impc_core::Constant::Int(value)) => found == Some(Constant::Int(value)),
        Some(impc_core::Constant::Long(value)) => found == Some(Constant::Long(value)),
        Some(impc_core::Constant::Bool(value)) => found == Some(Constant::Int(value.into())),
        Some(impc_core::Constant::String(it)) => {
            found == Some(Constant::String(&modified_utf8(it)))
        }
    }
}
