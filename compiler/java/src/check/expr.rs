//! Expressions: which rule checks which.

use impc_base::Diagnostic;
use impc_base::recursion::deeper;
use impc_core::Type;

use super::call::Called;
use super::checker::Checker;
use super::place::Usage;
use super::value::{Value, int, long, null, of_type, truth};
use crate::operator::Operator;
use crate::syntax::{self, ExprKind, Unary};

impl<'t> Checker<'t, '_> {
    /// Checks an expression whose value is used.
    #[inline(always)]
    pub fn value(&mut self, expr: &syntax::Expr) -> Option<Value<'t>> {
        match expr.kind {
            ExprKind::Name(symbol) if let Some(read) = self.plain_int(symbol) => {
                Some(Value::Int(read))
            }
            ExprKind::Binary(operator, at, operands) => self.binary(expr, operator, at, operands),
            _ => self.other_value(expr),
        }
    }

    #[inline(never)]
    fn other_value(&mut self, expr: &syntax::Expr) -> Option<Value<'t>> {
        match expr.kind {
            ExprKind::Int(value) => Some(int(value)),
            _ => deeper(|| self.rule(expr)),
        }
    }

    #[inline(never)]
    fn rule(&mut self, expr: &syntax::Expr) -> Option<Value<'t>> {
        let misplaced = |message| Diagnostic::error(expr.span, message);
        match expr.kind {
            ExprKind::Int(value) => Some(int(value)),
            ExprKind::Long(value) => Some(long(value)),
            ExprKind::Boolean(value) => Some(truth(value)),
            ExprKind::String(text) => self.string_literal(text, expr.span),
            ExprKind::Null => Some(null()),
            ExprKind::This | ExprKind::Super => self.this(expr.span),
            ExprKind::Parenthesised(inner) => self.value(inner),
            ExprKind::Name(_) | ExprKind::Select(_) | ExprKind::Index(..) => {
                let place = self.place(expr, Usage::Read)?;
                Some(self.read(place))
            }
            ExprKind::Call(call) => match self.call(call)? {
                Called::Value(value) => Some(value),
                Called::Void(declared) => self.no_value(expr.span, declared),
            },
            ExprKind::New(new) => self.new_object(new, expr.span),
            ExprKind::NewArray(new) => self.new_array(new, expr.span),
            ExprKind::NewElements(new) => {
                let ty = self.type_of(&new.ty);
                self.elements(new.arguments, ty, expr.span)
            }
            ExprKind::Unary(Unary::Not, _) | ExprKind::Choice(_) => self.merged(expr, None),
            ExprKind::Unary(operator, operand) => self.unary(expr, operator, operand),
            ExprKind::Binary(operator, at, operands) => self.binary(expr, operator, at, operands),
            ExprKind::Assign(None, _, [target, value]) => self.assignment(target, value),
            ExprKind::Assign(Some(operator), at, operands) => self.update(operator, at, operands),
            ExprKind::Step { by, is_postfix, at, target } => self.step(by, is_postfix, at, target),
            ExprKind::Cast(cast) => self.cast(cast, expr.span),
            ExprKind::InstanceOf(test) => self.class_test(test),
            ExprKind::Delegate(_) => self.error(|_| {
                misplaced("only the first statement of a constructor can call another constructor")
            }),
            ExprKind::Elements(_) | ExprKind::ArrayType(_) => {
                self.error(|_| misplaced("expected a value"))
            }
        }
    }

    /// `value`, once `first` has been evaluated and dropped. The core tree has no such sequence, so it
    /// is `(first == default | true) ? value : default`.
    pub fn after(&mut self, first: Value<'t>, value: Value<'t>) -> Value<'t> {
        let default = |value: Value<'t>| self.default(value.ty().unwrap_or(Type::OBJECT));
        let (operands, never) = ([first, default(first)], default(value));
        let (begun, test) =
            (self.tree.begin(), self.apply(Operator::Equal.meaning(), self.line, operands));
        let always =
            test.and_then(|it| self.apply(Operator::Or.meaning(), self.line, [it, truth(true)]));
        let always = self.expr(always.expect("a value can be compared with its default"));
        let ty = value.ty().unwrap_or(Type::OBJECT);
        of_type!(self, ty, self.tree.choice(begun, always, self.expr(value), self.expr(never)))
    }
}
