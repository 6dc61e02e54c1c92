//! How labels get their types, and how protected ranges use them.

use std::sync::Arc;

use separation::code::{DraftError, Handle};

use super::Tape;
use crate::check::{Phase, State};
use crate::instruction::{Point, Word};
use crate::{ClassName, Instruction, Stack, Value};

/// How far a label has come. Its type in the draft is the plain one until it gets another.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    /// Its values were declared, so no jump may generalise them.
    declared: bool,
    /// It was given the stack of some point, which jumps may generalise.
    hinted: bool,
    /// Control has come to it.
    reached: bool,
    attached: bool,
    /// A [plain](State::is_plain) state may not suit it, so each arrival has to be looked at.
    particular: bool,
}

impl Progress {
    fn is_typed(self) -> bool {
        self.declared || self.hinted || self.reached
    }
}

/// How control comes to a label.
#[derive(Clone, Copy)]
pub(super) enum Arrival {
    /// By the last instruction.
    Jump,
    Fall,
}

impl Tape {
    /// A label whose type is declared, and not inferred. Whether it comes before a constructor's
    /// call of another is decided when control first comes to it.
    pub fn declared_label(&mut self, stack: Stack) -> Handle {
        let label = self.sink.fresh(Stack::default());
        self.set_type(label, stack);
        self.progress(label).declared = true;
        label
    }

    /// Gives a new label the stack of this point, as a jump from here would.
    pub fn type_like_here(&mut self, label: Handle) {
        if self.live {
            self.set_type(label, self.state.to_stack());
            self.progress(label).hinted = true;
        }
    }

    fn progress(&mut self, label: Handle) -> &mut Progress {
        if label.index() >= self.progress.len() {
            self.progress.resize(label.index() + 128, Progress::default());
        }
        &mut self.progress[label.index()]
    }

    fn type_of(&mut self, label: Handle) -> &mut Stack {
        self.sink.draft.label_type(label).as_mut().expect("each label is made with a type")
    }

    fn set_type(&mut self, label: Handle, stack: Stack) {
        self.progress(label).particular = !stack.is_plain();
        *self.type_of(label) = stack;
    }

    /// Control goes to `label` in the current state, which gives the label its type if it has none.
    #[inline(always)]
    pub(super) fn arrive(&mut self, label: Handle, by: Arrival) {
        match self.progress.get_mut(label.index()) {
            Some(progress) if !progress.particular && self.state.is_plain() => {
                progress.reached = true;
            }
            _ => self.arrive_by_rule(label, by),
        }
    }

    #[cold]
    #[inline(never)]
    fn arrive_by_rule(&mut self, label: Handle, by: Arrival) {
        let before = *self.progress(label);
        let stack = self.sink.draft.label_type(label).as_ref().filter(|_| before.is_typed());
        match stack {
            Some(stack) if self.state.fits(stack, &self.context) => {}
            None if !before.attached => self.set_type(label, self.state.to_stack()),
            _ => self.arrive_differently(label, before, by),
        }
        self.progress(label).reached = true;
    }

    #[cold]
    fn arrive_differently(&mut self, label: Handle, progress: Progress, by: Arrival) {
        let shown = |tape: &Self| match (by, tape.sink.draft.instructions().last()) {
            (Arrival::Jump, Some(point)) => {
                format!("{} label {}", tape.spills.instruction(point.word), label.index())
            }
            _ => format!("attach label {}", label.index()),
        };
        if !progress.is_typed() {
            let advice = "nothing had reached it when it was attached, so declare its stack";
            return self.break_rule(format!(
                "`{}` goes back to a label with no type: {advice}",
                shown(self)
            ));
        }
        let stack = self.type_of(label).clone();
        let is_new = !progress.reached && !progress.attached;
        let phase = if is_new { self.state.phase } else { stack.phase() };
        let values = if progress.declared || progress.attached {
            stack.values().to_vec()
        } else {
            let common = |(at, had): (usize, &Value)| {
                let common = self.state.values.get(at).and_then(|it| self.context.common(had, it));
                common.unwrap_or_else(|| had.clone())
            };
            stack.values().iter().enumerate().map(common).collect()
        };
        let general = Stack::new(&values, phase);
        if self.state.fits(&general, &self.context) {
            self.set_type(label, general);
        } else {
            self.fail(self.state.mismatch(shown(self), stack.to_string(), &self.context));
        }
    }

    /// Attaches a label. The code after it is dead if the label has no type.
    #[inline(always)]
    pub(super) fn place(&mut self, label: Handle) {
        match self.progress.get_mut(label.index()) {
            Some(progress @ Progress { attached: false, particular: false, .. })
                if self.state.is_plain()
                    && (self.live || progress.reached && self.error.is_none()) =>
            {
                (progress.reached, progress.attached, self.live) = (true, true, true);
                self.sink.tell_bound(Point::new(Word::NOP, self.line), label);
            }
            _ => self.place_by_rule(label),
        }
    }

    #[cold]
    #[inline(never)]
    fn place_by_rule(&mut self, label: Handle) {
        let before = *self.progress(label);
        if before.attached {
            return self.break_rule(DraftError::BoundTwice(label));
        } else if self.live {
            self.arrive_by_rule(label, Arrival::Fall);
        } else if !before.reached && before.is_typed() {
            self.revive(label);
        }
        let progress = self.progress(label);
        progress.attached = true;
        if !progress.is_typed() {
            progress.particular = true;
        } else if let (Some(stack), None) = (self.sink.draft.label_type(label), &self.error) {
            self.state.restore(stack);
            let depth = stack.slots();
            self.live = true;
            self.sink.tell_bound(Point::new(Word::NOP, self.line), label);
            self.set_depth(depth);
            self.check_protected_phase();
        }
    }

    /// For a label that no code before it comes to. The best guess at its phase is that of the last
    /// live code.
    #[cold]
    fn revive(&mut self, label: Handle) {
        let phase = self.state.phase;
        let stack = Stack::new(self.type_of(label).values(), phase);
        self.set_type(label, stack);
        self.all_reachable = false;
    }

    /// Starts a protected range, and gives the label of its end. Ranges are kept in dead code too,
    /// because a label inside one may come alive.
    pub fn begin_range(&mut self, catches: &[(Option<ClassName>, Handle)]) -> Handle {
        let end = self.sink.fresh(Stack::new(&[], Phase::RangeEnd));
        let classes = Arc::new(catches.iter().map(|(class, _)| class.clone()).collect());
        let handlers = catches.iter().map(|(_, handler)| *handler);
        let references: Vec<Handle> = [end].into_iter().chain(handlers).collect();
        self.sink
            .tell(Point::new(self.spills.pack(Instruction::Try(classes)), self.line), &references);
        for (class, handler) in catches {
            let caught = class.clone().unwrap_or_else(ClassName::throwable);
            if !self.context.may_be_subtype(&caught, &ClassName::throwable()) {
                self.break_rule(format!("a handler catches {caught}, which cannot be thrown"));
            }
            let thrown = State { values: vec![Value::Reference(caught)], phase: Phase::Ordinary };
            let here = std::mem::replace(&mut self.state, thrown);
            self.arrive(*handler, Arrival::Jump);
            self.state = here;
        }
        self.open_ranges += 1;
        self.all_reachable = false;
        self.check_protected_phase();
        end
    }

    pub fn end_range(&mut self, end: Handle) {
        self.open_ranges -= 1;
        self.sink.tell_bound(Point::new(self.spills.pack(Instruction::EndTry), 0), end);
        self.release(end);
    }

    /// No handler's frame could say whether `this` has been constructed.
    #[inline]
    fn check_protected_phase(&mut self) {
        if self.open_ranges > 0 && self.live && self.state.phase == Phase::Constructing {
            self.break_rule("a protected range comes before the call of another constructor");
        }
    }
}
