//! Constant folding. What would fault is not a constant.

use impc_base::recursion::deeper;
use impc_core::{Any, Expr, Int, IntOp, Node, SortKind};
use rustc_hash::FxHashSet;

/// Lowering asks about every node from the top down, so without a memory it would walk the spine
/// of `x + 1 + 1 + ...` once for each term. Shallow nodes are cheaper to walk again than to remember.
const REMEMBER_BELOW: u32 = 8;

#[derive(Default)]
pub(super) struct Folder {
    /// The addresses of deep nodes that are not constants.
    varying: FxHashSet<usize>,
}

impl Folder {
    /// The value of a constant number, or 0 or 1 for a constant truth value.
    #[inline(always)]
    pub fn constant(&mut self, expr: Any) -> Option<i64> {
        if let Any::Int(expr) = expr
            && starts_with_variable(expr)
        {
            return None;
        }
        self.value(expr, 0)
    }

    #[inline]
    fn value(&mut self, expr: Any, depth: u32) -> Option<i64> {
        match expr.node() {
            Node::Int(value) => Some(value.into()),
            Node::Long(value) => Some(value),
            Node::Bool(value) => Some(value.into()),
            Node::Variable(_) => None,
            _ if depth < REMEMBER_BELOW => self.operation(expr, depth + 1),
            _ => self.deep_operation(expr, depth),
        }
    }

    #[cold]
    fn deep_operation(&mut self, expr: Any, depth: u32) -> Option<i64> {
        if self.varying.contains(&expr.address()) {
            return None;
        }
        let value = deeper(|| self.operation(expr, depth));
        if value.is_none() {
            self.varying.insert(expr.address());
        }
        value
    }

    fn operation(&mut self, expr: Any, depth: u32) -> Option<i64> {
        let mut of = |operand| self.value(operand, depth);
        let is_int = expr.sort() == SortKind::Int;
        let value = match expr.node() {
            Node::Arithmetic(op, _, a, b) => op.fold(of(a)?, of(b)?)?,
            Node::Shift(op, value, count) => {
                op.fold(of(value)?, of(count)?, if is_int { 32 } else { 64 })
            }
            Node::Negate(value) => of(value)?.wrapping_neg(),
            Node::Narrow(value) | Node::Widen(value) => of(value)?,
            Node::Logic(op, a, b) => op.fold(of(a)? != 0, of(b)? != 0).into(),
            Node::Not(_, value) => of(value)? ^ 1,
            Node::And(_, a, b) => {
                if of(a)? == 0 {
                    0
                } else {
                    of(b)?
                }
            }
            Node::Or(_, a, b) => {
                if of(a)? == 0 {
                    of(b)?
                } else {
                    1
                }
            }
            Node::If(_, condition, yes, no) => {
                if of(condition.any())? == 0 {
                    of(no)?
                } else {
                    of(yes)?
                }
            }
            Node::Compare(op, _, a, b) => op.holds(of(a)?.cmp(&of(b)?)).into(),
            // `value` has dealt with the leaves.
            Node::Int(_) | Node::Long(_) | Node::Bool(_) | Node::Variable(_) => return None,
            Node::String(_)
            | Node::Function(_)
            | Node::Assign(..)
            | Node::Element(_)
            | Node::Store(..)
            | Node::Call(_)
            | Node::Length(_)
            | Node::NewArray(_)
            | Node::With(_) => return None,
            Node::Field(_) | Node::SetField(..) | Node::CheckedLength(..) => return None,
            Node::Null(_) | Node::Upcast(_) | Node::Cast(..) => return None,
            Node::Same(..) | Node::InstanceOf(_) => return None,
        };
        Some(if is_int { (value as i32).into() } else { value })
    }
}

/// The quick answer for most arithmetic.
#[inline(always)]
fn starts_with_variable(mut expr: &Expr<Int>) -> bool {
    for _ in 0..REMEMBER_BELOW {
        let Expr::Op(IntOp::Arithmetic(_, _, [first, _])) = expr else { break };
        expr = first;
    }
    matches!(expr, Expr::Variable(_))
}
