//! What a build makes, in each of its forms.

mod jar;

use std::fmt;

use impc_backend::link::Linked;

use crate::pipeline::emitting;
use crate::{Diagnostic, Error, OutputFile};

/// A compiled program.
pub struct Build {
    pub(crate) linked: Linked,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Build {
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
            Ok(OutputFile::new(format!("{}.j", class.name()), class.to_jasmin()?))
        };
        self.linked.classes.iter().map(text).collect::<Result<_, _>>().map_err(emitting)
    }

    /// The classes in a jar that `java -jar` runs. The same classes always give the same bytes.
    pub fn jar_file(&self) -> OutputFile {
        let bytes = jar::jar(&self.class_name(), self.class_files())
            .expect("writing to memory cannot fail");
        OutputFile::new(format!("{}.jar", self.stem()), bytes)
    }

    /// The certificate, as RON.
    pub fn certificate_file(&self) -> OutputFile {
        let text = self.linked.certificate.to_ron();
        OutputFile::new(format!("{}.cert.ron", self.stem()), text)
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
