//! Making arrays, and indexing them.

use impc_base::Diagnostic;
use impc_base::recursion::deeper;
use impc_base::source::{Offset, Span};
use impc_core::{Element, Expr, Int, IntOp, NewArray, Ref, RefOp, Type, With};

use super::checker::Checker;
use super::place::{Holder, Place, Writes};
use super::value::Value;
use crate::syntax::{self, ExprKind};

impl<'t> Checker<'t, '_> {
    /// `array[index]`
    #[inline(never)]
    pub fn element(
        &mut self,
        at: Offset,
        [array, index]: &[syntax::Expr; 2],
        span: Span,
    ) -> Option<Place<'t>> {
        let (indexed, line) = (self.value(array), self.lines.line(at));
        let index = self.value_as(index, Type::Int);
        let (array, ty) = self.array(indexed?, array, "only an array can be indexed")?;
        let element = self.alloc(Element { array, index: self.expr(index?), ty, line });
        Some(Place::unnamed(Holder::Element(element), ty, span, Writes::Any))
    }

    /// `value`, which is that of `expr`, as an array, and the type of its elements.
    pub fn array(
        &mut self,
        value: Value<'t>,
        expr: &syntax::Expr,
        otherwise: &str,
    ) -> Option<(Expr<'t, Ref>, Type<'t>)> {
        match value {
            Value::Ref(_, Type::Array(_)) if self.is_inexact(expr) => self.intersection(expr),
            Value::Ref(array, Type::Array(element)) => Some((array, **element)),
            _ => self.wrong_kind(expr, value, otherwise),
        }
    }

    pub fn length(&mut self, array: Expr<'t, Ref>, name: Span) -> Place<'t> {
        let holder = Holder::Length(self.alloc(array), self.lines.line(name.start));
        Place::unnamed(holder, Type::Int, name, Writes::Never)
    }

    /// `new int[a][b][]`
    #[inline(never)]
    pub fn new_array(&mut self, new: &syntax::New, span: Span) -> Option<Value<'t>> {
        let ty = self.type_of(&new.ty);
        let size = |it| self.value_as(it, Type::Int).map(|it| self.expr(it));
        let sizes = Vec::from_iter(new.arguments.iter().map(size));
        let sizes = Option::<Vec<_>>::from_iter(sizes)?;
        Some(Value::Ref(self.allocation(ty?, &sizes, span), self.alloc(ty?)))
    }

    fn allocation(&mut self, ty: Type<'t>, sizes: &[Expr<'t, Int>], span: Span) -> Expr<'t, Ref> {
        let (sizes, line) = (self.tree.arena.alloc_slice_copy(sizes), self.lines.line(span.start));
        Expr::Op(RefOp::NewArray(self.alloc(NewArray { ty, sizes, fill: None, line })))
    }

    /// What a variable of type `ty` is declared with. The type is `None` if it has an error.
    #[inline]
    pub fn initialiser(&mut self, expr: &syntax::Expr, ty: Option<Type<'t>>) -> Option<Value<'t>> {
        match (expr.kind, ty) {
            (ExprKind::Elements(elements), _) => deeper(|| self.elements(elements, ty, expr.span)),
            (_, Some(ty)) => self.value_as(expr, ty),
            (_, None) => self.value(expr).and(None),
        }
    }

    /// `{a, b}`, as an array of type `ty`.
    #[inline(never)]
    pub fn elements(
        &mut self,
        written: &[syntax::Expr],
        ty: Option<Type<'t>>,
        span: Span,
    ) -> Option<Value<'t>> {
        let element = ty.and_then(|ty| {
            ty.element().or_else(|| {
                self.error(|this| {
                    let message = format!(
                        "mismatched types: expected {}, found an array",
                        this.table.quoted(ty)
                    );
                    Diagnostic::error(span, message)
                })
            })
        });
        let length = Expr::Op(IntOp::Literal(written.len() as i32));
        let mut array = element.and(ty).map(|ty| self.allocation(ty, &[length], span));
        for (index, expr) in (0..).zip(written) {
            let value = self.initialiser(expr, element).map(|it| self.any(it));
            let with =
                |(array, value)| Expr::Op(RefOp::With(self.alloc(With { array, index, value })));
            array = array.zip(value).map(with);
        }
        Some(Value::Ref(array?, self.alloc(ty?)))
    }
}
