//! Dispatchers have no source. Each is run with every value that it can be given.

use super::Meaning;
use super::machine::{BYTECODE, Path, Stop};
use super::stack::Stack;
use super::term::Shape;
use crate::tree::{FunctionId, FunctionType, Type};
use crate::validate::Checked;
use crate::validate::code::Effect;
use crate::validate::program::{Ty, is_wide, slots};
use crate::validate::splice::Spliced;

impl Meaning {
    /// Checks that the dispatcher for `ty` calls each of `functions` by its value, with the same
    /// arguments, and does nothing else; and that it faults if the value is unset.
    pub fn check_dispatcher(
        &mut self,
        bytecode: &Spliced,
        ty: &FunctionType,
        functions: &[FunctionId],
    ) -> Checked {
        // A fault is reported at the innermost frame that has a line, which must be the caller's.
        ensure!(bytecode.code.lines.0.is_empty(), "it has line numbers");
        ensure!(bytecode.code.handlers.0.is_empty(), "it has a handler");
        let sizes: Vec<u32> = if is_wide(ty) {
            vec![1]
        } else {
            ty.parameters.iter().map(|it| slots(it.sort())).collect()
        };
        let machine = &mut self.machine;
        machine.prepare(bytecode.locations, &bytecode.cells);
        for function in functions.iter().copied().map(Some).chain([None]) {
            machine.forget_values();
            machine.forget_terms();
            let value = function.map_or(0, |function| function.0.cast_signed() + 1);
            machine.value(0)[BYTECODE] = machine.terms.make(Shape::Int(value));
            let history = machine.terms.symbol();

            let expected = match function {
                Some(function) => {
                    let (mut slot, mut before) = (1 + sizes.iter().sum::<u32>(), history);
                    for size in sizes.iter().rev() {
                        slot -= size;
                        let argument = machine.value(slot)[BYTECODE];
                        before = machine.terms.make(Shape::Operand(before, argument));
                    }
                    Shape::Effect(Effect::Call(function), before)
                }
                None => {
                    let fault = machine.terms.make(Shape::Effect(Effect::FailUnset, history));
                    Shape::Effect(Effect::Throw, machine.terms.make(Shape::Operand(fault, fault)))
                }
            };
            let expected = machine.terms.make(expected);

            let fuel = bytecode.code.ops.len();
            let mut path = Path { at: 0, stack: Stack::EMPTY, history, fuel, went_back: false };
            let ends_well = match machine.run::<BYTECODE>(&bytecode.code, &mut path, |_| false)? {
                Stop::Return(result) => function.is_some() && result == ty.result.map(|_| expected),
                Stop::Throw { .. } => function.is_none(),
                Stop::Arrived | Stop::Branch { .. } => false,
            };
            if ty.result == Some(Type::Bool) {
                machine.known.insert((expected, Ty::BOOL));
            }
            let is_right = ends_well && path.history == expected && machine.types_hold();
            ensure!(is_right, "it does something else with the function value {value}");
        }
        Ok(())
    }
}
