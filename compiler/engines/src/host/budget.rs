//! The bounds on time and space that make the engines total.

use std::rc::Rc;

use super::heap::{self, Held};
use crate::outcome::{Fault, Stop};

/// The most that the values in use may take, and the most that a call stack may.
const MEMORY_BYTES: usize = 2 << 30;
/// A call stack this small never overflows.
const STACK_BYTES: usize = 256 << 20;
/// A call stack this shallow overflows only at [`MEMORY_BYTES`]. The language promises 100,000.
const CALLS: usize = 110_000;
/// The most bits in an unbounded integer, as on the JVM.
const INTEGER_BITS: u64 = i32::MAX as u64;
/// How many bytes can be made or printed for one unit of fuel.
const BYTES_PER_FUEL: usize = 64;

/// What a run may still spend.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The steps that are left.
    pub fuel: u64,
    /// A call stack no larger than this never overflows.
    pub stack_bytes: usize,
    /// Nor does one with no more calls than this, while memory lasts.
    pub calls: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Budget { fuel: u64::MAX, stack_bytes: STACK_BYTES, calls: CALLS }
    }
}

impl Budget {
    #[inline]
    pub(crate) fn burn(&mut self, fuel: u64) -> Result<(), Stop> {
        let Some(left) = self.fuel.checked_sub(fuel) else { return Err(Stop::OutOfFuel) };
        self.fuel = left;
        Ok(())
    }

    /// Pays for going over `bytes`, so that fuel bounds the time however large the values are.
    pub(crate) fn burn_for_bytes(&mut self, bytes: usize) -> Result<(), Stop> {
        self.burn((bytes / BYTES_PER_FUEL) as u64)
    }

    /// Pays for work on each pair of digits of two integers with this many bits.
    pub(crate) fn burn_for_product(&mut self, left_bits: u64, right_bits: u64) -> Result<(), Stop> {
        const BITS: u64 = 8 * BYTES_PER_FUEL as u64;
        self.burn((1 + left_bits / BITS) * (1 + right_bits / BITS))
    }

    /// Faults unless there is room for `bytes` more.
    pub(crate) fn afford(&self, bytes: usize) -> Result<(), Stop> {
        let fits = |room| heap::in_use().saturating_add(bytes) <= room;
        if fits(MEMORY_BYTES) {
            return Ok(());
        }
        heap::collect();
        // With less to spare, the run would do little but collect.
        if fits(MEMORY_BYTES / 16 * 15) { Ok(()) } else { Err(Fault::OutOfMemory.into()) }
    }

    /// Faults unless there is room for an integer of this many bits.
    pub(crate) fn afford_integer(&self, bits: u64) -> Result<(), Stop> {
        self.afford(if bits <= INTEGER_BITS { bits as usize / 8 } else { usize::MAX })
    }

    /// Whether a call stack is too large.
    pub(crate) fn overflows(&self, calls: usize, bytes: usize) -> bool {
        bytes > MEMORY_BYTES || bytes > self.stack_bytes && calls > self.calls
    }

    /// Puts `value`, which owns `bytes` more, on the heap.
    pub(crate) fn hold<T>(&mut self, value: T, bytes: usize) -> Result<Rc<Held<T>>, Stop> {
        let held = Held::new(value, bytes);
        self.afford(0)?;
        self.burn_for_bytes(bytes)?;
        Ok(held)
    }
}

/// An empty vector with room for `length` items, if the budget and the system both have it.
pub(crate) fn buffer<T>(budget: &Budget, length: usize) -> Result<Vec<T>, Stop> {
    budget.afford(length.saturating_mul(size_of::<T>()))?;
    let mut items = Vec::new();
    items.try_reserve_exact(length).map_err(|_| Fault::OutOfMemory)?;
    Ok(items)
}
