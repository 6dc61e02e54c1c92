//! The primitive operators. Each is computed exactly, and then cut to the width of its sort.

use impc_core::{Arithmetic, Comparison, Logic, Shift};

use super::value::Value;
use crate::outcome::Fault;

pub(super) fn arithmetic(op: Arithmetic, (left, right): (Value, Value)) -> Result<Value, Fault> {
    let (a, b) = (left.number(), right.number());
    let exact = match op {
        Arithmetic::Add => a + b,
        Arithmetic::Subtract => a - b,
        Arithmetic::Multiply => a * b,
        Arithmetic::Divide => a.checked_div(b).ok_or(Fault::DivisionByZero)?,
        Arithmetic::Remainder => a.checked_rem(b).ok_or(Fault::DivisionByZero)?,
        Arithmetic::And => a & b,
        Arithmetic::Or => a | b,
        Arithmetic::Xor => a ^ b,
    };
    Ok(wrap(exact, &left))
}

pub(super) fn shift(op: Shift, (value, count): (Value, Value)) -> Value {
    let width = if let Value::Int(_) = value { 32 } else { 64 };
    let count = count.int().rem_euclid(width);
    let exact = match op {
        Shift::Left => value.number() << count,
        Shift::Right => value.number() >> count,
        Shift::UnsignedRight => value.number().rem_euclid(1 << width) >> count,
    };
    wrap(exact, &value)
}

pub(super) fn negate(value: Value) -> Value {
    wrap(-value.number(), &value)
}

pub(super) fn compare(op: Comparison, (left, right): (Value, Value)) -> bool {
    let (a, b) = (left.number(), right.number());
    match op {
        Comparison::Equal => a == b,
        Comparison::NotEqual => a != b,
        Comparison::Less => a < b,
        Comparison::LessOrEqual => a <= b,
        Comparison::Greater => a > b,
        Comparison::GreaterOrEqual => a >= b,
    }
}

pub(super) fn logic(op: Logic, a: bool, b: bool) -> bool {
    match op {
        Logic::And => a & b,
        Logic::Or => a | b,
        Logic::Xor => a ^ b,
    }
}

/// The low bits of `exact`, as a value of the same sort as `like`.
fn wrap(exact: i128, like: &Value) -> Value {
    if let Value::Int(_) = like { Value::Int(exact as i32) } else { Value::Long(exact as i64) }
}
