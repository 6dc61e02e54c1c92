//! The limits on source programs. docs/limits.md lists them for users.

/// The size of a source file, in bytes.
pub(crate) const FILE_BYTES: usize = 256 << 20;
/// Levels of blocks, brackets and operands inside one another. Chains do not count.
pub const NESTING: u32 = 10_000;
/// The dimensions of an array type, which the JVM bounds, and the depth of any type.
pub const TYPE_DEPTH: usize = 255;
/// The length of a name in UTF-8. With a suffix, it has to fit in one JVM constant.
pub const NAME_BYTES: usize = 30_000;

/// The length of `text` in a class file, which spends two bytes on U+0000, and six on a character
/// that UTF-8 spends four on.
pub fn constant_bytes(text: &str) -> usize {
    let extra = text.bytes().map(|it| usize::from(it == 0) + 2 * usize::from(it >= 0xF0));
    text.len() + extra.sum::<usize>()
}

/// Whether one constant of a class file can hold `text`.
pub fn fits_in_a_constant(text: &str) -> bool {
    constant_bytes(text) <= u16::MAX.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_constant_is_measured_in_modified_utf8() {
        assert_eq!(["a", "\0", "é", "€", "😀"].map(constant_bytes), [1, 2, 2, 3, 6]);
        assert!(fits_in_a_constant(&"€".repeat(21_845)));
        assert!(!fits_in_a_constant(&"\0".repeat(32_768)));
    }
}
