//! Typing: stacks, locals, frames and exception tables are consistent (JVMS 4.10.1).
//!
//! The rules are those of the JVM, or stricter. Above all, every frame of a method must have the
//! same locals, and these must keep their types from the first jump or frame on. Only the receiver
//! of a constructor changes, as `objects` says.

mod objects;
mod rules;

use std::ops::Range;

use impc_core::ClassId;

use super::Checked;
use super::class::opcode::mnemonic;
use super::class::{Body, Frame, FrameLocals, FrameValue};
use super::code::Op;
use super::program::{Names, Signature, Symbol, Ty};

/// A method's declaration.
#[derive(Clone, Copy)]
pub struct Declaration<'d> {
    pub signature: &'d Signature,
    pub receiver: Receiver,
    /// The declared class that it is in, and the type of that.
    pub holder: Option<(ClassId, Ty)>,
}

/// What a method has before its parameters.
#[derive(Clone, Copy, PartialEq)]
pub enum Receiver {
    None,
    Object,
    Uninitialised,
}

/// Working space.
#[derive(Default)]
pub struct Typing {
    stack: Vec<Ty>,
    locals: Vec<Ty>,
    framed: Vec<Ty>,
}

impl Typing {
    /// Checks a method, and adds to `ops` what each instruction does.
    pub fn check(
        &mut self,
        body: &Body,
        Declaration { signature, receiver, holder }: Declaration,
        symbols: &[Symbol],
        names: &Names,
        ops: &mut Vec<Op>,
    ) -> Checked {
        let Typing { stack, locals, framed } = self;
        stack.clear();
        let result = signature.result;
        let mut state = State {
            body,
            symbols,
            names,
            result,
            holder,
            stack,
            depth: 0,
            locals,
            is_fixed: false,
            is_reached: true,
            is_constructing: false,
            constructing_frames: 0,
        };
        state.locals.clear();
        state.locals.extend(holder.filter(|_| receiver != Receiver::None).map(|it| it.1));
        signature.parameters.iter().for_each(|&ty| push_local(state.locals, ty.computational()));
        state.frame_locals(framed, receiver)?;
        let max_locals = usize::from(body.max_locals);
        ensure!(state.locals.len().max(framed.len()) <= max_locals, "max_locals is too small");
        state.locals.resize(max_locals, Ty::UNUSABLE);
        framed.resize(max_locals, Ty::UNUSABLE);
        state.handlers()?;
        state.is_constructing = receiver == Receiver::Uninitialised;

        ops.reserve(body.instructions.len());
        let first = ops.len();
        if let Err(it) = state.instructions(framed, ops) {
            let position = ops.len() - first;
            let Some(instruction) = body.instructions.get(position) else { return Err(it) };
            reject!("`{}` at {position} is ill-typed: {}", mnemonic(instruction.opcode), it.reason)
        }
        Ok(())
    }
}

/// The number of instructions before the first jump, frame or protected range. They run once.
pub fn straight_length(body: &Body) -> u32 {
    let jump = body.jumps.first().map(|jump| jump.from);
    let frame = body.frames.first().map(|frame| frame.position);
    jump.into_iter().chain(frame).min().unwrap_or(body.instructions.len() as u32)
}

fn push_local(locals: &mut Vec<Ty>, ty: Ty) {
    locals.extend(&[ty, Ty::UNUSABLE][..ty.size()]);
}

/// The types before an instruction.
struct State<'m> {
    body: &'m Body,
    symbols: &'m [Symbol],
    names: &'m Names<'m>,
    result: Option<Ty>,
    holder: Option<(ClassId, Ty)>,
    stack: &'m mut Vec<Ty>,
    /// The slots that the stack takes.
    depth: usize,
    locals: &'m mut Vec<Ty>,
    /// Whether the locals are those of the frames.
    is_fixed: bool,
    /// Whether control can come from the instruction before.
    is_reached: bool,
    /// Whether local 0 is not initialised yet, whatever `locals` has for it.
    is_constructing: bool,
    /// How many frames say that, which are the first.
    constructing_frames: usize,
}

impl<'m> State<'m> {
    fn instructions(&mut self, framed: &[Ty], ops: &mut Vec<Op>) -> Checked {
        let mut start = straight_length(self.body);
        self.run(0..start, ops)?;
        self.fix_locals(framed)?;
        for (index, frame) in self.body.frames.iter().enumerate() {
            self.run(start..frame.position, ops)?;
            self.check_phase(index)?;
            self.adopt(frame)?;
            start = frame.position;
        }
        self.run(start..self.body.instructions.len() as u32, ops)?;
        ensure!(!self.is_reached, "control can run past the last instruction");
        Ok(())
    }

    /// Instructions with no frame between them.
    fn run(&mut self, positions: Range<u32>, ops: &mut Vec<Op>) -> Checked {
        let instructions =
            &self.body.instructions[positions.start as usize..positions.end as usize];
        for (position, &instruction) in positions.zip(instructions) {
            ensure!(self.is_reached, "it follows a jump but has no frame");
            self.step(instruction, position, ops)?;
        }
        Ok(())
    }

    fn symbol(&self, index: i32) -> Symbol {
        self.symbols.get(index as usize).copied().unwrap_or(Symbol::Unusable)
    }

    /// A class, and an array of it.
    fn class(&self, index: i32) -> Checked<(Ty, Ty)> {
        match self.symbol(index) {
            Symbol::Class(ty, array) if ty != Ty::UNUSABLE => Ok((ty, array)),
            _ => reject!("constant {index} is not a type of the program"),
        }
    }

    fn frame_type(&self, value: FrameValue) -> Checked<Ty> {
        Ok(match value {
            FrameValue::Int => Ty::INT,
            FrameValue::Long => Ty::LONG,
            FrameValue::Null => Ty::NULL,
            FrameValue::Class(index) => self.class(index.into())?.0,
            FrameValue::UninitialisedThis => Ty::UNINITIALISED_THIS,
            FrameValue::Uninitialised(new) => self.made_at(new).map(|_| Ty::uninitialised(new))?,
        })
    }

    /// Finds the locals that all the frames have. The current ones are the parameters.
    fn frame_locals(&mut self, framed: &mut Vec<Ty>, receiver: Receiver) -> Checked {
        framed.clear();
        if !self.body.frames.is_empty() {
            framed.extend(&*self.locals);
        }
        let own = self.locals.first().copied().filter(|_| receiver == Receiver::Uninitialised);
        let (mut listed, mut is_constructing) = (Vec::new(), own.is_some());
        for (index, frame) in self.body.frames.iter().enumerate() {
            if let FrameLocals::All(values) | FrameLocals::More(values) = &frame.locals {
                let is_all = matches!(frame.locals, FrameLocals::All(_));
                listed.clear();
                listed.extend(framed.iter().filter(|_| !is_all));
                for &value in &self.body.frame_values[values.clone()] {
                    push_local(&mut listed, self.frame_type(value)?);
                }
                match (listed.first_mut(), own) {
                    (Some(first @ &mut Ty::UNINITIALISED_THIS), Some(own)) if is_constructing => {
                        *first = own
                    }
                    (first, _) if is_all => {
                        ensure!(own.is_none() || first.copied() == own, "a frame lacks the object");
                        is_constructing = false;
                    }
                    _ => {}
                }
                ensure!(index == 0 || listed == *framed, "the frames differ in their locals");
                framed.clone_from(&listed);
            }
            self.constructing_frames += usize::from(is_constructing);
        }
        Ok(())
    }

    fn fix_locals(&mut self, framed: &[Ty]) -> Checked {
        for (local, &ty) in self.locals.iter_mut().zip(framed) {
            let fits = ty == Ty::UNUSABLE || self.names.types.is_assignable(*local, ty);
            ensure!(fits, "a local does not have the type that the frames give it");
            *local = ty;
        }
        self.is_fixed = true;
        Ok(())
    }

    fn handlers(&mut self) -> Checked {
        for handler in &self.body.handlers {
            let class = self.symbol(handler.class.into());
            ensure!(matches!(class, Symbol::Class(Ty::THROWN, _)), "a handler could catch a fault");
            self.push(Ty::THROWN)?;
            self.jump(handler.target)?;
            self.pop(Ty::THROWN)?;
        }
        Ok(())
    }

    fn frame_stack(&self, frame: &Frame) -> &'m [FrameValue] {
        &self.body.frame_values[frame.stack.clone()]
    }

    fn check_stack(&self, frame: &Frame) -> Checked {
        let mut fits = self.stack.len() == frame.stack.len();
        for (&ty, &value) in self.stack.iter().zip(self.frame_stack(frame)) {
            fits &= self.names.types.is_assignable(ty, self.frame_type(value)?);
        }
        ensure!(fits, "the stack does not fit the frame at {}", frame.position);
        Ok(())
    }

    /// Goes on with the types of a frame.
    fn adopt(&mut self, frame: &Frame) -> Checked {
        if self.is_reached {
            self.check_stack(frame)?;
        }
        self.stack.clear();
        (self.depth, self.is_reached) = (0, true);
        self.frame_stack(frame).iter().try_for_each(|&value| self.push(self.frame_type(value)?))
    }

    fn jump(&self, target: u32) -> Checked<u32> {
        let frames = &self.body.frames;
        let Ok(index) = frames.binary_search_by_key(&target, |frame| frame.position) else {
            reject!("the target {target} has no frame")
        };
        self.check_phase(index)?;
        self.check_stack(&frames[index]).map(|()| target)
    }

    #[inline]
    fn check_phase(&self, frame: usize) -> Checked {
        let fits = (frame < self.constructing_frames) == self.is_constructing;
        ensure!(fits, "a frame is wrong about whether the object is initialised");
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, ty: Ty) -> Checked {
        self.depth += ty.size();
        ensure!(self.depth <= self.body.max_stack.into(), "max_stack is too small");
        self.stack.push(ty.computational());
        Ok(())
    }

    #[inline(always)]
    fn pop_any(&mut self) -> Checked<Ty> {
        let Some(ty) = self.stack.pop() else { reject!("the stack is empty") };
        self.depth -= ty.size();
        Ok(ty)
    }

    /// Pops a value that can stand for `needed`, and gives its own type.
    #[inline(always)]
    fn pop(&mut self, needed: Ty) -> Checked<Ty> {
        let ty = self.pop_any()?;
        let fits = ty == needed || self.names.types.is_assignable(ty, needed.computational());
        ensure!(fits, "an operand has the wrong type");
        Ok(ty)
    }

    #[inline(always)]
    fn local(&self, slot: i32, needed: Ty) -> Checked<Ty> {
        let ty = self.locals.get(slot as usize).copied().unwrap_or(Ty::UNUSABLE);
        ensure!(
            ty == needed || self.names.types.is_assignable(ty, needed),
            "local {slot} has another type"
        );
        Ok(ty)
    }

    #[inline(always)]
    fn set_local(&mut self, slot: i32, ty: Ty) -> Checked {
        let slot = slot as usize;
        ensure!(slot > 0 || !self.is_constructing, "it replaces the object under construction");
        let Some(slots) = self.locals.get_mut(slot..slot + ty.size()) else {
            reject!("max_locals is too small")
        };
        if self.is_fixed {
            ensure!(self.names.types.is_assignable(ty, slots[0]), "local {slot} has another type");
            return Ok(());
        }
        slots.copy_from_slice(&[ty, Ty::UNUSABLE][..ty.size()]);
        if let Some(overwritten @ &mut Ty::LONG) = self.locals[..slot].last_mut() {
            *overwritten = Ty::UNUSABLE;
        }
        Ok(())
    }
}
