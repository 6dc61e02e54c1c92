//! First values for locals, so that every frame can list all of them.

use crate::instruction::Word;
use crate::{Bytecode, Instruction};

/// Instructions that zero each local, unless the code itself sets it before that can matter, and
/// the stack that they need.
pub(super) fn prologue(Bytecode { code, context, spills, .. }: &mut Bytecode) -> (Vec<Word>, u16) {
    let first_local = context.argument_slots;
    if first_local == context.locals.len() {
        return (Vec::new(), 0);
    }
    let straight = code.links().first().map_or(code.instructions().len(), |link| link.0 as usize);
    // Whether each local needs zeroing, where the straight-line start of the code decides it.
    let mut needed: Vec<Option<bool>> = vec![None; context.locals.len()];
    for point in &code.instructions()[..straight] {
        match *spills.instruction(point.word) {
            Instruction::Store(slot) => needed[usize::from(slot.index)].get_or_insert(false),
            Instruction::Load(slot) | Instruction::Increment(slot, _) => {
                needed[usize::from(slot.index)].get_or_insert(true)
            }
            _ => continue,
        };
    }
    let has_frames = !code.links().is_empty();
    let is_needed = |index: usize| index >= first_local && needed[index].unwrap_or(has_frames);
    let zeroed = context.slots().map(|(slot, _)| slot).filter(|slot| is_needed(slot.index.into()));
    let (mut words, mut deepest) = (Vec::new(), 0);
    for slot in zeroed {
        words.extend(
            [Instruction::zero(slot.kind), Instruction::Store(slot)].map(|it| spills.pack(it)),
        );
        deepest = slot.kind.slots().max(deepest);
    }
    (words, deepest)
}
