//! The passes, in order.
//!
//! ```text
//! front_end         parse, check
//! back_end
//!   function        hoist, split, contextualise, lower, remove nops, optimise, assemble
//!                   write, validate
//! ```
//!
//! [`batches`] runs the same passes in another order, when only the classes of a large source are wanted.

mod batches;
mod front_end;
mod function;
mod generated;
mod watch;

use bumpalo_herd::Herd;
pub(crate) use front_end::{Language, front_end, language, syntax_of};
use function::Unit;
use generated::{dispatchers, support};
use impc_backend::link::{Compiled, Contents, Linked, MOST_CLASSES, Object, link};
use impc_backend::runtime::Runtime;
use impc_backend::symbols::{Symbols, class_name};
use impc_base::workers::Workers;
use impc_base::{Error, Options, OutputFile};
use impc_core::Program;
use impc_validate::{Checks, Mismatch, is_in_reserved_package, validate};
use jvm_emit::Error as EmitError;
pub use watch::Pass;
pub(crate) use watch::{Observer, Product, Subject, Watch};

use crate::{Diagnostic, Source};

/// Whether a build of `source` is worth doing in [`batches`].
pub(crate) fn is_large(source: &Source) -> bool {
    source.text().len() >= 2 * batches::BYTES
}

/// From text to validated classes, with their methods and their certificate, and the warnings.
pub(crate) fn everything(
    source: &Source,
    options: &Options,
    watch: Watch,
) -> Result<(Linked, Vec<Diagnostic>), Error> {
    let arena = Herd::new();
    let (program, warnings) = front_end(source, options, &arena, watch)?;
    Ok((back_end(&program, source, options, watch)?, warnings))
}

/// The class files of a build, and its warnings.
type Classes = (Vec<OutputFile>, Vec<Diagnostic>);

/// From text to validated classes. Nothing else is kept, or made in vain.
pub(crate) fn classes_only(
    source: &Source,
    options: &Options,
    watch: Watch,
) -> Result<Classes, Error> {
    if let Some(built) = batches::compile(source, options, batches::BYTES, watch) {
        return built;
    }
    let arena = Herd::new();
    let (program, warnings) = front_end(source, options, &arena, watch)?;
    Ok((classes(&program, source, options, !options.skip_validation, watch)?.files, warnings))
}

/// From the core tree to validated classes, with their methods and their certificate.
pub(crate) fn back_end<'a>(
    program: &'a Program<'a>,
    source: &Source,
    options: &Options,
    watch: Watch,
) -> Result<Linked, Error> {
    classes(program, source, options, true, watch)
}

/// The passes on each function are in [`function`].
fn classes<'a>(
    program: &'a Program<'a>,
    source: &Source,
    options: &Options,
    with_hints: bool,
    watch: Watch,
) -> Result<Linked, Error> {
    let options = &options.with(|it| it.integers = impc_imp::integers_of(source, it));
    let workers = Workers::for_source(source.text().len());
    let main = main_class(source, options, program.classes)?;
    let symbols = &Symbols::new(program.outline(), &main).map_err(emitting)?;
    let unit = |(): &mut (), index| {
        let unit = Unit { symbols, options, index, function: program.unit(index), with_hints };
        let mut compiled = function::compile(unit, watch)?;
        // An object has them so, and a source has the same classes however it is compiled.
        if is_large(source) && index < program.functions.len() {
            compiled.methods.iter_mut().for_each(jvm_emit::Method::use_wide_constants);
        }
        Ok(compiled)
    };
    let functions = workers.map(program.units(), || (), unit).into_iter();
    let functions = functions.collect::<Result<_, _>>().map_err(emitting)?;
    let linked = put_together(symbols, &[], functions, source, options, watch)?;
    if !options.skip_validation {
        certify(program, source, &linked, workers, watch)?;
    }
    Ok(linked)
}

/// Adds the methods that are in no source, and links all into classes.
fn put_together(
    symbols: &Symbols,
    objects: &[Object],
    functions: Vec<Compiled>,
    source: &Source,
    options: &Options,
    watch: Watch,
) -> Result<Linked, Error> {
    let generating = watch.on(Subject::Support);
    let dispatchers = dispatchers(symbols, options, generating).map_err(emitting)?;
    let mut contents = Contents { objects, functions, dispatchers };
    let runtime = Runtime::new(symbols, options.witnesses).map_err(emitting)?;
    let support = support(&runtime, &mut contents, source, generating).map_err(emitting)?;
    let workers = Workers::for_source(source.text().len());
    let write = || link(&runtime, contents, support, source.file_name(), options, workers);
    let linked = watch.pass(Pass::Write, write).map_err(emitting)?;
    if linked.classes.len() - symbols.outline.classes.declared().len() > MOST_CLASSES {
        let limit = format!("the program has more constants than {MOST_CLASSES} classes hold");
        return Err(Diagnostic::general(limit).into());
    }
    Ok(linked)
}

/// Checks the classes against the program.
fn certify(
    program: &Program,
    source: &Source,
    linked: &Linked,
    workers: Workers,
    watch: Watch,
) -> Result<Checks, Error> {
    let classes = linked.class_bytes();
    let check = || validate(program, source.file_name(), &classes, &linked.certificate, workers);
    watch.pass(Pass::Validate, check).map_err(|mismatch| mismatched(&mismatch, source))
}

/// Classes that were just built can differ from their source only by a bug.
fn mismatched(mismatch: &Mismatch, source: &Source) -> Error {
    Error::internal(mismatch.against(source.name()))
}

/// The internal name of the class that `java` is given. If the source names its `classes`, it is one
/// of those.
pub(crate) fn main_class(
    source: &Source,
    options: &Options,
    classes: &impc_core::Classes,
) -> Result<String, Error> {
    if let Some(first) = classes.classes.iter().find(|it| it.line != 0) {
        let entry = classes.entry.map(|it| classes.class(classes.method(it).class).name);
        return Ok(entry.or(options.class.as_deref()).unwrap_or(first.name).into());
    }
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
        let (linked, _) = everything(&source, &options, Watch::NONE).unwrap();
        let edited = impc_testkit::typed(&text.replace("<=", "<"), &options);
        let error =
            certify(&edited, &source, &linked, Workers::for_source(0), Watch::NONE).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Internal);
        let expected = "test.imp:2: in function `small`, the bytecode tests another condition";
        assert!(error.to_string().ends_with(expected), "{error}");
    }
}
