//! The expressions that every sort has.

use impc_base::limits::fits_in_a_constant;
use impc_base::recursion::deeper;
use impc_core::{Any, Builtin, Choice, Element, Expr};
use impc_validate::certificate::Point;
use jvm_emit::Invoke;
use jvm_emit::typed::{self, Gives, Hidden, On, Writer, Written};

use super::mark::Marking;
use super::{Lower, Lowered, Open, With, unreachable};
use crate::symbols::{STRING_CHUNK_BYTES, Symbols};

impl<'a> Lower<'_, 'a> {
    /// The value of `expr`, on top of any stack.
    #[inline]
    pub(super) fn push<'w, T: Lowered, S>(
        &mut self,
        expr: &'a Expr<'a, T>,
        w: Writer<'w, S>,
    ) -> With<'w, T, S> {
        w.frame::<Gives<T::Machine>>(|w| self.value(expr, w))
    }

    /// The values of two operands.
    #[inline]
    pub(super) fn push_both<'w, T: Lowered, U: Lowered, S>(
        &mut self,
        first: &'a Expr<'a, T>,
        second: &'a Expr<'a, U>,
        w: Writer<'w, S>,
    ) -> With<'w, U, On<T::Machine, S>> {
        let w = self.push(first, w);
        self.push(second, w)
    }

    fn value<'w, 'h, T: Lowered>(
        &mut self,
        expr: &'a Expr<'a, T>,
        mut w: Open<'w, 'h>,
    ) -> With<'w, T, Hidden<'h>> {
        if !self.spend(&mut w) {
            return unreachable(w);
        }
        if let Expr::Variable(variable) = expr {
            return self.load::<T, _>(*variable, w);
        }
        if let Some(value) = self.constant(expr.any()) {
            return T::constant(value, w);
        }
        match self.job.plan.expression(expr.any()) {
            Some(method) => self.expression_piece(method, expr).call(self, w),
            None => deeper(|| self.value_in_place(expr, w)),
        }
    }

    /// Counts a node. Says whether it is worth lowering.
    #[inline]
    pub(super) fn spend<S>(&mut self, w: &mut Writer<S>) -> bool {
        let reachable = w.is_reachable();
        self.spent += usize::from(reachable);
        reachable && self.spent <= self.job.give_up_above
    }

    /// The value of `expr` if it is a constant and this level folds them.
    #[inline]
    pub(super) fn constant(&mut self, expr: Any<'a>) -> Option<i64> {
        if self.optimise { self.folder.constant(expr) } else { None }
    }

    /// The value of `expr`, also if it is the top of a piece.
    pub(super) fn value_in_place<'w, 'h, T: Lowered>(
        &mut self,
        expr: &'a Expr<'a, T>,
        w: Open<'w, 'h>,
    ) -> With<'w, T, Hidden<'h>> {
        match expr {
            Expr::Variable(variable) => self.load::<T, _>(*variable, w),
            Expr::Assign((variable, value)) => self.assign_and_keep(*variable, value, w),
            Expr::Element(element) => {
                T::from_element(element.ty, self.locate(element, w).line(element.line))
            }
            Expr::Store((element, value)) => {
                let w = self.locate(element, w);
                let w = self.push(value, w).dup_under_two();
                T::store_element(self, w.line(element.line))
            }
            Expr::Field(at) => self.get_field::<T, _>(at, w),
            Expr::SetField(assignment) => self.set_field_and_keep(assignment, w),
            Expr::Call(call) => T::call(self, call, w),
            Expr::If(choice) => self.choice(choice, w),
            Expr::Op(op) => T::operation(self, op, w),
        }
    }

    /// The effects of `expr`, without its value.
    pub(super) fn discard<'w, T: Lowered, S>(
        &mut self,
        expr: &'a Expr<'a, T>,
        w: Writer<'w, S>,
    ) -> Writer<'w, S> {
        match expr {
            _ if self.job.plan.expression(expr.any()).is_some() => self.push(expr, w).pop(),
            Expr::Assign((variable, value)) => self.assign(*variable, value, w),
            Expr::Store((element, value)) => {
                let w = self.locate(element, w);
                let w = self.push(value, w);
                T::store_element(self, w.line(element.line))
            }
            Expr::SetField(assignment) => self.set_field(assignment, w),
            _ => self.push(expr, w).pop(),
        }
    }

    fn locate<'w, S>(
        &mut self,
        element: &'a Element<'a>,
        w: Writer<'w, S>,
    ) -> Writer<'w, On<typed::Int, On<typed::Ref, S>>> {
        self.push_both(&element.array, &element.index, w)
    }

    /// ```text
    ///         condition, to `else` if false
    ///         yes
    ///         goto end
    /// else:   no
    /// end:
    /// ```
    fn choice<'w, 'h, T: Lowered>(
        &mut self,
        it: &'a Choice<'a, T>,
        w: Open<'w, 'h>,
    ) -> With<'w, T, Hidden<'h>> {
        w.label(|w, end, to_end| {
            w.label(|w, otherwise, to_otherwise| {
                let w = self.jump_if(&it.condition, false, to_otherwise, w);
                let w = self.push(&it.yes, w).goto(to_end);
                w.attach_as(otherwise, Point::Else, it.site)
                    .bind(|w, bound| (self.push(&it.no, w), bound))
            })
            .attach_as(end, Point::End, it.site)
        })
    }
}

/// A string of any length. The parts of a long one are joined as a balanced tree, so that each
/// character is copied a few times only. Where `==` could tell, whatever fits is one constant.
pub(crate) fn string<'w, S>(
    symbols: &Symbols,
    text: &str,
    w: Writer<'w, S>,
) -> Writer<'w, On<typed::Ref, S>> {
    let has_objects = !symbols.outline.classes.is_empty();
    if text.len() <= STRING_CHUNK_BYTES || (has_objects && fits_in_a_constant(text)) {
        return w.string(text);
    }
    let chunks = text.len().div_ceil(STRING_CHUNK_BYTES - 3);
    let (front, back) = text.split_at(text.floor_char_boundary(text.len() / chunks * (chunks / 2)));
    let parts =
        w.call().argument(|w| string(symbols, front, w)).argument(|w| string(symbols, back, w));
    parts.invoke::<Gives<typed::Ref>>(Invoke::Virtual, symbols.builtin(Builtin::Concatenate).1)
}
