//! Conversions: those that a place makes by itself, casts, and `instanceof`.

use impc_base::Diagnostic;
use impc_base::source::Span;
use impc_core::{BoolOp, Conversion, Expr, IntOp, LongOp, RefOp, SortKind, Type};

use super::checker::Checker;
use super::value::{Value, int, long};
use crate::syntax::{self, ExprKind};
use crate::wording::unsupported;

impl<'t> Checker<'t, '_> {
    /// Checks an expression in a place that needs the type `wanted`.
    #[inline]
    pub fn value_as(&mut self, expr: &syntax::Expr, wanted: Type<'t>) -> Option<Value<'t>> {
        let value = match expr.kind {
            ExprKind::Choice(_) => self.merged(expr, Some(wanted))?,
            _ => self.value(expr)?,
        };
        self.assigned(value, wanted, expr)
    }

    /// `value`, which is that of `expr`, at the type `wanted`.
    #[inline]
    pub fn assigned(
        &mut self,
        value: Value<'t>,
        wanted: Type<'t>,
        expr: &syntax::Expr,
    ) -> Option<Value<'t>> {
        match (value, wanted) {
            (Value::Int(_), Type::Int) => Some(value),
            _ if self.fits(value, wanted) => Some(self.widened(value, wanted)),
            _ => self.mismatch(expr, value.ty(), wanted),
        }
    }

    /// Whether `value` may stand where a `wanted` is needed, without boxing.
    #[inline]
    pub fn fits(&self, value: Value<'t>, wanted: Type) -> bool {
        value.ty().map_or(wanted.sort() == SortKind::Ref, |ty| self.table.widens(ty, wanted))
    }

    /// `value` at a type that it fits.
    pub fn widened(&self, value: Value<'t>, ty: Type<'t>) -> Value<'t> {
        let conversion = || self.alloc(Conversion { value: self.expr(value), ty });
        match value {
            _ if value.ty() == Some(ty) => value,
            Value::Int(narrow) => match value.number() {
                Some(constant) => long(constant),
                None => Value::Long(Expr::Op(LongOp::Widen(self.alloc(narrow)))),
            },
            Value::Null(Expr::Op(RefOp::Null(_))) => self.default(ty),
            // It is null, so this never fails.
            Value::Null(_) => {
                Value::Ref(Expr::Op(RefOp::Cast(self.line, conversion())), self.alloc(ty))
            }
            _ => Value::Ref(Expr::Op(RefOp::Upcast(conversion())), self.alloc(ty)),
        }
    }

    /// The low 32 bits of a number.
    pub fn narrowed(&self, value: Value<'t>) -> Value<'t> {
        match (value, value.number()) {
            (_, Some(constant)) => int(constant as i32),
            (Value::Long(wide), _) => Value::Int(Expr::Op(IntOp::Narrow(self.alloc(wide)))),
            _ => value,
        }
    }

    #[inline(never)]
    pub fn cast(&mut self, cast: &syntax::Conversion, span: Span) -> Option<Value<'t>> {
        let (ty, line) = (self.type_of(&cast.ty), self.lines.line(span.start));
        let (value, ty) = self.value(&cast.value).zip(ty)?;
        match (value.ty(), ty) {
            _ if self.fits(value, ty) => Some(self.widened(value, ty)),
            (Some(Type::Long), Type::Int) => Some(self.narrowed(value)),
            (Some(from), _) if self.table.are_related(from, ty) => {
                self.require_exact(&cast.value, ty)?;
                let conversion = self.alloc(Conversion { value: self.expr(value), ty });
                Some(Value::Ref(Expr::Op(RefOp::Cast(line, conversion)), &conversion.ty))
            }
            (Some(Type::OBJECT), _) | (_, Type::OBJECT) => self.boxing(span),
            (from, _) => self.error(|this| {
                let (from, to) = (this.table.quoted(from), this.table.quoted(ty));
                Diagnostic::error(span, format!("{from} cannot be cast to {to}"))
                    .also(cast.value.span, format!("this is {from}"))
            }),
        }
    }

    #[inline(never)]
    pub fn class_test(&mut self, test: &syntax::Conversion) -> Option<Value<'t>> {
        let (value, ty) = self.value(&test.value).zip(self.type_of(&test.ty))?;
        let (from, is_reference) = (value.ty(), ty.sort() == SortKind::Ref);
        if value.is_primitive() || !is_reference {
            let (span, ty) =
                if is_reference { (test.value.span, from) } else { (test.ty.span, Some(ty)) };
            let message = "`instanceof` is only for objects and arrays";
            return self.error(|this| {
                Diagnostic::error(span, message).label(format!("this is {}", this.table.quoted(ty)))
            });
        }
        if from.is_some_and(|from| !self.table.are_related(from, ty)) {
            return self.error(|this| {
                let (from, to) = (this.table.quoted(from), this.table.quoted(ty));
                Diagnostic::error(
                    test.value.span,
                    format!("a value of type {from} is never an instance of {to}"),
                )
                .label(format!("this is {from}"))
            });
        }
        self.require_exact(&test.value, ty)?;
        let test = self.alloc(Conversion { value: self.expr(value), ty });
        Some(Value::Bool(Expr::Op(BoolOp::InstanceOf(test))))
    }

    /// Whether Java's type for `expr` has interfaces that ours lacks.
    pub fn is_inexact(&self, expr: &syntax::Expr) -> bool {
        matches!(expr.kind, ExprKind::Choice(_)) && self.inexact_choices.contains(&expr.span.start)
    }

    /// Refuses `expr` if those interfaces decide whether it can be a `ty`.
    pub fn require_exact(&mut self, expr: &syntax::Expr, ty: Type) -> Option<()> {
        let is_final = match std::iter::successors(Some(ty), |it| it.element()).last() {
            Some(Type::Class(class)) => self.table.hierarchy.class(class).is_final,
            innermost => innermost == Some(Type::String),
        };
        if is_final && self.is_inexact(expr) { self.intersection(expr) } else { Some(()) }
    }

    #[cold]
    pub fn intersection<T>(&mut self, expr: &syntax::Expr) -> Option<T> {
        let help = "assign this to a variable first: all that its branches share is interfaces";
        self.error(|_| unsupported(expr.span, "intersection types").help(help))
    }
}
