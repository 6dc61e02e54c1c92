//! Reading and writing variables, wherever they live.

use impc_core::{Any, Arithmetic, Expr, Int, Local, Node, SortKind, Type, Variable};
use impc_validate::certificate::Home;
use jvm_emit::typed::{self, Gives, Hidden, On, Writer};
use jvm_emit::{FieldRef, Slot};

use super::{Lower, Lowered, Open, With};
use crate::symbols::jvm_type;

/// Where a variable is, seen from the current method.
#[derive(Clone, Copy)]
pub(super) enum Place<'j> {
    Slot(Slot),
    /// An index into the shared array of its sort.
    Cell(i32),
    Field(&'j FieldRef),
}

impl<'j, 'a> Lower<'j, 'a> {
    #[inline]
    pub(super) fn place(&self, variable: Variable) -> Place<'j> {
        match variable {
            Variable::Local(local) => self.place_at(self.job.frames.homes[local.0 as usize]),
            Variable::Global(global) => Place::Field(self.job.symbols.global(global)),
        }
    }

    #[inline]
    pub(super) fn place_at(&self, home: Home) -> Place<'j> {
        match home {
            Home::Slot { slot, .. } => Place::Slot(self.slots[slot as usize]),
            Home::Cell(index) => Place::Cell(index.cast_signed()),
        }
    }

    pub(super) fn shared_array<'w, S>(
        &self,
        sort: SortKind,
        w: Writer<'w, S>,
    ) -> Writer<'w, On<typed::Ref, S>> {
        w.load(self.shared[sort as usize].expect("a sort with cells has an array").typed())
    }

    #[inline]
    pub(super) fn load<'w, T: Lowered, S>(
        &self,
        variable: Variable,
        w: Writer<'w, S>,
    ) -> With<'w, T, S> {
        self.load_from::<T, S>(
            self.place(variable),
            || self.job.symbols.program.type_of(self.function, variable),
            w,
        )
    }

    #[inline]
    pub(super) fn load_from<'w, T: Lowered, S>(
        &self,
        place: Place,
        ty: impl FnOnce() -> Type<'a>,
        w: Writer<'w, S>,
    ) -> With<'w, T, S> {
        match place {
            Place::Slot(slot) => w.load(slot.typed()),
            Place::Cell(index) => T::from_cell(ty(), self.shared_array(T::KIND, w).int(index)),
            Place::Field(field) => w.get_static(field),
        }
    }

    /// Stores what `value` pushes.
    #[inline]
    pub(super) fn store_in<'w, T: Lowered, S>(
        &mut self,
        place: Place,
        value: impl for<'h> FnOnce(&mut Self, Open<'w, 'h>) -> With<'w, T, Hidden<'h>>,
        w: Writer<'w, S>,
    ) -> Writer<'w, S> {
        match place {
            Place::Slot(slot) => {
                w.frame::<Gives<T::Machine>>(|w| value(self, w)).store(slot.typed())
            }
            Place::Cell(index) => self
                .shared_array(T::KIND, w)
                .int(index)
                .frame::<Gives<T::Machine>>(|w| value(self, w))
                .array_store(),
            Place::Field(field) => {
                w.frame::<Gives<T::Machine>>(|w| value(self, w)).put_static(field)
            }
        }
    }

    pub(super) fn assign<'w, T: Lowered, S>(
        &mut self,
        variable: Variable,
        value: &'a Expr<'a, T>,
        w: Writer<'w, S>,
    ) -> Writer<'w, S> {
        if let Some((local, by)) = self.increment(variable, value.any()) {
            return w.increment(local, by);
        }
        let w = self.store_in::<T, S>(self.place(variable), |lower, w| lower.push(value, w), w);
        if let Variable::Local(local) = variable { self.name(local, w) } else { w }
    }

    pub(super) fn assign_and_keep<'w, T: Lowered, S>(
        &mut self,
        variable: Variable,
        value: &'a Expr<'a, T>,
        w: Writer<'w, S>,
    ) -> With<'w, T, S> {
        if let Some((local, by)) = self.increment(variable, value.any()) {
            return self.load::<T, S>(variable, w.increment(local, by));
        }
        match self.place(variable) {
            Place::Slot(slot) => self.push(value, w).dup().store(slot.typed()),
            Place::Field(field) => self.push(value, w).dup().put_static(field),
            Place::Cell(index) => {
                let w = self.shared_array(T::KIND, w).int(index);
                self.push(value, w).dup_under_two().array_store()
            }
        }
    }

    /// The operands of an `iinc` that does `variable = value`, if there is one.
    #[inline]
    fn increment(
        &mut self,
        variable: Variable,
        value: Any<'a>,
    ) -> Option<(typed::Local<typed::Int>, i16)> {
        let Node::Arithmetic(op, _, Any::Int(&Expr::Variable(read)), amount) = value.node() else {
            return None;
        };
        let Place::Slot(slot) = self.place(variable) else { return None };
        let by = if read == variable { self.added(op, amount)? } else { return None };
        Some((slot.typed(), by))
    }

    /// The `iinc` for `(x = x + c) - c`, which is how the tree says `x++`.
    #[inline]
    pub(super) fn postfix_increment(
        &mut self,
        op: Arithmetic,
        operands: &'a [Expr<'a, Int>; 2],
    ) -> Option<(typed::Local<typed::Int>, i16)> {
        let [assignment @ Expr::Assign((variable, value)), amount] = operands else { return None };
        if self.job.plan.expression(assignment.any()).is_some() {
            return None;
        }
        let (local, by) = self.increment(*variable, value.any())?;
        (self.added(op, amount.any())?.checked_neg() == Some(by)).then_some((local, by))
    }

    /// What `op amount` adds, if that is a small constant.
    fn added(&mut self, op: Arithmetic, amount: Any<'a>) -> Option<i16> {
        match op {
            Arithmetic::Add => self.constant(amount)?.try_into().ok(),
            Arithmetic::Subtract => (-self.constant(amount)?).try_into().ok(),
            _ => None,
        }
    }

    /// Tells debuggers the name of a local that has just been given its first value.
    #[inline]
    pub(super) fn name<'w, S>(&mut self, local: Local, w: Writer<'w, S>) -> Writer<'w, S> {
        let declared = &self.function.locals[local.0 as usize];
        match (self.place(Variable::Local(local)), self.named.get_mut(local.0 as usize)) {
            (Place::Slot(slot), Some(named @ false)) if !declared.name.is_empty() => {
                *named = true;
                w.name(slot, Some((declared.name, &jvm_type(declared.ty))))
            }
            _ => w,
        }
    }

    /// Ends the scope of a local's name, if it has one in this method.
    pub(super) fn unname<'w, S>(&self, local: Local, w: Writer<'w, S>) -> Writer<'w, S> {
        match self.job.frames.homes[local.0 as usize] {
            Home::Slot { method, slot }
                if method == self.method && self.named.get(local.0 as usize) == Some(&true) =>
            {
                w.name(self.slots[slot as usize], None)
            }
            _ => w,
        }
    }
}
