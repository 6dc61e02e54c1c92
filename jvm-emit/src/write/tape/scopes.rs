//! Locals, and the scopes that let their slots be used again.
//!
//! A scoped local lives from its declaration to the end of its scope, and the type of a label in
//! between lists it. So control may leave that stretch anywhere, but enter it only at its start.

use rustc_hash::{FxHashMap, FxHashSet};
use separation::code::Handle;

use super::Tape;
use crate::check::ScopedLocal;
use crate::{Instruction, Limit, Slot, Type};

#[derive(Default)]
pub(super) struct Scopes {
    /// For each open scope, its number and how many scoped locals were alive at its start.
    open: Vec<(u32, usize)>,
    begun: u32,
    /// How many scoped locals have been declared.
    pub declared: u32,
    /// The slots that scoped locals share, in order. Those that are alive have the first of them.
    shared: Vec<u16>,
    /// For each label that was first reached while some were alive, how many had been declared.
    first_arrivals: FxHashMap<Handle, u32>,
    /// The slots that debuggers have a name for.
    pub named: FxHashSet<Slot>,
}

impl Tape {
    pub fn local(&mut self, ty: &Type) -> Slot {
        if !self.scopes.open.is_empty() {
            self.emit(Instruction::zero(ty.kind()));
            return self.store_new(ty);
        }
        let slot = self.context.declare(ty).unwrap_or_else(|error| {
            self.fail(error);
            Slot { index: 0, kind: ty.kind() }
        });
        self.list_near_locals();
        slot
    }

    pub fn store_new(&mut self, ty: &Type) -> Slot {
        let Some(slot) = self.free_slot(ty) else {
            self.fail(Limit::Locals.passed_by(&self.context));
            return Slot { index: 0, kind: ty.kind() };
        };
        self.scopes.declared += 1;
        let local =
            ScopedLocal::new(slot, ty.into(), self.scopes.declared, self.state.scoped.last());
        self.emit_as("store_new", Instruction::StoreNew(local.clone()));
        // In dead code too, it is in scope.
        self.state.enter(Some(&local));
        self.set_near_local(slot, true);
        slot
    }

    /// The first shared slot after those in use that has room. More are taken if there is none.
    fn free_slot(&mut self, ty: &Type) -> Option<Slot> {
        let (kind, shared, locals) = (ty.kind(), &mut self.scopes.shared, &mut self.context.locals);
        let last = self.state.scoped.last().map(ScopedLocal::slot);
        let start = last.map_or(0, |last| last.index + last.kind.slots());
        let free = &shared[shared.partition_point(|&index| index < start)..];
        // One that is last among the locals can grow.
        let has_room = |&(nth, &index): &(usize, &u16)| {
            kind.slots() == 1
                || free.get(nth + 1) == Some(&(index + 1))
                || usize::from(index) + 1 == locals.len()
        };
        let index = free.iter().enumerate().find(has_room).map_or(locals.len() as u16, |it| *it.1);
        for new in locals.len() as u16..index.checked_add(kind.slots())? {
            shared.push(new);
            locals.push(None);
        }
        self.list_near_locals();
        Some(Slot { index, kind })
    }

    /// Gives the scope's number.
    pub fn begin_scope(&mut self) -> u32 {
        self.scopes.begun += 1;
        self.scopes.open.push((self.scopes.begun, self.state.scoped.len()));
        self.scopes.begun
    }

    pub fn end_scope(&mut self, number: u32) {
        let Some((_, alive)) = self.scopes.open.pop_if(|scope| scope.0 == number) else {
            return self.break_rule("a scope ends before one that is within it");
        };
        let Some(first) = self.state.scoped.get(alive) else { return };
        // The range's handlers may have the local in their frames.
        if self.ranges.last().is_some_and(|range| range.declared >= first.serial()) {
            self.break_rule("a scope ends before a protected range that began within it");
        }
        while let Some(slot) = self.state.scoped[alive..].last().map(ScopedLocal::slot) {
            if self.scopes.named.contains(&slot) {
                self.name(slot, None);
            }
            self.set_near_local(slot, false);
            self.state.scoped.pop();
        }
    }

    pub(super) fn note_first_arrival(&mut self, label: Handle) {
        if !self.state.scoped.is_empty() {
            self.scopes.first_arrivals.insert(label, self.scopes.declared);
        }
    }

    /// Whether a local that is alive here was not yet when control first went to `label`. If it was
    /// then, it was at every jump since.
    pub(super) fn skips_a_declaration(&self, label: Handle) -> bool {
        let declared = self.scopes.first_arrivals.get(&label).copied().unwrap_or(0);
        self.state.scoped.last().is_some_and(|local| local.serial() > declared)
    }
}
