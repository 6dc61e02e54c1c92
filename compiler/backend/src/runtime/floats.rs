//! Doubles, which a program holds as their bits.

use jvm_emit::{Builder, Condition, Op, Slot};

use super::JavaCalls;
use crate::symbols::java;

/// The significant digits of `%g`.
const DIGITS: i32 = 6;
/// The least exponent that it writes out in full.
const LEAST_PLAIN: i32 = -4;

fn double(code: &mut Builder, bits: Slot) -> &mut Builder {
    code.load(bits).apply("Double.longBitsToDouble(long) double")
}

pub(super) fn multiply(code: &mut Builder, a: Slot, b: Slot) {
    double(double(code, a), b).op(Op::Dmul).apply("Double.doubleToLongBits(double) long").leave();
}

/// Java's own `%g` rounds twice, and keeps trailing zeros.
pub(super) fn show(code: &mut Builder, bits: Slot) {
    let [is_number, is_unsigned, is_finite, is_scientific] = [(); 4].map(|()| code.label());
    double(code, bits).apply("Double.isNaN(double) boolean").jump_if(Condition::Zero, is_number);
    code.string("nan").leave().attach(is_number);

    let sign = code.string("").keep("String");
    code.load(bits).long(0).op(Op::Lcmp).jump_if(Condition::NotNegative, is_unsigned);
    code.string("-").store(sign).load(bits).long(i64::MAX).op(Op::Land).store(bits);
    double(code.attach(is_unsigned), bits).apply("Double.isInfinite(double) boolean");
    code.jump_if(Condition::Zero, is_finite).load(sign).string("inf").concat().leave();

    double(code.attach(is_finite).allocate("BigDecimal"), bits).construct("BigDecimal", "double");
    code.allocate("MathContext").int(DIGITS);
    code.get_static(&java::field("RoundingMode", "HALF_EVEN", "RoundingMode"));
    code.construct("MathContext", "int, RoundingMode")
        .send("BigDecimal.round(MathContext) BigDecimal");
    let rounded = code.send("BigDecimal.stripTrailingZeros() BigDecimal").keep("BigDecimal");
    code.load(rounded)
        .send("BigDecimal.precision() int")
        .load(rounded)
        .send("BigDecimal.scale() int");
    let exponent = code.op(Op::Isub).int(1).op(Op::Isub).keep("int");
    code.load(exponent).int(LEAST_PLAIN).jump_if(Condition::Less, is_scientific);
    code.load(exponent).int(DIGITS).jump_if(Condition::GreaterOrEqual, is_scientific);
    code.load(sign).load(rounded).send("BigDecimal.toPlainString() String").concat().leave();

    code.attach(is_scientific).load(sign).load(rounded).load(exponent);
    code.send("BigDecimal.movePointLeft(int) BigDecimal").send("BigDecimal.toPlainString() String");
    code.concat().get_static(&java::field("Locale", "ROOT", "Locale")).string("e%+03d");
    code.int(1).new_array(&java::class("Object[]"), 1).op(Op::Dup).int(0);
    code.load(exponent).apply("Integer.valueOf(int) Integer").array_store();
    code.apply("String.format(Locale, String, Object[]) String").concat().leave();
}
