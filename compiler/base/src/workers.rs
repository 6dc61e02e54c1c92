//! Work on many functions at once, with results in a fixed order.

use rayon::prelude::*;

/// Below this size of source, starting threads takes longer than the work they would share.
const WORTHWHILE_BYTES: usize = 32 << 10;

/// Whether a compilation uses more than its own thread.
#[derive(Clone, Copy, Debug)]
pub struct Workers {
    many: bool,
}

impl Workers {
    /// The right choice for a source text of this size.
    pub fn for_source(bytes: usize) -> Self {
        Workers { many: bytes >= WORTHWHILE_BYTES }
    }

    /// Maps `0..count` in order. `scratch` makes working space, which one thread uses at a time.
    pub fn map<S, R: Send>(
        self,
        count: usize,
        scratch: impl Fn() -> S + Send + Sync,
        work: impl Fn(&mut S, usize) -> R + Send + Sync,
    ) -> Vec<R> {
        if self.many {
            (0..count).into_par_iter().map_init(scratch, work).collect()
        } else {
            let mut scratch = scratch();
            (0..count).map(|index| work(&mut scratch, index)).collect()
        }
    }
}
