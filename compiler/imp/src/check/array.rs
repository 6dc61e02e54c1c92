//! Making arrays, and indexing them.

use impc_base::diagnostic::wording::type_too_deep;
use impc_base::limits::TYPE_DEPTH;
use impc_base::source::{Offset, Span};
use impc_core::{Element, Expr, Int, Line, NewArray, Ref, RefOp, SortKind, Type, With};

use super::checker::Checker;
use super::number::int;
use super::value::Value;
use crate::parse::syntax;

impl<'t> Checker<'t, '_> {
    /// `array[index]`
    #[inline(never)]
    pub fn element(
        &mut self,
        at: Offset,
        [array, index]: &[syntax::Expr; 2],
    ) -> Option<Element<'t>> {
        let (indexed, line) = (self.value(array), self.lines.line(at));
        let index = self.count(index, line);
        match indexed? {
            Value::Array(array, &ty) => Some(Element { array, index: index?, ty, line }),
            other => self.not_an_array(array, other.ty()),
        }
    }

    /// An index or a size.
    fn count(&mut self, expr: &syntax::Expr, line: Line) -> Option<Expr<'t, Int>> {
        let value = self.value_as(expr, self.top.int())?;
        self.narrowed(value, line)
    }

    /// A new array of type `ty`, whose elements hold their default.
    pub fn sized_array(
        &mut self,
        ty: Type<'t>,
        at: Offset,
        sizes: &[syntax::Expr],
    ) -> Option<Value<'t>> {
        let line = self.lines.line(at);
        let sizes: Vec<_> = sizes.iter().map(|size| self.count(size, line)).collect();
        let sizes: Vec<_> = sizes.into_iter().collect::<Option<_>>()?;
        let element =
            sizes.iter().fold(ty, |ty, _| if let Type::Array(inner) = ty { *inner } else { ty });
        let fill = (element.sort() == SortKind::Ref)
            .then(|| self.alloc(self.default(element, line).expr()));
        let Type::Array(row) = ty else {
            unreachable!("the parser adds a dimension for each size")
        };
        Some(Value::Array(self.new_array(ty, &sizes, fill, line), row))
    }

    pub fn new_array(
        &self,
        ty: Type<'t>,
        sizes: &[Expr<'t, Int>],
        fill: Option<&'t Expr<'t, Ref>>,
        line: Line,
    ) -> Expr<'t, Ref> {
        let sizes = self.tree.arena.alloc_slice_copy(sizes);
        Expr::Op(RefOp::NewArray(self.alloc(NewArray { ty, sizes, fill, line })))
    }

    /// `[a, b, c]`. Unless a type is `wanted`, the elements have that of the first, or `long`.
    #[inline(never)]
    pub fn array_literal(
        &mut self,
        at: Offset,
        written: &[syntax::Expr],
        wanted: Option<Type<'t>>,
    ) -> Option<Value<'t>> {
        let (line, mut ty) = (self.lines.line(at), wanted);
        let mut check = |expr| {
            let value = match wanted {
                Some(wanted) => self.value_as(expr, wanted)?,
                None => self.value_for(expr, ty)?,
            };
            if matches!((ty, value), (None, _) | (Some(Type::Int), Value::Long(_))) {
                ty = Some(value.ty());
            }
            Some(value)
        };
        let values: Vec<_> = written.iter().map(&mut check).collect();
        let (values, ty): (Vec<_>, _) =
            (values.into_iter().collect::<Option<_>>()?, self.alloc(ty?));
        if depth(*ty) == TYPE_DEPTH {
            return self.error(|_| type_too_deep(Span::at(at, 1)));
        }
        let mut array = self.new_array(Type::Array(ty), &[int(values.len() as i32)], None, line);
        for ((index, &value), expr) in (0..).zip(&values).zip(written) {
            let Some(value) = self.convert(value, *ty) else {
                return self.disagreement(
                    "the elements",
                    [(&written[0], values[0].ty()), (expr, value.ty())],
                );
            };
            array =
                Expr::Op(RefOp::With(self.alloc(With { array, index, value: self.any(value) })));
        }
        Some(Value::Array(array, ty))
    }
}

/// How many `[]` and `->` lie around the innermost part of `ty`.
fn depth(ty: Type) -> usize {
    match ty {
        Type::Array(element) => 1 + depth(*element),
        Type::Function(it) => {
            1 + it.parameters.iter().chain(&it.result).map(|&ty| depth(ty)).max().unwrap_or(0)
        }
        Type::Int | Type::Long | Type::Bool | Type::Big | Type::String | Type::Class(_) => 0,
    }
}
