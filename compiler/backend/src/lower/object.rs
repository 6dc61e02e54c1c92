//! Objects: making them, their fields, and the types of references.

use impc_core::{Call, Conversion, Expr, FieldOf, Line, MethodId, Ref, Type};
use jvm_emit::typed::{self, On, Void, Writer};
use jvm_emit::{FieldRef, Invoke};

use super::{Lower, Lowered, With};

impl<'j, 'a> Lower<'j, 'a> {
    /// ```text
    /// new
    /// construct
    /// ```
    pub(super) fn new_object<'w, S>(
        &mut self,
        constructor: MethodId,
        call: &'a Call<'a>,
        w: Writer<'w, S>,
    ) -> With<'w, Ref, S> {
        let class = self.job.symbols.declared.method(constructor).class();
        self.construct(constructor, call, w.line(call.line).new_object(class))
    }

    /// ```text
    /// aload_0
    /// construct
    /// ```
    pub(super) fn delegate<'w, S>(
        &mut self,
        constructor: MethodId,
        call: &'a Call<'a>,
        w: Writer<'w, S>,
    ) -> With<'w, Ref, S> {
        let w = w.load(self.slots.holding::<Ref>(0));
        self.construct(constructor, call, w)
    }

    /// ```text
    /// dup
    /// arguments
    /// invokespecial constructor
    /// ```
    fn construct<'w, S>(
        &mut self,
        constructor: MethodId,
        call: &'a Call<'a>,
        w: With<'w, Ref, S>,
    ) -> With<'w, Ref, S> {
        let constructor = self.job.symbols.declared.method(constructor);
        self.arguments(call, w.dup().call().take()).invoke::<Void>(Invoke::Special, constructor)
    }

    pub(super) fn get_field<'w, T: Lowered, S>(
        &mut self,
        at: &'a FieldOf<'a>,
        w: Writer<'w, S>,
    ) -> With<'w, T, S> {
        self.push(&at.object, w).line(at.line).get_field(self.field(at))
    }

    pub(super) fn set_field<'w, T: Lowered, S>(
        &mut self,
        (at, value): &'a (FieldOf<'a>, Expr<'a, T>),
        w: Writer<'w, S>,
    ) -> Writer<'w, S> {
        self.push_both(&at.object, value, w).line(at.line).put_field(self.field(at))
    }

    pub(super) fn set_field_and_keep<'w, T: Lowered, S>(
        &mut self,
        (at, value): &'a (FieldOf<'a>, Expr<'a, T>),
        w: Writer<'w, S>,
    ) -> With<'w, T, S> {
        self.push_both(&at.object, value, w).dup_under().line(at.line).put_field(self.field(at))
    }

    fn field(&self, at: &FieldOf) -> &'j FieldRef {
        &self.job.symbols.declared.fields[at.field.0 as usize]
    }

    pub(super) fn null<'w, S>(&self, ty: Type, w: Writer<'w, S>) -> With<'w, Ref, S> {
        w.null().upcast(&self.job.symbols.jvm_class(ty))
    }

    /// It takes no instruction. It only makes both ways to a label agree on its type.
    pub(super) fn upcast<'w, S>(
        &mut self,
        it: &'a Conversion<'a>,
        w: Writer<'w, S>,
    ) -> With<'w, Ref, S> {
        self.push(&it.value, w).upcast(&self.job.symbols.jvm_class(it.ty))
    }

    pub(super) fn cast<'w, S>(
        &mut self,
        line: Line,
        it: &'a Conversion<'a>,
        w: Writer<'w, S>,
    ) -> With<'w, Ref, S> {
        self.push(&it.value, w).line(line).check_cast(&self.job.symbols.jvm_class(it.ty))
    }

    pub(super) fn instance_of<'w, S>(
        &mut self,
        it: &'a Conversion<'a>,
        w: Writer<'w, S>,
    ) -> Writer<'w, On<typed::Bool, S>> {
        self.push(&it.value, w).instance_of(&self.job.symbols.jvm_class(it.ty))
    }
}
