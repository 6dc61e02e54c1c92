//! Passes from nameless bytecode to nameless bytecode.

mod flow;
mod reach;
mod thread;
pub(crate) mod widen;

use flow::Flow;
use separation::code::Instruction as _;

use crate::{Bytecode, Instruction};

impl Bytecode {
    /// Drops each nop, and moves its binders to the next instruction.
    #[must_use]
    pub fn remove_nops(self) -> Self {
        Bytecode { code: self.code.remove_nops(), ..self }
    }

    /// Drops what control cannot reach from the start, and every nop. An open fragment keeps its
    /// code, because other fragments may reach it.
    #[must_use]
    pub fn remove_unreachable(self) -> Self {
        self.simplify(false)
    }

    /// As [`remove_unreachable`](Self::remove_unreachable), and leaves no jump to a `goto`, no `goto`
    /// to the next instruction, and no conditional jump over a `goto`.
    #[must_use]
    pub fn optimise(self) -> Self {
        self.simplify(true)
    }

    fn simplify(self, shorten_jumps: bool) -> Self {
        let Some(mut flow) = Flow::of(&self.code) else { return self.remove_nops() };
        if shorten_jumps {
            flow.thread_jumps();
        }
        let (mut keep, falls_off) = flow.reachable();
        let inverted = if shorten_jumps { flow.drop_needless_gotos(&mut keep) } else { Vec::new() };

        let like = flow.into_redirections();
        let mut code = self.code;
        if like.is_some() || keep.contains(&false) {
            let mut draft = code.edit();
            if let Some(like) = like {
                draft.redirect(&like);
            }
            for point in inverted {
                if let Instruction::If(condition) = &mut draft.instructions_mut()[point].instruction
                {
                    *condition = condition.negated();
                }
            }
            // A mark moves on with control, so that of an instruction that never runs ends here.
            let dropped =
                draft.instructions_mut().iter_mut().zip(&keep).filter(|(_, keep)| !**keep);
            dropped
                .filter(|(it, _)| it.instruction.takes_bytes() && !it.is_nop())
                .for_each(|(it, _)| it.mark = 0);
            draft.erase(|point| !keep[point]);
            draft.trim();
            code = draft.finish().expect("a label keeps its binder");
        }
        Bytecode {
            code: code.remove_nops(),
            exit: self.exit.filter(|_| falls_off),
            all_reachable: true,
            ..self
        }
    }
}
