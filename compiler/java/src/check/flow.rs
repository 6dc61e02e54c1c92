//! Definite assignment, as in chapter 16 of the Java Language Specification, and reachability.
//!
//! It says what *may* be so of a variable: that it is unset, or that a final one is set. So where
//! paths meet, their facts are united, and where control never comes there are none.

use impc_base::source::Span;

use super::facts::{Set, Store};

/// What may be so at a point of a method.
pub(super) type Facts = Set;

/// The facts after a condition: if it is false, and if it is true.
pub(super) type Branches = [Facts; 2];

/// A variable that is followed, because it has no value at first.
#[derive(Clone, Copy)]
pub(super) struct Slot(u32);

impl Slot {
    fn unset(self) -> u32 {
        2 * self.0
    }

    fn set(self) -> u32 {
        2 * self.0 + 1
    }
}

/// The places from which control jumps to one point, taken together. There may be none.
#[derive(Clone, Copy, Default)]
pub(super) struct Jumps {
    pub facts: Facts,
    pub are_any: bool,
}

/// The ways out of the body of a loop.
#[derive(Clone, Copy, Default)]
pub(super) struct Exits {
    pub breaks: Jumps,
    pub continues: Jumps,
}

/// What the flow was as a loop began.
pub(super) struct Entry {
    outer: Option<Exits>,
    /// A variable that is never assigned. Where it may be unset, control can come from the loop's start.
    witness: Slot,
    final_writes: usize,
}

#[derive(Default)]
pub(super) struct Flow {
    pub facts: Facts,
    /// Whether the last statement cannot complete normally. Unlike the facts, this ignores the
    /// condition of an `if`.
    pub has_left: bool,
    /// `None` outside loops.
    pub exits: Option<Exits>,
    /// How many variables in scope are followed.
    pub slots: u32,
    store: Store,
    /// The assignments so far to final variables, each with the facts at it.
    final_writes: Vec<(Slot, Span, Facts)>,
}

impl Flow {
    /// Gets ready for the next method.
    pub fn clear(&mut self) {
        (self.facts, self.has_left, self.slots) = (Facts::EMPTY, false, 0);
        self.store.clear();
        self.final_writes.clear();
    }

    /// Follows a new variable, until `slots` is put back.
    #[inline]
    pub fn declare(&mut self) -> Slot {
        let slot = Slot(self.slots);
        self.slots += 1;
        let facts = self.store.with(self.facts, slot.set(), false);
        self.facts = self.store.with(facts, slot.unset(), true);
        slot
    }

    #[inline]
    pub fn may_be_unset(&self, facts: Facts, slot: Slot) -> bool {
        self.store.contains(facts, slot.unset())
    }

    #[inline]
    pub fn assign(&mut self, slot: Slot) {
        self.facts = self.store.with(self.facts, slot.unset(), false);
    }

    /// Assigns a final variable, and says whether it was surely unset.
    pub fn assign_final(&mut self, slot: Slot, at: Span) -> bool {
        let is_first = !self.store.contains(self.facts, slot.set());
        self.facts = self.store.with(self.facts, slot.set(), true);
        self.final_writes.extend(is_first.then_some((slot, at, self.facts)));
        self.assign(slot);
        is_first
    }

    #[inline]
    pub fn either(&mut self, a: Facts, b: Facts) -> Facts {
        self.store.union(a, b)
    }

    /// Control also comes here by these jumps.
    pub fn join(&mut self, jumps: Jumps) {
        self.facts = self.store.union(self.facts, jumps.facts);
        self.has_left &= !jumps.are_any;
    }

    /// Control goes elsewhere. It gives what is so as it does.
    pub fn leave(&mut self) -> Jumps {
        let are_any = !std::mem::replace(&mut self.has_left, true);
        Jumps { facts: std::mem::take(&mut self.facts), are_any }
    }

    /// A `break` or a `continue`, unless it is in no loop.
    pub fn leave_body(&mut self, is_break: bool) -> Option<()> {
        let mut exits = self.exits?;
        let jumps = if is_break { &mut exits.breaks } else { &mut exits.continues };
        self.join(*jumps);
        *jumps = self.leave();
        self.exits = Some(exits);
        Some(())
    }

    pub fn enter_loop(&mut self) -> Entry {
        let outer = self.exits.replace(Exits::default());
        Entry { outer, witness: self.declare(), final_writes: self.final_writes.len() }
    }

    /// The end of a loop's body, where a `continue` goes.
    pub fn end_body(&mut self) {
        self.join(self.exits.unwrap_or_default().continues);
    }

    /// Ends a loop, which goes round with the current facts or else ends by its test. It gives an
    /// assignment to a final variable that the next round could repeat, if there is one.
    pub fn end_loop(&mut self, entry: Entry, by_test: Jumps) -> Option<Span> {
        let (round, mut repeated) = (self.leave().facts, None);
        let exits = std::mem::replace(&mut self.exits, entry.outer).unwrap_or_default();
        self.join(by_test);
        self.join(exits.breaks);
        self.slots = entry.witness.0;
        for &(slot, at, facts) in &self.final_writes[entry.final_writes..] {
            if slot.0 < self.slots && self.store.contains(round, slot.set()) {
                self.facts = self.store.with(self.facts, slot.set(), true);
                repeated = repeated.or(self.may_be_unset(facts, entry.witness).then_some(at));
            }
        }
        repeated
    }
}
