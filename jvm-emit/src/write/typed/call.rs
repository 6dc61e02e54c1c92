//! Instructions whose number of operands is known only at run time.

use std::fmt::Display;

use super::{Gives, Hidden, On, Outcome, Ref, Sort, Writer};
use crate::write::tape::Tape;
use crate::{CallSite, ClassName, Instruction, Invoke, Limit, MethodRef, Type};

/// Some operands on top of the stack `S`, which the next instruction will take.
#[must_use = "the operands are still on the stack"]
pub struct Call<'w, S> {
    writer: Writer<'w, S>,
    operands: usize,
}

impl<'w, S> Writer<'w, S> {
    /// Starts a list of operands.
    #[inline]
    pub fn call(self) -> Call<'w, S> {
        Call { writer: self, operands: 0 }
    }
}

impl<'w, T, S> Call<'w, On<T, S>> {
    /// Puts the value that was already on the stack at the front of the list.
    #[inline]
    pub fn take(self) -> Call<'w, S> {
        Call { writer: Writer(self.writer.0.reindex()), operands: self.operands + 1 }
    }
}

impl<'w, S> Call<'w, S> {
    /// Adds the value that `push` leaves at the end of the list.
    #[inline]
    pub fn argument<T: Sort>(
        self,
        push: impl for<'h> FnOnce(Writer<'w, Hidden<'h>>) -> Writer<'w, On<T, Hidden<'h>>>,
    ) -> Self {
        let pushed = self.writer.frame::<Gives<T>>(push);
        Call { writer: Writer(pushed.0.reindex()), operands: self.operands + 1 }
    }

    /// See [`Builder::line`](crate::Builder::line).
    pub fn line(self, line: u32) -> Self {
        Call { writer: self.writer.line(line), ..self }
    }

    /// Calls a method on the operands, of which the first is the receiver if it has one.
    pub fn invoke<R: Outcome>(self, how: Invoke, method: &MethodRef) -> Writer<'w, R::Over<S>> {
        let wanted = method.parameters().len() + usize::from(how != Invoke::Static);
        self.finish::<R>(method, wanted, method.result(), |tape| tape.invoke(how, method))
    }

    /// Calls a call site on the operands.
    pub fn invoke_dynamic<R: Outcome>(self, site: &CallSite) -> Writer<'w, R::Over<S>> {
        let (ty, call) = (site.ty(), Instruction::InvokeDynamic(site.clone()));
        self.finish::<R>(&site.name(), ty.parameters().len(), ty.result(), |tape| tape.emit(call))
    }

    /// Checks what the types claim of a call, and writes it.
    fn finish<R: Outcome>(
        self,
        callee: &dyn Display,
        operands: usize,
        result: Option<&Type>,
        call: impl FnOnce(&mut Tape),
    ) -> Writer<'w, R::Over<S>> {
        self.writer.with(|tape| {
            if self.operands != operands {
                let given = self.operands;
                tape.break_rule(format!(
                    "{callee} takes {operands} operands, but is given {given}"
                ));
            } else if result.map(Type::kind) != R::KIND {
                tape.break_rule(format!(
                    "{callee} does not have the result that the writer's type says"
                ));
            }
            call(tape);
        })
    }

    /// Makes an array of the type `array`, with the operands as its sizes.
    pub fn new_array(self, array: &ClassName) -> Writer<'w, On<Ref, S>> {
        self.writer.with(|tape| match u8::try_from(self.operands) {
            Ok(sizes) => tape.emit(Instruction::NewArray(array.clone(), sizes)),
            Err(_) => tape.fail(Limit::Dimensions.passed_by(&tape.context)),
        })
    }
}
