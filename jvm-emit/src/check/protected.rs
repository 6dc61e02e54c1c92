//! The verifier's rule for protected members (JVMS 4.10.1.8).
//!
//! A class may use a protected member of a superclass in another package only on its own objects.

use super::{Context, State, Value, jdk};
use crate::hierarchy::member_key;
use crate::{Access, ClassName, Error, Hierarchy, Instruction, Invoke, Location};

/// An instruction that uses a member on an object that need not be of the class being written.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ForeignUse {
    pub instruction: Instruction,
    pub location: Location,
}

/// The class, the name and the descriptor that it names, and how deep its object is in the stack.
fn member(instruction: &Instruction) -> Option<(&ClassName, &str, &str, usize)> {
    match instruction {
        Instruction::GetField(it) => Some((it.class(), it.name(), it.descriptor(), 0)),
        Instruction::PutField(it) => Some((it.class(), it.name(), it.descriptor(), 1)),
        Instruction::Invoke(how, it) if *how == Invoke::Virtual || it.is_constructor() => {
            Some((it.class(), it.name(), it.descriptor(), it.parameters().len()))
        }
        _ => None,
    }
}

impl State {
    /// Whether `instruction` would be a [`ForeignUse`] that may break the rule. Without a hierarchy,
    /// that is one that is known to.
    pub fn is_foreign_use(&self, instruction: &Instruction, context: &Context) -> bool {
        let Some((class, name, descriptor, depth)) = member(instruction) else { return false };
        let owner = context.owner.as_ref();
        let may_be_protected = match (context.hierarchy(), owner) {
            (None, _) => jdk::is_protected(class, name, descriptor),
            (Some(_), Some(it)) => *class != it.name && context.is_subtype(&it.name, class),
            (Some(_), None) => class.element().is_none(),
        };
        may_be_protected
            && match self.values.iter().nth_back(depth) {
                // To the verifier, arrays have a public `clone`.
                Some(Value::Reference(array)) if array.element().is_some() => name != "clone",
                Some(Value::Reference(object)) => !owner
                    .is_some_and(|it| !it.is_interface && context.is_subtype(object, &it.name)),
                found => matches!(found, Some(Value::Uninitialized(..))),
            }
    }
}

impl ForeignUse {
    /// Whether the class `user` may make this use, by the members that are known so far.
    pub fn check(&self, user: &ClassName, hierarchy: &Hierarchy) -> Result<(), Error> {
        let Some((class, name, descriptor, _)) = member(&self.instruction) else { return Ok(()) };
        let is_barred = hierarchy.ask([user, class], |[user, class]| {
            let found = class.find(&member_key(name, descriptor));
            found.is_some_and(|(holder, access)| {
                access.contains(Access::PROTECTED)
                    && holder.name.package() != user.name.package()
                    && !class.is_interface()
                    && user.is_subtype_of(class)
            })
        });
        match is_barred {
            Ok(true) => Err(self.refusal()),
            // A class that cannot be found is no superclass of one that can.
            _ => Ok(()),
        }
    }

    pub fn refusal(&self) -> Error {
        let ForeignUse { instruction, location } = self;
        let what = match instruction {
            Instruction::Invoke(_, method) if method.is_constructor() => {
                "makes an object with a protected constructor of another package"
            }
            Instruction::Invoke(..) => "calls a protected method on an object of another class",
            _ => "uses a protected field of an object of another class",
        };
        let place = format!("method {}{}", location.method.name(), location.method.descriptor());
        Error::rule(place, format!("`{instruction}` {what}")).at(location.clone())
    }
}
