//! Jumps that are too far for 16 bits.

use separation::code::{Code, Draft, Handle, Instruction as _};

use super::Flow;
use crate::instruction::{Point, Role, Spills, Word};
use crate::{Bytecode, Instruction, Stack};

impl Bytecode {
    /// Rewrites each far `goto` as `goto_w`, and each far conditional jump as the opposite jump over
    /// one. The code must be closed, and hold no nops.
    pub(crate) fn widen(mut self) -> Self {
        let flow = Flow::of(&self.code).expect("the code is closed");
        let far = far_jumps(&flow, &self.spills);
        if !far.contains(&true) {
            return self;
        }
        let far_goto = self.spills.pack(Instruction::FarGoto);
        let code = widened(&flow, &far, &Vec::from_iter(self.stacks()), far_goto);
        self.with_code(|_| code)
    }
}

/// The label after a `goto_w` needs a frame. It has the stack that the jump left behind, which is
/// the one that `stacks` has after the point.
fn widened(
    flow: &Flow,
    far: &[bool],
    stacks: &[[Option<Stack>; 2]],
    far_goto: Word,
) -> Code<Point, Stack> {
    let mut draft = Draft::with_capacity(flow.points.len());
    // For each point, a label to jump to and one that ends a range. Of several binders on one point,
    // the last has the most general type.
    let mut labels: Vec<[Option<Handle>; 2]> = vec![[None; 2]; flow.points.len()];
    for (point, stack) in flow.code.binders() {
        labels[point as usize][usize::from(!stack.is_jump_target())] =
            Some(draft.fresh(Some(stack.clone())));
    }
    for (index, point) in flow.points.iter().copied().enumerate() {
        labels[index].iter().flatten().for_each(|&label| draft.tell_bound(Point::nop(), label));
        let is_range = point.word.is(Role::Try);
        let label =
            |(nth, reference)| labels[flow.target(reference)][usize::from(is_range && nth == 0)];
        let targets: Vec<Handle> = flow.references(index).enumerate().filter_map(label).collect();
        if !far[index] {
            draft.tell(point, &targets);
        } else if point.word.is(Role::Branch) {
            let stay = draft.fresh(stacks[index][1].clone());
            draft.tell(Point { word: point.word.negated(), ..point }, &[stay]);
            draft.tell(Point::new(far_goto, point.line), &targets);
            draft.tell_bound(Point::nop(), stay);
        } else {
            draft.tell(Point { word: far_goto, ..point }, &targets);
        }
    }
    draft.finish().expect("each label is bound once").remove_nops()
}

/// Which points need widening. Widening some can push others over, so this repeats until none is.
fn far_jumps(flow: &Flow, spills: &Spills) -> Vec<bool> {
    let mut far = vec![false; flow.points.len()];
    loop {
        let mut address = 0;
        let place = |(point, &far): (&Point, &bool)| {
            let extra = if point.word.is(Role::Goto) { 2 } else { 5 };
            let size = spills.size_bound(point.word) + if far { extra } else { 0 };
            address += size;
            address - size
        };
        let addresses: Vec<usize> = flow.points.iter().zip(&far).map(place).collect();
        let mut changed = false;
        for jump in &flow.jumps {
            let (from, to) = (jump.from as usize, jump.to as usize);
            let is_short = flow.is_goto(from) || flow.points[from].word.is(Role::Branch);
            if is_short && addresses[from].abs_diff(addresses[to]) > i16::MAX as usize {
                changed |= !std::mem::replace(&mut far[from], true);
            }
        }
        if !changed {
            return far;
        }
    }
}
