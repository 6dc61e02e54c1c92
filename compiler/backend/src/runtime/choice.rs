//! Choices, which come from a seed.

use jvm_emit::{Builder, Condition, Op};

use super::faults::USAGE;
use super::{JavaCalls, Runtime};
use crate::symbols::{Support, java};

const PROPERTY: &str = "imp.seed";

/// SplitMix64: what each draw adds to the state, and then each shift and factor that mixes it.
const GOLDEN_GAMMA: u64 = 0x9E37_79B9_7F4A_7C15;
const ROUNDS: [(i32, u64); 2] = [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB)];
const LAST_SHIFT: i32 = 31;

pub(super) fn seed(code: &mut Builder) {
    let malformed = code.label();
    let range = code.begin_try(&[(Some(java::class("NumberFormatException")), malformed)]);
    code.string(PROPERTY).string("0").apply("System.getProperty(String, String) String");
    code.apply("Long.parseUnsignedLong(String) long").end_try(range).leave();
    let message = format!("error: {PROPERTY} must be a whole number from 0 to {}", u64::MAX);
    code.attach(malformed).op(Op::Pop).exception(USAGE, |code| code.string(&message));
    code.op(Op::Athrow);
}

/// `x ^ (x >>> count)`, of the `long` on top.
fn fold_in(code: &mut Builder, count: i32) -> &mut Builder {
    code.op(Op::Dup2).int(count).op(Op::Lushr).op(Op::Lxor)
}

impl Runtime<'_, '_> {
    /// Every choice is made from one of these numbers. Half of them have 3 bits, a quarter have 5,
    /// and so on, so that most are small enough to count up to.
    pub(super) fn havoc_int(&self, code: &mut Builder) {
        let seeded = code.label();
        code.get_static(&self.is_seeded).jump_if(Condition::NotZero, seeded);
        self.call(code, Support::Seed).put_static(&self.random).int(1).put_static(&self.is_seeded);

        code.attach(seeded).get_static(&self.random).long(GOLDEN_GAMMA.cast_signed()).op(Op::Ladd);
        code.op(Op::Dup2).put_static(&self.random);
        for (count, factor) in ROUNDS {
            fold_in(code, count).long(factor.cast_signed()).op(Op::Lmul);
        }
        // The top bits are the number, and the low ones say how many to take.
        fold_in(code, LAST_SHIFT).op(Op::Dup2).apply("Long.numberOfTrailingZeros(long) int");
        code.int(-2).op(Op::Imul).int(64 - 3).op(Op::Iadd).int(32).apply("Math.max(int, int) int");
        code.op(Op::Lshr).op(Op::L2i).leave();
    }

    pub(super) fn choose(&self, code: &mut Builder) {
        self.call(code, Support::HavocInt).int(1).op(Op::Iand).leave();
    }

    pub(super) fn havoc_big(&self, code: &mut Builder) {
        self.call(self.call(code, Support::HavocInt).op(Op::I2l), Support::BigFromLong).leave();
    }

    pub(super) fn havoc_nat(&self, code: &mut Builder) {
        self.call(code, Support::HavocInt).op(Op::I2l).apply("Math.abs(long) long");
        self.call(code, Support::BigFromLong).leave();
    }
}
