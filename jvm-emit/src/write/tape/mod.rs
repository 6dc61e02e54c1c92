//! The output of both writers: a draft that takes only what the typing rules allow.

mod labels;
mod quick;
mod sink;

use std::sync::Arc;

use labels::{Arrival, Progress};
use quick::NearLocal;
use separation::code::{Draft, DraftError, Handle, Instruction as _};
use separation::writer::Output;
use sink::Sink;

use crate::check::{Context, State};
use crate::instruction::{Point, Spills, Unpacked, Word};
use crate::symbol::{check_name, fits};
use crate::{
    Bytecode, ClassName, Error, Instruction, Limit, LocalName, Op, Slot, Stack, Type, Value,
};

/// Code so far, with the types at its end.
pub(crate) struct Tape {
    pub context: Context,
    pub state: State,
    /// Whether control can be here. Where it cannot, there is no state, and code is dropped.
    pub live: bool,
    line: u32,
    /// Whether any point may have a line or a mark.
    is_annotated: bool,
    /// The first error. After it nothing is live.
    pub error: Option<Error>,
    /// The slots that the values of `state` take.
    depth: i32,
    /// The most that `depth` has been.
    deepest: i32,
    /// By slot, as far as the last that has short forms.
    near_locals: Vec<NearLocal>,
    sink: Sink,
    spills: Spills,
    progress: Vec<Progress>,
    entry: Stack,
    objects: u32,
    open_ranges: u32,
    /// Whether each label so far was reached by the code before it, so that no code can be dead.
    all_reachable: bool,
}

impl Tape {
    pub fn new(context: Context, entry: Stack) -> Self {
        let mut tape = Tape {
            context,
            state: State::new(&entry),
            live: true,
            line: 0,
            is_annotated: false,
            error: None,
            depth: 0,
            deepest: 0,
            near_locals: Vec::with_capacity(16),
            sink: Sink::compact(),
            spills: Spills::default(),
            progress: Vec::new(),
            entry,
            objects: 0,
            open_ranges: 0,
            all_reachable: true,
        };
        tape.set_depth(tape.entry.slots());
        tape.list_near_locals();
        tape
    }

    pub fn use_full_witnesses(&mut self) {
        // The first label has the index 0.
        if !self.draft().instructions().is_empty() || self.fresh_label(None).index() > 0 {
            return self.break_rule("full witnesses are asked for after the code has begun");
        }
        self.sink = Sink::full();
    }

    /// Ends the scope of a label.
    #[inline]
    pub fn release(&mut self, label: Handle) {
        self.sink.release(label);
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
        let slot = self.context.declare(ty).unwrap_or_else(|error| {
            self.fail(error);
            Slot { index: 0, kind: ty.kind() }
        });
        self.list_near_locals();
        slot
    }

    /// Checks an instruction, and appends it.
    pub fn tell(&mut self, instruction: Instruction, references: &[Handle]) {
        if self.live {
            self.check_and_append(instruction, references);
        }
    }

    fn check_and_append(&mut self, instruction: Instruction, references: &[Handle]) {
        if let Err(refusal) = self.state.step(&instruction, &self.context) {
            return self.fail(self.state.explain(*refusal, &instruction, &self.context));
        }
        self.set_depth(self.depth + instruction.growth());
        let word = self.spills.pack(instruction);
        self.sink.tell(Point::new(word, self.line), references);
        for &label in references {
            self.arrive(label, Arrival::Jump);
        }
        if !word.falls_through() {
            self.live = false;
        }
    }

    #[inline(always)]
    fn set_depth(&mut self, depth: i32) {
        self.depth = depth;
        if depth > self.deepest {
            self.deepen();
        }
    }

    #[cold]
    fn deepen(&mut self) {
        self.deepest = self.depth;
        if self.depth > u16::MAX.into() {
            self.fail(Limit::Stack.passed_by(&self.context));
        }
    }

    /// Appends an instruction that mentions no label.
    #[inline]
    pub fn emit(&mut self, instruction: Instruction) {
        self.tell(instruction, &[]);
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
        if cases.is_empty() {
            // HotSpot refuses a `lookupswitch` with no case if it is the last instruction.
            cases.push((0, default));
        }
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
        // A scope may end in dead code.
        self.check_and_append(Instruction::Name(slot, local), &[]);
    }

    #[inline]
    pub fn set_line(&mut self, line: u32) {
        (self.line, self.is_annotated) = (line, true);
    }

    pub fn mark(&mut self, mark: u32) {
        self.is_annotated = true;
        if self.live {
            match self.sink.draft.instructions_mut().last_mut() {
                Some(last) if last.is_nop() => last.mark = mark,
                _ => self.sink.tell(Point { word: Word::NOP, line: self.line, mark }, &[]),
            }
        }
    }

    pub fn finish(self) -> Result<Bytecode, Error> {
        if let Some(error) = self.error {
            return Err(error);
        }
        if self.spills.overflows() {
            return Err(Limit::Code.passed_by(&self.context));
        }
        let exit = self.live.then(|| self.state.to_stack());
        let code = self.sink.finish().map_err(|error| match error {
            DraftError::Unbound(_) if self.open_ranges > 0 => {
                Error::rule(&self.context, "a protected range has no end")
            }
            DraftError::TooManyOpenLabels => Limit::FullWitnesses.passed_by(&self.context),
            _ => Error::rule(&self.context, error),
        })?;
        // The numbers of `new` instructions mean nothing outside their fragment.
        if !code.interface().iter().chain(&exit).flat_map(Stack::values).all(Value::is_initialized)
        {
            return Err(Error::rule(&self.context, "an uninitialised object leaves its fragment"));
        }
        let Tape { context, spills, entry, deepest, all_reachable, is_annotated, .. } = self;
        Ok(Bytecode {
            context,
            code,
            spills,
            unpacked: Unpacked::new(),
            entry,
            exit,
            is_annotated,
            deepest: all_reachable.then_some(deepest as u16),
            all_reachable,
        })
    }
}

impl Output for Tape {
    type Instruction = Instruction;
    type Point = Point;
    type Label = Stack;

    #[inline]
    fn draft(&mut self) -> &mut Draft<Point, Stack> {
        &mut self.sink.draft
    }

    #[inline(always)]
    fn fresh_label(&mut self, ty: Option<Stack>) -> Handle {
        match ty {
            Some(stack) => self.declared_label(stack),
            None => self.sink.fresh(Stack::default()),
        }
    }

    fn tell(&mut self, instruction: Instruction, references: &[Handle]) {
        Tape::tell(self, instruction, references);
    }

    #[inline(always)]
    fn attach(&mut self, label: Handle) {
        self.place(label);
    }
}
