//! The output of both writers: a draft that takes only what the typing rules allow.

mod blame;
mod claims;
mod labels;
mod quick;
mod ranges;
mod scopes;
mod sink;

use std::fmt::Display;
use std::sync::Arc;

use claims::Claim;
use labels::{Arrival, Progress};
use quick::NearLocal;
use ranges::OpenRange;
use scopes::Scopes;
use separation::code::{Draft, DraftError, Handle, Instruction as _};
use separation::writer::Output;
use sink::Sink;

use crate::check::{Context, ForeignUse, Knowledge, Phase, State};
use crate::instruction::{Point, Spills, Unpacked, Word};
use crate::symbol::{check_name, fits};
use crate::{
    Bytecode, ClassName, Constant, Error, Hierarchy, Instruction, Limit, LocalName, Op, Slot,
    Stack, Type, Value,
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
    ranges: Vec<OpenRange>,
    scopes: Scopes,
    /// Whether any code so far comes after a constructor's call of another.
    has_constructed: bool,
    claims: Vec<Claim>,
    /// How many points there were after the last upcast, and the class that the verifier sees there.
    last_upcast: Option<(usize, ClassName)>,
    /// A number of points, and how many of them are instructions.
    counted: (usize, usize),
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
            has_constructed: entry.phase() == Phase::Ordinary,
            entry,
            objects: 0,
            ranges: Vec::new(),
            scopes: Scopes::default(),
            claims: Vec::new(),
            last_upcast: None,
            counted: (0, 0),
            all_reachable: true,
        };
        tape.set_depth(tape.entry.slots());
        tape.list_near_locals();
        tape
    }

    pub fn use_full_witnesses(&mut self) {
        // The first label has the index 0.
        if !self.points().is_empty() || self.fresh_label(None).index() > 0 {
            return self.break_rule("full witnesses are asked for after the code has begun");
        }
        self.sink = Sink::full();
    }

    pub fn use_hierarchy(&mut self, hierarchy: &Hierarchy) {
        if self.context.owner.is_some() || !self.points().is_empty() {
            return self
                .break_rule("a hierarchy is given to the class, or before the code has begun");
        }
        self.context.knowledge = Knowledge::Hierarchy(hierarchy.clone());
    }

    fn points(&self) -> &[Point] {
        self.sink.draft.instructions()
    }

    /// Ends the scope of a label.
    #[inline]
    pub fn release(&mut self, label: Handle) {
        self.sink.release(label);
    }

    /// Checks an instruction, and appends it.
    pub fn tell(&mut self, instruction: Instruction, references: &[Handle]) {
        if self.live {
            self.check_and_append(None, instruction, references);
        }
    }

    /// `written` is the user's operation, if that is not the instruction itself.
    fn check_and_append(
        &mut self,
        written: Option<&dyn Display>,
        instruction: Instruction,
        references: &[Handle],
    ) {
        let (phase, is_foreign) =
            (self.state.phase, self.state.is_foreign_use(&instruction, &self.context));
        if let Err(refusal) = self.state.step(&instruction, &self.context) {
            let written = written.unwrap_or(&instruction);
            return self.fail(self.state.explain(*refusal, written, &self.context));
        }
        if is_foreign {
            self.check_foreign_use(instruction.clone());
        }
        if self.state.phase != phase {
            self.has_constructed = true;
            self.check_protected_phase();
        }
        let (growth, word) = (instruction.growth(), self.spills.pack(instruction));
        self.set_depth(self.depth + growth);
        self.sink.tell(Point::new(word, self.line), references);
        for &label in references {
            self.arrive(label, Arrival::Jump);
        }
        if !word.falls_through() {
            self.live = false;
        }
    }

    fn check_foreign_use(&mut self, instruction: Instruction) {
        let foreign = ForeignUse { instruction, location: self.location() };
        let checked = match (self.context.hierarchy(), &self.context.owner) {
            (None, _) => Err(foreign.refusal()),
            (Some(hierarchy), Some(owner)) => foreign.check(&owner.name, hierarchy),
            (Some(_), None) => Ok(()),
        };
        match checked {
            Ok(()) => self.context.foreign_uses.push(foreign),
            Err(error) => self.fail(error),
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

    /// The same, for an instruction that the user's operation has chosen.
    fn emit_as(&mut self, written: &str, instruction: Instruction) {
        if self.live {
            self.check_and_append(Some(&written), instruction, &[]);
        }
    }

    pub fn constant(&mut self, constant: &Constant) {
        self.emit(match constant {
            &Constant::Int(value) => Instruction::Int(value),
            &Constant::Long(value) => Instruction::Long(value),
            &Constant::Float(value) => Instruction::Float(value),
            &Constant::Double(value) => Instruction::Double(value),
            Constant::String(text) => return self.string(text),
            Constant::Class(class) => Instruction::Class(class.clone()),
            other => Instruction::Constant(Arc::new(other.clone())),
        });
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
        let op = Op::for_elements(element)[usize::from(store)];
        self.emit_as(if store { "array_store" } else { "array_load" }, Instruction::Op(op));
    }

    /// Returns with the opcode for the method's result.
    pub fn leave(&mut self) {
        let ops = [Op::Ireturn, Op::Lreturn, Op::Freturn, Op::Dreturn, Op::Areturn];
        let op =
            self.context.method.result().map_or(Op::Return, |result| ops[result.kind() as usize]);
        self.emit_as("leave", Instruction::Op(op));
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
        let keys = Arc::new(cases.iter().map(|(key, _)| *key).collect());
        if self.live {
            self.check_and_append(Some(&"switch"), Instruction::Switch(keys), &targets);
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
        if local.is_some() && !self.state.scoped.is_empty() {
            self.scopes.named.insert(slot);
        } else if local.is_none() {
            self.scopes.named.remove(&slot);
        }
        // A scope may end in dead code.
        self.check_and_append(Some(&"name"), Instruction::Name(slot, local), &[]);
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

    pub fn finish(mut self) -> Result<Bytecode, Error> {
        self.check_complete();
        if let Some(error) = self.error {
            return Err(error);
        }
        if !self.claims.is_empty() {
            self.check_claims()?;
        }
        let exit = self.live.then(|| self.state.to_unscoped_stack());
        let code = self.sink.finish().map_err(|error| match error {
            DraftError::TooManyOpenLabels => Limit::FullWitnesses.passed_by(&self.context),
            _ => Error::rule(&self.context, error),
        })?;
        // The numbers of `new` instructions mean nothing outside their fragment.
        if !code.interface().iter().chain(&exit).flat_map(Stack::values).all(Value::is_initialized)
        {
            return Err(Error::rule(&self.context, "an uninitialised object leaves its fragment"));
        } else if code.interface().iter().any(|stack| stack.scope().is_some()) {
            return Err(Error::rule(&self.context, "an exported label is in the scope of a local"));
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
