//! The bound on work. Every walk of a term burns fuel, so no definition can make one hang.

use std::cell::Cell;

/// An allowance of work, in visits to nodes.
pub struct Fuel(Cell<usize>);

/// The allowance ran out.
#[derive(Debug)]
pub struct Exhausted;

impl Fuel {
    pub fn new(amount: usize) -> Self {
        Fuel(Cell::new(amount))
    }

    pub fn is_empty(&self) -> bool {
        self.0.get() == 0
    }

    pub fn burn(&self, amount: usize) -> Result<(), Exhausted> {
        let left = self.0.get().checked_sub(amount);
        self.0.set(left.unwrap_or(0));
        left.map(drop).ok_or(Exhausted)
    }

    /// Lets `work` burn at most `amount` of this.
    pub fn lend<T>(&self, amount: usize, work: impl FnOnce(&Fuel) -> T) -> T {
        let amount = amount.min(self.0.get());
        let part = Fuel::new(amount);
        let result = work(&part);
        self.0.set(self.0.get() - amount + part.0.get());
        result
    }
}
