//! Unbounded integers.
//!
//! One is a `Number`: a `Long`, or a `BigInteger` of any size. Each operation tries machine words
//! first, and gives a `Long` whenever its result fits. HotSpot inlines these methods, and then
//! makes few of the boxes. Only arrays, which Java callers share, always hold `BigInteger`s.

use impc_core::{Arithmetic, Shift};
use jvm_emit::{Builder, Condition, Label, Op, Slot};

use super::{JavaCalls, Runtime};
use crate::symbols::{Support, java};

/// Pushes the low 64 bits.
fn word(code: &mut Builder, number: Slot) -> &mut Builder {
    code.load(number).send("Number.longValue() long")
}

/// Pops a `BigInteger`, and jumps unless it fits in a `long`.
fn jump_if_large(code: &mut Builder, large: Label) -> &mut Builder {
    code.send("BigInteger.bitLength() int").int(63).jump_if(Condition::Greater, large)
}

fn jump_unless_long(code: &mut Builder, value: Slot, other: Label) -> &mut Builder {
    code.load(value).instance_of(&java::class("Long")).jump_if(Condition::Zero, other)
}

pub(super) fn from_long(code: &mut Builder, value: Slot) {
    code.load(value).apply("Long.valueOf(long) Long").upcast(&java::class("Number")).leave();
}

pub(super) fn fits(code: &mut Builder, number: Slot) {
    let [other, yes, no] = [(); 3].map(|()| code.label());
    jump_unless_long(code, number, other).attach(yes).int(1).leave();
    code.attach(other).load(number).check_cast(&java::class("BigInteger"));
    jump_if_large(code, no).goto(yes).attach(no).int(0).leave();
}

pub(super) fn to_big_integer(code: &mut Builder, number: Slot) {
    let other = code.label();
    word(jump_unless_long(code, number, other), number);
    code.apply("BigInteger.valueOf(long) BigInteger").leave();
    code.attach(other).load(number).check_cast(&java::class("BigInteger")).leave();
}

pub(super) fn show(code: &mut Builder, number: Slot) {
    code.load(number).apply("String.valueOf(Object) String").leave();
}

/// `value`, in the form that `array` can hold.
pub(super) fn element(code: &mut Builder, array: Slot, value: Slot) {
    let as_it_is = code.label();
    jump_unless_long(code, value, as_it_is);
    code.load(array).instance_of(&java::class("BigInteger[]")).jump_if(Condition::Zero, as_it_is);
    code.load(value).check_cast(&java::class("Long")).send("Long.longValue() long");
    code.apply("BigInteger.valueOf(long) BigInteger").leave();
    code.attach(as_it_is).load(value).leave();
}

/// Pushes `x operator y`, or jumps if that may not fit in a `long`.
fn on_words(code: &mut Builder, operator: Arithmetic, [x, y]: [Slot; 2], overflow: Label) {
    let op = match operator {
        Arithmetic::Add => return add_or_subtract(code, Op::Ladd, [x, y], overflow),
        Arithmetic::Subtract => return add_or_subtract(code, Op::Lsub, [x, y], overflow),
        // A product has no more bits than its factors together.
        Arithmetic::Multiply => {
            for factor in [x, y] {
                code.load(factor).apply("Math.abs(long) long");
                code.apply("Long.numberOfLeadingZeros(long) int");
            }
            code.op(Op::Iadd).int(64).jump_if(Condition::LessOrEqual, overflow);
            Op::Lmul
        }
        Arithmetic::Divide => {
            code.load(x).long(i64::MIN).op(Op::Lcmp).jump_if(Condition::Zero, overflow);
            Op::Ldiv
        }
        Arithmetic::Remainder => Op::Lrem,
        Arithmetic::And => Op::Land,
        Arithmetic::Or => Op::Lor,
        Arithmetic::Xor => Op::Lxor,
    };
    code.load(x).load(y).op(op);
}

/// A sum has wrapped if its sign is that of neither term. In a difference, the sum is `x`.
fn add_or_subtract(code: &mut Builder, op: Op, [x, y]: [Slot; 2], overflow: Label) {
    let result = code.load(x).load(y).op(op).keep("long");
    let (sum, terms) = if op == Op::Ladd { (result, [x, y]) } else { (x, [result, y]) };
    for term in terms {
        code.load(sum).load(term).op(Op::Lxor);
    }
    code.op(Op::Land).long(0).op(Op::Lcmp).jump_if(Condition::Negative, overflow).load(result);
}

impl Runtime<'_, '_> {
    pub(super) fn big_arithmetic(
        &self,
        code: &mut Builder,
        operator: Arithmetic,
        operands: [Slot; 2],
    ) {
        let large = self.unless_words(code, &operands);
        let words = operands.map(|it| word(code, it).keep("long"));
        on_words(code, operator, words, large);
        self.call(code, Support::BigFromLong).leave();

        let name = match operator {
            Arithmetic::Add => "add",
            Arithmetic::Subtract => "subtract",
            Arithmetic::Multiply => "multiply",
            Arithmetic::Divide => "divide",
            Arithmetic::Remainder => "remainder",
            Arithmetic::And => "and",
            Arithmetic::Or => "or",
            Arithmetic::Xor => "xor",
        };
        self.big_integers(code.attach(large), &operands);
        code.send(&format!("BigInteger.{name}(BigInteger) BigInteger"));
        self.call(code, Support::Compact).leave();
    }

    pub(super) fn big_shift(&self, code: &mut Builder, way: Shift, number: Slot, count: Slot) {
        let large = self.unless_words(code, &[number]);
        code.load(count).int(!63).op(Op::Iand).jump_if(Condition::NotZero, large);
        let (op, name) =
            if way == Shift::Left { (Op::Lshl, "shiftLeft") } else { (Op::Lshr, "shiftRight") };
        if way == Shift::Left {
            word(code, number).op(Op::Dup2).load(count).op(Op::Lshl).load(count).op(Op::Lshr);
            code.op(Op::Lcmp).jump_if(Condition::NotZero, large);
        }
        self.call(word(code, number).load(count).op(op), Support::BigFromLong).leave();

        self.big_integers(code.attach(large), &[number]).load(count);
        self.call(code.send(&format!("BigInteger.{name}(int) BigInteger")), Support::Compact)
            .leave();
    }

    pub(super) fn big_compare(&self, code: &mut Builder, a: Slot, b: Slot) {
        let large = self.unless_words(code, &[a, b]);
        word(word(code, a), b).op(Op::Lcmp).leave();
        self.big_integers(code.attach(large), &[a, b]);
        code.send("BigInteger.compareTo(BigInteger) int").leave();
    }

    pub(super) fn big_negate(&self, code: &mut Builder, number: Slot) {
        self.call(self.zero(code).load(number), Support::BigSubtract).leave();
    }

    pub(super) fn nat_subtract(&self, code: &mut Builder, a: Slot, b: Slot) {
        self.leave_if_natural(self.call(code.load(a).load(b), Support::BigSubtract));
        self.zero(code).leave();
    }

    /// Returns the number on top. If it is negative, it is dropped and the code that follows runs.
    pub(super) fn leave_if_natural(&self, code: &mut Builder) {
        let negative = code.label();
        self.call(self.zero(code.op(Op::Dup)), Support::BigCompare);
        code.jump_if(Condition::Negative, negative).leave().attach(negative).op(Op::Pop);
    }

    pub(super) fn big_to_int(&self, code: &mut Builder, number: Slot) {
        let (large, negative) = (self.unless_words(code, &[number]), code.label());
        word(code, number).op(Op::Dup2).op(Op::L2i).op(Op::I2l).op(Op::Lcmp);
        word(code.jump_if(Condition::NotZero, large), number).op(Op::L2i).leave();
        self.big_integers(code.attach(large), &[number]).send("BigInteger.signum() int");
        code.jump_if(Condition::Negative, negative).int(i32::MAX).leave();
        code.attach(negative).int(i32::MIN).leave();
    }

    pub(super) fn big_from_text(&self, code: &mut Builder, text: Slot) {
        code.allocate("BigInteger").load(text).construct("BigInteger", "String");
        self.call(code, Support::Compact).leave();
    }

    /// The same number, as a `Long` if it fits.
    pub(super) fn compact(&self, code: &mut Builder, number: Slot) {
        let large = code.label();
        jump_if_large(code.load(number), large).load(number).send("BigInteger.longValue() long");
        self.call(code, Support::BigFromLong).leave();
        code.attach(large).load(number).upcast(&java::class("Number")).leave();
    }

    /// Takes the place of `aastore`, which would refuse to put a `Long` among `BigInteger`s.
    pub(super) fn store(&self, code: &mut Builder, array: Slot, index: Slot, value: Slot) {
        code.load(array).load(index).load(array).load(value);
        self.call(code, Support::Element).array_store().leave();
    }

    /// Jumps to the label that it gives, unless each of `numbers` fits in a `long`.
    fn unless_words(&self, code: &mut Builder, numbers: &[Slot]) -> Label {
        let large = code.label();
        for &number in numbers {
            self.call(code.load(number), Support::Fits).jump_if(Condition::Zero, large);
        }
        large
    }

    fn big_integers<'c>(&self, code: &'c mut Builder, numbers: &[Slot]) -> &'c mut Builder {
        numbers.iter().fold(code, |code, &it| self.call(code.load(it), Support::ToBigInteger))
    }

    fn zero<'c>(&self, code: &'c mut Builder) -> &'c mut Builder {
        self.call(code.long(0), Support::BigFromLong)
    }
}
