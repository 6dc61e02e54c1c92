//! Literals, in every base and with every kind of escape.

use super::Writer;
use super::table::Type;

/// Some are what `+` or the library could also make, as `==` tells those apart.
const STRINGS: [&str; 14] = [
    "",
    "a",
    "b",
    "ab",
    "7",
    "-12",
    "null",
    "true",
    " ",
    r"\n",
    r#"\t\"\\\'"#,
    r"\101\0\s",
    r"\u00e9é",
    "😀",
];

impl Writer<'_, '_> {
    pub(super) fn literal(&mut self, ty: &Type) -> String {
        match ty {
            Type::Int => self.integer(32),
            Type::Long => self.integer(64) + self.dice.pick(&["L", "L", "L", "l"]),
            Type::Boolean => self.dice.pick(&["true", "false"]).into(),
            Type::String => format!("\"{}\"", self.dice.pick(&STRINGS)),
            Type::Class(_) | Type::Array(_) | Type::Null => "null".into(),
        }
    }

    fn integer(&mut self, width: u32) -> String {
        let number: i64 = self.dice.number(width).parse().expect("it fits");
        let bits = number.cast_unsigned() & (u64::MAX >> (64 - width));
        match self.dice.below(30) {
            0 => format!("0x{bits:x}"),
            1 => format!("0X0_{bits:X}"),
            2 => format!("0{bits:o}"),
            3 => format!("0b{bits:b}"),
            4 if number >= 1000 => format!("{}_{:03}", number / 1000, number % 1000),
            _ => number.to_string(),
        }
    }
}
