//! A function's own method: entering it, its parts, and leaving it.

use impc_core::{Bool, Int, Local, Long, Ref, Site, Variable};
use impc_validate::certificate::Point;
use jvm_emit::typed::{AnyReturn, Empty, Written};

use super::mark::Marking;
use super::statement::{Between, Targets};
use super::variable::Place;
use super::{Lower, Lowered, With, sort_of, unreachable};
use crate::split::Part;
use crate::symbols::{shared_array, slots};

impl<'a> Lower<'_, 'a> {
    /// ```text
    ///         enter
    ///         body
    /// exit:   return what a piece left in the result's cell, if any piece returns
    /// ```
    pub(super) fn function_body<'w>(&mut self, mut w: Between<'w>) -> Between<'w> {
        let result = w.result();
        let to = Targets { result: Some(result), ..Targets::default() };
        let w = self.enter(w);
        if !self.job.plan.exits.returns {
            return self.root(to, w);
        }
        w.label(|w, exit, to_exit| {
            self.root(Targets { exit: Some(to_exit), ..to }, w)
                .attach_as(exit, Point::Exit, Site(0))
                .bind(|w, bound| (self.return_from_cell(result, w), bound))
        })
    }

    /// Makes the shared arrays, and moves the parameters that live in them there.
    fn enter<'w>(&mut self, mut w: Between<'w>) -> Between<'w> {
        for (sort, array) in self.slots.shared_arrays() {
            let cells = self.job.frames.cells[sort as usize].cast_signed();
            w = w.int(cells).new_array(&shared_array(sort)).store(array);
        }
        if self.job.plan.unpacks {
            return w;
        }
        let mut slot = 0;
        for (parameter, &ty) in (0..).map(Local).zip(self.function.ty.parameters) {
            w = sort_of!(ty, |T| self.receive::<T>(parameter, slot, w));
            slot += slots(ty);
        }
        w
    }

    /// Takes a parameter that arrives in `slot` to its home.
    fn receive<'w, T: Lowered>(
        &mut self,
        parameter: Local,
        slot: u32,
        w: Between<'w>,
    ) -> Between<'w> {
        let arrived = self.slots.holding::<T>(slot);
        match self.place::<T>(Variable::Local(parameter)) {
            cell @ Place::Cell(..) => self.store_in(cell, |_, w| w.load(arrived), w),
            Place::Slot(_) | Place::Field(_) => self.name(parameter, w),
        }
    }

    /// What is left in the function's own method.
    fn root<'w>(&mut self, to: Targets<'w>, mut w: Between<'w>) -> Between<'w> {
        if let Some(parts) = &self.job.plan.root {
            w = self.parts(parts, to, w);
        } else {
            let parameters = self.function.ty.parameters.len() as u32;
            let packed = if self.job.plan.unpacks { parameters } else { 0 };
            w = self.parts(&(0..packed).map(Local).map(Part::Unpack).collect::<Vec<_>>(), to, w);
            w = self.block(self.function.body, to, w);
        }
        if let AnyReturn::Void(result) = w.result() { w.leave(result) } else { unreachable(w) }
    }

    pub(super) fn parts<'w>(
        &mut self,
        parts: &[Part<'a>],
        to: Targets<'w>,
        w: Between<'w>,
    ) -> Between<'w> {
        parts.iter().fold(w, |w, part| match *part {
            Part::Statement(statement) => self.statement(statement, to, w),
            Part::Unpack(it) => {
                sort_of!(self.function.locals[it.0 as usize].ty, |T| self.unpack::<T, _>(it, w))
            }
            Part::Piece(method) => self.call_statements(method, to, w),
        })
    }

    fn return_from_cell<'w>(&self, result: AnyReturn<'w>, w: Between<'w>) -> Between<'w> {
        match result {
            AnyReturn::Void(result) => w.leave(result),
            AnyReturn::Int(result) => self.load_result::<Int>(w).leave_with(result),
            AnyReturn::Long(result) => self.load_result::<Long>(w).leave_with(result),
            AnyReturn::Bool(result) => self.load_result::<Bool>(w).leave_with(result),
            AnyReturn::Ref(result) => self.load_result::<Ref>(w).leave_with(result),
            AnyReturn::Float(_) | AnyReturn::Double(_) => unreachable!("the tree has no such sort"),
        }
    }

    fn load_result<'w, T: Lowered>(&self, w: Between<'w>) -> With<'w, T, Empty> {
        let ty = || self.function.ty.result.expect("it has a result");
        self.result_cell::<T>().load(|| self.job.symbols.jvm_class(ty()), w)
    }
}
