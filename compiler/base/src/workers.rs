//! Work on many functions at once, with results in a fixed order.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::recursion::deeper;

/// Below this size of source, starting threads takes longer than the work they would share.
const WORTHWHILE_BYTES: usize = 32 << 10;

/// Into about how many turns each thread's share is cut, so that all end together.
const TURNS: usize = 128;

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

    /// Counts this thread as one of the process's pool, which then starts one fewer. An idle thread
    /// would have a heap of its own. This is for a command to decide, and not for a library.
    pub fn enlist_this_thread(self) {
        if self.many {
            // If there is a pool already, it will do.
            let _ = rayon_core::ThreadPoolBuilder::new().use_current_thread().build_global();
        }
    }

    /// Maps `0..count` in order. `scratch` makes working space, once for each thread.
    pub fn map<S, R: Send>(
        self,
        count: usize,
        scratch: impl Fn() -> S + Send + Sync,
        work: impl Fn(&mut S, usize) -> R + Send + Sync,
    ) -> Vec<R> {
        if !self.many || count < 2 {
            let mut scratch = scratch();
            return deeper(|| (0..count).map(|index| work(&mut scratch, index)).collect());
        }
        let threads = rayon_core::current_num_threads().min(count);
        let (next, step) = (AtomicUsize::new(0), count.div_ceil(TURNS * threads));
        let take_turns = |done: &mut Vec<(usize, Vec<R>)>| {
            let mut scratch = scratch();
            while let start = next.fetch_add(step, Relaxed)
                && start < count
            {
                let turn = start..count.min(start + step);
                done.push((
                    start,
                    deeper(|| turn.map(|index| work(&mut scratch, index)).collect()),
                ));
            }
        };
        // This thread works too. Its cache is warm, and it needs no waking.
        let mut turns = Vec::new();
        let mut others = Vec::from_iter((1..threads).map(|_| Vec::new()));
        rayon_core::in_place_scope(|scope| {
            others.iter_mut().for_each(|done| scope.spawn(|_| take_turns(done)));
            take_turns(&mut turns);
        });
        turns.extend(others.into_iter().flatten());
        turns.sort_unstable_by_key(|(start, _)| *start);
        let mut results = Vec::with_capacity(count);
        turns.into_iter().for_each(|(_, turn)| results.extend(turn));
        results
    }
}
