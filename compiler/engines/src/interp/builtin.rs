//! Text, unbounded integers, input and output.

use impc_core::Builtin::{self, *};
use impc_core::Line;
use num_bigint::{BigInt, Sign};

use super::value::{Value, stuck};
use crate::host::{Budget, Host, buffer};
use crate::outcome::{Fault, Stop};

/// Calls any builtin but those that throw.
pub(super) fn apply(
    host: &mut Host,
    builtin: Builtin,
    arguments: &[Value],
    line: Line,
) -> Result<Value, Stop> {
    let budget = &mut host.budget;
    let (text, big) =
        (|nth: usize| arguments[nth].units(), |nth: usize| arguments[nth].unbounded());
    let name = || arguments[0].to_string();
    Ok(match builtin {
        PrintInt | PrintLong | PrintBool | PrintString => {
            host.print(&arguments[0].to_string())?;
            Value::Nothing
        }
        ShowInt | ShowLong | ShowBool | ShowBig | ShowArray => {
            let mut shown = Vec::new();
            show(budget, &arguments[0], &mut shown)?;
            Value::string(budget, shown)?
        }
        Concatenate => {
            let mut joined = buffer(budget, text(0).len() + text(1).len())?;
            joined.extend_from_slice(text(0));
            joined.extend_from_slice(text(1));
            Value::string(budget, joined)?
        }
        StringsEqual => {
            budget.burn_for_bytes(text(0).len())?;
            Value::Bool(text(0) == text(1))
        }
        StringLength => Value::Int(text(0).len() as i32),

        ReadInt => Value::Int(host.read_numeral()?.parse().map_err(|_| Fault::NotAnInt)?),
        ReadBig | ReadNat => {
            let numeral =
                if builtin == ReadNat { host.read_natural() } else { host.read_numeral() };
            Value::big(&mut host.budget, numeral?.parse().map_err(|_| Fault::NotAnInt)?)?
        }
        IntArgument => Value::Int(host.arguments.get(&name())),
        LongArgument => Value::Long(host.arguments.get(&name())),
        BoolArgument => Value::Bool(host.arguments.get(&name())),
        BigArgument | NatArgument => Value::big(budget, host.arguments.get(&name()))?,
        // The host has done that before the program started.
        RejectOtherArguments => Value::Nothing,

        Choose => Value::Bool(host.chooser.takes_first()),
        HavocInt => Value::Int(host.chooser.integer()),
        HavocBig => Value::big(budget, host.chooser.integer().into())?,
        HavocNat => Value::big(budget, host.chooser.natural().into())?,

        ThrowInt | ThrowBig => stuck("a builtin that does not throw"),
        Halt => return Err(Stop::Halt),
        FailAssertion => return Err(Fault::AssertionFailed.into()),
        Fail => return Err(Fault::Stated(arguments[0].to_string()).into()),
        FailAssumption => return Err(Stop::FalseAssumption),

        NarrowWatched => {
            let exact = arguments[0].number();
            if i32::try_from(exact).is_err() {
                host.overflow(|| line)?;
            }
            Value::Int(exact as i32)
        }

        BigFromLong => Value::big(budget, arguments[0].number().into())?,
        BigFromText => Value::big(
            budget,
            arguments[0].to_string().parse().unwrap_or_else(|_| stuck("digits")),
        )?,
        BigToInt => {
            let farthest = if big(0).sign() == Sign::Minus { i32::MIN } else { i32::MAX };
            Value::Int(i32::try_from(big(0)).unwrap_or(farthest))
        }
        BigCompare => Value::Int(big(0).cmp(big(1)) as i32),
        BigNegate => Value::big(budget, -big(0))?,
        BigAdd => Value::big(budget, big(0) + big(1))?,
        BigSubtract => Value::big(budget, big(0) - big(1))?,
        NatSubtract => Value::big(budget, (big(0) - big(1)).max(BigInt::ZERO))?,
        BigMultiply => {
            budget.burn_for_product(big(0).bits(), big(1).bits())?;
            budget.afford_integer(big(0).bits() + big(1).bits())?;
            Value::big(budget, big(0) * big(1))?
        }
        BigDivide => divide(budget, big(0), big(1), |a, b| a / b)?,
        BigRemainder => divide(budget, big(0), big(1), |a, b| a % b)?,
        BigAnd => Value::big(budget, big(0) & big(1))?,
        BigOr => Value::big(budget, big(0) | big(1))?,
        BigXor => Value::big(budget, big(0) ^ big(1))?,
        BigShiftLeft => shift(budget, big(0), arguments[1].int().into())?,
        BigShiftRight => shift(budget, big(0), -i64::from(arguments[1].int()))?,
    })
}

/// The text that printing `value` would write.
pub(super) fn text_of(budget: &mut Budget, value: &Value) -> Result<String, Stop> {
    let mut text = Vec::new();
    show(budget, value, &mut text).map(|()| String::from_utf16_lossy(&text))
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

fn divide(
    budget: &mut Budget,
    a: &BigInt,
    b: &BigInt,
    part: fn(&BigInt, &BigInt) -> BigInt,
) -> Result<Value, Stop> {
    budget.burn_for_product(a.bits(), b.bits())?;
    if *b == BigInt::ZERO {
        return Err(Fault::DivisionByZero.into());
    }
    Value::big(budget, part(a, b))
}

/// `number` times two to the `power`, rounded down.
fn shift(budget: &mut Budget, number: &BigInt, power: i64) -> Result<Value, Stop> {
    let count = power.unsigned_abs();
    if power < 0 || *number == BigInt::ZERO {
        return Value::big(budget, number >> count);
    }
    budget.afford_integer(number.bits() + count)?;
    // The result is paid for once it is made, which is too late if it is vast.
    { *budget }.burn_for_bytes(count as usize / 8)?;
    Value::big(budget, number << count)
}
