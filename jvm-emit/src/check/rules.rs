//! What each instruction does to the stack.

use std::sync::LazyLock;

use super::{Checked, Context, Phase, Refusal, State, Value, breaks, needs, needs_shape, require};
use crate::symbol::fits;
use crate::{ClassName, Instruction, Kind, Op, Slot};

impl State {
    /// Moves past `instruction`. For a jump, the result is the state that it jumps with.
    pub fn step(&mut self, instruction: &Instruction, context: &Context) -> Checked {
        match instruction {
            Instruction::Op(op) => match op.primitive_effect() {
                Some((inputs, output)) => {
                    self.pop_primitives(inputs)?;
                    self.push(Value::least(output))
                }
                None => self.other_op(*op, context),
            },
            Instruction::Int(_) => self.push(Value::Int),
            Instruction::Long(_) => self.push(Value::Long),
            Instruction::Float(_) => self.push(Value::Float),
            Instruction::Double(_) => self.push(Value::Double),
            Instruction::String(text) => {
                debug_assert!(fits(text), "the writer refuses longer strings");
                self.push(Value::Reference(ClassName::string()))
            }
            Instruction::Class(_) => self.push(Value::Reference(ClassName::class())),
            Instruction::Constant(constant) => self.push((&constant.ty()).into()),
            Instruction::StoreNew(local) => {
                self.pop(std::slice::from_ref(local.value()), context)?;
                self.enter(Some(local));
                Ok(())
            }
            Instruction::InvokeDynamic(site) => {
                self.pop(&Vec::from_iter(site.ty().parameters().iter().map(Value::from)), context)?;
                self.values.extend(site.ty().result().map(Value::from));
                Ok(())
            }
            Instruction::Load(slot) => self.load(*slot, context),
            Instruction::Store(slot) => self.store(*slot, context),
            Instruction::Increment(slot, _) => {
                self.local(*slot, context)?;
                require(slot.kind == Kind::Int, "needs an int local")
            }
            Instruction::If(condition) => match condition.operands() {
                references @ [Kind::Reference, ..] => self.pop_objects(references.len(), context),
                integers => self.pop_primitives(integers),
            },
            Instruction::Switch(_) => self.pop_primitives(&[Kind::Int]),
            Instruction::Name(slot, _) => self.local(*slot, context).map(drop),
            Instruction::Goto
            | Instruction::FarGoto
            | Instruction::Try(_)
            | Instruction::EndTry => Ok(()),
            _ => self.object_instruction(instruction, context),
        }
    }

    /// Builds the value in place, which `Vec::push` would not.
    #[inline(always)]
    pub fn push_primitive(&mut self, kind: Kind) {
        self.values.extend(std::iter::once_with(|| Value::least(kind)));
    }

    pub(super) fn push(&mut self, value: Value) -> Checked {
        self.values.push(value);
        Ok(())
    }

    /// Pops values of these primitive kinds, if they are on top.
    #[inline(always)]
    pub fn try_pop(&mut self, kinds: &[Kind]) -> bool {
        let Some(rest) = self.values.len().checked_sub(kinds.len()) else { return false };
        let are_there =
            self.values[rest..].iter().zip(kinds).all(|(it, kind)| it.is_primitive(*kind));
        if are_there {
            // Primitives own nothing, so there is nothing to drop.
            kinds.iter().for_each(|_| std::mem::forget(self.values.pop()));
        }
        are_there
    }

    fn pop_primitives(&mut self, kinds: &[Kind]) -> Checked {
        if self.try_pop(kinds) {
            Ok(())
        } else {
            Err(needs(kinds.iter().copied().map(Value::least)))
        }
    }

    pub(super) fn pop(&mut self, wanted: &[Value], context: &Context) -> Checked {
        let fit = |rest: &usize| context.accepts_all(wanted, &self.values[*rest..]);
        let rest = self
            .values
            .len()
            .checked_sub(wanted.len())
            .filter(fit)
            .ok_or_else(|| needs(wanted.to_vec()))?;
        self.values.truncate(rest);
        Ok(())
    }

    pub(super) fn pop_objects(&mut self, count: usize, context: &Context) -> Checked {
        static OBJECTS: LazyLock<[Value; 2]> =
            LazyLock::new(|| [(); 2].map(|()| Value::Reference(ClassName::object())));
        self.pop(&OBJECTS[..count], context)
    }

    fn local<'v>(&'v self, slot: Slot, context: &'v Context) -> Result<&'v Value, Box<Refusal>> {
        let declared = context.locals.get(usize::from(slot.index)).and_then(Option::as_ref);
        let found = declared.or_else(|| self.scoped_at(slot.index));
        let rule = "uses a local that this method has not declared, or whose scope has ended";
        found.filter(|value| value.kind() == slot.kind).ok_or_else(|| breaks(rule))
    }

    fn load(&mut self, slot: Slot, context: &Context) -> Checked {
        let value = self.local(slot, context)?.clone();
        self.push(if self.is_raw_this(slot) { Value::UninitializedThis } else { value })
    }

    fn store(&mut self, slot: Slot, context: &Context) -> Checked {
        let value = self.local(slot, context)?.clone();
        require(!self.is_raw_this(slot), "overwrites `this` before it is constructed")?;
        self.pop(&[value], context)
    }

    fn is_raw_this(&self, slot: Slot) -> bool {
        slot.index == 0 && self.phase == Phase::Constructing
    }

    fn other_op(&mut self, op: Op, context: &Context) -> Checked {
        match op {
            Op::Nop => Ok(()),
            Op::AconstNull => self.push(Value::Null),
            Op::Pop | Op::Pop2 => {
                let rest = self.boundaries(op.growth().unsigned_abs(), 0)?.0;
                self.values.truncate(rest);
                Ok(())
            }
            Op::Dup => self.duplicate(1, 0),
            Op::DupX1 => self.duplicate(1, 1),
            Op::DupX2 => self.duplicate(1, 2),
            Op::Dup2 => self.duplicate(2, 0),
            Op::Dup2X1 => self.duplicate(2, 1),
            Op::Dup2X2 => self.duplicate(2, 2),
            Op::Swap => self.boundaries(1, 1).map(|(top, under)| self.values.swap(top, under)),
            Op::Ireturn => self.leave(Some(Kind::Int), context),
            Op::Lreturn => self.leave(Some(Kind::Long), context),
            Op::Freturn => self.leave(Some(Kind::Float), context),
            Op::Dreturn => self.leave(Some(Kind::Double), context),
            Op::Areturn => self.leave(Some(Kind::Reference), context),
            Op::Return => self.leave(None, context),
            Op::Athrow => self.pop(&[Value::Reference(ClassName::throwable())], context),
            Op::Monitorenter | Op::Monitorexit => self.pop_objects(1, context),
            _ => self.array_op(op, context),
        }
    }

    /// Where the top `top` slots start, and where the `under` slots below them do. Neither may cut
    /// a `long` or a `double` in half.
    fn boundaries(&self, top: u32, under: u32) -> Result<(usize, usize), Box<Refusal>> {
        let below = |mut at: usize, mut slots: u32| {
            while slots > 0 {
                at = at.checked_sub(1)?;
                slots = slots.checked_sub(self.values[at].kind().slots().into())?;
            }
            Some(at)
        };
        let found = below(self.values.len(), top).and_then(|at| Some((at, below(at, under)?)));
        found.ok_or_else(|| {
            let sizes = [under, top].into_iter().filter(|&slots| slots > 0);
            needs_shape(sizes.map(|slots| ["one slot", "two slots"][slots as usize - 1]), None)
        })
    }

    fn duplicate(&mut self, top: u32, under: u32) -> Checked {
        let (top, under) = self.boundaries(top, under)?;
        let copies = self.values.len() - top;
        self.values.extend_from_within(top..);
        self.values[under..].rotate_right(copies);
        Ok(())
    }

    fn leave(&mut self, kind: Option<Kind>, context: &Context) -> Checked {
        let result = context.method.result().map(Value::from);
        require(
            result.as_ref().map(Value::kind) == kind,
            "does not match the method's result type",
        )?;
        require(self.phase == Phase::Ordinary, "comes before the call of another constructor")?;
        self.pop(result.as_slice(), context)
    }
}
