//! The rules for objects, and for the time before one is initialised (JVMS 4.10.1.9, `invokespecial`).
//!
//! A constructor is held to one shape. It calls another on its receiver at one instruction. No jump
//! crosses that, and no handler starts before it.

use impc_core::{ClassId, MethodId, MethodKind};

use super::State;
use crate::Checked;
use crate::class::opcode::*;
use crate::code::{Effect, Op};
use crate::program::{Symbol, Ty};

impl State<'_> {
    /// `new`, at `position`.
    pub(super) fn allocate(&mut self, constant: i32, position: u32) -> Checked<Op> {
        let Some(class) = self.names.types.class_of(self.class(constant)?.0) else {
            reject!("the source has no such class")
        };
        let object = Ty::uninitialised(position);
        ensure!(!self.stack.contains(&object), "its last object is still on the stack");
        self.effect(Effect::Allocate(class), &[], Some(object))
    }

    /// The type that the `new` at `position` makes.
    pub(super) fn made_at(&self, position: u32) -> Checked<Ty> {
        match self.body.instructions.get(position as usize) {
            Some(new) if new.opcode == NEW => Ok(self.class(new.operand)?.0),
            _ => reject!("there is no `new` at {position}"),
        }
    }

    pub(super) fn field(&mut self, opcode: u8, constant: i32) -> Checked<Op> {
        match (opcode, self.symbol(constant)) {
            (GETFIELD, Symbol::Field { owner, field, ty }) => {
                self.effect(Effect::GetField(field), &[owner], Some(ty))
            }
            (_, Symbol::Field { owner, field, ty }) => {
                self.effect(Effect::PutField(field), &[owner, ty], None)
            }
            _ => reject!("the field is not one of an object of the program"),
        }
    }

    /// A call of a constructor or an instance method, which is named through `owner`.
    pub(super) fn call_on_object(
        &mut self,
        (opcode, position): (u8, u32),
        owner: Ty,
        signature: usize,
        id: MethodId,
    ) -> Checked<Op> {
        let (signature, method) =
            (&self.names.signatures[signature], self.names.types.naming.classes.method(id));
        self.pop_all(&signature.parameters)?;
        let effect = match opcode {
            INVOKEVIRTUAL if method.is_virtual() => self.pop(owner).map(|_| Effect::Virtual(id))?,
            INVOKESPECIAL if method.kind == MethodKind::Constructor => {
                self.initialise(owner, position).map(|()| Effect::Direct(id))?
            }
            INVOKESPECIAL => self.pop(self.own_class_under(owner)?).map(|_| Effect::Direct(id))?,
            _ => reject!("the method is of the other kind"),
        };
        signature.result.map_or(Ok(()), |ty| self.push(ty))?;
        let (operands, has_result) =
            (signature.parameters.len() as u8 + 1, signature.result.is_some());
        Ok(Op::Effect { effect, operands, has_result })
    }

    /// The class of this method, if `named` is that or its superclass. Through any other, the JVM
    /// might find another method than the one that is named.
    fn own_class_under(&self, named: Ty) -> Checked<Ty> {
        let (types, classes) = (&self.names.types, self.names.types.naming.classes);
        let is_near = |&(own, _): &(ClassId, Ty)| {
            [Some(own), classes.class(own).superclass].contains(&types.class_of(named))
        };
        let Some((_, own)) = self.holder.filter(is_near) else {
            reject!("it names neither its own class nor the superclass")
        };
        Ok(own)
    }

    /// Pops the receiver of a constructor of `class`, and takes each copy of it as an object from now on.
    fn initialise(&mut self, class: Ty, position: u32) -> Checked {
        let receiver = self.pop_any()?;
        let object = match receiver.made_at() {
            Some(new) if self.made_at(new)? == class => class,
            None if receiver == Ty::UNINITIALISED_THIS && self.is_constructing => {
                let is_protected = self.body.handlers.iter().any(|it| it.range.start <= position);
                ensure!(!is_protected, "a handler starts before the object is initialised");
                self.is_constructing = false;
                self.own_class_under(class)?
            }
            _ => reject!("its receiver is not a new object of its class"),
        };
        self.stack.iter_mut().filter(|it| **it == receiver).for_each(|it| *it = object);
        Ok(())
    }
}
