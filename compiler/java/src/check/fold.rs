//! The operators on constants. An `int` is worked out as a `long`, and its caller keeps the low bits.

use impc_core::{Arithmetic, Comparison, Logic, Shift};

/// A division by zero is not constant.
pub(super) fn arithmetic(operator: Arithmetic, a: i64, b: i64) -> Option<i64> {
    match operator {
        Arithmetic::Add => Some(a.wrapping_add(b)),
        Arithmetic::Subtract => Some(a.wrapping_sub(b)),
        Arithmetic::Multiply => Some(a.wrapping_mul(b)),
        Arithmetic::Divide => (b != 0).then(|| a.wrapping_div(b)),
        Arithmetic::Remainder => (b != 0).then(|| a.wrapping_rem(b)),
        Arithmetic::And => Some(a & b),
        Arithmetic::Or => Some(a | b),
        Arithmetic::Xor => Some(a ^ b),
    }
}

/// Shifts a number of this many `bits`.
pub(super) fn shift(operator: Shift, value: i64, count: i64, bits: i64) -> i64 {
    let count = count & (bits - 1);
    match operator {
        Shift::Left => value << count,
        Shift::Right => value >> count,
        Shift::UnsignedRight => ((value as u64 & u64::MAX >> (64 - bits)) >> count) as i64,
    }
}

pub(super) fn compare(operator: Comparison, a: i64, b: i64) -> bool {
    match operator {
        Comparison::Equal => a == b,
        Comparison::NotEqual => a != b,
        Comparison::Less => a < b,
        Comparison::LessOrEqual => a <= b,
        Comparison::Greater => a > b,
        Comparison::GreaterOrEqual => a >= b,
    }
}

pub(super) fn logic(operator: Logic, a: bool, b: bool) -> bool {
    match operator {
        Logic::And => a & b,
        Logic::Or => a | b,
        Logic::Xor => a ^ b,
    }
}
