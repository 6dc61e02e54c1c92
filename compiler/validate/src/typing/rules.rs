//! For each instruction that a function may hold: its typing rule, and what it does.

use impc_core::Arithmetic::*;
use impc_core::Comparison::{self, *};
use impc_core::{Arithmetic, Shift};

use super::State;
use crate::Checked;
use crate::certificate::Unbounded;
use crate::class::Instruction;
use crate::class::opcode::*;
use crate::code::{Binary, Effect, Long, Op, Unary};
use crate::program::{Callee, Symbol, Ty};

const INT: Ty = Ty::INT;
const LONG: Ty = Ty::LONG;
const OBJECT: Ty = Ty::OBJECT;

/// In the order of their opcodes.
const COMPARISONS: [Comparison; 6] = [Equal, NotEqual, Less, GreaterOrEqual, Greater, LessOrEqual];

/// The operator of each opcode of arithmetic on `int`s. Looking it up takes no branch.
const ON_INTS: [Option<Arithmetic>; 256] = {
    let mut table = [None; 256];
    table[IADD as usize] = Some(Add);
    table[ISUB as usize] = Some(Subtract);
    table[IMUL as usize] = Some(Multiply);
    table[IDIV as usize] = Some(Divide);
    table[IREM as usize] = Some(Remainder);
    table[IAND as usize] = Some(And);
    table[IOR as usize] = Some(Or);
    table[IXOR as usize] = Some(Xor);
    table
};

impl State<'_> {
    /// Checks an instruction, and adds to `ops` what it does. The commonest ones are apart from the
    /// rest, so that each builds its result in place.
    #[inline(always)]
    pub(super) fn step(
        &mut self,
        instruction: Instruction,
        position: u32,
        ops: &mut Vec<Op>,
    ) -> Checked {
        let Instruction { opcode, operand, .. } = instruction;
        if opcode == ILOAD {
            ops.push(self.load(operand, INT)?);
        } else if let Some(operator) = ON_INTS[usize::from(opcode)] {
            ops.push(self.arithmetic(operator, INT)?);
        } else if opcode == SIPUSH {
            ops.push(self.typed(&[], INT, Op::Int(operand))?);
        } else if opcode == ISTORE {
            ops.push(self.store(operand, INT)?);
        } else {
            ops.push(self.rule(instruction, position)?);
        }
        Ok(())
    }

    #[inline(never)]
    fn rule(&mut self, instruction: Instruction, position: u32) -> Checked<Op> {
        let Instruction { opcode, operand, extra } = instruction;
        // Of each pair of arithmetic opcodes, the even one is for `int`.
        let number = if opcode % 2 == 0 { INT } else { LONG };
        match opcode {
            NOP => Ok(Op::Nop),
            ACONST_NULL => self.typed(&[], Ty::NULL, Op::Null),
            LCONST_0 | LCONST_1 => {
                self.typed(&[], LONG, Op::Long(Long((opcode - LCONST_0).into())))
            }
            LDC | LDC2_W => match self.symbol(operand) {
                Symbol::Value(ty, op) if (ty == LONG) == (opcode == LDC2_W) => {
                    self.typed(&[], ty, op)
                }
                _ => reject!("constant {operand} is of the wrong kind"),
            },

            LLOAD => self.load(operand, LONG),
            ALOAD if operand == 0 && self.is_constructing => {
                self.typed(&[], Ty::UNINITIALISED_THIS, Op::Load(0))
            }
            ALOAD => self.load(operand, OBJECT),
            LSTORE => self.store(operand, LONG),
            ASTORE => self.store(operand, OBJECT),
            IINC => self.local(operand, INT).map(|_| Op::Increment(operand as u32, extra.into())),
            POP..=SWAP => self.shuffle(opcode),

            LADD => self.arithmetic(Add, LONG),
            LSUB => self.arithmetic(Subtract, LONG),
            LMUL => self.arithmetic(Multiply, LONG),
            LDIV => self.arithmetic(Divide, LONG),
            LREM => self.arithmetic(Remainder, LONG),
            LAND => self.arithmetic(And, LONG),
            LOR => self.arithmetic(Or, LONG),
            LXOR => self.arithmetic(Xor, LONG),
            ISHL | LSHL => self.shift(Shift::Left, number),
            ISHR | LSHR => self.shift(Shift::Right, number),
            IUSHR | LUSHR => self.shift(Shift::UnsignedRight, number),
            INEG | LNEG => self.typed(&[number], number, Op::Unary(Unary::Negate)),
            I2L => self.typed(&[INT], LONG, Op::Unary(Unary::Widen)),
            L2I => self.typed(&[LONG], INT, Op::Unary(Unary::Narrow)),
            LCMP => self.typed(&[LONG, LONG], INT, Op::Binary(Binary::Compare)),

            IFEQ..=IFLE => {
                self.pop(INT)?;
                Ok(Op::IfZero(COMPARISONS[usize::from(opcode - IFEQ)], self.jump(operand as u32)?))
            }
            IF_ICMPEQ..=IF_ICMPLE => {
                self.pop_all(&[INT, INT])?;
                Ok(Op::If(COMPARISONS[usize::from(opcode - IF_ICMPEQ)], self.jump(operand as u32)?))
            }
            IF_ACMPEQ | IF_ACMPNE => {
                self.pop_all(&[OBJECT, OBJECT])?;
                Ok(Op::If(COMPARISONS[usize::from(opcode - IF_ACMPEQ)], self.jump(operand as u32)?))
            }
            IFNULL | IFNONNULL => {
                self.pop(OBJECT)?;
                Ok(Op::IfNull(
                    COMPARISONS[usize::from(opcode - IFNULL)],
                    self.jump(operand as u32)?,
                ))
            }
            GOTO => self.jump(operand as u32).map(|target| self.last(Op::Goto(target))),
            LOOKUPSWITCH => {
                self.pop(INT)?;
                let switch = &self.body.switches[operand as usize];
                self.jump(switch.default)?;
                switch.cases.iter().try_for_each(|case| self.jump(case.1).map(drop))?;
                Ok(self.last(Op::Switch(operand as u32)))
            }
            IRETURN | LRETURN | ARETURN | RETURN => self.leave(opcode),
            ATHROW => self.pop(Ty::THROWABLE).map(|_| self.last(Op::Throw)),
            INVOKEVIRTUAL..=INVOKESTATIC => match self.symbol(operand) {
                Symbol::OfObject { owner, signature, method } => {
                    self.call_on_object((opcode, position), owner, signature, method)
                }
                _ => self.call(opcode, operand),
            },

            NEW => self.allocate(operand, position),
            GETFIELD | PUTFIELD => self.field(opcode, operand),
            GETSTATIC | PUTSTATIC => match (opcode, self.symbol(operand)) {
                (GETSTATIC, Symbol::Global(global, ty)) => {
                    self.effect(Effect::Get(global), &[], Some(ty))
                }
                (_, Symbol::Global(global, ty)) => self.effect(Effect::Put(global), &[ty], None),
                _ => reject!("the field is not a variable of the program"),
            },
            IALOAD => self.load_element(Ty::INTS),
            LALOAD => self.load_element(Ty::LONGS),
            BALOAD => self.load_element(Ty::BOOLS),
            AALOAD => self.load_element(Ty::OBJECTS),
            IASTORE => self.effect(Effect::StoreElement, &[Ty::INTS, INT, INT], None),
            LASTORE => self.effect(Effect::StoreElement, &[Ty::LONGS, INT, LONG], None),
            BASTORE => self.effect(Effect::StoreElement, &[Ty::BOOLS, INT, INT], None),
            AASTORE => {
                let effect = match self.names.types.naming.unbounded {
                    Unbounded::BigInteger => Effect::StoreElement,
                    Unbounded::Number => Effect::StoreUnconverted,
                };
                self.effect(effect, &[Ty::OBJECTS, INT, OBJECT], None)
            }
            ARRAYLENGTH => {
                let array = self.stack.last().copied().unwrap_or(INT);
                let is_array = array == Ty::NULL || self.names.types.element(array) != Ty::UNUSABLE;
                ensure!(is_array, "the operand is no array");
                self.effect(Effect::Length, &[array], Some(INT))
            }
            NEWARRAY => match operand {
                4 => self.new_array(Ty::BOOLS, 1),
                10 => self.new_array(Ty::INTS, 1),
                11 => self.new_array(Ty::LONGS, 1),
                _ => reject!("the tree has no such arrays"),
            },
            ANEWARRAY => self.new_array(self.class(operand)?.1, 1),
            MULTIANEWARRAY => self.new_array(self.class(operand)?.0, extra as usize),
            CHECKCAST => {
                let ty = self.class(operand)?.0;
                self.effect(Effect::Cast(ty), &[OBJECT], Some(ty))
            }
            INSTANCEOF => {
                self.effect(Effect::InstanceOf(self.class(operand)?.0), &[OBJECT], Some(INT))
            }
            _ => reject!("impc has no use for this instruction"),
        }
    }

    #[inline(always)]
    pub(super) fn pop_all(&mut self, operands: &[Ty]) -> Checked {
        for &ty in operands.iter().rev() {
            self.pop(ty)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn typed(&mut self, operands: &[Ty], result: Ty, op: Op) -> Checked<Op> {
        self.pop_all(operands)?;
        self.push(result).map(|()| op)
    }

    pub(super) fn effect(
        &mut self,
        effect: Effect,
        operands: &[Ty],
        result: Option<Ty>,
    ) -> Checked<Op> {
        self.pop_all(operands)?;
        result.map_or(Ok(()), |ty| self.push(ty))?;
        Ok(Op::Effect { effect, operands: operands.len() as u8, has_result: result.is_some() })
    }

    /// An instruction after which control does not go on.
    fn last(&mut self, op: Op) -> Op {
        self.is_reached = false;
        op
    }

    #[inline(always)]
    fn load(&mut self, slot: i32, kind: Ty) -> Checked<Op> {
        self.typed(&[], self.local(slot, kind)?, Op::Load(slot as u32))
    }

    #[inline(always)]
    fn store(&mut self, slot: i32, kind: Ty) -> Checked<Op> {
        let ty = self.pop(kind)?;
        self.set_local(slot, ty).map(|()| Op::Store(slot as u32))
    }

    #[inline(always)]
    fn arithmetic(&mut self, operator: Arithmetic, ty: Ty) -> Checked<Op> {
        self.pop(ty)?;
        ensure!(self.stack.last() == Some(&ty), "an operand has the wrong type");
        Ok(Op::Binary(Binary::Arithmetic(operator)))
    }

    fn shift(&mut self, operator: Shift, ty: Ty) -> Checked<Op> {
        self.typed(&[ty, INT], ty, Op::Binary(Binary::Shift(operator)))
    }

    /// `pop`, `dup`, `swap` and their kin, which count slots where an [`Op`] counts values.
    fn shuffle(&mut self, opcode: u8) -> Checked<Op> {
        let top = self.pop_any()?;
        if let POP | POP2 = opcode {
            ensure!(top.size() == usize::from(opcode - POP) + 1, "it does not take one value");
            return Ok(Op::Pop);
        }
        if opcode == SWAP || (opcode == DUP2 && top.size() == 1) {
            let second = self.pop_any()?;
            ensure!(top.size() + second.size() == 2, "it splits a long");
            let (after, op): (&[Ty], _) = match opcode {
                SWAP => (&[top, second], Op::Swap),
                _ => (&[second, top, second, top], Op::DupPair),
            };
            return after.iter().try_for_each(|&ty| self.push(ty)).map(|()| op);
        }
        let (copied, skipped) = (usize::from(opcode - DUP) / 3 + 1, usize::from(opcode - DUP) % 3);
        let (mut under, mut slots) = (0, 0);
        for ty in self.stack.iter().rev() {
            if slots >= skipped {
                break;
            }
            (under, slots) = (under + 1, slots + ty.size());
        }
        ensure!((top.size(), slots) == (copied, skipped), "it does not fit the values");
        self.push(top).and_then(|()| self.push(top))?;
        let moved = self.stack.len() - 2 - under;
        self.stack[moved..].rotate_right(1);
        Ok(Op::Dup { under: under as u8 })
    }

    fn load_element(&mut self, arrays: Ty) -> Checked<Op> {
        let element = match self.stack.iter().nth_back(1).copied().unwrap_or(INT) {
            Ty::NULL if arrays == Ty::OBJECTS => Ty::NULL,
            Ty::NULL => self.names.types.element(arrays),
            array => self.names.types.element(array),
        };
        ensure!(element != Ty::UNUSABLE, "the operand is no array");
        self.effect(Effect::LoadElement, &[arrays, INT], Some(element))
    }

    fn new_array(&mut self, ty: Ty, sizes: usize) -> Checked<Op> {
        let innermost = (0..sizes).fold(ty, |ty, _| self.names.types.element(ty));
        ensure!(sizes > 0 && innermost != Ty::UNUSABLE, "the sizes do not fit the type");
        self.effect(Effect::NewArray(ty), &[INT; 255][..sizes], Some(ty))
    }

    fn call(&mut self, used: u8, constant: i32) -> Checked<Op> {
        let Symbol::Method { opcode, owner, signature, callee } = self.symbol(constant) else {
            reject!("the method has no meaning in the source")
        };
        ensure!(opcode == used, "the method is of the other kind");
        let (signature, is_virtual) = (&self.names.signatures[signature], opcode == INVOKEVIRTUAL);
        self.pop_all(&signature.parameters)?;
        if is_virtual {
            self.pop(owner)?;
        }
        let over_values = !self.stack.is_empty();
        signature.result.map_or(Ok(()), |ty| self.push(ty))?;
        let operands = signature.parameters.len() as u8 + u8::from(is_virtual);
        Ok(match callee {
            Callee::Effect(effect) => {
                Op::Effect { effect, operands, has_result: signature.result.is_some() }
            }
            Callee::Piece(method) => Op::Enter { method, over_values },
        })
    }

    fn leave(&mut self, opcode: u8) -> Checked<Op> {
        let needed = match self.result.map(Ty::computational) {
            None => RETURN,
            Some(INT) => IRETURN,
            Some(LONG) => LRETURN,
            Some(_) => ARETURN,
        };
        ensure!(!self.is_constructing, "the object is not initialised");
        ensure!(opcode == needed, "the method has another kind of result");
        self.result.map_or(Ok(INT), |ty| self.pop(ty))?;
        // A piece shares its stack with its caller once it is spliced in.
        ensure!(self.stack.is_empty(), "it leaves values on the stack");
        Ok(self.last(Op::Return { has_result: self.result.is_some() }))
    }
}
