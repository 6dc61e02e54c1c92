//! The limits on programs. docs/lambda.md lists them for users.

/// Levels of terms and types inside one another. Each `let` of a chain counts, so it is ten times
/// the limit of the other languages.
pub const NESTING: u32 = 10 * impc_base::limits::NESTING;

/// The steps that the checker may take on a command of this many bytes.
pub fn steps(bytes: usize) -> usize {
    1_000_000 + 50 * bytes
}

/// The steps that it may take on all the commands of a file together.
pub fn steps_for_file(bytes: usize) -> usize {
    3 * steps(bytes)
}

/// The bytes of types that the commands in a file of this many bytes may print.
pub fn printed_types(bytes: usize) -> usize {
    (4 << 20) + 64 * bytes
}
