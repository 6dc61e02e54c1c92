//! The check of one function, or of one dispatcher.

use impc_base::Level;
use impc_core::check::{Surroundings, Typing};
use impc_core::{Function, FunctionId, FunctionType, Outline, SCRIPT, SETUP};
use rustc_hash::FxHashMap;

use crate::certificate::FunctionHints;
use crate::frames::Allowance;
use crate::lines::FarLines;
use crate::meaning::{Meaning, Pair};
use crate::program::Linked;
use crate::source::{Context, Translated};
use crate::splice::{Spliced, Subject};
use crate::{Checked, Mismatch};

/// What the checks of all functions need to know of the source.
pub struct Known<'o> {
    surroundings: Surroundings<'o>,
    /// The index of each type at which a function value is called.
    dispatchers: FxHashMap<&'o FunctionType<'o>, u32>,
    level: Level,
}

impl<'o> Known<'o> {
    pub fn new(outline: &'o Outline<'o>, level: Level) -> Self {
        let dispatchers = outline.values.called.iter().copied().zip(0..).collect();
        Known { surroundings: Surroundings::new(outline), dispatchers, level }
    }
}

/// The methods of one function.
#[derive(Clone, Copy)]
pub struct Claim<'c> {
    pub linked: &'c Linked<'c>,
    pub far_lines: &'c FarLines,
    /// Its index in [`Linked::entries`].
    pub function: usize,
    pub hints: &'c FunctionHints,
}

/// The size of a function that has been checked.
#[derive(Clone, Copy)]
pub struct Size {
    pub methods: usize,
    pub instructions: usize,
    pub cuts: usize,
    pub jumps: usize,
    pub frame_bytes: u64,
}

/// Working space, which one thread uses for one function after another.
#[derive(Default)]
pub struct Scratch {
    tree: Typing,
    /// The function that was checked last.
    pub(crate) bytecode: Spliced,
    source: Translated,
    meaning: Meaning,
}

impl<'c> Claim<'c> {
    /// Checks that the methods are `function`, whose index for `Program::unit` is `unit`.
    pub fn is_function(
        self,
        unit: usize,
        function: &Function,
        known: &Known,
        scratch: &mut Scratch,
    ) -> Checked<Size> {
        let Scratch { tree, bytecode, source, meaning } = scratch;
        let Known { surroundings, dispatchers, level } = known;
        let mut check = || {
            tree.check(unit, function, surroundings).map_err(Mismatch::malformed)?;
            let unpacks = self.linked.naming().is_wide(function.ty);
            bytecode.read(&Subject {
                unpacks,
                most_cells: function.locals.len() + 1,
                ..self.subject(Allowance::of_function(function, unpacks))
            })?;
            let context = Context { names: &self.linked.names, dispatchers, level: *level };
            source.read(&context, function, self.hints, bytecode)?;
            meaning.check(Pair { locals: function.locals, source, bytecode }, self.hints)?;
            Ok(self.size(bytecode))
        };
        check().map_err(|mismatch: Box<Mismatch>| {
            match function.name {
                SCRIPT => mismatch.within("the top-level statements"),
                SETUP => mismatch.within("the defaults of the top-level variables"),
                name => mismatch.within(format_args!("function `{name}`")),
            }
            .near(function.line)
        })
    }

    /// Checks that the methods are the dispatcher of `members`, which are of type `ty`.
    pub fn is_dispatcher(
        self,
        ty: &FunctionType,
        members: &[FunctionId],
        scratch: &mut Scratch,
    ) -> Checked<Size> {
        let slots = self.linked.parameter_slots(self.function);
        scratch.bytecode.read(&self.subject(Allowance::of_dispatcher(slots, members.len())))?;
        let is_wide = self.linked.naming().is_wide(ty);
        scratch.meaning.check_dispatcher(&scratch.bytecode, (ty, is_wide), members)?;
        Ok(self.size(&scratch.bytecode))
    }

    fn subject<'a>(self, allowance: Allowance<'c, 'a>) -> Subject<'c, 'a> {
        let Claim { linked, far_lines, function, hints } = self;
        Subject { linked, far_lines, function, hints, allowance, unpacks: false, most_cells: 0 }
    }

    fn size(self, bytecode: &Spliced) -> Size {
        Size {
            methods: self.hints.methods.len(),
            instructions: bytecode.methods.iter().map(|method| method.ops.len()).sum(),
            cuts: self.hints.methods.iter().map(|method| method.cuts.len()).sum(),
            jumps: bytecode.jumps,
            frame_bytes: bytecode.frames.bytes(),
        }
    }
}
