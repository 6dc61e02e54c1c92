//! The output of both writers: a draft that takes only what the typing rules allow.

use std::sync::Arc;

use separation::code::{Draft, DraftError, Handle};
use separation::writer::Output;

use crate::check::{Context, Phase, State};
use crate::symbol::{check_name, fits};
use crate::{
    Bytecode, ClassName, CodePoint, Error, Instruction, Limit, LocalName, Op, Slot, Stack, Type,
    Value,
};

/// How far a label has come.
#[derive(Clone, Copy, Default)]
struct Progress {
    /// Its type was declared or relied on, so no later jump may generalise it.
    settled: bool,
    attached: bool,
    /// Its values were declared, but nothing has shown yet whether it comes before `super()`.
    phase_is_open: bool,
}

/// Code so far, with the types at its end.
pub(crate) struct Tape {
    pub context: Context,
    pub state: State,
    /// Whether control can be here. Where it cannot, there is no state, and code is dropped.
    pub live: bool,
    pub line: u32,
    /// The first error. After it nothing is live.
    pub error: Option<Error>,
    draft: Draft<CodePoint, Stack>,
    progress: Vec<Progress>,
    entry: Stack,
    objects: u32,
    open_ranges: u32,
}

impl Tape {
    pub fn new(context: Context, entry: Stack) -> Self {
        Tape {
            context,
            state: State::new(&entry),
            live: true,
            line: 0,
            error: None,
            draft: Draft::with_capacity(256),
            progress: Vec::with_capacity(64),
            entry,
            objects: 0,
            open_ranges: 0,
        }
    }

    #[cold]
    pub fn fail(&mut self, error: Error) {
        self.error.get_or_insert(error);
        self.live = false;
    }

    #[cold]
    pub fn break_rule(&mut self, problem: impl std::fmt::Display) {
        self.fail(Error::rule(&self.context, problem));
    }

    pub fn local(&mut self, ty: &Type) -> Slot {
        self.context.declare(ty).unwrap_or_else(|error| {
            self.fail(error);
            Slot { index: 0, kind: ty.kind() }
        })
    }

    /// A label whose type is declared, and not inferred.
    pub fn declared_label(&mut self, stack: Stack) -> Handle {
        let label = self.draft.fresh(Some(stack));
        let phase_is_open = self.context.method.is_constructor();
        *self.progress(label) = Progress { settled: true, attached: false, phase_is_open };
        label
    }

    #[inline]
    fn progress(&mut self, label: Handle) -> &mut Progress {
        if label.index() >= self.progress.len() {
            self.progress.resize(label.index() + 32, Progress::default());
        }
        &mut self.progress[label.index()]
    }

    /// Appends an instruction that mentions no label.
    #[inline(always)]
    pub fn emit(&mut self, instruction: Instruction) {
        self.tell(instruction, &[]);
    }

    #[inline(always)]
    fn record(&mut self, instruction: Instruction, references: &[Handle]) {
        self.draft.tell(CodePoint { instruction, line: self.line, mark: 0 }, references);
    }

    pub fn string(&mut self, text: &str) {
        if fits(text) {
            self.emit(Instruction::String(Arc::new(text.into())));
        } else {
            self.fail(Limit::Text.passed_by(&self.context));
        }
    }

    pub fn new_object(&mut self, class: &ClassName) {
        self.objects += 1;
        self.emit(Instruction::New(class.clone(), self.objects));
    }

    /// Loads from or stores to the array under the operands, with the opcode for its elements.
    pub fn array_access(&mut self, store: bool) {
        let depth = 1 + usize::from(store);
        if self.live && self.state.values.iter().nth_back(depth) == Some(&Value::Null) {
            return self
                .break_rule("a bare null does not say what its elements are: cast it first");
        }
        let element = self.state.element_at(depth).unwrap_or(&Type::Int);
        self.emit(Instruction::Op(Op::for_elements(element)[usize::from(store)]));
    }

    /// Returns with the opcode for the method's result.
    pub fn leave(&mut self) {
        let ops = [Op::Ireturn, Op::Lreturn, Op::Freturn, Op::Dreturn, Op::Areturn];
        let op =
            self.context.method.result().map_or(Op::Return, |result| ops[result.kind() as usize]);
        self.emit(Instruction::Op(op));
    }

    pub fn switch(&mut self, mut cases: Vec<(i32, Handle)>, default: Handle) {
        cases.sort_by_key(|(key, _)| *key);
        if let Some(pair) = cases.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return self.break_rule(format!("a switch has the key {} twice", pair[0].0));
        }
        let targets: Vec<Handle> =
            [default].into_iter().chain(cases.iter().map(|(_, label)| *label)).collect();
        self.tell(
            Instruction::Switch(Arc::new(cases.iter().map(|(key, _)| *key).collect())),
            &targets,
        );
    }

    /// Starts a protected range, and gives the label of its end. Ranges are kept in dead code too,
    /// because a label inside one may come alive.
    pub fn begin_range(&mut self, catches: &[(Option<ClassName>, Handle)]) -> Handle {
        let end = self.draft.fresh(Some(Stack { phase: Phase::RangeEnd, ..Stack::default() }));
        let classes = Arc::new(catches.iter().map(|(class, _)| class.clone()).collect());
        let instruction = Instruction::Try(classes);
        for (class, handler) in catches {
            let caught = class.clone().unwrap_or_else(ClassName::throwable);
            if !self.context.may_be_subtype(&caught, &ClassName::throwable()) {
                self.break_rule(format!("a handler catches {caught}, which cannot be thrown"));
            }
            let values = vec![Value::Reference(caught)];
            let here = std::mem::replace(&mut self.state, State { values, phase: Phase::Ordinary });
            self.arrive(*handler, &instruction);
            self.state = here;
        }
        let references: Vec<Handle> =
            [end].into_iter().chain(catches.iter().map(|(_, handler)| *handler)).collect();
        self.record(instruction, &references);
        self.open_ranges += 1;
        self.check_protected_phase();
        end
    }

    pub fn end_range(&mut self, end: Handle) {
        self.open_ranges -= 1;
        self.draft.tell_bound(Instruction::EndTry.into(), end);
    }

    /// No handler's frame could say whether `this` has been constructed.
    #[inline]
    fn check_protected_phase(&mut self) {
        if self.open_ranges > 0 && self.live && self.state.phase == Phase::Constructing {
            self.break_rule("a protected range comes before the call of another constructor");
        }
    }

    pub fn name(&mut self, slot: Slot, name: Option<(&str, &Type)>) {
        if let Some(Err(error)) = name.map(|(name, _)| check_name("local variable name", name)) {
            return self.fail(error);
        }
        if name.is_some_and(|(_, ty)| ty.kind() != slot.kind) {
            return self.break_rule("a local is named with a type of another kind");
        }
        let local = name.map(|(name, ty)| {
            Arc::new(LocalName {
                name: name.into(),
                ty: ty.clone(),
                descriptor: ty.to_string().into(),
            })
        });
        if local.as_ref().is_some_and(|local| !fits(&local.descriptor)) {
            return self.fail(Limit::Text.passed_by(&self.context));
        }
        let instruction = Instruction::Name(slot, local);
        match self.state.step(&instruction, &self.context) {
            Ok(()) => self.record(instruction, &[]),
            Err(refusal) => self.fail(self.state.explain(*refusal, &instruction, &self.context)),
        }
    }

    pub fn mark(&mut self, mark: u32) {
        if self.live {
            match self.draft.instructions_mut().last_mut() {
                Some(nop @ CodePoint { instruction: Instruction::Op(Op::Nop), .. }) => {
                    nop.mark = mark
                }
                _ => self.draft.tell(
                    CodePoint { instruction: Instruction::Op(Op::Nop), line: self.line, mark },
                    &[],
                ),
            }
        }
    }

    /// Control goes to `label` in the current state, which gives the label its type if it has none.
    #[inline]
    fn arrive(&mut self, label: Handle, by: &Instruction) {
        let progress = *self.progress(label);
        if progress.phase_is_open {
            self.settle_phase(label);
        }
        match self.draft.label_type(label) {
            Some(stack) if self.state.fits(stack, &self.context) => {}
            untyped @ None if !progress.attached => *untyped = Some(self.state.to_stack()),
            _ => self.arrive_differently(label, progress, by),
        }
    }

    /// Gives a declared label the phase of the code here, or in dead code of the last live code.
    #[cold]
    fn settle_phase(&mut self, label: Handle) {
        self.progress(label).phase_is_open = false;
        if let Some(stack) = self.draft.label_type(label) {
            stack.phase = self.state.phase;
        }
    }

    #[cold]
    fn arrive_differently(&mut self, label: Handle, progress: Progress, by: &Instruction) {
        let Some(stack) = self.draft.label_type(label) else {
            return self.break_rule(format!(
                "`{by}` goes back to label {}, which nothing reached when it was attached: declare its stack",
                label.index()
            ));
        };
        let pairs = stack.values.iter().zip(&self.state.values);
        let common: Option<_> = pairs.map(|(a, b)| self.context.common(a, b)).collect();
        let general = common.map(|values| Stack { values, phase: stack.phase });
        let same_depth = stack.values.len() == self.state.values.len();
        match general.filter(|general| {
            same_depth && !progress.settled && self.state.fits(general, &self.context)
        }) {
            Some(general) => *stack = general,
            None => {
                let name = if matches!(by, Instruction::Op(Op::Nop)) {
                    "attach".into()
                } else {
                    by.to_string()
                };
                let error = self.state.mismatch(
                    format!("{name} label {}", label.index()),
                    stack.to_string(),
                    &self.context,
                );
                self.fail(error);
            }
        }
    }

    pub fn finish(self) -> Result<Bytecode, Error> {
        if let Some(error) = self.error {
            return Err(error);
        }
        let exit = self.live.then(|| self.state.to_stack());
        let code = self.draft.finish().map_err(|error| match error {
            DraftError::Unbound(_) if self.open_ranges > 0 => {
                Error::rule(&self.context, "a protected range has no end")
            }
            _ => Error::rule(&self.context, error),
        })?;
        // The numbers of `new` instructions mean nothing outside their fragment.
        if !code.interface().iter().chain(&exit).flat_map(Stack::values).all(Value::is_initialized)
        {
            return Err(Error::rule(&self.context, "an uninitialised object leaves its fragment"));
        }
        Ok(Bytecode { context: self.context, code, entry: self.entry, exit, all_reachable: false })
    }
}

impl Output for Tape {
    type Instruction = CodePoint;
    type Label = Stack;

    #[inline]
    fn draft(&mut self) -> &mut Draft<CodePoint, Stack> {
        &mut self.draft
    }

    #[inline(always)]
    fn tell(&mut self, point: CodePoint, references: &[Handle]) {
        Tape::tell(self, point.instruction, references);
    }

    fn attach(&mut self, label: Handle) {
        let nop = Instruction::Op(Op::Nop);
        if self.live {
            self.arrive(label, &nop);
        } else if self.progress(label).phase_is_open {
            self.settle_phase(label);
        }
        let progress = self.progress(label);
        progress.settled = true;
        if std::mem::replace(&mut progress.attached, true) {
            self.break_rule(DraftError::BoundTwice(label));
        }
        if let (Some(stack), None) = (self.draft.label_type(label), &self.error) {
            self.state.restore(stack);
            self.live = true;
            self.draft.tell_bound(CodePoint { instruction: nop, line: self.line, mark: 0 }, label);
            self.check_protected_phase();
        }
    }
}

impl Tape {
    /// Checks an instruction, and appends it.
    #[inline(always)]
    pub fn tell(&mut self, instruction: Instruction, references: &[Handle]) {
        if !self.live {
            return;
        }
        if let Err(refusal) = self.state.step(&instruction, &self.context) {
            return self.fail(self.state.explain(*refusal, &instruction, &self.context));
        }
        for &label in references {
            self.arrive(label, &instruction);
        }
        self.live &= instruction.falls_through();
        self.record(instruction, references);
    }
}
