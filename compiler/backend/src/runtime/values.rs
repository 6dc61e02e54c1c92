//! Numbers from text, and operations on arrays and unbounded integers.

use jvm_emit::{Builder, Condition, Op, Slot};

use super::{JavaCalls, Runtime, for_each_index};
use crate::symbols::{Support, java};

/// A type of number.
#[derive(Clone, Copy)]
pub(super) struct Number {
    /// The static method that parses it. A `BigInteger` has a constructor instead.
    parser: Option<&'static str>,
    pub description: &'static str,
}

pub(super) const INT: Number =
    Number { parser: Some("Integer.parseInt(String) int"), description: "an int" };
pub(super) const LONG: Number =
    Number { parser: Some("Long.parseLong(String) long"), description: "a long" };
pub(super) const BIG: Number = Number { parser: None, description: "an integer" };

impl Number {
    /// Pushes the number in the string that `text` pushes.
    pub fn parse(
        self,
        code: &mut Builder,
        text: impl FnOnce(&mut Builder) -> &mut Builder,
    ) -> &mut Builder {
        match self.parser {
            Some(parser) => text(code).apply(parser),
            None => text(code.allocate("BigInteger")).construct("BigInteger", "String"),
        }
    }

    /// Returns the number in `text`. The code that follows runs if it is not one.
    pub fn parse_or_else(self, code: &mut Builder, text: Slot) -> &mut Builder {
        let malformed = code.label();
        let range = code.begin_try(&[(Some(java::class("NumberFormatException")), malformed)]);
        self.parse(code, |code| code.load(text))
            .end_try(range)
            .leave()
            .attach(malformed)
            .op(Op::Pop)
    }
}

pub(super) fn big_from_text(code: &mut Builder, text: Slot) {
    BIG.parse(code, |code| code.load(text)).leave();
}

/// Returns the `BigInteger` on top. If it is negative, it is dropped and the code that follows runs.
pub(super) fn leave_if_natural(code: &mut Builder) {
    let negative = code.label();
    code.op(Op::Dup).send("BigInteger.signum() int").jump_if(Condition::Negative, negative);
    code.leave().attach(negative).op(Op::Pop);
}

pub(super) fn subtract_nat(code: &mut Builder, a: Slot, b: Slot) {
    leave_if_natural(code.load(a).load(b).send("BigInteger.subtract(BigInteger) BigInteger"));
    code.get_static(&java::field("BigInteger", "ZERO", "BigInteger")).leave();
}

pub(super) fn big_to_int(code: &mut Builder, big: Slot) {
    let (large, negative) = (code.label(), code.label());
    code.load(big).send("BigInteger.bitLength() int").int(31).jump_if(Condition::Greater, large);
    code.load(big).send("BigInteger.intValue() int").leave();
    code.attach(large)
        .load(big)
        .send("BigInteger.signum() int")
        .jump_if(Condition::Negative, negative);
    code.int(i32::MAX).leave().attach(negative).int(i32::MIN).leave();
}

/// `deepToString` takes arrays of any type only as elements, so this wraps the array in another
/// and takes the outer brackets off again.
pub(super) fn show_array(code: &mut Builder, array: Slot) {
    code.int(1).new_array(&java::class("Object[]"), 1).op(Op::Dup).int(0).load(array).array_store();
    let text = code.apply("Arrays.deepToString(Object[]) String").keep("String");
    code.load(text).int(1).load(text).send("String.length() int").int(1).op(Op::Isub);
    code.send("String.substring(int, int) String").leave();
}

impl Runtime<'_, '_> {
    /// Sets every element that is `depth` indexes into `array`.
    pub(super) fn fill(&self, code: &mut Builder, array: Slot, value: Slot, depth: Slot) {
        let deeper = code.label();
        let rows = code.load(array).check_cast(&java::class("Object[]")).keep("Object[]");
        let index = code.int(0).keep("int");
        code.increment(depth, -1).load(depth).jump_if(Condition::Positive, deeper);
        code.load(rows).load(value).apply("Arrays.fill(Object[], Object)").leave();
        for_each_index(code.attach(deeper), rows, index, |code, _| {
            self.call(
                code.load(rows).load(index).array_load().load(value).load(depth),
                Support::Fill,
            );
        });
        code.leave();
    }
}
