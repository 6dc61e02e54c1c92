//! What a build makes, in each of its forms.

mod jar;
mod replace;

use std::fmt;

use bumpalo_herd::Herd;
pub(crate) use replace::{cannot_write, replace_files};

use crate::error::emitting;
use crate::link::Linked;
use crate::pipeline::{Watch, back_end, front_end};
use crate::{Diagnostic, Error, Options, Source};

/// A file that a build makes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutputFile {
    /// Its path from the output folder, with `/` after each package.
    pub name: String,
    /// What it holds.
    pub bytes: Vec<u8>,
}

/// A compiled program.
pub struct Build {
    pub(crate) linked: Linked,
    warnings: Vec<Diagnostic>,
}

/// Compiles a program to class files, and checks them against it unless `options` say not to.
pub fn compile(source: &Source, options: &Options) -> Result<Build, Error> {
    Build::watched(source, options, Watch::NONE)
}

/// Parses and type checks a program, and gives its warnings.
pub fn check(source: &Source, options: &Options) -> Result<Vec<Diagnostic>, Error> {
    front_end(source, options, &Herd::new(), Watch::NONE).map(|(_, warnings)| warnings)
}

impl Build {
    pub(crate) fn watched(source: &Source, options: &Options, watch: Watch) -> Result<Self, Error> {
        let arena = Herd::new();
        let (program, warnings) = front_end(source, options, &arena, watch)?;
        Ok(Build { linked: back_end(&program, source, options, watch)?, warnings })
    }

    /// The name to give `java`.
    pub fn class_name(&self) -> String {
        self.stem().replace('/', ".")
    }

    /// What the names of its files start with.
    pub(crate) fn stem(&self) -> &str {
        self.linked.classes[0].name().as_str()
    }

    /// The main class, and then any others that the program needs.
    pub fn class_files(&self) -> &[OutputFile] {
        &self.linked.files
    }

    /// The same classes as text for the Jasmin assembler.
    pub fn jasmin_files(&self) -> Result<Vec<OutputFile>, Error> {
        let text = |class: &jvm_emit::Class| {
            Ok(OutputFile { name: format!("{}.j", class.name()), bytes: class.to_jasmin()?.into() })
        };
        self.linked.classes.iter().map(text).collect::<Result<_, _>>().map_err(emitting)
    }

    /// The classes in a jar that `java -jar` runs. The same classes always give the same bytes.
    pub fn jar_file(&self) -> OutputFile {
        let bytes = jar::jar(&self.class_name(), self.class_files())
            .expect("writing to memory cannot fail");
        OutputFile { name: format!("{}.jar", self.stem()), bytes }
    }

    /// The certificate, as RON.
    pub fn certificate_file(&self) -> OutputFile {
        let text = self.linked.certificate.to_ron();
        OutputFile { name: format!("{}.cert.ron", self.stem()), bytes: text.into() }
    }

    /// What is doubtful in the source, though it compiles.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl fmt::Debug for Build {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Build").field("class_name", &self.class_name()).finish_non_exhaustive()
    }
}
