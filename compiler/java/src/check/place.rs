//! Variables, fields and elements: reading them, assigning them, and the operators that do both.

use impc_base::source::{Offset, Span};
use impc_core::{
    Declared, Element, Expr, FieldId, FieldOf, Global, IntOp, Line, Ref, Sort, Type, Variable,
};

use super::checker::Checker;
use super::flow::Slot;
use super::value::{Value, int, of_type};
use crate::operator::{Meaning, Operator};
use crate::syntax::{self, ExprKind};

/// What has a value, and what Java's rules say of it.
#[derive(Clone, Copy)]
pub(super) struct Place<'t> {
    pub holder: Holder<'t>,
    pub ty: Type<'t>,
    /// Its name, here and in its declaration.
    pub span: Span,
    pub declared: Option<Span>,
    pub writes: Writes,
    /// It has one if it may be unset.
    pub slot: Option<Slot>,
    /// What a read gives, if that is not what it holds.
    pub constant: Option<&'t Value<'t>>,
}

/// Where a value is.
#[derive(Clone, Copy)]
pub(super) enum Holder<'t> {
    Variable(Variable),
    /// A static field after an object, which is evaluated and dropped.
    Static(&'t Value<'t>, Global),
    Field(&'t Value<'t>, FieldId, Line),
    Element(&'t Element<'t>),
    Length(&'t Expr<'t, Ref>, Line),
}

/// How often a place may be assigned.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Writes {
    Any,
    /// It is final, and is declared without a value.
    Once,
    Never,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Usage {
    /// It may be assigned too.
    Read,
    Assigned,
}

impl<'t> Place<'t> {
    /// One that has no name of its own, and always has a value.
    pub fn unnamed(holder: Holder<'t>, ty: Type<'t>, span: Span, writes: Writes) -> Self {
        Place { holder, ty, span, declared: None, writes, slot: None, constant: None }
    }
}

impl<'t> Checker<'t, '_> {
    #[inline]
    pub fn place(&mut self, expr: &syntax::Expr, usage: Usage) -> Option<Place<'t>> {
        let expr = expr.bare();
        match expr.kind {
            ExprKind::Name(symbol) => self.named_place(symbol, expr.span, usage),
            ExprKind::Select(select) => self.selected_place(select, expr.span),
            ExprKind::Index(at, operands) => self.element(at, operands, expr.span),
            _ => unreachable!("the parser lets nothing else be assigned"),
        }
    }

    #[inline]
    pub fn read(&mut self, place: Place<'t>) -> Value<'t> {
        if let Some(slot) = place.slot.filter(|&it| self.flow.may_be_unset(self.flow.facts, it)) {
            self.unset(&place);
            self.flow.assign(slot);
        }
        place.constant.copied().unwrap_or_else(|| self.load(place.holder, place.ty))
    }

    #[inline]
    pub fn load(&mut self, holder: Holder<'t>, ty: Type<'t>) -> Value<'t> {
        match holder {
            Holder::Variable(variable) => of_type!(self, ty, self.tree.read(variable)),
            Holder::Static(&object, global) => {
                let value = of_type!(self, ty, Expr::Variable(Variable::Global(global)));
                self.after(object, value)
            }
            Holder::Field(&object, id, line) => {
                of_type!(self, ty, Expr::Field(self.alloc(self.field_of(object, id, line))))
            }
            Holder::Element(element) => of_type!(self, ty, Expr::Element(element)),
            Holder::Length(array, line) => Value::Int(Expr::Op(IntOp::CheckedLength(line, array))),
        }
    }

    /// Stores a value that has the type `ty` of its holder.
    #[inline]
    pub fn store(&mut self, holder: Holder<'t>, ty: Type<'t>, value: Value<'t>) -> Value<'t> {
        match holder {
            Holder::Variable(variable) => {
                of_type!(self, ty, self.tree.assign(variable, self.expr(value)))
            }
            Holder::Static(&object, global) => {
                let stored = of_type!(
                    self,
                    ty,
                    self.tree.assign(Variable::Global(global), self.expr(value))
                );
                self.after(object, stored)
            }
            Holder::Field(&object, id, line) => {
                let field = self.field_of(object, id, line);
                of_type!(self, ty, Expr::SetField(self.alloc((field, self.expr(value)))))
            }
            Holder::Element(&at) => {
                of_type!(self, ty, Expr::Store(self.alloc((at, self.expr(value)))))
            }
            Holder::Length(..) => unreachable!("it is final"),
        }
    }

    fn field_of(&self, object: Value<'t>, field: FieldId, line: Line) -> FieldOf<'t> {
        let object = self.widened(object, Type::Class(self.table.field(field).class));
        FieldOf { object: self.expr(object), field, line }
    }

    /// Checks that `place` may be assigned here, and stores `value` unless that has an error.
    #[inline]
    fn write(&mut self, place: &Place<'t>, value: Option<Value<'t>>) -> Option<Value<'t>> {
        match (place.writes, place.slot) {
            (Writes::Any, None) => {}
            (Writes::Any, Some(slot)) => self.flow.assign(slot),
            (Writes::Once, Some(slot)) if self.flow.assign_final(slot, place.span) => {}
            (Writes::Once, Some(_)) => {
                self.assigned_again(place.span, "may already have been assigned")
            }
            (Writes::Once, None) | (Writes::Never, _) => return self.assigned_final(place),
        }
        Some(self.store(place.holder, place.ty, value?))
    }

    /// `target = value`
    #[inline(never)]
    pub fn assignment(&mut self, target: &syntax::Expr, value: &syntax::Expr) -> Option<Value<'t>> {
        let Some(place) = self.place(target, Usage::Assigned) else {
            return self.value(value).and(None);
        };
        let value = self.value_as(value, place.ty);
        self.write(&place, value)
    }

    /// `target += operand`, and its kind, which cast their result to the type of the target.
    #[inline(never)]
    pub fn update(
        &mut self,
        by: Operator,
        at: Offset,
        operands: &[syntax::Expr; 2],
    ) -> Option<Value<'t>> {
        let line = self.lines.line(at);
        // Most are of this kind, and need none of the rules for places.
        if let ExprKind::Name(symbol) = operands[0].kind
            && let Some(old @ Expr::Variable(variable)) = self.plain_int(symbol)
        {
            let new = match (by.meaning(), self.value(&operands[1])?) {
                (Meaning::Arithmetic(how), Value::Int(operand)) => {
                    Expr::Op(IntOp::Arithmetic(how, line, self.alloc([old, operand])))
                }
                (_, operand) => {
                    let new =
                        self.updated(by, at, operands, [Value::Int(old), operand], Type::Int)?;
                    self.expr(new)
                }
            };
            return Some(Value::Int(self.tree.assign(variable, new)));
        }
        let mut place = self.place(&operands[0], Usage::Read);
        let old = place.as_mut().map(|place| self.read_again(place));
        let operand = self.value(&operands[1]);
        let place = place.as_ref()?;
        let new = self.updated(by, at, operands, [old?, operand?], place.ty)?;
        self.write(place, Some(new))
    }

    /// What an update stores in a place of type `ty`, given the `values` of its `operands`.
    #[inline(never)]
    fn updated(
        &mut self,
        by: Operator,
        at: Offset,
        operands: &[syntax::Expr; 2],
        values: [Value<'t>; 2],
        ty: Type<'t>,
    ) -> Option<Value<'t>> {
        let line = self.lines.line(at);
        match self.apply(by.meaning(), line, values) {
            Some(new) if ty == Type::Int && new.is_number() => Some(self.narrowed(new)),
            Some(new) if self.fits(new, ty) => Some(self.widened(new, ty)),
            Some(new) => self.mismatch(&operands[1], new.ty(), ty),
            None => self.bad_operands(by.meaning(), at, operands, values),
        }
    }

    /// `++target`, or the value from before, which is found by undoing the step.
    #[inline(never)]
    pub fn step(
        &mut self,
        by: Operator,
        is_postfix: bool,
        at: Offset,
        target: &syntax::Expr,
    ) -> Option<Value<'t>> {
        let (mut place, line) = (self.place(target, Usage::Read)?, self.lines.line(at));
        let old = self.read_again(&mut place);
        if !old.is_number() {
            return self.bad_operand(at, target, old);
        }
        let new = self.apply(by.meaning(), line, [old, int(1)]);
        let new = self.write(&place, new)?;
        let back = if by == Operator::Plus { Operator::Minus } else { Operator::Plus };
        if is_postfix { self.apply(back.meaning(), line, [new, int(1)]) } else { Some(new) }
    }

    /// How to read `place` once its object, or its array and index, have been evaluated for a store.
    #[inline]
    fn read_again(&mut self, place: &mut Place<'t>) -> Value<'t> {
        let holder = match place.holder {
            Holder::Static(_, global) => Holder::Variable(Variable::Global(global)),
            Holder::Field(&Value::Ref(mut first, ty), id, line) if !is_simple(first) => {
                let again = self.keep(&mut first, *ty);
                place.holder = Holder::Field(self.alloc(Value::Ref(first, ty)), id, line);
                Holder::Field(self.alloc(Value::Ref(again, ty)), id, line)
            }
            Holder::Element(element) => {
                let (mut first, mut again) = (*element, *element);
                // The index is evaluated between the two mentions of the array, and may assign to it.
                if !is_simple(first.array) || !is_simple(first.index) {
                    again.array = self.keep(&mut first.array, Type::Array(&element.ty));
                    again.index = self.keep(&mut first.index, Type::Int);
                }
                place.holder = Holder::Element(self.alloc(first));
                Holder::Element(self.alloc(again))
            }
            holder => holder,
        };
        self.read(Place { holder, ..*place })
    }

    /// Makes `expr` save its value in a new temporary, and gives the expression that reads it.
    fn keep<T: Sort>(&mut self, expr: &mut Expr<'t, T>, ty: Type<'t>) -> Expr<'t, T> {
        let temporary = self.temporary(ty);
        *expr = self.tree.assign(temporary, *expr);
        self.tree.read(temporary)
    }

    pub fn temporary(&mut self, ty: Type<'t>) -> Variable {
        Variable::Local(self.tree.declare(Declared { name: "", ty }))
    }
}

/// Whether `expr` has no effect, and may be in the tree twice.
fn is_simple<T: Sort>(expr: Expr<T>) -> bool {
    match expr {
        Expr::Op(op) => matches!(op.into(), impc_core::Node::Int(_)),
        _ => matches!(expr, Expr::Variable(_)),
    }
}
