//! What a build makes, in each of its forms.

pub(crate) mod jar;

use std::fmt;
use std::sync::OnceLock;

use impc_backend::link::Linked;

use crate::pipeline::{Watch, everything};
use crate::{Diagnostic, Error, Options, OutputFile, Source};

/// A compiled program.
pub struct Build {
    kept: Kept,
    warnings: Vec<Diagnostic>,
}

enum Kept {
    Everything(Linked),
    /// The methods and the hints of a large program take many times the memory of its classes, and
    /// are seldom wanted. They are made again if they are.
    Classes {
        files: Vec<OutputFile>,
        source: Source,
        options: Options,
        again: OnceLock<Linked>,
    },
}

impl Build {
    pub(crate) fn whole(linked: Linked, warnings: Vec<Diagnostic>) -> Self {
        Build { kept: Kept::Everything(linked), warnings }
    }

    pub(crate) fn of_classes(
        files: Vec<OutputFile>,
        warnings: Vec<Diagnostic>,
        source: &Source,
        options: &Options,
    ) -> Self {
        let (source, options, again) = (source.clone(), options.clone(), OnceLock::new());
        Build { kept: Kept::Classes { files, source, options, again }, warnings }
    }

    fn linked(&self) -> &Linked {
        match &self.kept {
            Kept::Everything(linked) => linked,
            Kept::Classes { files, source, options, again } => again.get_or_init(|| {
                let whole = everything(source, options, Watch::NONE).map(|(linked, _)| linked);
                whole.ok().filter(|it| it.files == *files).expect("a source has one build")
            }),
        }
    }

    /// The name to give `java`.
    pub fn class_name(&self) -> String {
        self.stem().replace('/', ".")
    }

    /// What the names of its files start with.
    pub(crate) fn stem(&self) -> &str {
        self.own_class().strip_suffix("$$").unwrap_or(self.own_class())
    }

    /// The internal name of the class that holds the program's top level and its support.
    pub(crate) fn own_class(&self) -> &str {
        self.class_files()[0].name.strip_suffix(".class").expect("it is a class file")
    }

    /// The class that holds the program's top level, and then any others that the program needs.
    pub fn class_files(&self) -> &[OutputFile] {
        match &self.kept {
            Kept::Everything(Linked { files, .. }) | Kept::Classes { files, .. } => files,
        }
    }

    /// The same classes as text for the Jasmin assembler. A field that is named as one of Jasmin's own
    /// words gets `$$` after its name.
    pub fn jasmin_files(&self) -> Result<Vec<OutputFile>, Error> {
        let text = |class: &jvm_emit::Class| {
            Ok(OutputFile::new(format!("{}.j", class.name()), class.to_jasmin_renaming_fields()?))
        };
        let refusal = |error: jvm_emit::Error| Diagnostic::general(error.to_string()).into();
        self.linked().classes.iter().map(text).collect::<Result<_, _>>().map_err(refusal)
    }

    /// The classes in a jar that `java -jar` runs. The same classes always give the same bytes.
    pub fn jar_file(&self) -> OutputFile {
        let bytes = jar::jar(&self.class_name(), self.class_files())
            .expect("writing to memory cannot fail");
        OutputFile::new(format!("{}.jar", self.stem()), bytes)
    }

    /// The certificate, as RON.
    pub fn certificate_file(&self) -> OutputFile {
        let text = self.linked().certificate.to_ron();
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
