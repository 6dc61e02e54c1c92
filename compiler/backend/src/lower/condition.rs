//! Conditions as jumps.

use impc_base::recursion::deeper;
use impc_core::{Bool, BoolOp, Comparison, Expr, Site};
use impc_validate::certificate::Point;
use jvm_emit::typed::{Hidden, Reference, Relation, Writer, Written};

use super::mark::Attached;
use super::{Lower, Open, With, unreachable};

/// The operation at the top of `condition` and its site, if it branches.
pub(super) fn branching<'a>(condition: &'a Expr<'a, Bool>) -> Option<(&'a BoolOp<'a>, Site)> {
    match condition {
        Expr::Op(
            op @ (BoolOp::Not(site, _)
            | BoolOp::And(site, _)
            | BoolOp::Or(site, _)
            | BoolOp::CompareInts(_, site, _)
            | BoolOp::CompareLongs(_, site, _)),
        ) => Some((op, *site)),
        _ => None,
    }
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
            (Some(_), Some(method)) => {
                self.call_expression::<Bool, _>(method, true, w).jump_if(wanted, target)
            }
            (Some((op, _)), None) => deeper(|| self.branch(op, wanted, target, w)),
        }
    }

    /// As [`jump_if`](Self::jump_if), for an operation that branches.
    pub(super) fn branch<'w, S>(
        &mut self,
        op: &'a BoolOp<'a>,
        wanted: bool,
        target: Reference<'w, S>,
        w: Writer<'w, S>,
    ) -> Writer<'w, S> {
        match *op {
            BoolOp::Not(_, operand) => self.jump_if(operand, !wanted, target, w),
            BoolOp::And(site, operands) => {
                self.short_circuit(site, operands, false, wanted, target, w)
            }
            BoolOp::Or(site, operands) => {
                self.short_circuit(site, operands, true, wanted, target, w)
            }
            BoolOp::CompareInts(op, _, [a, b]) if self.constant(b.any()) == Some(0) => {
                self.push(a, w).jump_if_sign(relation(op, wanted), target)
            }
            BoolOp::CompareInts(op, _, [a, b]) => {
                self.push_both(a, b, w).jump_if_ints(relation(op, wanted), target)
            }
            BoolOp::CompareLongs(op, _, [a, b]) => {
                self.push_both(a, b, w).compare().jump_if_sign(relation(op, wanted), target)
            }
            BoolOp::Literal(_) | BoolOp::Logic(..) => std::unreachable!("these do not branch"),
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
            self.jump_if(b, wanted, target, w)
                .attach(decided)
                .is(if decisive { Point::True } else { Point::False }, site)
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
        op: &'a BoolOp<'a>,
        site: Site,
        w: Open<'w, 'h>,
    ) -> With<'w, Bool, Hidden<'h>> {
        w.label(|w, end, to_end| {
            w.label(|w, no, to_no| {
                let w = self.branch(op, false, to_no, w).bool(true).goto(to_end);
                w.attach(no).is(Point::False, site).bind(|w, bound| (w.bool(false), bound))
            })
            .attach(end)
            .is(Point::End, site)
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
