//! Reading and writing variables, wherever they live.

use impc_core::{Any, Arithmetic, Expr, Int, Local, Node, Variable};
use impc_validate::certificate::Home;
use jvm_emit::typed::{self, Gives, Hidden, Writer};
use jvm_emit::{ClassName, FieldRef};

use super::{Lower, Lowered, Open, With};

/// Where a variable of sort `T` is, seen from the current method. Only a `T` goes in or comes out.
pub(super) enum Place<'j, T: Lowered> {
    Slot(typed::Local<T::Machine>),
    /// The shared array of its sort, and an index.
    Cell(typed::Local<typed::Ref>, i32),
    Field(&'j FieldRef),
}

impl<T: Lowered> Place<'_, T> {
    /// Pushes the value, which is of `class` if it is a reference.
    #[inline(always)]
    pub fn load<'w, S>(
        self,
        class: impl FnOnce() -> ClassName,
        w: Writer<'w, S>,
    ) -> With<'w, T, S> {
        match self {
            Place::Slot(slot) => w.load(slot),
            Place::Cell(array, index) => T::from_cell(class, w.load(array).int(index)),
            Place::Field(field) => w.get_static(field),
        }
    }

    /// Stores a value that is on the stack already.
    pub fn store_top<'w, S>(self, w: With<'w, T, S>) -> Writer<'w, S>
    where
        T::Machine: typed::Narrow,
    {
        match self {
            Place::Slot(slot) => w.store(slot),
            Place::Cell(array, index) => w.load(array).swap().int(index).swap().array_store(),
            Place::Field(field) => w.put_static(field),
        }
    }
}

impl<'j, 'a> Lower<'j, 'a> {
    /// The place of a variable that the tree gives the sort `T`.
    #[inline(always)]
    pub(super) fn place<T: Lowered>(&self, variable: Variable) -> Place<'j, T> {
        match variable {
            Variable::Local(local) => self.place_at(self.job.frames.homes[local.0 as usize]),
            Variable::Global(global) => Place::Field(self.job.symbols.global(global)),
        }
    }

    /// Where a piece leaves the function's result.
    pub(super) fn result_cell<T: Lowered>(&self) -> Place<'j, T> {
        self.place_at(self.job.frames.result.expect("a piece returns a result"))
    }

    #[inline(always)]
    fn place_at<T: Lowered>(&self, home: Home) -> Place<'j, T> {
        match home {
            Home::Slot { slot, .. } => Place::Slot(self.slots.holding::<T>(slot)),
            Home::Cell(index) => Place::Cell(self.slots.shared_array(T::KIND), index.cast_signed()),
        }
    }

    #[inline(always)]
    pub(super) fn load<'w, T: Lowered, S>(
        &self,
        variable: Variable,
        w: Writer<'w, S>,
    ) -> With<'w, T, S> {
        let ty = || self.function.declared(variable, &self.job.symbols.outline.globals).ty;
        self.place::<T>(variable).load(|| self.job.symbols.jvm_class(ty()), w)
    }

    /// Stores what `value` pushes.
    #[inline]
    pub(super) fn store_in<'w, T: Lowered, S>(
        &mut self,
        place: Place<T>,
        value: impl for<'h> FnOnce(&mut Self, Open<'w, 'h>) -> With<'w, T, Hidden<'h>>,
        w: Writer<'w, S>,
    ) -> Writer<'w, S> {
        match place {
            Place::Slot(slot) => w.frame::<Gives<T::Machine>>(|w| value(self, w)).store(slot),
            Place::Cell(array, index) => w
                .load(array)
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
        let w = self.store_in(self.place::<T>(variable), |lower, w| lower.push(value, w), w);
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
        match self.place::<T>(variable) {
            Place::Slot(slot) => self.push(value, w).dup().store(slot),
            Place::Field(field) => self.push(value, w).dup().put_static(field),
            Place::Cell(array, index) => {
                self.push(value, w.load(array).int(index)).dup_under_two().array_store()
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
        let Place::Slot(slot) = self.place::<Int>(read) else { return None };
        if read == variable { Some((slot, self.added(op, amount)?)) } else { None }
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
        let home = self.job.frames.homes[local.0 as usize];
        match (home, self.named.get_mut(local.0 as usize)) {
            (Home::Slot { slot, .. }, Some(named @ false)) if !declared.name.is_empty() => {
                *named = true;
                let ty = self.job.symbols.jvm_type(declared.ty);
                w.name(self.slots.unsorted(slot), Some((declared.name, &ty)))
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
                w.name(self.slots.unsorted(slot), None)
            }
            _ => w,
        }
    }
}
