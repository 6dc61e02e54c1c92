//! Numbers from text, and operations on strings and arrays.

use jvm_emit::{Builder, Condition, Op, Slot};

use super::faults::FAULT;
use super::{JavaCalls, Runtime, for_each_index};
use crate::symbols::{Support, java};

/// A type of number.
#[derive(Clone, Copy)]
pub(super) struct Number {
    /// The JDK's method that parses it. An unbounded integer has support for that instead.
    parser: Option<&'static str>,
    pub description: &'static str,
}

pub(super) const INT: Number =
    Number { parser: Some("Integer.parseInt(String) int"), description: "an int" };
pub(super) const LONG: Number =
    Number { parser: Some("Long.parseLong(String) long"), description: "a long" };
pub(super) const BIG: Number = Number { parser: None, description: "an integer" };

/// `deepToString` takes arrays of any type only as elements, so this wraps the array in another
/// and takes the outer brackets off again.
pub(super) fn show_array(code: &mut Builder, array: Slot) {
    code.int(1).new_array(&java::class("Object[]"), 1).op(Op::Dup).int(0).load(array).array_store();
    let text = code.apply("Arrays.deepToString(Object[]) String").keep("String");
    code.load(text).int(1).load(text).send("String.length() int").int(1).op(Op::Isub);
    code.send("String.substring(int, int) String").leave();
}

/// `concat` gives its receiver if the other is empty, and `==` would see that.
pub(super) fn join(code: &mut Builder, [front, back]: [Slot; 2]) {
    for text in [front, back] {
        let is_text = code.label();
        code.load(text).jump_if(Condition::NotNull, is_text).string("null").store(text);
        code.attach(is_text);
    }
    let is_empty = code.label();
    code.load(back).send("String.isEmpty() boolean").jump_if(Condition::NotZero, is_empty);
    code.load(front).load(back).concat().leave();
    code.attach(is_empty).allocate("String").load(front).construct("String", "String").leave();
}

impl Runtime<'_, '_> {
    pub(super) fn parse_int(&self, code: &mut Builder, text: Slot) {
        self.parse_or_else(code, INT, text);
        code.exception(FAULT, |code| code.string("parseInt: not an int")).op(Op::Athrow);
    }

    /// Replaces the string on top by the number in it.
    pub(super) fn parse<'c>(&self, code: &'c mut Builder, number: Number) -> &'c mut Builder {
        match number.parser {
            Some(parser) => code.apply(parser),
            None => self.call(code, Support::BigFromText),
        }
    }

    /// Returns the number in `text`. The code that follows runs if it is not one.
    pub(super) fn parse_or_else<'c>(
        &self,
        code: &'c mut Builder,
        number: Number,
        text: Slot,
    ) -> &'c mut Builder {
        let malformed = code.label();
        let range = code.begin_try(&[(Some(java::class("NumberFormatException")), malformed)]);
        self.parse(code.load(text), number).end_try(range).leave().attach(malformed).op(Op::Pop)
    }

    /// Sets every element that is `depth` indexes into `array`.
    pub(super) fn fill(&self, code: &mut Builder, array: Slot, value: Slot, depth: Slot) {
        let deeper = code.label();
        let rows = code.load(array).check_cast(&java::class("Object[]")).keep("Object[]");
        let index = code.int(0).keep("int");
        code.increment(depth, -1).load(depth).jump_if(Condition::Positive, deeper);
        self.call(code.load(rows).load(rows).load(value), Support::Element);
        code.apply("Arrays.fill(Object[], Object)").leave();
        for_each_index(code.attach(deeper), rows, index, |code, _| {
            self.call(
                code.load(rows).load(index).array_load().load(value).load(depth),
                Support::Fill,
            );
        });
        code.leave();
    }
}
