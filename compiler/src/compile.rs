//! The whole pipeline in one call.

use bumpalo_herd::Herd;

use crate::pipeline::{Watch, classes_only, everything, front_end, is_large};
use crate::{Build, Diagnostic, Error, Options, Source};

/// Compiles a program to class files, and checks them against it unless `options` say not to.
pub fn compile(source: &Source, options: &Options) -> Result<Build, Error> {
    compile_for(Wanted::Classes, source, options, Watch::NONE)
}

/// Parses and type checks a program, and gives its warnings.
pub fn check(source: &Source, options: &Options) -> Result<Vec<Diagnostic>, Error> {
    front_end(source, options, &Herd::new(), Watch::NONE).map(|(_, warnings)| warnings)
}

/// What will be asked of a [`Build`].
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    /// Its classes. Anything else may take a second compilation.
    Classes,
    /// Its Jasmin text or its certificate too.
    Everything,
}

pub(crate) fn compile_for(
    wanted: Wanted,
    source: &Source,
    options: &Options,
    watch: Watch,
) -> Result<Build, Error> {
    if wanted == Wanted::Classes && is_large(source) {
        let (files, warnings) = classes_only(source, options, watch)?;
        return Ok(Build::of_classes(files, warnings, source, options));
    }
    let (linked, warnings) = everything(source, options, watch)?;
    Ok(Build::whole(linked, warnings))
}
