//! The passes, in order.
//!
//! ```text
//! front_end         parse, check
//! back_end
//!   function        hoist, split, contextualise, lower, remove nops, optimise, assemble
//!                   write, validate
//! ```

mod function;
mod generated;
mod watch;

use bumpalo_herd::Herd;
use generated::{dispatchers, support};
use impc_backend::link::{Linked, MOST_CLASSES, link};
use impc_backend::runtime::Runtime;
use impc_backend::symbols::{Symbols, class_name};
use impc_base::workers::Workers;
use impc_base::{Error, Options};
use impc_core::Program;
use impc_core::check::check_program;
use impc_validate::{Checks, is_in_reserved_package, validate};
use jvm_emit::Error as EmitError;
pub use watch::Pass;
pub(crate) use watch::{Observer, Product, Subject, Watch};

use crate::{Diagnostic, Source};

/// From text to the core tree, which lives in `arena`, and the warnings.
pub(crate) fn front_end<'a>(
    source: &'a Source,
    options: &Options,
    arena: &'a Herd,
    watch: Watch,
) -> Result<(Program<'a>, Vec<Diagnostic>), Error> {
    let (syntax_arena, mut diagnostics) = (Herd::new(), Vec::new());
    let program = watch
        .pass(Pass::Parse, || {
            impc_imp::parse(source, options, &syntax_arena, &mut diagnostics).ok_or(())
        })
        .and_then(|syntax| {
            watch.pass(Pass::Check, || {
                impc_imp::check(&syntax, source, options, arena, &mut diagnostics).ok_or(())
            })
        });
    match program {
        Ok(program) => {
            debug_assert_eq!(check_program(&program), Ok(()));
            Ok((program, diagnostics))
        }
        Err(()) => Err(Error::rejected(diagnostics)),
    }
}

/// From the core tree to validated classes. The passes on each function are in [`function`].
pub(crate) fn back_end<'a>(
    program: &'a Program<'a>,
    source: &Source,
    options: &Options,
    watch: Watch,
) -> Result<Linked, Error> {
    let workers = Workers::for_source(source.text().len());
    let class = main_class(source, options)?;
    let options = &options.with(|it| it.integers = impc_imp::integers_of(source, it));
    let linked = generate(program, &class, source, options, workers, watch).map_err(emitting)?;
    if linked.classes.len() > MOST_CLASSES {
        let limit = format!("the program has more constants than {MOST_CLASSES} classes hold");
        return Err(Diagnostic::general(limit).into());
    }
    if !options.skip_validation {
        certify(program, source, &linked, workers, watch)?;
    }
    Ok(linked)
}

/// Checks the classes against the program. They can differ only by a bug.
fn certify(
    program: &Program,
    source: &Source,
    linked: &Linked,
    workers: Workers,
    watch: Watch,
) -> Result<Checks, Error> {
    let classes: Vec<&[u8]> = linked.files.iter().map(|file| &file.bytes[..]).collect();
    let check = || validate(program, source.file_name(), &classes, &linked.certificate, workers);
    watch
        .pass(Pass::Validate, check)
        .map_err(|mismatch| Error::internal(mismatch.against(source.name())))
}

fn generate<'a>(
    program: &'a Program<'a>,
    class: &str,
    source: &Source,
    options: &Options,
    workers: Workers,
    watch: Watch,
) -> Result<Linked, EmitError> {
    let symbols = Symbols::new(program, class)?;
    let unit = |(): &mut (), unit| {
        function::compile(&symbols, options, unit, watch.on(Subject::Unit(unit)))
    };
    let mut functions =
        workers.map(program.units(), || (), unit).into_iter().collect::<Result<Vec<_>, _>>()?;
    functions.extend(dispatchers(&symbols, options, watch.on(Subject::Support))?);

    let runtime = Runtime::new(&symbols, options.witnesses)?;
    let support = support(&runtime, &mut functions, source, watch.on(Subject::Support))?;
    watch.pass(Pass::Write, || {
        link(&runtime, functions, support, source.file_name(), options, workers)
    })
}

/// The internal name of the class that `source` becomes.
pub(crate) fn main_class(source: &Source, options: &Options) -> Result<String, Error> {
    let name = options.class.clone().unwrap_or_else(|| class_name::derived(source.file_name()));
    let internal = class_name::internal(&name).map_err(Error::usage)?;
    if is_in_reserved_package(&name) {
        let message =
            format!("{name:?} is not a class name: the JVM keeps that package for itself");
        return Err(Error::usage(message));
    }
    Ok(internal)
}

/// What the emitter refuses is too large for any class file, or else wrongly generated.
pub(crate) fn emitting(error: EmitError) -> Error {
    match error {
        EmitError::TooLarge { limit: jvm_emit::Limit::FullWitnesses, .. } => {
            Diagnostic::general(error.to_string())
                .help("`--witnesses compact` has no such limit")
                .into()
        }
        EmitError::TooLarge { .. } => Diagnostic::general(error.to_string()).into(),
        _ => Error::internal(error),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    #[test]
    fn a_mismatch_in_a_build_is_a_bug_that_names_its_function_and_line() {
        let text = "bool small(int n) {\n  return n <= 9;\n}";
        let (options, source) = (Options::default(), Source::new("test.imp", text));
        let linked = crate::compile(&source, &options).unwrap().linked;
        let edited = impc_testkit::typed(&text.replace("<=", "<"), &options);
        let error =
            certify(&edited, &source, &linked, Workers::for_source(0), Watch::NONE).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Internal);
        let expected = "test.imp:2: in function `small`, the bytecode tests another condition";
        assert!(error.to_string().ends_with(expected), "{error}");
    }
}
