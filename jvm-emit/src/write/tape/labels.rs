//! How labels get their types, and how protected ranges use them.

use std::sync::Arc;

use separation::code::{DraftError, Handle, Instruction as _};

use super::Tape;
use crate::check::{Phase, State};
use crate::instruction::Point;
use crate::{ClassName, Instruction, Stack, Value};

/// How far a label has come.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    /// Its values were declared, so no jump may generalise them.
    declared: bool,
    /// Control has come to it.
    reached: bool,
    attached: bool,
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
        let label = self.sink.fresh(Some(stack));
        self.progress(label).declared = true;
        label
    }

    #[inline(always)]
    fn progress(&mut self, label: Handle) -> &mut Progress {
        if label.index() >= self.progress.len() {
            self.progress.resize(label.index() + 128, Progress::default());
        }
        &mut self.progress[label.index()]
    }

    /// Control goes to `label` in the current state, which gives the label its type if it has none.
    #[inline(always)]
    pub(super) fn arrive(&mut self, label: Handle, by: Arrival) {
        let progress = self.progress(label);
        let before = std::mem::replace(progress, Progress { reached: true, ..*progress });
        self.fit(label, before, by);
    }

    #[inline(always)]
    fn fit(&mut self, label: Handle, before: Progress, by: Arrival) {
        match self.sink.draft.label_type(label) {
            Some(stack) if self.state.fits(stack, &self.context) => {}
            untyped @ None if !before.attached => *untyped = Some(self.state.to_stack()),
            _ => self.arrive_differently(label, before, by),
        }
    }

    #[cold]
    fn arrive_differently(&mut self, label: Handle, progress: Progress, by: Arrival) {
        let shown = |tape: &Self| match (by, tape.sink.draft.instructions().last()) {
            (Arrival::Jump, Some(point)) => {
                format!("{} label {}", tape.spills.instruction(point.word), label.index())
            }
            _ => format!("attach label {}", label.index()),
        };
        let Some(stack) = self.sink.draft.label_type(label).clone() else {
            let advice = "nothing had reached it when it was attached, so declare its stack";
            return self.break_rule(format!(
                "`{}` goes back to a label with no type: {advice}",
                shown(self)
            ));
        };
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
            *self.sink.draft.label_type(label) = Some(general);
        } else {
            self.fail(self.state.mismatch(shown(self), stack.to_string(), &self.context));
        }
    }

    /// Attaches a label. The code after it is dead if the label has no type.
    pub(super) fn place(&mut self, label: Handle) {
        let (falls_in, progress) = (self.live, self.progress(label));
        let before = *progress;
        progress.attached = true;
        if before.attached {
            return self.break_rule(DraftError::BoundTwice(label));
        } else if falls_in {
            self.fit(label, before, Arrival::Fall);
        } else if !before.reached {
            self.revive(label);
        }
        if let (Some(stack), None) = (self.sink.draft.label_type(label), &self.error) {
            self.state.restore(stack);
            (self.depth, self.live) = (stack.slots(), true);
            if self.depth > u16::MAX.into() {
                return self.overflow_stack();
            }
            self.sink.tell_bound(Point { line: self.line, ..Point::nop() }, label);
            self.check_protected_phase();
        }
    }

    /// For a label that no code before it comes to. The best guess at its phase is that of the last
    /// live code.
    #[cold]
    fn revive(&mut self, label: Handle) {
        if let Some(stack) = self.sink.draft.label_type(label) {
            *stack = Stack::new(stack.values(), self.state.phase);
            self.all_reachable = false;
        }
    }

    /// Starts a protected range, and gives the label of its end. Ranges are kept in dead code too,
    /// because a label inside one may come alive.
    pub fn begin_range(&mut self, catches: &[(Option<ClassName>, Handle)]) -> Handle {
        let end = self.sink.fresh(Some(Stack::new(&[], Phase::RangeEnd)));
        let classes = Arc::new(catches.iter().map(|(class, _)| class.clone()).collect());
        let handlers = catches.iter().map(|(_, handler)| *handler);
        let references: Vec<Handle> = [end].into_iter().chain(handlers).collect();
        self.sink.tell(self.spills.pack(Instruction::Try(classes), self.line), &references);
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
        self.sink.tell_bound(self.spills.pack(Instruction::EndTry, 0), end);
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
