//! Conditions as jumps.

use impc_base::recursion::deeper;
use impc_core::{Bool, BoolOp, Comparison, Conversion, Expr, Int, Logic, Long, Ref, RefOp, Site};
use impc_validate::certificate::Point;
use jvm_emit::typed::{Hidden, Reference, Relation, Writer, Written};

use super::mark::Marking;
use super::{Lower, Open, With, unreachable};

/// An operation on truth values, by whether it is computed or branches.
pub(super) enum Form<'a> {
    Literal(bool),
    Logic(Logic, &'a [Expr<'a, Bool>; 2]),
    InstanceOf(&'a Conversion<'a>),
    Branching(Branching<'a>),
}

/// An operation that is lowered to jumps.
#[derive(Clone, Copy)]
pub(super) struct Branching<'a> {
    pub site: Site,
    test: Test<'a>,
}

#[derive(Clone, Copy)]
enum Test<'a> {
    Not(&'a Expr<'a, Bool>),
    And(&'a [Expr<'a, Bool>; 2]),
    Or(&'a [Expr<'a, Bool>; 2]),
    Ints(Comparison, &'a [Expr<'a, Int>; 2]),
    Longs(Comparison, &'a [Expr<'a, Long>; 2]),
    Same(&'a [Expr<'a, Ref>; 2]),
}

impl<'a> Form<'a> {
    #[inline]
    pub fn of(op: &BoolOp<'a>) -> Self {
        let branching = |site, test| Form::Branching(Branching { site, test });
        match *op {
            BoolOp::Literal(value) => Form::Literal(value),
            BoolOp::Logic(op, operands) => Form::Logic(op, operands),
            BoolOp::Not(site, operand) => branching(site, Test::Not(operand)),
            BoolOp::And(site, operands) => branching(site, Test::And(operands)),
            BoolOp::Or(site, operands) => branching(site, Test::Or(operands)),
            BoolOp::CompareInts(op, site, operands) => branching(site, Test::Ints(op, operands)),
            BoolOp::CompareLongs(op, site, operands) => branching(site, Test::Longs(op, operands)),
            BoolOp::Same(site, operands) => branching(site, Test::Same(operands)),
            BoolOp::InstanceOf(test) => Form::InstanceOf(test),
        }
    }
}

/// The operation at the top of `condition`, if it branches.
#[inline]
fn branching<'a>(condition: &Expr<'a, Bool>) -> Option<Branching<'a>> {
    let Expr::Op(op) = condition else { return None };
    let Form::Branching(branching) = Form::of(op) else { return None };
    Some(branching)
}

impl<'a> Lower<'_, 'a> {
    /// Jumps to `target` if `condition` is `wanted`, and otherwise goes on.
    ///
    /// At -O0 this is the plain template: compute the value, and test it.
    pub(super) fn jump_if<'w, S>(
        &mut self,
        condition: &'a Expr<'a, Bool>,
        wanted: bool,
        target: Reference<'w, S>,
        mut w: Writer<'w, S>,
    ) -> Writer<'w, S> {
        if !w.is_reachable() || self.spent > self.job.give_up_above {
            return unreachable(w);
        }
        if let Some(value) = self.constant(condition.any()) {
            return if (value != 0) == wanted { w.goto(target) } else { w };
        }
        match (
            branching(condition).filter(|_| self.optimise),
            self.job.plan.expression(condition.any()),
        ) {
            (None, _) => self.push(condition, w).jump_if(wanted, target),
            (Some(op), Some(method)) => {
                self.condition_piece(method, op).call(self, w).jump_if(wanted, target)
            }
            (Some(op), None) => deeper(|| self.branch(op, wanted, target, w)),
        }
    }

    /// As [`jump_if`](Self::jump_if), for an operation that branches.
    pub(super) fn branch<'w, S>(
        &mut self,
        Branching { site, test }: Branching<'a>,
        wanted: bool,
        target: Reference<'w, S>,
        w: Writer<'w, S>,
    ) -> Writer<'w, S> {
        match test {
            Test::Not(operand) => self.jump_if(operand, !wanted, target, w),
            Test::And(operands) => self.short_circuit(site, operands, false, wanted, target, w),
            Test::Or(operands) => self.short_circuit(site, operands, true, wanted, target, w),
            Test::Ints(op, [a, b]) if self.constant(b.any()) == Some(0) => {
                self.push(a, w).jump_if_sign(relation(op, wanted), target)
            }
            Test::Ints(op, [a, b]) => {
                self.push_both(a, b, w).jump_if_ints(relation(op, wanted), target)
            }
            Test::Longs(op, [a, b]) => {
                self.push_both(a, b, w).compare().jump_if_sign(relation(op, wanted), target)
            }
            Test::Same([a, Expr::Op(RefOp::Null(_))]) => {
                self.push(a, w).jump_if_null(wanted, target)
            }
            Test::Same([a, b]) => self.push_both(a, b, w).jump_if_same(wanted, target),
        }
    }

    /// `a && b` is decided once `a` is false, and `a || b` once `a` is true.
    fn short_circuit<'w, S>(
        &mut self,
        site: Site,
        [a, b]: &'a [Expr<'a, Bool>; 2],
        decisive: bool,
        wanted: bool,
        target: Reference<'w, S>,
        w: Writer<'w, S>,
    ) -> Writer<'w, S> {
        if wanted == decisive {
            let w = self.jump_if(a, wanted, target, w);
            return self.jump_if(b, wanted, target, w);
        }
        w.label(|w, decided, to_decided| {
            let w = self.jump_if(a, decisive, to_decided, w);
            self.jump_if(b, wanted, target, w).attach_as(
                decided,
                if decisive { Point::True } else { Point::False },
                site,
            )
        })
    }

    /// ```text
    ///         op, to `no` if false
    ///         iconst_1
    ///         goto end
    /// no:     iconst_0
    /// end:
    /// ```
    pub(super) fn truth_value<'w, 'h>(
        &mut self,
        op: Branching<'a>,
        w: Open<'w, 'h>,
    ) -> With<'w, Bool, Hidden<'h>> {
        w.label(|w, end, to_end| {
            w.label(|w, no, to_no| {
                let w = self.branch(op, false, to_no, w).bool(true).goto(to_end);
                w.attach_as(no, Point::False, op.site).bind(|w, bound| (w.bool(false), bound))
            })
            .attach_as(end, Point::End, op.site)
        })
    }
}

/// The relation that holds when the comparison is `wanted`.
fn relation(op: Comparison, wanted: bool) -> Relation {
    let relation = match op {
        Comparison::Equal => Relation::Equal,
        Comparison::NotEqual => Relation::NotEqual,
        Comparison::Less => Relation::Less,
        Comparison::LessOrEqual => Relation::LessOrEqual,
        Comparison::Greater => Relation::Greater,
        Comparison::GreaterOrEqual => Relation::GreaterOrEqual,
    };
    if wanted { relation } else { relation.negated() }
}
