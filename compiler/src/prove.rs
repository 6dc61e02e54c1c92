//! Stating the theorem of a build.

use bumpalo_herd::Herd;
use impc_core::Program;
use impc_proof::Build;
use impc_validate::certificate::Certificate;

use crate::pipeline::{Watch, back_end, front_end};
use crate::verify::Stored;
use crate::{Diagnostic, Error, Options, Source};

/// That some classes are equivalent to their source. Coq has yet to check it.
pub(crate) struct Claim {
    pub build: Build,
    /// The options that the classes were built with.
    pub options: Options,
    pub warnings: Vec<Diagnostic>,
}

impl Claim {
    /// The claim about the classes that `source` compiles to.
    pub fn of_new_build(source: &Source, options: &Options) -> Result<Self, Error> {
        let arena = Herd::new();
        let (program, warnings) = front_end(source, options, &arena, Watch::NONE)?;
        let linked = back_end(&program, source, options, Watch::NONE)?;
        let build = terms(source, &program, &linked.class_bytes(), &linked.certificate)?;
        Ok(Claim { build, options: linked.certificate.options, warnings })
    }

    /// The claim about an earlier build, which must pass the validator if `validates`.
    pub fn of_stored_build(
        source: &Source,
        stored: Stored,
        validates: bool,
    ) -> Result<Self, Error> {
        if validates {
            stored.validate(source)?;
        }
        let build = terms(source, &stored.program, &stored.class_bytes(), &stored.certificate)?;
        Ok(Claim { build, options: stored.certificate.options, warnings: stored.warnings })
    }
}

fn terms(
    source: &Source,
    program: &Program,
    classes: &[&[u8]],
    certificate: &Certificate,
) -> Result<Build, Diagnostic> {
    Build::new(program, classes, certificate).map_err(|why| {
        Diagnostic::general(format!("the proof does not cover {}: {why}", source.name()))
            .help("`impc verify` validates it")
    })
}
