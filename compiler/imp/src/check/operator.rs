//! What each operator means at each type.

use impc_base::recursion::deeper;
use impc_base::source::Offset;
use impc_core::{
    Arithmetic, Bool, BoolOp, Builtin, Comparison, Expr, IntOp, Line, Logic, LongOp, Shift, Type,
};

use super::checker::Checker;
use super::number::int;
use super::value::Value;
use crate::parse::syntax::{self, Binary, Unary};

impl<'t> Checker<'t, '_> {
    #[inline(never)]
    pub fn binary(
        &mut self,
        operator: Binary,
        at: Offset,
        operands: &[syntax::Expr; 2],
    ) -> Option<Value<'t>> {
        deeper(|| self.operation(operator, at, operands))
    }

    #[inline(always)]
    fn operation(
        &mut self,
        operator: Binary,
        at: Offset,
        operands: &[syntax::Expr; 2],
    ) -> Option<Value<'t>> {
        let left = self.value(&operands[0]);
        let line = self.lines.line(at);
        let right = self.value(&operands[1]);
        // Most operations are of this kind, and need none of the search for a meaning below.
        if let (Binary::Arithmetic(operator), Some(Value::Int(a)), Some(Value::Int(b))) =
            (operator, &left, &right)
            && !self.top.program.catches
        {
            return Some(self.int_arithmetic(operator, line, [*a, *b]));
        }
        let right = self.guarded(operator, right, line);
        let (left, right) = (left?, right?);
        self.apply(operator, line, left, right)
            .or_else(|| self.bad_operands(operator, at, operands, [left.ty(), right.ty()]))
    }

    /// `left operator right`, unless the operator has no meaning for them. It reports nothing.
    #[inline(always)]
    pub fn apply(
        &mut self,
        operator: Binary,
        line: Line,
        left: Value<'t>,
        right: Value<'t>,
    ) -> Option<Value<'t>> {
        match (operator, left, right) {
            (Binary::Arithmetic(operator), Value::Int(a), Value::Int(b)) => {
                Some(self.int_arithmetic(operator, line, [a, b]))
            }
            (Binary::Compare(operator), Value::Int(a), Value::Int(b)) => {
                truth(self.tree.compare_ints(operator, a, b))
            }
            _ => self.apply_at_any_type(operator, line, left, right),
        }
    }

    #[inline(never)]
    fn apply_at_any_type(
        &mut self,
        operator: Binary,
        line: Line,
        left: Value<'t>,
        right: Value<'t>,
    ) -> Option<Value<'t>> {
        match (operator, left, right) {
            (Binary::Arithmetic(Arithmetic::Add), Value::String(_), _)
            | (Binary::Arithmetic(Arithmetic::Add), _, Value::String(_)) => {
                let parts = [self.shown(left, line)?, self.shown(right, line)?];
                Some(Value::String(self.builtin(Builtin::Concatenate, &parts, line)))
            }
            (Binary::Arithmetic(operator), ..) => {
                self.arithmetic(operator, line, self.unify(left, right)?)
            }
            (Binary::Compare(operator), ..) => {
                self.compare(operator, line, self.unify(left, right)?)
            }
            (Binary::Shift(operator), ..) => self.shift(operator, line, left, right),
            (Binary::And, Value::Bool(a), Value::Bool(b)) => truth(self.tree.and(a, b)),
            (Binary::Or, Value::Bool(a), Value::Bool(b)) => truth(self.tree.or(a, b)),
            (Binary::And | Binary::Or, ..) => None,
        }
    }

    fn arithmetic(
        &self,
        operator: Arithmetic,
        line: Line,
        operands: (Value<'t>, Value<'t>),
    ) -> Option<Value<'t>> {
        Some(match operands {
            (Value::Int(a), Value::Int(b)) => self.int_arithmetic(operator, line, [a, b]),
            (Value::Long(a), Value::Long(b)) => {
                Value::Long(Expr::Op(LongOp::Arithmetic(operator, line, self.alloc([a, b]))))
            }
            (Value::Bool(a), Value::Bool(b)) => {
                let operator = match operator {
                    Arithmetic::And => Logic::And,
                    Arithmetic::Or => Logic::Or,
                    Arithmetic::Xor => Logic::Xor,
                    _ => return None,
                };
                Value::Bool(Expr::Op(BoolOp::Logic(operator, self.alloc([a, b]))))
            }
            (a @ Value::Big(_), b) => {
                let builtin = match operator {
                    Arithmetic::Add => Builtin::BigAdd,
                    Arithmetic::Subtract if self.top.natural => Builtin::NatSubtract,
                    Arithmetic::Subtract => Builtin::BigSubtract,
                    Arithmetic::Multiply => Builtin::BigMultiply,
                    Arithmetic::Divide => Builtin::BigDivide,
                    Arithmetic::Remainder => Builtin::BigRemainder,
                    Arithmetic::And => Builtin::BigAnd,
                    Arithmetic::Or => Builtin::BigOr,
                    Arithmetic::Xor => Builtin::BigXor,
                };
                Value::Big(self.builtin(builtin, &[a, b], line))
            }
            _ => return None,
        })
    }

    fn compare(
        &mut self,
        operator: Comparison,
        line: Line,
        operands: (Value<'t>, Value<'t>),
    ) -> Option<Value<'t>> {
        // What is compared only for equality gives a test, and the comparison that the test is.
        let (test, meaning) = match operands {
            (Value::Int(a), Value::Int(b)) => {
                return truth(self.tree.compare_ints(operator, a, b));
            }
            (Value::Long(a), Value::Long(b)) => {
                return truth(self.tree.compare_longs(operator, a, b));
            }
            (a @ Value::Big(_), b) => {
                let order = self.builtin(Builtin::BigCompare, &[a, b], line);
                return truth(self.tree.compare_ints(operator, order, int(0)));
            }
            (Value::Bool(a), Value::Bool(b)) => {
                (Expr::Op(BoolOp::Logic(Logic::Xor, self.alloc([a, b]))), Comparison::NotEqual)
            }
            (a @ Value::String(_), b) => {
                (self.builtin(Builtin::StringsEqual, &[a, b], line), Comparison::Equal)
            }
            _ => return None,
        };
        match operator {
            _ if operator == meaning => Some(Value::Bool(test)),
            Comparison::Equal | Comparison::NotEqual => truth(self.tree.not(test)),
            _ => None,
        }
    }

    fn shift(
        &self,
        operator: Shift,
        line: Line,
        value: Value<'t>,
        count: Value<'t>,
    ) -> Option<Value<'t>> {
        let count = self.narrowed(count, line)?;
        let big = |builtin| Value::Big(self.builtin(builtin, &[value, Value::Int(count)], line));
        Some(match (value, operator) {
            (Value::Int(it), _) => {
                Value::Int(Expr::Op(IntOp::Shift(operator, self.alloc((it, count)))))
            }
            (Value::Long(it), _) => {
                Value::Long(Expr::Op(LongOp::Shift(operator, self.alloc((it, count)))))
            }
            (Value::Big(_), Shift::Left) => big(Builtin::BigShiftLeft),
            (Value::Big(_), Shift::Right) => big(Builtin::BigShiftRight),
            _ => return None,
        })
    }

    #[inline(never)]
    pub fn unary(
        &mut self,
        operator: Unary,
        at: Offset,
        operand: &syntax::Expr,
    ) -> Option<Value<'t>> {
        let (line, value) = (self.lines.line(at), self.value(operand)?);
        match (operator, value) {
            (Unary::Not, Value::Bool(it)) => truth(self.tree.not(it)),
            (Unary::Negate | Unary::Complement, Value::Big(_)) if self.top.natural => {
                self.not_natural(at)
            }
            (Unary::Negate, Value::Int(it)) if self.top.warns_of_overflow => {
                Some(self.int_arithmetic(Arithmetic::Subtract, line, [int(0), it]))
            }
            (Unary::Negate, Value::Int(it)) => {
                Some(Value::Int(Expr::Op(IntOp::Negate(self.alloc(it)))))
            }
            (Unary::Negate, Value::Long(it)) => {
                Some(Value::Long(Expr::Op(LongOp::Negate(self.alloc(it)))))
            }
            (Unary::Negate, Value::Big(_)) => {
                Some(Value::Big(self.builtin(Builtin::BigNegate, &[value], line)))
            }
            (Unary::Complement, Value::Int(_) | Value::Long(_) | Value::Big(_)) => {
                let ones = self.integer(-1, at);
                self.apply(Binary::Arithmetic(Arithmetic::Xor), line, value, ones)
            }
            (Unary::ToInt | Unary::ToLong, Value::Big(_)) => Some(value),
            (Unary::ToInt, Value::Int(_) | Value::Long(_)) => {
                self.narrowed(value, line).map(Value::Int)
            }
            (Unary::ToLong, Value::Int(_) | Value::Long(_)) => self.convert(value, Type::Long),
            (Unary::SizeOf, Value::Array(..) | Value::String(_)) => {
                let size = match value {
                    Value::Array(array, _) => Expr::Op(IntOp::Length(self.alloc(array))),
                    _ => self.builtin(Builtin::StringLength, &[value], line),
                };
                Some(match self.top.big {
                    true => self.big_from(Expr::Op(LongOp::Widen(self.alloc(size))), line),
                    false => Value::Int(size),
                })
            }
            _ => self.bad_operand(operator, at, operand, value.ty()),
        }
    }
}

fn truth(test: Expr<'_, Bool>) -> Option<Value<'_>> {
    Some(Value::Bool(test))
}
