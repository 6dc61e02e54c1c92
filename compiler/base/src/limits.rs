//! The limits on source programs. docs/limits.md lists them for users.

/// The size of a source file, in bytes.
pub(crate) const FILE_BYTES: usize = 256 << 20;
/// Levels of blocks, brackets and operands inside one another. Chains do not count.
pub const NESTING: u32 = 10_000;
/// The dimensions of an array type, which the JVM bounds, and the depth of any type.
pub const TYPE_DEPTH: usize = 255;
/// The length of a name in UTF-8. With a suffix, it has to fit in one JVM constant.
pub const NAME_BYTES: usize = 30_000;
