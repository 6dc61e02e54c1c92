//! What each operator means at each type.

use impc_base::recursion::deeper;
use impc_base::source::Offset;
use impc_core::{Arithmetic, BoolOp, Comparison, Expr, IntOp, Line, Logic, LongOp, Shift, Type};

use super::checker::Checker;
use super::value::{Value, int, long, truth};
use crate::operator::{Meaning, Operator};
use crate::syntax::{self, Unary};

impl<'t> Checker<'t, '_> {
    /// `expr`, which is this operation.
    #[inline(never)]
    pub fn binary(
        &mut self,
        expr: &syntax::Expr,
        operator: Operator,
        at: Offset,
        operands: &[syntax::Expr; 2],
    ) -> Option<Value<'t>> {
        let meaning = operator.meaning();
        if let Meaning::ShortCircuit { .. } = meaning {
            return self.merged(expr, None);
        }
        deeper(|| {
            let left = self.value(&operands[0]);
            let line = self.lines.line(at);
            let right = self.value(&operands[1]);
            // Most operations are of these kinds, and need none of the search for a meaning below.
            if let (Some(Value::Int(a)), Some(Value::Int(b))) = (&left, &right)
                && !matches!(a, Expr::Op(IntOp::Literal(_)))
            {
                if let Meaning::Arithmetic(how) = meaning {
                    return Some(Value::Int(Expr::Op(IntOp::Arithmetic(
                        how,
                        line,
                        self.alloc([*a, *b]),
                    ))));
                } else if let Meaning::Compare(how) = meaning {
                    return Some(Value::Bool(self.tree.compare_ints(how, *a, *b)));
                }
            }
            self.other_binary(expr, meaning, (at, line), operands, [left?, right?])
        })
    }

    #[inline(never)]
    fn other_binary(
        &mut self,
        expr: &syntax::Expr,
        meaning: Meaning,
        (at, line): (Offset, Line),
        operands: &[syntax::Expr; 2],
        values: [Value<'t>; 2],
    ) -> Option<Value<'t>> {
        let Some(value) = self.apply(meaning, line, values) else {
            return self.bad_operands(meaning, at, operands, values);
        };
        if let (Meaning::Compare(_), [Some(a), Some(b)]) = (meaning, values.map(|it| it.ty())) {
            self.require_exact(&operands[0], b)?;
            self.require_exact(&operands[1], a)?;
        }
        self.within_limit(value, expr.span)
    }

    /// The operation, unless it has no meaning for these operands. It reports nothing.
    #[inline]
    pub fn apply(
        &mut self,
        meaning: Meaning,
        line: Line,
        [a, b]: [Value<'t>; 2],
    ) -> Option<Value<'t>> {
        let are_numbers = a.is_number() && b.is_number();
        match meaning {
            Meaning::Arithmetic(how) if are_numbers => {
                Some(self.arithmetic(how, line, self.promoted(a, b)))
            }
            Meaning::Shift(how) if are_numbers => Some(self.shift(how, a, self.narrowed(b))),
            Meaning::Compare(how) if are_numbers => Some(self.compare(how, self.promoted(a, b))),
            Meaning::Arithmetic(Arithmetic::Add)
                if [a.ty(), b.ty()].contains(&Some(Type::String)) =>
            {
                Some(self.join(a, b, line))
            }
            Meaning::Arithmetic(Arithmetic::And) => self.logic(Logic::And, a, b),
            Meaning::Arithmetic(Arithmetic::Or) => self.logic(Logic::Or, a, b),
            Meaning::Arithmetic(Arithmetic::Xor) => self.logic(Logic::Xor, a, b),
            Meaning::Compare(Comparison::Equal) if a.is_primitive() => {
                self.logic(Logic::Xor, a, b).and_then(|it| self.not(it))
            }
            Meaning::Compare(Comparison::NotEqual) if a.is_primitive() => {
                self.logic(Logic::Xor, a, b)
            }
            Meaning::Compare(Comparison::Equal) => self.same(a, b),
            Meaning::Compare(Comparison::NotEqual) => self.same(a, b).and_then(|it| self.not(it)),
            _ => None,
        }
    }

    /// Two numbers at one type.
    #[inline]
    pub fn promoted(&self, a: Value<'t>, b: Value<'t>) -> [Value<'t>; 2] {
        match (a, b) {
            (Value::Int(_), Value::Int(_)) => [a, b],
            _ => [a, b].map(|it| self.widened(it, Type::Long)),
        }
    }

    #[inline]
    fn arithmetic(&self, how: Arithmetic, line: Line, [a, b]: [Value<'t>; 2]) -> Value<'t> {
        let constant = a.number().zip(b.number()).and_then(|(a, b)| how.fold(a, b));
        match (a, constant) {
            (Value::Int(_), Some(constant)) => int(constant as i32),
            (_, Some(constant)) => long(constant),
            (Value::Int(a), None) => {
                Value::Int(Expr::Op(IntOp::Arithmetic(how, line, self.alloc([a, self.expr(b)]))))
            }
            (_, None) => {
                let operands = self.alloc([self.expr(a), self.expr(b)]);
                Value::Long(Expr::Op(LongOp::Arithmetic(how, line, operands)))
            }
        }
    }

    fn shift(&self, how: Shift, value: Value<'t>, count: Value<'t>) -> Value<'t> {
        match (value, value.number().zip(count.number())) {
            (Value::Int(_), Some((value, count))) => int(how.fold(value, count, 32) as i32),
            (_, Some((value, count))) => long(how.fold(value, count, 64)),
            (Value::Int(it), None) => {
                Value::Int(Expr::Op(IntOp::Shift(how, self.alloc((it, self.expr(count))))))
            }
            (_, None) => {
                let operands = self.alloc((self.expr(value), self.expr(count)));
                Value::Long(Expr::Op(LongOp::Shift(how, operands)))
            }
        }
    }

    fn compare(&mut self, how: Comparison, [a, b]: [Value<'t>; 2]) -> Value<'t> {
        match (a, a.number().zip(b.number())) {
            (_, Some((a, b))) => truth(how.holds(a.cmp(&b))),
            (Value::Int(a), None) => Value::Bool(self.tree.compare_ints(how, a, self.expr(b))),
            (_, None) => Value::Bool(self.tree.compare_longs(how, self.expr(a), self.expr(b))),
        }
    }

    fn logic(&self, how: Logic, a: Value<'t>, b: Value<'t>) -> Option<Value<'t>> {
        let (Value::Bool(left), Value::Bool(right)) = (a, b) else { return None };
        Some(match a.truth().zip(b.truth()) {
            Some((a, b)) => truth(how.fold(a, b)),
            None => Value::Bool(Expr::Op(BoolOp::Logic(how, self.alloc([left, right])))),
        })
    }

    pub fn not(&mut self, value: Value<'t>) -> Option<Value<'t>> {
        let Value::Bool(operand) = value else { return None };
        Some(value.truth().map_or_else(|| Value::Bool(self.tree.not(operand)), |it| truth(!it)))
    }

    /// `a == b`, where `a` is a reference.
    fn same(&mut self, a: Value<'t>, b: Value<'t>) -> Option<Value<'t>> {
        if let (Value::Text(a), Value::Text(b)) = (a, b) {
            return Some(truth(self.flat(a) == self.flat(b)));
        }
        let could_be = a.ty().zip(b.ty()).is_none_or(|(a, b)| self.table.are_related(a, b));
        (could_be && !b.is_primitive())
            .then(|| Value::Bool(self.tree.same(self.expr(a), self.expr(b))))
    }

    /// `expr`, which applies `+`, `-` or `~`.
    #[inline(never)]
    pub fn unary(
        &mut self,
        expr: &syntax::Expr,
        operator: Unary,
        operand: &syntax::Expr,
    ) -> Option<Value<'t>> {
        let value = self.value(operand)?;
        Some(match (operator, value) {
            _ if !value.is_number() => return self.bad_operand(expr.span.start, operand, value),
            (Unary::Plus, _) => value,
            (Unary::Complement, _) => {
                self.arithmetic(Arithmetic::Xor, self.line, self.promoted(value, int(-1)))
            }
            _ if value.is_constant() => {
                self.arithmetic(Arithmetic::Subtract, self.line, self.promoted(int(0), value))
            }
            (_, Value::Int(it)) => Value::Int(Expr::Op(IntOp::Negate(self.alloc(it)))),
            _ => Value::Long(Expr::Op(LongOp::Negate(self.alloc(self.expr(value))))),
        })
    }
}
