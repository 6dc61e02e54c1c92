//! Jumps that are too far for 16 bits.

use separation::code::{Code, Draft, Handle};

use super::Flow;
use crate::{CodePoint, Instruction, Stack};

/// Rewrites each far `goto` as `goto_w`, and each far conditional jump as the opposite jump over
/// one. The code must be closed, and hold no nops.
///
/// The label after the `goto_w` needs a frame. It has the stack that the jump left behind, which is
/// the one that `stacks` has after the point.
pub(crate) fn widen(
    code: Code<CodePoint, Stack>,
    stacks: &[[Option<Stack>; 2]],
) -> Code<CodePoint, Stack> {
    let flow = Flow::of(&code).expect("the code is closed");
    let far = far_jumps(&flow);
    let mut draft = Draft::with_capacity(flow.points.len());
    // For each point, a label to jump to and one that ends a range. Of several binders on one point,
    // the last has the most general type.
    let mut labels: Vec<[Option<Handle>; 2]> = vec![[None; 2]; flow.points.len()];
    for (point, stack) in code.binders() {
        labels[point as usize][usize::from(!stack.is_jump_target())] =
            Some(draft.fresh(Some(stack.clone())));
    }
    let nop = || separation::code::Instruction::nop();
    for (index, point) in flow.points.iter().enumerate() {
        labels[index].iter().flatten().for_each(|&label| draft.tell_bound(nop(), label));
        let is_range = matches!(point.instruction, Instruction::Try(_));
        let label =
            |(nth, reference)| labels[flow.target(reference)][usize::from(is_range && nth == 0)];
        let targets: Vec<Handle> = flow.references(index).enumerate().filter_map(label).collect();
        let instead = |instruction| CodePoint { instruction, ..point.clone() };
        match (far[index], &point.instruction) {
            (false, _) => draft.tell(point.clone(), &targets),
            (true, Instruction::If(condition)) => {
                let stay = draft.fresh(stacks[index][1].clone());
                draft.tell(instead(Instruction::If(condition.negated())), &[stay]);
                draft.tell(CodePoint { mark: 0, ..instead(Instruction::FarGoto) }, &targets);
                draft.tell_bound(nop(), stay);
            }
            (true, _) => draft.tell(instead(Instruction::FarGoto), &targets),
        }
    }
    draft.finish().expect("each label is bound once").remove_nops()
}

/// Which points need widening. Widening some can push others over, so this repeats until none is.
fn far_jumps(flow: &Flow) -> Vec<bool> {
    let mut far = vec![false; flow.points.len()];
    loop {
        let mut address = 0;
        let place = |(point, &far): (&CodePoint, &bool)| {
            let extra = if matches!(point.instruction, Instruction::Goto) { 2 } else { 5 };
            let size = point.instruction.size_bound() + if far { extra } else { 0 };
            address += size;
            address - size
        };
        let addresses: Vec<usize> = flow.points.iter().zip(&far).map(place).collect();
        let mut changed = false;
        for jump in &flow.jumps {
            let (from, to) = (jump.from as usize, jump.to as usize);
            let is_short =
                matches!(flow.points[from].instruction, Instruction::Goto | Instruction::If(_));
            if is_short && addresses[from].abs_diff(addresses[to]) > i16::MAX as usize {
                changed |= !std::mem::replace(&mut far[from], true);
            }
        }
        if !changed {
            return far;
        }
    }
}
