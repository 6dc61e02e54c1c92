//! Calls, and both ends of the convention for more parameters than a method can have.

use impc_core::{Call, Callee, Expr, Local, Ref, Variable};
use jvm_emit::Invoke;
use jvm_emit::typed::{self, Outcome, Writer};

use super::{Lower, Lowered, With, each_sort};
use crate::symbols::java;

impl<'a> Lower<'_, 'a> {
    pub(super) fn call<'w, R: Outcome, S>(
        &mut self,
        call: &'a Call<'a>,
        w: Writer<'w, S>,
    ) -> Writer<'w, R::Over<S>> {
        let (symbols, mut operands) = (self.job.symbols, w.call());
        let direct;
        let (how, method) = match call.callee {
            Callee::Function(function) => (Invoke::Static, symbols.function(function)),
            Callee::Builtin(builtin) => symbols.builtin(builtin),
            Callee::Value(function, ty) => {
                operands = operands.argument(|w| self.push(function, w));
                (Invoke::Static, symbols.dispatcher(ty))
            }
            Callee::Virtual(method) => (Invoke::Virtual, symbols.declared.method(method)),
            Callee::Direct(method) => {
                direct = symbols.direct(self.job.unit, method);
                (Invoke::Special, &direct)
            }
            Callee::New(_) | Callee::Delegate(_) => unreachable!("these give a reference"),
        };
        self.arguments(call, operands).invoke::<R>(how, method)
    }

    /// Adds the arguments to the operands, and goes to the line of the call.
    pub(super) fn arguments<'w, S>(
        &mut self,
        call: &'a Call<'a>,
        mut operands: typed::Call<'w, S>,
    ) -> typed::Call<'w, S> {
        if self.job.symbols.packing.packs_call(call) {
            operands = operands.argument(|w| self.pack(call, call.arguments.len(), w));
        } else {
            for &argument in call.arguments {
                operands =
                    each_sort!(argument, |argument| operands.argument(|w| self.push(argument, w)));
            }
        }
        operands.line(call.line)
    }

    /// The array for a wide call, with its first `count` arguments in it.
    pub(super) fn pack<'w, S>(
        &mut self,
        call: &'a Call<'a>,
        count: usize,
        w: Writer<'w, S>,
    ) -> With<'w, Ref, S> {
        let (start, mut w) = match self.job.plan.packed_before(call, count) {
            Some((packed, method)) => {
                (packed, self.packing_piece(method, call, packed).call(self, w))
            }
            None => {
                let length = w.int(call.arguments.len() as i32);
                (0, length.line(call.line).new_array(&java::class("Object[]")))
            }
        };
        for (index, &argument) in (start..).zip(&call.arguments[start..count]) {
            let place = w.dup().int(index as i32);
            let boxed = each_sort!(argument, |argument| self.boxed(argument, place));
            w = Ref::store_element(self, boxed);
        }
        w
    }

    fn boxed<'w, T: Lowered, S>(
        &mut self,
        value: &'a Expr<'a, T>,
        w: Writer<'w, S>,
    ) -> With<'w, Ref, S> {
        T::boxed(self.push(value, w))
    }

    /// Moves a parameter of a wide function to its home.
    pub(super) fn unpack<'w, T: Lowered, S>(
        &mut self,
        parameter: Local,
        w: Writer<'w, S>,
    ) -> Writer<'w, S> {
        let class = &self.job.symbols.jvm_class(self.function.locals[parameter.0 as usize].ty);
        let place = self.place::<T>(Variable::Local(parameter));
        let index = parameter.0.cast_signed();
        let w = self.store_in(
            place,
            |lower, w| {
                T::unboxed(class, w.load(lower.slots.packed_parameters()).int(index).array_load())
            },
            w,
        );
        self.name(parameter, w)
    }
}
