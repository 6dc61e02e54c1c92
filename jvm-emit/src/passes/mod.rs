//! Passes from nameless bytecode to nameless bytecode.

mod flow;
mod reach;
mod thread;
mod widen;

use flow::Flow;
use separation::code::Code;

use crate::Bytecode;

impl Bytecode {
    /// Drops each nop, and moves its binders to the next instruction.
    #[must_use]
    pub fn remove_nops(self) -> Self {
        self.with_code(Code::remove_nops)
    }

    /// Drops what control cannot reach from the start, and every nop. An open fragment keeps its
    /// code, because other fragments may reach it.
    #[must_use]
    pub fn remove_unreachable(self) -> Self {
        if self.all_reachable { self.remove_nops() } else { self.simplify(false) }
    }

    /// As [`remove_unreachable`](Self::remove_unreachable), and leaves no jump to a `goto`, no `goto`
    /// to the next instruction, and no conditional jump over a `goto`. A `goto` stays where control
    /// would otherwise fall through a label of another type.
    #[must_use]
    pub fn optimise(self) -> Self {
        self.simplify(true)
    }

    fn simplify(self, shorten_jumps: bool) -> Self {
        let Some(mut flow) = Flow::of(&self.code) else { return self.remove_nops() };
        if self.all_reachable && !flow.has_detours() {
            return self.remove_nops();
        }
        if shorten_jumps {
            flow.thread_jumps();
        }
        let (mut keep, falls_off) = if self.all_reachable && !flow.is_redirected() {
            (vec![true; flow.points.len()], self.exit.is_some())
        } else {
            flow.reachable()
        };
        let inverted = if shorten_jumps { flow.drop_needless_gotos(&mut keep) } else { Vec::new() };

        let dropped: Vec<usize> = (0..keep.len()).filter(|&point| !keep[point]).collect();
        let only_gotos = dropped.iter().all(|&point| flow.is_goto(point));
        let (like, deepest) = (flow.into_redirections(), self.deepest.filter(|_| only_gotos));
        let exit = self.exit.filter(|_| falls_off);
        let whole = Bytecode { exit, deepest, all_reachable: true, ..self };
        if like.is_none() && dropped.is_empty() {
            return whole.remove_nops();
        }
        whole.with_code(|code| {
            let mut draft = code.edit();
            if let Some(like) = like {
                draft.redirect(&like);
            }
            let points = draft.instructions_mut();
            inverted
                .into_iter()
                .for_each(|point| points[point].word = points[point].word.negated());
            // A mark moves on with control, so that of an instruction that never runs ends here.
            for point in dropped {
                if points[point].word.acts() {
                    points[point].mark = 0;
                }
            }
            draft.erase(|point| !keep[point]);
            draft.trim();
            draft.finish().expect("a label keeps its binder").remove_nops()
        })
    }
}
