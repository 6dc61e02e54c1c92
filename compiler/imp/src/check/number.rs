//! Integer literals, and moving between the integer types.

use impc_base::diagnostic::Diagnostic;
use impc_base::diagnostic::wording::quoted;
use impc_base::source::{Offset, Span};
use impc_core::{Arithmetic, Builtin, Expr, Int, IntOp, Line, Long, LongOp};
use num_bigint::BigUint;

use super::checker::Checker;
use super::value::{Value, of_type};
use crate::parse::split_number;

/// Changing the radix takes quadratic time, so more hexadecimal digits than this are cut in halves.
const MOST_HEX_DIGITS: usize = 4096;

/// An `int` literal, whatever `int` means to the program.
pub(super) fn int<'t>(value: i32) -> Expr<'t, Int> {
    Expr::Op(IntOp::Literal(value))
}

/// The value of the commonest kind of literal, which is sure to be an `int`.
#[inline]
fn small_decimal(text: &[u8]) -> Option<i32> {
    let digit =
        |value: i32, &byte: &u8| byte.is_ascii_digit().then(|| 10 * value + i32::from(byte - b'0'));
    if text.len() <= 9 { text.iter().try_fold(0, digit) } else { None }
}

impl<'t> Checker<'t, '_> {
    #[inline(never)]
    pub fn number(&mut self, negative: bool, at: Offset, span: Span) -> Option<Value<'t>> {
        if negative && self.top.natural {
            return self.not_natural(at);
        }
        if let (Some(small), false) =
            (small_decimal(&self.top.source.text().as_bytes()[span.range()]), self.top.big)
        {
            return Some(Value::Int(int(if negative { -small } else { small })));
        }
        let (digits, radix, is_long) = split_number(&self.top.source.text()[span.range()]);
        let wide = u64::from_str_radix(digits, radix).ok().and_then(|size| match negative {
            true => 0_i64.checked_sub_unsigned(size),
            false => size.try_into().ok(),
        });
        match (wide, wide.and_then(|it| it.try_into().ok())) {
            (Some(wide), _) if self.top.big => Some(self.big_literal(wide, at)),
            (None, _) if self.top.big => {
                let line = self.lines.line(at);
                Some(self.huge(negative, digits, radix, line))
            }
            (Some(wide), _) if is_long => Some(Value::Long(Expr::Op(LongOp::Literal(wide)))),
            (_, Some(narrow)) => Some(Value::Int(int(narrow))),
            _ => self.out_of_range(Span { start: at, ..span }, is_long, wide.is_some()),
        }
    }

    /// A literal of the type that `int` means.
    pub fn integer(&mut self, value: i32, at: Offset) -> Value<'t> {
        let line = self.lines.line(at);
        self.integer_on(value, line)
    }

    pub fn integer_on(&self, value: i32, line: Line) -> Value<'t> {
        match self.top.big {
            true => self.big_from(Expr::Op(LongOp::Literal(value.into())), line),
            false => Value::Int(int(value)),
        }
    }

    /// A call of whichever of these builtins suits what `int` means: wrapping, big or natural.
    pub fn integer_from(&self, [wrapping, big, natural]: [Builtin; 3], line: Line) -> Value<'t> {
        let unbounded = if self.top.natural { natural } else { big };
        let builtin = if self.top.big { unbounded } else { wrapping };
        of_type!(self.top.int(), self.builtin(builtin, &[], line))
    }

    /// `a operator b`. To notice an overflow it is computed as a `long`, where it is exact.
    #[inline(always)]
    pub fn int_arithmetic(
        &self,
        operator: Arithmetic,
        line: Line,
        operands: [Expr<'t, Int>; 2],
    ) -> Value<'t> {
        let may_overflow = || match (operator, operands[1]) {
            (Arithmetic::Divide, Expr::Op(IntOp::Literal(divisor))) => divisor == -1,
            (Arithmetic::Remainder | Arithmetic::And | Arithmetic::Or | Arithmetic::Xor, _) => {
                false
            }
            _ => true,
        };
        if !(self.top.warns_of_overflow && may_overflow()) {
            return Value::Int(Expr::Op(IntOp::Arithmetic(operator, line, self.alloc(operands))));
        }
        self.watched(operator, line, operands)
    }

    #[cold]
    fn watched(&self, operator: Arithmetic, line: Line, operands: [Expr<'t, Int>; 2]) -> Value<'t> {
        let wide = self.alloc(operands.map(|it| self.widened(it)));
        let exact = Value::Long(Expr::Op(LongOp::Arithmetic(operator, line, wide)));
        Value::Int(self.builtin(Builtin::NarrowWatched, &[exact], line))
    }

    /// The same number, as a `long`.
    #[inline]
    pub fn widened(&self, narrow: Expr<'t, Int>) -> Expr<'t, Long> {
        Expr::Op(match narrow {
            Expr::Op(IntOp::Literal(literal)) => LongOp::Literal(literal.into()),
            _ => LongOp::Widen(self.alloc(narrow)),
        })
    }

    fn big_literal(&mut self, value: i64, at: Offset) -> Value<'t> {
        let line = self.lines.line(at);
        self.big_from(Expr::Op(LongOp::Literal(value)), line)
    }

    pub fn big_from(&self, long: Expr<'t, Long>, line: Line) -> Value<'t> {
        Value::Big(self.builtin(Builtin::BigFromLong, &[Value::Long(long)], line))
    }

    fn huge(&self, negative: bool, digits: &str, radix: u32, line: Line) -> Value<'t> {
        let big = |builtin, arguments: &[_]| Value::Big(self.builtin(builtin, arguments, line));
        if radix == 16 && digits.len() > MOST_HEX_DIGITS {
            let (high, low) = digits.split_at(digits.len() / 2);
            let (high, bits) = (self.huge(negative, high, radix, line), 4 * low.len() as i32);
            let high = big(Builtin::BigShiftLeft, &[high, Value::Int(int(bits))]);
            return big(Builtin::BigAdd, &[high, self.huge(negative, low, radix, line)]);
        }
        let sign = if negative { "-" } else { "" };
        let text = match (radix == 16).then(|| BigUint::parse_bytes(digits.as_bytes(), radix)) {
            Some(Some(size)) => format!("{sign}{size}"),
            _ => format!("{sign}{digits}"),
        };
        big(Builtin::BigFromText, &[self.string(self.tree.arena.alloc_str(&text))])
    }

    /// An integer of any type as an `int`: the low bits of a `long`, or the nearest to a big one.
    pub fn narrowed(&self, value: Value<'t>, line: Line) -> Option<Expr<'t, Int>> {
        match value {
            Value::Int(narrow) => Some(narrow),
            Value::Long(wide) => Some(Expr::Op(IntOp::Narrow(self.alloc(wide)))),
            Value::Big(_) => Some(self.builtin(Builtin::BigToInt, &[value], line)),
            _ => None,
        }
    }

    #[cold]
    fn out_of_range(&mut self, span: Span, is_long: bool, fits_long: bool) -> Option<Value<'t>> {
        let text = quoted(&self.top.source.text()[span.range()]);
        let (ty, least, most) = match is_long {
            true => ("long", i64::MIN, i64::MAX),
            false => ("int", i32::MIN.into(), i32::MAX.into()),
        };
        let suffix = if fits_long { "add the suffix `L` to make it a `long`, or " } else { "" };
        self.error(|_| {
            Diagnostic::error(span, format!("the literal {text} is out of range for `{ty}`"))
                .label(format!("`{ty}` holds {least} to {most}"))
                .help(format!("{suffix}pass `--int big` for unbounded integers"))
        })
    }
}
