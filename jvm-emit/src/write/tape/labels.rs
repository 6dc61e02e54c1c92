//! How labels get their types.

use separation::code::{DraftError, Handle};

use super::Tape;
use crate::instruction::{Point, Word};
use crate::{Error, Instruction, Stack, Value};

/// How far a label has come. Its type in the draft is the plain one until it gets another.
#[derive(Clone, Copy, Default)]
#[repr(align(8))]
pub(super) struct Progress {
    /// Its values were declared, so no jump may generalise them.
    declared: bool,
    /// It was given the stack of some point, which jumps may generalise.
    hinted: bool,
    /// Control has come to it.
    reached: bool,
    attached: bool,
    imported: bool,
    /// A [plain](crate::check::State::is_plain) state may not suit it, so each arrival has to be looked at.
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
    /// From the range that is beginning.
    Throw,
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
            self.set_type(label, self.state.to_unscoped_stack());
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
            None if !before.attached => self.set_type(label, self.state.to_unscoped_stack()),
            _ => self.arrive_differently(label, before, by),
        }
        if !before.reached {
            self.note_first_arrival(label);
            self.progress(label).reached = true;
        }
    }

    #[cold]
    fn arrive_differently(&mut self, label: Handle, progress: Progress, by: Arrival) {
        if !progress.is_typed() {
            let advice = "nothing had reached it when it was attached, so declare its stack";
            let problem = format!(
                "`{}` goes back to a label with no type: {advice}",
                self.written(label, by)
            );
            return self.fail_arrival(by, Error::rule(&self.context, problem));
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
        let general = Stack::new(&values, phase, stack.scope());
        if self.state.fits(&general, &self.context) {
            self.set_type(label, general);
        } else if self.state.fits(&Stack::new(&values, phase, None), &self.context) {
            let problem = format!("`{}` goes into the scope of a local", self.written(label, by));
            self.fail_arrival(by, Error::rule(&self.context, problem));
        } else {
            self.fail_arrival(
                by,
                self.state.mismatch(&self.written(label, by), &stack, &self.context),
            );
        }
    }

    /// The operation that brought control to a label.
    fn written(&self, label: Handle, by: Arrival) -> String {
        let last = self.points().last().map(|point| self.spills.instruction(point.word));
        let operation = match (by, last.as_deref()) {
            (Arrival::Jump, Some(Instruction::Switch(_))) => "switch".into(),
            (Arrival::Jump, Some(jump)) => jump.to_string(),
            (Arrival::Throw, _) => "begin_try".into(),
            _ => "attach".into(),
        };
        format!("{operation} label {}", label.index())
    }

    fn fail_arrival(&mut self, by: Arrival, error: Error) {
        if let Arrival::Jump = by { self.fail_last(error) } else { self.fail(error) }
    }

    /// A label that something jumps to, and that is neither attached nor imported.
    pub(super) fn unbound_reference(&self) -> Option<(u32, Handle)> {
        let is_unbound = |it: &Progress| it.reached & !it.attached & !it.imported;
        self.progress.iter().fold(false, |any, it| any | is_unbound(it)).then(|| {
            self.sink
                .draft
                .references()
                .find(|it| self.progress.get(it.1.index()).is_some_and(is_unbound))
        })?
    }

    /// Says that another fragment will bind a label.
    pub fn import(&mut self, label: Handle) {
        self.progress(label).imported = true;
        self.sink.draft.import(label);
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
        } else if before.reached && self.skips_a_declaration(label) {
            let problem = "is in the scope of a local, but code before that local jumps to it";
            return self.break_rule(format!("label {} {problem}", label.index()));
        } else if self.live {
            self.arrive_by_rule(label, Arrival::Fall);
        } else if !before.reached && before.is_typed() {
            self.revive(label);
        }
        let progress = self.progress(label);
        progress.attached = true;
        if !progress.is_typed() {
            progress.particular = true;
        } else if self.error.is_none() {
            let mut stack = self.type_of(label).clone();
            if let scope @ Some(_) = self.state.scoped.last() {
                stack = Stack::new(stack.values(), stack.phase(), scope);
                self.set_type(label, stack.clone());
            }
            self.state.restore(&stack);
            self.live = true;
            self.sink.tell_bound(Point::new(Word::NOP, self.line), label);
            self.set_depth(stack.slots());
            self.check_protected_phase();
        }
    }

    /// For a label that no code before it comes to. The best guess at its phase is that of the last
    /// live code.
    #[cold]
    fn revive(&mut self, label: Handle) {
        let phase = self.state.phase;
        let stack = Stack::new(self.type_of(label).values(), phase, None);
        self.set_type(label, stack);
        self.all_reachable = false;
    }
}
