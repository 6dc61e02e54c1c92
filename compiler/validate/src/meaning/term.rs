//! Hash-consed terms. Terms that are equal have equal values, whatever their symbols stand for.
//!
//! The only rules are: an operator on constants is computed, `x - c` is `x + (-c)`,
//! `(x + c) + d` is `x + (c + d)`, and `x + 0` is `x`.

use std::num::NonZeroU32;

use impc_core::{Arithmetic, Shift};
use rustc_hash::FxHashMap;

use crate::code::{Binary, Carrier, Effect, Long, Unary};

/// An index into [`Terms`], or else a small `int` plus [`ZERO`], which needs no lookup.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(u32);

/// The terms for small `int`s lie within `SMALL` of `ZERO`, above every index.
const ZERO: u32 = 3 << 30;
const SMALL: i32 = 1 << 30;

/// The top of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A value about which nothing is known. No two symbols are the same term.
    Symbol,
    Int(i32),
    Long(Long),
    Text(u32),
    Null,
    Carrier(Carrier),
    Unary(Unary, Term),
    Binary(Binary, Term, Term),
    /// A history, and an operand for the effect that comes next.
    Operand(Term, Term),
    /// The history after an effect, and also the effect's result.
    Effect(Effect, Term),
}

#[derive(Default)]
pub struct Terms {
    /// Each term, and the first term that was made with it as the newest operand. Most terms are
    /// found that way, which is quicker than hashing and stays within the cache.
    entries: Vec<(Shape, Option<NonZeroU32>)>,
    /// The terms that are not.
    others: FxHashMap<Shape, Term>,
}

const ADD: Binary = Binary::Arithmetic(Arithmetic::Add);
const SUBTRACT: Binary = Binary::Arithmetic(Arithmetic::Subtract);

impl Terms {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.others.clear();
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Whether `term` was computed after there were `count` terms.
    pub fn is_newer(&self, term: Term, count: usize) -> bool {
        (count..self.count()).contains(&(term.0 as usize)) && self.shape(term) != Shape::Symbol
    }

    #[inline(always)]
    pub fn shape(&self, term: Term) -> Shape {
        match self.entries.get(term.0 as usize) {
            Some(entry) => entry.0,
            None => Shape::Int(term.0.wrapping_sub(ZERO) as i32),
        }
    }

    #[inline]
    pub fn symbol(&mut self) -> Term {
        self.entries.push((Shape::Symbol, None));
        Term(self.entries.len() as u32 - 1)
    }

    /// The one term with this shape.
    #[inline(always)]
    pub fn make(&mut self, shape: Shape) -> Term {
        // As signed numbers, the small `int`s are below every index.
        let newest = match shape {
            Shape::Int(value) if (-SMALL..SMALL).contains(&value) => {
                return Term(ZERO.wrapping_add_signed(value));
            }
            Shape::Unary(_, a) | Shape::Effect(_, a) => a.0 as i32,
            Shape::Binary(_, a, b) | Shape::Operand(a, b) => (a.0 as i32).max(b.0 as i32),
            _ => -1,
        };
        let next = self.entries.len() as u32;
        match self.entries.get(newest as usize).map(|entry| entry.1) {
            Some(None) => {
                self.entries[newest as usize].1 = NonZeroU32::new(next);
                self.entries.push((shape, None));
                Term(next)
            }
            Some(Some(first)) if self.shape(Term(first.get())) == shape => Term(first.get()),
            _ => self.look_up(shape),
        }
    }

    fn look_up(&mut self, shape: Shape) -> Term {
        *self.others.entry(shape).or_insert_with(|| {
            self.entries.push((shape, None));
            Term(self.entries.len() as u32 - 1)
        })
    }

    /// The value of a constant of either width.
    #[inline(always)]
    pub fn number(&self, term: Term) -> Option<i64> {
        match self.shape(term) {
            Shape::Int(value) => Some(value.into()),
            Shape::Long(Long(value)) => Some(value),
            _ => None,
        }
    }

    pub fn unary(&mut self, operator: Unary, a: Term) -> Term {
        self.make(match (operator, self.shape(a)) {
            (Unary::Negate, Shape::Int(value)) => Shape::Int(value.wrapping_neg()),
            (Unary::Negate, Shape::Long(Long(value))) => Shape::Long(Long(value.wrapping_neg())),
            (Unary::Narrow, Shape::Long(Long(value))) => Shape::Int(value as i32),
            (Unary::Widen, Shape::Int(value)) => Shape::Long(Long(value.into())),
            _ => Shape::Unary(operator, a),
        })
    }

    /// A divisor must be a constant other than zero.
    #[inline(always)]
    pub fn binary(&mut self, operator: Binary, a: Term, b: Term) -> Term {
        match self.number(b) {
            Some(right) => self.with_constant(operator, a, b, right),
            None => self.make(Shape::Binary(operator, a, b)),
        }
    }

    /// As [`binary`](Self::binary), where `b` is the constant `right`.
    fn with_constant(&mut self, operator: Binary, a: Term, b: Term, right: i64) -> Term {
        match (operator, self.shape(a)) {
            (_, Shape::Int(left)) => {
                self.make(Shape::Int(compute(operator, left.into(), right, 32) as i32))
            }
            (Binary::Compare, Shape::Long(Long(left))) => {
                self.make(Shape::Int(left.cmp(&right) as i32))
            }
            (_, Shape::Long(Long(left))) => {
                self.make(Shape::Long(Long(compute(operator, left, right, 64))))
            }
            (ADD | SUBTRACT, _) => self.offset(operator, a, b),
            _ => self.make(Shape::Binary(operator, a, b)),
        }
    }

    /// `a + constant` or `a - constant`.
    fn offset(&mut self, operator: Binary, mut a: Term, mut constant: Term) -> Term {
        if operator == SUBTRACT {
            constant = self.unary(Unary::Negate, constant);
        }
        if let Shape::Binary(ADD, base, earlier) = self.shape(a)
            && self.number(earlier).is_some()
        {
            (a, constant) = (base, self.binary(ADD, earlier, constant));
        }
        if self.number(constant) == Some(0) {
            a
        } else {
            self.make(Shape::Binary(ADD, a, constant))
        }
    }
}

/// Computes on numbers of `bits` bits, which are sign-extended. Only as many bits of the result count.
fn compute(operator: Binary, a: i64, b: i64, bits: u32) -> i64 {
    let distance = b as u32 % bits;
    match operator {
        Binary::Arithmetic(Arithmetic::Add) => a.wrapping_add(b),
        Binary::Arithmetic(Arithmetic::Subtract) => a.wrapping_sub(b),
        Binary::Arithmetic(Arithmetic::Multiply) => a.wrapping_mul(b),
        Binary::Arithmetic(Arithmetic::Divide) => a.wrapping_div(b),
        Binary::Arithmetic(Arithmetic::Remainder) => a.wrapping_rem(b),
        Binary::Arithmetic(Arithmetic::And) => a & b,
        Binary::Arithmetic(Arithmetic::Or) => a | b,
        Binary::Arithmetic(Arithmetic::Xor) => a ^ b,
        Binary::Shift(Shift::Left) => a << distance,
        Binary::Shift(Shift::Right) => a >> distance,
        Binary::Shift(Shift::UnsignedRight) => {
            ((a as u64 & u64::MAX >> (64 - bits)) >> distance) as i64
        }
        Binary::Compare => a.cmp(&b) as i64,
    }
}
