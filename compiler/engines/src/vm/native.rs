//! The methods that the VM has built in: run-time support, and the few of the JDK that code calls.

use std::fmt::{Display, Write};
use std::rc::Rc;
use std::str::FromStr;

use impc_core::Builtin;
use jvm_emit::MethodRef;
use num_bigint::BigInt;

use super::classes::Base;
use super::classes::{Classes, STRING as STRING_CLASS, Shape};
use super::jdk;
use super::object::{Object, Slot, new_array, stuck};
use crate::host::numerals::{float_text, parse_int};
use crate::host::{Budget, Host, buffer};
use crate::outcome::{Fault, Stop};

/// A call of a native method. The receiver, if there is one, is the first of the arguments.
pub(super) struct Call<'c, 'h> {
    pub host: &'c mut Host<'h>,
    pub classes: &'c Classes<'c>,
    pub arguments: &'c [Slot],
    /// Where the call is in the code.
    pub address: usize,
}

type Returned = Result<Slot, Stop>;

pub(super) type Native = fn(&mut Call) -> Returned;

/// A method's class, or `None` for the program's; how its name and descriptor start; and what it does.
type Entry = (Option<&'static str>, &'static str, Native);

const SUPPORT: Option<&str> = None;
const STRING: Option<&str> = Some("java/lang/String");
const MATH: Option<&str> = Some("java/lang/Math");
const VM: Option<&str> = Some(jdk::CLASS);

/// The VM's own version of `method`, if it has one.
pub(super) fn find(method: &MethodRef, is_of_program: bool) -> Option<Native> {
    let class = match method.class().as_str() {
        _ if is_of_program && method.name().starts_with('$') => SUPPORT,
        class if class.starts_with("java/") => Some(class),
        _ => return None,
    };
    let signature = [method.name(), method.descriptor()].concat();
    let mut all = Builtin::ALL.iter().filter_map(|&builtin| of_builtin(builtin)).chain(OTHERS);
    all.find(|&(owner, start, _)| owner == class && signature.starts_with(start)).map(|it| it.2)
}

fn of_builtin(builtin: Builtin) -> Option<Entry> {
    Some(match builtin {
        // The first has an instruction of its own, and the others have bytecode.
        Builtin::NarrowWatched | Builtin::ShowBool | Builtin::ShowObject => return None,
        Builtin::PrintInt => (SUPPORT, "$print(I", |it| it.print(&it.word().to_string())),
        Builtin::PrintLong => (SUPPORT, "$print(J", |it| it.print(&it.word().to_string())),
        Builtin::PrintBool => (SUPPORT, "$print(Z", |it| it.print(&(it.word() != 0).to_string())),
        Builtin::PrintString => (SUPPORT, "$print(L", |it| it.print(it.text(0)?.0)),
        Builtin::ShowInt => (STRING, "valueOf(I", |it| it.string(it.word())),
        Builtin::ShowLong => (STRING, "valueOf(J", |it| it.string(it.word())),
        Builtin::ShowBig => (SUPPORT, "$showBig(", show),
        Builtin::ShowArray => (SUPPORT, "$showArray(", show),
        Builtin::Concatenate => (STRING, "concat(", |it| match (it.text(0)?, it.text(1)?) {
            (_, ("", _)) => Ok(it.arguments[0].clone()),
            (a, b) => it.join(a, b),
        }),
        Builtin::Join => (SUPPORT, "$join(", |it| {
            let part = |nth| it.text(nth).unwrap_or(("null", 4));
            it.join(part(0), part(1))
        }),
        Builtin::StringsEqual => {
            (STRING, "equals(", |it| it.text(0).map_err(Stop::from).and_then(|_| equals(it)))
        }
        Builtin::StringLength => (STRING, "length(", |it| Ok(Slot::of_word(it.text(0)?.1 as i64))),
        Builtin::ParseInt => (SUPPORT, "$parseInt(", |it| {
            let (text, _) = it.text(0).or(Err(Fault::NotParsed))?;
            it.host.budget.burn_for_bytes(text.len())?;
            Ok(Slot::of_word(parse_int(text).ok_or(Fault::NotParsed)?))
        }),
        Builtin::PrintByte => (SUPPORT, "$printByte(", |it| {
            it.host.print(&[it.word() as u8]).map(|()| Slot::default())
        }),
        Builtin::Flush => (SUPPORT, "$flush(", |it| it.host.flush().map(|()| Slot::default())),
        Builtin::ReadByte => (SUPPORT, "$readByte(", |it| it.host.read_byte().map(Slot::of_word)),
        Builtin::Arguments => (SUPPORT, "$givenArguments(", given_arguments),
        Builtin::Exit => (SUPPORT, "$exit(", |it| Err(Stop::Exit(it.word() as i32))),
        Builtin::IntMin | Builtin::LongMin => {
            (MATH, "min(", |it| Ok(Slot::of_word(it.word().min(it.second_word()))))
        }
        Builtin::IntMax | Builtin::LongMax => {
            (MATH, "max(", |it| Ok(Slot::of_word(it.word().max(it.second_word()))))
        }
        Builtin::IntAbs => (MATH, "abs(I", |it| Ok(Slot::of_word(it.word().abs() as i32))),
        Builtin::LongAbs => (MATH, "abs(J", |it| Ok(Slot::of_word(it.word().wrapping_abs()))),
        Builtin::FloatMultiply => (SUPPORT, "$floatMultiply(", |it| {
            let product = float(it.word()) * float(it.second_word());
            let bits = if product.is_nan() { 0x7ff8_0000_0000_0000 } else { product.to_bits() };
            Ok(Slot::of_word(bits as i64))
        }),
        Builtin::ShowFloat => {
            (SUPPORT, "$showFloat(", |it| it.string(float_text(float(it.word()))))
        }
        Builtin::ReadInt => (SUPPORT, "$readInt(", |it| {
            let number: i32 = it.host.read_numeral()?.parse().or(Err(Fault::NotAnInt))?;
            Ok(Slot::of_word(number))
        }),
        Builtin::ReadBig => (SUPPORT, "$readBig(", |it| {
            let digits = it.host.read_numeral()?;
            it.parse_big(&digits)
        }),
        Builtin::ReadNat => (SUPPORT, "$readNat(", |it| {
            let digits = it.host.read_natural()?;
            it.parse_big(&digits)
        }),
        Builtin::IntArgument => (SUPPORT, "$intArgument(", word_argument::<i64>),
        Builtin::LongArgument => (SUPPORT, "$longArgument(", word_argument::<i64>),
        Builtin::BoolArgument => (SUPPORT, "$boolArgument(", word_argument::<bool>),
        Builtin::BigArgument => (SUPPORT, "$bigArgument(", big_argument),
        Builtin::NatArgument => (SUPPORT, "$natArgument(", big_argument),
        // The host has done that before the program started.
        Builtin::RejectOtherArguments => {
            (SUPPORT, "$rejectOtherArguments(", |_| Ok(Slot::default()))
        }
        Builtin::Choose => {
            (SUPPORT, "$choose(", |it| Ok(Slot::of_word(it.host.chooser.takes_first())))
        }
        Builtin::HavocInt => {
            (SUPPORT, "$havocInt(", |it| Ok(Slot::of_word(it.host.chooser.integer())))
        }
        Builtin::HavocBig => (SUPPORT, "$havocBig(", |it| {
            let number = it.host.chooser.integer();
            it.big(number.into())
        }),
        Builtin::HavocNat => (SUPPORT, "$havocNat(", |it| {
            let number = it.host.chooser.natural();
            it.big(number.into())
        }),
        Builtin::ThrowInt | Builtin::ThrowBig => (SUPPORT, "$throw(", |it| {
            it.object(Object::Thrown(it.arguments[0].clone(), it.address))
        }),
        Builtin::Halt => (SUPPORT, "$halt(", |_| Err(Stop::Halt)),
        Builtin::FailAssertion => {
            (SUPPORT, "$failAssertion(", |_| Err(Fault::AssertionFailed.into()))
        }
        Builtin::Fail => (SUPPORT, "$fail(", |it| Err(Fault::Stated(it.text(0)?.0.into()).into())),
        Builtin::FailAssumption => (SUPPORT, "$failAssumption(", |_| Err(Stop::FalseAssumption)),
        Builtin::BigFromLong => (SUPPORT, "$big(", |it| it.big(it.word().into())),
        Builtin::BigFromText => (SUPPORT, "$bigFromText(", |it| it.parse_big(it.text(0)?.0)),
        Builtin::BigToInt => (SUPPORT, "$bigToInt(", |it| {
            let number = it.arguments[0].big();
            let limit = if *number < BigInt::ZERO { i32::MIN } else { i32::MAX };
            Ok(Slot::of_word(number.try_into().unwrap_or(limit)))
        }),
        Builtin::BigCompare => (SUPPORT, "$bigCompare(", |it| {
            Ok(Slot::of_word(it.arguments[0].big().cmp(it.arguments[1].big()) as i8))
        }),
        Builtin::BigNegate => (SUPPORT, "$bigNegate(", |it| it.big(-it.arguments[0].big())),
        Builtin::BigAdd => (SUPPORT, "$bigAdd(", |it| it.combine(|a, b| a + b)),
        Builtin::BigSubtract => (SUPPORT, "$bigSubtract(", |it| it.combine(|a, b| a - b)),
        Builtin::NatSubtract => (SUPPORT, "$natSubtract(", |it| {
            it.combine(|a, b| if a > b { a - b } else { BigInt::ZERO })
        }),
        Builtin::BigMultiply => (SUPPORT, "$bigMultiply(", |it| {
            let (a, b) = it.pay_for_product()?;
            it.host.budget.afford_integer(a + b)?;
            it.combine(|a, b| a * b)
        }),
        Builtin::BigDivide => (SUPPORT, "$bigDivide(", |it| it.divide(|a, b| a / b)),
        Builtin::BigRemainder => (SUPPORT, "$bigRemainder(", |it| it.divide(|a, b| a % b)),
        Builtin::BigAnd => (SUPPORT, "$bigAnd(", |it| it.combine(|a, b| a & b)),
        Builtin::BigOr => (SUPPORT, "$bigOr(", |it| it.combine(|a, b| a | b)),
        Builtin::BigXor => (SUPPORT, "$bigXor(", |it| it.combine(|a, b| a ^ b)),
        Builtin::BigShiftLeft => {
            (SUPPORT, "$bigShiftLeft(", |it| it.shift_left(it.arguments[1].word))
        }
        Builtin::BigShiftRight => {
            (SUPPORT, "$bigShiftRight(", |it| it.shift_left(-it.arguments[1].word))
        }
    })
}

/// The methods behind what is not a builtin.
const OTHERS: [Entry; 13] = [
    (VM, "equals(", equals),
    (VM, "hashCode(", hash_code),
    (VM, "describe(", |it| {
        let class = it.classes.name(it.arguments[0].get().shape());
        it.string(format_args!("{class}@{:x}", it.arguments[1].word as u32))
    }),
    (SUPPORT, "$caughtInt(", caught),
    (SUPPORT, "$caughtBig(", caught),
    (SUPPORT, "$unsetFunction(", |_| Err(Fault::UnsetFunction.into())),
    (SUPPORT, "$fill(", |it| {
        fill(it.arguments[0].get(), &it.arguments[1], it.arguments[2].word);
        Ok(Slot::default())
    }),
    (Some("java/lang/Integer"), "valueOf(", boxed),
    (Some("java/lang/Long"), "valueOf(", boxed),
    (Some("java/lang/Boolean"), "valueOf(", boxed),
    (Some("java/lang/Integer"), "intValue(", unboxed),
    (Some("java/lang/Long"), "longValue(", unboxed),
    (Some("java/lang/Boolean"), "booleanValue(", unboxed),
];

fn equals(call: &mut Call) -> Returned {
    let [Some(a), Some(b)] = [0, 1].map(|nth| call.arguments[nth].object.as_ref()) else {
        return Ok(Slot::of_word(false));
    };
    let (Object::String(a, _), Object::String(b, _)) = (&***a, &***b) else {
        return Ok(Slot::of_word(Rc::ptr_eq(a, b)));
    };
    call.host.budget.burn_for_bytes(a.len()).map(|()| Slot::of_word(a == b))
}

fn hash_code(call: &mut Call) -> Returned {
    let object = call.arguments[0].object.as_ref().ok_or(Fault::NullPointer)?;
    let Object::String(text, _) = &***object else {
        return Ok(Slot::of_word(call.host.identify(object)));
    };
    call.host.budget.burn_for_bytes(text.len())?;
    let hash =
        text.encode_utf16().fold(0, |hash, unit| (31 * hash + i64::from(unit)) as i32 as i64);
    Ok(Slot::of_word(hash))
}

fn given_arguments(call: &mut Call) -> Returned {
    let (given, budget) = (&call.host.arguments.given, &mut call.host.budget);
    let shape = Shape { dimensions: 1, base: Base::Class(STRING_CLASS) };
    let array = new_array(budget, shape, &[Slot::of_word(given.len() as i64)])?;
    let Object::Objects(_, elements) = &**array else { stuck("an array of objects") };
    for (element, text) in elements.borrow_mut().iter_mut().zip(given) {
        *element = Some(Object::string(text.clone()).allocate(budget)?);
    }
    Ok(Slot::of_object(array))
}

fn float(bits: i64) -> f64 {
    f64::from_bits(bits as u64)
}

fn show(call: &mut Call) -> Returned {
    let mut text = String::new();
    append(
        &mut call.host.budget,
        call.arguments[0].object.as_ref().ok_or(Fault::NullPointer)?,
        &mut text,
    )?;
    call.string(text)
}

fn word_argument<T: FromStr + Default + Into<i64>>(call: &mut Call) -> Returned {
    Ok(Slot::of_word(call.host.arguments.get::<T>(call.text(0)?.0)))
}

fn big_argument(call: &mut Call) -> Returned {
    call.big(call.host.arguments.get(call.text(0)?.0))
}

fn caught(call: &mut Call) -> Returned {
    let Object::Thrown(value, _) = call.arguments[0].get() else { stuck("an exception") };
    Ok(value.clone())
}

fn boxed(call: &mut Call) -> Returned {
    call.object(Object::Boxed(call.word()))
}

fn unboxed(call: &mut Call) -> Returned {
    let Object::Boxed(word) = call.arguments[0].get() else { stuck("a box") };
    Ok(Slot::of_word(*word))
}

impl<'c> Call<'c, '_> {
    fn word(&self) -> i64 {
        self.arguments[0].word
    }

    /// The second of two arguments of one size.
    fn second_word(&self) -> i64 {
        self.arguments[self.arguments.len() / 2].word
    }

    /// A string, and its length in UTF-16.
    fn text(&self, argument: usize) -> Result<(&'c str, usize), Fault> {
        match &***self.arguments[argument].object.as_ref().ok_or(Fault::NullPointer)? {
            Object::String(text, units) => Ok((text, *units)),
            _ => stuck("a string"),
        }
    }

    fn join(&mut self, (a, first): (&str, usize), (b, second): (&str, usize)) -> Returned {
        let room = buffer(&self.host.budget, a.len() + b.len())?;
        let text = String::from_utf8(room).unwrap_or_default() + a + b;
        self.object(Object::String(text.into(), first + second))
    }

    fn print(&mut self, text: &str) -> Returned {
        self.host.print(text.as_bytes()).map(|()| Slot::default())
    }

    fn object(&mut self, object: Object) -> Returned {
        object.allocate(&mut self.host.budget).map(Slot::of_object)
    }

    fn string(&mut self, text: impl ToString) -> Returned {
        self.object(Object::string(text.to_string()))
    }

    fn big(&mut self, number: BigInt) -> Returned {
        self.object(Object::Big(number))
    }

    fn parse_big(&mut self, digits: &str) -> Returned {
        self.big(digits.parse().unwrap_or_else(|_| stuck("a numeral")))
    }

    fn combine(&mut self, operator: fn(&BigInt, &BigInt) -> BigInt) -> Returned {
        self.big(operator(self.arguments[0].big(), self.arguments[1].big()))
    }

    /// Gives the bits in each operand.
    fn pay_for_product(&mut self) -> Result<(u64, u64), Stop> {
        let (a, b) = (self.arguments[0].big().bits(), self.arguments[1].big().bits());
        self.host.budget.burn_for_product(a, b).map(|()| (a, b))
    }

    fn divide(&mut self, operator: fn(&BigInt, &BigInt) -> BigInt) -> Returned {
        match self.pay_for_product()? {
            (_, 0) => Err(Fault::DivisionByZero.into()),
            _ => self.combine(operator),
        }
    }

    fn shift_left(&mut self, distance: i64) -> Returned {
        let number = self.arguments[0].big();
        match (number.bits(), u64::try_from(distance)) {
            (0, _) => Ok(self.arguments[0].clone()),
            (bits, Ok(distance)) => {
                self.host.budget.afford_integer(bits + distance)?;
                self.big(number << distance)
            }
            (_, Err(_)) => self.big(number >> -distance),
        }
    }
}

fn fill(array: &Object, value: &Slot, levels: i64) {
    let Object::Objects(_, elements) = array else { stuck("an array of objects") };
    if levels == 1 {
        elements.borrow_mut().fill(value.object.clone());
    } else {
        elements.borrow().iter().flatten().for_each(|row| fill(row, value, levels - 1));
    }
}

fn append(budget: &mut Budget, object: &Object, text: &mut String) -> Result<(), Stop> {
    match object {
        Object::Ints(all) => list(budget, all, text, |_, it, text| write(it.get(), text)),
        Object::Longs(all) => list(budget, all, text, |_, it, text| write(it.get(), text)),
        Object::Booleans(all) => list(budget, all, text, |_, it, text| write(it.get(), text)),
        Object::Objects(_, all) => list(budget, &all.borrow(), text, |budget, it, text| {
            append(budget, it.as_ref().ok_or(Fault::NullPointer)?, text)
        }),
        Object::String(it, _) => budget.burn_for_bytes(it.len()).and_then(|()| write(it, text)),
        Object::Big(it) => {
            budget.burn_for_product(it.bits(), it.bits()).and_then(|()| write(it, text))
        }
        Object::Instance(..) | Object::Boxed(_) | Object::Thrown(..) => {
            stuck("something that has a text")
        }
    }
}

fn list<T>(
    budget: &mut Budget,
    elements: &[T],
    text: &mut String,
    append: impl Fn(&mut Budget, &T, &mut String) -> Result<(), Stop>,
) -> Result<(), Stop> {
    budget.burn(elements.len() as u64)?;
    let mut separator = "";
    text.push('[');
    for element in elements {
        // The text doubles its room as it grows.
        budget.afford(2 * text.len())?;
        text.push_str(std::mem::replace(&mut separator, ", "));
        append(budget, element, text)?;
    }
    text.push(']');
    Ok(())
}

fn write(value: impl Display, text: &mut String) -> Result<(), Stop> {
    write!(text, "{value}").or(Err(Fault::OutOfMemory.into()))
}
