//! Hash-consed terms. Terms that are equal have equal values, whatever their symbols stand for.
//!
//! The only rules are: an operator on constants is computed, `x - c` is `x + (-c)`,
//! `(x + c) + d` is `x + (c + d)`, and `x + 0` is `x`.

use rustc_hash::FxHashMap;

use crate::tree::{Arithmetic, Shift};
use crate::validate::code::{Binary, Carrier, Effect, Unary};

/// An index into [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(u32);

/// The top of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A value about which nothing is known. No two symbols are the same term.
    Symbol,
    Int(i32),
    Long(i64),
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
    shapes: Vec<Shape>,
    known: FxHashMap<Shape, Term>,
}

const ADD: Binary = Binary::Arithmetic(Arithmetic::Add);
const SUBTRACT: Binary = Binary::Arithmetic(Arithmetic::Subtract);

impl Terms {
    pub fn clear(&mut self) {
        self.shapes.clear();
        self.known.clear();
    }

    pub fn count(&self) -> usize {
        self.shapes.len()
    }

    #[inline]
    pub fn shape(&self, term: Term) -> Shape {
        self.shapes[term.0 as usize]
    }

    #[inline]
    pub fn symbol(&mut self) -> Term {
        self.shapes.push(Shape::Symbol);
        Term(self.shapes.len() as u32 - 1)
    }

    #[inline]
    pub fn make(&mut self, shape: Shape) -> Term {
        *self.known.entry(shape).or_insert_with(|| {
            self.shapes.push(shape);
            Term(self.shapes.len() as u32 - 1)
        })
    }

    /// The value of a constant of either width.
    #[inline]
    pub fn number(&self, term: Term) -> Option<i64> {
        match self.shape(term) {
            Shape::Int(value) => Some(value.into()),
            Shape::Long(value) => Some(value),
            _ => None,
        }
    }

    pub fn unary(&mut self, operator: Unary, a: Term) -> Term {
        self.make(match (operator, self.shape(a)) {
            (Unary::Negate, Shape::Int(value)) => Shape::Int(value.wrapping_neg()),
            (Unary::Negate, Shape::Long(value)) => Shape::Long(value.wrapping_neg()),
            (Unary::Narrow, Shape::Long(value)) => Shape::Int(value as i32),
            (Unary::Widen, Shape::Int(value)) => Shape::Long(value.into()),
            _ => Shape::Unary(operator, a),
        })
    }

    /// A divisor must be a constant other than zero.
    #[inline]
    pub fn binary(&mut self, operator: Binary, a: Term, b: Term) -> Term {
        let Some(right) = self.number(b) else { return self.make(Shape::Binary(operator, a, b)) };
        match (operator, self.shape(a)) {
            (_, Shape::Int(left)) => {
                self.make(Shape::Int(compute(operator, left.into(), right, 32) as i32))
            }
            (Binary::Compare, Shape::Long(left)) => self.make(Shape::Int(left.cmp(&right) as i32)),
            (_, Shape::Long(left)) => self.make(Shape::Long(compute(operator, left, right, 64))),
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
