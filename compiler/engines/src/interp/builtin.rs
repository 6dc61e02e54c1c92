//! Text, unbounded integers, input and output.

use impc_core::Builtin::{self, *};
use num_bigint::{BigInt, Sign};

use super::value::{Value, stuck};
use crate::host::{Budget, Host, buffer};
use crate::outcome::{Fault, Stop};

/// Calls any builtin but those that throw.
pub(super) fn apply(host: &mut Host, builtin: Builtin, arguments: &[Value]) -> Result<Value, Stop> {
    let budget = &mut host.budget;
    Ok(match (builtin, arguments) {
        (PrintInt | PrintLong | PrintBool | PrintString, [value]) => {
            host.print(&value.to_string())?;
            Value::Nothing
        }
        (ShowInt | ShowLong | ShowBool | ShowBig | ShowArray, [value]) => {
            let mut text = Vec::new();
            show(budget, value, &mut text)?;
            Value::string(budget, text)?
        }
        (Concatenate, [Value::String(a), Value::String(b)]) => {
            let mut text = buffer(budget, a.len() + b.len())?;
            text.extend_from_slice(a);
            text.extend_from_slice(b);
            Value::string(budget, text)?
        }
        (StringsEqual, [Value::String(a), Value::String(b)]) => {
            budget.burn_for_bytes(a.len())?;
            Value::Bool(a[..] == b[..])
        }
        (StringLength, [Value::String(text)]) => Value::Int(text.len() as i32),

        (ReadInt, []) => Value::Int(host.read_numeral()?.parse().map_err(|_| Fault::NotAnInt)?),
        (ReadBig, []) => {
            let number = host.read_numeral()?.parse().map_err(|_| Fault::NotAnInt)?;
            Value::big(&mut host.budget, number)?
        }
        (IntArgument, [name]) => Value::Int(host.arguments.get(&name.to_string())),
        (LongArgument, [name]) => Value::Long(host.arguments.get(&name.to_string())),
        (BoolArgument, [name]) => Value::Bool(host.arguments.get(&name.to_string())),
        (BigArgument, [name]) => Value::big(budget, host.arguments.get(&name.to_string()))?,
        // The host has done that before the program started.
        (RejectOtherArguments, []) => Value::Nothing,

        (Halt, []) => return Err(Stop::Halt),
        (FailAssertion, []) => return Err(Fault::AssertionFailed.into()),

        (BigFromLong, [Value::Long(it)]) => Value::big(budget, (*it).into())?,
        (BigFromText, [text]) => {
            Value::big(budget, text.to_string().parse().unwrap_or_else(|_| stuck("digits")))?
        }
        (BigToInt, [Value::Big(it)]) => {
            let farthest = if it.sign() == Sign::Minus { i32::MIN } else { i32::MAX };
            Value::Int(i32::try_from(&***it).unwrap_or(farthest))
        }
        (BigCompare, [Value::Big(a), Value::Big(b)]) => Value::Int(BigInt::cmp(a, b) as i32),
        (BigNegate, [Value::Big(it)]) => Value::big(budget, -&***it)?,
        (BigShiftLeft, [Value::Big(it), Value::Int(count)]) => shift(budget, it, (*count).into())?,
        (BigShiftRight, [Value::Big(it), Value::Int(count)]) => {
            shift(budget, it, -i64::from(*count))?
        }
        (_, [Value::Big(a), Value::Big(b)]) => arithmetic(budget, builtin, a, b)?,
        _ => stuck("other arguments for a builtin"),
    })
}

/// Appends the text of `value`. Rows can be shared, so that can be far larger than the value.
fn show(budget: &mut Budget, value: &Value, text: &mut Vec<u16>) -> Result<(), Stop> {
    budget.burn(1)?;
    budget.afford(4 * text.len())?;
    let Value::Array(elements) = value else {
        if let Value::Big(it) = value {
            budget.burn_for_product(it.bits(), it.bits())?;
        }
        text.extend(value.to_string().encode_utf16());
        return Ok(());
    };
    text.extend("[".encode_utf16());
    for (index, element) in elements.borrow().iter().enumerate() {
        text.extend(if index == 0 { "" } else { ", " }.encode_utf16());
        show(budget, element, text)?;
    }
    text.extend("]".encode_utf16());
    Ok(())
}

fn arithmetic(budget: &mut Budget, op: Builtin, a: &BigInt, b: &BigInt) -> Result<Value, Stop> {
    if matches!(op, BigMultiply | BigDivide | BigRemainder) {
        budget.burn_for_product(a.bits(), b.bits())?;
    }
    let result = match op {
        BigDivide | BigRemainder if *b == BigInt::ZERO => return Err(Fault::DivisionByZero.into()),
        BigAdd => a + b,
        BigSubtract => a - b,
        BigMultiply => budget.afford_integer(a.bits() + b.bits()).map(|()| a * b)?,
        BigDivide => a / b,
        BigRemainder => a % b,
        BigAnd => a & b,
        BigOr => a | b,
        BigXor => a ^ b,
        _ => stuck("an operator"),
    };
    Value::big(budget, result)
}

/// `number` times two to the `power`, rounded down.
fn shift(budget: &mut Budget, number: &BigInt, power: i64) -> Result<Value, Stop> {
    let count = power.unsigned_abs();
    if power < 0 || *number == BigInt::ZERO {
        return Value::big(budget, number >> count);
    }
    budget.afford_integer(number.bits() + count)?;
    Value::big(budget, number << count)
}
