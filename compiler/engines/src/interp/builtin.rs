//! Text, unbounded integers, input and output.

use impc_core::Builtin::{self, *};
use impc_core::{Line, Type};
use num_bigint::{BigInt, Sign};

use super::value::{Value, stuck};
use crate::host::numerals::{float_text, parse_int};
use crate::host::{Budget, Host, buffer};
use crate::outcome::{Fault, Stop};

/// Calls any builtin but those that throw, that give a literal, or that call a method.
pub(super) fn apply(
    host: &mut Host,
    builtin: Builtin,
    arguments: &[Value],
    line: Line,
) -> Result<Value, Stop> {
    if !matches!(builtin, Join | ParseInt) {
        arguments.iter().try_for_each(|it| it.not_null().map(drop))?;
    }
    let budget = &mut host.budget;
    let (int, long) = (|nth: usize| arguments[nth].int(), |nth: usize| arguments[nth].long());
    let float = |nth: usize| f64::from_bits(long(nth).cast_unsigned());
    let (text, big) =
        (|nth: usize| arguments[nth].units(), |nth: usize| arguments[nth].unbounded());
    let name = || arguments[0].to_string();
    Ok(match builtin {
        PrintInt | PrintLong | PrintBool | PrintString | PrintByte => {
            host.print(&printed(builtin, &arguments[0]))?;
            Value::Nothing
        }
        Flush => host.flush().map(|()| Value::Nothing)?,
        ShowInt | ShowLong | ShowBig | ShowArray => {
            let mut shown = Vec::new();
            show(budget, &arguments[0], &mut shown)?;
            Value::string(budget, shown)?
        }
        ShowFloat => Value::text(budget, &float_text(float(0)))?,
        Concatenate if text(1).is_empty() => arguments[0].clone(),
        Concatenate | Join => {
            const NULL: [u16; 4] = [b'n' as u16, b'u' as u16, b'l' as u16, b'l' as u16];
            let part = |nth: usize| arguments[nth].not_null().map_or(&NULL[..], Value::units);
            let mut joined = buffer(budget, part(0).len() + part(1).len())?;
            joined.extend_from_slice(part(0));
            joined.extend_from_slice(part(1));
            Value::string(budget, joined)?
        }
        ParseInt => {
            let text = arguments[0].to_string();
            budget.burn_for_bytes(text.len())?;
            Value::Int(parse_int(&text).ok_or(Fault::NotParsed)?)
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
        ReadByte => Value::Int(host.read_byte()?),
        Arguments => {
            let given = &host.arguments.given;
            let array = Value::array(budget, Type::Array(&Type::String), &[given.len() as i32])?;
            for (nth, text) in (0..).zip(given) {
                *array.element(nth)? = Value::text(budget, text)?;
            }
            array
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

        ThrowInt | ThrowBig | ShowBool | ShowObject => stuck("another builtin"),
        Halt => return Err(Stop::Halt),
        Exit => return Err(Stop::Exit(int(0))),
        FailAssertion => return Err(Fault::AssertionFailed.into()),
        Fail => return Err(Fault::Stated(arguments[0].to_string()).into()),
        FailAssumption => return Err(Stop::FalseAssumption),

        IntMin => Value::Int(int(0).min(int(1))),
        IntMax => Value::Int(int(0).max(int(1))),
        IntAbs => Value::Int(int(0).wrapping_abs()),
        LongMin => Value::Long(long(0).min(long(1))),
        LongMax => Value::Long(long(0).max(long(1))),
        LongAbs => Value::Long(long(0).wrapping_abs()),
        FloatMultiply => match float(0) * float(1) {
            product if product.is_nan() => Value::Long(0x7ff8 << 48),
            product => Value::Long(product.to_bits().cast_signed()),
        },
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

/// What a builtin that prints writes for `value`.
pub(super) fn printed(builtin: Builtin, value: &Value) -> Vec<u8> {
    if builtin == PrintByte { vec![value.int() as u8] } else { value.to_string().into() }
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
    for (index, element) in elements.values.borrow().iter().enumerate() {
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
