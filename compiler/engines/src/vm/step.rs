//! The step function: what each instruction does to the stack and the registers.

use std::rc::Rc;

use super::classes::OBJECT;
use super::image::{Address, Code, Image};
use super::object::{Object, Reference, Slot, stuck};

/// Where the machine is. The last two are indexes of slots.
#[derive(Clone, Copy, Default)]
pub(super) struct Registers {
    /// The address of the next instruction.
    pub next: usize,
    /// The first local of the innermost call.
    pub base: usize,
    /// The first free slot above its operands.
    pub top: usize,
}

impl Registers {
    /// Goes back to just after a call.
    #[inline(always)]
    pub fn resume(&mut self, caller: Option<Caller>) {
        let Caller { next, base } = caller.unwrap_or_else(|| stuck("a caller"));
        (self.next, self.base) = (next as usize, base as usize);
    }
}

/// Where a call goes back to.
#[derive(Clone, Copy)]
pub(super) struct Caller {
    pub next: u32,
    pub base: u32,
}

/// What a step leaves to the [`Machine`](super::Machine).
#[derive(Clone, Copy)]
pub(super) enum Trap {
    OutOfFuel,
    DivisionByZero,
    IndexOutOfBounds,
    NullPointer,
    BadCast,
    BadArrayStore,
    /// The stacks are too small for a call of this routine.
    NoRoom(u32),
    /// The instruction needs more than this module knows.
    Unfinished,
}

/// The part of the machine that most instructions need. Every method is inlined, so that all of
/// it can stay in the processor's registers.
pub(super) struct Core<'m> {
    pub image: &'m Image<'m>,
    pub code: &'m [Code],
    pub slots: &'m mut [Slot],
    pub callers: &'m mut Vec<Caller>,
    pub fields: &'m mut [Slot],
    pub at: Registers,
    pub fuel: u64,
}

type Step<T = ()> = Result<T, Trap>;

/// The elements of an array of the given kind.
macro_rules! elements {
    (Objects, $array:expr) => {
        if let Object::Objects(_, elements) = $array { elements } else { stuck("another array") }
    };
    ($kind:ident, $array:expr) => {
        if let Object::$kind(elements) = $array { elements } else { stuck("another array") }
    };
}

impl Core<'_> {
    /// Runs one instruction, for one unit of fuel.
    #[inline(always)]
    pub fn step(&mut self) -> Step {
        self.fuel = self.fuel.checked_sub(1).ok_or(Trap::OutOfFuel)?;
        let code = &self.code[self.at.next];
        self.at.next += 1;
        match *code {
            Code::Nop => {}
            Code::Int(value) => self.push_int(value),
            Code::Long(index) => self.push_long(self.image.longs[index as usize]),
            Code::String(index) => self.push(Some(self.image.strings[index as usize].clone())),
            Code::AconstNull => self.push(None),

            Code::Iload(local) => self.push_word(self.slots[self.local(local)].word, 1),
            Code::Lload(local) => self.push_word(self.slots[self.local(local)].word, 2),
            Code::Aload(local) => self.push(self.slots[self.local(local)].object.clone()),
            Code::Istore(local) => self.slots[self.local(local)].word = self.pop_word(1),
            Code::Lstore(local) => self.slots[self.local(local)].word = self.pop_word(2),
            Code::Astore(local) => self.slots[self.local(local)].object = self.pop(),
            Code::Iinc(local, by) => {
                let word = &mut self.slots[self.local(local)].word;
                *word = (*word as i32).wrapping_add(by.into()).into();
            }
            Code::GetStatic(size, field) => {
                self.slots[self.at.top] = self.fields[field as usize].clone();
                self.at.top += usize::from(size);
            }
            Code::PutStatic(size, field) => {
                self.at.top -= usize::from(size);
                self.fields[field as usize] = std::mem::take(&mut self.slots[self.at.top]);
            }
            Code::GetField(size, field) => {
                let value = self.pop_object()?.fields().borrow()[field as usize].clone();
                self.slots[self.at.top] = value;
                self.at.top += usize::from(size);
            }
            Code::PutField(size, field) => {
                self.at.top -= usize::from(size);
                let value = std::mem::take(&mut self.slots[self.at.top]);
                self.pop_object()?.fields().borrow_mut()[field as usize] = value;
            }
            Code::CheckCast(shape) => {
                let object = self.slots[self.at.top - 1].object.as_ref();
                if object.is_some_and(|it| !self.image.is_instance(it, shape)) {
                    return Err(Trap::BadCast);
                }
            }
            Code::InstanceOf(shape) => {
                let holds = self.pop().is_some_and(|it| self.image.is_instance(&it, shape));
                self.push_int(holds.into());
            }

            Code::Iadd => self.ints(i32::wrapping_add),
            Code::Isub => self.ints(i32::wrapping_sub),
            Code::Imul => self.ints(i32::wrapping_mul),
            Code::Idiv => self.divisor(1)?.ints(i32::wrapping_div),
            Code::Irem => self.divisor(1)?.ints(i32::wrapping_rem),
            Code::Ishl => self.ints(|a, b| a.wrapping_shl(b as u32)),
            Code::Ishr => self.ints(|a, b| a.wrapping_shr(b as u32)),
            Code::Iushr => self.ints(|a, b| (a as u32).wrapping_shr(b as u32) as i32),
            Code::Iand => self.ints(|a, b| a & b),
            Code::Ior => self.ints(|a, b| a | b),
            Code::Ixor => self.ints(|a, b| a ^ b),
            Code::Ineg => self.unary(1, 1, |a| (a as i32).wrapping_neg().into()),
            Code::Ladd => self.longs(2, i64::wrapping_add),
            Code::Lsub => self.longs(2, i64::wrapping_sub),
            Code::Lmul => self.longs(2, i64::wrapping_mul),
            Code::Ldiv => self.divisor(2)?.longs(2, i64::wrapping_div),
            Code::Lrem => self.divisor(2)?.longs(2, i64::wrapping_rem),
            Code::Lshl => self.longs(1, |a, b| a.wrapping_shl(b as u32)),
            Code::Lshr => self.longs(1, |a, b| a.wrapping_shr(b as u32)),
            Code::Lushr => self.longs(1, |a, b| (a as u64).wrapping_shr(b as u32) as i64),
            Code::Land => self.longs(2, |a, b| a & b),
            Code::Lor => self.longs(2, |a, b| a | b),
            Code::Lxor => self.longs(2, |a, b| a ^ b),
            Code::Lneg => self.unary(2, 2, i64::wrapping_neg),
            Code::I2l => self.unary(1, 2, |a| a),
            Code::L2i => self.unary(2, 1, |a| (a as i32).into()),
            Code::NarrowWatched => {
                i32::try_from(self.slots[self.at.top - 2].word).or(Err(Trap::Unfinished))?;
                self.at.top -= 1;
            }
            Code::Lcmp => {
                let b = self.pop_word(2);
                self.unary(2, 1, |a| a.cmp(&b) as i64);
            }

            Code::Iaload => {
                self.load(1, |it, at| Some(elements!(Ints, it).get(at)?.get().into()))?
            }
            Code::Laload => self.load(2, |it, at| Some(elements!(Longs, it).get(at)?.get()))?,
            Code::Baload => {
                self.load(1, |it, at| Some(elements!(Booleans, it).get(at)?.get().into()))?;
            }
            Code::Aaload => {
                let element =
                    self.index(|it, at| elements!(Objects, it).borrow().get(at).cloned())?;
                self.push(element);
            }
            Code::Iastore => {
                let value = self.pop_word(1) as i32;
                self.index(|it, at| elements!(Ints, it).get(at).map(|it| it.set(value)))?;
            }
            Code::Lastore => {
                let value = self.pop_word(2);
                self.index(|it, at| elements!(Longs, it).get(at).map(|it| it.set(value)))?;
            }
            Code::Bastore => {
                let value = self.pop_word(1) & 1 == 1;
                self.index(|it, at| elements!(Booleans, it).get(at).map(|it| it.set(value)))?;
            }
            Code::Aastore => {
                let (value, classes) = (self.pop(), &self.image.classes);
                self.index(|array, at| {
                    let mut elements = elements!(Objects, array).borrow_mut();
                    let (element, wanted) = (elements.get_mut(at)?, array.shape().element());
                    if value.as_ref().is_some_and(|it| !classes.is_assignable(it.shape(), wanted)) {
                        return Some(Err(Trap::BadArrayStore));
                    }
                    *element = value;
                    Some(Ok(()))
                })??;
            }
            Code::Arraylength => {
                let length = self.pop_object()?.array_length();
                self.push_int(length as i32);
            }

            Code::Pop => self.drop_to(self.at.top - 1),
            Code::Pop2 => self.drop_to(self.at.top - 2),
            Code::Dup => self.duplicate(1, 0),
            Code::DupX1 => self.duplicate(1, 1),
            Code::DupX2 => self.duplicate(1, 2),
            Code::Dup2 => self.duplicate(2, 0),
            Code::Dup2X1 => self.duplicate(2, 1),
            Code::Dup2X2 => self.duplicate(2, 2),
            Code::Swap => self.slots.swap(self.at.top - 1, self.at.top - 2),

            Code::Goto(target) => self.at.next = target as usize,
            Code::Zero(target) => self.test(target, |a| a == 0),
            Code::NotZero(target) => self.test(target, |a| a != 0),
            Code::Negative(target) => self.test(target, |a| a < 0),
            Code::NotNegative(target) => self.test(target, |a| a >= 0),
            Code::Positive(target) => self.test(target, |a| a > 0),
            Code::NotPositive(target) => self.test(target, |a| a <= 0),
            Code::Equal(target) => self.compare(target, i64::eq),
            Code::NotEqual(target) => self.compare(target, i64::ne),
            Code::Less(target) => self.compare(target, i64::lt),
            Code::GreaterOrEqual(target) => self.compare(target, i64::ge),
            Code::Greater(target) => self.compare(target, i64::gt),
            Code::LessOrEqual(target) => self.compare(target, i64::le),
            Code::Null(target) => self.test_references(target, 1, true),
            Code::NotNull(target) => self.test_references(target, 1, false),
            Code::Same(target) => self.test_references(target, 2, true),
            Code::NotSame(target) => self.test_references(target, 2, false),
            Code::Switch(index) => {
                let switch = &self.image.switches[index as usize];
                let case = switch.keys.binary_search(&(self.pop_word(1) as i32));
                self.at.next = switch.targets[case.map_or(0, |case| case + 1)] as usize;
            }

            Code::Call(routine) => self.call(routine)?,
            Code::CallOn(popped, routine) => {
                self.receiver(popped)?;
                self.call(routine)?;
            }
            Code::Virtual(popped, table) => self.call(self.overrider(popped, table)?)?,
            Code::Return => self.leave(),
            Code::Ireturn => self.leave_with_word(1),
            Code::Lreturn => self.leave_with_word(2),
            Code::Areturn => {
                let result = self.pop();
                self.leave();
                self.push(result);
            }
            Code::Native(..) | Code::New(_) | Code::NewArray(..) | Code::Athrow | Code::End => {
                return Err(Trap::Unfinished);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn local(&self, local: u16) -> usize {
        self.at.base + usize::from(local)
    }

    #[inline(always)]
    fn push_word(&mut self, word: i64, size: usize) {
        self.slots[self.at.top].word = word;
        self.at.top += size;
    }

    #[inline(always)]
    fn push_int(&mut self, value: i32) {
        self.push_word(value.into(), 1);
    }

    #[inline(always)]
    fn push_long(&mut self, value: i64) {
        self.push_word(value, 2);
    }

    #[inline(always)]
    fn push(&mut self, object: Option<Reference>) {
        self.slots[self.at.top].object = object;
        self.at.top += 1;
    }

    #[inline(always)]
    fn pop_word(&mut self, size: usize) -> i64 {
        self.at.top -= size;
        self.slots[self.at.top].word
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Reference> {
        self.at.top -= 1;
        self.slots[self.at.top].object.take()
    }

    #[inline(always)]
    fn pop_object(&mut self) -> Step<Reference> {
        self.pop().ok_or(Trap::NullPointer)
    }

    #[inline(always)]
    fn drop_to(&mut self, top: usize) {
        self.slots[top..self.at.top].iter_mut().for_each(|slot| slot.object = None);
        self.at.top = top;
    }

    /// Copies the top `count` slots to below the `under` slots that are under them.
    #[inline(always)]
    fn duplicate(&mut self, count: usize, under: usize) {
        let slots = &mut self.slots[self.at.top - count - under..self.at.top + count];
        (0..count + under).rev().for_each(|from| slots.swap(from, from + count));
        (0..count).for_each(|to| slots[to] = slots[to + count + under].clone());
        self.at.top += count;
    }

    #[inline(always)]
    fn unary(&mut self, popped: usize, pushed: usize, operator: impl FnOnce(i64) -> i64) {
        let a = self.pop_word(popped);
        self.push_word(operator(a), pushed);
    }

    #[inline(always)]
    fn ints(&mut self, operator: impl FnOnce(i32, i32) -> i32) {
        let b = self.pop_word(1) as i32;
        self.unary(1, 1, |a| operator(a as i32, b).into());
    }

    /// An operator on a `long` and an operand of `size` slots.
    #[inline(always)]
    fn longs(&mut self, size: usize, operator: impl FnOnce(i64, i64) -> i64) {
        let b = self.pop_word(size);
        self.unary(2, 2, |a| operator(a, b));
    }

    /// Checks the divisor on top, which takes `size` slots.
    #[inline(always)]
    fn divisor(&mut self, size: usize) -> Step<&mut Self> {
        if self.slots[self.at.top - size].word == 0 { Err(Trap::DivisionByZero) } else { Ok(self) }
    }

    /// Pops an array and an index, for an access that gives `None` if it is out of bounds.
    #[inline(always)]
    fn index<T>(&mut self, access: impl FnOnce(&Object, usize) -> Option<T>) -> Step<T> {
        let index = self.pop_word(1) as usize;
        access(&*self.pop_object()?, index).ok_or(Trap::IndexOutOfBounds)
    }

    #[inline(always)]
    fn load(&mut self, size: usize, get: impl FnOnce(&Object, usize) -> Option<i64>) -> Step {
        let word = self.index(get)?;
        self.push_word(word, size);
        Ok(())
    }

    #[inline(always)]
    fn test(&mut self, target: Address, holds: impl FnOnce(i64) -> bool) {
        if holds(self.pop_word(1)) {
            // Without this the jump becomes a conditional move, which cannot be predicted.
            std::hint::cold_path();
            self.at.next = target as usize;
        }
    }

    #[inline(always)]
    fn compare(&mut self, target: Address, holds: impl FnOnce(&i64, &i64) -> bool) {
        let b = self.pop_word(1);
        self.test(target, |a| holds(&a, &b));
    }

    /// Jumps by whether the top `count` references, or the one and null, are the same.
    #[inline(always)]
    fn test_references(&mut self, target: Address, count: usize, jumps_if_same: bool) {
        let (a, b) = (self.pop(), if count == 2 { self.pop() } else { None });
        if (a.as_ref().map(Rc::as_ptr) == b.as_ref().map(Rc::as_ptr)) == jumps_if_same {
            self.at.next = target as usize;
        }
    }

    /// The object of a call that pops this many slots.
    #[inline(always)]
    fn receiver(&self, popped: u8) -> Step<&Reference> {
        self.slots[self.at.top - usize::from(popped)].object.as_ref().ok_or(Trap::NullPointer)
    }

    /// The routine that one of [`Image::dispatch`] has for the class of the receiver.
    #[inline(always)]
    fn overrider(&self, popped: u8, table: u32) -> Step<u32> {
        let class =
            if let Object::Instance(class, _) = ***self.receiver(popped)? { class } else { OBJECT };
        let table = &self.image.dispatch[table as usize];
        Ok(table[table.partition_point(|&(first, _)| first <= class) - 1].1)
    }

    /// The arguments stay where they are, and become the first locals.
    #[inline(always)]
    fn call(&mut self, number: u32) -> Step {
        let routine = &self.image.routines[number as usize];
        let base = self.at.top - routine.parameter_slots as usize;
        let is_full = self.callers.len() == self.callers.capacity();
        if is_full || base + routine.frame_slots as usize > self.slots.len() {
            return Err(Trap::NoRoom(number));
        }
        self.callers.push(Caller { next: self.at.next as u32, base: self.at.base as u32 });
        let top = base + routine.local_slots as usize;
        self.at = Registers { next: routine.entry as usize, base, top };
        Ok(())
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.drop_to(self.at.base);
        self.at.resume(self.callers.pop());
    }

    #[inline(always)]
    fn leave_with_word(&mut self, size: usize) {
        let result = self.pop_word(size);
        self.leave();
        self.push_word(result, size);
    }
}
