//! Translation validation: checks that class files do what their source says.
//!
//! # What is checked
//!
//! The inputs are a program in typed IMP+, the bytes of its classes, and a certificate. They are
//! accepted only if all of this holds:
//!
//! 0. **Shape** ([`program`], [`support`]). The classes form one chain of superclasses. Every member
//!    is a variable or a function of the source, a piece of one function, a dispatcher, or run-time
//!    support whose whole code is in a fixed listing. No member hides another.
//! 1. **Binding** ([`binding`]). In every method the witnesses are valid, compose to the empty
//!    interface, and lead each reference to the target that the bytes have.
//! 2. **Typing** ([`typing`]). In every method but the support, the stacks, locals, frames and
//!    exception table are consistent, and a handler catches only what `throw` throws.
//! 3. **Meaning** ([`meaning`]). For every function, and all values of its parameters: the bytecode
//!    and the source have the same *effects*, on the same operands, on the same lines and in the
//!    same order; and then both return the same value, or both throw the same, or neither ends.
//!    The effects are calls, output and input, reads and writes of fields and elements, new arrays,
//!    throws, and divisions that may fault. Each dispatcher calls the function that its value names.
//!
//! Callees are not looked into: a call is an effect, and the callee is checked by itself. So the
//! program has the output and the faults of its source, but for running out of stack or memory.
//!
//! # How
//!
//! [`splice`] turns the methods of a function into one stack [`code`], and [`source`] turns its
//! source into another. [`meaning`] runs both on symbols, from each cut point to the next. Nothing is
//! run on values, and nothing is compiled again.
//!
//! The certificate says where the cut points are, where each local lives, and which methods are
//! pieces. None of that is believed: a wrong hint can cause a rejection, never an acceptance.
//!
//! This module uses nothing of the code generator or of the class writer, and a test keeps it so.

#[macro_use]
mod mismatch;

mod binding;
mod class;
mod code;
mod lines;
mod meaning;
mod program;
mod source;
mod splice;
mod support;
#[cfg(test)]
mod tests;
mod typing;

use meaning::{Meaning, Pair};
use mismatch::Checked;
pub(crate) use mismatch::Mismatch;
pub(crate) use program::extends_further;
use program::{Linked, is_wide};
use rustc_hash::FxHashMap;
use source::{Context, Translated};
use splice::{Spliced, Subject};

use crate::certificate::Certificate;
use crate::parallel::Workers;
use crate::tree::{FunctionId, FunctionType, Program, SCRIPT, SETUP};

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
pub(crate) fn validate(
    program: &Program,
    file_name: &str,
    classes: &[&[u8]],
    certificate: &Certificate,
    workers: Workers,
) -> Result<Checks, Box<Mismatch>> {
    let Some(main) = &certificate.options.class else { reject!("the certificate names no class") };
    let linked = Linked::new(program, &main.replace('.', "/"), classes, &certificate.functions)?;
    let support = support::recognise(&linked, &certificate.support, file_name)?;

    let mut function_values = FxHashMap::<_, Vec<_>>::default();
    for &function in program.function_values {
        function_values.entry(program.function(function).ty).or_default().push(function);
    }
    let dispatchers = program.called_types.iter().copied().zip(0..).collect();
    let context = Context { names: &linked.names, dispatchers, level: certificate.options.level };
    let far_lines = &support.far_lines;
    let whole =
        Whole { program, certificate, linked: &linked, far_lines, context, function_values };
    let results = workers.map(certificate.functions.len(), Scratch::default, |scratch, index| {
        whole.check(index, scratch).map_err(|it| whole.locate(index, it))
    });

    let (support_methods, jumps) = (support.methods, support.jumps);
    let mut checks = Checks { classes: classes.len(), support_methods, jumps, ..Checks::default() };
    for (result, hints) in results.into_iter().zip(&certificate.functions) {
        let (instructions, jumps) = result?;
        checks.methods += hints.methods.len();
        checks.cuts += hints.methods.iter().map(|method| method.cuts.len()).sum::<usize>();
        checks.instructions += instructions;
        checks.jumps += jumps;
    }
    Ok(checks)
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
#[derive(Default)]
struct Scratch {
    bytecode: Spliced,
    source: Translated,
    meaning: Meaning,
}

impl Whole<'_, '_> {
    /// Checks the function at `index` in the certificate. Gives its instructions and its jumps.
    fn check(&self, index: usize, scratch: &mut Scratch) -> Checked<(usize, usize)> {
        let Scratch { bytecode, source, meaning } = scratch;
        let (linked, far_lines, hints) =
            (self.linked, self.far_lines, &self.certificate.functions[index]);
        let subject =
            Subject { linked, far_lines, function: index, hints, unpacks: false, most_cells: 0 };
        if let Some(dispatcher) = index.checked_sub(self.program.units()) {
            let ty = self.program.called_types[dispatcher];
            bytecode.read(&subject)?;
            meaning.check_dispatcher(
                bytecode,
                ty,
                self.function_values.get(ty).map_or(&[], Vec::as_slice),
            )?;
        } else {
            let function = self.program.unit(index);
            bytecode.read(&Subject {
                unpacks: is_wide(function.ty),
                most_cells: function.locals.len() + 1,
                ..subject
            })?;
            source.read(&self.context, function, hints, bytecode)?;
            meaning.check(Pair { locals: function.locals, source, bytecode }, hints)?;
        }
        Ok((bytecode.methods.iter().map(|method| method.ops.len()).sum(), bytecode.jumps))
    }

    fn locate(&self, index: usize, mismatch: Box<Mismatch>) -> Box<Mismatch> {
        if let Some(dispatcher) = index.checked_sub(self.program.units()) {
            return mismatch.within(format_args!(
                "the dispatcher for `{}`",
                self.program.called_types[dispatcher]
            ));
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
