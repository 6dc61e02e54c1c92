//! A machine that runs assembled bytecode, as docs/class-layout.md describes it, with no JVM.
//!
//! `classes` and `image` load the program, and `step` runs the simple instructions.
//! This file does the rest: native calls, allocation, exceptions, and growing the stacks.

mod classes;
mod image;
mod jdk;
mod native;
mod object;
mod state;
mod step;

use image::{Code, Image};
use jvm_emit::Class;
use object::{Object, Slot, stuck};
pub use state::{Layout, Place, Unit};
use step::{Caller, Core, Registers, Trap};

use super::host::Host;
use super::outcome::{Fault, Outcome, Stop};

/// Runs the program in `classes` to its end. [`Host::last_state`] needs their `layout`.
pub fn run(classes: &[Class], layout: Option<&Layout>, host: &mut Host) -> Outcome {
    let image = &Image::load(classes);
    let fields = image.statics.clone();
    let (slots, callers, at) = Default::default();
    let mut machine = Machine { image, host, slots, callers, fields, at };
    loop {
        let trap = machine.step_until_trap();
        if let Err(stop) = machine.handle(trap) {
            if let Stop::OutOfFuel = stop {
                machine.host.last_state = layout.map(|it| machine.state(it));
            }
            return stop.on(machine.addresses().find_map(|it| image.line(it)).unwrap_or(0));
        }
    }
}

struct Machine<'m, 'h> {
    image: &'m Image<'m>,
    host: &'m mut Host<'h>,
    /// For each call in progress, its locals and then its operands.
    slots: Vec<Slot>,
    callers: Vec<Caller>,
    fields: Vec<Slot>,
    at: Registers,
}

impl Machine<'_, '_> {
    #[inline(never)]
    fn step_until_trap(&mut self) -> Trap {
        let mut core = Core {
            image: self.image,
            code: &self.image.code,
            slots: &mut self.slots,
            callers: &mut self.callers,
            fields: &mut self.fields,
            at: self.at,
            fuel: self.host.budget.fuel,
        };
        loop {
            if let Err(trap) = core.step() {
                (self.at, self.host.budget.fuel) = (core.at, core.fuel);
                return trap;
            }
        }
    }

    fn handle(&mut self, trap: Trap) -> Result<(), Stop> {
        match trap {
            Trap::OutOfFuel => Err(Stop::OutOfFuel),
            Trap::DivisionByZero => Err(Fault::DivisionByZero.into()),
            Trap::IndexOutOfBounds => Err(Fault::IndexOutOfBounds.into()),
            Trap::NullPointer => Err(Fault::NullPointer.into()),
            Trap::BadCast => Err(Fault::BadCast.into()),
            Trap::BadArrayStore => Err(Fault::BadArrayStore.into()),
            Trap::NoRoom(routine) => {
                let slots = self.image.routines[routine as usize].frame_slots as usize;
                self.grow(slots).inspect_err(|_| self.unwind_to_call_of_function())?;
                // The call is tried again, and pays again.
                self.at.next -= 1;
                self.host.budget.fuel += 1;
                Ok(())
            }
            Trap::Unfinished => self.finish_instruction(self.at.next - 1),
        }
    }

    fn finish_instruction(&mut self, address: usize) -> Result<(), Stop> {
        let image = self.image;
        match image.code[address] {
            Code::Native(popped, pushed, native) => {
                let (native, classes) = (image.natives[native as usize], &image.classes);
                self.operate(popped, pushed, |host, arguments| {
                    native(&mut native::Call { host, classes, arguments, address })
                })
            }
            Code::New(class) => self.operate(0, 1, |host, _| {
                let size = image.classes.get(class).size;
                object::new_object(&mut host.budget, class, size).map(Slot::of_object)
            }),
            Code::NewArray(sizes, shape) => {
                let shape = image.shapes[shape as usize];
                self.operate(sizes, 1, |host, sizes| {
                    object::new_array(&mut host.budget, shape, sizes).map(Slot::of_object)
                })
            }
            Code::NarrowWatched => self.operate(2, 1, |host, exact| {
                host.overflow(|| image.line(address).unwrap_or(0))?;
                Ok(Slot::of_word(exact[0].word as i32))
            }),
            Code::Athrow => self.throw(),
            _ => Err(Stop::Halt),
        }
    }

    /// Replaces the top `popped` slots by a result of `pushed` slots.
    fn operate(
        &mut self,
        popped: u8,
        pushed: u8,
        operation: impl FnOnce(&mut Host, &[Slot]) -> Result<Slot, Stop>,
    ) -> Result<(), Stop> {
        let first = self.at.top - usize::from(popped);
        let result = operation(self.host, &self.slots[first..self.at.top])?;
        self.replace_from(first, result, pushed);
        Ok(())
    }

    fn replace_from(&mut self, first: usize, value: Slot, size: u8) {
        self.slots[first..self.at.top].fill_with(Slot::default);
        if size > 0 {
            self.slots[first] = value;
        }
        self.at.top = first + usize::from(size);
    }

    /// Unwinds to the innermost handler. Every handler catches what `throw` throws, and no more.
    fn throw(&mut self) -> Result<(), Stop> {
        let exception = self.slots[self.at.top - 1].clone();
        while let Some((routine, position)) = self.image.locate(self.at.next - 1) {
            let mut handlers = routine.method.handlers().iter();
            if let Some(handler) = handlers.find(|it| it.range.contains(&position)) {
                self.replace_from(self.at.base + routine.local_slots as usize, exception, 1);
                self.at.next = (routine.entry + handler.target) as usize;
                return Ok(());
            }
            self.at.resume(self.callers.pop());
        }
        let Object::Thrown(value, address) = exception.get() else { stuck("an exception") };
        self.at.next = address + 1;
        let is_big = value.object.is_some();
        let text = if is_big { value.big().to_string() } else { value.word.to_string() };
        Err(Fault::UncaughtException(text).into())
    }

    /// Makes room for one more call, with a frame of `slots`.
    fn grow(&mut self, slots: usize) -> Result<(), Fault> {
        let room =
            |needed: usize, has: usize| if needed > has { needed + has / 2 + 64 } else { has };
        let slots = room(self.at.top + slots, self.slots.len());
        let callers = room(self.callers.len() + 1, self.callers.capacity());
        let bytes = slots * size_of::<Slot>() + callers * size_of::<Caller>();
        let overflows = |calls| self.host.budget.overflows(calls, bytes);
        let calls = || self.addresses().filter(|&it| self.calls_function(it)).count();
        if overflows(self.callers.len()) && overflows(calls()) {
            return Err(Fault::StackOverflow);
        }
        self.slots.try_reserve_exact(slots - self.slots.len()).or(Err(Fault::StackOverflow))?;
        self.slots.resize_with(slots, Slot::default);
        self.callers.try_reserve_exact(callers - self.callers.len()).or(Err(Fault::StackOverflow))
    }

    /// Whether the code at `address` is a call that the source has, and not one of a piece.
    fn calls_function(&self, address: usize) -> bool {
        match self.image.code[address] {
            Code::Call(routine) => {
                !self.image.routines[routine as usize].is_made_up(&self.image.classes)
            }
            Code::CallOn(..) | Code::Virtual(..) => true,
            _ => false,
        }
    }

    /// An overflow is on the line of a call in the source, however its function was cut.
    fn unwind_to_call_of_function(&mut self) {
        while !self.calls_function(self.at.next - 1) && !self.callers.is_empty() {
            self.at.resume(self.callers.pop());
        }
    }

    /// The instruction that each call in progress is at, from the innermost.
    fn addresses(&self) -> impl Iterator<Item = usize> {
        let callers = self.callers.iter().rev().map(|caller| caller.next as usize);
        std::iter::once(self.at.next).chain(callers).map(|next| next.saturating_sub(1))
    }
}
