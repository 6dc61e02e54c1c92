//! The operators on constants. An `int` is worked out as a `long`, and the caller keeps the low bits.
//!
//! The engines and the validator have their own arithmetic, so that they would expose a mistake here.

use std::cmp::Ordering;

use crate::{Arithmetic, Comparison, Logic, Shift};

impl Arithmetic {
    /// The result, unless it is a fault.
    #[inline]
    pub fn fold(self, a: i64, b: i64) -> Option<i64> {
        Some(match self {
            Arithmetic::Divide | Arithmetic::Remainder if b == 0 => return None,
            Arithmetic::Add => a.wrapping_add(b),
            Arithmetic::Subtract => a.wrapping_sub(b),
            Arithmetic::Multiply => a.wrapping_mul(b),
            Arithmetic::Divide => a.wrapping_div(b),
            Arithmetic::Remainder => a.wrapping_rem(b),
            Arithmetic::And => a & b,
            Arithmetic::Or => a | b,
            Arithmetic::Xor => a ^ b,
        })
    }
}

impl Shift {
    /// Shifts a `value` of 32 or 64 `bits`.
    #[inline]
    pub fn fold(self, value: i64, count: i64, bits: i64) -> i64 {
        let (count, mask) = (count & (bits - 1), u64::MAX >> (64 - bits));
        match self {
            Shift::Left => value << count,
            Shift::Right => value >> count,
            Shift::UnsignedRight => ((value.cast_unsigned() & mask) >> count).cast_signed(),
        }
    }
}

impl Logic {
    /// The result.
    #[inline]
    pub fn fold(self, a: bool, b: bool) -> bool {
        match self {
            Logic::And => a & b,
            Logic::Or => a | b,
            Logic::Xor => a ^ b,
        }
    }
}

impl Comparison {
    /// Whether it holds of two numbers in this `order`.
    #[inline]
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Comparison::Equal => order.is_eq(),
            Comparison::NotEqual => order.is_ne(),
            Comparison::Less => order.is_lt(),
            Comparison::LessOrEqual => order.is_le(),
            Comparison::Greater => order.is_gt(),
            Comparison::GreaterOrEqual => order.is_ge(),
        }
    }
}
