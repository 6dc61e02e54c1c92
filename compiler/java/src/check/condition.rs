//! `!`, `&&`, `||` and `?:`, after which what is assigned depends on the value.

use impc_base::recursion::deeper;
use impc_base::source::Offset;
use impc_core::{Bool, Expr, Type};

use super::checker::Checker;
use super::flow::{Branches, Facts};
use super::value::{Value, of_type, truth};
use crate::operator::Meaning;
use crate::syntax::{self, ExprKind, Unary};

/// A value, unless it has an error, and the facts after it.
type Tested<'t> = (Option<Value<'t>>, Branches);

impl<'t> Checker<'t, '_> {
    /// Checks the condition of a statement or of a `?:`.
    pub fn condition(&mut self, expr: &syntax::Expr) -> Tested<'t> {
        let (value, branches) = self.tested(expr, Some(Type::Bool));
        match value {
            Some(Value::Bool(_)) | None => (value, branches),
            Some(other) => (self.mismatch(expr, other.ty(), Type::Bool), branches),
        }
    }

    /// Checks an expression after which it does not matter whether it was true.
    #[inline(never)]
    pub fn merged(&mut self, expr: &syntax::Expr, wanted: Option<Type<'t>>) -> Option<Value<'t>> {
        let (value, [if_false, if_true]) = self.tested(expr, wanted);
        self.flow.facts = self.flow.either(if_false, if_true);
        value
    }

    /// `wanted` is the type that its place needs, if that is known.
    fn tested(&mut self, expr: &syntax::Expr, wanted: Option<Type<'t>>) -> Tested<'t> {
        let (value, mut branches) = deeper(|| match expr.bare().kind {
            ExprKind::Unary(Unary::Not, operand) => self.negation(expr.bare().span.start, operand),
            ExprKind::Choice(parts) => self.choice(expr, parts, wanted),
            ExprKind::Binary(operator, at, operands)
                if let Meaning::ShortCircuit { decider } = operator.meaning() =>
            {
                self.short_circuit(decider, at, operands)
            }
            _ => (self.value(expr), [self.flow.facts; 2]),
        });
        if let Some(constant) = value.and_then(|it| it.truth()) {
            branches[usize::from(!constant)] = Facts::EMPTY;
        }
        (value, branches)
    }

    #[inline(never)]
    fn negation(&mut self, at: Offset, operand: &syntax::Expr) -> Tested<'t> {
        let (value, [if_false, if_true]) = self.tested(operand, None);
        let negated =
            value.and_then(|it| self.not(it).or_else(|| self.bad_operand(at, operand, it)));
        (negated, [if_true, if_false])
    }

    /// `a || b` if `decider` is true, and otherwise `a && b`.
    #[inline(never)]
    fn short_circuit(
        &mut self,
        decider: bool,
        at: Offset,
        operands: &[syntax::Expr; 2],
    ) -> Tested<'t> {
        let (decided, undecided) = (usize::from(decider), usize::from(!decider));
        let (left, first) = self.tested(&operands[0], None);
        self.flow.facts = first[undecided];
        let (right, mut branches) = self.tested(&operands[1], None);
        branches[decided] = self.flow.either(first[decided], branches[decided]);
        let value = left.zip(right).and_then(|(left, right)| match (left, right) {
            _ if let Some((a, b)) = left.truth().zip(right.truth()) => {
                Some(truth(if a == decider { a } else { b }))
            }
            (Value::Bool(a), Value::Bool(b)) if decider => Some(Value::Bool(self.tree.or(a, b))),
            (Value::Bool(a), Value::Bool(b)) => Some(Value::Bool(self.tree.and(a, b))),
            _ => self.bad_operands(Meaning::ShortCircuit { decider }, at, operands, [left, right]),
        });
        (value, branches)
    }

    #[inline(never)]
    fn choice(
        &mut self,
        expr: &syntax::Expr,
        parts: &[syntax::Expr; 3],
        wanted: Option<Type<'t>>,
    ) -> Tested<'t> {
        let begun = self.tree.begin();
        let (condition, [if_false, if_true]) = self.condition(&parts[0]);
        self.flow.facts = if_true;
        let (yes, after_yes) = self.tested(&parts[1], wanted);
        self.flow.facts = if_false;
        let (no, after_no) = self.tested(&parts[2], wanted);
        let branches = [0, 1].map(|it| self.flow.either(after_yes[it], after_no[it]));

        let arms = yes.zip(no).and_then(|arms| self.at_one_type(expr, parts, arms.into(), wanted));
        let value = condition.zip(arms).map(|(condition, [yes, no])| {
            if let Some(is_yes) =
                condition.truth().filter(|_| yes.is_constant() && no.is_constant())
            {
                return if is_yes { yes } else { no };
            }
            let test: Expr<Bool> = self.expr(condition);
            match yes.ty() {
                Some(ty) => {
                    of_type!(self, ty, self.tree.choice(begun, test, self.expr(yes), self.expr(no)))
                }
                None => Value::Null(self.tree.choice(begun, test, self.expr(yes), self.expr(no))),
            }
        });
        (value, branches)
    }

    /// The two arms of the choice `expr`, at the type of the whole.
    fn at_one_type(
        &mut self,
        expr: &syntax::Expr,
        [_, written @ ..]: &[syntax::Expr; 3],
        arms @ [yes, no]: [Value<'t>; 2],
        wanted: Option<Type<'t>>,
    ) -> Option<[Value<'t>; 2]> {
        let (ty, is_exact) = match (yes.ty(), no.ty()) {
            _ if yes.is_number() && no.is_number() => return Some(self.promoted(yes, no)),
            (None, None) | (Some(Type::Bool), Some(Type::Bool)) => return Some(arms),
            _ if yes.is_primitive() || no.is_primitive() => {
                let misfit =
                    |ty| (0..2).find(|&it| arms[it].ty().is_some() && !self.fits(arms[it], ty));
                return match wanted.and_then(|ty| Some((misfit(ty)?, ty))) {
                    Some((arm, ty)) => self.mismatch(&written[arm], arms[arm].ty(), ty),
                    None => self.boxing(expr.span),
                };
            }
            (Some(ty), None) | (None, Some(ty)) => (ty, true),
            (Some(a), Some(b)) => self.table.common_type(a, b, &self.tree.arena),
        };
        if !is_exact || written.iter().any(|it| self.is_inexact(it)) {
            self.inexact_choices.insert(expr.span.start);
        }
        Some(arms.map(|it| self.widened(it, ty)))
    }
}
