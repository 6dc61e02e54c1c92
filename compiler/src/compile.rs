//! The whole pipeline in one call.

use bumpalo_herd::Herd;

use crate::pipeline::{Watch, back_end, front_end};
use crate::{Build, Diagnostic, Error, Options, Source};

/// Compiles a program to class files, and checks them against it unless `options` say not to.
pub fn compile(source: &Source, options: &Options) -> Result<Build, Error> {
    compile_watched(source, options, Watch::NONE)
}

/// Parses and type checks a program, and gives its warnings.
pub fn check(source: &Source, options: &Options) -> Result<Vec<Diagnostic>, Error> {
    front_end(source, options, &Herd::new(), Watch::NONE).map(|(_, warnings)| warnings)
}

pub(crate) fn compile_watched(
    source: &Source,
    options: &Options,
    watch: Watch,
) -> Result<Build, Error> {
    let arena = Herd::new();
    let (program, warnings) = front_end(source, options, &arena, watch)?;
    Ok(Build { linked: back_end(&program, source, options, watch)?, warnings })
}
