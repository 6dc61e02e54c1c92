//! Checking an earlier build against its source.

use std::io;

use bumpalo_herd::Herd;
use impc_base::workers::Workers;
use impc_core::{Classes, Program};
use impc_validate::certificate::Certificate;
use impc_validate::{Checks, MOST_CLASSES, declared_classes, extends_further, own_class, validate};

use crate::pipeline::{Language, Watch, front_end, language, main_class, syntax_of};
use crate::{Diagnostic, Error, Options, Source, Syntax};

/// What [`verify`] found to be right.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verified {
    /// The options of the build, from its certificate. `integers`, `for_end`, `state` and `syntax`
    /// decide what the source means, so compare them with what you meant.
    pub options: Options,
    /// The syntax that the source was read in, also if `options` left that to its text.
    pub syntax: Syntax,
    /// How much was checked.
    pub checks: Checks,
}

/// Checks the class files of an earlier build against `source`, with that build's certificate.
///
/// `class` is the name that the build gave the main class, or `None` for the default. `read` gives
/// the bytes of a file of the build, by its [name](crate::OutputFile::name).
///
/// ```
/// use impc::{Options, Source};
///
/// let source = Source::new("half.imp", "println(read() / 2);");
/// let build = impc::compile(&source, &Options::default())?;
/// let files = [build.class_files(), &[build.certificate_file()]].concat();
/// let read = |name: &str| match files.iter().find(|file| file.name == name) {
///     Some(file) => Ok(file.bytes.clone()),
///     None => Err(std::io::ErrorKind::NotFound.into()),
/// };
/// assert_eq!(impc::verify(&source, None, read)?.checks.classes, 1);
///
/// let edited = Source::new("half.imp", "println(read() >> 1);");
/// assert!(impc::verify(&edited, None, read).is_err());
/// # Ok::<(), impc::Error>(())
/// ```
///
/// # Errors
/// If a file is missing or damaged, the source does not compile, or the classes do not match it.
pub fn verify(
    source: &Source,
    class: Option<&str>,
    read: impl FnMut(&str) -> io::Result<Vec<u8>>,
) -> Result<Verified, Error> {
    let arena = Herd::new();
    let stored = Stored::read(source, class, &arena, read)?;
    let checks = stored.validate(source)?;
    let options = stored.certificate.options;
    Ok(Verified { syntax: syntax_of(source, &options), options, checks })
}

/// The files of an earlier build, and the tree of its source as the certificate's options read it.
pub(crate) struct Stored<'a> {
    /// The program's own class, its superclasses, and then the declared classes.
    classes: Vec<Vec<u8>>,
    pub certificate: Certificate,
    pub program: Program<'a>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Stored<'a> {
    /// Reads the build of `source`. `class` and `read` are those of [`verify`].
    pub fn read(
        source: &'a Source,
        class: Option<&str>,
        arena: &'a Herd,
        mut read: impl FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Self, Error> {
        let stem = stem(source, class)?;
        let unusable =
            |name: &str, why: String| Diagnostic::general(format!("cannot use {name}: {why}"));
        let mut read = |name: &str| read(name).map_err(|why| unusable(name, why.to_string()));

        let name = format!("{stem}.cert.ron");
        let text =
            read(&name).map_err(|it| it.help("a build writes it with `--emit class,cert`"))?;
        let certificate = Certificate::from_ron(&text).map_err(|why| unusable(&name, why))?;
        if certificate.options.class != Some(stem.replace('/', ".")) {
            return Err(unusable(&name, "it is for another class".into()).into());
        }
        let (program, warnings) = front_end(source, &certificate.options, arena, Watch::NONE)?;

        let own = own_class(program.classes, &stem);
        let mut classes = vec![read(&format!("{own}.class"))?];
        while classes.len() <= MOST_CLASSES
            && classes.last().is_some_and(|class| extends_further(class))
        {
            classes.push(read(&format!("{own}${}.class", classes.len()))?);
        }
        for declared in declared_classes(program.classes, &stem) {
            classes.push(read(&format!("{declared}.class"))?);
        }
        Ok(Stored { classes, certificate, program, warnings })
    }

    pub fn class_bytes(&self) -> Vec<&[u8]> {
        self.classes.iter().map(Vec::as_slice).collect()
    }

    /// Checks the classes against the tree.
    pub fn validate(&self, source: &Source) -> Result<Checks, Diagnostic> {
        let workers = Workers::for_source(source.text().len());
        validate(&self.program, source.file_name(), &self.class_bytes(), &self.certificate, workers)
            .map_err(|mismatch| Diagnostic::general(mismatch.against(source.name())))
    }
}

/// What the names of a build's files start with. Only Java has that in its text.
fn stem(source: &Source, class: Option<&str>) -> Result<String, Error> {
    let (options, arena) =
        (Options::default().with(|it| it.class = class.map(Into::into)), Herd::new());
    let classes = match language(source, &options) {
        Language::Java => front_end(source, &options, &arena, Watch::NONE)?.0.classes,
        Language::Imp | Language::Lambda => Classes::NONE,
    };
    main_class(source, &options, classes)
}
