//! First values for locals, so that every frame can list all of them.

use separation::code::Code;

use crate::check::Context;
use crate::{CodePoint, Instruction, Kind, Op, Stack};

/// Instructions that zero each local, unless the code itself sets it before that can matter.
pub(super) fn prologue(code: &Code<CodePoint, Stack>, context: &Context) -> Vec<Instruction> {
    let straight = code.links().first().map_or(code.instructions().len(), |link| link.0 as usize);
    // Whether each local needs zeroing, where the straight-line start of the code decides it.
    let mut needed: Vec<Option<bool>> = vec![None; context.locals.len()];
    for point in &code.instructions()[..straight] {
        match point.instruction {
            Instruction::Store(slot) => needed[usize::from(slot.index)].get_or_insert(false),
            Instruction::Load(slot) | Instruction::Increment(slot, _) => {
                needed[usize::from(slot.index)].get_or_insert(true)
            }
            _ => continue,
        };
    }
    let has_frames = !code.links().is_empty();
    let locals = context
        .slots()
        .map(|(slot, _)| slot)
        .filter(|slot| usize::from(slot.index) >= context.argument_slots);
    let zeroed = locals.filter(|slot| needed[usize::from(slot.index)].unwrap_or(has_frames));
    zeroed.flat_map(|slot| [zero(slot.kind), Instruction::Store(slot)]).collect()
}

fn zero(kind: Kind) -> Instruction {
    match kind {
        Kind::Int => Instruction::Int(0),
        Kind::Long => Instruction::Long(0),
        Kind::Float => Instruction::Float(0.0),
        Kind::Double => Instruction::Double(0.0),
        Kind::Reference => Instruction::Op(Op::AconstNull),
    }
}
