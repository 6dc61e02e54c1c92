//! Numbers as text.

/// The digit zero of each script, among the characters that take one unit of UTF-16.
const ZEROS: [u32; 37] = [
    0x0030, 0x0660, 0x06F0, 0x07C0, 0x0966, 0x09E6, 0x0A66, 0x0AE6, 0x0B66, 0x0BE6, 0x0C66, 0x0CE6,
    0x0D66, 0x0DE6, 0x0E50, 0x0ED0, 0x0F20, 0x1040, 0x1090, 0x17E0, 0x1810, 0x1946, 0x19D0, 0x1A80,
    0x1A90, 0x1B50, 0x1BB0, 0x1C40, 0x1C50, 0xA620, 0xA8D0, 0xA900, 0xA9D0, 0xA9F0, 0xAA50, 0xABF0,
    0xFF10,
];
/// The significant digits of C's `%g`.
const PRECISION: i32 = 6;

/// Whether `text` is an optional sign and ASCII digits.
pub(super) fn is_numeral(text: &str) -> bool {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn is_negative(numeral: &str) -> bool {
    numeral.strip_prefix('-').is_some_and(|digits| digits.bytes().any(|digit| digit != b'0'))
}

/// As `Integer.parseInt`, which takes the digits of any script.
pub(crate) fn parse_int(text: &str) -> Option<i32> {
    let in_ascii = |it: char| {
        let digit = |&zero| char::from_digit(u32::from(it).checked_sub(zero)?, 10);
        ZEROS.iter().find_map(digit).unwrap_or(it)
    };
    String::from_iter(text.chars().map(in_ascii)).parse().ok()
}

/// As C's `%g`.
pub(crate) fn float_text(number: f64) -> String {
    let rounded = format!("{number:.*e}", PRECISION as usize - 1);
    let Some((digits, Ok(exponent))) = rounded.split_once('e').map(|it| (it.0, it.1.parse()))
    else {
        return rounded.to_lowercase();
    };
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    match exponent {
        -4..PRECISION => trimmed(&format!("{number:.*}", (PRECISION - 1 - exponent) as usize)),
        _ => format!("{}e{exponent:+03}", trimmed(digits)),
    }
}
