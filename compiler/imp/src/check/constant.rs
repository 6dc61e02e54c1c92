//! Java's constant expressions, which decide whether a loop can end. The tree is left as it is.

use impc_base::recursion::deeper;
use impc_core::{Any, Arithmetic, Builtin, Callee, Logic, Node, Shift, SortKind};
use num_bigint::{BigInt, Sign};

/// Larger numbers and longer strings count as not constant, which keeps the time linear.
const MOST_BITS: u64 = 1024;
const MOST_BYTES: usize = 1024;

#[derive(Clone, PartialEq)]
enum Constant {
    /// Of any integer type. Truth values are 0 and 1.
    Number(BigInt),
    Text(String),
}

/// Whether `condition` is a constant expression with the value `true`.
pub(super) fn is_true(condition: Any) -> bool {
    evaluate(condition) == Some(Constant::Number(1.into()))
}

fn number(expr: Any) -> Option<BigInt> {
    match evaluate(expr)? {
        Constant::Number(number) => Some(number),
        Constant::Text(_) => None,
    }
}

fn text(expr: Any) -> Option<String> {
    match evaluate(expr)? {
        Constant::Text(text) => Some(text),
        Constant::Number(_) => None,
    }
}

/// As in Java, every operand has to be constant, also one that would not be evaluated.
fn evaluate(expr: Any) -> Option<Constant> {
    let value = deeper(|| unwrapped(expr))?;
    Some(match value {
        Constant::Number(exact) => Constant::Number(match expr.sort() {
            SortKind::Int => (low_bits(&exact) as i32).into(),
            SortKind::Long => low_bits(&exact).into(),
            SortKind::Bool | SortKind::Ref => Some(exact).filter(|it| it.bits() <= MOST_BITS)?,
        }),
        Constant::Text(text) => Constant::Text(Some(text).filter(|it| it.len() <= MOST_BYTES)?),
    })
}

fn low_bits(number: &BigInt) -> i64 {
    let size = number.iter_u64_digits().next().unwrap_or(0) as i64;
    if number.sign() == Sign::Minus { size.wrapping_neg() } else { size }
}

/// The value, before it is wrapped to the width of its sort.
fn unwrapped(expr: Any) -> Option<Constant> {
    Some(Constant::Number(match expr.node() {
        Node::Int(value) => value.into(),
        Node::Long(value) => value.into(),
        Node::Bool(value) => value.into(),
        Node::String(text) => return Some(Constant::Text(text.into())),
        Node::Narrow(a) | Node::Widen(a) => number(a)?,
        Node::Negate(a) => -number(a)?,
        Node::Not(_, a) => 1 - number(a)?,
        Node::Arithmetic(operator, _, a, b) => arithmetic(operator, a, b)?,
        Node::And(_, a, b) | Node::Logic(Logic::And, a, b) => arithmetic(Arithmetic::And, a, b)?,
        Node::Or(_, a, b) | Node::Logic(Logic::Or, a, b) => arithmetic(Arithmetic::Or, a, b)?,
        Node::Logic(Logic::Xor, a, b) => arithmetic(Arithmetic::Xor, a, b)?,
        Node::Compare(operator, _, a, b) => operator.holds(number(a)?.cmp(&number(b)?)).into(),
        Node::Shift(operator, a, b) => {
            let width = if expr.sort() == SortKind::Int { 32 } else { 64 };
            let (value, count) = (number(a)?, low_bits(&number(b)?) & (width - 1));
            match operator {
                Shift::Left => value << count,
                Shift::Right => value >> count,
                Shift::UnsignedRight => (value & BigInt::from(u64::MAX >> (64 - width))) >> count,
            }
        }
        Node::If(_, condition, yes, no) => {
            let (condition, yes, no) = (number(condition.any())?, evaluate(yes)?, evaluate(no)?);
            return Some(if condition == BigInt::ZERO { no } else { yes });
        }
        Node::Call(call) => match call.callee {
            Callee::Builtin(builtin) => return self::builtin(builtin, call.arguments),
            _ => return None,
        },
        Node::Function(_) | Node::Variable(_) | Node::Assign(..) => return None,
        Node::Element(_) | Node::Store(..) | Node::Length(_) => return None,
        Node::NewArray(_) | Node::With(_) | Node::CheckedLength(..) => return None,
        Node::Field(_) | Node::SetField(..) | Node::Null(_) | Node::Same(..) => return None,
        Node::InstanceOf(_) | Node::Upcast(_) | Node::Cast(..) => return None,
    }))
}

/// A builtin that is not listed here is never constant, which is always safe.
fn builtin(builtin: Builtin, arguments: &[Any]) -> Option<Constant> {
    let shown = |text| Some(Constant::Text(text));
    Some(Constant::Number(match (builtin, arguments) {
        (Builtin::ShowInt | Builtin::ShowLong | Builtin::ShowBig, &[a]) => {
            return shown(number(a)?.to_string());
        }
        (Builtin::ShowBool, &[a]) => return shown((number(a)? != BigInt::ZERO).to_string()),
        (Builtin::Concatenate, &[a, b]) => return shown(text(a)? + &text(b)?),
        (Builtin::StringsEqual, &[a, b]) => (text(a)? == text(b)?).into(),
        (Builtin::BigFromLong, &[a]) => number(a)?,
        (Builtin::BigFromText, &[a]) => text(a)?.parse().ok()?,
        (Builtin::BigToInt, &[a]) => number(a)?.clamp(i32::MIN.into(), i32::MAX.into()),
        (Builtin::BigNegate, &[a]) => -number(a)?,
        (Builtin::BigCompare, &[a, b]) => (number(a)?.cmp(&number(b)?) as i8).into(),
        (Builtin::BigAdd, &[a, b]) => arithmetic(Arithmetic::Add, a, b)?,
        (Builtin::BigSubtract, &[a, b]) => arithmetic(Arithmetic::Subtract, a, b)?,
        (Builtin::BigMultiply, &[a, b]) => arithmetic(Arithmetic::Multiply, a, b)?,
        (Builtin::BigDivide, &[a, b]) => arithmetic(Arithmetic::Divide, a, b)?,
        (Builtin::BigRemainder, &[a, b]) => arithmetic(Arithmetic::Remainder, a, b)?,
        (Builtin::BigAnd, &[a, b]) => arithmetic(Arithmetic::And, a, b)?,
        (Builtin::BigOr, &[a, b]) => arithmetic(Arithmetic::Or, a, b)?,
        (Builtin::BigXor, &[a, b]) => arithmetic(Arithmetic::Xor, a, b)?,
        (Builtin::BigShiftLeft, &[a, b]) => shifted_left(number(a)?, low_bits(&number(b)?))?,
        (Builtin::BigShiftRight, &[a, b]) => shifted_left(number(a)?, -low_bits(&number(b)?))?,
        _ => return None,
    }))
}

fn shifted_left(value: BigInt, count: i64) -> Option<BigInt> {
    match u64::try_from(count) {
        Ok(count) => (count <= MOST_BITS).then(|| value << count),
        Err(_) => Some(value >> count.unsigned_abs()),
    }
}

fn arithmetic(operator: Arithmetic, a: Any, b: Any) -> Option<BigInt> {
    let (a, b) = (number(a)?, number(b)?);
    Some(match operator {
        Arithmetic::Divide | Arithmetic::Remainder if b == BigInt::ZERO => return None,
        Arithmetic::Add => a + b,
        Arithmetic::Subtract => a - b,
        Arithmetic::Multiply => a * b,
        Arithmetic::Divide => a / b,
        Arithmetic::Remainder => a % b,
        Arithmetic::And => a & b,
        Arithmetic::Or => a | b,
        Arithmetic::Xor => a ^ b,
    })
}
