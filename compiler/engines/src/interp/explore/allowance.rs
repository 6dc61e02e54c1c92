//! The bounds that make an exploration end.

use std::time::Instant;

use super::Limit;

/// About the most that the states, or the outcomes, may take.
pub(super) const MEMORY_BYTES: usize = 256 << 20;
/// Reading the time costs about as much as a step.
const STEPS_BETWEEN_READINGS: u64 = 1000;

/// Says when a deadline has passed.
pub(super) struct Clock {
    deadline: Option<Instant>,
    /// How much fuel there was at the last reading.
    read_at: u64,
}

impl Clock {
    pub fn new(deadline: Option<Instant>) -> Self {
        Clock { deadline, read_at: 0 }
    }

    #[inline]
    pub fn has_run_out(&mut self, fuel: u64) -> bool {
        if fuel.abs_diff(self.read_at) < STEPS_BETWEEN_READINGS {
            return false;
        }
        self.read_at = fuel;
        self.deadline.is_some_and(|it| Instant::now() > it)
    }
}

/// What may still be spent.
pub(super) struct Allowance {
    pub fuel: u64,
    bytes: usize,
    clock: Clock,
}

impl Allowance {
    pub fn new(fuel: u64, deadline: Option<Instant>) -> Self {
        Allowance { fuel, bytes: MEMORY_BYTES, clock: Clock::new(deadline) }
    }

    pub fn spend(&mut self, fuel: u64, bytes: usize) -> Result<(), Limit> {
        let left = self.fuel.checked_sub(fuel).filter(|&left| !self.clock.has_run_out(left));
        self.fuel = left.unwrap_or(0);
        left.ok_or(Limit::Fuel)?;
        self.bytes = self.bytes.checked_sub(bytes).ok_or(Limit::Memory)?;
        Ok(())
    }

    pub fn give_back(&mut self, bytes: usize) {
        self.bytes += bytes;
    }
}
