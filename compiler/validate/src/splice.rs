//! The methods of one function as one stack code, with each piece spliced in where it is called.

use std::ops::Range;

use impc_core::SortKind;

use super::class::{Body, STATIC, shown};
use super::code::{Carrier, Code, Effect, Location, Op, Position};
use super::frames::{Allowance, Frames};
use super::lines::FarLines;
use super::program::{Linked, Role, Ty};
use super::typing::{Declaration, Receiver, Typing, straight_length};
use super::{Checked, binding};
use crate::certificate::FunctionHints;

/// One function's bytecode, bound and well typed. One value serves for one function after another.
#[derive(Default)]
pub struct Spliced {
    pub code: Code,
    /// In the order of the hints.
    pub methods: Vec<Extent>,
    /// The cells of each sort.
    pub cells: [Range<Location>; 4],
    /// How many locations there are.
    pub locations: Location,
    pub jumps: usize,
    /// The [`Body::indexes`] of each method.
    pub indexes: Vec<Range<u32>>,
    pub frames: Frames,
    /// What each piece takes as its first parameters.
    carriers: Vec<Carrier>,
    body: Body,
    typing: Typing,
}

/// Where a method's instructions and locals are.
#[derive(Clone, Default)]
pub struct Extent {
    pub ops: Range<Position>,
    pub slots: Range<Location>,
    /// Its index among all methods.
    pub member: usize,
    /// Its share of [`Spliced::indexes`].
    pub indexes: Range<usize>,
}

/// What to splice.
pub struct Subject<'s, 'a> {
    pub linked: &'s Linked<'s>,
    pub far_lines: &'s FarLines,
    /// Its index in [`Linked::entries`].
    pub function: usize,
    pub hints: &'s FunctionHints,
    pub allowance: Allowance<'s, 'a>,
    /// Whether it has its arguments in an array, which it takes apart.
    pub unpacks: bool,
    /// More cells than this cannot all be variables.
    pub most_cells: usize,
}

/// The one call of a piece.
#[derive(Clone, Copy)]
struct Call {
    at: Position,
    /// An index into all the methods.
    method: usize,
    /// The words in the frames of the function's methods that are waiting for it.
    under: u64,
    /// Whether any of those has values on its stack.
    over_values: bool,
}

/// Positions and locations stay below this, so adding those of the source cannot wrap.
const MOST: u32 = 1 << 30;

impl Spliced {
    pub fn read(&mut self, subject: &Subject) -> Checked {
        self.code.clear();
        self.carriers.clear();
        self.indexes.clear();
        self.methods.clear();
        self.methods.resize(subject.hints.methods.len(), Extent::default());
        (self.cells, self.locations, self.jumps, self.frames) = Default::default();
        ensure!(!self.methods.is_empty(), "the certificate gives it no method");

        let mut calls = Vec::new();
        let (mut method, mut index, mut caller) =
            (subject.linked.entries[subject.function], 0, None);
        loop {
            if let Err(it) = self.add(subject, method, index, caller, &mut calls) {
                reject!(
                    "method `{}`: {}",
                    shown(subject.linked.methods.all[method].member.name),
                    it.reason
                )
            }
            let Some(call) = calls.pop() else { break };
            index = match subject.linked.methods.all[call.method].role {
                Role::Piece { function, index } if function == subject.function => index,
                _ => reject!("it calls a piece of another function"),
            };
            ensure!(self.methods[index].ops.is_empty(), "a piece is called from two places");
            self.code.ops[call.at as usize] = Op::Goto(self.code.end());
            (method, caller) = (call.method, Some(call));
        }
        ensure!(self.methods.iter().all(|it| !it.ops.is_empty()), "a piece is never called");
        Ok(())
    }

    /// Adds the method that has this index among all methods, and this among the function's.
    fn add(
        &mut self,
        subject: &Subject,
        member: usize,
        index: usize,
        caller: Option<Call>,
        calls: &mut Vec<Call>,
    ) -> Checked {
        let Linked { classes, holders, methods, symbols, names, .. } = subject.linked;
        let (method, hints) = (&methods.all[member], &subject.hints.methods[index]);
        self.body.read(&method.member, &classes[method.class].pool)?;
        binding::check(&hints.witnesses, &self.body)?;
        self.jumps += self.body.jumps.len();
        let Some(signature) = names.signature(method.member.descriptor) else {
            reject!("its type is not one of the source")
        };

        let (under, is_over_values) = caller.map_or((0, false), |it| (it.under, it.over_values));
        let receiver = match method.member.name {
            _ if method.member.flags & STATIC != 0 => Receiver::None,
            b"<init>" => Receiver::Uninitialised,
            _ => Receiver::Object,
        };
        let parameter_slots = signature.parameters.iter().map(|ty| ty.size() as u64).sum();
        let under = self.frames.add(&self.body, parameter_slots, under, &subject.allowance)?;
        // A handler empties only its own method's stack, which is all of the spliced one only so.
        ensure!(
            !is_over_values || self.body.handlers.is_empty(),
            "it has a handler, but is called with values waiting on the stack"
        );

        let first = self.code.end();
        ensure!(first < MOST, "the function has too many instructions");
        if caller.is_some() {
            self.take_arguments(&signature.parameters);
        }
        let start = self.code.end();
        self.typing.check(
            &self.body,
            Declaration { signature, receiver, holder: holders[method.class] },
            &symbols[method.class],
            names,
            &mut self.code.ops,
        )?;
        let slots = self.allocate(self.body.max_locals.into())?;
        let indexes = self.indexes.len()..self.indexes.len() + self.body.indexes.len();
        self.indexes.append(&mut self.body.indexes);
        self.methods[index] =
            Extent { ops: start..self.code.end(), slots: slots.clone(), member, indexes };
        self.add_tables(
            start,
            caller.map(|call| call.at),
            subject.far_lines.of(|| subject.linked.line_key(method)),
        )?;

        let carriers = match caller {
            None => self.find_carriers(subject)?,
            Some(_) => {
                (0..).zip(self.carriers.iter().copied()).take(signature.parameters.len()).collect()
            }
        };
        let switches = self.code.switches.len() as u32;
        for mut switch in self.body.switches.drain(..) {
            switch.targets_mut().for_each(|target| *target += start);
            self.code.switches.push(switch);
        }
        if self.methods.len() == 1 && carriers.is_empty() {
            return Ok(());
        }
        let carrier = |slot| carriers.iter().find(|it| it.0 == slot).map(|it| it.1);
        for (at, op) in (first..).zip(&mut self.code.ops[first as usize..]) {
            *op = match (*op, caller) {
                (Op::Load(slot), _) => {
                    carrier(slot).map_or(Op::Load(slots.start + slot), Op::Carrier)
                }
                (Op::Store(slot), _) => {
                    carrier(slot).map_or(Op::Store(slots.start + slot), Op::Expect)
                }
                (Op::Increment(slot, by), _) => Op::Increment(slots.start + slot, by),
                (Op::If(comparison, target), _) => Op::If(comparison, start + target),
                (Op::IfZero(comparison, target), _) => Op::IfZero(comparison, start + target),
                (Op::IfNull(comparison, target), _) => Op::IfNull(comparison, start + target),
                (Op::Goto(target), _) => Op::Goto(start + target),
                (Op::Switch(index), _) => Op::Switch(switches + index),
                (Op::Return { .. }, Some(call)) => {
                    Op::Leave { to: call.at + 1, is_bool: signature.result == Some(Ty::BOOL) }
                }
                (Op::Enter { method, over_values }, _) => {
                    let over_values = over_values || is_over_values;
                    calls.push(Call { at, method: method as usize, under, over_values });
                    continue;
                }
                _ => continue,
            };
        }
        Ok(())
    }

    /// The arguments of a piece are on the stack, and belong in its first slots.
    fn take_arguments(&mut self, parameters: &[Ty]) {
        let mut slot = parameters.iter().map(|ty| ty.size() as Location).sum();
        for &parameter in parameters.iter().rev() {
            slot -= parameter.size() as Location;
            self.code.ops.extend((parameter == Ty::BOOL).then_some(Op::Require(Ty::BOOL)));
            self.code.ops.push(Op::Store(slot));
        }
    }

    fn allocate(&mut self, count: u32) -> Checked<Range<Location>> {
        let Some(end) = self.locations.checked_add(count).filter(|&end| end < MOST) else {
            reject!("it has too many locals")
        };
        Ok(std::mem::replace(&mut self.locations, end)..end)
    }

    /// Records the line and the handler of each instruction of the method at `start`.
    fn add_tables(
        &mut self,
        start: Position,
        caller: Option<Position>,
        line_of: impl Fn(u16) -> u32,
    ) -> Checked {
        let Spliced { code, body, .. } = self;
        code.lines.set(start, 0);
        body.lines
            .iter()
            .for_each(|&(position, number)| code.lines.set(start + position, line_of(number)));

        let outer = caller.and_then(|call| code.handlers.at(call));
        code.handlers.set(start, outer);
        if body.handlers.is_empty() {
            return Ok(());
        }
        // The JVM takes the first entry that applies. In this order, that is the last to have begun.
        let mut waiting = body.handlers.iter().rev().peekable();
        ensure!(
            waiting.clone().is_sorted_by_key(|it| it.range.start),
            "the handlers are out of order"
        );
        let mut open = Vec::new();
        for position in 0..body.instructions.len() as u32 {
            open.extend(std::iter::from_fn(|| waiting.next_if(|it| it.range.start == position)));
            while open.pop_if(|it| it.range.end <= position).is_some() {}
            code.handlers.set(start + position, open.last().map(|it| start + it.target).or(outer));
        }
        Ok(())
    }

    /// Finds the slots of the function's first method that hold a [`Carrier`]. Each shared array
    /// must be made, with a constant size, in the part that runs once. That code is blanked.
    fn find_carriers(&mut self, subject: &Subject) -> Checked<Vec<(Location, Carrier)>> {
        let mut carriers: Vec<(Location, Carrier)> = Vec::new();
        for &slot in &subject.hints.methods[0].shared {
            ensure!(carriers.iter().all(|it| it.0 != slot), "local {slot} holds two shared arrays");
            let straight = &mut self.code.ops[..straight_length(&self.body) as usize];
            let store = straight.iter().position(|&op| op == Op::Store(slot));
            let making = store.and_then(|store| straight[..=store].last_chunk_mut());
            let Some(
                making @ &mut [
                    Op::Int(size @ 1..),
                    Op::Effect { effect: Effect::NewArray(ty), .. },
                    _,
                ],
            ) = making
            else {
                reject!("it does not start by making an array for local {slot}")
            };
            *making = [Op::Nop; 3];
            let is_new = |&sort: &SortKind| self.cells[sort as usize].is_empty();
            let Some(sort) = ty.shared_sort().filter(is_new) else {
                reject!("the array in local {slot} is not the one for a sort")
            };
            let parameters = subject.linked.parameter_slots(subject.function);
            ensure!(slot >= parameters, "the array in local {slot} takes the place of a parameter");
            ensure!(size as usize <= subject.most_cells, "the array in local {slot} is too large");
            self.cells[sort as usize] = self.allocate(size as u32)?;
            carriers.push((slot, Carrier::Shared(sort)));
        }
        carriers.extend(subject.unpacks.then_some((0, Carrier::Arguments)));
        self.carriers.extend(carriers.iter().map(|it| it.1));
        Ok(carriers)
    }
}
