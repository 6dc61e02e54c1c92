//! Translation validation: checks that class files do what their source says.
//!
//! # What is checked
//!
//! The inputs are a typed tree, the bytes of its classes, and a certificate. They are accepted only
//! if all of this holds:
//!
//! - **Tree** ([`Typing`]). The tree has the types and the order of assignments that it promises.
//! - **Shape** (`class`, `program`, `support`). A JVM loads the classes, which form one chain
//!   of superclasses. Every member is a variable or a function of the source, a piece of one
//!   function, a dispatcher, or run-time support whose whole code is in a fixed listing. No member
//!   hides another.
//! - **Binding** (`binding`). In every method the witnesses are valid, compose to the empty
//!   interface, and lead each reference to the target that the bytes have.
//! - **Typing** (`typing`). In every method but the support, the stacks, locals, frames and
//!   exception table are consistent, and a handler catches only what `throw` throws.
//! - **Meaning** (`meaning`). For every function, and all values of its parameters: the bytecode
//!   and the source have the same *effects*, on the same operands, on the same lines and in the
//!   same order; and then both return the same value, or both throw the same, or neither ends.
//!   The effects are calls, output and input, reads and writes of fields and elements, new arrays,
//!   throws, and divisions that may fault. Each dispatcher calls the function that its value names.
//! - **Frames** (`frames`). The class asks for enough stack for the recursion that is promised.
//!
//! Callees are not looked into: a call is an effect, and the callee is checked by itself. So the
//! program has the output and the faults of its source, but for running out of stack or memory.
//!
//! # How
//!
//! `splice` turns the methods of a function into one stack `code`, and `source` turns its
//! source into another. `meaning` runs both on symbols, from each cut point to the next. Nothing is
//! run on values, and nothing is compiled again.
//!
//! The certificate says where the cut points are, where each local lives, and which methods are
//! pieces. None of that is believed: each hint is checked for what is assumed of it.
//!
//! # Invariants
//!
//! - It cannot import the back end or `jvm-emit`, and has its own names for all that is the JVM's.
//! - Any bytes and any certificate get a verdict: no panic, and no hang.
//! - What an earlier release built, it accepts.
//!
//! This crate is internal to `impc`, and promises nothing from one release to the next.

#[macro_use]
mod mismatch;

mod binding;
pub mod certificate;
mod class;
mod code;
mod frames;
mod lines;
mod meaning;
mod program;
mod source;
mod splice;
mod support;
#[cfg(test)]
mod tests;
mod typing;

use frames::Allowance;
use impc_base::workers::Workers;
use impc_core::check::{Flaw, Typing};
use impc_core::{FunctionId, FunctionType, Program, SCRIPT, SETUP};
use meaning::{Meaning, Pair};
use mismatch::Checked;
pub use mismatch::Mismatch;
use program::{Linked, is_wide};
pub use program::{MOST_CLASSES, extends_further, is_in_reserved_package};
use rustc_hash::FxHashMap;
use source::{Context, Translated};
use splice::{Spliced, Subject};

use crate::certificate::Certificate;

/// How much a validation checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checks {
    /// The class files.
    pub classes: usize,
    /// The methods that were checked against the source.
    pub methods: usize,
    /// The instructions in those.
    pub instructions: usize,
    /// The cut points in those.
    pub cuts: usize,
    /// The methods that were recognised as run-time support.
    pub support_methods: usize,
    /// The references, in all methods, whose witnesses were followed.
    pub jumps: usize,
}

/// Checks `classes`, which are the main class and then its superclasses, against `program`, which
/// was read from the file `file_name`.
pub fn validate(
    program: &Program,
    file_name: &str,
    classes: &[&[u8]],
    certificate: &Certificate,
    workers: Workers,
) -> Result<Checks, Box<Mismatch>> {
    let Some(main) = &certificate.options.class else { reject!("the certificate names no class") };
    let linked = Linked::new(program, main, classes, &certificate.functions)?;
    let support = support::recognise(&linked, &certificate.support, file_name)?;

    let mut function_values = FxHashMap::<_, Vec<_>>::default();
    for &id in program.function_values {
        let Some(function) = program.functions.get(id.0 as usize) else {
            reject!("the typed tree is malformed: {}", Flaw::Missing)
        };
        function_values.entry(function.ty).or_default().push(id);
    }
    let dispatchers = program.called_types.iter().copied().zip(0..).collect();
    let context = Context { names: &linked.names, dispatchers, level: certificate.options.level };
    let far_lines = &support.far_lines;
    let whole =
        Whole { program, certificate, linked: &linked, far_lines, context, function_values };
    let scratch = || Scratch {
        tree: Typing::new(program),
        bytecode: Spliced::default(),
        source: Translated::default(),
        meaning: Meaning::default(),
    };
    let results = workers.map(certificate.functions.len(), scratch, |scratch, index| {
        whole.check(index, scratch).map_err(|it| whole.locate(index, it))
    });
    let functions = results.into_iter().collect::<Checked<Vec<_>>>()?;

    let (declared, others) = functions.split_at(program.functions.len());
    let dearest = |all: &[Size]| all.iter().map(|it| it.frame_bytes).max().unwrap_or(0);
    let dispatcher = if support.has_room_for_dispatchers { dearest(&others[2..]) } else { 0 };
    frames::check_stack_size(
        support.stack_size,
        dearest(&others[..2]),
        dearest(declared) + dispatcher,
    )?;

    let methods = || certificate.functions.iter().flat_map(|function| &function.methods);
    Ok(Checks {
        classes: classes.len(),
        methods: methods().count(),
        instructions: functions.iter().map(|it| it.instructions).sum(),
        cuts: methods().map(|method| method.cuts.len()).sum(),
        support_methods: support.methods,
        jumps: support.jumps + functions.iter().map(|it| it.jumps).sum::<usize>(),
    })
}

/// The size of a function that has been checked.
struct Size {
    instructions: usize,
    jumps: usize,
    frame_bytes: u64,
}

/// What the checks of all functions share.
struct Whole<'w, 'a> {
    program: &'w Program<'a>,
    certificate: &'w Certificate,
    linked: &'w Linked<'w>,
    far_lines: &'w lines::FarLines,
    context: Context<'w>,
    /// The functions of each type that are used as values.
    function_values: FxHashMap<&'w FunctionType<'w>, Vec<FunctionId>>,
}

/// Working space, which one thread uses for one function after another.
struct Scratch<'w, 'a> {
    tree: Typing<'w, 'a>,
    bytecode: Spliced,
    source: Translated,
    meaning: Meaning,
}

impl<'a> Whole<'_, 'a> {
    /// Checks the function at `index` in the certificate.
    fn check(&self, index: usize, scratch: &mut Scratch<'_, 'a>) -> Checked<Size> {
        let Scratch { tree, bytecode, source, meaning } = scratch;
        let (linked, far_lines, hints) =
            (self.linked, self.far_lines, &self.certificate.functions[index]);
        let subject = |allowance| Subject {
            linked,
            far_lines,
            function: index,
            hints,
            allowance,
            unpacks: false,
            most_cells: 0,
        };
        if let Some(dispatcher) = index.checked_sub(self.program.units()) {
            let ty = self.program.called_types[dispatcher];
            let members = self.function_values.get(ty).map_or(&[][..], Vec::as_slice);
            bytecode.read(&subject(Allowance::of_dispatcher(
                linked.parameter_slots(index),
                members.len(),
            )))?;
            meaning.check_dispatcher(bytecode, ty, members)?;
        } else {
            let function = self.program.unit(index);
            tree.check(function).map_err(|it| {
                Mismatch::new(format_args!("the typed tree is malformed: {}", it.flaw))
                    .near(it.line)
            })?;
            bytecode.read(&Subject {
                unpacks: is_wide(function.ty),
                most_cells: function.locals.len() + 1,
                ..subject(Allowance::of_function(function))
            })?;
            source.read(&self.context, function, hints, bytecode)?;
            meaning.check(Pair { locals: function.locals, source, bytecode }, hints)?;
        }
        let instructions = bytecode.methods.iter().map(|method| method.ops.len()).sum();
        Ok(Size { instructions, jumps: bytecode.jumps, frame_bytes: bytecode.frames.bytes() })
    }

    fn locate(&self, index: usize, mismatch: Box<Mismatch>) -> Box<Mismatch> {
        if let Some(dispatcher) = index.checked_sub(self.program.units()) {
            return mismatch.within(format_args!("the dispatcher `$call{dispatcher}`"));
        }
        let function = self.program.unit(index);
        match function.name {
            SCRIPT => mismatch.within("the top-level statements"),
            SETUP => mismatch.within("the defaults of the top-level variables"),
            name => mismatch.within(format_args!("function `{name}`")),
        }
        .near(function.line)
    }
}
