//! The methods that the VM has built in: run-time support, and the few of the JDK that code calls.

use std::fmt::{Display, Write};

use jvm_emit::MethodRef;
use num_bigint::BigInt;

use super::object::{Object, Slot, stuck};
use crate::host::{Budget, Host, buffer};
use crate::outcome::{Fault, Stop};

/// A call of a native method. The receiver, if there is one, is the first of the arguments.
pub(super) struct Call<'c, 'h> {
    pub host: &'c mut Host<'h>,
    pub arguments: &'c [Slot],
    /// Where the call is in the code.
    pub address: usize,
}

type Returned = Result<Slot, Stop>;

pub(super) type Native = fn(&mut Call) -> Returned;

/// The VM's own version of `method`, if it has one.
pub(super) fn find(method: &MethodRef) -> Option<Native> {
    let (name, descriptor) = (method.name(), method.descriptor());
    match method.class().as_str() {
        "java/lang/String" => of_string(name, descriptor),
        "java/math/BigInteger" => of_big_integer(name),
        "java/lang/Integer" | "java/lang/Long" | "java/lang/Boolean" => of_box(name),
        _ => of_support(name, descriptor),
    }
}

fn of_support(name: &str, descriptor: &str) -> Option<Native> {
    Some(match (name, descriptor) {
        ("$print", "(I)V" | "(J)V") => |it| it.print(&it.word().to_string()),
        ("$print", "(Z)V") => |it| it.print(boolean_text(it.word())),
        ("$print", _) => |it| it.print(it.arguments[0].text()),
        ("$showArray", _) => |it| {
            let mut text = String::new();
            append(&mut it.host.budget, it.arguments[0].get(), &mut text)?;
            it.string(text)
        },
        ("$readInt", _) => |it| {
            let number: i32 = it.host.read_numeral()?.parse().or(Err(Fault::NotAnInt))?;
            Ok(Slot::of_word(number))
        },
        ("$readBig", _) => |it| {
            let digits = it.host.read_numeral()?;
            it.parse_big(&digits)
        },
        ("$intArgument" | "$longArgument", _) => {
            |it| Ok(Slot::of_word(it.host.arguments.get::<i64>(it.arguments[0].text())))
        }
        ("$boolArgument", _) => {
            |it| Ok(Slot::of_word(it.host.arguments.get::<bool>(it.arguments[0].text())))
        }
        ("$bigArgument", _) => |it| it.big(it.host.arguments.get(it.arguments[0].text())),
        // The host has done that before the program started.
        ("$rejectOtherArguments", _) => |_| Ok(Slot::default()),
        ("$throw", _) => |it| it.object(Object::Thrown(it.arguments[0].clone(), it.address)),
        ("$caughtInt" | "$caughtBig", _) => |it| match it.arguments[0].get() {
            Object::Thrown(value, _) => Ok(value.clone()),
            _ => stuck("an exception"),
        },
        ("$halt", _) => |_| Err(Stop::Halt),
        ("$failAssertion", _) => |_| Err(Fault::AssertionFailed.into()),
        ("$unsetFunction", _) => |_| Err(Fault::UnsetFunction.into()),
        ("$bigFromText", _) => |it| it.parse_big(it.arguments[0].text()),
        ("$bigToInt", _) => |it| {
            let number = it.arguments[0].big();
            let limit = if *number < BigInt::ZERO { i32::MIN } else { i32::MAX };
            Ok(Slot::of_word(number.try_into().unwrap_or(limit)))
        },
        ("$fill", _) => |it| {
            fill(it.arguments[0].get(), &it.arguments[1], it.arguments[2].word);
            Ok(Slot::default())
        },
        _ => return None,
    })
}

fn of_string(name: &str, descriptor: &str) -> Option<Native> {
    Some(match name {
        "valueOf" if descriptor.starts_with("(Z") => |it| it.string(boolean_text(it.word())),
        "valueOf" => |it| it.string(it.word()),
        "length" => |it| Ok(Slot::of_word(it.units(0) as i64)),
        "equals" => |it| {
            let (a, b) = (it.arguments[0].text(), it.arguments[1].text());
            it.host.budget.burn_for_bytes(a.len())?;
            Ok(Slot::of_word(a == b))
        },
        "concat" => |it| {
            let (a, b) = (it.arguments[0].text(), it.arguments[1].text());
            let room = buffer(&it.host.budget, a.len() + b.len())?;
            let text = String::from_utf8(room).unwrap_or_default() + a + b;
            it.object(Object::String(text.into(), it.units(0) + it.units(1)))
        },
        _ => return None,
    })
}

fn of_big_integer(name: &str) -> Option<Native> {
    Some(match name {
        "valueOf" => |it| it.big(it.word().into()),
        "toString" => |it| {
            let mut text = String::new();
            append(&mut it.host.budget, it.arguments[0].get(), &mut text)?;
            it.string(text)
        },
        "compareTo" => {
            |it| Ok(Slot::of_word(it.arguments[0].big().cmp(it.arguments[1].big()) as i8))
        }
        "negate" => |it| it.big(-it.arguments[0].big()),
        "add" => |it| it.combine(|a, b| a + b),
        "subtract" => |it| it.combine(|a, b| a - b),
        "and" => |it| it.combine(|a, b| a & b),
        "or" => |it| it.combine(|a, b| a | b),
        "xor" => |it| it.combine(|a, b| a ^ b),
        "multiply" => |it| {
            let (a, b) = it.pay_for_product()?;
            it.host.budget.afford_integer(a + b)?;
            it.combine(|a, b| a * b)
        },
        "divide" => |it| it.divide(|a, b| a / b),
        "remainder" => |it| it.divide(|a, b| a % b),
        "shiftLeft" => |it| it.shift_left(it.arguments[1].word),
        "shiftRight" => |it| it.shift_left(-it.arguments[1].word),
        _ => return None,
    })
}

fn of_box(name: &str) -> Option<Native> {
    Some(match name {
        "valueOf" => |it| it.object(Object::Boxed(it.word())),
        "intValue" | "longValue" | "booleanValue" => |it| match it.arguments[0].get() {
            Object::Boxed(word) => Ok(Slot::of_word(*word)),
            _ => stuck("a box"),
        },
        _ => return None,
    })
}

impl Call<'_, '_> {
    fn word(&self) -> i64 {
        self.arguments[0].word
    }

    fn units(&self, argument: usize) -> usize {
        match self.arguments[argument].get() {
            Object::String(_, units) => *units,
            _ => stuck("a string"),
        }
    }

    fn print(&mut self, text: &str) -> Returned {
        self.host.print(text).map(|()| Slot::default())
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

fn boolean_text(word: i64) -> &'static str {
    if word == 0 { "false" } else { "true" }
}

fn fill(array: &Object, value: &Slot, levels: i64) {
    let Object::Objects(elements) = array else { stuck("an array of objects") };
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
        Object::Objects(all) => list(budget, &all.borrow(), text, |budget, it, text| {
            append(budget, it.as_ref().unwrap_or_else(|| stuck("an element")), text)
        }),
        Object::String(it, _) => budget.burn_for_bytes(it.len()).and_then(|()| write(it, text)),
        Object::Big(it) => {
            budget.burn_for_product(it.bits(), it.bits()).and_then(|()| write(it, text))
        }
        Object::Boxed(_) | Object::Thrown(..) => stuck("something that has a text"),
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
