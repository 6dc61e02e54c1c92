//! How much a method may hold.

use impc_base::{Level, Options};
use jvm_emit::{Error, Method};

/// HotSpot never compiles a method of more bytes than this.
const JIT_LIMIT: usize = 8000;
const JVM_LIMIT: usize = u16::MAX as usize;
/// A piece no larger than this needs no wide jumps, and its constants fit in one pool.
const LARGEST_PIECE: usize = 30_000;
/// The constants that one method may have, so that some class has room for it.
const METHOD_CONSTANTS: usize = 64_000;
/// HotSpot aborts on a stack map of 16 MiB. No piece comes near this.
const FRAME_TABLE_BYTES: usize = 15 << 20;

/// The most bytes of a function that is left whole.
pub fn size_limit(options: &Options) -> usize {
    let own = if options.level == Level::O0 { JVM_LIMIT } else { JIT_LIMIT };
    options.split_above.map_or(own, |asked| own.min(asked as usize))
}

/// The most bytes of a piece.
pub fn piece_budget(options: &Options) -> usize {
    size_limit(options).min(LARGEST_PIECE)
}

/// Whether a function can stay in this one method, of at most `limit` bytes.
pub fn fits(method: &Method, limit: usize) -> Result<bool, Error> {
    let size = method.size_bound();
    Ok(size <= limit
        && frame_table_bound(method) <= FRAME_TABLE_BYTES
        && (size <= LARGEST_PIECE || method.constant_count()? <= METHOD_CONSTANTS))
}

/// The first frame, and each with several values on its stack, lists every local again.
fn frame_table_bound(method: &Method) -> usize {
    let locals = usize::from(method.max_locals());
    let listed = method.frames().iter().map(|(_, stack)| match stack.values().len() {
        few @ (0 | 1) => few,
        several => locals + several,
    });
    7 * method.frames().len() + 3 * (locals + listed.sum::<usize>())
}
